/* fit.h: fitting a theorem where plain matching does not: to a call whose arguments have the same values but
 * are written otherwise (operands.c), and by solving for its unknowns (unknowns.c). Values that these
 * functions add to a match are guesses, which a proof has to confirm. */
#ifndef TACTIC_WP_FIT_H
#define TACTIC_WP_FIT_H

#include "tactic/wp/redex.h"

/* Whether an argument of the call is no value yet. */
bool has_pending_operand(Prover *prover, const Term *call);

/* Extends the match so that `pattern` becomes `value` up to coercions, as `[]` is the coerced empty list of
 * any type. Both are at `outcome`. */
bool guess_value(Prover *prover, Match *match, const Term *outcome, const Term *pattern, const Term *value);

/* Whether `call` applies the function of `pattern` to as many values. Extends the match by what those
 * suggest. Both are at `outcome`. */
bool match_operands(Prover *prover, Match *match, const Term *outcome, const Term *pattern, const Term *call);

/* forall Φ. wp program Φ |- wp call Φ, if running the operands of `program` gives those of `call`; or NULL.
 * Both are random variables. */
const Theorem *prove_same_call(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *program,
                               const Term *call);

/* Makes `open`, which has unknowns, equal to `value`, by undoing its arithmetic. */
bool isolate_unknown(Match *match, const Term *open, const Term *value);

/* Gives values to the unknowns of a specification that neither the call nor its precondition has decided, by
 * solving its premises: `m = 2 * n` for m. Whether none is left. */
bool solve_premises(Prover *prover, const Rule *specification, Match *match);

/* |- the goal's claim = an instance of `pattern`, which differs from it only in numbers that quick automation
 * shows to be equal, as `p (n + 2)` from `p 4`, or in comparing ints as ints. NULL if none is found. */
const Theorem *fit_by_numbers(Prover *prover, const Goal *goal, const Term *pattern);

#endif

/* operands.h: fitting a specification to a call whose arguments have the same values, but are written
 * otherwise. By the time that a program makes a call, `1/2` has become `0.5`, and `n + 1` some number `k`. */
#ifndef TACTIC_WP_OPERANDS_H
#define TACTIC_WP_OPERANDS_H

#include "tactic/wp/redex.h"

/* Whether an argument of the call is no value yet. */
bool has_pending_operand(Prover *prover, const Term *call);

/* Whether `call` applies the function of `pattern` to as many values. Extends the match by what those
 * suggest, which is a guess. Both are at `outcome`. */
bool match_operands(Prover *prover, Match *match, const Term *outcome, const Term *pattern, const Term *call);

/* forall Φ. wp program Φ |- wp call Φ, if running the operands of `program` gives those of `call`; or NULL.
 * Both are random variables. */
const Theorem *prove_same_call(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *program,
                               const Term *call);

#endif

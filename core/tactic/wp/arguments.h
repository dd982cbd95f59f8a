/* arguments.h: where a specification and a call are about the same program, but differ in its arguments. */
#ifndef TACTIC_WP_ARGUMENTS_H
#define TACTIC_WP_ARGUMENTS_H

#include "tactic/wp/redex.h"

/* The random variable that the call has where the specification has a fixed one, if it fits otherwise; or
 * NULL. */
const Term *random_argument(Prover *prover, const Rule *specification, const Focus *focus);

/* A variable with a law that a hypothesis has where `precondition` still has an unknown, as `L |-> K` has for
 * `L |-> n`, or that is left in it as `sure(K = n)`; or NULL. */
const Term *random_contents(Prover *prover, const Sequent *sequent, const Term *precondition);

/* Makes `open`, which has unknowns, equal to `value`, by undoing its arithmetic. A guess. */
bool isolate_unknown(Match *match, const Term *open, const Term *value);

/* Gives values to the unknowns of a specification that neither the call nor its precondition has decided, by
 * solving its premises: `m = 2 * n` for m. Whether none is left. The values are guesses, still to be tested.
 */
bool solve_premises(Prover *prover, const Rule *specification, Match *match);

#endif

/* data.h: running constructors, `match` and calls among programs that `and` joins. Each stands for several
 * steps of the language, which are taken together so that no goal shows them. */
#ifndef TACTIC_WP_DATA_H
#define TACTIC_WP_DATA_H

#include "tactic/wp/redex.h"

/* |- pure_step redex = Some value, if the redex applies a constructor to its fields; else NULL. */
const Theorem *step_constructor(Prover *prover, const Term *redex);

/* Whether the expression goes on with the test of a row, a name of a pattern or a link to a program. */
bool starts_with_hidden_step(Prover *prover, const Term *expression);

/* Takes such steps for as long as they come. NULL with the blocker set, and moves to be undone, if one fails.
 */
Goal *take_hidden_steps(Prover *prover, Goal *goal, Focus focus, const Lemmas *lemmas, Blocker *blocker);

/* Extends the match so that `pattern` becomes `value` up to coercions, as `[]` is the coerced empty list of
 * any type. Both are at `outcome`. A guess, which prove_same_value confirms. */
bool guess_value(Prover *prover, Match *match, const Term *outcome, const Term *pattern, const Term *value);

/* Q |- assertion, for the assertion `sure(V = W) ** Q` where the two are the same up to coercions; or NULL.
 */
const Theorem *prove_result(Prover *prover, const Term *assertion);

#endif

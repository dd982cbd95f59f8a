/* sequence.h: running a long sequence of `let`s and `;`s in time that grows little faster than its length.
 * Each statement runs as a small program of its own, with the hypotheses that it needs. The others wait on a
 * shelf, and the rest of the program under a delayed substitution. */
#ifndef TACTIC_WP_SEQUENCE_H
#define TACTIC_WP_SEQUENCE_H

#include "tactic/separation/context.h"

/* Runs the goal's program, whose result `binder` takes, until sequence_has_returned. NULL if it stops sooner.
 */
typedef Goal *StatementRunner(void *context, Goal *goal, const Term *binder);

/* Whether the program is long enough for this to pay. */
bool is_long_sequence(Prover *prover, const Term *expression);

/* Whether the conclusion is the rest of a sequence. */
bool sequence_has_returned(Prover *prover, const Goal *goal);

/* The goal before the first statement that does not run to its end, as stepping would have left it. NULL,
 * with no move made, if the program has parts that substitution cannot enter. */
Goal *run_sequence(Prover *prover, Goal *goal, StatementRunner *runner, void *context);

#endif

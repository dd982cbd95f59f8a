/* premises.h: the premises that a step closed itself. A proof may ignore them, or prove them again. */
#ifndef TACTIC_GOAL_PREMISES_H
#define TACTIC_GOAL_PREMISES_H

#include "tactic/goal/goal.h"

typedef struct ClosedPremise {
  Goal *goal;
  size_t followers; /* The open goals after it. A step on the first goal leaves that number alone. */
} ClosedPremise;

typedef VECTOR(ClosedPremise) ClosedPremises; /* In the order of goals. */

/* Those of one step's tree, which `followers` other goals come after. None unless its root asks. */
ClosedPremises premises_closed_in(Prover *prover, Goal *tree, size_t followers);

/* Those of a block after a step that closed `newer`, on the first of `goal_count` goals. */
ClosedPremises premises_after_step(Prover *prover, ClosedPremises older, size_t goal_count,
                                   ClosedPremises newer);

/* Where more goals are `wanted` than there are, closed premises make up the difference, each in its place.
 * They leave `*closed` then. */
Goals premises_restored(Prover *prover, ClosedPremises *closed, Goals goals, size_t wanted);

/* "the premise `0 <= k` was closed at once", or NULL if there is none. */
const char *premises_remark(Prover *prover, ClosedPremises closed);

#endif

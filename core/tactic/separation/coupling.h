/* coupling.h: laws that are owned together, as in `X ~ mu /\ Y ~ nu`, are the marginals of some joint law. */
#ifndef TACTIC_SEPARATION_COUPLING_H
#define TACTIC_SEPARATION_COUPLING_H

#include "tactic/separation/context.h"

/* Replaces the hypothesis at `index`, a conjunction with two or more laws in it, by a new law of the tuple of
 * their variables, and by facts about its marginals. The laws may stand under `exists` and `**`, and the pure
 * facts beside them are kept. NULL if it is none; moves may have been made. */
Goal *couple_distributions(Prover *prover, Goal *goal, size_t index);

#endif

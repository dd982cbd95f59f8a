/* quick.h: a cheap prover for side conditions. */
#ifndef TACTIC_FIRST_ORDER_QUICK_H
#define TACTIC_FIRST_ORDER_QUICK_H

#include "tactic/simp/simplify.h"

/* A proof of `claim` by assumption, simplification and arithmetic, or NULL. It may assume the goal's
 * hypotheses. `goal` and `lemmas` may be NULL. */
const Theorem *prove_quickly(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *claim);

/* A share of the step's work, but no more than half of what is left. */
int64_t share_of_work(const Budget *budget, int64_t share);

#endif

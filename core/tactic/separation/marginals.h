/* marginals.h: the distribution of a function of variables whose laws are owned.
 * Owned laws are independent, so together they are one law of a tuple, and the wanted ones likewise. What is
 * left is an equation between distributions. */
#ifndef TACTIC_SEPARATION_MARGINALS_H
#define TACTIC_SEPARATION_MARGINALS_H

#include "tactic/separation/context.h"

/* The law that the hypotheses give `variable`, or NULL if it depends on something that has none. */
const Term *marginal_distribution(Prover *prover, const Goal *goal, const Term *variable);

/* Takes the first `~` among the conjuncts of the conclusion, with the others that depend on the same
 * hypotheses. The leaves are then the equation, and a goal for any other conjuncts. False, with no move made,
 * if there is none or the hypotheses do not determine it. */
bool derive_distributions(Prover *prover, Goal *goal);

/* Where a law is unknown, only a `sure` hypothesis can say what its support is. Notes each such fact, as a
 * pure hypothesis. */
Goal *note_supports(Prover *prover, Goal *goal);

/* assertion = all of its `~` conjuncts as one ** the other conjuncts. NULL if it has none. */
const Theorem *gather_distributions(Prover *prover, const Term *assertion);

/* Laws that are owned together, as in `X ~ mu /\ Y ~ nu`, are the marginals of some joint law. Replaces the
 * hypothesis at `index`, if it has two or more, by that law and by facts about its marginals. They may stand
 * under `exists` and `**`, and the pure facts beside them are kept. Otherwise NULL, perhaps after moves. */
Goal *couple_distributions(Prover *prover, Goal *goal, size_t index);

#endif

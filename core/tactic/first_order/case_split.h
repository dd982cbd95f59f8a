/* case_split.h: the case analyses that `auto` makes. None loses anything. Each returns the goals that it
 * leaves, and none if it does not apply. */
#ifndef TACTIC_FIRST_ORDER_CASE_SPLIT_H
#define TACTIC_FIRST_ORDER_CASE_SPLIT_H

#include "tactic/simp/normalise.h"

/* On an `if` or a `match` of the claim. */
Goals split_claim(Simplifier *simplifier, Normal normal);

/* On one of a hypothesis, on what keeps a definition that is not recursive from unfolding, on a variable that
 * is a pair or a truth value, or on a disjunction; or the two directions of `<->`, or extensionality. */
Goals split_plainly(Simplifier *simplifier, Normal normal);

/* On what keeps a recursive definition from unfolding, on the few values that an integer can have, or on
 * whether a `Unif n` has any; or else one unfolding of the calls that recur on a measure; or else on the
 * remainder of a variable in a product that is divided. These can go on for ever. */
Goals split_boldly(Simplifier *simplifier, Normal normal);

/* That unfolding alone. */
Goals unfold_on_measures(Simplifier *simplifier, Goal *goal);

/* On the premise of a hypothesis. */
Goals split_premise(Simplifier *simplifier, Normal normal);

/* The values that the witness of an `exists` can have, if they are few. */
Terms few_witnesses(Simplifier *simplifier, Normal normal);

#endif

/* case_split.h: the case analyses that `auto` makes. None loses anything. Each says whether it applied; the
 * cases are then the leaves of the goal. */
#ifndef TACTIC_FIRST_ORDER_CASE_SPLIT_H
#define TACTIC_FIRST_ORDER_CASE_SPLIT_H

#include "tactic/simp/normalise.h"

typedef bool CaseSplit(Normal normal);

/* On all the conditions of a long `if … else if …` of the claim, at once. */
CaseSplit split_chain;

/* On an `if` or a `match` of the claim. */
CaseSplit split_claim;

/* On one of a hypothesis, on what keeps a definition that is not recursive from unfolding, on a variable that
 * is a pair or a truth value, or on a disjunction; or the two directions of `<->`, or extensionality. */
CaseSplit split_plainly;

/* On the first atom of a hypothesis that has a connective. */
CaseSplit split_premise;

/* The rest can go on for ever. rules.def says what each splits on. */
CaseSplit split_range, split_recursion, split_condition, split_remainder, split_variable, unfold_on_measures;

/* The values that the witness of an `exists` can have, if they are few. */
Terms few_witnesses(Normal normal);

#endif

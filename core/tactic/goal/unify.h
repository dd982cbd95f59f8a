/* unify.h: making two terms equal where both have unknowns. The higher-order cases are those of matching. */
#ifndef TACTIC_GOAL_UNIFY_H
#define TACTIC_GOAL_UNIFY_H

#include "tactic/goal/match.h"

/* The value of an unknown may hold others that get theirs later, so the matches are filled in in order. */
typedef VECTOR(Match) Unifier;

/* `*unifier` starts empty, and means nothing after a failure. */
bool unify(Kernel *kernel, const Term *left, const Term *right, Unifier *unifier);

#endif

/* normalise.h: the moves on a pure goal that lose nothing and never branch. */
#ifndef TACTIC_SIMP_NORMALISE_H
#define TACTIC_SIMP_NORMALISE_H

#include "tactic/simp/simplifier.h"

/* An open goal, with what the simplifier made of its hypotheses. */
typedef struct Normal {
  Goal *goal;               /* NULL once it is proved. */
  const Assumptions *known; /* NULL if the hypotheses have changed since. */
} Normal;

/* Introduces; takes hypotheses apart, substitutes their equations and simplifies them by each other; and
 * simplifies the claim. */
Normal normalise(Simplifier *simplifier, Normal start);

#endif

/* numeric_fit.h: matching where numbers count by their values, so that `p (n + 2)` fits `p 4`. */
#ifndef TACTIC_WP_NUMERIC_FIT_H
#define TACTIC_WP_NUMERIC_FIT_H

#include "tactic/goal/goal.h"

/* |- the goal's claim = an instance of `pattern`, which differs from it only in numbers that quick automation
 * shows to be equal, or in comparing ints as ints. NULL if none is found. */
const Theorem *fit_by_numbers(Prover *prover, const Goal *goal, const Term *pattern);

#endif

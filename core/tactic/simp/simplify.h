/* simplify.h: the simplifier as the other tactics call it. `lemmas` may be NULL. */
#ifndef TACTIC_SIMP_SIMPLIFY_H
#define TACTIC_SIMP_SIMPLIFY_H

#include "tactic/goal/goal.h"
#include "tactic/goal/lemmas.h"

/* |- term = its simplest form, by the `@simp` rules, the lemmas, the goal's hypotheses and the definitions
 * that may unfold. NULL for "no change". Goes under binders, and into assertions and programs. */
const Theorem *simplify(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *term);

#endif

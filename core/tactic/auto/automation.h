/* automation.h: search for proofs of pure propositions. Entailments are atoms here; mode/ has their search.
 */
#ifndef TACTIC_AUTO_AUTOMATION_H
#define TACTIC_AUTO_AUTOMATION_H

#include "tactic/steps/step.h"

/* Everywhere, `lemmas` may be NULL, and the theorems returned may assume the goal's hypotheses. */

/* |- term = its simplest form, by the `@simp` rules, the lemmas, the goal's hypotheses and the definitions
 * that may unfold. NULL for "no change". Goes under binders, and into assertions and programs. */
const Theorem *simplify(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *term);

/* A proof of `claim` by assumption, simplification and arithmetic, or NULL. Cheap, for side conditions. */
const Theorem *prove_quickly(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *claim);

/* Tries everything, within a share of the budget. On failure the goal's open leaves are what is left, and
 * prover_fail may have said what was lacking. */
bool prove_pure(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* The same for a goal that may ask more than the user's did. Where prove_pure would call it false, this gives
 * no reason. */
bool prove_remainder(Prover *prover, Goal *goal, const Lemmas *lemmas);

#endif

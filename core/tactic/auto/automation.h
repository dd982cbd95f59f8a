/* automation.h: search for proofs of pure propositions. Entailments are atoms here; mode/ has their search.
 */
#ifndef TACTIC_AUTO_AUTOMATION_H
#define TACTIC_AUTO_AUTOMATION_H

#include "tactic/first_order/quick.h"

/* Everywhere, `lemmas` may be NULL, and the theorems returned may assume the goal's hypotheses. */

/* Tries everything, within a share of the budget. On failure the goal's open leaves are what is left, and
 * prover_fail may have said what was lacking. */
bool prove_pure(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* The same for a goal that may ask more than the user's did. Where prove_pure would call it false, this gives
 * no reason. */
bool prove_remainder(Prover *prover, Goal *goal, const Lemmas *lemmas);

#endif

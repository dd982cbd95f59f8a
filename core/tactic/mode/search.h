/* search.h: what `auto` does with any goal. Pure claims go to automation/; entailments are searched here. */
#ifndef TACTIC_MODE_SEARCH_H
#define TACTIC_MODE_SEARCH_H

#include "tactic/step.h"

/* On failure the goal's first open leaf is what could not be proved, and prover_fail may have said why. */
bool search_proof(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* The same on a small share of the budget, leaving the goal and the prover's failure as they were if it
 * fails. */
bool search_obligation(Prover *prover, Goal *goal, const Lemmas *lemmas);

#endif

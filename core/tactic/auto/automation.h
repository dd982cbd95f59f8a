/* automation.h: the search for proofs of pure propositions. Entailments are atoms here. */
#ifndef TACTIC_AUTO_AUTOMATION_H
#define TACTIC_AUTO_AUTOMATION_H

#include "tactic/first_order/quick.h"

struct Search;

/* Runs the rules for pure claims, within a share of the budget. On failure the goal's open leaves are what is
 * left, and prover_fail may have said what was lacking. */
bool search_pure(const struct Search *outer, Goal *goal);

/* The same outside `auto`, so with the strength that it has on an obligation. `lemmas` may be NULL. */
bool prove_pure(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* Reduces a goal that states the equations of a group of definitions with `decreasing`: for each recursive
 * call there is a leaf that asks for a smaller measure, given the conditions under which the call is made. */
bool reduce_to_termination(Prover *prover, Goal *goal);

#endif

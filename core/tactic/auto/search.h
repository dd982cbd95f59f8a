/* search.h: what `auto` does with any goal. Pure claims go to automation/; entailments are searched here. */
#ifndef TACTIC_AUTO_SEARCH_H
#define TACTIC_AUTO_SEARCH_H

#include "tactic/auto/driver.h"
#include "tactic/goal/limits.h"

/* A prover with the solvers of this folder. The elaborator may be NULL. */
Prover prover_create(Theory *theory, Elaborator *elaborator);

/* On failure the goal's first open leaf is what could not be proved, and prover_fail may have said why. */
bool search_proof(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* The same on a small share of the budget, leaving the goal and the prover's failure as they were if it
 * fails. */
bool search_obligation(Prover *prover, Goal *goal, const Lemmas *lemmas);

/* Counts a round. False once any branch has gone past the limit. */
bool search_descend(Search *search);

bool search_from(Search search, Goal *goal);

/* On every open leaf of a goal on which a move has been made. */
bool search_leaves(Search search, Goal *goal);

/* Substitutes equations, pure and sure, and simplifies the hypotheses and the conclusion. */
Goal *search_tidy(Search search, Goal *goal);

/* Closes the goal if its pure hypotheses plainly contradict each other. */
bool close_if_absurd(Search search, Goal *goal);

#endif

/* search.h: what `auto` does with any goal, and how its rules go on to their subgoals. */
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

/* ---- For rules ---- */

/* Counts a round. False once any branch has gone past the limit. */
bool search_descend(Search *search);

/* A run of the goal's program with this search's lemmas, which stops where cases are to be split. */
Execution search_execution(const Search *search);

/* Searches a subgoal. False for NULL. */
bool search_from(const Search *search, Goal *goal);

/* The search with `goal`, which is of the proof mode, for its goal, and with the rules for `head`. */
Search search_at(const Search *search, Goal *goal, GoalHead head);

/* If the rule has made a move, searches every open leaf of its goal. */
Outcome search_leaves(const Search *search, bool has_moved);

/* The same for one of several moves that a rule tries in turn: it is rolled back unless it succeeds. */
bool search_attempt(const Search *search, bool has_moved);

/* Searches each case of a condition, or of a value of a datatype. Inapplicable for NULL. */
Outcome search_cases(const Search *search, const Term *subject);

/* Conditions `goal` on the hypothesis at `index`, calling its value `name`, and searches what that leaves. */
bool search_branches(const Search *search, Goal *goal, size_t index, const char *name);

/* Searches the goal again with the user's predicates unfolded. */
Outcome search_unfolded(const Search *search);

/* Close the goal if its pure hypotheses contradict each other: plainly, or as a search shows. */
bool close_if_absurd(const Search *search, Goal *goal);
bool close_if_contradictory(const Search *search);

#endif

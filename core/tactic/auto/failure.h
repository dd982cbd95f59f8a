/* failure.h: what the user is told when `auto` fails: a first line on what was missing (failure.c), and the
 * goal at which it stopped, in the user's own terms (failed_goal.c). None of this steers a search. */
#ifndef TACTIC_AUTO_FAILURE_H
#define TACTIC_AUTO_FAILURE_H

#include "tactic/auto/search.h"

/* Sets the prover's failure and failed goal, after the rules for the step have failed. Returns false. */
bool explain_search(const Search *search);

/* For a goal outside the step's tree, which no message will show: sets the failure if its search came to
 * `false`. Returns false. */
bool explain_aside(Prover *prover, Goal *goal);

typedef struct Failure {
  Prover *prover;
  Goals path;            /* From the step's goal to the first one that is open. */
  Constants definitions; /* The user's, that the step's goal rests on. */
  Goal shown;            /* For reading only: its hypotheses need not prove what they say. */
  Substitution renaming; /* Of the variables that the search made up. */
} Failure;

/* Makes the path's last goal the prover's failed goal, and returns it: with the user's predicates folded,
 * without what does not bear on its claim, and with the names that the user's text has for its variables. */
const Goal *show_failed_goal(Failure *failure);

/* A sentence about that goal, with the same names. */
const char *renamed_text(const Failure *failure, const char *text);

/* What the triple that a statement concludes is about, or NULL. */
const Constant *specified_callee(Prover *prover, const Term *statement);

#endif

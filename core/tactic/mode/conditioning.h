/* conditioning.h: going into a conditioning, and coming out of one. */
#ifndef TACTIC_MODE_CONDITIONING_H
#define TACTIC_MODE_CONDITIONING_H

#include "tactic/mode/context.h"

/* For `cond v ~ mu. P`: an entailment that takes one thing out of it, however deep: an `exists` of a random
 * variable, or a convex conjunct that does not mention v. NULL if there is none, or for any other assertion.
 */
const Theorem *cond_lift(Prover *prover, const Goal *goal, const Term *assertion);

typedef struct Conditioning {
  size_t index;      /* The hypothesis: `X ~ mu`, or a `cond`. */
  const Term *value; /* A fresh variable for the branch. */
  const Term
      *giving; /* What each branch is to show: an assertion, or for a `wp` a postcondition. May be NULL. */
  const Side *inside; /* The hypotheses that go in, as not SIDE_RIGHT; NULL for all that can. */
} Conditioning;

/* The goal of a branch, and then, if `giving` leaves something to show, the goal after the conditioning.
 * False after prover_fail. */
bool condition_on(Prover *prover, Goal *goal, Conditioning conditioning);

/* The hypothesis that gives the law of `variable`, as `~` or as a conditioning on it; or NO_HYPOTHESIS. */
size_t law_index(Prover *prover, const Goal *goal, const Term *variable);

/* The X of a conjunct `sure(X = v)` of `cond v ~ mu. …`, or NULL. */
const Term *conditioned_variable(Prover *prover, const Term *assertion);

/* Turns the first hypothesis, a `cond`, into assertions about random variables and their joint law. NULL,
 * with no move made, if what it says in the branches cannot be said that way. */
Goal *cond_leave_first(Prover *prover, Goal *goal);

#endif

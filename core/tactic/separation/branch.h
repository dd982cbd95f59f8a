/* branch.h: looking inside a conditioning, and taking out of it what does not depend on the branch. */
#ifndef TACTIC_SEPARATION_BRANCH_H
#define TACTIC_SEPARATION_BRANCH_H

#include "tactic/separation/context.h"

/* `cond value ~ distribution. body`, opened at a fresh variable. */
typedef struct Branch {
  const Term *whole, *distribution, *value, *body;
  Terms conjuncts;
} Branch;

bool open_branch(Prover *prover, const Term *assertion, Branch *branch);

/* From `body = other`, `whole = the conditioning on other`. */
const Theorem *branch_converted(Prover *prover, const Branch *branch, const Theorem *equation);

/* The index of a conjunct `sure(X = value)` or `sure(value = X)`, and its X; NO_HYPOTHESIS and NULL if there
 * is none. */
size_t branch_link(Prover *prover, const Branch *branch, const Term **variable);

/* body = sure(X = value) ** the other conjuncts, for the index that branch_link gives. */
const Theorem *extract_link(Prover *prover, const Branch *branch, size_t link);

/* An entailment that takes one thing out of a conditioning, however deep: an `exists` of a random variable,
 * or a convex conjunct that does not mention the value. Opens `~>` too. NULL if there is nothing to take. */
const Theorem *cond_lift(Prover *prover, const Goal *goal, const Term *assertion);

/* The whole |- what a theorem with this attribute makes of it, once `equation` has rearranged its body. */
const Theorem *branch_by_marked(Prover *prover, const Goal *goal, const Branch *branch,
                                const Theorem *equation, const char *attribute);

#endif

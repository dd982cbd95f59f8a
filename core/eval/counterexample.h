/* counterexample.h: a quick search for a small instance on which a statement is false. */
#ifndef EVAL_COUNTEREXAMPLE_H
#define EVAL_COUNTEREXAMPLE_H

#include "elab/known.h"

/* "with n = 4, K is 0 with probability 1/2, not 1/3", in the theory's arena. NULL says nothing of the
 * statement. Takes a small share of the theory's limit on work, and stops its budget only if that is
 * cancelled. */
const char *counterexample_find(Theory *theory, const Term *statement);

#endif

/* counterexample.h: a quick search for a small instance on which a statement is false. */
#ifndef EVAL_COUNTEREXAMPLE_H
#define EVAL_COUNTEREXAMPLE_H

#include "elab/known/known.h"

/* "with n = 4, K is 0 with probability 1/2, not 1/3", in the theory's arena. NULL says nothing of the
 * statement. Takes a small share of the theory's limit on work, and stops its budget only if that is
 * cancelled. */
const char *counterexample_find(Theory *theory, const Term *statement);

/* Where the cells that a program allocates lie. Users get the first, under which no test can depend on it. */
typedef enum Allocator {
  ALLOCATOR_UNKNOWN,
  ALLOCATOR_IN_ORDER,
  ALLOCATOR_REVERSED,
  ALLOCATOR_SCATTERED, /* Differently from one outcome to the next. */
} Allocator;

/* The settings of a search, and then its counts of instances. */
typedef struct Trials {
  double share;
  Allocator allocator;

  size_t tried;
  size_t decided;  /* The premises held, every path returned, and some part of the claim was evaluated. */
  size_t with_law; /* That part was a distribution. */
  bool has_allocated;
} Trials;

/* The same search, with these settings. */
const char *counterexample_try(Theory *theory, const Term *statement, Trials *trials);

#endif

/* backward.h: backward chaining. A theorem whose conclusion matches the claim reduces it to its premises.
 * A function that fails leaves the goal as it was. */
#ifndef TACTIC_GOAL_BACKWARD_H
#define TACTIC_GOAL_BACKWARD_H

#include "tactic/goal/checkpoint.h"
#include "tactic/goal/rewrite.h"

typedef struct Chaining {
  Prover *prover;
  bool (*solve)(void *context, Goal *premise); /* NULL leaves the premises open. */
  TermTest *accepts;                           /* Is given a theorem's conclusion_shape. NULL accepts all. */
  void *context;
  Theorems known;    /* A variable that the conclusion leaves open gets its value from one of these. */
  bool turns;        /* An equation may match either way round. */
  bool oldest_first; /* Among the `@rule` theorems. */
} Chaining;

/* By `premises -> claim`, with `count` premises. */
bool chain_by(const Chaining *chaining, Goal *goal, const Theorem *implication, size_t count);

/* `name`, which may be NULL, is for the trace. */
bool chain_by_theorem(const Chaining *chaining, Goal *goal, const Theorem *theorem, const char *name);

/* The newest first. */
bool chain_by_hypotheses(const Chaining *chaining, Goal *goal);

/* By the `@rule` theorems about the head of the claim. */
bool chain_by_hints(const Chaining *chaining, Goal *goal);

/* The goal after all that can be has been introduced. */
Goal *introduce_everything(Prover *prover, Goal *goal);

#endif

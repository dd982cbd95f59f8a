/* lemmas.h: what a step such as `auto [a, b]` is told to use. */
#ifndef TACTIC_GOAL_LEMMAS_H
#define TACTIC_GOAL_LEMMAS_H

#include "tactic/goal/match.h"

typedef struct Lemmas {
  Theorems theorems;
  Constants definitions;
  bool keeps_predicates;      /* The user's assertions that are not recursive stay folded, unless listed. */
  bool keeps_instances;       /* Cited ones are among the hypotheses, where they must not simplify away. */
  VECTOR(const char *) names; /* Of the first theorems, for messages. */
} Lemmas;

#endif

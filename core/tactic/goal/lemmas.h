/* lemmas.h: what a step such as `auto [a, b]` is told to use. */
#ifndef TACTIC_GOAL_LEMMAS_H
#define TACTIC_GOAL_LEMMAS_H

#include "tactic/goal/goal.h"

typedef struct Lemmas {
  Theorems theorems;
  Constants definitions;
  bool keeps_predicates;      /* The user's assertions that are not recursive stay folded, unless listed. */
  bool keeps_instances;       /* Cited ones are among the hypotheses, where they must not simplify away. */
  VECTOR(const char *) names; /* Of the first theorems, for messages. */
} Lemmas;

static inline bool lists_definition(const Lemmas *lemmas, const Constant *constant) {
  return lemmas && has_constant(lemmas->definitions, constant);
}

/* What a step cites: a name, with any arguments. */
typedef struct Citation {
  const char *name;
  const Theorem *theorem;     /* A theorem or a pure hypothesis, with unknowns for what was left open; */
  const Fact *fact;           /* the hypothesis, if it stands without arguments. */
  bool is_spatial;            /* A hypothesis H of the proof mode, cited as `H |- H`. */
  const Constant *definition; /* Or else a definition or a program. */
} Citation;

#endif

/* tableau.h: proof by contradiction, with propositional reasoning, congruence, arithmetic and instantiation.
 */
#ifndef TACTIC_FIRST_ORDER_TABLEAU_H
#define TACTIC_FIRST_ORDER_TABLEAU_H

#include "tactic/simp/simplifier.h"

typedef struct Attempt {
  const Theorem *proof;

  /* Without a proof: values for the numbers that the search could not rule out. */
  VECTOR(TermBinding) values;
  bool is_false; /* The goal speaks of nothing but those, so they break it. */
  Terms calls;   /* Of defined functions, which it took for unknowns. */
} Attempt;

/* A quick attempt at the claim, with no instances; or NULL. */
const Theorem *refute_claim(Simplifier *simplifier, Theorems facts, const Term *claim);

/* Tries the goal. Instances of quantified hypotheses, of the lemmas and of the `background` theorems are
 * simplified with `known`; if that is NULL, none are made. */
Attempt refute_goal(Simplifier *simplifier, const Goal *goal, const Assumptions *known, Effort effort,
                    Entities background);

/* A sentence about the values, or about the calls if their definitions may rule those out; or NULL. */
const char *attempt_remark(Prover *prover, const Attempt *attempt);

#endif

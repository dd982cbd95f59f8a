/* distribution.h: the moves of `auto` on goals about distributions. Each returns the one goal that it leaves,
 * or NULL, with the goal untouched, if it does not apply. */
#ifndef TACTIC_EXPECTATION_DISTRIBUTION_H
#define TACTIC_EXPECTATION_DISTRIBUTION_H

#include "tactic/simp/normalise.h"

/* Works out the averages of the claim and of the hypotheses. With `offsets`, it takes every offset out of an
 * exponent, although a quantified hypothesis may then no longer match. Sets it to whether there were any. */
Goal *work_out_goal(Normal normal, bool *offsets);

/* On `mu = nu`: the expectations of an arbitrary function are the same. */
Goal *compare_expectations(Normal normal);

/* The same, once a side has been replaced by what `rule`, a hypothesis or a listed lemma, rewrites to it. */
Goal *compare_through(Normal normal, const Rewrite *rule);

/* On `mu = nu`: the masses of an arbitrary value are the same, or what another `@ext` theorem asks. */
Goal *compare_masses(Normal normal);

/* On a comparison of averages: it holds for each value of one draw. The right side uses its draw number
 * `choice` from that distribution. */
Goal *compare_pointwise(Normal normal, int choice);

/* All the values of `bool` or of a tuple of truth values, `true` first, if they are few; else none. */
Terms truth_tuples(Prover *prover, const Type *type);

/* Lists the values of each variable that is a distribution on tuples of truth values. */
Goal *list_variables(Normal normal);

/* Replaces a hypothesis `mu = nu` by what it says of one mass: one that differs, or else may. */
Goal *expose_difference(Normal normal);

/* What the sides of a comparison that has been worked out come to, where that is plain to see. */
typedef struct Difference {
  const Term *value; /* For expectations of one function: a value that they weigh differently; or NULL. */
  const Term *numbers[2]; /* Its masses; or else the sides themselves, if they are numerals; or NULL. */
} Difference;

Difference difference_of(Prover *prover, const Term *comparison);

/* A sentence about it, or NULL. */
const char *difference_remark(Prover *prover, const Difference *difference);

#endif

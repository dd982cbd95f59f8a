/* arithmetic.h: refuting comparisons of numbers.
 *
 * The search is guided by solutions. It solves the linear part, and splits on whatever that solution breaks:
 * a disequality, a conditional fact about an atom, or wholeness. Products are tried when nothing else is
 * left. */
#ifndef TACTIC_ARITH_ARITHMETIC_H
#define TACTIC_ARITH_ARITHMETIC_H

#include "tactic/arith/polynomial.h"
#include "tactic/goal/rewrite.h"

/* Remembers the atoms that it has met, and what is known of each. */
typedef struct Arithmetic Arithmetic;

/* Those of the `listed` rules that bound a function are used as `@simp` inequalities are. */
Arithmetic *arithmetic_create(Prover *prover, const Rewrite *listed);
size_t arithmetic_atom_count(const Arithmetic *arithmetic);

typedef enum Effort {
  EFFORT_GLANCE,   /* Linear, with a few splits. */
  EFFORT_QUICK,    /* The same, with the likeliest products. */
  EFFORT_LINEAR,   /* Linear, with many splits. */
  EFFORT_THOROUGH, /* The same, with many products. */
  EFFORT_UTMOST,   /* The same, with powers that are far apart. Only for a step that leaves no goal. */
} Effort;

typedef struct Verdict {
  const Theorem *refutation; /* |- false. If it is NULL, the rest is set. */
  Valuation solution;
  bool is_exact; /* The solution satisfies every fact, with `*`, `/`, `div` and the rest read as they are. */
} Verdict;

/* Whether the proposition is a comparison, or the negation of one. */
bool arithmetic_understands(const Term *proposition);

/* Uses the facts that it understands. A solution also covers the `mentioned` terms. */
Verdict arithmetic_check(Arithmetic *arithmetic, Theorems facts, Terms mentioned, Effort effort);

/* A proof of a claim that it understands, or NULL. */
const Theorem *arithmetic_prove(Arithmetic *arithmetic, Theorems facts, const Term *claim, Effort effort);

const Number *arithmetic_value(Arithmetic *arithmetic, const Valuation *solution, const Term *term);
bool arithmetic_holds(Arithmetic *arithmetic, const Valuation *solution, const Term *comparison);

/* The kernel's law for `x ^ n`: at 0 and below, or for the step from n - 1. */
const Theorem *power_law(Kernel *kernel, const Term *power, bool is_step);

/* 0 <= low -> 0 <= offset -> power = x ^ low * x ^ offset, where those add up to the exponent. */
const Theorem *split_power(Prover *prover, const Term *power, const Term *low, const Term *offset);

/* Whether `base ^ exponent` is small enough to be multiplied out. */
bool is_modest_power(Kernel *kernel, const Term *base, long exponent);

/* The bounds on `atom` that have a premise which is not about numbers. */
Theorems arithmetic_unused_bounds(Arithmetic *arithmetic, const Term *atom);

#endif

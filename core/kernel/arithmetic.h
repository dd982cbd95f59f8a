/* arithmetic.h: polynomial normalisation, and the check of linear certificates. Trusted for speed.
 * With the laws of basis.h they make `int` the integers and `real` an ordered field around them. */
#ifndef KERNEL_ARITHMETIC_H
#define KERNEL_ARITHMETIC_H

#include "kernel/theorem.h"

typedef struct Monomial {
  const Number *coefficient; /* Never 0. */
  size_t degree;
  const uint32_t *factors; /* Indices of atoms, ascending, repeated for a power. */
} Monomial;

/* Ordered by degree, then by factors: a constant comes first. */
typedef VECTOR(Monomial) Polynomial;

/* Reads an `int` or `real` term, through numerals, + - *, `to_real`, small literal powers and division:
 * x / y is x times the atom 1 / y, unless y is constant. Any other subterm is an atom, and joins `atoms`. */
Polynomial polynomial_of(Kernel *kernel, Terms *atoms, const Term *term);

/* left + factor * right */
Polynomial polynomial_add(Kernel *kernel, Polynomial left, const Number *factor, Polynomial right);
Polynomial polynomial_multiply(Kernel *kernel, Polynomial left, Polynomial right);

typedef enum Relation { RELATION_ZERO, RELATION_NONNEGATIVE, RELATION_POSITIVE } Relation;

typedef struct Constraint {
  Polynomial polynomial;
  Relation relation;
} Constraint;

/* Reads `a = b`, `a <= b` or `a < b` on numbers as a constraint on b - a, and the negations of the last
 * two as one on a - b. An inequality whose atoms are all `int` is tightened: divided by the gcd of the
 * coefficients, with its constant rounded, and never strict. False for any other proposition. */
bool constraint_of(Kernel *kernel, Terms *atoms, const Term *proposition, Constraint *constraint);

/* |- left = right, if they are the same polynomial. */
const Theorem *theorem_ring(Kernel *kernel, const Term *left, const Term *right);

/* |- false, if the constraints of `facts`, weighted by `weights`, add up to a false one on a constant.
 * The weight of an inequality must be positive. */
const Theorem *theorem_linear(Kernel *kernel, size_t count, const Theorem *const *facts,
                              const Number *const *weights);

#endif

/* simplex.h: whether linear constraints have a rational solution. Each monomial counts as one variable. */
#ifndef TACTIC_ARITH_SIMPLEX_H
#define TACTIC_ARITH_SIMPLEX_H

#include "tactic/arith/polynomial.h"

/* Values for monomials: the coefficient of each is its value. */
typedef VECTOR(Monomial) Valuation;

/* A monomial without a value of its own is the product of its atoms, and such an atom is 0. */
const Number *valuation_of(Kernel *kernel, const Valuation *valuation, Polynomial polynomial);
bool valuation_satisfies(Kernel *kernel, const Valuation *valuation, const Constraint *constraint);

/* The place of the monomial, or the count. */
size_t valuation_find(const Valuation *valuation, const Monomial *monomial);

/* Weights as theorem_linear wants them, with NULL for a constraint that is not needed; or, if there are none,
 * NULL, and a solution. */
const Number **simplex_refute(Kernel *kernel, size_t count, const Constraint *constraints,
                              Valuation *solution);

#endif

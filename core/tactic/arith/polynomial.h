/* polynomial.h: more operations on the kernel's polynomials, and the way back from them to terms. */
#ifndef TACTIC_ARITH_POLYNOMIAL_H
#define TACTIC_ARITH_POLYNOMIAL_H

#include "kernel/arithmetic.h"

const Number *denominator_of(Arena *arena, const Number *number);

Polynomial polynomial_single(Kernel *kernel, Monomial monomial);
Polynomial polynomial_atom(Kernel *kernel, uint32_t index);
Polynomial polynomial_scale(Kernel *kernel, const Number *factor, Polynomial polynomial);
Polynomial polynomial_divide(Kernel *kernel, Polynomial polynomial, const Number *divisor);
Polynomial polynomial_subtract(Kernel *kernel, Polynomial left, Polynomial right);
const Number *polynomial_constant(Kernel *kernel, Polynomial polynomial);
bool polynomial_equal(Polynomial left, Polynomial right);

static inline size_t polynomial_degree(Polynomial polynomial) {
  return polynomial.count ? polynomial.items[polynomial.count - 1].degree : 0;
}

/* Splits `polynomial` into rest + atom * quotient, where the rest lacks the atom. Returns the quotient. */
Polynomial polynomial_factor_out(Kernel *kernel, Polynomial polynomial, uint32_t atom, Polynomial *rest);

/* The monomials that do not mention the variable. */
Polynomial polynomial_free_of(Kernel *kernel, const Terms *atoms, Polynomial polynomial,
                              const Term *variable);

/* Divides by the atoms of the divisor, if they divide every monomial. */
bool polynomial_divide_atoms(Kernel *kernel, Polynomial *dividend, const Monomial *divisor);

/* These three ignore coefficients. A quotient has the coefficient 1. */
bool monomial_same(const Monomial *left, const Monomial *right);
bool monomial_divides(const Monomial *divisor, const Monomial *multiple);
Monomial monomial_quotient(Kernel *kernel, const Monomial *multiple, const Monomial *divisor);

bool monomial_has_int_atoms(const Terms *atoms, const Monomial *monomial);

/* Whether the atoms are all `int` and the coefficients whole. */
bool polynomial_is_whole(const Terms *atoms, Polynomial polynomial);

/* The polynomial as people write it: what is added comes first, constants last, and inverses as divisions.
 * Equal polynomials give equal terms, whatever the order of `atoms`. */
const Term *polynomial_term(Kernel *kernel, const Terms *atoms, Polynomial polynomial, const Type *type);

/* |- term = the term of its polynomial, or NULL for "no change". */
const Theorem *convert_to_polynomial(Kernel *kernel, const Term *term);

/* Whether multiplying `term` out gives few enough monomials to be worth doing unasked. */
bool expands_modestly(const Term *term);

#endif

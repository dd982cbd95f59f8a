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

/* Splits `polynomial` into rest + atom * quotient, where the rest lacks the atom. Returns the quotient.
 * `rest` may be NULL. */
Polynomial polynomial_factor_out(Kernel *kernel, Polynomial polynomial, uint32_t atom, Polynomial *rest);

/* The monomials that do not mention the variable. */
Polynomial polynomial_free_of(Kernel *kernel, const Terms *atoms, Polynomial polynomial,
                              const Term *variable);

/* Divides by a divisor of one monomial, if its atoms divide every monomial. */
bool polynomial_divide_exactly(Kernel *kernel, Polynomial *dividend, Polynomial divisor);

/* These three ignore coefficients. A quotient keeps that of the multiple. */
bool monomial_same(const Monomial *left, const Monomial *right);
bool monomial_divides(const Monomial *divisor, const Monomial *multiple);
Monomial monomial_quotient(Kernel *kernel, const Monomial *multiple, const Monomial *divisor);

bool monomial_has_int_atoms(const Terms *atoms, const Monomial *monomial);

/* Whether the atoms are all `int` and the coefficients whole. */
bool polynomial_is_whole(const Terms *atoms, Polynomial polynomial);

/* Values for monomials: the coefficient of each is its value. */
typedef VECTOR(Monomial) Valuation;

/* The place of the monomial, or the count. */
size_t valuation_find(const Valuation *valuation, const Monomial *monomial);

/* A monomial without a value of its own is the product of its atoms, and such an atom is 0. */
const Number *valuation_of(Kernel *kernel, const Valuation *valuation, Polynomial polynomial);

/* The polynomial as people write it: what is added comes first, constants last, and inverses as divisions.
 * Equal polynomials give equal terms, whatever the order of `atoms`. */
const Term *polynomial_term(Kernel *kernel, const Terms *atoms, Polynomial polynomial, const Type *type);

/* |- term = the term of its polynomial, or NULL for "no change". */
const Theorem *convert_to_polynomial(Kernel *kernel, const Term *term);

/* Whether multiplying `term` out gives few enough monomials to be worth doing unasked. */
bool expands_modestly(const Term *term);

#endif

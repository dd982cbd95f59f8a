/* numeric.c: normal forms for numbers, so that equal polynomials become equal terms and stay readable. */
#include "tactic/simp/simplifier.h"

/* A product of sums is multiplied out only if that makes it no longer. */
const Theorem *normal_number(Simplifier *simplifier, const Term *term) {
  Kernel *kernel = simplifier->kernel;
  if (!expands_modestly(term)) return NULL;
  Terms atoms = {0};
  Polynomial polynomial = polynomial_of(kernel, &atoms, term);
  const Term *tidy = polynomial_term(kernel, &atoms, polynomial, term->type);
  if (!tidy || term_equal(kernel, tidy, term) ||
      (polynomial_degree(polynomial) > 1 && tidy->size > term->size))
    return NULL;
  return theorem_ring(kernel, term, tidy);
}

static const Theorem *prove_from(Simplifier *simplifier, const Term *premise, const Term *claim) {
  Kernel *kernel = simplifier->kernel;
  const Theorem *assumed = theorem_assume(kernel, premise);
  return theorem_discharge(
      kernel, premise,
      arithmetic_prove(simplifier->arithmetic, (Theorems){&assumed, 1, 1}, claim, EFFORT_GLANCE));
}

/* The monomials whose coefficients have the sign, made positive. */
static Polynomial part_with_sign(Kernel *kernel, Polynomial polynomial, int sign) {
  Polynomial part = {0};
  for (size_t i = 0; i < polynomial.count; i++)
    if (number_sign(polynomial.items[i].coefficient) == sign)
      VECTOR_PUSH(kernel->arena, &part, polynomial.items[i]);
  return polynomial_scale(kernel, number_from_long(kernel->arena, sign), part);
}

/* Turns the sides of an equation with one unknown part into that part and its value. */
static bool solve(Kernel *kernel, const Terms *atoms, Polynomial gap, const Type *type, Polynomial *sides) {
  if (gap.count > 2 || (gap.count == 2 && gap.items[0].degree > 0)) return false;
  const Monomial *part = &gap.items[gap.count - 1];
  gap = polynomial_divide(kernel, gap, part->coefficient);
  if (type_is(type, TYPE_INT) && !polynomial_is_whole(atoms, gap)) return false;
  sides[0] = polynomial_single(kernel, gap.items[gap.count - 1]);
  sides[1] = polynomial_subtract(kernel, sides[0], gap);
  return true;
}

/* Cancels what both sides have, solves `2 * n + 1 = 5`, and compares integers as integers. */
const Theorem *normal_comparison(Simplifier *simplifier, const Term *comparison) {
  Kernel *kernel = simplifier->kernel;
  const Term *left = left_operand(comparison);
  const Term *right = right_operand(comparison);
  if ((!is_operation(left) && !is_operation(right)) || !expands_modestly(left) || !expands_modestly(right))
    return NULL;
  Terms atoms = {0};
  Polynomial sides[2] = {polynomial_of(kernel, &atoms, left)};
  sides[1] = polynomial_of(kernel, &atoms, right);
  Polynomial gap = polynomial_subtract(kernel, sides[0], sides[1]);
  if (polynomial_degree(gap) == 0) return NULL;
  bool changes = builtin_of(comparison) == BUILTIN_EQUAL && polynomial_degree(gap) == 1 &&
                 solve(kernel, &atoms, gap, left->type, sides);
  if (!changes && gap.count < sides[0].count + sides[1].count) {
    sides[0] = part_with_sign(kernel, gap, 1);
    sides[1] = part_with_sign(kernel, gap, -1);
    changes = polynomial_degree(gap) == 1 || gap.count + 2 <= (left->size + right->size) / 4;
  }
  bool is_whole = polynomial_is_whole(&atoms, sides[0]) && polynomial_is_whole(&atoms, sides[1]);
  if (!changes && !(is_whole && type_is(left->type, TYPE_REAL))) return NULL;
  const Type *type = is_whole ? type_basic(kernel, TYPE_INT) : left->type;
  const Term *tidy =
      term_binary(kernel, builtin_of(comparison), polynomial_term(kernel, &atoms, sides[0], type),
                  polynomial_term(kernel, &atoms, sides[1], type));
  if (!tidy || term_equal(kernel, tidy, comparison)) return NULL;
  return derive_iff(kernel, prove_from(simplifier, comparison, tidy),
                    prove_from(simplifier, tidy, comparison));
}

/* Rewrites `term` by a lemma whose left side has the same polynomial as its first operand. */
static const Theorem *by_first_operand(Kernel *kernel, const Term *term, const Theorem *lemma) {
  if (!lemma) return NULL;
  const Theorem *inside = theorem_ring(kernel, left_operand(term), left_operand(left_side(lemma)));
  return theorem_trans(kernel, convert_first_argument(kernel, term, inside), lemma);
}

/* Under `mod n`, drops the multiples of an atom `n`, and an inner `mod n`. */
static const Theorem *normal_remainder(Simplifier *simplifier, const Term *term) {
  Kernel *kernel = simplifier->kernel;
  const Term *divisor = right_operand(term);
  Terms atoms = {0};
  Polynomial dividend = polynomial_of(kernel, &atoms, left_operand(term));
  for (uint32_t i = 0; i < atoms.count; i++) {
    const Term *atom = atoms.items[i];
    bool is_inner = builtin_of(atom) == BUILTIN_MOD && term_equal(kernel, right_operand(atom), divisor);
    if (!is_inner && !term_equal(kernel, atom, divisor)) continue;
    Polynomial others;
    Polynomial multiples = polynomial_factor_out(kernel, dividend, i, &others);
    const Term *rest = polynomial_term(kernel, &atoms, others, term->type);
    const Term *factor = polynomial_term(kernel, &atoms, multiples, term->type);
    if (multiples.count == 0) continue;
    return by_first_operand(
        kernel, term,
        is_inner ? LEMMA_AT(simplifier->prover, inner_mod, rest, factor, left_operand(atom), divisor)
                 : LEMMA_AT(simplifier->prover, add_mul_mod, rest, divisor, factor));
  }
  return NULL;
}

const Theorem *normal_division(Simplifier *simplifier, const Term *term) {
  Kernel *kernel = simplifier->kernel;
  Builtin builtin = builtin_of(term);
  const Term *subject = builtin == BUILTIN_FLOOR ? term->argument : left_operand(term);
  const Term *divisor = builtin == BUILTIN_FLOOR ? small_numeral(kernel, 1, term->type) : right_operand(term);
  if (!expands_modestly(subject)) return NULL;
  const Theorem *congruent = builtin == BUILTIN_MOD ? normal_remainder(simplifier, term) : NULL;
  if (congruent || divisor->kind != TERM_NUMERAL || number_sign(divisor->number) == 0) return congruent;
  Terms atoms = {0};
  Polynomial polynomial = polynomial_of(kernel, &atoms, subject);
  Polynomial multiples = {0};
  for (size_t i = 0; i < polynomial.count; i++) {
    Monomial monomial = polynomial.items[i];
    monomial.coefficient = number_divide(kernel->arena, monomial.coefficient, divisor->number);
    if (number_is_whole(monomial.coefficient) && monomial_has_int_atoms(&atoms, &monomial))
      VECTOR_PUSH(kernel->arena, &multiples, monomial);
  }
  if (multiples.count == 0) return NULL;
  Polynomial rest =
      polynomial_add(kernel, polynomial, number_negate(kernel->arena, divisor->number), multiples);
  const Term *smaller = polynomial_term(kernel, &atoms, rest, subject->type);
  const Term *tidy = builtin == BUILTIN_FLOOR ? term_unary(kernel, builtin, smaller)
                                              : term_binary(kernel, builtin, smaller, divisor);
  if (builtin != BUILTIN_MOD)
    tidy = term_binary(kernel, BUILTIN_ADD, polynomial_term(kernel, &atoms, multiples, term->type), tidy);
  return arithmetic_prove(simplifier->arithmetic, (Theorems){0},
                          term_binary(kernel, BUILTIN_EQUAL, term, tidy), EFFORT_LINEAR);
}

const Theorem *normal_power(Simplifier *simplifier, const Term *power) {
  Kernel *kernel = simplifier->kernel;
  const Term *base = left_operand(power);
  if (base->kind != TERM_NUMERAL || number_is_whole(base->number)) return NULL;
  const Number *below = denominator_of(kernel->arena, base->number);
  const Theorem *lemma =
      LEMMA_AT(simplifier->prover, divide_power,
               term_numeral(kernel, number_multiply(kernel->arena, base->number, below), base->type),
               term_numeral(kernel, below, base->type), right_operand(power));
  return by_first_operand(kernel, power, lemma);
}

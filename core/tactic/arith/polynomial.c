#include "tactic/arith/polynomial.h"

#include "tactic/goal/formula.h"

const Number *denominator_of(Arena *arena, const Number *number) {
  const Number *one = number_from_long(arena, 1);
  return number_divide(arena, one, number_gcd(arena, one, number));
}

Polynomial polynomial_single(Kernel *kernel, Monomial monomial) {
  if (number_sign(monomial.coefficient) == 0) return (Polynomial){0};
  return (Polynomial){arena_copy(kernel->arena, &monomial, sizeof monomial), 1, 1};
}

Polynomial polynomial_atom(Kernel *kernel, uint32_t index) {
  return polynomial_single(kernel, (Monomial){number_from_long(kernel->arena, 1), 1,
                                              arena_copy(kernel->arena, &index, sizeof index)});
}

Polynomial polynomial_scale(Kernel *kernel, const Number *factor, Polynomial polynomial) {
  return polynomial_add(kernel, (Polynomial){0}, factor, polynomial);
}

Polynomial polynomial_divide(Kernel *kernel, Polynomial polynomial, const Number *divisor) {
  return polynomial_scale(kernel, number_divide(kernel->arena, number_from_long(kernel->arena, 1), divisor),
                          polynomial);
}

Polynomial polynomial_subtract(Kernel *kernel, Polynomial left, Polynomial right) {
  return polynomial_add(kernel, left, number_from_long(kernel->arena, -1), right);
}

const Number *polynomial_constant(Kernel *kernel, Polynomial polynomial) {
  return polynomial.count && polynomial.items[0].degree == 0 ? polynomial.items[0].coefficient
                                                             : number_from_long(kernel->arena, 0);
}

bool polynomial_equal(Polynomial left, Polynomial right) {
  if (left.count != right.count) return false;
  for (size_t i = 0; i < left.count; i++)
    if (!monomial_same(&left.items[i], &right.items[i]) ||
        !number_equal(left.items[i].coefficient, right.items[i].coefficient))
      return false;
  return true;
}

/* Dividing by an atom keeps monomials in order. */
Polynomial polynomial_factor_out(Kernel *kernel, Polynomial polynomial, uint32_t atom, Polynomial *rest) {
  Polynomial quotient = {0};
  Monomial divisor = {.degree = 1, .factors = &atom};
  if (rest) *rest = (Polynomial){0};
  for (size_t i = 0; i < polynomial.count; i++) {
    const Monomial *monomial = &polynomial.items[i];
    if (monomial_divides(&divisor, monomial))
      VECTOR_PUSH(kernel->arena, &quotient, monomial_quotient(kernel, monomial, &divisor));
    else if (rest)
      VECTOR_PUSH(kernel->arena, rest, *monomial);
  }
  return quotient;
}

Polynomial polynomial_free_of(Kernel *kernel, const Terms *atoms, Polynomial polynomial,
                              const Term *variable) {
  for (uint32_t i = 0; i < atoms->count; i++)
    if (term_has_variable(kernel, atoms->items[i], variable))
      polynomial_factor_out(kernel, polynomial, i, &polynomial);
  return polynomial;
}

bool polynomial_divide_exactly(Kernel *kernel, Polynomial *dividend, Polynomial divisor) {
  Polynomial remainder = {0};
  for (size_t i = 0; divisor.count == 1 && i < divisor.items[0].degree && !remainder.count; i++)
    *dividend = polynomial_factor_out(kernel, *dividend, divisor.items[0].factors[i], &remainder);
  if (divisor.count != 1 || remainder.count) return false;
  *dividend = polynomial_divide(kernel, *dividend, divisor.items[0].coefficient);
  return true;
}

bool monomial_same(const Monomial *left, const Monomial *right) {
  if (left->degree != right->degree) return false;
  for (size_t i = 0; i < left->degree; i++)
    if (left->factors[i] != right->factors[i]) return false;
  return true;
}

bool monomial_divides(const Monomial *divisor, const Monomial *multiple) {
  size_t found = 0;
  for (size_t i = 0; i < multiple->degree && found < divisor->degree; i++)
    found += multiple->factors[i] == divisor->factors[found];
  return found == divisor->degree;
}

Monomial monomial_quotient(Kernel *kernel, const Monomial *multiple, const Monomial *divisor) {
  uint32_t *factors = ARENA_ARRAY(kernel->arena, uint32_t, multiple->degree);
  size_t degree = 0;
  for (size_t i = 0, found = 0; i < multiple->degree; i++) {
    if (found < divisor->degree && multiple->factors[i] == divisor->factors[found])
      found++;
    else
      factors[degree++] = multiple->factors[i];
  }
  return (Monomial){multiple->coefficient, degree, factors};
}

bool monomial_has_int_atoms(const Terms *atoms, const Monomial *monomial) {
  for (size_t i = 0; i < monomial->degree; i++)
    if (!type_is(atoms->items[monomial->factors[i]]->type, TYPE_INT)) return false;
  return true;
}

bool polynomial_is_whole(const Terms *atoms, Polynomial polynomial) {
  for (size_t i = 0; i < polynomial.count; i++)
    if (!number_is_whole(polynomial.items[i].coefficient) ||
        !monomial_has_int_atoms(atoms, &polynomial.items[i]))
      return false;
  return true;
}

/* ---- Values ---- */

size_t valuation_find(const Valuation *valuation, const Monomial *monomial) {
  size_t place = 0;
  while (place < valuation->count && !monomial_same(&valuation->items[place], monomial)) place++;
  return place;
}

static const Number *monomial_value(Kernel *kernel, const Valuation *valuation, const Monomial *monomial) {
  size_t place = monomial->degree ? valuation_find(valuation, monomial) : valuation->count;
  budget_spend(kernel->arena->budget, 1 + (int64_t)place / 8);
  if (place < valuation->count) return valuation->items[place].coefficient;
  const Number *product = number_from_long(kernel->arena, monomial->degree != 1);
  for (size_t i = 0; monomial->degree > 1 && i < monomial->degree; i++) {
    Monomial atom = {.degree = 1, .factors = &monomial->factors[i]};
    product = number_multiply(kernel->arena, product, monomial_value(kernel, valuation, &atom));
  }
  return product;
}

const Number *valuation_of(Kernel *kernel, const Valuation *valuation, Polynomial polynomial) {
  const Number *sum = number_from_long(kernel->arena, 0);
  for (size_t i = 0; i < polynomial.count; i++) {
    const Number *value = monomial_value(kernel, valuation, &polynomial.items[i]);
    if (number_sign(value))
      sum = number_add(kernel->arena, sum,
                       number_multiply(kernel->arena, polynomial.items[i].coefficient, value));
  }
  return sum;
}

/* ---- Back to terms ---- */

typedef struct Product {
  const Number *coefficient;
  Terms factors; /* In term_order. */
} Product;

static Product product_of(Kernel *kernel, const Terms *atoms, const Monomial *monomial) {
  Terms factors = {ARENA_ARRAY(kernel->arena, const Term *, monomial->degree), 0, monomial->degree};
  for (; factors.count < monomial->degree; factors.count++) {
    const Term *atom = atoms->items[monomial->factors[factors.count]];
    size_t place = factors.count;
    for (; place > 0 && term_order(atom, factors.items[place - 1]) < 0; place--)
      factors.items[place] = factors.items[place - 1];
    factors.items[place] = atom;
  }
  return (Product){monomial->coefficient, factors};
}

static bool comes_before(const Product *left, const Product *right) {
  if (number_sign(left->coefficient) != number_sign(right->coefficient))
    return number_sign(left->coefficient) > 0;
  if (left->factors.count != right->factors.count) return left->factors.count > right->factors.count;
  for (size_t i = 0; i < left->factors.count; i++) {
    int order = term_order(left->factors.items[i], right->factors.items[i]);
    if (order) return order < 0;
  }
  return false;
}

static const Term *times(Kernel *kernel, const Term *left, const Term *right) {
  return left ? term_binary(kernel, BUILTIN_MULTIPLY, left, right) : right;
}

/* `start`, which may be NULL, times the factors that are not inverses. */
static const Term *numerator_term(Kernel *kernel, const Term *start, const Terms *factors, const Type *type) {
  for (size_t i = 0, run = 0; i < factors->count; i += run) {
    const Term *factor = factors->items[i];
    for (run = 1; i + run < factors->count && factors->items[i + run] == factor && run < 64;) run++;
    if (builtin_of(factor) == BUILTIN_DIVIDE) continue;
    if (!type_equal(factor->type, type)) factor = term_unary(kernel, BUILTIN_TO_REAL, factor);
    if (run == 2) start = times(kernel, start, factor);
    if (run > 2)
      factor = term_binary(kernel, BUILTIN_POWER, factor,
                           small_numeral(kernel, (long)run, type_basic(kernel, TYPE_INT)));
    start = times(kernel, start, factor);
  }
  return start;
}

static const Term *product_term(Kernel *kernel, const Number *coefficient, const Terms *factors,
                                const Type *type) {
  Arena *arena = kernel->arena;
  bool has_numerator = false;
  for (size_t i = 0; i < factors->count; i++)
    has_numerator |= builtin_of(factors->items[i]) != BUILTIN_DIVIDE;
  const Number *one = number_from_long(arena, 1);
  const Number *below =
      has_numerator && !number_is_whole(coefficient) ? denominator_of(arena, coefficient) : one;
  const Number *above = number_multiply(arena, coefficient, below);
  const Term *term = has_numerator && number_equal(above, one) ? NULL : term_numeral(kernel, above, type);
  term = numerator_term(kernel, term, factors, type);
  for (size_t i = 0; i < factors->count; i++)
    if (builtin_of(factors->items[i]) == BUILTIN_DIVIDE)
      term = term_binary(kernel, BUILTIN_DIVIDE, term, factors->items[i]->argument);
  return below == one ? term : term_binary(kernel, BUILTIN_DIVIDE, term, term_numeral(kernel, below, type));
}

const Term *polynomial_term(Kernel *kernel, const Terms *atoms, Polynomial polynomial, const Type *type) {
  if (polynomial_degree(polynomial) == 0)
    return term_numeral(kernel, polynomial_constant(kernel, polynomial), type);
  Product *products = ARENA_ARRAY(kernel->arena, Product, polynomial.count);
  for (size_t i = 0; i < polynomial.count; i++) {
    Product product = product_of(kernel, atoms, &polynomial.items[i]);
    size_t place = i;
    for (; place > 0 && comes_before(&product, &products[place - 1]); place--)
      products[place] = products[place - 1];
    budget_spend(kernel->arena->budget, (int64_t)(i - place));
    products[place] = product;
  }
  const Term *sum = NULL;
  for (size_t i = 0; i < polynomial.count; i++) {
    const Number *coefficient = products[i].coefficient;
    bool is_negative = number_sign(coefficient) < 0;
    const Term *term =
        product_term(kernel, is_negative ? number_negate(kernel->arena, coefficient) : coefficient,
                     &products[i].factors, type);
    if (i > 0)
      sum = term_binary(kernel, is_negative ? BUILTIN_SUBTRACT : BUILTIN_ADD, sum, term);
    else
      sum = is_negative ? term_unary(kernel, BUILTIN_NEGATE, term) : term;
  }
  return sum;
}

const Theorem *convert_to_polynomial(Kernel *kernel, const Term *term) {
  Terms atoms = {0};
  Polynomial polynomial = polynomial_of(kernel, &atoms, term);
  const Term *tidy = polynomial_term(kernel, &atoms, polynomial, term->type);
  return !tidy || term_equal(kernel, tidy, term) ? NULL : theorem_ring(kernel, term, tidy);
}

/* At least the number of monomials; 0 stands for a constant. */
static double expansion(const Term *term) {
  if (!is_operation(term)) return term->kind != TERM_NUMERAL;
  double right = expansion(right_operand(term));
  if (term->function->kind != TERM_APPLY) return right;
  double left = expansion(left_operand(term));
  long exponent = 0;
  switch (builtin_of(term)) {
  case BUILTIN_POWER:
    if (left == 0 || !number_to_long(right_operand(term)->number, &exponent) || exponent > 64)
      return left > 0;
    right = 1; /* The number of multisets of that size. */
    for (long i = 1; i <= exponent; i++) right = right * (left + (double)i - 1) / (double)i;
    return right;
  case BUILTIN_DIVIDE: return right > MODEST_EXPANSION ? right : left + (left == 0 && right > 0);
  case BUILTIN_MULTIPLY: return left == 0 || right == 0 ? left + right : left * right;
  default: return left + right + ((left == 0) != (right == 0));
  }
}

bool expands_modestly(const Term *term) {
  return term->size <= MODEST_SIZE && expansion(term) <= MODEST_EXPANSION;
}

#include "kernel/arithmetic.h"

#include "kernel/internal.h"

/* A larger power of a polynomial that is not constant stays an atom. */
enum { EXPANDED_POWER_LIMIT = 64 };

typedef struct Reading {
  Kernel *kernel;
  Terms *atoms;
  Map seen;
} Reading;

static int monomial_order(const Monomial *left, const Monomial *right) {
  if (left->degree != right->degree) return left->degree < right->degree ? -1 : 1;
  for (size_t i = 0; i < left->degree; i++)
    if (left->factors[i] != right->factors[i]) return left->factors[i] < right->factors[i] ? -1 : 1;
  return 0;
}

static Polynomial single(Kernel *kernel, Monomial monomial) {
  if (number_sign(monomial.coefficient) == 0) return (Polynomial){0};
  return (Polynomial){arena_copy(kernel->arena, &monomial, sizeof monomial), 1, 1};
}

static Polynomial constant(Kernel *kernel, const Number *value) {
  return single(kernel, (Monomial){.coefficient = value});
}

static const Number *constant_part(Kernel *kernel, Polynomial polynomial) {
  bool has_one = polynomial.count > 0 && polynomial.items[0].degree == 0;
  return has_one ? polynomial.items[0].coefficient : number_from_long(kernel->arena, 0);
}

static bool is_constant(Polynomial polynomial) {
  return polynomial.count == 0 || polynomial.items[polynomial.count - 1].degree == 0;
}

Polynomial polynomial_add(Kernel *kernel, Polynomial left, const Number *factor, Polynomial right) {
  size_t room = left.count + right.count;
  budget_spend(kernel->arena->budget, (int64_t)room);
  Polynomial sum = {ARENA_ARRAY(kernel->arena, Monomial, room), 0, room};
  for (size_t i = 0, j = 0; i < left.count || j < right.count;) {
    int order = i == left.count ? 1 : j == right.count ? -1 : monomial_order(&left.items[i], &right.items[j]);
    Monomial next = order < 0 ? left.items[i++] : right.items[j++];
    budget_spend(kernel->arena->budget, (int64_t)next.degree / 16);
    if (order >= 0) next.coefficient = number_multiply(kernel->arena, factor, next.coefficient);
    if (order == 0)
      next.coefficient = number_add(kernel->arena, left.items[i++].coefficient, next.coefficient);
    if (number_sign(next.coefficient) != 0) sum.items[sum.count++] = next;
  }
  return sum;
}

static Polynomial add_multiple(Kernel *kernel, Polynomial left, long factor, Polynomial right) {
  return polynomial_add(kernel, left, number_from_long(kernel->arena, factor), right);
}

/* `monomial` times the atoms of `other`. */
static Monomial with_factors(Kernel *kernel, Monomial monomial, const Monomial *other) {
  size_t degree = monomial.degree + other->degree;
  budget_spend(kernel->arena->budget, (int64_t)degree);
  uint32_t *factors = ARENA_ARRAY(kernel->arena, uint32_t, degree);
  for (size_t i = 0, j = 0; i + j < degree;) {
    size_t place = i + j;
    bool own = j == other->degree || (i < monomial.degree && monomial.factors[i] <= other->factors[j]);
    factors[place] = own ? monomial.factors[i++] : other->factors[j++];
  }
  return (Monomial){monomial.coefficient, degree, factors};
}

/* Multiplying by a monomial keeps the order of monomials, so each row is in order as it stands. */
Polynomial polynomial_multiply(Kernel *kernel, Polynomial left, Polynomial right) {
  Polynomial product = {0};
  for (size_t i = 0; i < left.count; i++) {
    Polynomial row = {ARENA_ARRAY(kernel->arena, Monomial, right.count), right.count, right.count};
    for (size_t j = 0; j < right.count; j++)
      row.items[j] = with_factors(kernel, right.items[j], &left.items[i]);
    product = polynomial_add(kernel, product, left.items[i].coefficient, row);
  }
  return product;
}

static Polynomial read_atom(Reading *reading, const Term *term) {
  Kernel *kernel = reading->kernel;
  uint32_t index = 0;
  while (index < reading->atoms->count && !term_equal(kernel, reading->atoms->items[index], term)) index++;
  budget_spend(kernel->arena->budget, index / 8);
  if (index == reading->atoms->count) VECTOR_PUSH(kernel->arena, reading->atoms, term);
  return single(kernel, (Monomial){number_from_long(kernel->arena, 1), 1,
                                   arena_copy(kernel->arena, &index, sizeof index)});
}

static Polynomial read_term(Reading *reading, const Term *term);

static Polynomial read_inverse(Reading *reading, const Term *quotient) {
  Kernel *kernel = reading->kernel;
  const Term *divisor = quotient->argument;
  const Number *one = number_from_long(kernel->arena, 1);
  Polynomial value = read_term(reading, divisor);
  if (is_constant(value))
    return constant(kernel, number_divide(kernel->arena, one, constant_part(kernel, value)));
  const Term *operands[] = {term_numeral(kernel, one, divisor->type), divisor};
  return read_atom(reading, term_apply_all(kernel, term_head(quotient), 2, operands));
}

static Polynomial read_power(Reading *reading, const Term *term, const Term *base, const Term *exponent) {
  Kernel *kernel = reading->kernel;
  if (exponent->kind != TERM_NUMERAL) return read_atom(reading, term);
  Polynomial factor = read_term(reading, base);
  if (is_constant(factor))
    return constant(kernel, number_power(kernel->arena, constant_part(kernel, factor), exponent->number));
  long count = 0;
  if (!number_to_long(exponent->number, &count) || count > EXPANDED_POWER_LIMIT)
    return read_atom(reading, term);
  Polynomial power = constant(kernel, number_from_long(kernel->arena, 1));
  for (; count > 0; count--) power = polynomial_multiply(kernel, factor, power);
  return power;
}

static Polynomial read_operation(Reading *reading, const Term *term) {
  Kernel *kernel = reading->kernel;
  const Term *parts[2];
  if (!type_is_numeric(term->type)) return read_atom(reading, term);
  if (term->kind == TERM_NUMERAL) return constant(kernel, term->number);
  if (term_is(term, BUILTIN_TO_REAL, parts)) return read_term(reading, parts[0]);
  if (term_is(term, BUILTIN_NEGATE, parts))
    return add_multiple(kernel, (Polynomial){0}, -1, read_term(reading, parts[0]));
  if (term_is(term, BUILTIN_POWER, parts)) return read_power(reading, term, parts[0], parts[1]);
  bool adds = term_is(term, BUILTIN_ADD, parts);
  bool multiplies = term_is(term, BUILTIN_MULTIPLY, parts);
  bool divides = term_is(term, BUILTIN_DIVIDE, parts);
  if (!adds && !multiplies && !divides && !term_is(term, BUILTIN_SUBTRACT, parts))
    return read_atom(reading, term);
  Polynomial left = read_term(reading, parts[0]);
  Polynomial right = divides ? read_inverse(reading, term) : read_term(reading, parts[1]);
  return multiplies || divides ? polynomial_multiply(kernel, left, right)
                               : add_multiple(kernel, left, adds ? 1 : -1, right);
}

static Polynomial read_term(Reading *reading, const Term *term) {
  Arena *arena = reading->kernel->arena;
  const Polynomial *known = term->size > 8 ? map_get(&reading->seen, term, 0) : NULL;
  if (known) return *known;
  Polynomial polynomial = read_operation(reading, term);
  if (term->size > 8)
    map_put(arena, &reading->seen, term, 0, arena_copy(arena, &polynomial, sizeof polynomial));
  return polynomial;
}

Polynomial polynomial_of(Kernel *kernel, Terms *atoms, const Term *term) {
  return term_is_whole(term) ? read_term(&(Reading){.kernel = kernel, .atoms = atoms}, term)
                             : (Polynomial){0};
}

static Polynomial difference(Kernel *kernel, Terms *atoms, const Term *low, const Term *high) {
  Polynomial subtracted = polynomial_of(kernel, atoms, low);
  return add_multiple(kernel, polynomial_of(kernel, atoms, high), -1, subtracted);
}

/* With w whole, w + c >= 0 says w + floor c >= 0, and w + c > 0 says w - floor (-c) - 1 >= 0. */
static void tighten(Kernel *kernel, const Terms *atoms, Constraint *constraint) {
  Arena *arena = kernel->arena;
  const Number *measure = number_from_long(arena, 0);
  for (size_t i = 0; i < constraint->polynomial.count; i++) {
    const Monomial *monomial = &constraint->polynomial.items[i];
    for (size_t j = 0; j < monomial->degree; j++)
      if (!type_is(atoms->items[monomial->factors[j]]->type, TYPE_INT)) return;
    if (monomial->degree > 0) measure = number_gcd(arena, measure, monomial->coefficient);
  }
  if (number_sign(measure) == 0) return;
  const Number *one = number_from_long(arena, 1);
  Polynomial scaled =
      polynomial_add(kernel, (Polynomial){0}, number_divide(arena, one, measure), constraint->polynomial);
  const Number *offset = constant_part(kernel, scaled);
  const Number *rounded =
      constraint->relation == RELATION_NONNEGATIVE
          ? number_floor(arena, offset)
          : number_negate(arena, number_add(arena, number_floor(arena, number_negate(arena, offset)), one));
  constraint->polynomial =
      add_multiple(kernel, scaled, 1, constant(kernel, number_subtract(arena, rounded, offset)));
  constraint->relation = RELATION_NONNEGATIVE;
}

bool constraint_of(Kernel *kernel, Terms *atoms, const Term *proposition, Constraint *constraint) {
  const Term *sides[2];
  if (!term_is_whole(proposition)) return false;
  bool negated = term_is(proposition, BUILTIN_NOT, sides);
  if (negated) proposition = sides[0];
  bool is_equation = !negated && term_is(proposition, BUILTIN_EQUAL, sides);
  bool is_strict = term_is(proposition, BUILTIN_LESS, sides);
  if (!is_equation && !is_strict && !term_is(proposition, BUILTIN_AT_MOST, sides)) return false;
  if (!type_is_numeric(sides[0]->type)) return false;
  constraint->polynomial = difference(kernel, atoms, sides[negated], sides[!negated]);
  constraint->relation = is_equation            ? RELATION_ZERO
                         : is_strict != negated ? RELATION_POSITIVE
                                                : RELATION_NONNEGATIVE;
  if (!is_equation) tighten(kernel, atoms, constraint);
  return true;
}

const Theorem *theorem_ring(Kernel *kernel, const Term *left, const Term *right) {
  const Term *equation = term_binary(kernel, BUILTIN_EQUAL, left, right);
  Terms atoms = {0};
  if (!equation || !type_is_numeric(left->type) || difference(kernel, &atoms, left, right).count != 0)
    return NULL;
  return theorem_make(kernel, equation, NULL, NULL);
}

const Theorem *theorem_linear(Kernel *kernel, size_t count, const Theorem *const *facts,
                              const Number *const *weights) {
  Terms atoms = {0};
  Constraint sum = {.relation = RELATION_ZERO};
  const Theorem *result = NULL;
  for (size_t i = 0; i < count; i++) {
    Constraint fact;
    if (!weights[i] || !constraint_of(kernel, &atoms, theorem_conclusion(facts[i]), &fact)) return NULL;
    if (fact.relation != RELATION_ZERO && number_sign(weights[i]) <= 0) return NULL;
    sum.polynomial = polynomial_add(kernel, sum.polynomial, weights[i], fact.polynomial);
    if (fact.relation > sum.relation) sum.relation = fact.relation;
    result = theorem_make(kernel, term_bool(kernel, false), result, facts[i]);
  }
  if (!is_constant(sum.polynomial)) return NULL;
  int sign = number_sign(constant_part(kernel, sum.polynomial));
  bool holds = sum.relation == RELATION_ZERO          ? sign == 0
               : sum.relation == RELATION_NONNEGATIVE ? sign >= 0
                                                      : sign > 0;
  return holds ? NULL : result;
}

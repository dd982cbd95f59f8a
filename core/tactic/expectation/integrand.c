/* integrand.c: averages are told apart by how their integrands are written. So `2 ^ (v + 1)` and
 * `4 * (2 ^ v) ^ 2 / 2 ^ v` must become multiples of `2 ^ v` before linearity splits a sum. */
#include "tactic/expectation/normalise.h"

typedef struct Integrand {
  Averager *averager;
  const Assumptions *known;
  const Term *value, *term;
  Terms atoms;
  Polynomial polynomial;
} Integrand;

/* term = something nearer to its form, by the atom at `index`; or NULL. */
typedef const Theorem *AtomRule(Integrand *integrand, uint32_t index);

/* x ^ (low + offset) = x ^ low * x ^ offset, if both exponents are evidently not negative. */
static const Theorem *split_off(const Integrand *integrand, const Term *power, const Term *offset) {
  Averager *averager = integrand->averager;
  const Term *low = term_binary(averager->kernel, BUILTIN_SUBTRACT, right_operand(power), offset);
  low = converted(low, convert_to_polynomial(averager->kernel, low));
  return if_evident(
      averager, integrand->known,
      if_evident(averager, integrand->known, split_power(averager->prover, power, low, offset)));
}

/* x ^ (high + offset) = x ^ high / x ^ -offset, for an offset that is not positive. */
static const Theorem *divide_off(const Integrand *integrand, const Term *power, const Term *offset) {
  Kernel *kernel = integrand->averager->kernel;
  Simplifier *simplifier = integrand->averager->simplifier;
  const Term *high = term_binary(kernel, BUILTIN_SUBTRACT, right_operand(power), offset);
  const Term *gap = term_unary(kernel, BUILTIN_NEGATE, offset);
  high = term_apply(kernel, power->function, converted(high, convert_to_polynomial(kernel, high)));
  const Theorem *product = split_off(integrand, high, converted(gap, convert_to_polynomial(kernel, gap)));
  if (!product) return NULL;
  const Term *quotient = term_binary(kernel, BUILTIN_DIVIDE, high, right_operand(right_side(product)));
  const Term *claim = term_binary(kernel, BUILTIN_EQUAL, power, quotient);
  Theorems facts = assumed_comparisons(simplifier, integrand->known, power);
  VECTOR_PUSH(kernel->arena, &facts, product);
  return arithmetic_prove(simplifier->arithmetic, facts, claim, EFFORT_THOROUGH);
}

/* As much of a positive constant as leaves an exponent that is not negative. Halving finds that quickly. */
static const Theorem *split_constant(const Integrand *integrand, const Term *power, const Number *constant) {
  Kernel *kernel = integrand->averager->kernel;
  long offset = 0;
  if (!number_to_long(constant, &offset)) return NULL;
  bool is_small = offset <= OBLIGATION_OFFSET && type_is(power->type, TYPE_REAL);
  if (!is_small &&
      (integrand->averager->is_obligation || !is_modest_power(kernel, left_operand(power), offset)))
    return NULL;
  const Theorem *step = NULL;
  for (; !step && offset > 0; offset /= 2)
    step = split_off(integrand, power, small_numeral(kernel, offset, right_operand(power)->type));
  return step;
}

static const Theorem *split_exponent(Integrand *integrand, uint32_t index) {
  Averager *averager = integrand->averager;
  Kernel *kernel = averager->kernel;
  const Term *power = integrand->atoms.items[index];
  if (builtin_of(power) != BUILTIN_POWER || is_operation(power)) return NULL;
  Terms atoms = {0};
  Polynomial exponent = polynomial_of(kernel, &atoms, right_operand(power));
  const Theorem *step = split_constant(integrand, power, polynomial_constant(kernel, exponent));
  Polynomial fixed = polynomial_free_of(kernel, &atoms, exponent, integrand->value);
  if (!step && fixed.count > 0 && fixed.count < exponent.count) {
    averager->left_offset = true;
    const Term *offset = polynomial_term(kernel, &atoms, fixed, right_operand(power)->type);
    long size = 0;
    bool may_split = averager->splits_offsets &&
                     (offset->kind != TERM_NUMERAL || (number_to_long(offset->number, &size) && size < 0 &&
                                                       is_modest_power(kernel, left_operand(power), -size)));
    if (may_split) step = split_off(integrand, power, offset);
    if (may_split && !step) step = divide_off(integrand, power, offset);
  }
  return step ? convert_occurrences(kernel, step, integrand->term) : NULL;
}

/* Where the term has `q * d * (1 / d)`, adding `q * (1 - d * (1 / d))`, which is 0, leaves `q`. */
static const Theorem *cancel_inverse(Integrand *integrand, uint32_t index) {
  Kernel *kernel = integrand->averager->kernel;
  const Term *inverse = integrand->atoms.items[index];
  if (builtin_of(inverse) != BUILTIN_DIVIDE) return NULL;
  Polynomial divisor = polynomial_of(kernel, &integrand->atoms, right_operand(inverse));
  if (divisor.count != 1 || divisor.items[0].degree != 1) return NULL;
  Polynomial both = polynomial_factor_out(kernel, integrand->polynomial, index, NULL);
  both = polynomial_factor_out(kernel, both, divisor.items[0].factors[0], NULL);
  const Theorem *law = both.count ? derive_law(kernel, LAW_INVERSE, TERMS(right_operand(inverse))) : NULL;
  const Theorem *one = if_evident(integrand->averager, integrand->known, law);
  if (!one) return NULL;
  const Term *hole = term_variable(kernel, "x", inverse->type);
  const Term *zero =
      term_binary(kernel, BUILTIN_MULTIPLY, polynomial_term(kernel, &integrand->atoms, both, hole->type),
                  term_binary(kernel, BUILTIN_SUBTRACT, right_side(one), hole));
  const Term *sum = term_lambda(kernel, hole, term_binary(kernel, BUILTIN_ADD, integrand->term, zero));
  const Theorem *step = derive_under(kernel, sum, theorem_symm(kernel, one));
  step = theorem_trans(kernel, theorem_ring(kernel, integrand->term, left_side(step)), step);
  return step ? convert_then(kernel, step, convert_to_polynomial(kernel, right_side(step))) : NULL;
}

static const Theorem *apply_once(Integrand integrand, AtomRule *rule) {
  Kernel *kernel = integrand.averager->kernel;
  integrand.polynomial = polynomial_of(kernel, &integrand.atoms, integrand.term);
  const Theorem *step = NULL;
  for (uint32_t i = 0; !step && i < integrand.atoms.count; i++)
    if (term_has_variable(kernel, integrand.atoms.items[i], integrand.value)) step = rule(&integrand, i);
  return step;
}

const Theorem *normal_integrand(Averager *averager, const Assumptions *known, const Term *term,
                                const Term *value) {
  Integrand integrand = {.averager = averager, .known = known, .value = value, .term = term};
  AtomRule *const rules[] = {split_exponent, cancel_inverse};
  const Theorem *equation = NULL;
  for (size_t i = 0; i < ARRAY_LENGTH(rules); i++)
    for (const Theorem *step = NULL; (step = apply_once(integrand, rules[i]));
         integrand.term = right_side(step))
      equation = convert_then(averager->kernel, equation, step);
  return equation;
}

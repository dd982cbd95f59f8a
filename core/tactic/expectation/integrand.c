/* integrand.c: averages are told apart by how their integrands are written. So `2 ^ (v + 1)` and
 * `4 * (2 ^ v) ^ 2 / 2 ^ v` must become multiples of `2 ^ v` before linearity splits a sum. */
#include "tactic/expectation/normalise.h"

enum { LARGEST_SHIFT = 8 };

typedef struct Integrand {
  Averager *averager;
  const Assumptions *known;
  const Term *value;
} Integrand;

/* term = something nearer to its form, by the atom at `index` of the polynomial; or NULL. */
typedef const Theorem *AtomRule(const Integrand *integrand, const Term *term, Terms *atoms, Polynomial whole,
                                uint32_t index);

static const Theorem *shift_power(const Integrand *integrand, const Term *term, Terms *atoms,
                                  Polynomial whole, uint32_t index) {
  (void)whole;
  Kernel *kernel = integrand->averager->kernel;
  const Term *parts[2];
  if (!term_is(atoms->items[index], BUILTIN_POWER, parts) || !type_is(parts[0]->type, TYPE_REAL)) return NULL;
  Terms inner = {0};
  long shift = 0;
  Polynomial exponent = polynomial_of(kernel, &inner, parts[1]);
  if (!number_to_long(polynomial_constant(kernel, exponent), &shift) || shift <= 0 || shift > LARGEST_SHIFT)
    return NULL;
  exponent = polynomial_of(
      kernel, &inner,
      term_binary(kernel, BUILTIN_SUBTRACT, parts[1], small_numeral(kernel, 1, parts[1]->type)));
  const Term *lower = polynomial_term(kernel, &inner, exponent, parts[1]->type);
  const Theorem *step = if_evident(integrand->averager, integrand->known,
                                   LEMMA_AT(integrand->averager->prover, power_successor, parts[0], lower));
  if (!step) return NULL;
  const Theorem *same = derive_under(kernel, atoms->items[index]->function,
                                     theorem_ring(kernel, parts[1], left_side(step)->argument));
  same = theorem_trans(kernel, same, step);
  return same ? convert_occurrences(kernel, same, term) : NULL;
}

static const Theorem *cancel_inverse(const Integrand *integrand, const Term *term, Terms *atoms,
                                     Polynomial whole, uint32_t index) {
  Kernel *kernel = integrand->averager->kernel;
  const Term *inverse = atoms->items[index];
  if (builtin_of(inverse) != BUILTIN_DIVIDE) return NULL;
  Polynomial divisor = polynomial_of(kernel, atoms, inverse->argument);
  if (divisor.count != 1 || divisor.items[0].degree != 1) return NULL;
  Polynomial rest;
  Polynomial both = polynomial_factor_out(kernel, polynomial_factor_out(kernel, whole, index, &rest),
                                          divisor.items[0].factors[0], &rest);
  if (both.count == 0) return NULL;
  const Term *factor = polynomial_term(kernel, atoms, both, term->type);
  const Theorem *step =
      if_evident(integrand->averager, integrand->known,
                 LEMMA_AT(integrand->averager->prover, cancel_in_sum, term, factor, inverse->argument));
  if (!step) return NULL;
  const Term *shorter =
      polynomial_term(kernel, atoms, polynomial_of(kernel, atoms, right_side(step)), term->type);
  return theorem_trans(kernel, step, theorem_ring(kernel, right_side(step), shorter));
}

static const Theorem *apply_once(const Integrand *integrand, const Term *term, AtomRule *rule) {
  Kernel *kernel = integrand->averager->kernel;
  Terms atoms = {0};
  Polynomial whole = polynomial_of(kernel, &atoms, term);
  const Theorem *step = NULL;
  for (uint32_t i = 0; !step && i < atoms.count; i++)
    if (term_has_variable(kernel, atoms.items[i], integrand->value))
      step = rule(integrand, term, &atoms, whole, i);
  return step;
}

const Theorem *tidy_integrand(Averager *averager, const Assumptions *known, const Term *term,
                              const Term *value) {
  Integrand integrand = {averager, known, value};
  AtomRule *const rules[] = {shift_power, cancel_inverse};
  const Theorem *equation = NULL;
  for (size_t i = 0; i < ARRAY_LENGTH(rules); i++)
    for (const Theorem *step = NULL; (step = apply_once(&integrand, converted(term, equation), rules[i]));)
      equation = convert_then(averager->kernel, equation, step);
  return equation;
}

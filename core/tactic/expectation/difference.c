/* difference.c: where the sides of a comparison of averages differ. */
#include "tactic/expectation/normalise.h"

/* Calls of a second function would be in the masses, and could not be told from those that are averaged. */
static bool calls_same_variable(Kernel *kernel, const Term *atom, const Term *first) {
  return atom->kind == TERM_APPLY && atom->function->kind == TERM_VARIABLE &&
         term_equal(kernel, atom->function, first->function);
}

Difference difference_of(Prover *prover, const Term *comparison) {
  Kernel *kernel = prover->kernel;
  Difference difference = {0};
  Terms atoms = {0};
  if (!is_comparison(comparison)) return difference;
  if (left_operand(comparison)->kind == TERM_NUMERAL && right_operand(comparison)->kind == TERM_NUMERAL)
    return (Difference){NULL, {left_operand(comparison), right_operand(comparison)}};
  Polynomial sides[2] = {polynomial_of(kernel, &atoms, left_operand(comparison))};
  sides[1] = polynomial_of(kernel, &atoms, right_operand(comparison));
  for (uint32_t i = 0; i < atoms.count; i++) {
    const Term *atom = atoms.items[i];
    if (!calls_same_variable(kernel, atom, atoms.items[0]) || atom->argument->newest ||
        !is_constructed(atom->argument))
      return (Difference){0};
    Polynomial masses[2];
    for (size_t side = 0; side < 2; side++)
      masses[side] = polynomial_factor_out(kernel, sides[side], i, NULL);
    if (difference.value || polynomial_equal(masses[0], masses[1])) continue;
    difference.value = atom->argument;
    for (size_t side = 0; side < 2; side++)
      difference.numbers[side] = polynomial_term(kernel, &atoms, masses[side], atom->type);
  }
  return difference;
}

const char *difference_remark(Prover *prover, const Difference *difference) {
  if (!difference->numbers[0]) return NULL;
  const char *left = prover_quote(prover, difference->numbers[0]);
  const char *right = prover_quote(prover, difference->numbers[1]);
  if (!difference->value) return text_format(prover->arena, "the sides come to %s and %s", left, right);
  return text_format(prover->arena, "the mass of %s is %s on the left and %s on the right",
                     prover_quote(prover, difference->value), left, right);
}

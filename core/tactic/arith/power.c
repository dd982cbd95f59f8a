/* power.c: what is known of powers whose exponents are not numerals. */
#include "tactic/arith/arithmetic_parts.h"

#include <limits.h>
#include <stdlib.h>

const Theorem *power_law(Kernel *kernel, const Term *power, bool is_step) {
  Law law = type_is(power->type, TYPE_INT) ? (is_step ? LAW_INT_POWER_STEP : LAW_INT_POWER_BASE)
                                           : (is_step ? LAW_REAL_POWER_STEP : LAW_REAL_POWER_BASE);
  return derive_law(kernel, law, TERMS(right_operand(power), left_operand(power)));
}

const Theorem *split_power(Prover *prover, const Term *power, const Term *low, const Term *offset) {
  KnownName name = type_is(power->type, TYPE_INT) ? KNOWN_int_power_of_sum : KNOWN_real_power_of_sum;
  const Theorem *lemma = rule_at(prover->kernel, rule_known(prover, name),
                                 TERMS(left_operand(power), right_operand(power), low, offset));
  if (!lemma) return NULL;
  return theorem_mp(prover->kernel, lemma,
                    theorem_ring(prover->kernel, right_operand(power), right_operand(left_side(lemma))));
}

bool is_modest_power(Kernel *kernel, const Term *base, long exponent) {
  if (exponent <= EXPONENT_LIMIT) {
    const Term *count = small_numeral(kernel, exponent, type_basic(kernel, TYPE_INT));
    if (!expands_modestly(term_binary(kernel, BUILTIN_POWER, base, count))) return false;
  }
  Terms atoms = {0};
  Polynomial value = polynomial_of(kernel, &atoms, base);
  return polynomial_degree(value) > 0 ||
         exponent <= POWER_BYTES / (long)number_bytes(polynomial_constant(kernel, value));
}

/* For a base that is a numeral, at least 1: the powers are in the order of their exponents. */
static void order_powers(Arithmetic *arithmetic, const Term *low, const Term *high, Clauses *clauses) {
  Kernel *kernel = arithmetic->kernel;
  const Term *base = left_operand(low);
  if (base->kind != TERM_NUMERAL) return;
  KnownName name = type_is(base->type, TYPE_INT) ? KNOWN_int_powers_ordered : KNOWN_real_powers_ordered;
  const Theorem *lemma = rule_at(kernel, rule_known(arithmetic->prover, name),
                                 TERMS(base, right_operand(low), right_operand(high)));
  if (!lemma) return;
  const Theorem *large = derive_from_equals_true(kernel, convert_reduce(kernel, left_side(lemma)));
  clauses_add_lemma(arithmetic, clauses, theorem_mp(kernel, lemma, large), low);
}

/* The step from the higher power brings in one that is closer to the lower, and is related to it in turn. */
void relate_powers(Arithmetic *arithmetic, const Atom *first, const Atom *second, Effort effort,
                   Clauses *clauses) {
  Kernel *kernel = arithmetic->kernel;
  if (!type_equal(first->term->type, second->term->type) ||
      !polynomial_equal(first->operands[0], second->operands[0]))
    return;
  Polynomial gap = polynomial_subtract(kernel, first->operands[1], second->operands[1]);
  long distance = 0;
  bool is_constant = polynomial_degree(gap) == 0 &&
                     number_to_long(polynomial_constant(kernel, gap), &distance) && distance > LONG_MIN;
  const Term *high = (distance >= 0 ? first : second)->term;
  const Term *low = (distance >= 0 ? second : first)->term;
  if (is_constant && distance == 0) {
    const Theorem *bases = theorem_ring(kernel, left_operand(high), left_operand(low));
    const Theorem *exponents = theorem_ring(kernel, right_operand(high), right_operand(low));
    clause_add(arithmetic, clauses, convert_operands(kernel, high, bases, exponents));
  } else if (is_constant && labs(distance) <= POWER_DISTANCE_LIMIT) {
    clause_add(arithmetic, clauses, power_law(kernel, high, true));
  } else {
    order_powers(arithmetic, first->term, second->term, clauses);
    order_powers(arithmetic, second->term, first->term, clauses);
    if (!is_constant || effort < EFFORT_UTMOST ||
        !is_modest_power(kernel, left_operand(high), labs(distance)))
      return;
    const Term *offset = small_numeral(kernel, labs(distance), right_operand(low)->type);
    clause_add(arithmetic, clauses, split_power(arithmetic->prover, high, right_operand(low), offset));
  }
}

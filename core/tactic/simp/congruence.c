/* congruence.c: the `@congruence` theorems, which say what may be assumed within the arguments of a call.
 * The right side of `->` may assume the left, and the function of `map` that its argument is in the list. */
#include "tactic/simp/simplifier.h"

const Rule *congruence_for(Simplifier *simplifier, const Term *term) {
  const Constant *head = head_constant(term);
  for (size_t i = simplifier->congruences.count; i-- > 0;) {
    const CongruenceHint *hint = &simplifier->congruences.items[i];
    if (hint->head == head && could_match(hint->call, term))
      return rule_of_entity(simplifier->prover, hint->entity);
  }
  return NULL;
}

/* Of `forall x. guard -> part = unknown`, with what the part becomes. `known` is NULL to leave it as it is.
 */
static const Theorem *prove_premise(Congruence *walk, const Assumptions *known, const Term *premise) {
  Kernel *kernel = walk->simplifier->kernel;
  const Term *parts[2];
  if (term_is(premise, BUILTIN_FORALL, parts)) {
    const Term *variable = NULL;
    const Term *instance = term_open(kernel, parts[0], &variable);
    return theorem_generalise(kernel, variable, prove_premise(walk, known, instance));
  }
  if (term_is(premise, BUILTIN_IMPLIES, parts)) {
    bool is_idle = !known || builtin_of(parts[0]) == BUILTIN_FALSE ||
                   (builtin_of(parts[1]) == BUILTIN_EQUAL && left_operand(parts[1])->kind == TERM_NUMERAL);
    known = is_idle ? NULL : assume_theorem(walk->simplifier, known, theorem_assume(kernel, parts[0]));
    return theorem_discharge(kernel, parts[0], prove_premise(walk, known, parts[1]));
  }
  if (!term_is(premise, BUILTIN_EQUAL, parts)) return NULL;
  const Theorem *equation = known ? walk->convert(walk->context, known, parts[0]) : NULL;
  walk->has_changed |= equation != NULL;
  return equation ? equation : theorem_refl(kernel, parts[0]);
}

const Theorem *convert_by_congruence(Congruence walk, const Rule *rule, const Assumptions *known,
                                     const Term *term) {
  Kernel *kernel = walk.simplifier->kernel;
  Match match = {.kernel = kernel};
  Theorems premises = {0};
  if (!rule || !match_term(&match, left_operand(rule->conclusion), term)) return NULL;
  for (size_t i = 0; i < rule->premises.count; i++)
    VECTOR_PUSH(kernel->arena, &premises,
                prove_premise(&walk, known, match_fill(&match, rule->premises.items[i])));
  if (!walk.has_changed) return NULL;
  for (size_t i = 0; i < premises.count; i++)
    if (!match_term(&match, rule->premises.items[i], theorem_conclusion(premises.items[i]))) return NULL;
  return derive_mp(kernel, match_fill_theorem(&match, rule->theorem), premises.count, premises.items);
}

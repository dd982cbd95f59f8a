#include "tactic/auto/views.h"

#include "tactic/separation/instances.h"

bool is_about_assertions(Prover *prover, const Term *claim) {
  const Term *parts[2];
  if (term_is(claim, BUILTIN_AND, parts))
    return is_about_assertions(prover, parts[0]) || is_about_assertions(prover, parts[1]);
  if (term_is(claim, BUILTIN_IMPLIES, parts)) return is_about_assertions(prover, parts[1]);
  if (term_is(claim, BUILTIN_FORALL, parts))
    return is_about_assertions(
        prover, term_apply(prover->kernel, parts[0], term_fresh_argument(prover->kernel, parts[0], "x")));
  return is_call(prover, claim, KNOWN_entails, NULL) || is_class_claim(prover, claim) ||
         (term_is(claim, BUILTIN_EQUAL, parts) && is_assertion(prover, parts[0]));
}

bool has_folded(Prover *prover, const Lemmas *lemmas, const Term *term, const Term *other) {
  if (!lemmas->keeps_predicates) return false;
  Constants used = constants_of(prover, term);
  Constants shared = other ? constants_of(prover, other) : used;
  for (size_t i = 0; i < used.count; i++) {
    const Constant *constant = used.items[i];
    const Type *result = constant->type;
    while (type_range(result)) result = type_range(result);
    if (!constant->body || constant->is_recursive ||
        !known_type_is(prover->theory, result, KNOWN_TYPE_prop) ||
        prover_is_library_constant(prover, constant))
      continue;
    for (size_t j = 0; j < shared.count; j++)
      if (shared.items[j] == constant) return true;
  }
  return false;
}

const Term *awaited_case(Prover *prover, const Term *assertion, bool looks_inside) {
  Terms conjuncts = {0};
  collect_conjuncts(prover, assertion, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Constant *head = head_constant(conjuncts.items[i]);
    Terms arguments = term_arguments(prover->kernel, conjuncts.items[i]);
    if (head && head->kind == CONSTANT_CASES) return arguments.items[0];
    for (size_t j = 0; looks_inside && j < arguments.count; j++)
      if (term_is(arguments.items[j], BUILTIN_IF, NULL))
        return term_arguments(prover->kernel, arguments.items[j]).items[0];
  }
  return NULL;
}

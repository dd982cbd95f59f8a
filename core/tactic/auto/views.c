#include "tactic/auto/views.h"

#include "tactic/separation/instances.h"

bool is_about_assertions(Prover *prover, const Term *claim) {
  const Term *parts[2];
  if (term_is(claim, BUILTIN_AND, parts))
    return is_about_assertions(prover, parts[0]) || is_about_assertions(prover, parts[1]);
  if (term_is(claim, BUILTIN_IMPLIES, parts)) return is_about_assertions(prover, parts[1]);
  if (term_is(claim, BUILTIN_FORALL, parts))
    return is_about_assertions(prover,
                               goal_fix_all(prover, goal_aside(prover, NULL, claim), SIZE_MAX, NULL)->claim);
  return is_call(prover, claim, KNOWN_entails, NULL) || is_class_claim(prover, claim) ||
         (term_is(claim, BUILTIN_EQUAL, parts) && is_assertion(prover, parts[0]));
}

const Type *users_result_type(Prover *prover, const Constant *constant) {
  if (!constant || !constant->body || prover_is_library_constant(prover, constant)) return NULL;
  const Type *result = constant->type;
  while (type_range(result)) result = type_range(result);
  return result;
}

bool is_users_assertion(Prover *prover, const Constant *constant) {
  return known_type_is(prover->theory, users_result_type(prover, constant), KNOWN_TYPE_prop);
}

bool has_folded(Prover *prover, const Lemmas *lemmas, const Term *term, const Term *other) {
  if (!lemmas->keeps_predicates) return false;
  Constants used = constants_of(prover, term);
  Constants shared = other ? constants_of(prover, other) : used;
  for (size_t i = 0; i < used.count; i++)
    if (!used.items[i]->is_recursive && is_users_assertion(prover, used.items[i]) &&
        has_constant(shared, used.items[i]))
      return true;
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

bool is_in_scope(Prover *prover, const Goal *goal, const Term *term) {
  Terms variables = {0};
  term_collect_variables(prover->kernel, term, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (!goal_find_variable(goal, variables.items[i])) return false;
  return true;
}

const Term *with_postcondition(Prover *prover, const Term *triple, const Term *postcondition) {
  return term_apply(prover->kernel, triple->function,
                    term_apply(prover->kernel, triple->argument->function, postcondition));
}

const Theorem *convert_postcondition(Prover *prover, const Theorem *triple, const Theorem *equation) {
  Kernel *kernel = prover->kernel;
  const Term *claim = theorem_conclusion(triple);
  return claim ? theorem_convert(kernel,
                                 derive_under(kernel, claim->function,
                                              derive_under(kernel, claim->argument->function, equation)),
                                 triple)
               : NULL;
}

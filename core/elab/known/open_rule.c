#include "elab/known/open_rule.h"

OpenRule open_rule(Kernel *kernel, const Term *rule) {
  OpenRule open = {.conclusion = rule};
  for (const Term *parts[2];;) {
    Binder binder = {.is_premise = term_is(open.conclusion, BUILTIN_IMPLIES, parts)};
    if (!binder.is_premise && !term_is(open.conclusion, BUILTIN_FORALL, parts)) return open;
    binder.term = binder.is_premise ? parts[0] : term_fresh_argument(kernel, parts[0], "x");
    open.conclusion = binder.is_premise ? parts[1] : term_apply(kernel, parts[0], binder.term);
    VECTOR_PUSH(kernel->arena, &open.binders, binder);
  }
}

const Term *function_of(Kernel *kernel, Terms variables, const Term *body) {
  while (variables.count) body = term_lambda(kernel, variables.items[--variables.count], body);
  return body;
}

Terms fresh_arguments(Kernel *kernel, const Term *predicate) {
  Terms arguments = {0};
  for (const Type *type = predicate->type; type_domain(type); type = type_range(type))
    VECTOR_PUSH(kernel->arena, &arguments, term_variable(kernel, "x", type_domain(type)));
  return arguments;
}

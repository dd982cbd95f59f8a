/* equality.c: `=` on data with random variables in it compares those as functions. So does every function
 * that is built on `=`, at such a type. */
#include "elab/lint/linter.h"

static bool is_random(Theory *theory, const Type *type) {
  return type_range(type) && known_type_is(theory, type_domain(type), KNOWN_TYPE_outcome);
}

static bool holds_random(Theory *theory, const Type *type, Map *seen) {
  Arena *arena = theory->kernel->arena;
  budget_spend(arena->budget, 1);
  if (type_range(type)) return is_random(theory, type) || holds_random(theory, type_range(type), seen);
  const TypeFormer *former = type->former;
  if (!former || former->constructor_count == 0 || former->basic != TYPE_OTHER ||
      known_type_is(theory, type, KNOWN_TYPE_val) || known_type_is(theory, type, KNOWN_TYPE_expr))
    return false;
  for (uint32_t i = 0; i < former->arity; i++)
    if (holds_random(theory, type->arguments[i], seen)) return true;
  if (!map_add(arena, seen, former, 0)) return false;
  for (uint32_t i = 0; i < former->constructor_count; i++)
    for (const Type *rest = former->constructors[i]->type; type_range(rest); rest = type_range(rest))
      if (holds_random(theory, type_domain(rest), seen)) return true;
  return false;
}

/* Whether the type is an `rv`, or a datatype with one in it, or a function that gives one. */
static bool type_holds_random(Theory *theory, const Type *type) {
  return holds_random(theory, type, &(Map){0});
}

static bool is_bare_constructor(const Term *term) {
  return term->kind == TERM_CONSTANT && term->constant->kind == CONSTANT_CONSTRUCTOR;
}

/* `Xs = []` looks at no element. */
static bool is_shape_test(const Term *term) {
  const Term *sides[2];
  return term_is(term, BUILTIN_EQUAL, sides) &&
         (is_bare_constructor(sides[0]) || is_bare_constructor(sides[1]));
}

static bool constant_compares(Linter *linter, const Constant *constant, const Type *type, Map *seen);

static bool body_compares(Linter *linter, const Term *term, const TypeBindings *instance, Map *seen) {
  budget_spend(linter->arena->budget, 1);
  if (!term->has_type_variable || is_shape_test(term)) return false;
  if (term->kind == TERM_CONSTANT)
    return constant_compares(linter, term->constant, type_substitute(linter->kernel, instance, term->type),
                             seen);
  if (term->kind == TERM_LAMBDA) return body_compares(linter, term->body, instance, seen);
  return term->kind == TERM_APPLY && (body_compares(linter, term->function, instance, seen) ||
                                      body_compares(linter, term->argument, instance, seen));
}

/* The equations inside `recursion` are no part of what a `def` with a measure computes. */
static bool constant_compares(Linter *linter, const Constant *constant, const Type *type, Map *seen) {
  if (constant->builtin == BUILTIN_EQUAL) return type_holds_random(linter->theory, type_domain(type));
  TypeBindings instance = {0};
  if (!constant->body || !constant->type->has_variable ||
      !type_match(linter->kernel, constant->type, type, &instance))
    return false;
  bool is_at_random = false;
  for (size_t i = 0; i < instance.count; i++)
    is_at_random |= type_holds_random(linter->theory, instance.items[i].value);
  return is_at_random && constant != known_constant(linter->theory, KNOWN_recursion) &&
         map_add(linter->arena, seen, constant, type->hash) &&
         body_compares(linter, constant->body, &instance, seen);
}

static bool is_random_list(Theory *theory, const Type *type) {
  return known_type_is(theory, type, KNOWN_TYPE_list) && is_random(theory, type->arguments[0]);
}

static Fix fix_of(Linter *linter, const PreTerm *call) {
  Terms arguments = term_arguments(linter->kernel, call->result);
  size_t lists = 0;
  for (size_t i = 0; i < arguments.count; i++)
    lists += is_random_list(linter->theory, arguments.items[i]->type);
  if (!call->is_at_outcome || lists == 0) return FIX_NONE;
  if (lists == arguments.count) return FIX_VALUES;
  return lists == 1 && is_random_list(linter->theory, call->result->argument->type) ? FIX_LAST_VALUES
                                                                                    : FIX_NONE;
}

/* Two random variables side by side have their warning from the solver. To assume `mem X Xs` is the way to
 * pick a variable from a list. */
void lint_equality(Linter *linter, const PreTerm *term, bool is_assumed) {
  const Term *head = term_head(term->result);
  if (head->kind != TERM_CONSTANT || head->constant != preterm_head(term)) return;
  if (is_assumed && !term->is_at_outcome && known_is_call(linter->theory, term->result, KNOWN_mem, 2, NULL))
    return;
  bool is_equation = head->constant->builtin == BUILTIN_EQUAL;
  if (is_equation && (is_shape_test(term->result) || is_random(linter->theory, type_domain(head->type))))
    return;
  if (!constant_compares(linter, head->constant, head->type, &(Map){0})) return;
  const char *message =
      text_format(linter->arena,
                  "%s compares random variables as functions, at every outcome, and not their values; inside "
                  "`sure(…)`, write `values Xs` for the values of a list `Xs`, and take a tuple apart",
                  is_equation ? "this"
                              : text_format(linter->arena, "`%s` here",
                                            scope_name_of_constant(linter->theory->scope, head->constant)));
  linter_warn(linter, (Slip){"random-equality", message, 0, fix_of(linter, term)}, term->span);
}

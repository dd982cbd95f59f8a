/* definition.c: the equations of definitions, and unfolding by them. */
#include "tactic/goal/derived.h"

#include "kernel/definition.h"
#include "tactic/goal/opaque.h"

/* The theorem that a definition on a measure came with, or NULL. */
static const Entity *equations_of(Prover *prover, const Constant *constant) {
  static const Entity NONE = {0};
  const Constant *definition = visible_definition(prover, constant);
  if (!definition || definition->is_recursive) return NULL;
  const Entity *entity = map_get(&prover->cache, constant, CACHE_EQUATIONS);
  if (!entity) {
    Scope *scope = prover->theory->scope;
    const char *name = equation_name(prover->arena, constant);
    bool is_library = prover_is_library_constant(prover, constant);
    entity = is_library ? scope->find_in_library(scope, NAMES_OF_TERMS, name)
                        : scope_find_beside(scope, constant, name);
    /* A user's name may shadow one of the library that has such a theorem. */
    if (!entity || (!is_library && !entity->promise)) entity = &NONE;
    map_put(prover->arena, &prover->cache, constant, CACHE_EQUATIONS, entity);
  }
  return entity == &NONE ? NULL : entity;
}

bool recurs_on_measure(Prover *prover, const Constant *constant) {
  return equations_of(prover, constant) != NULL;
}

bool recurs(Prover *prover, const Constant *constant) {
  const Constant *definition = visible_definition(prover, constant);
  return (definition && definition->is_recursive) || recurs_on_measure(prover, constant);
}

const Term *equation_subject(Kernel *kernel, const Term *equation) {
  for (const Term *body = NULL; term_is(equation, BUILTIN_FORALL, &body);)
    equation = term_open(kernel, body, NULL);
  return term_head(left_operand(equation));
}

/* From `forall x. f x = t`, f = fun x => t. */
static const Theorem *abstracted(Kernel *kernel, const Theorem *equation) {
  const Term *body = NULL;
  if (!term_is(theorem_conclusion(equation), BUILTIN_FORALL, &body)) return equation;
  const Term *variable = term_fresh_argument(kernel, body, "x");
  return theorem_abstract(kernel, variable,
                          abstracted(kernel, theorem_specialise(kernel, equation, variable)));
}

const Theorem *derive_definition(Prover *prover, const Constant *constant) {
  Kernel *kernel = prover->kernel;
  const Entity *entity = equations_of(prover, constant);
  Theorems equations = {0};
  if (entity) derive_conjuncts(kernel, entity_theorem(kernel, entity), &equations);
  for (size_t i = 0; i < equations.count; i++)
    if (equation_subject(kernel, theorem_conclusion(equations.items[i]))->constant == constant)
      return abstracted(kernel, equations.items[i]);
  return theorem_definition(kernel, constant);
}

const Theorem *convert_unfold(Prover *prover, const Term *term) {
  Kernel *kernel = prover->kernel;
  const Constant *constant = head_constant(term);
  if (!visible_definition(prover, constant)) return NULL;
  const Theorem *equation =
      derive_instance(kernel, derive_definition(prover, constant), constant->type, term_head(term)->type);
  Terms arguments = term_arguments(kernel, term);
  for (size_t i = 0; i < arguments.count; i++)
    equation = derive_applied(kernel, equation, arguments.items[i]);
  const Constant *head = head_constant(right_side(equation));
  bool branches = head && head->kind == CONSTANT_CASES;
  return convert_then(kernel, equation, branches ? convert_reduce(kernel, right_side(equation)) : NULL);
}

typedef struct Target {
  Prover *prover;
  const Constant *constant;
} Target;

/* Calls in the arguments come first, so that `f (f x)` loses both. */
static const Theorem *if_call(void *context, const Term *term) {
  const Target *target = context;
  Kernel *kernel = target->prover->kernel;
  const Constant *head = head_constant(term);
  if (!head || head != target->constant || term_argument_count(term) != constant_definition(head)->arity)
    return NULL;
  Terms arguments = term_arguments(kernel, term);
  const Theorem *inside = theorem_refl(kernel, term_head(term));
  for (size_t i = 0; i < arguments.count; i++) {
    const Theorem *argument = convert_outermost(kernel, arguments.items[i], if_call, context, NULL);
    inside = argument ? theorem_congruence(kernel, inside, argument)
                      : derive_applied(kernel, inside, arguments.items[i]);
  }
  return theorem_trans(kernel, inside, convert_unfold(target->prover, right_side(inside)));
}

const Theorem *convert_unfold_all(Prover *prover, const Constant *constant, const Term *term) {
  if (!visible_definition(prover, constant)) return NULL;
  return convert_outermost(prover->kernel, term, if_call, &(Target){prover, constant}, NULL);
}

#include "elab/known/inductive.h"

#include "base/text.h"
#include "kernel/basis.h"
#include "kernel/definition.h"

const char *principle_name(Arena *arena, const Constant *predicate) {
  return text_format(arena, "%s.induction", predicate->name);
}

typedef const Entity *Finder(Scope *scope, const Constant *predicate, const char *name);

static const Entity *find_in_library(Scope *scope, const Constant *predicate, const char *name) {
  (void)predicate;
  return scope->find_in_library(scope, NAMES_OF_TERMS, name);
}

/* A user's predicate may hide one of the library's, so a principle says whose it is. */
static Inductive find_with(Theory *theory, Finder *find, const Constant *predicate) {
  Arena *arena = theory->kernel->arena;
  const Entity *principle = find(theory->scope, predicate, principle_name(arena, predicate));
  if (!principle || principle->constant != predicate) return (Inductive){0};
  Inductive inductive = {.principle = principle};
  for (size_t i = 0; i < principle->parameter_count; i++) {
    if (!principle->parameters[i].is_hypothesis) continue;
    const Entity *rule = find(theory->scope, predicate, principle->parameters[i].name);
    if (!entity_statement(rule)) return (Inductive){0};
    VECTOR_PUSH(arena, &inductive.rules, rule);
  }
  return inductive;
}

Inductive inductive_of(Theory *theory, const Constant *predicate) {
  if (!predicate || !predicate->definition) return (Inductive){0};
  Inductive inductive = find_with(theory, find_in_library, predicate);
  return inductive.principle ? inductive : find_with(theory, scope_find_beside, predicate);
}

/* ---- Mutual datatypes ---- */

static bool collect_predicates(Kernel *kernel, const Term *claim, Terms *predicates) {
  const Term *parts[2];
  if (term_is(claim, BUILTIN_AND, parts))
    return collect_predicates(kernel, parts[0], predicates) &&
           collect_predicates(kernel, parts[1], predicates);
  if (!term_is(claim, BUILTIN_FORALL, parts)) return false;
  VECTOR_PUSH(kernel->arena, predicates, parts[0]);
  const TypeFormer *former = type_domain(parts[0]->type)->former;
  return former && former->constructor_count;
}

static const Term *predicate_of_type(Terms predicates, const Type *type) {
  for (size_t i = 0; i < predicates.count; i++)
    if (type_equal(predicates.items[i]->type, type)) return predicates.items[i];
  return NULL;
}

/* The claim, assuming the premises. Those are the same for each conjunct. */
static const Theorem *by_principles(Kernel *kernel, const Term *claim, Terms predicates, Terms *premises) {
  const Term *parts[2];
  if (term_is(claim, BUILTIN_AND, parts)) {
    const Theorem *both = theorem_law(kernel, LAW_AND_INTRO);
    for (size_t i = 0; i < 2; i++) both = theorem_specialise(kernel, both, parts[i]);
    for (size_t i = 0; i < 2; i++)
      both = theorem_mp(kernel, both, by_principles(kernel, parts[i], predicates, premises));
    return both;
  }
  const Type *type = type_domain(claim->argument->type);
  Substitution instance = {0};
  type_match(kernel, type->former->generic, type, &instance.types);
  const Theorem *principle = theorem_instantiate(kernel, &instance, theorem_induction(kernel, type->former));
  size_t count = 0;
  for (; term_is(theorem_conclusion(principle), BUILTIN_FORALL, parts); count++)
    principle =
        theorem_specialise(kernel, principle, predicate_of_type(predicates, type_domain(parts[0]->type)));
  for (premises->count = 0; term_is(theorem_conclusion(principle), BUILTIN_IMPLIES, parts);) {
    VECTOR_PUSH(kernel->arena, premises, parts[0]);
    principle = theorem_mp(kernel, principle, theorem_assume(kernel, parts[0]));
  }
  return count > 1 && count == predicates.count ? principle : NULL;
}

const Theorem *mutual_induction(Kernel *kernel, const Term *claim, size_t *count) {
  Terms predicates = {0};
  Terms premises = {0};
  if (!collect_predicates(kernel, claim, &predicates)) return NULL;
  const Theorem *theorem = by_principles(kernel, claim, predicates, &premises);
  *count = premises.count;
  while (premises.count) theorem = theorem_discharge(kernel, premises.items[--premises.count], theorem);
  return theorem;
}

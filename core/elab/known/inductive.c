#include "elab/known/inductive.h"

#include "base/text.h"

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

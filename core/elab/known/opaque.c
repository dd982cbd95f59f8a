#include "elab/known/opaque.h"

#include "base/text.h"

const char *defining_theorem_name(Arena *arena, const Constant *constant) {
  return text_format(arena, "%s.definition", constant->name);
}

static bool defines(const Entity *entity, const Constant *constant) {
  return entity && entity_statement(entity)->function->argument->constant == constant;
}

const Constant *opaque_definition(Theory *theory, const Constant *constant) {
  if (!constant || !constant->definition) return NULL;
  Scope *scope = theory->scope;
  const char *name = defining_theorem_name(theory->kernel->arena, constant);
  bool is_in_scope = defines(scope_find_beside(scope, constant, name), constant) ||
                     defines(scope->find_in_library(scope, NAMES_OF_TERMS, name), constant);
  return is_in_scope ? constant->definition : NULL;
}

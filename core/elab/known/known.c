#include "elab/known/known.h"

#include "base/text.h"

static const struct {
  Namespace space;
  const char *name;
} TABLE[KNOWN_COUNT] = {
#define KNOWN(name) {NAMES_OF_TERMS, #name},
#define KNOWN_TYPE(name) {NAMES_OF_TYPES, #name},
#include "elab/known/names.def"
#undef KNOWN
#undef KNOWN_TYPE
};

const char *known_name(KnownName name) {
  return TABLE[name].name;
}

Namespace known_namespace(KnownName name) {
  return TABLE[name].space;
}

const Entity *known_entity(Theory *theory, KnownName name) {
  if (!theory->asked[name]) {
    theory->known[name] = theory->scope->find_in_library(theory->scope, TABLE[name].space, TABLE[name].name);
    theory->asked[name] = true;
  }
  return theory->known[name];
}

const Constant *known_constant(Theory *theory, KnownName name) {
  const Entity *entity = known_entity(theory, name);
  return entity ? entity->constant : NULL;
}

const TypeFormer *known_former(Theory *theory, KnownName name) {
  const Entity *entity = known_entity(theory, name);
  return entity ? entity->former : NULL;
}

const Theorem *known_theorem(Theory *theory, KnownName name) {
  return entity_theorem(theory->kernel, known_entity(theory, name));
}

const Type *known_type(Theory *theory, KnownName name, const Type *first, const Type *second) {
  const TypeFormer *former = known_former(theory, name);
  if (!former || former->arity > 2) return NULL;
  return type_apply(theory->kernel, former, (const Type *[]){first, second});
}

bool known_type_is(Theory *theory, const Type *type, KnownName name) {
  return type && type->former && type->former == known_former(theory, name);
}

const Term *known_call(Theory *theory, KnownName name, size_t count, const Term *const *arguments) {
  return term_call(theory->kernel, known_constant(theory, name), count, arguments);
}

bool known_is_call(Theory *theory, const Term *term, KnownName name, size_t count, const Term **arguments) {
  return term_is_call(term, known_constant(theory, name), count, arguments);
}

const char *equation_name(Arena *arena, const Constant *constant) {
  return text_format(arena, "%s.equation", constant->name);
}

const Term *entity_statement(const Entity *entity) {
  if (!entity) return NULL;
  return entity->promise ? promise_statement(entity->promise) : theorem_conclusion(entity->theorem);
}

const Theorem *entity_theorem(Kernel *kernel, const Entity *entity) {
  if (!entity) return NULL;
  return entity->promise ? theorem_cite(kernel, entity->promise) : entity->theorem;
}

#include "elab/known/scope.h"

static QualifiedNames namesakes(Scope *scope, Namespace space, const char *name) {
  return scope->qualified && !scope->is_library ? scope->qualified(scope, space, name) : (QualifiedNames){0};
}

/* The library's own names are ruled out first, as each lookup among the user's is recorded. */
QualifiedName scope_qualified_constant(Scope *scope, const Constant *constant) {
  const Entity *own = scope->find_in_library(scope, NAMES_OF_TERMS, constant->name);
  if (own && own->constant == constant) return (QualifiedName){0};
  QualifiedNames names = namesakes(scope, NAMES_OF_TERMS, constant->name);
  for (size_t i = 0; i < names.count; i++)
    if (names.items[i].entity->constant == constant) return names.items[i];
  return (QualifiedName){0};
}

QualifiedName scope_qualified_type(Scope *scope, const TypeFormer *former) {
  QualifiedNames names = namesakes(scope, NAMES_OF_TYPES, former->name);
  for (size_t i = 0; i < names.count; i++)
    if (names.items[i].entity->former == former) return names.items[i];
  return (QualifiedName){0};
}

const char *scope_name_of(Scope *scope, const Entity *entity) {
  Namespace space = entity_namespace(entity);
  if (scope->is_library || scope->find_in_library(scope, space, entity->name) == entity) return entity->name;
  QualifiedNames names = namesakes(scope, space, entity->name);
  for (size_t i = 0; i < names.count; i++)
    if (names.items[i].entity == entity && scope->find(scope, space, entity->name) != entity)
      return names.items[i].text;
  return entity->name;
}

const char *scope_name_of_constant(Scope *scope, const Constant *constant) {
  const Entity *entity = scope_qualified_constant(scope, constant).entity;
  return entity ? scope_name_of(scope, entity) : constant->name;
}

const char *scope_name_of_type(Scope *scope, const TypeFormer *former) {
  const Entity *entity = scope_qualified_type(scope, former).entity;
  return entity ? scope_name_of(scope, entity) : former->name;
}

const Entity *scope_find_beside(Scope *scope, const Constant *constant, const char *name) {
  return scope->find_beside ? scope->find_beside(scope, constant, name)
                            : scope->find(scope, NAMES_OF_TERMS, name);
}

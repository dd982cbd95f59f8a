#include "kernel/internal.h"

#include "base/map.h"
#include "base/text.h"

/* Types are walked as trees, so their size as trees is bounded. */
enum { TYPE_SIZE_LIMIT = 100000 };

static const Type *make_variable(Kernel *kernel, const char *name, uint32_t id) {
  if (!name) return NULL;
  Type *type = ARENA_NEW(kernel->arena, Type);
  *type = (Type){.name = name, .id = id, .size = 1, .has_variable = true, .has_unknown = id != 0};
  type->hash = hash_mix(text_hash(name), id);
  return type;
}

uint32_t kernel_fresh_id(Kernel *kernel) {
  if (kernel->last_id == UINT32_MAX) budget_stop(kernel->arena->budget, BUDGET_OUT_OF_WORK);
  return ++kernel->last_id;
}

const Type *type_variable(Kernel *kernel, const char *name) {
  return make_variable(kernel, name, 0);
}

const Type *type_unknown(Kernel *kernel, const char *name) {
  return make_variable(kernel, name, kernel_fresh_id(kernel));
}

static const Type *apply_former(Kernel *kernel, const TypeFormer *former, uint32_t arity,
                                const Type *const *arguments) {
  budget_spend(kernel->arena->budget, 1);
  Type *type = arena_alloc(kernel->arena, sizeof(Type) + arity * sizeof(const Type *));
  type->former = former;
  type->hash = former->basic != TYPE_OTHER ? former->basic : (uint32_t)text_hash(former->name);
  type->size = 1;
  for (uint32_t i = 0; i < arity; i++) {
    const Type *argument = type->arguments[i] = arguments[i];
    if (!argument) return NULL;
    type->hash = hash_mix(type->hash, argument->hash);
    type->has_variable |= argument->has_variable;
    type->has_unknown |= argument->has_unknown;
    type->size += argument->size;
    if (type->size > TYPE_SIZE_LIMIT) budget_stop(kernel->arena->budget, BUDGET_TOO_DEEP);
  }
  return type;
}

const Type *type_apply(Kernel *kernel, const TypeFormer *former, const Type *const *arguments) {
  if (!former || (former->arity > 0 && !arguments)) return NULL;
  if (former->arity == 0 && former->generic) return former->generic;
  return apply_former(kernel, former, former->arity, arguments);
}

const Type *type_function(Kernel *kernel, const Type *domain, const Type *range) {
  const TypeFormer *arrow = kernel->basis->formers[TYPE_FUNCTION];
  return apply_former(kernel, arrow, 2, (const Type *[]){domain, range});
}

const Type *type_basic(const Kernel *kernel, BasicType basic) {
  return basic > TYPE_OTHER && basic < TYPE_FUNCTION ? kernel->basis->formers[basic]->generic : NULL;
}

bool type_equal(const Type *left, const Type *right) {
  if (!left || !right) return false;
  if (left == right) return true;
  if (left->hash != right->hash || left->former != right->former) return false;
  if (!left->former) return left->id == right->id && text_equal(left->name, right->name);
  for (uint32_t i = 0; i < left->former->arity; i++)
    if (!type_equal(left->arguments[i], right->arguments[i])) return false;
  return true;
}

bool type_contains(const Type *type, const Type *variable) {
  if (!type || !type->has_variable) return false;
  if (!type->former) return type_equal(type, variable);
  for (uint32_t i = 0; i < type->former->arity; i++)
    if (type_contains(type->arguments[i], variable)) return true;
  return false;
}

bool types_include(const Types *types, const Type *type) {
  for (size_t i = 0; i < types->count; i++)
    if (type_equal(types->items[i], type)) return true;
  return false;
}

void type_collect_variables(Kernel *kernel, const Type *type, Types *variables) {
  if (!type || !type->has_variable) return;
  budget_spend(kernel->arena->budget, 1 + (int64_t)variables->count / 8);
  if (!type->former) {
    if (!types_include(variables, type)) VECTOR_PUSH(kernel->arena, variables, type);
    return;
  }
  for (uint32_t i = 0; i < type->former->arity; i++)
    type_collect_variables(kernel, type->arguments[i], variables);
}

const Type *type_bound_to(const TypeBindings *bindings, const Type *variable) {
  for (size_t i = 0; i < bindings->count; i++)
    if (type_equal(bindings->items[i].variable, variable)) return bindings->items[i].value;
  return NULL;
}

const Type *type_substitute(Kernel *kernel, const TypeBindings *bindings, const Type *type) {
  if (!type || !type->has_variable || bindings->count == 0) return type;
  if (!type->former) {
    const Type *value = type_bound_to(bindings, type);
    return value ? value : type;
  }
  budget_spend(kernel->arena->budget, 1);
  const Type *few[2];
  uint32_t arity = type->former->arity;
  const Type **arguments = arity <= 2 ? few : ARENA_ARRAY(kernel->arena, const Type *, arity);
  bool changed = false;
  for (uint32_t i = 0; i < arity; i++) {
    arguments[i] = type_substitute(kernel, bindings, type->arguments[i]);
    changed |= arguments[i] != type->arguments[i];
  }
  return changed ? type_apply(kernel, type->former, arguments) : type;
}

bool type_match(Kernel *kernel, const Type *pattern, const Type *type, TypeBindings *bindings) {
  if (!pattern || !type) return false;
  if (!pattern->has_variable) return type_equal(pattern, type);
  if (!pattern->former) {
    const Type *value = type_bound_to(bindings, pattern);
    if (!value) VECTOR_PUSH(kernel->arena, bindings, (TypeBinding){pattern, type});
    return !value || type_equal(value, type);
  }
  if (pattern->former != type->former) return false;
  for (uint32_t i = 0; i < pattern->former->arity; i++)
    if (!type_match(kernel, pattern->arguments[i], type->arguments[i], bindings)) return false;
  return true;
}

const Type *type_copy_sharing(Kernel *kernel, Map *copies, const Type *type) {
  if (!type) return NULL;
  if (type->former && type->former->arity == 0) return type->former->generic;
  const Type *earlier = map_get(copies, kernel, type->hash);
  if (type_equal(earlier, type)) return earlier;
  Type *copy = arena_copy(kernel->arena, type,
                          sizeof(Type) + (type->former ? type->former->arity : 0) * sizeof(const Type *));
  copy->name = text_copy(kernel->arena, type->name);
  for (uint32_t i = 0; type->former && i < type->former->arity; i++)
    copy->arguments[i] = type_copy_sharing(kernel, copies, type->arguments[i]);
  map_put(kernel->arena, copies, kernel, type->hash, copy);
  return copy;
}

const Type *type_copy(Kernel *kernel, const Type *type) {
  Map copies = {0};
  return type_copy_sharing(kernel, &copies, type);
}

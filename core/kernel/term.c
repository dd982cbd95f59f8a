/* term.c: making terms. rebuild.c has what binds or replaces variables; inspect.c only looks. */
#include "kernel/internal.h"

#include "base/text.h"

static uint32_t larger(uint32_t left, uint32_t right) {
  return left > right ? left : right;
}

static uint32_t saturating_sum(uint32_t left, uint32_t right) {
  return left > UINT32_MAX - right ? UINT32_MAX : left + right;
}

/* Bounding the depth here bounds every recursion on terms, and keeps `loose` far from overflow. */
static const Term *store(Kernel *kernel, const Term *term) {
  budget_spend(kernel->arena->budget, node_cost(term));
  if (term->depth > BUDGET_DEPTH_LIMIT) budget_stop(kernel->arena->budget, BUDGET_TOO_DEEP);
  Term *stored = ARENA_NEW(kernel->arena, Term);
  *stored = *term;
  return stored;
}

static uint64_t leaf_identity(const Term *leaf) {
  switch (leaf->kind) {
  case TERM_BOUND: return leaf->index;
  case TERM_VARIABLE: return leaf->id;
  case TERM_CONSTANT: return leaf->constant->hash;
  case TERM_NUMERAL: return number_hash(leaf->number);
  default: return text_hash(leaf->name);
  }
}

const Term *node_leaf(Kernel *kernel, Term leaf) {
  if (!leaf.type) return NULL;
  leaf.hash = hash_mix(hash_mix(leaf.kind, leaf.type->hash), leaf_identity(&leaf));
  leaf.size = leaf.depth = 1;
  leaf.loose = leaf.kind == TERM_BOUND ? leaf.index + 1 : 0;
  leaf.newest = leaf.kind == TERM_VARIABLE ? leaf.id : 0;
  leaf.has_type_variable = leaf.type->has_variable;
  leaf.has_unknown = leaf.type->has_unknown || (leaf.kind == TERM_VARIABLE && leaf.is_unknown);
  return store(kernel, &leaf);
}

const Term *node_bound(Kernel *kernel, uint32_t index, const Type *type) {
  return node_leaf(kernel, (Term){.kind = TERM_BOUND, .type = type, .index = index});
}

const Term *node_apply(Kernel *kernel, const Term *function, const Term *argument, const char *name) {
  return store(kernel,
               &(Term){.kind = TERM_APPLY,
                       .has_type_variable = function->has_type_variable || argument->has_type_variable,
                       .has_unknown = function->has_unknown || argument->has_unknown,
                       .hash = hash_mix(function->hash, argument->hash),
                       .loose = larger(function->loose, argument->loose),
                       .newest = larger(function->newest, argument->newest),
                       .size = saturating_sum(function->size, argument->size),
                       .depth = larger(function->depth, argument->depth) + 1,
                       .type = function->type->arguments[1],
                       .name = name,
                       .function = function,
                       .argument = argument});
}

const Term *node_lambda(Kernel *kernel, const char *name, const Type *type, const Term *body) {
  return store(kernel, &(Term){.kind = TERM_LAMBDA,
                               .has_type_variable = type->has_variable || body->has_type_variable,
                               .has_unknown = type->has_unknown || body->has_unknown,
                               .hash = hash_mix(~(uint64_t)type->hash, body->hash),
                               .loose = body->loose ? body->loose - 1 : 0,
                               .newest = body->newest,
                               .size = saturating_sum(body->size, 1),
                               .depth = body->depth + 1,
                               .type = type,
                               .name = name,
                               .body = body});
}

static const Term *fresh_variable(Kernel *kernel, const char *name, const Type *type, bool is_unknown) {
  return node_leaf(kernel, (Term){.kind = TERM_VARIABLE,
                                  .type = type,
                                  .name = name ? name : "x",
                                  .id = kernel_fresh_id(kernel),
                                  .is_unknown = is_unknown});
}

const Term *term_variable(Kernel *kernel, const char *name, const Type *type) {
  return fresh_variable(kernel, name, type, false);
}

const Term *term_unknown(Kernel *kernel, const char *name, const Type *type) {
  return fresh_variable(kernel, name, type, true);
}

const Term *term_fresh_argument(Kernel *kernel, const Term *function, const char *fallback) {
  if (!function) return NULL;
  bool is_named = (function->kind == TERM_LAMBDA || function->kind == TERM_APPLY) && function->name;
  return term_variable(kernel, is_named ? function->name : fallback, type_domain(function->type));
}

static const Term *constant_leaf(Kernel *kernel, const Constant *constant, const Type *type) {
  return node_leaf(kernel, (Term){.kind = TERM_CONSTANT, .type = type, .constant = constant});
}

const Term *term_constant(Kernel *kernel, const Constant *constant, const Type *type) {
  TypeBinding room[4];
  TypeBindings bindings = {room, 0, ARRAY_LENGTH(room)};
  if (!constant || !type_match(kernel, constant->type, type, &bindings)) return NULL;
  return constant_leaf(kernel, constant, type);
}

static bool binds_all(const TypeBindings *bindings, const Type *type) {
  if (!type->has_variable) return true;
  if (!type->former) return type_bound_to(bindings, type) != NULL;
  for (uint32_t i = 0; i < type->former->arity; i++)
    if (!binds_all(bindings, type->arguments[i])) return false;
  return true;
}

const Term *term_call(Kernel *kernel, const Constant *constant, size_t count, const Term *const *arguments) {
  if (!constant) return NULL;
  TypeBinding room[4];
  TypeBindings bindings = {room, 0, ARRAY_LENGTH(room)};
  const Type *rest = constant->type;
  for (size_t i = 0; i < count; i++, rest = type_range(rest))
    if (!arguments[i] || !type_match(kernel, type_domain(rest), arguments[i]->type, &bindings)) return NULL;
  if (!binds_all(&bindings, rest)) return NULL;
  const Term *head = constant_leaf(kernel, constant, type_substitute(kernel, &bindings, constant->type));
  return term_apply_all(kernel, head, count, arguments);
}

const Term *term_numeral(Kernel *kernel, const Number *number, const Type *type) {
  if (!number || !type_is_numeric(type) || (type_is(type, TYPE_INT) && !number_is_whole(number))) return NULL;
  return node_leaf(kernel, (Term){.kind = TERM_NUMERAL, .type = type, .number = number});
}

const Term *term_name_literal(Kernel *kernel, const char *name) {
  if (!name) return NULL;
  return node_leaf(kernel, (Term){.kind = TERM_NAME, .type = type_basic(kernel, TYPE_NAME), .name = name});
}

const Term *term_apply_all(Kernel *kernel, const Term *function, size_t count, const Term *const *arguments) {
  for (size_t i = 0; i < count; i++) function = term_apply(kernel, function, arguments[i]);
  return function;
}

const Constant *builtin_constant(const Kernel *kernel, Builtin builtin) {
  return builtin < BUILTIN_COUNT ? kernel->basis->constants[builtin] : NULL;
}

const Term *term_bool(const Kernel *kernel, bool value) {
  return kernel->basis->truth_values[value];
}

const Term *term_unary(Kernel *kernel, Builtin builtin, const Term *operand) {
  return term_call(kernel, builtin_constant(kernel, builtin), 1, &operand);
}

const Term *term_binary(Kernel *kernel, Builtin builtin, const Term *left, const Term *right) {
  return term_call(kernel, builtin_constant(kernel, builtin), 2, (const Term *[]){left, right});
}

const Term *term_forall(Kernel *kernel, const Term *variable, const Term *body) {
  return term_forall_all(kernel, (Terms){&variable, 1, 1}, body);
}

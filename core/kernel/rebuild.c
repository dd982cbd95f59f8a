/* rebuild.c: binding and replacing variables. Every walk rebuilds through `reduce` and `contract`, which is
 * what keeps terms in beta-eta normal form. Simple types make that terminate. */
#include "kernel/internal.h"

#include "base/text.h"

typedef struct Walk Walk;

/* What becomes of `term`, which stands under `depth` binders; NULL to go on into its parts. */
typedef const Term *Visit(Walk *walk, const Term *term, uint32_t depth);

/* The display name of a binder that a walk is under. */
typedef struct Binder {
  const char *name;
  bool is_renamed;
  struct Binder *outer;
} Binder;

/* Past this many nodes a copy shares its constants, of which a large `match` has the same few in each row. */
enum { LONG_COPY = 4096 };

struct Walk {
  Kernel *kernel;
  Visit *visit;
  const Term *subject;
  Terms variables;
  const Environment *values;
  const Substitution *substitution;
  uint32_t distance;
  bool is_copy;
  Binder *binders;
  size_t visits;
  Map seen, types;
};

static const Term *reduce(Kernel *kernel, const Term *function, const Term *argument, const char *name);
static const Term *contract(Kernel *kernel, const char *name, const Type *type, const Term *body);

static const Type *rebuild_type(Walk *walk, const Type *type) {
  if (walk->is_copy) return type_copy_sharing(walk->kernel, &walk->types, type);
  return walk->substitution ? type_substitute(walk->kernel, &walk->substitution->types, type) : type;
}

static const Term *rebuild_leaf(Walk *walk, const Term *term, const char *name) {
  Term leaf = *term;
  leaf.name = name;
  leaf.type = rebuild_type(walk, term->type);
  if (!walk->is_copy && leaf.type == term->type) return term;
  if (walk->is_copy && term->kind == TERM_NUMERAL)
    leaf.number = arena_copy(walk->kernel->arena, term->number, number_bytes(term->number));
  return node_leaf(walk->kernel, leaf);
}

static const Term *rebuild(Walk *walk, const Term *term, uint32_t depth);

/* Where a rule has `fun v => … F v …` and F becomes `fun x => …`, users expect to see x. Display only. */
static void adopt_name(const Walk *walk, const Term *function, const Term *argument) {
  Binder *binder = walk->substitution && argument->kind == TERM_BOUND ? walk->binders : NULL;
  for (uint32_t i = 0; binder && i < argument->index; i++) binder = binder->outer;
  if (binder && !binder->is_renamed && function->kind == TERM_LAMBDA)
    *binder = (Binder){function->name, true, binder->outer};
}

static const Term *rebuild_parts(Walk *walk, const Term *term, uint32_t depth) {
  const char *name = walk->is_copy ? text_copy(walk->kernel->arena, term->name) : term->name;
  if (term->kind == TERM_APPLY) {
    const Term *function = rebuild(walk, term->function, depth);
    const Term *argument = rebuild(walk, term->argument, depth);
    if (function == term->function && argument == term->argument) return term;
    adopt_name(walk, function, argument);
    return reduce(walk->kernel, function, argument, name);
  }
  if (term->kind != TERM_LAMBDA) return rebuild_leaf(walk, term, name);
  const Type *type = rebuild_type(walk, term->type);
  Binder binder = {name, false, walk->binders};
  walk->binders = &binder;
  const Term *body = rebuild(walk, term->body, depth + 1);
  walk->binders = binder.outer;
  return type == term->type && body == term->body ? term : contract(walk->kernel, binder.name, type, body);
}

static const Term *rebuild(Walk *walk, const Term *term, uint32_t depth) {
  const Term *result = walk->visit ? walk->visit(walk, term, depth) : NULL;
  if (result) return result;
  bool remember = worth_remembering(term, ++walk->visits) ||
                  (walk->is_copy && term->kind == TERM_CONSTANT && walk->visits > LONG_COPY);
  uint32_t place = walk->is_copy || walk->substitution ? 0 : depth;
  if (remember && (result = map_get(&walk->seen, term, place))) return result;
  budget_descend(walk->kernel->arena->budget);
  result = rebuild_parts(walk, term, depth);
  budget_ascend(walk->kernel->arena->budget);
  if (remember) map_put(walk->kernel->arena, &walk->seen, term, place, result);
  return result;
}

static const Term *visit_raise(Walk *walk, const Term *term, uint32_t depth) {
  if (term->loose <= depth) return term;
  return term->kind == TERM_BOUND ? node_bound(walk->kernel, term->index + walk->distance, term->type) : NULL;
}

/* Removes the nearest outer binder, putting `subject` for its parameter if that occurs. */
static const Term *visit_open(Walk *walk, const Term *term, uint32_t depth) {
  if (term->loose <= depth) return term;
  if (term->kind != TERM_BOUND) return NULL;
  if (term->index > depth) return node_bound(walk->kernel, term->index - 1, term->type);
  if (!walk->subject || walk->subject->loose == 0 || depth == 0) return walk->subject;
  return rebuild(&(Walk){.kernel = walk->kernel, .visit = visit_raise, .distance = depth}, walk->subject, 0);
}

static const Term *reduce(Kernel *kernel, const Term *function, const Term *argument, const char *name) {
  if (function->kind != TERM_LAMBDA) return node_apply(kernel, function, argument, name);
  return rebuild(&(Walk){.kernel = kernel, .visit = visit_open, .subject = argument}, function->body, 0);
}

static const Term *contract(Kernel *kernel, const char *name, const Type *type, const Term *body) {
  bool passes_on =
      body->kind == TERM_APPLY && body->argument->kind == TERM_BOUND && body->argument->index == 0;
  if (!passes_on || term_has_parameter(kernel, body->function)) return node_lambda(kernel, name, type, body);
  const Term *rest = rebuild(&(Walk){.kernel = kernel, .visit = visit_open}, body->function, 0);
  return rest->kind == TERM_APPLY ? node_apply(kernel, rest->function, rest->argument, name) : rest;
}

const Term *term_apply(Kernel *kernel, const Term *function, const Term *argument) {
  if (!term_is_whole(function) || !term_is_whole(argument)) return NULL;
  if (!type_equal(type_domain(function->type), argument->type)) return NULL;
  return reduce(kernel, function, argument, NULL);
}

static const Term *visit_bind(Walk *walk, const Term *term, uint32_t depth) {
  if (term->newest < walk->subject->id) return term;
  if (term->kind != TERM_VARIABLE) return NULL;
  return term_equal(walk->kernel, term, walk->subject) ? node_bound(walk->kernel, depth, term->type) : term;
}

const Term *term_lambda(Kernel *kernel, const Term *variable, const Term *body) {
  if (!variable || variable->kind != TERM_VARIABLE || !term_is_whole(body)) return NULL;
  const Type *type = type_function(kernel, variable->type, body->type);
  body = rebuild(&(Walk){.kernel = kernel, .visit = visit_bind, .subject = variable}, body, 0);
  return contract(kernel, variable->name, type, body);
}

/* `distance` is the least id of the variables. The last of them is bound innermost. */
static const Term *visit_bind_all(Walk *walk, const Term *term, uint32_t depth) {
  if (term->newest < walk->distance) return term;
  if (term->kind != TERM_VARIABLE) return NULL;
  budget_spend(walk->kernel->arena->budget, (int64_t)walk->variables.count / 32);
  for (size_t i = walk->variables.count; i-- > 0; depth++)
    if (walk->variables.items[i]->id == term->id && term_equal(walk->kernel, walk->variables.items[i], term))
      return node_bound(walk->kernel, depth, term->type);
  return term;
}

const Term *term_forall_all(Kernel *kernel, Terms variables, const Term *body) {
  if (!term_is_whole(body) || !type_is(body->type, TYPE_BOOL)) return NULL;
  Walk walk = {.kernel = kernel, .visit = visit_bind_all, .variables = variables, .distance = UINT32_MAX};
  for (size_t i = 0; i < variables.count; i++) {
    if (!variables.items[i] || variables.items[i]->kind != TERM_VARIABLE) return NULL;
    if (variables.items[i]->id < walk.distance) walk.distance = variables.items[i]->id;
  }
  body = rebuild(&walk, body, 0);
  for (size_t i = variables.count; i-- > 0;) {
    const Type *type = type_function(kernel, variables.items[i]->type, body->type);
    const Term *quantifier = term_constant(kernel, builtin_constant(kernel, BUILTIN_FORALL),
                                           type_function(kernel, type, body->type));
    body = node_apply(kernel, quantifier, contract(kernel, variables.items[i]->name, type, body), NULL);
  }
  return body;
}

static const Term *visit_close(Walk *walk, const Term *term, uint32_t depth) {
  if (term->loose <= depth) return term;
  if (term->kind != TERM_BOUND) return NULL;
  const Environment *values = walk->values;
  budget_spend(walk->kernel->arena->budget, (term->index - depth) / 16);
  for (uint32_t i = depth; i < term->index; i++) values = values->outer;
  return values->value;
}

const Term *term_close(Kernel *kernel, const Term *term, const Environment *values) {
  return rebuild(&(Walk){.kernel = kernel, .visit = visit_close, .values = values}, term, 0);
}

/* `distance` is the least id that the substitution replaces. */
static const Term *visit_substitute(Walk *walk, const Term *term, uint32_t depth) {
  (void)depth;
  const Substitution *substitution = walk->substitution;
  if (term->newest < walk->distance && !(term->has_type_variable && substitution->types.count)) return term;
  for (size_t i = 0; term->kind == TERM_VARIABLE && i < substitution->terms.count; i++) {
    TermBinding binding = substitution->terms.items[i];
    if (binding.variable->id == term->id && term_equal(walk->kernel, binding.variable, term))
      return binding.value;
  }
  return NULL;
}

const Term *term_substitute(Kernel *kernel, const Substitution *substitution, const Term *term) {
  if (!substitution || !term_is_whole(term)) return NULL;
  Walk walk = {.kernel = kernel, .visit = visit_substitute, .substitution = substitution};
  walk.distance = UINT32_MAX;
  for (size_t i = 0; i < substitution->terms.count; i++) {
    TermBinding binding = substitution->terms.items[i];
    if (!binding.variable || binding.variable->kind != TERM_VARIABLE || !term_is_whole(binding.value))
      return NULL;
    if (!type_equal(rebuild_type(&walk, binding.variable->type), binding.value->type)) return NULL;
    if (binding.variable->id < walk.distance) walk.distance = binding.variable->id;
  }
  return rebuild(&walk, term, 0);
}

const Term *term_copy(Kernel *kernel, const Term *term) {
  return term_is_whole(term) ? rebuild(&(Walk){.kernel = kernel, .is_copy = true}, term, 0) : NULL;
}

#include "elab/read/pretype.h"

#include "elab/print/print.h"

static const char NUMERIC_VARIABLE[] = "'num";

Inference inference_start(Elaborator *elaborator, const Local *locals, Leftover leftover) {
  Theory *theory = elaborator->theory;
  return (Inference){.elaborator = elaborator,
                     .theory = theory,
                     .kernel = theory->kernel,
                     .arena = theory->kernel->arena,
                     .leftover = leftover,
                     .locals = locals,
                     .first_mention = elaborator->mentions ? elaborator->mentions->count : 0};
}

void inference_fail(Inference *inference, const char *code, Span span, const char *format, ...) {
  if (inference->failed && !text_equal(code, "unknown-name")) return;
  if (!map_add(inference->arena, &inference->reported, inference->theory, span.start)) return;
  inference->failed = true;
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(inference->arena, format, arguments);
  va_end(arguments);
  diagnose(inference->elaborator->diagnostics, SEVERITY_ERROR, code, span, "%s", message);
}

void inference_fail_unknown(Inference *inference, DiagnosticKind kind, const Node *name,
                            const char *message) {
  inference_fail(inference, "unknown-name", name->span, "%s", message);
  diagnose_subject(inference->elaborator->diagnostics, name->span, kind, name->text);
}

static void warn(Inference *inference, const char *code, Fix fix, Span span, const char *message) {
  if (inference->failed || inference->theory->scope->is_library) return;
  diagnose(inference->elaborator->diagnostics, SEVERITY_WARNING, code, span, "%s", message);
  diagnose_fix(inference->elaborator->diagnostics, span, fix);
}

void inference_warn_as(Inference *inference, const char *code, Fix fix, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  warn(inference, code, fix, span, text_format_list(inference->arena, format, arguments));
  va_end(arguments);
}

void inference_warn(Inference *inference, Fix fix, Span span, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  warn(inference, "slip", fix, span, text_format_list(inference->arena, format, arguments));
  va_end(arguments);
}

const Entity *inference_require(Inference *inference, KnownName name, Span span) {
  const Entity *entity = known_entity(inference->theory, name);
  if (entity && (entity->constant || entity->former)) return entity;
  if (!inference->failed)
    inference_fail(inference, "unknown-name", span,
                   "this notation needs the library's `%s`, which is not declared yet", known_name(name));
  return NULL;
}

void mention_entity(Elaborator *elaborator, Span span, const Entity *entity) {
  if (!elaborator->mentions) return;
  VECTOR_PUSH(elaborator->theory->kernel->arena, elaborator->mentions,
              (Mention){.span = span, .entity = entity});
}

/* ---- Making types ---- */

PreType *pretype_open(Inference *inference, Demand demand) {
  PreType *type = ARENA_NEW(inference->arena, PreType);
  type->demand = demand;
  return type;
}

PreType *pretype_of_former(Inference *inference, const TypeFormer *former) {
  PreType *type = arena_alloc(inference->arena, sizeof(PreType) + former->arity * sizeof(PreType *));
  type->former = former;
  if (former->arity == 0) type->exported = former->generic;
  return type;
}

PreType *pretype_basic(Inference *inference, BasicType basic) {
  return pretype_of_former(inference, type_basic(inference->kernel, basic)->former);
}

PreType *pretype_function(Inference *inference, PreType *domain, PreType *range) {
  const TypeFormer *arrow = builtin_constant(inference->kernel, BUILTIN_NOT)->type->former;
  PreType *type = pretype_of_former(inference, arrow);
  type->arguments[0] = domain;
  type->arguments[1] = range;
  return type;
}

PreType *pretype_known(Inference *inference, KnownName name, Span span) {
  const Entity *entity = inference_require(inference, name, span);
  if (!entity) return pretype_open(inference, DEMAND_NONE);
  PreType *type = pretype_of_former(inference, entity->former);
  for (uint32_t i = 0; i < entity->former->arity; i++)
    type->arguments[i] = pretype_open(inference, DEMAND_NONE);
  return type;
}

PreType *pretype_random(Inference *inference, PreType *value, Span span) {
  return pretype_function(inference, pretype_known(inference, KNOWN_TYPE_outcome, span), value);
}

static PreType *stand_in(Inference *inference, TypeStandIns *stand_ins, const Type *variable) {
  budget_spend(inference->arena->budget, (int64_t)stand_ins->count);
  for (size_t i = 0; i < stand_ins->count; i++)
    if (type_equal(stand_ins->items[i].variable, variable)) return stand_ins->items[i].type;
  bool is_numeric = text_equal(variable->name, NUMERIC_VARIABLE);
  PreType *type = pretype_open(inference, is_numeric ? DEMAND_NUMBER : DEMAND_NONE);
  if (stand_ins == &inference->unknowns) type->unknown = variable;
  VECTOR_PUSH(inference->arena, stand_ins, (TypeStandIn){variable, type});
  return type;
}

/* With no `instance`, variables stay rigid. */
static PreType *import(Inference *inference, const Type *source, TypeStandIns *instance) {
  if (!source->former && (instance || source->has_unknown))
    return stand_in(inference, instance ? instance : &inference->unknowns, source);
  if (!source->former) {
    PreType *rigid = pretype_open(inference, DEMAND_NONE);
    rigid->exported = source;
    text_map_put(inference->arena, &inference->type_names, source->name, source);
    return rigid;
  }
  budget_descend(inference->arena->budget);
  PreType *type = pretype_of_former(inference, source->former);
  for (uint32_t i = 0; i < source->former->arity; i++)
    type->arguments[i] = import(inference, source->arguments[i], instance);
  if (!source->has_variable && !source->has_unknown) type->exported = source;
  budget_ascend(inference->arena->budget);
  return type;
}

PreType *pretype_import(Inference *inference, const Type *type) {
  return import(inference, type, NULL);
}

PreType *pretype_instantiate(Inference *inference, const Type *type) {
  TypeStandIns instance = {0};
  return import(inference, type, &instance);
}

/* ---- Looking at types ---- */

PreType *pretype_resolve(PreType *type) {
  PreType *root = type;
  while (root->link) root = root->link;
  while (type->link) {
    PreType *next = type->link;
    type->link = root;
    type = next;
  }
  return root;
}

bool pretype_is_open(PreType *type) {
  type = pretype_resolve(type);
  return !type->former && !type->exported;
}

bool pretype_is_function(PreType *type) {
  type = pretype_resolve(type);
  return type->former && type->former->basic == TYPE_FUNCTION;
}

bool pretype_is(Inference *inference, PreType *type, KnownName name) {
  const TypeFormer *former = pretype_resolve(type)->former;
  return former && former->basic == TYPE_OTHER && former == known_former(inference->theory, name);
}

bool pretype_is_random(Inference *inference, PreType *type) {
  return pretype_is_function(type) &&
         pretype_is(inference, pretype_resolve(type)->arguments[0], KNOWN_TYPE_outcome);
}

Sort pretype_sort(Inference *inference, PreType *type) {
  type = pretype_resolve(type);
  if (!type->former) return type->exported ? SORT_OTHER : SORT_OPEN;
  switch (type->former->basic) {
  case TYPE_BOOL: return SORT_BOOL;
  case TYPE_INT: return type->is_literal ? SORT_LITERAL : SORT_INT;
  case TYPE_REAL: return SORT_REAL;
  case TYPE_NAME:
  case TYPE_FUNCTION: return SORT_OTHER;
  case TYPE_OTHER: break;
  }
  if (pretype_is(inference, type, KNOWN_TYPE_prop)) return SORT_PROP;
  if (pretype_is(inference, type, KNOWN_TYPE_val)) return SORT_VAL;
  if (pretype_is(inference, type, KNOWN_TYPE_pair)) return SORT_PAIR;
  if (pretype_is(inference, type, KNOWN_TYPE_loc)) return SORT_LOC;
  return pretype_is(inference, type, KNOWN_TYPE_unit) ? SORT_UNIT : SORT_OTHER;
}

/* ---- Unification ---- */

bool pretype_demand(Inference *inference, PreType *type, Demand demand) {
  if (demand == DEMAND_NONE) return true;
  type = pretype_resolve(type);
  if (pretype_is_open(type)) {
    if (type->demand == DEMAND_NONE) type->demand = demand;
    return type->demand == demand;
  }
  if (!type->former) return demand == DEMAND_NUMBER && text_equal(type->exported->name, NUMERIC_VARIABLE);
  return pretype_sort(inference, type) & (demand == DEMAND_NUMBER ? SORTS_NUMERIC : SORT_BOOL | SORT_PROP);
}

static bool occurs(Inference *inference, const PreType *open, PreType *type) {
  type = pretype_resolve(type);
  if (!type->former || type->exported) return type == open;
  budget_descend(inference->arena->budget);
  bool found = false;
  for (uint32_t i = 0; i < type->former->arity && !found; i++)
    found = occurs(inference, open, type->arguments[i]);
  budget_ascend(inference->arena->budget);
  return found;
}

static bool fill(Inference *inference, PreType *open, PreType *type) {
  if (!pretype_demand(inference, type, open->demand) || occurs(inference, open, type)) return false;
  if (open->unknown && pretype_is_open(type) && !type->unknown) type->unknown = open->unknown;
  open->link = type->is_literal ? pretype_basic(inference, TYPE_INT) : type;
  return true;
}

bool pretype_unify(Inference *inference, PreType *left, PreType *right) {
  left = pretype_resolve(left);
  right = pretype_resolve(right);
  if (left == right) return true;
  if (pretype_is_open(left)) return fill(inference, left, right);
  if (pretype_is_open(right)) return fill(inference, right, left);
  if (left->former != right->former) return false;
  if (!left->former) return type_equal(left->exported, right->exported);
  budget_descend(inference->arena->budget);
  bool unified = true;
  for (uint32_t i = 0; i < left->former->arity && unified; i++)
    unified = pretype_unify(inference, left->arguments[i], right->arguments[i]);
  budget_ascend(inference->arena->budget);
  return unified;
}

void pretype_expect(Inference *inference, PreType *expected, PreType *found, Span span) {
  if (pretype_unify(inference, expected, found) || inference->failed) return;
  inference_fail(inference, "type-error", span, "expected %s, found %s",
                 pretype_describe(inference, expected), pretype_describe(inference, found));
}

/* ---- Back to the kernel ---- */

static const Type *fresh_type_variable(Inference *inference) {
  enum { LETTERS = 26 };
  for (;;) {
    size_t index = inference->next_type_name++;
    char letter = (char)('a' + index % LETTERS);
    const char *name = index < LETTERS ? text_format(inference->arena, "'%c", letter)
                                       : text_format(inference->arena, "'%c%zu", letter, index / LETTERS);
    if (!text_map_get(&inference->type_names, name)) return type_variable(inference->kernel, name);
  }
}

static const Type *close_open_type(Inference *inference, const PreType *type, Span span) {
  if (type->demand != DEMAND_NONE)
    return type_basic(inference->kernel, type->demand == DEMAND_NUMBER ? TYPE_INT : TYPE_BOOL);
  if (type->unknown) return type->unknown;
  switch (inference->leftover) {
  case LEFTOVER_GENERALISE: return fresh_type_variable(inference);
  case LEFTOVER_UNKNOWN: return type_unknown(inference->kernel, "'a");
  case LEFTOVER_ERROR: break;
  }
  inference_fail(inference, "type-error", span,
                 "nothing determines the type of this; write it, as in `(x : T)`");
  return NULL;
}

const Type *pretype_export(Inference *inference, PreType *type, Span span) {
  type = pretype_resolve(type);
  if (type->exported) return type->exported;
  if (!type->former) {
    const Type *closed = close_open_type(inference, type, span);
    if (closed && closed->former) type->former = closed->former;
    return type->exported = closed;
  }
  budget_descend(inference->arena->budget);
  const Type **arguments = ARENA_ARRAY(inference->arena, const Type *, type->former->arity);
  for (uint32_t i = 0; i < type->former->arity; i++)
    arguments[i] = pretype_export(inference, type->arguments[i], span);
  budget_ascend(inference->arena->budget);
  return type->exported = type_apply(inference->kernel, type->former, arguments);
}

/* Like pretype_export, but leaves the type as it is. */
static const Type *sketch(Inference *inference, PreType *type) {
  type = pretype_resolve(type);
  if (type->exported) return type->exported;
  if (!type->former)
    return type_variable(inference->kernel, type->demand == DEMAND_NUMBER ? NUMERIC_VARIABLE : "_");
  budget_descend(inference->arena->budget);
  const Type **arguments = ARENA_ARRAY(inference->arena, const Type *, type->former->arity);
  for (uint32_t i = 0; i < type->former->arity; i++) arguments[i] = sketch(inference, type->arguments[i]);
  budget_ascend(inference->arena->budget);
  return type_apply(inference->kernel, type->former, arguments);
}

const char *pretype_describe(Inference *inference, PreType *type) {
  type = pretype_resolve(type);
  if (pretype_is_open(type) && type->demand == DEMAND_NUMBER) return "a number";
  if (pretype_is_open(type) && type->demand == DEMAND_TRUTH) return "`bool` or `prop`";
  return text_format(inference->arena, "`%s`", print_type(inference->theory, sketch(inference, type)));
}

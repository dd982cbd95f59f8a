/* binder.c: the forms that bind variables, and `if` and `match`. */
#include "elab/known/tuple_name.h"
#include "elab/print/print.h"
#include "elab/print/printer.h"

typedef VECTOR(Variable *) Variables;

/* ---- Patterns ---- */

/* Looks under a binder, and adds its variable. */
static Shape *open_binder(Printer *printer, Shape *function, const char *fallback, Variables *variables) {
  Shape *lambda = shape_as_lambda(printer->arena, function, fallback);
  VECTOR_PUSH(printer->arena, variables, lambda->variable);
  return lambda->body;
}

static Variable *pair_taken_apart(const Printer *printer, const Shape *body, const Variables *candidates) {
  const Constant *constant = shape_constant(body);
  if (!constant || constant->kind != CONSTANT_CASES || body->count != 2) return NULL;
  if (constant->datatype != known_former(printer->theory, KNOWN_TYPE_pair)) return NULL;
  for (size_t i = candidates->count; i-- > 0;)
    if (shape_is_variable(body->arguments[0], candidates->items[i]))
      return candidates->items[i]->uses == 1 ? candidates->items[i] : NULL;
  return NULL;
}

/* Turns the variables that `body` only takes apart into tuple patterns, and returns what is left of it. */
static Shape *absorb_tuples(Printer *printer, Shape *body, const Variables *variables) {
  Variables candidates = {0};
  for (size_t i = 0; i < variables->count; i++) VECTOR_PUSH(printer->arena, &candidates, variables->items[i]);
  for (Variable *pair; (pair = pair_taken_apart(printer, body, &candidates));) {
    body = open_binder(printer, open_binder(printer, body->arguments[1], "a", &candidates), "b", &candidates);
    pair->first = candidates.items[candidates.count - 2];
    pair->second = candidates.items[candidates.count - 1];
  }
  return body;
}

static bool is_projection(const Printer *printer, const Shape *shape, KnownName name, const Variable *pair) {
  return shape->count > 0 && shape_is_variable(shape->arguments[0], pair) &&
         is_call(printer, shape, name, shape->count);
}

static void collect_projections(Printer *printer, Shape *shape, const Variable *pair, Shapes *found) {
  if (shape->kind == SHAPE_LAMBDA) collect_projections(printer, shape->body, pair, found);
  if (is_projection(printer, shape, KNOWN_fst, pair) || is_projection(printer, shape, KNOWN_snd, pair))
    VECTOR_PUSH(printer->arena, found, shape);
  for (size_t i = 0; i < shape->count; i++) collect_projections(printer, shape->arguments[i], pair, found);
}

/* A binder that was written as a tuple is one again, unless `body` has come to need it whole. */
static void restore_tuple(Printer *printer, Variable *pair, Shape *body) {
  const char *names[2];
  Shapes projections = {0};
  if (pair->uses == 0 || !tuple_name_split(printer->arena, pair->hint, names)) return;
  collect_projections(printer, body, pair, &projections);
  if (projections.count != pair->uses) return;
  Variable *halves = ARENA_ARRAY(printer->arena, Variable, 2);
  for (size_t i = 0; i < 2; i++) halves[i] = (Variable){.hint = names[i], .type = pair->type->arguments[i]};
  for (size_t i = 0; i < projections.count; i++)
    shape_name_call(projections.items[i],
                    &halves[is_projection(printer, projections.items[i], KNOWN_snd, pair)]);
  pair->first = &halves[0];
  pair->second = &halves[1];
  for (size_t i = 0; i < 2; i++) restore_tuple(printer, &halves[i], body);
}

static Shape *open_pattern(Printer *printer, Shape *function, const char *fallback, Variables *variables) {
  Shape *body = open_binder(printer, function, fallback, variables);
  restore_tuple(printer, variables->items[variables->count - 1], body);
  return body;
}

static void emit_pattern(Printer *printer, Variable *variable) {
  if (!variable->first) {
    emit(printer, variable->uses > 0 ? printer_bind(printer, variable) : "_");
    return;
  }
  emit(printer, "(");
  for (; variable->first; variable = variable->second) {
    emit_pattern(printer, variable->first);
    emit(printer, ", ");
  }
  emit_pattern(printer, variable);
  emit(printer, ")");
}

static void emit_binder_body(Printer *printer, Shape *body, unsigned indent, bool is_typed) {
  layout_break(&printer->layout, indent);
  emit_term(printer, body, (Place){LEVEL_IFF, true, is_typed});
}

/* ---- Functions and quantifiers ---- */

static void emit_binder_name(Printer *printer, Variable *variable) {
  bool has_name = variable->uses > 0 || (variable->hint && text_is_name(variable->hint));
  if (variable->first)
    emit_pattern(printer, variable);
  else
    emit(printer, has_name ? printer_bind(printer, variable) : "_");
}

/* ` x y : T`, or ` (x y : T) (z : U)`. */
static void emit_typed_binders(Printer *printer, const Variables *variables) {
  bool is_uniform = true;
  for (size_t i = 1; i < variables->count; i++)
    is_uniform &= type_equal(variables->items[i]->type, variables->items[0]->type);
  layout_open(&printer->layout);
  for (size_t i = 0; i < variables->count;) {
    const Type *type = variables->items[i]->type;
    if (i > 0) layout_fill(&printer->layout, 0);
    if (!is_uniform) emit(printer, "(");
    do {
      emit_binder_name(printer, variables->items[i++]);
      emit(printer, " ");
    } while (i < variables->count && type_equal(variables->items[i]->type, type));
    emit(printer,
         text_format(printer->arena, ": %s%s", print_type(printer->theory, type), is_uniform ? "" : ")"));
  }
  layout_close(&printer->layout);
}

void emit_lambda(Printer *printer, Shape *shape, Place place) {
  const Type *result = shape->parameter;
  bool is_argument = result != NULL && result->former && !shows(printer, shape, DETAIL_BINDER_TYPE);
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_BINDER);
  size_t scope = printer->bound.count;
  Variables variables = {0};
  do {
    shape = open_pattern(printer, shape, "x", &variables);
    result = type_range(result);
  } while (shape->kind == SHAPE_LAMBDA || lacks_operands(printer, shape));
  emit(printer, "fun ");
  if (!is_argument) emit_typed_binders(printer, &variables);
  for (size_t i = 0; is_argument && i < variables.count; i++) {
    if (i > 0) emit(printer, " ");
    emit_pattern(printer, variables.items[i]);
  }
  emit(printer, " =>");
  emit_binder_body(printer, shape, INDENT, result && result->former);
  printer_unbind(printer, scope);
  printer_leave(printer, has_parenthesis);
}

void emit_quantifier(Printer *printer, Shape *shape, Place place) {
  const Constant *quantifier = shape_constant(shape);
  bool is_universal = quantifier->builtin == BUILTIN_FORALL || is_call(printer, shape, KNOWN_for_all, 1);
  bool is_typed = shows_type(printer, shape);
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_BINDER);
  size_t scope = printer->bound.count;
  Variables variables = {0};
  while (shape_constant(shape) == quantifier && shape->count == 1) {
    bool is_random = known_type_is(printer->theory, type_domain(type_domain(shape->arguments[0]->type)),
                                   KNOWN_TYPE_outcome);
    shape = open_pattern(printer, shape->arguments[0], is_random ? "X" : "x", &variables);
  }
  emit(printer, is_universal ? "forall " : "exists ");
  emit_typed_binders(printer, &variables);
  emit(printer, ".");
  emit_binder_body(printer, shape, INDENT, is_typed);
  printer_unbind(printer, scope);
  printer_leave(printer, has_parenthesis);
}

/* Prints `let x = value` or `cond x ~ value`, and returns the body. The name is fresh, so it captures nothing
 * in the value. */
static Shape *emit_binding(Printer *printer, const Shape *shape, const char *keyword, const char *symbol) {
  Shape *lambda = shape_as_lambda(printer->arena, shape->arguments[1], "v");
  restore_tuple(printer, lambda->variable, lambda->body);
  layout_open(&printer->layout);
  emit(printer, keyword);
  emit_binder_name(printer, lambda->variable);
  emit(printer, symbol);
  layout_break(&printer->layout, INDENT);
  emit_argument(printer, shape->arguments[0], LEVEL_IFF, false);
  layout_close(&printer->layout);
  return lambda->body;
}

void emit_cond(Printer *printer, Shape *shape, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_BINDER);
  size_t scope = printer->bound.count;
  Shape *body = emit_binding(printer, shape, "cond ", " ~");
  emit(printer, ".");
  emit_binder_body(printer, body, INDENT, true);
  printer_unbind(printer, scope);
  printer_leave(printer, has_parenthesis);
}

/* Whether coercions in the branches of `shape` would be inserted again there, and not around the whole. */
static bool branches_are_typed(const Printer *printer, const Shape *shape, Place place) {
  return (place.is_typed && type_is(shape->type, TYPE_REAL)) || shows_type(printer, shape);
}

void emit_let(Printer *printer, Shape *shape, Place place) {
  bool is_typed = branches_are_typed(printer, shape, place);
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_BINDER);
  size_t scope = printer->bound.count;
  for (bool is_first = true; is_call(printer, shape, KNOWN_let_in, 2); is_first = false) {
    if (!is_first) layout_break(&printer->layout, 0);
    shape = emit_binding(printer, shape, "let ", " =");
    emit(printer, " in");
  }
  emit_binder_body(printer, shape, 0, is_typed);
  printer_unbind(printer, scope);
  printer_leave(printer, has_parenthesis);
}

/* ---- Branching ---- */

void emit_if(Printer *printer, Shape *shape, Place place) {
  bool is_typed = branches_are_typed(printer, shape, place);
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_BINDER);
  for (const char *keyword = "if "; shape_is_builtin(shape, BUILTIN_IF); keyword = "else if ") {
    layout_open(&printer->layout);
    emit(printer, keyword);
    emit_term(printer, shape->arguments[0], (Place){LEVEL_IFF, false, true});
    emit(printer, " then");
    layout_break(&printer->layout, INDENT);
    emit_term(printer, shape->arguments[1], (Place){LEVEL_IFF, false, is_typed});
    layout_close(&printer->layout);
    layout_break(&printer->layout, 0);
    shape = shape->arguments[2];
  }
  layout_open(&printer->layout);
  emit(printer, "else");
  emit_binder_body(printer, shape, INDENT, is_typed);
  layout_close(&printer->layout);
  printer_leave(printer, has_parenthesis);
}

/* One that has no alias here is read back by its bare name, which the type that is matched makes clear. */
static const char *name_in_pattern(const Printer *printer, const Constant *constructor) {
  Scope *scope = printer->theory->scope;
  bool is_bare = printer->is_for_reading && !scope_qualified_constant(scope, constructor).is_writable;
  return is_bare ? constructor->name : scope_name_of_constant(scope, constructor);
}

static void emit_constructor_pattern(Printer *printer, const Constant *constructor, const Variables *fields) {
  Theory *theory = printer->theory;
  if (fields->count == 2 && constructor == known_constant(theory, KNOWN_Pair)) {
    emit_pattern(printer, &(Variable){.first = fields->items[0], .second = fields->items[1]});
  } else if (fields->count == 2 && constructor == known_constant(theory, KNOWN_Cons)) {
    emit_pattern(printer, fields->items[0]);
    emit(printer, " :: ");
    emit_pattern(printer, fields->items[1]);
  } else if (constructor == known_constant(theory, KNOWN_Nil)) {
    emit(printer, "[]");
  } else {
    emit(printer,
         constructor == known_constant(theory, KNOWN_Unit) ? "()" : name_in_pattern(printer, constructor));
    for (size_t i = 0; i < fields->count; i++) {
      emit(printer, " ");
      emit_pattern(printer, fields->items[i]);
    }
  }
}

/* A field that was named like a constructor would be read as one. */
static void rename_like_constructors(Variable *field) {
  if (field->first) {
    rename_like_constructors(field->first);
    rename_like_constructors(field->second);
  }
  const TypeFormer *former = field->type->former;
  for (uint32_t i = 0; field->hint && former && i < former->constructor_count; i++)
    if (text_equal(former->constructors[i]->name, field->hint)) field->hint = NULL;
}

static void emit_row(Printer *printer, const Constant *constructor, Shape *branch, bool is_typed) {
  size_t scope = printer->bound.count;
  Variables fields = {0};
  while (fields.count < constructor->arity) branch = open_binder(printer, branch, "x", &fields);
  branch = absorb_tuples(printer, branch, &fields);
  for (size_t i = 0; i < fields.count; i++) rename_like_constructors(fields.items[i]);
  layout_open(&printer->layout);
  emit(printer, "| ");
  emit_constructor_pattern(printer, constructor, &fields);
  emit(printer, " =>");
  emit_binder_body(printer, branch, INDENT, is_typed);
  layout_close(&printer->layout);
  printer_unbind(printer, scope);
}

void emit_match(Printer *printer, Shape *shape, Place place) {
  const TypeFormer *datatype = shape_constant(shape)->datatype;
  bool is_typed = branches_are_typed(printer, shape, place);
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_APPLICATION);
  emit(printer, "match ");
  emit_term(printer, shape->arguments[0], place_inside(false));
  emit(printer, " with");
  for (uint32_t i = 0; i < datatype->constructor_count; i++) {
    layout_break(&printer->layout, 0);
    emit_row(printer, datatype->constructors[i], shape->arguments[i + 1], is_typed);
  }
  layout_break(&printer->layout, 0);
  emit(printer, "end");
  printer_leave(printer, has_parenthesis);
}

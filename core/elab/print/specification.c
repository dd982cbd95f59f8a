/* specification.c: entailments, triples, postconditions and the assertions with random positions. */
#include "elab/known/data.h"
#include "elab/print/print.h"
#include "elab/print/printer.h"

void emit_sure(Printer *printer, Shape *shape, Place place) {
  (void)place;
  emit(printer, "sure(");
  emit_random(printer, shape->arguments[0], place_inside(true));
  emit(printer, ")");
}

/* Whether a function into `val` is one that notation inserts. */
static bool is_plain_embedding(const Printer *printer, const Shape *shape) {
  if (shape->kind == SHAPE_LAMBDA) return is_plain_embedding(printer, shape->body);
  if (coerced_data(printer, shape)) return is_plain_embedding(printer, coerced_data(printer, shape));
  const Constant *constant = shape_constant(shape);
  if (is_coercion(printer->theory, constant))
    return shape->source && term_equal(printer->theory->kernel, shape->source,
                                       embedding_of_type(printer->theory, type_domain(shape->type)));
  bool is_plain = shape->kind == SHAPE_BOUND ? shape->count == 0 : constant != NULL;
  if (constant)
    is_plain = constant->kind == CONSTANT_CASES || is_call(printer, shape, KNOWN_fst, 1) ||
               is_call(printer, shape, KNOWN_snd, 1) ||
               is_embedding(printer, shape_prefix(printer->arena, shape, constant->arity));
  for (size_t i = 0; is_plain && i < shape->count; i++)
    is_plain = is_plain_embedding(printer, shape->arguments[i]);
  return is_plain;
}

/* Also prints `A |->* xs`, whose coercion the type of the list tells. */
void emit_stores(Printer *printer, Shape *shape, Place place) {
  const Term *embedding = shape->arguments[0]->source;
  bool is_cell = is_call(printer, shape, KNOWN_stores, 3);
  bool is_told = !is_cell && embedding &&
                 term_equal(printer->theory->kernel, embedding,
                            embedding_of_type(printer->theory, type_domain(embedding->type)));
  if (!embedding || embedding->loose > 0 || !is_plain_embedding(printer, shape->arguments[0]) ||
      (!is_told && shows(printer, shape, DETAIL_COERCION))) {
    emit_application(printer, shape, place);
    return;
  }
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_COMPARISON);
  emit_argument(printer, shape->arguments[1], LEVEL_LIST, false);
  emit_operator(printer, is_cell ? TOKEN_STORES : TOKEN_POINTS_TO_ARRAY);
  emit_argument(printer, shape->arguments[2], LEVEL_LIST, place.is_last);
  printer_leave(printer, has_parenthesis);
}

/* ---- Postconditions ---- */

/* `fun V => exists names. sure(V = pattern) ** assertion` */
typedef struct Postcondition {
  VECTOR(Variable *) names;
  size_t names_met;
  Shape *pattern, *assertion;
  const Variable *outcome;
} Postcondition;

static bool is_value_of(const Shape *shape, const Variable *random, const Variable *outcome) {
  return shape->kind == SHAPE_BOUND && shape->variable == random && shape->count == 1 &&
         shape_is_variable(shape->arguments[0], outcome);
}

/* `X o`, without the embedding around it, if it has one. */
static const Shape *pattern_leaf(const Printer *printer, const Shape *pattern) {
  return embedded_term(printer, pattern) ? embedded_term(printer, pattern) : pattern;
}

/* Whether it holds each of the names once, in order, and nothing else. */
static bool is_result_pattern(const Printer *printer, const Shape *pattern, Postcondition *post) {
  if (is_call(printer, pattern, KNOWN_VUnit, 0)) return true;
  if (is_call(printer, pattern, KNOWN_VPair, 2))
    return is_result_pattern(printer, pattern->arguments[0], post) &&
           is_result_pattern(printer, pattern->arguments[1], post);
  return post->names_met < post->names.count &&
         is_value_of(pattern_leaf(printer, pattern), post->names.items[post->names_met++], post->outcome);
}

static bool read_postcondition(Printer *printer, const Shape *lambda, Postcondition *post) {
  Shape *body = lambda->body;
  while (is_call(printer, body, KNOWN_there_exists, 1)) {
    Shape *inner = shape_as_lambda(printer->arena, body->arguments[0], "X");
    VECTOR_PUSH(printer->arena, &post->names, inner->variable);
    body = inner->body;
  }
  if (lambda->variable->uses != 1 || !is_call(printer, body, KNOWN_sep, 2)) return false;
  if (!is_call(printer, body->arguments[0], KNOWN_surely, 1)) return false;
  const Shape *fact = body->arguments[0]->arguments[0];
  if (fact->kind != SHAPE_LAMBDA || !shape_is_builtin(fact->body, BUILTIN_EQUAL)) return false;
  post->outcome = fact->variable;
  post->pattern = fact->body->arguments[1];
  post->assertion = body->arguments[1];
  return is_value_of(fact->body->arguments[0], lambda->variable, post->outcome) &&
         is_result_pattern(printer, post->pattern, post) && post->names_met == post->names.count;
}

static bool is_headed_by(const Shape *shape, const Variable *variable) {
  return shape->kind == SHAPE_BOUND && shape->variable == variable;
}

/* What an assertion says about the type of a variable. */
typedef struct Evidence {
  bool is_used_as_it_is; /* Other than under a hidden coercion. */
  bool is_compared_to_coercion;
} Evidence;

static void gather_evidence(const Printer *printer, const Shape *shape, const Variable *variable,
                            Evidence *evidence) {
  if (shape->kind == SHAPE_LAMBDA) gather_evidence(printer, shape->body, variable, evidence);
  if (is_headed_by(shape, variable)) evidence->is_used_as_it_is = true;
  bool is_hidden = (shape->count == 1 || coerced_data(printer, shape)) && !shows_type(printer, shape);
  for (size_t i = 0; i < shape->count; i++) {
    const Shape *argument = shape->arguments[i];
    if (is_headed_by(argument, variable) && shape_is_builtin(shape, BUILTIN_EQUAL))
      evidence->is_compared_to_coercion |= !shows_type(printer, shape->arguments[1 - i]);
    if (!is_hidden || !is_headed_by(argument, variable))
      gather_evidence(printer, argument, variable, evidence);
  }
}

static void emit_result_name(Printer *printer, const Shape *pattern, const Postcondition *post) {
  Variable *variable = pattern_leaf(printer, pattern)->variable;
  bool is_value = known_type_is(printer->theory, type_range(variable->type), KNOWN_TYPE_val);
  if (is_value && pattern != post->pattern && variable->uses <= 1) {
    emit(printer, "_");
    return;
  }
  Evidence evidence = {0};
  gather_evidence(printer, post->assertion, variable, &evidence);
  const char *name = printer_bind(printer, variable);
  if (evidence.is_compared_to_coercion || (!is_value && !evidence.is_used_as_it_is) ||
      shows(printer, pattern, DETAIL_BINDER_TYPE))
    name = text_format(printer->arena, "(%s : %s)", name, print_type(printer->theory, variable->type));
  emit(printer, name);
}

static void emit_result_pattern(Printer *printer, Shape *pattern, const Postcondition *post) {
  if (is_call(printer, pattern, KNOWN_VUnit, 0)) {
    emit(printer, "()");
  } else if (is_call(printer, pattern, KNOWN_VPair, 2)) {
    Shapes components = tuple_components(printer, pattern, KNOWN_VPair);
    for (size_t i = 0; i < components.count; i++) {
      emit(printer, i == 0 ? "(" : ", ");
      emit_result_pattern(printer, components.items[i], post);
    }
    emit(printer, ")");
  } else {
    emit_result_name(printer, pattern, post);
  }
}

static void emit_postcondition(Printer *printer, Shape *function) {
  size_t scope = printer->bound.count;
  Shape *lambda = shape_as_lambda(printer->arena, function, "V");
  Postcondition post = {0};
  layout_open(&printer->layout);
  emit(printer, "{ ");
  if (read_postcondition(printer, lambda, &post)) {
    emit_result_pattern(printer, post.pattern, &post);
  } else {
    post.assertion = lambda->body;
    if (lambda->variable->uses > 0) emit(printer, printer_bind(printer, lambda->variable));
  }
  if (lambda->variable->uses > 0) {
    emit(printer, ".");
    layout_break(&printer->layout, 2 * INDENT);
  }
  emit_term(printer, post.assertion, place_inside(true));
  emit(printer, " }");
  layout_close(&printer->layout);
  printer_unbind(printer, scope);
}

/* ---- Triples and entailments ---- */

void emit_wp(Printer *printer, Shape *shape, Place place) {
  if (shows(printer, shape, DETAIL_CONSTANT)) {
    emit_application(printer, shape, place);
    return;
  }
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_APPLICATION);
  emit(printer, "wp ");
  emit_random_program(printer, shape->arguments[0], place_inside(true));
  layout_break(&printer->layout, 0);
  emit_postcondition(printer, shape->arguments[1]);
  printer_leave(printer, has_parenthesis);
}

static void emit_triple(Printer *printer, Shape *precondition, const Shape *wp, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_COMPARISON);
  layout_open(&printer->layout);
  emit(printer, "{ ");
  emit_term(printer, precondition, place_inside(true));
  emit(printer, " }");
  layout_break(&printer->layout, INDENT);
  emit_random_program(printer, wp->arguments[0], place_inside(true));
  layout_close(&printer->layout);
  layout_break(&printer->layout, 0);
  emit_postcondition(printer, wp->arguments[1]);
  printer_leave(printer, has_parenthesis);
}

/* Also prints `=` between assertions. */
void emit_entailment(Printer *printer, Shape *shape, Place place) {
  bool is_one_way = shape_builtin(shape) != BUILTIN_EQUAL;
  Shape *left = shape->arguments[0];
  if (is_one_way && is_call(printer, shape->arguments[1], KNOWN_weakest_pre, 2) &&
      !shows(printer, shape->arguments[1], DETAIL_CONSTANT)) {
    emit_triple(printer, left, shape->arguments[1], place);
    return;
  }
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_ENTAILMENT);
  if (is_one_way && is_call(printer, left, KNOWN_pure, 1) &&
      shape_is_builtin(left->arguments[0], BUILTIN_TRUE)) {
    emit(printer, "|- ");
  } else {
    emit_term(printer, left, (Place){LEVEL_OR, false, true});
    emit_operator(printer, is_one_way ? TOKEN_ENTAILS : TOKEN_EQUIVALENT);
  }
  emit_term(printer, shape->arguments[1], (Place){LEVEL_IFF, true, true});
  printer_leave(printer, has_parenthesis);
}

/* coercion.c: which coercions are hidden. One is shown, by its name, wherever the text without it would
 * be read as another term: `to_real (m + n)` is not `to_real m + to_real n`. */
#include "elab/print/printer.h"

#include "elab/known/data.h"

static bool is_arithmetic(const Shape *shape) {
  Builtin builtin = shape_builtin(shape);
  return builtin >= BUILTIN_ADD && builtin <= BUILTIN_POWER && shape_is_builtin(shape, builtin);
}

static bool is_branching(const Shape *shape) {
  const Constant *constant = shape_constant(shape);
  return constant && constant->kind == CONSTANT_CASES && shape->count == constant->arity;
}

static bool is_scalar_embedding(const Printer *printer, const Shape *shape) {
  return is_call(printer, shape, KNOWN_VInt, 1) || is_call(printer, shape, KNOWN_VBool, 1) ||
         is_call(printer, shape, KNOWN_VLoc, 1) || is_call(printer, shape, KNOWN_VNum, 1);
}

/* Whether this is the coercion that the elaborator would put around the last argument. */
static bool is_data_coercion(const Printer *printer, const Shape *shape) {
  Theory *theory = printer->theory;
  if (shape->count == 0 || !is_coercion(theory, shape_constant(shape))) return false;
  if (type_domain(shape->arguments[shape->count - 1]->parameter)) return false;
  for (size_t i = 0; i + 1 < shape->count; i++) {
    const Term *given = shape->arguments[i]->source;
    const Term *usual = embedding_of_type(theory, type_domain(shape->arguments[i]->type));
    if (!given || !usual || !term_equal(theory->kernel, given, usual)) return false;
  }
  return true;
}

Shape *coerced_data(const Printer *printer, const Shape *shape) {
  return is_data_coercion(printer, shape) ? shape->arguments[shape->count - 1] : NULL;
}

Shape *embedded_term(const Printer *printer, const Shape *shape) {
  return is_scalar_embedding(printer, shape) ? shape->arguments[0] : coerced_data(printer, shape);
}

bool is_embedding(const Printer *printer, const Shape *shape) {
  return is_scalar_embedding(printer, shape) || is_data_coercion(printer, shape) ||
         is_call(printer, shape, KNOWN_VUnit, 0) || is_call(printer, shape, KNOWN_VPair, 2) ||
         is_call(printer, shape, KNOWN_VData, 2);
}

/* The index of the first argument whose type, or whose body's type, is that of the whole; else the count. */
static size_t first_result_argument(const Printer *printer, const Shape *shape) {
  if (is_branching(shape) || is_call(printer, shape, KNOWN_let_in, 2)) return 1;
  bool is_connective = is_call(printer, shape, KNOWN_conj, 2) || is_call(printer, shape, KNOWN_disj, 2) ||
                       is_call(printer, shape, KNOWN_impl, 2) || is_call(printer, shape, KNOWN_for_all, 1) ||
                       is_call(printer, shape, KNOWN_there_exists, 1);
  return is_connective || is_arithmetic(shape) ? 0 : shape->count;
}

bool shows_type(const Printer *printer, const Shape *shape) {
  while (shape->kind == SHAPE_LAMBDA) shape = shape->body;
  if (shape_is_leaf(shape, TERM_NUMERAL))
    return type_is(shape->type, TYPE_INT) || !number_is_whole(shape->head->number);
  if (shape_is_builtin(shape, BUILTIN_TO_REAL) || is_embedding(printer, shape)) return false;
  if (is_call(printer, shape, KNOWN_pure, 1)) return shape_is_builtin(shape->arguments[0], BUILTIN_TRUE);
  if (shape_is_builtin(shape, BUILTIN_POWER)) return shows_type(printer, shape->arguments[0]);
  size_t first = first_result_argument(printer, shape);
  for (size_t i = first; i < shape->count; i++)
    if (shows_type(printer, shape->arguments[i])) return true;
  return first == shape->count;
}

Shapes tuple_components(const Printer *printer, Shape *tuple, KnownName pair) {
  Shapes components = {0};
  for (; is_call(printer, tuple, pair, 2); tuple = tuple->arguments[1])
    VECTOR_PUSH(printer->arena, &components, tuple->arguments[0]);
  VECTOR_PUSH(printer->arena, &components, tuple);
  return components;
}

/* What is printed instead of a coercion with one argument, or NULL. */
static Shape *coerced(const Printer *printer, const Shape *shape) {
  if (shape->count != 1) return NULL;
  Shape *inner = shape->arguments[0];
  if (shape_is_builtin(shape, BUILTIN_TO_REAL)) {
    bool is_leaf =
        first_result_argument(printer, inner) == inner->count && !shape_is_leaf(inner, TERM_NUMERAL);
    return is_leaf ? inner : NULL;
  }
  if (is_call(printer, shape, KNOWN_VNum, 1))
    return shape_is_leaf(inner, TERM_NUMERAL) || shows_type(printer, inner) ? inner : NULL;
  return is_scalar_embedding(printer, shape) || is_call(printer, shape, KNOWN_pure, 1) ? inner : NULL;
}

/* The coercion of a datatype has no name, so it is shown as the type that it gives. */
static bool emit_data(Printer *printer, Shape *shape, Place place, bool is_shown) {
  Shape *inner = coerced_data(printer, shape);
  bool is_named = shows(printer, shape, DETAIL_CONSTANT) && text_is_name(shape_constant(shape)->name);
  if (is_named || (!inner && !is_construction(printer, shape))) return false;
  if (is_shown) {
    emit(printer, "(");
    place = place_inside(true);
  }
  if (inner)
    emit_term(printer, inner, (Place){place.level, place.is_last, false});
  else
    emit_construction(printer, shape, place, emit_term);
  if (is_shown)
    emit(printer,
         text_format(printer->arena, " : %s)",
                     type_text(printer->theory, known_type(printer->theory, KNOWN_TYPE_val, NULL, NULL),
                               LEVEL_NONE)));
  return true;
}

bool emit_coercion(Printer *printer, Shape *shape, Place place) {
  if (is_call(printer, shape, KNOWN_pure, 1) && shape_is_builtin(shape->arguments[0], BUILTIN_TRUE)) {
    emit(printer, "emp");
    return true;
  }
  bool is_shown = !place.is_typed || shows(printer, shape, DETAIL_COERCION);
  if (is_data_coercion(printer, shape) || is_call(printer, shape, KNOWN_VData, 2))
    return emit_data(printer, shape, place, is_shown);
  if (is_shown) return false;
  Shape *inner = coerced(printer, shape);
  if (inner) {
    emit_term(printer, inner, place);
  } else if (is_call(printer, shape, KNOWN_VUnit, 0)) {
    emit(printer, "()");
  } else if (is_call(printer, shape, KNOWN_VPair, 2)) {
    Shapes components = tuple_components(printer, shape, KNOWN_VPair);
    emit_items(printer, "(", &components, ")", emit_term, true);
  } else {
    return false;
  }
  return true;
}

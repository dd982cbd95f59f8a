/* term.c: applications and operators, and the tables that say which constant has which notation. */
#include "elab/known/data.h"
#include "elab/print/print.h"
#include "elab/print/printer.h"

typedef struct Notation {
  size_t arity;
  PrintRule *rule; /* NULL for no notation. */
  TokenKind symbol;
} Notation;

static PrintRule emit_infix, emit_prefix, emit_equality, emit_negation, emit_conjunction, emit_list,
    emit_tuple;

static const Notation BUILTIN_NOTATIONS[BUILTIN_COUNT] = {
    [BUILTIN_IF] = {3, emit_if, TOKEN_IF},
    [BUILTIN_EQUAL] = {2, emit_equality, TOKEN_EQUAL},
    [BUILTIN_IMPLIES] = {2, emit_infix, TOKEN_ARROW},
    [BUILTIN_AND] = {2, emit_conjunction, TOKEN_WEDGE},
    [BUILTIN_OR] = {2, emit_infix, TOKEN_VEE},
    [BUILTIN_NOT] = {1, emit_negation, TOKEN_NOT},
    [BUILTIN_FORALL] = {1, emit_quantifier, TOKEN_FORALL},
    [BUILTIN_EXISTS] = {1, emit_quantifier, TOKEN_EXISTS},
    [BUILTIN_ADD] = {2, emit_infix, TOKEN_PLUS},
    [BUILTIN_SUBTRACT] = {2, emit_infix, TOKEN_MINUS},
    [BUILTIN_MULTIPLY] = {2, emit_infix, TOKEN_STAR},
    [BUILTIN_NEGATE] = {1, emit_prefix, TOKEN_MINUS},
    [BUILTIN_POWER] = {2, emit_infix, TOKEN_CARET},
    [BUILTIN_LESS] = {2, emit_infix, TOKEN_LESS},
    [BUILTIN_AT_MOST] = {2, emit_infix, TOKEN_AT_MOST},
    [BUILTIN_DIVIDE] = {2, emit_infix, TOKEN_SLASH},
    [BUILTIN_DIV] = {2, emit_infix, TOKEN_DIV},
    [BUILTIN_MOD] = {2, emit_infix, TOKEN_MOD},
};

static const struct {
  KnownName name;
  Notation notation;
} LIBRARY_NOTATIONS[] = {
    {KNOWN_Unit, {0, emit_tuple, TOKEN_COMMA}},
    {KNOWN_Pair, {2, emit_tuple, TOKEN_COMMA}},
    {KNOWN_Nil, {0, emit_list, TOKEN_CONS}},
    {KNOWN_Cons, {2, emit_list, TOKEN_CONS}},
    {KNOWN_append, {2, emit_infix, TOKEN_APPEND}},
    {KNOWN_let_in, {2, emit_let, TOKEN_LET}},
    {KNOWN_xor, {2, emit_infix, TOKEN_XOR}},
    {KNOWN_entails, {2, emit_entailment, TOKEN_ENTAILS}},
    {KNOWN_conj, {2, emit_infix, TOKEN_WEDGE}},
    {KNOWN_disj, {2, emit_infix, TOKEN_VEE}},
    {KNOWN_impl, {2, emit_infix, TOKEN_ARROW}},
    {KNOWN_for_all, {1, emit_quantifier, TOKEN_FORALL}},
    {KNOWN_there_exists, {1, emit_quantifier, TOKEN_EXISTS}},
    {KNOWN_sep, {2, emit_infix, TOKEN_SEP}},
    {KNOWN_wand, {2, emit_infix, TOKEN_WAND}},
    {KNOWN_persistently, {1, emit_prefix, TOKEN_BOX}},
    {KNOWN_update, {1, emit_prefix, TOKEN_UPDATE}},
    {KNOWN_distributed, {2, emit_infix, TOKEN_TILDE}},
    {KNOWN_points_to, {2, emit_infix, TOKEN_POINTS_TO}},
    {KNOWN_conditioned, {2, emit_cond, TOKEN_COND}},
    {KNOWN_weakest_pre, {2, emit_wp, TOKEN_WP}},
    {KNOWN_surely, {1, emit_sure, TOKEN_SURE}},
    {KNOWN_stores, {3, emit_stores, TOKEN_STORES}},
    {KNOWN_points_to_array, {3, emit_stores, TOKEN_POINTS_TO_ARRAY}},
};

static Notation notation_of(const Printer *printer, const Shape *shape) {
  const Constant *constant = shape_constant(shape);
  if (!constant) return (Notation){0};
  if (constant->builtin != BUILTIN_NONE) return BUILTIN_NOTATIONS[constant->builtin];
  if (constant->kind == CONSTANT_CASES) return (Notation){constant->arity, emit_match, TOKEN_MATCH};
  for (size_t i = 0; i < ARRAY_LENGTH(LIBRARY_NOTATIONS); i++)
    if (is_call(printer, shape, LIBRARY_NOTATIONS[i].name, shape->count))
      return LIBRARY_NOTATIONS[i].notation;
  return (Notation){0};
}

bool lacks_operands(const Printer *printer, const Shape *shape) {
  if (shape_builtin(shape) == BUILTIN_TO_REAL) return shape->count == 0;
  if (type_domain(shape->type) && is_coercion(printer->theory, shape_constant(shape)))
    return !text_is_name(shape_constant(shape)->name) &&
           !known_type_is(printer->theory, type_domain(shape->type), KNOWN_TYPE_outcome);
  if (shape->count >= notation_of(printer, shape).arity) return false;
  return shape_builtin(shape) != BUILTIN_NONE || !text_is_name(shape_constant(shape)->name);
}

/* ---- Applications ---- */

static bool is_in_random_position(const Printer *printer, const Shape *argument) {
  return known_type_is(printer->theory, type_domain(argument->parameter), KNOWN_TYPE_outcome);
}

static bool is_variable(const Shape *shape) {
  return shape_is_leaf(shape, TERM_VARIABLE) || (shape->kind == SHAPE_BOUND && shape->count == 0);
}

static bool is_random(const Printer *printer, const Shape *shape) {
  return known_type_is(printer->theory, type_domain(shape->type), KNOWN_TYPE_outcome);
}

static bool shows_outcome(const Printer *printer, const Shape *shape) {
  return shows(printer, shape, DETAIL_OUTCOME) && is_random(printer, shape) && !is_variable(shape);
}

void emit_random(Printer *printer, Shape *shape, Place place) {
  if (shows_outcome(printer, shape))
    emit_lambda(printer, shape, place);
  else
    emit_term(printer, shape_without_outcome(printer->arena, shape), place);
}

void emit_random_program(Printer *printer, Shape *shape, Place place) {
  emit_program(printer, shape_without_outcome(printer->arena, shape), place);
}

void emit_argument(Printer *printer, Shape *argument, Level level, bool is_last) {
  bool is_read_at_outcome = is_in_random_position(printer, argument);
  const Type *type = is_read_at_outcome ? type_range(argument->parameter) : argument->parameter;
  (is_read_at_outcome ? emit_random : emit_term)(printer, argument,
                                                 (Place){level, is_last, type && type->former});
}

static void emit_head(Printer *printer, const Shape *shape, Place place) {
  const Term *head = shape->head;
  if (shape->kind == SHAPE_ELIDED)
    emit(printer, "…");
  else if (shape->kind == SHAPE_BOUND)
    emit(printer, shape->variable->name ? shape->variable->name : printer->is_for_reading ? "_" : "o");
  else if (head->kind == TERM_NUMERAL)
    emit_numeral(printer, head->number, place);
  else
    emit(printer, printer_name_of(printer, head));
}

static void emit_arguments(Printer *printer, const Shape *shape, size_t first) {
  for (size_t i = first; i < shape->count; i++) {
    layout_fill(&printer->layout, INDENT);
    emit_argument(printer, shape->arguments[i], LEVEL_ATOM, false);
  }
}

void emit_application(Printer *printer, Shape *shape, Place place) {
  if (shape->count == 0) {
    emit_head(printer, shape, place);
    return;
  }
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_APPLICATION);
  emit_head(printer, shape, place);
  emit_arguments(printer, shape, 0);
  printer_leave(printer, has_parenthesis);
}

/* Notation whose result is a function, as in `(if c then f else g) x`. */
static void emit_applied_notation(Printer *printer, Shape *shape, Place place, Notation notation) {
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_APPLICATION);
  notation.rule(printer, shape_prefix(printer->arena, shape, notation.arity),
                (Place){LEVEL_ATOM, false, false});
  emit_arguments(printer, shape, notation.arity);
  printer_leave(printer, has_parenthesis);
}

static void emit_unascribed(Printer *printer, Shape *shape, Place place) {
  if (emit_coercion(printer, shape, place)) return;
  Notation notation = notation_of(printer, shape);
  if (shape->kind == SHAPE_LAMBDA || lacks_operands(printer, shape)) {
    emit_lambda(printer, shape, place);
  } else if (is_function_value(printer, shape) && !printer->is_for_reading) {
    /* No term is written as a program, so this is only to be read. */
    emit(printer, "<");
    emit_program(printer, shape, place_inside(true));
    emit(printer, ">");
  } else if (!notation.rule || shape->count < notation.arity) {
    emit_application(printer, shape, place);
  } else if (shape->count > notation.arity) {
    emit_applied_notation(printer, shape, place, notation);
  } else {
    notation.rule(printer, shape, place);
  }
}

/* A `fun` shows its type at its parameters and its body. */
static bool is_ascribed(const Printer *printer, const Shape *shape) {
  return shows(printer, shape, DETAIL_TYPE) && shape->kind != SHAPE_LAMBDA &&
         !(is_variable(shape) && is_random(printer, shape));
}

void emit_term(Printer *printer, Shape *shape, Place place) {
  if (shows_outcome(printer, shape)) {
    emit_lambda(printer, shape, place);
  } else if (is_ascribed(printer, shape)) {
    const char *type = print_type(printer->theory, shape->type);
    emit(printer, "(");
    emit_unascribed(printer, shape, place_inside(true));
    emit(printer, text_format(printer->arena, " : %s)", type));
  } else {
    emit_unascribed(printer, shape, place);
  }
}

/* ---- Operators ---- */

static bool is_list_literal(const Printer *printer, const Shape *list) {
  while (is_call(printer, list, KNOWN_Cons, 2)) list = list->arguments[1];
  return is_call(printer, list, KNOWN_Nil, 0) || list->kind == SHAPE_ELIDED;
}

static bool is_order(const Shape *shape) {
  return shape_is_builtin(shape, BUILTIN_LESS) || shape_is_builtin(shape, BUILTIN_AT_MOST);
}

/* Whether it is `a < b /\ b <= c /\ …`, which is written `a < b <= c …`. */
static bool is_chain(const Printer *printer, const Shape *shape) {
  if (!shape_is_builtin(shape, BUILTIN_AND) || !is_order(shape->arguments[0])) return false;
  const Shape *rest = shape->arguments[1];
  const Shape *next = shape_is_builtin(rest, BUILTIN_AND) ? rest->arguments[0] : rest;
  return is_order(next) &&
         term_equal(printer->theory->kernel, shape->arguments[0]->arguments[1]->source,
                    next->arguments[0]->source) &&
         (next == rest || is_chain(printer, rest));
}

/* The operator that `shape` prints with, if a run of such operators can share one group. */
static TokenKind run_symbol(const Printer *printer, const Shape *shape) {
  Notation notation = notation_of(printer, shape);
  if (shape->count != notation.arity) return TOKEN_EOF;
  bool is_run = notation.rule == emit_infix ||
                (notation.rule == emit_conjunction && !is_chain(printer, shape)) ||
                (notation.rule == emit_list && !is_list_literal(printer, shape));
  return is_run ? notation.symbol : TOKEN_EOF;
}

/* These are written for `bool` and `prop` alike, so their operands do not get a type from them. */
static bool is_overloaded(TokenKind symbol) {
  return symbol == TOKEN_WEDGE || symbol == TOKEN_VEE || symbol == TOKEN_ARROW;
}

static bool operand_is_typed(const Printer *printer, const Shape *shape, TokenKind symbol, size_t index,
                             Place place) {
  const Type *parameter = shape->arguments[index]->parameter;
  if (is_overloaded(symbol)) return shows_type(printer, shape);
  if (parameter && parameter->former) return true;
  if (symbol == TOKEN_CONS) return false;
  if (place.is_typed && !token_is_comparison(symbol)) return true;
  return index == 1 || (symbol != TOKEN_CARET && shows_type(printer, shape->arguments[1]));
}

static void emit_operands(Printer *printer, Shape *shape, TokenKind symbol, Place place);

static void emit_operand(Printer *printer, Shape *operand, Level level, Place place) {
  TokenKind symbol = place.level == level ? run_symbol(printer, operand) : TOKEN_EOF;
  if (is_in_random_position(printer, operand))
    emit_argument(printer, operand, place.level, place.is_last);
  else if (term_operator_level(symbol) == level)
    emit_operands(printer, operand, symbol, place);
  else
    emit_term(printer, operand, place);
}

static void emit_operands(Printer *printer, Shape *shape, TokenKind symbol, Place place) {
  Level level = term_operator_level(symbol);
  Place left = {left_operand_level(level), false, operand_is_typed(printer, shape, symbol, 0, place)};
  Place right = {right_operand_level(level), place.is_last,
                 operand_is_typed(printer, shape, symbol, 1, place)};
  emit_operand(printer, shape->arguments[0], level, left);
  emit_operator(printer, symbol);
  emit_operand(printer, shape->arguments[1], level, right);
}

static void emit_infix_as(Printer *printer, Shape *shape, TokenKind symbol, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, term_operator_level(symbol));
  emit_operands(printer, shape, symbol, place);
  printer_leave(printer, has_parenthesis);
}

static void emit_infix(Printer *printer, Shape *shape, Place place) {
  emit_infix_as(printer, shape, notation_of(printer, shape).symbol, place);
}

static bool is_formula(const Printer *printer, const Shape *shape) {
  TokenKind symbol = notation_of(printer, shape).symbol;
  return symbol != TOKEN_EOF && symbol != TOKEN_IF && symbol != TOKEN_XOR;
}

static void emit_equality(Printer *printer, Shape *shape, Place place) {
  const Type *type = shape->arguments[0]->type;
  if (known_type_is(printer->theory, type, KNOWN_TYPE_prop)) {
    emit_entailment(printer, shape, place);
    return;
  }
  /* Between two plain values, such as `B = true`, `<->` would only puzzle. */
  bool is_iff = type_is(type, TYPE_BOOL) &&
                (is_formula(printer, shape->arguments[0]) || is_formula(printer, shape->arguments[1]));
  emit_infix_as(printer, shape, is_iff ? TOKEN_IFF : TOKEN_EQUAL, place);
}

static void emit_conjunction(Printer *printer, Shape *shape, Place place) {
  if (!is_chain(printer, shape)) {
    emit_infix(printer, shape, place);
    return;
  }
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_COMPARISON);
  Shape *link = shape->arguments[0];
  emit_operands(printer, link, notation_of(printer, link).symbol, (Place){LEVEL_COMPARISON, false, false});
  while (shape_is_builtin(shape, BUILTIN_AND)) {
    shape = shape->arguments[1];
    link = is_order(shape) ? shape : shape->arguments[0];
    emit_operator(printer, notation_of(printer, link).symbol);
    emit_term(printer, link->arguments[1], (Place){right_operand_level(LEVEL_COMPARISON), false, true});
  }
  printer_leave(printer, has_parenthesis);
}

static void emit_prefix(Printer *printer, Shape *shape, Place place) {
  TokenKind symbol = notation_of(printer, shape).symbol;
  bool is_minus = symbol == TOKEN_MINUS;
  bool has_parenthesis = printer_enter(printer, &place, is_minus ? LEVEL_NEGATION : LEVEL_NOT);
  emit(printer, token_spelling(symbol));
  if (!is_minus) emit(printer, " ");
  Level operand = is_minus ? LEVEL_POWER : LEVEL_NOT;
  if (symbol == TOKEN_NOT) operand = LEVEL_ATOM;
  emit_term(printer, shape->arguments[0], (Place){operand, place.is_last, !is_minus || place.is_typed});
  printer_leave(printer, has_parenthesis);
}

static void emit_negation(Printer *printer, Shape *shape, Place place) {
  Shape *operand = shape->arguments[0];
  if (shape_is_builtin(operand, BUILTIN_EQUAL) &&
      !known_type_is(printer->theory, operand->arguments[0]->type, KNOWN_TYPE_prop))
    emit_infix_as(printer, operand, TOKEN_NOT_EQUAL, place);
  else
    emit_prefix(printer, shape, place);
}

/* ---- Lists and tuples ---- */

static void emit_list(Printer *printer, Shape *shape, Place place) {
  if (!is_list_literal(printer, shape)) {
    emit_infix(printer, shape, place);
    return;
  }
  Shapes items = tuple_components(printer, shape, KNOWN_Cons);
  if (items.items[items.count - 1]->kind != SHAPE_ELIDED) items.count--;
  emit_items(printer, "[", &items, "]", emit_term, false);
}

static void emit_tuple(Printer *printer, Shape *shape, Place place) {
  (void)place;
  Shapes components = shape->count > 0 ? tuple_components(printer, shape, KNOWN_Pair) : (Shapes){0};
  emit_items(printer, "(", &components, ")", emit_term, false);
}

/* program.c: terms of type `expr` and `val` as programs. */
#include "elab/print/printer.h"

#include "elab/known/program_group.h"

static const struct {
  KnownName name;
  TokenKind symbol;
} BINARY_OPERATORS[] = {
    {KNOWN_OAdd, TOKEN_PLUS},     {KNOWN_OSub, TOKEN_MINUS},  {KNOWN_OMul, TOKEN_STAR},
    {KNOWN_ODivide, TOKEN_SLASH}, {KNOWN_ODiv, TOKEN_DIV},    {KNOWN_OMod, TOKEN_MOD},
    {KNOWN_OXor, TOKEN_XOR},      {KNOWN_OEq, TOKEN_EQUAL},   {KNOWN_ONe, TOKEN_NOT_EQUAL},
    {KNOWN_OLt, TOKEN_LESS},      {KNOWN_OLe, TOKEN_AT_MOST}, {KNOWN_OGt, TOKEN_GREATER},
    {KNOWN_OGe, TOKEN_AT_LEAST},
};

enum { LONGEST_DECIMAL = 40 };

static const Place OPERAND = {LEVEL_ATOM, false, true};

static bool is_operation(const Printer *printer, const Shape *shape, KnownName form, KnownName operation) {
  return is_call(printer, shape, form, form == KNOWN_EUnary ? 2 : 3) &&
         is_call(printer, shape->arguments[0], operation, 0);
}

/* The literal that a value is or embeds; NULL if it is none. */
static const Term *literal_of(const Printer *printer, Shape *shape) {
  const Shape *value = without_value(printer, shape);
  const Shape *inner = embedded_term(printer, value) ? embedded_term(printer, value) : value;
  bool is_literal = shape_is_leaf(inner, TERM_NUMERAL) || shape_is_builtin(inner, BUILTIN_TRUE) ||
                    shape_is_builtin(inner, BUILTIN_FALSE);
  return is_literal ? inner->head : NULL;
}

static bool is_whole_literal(const Printer *printer, Shape *shape, long expected) {
  const Term *literal = literal_of(printer, shape);
  long value = 0;
  return literal && literal->kind == TERM_NUMERAL && number_to_long(literal->number, &value) &&
         value == expected;
}

/* ---- Binders ---- */

/* What a binder binds. The elaborator writes a tuple as a name that starts with `%`, and projections of it.
 */
typedef struct Pattern {
  const char *name; /* NULL for `_`. */
  struct Pattern *first, *second;
} Pattern;

typedef VECTOR(Pattern *) Patterns;

const char *program_binder_name(const Printer *printer, const Shape *binder) {
  bool is_named = is_call(printer, binder, KNOWN_Named, 1) && shape_is_leaf(binder->arguments[0], TERM_NAME);
  return is_named ? binder->arguments[0]->head->name : NULL;
}

static bool is_literal_binder(const Printer *printer, const Shape *binder) {
  return program_binder_name(printer, binder) || is_call(printer, binder, KNOWN_Anonymous, 0);
}

static bool is_let(const Printer *printer, const Shape *shape) {
  return is_call(printer, shape, KNOWN_ELet, 3) && is_literal_binder(printer, shape->arguments[0]) &&
         !is_program_match(printer, shape);
}

/* Programs that `and` joins call one another by their names. */
static Shape *without_links(const Printer *printer, Shape *body) {
  while (is_let(printer, body) && linked_group(printer->theory, body->arguments[1]->source))
    body = body->arguments[2];
  return body;
}

static bool is_function(const Printer *printer, const Shape *shape, KnownName form) {
  return is_call(printer, shape, form, 3) && is_literal_binder(printer, shape->arguments[0]) &&
         is_literal_binder(printer, shape->arguments[1]);
}

bool is_function_value(const Printer *printer, const Shape *shape) {
  return is_function(printer, shape, KNOWN_VRec);
}

static const char *variable_name(const Printer *printer, const Shape *shape) {
  bool is_variable = is_call(printer, shape, KNOWN_EVar, 1) && shape_is_leaf(shape->arguments[0], TERM_NAME);
  return is_variable ? shape->arguments[0]->head->name : NULL;
}

/* The part of one of `tuples` that `path` projects out; NULL if it is no such projection. */
static Pattern *projected(Printer *printer, const Shape *path, const Patterns *tuples) {
  const char *name = variable_name(printer, path);
  for (size_t i = tuples->count; name && i-- > 0;)
    if (text_equal(tuples->items[i]->name, name)) return tuples->items[i];
  bool is_first = is_operation(printer, path, KNOWN_EUnary, KNOWN_OFst);
  if (!is_first && !is_operation(printer, path, KNOWN_EUnary, KNOWN_OSnd)) return NULL;
  Pattern *pair = projected(printer, path->arguments[1], tuples);
  if (pair && !pair->first) {
    pair->first = ARENA_NEW(printer->arena, Pattern);
    pair->second = ARENA_NEW(printer->arena, Pattern);
  }
  if (!pair) return NULL;
  return is_first ? pair->first : pair->second;
}

static void name_pattern(Printer *printer, Pattern *pattern, const Shape *binder, Patterns *tuples) {
  pattern->name = program_binder_name(printer, binder);
  if (pattern->name && pattern->name[0] == '%') VECTOR_PUSH(printer->arena, tuples, pattern);
}

/* Moves the projections at the start of `body` into the patterns, and returns the rest. */
static Shape *absorb_projections(Printer *printer, Shape *body, Patterns *tuples) {
  while (tuples->count > 0 && is_let(printer, body)) {
    Pattern *part = projected(printer, body->arguments[1], tuples);
    if (!part || part->name) break;
    name_pattern(printer, part, body->arguments[0], tuples);
    body = body->arguments[2];
  }
  return body;
}

/* Also brings its names into scope. */
static void emit_pattern(Printer *printer, const Pattern *pattern) {
  if (!pattern->first) {
    bool is_named = pattern->name && pattern->name[0] != '%';
    if (is_named) VECTOR_PUSH(printer->arena, &printer->program_names, pattern->name);
    emit(printer, is_named ? pattern->name : "_");
    return;
  }
  emit(printer, "(");
  for (; pattern->first; pattern = pattern->second) {
    emit_pattern(printer, pattern->first);
    emit(printer, ", ");
  }
  emit_pattern(printer, pattern);
  emit(printer, ")");
}

/* Prints ` x y` for a function and the `fun`s right inside it, and returns the body. */
static Shape *emit_parameters(Printer *printer, Shape *function) {
  Patterns parameters = {0};
  Patterns tuples = {0};
  do {
    Pattern *parameter = ARENA_NEW(printer->arena, Pattern);
    VECTOR_PUSH(printer->arena, &parameters, parameter);
    name_pattern(printer, parameter, function->arguments[1], &tuples);
    function = absorb_projections(printer, without_links(printer, function->arguments[2]), &tuples);
  } while (is_function(printer, function, KNOWN_ERec) &&
           !program_binder_name(printer, function->arguments[0]));
  for (size_t i = 0; i < parameters.count; i++) {
    emit(printer, " ");
    emit_pattern(printer, parameters.items[i]);
  }
  return function;
}

static void emit_body(Printer *printer, const char *symbol, Shape *body) {
  emit(printer, symbol);
  layout_break(&printer->layout, INDENT);
  emit_program(printer, body, place_inside(true));
}

static void emit_function(Printer *printer, Shape *shape, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_BINDER);
  size_t scope = printer->program_names.count;
  const char *self = program_binder_name(printer, shape->arguments[0]);
  emit(printer, self ? "rec " : "fun");
  if (self) emit_pattern(printer, &(Pattern){.name = self});
  emit_body(printer, " =>", emit_parameters(printer, shape));
  printer->program_names.count = scope;
  printer_leave(printer, has_parenthesis);
}

void emit_program_definition(Printer *printer, Shape *definition) {
  emit_body(printer, " =",
            is_function_value(printer, definition) ? emit_parameters(printer, definition) : definition);
}

/* ---- Sequences and branches ---- */

/* Prints `let x = e in`, and returns the body. */
static Shape *emit_binding(Printer *printer, const Shape *shape) {
  Pattern pattern = {0};
  Patterns tuples = {0};
  name_pattern(printer, &pattern, shape->arguments[0], &tuples);
  Shape *body = absorb_projections(printer, shape->arguments[2], &tuples);
  layout_open(&printer->layout);
  emit(printer, "let ");
  emit_pattern(printer, &pattern);
  emit(printer, " =");
  layout_break(&printer->layout, INDENT);
  emit_program(printer, shape->arguments[1], (Place){LEVEL_IF, true, true});
  emit(printer, " in");
  layout_close(&printer->layout);
  return body;
}

static void emit_sequence(Printer *printer, Shape *shape, Place place) {
  /* Parentheses are needed by a `;` where it is too loose, and by a `let` where something follows. */
  if (!place.is_last) place.level = LEVEL_ATOM;
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_SEQUENCE);
  size_t scope = printer->program_names.count;
  while (is_let(printer, shape)) {
    if (program_binder_name(printer, shape->arguments[0])) {
      shape = emit_binding(printer, shape);
    } else {
      emit_program(printer, shape->arguments[1], (Place){LEVEL_STORE, false, true});
      emit(printer, ";");
      shape = shape->arguments[2];
    }
    layout_break(&printer->layout, 0);
  }
  emit_program(printer, shape, place_inside(true));
  printer->program_names.count = scope;
  printer_leave(printer, has_parenthesis);
}

static bool is_truth_value(const Printer *printer, Shape *shape, Builtin builtin) {
  return term_is(literal_of(printer, shape), builtin, NULL);
}

/* An infix operator and its operands. */
typedef struct Infix {
  TokenKind symbol; /* TOKEN_EOF if there is none. */
  Shape *left, *right;
} Infix;

static Infix as_infix(const Printer *printer, const Shape *shape) {
  Shape *const *parts = shape->arguments;
  if (is_call(printer, shape, KNOWN_EStore, 2)) return (Infix){TOKEN_ASSIGN, parts[0], parts[1]};
  for (size_t i = 0; i < ARRAY_LENGTH(BINARY_OPERATORS); i++)
    if (is_operation(printer, shape, KNOWN_EBinary, BINARY_OPERATORS[i].name))
      return (Infix){BINARY_OPERATORS[i].symbol, parts[1], parts[2]};
  if (!is_call(printer, shape, KNOWN_EIf, 3) || is_program_match(printer, shape)) return (Infix){0};
  if (is_truth_value(printer, parts[1], BUILTIN_TRUE)) return (Infix){TOKEN_OR_ELSE, parts[0], parts[2]};
  if (is_truth_value(printer, parts[2], BUILTIN_FALSE)) return (Infix){TOKEN_AND_ALSO, parts[0], parts[1]};
  return (Infix){0};
}

static bool is_if(const Printer *printer, const Shape *shape) {
  return is_call(printer, shape, KNOWN_EIf, 3) && as_infix(printer, shape).symbol == TOKEN_EOF &&
         !is_program_match(printer, shape);
}

static bool is_unit(const Printer *printer, Shape *shape) {
  return is_call(printer, without_value(printer, shape), KNOWN_VUnit, 0);
}

static void emit_branch(Printer *printer, const char *keyword, Shape *branch, Place place) {
  /* A `let` that ends the program needs no parentheses, but a `;` does. */
  if (place.is_last && is_let(printer, branch) && program_binder_name(printer, branch->arguments[0]))
    place = place_inside(true);
  emit(printer, keyword);
  layout_break(&printer->layout, INDENT);
  emit_program(printer, branch, place);
}

static void emit_if_chain(Printer *printer, Shape *shape, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_IF);
  for (const char *keyword = "if "; is_if(printer, shape); keyword = "else if ") {
    layout_open(&printer->layout);
    emit(printer, keyword);
    emit_program(printer, shape->arguments[0], (Place){LEVEL_STORE, false, true});
    emit_branch(printer, " then", shape->arguments[1], (Place){LEVEL_STORE, false, true});
    layout_close(&printer->layout);
    shape = shape->arguments[2];
    if (!is_unit(printer, shape)) layout_break(&printer->layout, 0);
  }
  if (!is_unit(printer, shape)) {
    layout_open(&printer->layout);
    emit_branch(printer, "else", shape, (Place){LEVEL_IF, place.is_last, true});
    layout_close(&printer->layout);
  }
  printer_leave(printer, has_parenthesis);
}

/* ---- Operators and applications ---- */

static void emit_infix(Printer *printer, Infix infix, Place place) {
  Level level = infix.symbol == TOKEN_ASSIGN ? LEVEL_STORE : program_operator_level(infix.symbol);
  bool has_parenthesis = printer_enter(printer, &place, level);
  bool would_index = infix.symbol == TOKEN_ASSIGN && is_array_read(printer, infix.left);
  emit(printer, would_index ? "(" : "");
  emit_program(printer, infix.left, (Place){left_operand_level(level), false, true});
  emit(printer, would_index ? ")" : "");
  if (infix.symbol == TOKEN_SLASH && literal_of(printer, infix.left) && literal_of(printer, infix.right))
    emit(printer, "/");
  else
    emit_operator(printer, infix.symbol);
  emit_program(printer, infix.right, (Place){right_operand_level(level), place.is_last, true});
  printer_leave(printer, has_parenthesis);
}

typedef struct Prefix {
  const char *text; /* NULL if there is none. */
  Level level;
} Prefix;

static Prefix as_prefix(const Printer *printer, const Shape *shape) {
  if (is_call(printer, shape, KNOWN_ELoad, 1)) return (Prefix){"!", LEVEL_ATOM};
  if (is_call(printer, shape, KNOWN_ERef, 1)) return (Prefix){"ref ", LEVEL_APPLICATION};
  if (is_call(printer, shape, KNOWN_ESample, 1)) return (Prefix){"sample ", LEVEL_APPLICATION};
  if (is_operation(printer, shape, KNOWN_EUnary, KNOWN_OFst)) return (Prefix){"fst ", LEVEL_APPLICATION};
  if (is_operation(printer, shape, KNOWN_EUnary, KNOWN_OSnd)) return (Prefix){"snd ", LEVEL_APPLICATION};
  if (is_operation(printer, shape, KNOWN_EUnary, KNOWN_ONot)) return (Prefix){"not ", LEVEL_NOT};
  if (is_operation(printer, shape, KNOWN_EUnary, KNOWN_ONeg)) return (Prefix){"-", LEVEL_NEGATION};
  return (Prefix){0};
}

static void emit_prefix(Printer *printer, const Shape *shape, Prefix prefix, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, prefix.level);
  emit(printer, prefix.text);
  Shape *operand = shape->arguments[shape->count - 1];
  const Term *literal = prefix.level == LEVEL_NEGATION ? literal_of(printer, operand) : NULL;
  /* `-2` is a number, and `-(2)` the operation that gives it. */
  bool would_be_number = literal && literal->kind == TERM_NUMERAL && number_sign(literal->number) >= 0;
  if (would_be_number) emit(printer, "(");
  emit_program(printer, operand,
               (Place){prefix.level < LEVEL_APPLICATION ? LEVEL_APPLICATION : LEVEL_ATOM, false, true});
  if (would_be_number) emit(printer, ")");
  printer_leave(printer, has_parenthesis);
}

static bool is_flip(const Printer *printer, const Shape *shape) {
  if (!is_call(printer, shape, KNOWN_ESample, 1)) return false;
  Infix bias = as_infix(printer, shape->arguments[0]);
  return bias.symbol == TOKEN_SLASH && is_whole_literal(printer, bias.left, 1) &&
         is_whole_literal(printer, bias.right, 2);
}

static void emit_call_parts(Printer *printer, Shape *shape) {
  if (!is_call(printer, shape, KNOWN_EApp, 2) || is_array_access(printer, shape)) {
    emit_program(printer, shape, OPERAND);
    return;
  }
  emit_call_parts(printer, shape->arguments[0]);
  layout_fill(&printer->layout, INDENT);
  emit_program(printer, shape->arguments[1], OPERAND);
}

static void emit_call(Printer *printer, Shape *shape, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_APPLICATION);
  emit_call_parts(printer, shape);
  printer_leave(printer, has_parenthesis);
}

static bool is_spliced(const Printer *printer, const Shape *shape) {
  return shows(printer, shape, is_call(printer, shape, KNOWN_EVal, 1) ? DETAIL_COERCION : DETAIL_SPLICE);
}

/* A pair of the logic is met in a coerced constructor. */
static bool is_pair(const Printer *printer, Shape *shape) {
  return (is_call(printer, shape, KNOWN_VPair, 2) || is_call(printer, shape, KNOWN_Pair, 2) ||
          is_operation(printer, shape, KNOWN_EBinary, KNOWN_OPair)) &&
         !is_construction(printer, shape);
}

static void emit_pair(Printer *printer, Shape *shape) {
  Shapes components = {0};
  do {
    shape = without_value(printer, shape);
    VECTOR_PUSH(printer->arena, &components, shape->arguments[shape->count - 2]);
    shape = shape->arguments[shape->count - 1];
  } while (is_pair(printer, without_value(printer, shape)) && !is_spliced(printer, shape));
  VECTOR_PUSH(printer->arena, &components, shape);
  emit_items(printer, "(", &components, ")", emit_program, true);
}

/* ---- Embedded terms ---- */

static bool is_program_name(const Printer *printer, const char *name) {
  for (size_t i = 0; i < printer->program_names.count; i++)
    if (text_equal(printer->program_names.items[i], name)) return true;
  return text_is_program_keyword(name);
}

/* A variable that is free in a definition is the program itself or one of its group, and shares its alias. */
static void emit_variable(Printer *printer, const char *name) {
  const Entity *entity = printer->request ? printer->request->entity : NULL;
  if (entity && entity->kind == ENTITY_PROGRAM && !printer->is_for_reading &&
      !is_program_name(printer, name)) {
    const char *own = scope_name_of(printer->theory->scope, entity);
    name = text_format(printer->arena, "%.*s%s", (int)(name_unqualified(own) - own), own, name);
  }
  emit(printer, name);
}

/* Whether a term is a name that means the same in this place of the program. */
static bool can_stand_bare(const Printer *printer, const Shape *shape) {
  if (embedded_term(printer, shape)) shape = embedded_term(printer, shape);
  if (shape->count > 0 || shape->kind == SHAPE_LAMBDA) return false;
  if (shape->kind == SHAPE_ELIDED) return true;
  if (shape->kind == SHAPE_BOUND)
    return shape->variable->name && !is_program_name(printer, shape->variable->name);
  if (shape_is_leaf(shape, TERM_NUMERAL)) return true;
  return !is_program_name(printer, shape_constant(shape) ? shape_constant(shape)->name : shape->head->name);
}

static bool shows_any_detail(const Printer *printer, const Shape *shape) {
  for (Detail detail = DETAIL_COERCION; detail < DETAIL_COUNT; detail++)
    if (shows(printer, shape, detail)) return true;
  return shape->count > 0 && shows_any_detail(printer, shape->arguments[shape->count - 1]);
}

static void emit_splice(Printer *printer, Shape *shape) {
  emit(printer, "$(");
  emit_term(printer, shape, place_inside(true));
  emit(printer, ")");
}

const char *decimal_text(Arena *arena, const Number *number) {
  const Number *size = number_sign(number) < 0 ? number_negate(arena, number) : number;
  const Number *whole = number_floor(arena, size);
  const Number *digits = number_add(arena, number_subtract(arena, size, whole), number_from_long(arena, 1));
  for (size_t i = 0; i < LONGEST_DECIMAL && !number_is_whole(digits); i++)
    digits = number_multiply(arena, digits, number_from_long(arena, 10));
  if (number_is_whole(number) || !number_is_whole(digits)) return NULL;
  return text_format(arena, "%s%s.%s", size == number ? "" : "-", number_text(arena, whole),
                     number_text(arena, digits) + 1);
}

static bool emit_decimal(Printer *printer, Shape *shape, Place place) {
  const Term *literal = printer->request->is_exact ? literal_of(printer, shape) : NULL;
  if (!literal || literal->kind != TERM_NUMERAL) return false;
  const char *text = decimal_text(printer->arena, literal->number);
  if (!text) return false;
  bool has_parenthesis = printer_enter(printer, &place, *text == '-' ? LEVEL_NEGATION : LEVEL_ATOM);
  emit(printer, text);
  printer_leave(printer, has_parenthesis);
  return true;
}

static void emit_embedded(Printer *printer, Shape *shape, Place place) {
  place.is_typed = true;
  if (emit_decimal(printer, shape, place)) return;
  if (can_stand_bare(printer, shape) && !shows_any_detail(printer, shape))
    emit_term(printer, shape, place);
  else
    emit_splice(printer, shape);
}

void emit_program(Printer *printer, Shape *shape, Place place) {
  bool is_term = is_spliced(printer, shape);
  shape = without_value(printer, without_links(printer, shape));
  Infix infix = as_infix(printer, shape);
  Prefix prefix = as_prefix(printer, shape);
  if (is_term)
    emit_splice(printer, shape);
  else if (variable_name(printer, shape))
    emit_variable(printer, variable_name(printer, shape));
  else if (is_program_match(printer, shape))
    emit_program_match(printer, shape, place);
  else if (is_array_access(printer, shape))
    emit_array_access(printer, shape, place);
  else if (is_flip(printer, shape))
    emit(printer, "flip");
  else if (infix.symbol != TOKEN_EOF)
    emit_infix(printer, infix, place);
  else if (prefix.text)
    emit_prefix(printer, shape, prefix, place);
  else if (is_let(printer, shape))
    emit_sequence(printer, shape, place);
  else if (is_if(printer, shape))
    emit_if_chain(printer, shape, place);
  else if (is_function(printer, shape, KNOWN_ERec) || is_function_value(printer, shape))
    emit_function(printer, shape, place);
  else if (is_call(printer, shape, KNOWN_EApp, 2))
    emit_call(printer, shape, place);
  else if (is_pair(printer, shape))
    emit_pair(printer, shape);
  else if (!emit_construction(printer, shape, place, emit_program))
    emit_embedded(printer, shape, place);
}

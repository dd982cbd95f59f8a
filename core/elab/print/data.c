/* data.c: constructors, `match` and arrays in programs, and constructors among values. */
#include "elab/print/printer.h"

#include "elab/known/data.h"

/* ---- Constructors ---- */

typedef struct Construction {
  const Constant *constructor; /* NULL if the shape is no such thing. */
  Shapes fields;
} Construction;

/* The two halves of a pair, whether it is a value or still an operation; or NULL. */
static Shape *const *halves_of(const Printer *printer, Shape *shape) {
  shape = without_value(printer, shape);
  if (is_call(printer, shape, KNOWN_VPair, 2)) return shape->arguments;
  bool is_pair =
      is_call(printer, shape, KNOWN_EBinary, 3) && is_call(printer, shape->arguments[0], KNOWN_OPair, 0);
  return is_pair ? shape->arguments + 1 : NULL;
}

static Construction tagged(const Printer *printer, const Shape *tag, Shape *fields) {
  if (!shape_is_leaf(tag, TERM_NUMERAL)) return (Construction){0};
  Construction found = {.constructor = tag_constructor(printer->theory, tag->head->number)};
  uint32_t arity = found.constructor ? found.constructor->arity : 0;
  if (arity == 0 && !is_call(printer, without_value(printer, fields), KNOWN_VUnit, 0))
    return (Construction){0};
  for (uint32_t i = 0; i < arity; i++) {
    bool is_rest = i + 1 == arity || without_value(printer, fields)->kind == SHAPE_ELIDED;
    Shape *const *halves = is_rest ? NULL : halves_of(printer, fields);
    if (!is_rest && !halves) return (Construction){0};
    VECTOR_PUSH(printer->arena, &found.fields, halves ? halves[0] : fields);
    if (halves) fields = halves[1];
  }
  return found;
}

static Construction as_construction(const Printer *printer, Shape *shape) {
  shape = without_value(printer, shape);
  if (is_call(printer, shape, KNOWN_VData, 2))
    return tagged(printer, shape->arguments[0], shape->arguments[1]);
  Shape *const *halves = halves_of(printer, shape);
  const Shape *tag = halves ? without_value(printer, halves[0]) : NULL;
  if (tag && is_call(printer, tag, KNOWN_VTag, 1)) return tagged(printer, tag->arguments[0], halves[1]);
  if (coerced_data(printer, shape)) shape = coerced_data(printer, shape);
  const Constant *constructor = shape_constant(shape);
  if (!is_data_constructor(printer->theory, constructor) || shape->count != constructor->arity)
    return (Construction){0};
  return (Construction){constructor, {shape->arguments, shape->count, 0}};
}

static bool constructs(const Printer *printer, const Constant *constructor, KnownName name) {
  return constructor && constructor == known_constant(printer->theory, name);
}

static const char *constructor_name(Printer *printer, const Constant *constructor) {
  return printer_name_of(printer, term_constant(printer->theory->kernel, constructor, constructor->type));
}

static void emit_list(Printer *printer, Shape *list, Place place, PrintRule *rule) {
  Shapes items = {0};
  Construction rest = as_construction(printer, list);
  for (; constructs(printer, rest.constructor, KNOWN_Cons); rest = as_construction(printer, list)) {
    VECTOR_PUSH(printer->arena, &items, rest.fields.items[0]);
    list = rest.fields.items[1];
  }
  bool is_cut = without_value(printer, list)->kind == SHAPE_ELIDED;
  if (is_cut) VECTOR_PUSH(printer->arena, &items, list);
  if (is_cut || constructs(printer, rest.constructor, KNOWN_Nil)) {
    emit_items(printer, "[", &items, "]", rule, true);
    return;
  }
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_LIST);
  for (size_t i = 0; i < items.count; i++) {
    rule(printer, items.items[i], (Place){left_operand_level(LEVEL_LIST), false, true});
    emit_operator(printer, TOKEN_CONS);
  }
  rule(printer, list, (Place){LEVEL_LIST, place.is_last, true});
  printer_leave(printer, has_parenthesis);
}

bool emit_construction(Printer *printer, Shape *shape, Place place, PrintRule *rule) {
  Construction found = as_construction(printer, shape);
  if (!found.constructor) return false;
  if (found.constructor->datatype == known_former(printer->theory, KNOWN_TYPE_list)) {
    emit_list(printer, shape, place, rule);
    return true;
  }
  bool has_parenthesis = printer_enter(printer, &place, found.fields.count ? LEVEL_APPLICATION : LEVEL_ATOM);
  emit(printer, constructor_name(printer, found.constructor));
  for (size_t i = 0; i < found.fields.count; i++) {
    layout_fill(&printer->layout, INDENT);
    rule(printer, found.fields.items[i], (Place){LEVEL_ATOM, false, true});
  }
  printer_leave(printer, has_parenthesis);
  return true;
}

bool is_construction(const Printer *printer, Shape *shape) {
  return as_construction(printer, shape).constructor != NULL;
}

/* ---- Patterns. They are printed from their terms, which are never elided. ---- */

static bool is_form(const Printer *printer, const Term *term, KnownName name, size_t count,
                    const Term **parts) {
  return known_is_call(printer->theory, term, name, count, parts);
}

/* Whether the term is `EApp (EVal (function argument)) _`; the argument is then set. */
static bool calls_mark(const Printer *printer, const Term *term, KnownName function, const Term **argument) {
  const Term *parts[2];
  return is_form(printer, term, KNOWN_EApp, 2, parts) && is_form(printer, parts[0], KNOWN_EVal, 1, parts) &&
         is_form(printer, parts[0], function, argument ? 1 : 0, argument);
}

static const Constant *pattern_constructor(const Printer *printer, const Term *pattern, const Term **fields) {
  const Term *parts[2];
  bool is_tagged = is_form(printer, pattern, KNOWN_PData, 2, parts) ||
                   (is_form(printer, pattern, KNOWN_PLiteral, 1, parts) &&
                    is_form(printer, parts[0], KNOWN_VData, 2, parts));
  if (!is_tagged || parts[0]->kind != TERM_NUMERAL) return NULL;
  *fields = parts[1];
  return tag_constructor(printer->theory, parts[0]->number);
}

/* Whether the pattern is `head :: tail`, which then go to `halves`. */
static bool is_cons_pattern(const Printer *printer, const Term *pattern, const Term **halves) {
  const Term *fields = NULL;
  return constructs(printer, pattern_constructor(printer, pattern, &fields), KNOWN_Cons) &&
         is_form(printer, fields, KNOWN_PPair, 2, halves);
}

/* Takes each name from the `let` at the start of `*body`. */
static void emit_pattern(Printer *printer, const Term *pattern, Level level, Shape **body);

static void emit_pattern_name(Printer *printer, Shape **body) {
  bool is_bound =
      is_call(printer, *body, KNOWN_ELet, 3) && program_binder_name(printer, (*body)->arguments[0]);
  const char *name = is_bound ? program_binder_name(printer, (*body)->arguments[0]) : "…";
  VECTOR_PUSH(printer->arena, &printer->program_names, name);
  emit(printer, name);
  if (is_bound) *body = (*body)->arguments[2];
}

static void emit_list_pattern(Printer *printer, const Term *pattern, Level level, Shape **body) {
  const Term *halves[2];
  const Term *end = pattern;
  while (is_cons_pattern(printer, end, halves)) end = halves[1];
  bool is_closed = constructs(printer, pattern_constructor(printer, end, halves), KNOWN_Nil);
  bool has_parenthesis = !is_closed && level > LEVEL_LIST;
  emit(printer, is_closed ? "[" : has_parenthesis ? "(" : "");
  for (; is_cons_pattern(printer, pattern, halves); pattern = halves[1]) {
    emit_pattern(printer, halves[0], is_closed ? LEVEL_LIST : LEVEL_SUM, body);
    emit(printer, !is_closed ? " :: " : halves[1] == end ? "" : ", ");
  }
  if (!is_closed) emit_pattern(printer, end, LEVEL_LIST, body);
  emit(printer, is_closed ? "]" : has_parenthesis ? ")" : "");
}

static void emit_constructor_pattern(Printer *printer, const Constant *constructor, const Term *fields,
                                     Level level, Shape **body) {
  bool has_parenthesis = constructor->arity > 0 && level > LEVEL_APPLICATION;
  if (has_parenthesis) emit(printer, "(");
  emit(printer, constructor_name(printer, constructor));
  for (uint32_t i = 0; i < constructor->arity; i++) {
    const Term *halves[2] = {fields, fields};
    if (i + 1 < constructor->arity) is_form(printer, fields, KNOWN_PPair, 2, halves);
    emit(printer, " ");
    emit_pattern(printer, halves[0], LEVEL_ATOM, body);
    fields = halves[1];
  }
  if (has_parenthesis) emit(printer, ")");
}

static void emit_literal_pattern(Printer *printer, const Term *value, Level level) {
  const Term *inner = value->kind == TERM_APPLY ? value->argument : NULL;
  if (!inner || inner->kind != TERM_NUMERAL) {
    emit(printer, !inner ? "()" : term_is(inner, BUILTIN_TRUE, NULL) ? "true" : "false");
    return;
  }
  const char *decimal = decimal_text(printer->arena, inner->number);
  const char *text = decimal ? decimal : number_text(printer->arena, inner->number);
  emit(printer, *text == '-' && level == LEVEL_ATOM ? text_format(printer->arena, "(%s)", text) : text);
}

static void emit_pattern(Printer *printer, const Term *pattern, Level level, Shape **body) {
  const Term *parts[2];
  const Constant *constructor = pattern_constructor(printer, pattern, parts);
  if (constructs(printer, constructor, KNOWN_Nil) ||
      is_cons_pattern(printer, pattern, (const Term *[2]){0})) {
    emit_list_pattern(printer, pattern, level, body);
  } else if (constructor) {
    emit_constructor_pattern(printer, constructor, parts[0], level, body);
  } else if (is_form(printer, pattern, KNOWN_PPair, 2, NULL)) {
    emit(printer, "(");
    for (; is_form(printer, pattern, KNOWN_PPair, 2, parts); pattern = parts[1]) {
      emit_pattern(printer, parts[0], LEVEL_LIST, body);
      emit(printer, ", ");
    }
    emit_pattern(printer, pattern, LEVEL_LIST, body);
    emit(printer, ")");
  } else if (is_form(printer, pattern, KNOWN_PLiteral, 1, parts)) {
    emit_literal_pattern(printer, parts[0], level);
  } else if (is_form(printer, pattern, KNOWN_PName, 0, NULL)) {
    emit_pattern_name(printer, body);
  } else {
    emit(printer, "_");
  }
}

/* ---- `match` ---- */

/* The pattern of the first of these rows; NULL if there is none. */
static const Term *first_pattern(const Printer *printer, const Shape *rows) {
  const Term *pattern = NULL;
  bool is_row = is_call(printer, rows, KNOWN_EIf, 3) &&
                calls_mark(printer, rows->arguments[0]->source, KNOWN_fits, &pattern);
  return is_row && !pattern->newest && !pattern->loose ? pattern : NULL;
}

static bool binds_subject(const Printer *printer, const Shape *shape) {
  const char *name =
      is_call(printer, shape, KNOWN_ELet, 3) ? program_binder_name(printer, shape->arguments[0]) : NULL;
  return name && text_equal(name, MATCHED_NAME);
}

/* Once the matched value is known, it stands in each row. */
bool is_program_match(const Printer *printer, const Shape *shape) {
  return binds_subject(printer, shape) || (first_pattern(printer, shape) && shape->arguments[0]->count == 2);
}

static void emit_row(Printer *printer, const Shape *row) {
  size_t scope = printer->program_names.count;
  Shape *body = row->arguments[1];
  layout_open(&printer->layout);
  emit(printer, "| ");
  emit_pattern(printer, first_pattern(printer, row), LEVEL_LIST, &body);
  emit(printer, " =>");
  layout_break(&printer->layout, INDENT);
  emit_program(printer, body, place_inside(true));
  layout_close(&printer->layout);
  printer->program_names.count = scope;
}

void emit_program_match(Printer *printer, Shape *shape, Place place) {
  bool has_parenthesis = printer_enter(printer, &place, LEVEL_APPLICATION);
  bool is_bound = binds_subject(printer, shape);
  emit(printer, "match ");
  emit_program(printer, (is_bound ? shape : shape->arguments[0])->arguments[1], place_inside(true));
  emit(printer, " with");
  Shape *rows = is_bound ? shape->arguments[2] : shape;
  for (; first_pattern(printer, rows); rows = rows->arguments[2]) {
    layout_break(&printer->layout, 0);
    emit_row(printer, rows);
  }
  layout_break(&printer->layout, 0);
  emit(printer, calls_mark(printer, rows->source, KNOWN_no_row, NULL) ? "end" : "… end");
  printer_leave(printer, has_parenthesis);
}

/* ---- Arrays ---- */

/* Whether it calls the library's `function` on exactly `count` arguments, which go to `arguments`. */
static bool is_primitive(const Printer *printer, Shape *shape, KnownName function, size_t count,
                         Shape **arguments) {
  for (; count > 0 && is_call(printer, shape, KNOWN_EApp, 2); shape = shape->arguments[0])
    arguments[--count] = shape->arguments[1];
  return count == 0 && is_call(printer, shape, KNOWN_EVal, 1) &&
         is_call(printer, shape->arguments[0], function, 0);
}

bool is_array_read(const Printer *printer, Shape *shape) {
  return is_primitive(printer, shape, KNOWN_array_get, 2, (Shape *[2]){0});
}

bool is_array_access(const Printer *printer, Shape *shape) {
  return is_array_read(printer, shape) || is_primitive(printer, shape, KNOWN_array_set, 3, (Shape *[3]){0});
}

void emit_array_access(Printer *printer, Shape *shape, Place place) {
  Shape *parts[3] = {0};
  bool stores = is_primitive(printer, shape, KNOWN_array_set, 3, parts);
  if (!stores && !is_primitive(printer, shape, KNOWN_array_get, 2, parts)) return;
  bool has_parenthesis = printer_enter(printer, &place, stores ? LEVEL_STORE : LEVEL_ATOM);
  bool is_loaded = is_call(printer, parts[0], KNOWN_ELoad, 1); /* `!r[i]` is `!(r[i])`. */
  emit(printer, is_loaded ? "(" : "");
  emit_program(printer, parts[0], (Place){LEVEL_ATOM, false, true});
  emit(printer, is_loaded ? ")[" : "[");
  emit_program(printer, parts[1], place_inside(true));
  emit(printer, "]");
  if (stores) {
    emit_operator(printer, TOKEN_ASSIGN);
    emit_program(printer, parts[2], (Place){LEVEL_STORE, place.is_last, true});
  }
  printer_leave(printer, has_parenthesis);
}

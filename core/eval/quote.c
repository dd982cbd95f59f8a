/* quote.c: values back as terms, so that messages use the printer's notation. */
#include "eval/interpret.h"

#include "base/text.h"
#include "elab/print/print.h"
#include "eval/constructor.h"

enum { LINE_BYTES = 120, UNBROKEN_WIDTH = 100000 };

/* The variables that stand for the binders passed so far, innermost first. */
typedef struct Opened {
  const Term *variable;
  const struct Opened *outer;
} Opened;

static const Term *close_term(Interpreter *interpreter, const Term *term, const Opened *opened,
                              const Bound *bound) {
  Kernel *kernel = &interpreter->kernel;
  if (term->loose == 0) return term;
  budget_spend(&interpreter->budget, 1);
  if (term->kind == TERM_APPLY)
    return term_apply(kernel, close_term(interpreter, term->function, opened, bound),
                      close_term(interpreter, term->argument, opened, bound));
  if (term->kind == TERM_LAMBDA) {
    Opened inner = {term_variable(kernel, term->name, type_domain(term->type)), opened};
    return term_lambda(kernel, inner.variable, close_term(interpreter, term->body, &inner, bound));
  }
  uint32_t index = term->index;
  for (; opened && index > 0; index--) opened = opened->outer;
  if (opened) return opened->variable;
  for (; bound && index > 0; index--) bound = bound->outer;
  return bound ? value_quote(interpreter, bound->value, term->type) : NULL;
}

static const Term *quote_call(Interpreter *interpreter, const Term *head, const Value *value) {
  for (size_t i = 0; head && i < value->count; i++)
    head = term_apply(&interpreter->kernel, head,
                      value_quote(interpreter, value->parts[i], type_domain(head->type)));
  return head;
}

/* The terms that the printer knows the notation of, for the encodings of programs/constructors.amy. NULL for
 * others.
 */
static const Term *quote_encoded(Interpreter *interpreter, const Value *value, const Type *type) {
  Theory *theory = &interpreter->theory;
  if (is_match(interpreter, value))
    return term_variable(theory->kernel,
                         text_format(&interpreter->arena, "match %s with … end",
                                     value_text(interpreter, value->parts[1], type)),
                         type);
  if (!data_is(interpreter, value, KNOWN_VPair)) return NULL;
  Values locations = {0};
  if (val_locations(interpreter, value, &locations)) {
    const char *label = map_get(&interpreter->labels, value, 0);
    return term_variable(
        theory->kernel,
        label ? label : text_format(&interpreter->arena, "<array of size %zu>", locations.count), type);
  }
  const Type *integer = type_basic(theory->kernel, TYPE_INT);
  const Number *tag = val_tag(interpreter, value);
  if (tag) return KNOWN_CALL(theory, KNOWN_VTag, term_numeral(theory->kernel, tag, integer));
  tag = val_tag(interpreter, value->parts[0]);
  if (!tag) return NULL;
  return KNOWN_CALL(theory, KNOWN_VData, term_numeral(theory->kernel, tag, integer),
                    value_quote(interpreter, value->parts[1], type));
}

/* A program keeps its name. Other values do not: it may be chance that a constant has the same one. */
static const Term *quote_data(Interpreter *interpreter, const Value *value, const Type *type) {
  Kernel *kernel = &interpreter->kernel;
  const Constant *name = map_get(&interpreter->names, value, 0);
  bool is_code =
      known_type_is(&interpreter->theory, type, KNOWN_TYPE_expr) && !data_is(interpreter, value, KNOWN_EVal);
  if (name && (is_code || data_is(interpreter, value, KNOWN_VRec))) return term_constant(kernel, name, type);
  if (type->former != value->constant->datatype) return NULL;
  const Term *encoded = quote_encoded(interpreter, value, type);
  if (encoded) return encoded;
  Types fields = constructor_fields(kernel, value->constant, type);
  for (size_t i = fields.count; i-- > 0;) type = type_function(kernel, fields.items[i], type);
  return quote_call(interpreter, term_constant(kernel, value->constant, type), value);
}

static const char *dist_text(Interpreter *interpreter, const Value *dist, const Type *type) {
  TextBuilder text = {.arena = &interpreter->arena};
  for (size_t i = 0; i < dist_size(dist) && text.length < LINE_BYTES; i++) {
    Weighted entry = dist_entry(dist, i);
    text_append_format(&text, "%s%s: %s", i ? ", " : "{", value_text(interpreter, entry.value, type),
                       number_text(&interpreter->arena, entry.mass));
  }
  text_append(&text, text.length < LINE_BYTES ? "}" : " …}");
  return text_built(&text);
}

static const Term *quote_map(Interpreter *interpreter, const Value *map, const Type *type) {
  Theory *theory = &interpreter->theory;
  if (!known_type_is(theory, type, KNOWN_TYPE_finmap)) return NULL;
  const Term *term = term_constant(theory->kernel, known_constant(theory, KNOWN_finmap_empty), type);
  for (size_t i = 0; i < map->count; i += 2)
    term = KNOWN_CALL(theory, KNOWN_finmap_put, term,
                      value_quote(interpreter, map->parts[i], type->arguments[0]),
                      value_quote(interpreter, map->parts[i + 1], type->arguments[1]));
  return term;
}

static const char *location_name(Interpreter *interpreter, const Value *location) {
  const char *label = map_get(&interpreter->labels, location, 0);
  return label ? label : text_format(&interpreter->arena, "ℓ%zu", (size_t)location->index);
}

static const Term *quote(Interpreter *interpreter, const Value *value, const Type *type) {
  Kernel *kernel = &interpreter->kernel;
  const Suspension *suspension = value->pointer;
  switch (value->kind) {
  case VALUE_NUMBER: return term_numeral(kernel, value->number, type);
  case VALUE_NAME: return term_name_literal(kernel, value->text);
  case VALUE_DATA: return quote_data(interpreter, value, type);
  case VALUE_MAP: return quote_map(interpreter, value, type);
  case VALUE_CALL:
  case VALUE_WAITING: return quote_call(interpreter, value->term, value);
  case VALUE_LAMBDA:
  case VALUE_THUNK: return close_term(interpreter, suspension->term, NULL, suspension->bound);
  case VALUE_RANDOM:
  case VALUE_HOLE: return term_variable(kernel, value->term->name, type);
  case VALUE_WHOLE: return value_quote(interpreter, value->parts[0], type);
  case VALUE_LOCATION: return term_variable(kernel, location_name(interpreter, value), type);
  case VALUE_DIST:
    if (!known_type_is(&interpreter->theory, type, KNOWN_TYPE_dist)) return NULL;
    return term_variable(kernel, dist_text(interpreter, value, type->arguments[0]), type);
  default: return NULL;
  }
}

const Term *value_quote(Interpreter *interpreter, const Value *value, const Type *type) {
  if (!type) return NULL;
  if (!value) return term_variable(&interpreter->kernel, "…", type);
  budget_descend(&interpreter->budget);
  const Term *term = quote(interpreter, value, type);
  budget_ascend(&interpreter->budget);
  return term;
}

const char *line_cut(Arena *arena, const char *text) {
  size_t length = strcspn(text, "\n");
  if (length <= LINE_BYTES && !text[length]) return text;
  if (length > LINE_BYTES) length = LINE_BYTES;
  while (length > 0 && (text[length] & 0xc0) == 0x80) length--;
  return text_format(arena, "%.*s …", (int)length, text);
}

/* A `val` and an `expr` are shown as programs, and those print as random variables do. */
const char *term_text(Interpreter *interpreter, const Term *term) {
  Theory *theory = &interpreter->theory;
  if (term && known_type_is(theory, term->type, KNOWN_TYPE_val)) term = KNOWN_CALL(theory, KNOWN_EVal, term);
  const Type *outcome = known_type(theory, KNOWN_TYPE_outcome, NULL, NULL);
  if (term && outcome && known_type_is(theory, term->type, KNOWN_TYPE_expr))
    term = term_lambda(theory->kernel, term_variable(theory->kernel, "o", outcome), term);
  return term ? line_cut(&interpreter->arena, print_sketch(theory, term, UNBROKEN_WIDTH)) : "…";
}

const char *value_text(Interpreter *interpreter, const Value *value, const Type *type) {
  return term_text(interpreter, value_quote(interpreter, value, type));
}

#include "elab/print.h"

#include "elab/print_internal.h"
#include "elab/tuple_name.h"

enum { SMALL_SUFFIXES = 9, LONGEST_TYPE = 2000 };

/* ---- Parentheses, names and punctuation ---- */

bool printer_enter(Printer *printer, Place *place, Level level) {
  bool needs_parenthesis =
      level == LEVEL_BINDER ? !place->is_last || place->level > LEVEL_NOT : level < place->level;
  if (needs_parenthesis) {
    emit(printer, "(");
    *place = place_inside(place->is_typed);
  }
  layout_open(&printer->layout);
  return needs_parenthesis;
}

void printer_leave(Printer *printer, bool has_parenthesis) {
  layout_close(&printer->layout);
  if (has_parenthesis) emit(printer, ")");
}

const char *printer_bind(Printer *printer, Variable *variable) {
  const char *stem = tuple_name_plain(variable->hint);
  if (!stem || !text_is_name(stem)) stem = "x";
  const char *name = stem;
  for (size_t suffix = 1; text_map_get(&printer->taken, name); suffix++) {
    /* Skipping ahead keeps a long run of one name from taking quadratic time. */
    if (suffix > SMALL_SUFFIXES && suffix < printer->bound.count) suffix = printer->bound.count;
    name = text_format(printer->arena, "%s%zu", stem, suffix);
  }
  text_map_put(printer->arena, &printer->taken, name, variable);
  VECTOR_PUSH(printer->arena, &printer->bound, name);
  return variable->name = name;
}

void printer_unbind(Printer *printer, size_t count) {
  while (printer->bound.count > count)
    text_map_put(printer->arena, &printer->taken, printer->bound.items[--printer->bound.count], NULL);
}

void emit_operator(Printer *printer, TokenKind symbol) {
  Level level = term_operator_level(symbol);
  if (level == LEVEL_NONE) level = program_operator_level(symbol);
  if (level >= LEVEL_COMPARISON)
    layout_fill(&printer->layout, INDENT);
  else
    layout_break(&printer->layout, level == LEVEL_ASSIGNMENT ? INDENT : 0);
  emit(printer, token_spelling(symbol));
  emit(printer, " ");
}

void emit_numeral(Printer *printer, const Number *number, Place place) {
  Level level = number_sign(number) < 0 ? LEVEL_NEGATION : LEVEL_ATOM;
  bool has_parenthesis = printer_enter(printer, &place, number_is_whole(number) ? level : LEVEL_PRODUCT);
  emit(printer, number_text(printer->arena, number));
  printer_leave(printer, has_parenthesis);
}

void emit_items(Printer *printer, const char *open, const Shapes *items, const char *close, PrintRule *rule,
                bool is_typed) {
  emit(printer, open);
  layout_open(&printer->layout);
  for (size_t i = 0; i < items->count; i++) {
    if (i > 0) {
      emit(printer, ",");
      layout_fill(&printer->layout, 0);
    }
    rule(printer, items->items[i], place_inside(is_typed));
  }
  layout_close(&printer->layout);
  emit(printer, close);
}

/* ---- Types ---- */

static Level type_level(Theory *theory, const Type *type) {
  if (!type->former || type->former->arity == 0) return LEVEL_ATOM;
  if (known_type_is(theory, type, KNOWN_TYPE_pair)) return LEVEL_PRODUCT;
  if (!type_is(type, TYPE_FUNCTION) || known_type_is(theory, type_domain(type), KNOWN_TYPE_outcome))
    return LEVEL_APPLICATION;
  return LEVEL_IMPLICATION;
}

static void append_type(Theory *theory, TextBuilder *text, const Type *type, Level level);

static void append_compound_type(Theory *theory, TextBuilder *text, const Type *type, Level level) {
  if (level == LEVEL_PRODUCT || level == LEVEL_IMPLICATION) {
    append_type(theory, text, type->arguments[0], level + 1);
    text_append(text, level == LEVEL_PRODUCT ? " * " : " -> ");
    append_type(theory, text, type->arguments[1], level);
    return;
  }
  bool is_random = type_is(type, TYPE_FUNCTION);
  text_append(text, is_random ? "rv" : type->former->name);
  for (uint32_t i = is_random; i < type->former->arity; i++) {
    text_append(text, " ");
    append_type(theory, text, type->arguments[i], LEVEL_ATOM);
  }
}

static void append_type(Theory *theory, TextBuilder *text, const Type *type, Level level) {
  if (text->length > LONGEST_TYPE) {
    text_append(text, "…");
  } else if (!type->former) {
    const char *name = type->name ? type->name : "";
    text_append_format(text, "%s%s", type->id ? "?" : "",
                       name + (type->id && (*name == '\'' || *name == '?')));
  } else {
    Level own = type_level(theory, type);
    if (own < level) text_append(text, "(");
    append_compound_type(theory, text, type, own);
    if (own < level) text_append(text, ")");
  }
}

static const char *type_text(Theory *theory, const Type *type, Level level) {
  TextBuilder text = {.arena = theory->kernel->arena};
  append_type(theory, &text, type, level);
  return text_built(&text);
}

const char *print_type(Theory *theory, const Type *type) {
  return type ? type_text(theory, type, LEVEL_NONE) : "?";
}

/* ---- Terms ---- */

static Printer printer_start(Theory *theory) {
  Arena *arena = theory->kernel->arena;
  return (Printer){.theory = theory, .arena = arena, .layout = {.arena = arena}};
}

static const char *print_with(Theory *theory, PrintRule *rule, const Term *term, size_t width) {
  if (!term) return "?";
  Printer printer = printer_start(theory);
  rule(&printer, shape_of_term(printer.arena, term, &printer.taken), place_inside(true));
  return layout_render(&printer.layout, width);
}

const char *print_term(Theory *theory, const Term *term, size_t width) {
  return print_with(theory, emit_term, term, width);
}

const char *print_random(Theory *theory, const Term *term, size_t width) {
  bool is_random = term && known_type_is(theory, type_domain(term->type), KNOWN_TYPE_outcome);
  return print_with(theory, is_random ? emit_random : emit_term, term, width);
}

static void emit_random_operand(Printer *printer, Shape *shape, Place place) {
  emit_random(printer, shape, (Place){LEVEL_LIST, false, place.is_typed});
}

const char *print_random_operand(Theory *theory, const Term *term) {
  return print_with(theory, emit_random_operand, term, SIZE_MAX / 2);
}

/* ---- Entities ---- */

static void emit_datatype(Printer *printer, const TypeFormer *former) {
  emit(printer, "type ");
  emit(printer, former->name);
  for (uint32_t i = 0; i < former->arity; i++) {
    emit(printer, " ");
    emit(printer, print_type(printer->theory, former->generic->arguments[i]));
  }
  for (uint32_t i = 0; i < former->constructor_count; i++) {
    layout_break(&printer->layout, INDENT);
    emit(printer, i == 0 ? "= " : "| ");
    emit(printer, former->constructors[i]->name);
    for (const Type *rest = former->constructors[i]->type; type_domain(rest); rest = type_range(rest)) {
      emit(printer, " ");
      emit(printer, type_text(printer->theory, type_domain(rest), LEVEL_ATOM));
    }
  }
}

static void emit_signature(Printer *printer, const Entity *entity) {
  emit(printer, entity->constant->kind == CONSTANT_CONSTRUCTOR ? "" : "def ");
  emit(printer, entity->name);
  emit(printer, " :");
  layout_break(&printer->layout, INDENT);
  emit(printer, print_type(printer->theory, entity->constant->type));
}

/* The type of the variable that `statement` starts by binding, if that is the parameter at `index`. */
static const Type *variable_type(const Entity *entity, size_t index, const Shape *statement) {
  if (index >= entity->parameter_count || entity->parameters[index].is_hypothesis) return NULL;
  return shape_is_builtin(statement, BUILTIN_FORALL) ? type_domain(statement->arguments[0]->type) : NULL;
}

/* Prints the next `(x y : T)` or `(h : fact)`, and moves past it. False if there is none. */
static bool emit_parameters(Printer *printer, const Entity *entity, size_t *index, Shape **statement) {
  const Type *type = variable_type(entity, *index, *statement);
  bool is_hypothesis = *index < entity->parameter_count && entity->parameters[*index].is_hypothesis;
  if (!type && !(is_hypothesis && shape_is_builtin(*statement, BUILTIN_IMPLIES))) return false;
  layout_fill(&printer->layout, 2 * INDENT);
  if (is_hypothesis) {
    emit(printer, text_format(printer->arena, "(%s : ", entity->parameters[(*index)++].name));
    emit_term(printer, (*statement)->arguments[0], place_inside(true));
    emit(printer, ")");
    *statement = (*statement)->arguments[1];
    return true;
  }
  emit(printer, "(");
  for (const Type *next = type; next && type_equal(next, type);
       next = variable_type(entity, *index, *statement)) {
    Shape *lambda = shape_as_lambda(printer->arena, (*statement)->arguments[0], NULL);
    lambda->variable->hint = entity->parameters[(*index)++].name;
    emit(printer, printer_bind(printer, lambda->variable));
    emit(printer, " ");
    *statement = lambda->body;
  }
  emit(printer, text_format(printer->arena, ": %s)", print_type(printer->theory, type)));
  return true;
}

static void emit_statement(Printer *printer, const Entity *entity) {
  Shape *statement = shape_of_term(printer->arena, entity_statement(entity), &printer->taken);
  layout_open(&printer->layout);
  emit(printer, entity->kind == ENTITY_AXIOM ? "axiom " : "theorem ");
  emit(printer, entity->name);
  size_t index = 0;
  while (emit_parameters(printer, entity, &index, &statement)) continue;
  emit(printer, " :");
  layout_close(&printer->layout);
  layout_break(&printer->layout, INDENT);
  emit_term(printer, statement, place_inside(true));
}

static void emit_program_entity(Printer *printer, const Entity *entity) {
  emit(printer, "program ");
  emit(printer, entity->name);
  if (entity->constant->body)
    emit_program_definition(printer, shape_of_term(printer->arena, entity->constant->body, &printer->taken));
}

const char *print_entity(Theory *theory, const Entity *entity, size_t width) {
  Printer printer = printer_start(theory);
  layout_open(&printer.layout);
  switch (entity->kind) {
  case ENTITY_TYPE: emit_datatype(&printer, entity->former); break;
  case ENTITY_CONSTANT: emit_signature(&printer, entity); break;
  case ENTITY_PROGRAM: emit_program_entity(&printer, entity); break;
  case ENTITY_THEOREM:
  case ENTITY_AXIOM: emit_statement(&printer, entity); break;
  }
  layout_close(&printer.layout);
  return layout_render(&printer.layout, width);
}

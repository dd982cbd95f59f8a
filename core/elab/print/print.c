#include "elab/print/print.h"

#include "elab/print/printer.h"

/* ---- Parentheses and punctuation ---- */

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

/* ---- Terms ---- */

Printer printer_start(Theory *theory) {
  Arena *arena = theory->kernel->arena;
  return (Printer){.theory = theory, .arena = arena, .layout = {.arena = arena}};
}

Printer printer_run(Theory *theory, const Request *request, Details details, bool is_for_reading) {
  Printer printer = printer_start(theory);
  printer.request = request;
  printer.details = details;
  printer.is_for_reading = is_for_reading;
  Shape *shape = shape_of_term(printer.arena, request->term, &printer.census);
  printer_name_variables(&printer);
  request->rule(&printer, shape, place_inside(true));
  return printer;
}

const char *print_request(Theory *theory, Request request, size_t width) {
  if (!request.term) return "?";
  Printer printer = printer_run(theory, &request, (Details){0}, false);
  Details details = details_needed(theory, &request, &printer.census);
  if (details.site_count > 0) printer = printer_run(theory, &request, details, false);
  return layout_render(&printer.layout, width);
}

const char *print_term(Theory *theory, const Term *term, size_t width) {
  return print_request(theory, (Request){.term = term, .rule = emit_term}, width);
}

const char *print_exactly(Theory *theory, const Term *term, size_t width) {
  return print_request(theory, (Request){.term = term, .rule = emit_term, .is_exact = true}, width);
}

static Request random_request(Theory *theory, const Term *term) {
  if (!term || !known_type_is(theory, type_domain(term->type), KNOWN_TYPE_outcome))
    return (Request){.term = term, .rule = emit_term};
  bool is_program = known_type_is(theory, type_range(term->type), KNOWN_TYPE_expr);
  return (Request){
      .term = term, .rule = is_program ? emit_random_program : emit_random, .is_program = is_program};
}

const char *print_random(Theory *theory, const Term *term, size_t width) {
  return print_request(theory, random_request(theory, term), width);
}

const char *print_sketch(Theory *theory, const Term *term, size_t width) {
  Request request = random_request(theory, term);
  request.is_sketch = true;
  return print_request(theory, request, width);
}

static void emit_random_operand(Printer *printer, Shape *shape, Place place) {
  emit_random(printer, shape, (Place){LEVEL_LIST, false, place.is_typed});
}

const char *print_random_operand(Theory *theory, const Term *term) {
  return print_request(theory, (Request){.term = term, .rule = emit_random_operand}, SIZE_MAX / 2);
}

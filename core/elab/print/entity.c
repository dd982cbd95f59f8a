/* entity.c: declarations, as a hover shows them. */
#include "elab/known/inductive.h"
#include "elab/known/opaque.h"
#include "elab/print/print.h"
#include "elab/print/printer.h"

static void emit_datatype(Printer *printer, const TypeFormer *former) {
  emit(printer, "type ");
  emit(printer, scope_name_of_type(printer->theory->scope, former));
  for (uint32_t i = 0; i < former->arity; i++) {
    emit(printer, " ");
    emit(printer, print_type(printer->theory, former->generic->arguments[i]));
  }
  for (uint32_t i = 0; i < former->constructor_count; i++) {
    layout_break(&printer->layout, INDENT);
    emit(printer, i == 0 ? "= " : "| ");
    emit(printer, scope_name_of_constant(printer->theory->scope, former->constructors[i]));
    for (const Type *rest = former->constructors[i]->type; type_domain(rest); rest = type_range(rest)) {
      emit(printer, " ");
      emit(printer, type_text(printer->theory, type_domain(rest), LEVEL_ATOM));
    }
  }
}

static void emit_type_declaration(Printer *printer, const Entity *entity) {
  emit_datatype(printer, entity->former);
  if (!entity->expansion) return;
  emit(printer, " :=");
  layout_break(&printer->layout, INDENT);
  emit(printer, print_type(printer->theory, entity->expansion));
}

static void emit_signature(Printer *printer, const Entity *entity) {
  if (opaque_definition(printer->theory, entity->constant)) emit(printer, "@opaque ");
  if (inductive_of(printer->theory, entity->constant).principle) emit(printer, "@inductive ");
  emit(printer, entity->constant->kind == CONSTANT_CONSTRUCTOR ? "" : "def ");
  emit(printer, scope_name_of(printer->theory->scope, entity));
  emit(printer, " :");
  layout_break(&printer->layout, INDENT);
  emit(printer, print_type(printer->theory, entity->constant->type));
}

/* The type of the variable that `statement` starts by binding, if that is the parameter at `index`. */
static const Type *variable_type(const Entity *entity, size_t index, const Shape *statement) {
  if (index >= entity->parameter_count || entity->parameters[index].is_hypothesis) return NULL;
  return shape_is_builtin(statement, BUILTIN_FORALL) ? type_domain(statement->arguments[0]->type) : NULL;
}

/* How a theorem's binders are written. The elaborator is given the same statement as one term. */
typedef struct Punctuation {
  const char *before_variables, *after_variables, *after_hypothesis;
} Punctuation;

static Punctuation punctuation_of(const Printer *printer) {
  return printer->is_for_reading ? (Punctuation){"forall ", ".", ") ->"} : (Punctuation){"(", ")", ")"};
}

static Shape *emit_hypothesis(Printer *printer, const char *name, const Shape *statement) {
  emit(printer, printer->is_for_reading ? "(" : text_format(printer->arena, "(%s : ", name));
  emit_term(printer, statement->arguments[0], place_inside(true));
  emit(printer, punctuation_of(printer).after_hypothesis);
  return statement->arguments[1];
}

/* Prints the next `(x y : T)` or `(h : fact)`, and moves past it. False if there is none. */
static bool emit_parameters(Printer *printer, const Entity *entity, size_t *index, Shape **statement) {
  const Type *type = variable_type(entity, *index, *statement);
  bool is_hypothesis = *index < entity->parameter_count && entity->parameters[*index].is_hypothesis;
  if (!type && !(is_hypothesis && shape_is_builtin(*statement, BUILTIN_IMPLIES))) return false;
  layout_fill(&printer->layout, 2 * INDENT);
  if (is_hypothesis) {
    *statement = emit_hypothesis(printer, entity->parameters[(*index)++].name, *statement);
    return true;
  }
  emit(printer, punctuation_of(printer).before_variables);
  for (const Type *next = type; next && type_equal(next, type);
       next = variable_type(entity, *index, *statement)) {
    Shape *lambda = shape_as_lambda(printer->arena, (*statement)->arguments[0], NULL);
    lambda->variable->hint = entity->parameters[(*index)++].name;
    emit(printer, printer_bind(printer, lambda->variable));
    emit(printer, " ");
    *statement = lambda->body;
  }
  emit(printer, text_format(printer->arena, ": %s%s", print_type(printer->theory, type),
                            punctuation_of(printer).after_variables));
  return true;
}

static void emit_statement(Printer *printer, Shape *statement, Place place) {
  const Entity *entity = printer->request->entity;
  bool is_shown = !printer->is_for_reading;
  layout_open(&printer->layout);
  layout_open(&printer->layout);
  if (is_shown) emit(printer, entity->kind == ENTITY_AXIOM ? "axiom " : "theorem ");
  if (is_shown) emit(printer, scope_name_of(printer->theory->scope, entity));
  size_t index = 0;
  while (emit_parameters(printer, entity, &index, &statement)) continue;
  emit(printer, is_shown ? " :" : " (");
  layout_close(&printer->layout);
  layout_break(&printer->layout, INDENT);
  emit_term(printer, statement, place);
  if (!is_shown) emit(printer, ")");
  layout_close(&printer->layout);
}

static void emit_program_entity(Printer *printer, Shape *definition, Place place) {
  if (printer->is_for_reading) {
    emit_program(printer, definition, place);
    return;
  }
  layout_open(&printer->layout);
  emit(printer, "program ");
  emit(printer, scope_name_of(printer->theory->scope, printer->request->entity));
  emit_program_definition(printer, definition);
  layout_close(&printer->layout);
}

/* The body of an opaque `def`, unless it has `decreasing`: that one is packed, and not fit to read. */
static const Term *opaque_body(Theory *theory, const Constant *constant) {
  const Constant *definition = opaque_definition(theory, constant);
  if (!definition) return NULL;
  const char *equation = equation_name(theory->kernel->arena, constant);
  return scope_find_beside(theory->scope, constant, equation) ? NULL : definition->body;
}

static void emit_opaque_definition(Printer *printer, Shape *body, Place place) {
  layout_open(&printer->layout);
  if (!printer->is_for_reading) {
    layout_open(&printer->layout);
    emit_signature(printer, printer->request->entity);
    emit(printer, " =");
    layout_close(&printer->layout);
    layout_break(&printer->layout, INDENT);
  }
  emit_term(printer, body, place);
  layout_close(&printer->layout);
}

/* Its term is NULL if the entity is shown without one. */
static Request request_for(Theory *theory, const Entity *entity) {
  if (entity->kind == ENTITY_PROGRAM)
    return (Request){.term = entity->constant->body, .rule = emit_program_entity, .is_program = true};
  if (entity->kind == ENTITY_CONSTANT)
    return (Request){.term = opaque_body(theory, entity->constant), .rule = emit_opaque_definition};
  return (Request){.term = entity_statement(entity), .rule = emit_statement};
}

static const char *print_declared(Theory *theory, const Entity *entity, size_t width, bool is_sketch) {
  Request request = request_for(theory, entity);
  request.entity = entity;
  request.is_exact = true;
  request.is_sketch = is_sketch;
  if (request.term) return print_request(theory, request, width);
  Printer printer = printer_start(theory);
  layout_open(&printer.layout);
  if (entity->kind == ENTITY_TYPE)
    emit_type_declaration(&printer, entity);
  else if (entity->kind == ENTITY_PROGRAM)
    emit(&printer, text_format(printer.arena, "program %s", scope_name_of(theory->scope, entity)));
  else
    emit_signature(&printer, entity);
  layout_close(&printer.layout);
  return layout_render(&printer.layout, width);
}

/* An inductive predicate is followed by the rules of its group. */
const char *print_entity(Theory *theory, const Entity *entity, size_t width) {
  TextBuilder text = {.arena = theory->kernel->arena};
  text_append(&text, print_declared(theory, entity, width, false));
  Entities rules = inductive_of(theory, entity->constant).rules;
  for (size_t i = 0; i < rules.count; i++)
    text_append_format(&text, "\n%s", print_declared(theory, rules.items[i], width, false));
  return text_built(&text);
}

const char *print_entity_sketch(Theory *theory, const Entity *entity, size_t width) {
  return print_declared(theory, entity, width, true);
}

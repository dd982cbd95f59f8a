/* name.c: the names of variables and constants. Within one text, two things never share a name. */
#include "elab/known/library_name.h"
#include "elab/known/tuple_name.h"
#include "elab/print/printer.h"

enum { SMALL_SUFFIXES = 9 };

/* After a name that means something else where the text stands. No user can write it. */
#define HIDDEN_MARK "✝"

/* ---- Bound variables ---- */

const char *printer_bind(Printer *printer, Variable *variable) {
  const char *stem = tuple_name_plain(variable->hint);
  if (!stem || !text_is_name(stem)) stem = "x";
  const char *name = stem;
  for (size_t suffix = 1; text_map_get(&printer->census.names, name); suffix++) {
    /* Skipping ahead keeps a long run of one name from taking quadratic time. */
    if (suffix > SMALL_SUFFIXES && suffix < printer->bound.count) suffix = printer->bound.count;
    name = text_format(printer->arena, "%s%zu", stem, suffix);
  }
  text_map_put(printer->arena, &printer->census.names, name, variable);
  VECTOR_PUSH(printer->arena, &printer->bound, name);
  return variable->name = name;
}

void printer_unbind(Printer *printer, size_t count) {
  while (printer->bound.count > count)
    text_map_put(printer->arena, &printer->census.names, printer->bound.items[--printer->bound.count], NULL);
}

/* ---- Free variables ---- */

/* Of namesakes the oldest keeps the name: the others are binders that a step has looked under. */
void printer_name_variables(Printer *printer) {
  Terms variables = printer->census.variables;
  for (size_t i = 0; i < variables.count; i++) {
    const char *name = tuple_name_plain(variables.items[i]->name);
    const Term *rival = text_map_get(&printer->free, name);
    if (!variables.items[i]->is_unknown && (!rival || variables.items[i]->id < rival->id))
      text_map_put(printer->arena, &printer->free, name, variables.items[i]);
  }
}

static const char *stand_in(Printer *printer, const char *name, const Term *leaf) {
  printer->locals = arena_copy(printer->arena, &(Local){name, leaf, printer->locals}, sizeof(Local));
  return name;
}

static const char *unwritable(Printer *printer, const char *text, const Term *leaf) {
  if (!printer->is_for_reading) return text;
  return stand_in(printer, text_format(printer->arena, "stand'in'%zu", printer->stand_in_count++), leaf);
}

static const char *choose_variable_name(Printer *printer, const Term *variable) {
  const char *name = tuple_name_plain(variable->name);
  if (variable->is_unknown && *name != '?') name = text_format(printer->arena, "?%s", name);
  if (!text_is_name(name)) return unwritable(printer, name, variable);
  const Term *owner = text_map_get(&printer->free, name);
  if (printer->request->is_sketch || owner->id == variable->id) return stand_in(printer, name, variable);
  do name = text_format(printer->arena, "%s" HIDDEN_MARK, name);
  while (text_map_get(&printer->census.names, name));
  text_map_put(printer->arena, &printer->census.names, name, variable);
  return unwritable(printer, name, variable);
}

static const char *variable_name(Printer *printer, const Term *variable) {
  const char *name = map_get(&printer->names, printer, variable->id);
  if (!name) name = choose_variable_name(printer, variable);
  map_put(printer->arena, &printer->names, printer, variable->id, name);
  return name;
}

/* ---- Constants ---- */

static bool declares(const Entity *entity, const Constant *constant) {
  return entity && entity->constant == constant;
}

static const char *constant_name(Printer *printer, const Term *leaf) {
  Scope *scope = printer->theory->scope;
  const Constant *constant = leaf->constant;
  const char *name = constant->name;
  if (constant->builtin == BUILTIN_TRUE || constant->builtin == BUILTIN_FALSE) return name;
  const Entity *meant = scope->find(scope, NAMES_OF_TERMS, name);
  bool is_free = text_map_get(&printer->free, name) != NULL;
  if (!is_free && (meant ? meant->constant == constant : constant->builtin != BUILTIN_NONE)) return name;
  QualifiedName qualified = scope_qualified_constant(scope, constant);
  if (qualified.text)
    return qualified.is_writable ? qualified.text : unwritable(printer, qualified.text, leaf);
  bool is_library = constant->builtin != BUILTIN_NONE ||
                    declares(scope->find_in_library(scope, NAMES_OF_TERMS, name), constant);
  if (is_library && !scope->is_library) return text_format(printer->arena, LIBRARY_PREFIX "%s", name);
  return unwritable(printer, is_free || meant ? text_format(printer->arena, "%s" HIDDEN_MARK, name) : name,
                    leaf);
}

const char *printer_name_of(Printer *printer, const Term *leaf) {
  if (leaf->kind == TERM_CONSTANT) return constant_name(printer, leaf);
  if (leaf->kind == TERM_VARIABLE) return variable_name(printer, leaf);
  return unwritable(printer, text_format(printer->arena, "\"%s\"", leaf->name), leaf);
}

/* type.c: types. */
#include "elab/known/library_name.h"
#include "elab/print/print.h"
#include "elab/print/printer.h"

enum { LONGEST_TYPE = 2000 };

/* A type of the user's can hide only one of the library's, or one that is built in. */
static const char *written_name(Theory *theory, const char *name, const TypeFormer *former) {
  Scope *scope = theory->scope;
  const Entity *meant = scope->find(scope, NAMES_OF_TYPES, name);
  if (meant && former && meant->former == former) return name;
  const char *qualified = former ? scope_qualified_type(scope, former).text : NULL;
  if (qualified || !meant) return qualified ? qualified : name;
  const Entity *own = scope->find_in_library(scope, NAMES_OF_TYPES, name);
  bool is_library = !former || former->basic != TYPE_OTHER || (own && own->former == former);
  return is_library ? text_format(theory->kernel->arena, LIBRARY_PREFIX "%s", name) : name;
}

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
  text_append(text, is_random ? written_name(theory, "rv", NULL)
                              : written_name(theory, type->former->name, type->former));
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

const char *type_text(Theory *theory, const Type *type, Level level) {
  TextBuilder text = {.arena = theory->kernel->arena};
  append_type(theory, &text, type, level);
  return text_built(&text);
}

const char *print_type(Theory *theory, const Type *type) {
  return type ? type_text(theory, type, LEVEL_NONE) : "?";
}

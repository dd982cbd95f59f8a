/* name.c: names that hide something from the reader of a statement: a definition with a warning of its own,
 * or a library name that an import has taken. */
#include "elab/lint/linter.h"

#include "elab/known/library_name.h"

static const Type *result_of(const Type *type, size_t *arity) {
  for (*arity = 0; type_range(type); type = type_range(type)) ++*arity;
  return type;
}

static bool is_probabilistic(Theory *theory, const Type *type) {
  if (known_type_is(theory, type, KNOWN_TYPE_dist) || known_type_is(theory, type, KNOWN_TYPE_prop) ||
      known_type_is(theory, type, KNOWN_TYPE_outcome))
    return true;
  for (uint32_t i = 0; type->former && i < type->former->arity; i++)
    if (is_probabilistic(theory, type->arguments[i])) return true;
  return false;
}

/* `append` is left out, as `++` keeps its meaning and many a file defines a function of that name. */
static bool is_notation(const char *name) {
  static const char *const NAMES[] = {
#define KNOWN(name) #name,
#define KNOWN_TYPE(name)
#include "elab/known/notation.def"
#undef KNOWN
#undef KNOWN_TYPE
      "Some"};
  for (size_t i = 0; i < ARRAY_LENGTH(NAMES); i++)
    if (text_equal(NAMES[i], name)) return !text_equal(name, known_name(KNOWN_append));
  return false;
}

/* A function with other parameters, or another kind of result, cannot be taken for the library's. */
static bool passes_for(const Constant *own, const Constant *library) {
  size_t arities[2];
  const Type *result = result_of(own->type, &arities[0]);
  const Type *expected = result_of(library->type, &arities[1]);
  if (!expected->former) return arities[0] >= arities[1];
  return arities[0] == arities[1] &&
         (result->former == expected->former || (type_is_numeric(result) && type_is_numeric(expected)));
}

static bool hides_library(Linter *linter, const Constant *constant) {
  Scope *scope = linter->theory->scope;
  const Entity *entity = scope->find_in_library(scope, NAMES_OF_TERMS, constant->name);
  Builtin builtin = builtin_named(constant->name);
  const Constant *library = entity ? entity->constant : NULL;
  if (builtin != BUILTIN_NONE) library = builtin_constant(linter->kernel, builtin);
  return library && passes_for(constant, library) &&
         (library->builtin || is_notation(library->name) || is_probabilistic(linter->theory, library->type));
}

Provenance provenance_of(Linter *linter, const Constant *constant) {
  Scope *scope = linter->theory->scope;
  if (!scope->provenance || constant->builtin) return (Provenance){0};
  Provenance provenance = scope->provenance(scope, NAMES_OF_TERMS, scope_name_of_constant(scope, constant));
  return provenance.entity && provenance.entity->constant == constant ? provenance : (Provenance){0};
}

static void warn_of_redefinition(Inference *inference, const char *name, Span span) {
  inference_warn_as(inference, "redefined-name", FIX_LIBRARY_NAME, span,
                    "`%s` is not the library's here, as an imported file has redefined it; rename it in that "
                    "file, or write `%s%s`",
                    name, LIBRARY_PREFIX, name);
}

/* Many a file has a `list` or an `expr` of its own, so those are left out. */
void lint_type_name(Inference *inference, const char *name, Span span) {
  static const char *const NAMES[] = {"bool", "int", "real", "dist", "rv"};
  Scope *scope = inference->theory->scope;
  for (size_t i = 0; scope->provenance && i < ARRAY_LENGTH(NAMES); i++)
    if (text_equal(NAMES[i], name) && scope->provenance(scope, NAMES_OF_TYPES, name).is_imported &&
        map_add(inference->arena, &inference->reported, NAMES, span.start))
      warn_of_redefinition(inference, name, span);
}

static void pass_warning_on(Linter *linter, const char *name, const Diagnostic *warning, Span span) {
  bool is_inherited = warning->kind == DIAGNOSTIC_INHERITED_WARNING;
  const char *cause = is_inherited ? warning->subject : warning->message;
  const char *message =
      is_inherited ? text_format(linter->arena, "`%s` rests on a definition with a warning: %s", name, cause)
                   : text_format(linter->arena, "the definition of `%s` has a warning: %s", name, cause);
  linter_warn(linter, (Slip){"warning-in-definition", message, 0, FIX_NONE}, span);
  diagnose_subject(linter->inference->elaborator->diagnostics, span, DIAGNOSTIC_INHERITED_WARNING, cause);
}

void lint_name(Linter *linter, const PreTerm *term) {
  const Constant *constant = term->constant;
  if (linter->occasion == OCCASION_COMMAND) return;
  Provenance provenance = provenance_of(linter, constant);
  const char *name = scope_name_of_constant(linter->theory->scope, constant);
  if (provenance.is_imported && !name_is_qualified(name) && hides_library(linter, constant)) {
    if (map_add(linter->arena, &linter->seen, constant, term->span.end))
      warn_of_redefinition(linter->inference, name, term->span);
  } else if (provenance.warning && map_add(linter->arena, &linter->seen, constant, 0)) {
    pass_warning_on(linter, name, provenance.warning, term->span);
  }
}

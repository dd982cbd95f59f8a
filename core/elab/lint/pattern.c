/* pattern.c: a name in a pattern that is no constructor of the matched type is a variable, and matches
 * everything. */
#include "elab/lint/linter.h"

#include <ctype.h>

enum { FAR = 3, SHORT_NAME = 3 };

static bool same_letter(char left, char right) {
  return tolower((unsigned char)left) == tolower((unsigned char)right);
}

/* Whether so many slips of the hand make one name the other. Case is free, and swapping two letters is one.
 */
static bool is_within(const char *left, const char *right, size_t slips) {
  while (*left && same_letter(*left, *right)) left++, right++;
  if (!*left || !*right) return strlen(left) + strlen(right) <= slips;
  if (slips == 0) return false;
  bool is_swap = left[1] && right[1] && same_letter(left[0], right[1]) && same_letter(left[1], right[0]);
  return (is_swap && is_within(left + 2, right + 2, slips - 1)) ||
         is_within(left + 1, right + 1, slips - 1) || is_within(left + 1, right, slips - 1) ||
         is_within(left, right + 1, slips - 1);
}

/* A variable that is used is more likely meant as one, and so is one without a capital. */
static bool may_be_meant(const Variable *variable, const Constant *constructor, size_t slips) {
  size_t length = strlen(variable->name);
  if (!variable_is_capitalised(variable))
    return !variable->is_used && constructor->arity == 0 && length > (variable->is_whole_pattern ? 1 : 2) &&
           slips <= (length > SHORT_NAME ? 1 : 0);
  if (variable->is_used) return length >= SHORT_NAME && slips <= (length > SHORT_NAME ? 1 : 0);
  return slips < length;
}

static const Constant *nearest_constructor(const Variable *variable, const TypeFormer *former) {
  for (size_t slips = 0; slips < FAR; slips++)
    for (uint32_t i = 0; i < former->constructor_count; i++) {
      const Constant *constructor = former->constructors[i];
      if (may_be_meant(variable, constructor, slips) && is_within(variable->name, constructor->name, slips))
        return constructor;
    }
  return NULL;
}

static const Constant *foreign_constructor(Inference *inference, const Variable *variable) {
  Scope *scope = inference->theory->scope;
  if (!variable_is_capitalised(variable) && variable->is_used) return NULL;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, variable->name);
  return entity && entity->constant && entity->constant->kind == CONSTANT_CONSTRUCTOR ? entity->constant
                                                                                      : NULL;
}

/* A constant of the user's that could be compared with what is matched. */
static bool names_constant(Inference *inference, const Variable *variable, const TypeFormer *former) {
  Scope *scope = inference->theory->scope;
  const Entity *entity = scope->find(scope, NAMES_OF_TERMS, variable->name);
  return entity && entity->constant && entity->constant->type->former == former;
}

static const char CODE[] = "pattern-variable";

static void lint_idle_row(Inference *inference, const Variable *variable, const TypeFormer *former) {
  const char *name = variable->name;
  if (names_constant(inference, variable, former))
    inference_warn_as(inference, CODE, FIX_WILDCARD, variable->span,
                      "in a pattern `%s` is a new variable and not the definition, so it matches everything; "
                      "compare with `=`, or write `_`",
                      name);
  else if (variable_is_capitalised(variable) && strlen(name) >= SHORT_NAME && former->constructor_count > 1)
    inference_warn_as(inference, CODE, FIX_WILDCARD, variable->span,
                      "`%s` is no constructor of `%s`, so it is a variable and matches everything; write a "
                      "constructor, or `_`",
                      name, scope_name_of_type(inference->theory->scope, former));
}

static void lint_pattern(Inference *inference, const Variable *variable) {
  const TypeFormer *former = pretype_resolve(variable->type)->former;
  if (!former || (variable->is_used && former->constructor_count == 0)) return;
  for (uint32_t i = 0; i < former->constructor_count; i++)
    if (text_equal(former->constructors[i]->name, variable->name)) return; /* That is an error. */
  const Constant *foreign = foreign_constructor(inference, variable);
  const Constant *near = foreign ? NULL : nearest_constructor(variable, former);
  Scope *scope = inference->theory->scope;
  const char *type = scope_name_of_type(scope, former);
  if (foreign)
    inference_warn_as(inference, CODE, variable->is_used ? FIX_NONE : FIX_WILDCARD, variable->span,
                      "`%s` is a constructor of `%s` and not of `%s`, so here it is a variable and matches "
                      "everything; write a constructor of `%s`, or `_`",
                      variable->name, scope_name_of_type(scope, foreign->datatype), type, type);
  if (near) {
    const char *meant = scope_name_of_constant(scope, near);
    inference_warn_as(
        inference, CODE, FIX_CONSTRUCTOR, variable->span,
        "`%s` is no constructor of `%s`, so it is a variable and matches everything; did you mean "
        "`%s`?",
        variable->name, type, meant);
    diagnose_subject(inference->elaborator->diagnostics, variable->span, DIAGNOSTIC_NEAR_CONSTRUCTOR, meant);
  }
  if (!foreign && !near && !variable->is_used && variable->is_whole_pattern)
    lint_idle_row(inference, variable, former);
}

void lint_patterns(Inference *inference) {
  if (inference->failed || inference->theory->scope->is_library) return;
  for (size_t i = 0; i < inference->pattern_variables.count; i++)
    lint_pattern(inference, inference->pattern_variables.items[i]);
}

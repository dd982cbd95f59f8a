/* array.c: `A |->* xs`, where the type of `A` coerces to `val` but holds no array. */
#include "elab/lint/linter.h"

#include "elab/known/data.h"

static bool is_other_kind_of_value(Theory *theory, const Term *value) {
  static const KnownName OTHER_KINDS[] = {KNOWN_VUnit, KNOWN_VBool, KNOWN_VInt,
                                          KNOWN_VNum,  KNOWN_VLoc,  KNOWN_VPair};
  const Term *head = term_head(value);
  if (head->kind != TERM_CONSTANT) return false;
  for (size_t i = 0; i < ARRAY_LENGTH(OTHER_KINDS); i++)
    if (head->constant == known_constant(theory, OTHER_KINDS[i])) return true;
  return is_coercion(theory, head->constant);
}

Slip ownership_slip(Linter *linter, const Term *call) {
  const Term *arguments[3];
  if (!known_is_call(linter->theory, call, KNOWN_points_to_array, 3, arguments) ||
      arguments[1]->kind != TERM_LAMBDA || !is_other_kind_of_value(linter->theory, arguments[1]->body))
    return (Slip){0};
  return (Slip){.code = "wrong-kind-of-value",
                .message = "this is no array, so the `|->*` never holds; an array has the type `rv val`",
                .argument = 1};
}

#include "elab/known/hint.h"

#include "base/text.h"

bool hint_attribute_exists(const char *attribute) {
  return text_equal(attribute, "simp") || text_equal(attribute, "rule") || text_equal(attribute, "fact") ||
         text_equal(attribute, "step");
}

const char *hint_key(Arena *arena, const char *attribute, const Constant *constant) {
  return text_format(arena, "%s %s", attribute, constant->name);
}

static const Term *final_conclusion(Kernel *kernel, const Term *statement) {
  const Term *parts[2];
  for (;;) {
    if (term_is(statement, BUILTIN_FORALL, parts))
      statement = term_apply(kernel, parts[0], term_fresh_argument(kernel, parts[0], "x"));
    else if (term_is(statement, BUILTIN_IMPLIES, parts))
      statement = parts[1];
    else
      return statement;
  }
}

const char *hint_key_of_theorem(Kernel *kernel, const char *attribute, const Term *statement,
                                const char **objection) {
  /* Facts are found by all that they mention, so they share one key. */
  if (text_equal(attribute, "fact"))
    return hint_key(kernel->arena, attribute, builtin_constant(kernel, BUILTIN_TRUE));
  const Term *subject = final_conclusion(kernel, statement);
  const Term *parts[2];
  if (!text_equal(attribute, "rule") &&
      (term_is(subject, BUILTIN_NOT, parts) || term_is(subject, BUILTIN_EQUAL, parts)))
    subject = parts[0];
  const Term *head = term_head(subject);
  if (head->kind == TERM_CONSTANT) return hint_key(kernel->arena, attribute, head->constant);
  *objection = "automation finds a hint by the constant at its head, and this one has none";
  return NULL;
}

#include "tactic/steps/field_names.h"

size_t field_count(const Type *type) {
  size_t count = 0;
  for (size_t i = 0; type->former && i < type->former->constructor_count; i++)
    count += type->former->constructors[i]->arity;
  return count;
}

/* `names` is at the `as`. */
static void warn_of_extra_names(Step *step, StepReader names, size_t wanted, const char *first) {
  step_accept_word(&names, "as");
  for (size_t i = 0; i < wanted; i++) {
    step_accept(&names, step_peek(&names));
    step_accept(&names, TOKEN_COMMA);
  }
  Span extra = {step_span(&names).start, names.declaration->tokens.items[step->reader.next - 1].span.end};
  const char *takes = wanted == 0   ? "no names"
                      : wanted == 1 ? "one name"
                                    : text_format(step->prover->arena, "%zu names", wanted);
  diagnose(names.diagnostics, SEVERITY_WARNING, "extra-name", extra,
           "`%s` names nothing: this step takes %s here", first ? first : "_", takes);
}

bool step_read_field_names(Step *step, const Fact *subject, size_t wanted, NameSupply *supply) {
  Prover *prover = step->prover;
  StepReader start = step->reader;
  Goal *goal = goal_aside(prover, step->goal, step->goal->claim);
  if (!step_read_names(step, subject ? goal_unname(prover, goal, subject) : goal, supply)) return false;
  if (supply->names.count > wanted) warn_of_extra_names(step, start, wanted, supply->names.items[wanted]);
  return true;
}

bool supply_has(const NameSupply *supply, const char *name) {
  for (size_t i = 0; i < supply->names.count; i++)
    if (supply->names.items[i] && text_equal(supply->names.items[i], name)) return true;
  return false;
}

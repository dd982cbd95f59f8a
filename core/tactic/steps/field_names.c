/* field_names.c: the names after `as` in `cases` and `induction`, and warnings about them. */
#include "tactic/steps/pattern.h"

static size_t field_count(const Type *type) {
  size_t count = 0;
  for (size_t i = 0; type->former && i < type->former->constructor_count; i++)
    count += type->former->constructors[i]->arity;
  return count;
}

/* `names` is at the `as`, here and below. */
static Span span_of_name(StepReader names, size_t index) {
  step_accept_word(&names, "as");
  for (size_t i = 0; i < index; i++) {
    step_accept(&names, step_peek(&names));
    step_accept(&names, TOKEN_COMMA);
  }
  return step_span(&names);
}

static void warn_of_extra_names(Step *step, StepReader names, size_t wanted, const char *first) {
  Span extra = {span_of_name(names, wanted).start,
                names.declaration->tokens.items[step->reader.next - 1].span.end};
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

void warn_of_repeated_name(StepReader names, const NameSupply *supply, size_t first, size_t end) {
  for (size_t i = first; i < end && i < supply->names.count; i++) {
    const char *name = supply->names.items[i];
    NameSupply earlier = {.names = {supply->names.items + first, i - first, 0}};
    if (!name || !supply_has(&earlier, name)) continue;
    diagnose(names.diagnostics, SEVERITY_WARNING, "repeated-name", span_of_name(names, i),
             "`%s` is given twice, so this one gets another name; choose it, or write `_`", name);
    return;
  }
}

bool step_read_constructor_names(Step *step, const Fact *subject, const Type *type, NameSupply *supply) {
  StepReader start = step->reader;
  if (!step_read_field_names(step, subject, field_count(type), supply)) return false;
  for (size_t i = 0, first = 0; type->former && i < type->former->constructor_count; i++) {
    size_t end = first + type->former->constructors[i]->arity;
    warn_of_repeated_name(start, supply, first, end);
    first = end;
  }
  return true;
}

bool supply_has(const NameSupply *supply, const char *name) {
  for (size_t i = 0; i < supply->names.count; i++)
    if (supply->names.items[i] && text_equal(supply->names.items[i], name)) return true;
  return false;
}

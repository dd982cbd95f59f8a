/* remark.c: what a failed refutation has to tell. */
#include "tactic/first_order/tableau.h"

#include "elab/known/opaque.h"
#include "elab/print/print.h"
#include "tactic/goal/opaque.h"

enum { SHOWN_VALUE_LIMIT = 12, SHOWN_CALL_LIMIT = 4, SHOWN_SIZE_LIMIT = 24 };

static const char *values_text(Prover *prover, const Attempt *attempt) {
  TextBuilder text = {.arena = prover->arena};
  size_t count = 0;
  for (size_t i = 0; i < attempt->values.count; i++) {
    TermBinding binding = attempt->values.items[i];
    if (binding.variable->size <= SHOWN_SIZE_LIMIT && count++ < SHOWN_VALUE_LIMIT)
      text_append_format(&text, "%s`%s = %s`", count > 1 ? ", " : "",
                         print_term(prover->theory, binding.variable, SIZE_MAX / 2),
                         print_term(prover->theory, binding.value, SIZE_MAX / 2));
  }
  if (count > SHOWN_VALUE_LIMIT) text_append(&text, ", …");
  return count ? text_built(&text) : NULL;
}

/* The search gave the calls their values freely. Their definitions may well contradict those, once the
 * arguments have values too, or once two calls must fit each other. */
static bool may_contradict_definitions(Prover *prover, const Attempt *attempt) {
  Terms valued = {0};
  size_t numbers = 0;
  for (size_t i = 0; i < attempt->values.count; i++)
    if (attempt->values.items[i].variable->kind == TERM_VARIABLE)
      VECTOR_PUSH(prover->arena, &valued, attempt->values.items[i].variable);
  for (size_t i = 0; i < attempt->calls.count; i++) {
    const Term *call = attempt->calls.items[i];
    if (!call->newest || opaque_definition(prover->theory, head_constant(call)) ||
        mentions_any_variable(prover->kernel, call, valued))
      return true;
    numbers += type_is_numeric(call->type);
  }
  return numbers > 1;
}

static const char *calls_remark(Prover *prover, const Attempt *attempt) {
  Terms shown = {0};
  const char *opaque = "";
  for (size_t i = 0; i < attempt->calls.count; i++) {
    const Term *call = attempt->calls.items[i];
    if (call->size <= SHOWN_SIZE_LIMIT && (type_is_numeric(call->type) || type_is(call->type, TYPE_BOOL)))
      VECTOR_PUSH(prover->arena, &shown, call);
    if (!*opaque) opaque = opaque_remark(prover, term_head(call));
  }
  if (shown.count == 0) return NULL;
  return text_format(prover->arena, "it may lack a fact about %s%s",
                     prover_quote_all(prover, shown, SHOWN_CALL_LIMIT), opaque);
}

const char *attempt_remark(Prover *prover, const Attempt *attempt) {
  if (!attempt->is_false && may_contradict_definitions(prover, attempt)) return calls_remark(prover, attempt);
  const char *values = values_text(prover, attempt);
  if (!values) return attempt->is_false ? "the goal is false" : NULL;
  return text_format(prover->arena,
                     attempt->is_false ? "the goal is false for %s" : "nothing known rules out %s", values);
}

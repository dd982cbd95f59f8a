/* report.c: the words for premises that cannot hold. */
#include "tactic/vacuity/parts.h"

#include "elab/print/print.h"

enum { LINE_WIDTH = 100000 };

static const char *describe(Prover *prover, Premise premise) {
  const char *text = print_term(prover->theory, premise.term, LINE_WIDTH);
  if (premise.name && (strlen(text) > PRINT_WIDTH || strchr(text, '\n')))
    return text_format(prover->arena, "`%s`", premise.name);
  return premise.name ? text_format(prover->arena, "`%s : %s`", premise.name, text)
                      : prover_quote(prover, premise.term);
}

static const char *describe_all(Prover *prover, Premises premises) {
  TextBuilder text = {.arena = prover->arena};
  for (size_t i = 0; i < premises.count; i++) {
    if (i > 0) text_append(&text, i + 1 == premises.count ? " and " : ", ");
    text_append(&text, describe(prover, premises.items[i]));
  }
  return text_built(&text);
}

static bool is_certain(Prover *prover, const Term *law) {
  const Term *bias = NULL;
  return is_call(prover, law, KNOWN_Dirac, NULL) ||
         (is_call(prover, law, KNOWN_Ber, &bias) && bias->kind == TERM_NUMERAL &&
          number_is_whole(bias->number));
}

/* The first subject that two of the holdings have, or NULL. A constant is independent of itself. */
static const char *repeated(Prover *prover, const Footprint *footprint, const Holdings *holdings) {
  const Holding *held = holdings->items;
  for (size_t i = 0; i < holdings->count; i++)
    for (size_t j = 0; j < i; j++) {
      bool is_constant = holdings == &footprint->independent &&
                         (!term_has_variable(prover->kernel, held[i].subject, footprint->outcome) ||
                          is_certain(prover, held[i].value) || is_certain(prover, held[j].value));
      if (!is_constant && term_equal(prover->kernel, held[i].subject, held[j].subject))
        return print_random_operand(prover->theory,
                                    term_lambda(prover->kernel, footprint->outcome, held[i].subject));
    }
  return NULL;
}

static const char *repeated_variable(Prover *prover, Premises premises) {
  Footprint footprint = footprint_of(prover, premises_assertion(prover, premises));
  return repeated(prover, &footprint, &footprint.independent);
}

static bool has_numeric_bound(Kernel *kernel, const Term *fact, const Term *variable) {
  const Term *parts[2];
  if (term_is(fact, BUILTIN_AND, parts))
    return has_numeric_bound(kernel, parts[0], variable) || has_numeric_bound(kernel, parts[1], variable);
  return term_is(fact, BUILTIN_LESS, parts) && parts[1]->kind == TERM_NUMERAL &&
         term_equal(kernel, parts[0], variable);
}

static const Term *untyped_integer(Prover *prover, Contradiction contradiction) {
  for (size_t i = 0; i < contradiction.untyped.count; i++)
    for (size_t j = 0; j < contradiction.premises.count; j++) {
      const Term *variable = contradiction.untyped.items[i];
      if (type_is(variable->type, TYPE_INT) &&
          has_numeric_bound(prover->kernel, contradiction.premises.items[j].term, variable))
        return variable;
    }
  return NULL;
}

static const char *advice_for(Prover *prover, Contradiction contradiction) {
  Arena *arena = prover->arena;
  Footprint footprint = footprint_of(prover, premises_assertion(prover, contradiction.premises));
  const char *cell = repeated(prover, &footprint, &footprint.cells);
  const char *place = cell ? cell : repeated(prover, &footprint, &footprint.arrays);
  if (place)
    return text_format(arena, "the %s `%s` is owned twice, and `**` needs different cells",
                       cell ? "cell" : "array", place);
  const char *variable = repeated(prover, &footprint, &footprint.independent);
  if (variable)
    return text_format(arena,
                       "`%s` has one law and is not independent of itself; a second sample needs a "
                       "second variable",
                       variable);
  const char *advice = contradiction.premises.count > 1 ? "correct one of them" : "correct it";
  const Term *integer = untyped_integer(prover, contradiction);
  if (!integer) return advice;
  return text_format(arena, "%s, or write `(%s : real)` if `%s` is not meant to be an `int`", advice,
                     integer->name, integer->name);
}

static void warn_of_valid_assertion(Prover *prover, Premise premise, const char *verdict) {
  diagnose(prover->elaborator->diagnostics, SEVERITY_WARNING, "assertion-as-hypothesis", premise.span,
           "the hypothesis %s %s: `|- P` says that `P` holds when nothing is owned; put %s in the "
           "precondition instead",
           describe(prover, premise), verdict, prover_quote(prover, valid_assertion(prover, premise.term)));
  diagnose_fix(prover->elaborator->diagnostics, premise.span, FIX_PRECONDITION);
}

void report_contradiction(Prover *prover, Contradiction contradiction) {
  Premises premises = contradiction.premises;
  Premise last = premises.items[premises.count - 1];
  if (premises.count == 1 && valid_assertion(prover, last.term)) {
    warn_of_valid_assertion(prover, last, "can never hold, so this statement says nothing");
    return;
  }
  bool is_precondition = false;
  for (size_t i = 0; i < premises.count; i++) is_precondition |= is_assertion(prover, premises.items[i].term);
  const char *code = "contradictory-hypotheses";
  const char *subject = premises.count > 1 ? "the hypotheses " : "the hypothesis ";
  const char *consequence = "this statement says nothing";
  if (is_precondition) {
    code = "false-precondition";
    subject = "the precondition is false: ";
  } else if (contradiction.is_range) {
    code = "empty-range";
    subject = "the range is empty: ";
    consequence = "this `forall` says nothing";
  }
  diagnose(prover->elaborator->diagnostics, SEVERITY_WARNING, code, last.span, "%s%s %s, so %s; %s", subject,
           describe_all(prover, premises), premises.count > 1 ? "contradict each other" : "can never hold",
           consequence, advice_for(prover, contradiction));
  if (!contradiction.is_range) diagnose_fix(prover->elaborator->diagnostics, last.span, FIX_PREMISE);
}

void report_false_postcondition(Prover *prover, Premise triple) {
  diagnose(prover->elaborator->diagnostics, SEVERITY_WARNING, "contradictory-hypotheses", triple.span,
           "the postcondition of the hypothesis %s can never hold, so no program meets it and this statement "
           "says nothing; correct the postcondition",
           describe(prover, triple));
  diagnose_fix(prover->elaborator->diagnostics, triple.span, FIX_PREMISE);
}

bool report_self_independence(Prover *prover, Premises premises) {
  for (size_t i = 0; i < premises.count; i++) {
    if (!valid_assertion(prover, premises.items[i].term)) continue;
    const char *variable = repeated_variable(prover, (Premises){&premises.items[i], 1, 1});
    if (!variable) continue;
    warn_of_valid_assertion(prover, premises.items[i],
                            text_format(prover->arena, "holds only if `%s` is constant", variable));
    return true;
  }
  const char *variable = repeated_variable(prover, premises);
  if (!variable) return false;
  Span span = premises.items[premises.count - 1].span;
  diagnose(prover->elaborator->diagnostics, SEVERITY_WARNING, "false-precondition", span,
           "the precondition says that `%s` is independent of itself, which is false unless it is "
           "constant; a second sample needs a second variable",
           variable);
  return true;
}

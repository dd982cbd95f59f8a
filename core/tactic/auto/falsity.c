#include "tactic/auto/falsity.h"

#include "eval/counterexample.h"
#include "tactic/goal/rewrite.h"
#include "tactic/separation/context.h"

/* Spent at every keystroke that leaves a step failing, so far less than a theorem's search gets. */
static const double TESTING_SHARE = 0.0005;

enum { TESTED_GOAL_LIMIT = 4 };

bool is_specification(Prover *prover, const Term *hypothesis) {
  const Term *shape = conclusion_shape(hypothesis);
  const Term *parts[2];
  if (term_is(shape, BUILTIN_AND, parts))
    return is_specification(prover, parts[0]) && is_specification(prover, parts[1]);
  return is_call(prover, shape, KNOWN_entails, parts) && is_call(prover, parts[1], KNOWN_weakest_pre, NULL);
}

const Term *tested_statement(Prover *prover, const Goal *goal, Facts *left_out) {
  Kernel *kernel = prover->kernel;
  const Term *statement = goal->claim;
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (fact->theorem && left_out && is_specification(prover, fact->term))
      VECTOR_PUSH(prover->arena, left_out, fact);
    else if (fact->theorem)
      statement = fact_quantify(kernel, fact, statement);
  }
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem && term_has_variable(kernel, statement, fact->term))
      statement = fact_quantify(kernel, fact, statement);
  }
  return statement && !statement->newest ? statement : NULL;
}

const char *quick_counterexample(Prover *prover, const Term *statement) {
  return statement ? counterexample_try(prover->theory, statement, &(Trials){.share = TESTING_SHARE}) : NULL;
}

/* A specification cannot be tested, and seldom gives a pure fact. So values that break the rest are worth
 * showing, though the goal is true if the specification fails for them. */
const char *breaking_values(Prover *prover, const Goal *goal) {
  if (!goal || mentions_known(prover, goal->claim, KNOWN_entails)) return NULL;
  Facts left_out = {0};
  const char *values = quick_counterexample(prover, tested_statement(prover, goal, &left_out));
  if (!values || left_out.count == 0) return values;
  const char *name = left_out.count == 1 ? left_out.items[0]->name : NULL;
  return text_format(prover->arena, "it does not follow without %s, which cannot be tested: %s",
                     name ? text_format(prover->arena, "`%s`", name) : "what is assumed of programs", values);
}

typedef struct Inquiry {
  Prover *prover;
  Goals goals;
  const Term *statement;
  const char *verdict;
} Inquiry;

static bool is_refuted(Inquiry *inquiry, const char *what, const Term *statement) {
  Prover *prover = inquiry->prover;
  const char *values = statement ? counterexample_find(prover->theory, statement) : NULL;
  if (values) inquiry->verdict = text_format(prover->arena, "%s is false: %s", what, values);
  return values != NULL;
}

static void look_for_counterexample(void *context) {
  Inquiry *inquiry = context;
  for (size_t i = 0; i < inquiry->goals.count && i < TESTED_GOAL_LIMIT; i++)
    if (is_refuted(inquiry, i == 0 ? "the goal" : "a later goal",
                   tested_statement(inquiry->prover, inquiry->goals.items[i], NULL)))
      return;
  is_refuted(inquiry, "the theorem", inquiry->statement);
}

const char *without_vain_advice(Prover *prover, const char *message, Goals goals, const Term *statement) {
  BudgetStop limit = message == prover->failure ? prover_topic(prover).limit : BUDGET_FINISHED;
  if (limit != BUDGET_OUT_OF_WORK && limit != BUDGET_OUT_OF_MEMORY) return message;
  Budget *budget = prover->arena->budget;
  Inquiry inquiry = {prover, goals, statement, NULL};
  budget_refill(budget);
  if (budget_run(budget, look_for_counterexample, &inquiry) == BUDGET_CANCELLED)
    budget_stop(budget, BUDGET_CANCELLED);
  budget_refill(budget);
  if (!inquiry.verdict) return message;
  return text_format(prover->arena, "%.*s, and more would not help, as %s",
                     (int)(strlen(message) - strlen(BUDGET_ADVICE)), message, inquiry.verdict);
}

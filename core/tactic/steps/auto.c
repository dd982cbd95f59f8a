/* auto.c: the step that searches. */
#include "eval/counterexample.h"
#include "tactic/automation/rewrite.h"
#include "tactic/mode/search.h"

/* Spent at every keystroke that leaves a step failing, so far less than a theorem's search gets. */
static const double TESTING_SHARE = 0.0005;

/* Whether a hypothesis concludes only triples, under any `forall`s and premises. */
static bool is_specification(Prover *prover, const Term *hypothesis) {
  const Term *shape = conclusion_shape(hypothesis);
  const Term *parts[2];
  if (term_is(shape, BUILTIN_AND, parts))
    return is_specification(prover, parts[0]) && is_specification(prover, parts[1]);
  return is_call(prover, shape, KNOWN_entails, parts) && is_call(prover, parts[1], KNOWN_weakest_pre, NULL);
}

/* Values that break a pure goal, or NULL. A specification cannot be tested, and gives no pure fact, so it is
 * left out. Any other entailment may rule the values out. */
static const char *breaking_values(Prover *prover, const Goal *goal) {
  Kernel *kernel = prover->kernel;
  if (!goal || mentions_known(prover, goal->claim, KNOWN_entails)) return NULL;
  const Term *statement = goal->claim;
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (fact->theorem && !is_specification(prover, fact->term))
      statement = term_binary(kernel, BUILTIN_IMPLIES, fact->term, statement);
  }
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem && term_has_variable(kernel, statement, fact->term))
      statement = term_forall(kernel, fact->term, statement);
  }
  if (!statement || statement->newest) return NULL;
  return counterexample_try(prover->theory, statement, &(Trials){.share = TESTING_SHARE});
}

bool step_auto(Step *step) {
  Prover *prover = step->prover;
  StepReader start = step->reader;
  if (step->goals.count == 0) step->reader.next = step->reader.end;
  for (size_t i = 0; i < step->goals.count; i++) {
    Lemmas lemmas;
    step->reader = start;
    if (!step_read_lemmas(step, step->goals.items[i], &lemmas)) return false;
    if (search_proof(prover, step->goals.items[i], &lemmas)) continue;
    Goals left = goal_leaves(prover, step->goals.items[i]);
    prover->failed_goal = left.count ? left.items[0] : NULL;
    const char *reason = prover->failure ? prover->failure : breaking_values(prover, prover->failed_goal);
    return prover_fail(prover, "`auto` could not prove this%s%s", reason ? ": " : "", reason ? reason : "");
  }
  return true;
}

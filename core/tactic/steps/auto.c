/* auto.c: the step that searches. */
#include "tactic/auto/falsity.h"
#include "tactic/auto/leftover.h"
#include "tactic/auto/search.h"
#include "tactic/goal/formula.h"

typedef struct Retry {
  Prover *prover;
  Goal *goal;
  Lemmas lemmas;
  bool is_proved;
} Retry;

static void search_again(void *context) {
  Retry *retry = context;
  retry->is_proved = search_proof(retry->prover, retry->goal, &retry->lemmas);
}

/* A fact about the goal's own terms, such as a hypothesis. */
static bool is_instance(Prover *prover, const Theorem *lemma) {
  const Term *statement = theorem_conclusion(lemma);
  return !statement->has_unknown && (statement->newest || !term_is(statement, BUILTIN_FORALL, NULL)) &&
         !mentions_known(prover, statement, KNOWN_entails);
}

/* A listed lemma only rewrites. As a hypothesis it is also rewritten, and follows the substitutions and case
 * splits of its variables. A failure leaves the goal, and the reason of the first search, as they were. */
static bool prove_with_instances(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  Goal *root = goal_aside(prover, goal, goal->claim);
  Retry retry = {prover, root, {.definitions = lemmas->definitions, .keeps_instances = true}, false};
  for (size_t i = 0; i < lemmas->theorems.count; i++) {
    const Theorem *lemma = lemmas->theorems.items[i];
    if (!is_instance(prover, lemma))
      VECTOR_PUSH(prover->arena, &retry.lemmas.theorems, lemma);
    else if (!goal_assumption(prover, goal, theorem_conclusion(lemma)))
      retry.goal = goal_note(prover, retry.goal, NULL, lemma);
  }
  if (retry.lemmas.theorems.count == lemmas->theorems.count) return false;
  const char *failure = prover->failure;
  const char *guess = prover->guess;
  Budget *budget = prover->arena->budget;
  budget_attempt(budget, budget->work_left / 4 * 3, search_again, &retry);
  prover->failure = failure;
  prover->guess = guess;
  if (!retry.is_proved) return false;
  goal_reopen(goal);
  return goal_close(prover, goal, goal_theorem(prover, root));
}

/* Hypotheses about a whole support may contradict each other only since it has a value. No goal names one. */
static bool prove_by_supports(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  Kernel *kernel = prover->kernel;
  Terms variables = {0};
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Term *fact = goal->facts.items[i]->term;
    if (term_is(fact, BUILTIN_FORALL, NULL) && mentions_known(prover, fact, KNOWN_pmf))
      term_collect_variables(kernel, fact, &variables);
  }
  Goal *root = goal_aside(prover, goal, term_bool(kernel, false));
  Goal *absurd = root;
  for (size_t i = 0; i < variables.count; i++)
    if (known_type_is(prover->theory, variables.items[i]->type, KNOWN_TYPE_dist))
      absurd =
          goal_obtain(prover, absurd, LEMMA_AT(prover, support_inhabited, variables.items[i]), NULL, NULL);
  if (!absurd || absurd == root || !search_obligation(prover, absurd, lemmas)) return false;
  goal_reopen(goal);
  return goal_close(prover, goal, derive_absurd(kernel, goal_theorem(prover, root), goal->claim));
}

/* One under a binder does not count: it may be in a branch that is never taken. */
static bool has_choice(Prover *prover, const Term *term) {
  budget_spend(prover->arena->budget, 1);
  if (builtin_of(term) == BUILTIN_CHOOSE) return true;
  for (; term->kind == TERM_APPLY; term = term->function)
    if (has_choice(prover, term->argument)) return true;
  return false;
}

static const char *failure_reason(Prover *prover) {
  bool is_known = prover->failure && prover->failure != prover->guess;
  const char *values = is_known ? NULL : breaking_values(prover, prover->failed_goal);
  return values ? values : prover->failure;
}

/* The `choose` that stands for an unspecified value would tell the user nothing, so their own goal is shown.
 */
static bool report_failure(Prover *prover, Goal *goal) {
  Goals left = goal_leaves(prover, goal);
  prover->failed_goal = left.count ? left.items[0] : NULL;
  const char *reason = failure_reason(prover);
  bool is_vague = !reason || reason == prover->guess || text_equal(reason, DEAD_END) ||
                  text_starts_with(reason, LEFTOVER);
  if (is_vague && left.count && has_choice(prover, left.items[0]->claim) &&
      !has_choice(prover, goal->claim)) {
    prover->failed_goal = goal;
    reason = "it comes to an unspecified value, such as that of `nth` outside a list";
  }
  return prover_fail(prover, "`auto` could not prove this%s%s", reason ? ": " : "", reason ? reason : "");
}

bool step_auto(Step *step) {
  Prover *prover = step->prover;
  StepReader start = step->reader;
  if (step->goals.count == 0) step->reader.next = step->reader.end;
  for (size_t i = 0; i < step->goals.count; i++) {
    Lemmas lemmas;
    step->reader = start;
    if (!step_read_lemmas(step, step->goals.items[i], &lemmas)) return false;
    if (search_proof(prover, step->goals.items[i], &lemmas) ||
        prove_with_instances(prover, step->goals.items[i], &lemmas) ||
        prove_by_supports(prover, step->goals.items[i], &lemmas))
      continue;
    return report_failure(prover, step->goals.items[i]);
  }
  return true;
}

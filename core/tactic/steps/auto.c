/* auto.c: the step that searches. */
#include "tactic/auto/falsity.h"
#include "tactic/auto/leftover.h"
#include "tactic/auto/search.h"
#include "tactic/goal/formula.h"
#include "tactic/steps/step.h"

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
  DiagnosticKind kind = prover_topic(prover).kind;
  bool is_vague =
      !reason || reason == prover->guess || kind == DIAGNOSTIC_DEAD_END || kind == DIAGNOSTIC_LEFTOVER;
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
    Search search = {.prover = prover, .goal = step->goals.items[i], .head = HEAD_STEP, .lemmas = &lemmas};
    if (!driver_run(&search)) return report_failure(prover, search.goal);
  }
  return true;
}

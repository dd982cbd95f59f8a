/* run_step.c: running one step. It grows a tree on a copy of each goal that it acts on, and the kernel proves
 * at once that the leaves imply the goal. */
#include "tactic/proof/run.h"

#include "tactic/auto/falsity.h"
#include "tactic/goal/limits.h"

typedef struct Attempt {
  ProofRun *run;
  const ProofItem *item;
  StepRecord record; /* That of a failure, until the step has succeeded. */
  uint32_t first_id;
  BudgetStop stop;
} Attempt;

typedef struct Report {
  Prover *prover;
  Diagnostic diagnostic;
  const Goal *goal;
} Report;

static const char LEFT_OUT[] =
    "\nUnrelated hypotheses are left out. `amaryllis trace` shows the whole search.";

static void add_report(void *context) {
  const Report *report = context;
  Prover *prover = report->prover;
  const char *goal = report->goal ? goal_text(prover, named_goal(prover, report->goal)) : "";
  const char *message = report->diagnostic.message;
  int length = (int)strlen(message);
  while (length > 0 && message[length - 1] == '\n') length--;
  Diagnostics *diagnostics = prover->elaborator->diagnostics;
  Span span = report->diagnostic.span;
  diagnose(diagnostics, SEVERITY_ERROR, report->diagnostic.code, span, "%.*s%s%s%s", length, message,
           report->goal && prover->left_out ? LEFT_OUT : "", report->goal ? "\n\n" : "", goal);
  diagnostics->items[diagnostics->count - 1].goal_length = strlen(goal);
  diagnose_subject(diagnostics, span, prover_topic(prover).kind, prover_topic(prover).subject);
}

void run_report(ProofRun *run, const char *code, Span span, const char *message, const Goal *goal) {
  Report report = {&run->prover, {.span = span, .code = code, .message = message}, goal};
  if (goal && run_in_scratch(run, add_report, &report) == BUDGET_FINISHED) return;
  report.goal = NULL;
  add_report(&report);
}

const char *no_goal_left(ProofRun *run, const char *what) {
  const char *closed = premises_remark(&run->prover, run->closed);
  return text_format(run->prover.arena, "there is no goal left for this %s%s%s", what, closed ? "; " : "",
                     closed ? closed : "");
}

bool run_grow_trees(ProofRun *run, const ProofItem *item, Goals goals, Step *step) {
  Prover *prover = &run->prover;
  *step =
      (Step){.prover = prover,
             .reader = step_reader(prover->arena, prover->elaborator->diagnostics, run->declaration, item)};
  const StepEntry *entry = step_read_entry(step);
  if (!entry) return false;
  if (entry->scope == ON_FIRST_GOAL && goals.count == 0)
    return prover_fail(prover, "%s", no_goal_left(run, "step"));
  for (size_t i = 0; i < (entry->scope == ON_FIRST_GOAL ? 1 : goals.count); i++)
    VECTOR_PUSH(prover->arena, &step->goals, goal_aside(prover, goals.items[i], goals.items[i]->claim));
  step->goal = goals.count ? step->goals.items[0] : NULL;
  return entry->run(step) && step_expect_end(&step->reader);
}

static bool accept_trees(Attempt *attempt, Keeper *keeper, const Step *step) {
  ProofRun *run = attempt->run;
  Prover *prover = &run->prover;
  Goals before = attempt->record.before;
  StepRecord record = {
      .before = before, .succeeded = true, .admits = step->admits, .findings = attempt->record.findings};
  ClosedPremises closed = premises_closed_in(prover, step->goal, before.count - 1);
  for (size_t i = 0; i < closed.count; i++) {
    closed.items[i].goal = keep_goal(keeper, before.items[0], named_goal(prover, closed.items[i].goal));
    VECTOR_PUSH(run->arena, &record.closed, closed.items[i]);
  }
  for (size_t i = 0; i < step->goals.count; i++) {
    Goals admitted = goal_admitted_leaves(prover, step->goals.items[i]);
    for (size_t j = 0; j < admitted.count; j++)
      VECTOR_PUSH(run->arena, &record.admitted,
                  keep_goal(keeper, before.items[i], named_goal(prover, admitted.items[j])));
    Reduction reduction;
    if (!reduction_of(keeper, before.items[i], step->goals.items[i], &reduction, &record.after))
      return prover_fail(prover,
                         "the kernel did not accept this step; that is a fault in the step's implementation");
    VECTOR_PUSH(run->arena, &record.reductions, reduction);
  }
  Goals waiting = VECTOR_FROM(Goals, before, step->goals.count);
  if (record.after.count == 0 && waiting.count > 0)
    record.after = waiting;
  else
    VECTOR_APPEND(run->arena, &record.after, waiting);
  attempt->record = record;
  return true;
}

/* The names and phrases that `own` has recorded in the step. */
static void keep_mentions(Keeper *keeper, const Elaborator *own, Findings *kept) {
  Relocation *relocation = &keeper->relocation;
  for (size_t i = 0; own->mentions && i < own->mentions->count; i++) {
    Mention mention = own->mentions->items[i];
    mention.term = relocate_term(relocation, mention.term);
    mention.hypothesis = relocate_term(relocation, mention.hypothesis);
    VECTOR_PUSH(relocation->keep, &kept->mentions, mention);
  }
  for (size_t i = 0; i < own->phrases.count; i++)
    VECTOR_PUSH(relocation->keep, &kept->phrases,
                (Phrase){own->phrases.items[i].span, relocate_term(relocation, own->phrases.items[i].term)});
}

static void report_step(const Attempt *attempt, const char *code, const char *message, const Goal *goal) {
  ProofRun *run = attempt->run;
  Span marked = run->prover.failed_part.end ? run->prover.failed_part : attempt->item->span;
  message = without_vain_advice(&run->prover, message, attempt->record.before, entity_statement(run->claim));
  run_report(run, code, marked, message, goal);
}

static void attempt_step(void *context) {
  Attempt *attempt = context;
  ProofRun *run = attempt->run;
  Prover *prover = &run->prover;
  Diagnostics *diagnostics = prover->elaborator->diagnostics;
  Goals goals = attempt->record.before;
  Step step;
  bool succeeded = run_grow_trees(run, attempt->item, goals, &step);
  Budget *budget = prover->arena->budget;
  bool is_starved = budget->work_left < budget->work_limit / STARVED_SHARE;
  if (!succeeded && is_starved && diagnostics->error_count == 0) budget_stop(budget, BUDGET_OUT_OF_WORK);
  budget_refill(budget);
  Keeper keeper = keeper_make(run, attempt->first_id);
  keep_mentions(&keeper, prover->elaborator, &attempt->record.findings);
  succeeded = succeeded && accept_trees(attempt, &keeper, &step);
  size_t admitted = attempt->record.admitted.count;
  if (attempt->record.admits)
    diagnose(diagnostics, SEVERITY_WARNING, "sorry", attempt->item->span, "`sorry` admits %s",
             admitted == 1 ? "a goal" : text_format(prover->arena, "%zu goals", admitted));
  if (succeeded || diagnostics->error_count > 0) return;
  const Goal *goal = prover->failed_goal ? prover->failed_goal : goals.count ? goals.items[0] : NULL;
  report_step(attempt, "step-failed",
              prover->failure ? prover->failure : "this step does not apply to the goal", goal);
}

static void report_limit(void *context) {
  const Attempt *attempt = context;
  Prover *prover = &attempt->run->prover;
  prover_fail_at_limit(prover, attempt->stop, budget_explain(attempt->stop));
  report_step(attempt, "limit", prover->failure, NULL);
}

/* Nothing here depends on which other steps have run. Sibling goals may number their variables alike, since
 * each is generalised before their theorems meet. */
StepRecord run_step(ProofRun *run, const ProofItem *item, Goals goals) {
  Prover *prover = &run->prover;
  Elaborator *whole = prover->elaborator;
  Attempt attempt = {
      run, item, {goals, goals, .findings.diagnostics.arena = run->arena}, .first_id = last_id_of(goals)};
  Elaborator own = {whole->theory, &attempt.record.findings.diagnostics,
                    .mentions = whole->mentions ? &(Mentions){0} : NULL};
  if (goals.count > 0) prover->kernel->last_id = attempt.first_id;
  prover_forget(prover);
  prover->failed_part = (Span){0};
  prover->elaborator = &own;
  attempt.stop = run_in_scratch(run, attempt_step, &attempt);
  if (attempt.stop != BUDGET_FINISHED) run_in_scratch(run, report_limit, &attempt);
  prover->elaborator = whole;
  return attempt.record;
}

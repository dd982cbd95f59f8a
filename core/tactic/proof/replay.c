/* replay.c: running a step once more, with a trace. So checking a proof pays nothing for traces. */
#include "tactic/auto/driver.h"
#include "tactic/proof/run.h"
#include "tactic/proof/trace_lines.h"

typedef struct Replay {
  Arena *arena;
  ProofRun *run;
  const ProofItem *item;
  const StepRecord *record;
  StepTrace trace;
} Replay;

static void replay_step(void *context) {
  Replay *replay = context;
  Step step;
  replay->trace.succeeded = run_grow_trees(replay->run, replay->item, replay->record->before, &step) &&
                            (step.prover->disabled_rule || replay->record->succeeded);
}

/* The trace points into the step's memory, so it is written out before that is freed. */
static void replay_and_write(void *context) {
  Replay *replay = context;
  Prover *prover = &replay->run->prover;
  Budget *budget = prover->arena->budget;
  TraceNode root = {0};
  prover->trace = &root;
  Diagnostics unseen = {.arena = prover->arena};
  prover->elaborator->diagnostics = &unseen;
  BudgetStop stop = budget_run(budget, replay_step, replay);
  if (stop == BUDGET_CANCELLED) budget_stop(budget, stop);
  prover->trace = NULL;
  root.has_ended = stop == BUDGET_FINISHED;
  root.outcome = proved_if(replay->trace.succeeded);
  if (!replay->trace.succeeded)
    replay->trace.message = text_copy(replay->arena, root.has_ended ? prover->failure : budget_explain(stop));
  budget->memory_limit += budget->memory_used; /* The step may have used it all. */
  budget_refill(budget);
  trace_write_lines(replay->arena, prover, &root, &replay->trace);
}

StepTrace proof_trace(Arena *arena, ProofRun *run, Span line, const char *without) {
  const ProofItem *item = step_on(run, line);
  if (!item) return (StepTrace){0};
  ProofRun apart = *run;
  Replay replay = {arena, &apart, item, record_of(run, item), {.step = item->span}};
  prover_forget(&apart.prover);
  apart.prover.elaborator = &(Elaborator){.theory = run->prover.theory};
  apart.prover.disabled_rule = without;
  apart.prover.kernel->last_id = last_id_of(replay.record->before);
  run_in_scratch(&apart, replay_and_write, &replay);
  return replay.trace;
}

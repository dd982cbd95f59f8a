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
                            (step.prover->disabled_rule || !record_has_failed(replay->record));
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

static const ProofItem *item_at(ProofBlock block, uint32_t start) {
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    if (item->span.start <= start && start < item->span.end)
      return item->is_bullet ? item_at(item->block, start) : item;
  }
  return NULL;
}

StepTrace proof_trace(Arena *arena, ProofRun *run, Span line, const char *without) {
  Replay replay = {.arena = arena, .run = run};
  for (size_t i = 0; i < run->records.count; i++) {
    Span span = run->records.items[i].span;
    if (span.start > line.end || span.end <= line.start) continue;
    const ProofItem *item = item_at(run->declaration->proof->block, span.start);
    if (!item) continue; /* The record of the steps that a failure skipped starts on the line of that. */
    replay.item = item;
    replay.record = &run->records.items[i];
  }
  if (!replay.item) return replay.trace;
  replay.trace.step = replay.item->span;

  Elaborator elaborator = {.theory = run->prover.theory};
  ProofRun apart = *run;
  prover_forget(&apart.prover);
  apart.prover.elaborator = &elaborator;
  apart.prover.disabled_rule = without;
  replay.run = &apart;
  apart.prover.kernel->last_id = last_id_of(replay.record->before);
  run_in_scratch(&apart, replay_and_write, &replay);
  return replay.trace;
}

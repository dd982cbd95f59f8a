/* run.h: the record of a proof's run, which proof.c makes, and views, suggestions and hovers read. */
#ifndef TACTIC_PROOF_RUN_H
#define TACTIC_PROOF_RUN_H

#include "syntax/tree.h"
#include "tactic/goal/premises.h"
#include "tactic/proof/proof.h"

/* The open goals of a block around one step. Neither they nor the arrays change afterwards. */
typedef struct StepRecord {
  Span span;
  Goals before, after;
  Goals admitted;        /* By a `sorry` in it, */
  bool admits;           /* which may have found no goal. */
  ClosedPremises closed; /* By this step. */
} StepRecord;

struct ProofRun {
  Prover prover;
  Arena step_arena; /* The prover's while a step runs; empty between steps. */
  const Declaration *declaration;
  const Theorem *theorem; /* The statement, assuming those of the goals that are open or admitted. */
  bool has_failed, has_sorry;
  VECTOR(StepRecord) records;
  Goals first;
  Goals admitted, left_open; /* By every `sorry`; by every block that fails or ends too soon. */
  Theorems reductions;       /* What the last step cut into `theorem`. */
  ClosedPremises closed;     /* In the block at hand, and not passed over yet. */
  Map widened;               /* From an item to its block's Goals, where closed premises have joined them. */
  ProofMemory *memory;
};

/* Runs a step of `run->declaration` on `goals`, which become those after it, and records that. */
bool run_step(ProofRun *run, const ProofItem *item, Goals *goals);

/* The same, but from the run's memory if the step is there. */
bool recall_step(ProofRun *run, const ProofItem *item, Goals *goals);

static inline bool record_has_failed(const StepRecord *record) {
  return record->after.items == record->before.items;
}

/* What belongs to one place in a proof. */
typedef struct Cursor {
  Goals goals;
  GoalsKind kind;
  size_t waiting_count;   /* Goals that are open in the blocks around this one. */
  Span step;              /* The step on its line; empty if there is none. */
  bool is_skipped;        /* `step` spans what follows a failure in its block. */
  const StepRecord *last; /* The last step that it has passed, or NULL. */
} Cursor;

Cursor cursor_at(const ProofRun *run, uint32_t offset);

/* The goals of a block as `item` found them, given those that the item before it left. */
Goals run_goals_before(const ProofRun *run, const ProofItem *item, Goals left);

/* Adds a step that ran, or was recalled, to the run. */
void run_record(ProofRun *run, StepRecord record);

/* As plain text. */
const char *goal_text(Prover *prover, const Goal *goal);

#endif

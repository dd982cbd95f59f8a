/* run.h: the record of a proof's run, shared by proof.c, which makes it, and view.c, which shows it. */
#ifndef TACTIC_RUN_H
#define TACTIC_RUN_H

#include "tactic/goal.h"
#include "tactic/proof.h"

/* The open goals of a block around one step. Neither they nor the arrays change afterwards. */
typedef struct StepRecord {
  Span span;
  Goals before, after;
} StepRecord;

struct ProofRun {
  Prover prover;
  Arena step_arena; /* The prover's while a step runs; empty between steps. */
  const Declaration *declaration;
  const Theorem *theorem; /* The statement, assuming those of the goals that are open or admitted. */
  bool has_failed, has_sorry;
  VECTOR(StepRecord) records;
  Goals first, last;
};

/* As plain text. */
const char *goal_text(Prover *prover, const Goal *goal);

#endif

/* run.h: the record of a proof's run, which proof.c makes, and printed goals, suggestions and hovers read. */
#ifndef TACTIC_PROOF_RUN_H
#define TACTIC_PROOF_RUN_H

#include "kernel/relocate.h"
#include "syntax/tree.h"
#include "tactic/proof/proof.h"
#include "tactic/steps/step.h"

typedef struct ClosedPremise {
  Goal *goal;
  size_t followers; /* The open goals after it. A step on the first goal leaves that number alone. */
} ClosedPremise;

typedef VECTOR(ClosedPremise) ClosedPremises; /* In the order of goals. */

/* A goal that a step left, with the facts that the step gave it, each after the variables in it. */
typedef struct Subgoal {
  const Goal *goal;
  Facts added;
} Subgoal;

/* How a goal follows from its subgoals. The theorem assumes hypotheses of the goal, and has one premise for
 * each subgoal: its claim under its added facts. So its size is that of the change, not of the context. */
typedef struct Reduction {
  const Goal *goal; /* NULL for the statement itself. */
  const Theorem *theorem;
  VECTOR(Subgoal) subgoals;
} Reduction;

typedef VECTOR(Reduction) Reductions;

/* What a step reports besides its goals. */
typedef struct Findings {
  Diagnostics diagnostics;
  Mentions mentions;
  Phrases phrases;
} Findings;

/* All that a step did. Neither its goals nor the arrays change afterwards. A bullet has only the first three.
 */
typedef struct StepRecord {
  Goals before, after; /* The open goals of its block. */
  bool succeeded;
  Goals admitted;        /* By a `sorry` in it, */
  bool admits;           /* which may have found no goal. */
  ClosedPremises closed; /* By this step. */
  Reductions reductions;
  Findings findings; /* With the spans of the version of the proof in which it ran. */
} StepRecord;

struct ProofRun {
  Prover prover;
  Arena *arena; /* Lasts as long as the run. It is the prover's, except in run_in_scratch. */
  const Declaration *declaration;
  const Entity *claim;
  bool has_failed, has_sorry;
  Map records; /* From each item that was reached to its StepRecord. */
  Goals first;
  Goals admitted, left_open; /* By every `sorry`; by every block that fails or ends too soon. */
  Reductions reductions;     /* In the order of the steps, so a goal comes before its subgoals. */
  ClosedPremises closed;     /* In the block at hand, and not passed over yet. */
  StepCache *cache;
};

static inline const StepRecord *record_of(const ProofRun *run, const ProofItem *item) {
  return item ? map_get(&run->records, item, 0) : NULL;
}

/* ---- premises.c ---- */

/* Those of one step's tree, which `followers` other goals come after. None unless its root asks. */
ClosedPremises premises_closed_in(Prover *prover, Goal *tree, size_t followers);

/* Takes out those that come before the first of `goal_count` goals: a step there has passed over them. */
ClosedPremises premises_pass(ClosedPremises *closed, size_t goal_count);

/* Where more goals are `wanted` than there are, closed premises make up the difference, each in its place.
 * They leave `*closed` then. */
Goals premises_restored(Prover *prover, ClosedPremises *closed, Goals goals, size_t wanted);

/* "the premise `0 <= k` was closed at once", or NULL if there is none. */
const char *premises_remark(Prover *prover, ClosedPremises closed);

/* ---- keep.c ---- */

/* Runs `task` with a whole budget of its own, in an arena that is freed afterwards. Cancellation passes on.
 */
BudgetStop run_in_scratch(ProofRun *run, BudgetTask *task, void *context);

/* Copies the results of such a task to the run's arena. */
typedef struct Keeper {
  Prover *prover;
  Relocation relocation;
  uint32_t first_id; /* The task's own variables have larger ones. */
} Keeper;

Keeper keeper_make(ProofRun *run, uint32_t first_id);

/* A leaf as it is shown: every hypothesis has a name. */
Goal *named_goal(Prover *prover, const Goal *leaf);

/* A named goal. It shares the arrays of `parent`, a goal that was kept earlier or NULL, where it can. */
Goal *keep_goal(Keeper *keeper, const Goal *parent, const Goal *goal);
const Fact *keep_fact(Keeper *keeper, const Fact *fact);

/* ---- reduction.c ---- */

/* That of `goal` by `tree`, which grew on a copy of it, and which this uses up. The open leaves are kept and
 * join `leaves`. A tree with an admitted leaf gives no theorem. False if the kernel refuses the tree. */
bool reduction_of(Keeper *keeper, const Goal *goal, Goal *tree, Reduction *reduction, Goals *leaves);

/* ---- run_step.c, step_cache.c ---- */

/* Makes the moves of a step on copies of `goals`, which go to `step`. */
bool run_grow_trees(ProofRun *run, const ProofItem *item, Goals goals, Step *step);

/* A step numbers its variables from here. */
static inline uint32_t last_id_of(Goals goals) {
  uint32_t last = 0;
  for (size_t i = 0; i < goals.count; i++)
    if (goals.items[i]->last_id > last) last = goals.items[i]->last_id;
  return last;
}

/* Runs a step of `run->declaration` on the goals of its block. The run is left as it was. */
StepRecord run_step(ProofRun *run, const ProofItem *item, Goals goals);

/* The same, but from the run's cache if the step is there. Its findings join the elaborator's. */
StepRecord run_cached_step(ProofRun *run, const ProofItem *item, Goals goals);

/* Reports an error, with `goal` under it unless that is NULL or even showing it is past the budget. */
void run_report(ProofRun *run, const char *code, Span span, const char *message, const Goal *goal);

/* The message for a "step" or a "bullet" that has nothing to work on. */
const char *no_goal_left(ProofRun *run, const char *what);

/* ---- cursor.c, and others ---- */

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

/* The last step that ran on the line, or NULL. */
const ProofItem *step_on(const ProofRun *run, Span line);

/* As plain text. */
const char *goal_text(Prover *prover, const Goal *goal);

#endif

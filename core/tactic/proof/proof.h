/* proof.h: running the steps of a proof, and showing its goals. All that the document layer sees of tactics.
 */
#ifndef TACTIC_PROOF_PROOF_H
#define TACTIC_PROOF_PROOF_H

#include "base/map.h"
#include "elab/elab.h"

typedef struct Declaration Declaration;
typedef struct ProofRun ProofRun; /* The states between the steps. Lives in the theory's arena. */

/* The steps that have run in earlier versions of one proof. A zeroed one has none. It is good for one arena,
 * one statement and one scope, and for an elaborator that records mentions. */
typedef struct StepCache {
  const ProofRun *start;
  Map steps;
  size_t steps_run; /* And not replayed. */
  struct StepCache
      *unmarked; /* For the second run, without the user's `@rule` triples; NULL if none was met. */
} StepCache;

/* Runs the proof of `theorem`, which `declaration` declared, as far as it was parsed. Each step gets a fresh
 * allowance of work and memory; one that fails or runs out is reported, with its goal, and the others still
 * run. Cancellation and BUDGET_PROOF_TOO_LARGE pass on to the caller's budget_run. The run borrows its
 * arguments. With a `cache`, which may be NULL, the outcome is the same, but steps that it holds are not run
 * again. */
ProofRun *proof_run(Elaborator *elaborator, const Entity *theorem, const Declaration *declaration,
                    StepCache *cache);

/* The statement with no hypotheses, for promise_fulfil. NULL if a step failed or a goal was admitted. */
const Theorem *proof_theorem(ProofRun *run);

/* Whether a `sorry` was run. Each one is reported as a warning with the code "sorry". */
bool proof_has_sorry(const ProofRun *run);

typedef struct PrintedHypothesis {
  const char *name, *text;
  bool changed;    /* By the step before. */
  const Term *law; /* The `mu` of `X ~ mu` or `L ~> mu`; else NULL. */
} PrintedHypothesis;

typedef VECTOR(PrintedHypothesis) PrintedHypotheses;

typedef struct PrintedCondition {
  const char *text, *distribution;
  const Term *law; /* What `distribution` prints. */
} PrintedCondition;

typedef struct PrintedGoal {
  PrintedHypotheses variables; /* The text is the type. */
  PrintedHypotheses pure, persistent, spatial;
  VECTOR(PrintedCondition) conditioned;
  const char *conclusion;
  bool conclusion_changed;
} PrintedGoal;

typedef enum GoalsKind {
  GOALS_OPEN,      /* The next step works on them. */
  GOALS_ADMITTED,  /* By the `sorry` here; at the end of the proof, by all of them. */
  GOALS_LEFT_OPEN, /* At the end of the proof: by the blocks above. */
} GoalsKind;

typedef struct PrintedGoals {
  PrintedGoal *items;
  size_t count, capacity;
  size_t total; /* Only the first few are printed. */
  GoalsKind kind;
  size_t waiting_count; /* Goals that are open in the blocks around this one. */
  Span step;            /* The step that holds the offset; empty if there is none. */
  bool is_skipped;      /* `step` spans what follows a failure in its block. */
  const char *closed;   /* A clause on the premises that the step which left these goals closed; or NULL. */
} PrintedGoals;

/* The goals at an offset: those before a step at or before its first character, else those after it. On a
 * line with no step, those that a step there would work on; above the proof, the first. The result lives in
 * the theory's arena, so calls on one run must not overlap. */
PrintedGoals proof_goals_at(ProofRun *run, uint32_t offset, size_t width);

/* A hover is often cut short, so there the conclusion leads. */
typedef enum GoalLayout { CONCLUSION_LAST, CONCLUSION_FIRST } GoalLayout;

/* As plain text; empty if there are none. */
const char *printed_goals_text(Arena *arena, const PrintedGoals *views, GoalLayout layout);

typedef VECTOR(const char *) ProofNames;

/* Completes the elaborator's mentions, which must be there: each variable and hypothesis that a step names
 * gets its binder. Returns the names that steps made up. */
ProofNames proof_resolve_names(ProofRun *run);

/* Something that could be written where a proof is unfinished. */
typedef struct Suggestion {
  const char *step;  /* NULL for one bullet for each of the `goal_count` goals. */
  size_t goal_count; /* Those that are open afterwards. */
} Suggestion;

typedef struct Suggestions {
  Suggestion *items;
  size_t count, capacity;
  Span neighbour; /* The last thing before the gap: a step, a bullet's `-`, or `proof`. */
  bool replaces;  /* That is a `sorry` or a step that failed, and should go. */
  bool starts_block;
} Suggestions;

/* Tries steps, each on a small budget, if the proof is unfinished at this line. Those that close every goal
 * come first. The run is left as it was. */
Suggestions proof_suggest(ProofRun *run, Span line);

/* The theorems in which an instance of the pattern occurs, shortest first; an error for a bad pattern. */
Entities find_theorems(Elaborator *elaborator, const Node *pattern);

/* `#find pattern`: reports them. */
void find_run(Elaborator *elaborator, const Node *pattern);

#endif

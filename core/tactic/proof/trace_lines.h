/* trace_lines.h: what a step did, as the lines of an outline that a user can read. */
#ifndef TACTIC_PROOF_TRACE_LINES_H
#define TACTIC_PROOF_TRACE_LINES_H

#include "tactic/proof/proof.h"

typedef enum TraceMark {
  MARK_PROVED,
  MARK_USED,    /* A rule has simplified the goal. */
  MARK_FAILED,  /* On the way to */
  MARK_GAVE_UP, /* the goal at which the search stopped. */
  MARK_UNDONE,
  MARK_OUT_OF_WORK, /* Undone too, as its share of the budget ran out. */
} TraceMark;

/* A rule, a goal, or else the number of lines that are left out here. */
typedef struct TraceLine {
  size_t depth, omitted;
  TraceMark mark;
  const char *rule, *summary;
  ProofNames lemmas;
  const char *reason;     /* For which a rule was undone, or NULL. */
  const char *conclusion; /* Of a goal, on one line; */
  const char *assumed;    /* with the last pure hypothesis that it has gained, or NULL. */
} TraceLine;

typedef struct StepTrace {
  Span step; /* Empty if no step ran on the line. */
  bool succeeded;
  const char *message; /* Of a failure, or NULL. */
  ProofNames lemmas;   /* Those that the step used outside any rule. */
  VECTOR(TraceLine) lines;
} StepTrace;

/* Runs the step on the line once more, and leaves the run as it was.
 * The result lives in `arena`. Tests name a rule of `auto` to do `without`; otherwise that is NULL. */
StepTrace proof_trace(Arena *arena, ProofRun *run, Span line, const char *without);

/* For that: fills in the lines and the lemmas of a trace that says already whether the step succeeded. */
struct Prover;
struct TraceNode;
void trace_write_lines(Arena *arena, struct Prover *prover, const struct TraceNode *root, StepTrace *trace);

#endif

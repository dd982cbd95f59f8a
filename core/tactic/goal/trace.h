/* trace.h: a record of the rules that a search tried, and of the lemmas that they used. Unless a trace was
 * asked for, each function here is a test of one pointer. Recording counts as no work, so a
 * traced step does just what it does otherwise. */
#ifndef TACTIC_GOAL_TRACE_H
#define TACTIC_GOAL_TRACE_H

#include "tactic/goal/prover.h"

/* What a rule answers. */
typedef enum Outcome {
  OUTCOME_INAPPLICABLE, /* The driver rolls back whatever the rule did to find that out. */
  OUTCOME_NORMALISED,
  OUTCOME_FAILED, /* At the first open leaf of the goal, for the reason that prover_fail was given, if any. */
  OUTCOME_STUCK,  /* The same, and if no later rule proves the goal, this is the failure to show. */
  OUTCOME_PROVED,
} Outcome;

/* A rule that was tried, or a subgoal that one left. */
struct TraceNode {
  const char *rule; /* NULL for a subgoal. */
  const Goal *goal;
  bool has_ended; /* If not, it ran out of work. */
  Outcome outcome;
  const char *reason; /* Of a failure, or NULL. */
  VECTOR(const char *) lemmas;
  TraceNode *parent;
  VECTOR(TraceNode *) children;
};

/* Starts a child of the node under way, and ends it. The node is NULL if there is no trace. */
TraceNode *trace_enter(Prover *prover, const char *rule, const Goal *goal);
void trace_leave(Prover *prover, TraceNode *node, Outcome outcome);

/* Says that the rule under way has used the lemma, hypothesis or definition of this name, which may be NULL.
 * Call it when the use succeeds, for what a user could look up: not for the proof mode's own plumbing. */
void trace_lemma(Prover *prover, const char *name);

#endif

/* trace.h: a record of the rules that a search tried, and of the lemmas that they used. Unless a trace was
 * asked for, each function here is a test of one pointer. Recording spends none of the step's budget, so a
 * traced step does just what it does otherwise. */
#ifndef TACTIC_GOAL_TRACE_H
#define TACTIC_GOAL_TRACE_H

#include "tactic/goal/prover.h"

struct TraceNode {
  Arena *arena; /* Has a budget of its own. */
  VECTOR(const char *) lemmas;
};

/* Says that the rule under way has used the lemma, hypothesis or definition of this name, which may be NULL.
 * Call it when the use succeeds, for what a user could look up: not for the proof mode's own plumbing. */
void trace_lemma(Prover *prover, const char *name);

#endif

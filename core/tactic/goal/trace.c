#include "tactic/goal/trace.h"

TraceNode *trace_enter(Prover *prover, const char *rule, const Goal *goal) {
  TraceNode *parent = prover->trace;
  if (!parent) return NULL;
  TraceNode *node = ARENA_NEW(prover->arena, TraceNode);
  *node = (TraceNode){.rule = rule, .goal = goal, .parent = parent};
  VECTOR_PUSH(prover->arena, &parent->children, node);
  return prover->trace = node;
}

void trace_leave(Prover *prover, TraceNode *node, Outcome outcome) {
  if (!node) return;
  node->has_ended = true;
  node->outcome = outcome;
  node->reason = outcome == OUTCOME_FAILED || outcome == OUTCOME_STUCK ? prover->failure : NULL;
  prover->trace = node->parent;
  if (outcome == OUTCOME_INAPPLICABLE && node->children.count == 0) node->parent->children.count--;
}

void trace_lemma(Prover *prover, const char *name) {
  TraceNode *node = prover->trace;
  if (!node || !name) return;
  for (size_t i = 0; i < node->lemmas.count; i++)
    if (text_equal(node->lemmas.items[i], name)) return;
  VECTOR_PUSH(prover->arena, &node->lemmas, name);
}

#include "tactic/goal/trace.h"

void trace_lemma(Prover *prover, const char *name) {
  TraceNode *node = prover->trace;
  if (!node || !name) return;
  for (size_t i = 0; i < node->lemmas.count; i++)
    if (text_equal(node->lemmas.items[i], name)) return;
  VECTOR_PUSH(node->arena, &node->lemmas, name);
}

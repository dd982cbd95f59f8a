/* premises.c: the premises that a step closed itself. A proof may ignore them, or prove them again. */
#include "tactic/proof/run.h"

enum { SHOWN_PREMISE_LIMIT = 6 };

/* From right to left, so that the followers are counted on the way. Long chains take no stack. */
ClosedPremises premises_closed_in(Prover *prover, Goal *tree, size_t followers) {
  ClosedPremises backwards = {0};
  Goals pending = {0};
  if (tree && tree->reports_premises) VECTOR_PUSH(prover->arena, &pending, tree);
  while (pending.count) {
    Goal *goal = pending.items[--pending.count];
    followers += !goal->is_reduced;
    if (goal->is_premise && goal_is_proved(goal))
      VECTOR_PUSH(prover->arena, &backwards, (ClosedPremise){goal, followers});
    else
      for (size_t i = 0; i < goal->child_count; i++) VECTOR_PUSH(prover->arena, &pending, &goal->children[i]);
  }
  ClosedPremises closed = {0};
  while (backwards.count) VECTOR_PUSH(prover->arena, &closed, backwards.items[--backwards.count]);
  return closed;
}

ClosedPremises premises_pass(ClosedPremises *closed, size_t goal_count) {
  ClosedPremises passed = {closed->items, 0, 0};
  while (passed.count < closed->count && passed.items[passed.count].followers >= goal_count) passed.count++;
  *closed = VECTOR_FROM(ClosedPremises, *closed, passed.count);
  return passed;
}

Goals premises_restored(Prover *prover, ClosedPremises *closed, Goals goals, size_t wanted) {
  if (wanted <= goals.count) return goals;
  Goals all = {0};
  size_t taken = 0;
  for (size_t i = 0; i <= goals.count; i++) {
    while (taken < closed->count && taken < wanted - goals.count &&
           closed->items[taken].followers >= goals.count - i)
      VECTOR_PUSH(prover->arena, &all, closed->items[taken++].goal);
    if (i < goals.count) VECTOR_PUSH(prover->arena, &all, goals.items[i]);
  }
  *closed = VECTOR_FROM(ClosedPremises, *closed, taken);
  return all;
}

const char *premises_remark(Prover *prover, ClosedPremises closed) {
  if (closed.count == 0) return NULL;
  Terms claims = {0};
  for (size_t i = 0; i < closed.count; i++) VECTOR_PUSH(prover->arena, &claims, closed.items[i].goal->claim);
  return text_format(prover->arena, "the premise%s %s %s closed at once", closed.count == 1 ? "" : "s",
                     prover_quote_all(prover, claims, SHOWN_PREMISE_LIMIT),
                     closed.count == 1 ? "was" : "were");
}

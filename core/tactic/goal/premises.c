#include "tactic/goal/premises.h"

enum { SHOWN_PREMISE_LIMIT = 6 };

/* From right to left, so that the followers are counted on the way. Long chains take no stack. */
static void collect(Prover *prover, Goal *tree, size_t followers, ClosedPremises *closed) {
  Goals pending = {0};
  VECTOR_PUSH(prover->arena, &pending, tree);
  while (pending.count) {
    Goal *goal = pending.items[--pending.count];
    followers += !goal->is_reduced;
    if (goal->is_premise && goal_is_proved(goal))
      VECTOR_PUSH(prover->arena, closed, (ClosedPremise){goal, followers});
    else
      for (size_t i = 0; i < goal->child_count; i++) VECTOR_PUSH(prover->arena, &pending, &goal->children[i]);
  }
}

ClosedPremises premises_closed_in(Prover *prover, Goal *tree, size_t followers) {
  ClosedPremises backwards = {0};
  ClosedPremises closed = {0};
  if (tree && tree->reports_premises) collect(prover, tree, followers, &backwards);
  while (backwards.count) VECTOR_PUSH(prover->arena, &closed, backwards.items[--backwards.count]);
  return closed;
}

/* The proof has passed over a premise that comes before the goal of this step. */
ClosedPremises premises_after_step(Prover *prover, ClosedPremises older, size_t goal_count,
                                   ClosedPremises newer) {
  while (older.count && older.items[0].followers >= goal_count)
    older = (ClosedPremises){older.items + 1, older.count - 1, older.count - 1};
  if (newer.count == 0) return older;
  newer.capacity = newer.count;
  for (size_t i = 0; i < older.count; i++) VECTOR_PUSH(prover->arena, &newer, older.items[i]);
  return newer;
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
  *closed = (ClosedPremises){closed->items + taken, closed->count - taken, closed->count - taken};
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

#include "tactic/auto/leftover.h"

#include "tactic/auto/falsity.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/instances.h"

bool is_plainly_false(Prover *prover, const Goal *goal) {
  if (!is_call(prover, goal->claim, KNOWN_entails, NULL)) return term_is(goal->claim, BUILTIN_FALSE, NULL);
  Terms conjuncts = {0};
  collect_conjuncts(prover, goal->claim->argument, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (is_call(prover, conjuncts.items[i], KNOWN_pure, NULL) &&
        term_is(conjuncts.items[i]->argument, BUILTIN_FALSE, NULL))
      return true;
  return false;
}

bool fail_at(const Checkpoint *earlier) {
  Prover *prover = earlier->prover;
  checkpoint_undo_moves(earlier);
  prover->failed_goal = earlier->goal;
  const char *mismatch = frame_mismatch(prover, earlier->goal);
  if (mismatch) return prover_fail(prover, "%s", mismatch);
  prover_fail(prover, "it finds neither a way to the conclusion nor a contradiction in the hypotheses");
  return prover_blame(prover, DIAGNOSTIC_DEAD_END, NULL);
}

static bool ends_in_pure_goal(Prover *prover, Goal *goal) {
  Goals left = goal_leaves(prover, goal);
  return left.count && !mentions_known(prover, left.items[0]->claim, KNOWN_entails) &&
         !is_class_claim(prover, left.items[0]->claim);
}

bool explain_leftover(Prover *prover, Goal *goal, bool is_about_assertions) {
  const char *remark = prover->failure;
  bool is_dead_end = prover_topic(prover).kind == DIAGNOSTIC_DEAD_END;
  if (!is_dead_end && !(is_about_assertions && ends_in_pure_goal(prover, goal))) return false;
  const char *counterexample = quick_counterexample(prover, tested_statement(prover, goal, NULL));
  bool is_vague = !remark || is_dead_end || remark == prover->guess || prover_topic(prover).limit;
  if (counterexample && is_vague) return prover_fail(prover, "the goal is false: %s", counterexample);
  if (counterexample || is_dead_end) return false;
  prover_fail(prover, "it is left with the goal below, which may ask more than yours%s%s",
              remark ? "; there, " : "", remark ? remark : "");
  return prover_blame(prover, DIAGNOSTIC_LEFTOVER, NULL);
}

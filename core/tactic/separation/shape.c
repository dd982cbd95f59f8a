#include "tactic/separation/shape.h"

#include "tactic/first_order/quick.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/limits.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"

const Term *awaited_shape(Prover *prover, const Term *assertion) {
  const Term *body = is_shared(prover, assertion) ? NULL : right_side(convert_unfold(prover, assertion));
  const Constant *head = head_constant(body);
  bool is_match = head && head->kind == CONSTANT_CASES && head->builtin != BUILTIN_IF;
  return is_match ? term_arguments(prover->kernel, body).items[0] : NULL;
}

static bool close_if_impossible(Prover *prover, Goal *goal, size_t index, const Term *hypothesis) {
  Kernel *kernel = prover->kernel;
  const Theorem *unfolded = unfold_predicate(prover, hypothesis);
  const Term *fact = NULL;
  if (is_call(prover, right_side(unfolded), KNOWN_pure, &fact) && term_is(fact, BUILTIN_FALSE, NULL)) {
    goal = mode_convert_first(prover, mode_focus(prover, goal, index), unfolded);
    goal = goal_assume(prover, eliminate_first(prover, goal), NULL);
  }
  return goal && goal_close(prover, goal,
                            derive_absurd(kernel, prove_quickly(prover, goal, NULL, term_bool(kernel, false)),
                                          goal->claim));
}

static void split_shape(Prover *prover, Goal *goal, size_t index, size_t depth) {
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent)) return;
  const Term *hypothesis = sequent.hypotheses.items[index];
  if (depth > 0 && close_if_impossible(prover, goal, index, hypothesis)) return;
  const Term *subject = depth < SHAPE_SPLIT_LIMIT ? awaited_shape(prover, hypothesis) : NULL;
  Goals cases =
      subject && goal_find_variable(goal, subject) ? goal_cases(prover, goal, subject, NULL, 0) : (Goals){0};
  for (size_t i = 0; i < cases.count; i++) split_shape(prover, cases.items[i], index, depth + 1);
}

Goal *settle_shape(Prover *prover, Goal *goal, size_t index) {
  Checkpoint before = checkpoint_take(prover, goal);
  split_shape(prover, goal, index, 0);
  Goals left = goal_leaves(prover, goal);
  if (left.count == 1 && left.items[0] != goal) return left.items[0];
  checkpoint_undo_moves(&before);
  return NULL;
}

/* unfold.c: looking into defined assertions. Some cannot unfold until the constructor of an argument is
 * known. */
#include "tactic/separation/structure.h"

#include "tactic/first_order/quick.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/limits.h"
#include "tactic/goal/opaque.h"
#include "tactic/separation/marks.h"

const Theorem *unfold_predicate(Prover *prover, const Term *assertion) {
  const Constant *head = head_constant(assertion);
  if (!head || is_shared(prover, assertion)) return NULL;
  const Theorem *equation = head->kind == CONSTANT_CASES ? convert_reduce(prover->kernel, assertion)
                                                         : convert_unfold(prover, assertion);
  const Constant *revealed = head_constant(right_side(equation));
  bool is_stuck = revealed && revealed->kind == CONSTANT_CASES &&
                  (revealed->builtin != BUILTIN_IF || head->kind == CONSTANT_CASES);
  return is_stuck ? NULL : equation;
}

const Term *awaited_shape(Prover *prover, const Term *assertion) {
  const Term *body = is_shared(prover, assertion) ? NULL : right_side(convert_unfold(prover, assertion));
  const Constant *head = head_constant(body);
  bool is_match = head && head->kind == CONSTANT_CASES && head->builtin != BUILTIN_IF;
  return is_match ? term_arguments(prover->kernel, body).items[0] : NULL;
}

static bool close_if_impossible(Prover *prover, Goal *goal, size_t index, const Term *hypothesis) {
  const Term *falsehood = term_bool(prover->kernel, false);
  const Theorem *unfolded = unfold_predicate(prover, hypothesis);
  if (term_equal(prover->kernel, right_side(unfolded), KNOWN_CALL(prover->theory, KNOWN_pure, falsehood))) {
    goal = mode_convert_first(prover, mode_focus(prover, goal, index), unfolded);
    goal = goal_assume(prover, eliminate_first(prover, goal), NULL);
  }
  return goal && goal_close_absurd(prover, goal, prove_quickly(prover, goal, NULL, falsehood));
}

static void split_shape(Prover *prover, Goal *goal, size_t index, size_t depth) {
  const Term *hypothesis = mode_hypothesis(prover, goal, index);
  if (!hypothesis || (depth > 0 && close_if_impossible(prover, goal, index, hypothesis))) return;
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

static bool mentions(Prover *prover, const Term *term, PartTest *test, Map *seen) {
  budget_spend(prover->arena->budget, 1);
  if (!term || !map_add(prover->arena, seen, term, 0)) return false;
  if (test(prover, term)) return true;
  if (term->kind == TERM_APPLY)
    return mentions(prover, term->function, test, seen) || mentions(prover, term->argument, test, seen);
  if (term->kind == TERM_LAMBDA) return mentions(prover, term->body, test, seen);
  if (term->kind != TERM_CONSTANT) return false;
  const Constant *constant = term->constant;
  bool is_program = known_type_is(prover->theory, constant->type, KNOWN_TYPE_val) ||
                    known_type_is(prover->theory, constant->type, KNOWN_TYPE_expr);
  const Constant *definition = visible_definition(prover, constant);
  if (!definition || is_program || prover_is_library_constant(prover, constant)) return false;
  budget_descend(prover->arena->budget);
  bool found = mentions(prover, definition->body, test, seen);
  budget_ascend(prover->arena->budget);
  return found;
}

bool mentions_unfolded(Prover *prover, const Term *term, PartTest *test) {
  return mentions(prover, term, test, &(Map){0});
}

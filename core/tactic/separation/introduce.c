/* introduce.c: the step `intro`, on a pure claim and in the proof mode. */
#include "tactic/separation/destruct.h"

#include "tactic/goal/checkpoint.h"
#include "tactic/separation/marks.h"

/* Gives a pair the names of a pattern `(a, b)`. */
static bool name_components(Prover *prover, Goal *goal, const Term *variable, const Pattern *pattern) {
  if (!pattern->left) return true;
  if (pattern->kind != PATTERN_BOTH || !known_type_is(prover->theory, variable->type, KNOWN_TYPE_pair))
    return prover_fail(prover,
                       "a variable takes a name, `_` or `?` as its pattern, and a pair also `(…, …)`");
  Goals pair =
      goal_cases(prover, goal, variable, (const char *[]){pattern->left->name, pattern->right->name}, 2);
  if (pair.count != 1 || !pair.items[0]) return false;
  Facts facts = pair.items[0]->facts;
  return name_components(prover, pair.items[0], facts.items[facts.count - 2]->term, pattern->left) &&
         name_components(prover, goal_leaves(prover, goal).items[0], facts.items[facts.count - 1]->term,
                         pattern->right);
}

static bool introduce_variable(Prover *prover, Goal *goal, const Pattern *pattern, const char *binder_name) {
  if (!goal || !pattern_is_available(prover, goal, pattern)) return false;
  goal = goal_fix(prover, goal, pattern->name ? pattern->name : pattern->left ? "pair" : binder_name);
  return goal && name_components(prover, goal, goal_newest(goal)->term, pattern);
}

static bool introduce_assertion(Prover *prover, Goal *goal, const Pattern *pattern) {
  const Term *conclusion = mode_conclusion(goal);
  const Term *parts[2];
  if (is_call(prover, conclusion, KNOWN_for_all, parts))
    return introduce_variable(prover, introduce_conclusion(prover, goal), pattern,
                              term_fresh_argument(prover->kernel, parts[0], "x")->name);
  if (is_call(prover, conclusion, KNOWN_wand, parts))
    return destruct_first(prover, mode_intro_wand(prover, goal), pattern);
  if (!is_call(prover, conclusion, KNOWN_impl, parts))
    return prover_fail(prover,
                       "there is nothing to introduce: the conclusion is not a `forall`, a `-*` or a `->`");
  const Theorem *as_wand = marked_to(prover, goal, "backward", conclusion);
  Goal *next = mode_intro_wand(prover, mode_strengthen(prover, goal, as_wand));
  if (!next) next = mode_gained_first(prover, introduce_conclusion(prover, goal));
  if (next) return destruct_first(prover, next, pattern);
  return prover_fail(prover,
                     "%s is not persistent, so it would share its resources with the other hypotheses; "
                     "`apply impl_intro` keeps them together",
                     prover_quote(prover, parts[0]));
}

bool introduce(Prover *prover, Goal *goal, const Pattern *pattern) {
  if (term_is(goal->claim, BUILTIN_FORALL, NULL)) return introduce_variable(prover, goal, pattern, NULL);
  Goal *next = goal_assume(prover, goal, NULL);
  if (next) return destruct_newest(prover, next, pattern);
  next = mode_enter(prover, goal);
  if (!next)
    return prover_fail(
        prover,
        "there is nothing to introduce: the goal is not a `forall`, a `->`, a `not` or an entailment");
  return next != goal && next->labels.count ? destruct_first(prover, next, pattern)
                                            : introduce_assertion(prover, next, pattern);
}

Goal *introduce_all(Prover *prover, Goal *goal) {
  for (; goal && !term_is(goal->claim, BUILTIN_NOT, NULL); goal = goal_leaves(prover, goal).items[0]) {
    Checkpoint before = checkpoint_take(prover, goal);
    if (goal_fix_all(prover, goal, SIZE_MAX, NULL) ||
        introduce(prover, goal, &(Pattern){.kind = PATTERN_ANY}))
      continue;
    checkpoint_rollback(&before);
    break;
  }
  return goal;
}

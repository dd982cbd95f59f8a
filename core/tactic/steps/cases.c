/* cases.c: case analysis. */
#include "elab/print/print.h"
#include "tactic/steps/induction.h"

static bool cases_on_hypothesis(Step *step, const char *name) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  const Pattern same = {.kind = PATTERN_NAME, .name = name};
  const Pattern *pattern = step_accept_word(&step->reader, "as")
                               ? step_read_pattern(step)
                               : &(Pattern){PATTERN_EITHER, NULL, &same, &same};
  const Fact *fact = goal_find(goal, name);
  if (!pattern) return false;
  if (fact) return destruct_theorem(prover, goal_forget(prover, goal, fact), fact->theorem, pattern);
  return destruct_first(
      prover, mode_name_first(prover, mode_focus(prover, goal, label_index(goal, name)), NULL), pattern);
}

static bool is_not_splittable(Prover *prover, const Term *subject) {
  if (is_random(prover, subject->type))
    return prover_fail(prover,
                       "%s is random, so no one case holds at every outcome: `condition` splits on it, given "
                       "its distribution",
                       prover_quote(prover, subject));
  return prover_fail(prover, "%s has the type `%s`, which has no constructors to split on",
                     prover_quote(prover, subject), print_type(prover->theory, subject->type));
}

bool step_cases(Step *step) {
  if (step_at_inductive_fact(step)) return split_on_rules(step, false);
  Prover *prover = step->prover;
  const Node *node = step_read_term(&step->reader);
  if (node && node->kind == NODE_NAME && place_term(prover, step->goal, (Place){node->text}))
    return cases_on_hypothesis(step, node->text);
  const Term *subject = step_elaborate(step, step->goal, node, NULL, false);
  if (!subject) return false;
  if (!subject->type->former || !subject->type->former->constructor_count)
    return is_not_splittable(prover, subject);
  NameSupply supply;
  Goal *sides[2];
  if (type_is(subject->type, TYPE_BOOL) && subject->kind != TERM_VARIABLE)
    return step_read_field_names(step, NULL, 1, &supply) &&
           goal_either(prover, step->goal, derive_excluded_middle(prover->kernel, subject),
                       supply_next(&supply), &sides[0], &sides[1]);
  const Fact *variable = goal_find_variable(step->goal, subject);
  if (!step_read_constructor_names(step, variable, subject->type, &supply)) return false;
  Goal *goal = variable && supply_has(&supply, variable->name) ? goal_unname(prover, step->goal, variable)
                                                               : step->goal;
  Goals cases = goal_cases(prover, goal, subject, supply.names.items, supply.names.count);
  for (size_t i = 0; subject->kind != TERM_VARIABLE && i < cases.count; i++) {
    Goal *branch = cases.items[i];
    goal_convert(prover, branch,
                 convert_occurrences(prover->kernel, goal_newest(branch)->theorem, branch->claim));
  }
  return cases.count > 0 || goal_is_proved(step->goal);
}

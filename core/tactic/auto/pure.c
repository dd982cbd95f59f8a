/* pure.c: the search of `auto` on pure goals. rules.def lists its rules. */
#include "tactic/auto/pure.h"

#include "tactic/auto/automation.h"

Outcome within_share(Search *search, int64_t share, RuleFunction *rule) {
  Checkpoint before = checkpoint_take(search->prover, search->goal);
  const Budget *budget = search->prover->arena->budget;
  Outcome outcome = driver_attempt(search, share_of_work(budget, share), rule);
  if (budget->stop == BUDGET_FINISHED) return outcome;
  PureRun *run = search->pure->run;
  run->ran_out |= budget->stop == BUDGET_OUT_OF_WORK;
  run->went_too_deep |= budget->stop == BUDGET_TOO_DEEP;
  return proved_if(checkpoint_rollback(&before));
}

bool solve_pure_goal(const Search *parent, Goal *goal, const Assumptions *known, Fuel fuel) {
  Prover *prover = parent->prover;
  Simplifier *simplifier = parent->pure->simplifier;
  PureGoal pure = {parent->pure->run, simplifier, simplifier->listed, known, .fuel = fuel};
  Search search = {prover, goal, HEAD_PURE, .pure = &pure, .is_obligation = parent->is_obligation};
  budget_descend(prover->arena->budget);
  bool is_proved = driver_run(&search);
  budget_ascend(prover->arena->budget);
  if (is_proved || !pure.is_leaf || fuel.is_tentative || pure.run->failures++ > 0) return is_proved;
  pure.run->first_failure = pure;
  pure.run->failed_claim = search.goal->claim;
  return false;
}

Outcome solve_leaves(Search *search, const Assumptions *known, Fuel fuel) {
  Goals leaves = goal_leaves(search->prover, search->goal);
  bool are_proved = true;
  for (size_t i = 0; i < leaves.count && (are_proved || !fuel.is_tentative); i++)
    are_proved &= solve_pure_goal(search, leaves.items[i], known, fuel);
  return proved_if(are_proved);
}

Fuel tentative_fuel(const Search *search) {
  Fuel fuel = search->pure->fuel;
  fuel.splits--;
  fuel.is_tentative = true;
  return fuel;
}

/* A split that fails is undone, so that the user sees the goal before it. */
Outcome run_pure_rule(Search *search, const SearchRule *rule) {
  bool is_bold = rule->phase == PHASE_BOLD_SPLIT;
  if (rule->phase != PHASE_SPLIT && !is_bold && rule->phase != PHASE_COSTLY) return rule->run(search);
  if (search->pure->fuel.splits <= 0 || search->pure->fuel.bold_splits < is_bold) return OUTCOME_INAPPLICABLE;
  if (rule->phase == PHASE_COSTLY) return within_share(search, COSTLY_RULE_SHARE, rule->run);
  if (rule->run(search) == OUTCOME_INAPPLICABLE) return OUTCOME_INAPPLICABLE;
  Fuel fuel = tentative_fuel(search);
  fuel.bold_splits -= is_bold;
  return proved_if(solve_leaves(search, NULL, fuel) == OUTCOME_PROVED || checkpoint_rollback(search->before));
}

static Outcome start_search(Search *search) {
  Fuel fuel = {.splits = SPLIT_DEPTH, .bold_splits = BOLD_DEPTH, .backward_steps = BACKWARD_DEPTH};
  return proved_if(solve_pure_goal(search, search->goal, NULL, fuel));
}

/* The claim is simplified once more, from scratch, to see which condition of a rule it lacked. */
static const char *explain_failure(Simplifier *simplifier, const PureRun *run) {
  Prover *prover = simplifier->prover;
  const PureGoal *failed = &run->first_failure;
  if (failed->attempt.is_false) return attempt_remark(prover, &failed->attempt);
  const char *difference = difference_remark(prover, &failed->difference);
  if (difference) return difference;
  const char *loop = simplifier_loop_message(simplifier, run->ran_out || run->went_too_deep);
  if (loop) return loop;
  if (run->went_too_deep || run->ran_out) return NULL;
  simplifier->results = (Map){0};
  simplifier->lacked = NULL;
  if (run->failures) simplify_term(simplifier, failed->known, run->failed_claim);
  if (!simplifier->lacked) return NULL;
  return text_format(prover->arena, "to use what is known of %s, it lacked %s",
                     prover_mention(prover, simplifier->unmatched),
                     prover_mention(prover, simplifier->lacked));
}

bool search_pure(const Search *outer, Goal *goal) {
  if (!goal) return false;
  Prover *prover = outer->prover;
  Simplifier *simplifier = simplifier_for(prover, outer->lemmas, false);
  simplifier->lemmas.keeps_instances = outer->lemmas && outer->lemmas->keeps_instances;
  PureRun run = {0};
  PureGoal root = {.run = &run, .simplifier = simplifier};
  Search search = {.prover = prover, .goal = goal, .pure = &root, .is_obligation = outer->is_obligation};
  if (within_share(&search, PURE_SEARCH_SHARE, start_search) == OUTCOME_PROVED) return true;
  /* A goal that comes from an entailment may ask more than the user's did, so it is not called false. */
  if (run.first_failure.attempt.is_false && outer->is_about_assertions) return false;
  const char *remark = explain_failure(simplifier, &run);
  if (remark) return prover_fail(prover, "%s", remark);
  if (run.went_too_deep)
    return prover_fail_at_limit(prover, BUDGET_TOO_DEEP, budget_explain(BUDGET_TOO_DEEP));
  if (run.ran_out)
    return prover_fail_at_limit(prover, BUDGET_OUT_OF_WORK,
                                "the search ran past its share of the work budget" BUDGET_ADVICE);
  remark = attempt_remark(prover, &run.first_failure.attempt);
  if (remark) prover_fail(prover, "%s", remark);
  if (remark) prover->guess = prover->failure;
  return false;
}

bool prove_pure(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  return search_pure(&(Search){.prover = prover, .lemmas = lemmas, .is_obligation = true}, goal);
}

/* pure_rules.c: the rules of `auto` for pure claims. rules.def gives their order, and says what each does. */
#include "tactic/auto/pure.h"
#include "tactic/first_order/case_split.h"
#include "tactic/goal/backward.h"
#include "tactic/goal/opaque.h"
#include "tactic/simp/facts.h"

/* Goes on with the goals that a move has left. */
static Outcome solve_leaves(Search *search, const Assumptions *known, Fuel fuel) {
  Goals leaves = goal_leaves(search->prover, search->goal);
  bool are_proved = true;
  for (size_t i = 0; i < leaves.count && (are_proved || !fuel.is_tentative); i++)
    are_proved &= solve_pure_goal(search, leaves.items[i], known, fuel);
  return proved_if(are_proved);
}

/* For the goals below a move that is undone if they fail. */
static Fuel tentative_fuel(const Search *search) {
  Fuel fuel = search->pure->fuel;
  fuel.splits--;
  fuel.is_tentative = true;
  return fuel;
}

/* ---- What a failure leaves done ---- */

Outcome rule_normalise_claim(Search *search) {
  search->pure->normal.known = search->pure->inherited;
  search->pure->normal = normalise(search->pure->normal);
  search->goal = search->pure->normal.goal;
  return search->goal ? OUTCOME_NORMALISED : OUTCOME_PROVED;
}

Outcome rule_conjunction(Search *search) {
  const Term *parts[2];
  if (!term_is(search->goal->claim, BUILTIN_AND, parts)) return OUTCOME_INAPPLICABLE;
  goal_split(search->prover, search->goal, derive_law(search->prover->kernel, LAW_AND_INTRO, 2, parts), 2);
  return solve_leaves(search, search->pure->normal.known, search->pure->fuel);
}

/* With all the conditions that were denied before its own, a branch costs as much as the chain is long. So it
 * is first tried without them. */
Outcome rule_split_chain(Search *search) {
  Prover *prover = search->prover;
  Fuel fuel = search->pure->fuel;
  if (search->pure->normal.is_obligation || fuel.splits-- <= 0 || !split_chain(search->pure->normal))
    return OUTCOME_INAPPLICABLE;
  Goals branches = goal_leaves(prover, search->goal);
  Fuel brief = {.splits = 1, .is_tentative = true};
  for (size_t i = 0; i < branches.count; i++) {
    Goal *branch = branches.items[i];
    Goal *aside = goal_aside(prover, search->goal, branch->claim);
    Goal *alone = goal_note(prover, aside, NULL, goal_newest(branch)->theorem);
    if (solve_pure_goal(search, alone, NULL, brief) &&
        goal_close(prover, branch, goal_theorem(prover, aside)))
      continue;
    if (!solve_pure_goal(search, branch, NULL, fuel)) return OUTCOME_FAILED;
  }
  return OUTCOME_PROVED;
}

Outcome rule_split_claim(Search *search) {
  Fuel fuel = search->pure->fuel;
  if (search->pure->run->failures >= SHOWN_FAILURES) return OUTCOME_FAILED;
  if (fuel.splits-- <= 0 || !split_claim(search->pure->normal)) return OUTCOME_INAPPLICABLE;
  return solve_leaves(search, NULL, fuel);
}

/* ---- Decision procedures ---- */

static Outcome run_tableau(Search *search) {
  PureGoal *pure = search->pure;
  Effort effort = pure->normal.is_obligation ? EFFORT_THOROUGH : EFFORT_UTMOST;
  pure->attempt =
      refute_goal(pure->normal.simplifier, search->goal, pure->normal.known, effort, (Entities){0});
  return closed_if(goal_close(search->prover, search->goal, pure->attempt.proof));
}

Outcome rule_tableau(Search *search) {
  PureGoal *pure = search->pure;
  Outcome outcome = within_share(search, TABLEAU_SHARE, run_tableau);
  pure->is_leaf = true;
  pure->fuel.is_hard = outcome == OUTCOME_FAILED;
  return pure->attempt.is_false ? OUTCOME_FAILED : closed_if(outcome == OUTCOME_PROVED);
}

static Outcome run_computation(Search *search) {
  const Theorem *value = convert_compute(search->prover, search->goal->claim);
  return proved_if(
      goal_close(search->prover, search->goal, derive_from_equals_true(search->prover->kernel, value)));
}

Outcome rule_compute(Search *search) {
  if (search->pure->difference.value || search->goal->claim->newest) return OUTCOME_INAPPLICABLE;
  return within_share(search, TABLEAU_SHARE, run_computation);
}

static Outcome run_facts(Search *search) {
  Normal normal = search->pure->normal;
  Entities facts = relevant_facts(search->prover, search->goal);
  if (facts.count == 0) return OUTCOME_INAPPLICABLE;
  Attempt attempt = refute_goal(normal.simplifier, normal.goal, normal.known, EFFORT_THOROUGH, facts);
  return proved_if(goal_close(search->prover, search->goal, attempt.proof));
}

Outcome rule_facts(Search *search) {
  return search->pure->fuel.is_hard ? OUTCOME_INAPPLICABLE : within_share(search, FACT_SHARE, run_facts);
}

/* ---- Distributions ---- */

/* What these moves leave is mostly arithmetic, and gets no wider search: the goal itself has that next. */
static Outcome solve_numbers(Search *search, const Goal *left, Stage stage, int backward_steps) {
  Fuel fuel = {.splits = search->pure->fuel.splits - 1, .backward_steps = backward_steps, .stage = stage};
  fuel.is_tentative = fuel.has_unfolded = true;
  return left ? solve_leaves(search, NULL, fuel) : OUTCOME_INAPPLICABLE;
}

static Outcome about_distributions(Search *search, bool is_due, RuleFunction *rule) {
  return is_due && search->pure->fuel.splits > 0 ? within_share(search, DISTRIBUTION_SHARE, rule)
                                                 : OUTCOME_INAPPLICABLE;
}

static Outcome by_known_distribution(Search *search) {
  Normal normal = search->pure->normal;
  const Rewrite *lists[] = {normal.known->facts, normal.known->rules};
  for (size_t i = 0; i < ARRAY_LENGTH(lists); i++) {
    for (const Rewrite *known = lists[i]; known; known = known->next) {
      if (solve_numbers(search, compare_through(normal, known), STAGE_WORKED_OUT, 0) == OUTCOME_PROVED)
        return OUTCOME_PROVED;
      checkpoint_rollback(search->before);
    }
  }
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_known_distribution(Search *search) {
  return about_distributions(search, search->pure->fuel.stage == STAGE_GIVEN, by_known_distribution);
}

static Outcome by_expectations(Search *search) {
  Goal *goal = compare_expectations(search->pure->normal);
  if (goal) search->pure->difference = difference_of(search->prover, goal->claim);
  return search->pure->difference.value ? OUTCOME_FAILED : solve_numbers(search, goal, STAGE_WORKED_OUT, 1);
}

Outcome rule_equal_expectations(Search *search) {
  return about_distributions(search, search->pure->fuel.stage == STAGE_GIVEN, by_expectations);
}

static Outcome by_masses(Search *search) {
  return solve_numbers(search, compare_masses(search->pure->normal), STAGE_WORKED_OUT, 0);
}

Outcome rule_equal_masses(Search *search) {
  return about_distributions(
      search, search->pure->fuel.stage == STAGE_GIVEN && !search->pure->difference.value, by_masses);
}

static Outcome by_differing_mass(Search *search) {
  return solve_numbers(search, expose_difference(search->pure->normal), STAGE_WORKED_OUT, 0);
}

Outcome rule_differing_mass(Search *search) {
  return about_distributions(search, search->pure->fuel.stage != STAGE_WORKED_OUT, by_differing_mass);
}

static Outcome by_working_out(Search *search) {
  bool offsets = false;
  Goal *goal = work_out_goal(search->pure->normal, &offsets);
  Difference difference = goal ? difference_of(search->prover, goal->claim) : (Difference){0};
  if (difference.numbers[0] && !difference.value) search->pure->difference = difference;
  Outcome outcome = solve_numbers(search, goal, STAGE_WORKED_OUT, 0);
  if (outcome == OUTCOME_PROVED || !offsets) return outcome;
  checkpoint_rollback(search->before);
  return solve_numbers(search, work_out_goal(search->pure->normal, &offsets), STAGE_WORKED_OUT, 0);
}

Outcome rule_work_out(Search *search) {
  return about_distributions(search, search->pure->fuel.stage != STAGE_WORKED_OUT, by_working_out);
}

static Outcome by_draws(Search *search) {
  for (int choice = 0; choice < DRAW_CHOICES; choice++) {
    Goal *goal = compare_pointwise(search->pure->normal, choice);
    if (solve_numbers(search, goal, STAGE_POINTWISE, 0) == OUTCOME_PROVED) return OUTCOME_PROVED;
    checkpoint_rollback(search->before);
  }
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_each_draw(Search *search) {
  return about_distributions(search, true, by_draws);
}

static Outcome by_listing(Search *search) {
  return solve_numbers(search, list_variables(search->pure->normal), STAGE_WORKED_OUT, 0);
}

Outcome rule_list_masses(Search *search) {
  return about_distributions(search, search->pure->fuel.stage == STAGE_GIVEN, by_listing);
}

/* ---- Backward reasoning ---- */

static Outcome run_backward_rules(Search *search) {
  PureGoal pure = *search->pure;
  pure.fuel = tentative_fuel(search);
  return driver_apply(
      &(Search){.prover = search->prover, .goal = search->goal, .head = HEAD_PURE_BACKWARD, .pure = &pure});
}

Outcome rule_backward(Search *search) {
  if (search->pure->fuel.splits <= 0 || search->pure->difference.value) return OUTCOME_INAPPLICABLE;
  return within_share(search, BACKWARD_SHARE, run_backward_rules);
}

static bool solve_premise(void *context, Goal *premise) {
  const Search *search = context;
  return solve_pure_goal(search, premise, search->pure->normal.known, search->pure->fuel);
}

static Chaining chaining_for(Search *search) {
  return (Chaining){.prover = search->prover, .solve = solve_premise, .context = search, .turns = true};
}

Outcome rule_few_witnesses(Search *search) {
  Chaining chaining = chaining_for(search);
  Terms witnesses = few_witnesses(search->pure->normal);
  for (size_t i = 0; i < witnesses.count; i++) {
    const Term *values[] = {search->goal->claim->argument, witnesses.items[i]};
    if (chain_by(&chaining, search->goal, derive_law(search->prover->kernel, LAW_EXISTS_INTRO, 2, values), 1))
      return OUTCOME_PROVED;
  }
  return witnesses.count ? OUTCOME_FAILED : OUTCOME_INAPPLICABLE;
}

/* |- left = right, assuming the equations of the arguments that differ, which join `premises`. */
static const Theorem *equal_calls(Kernel *kernel, const Term *left, const Term *right, Terms *premises) {
  if (term_equal(kernel, left, right)) return theorem_refl(kernel, left);
  if (left->kind != TERM_APPLY || right->kind != TERM_APPLY) return NULL;
  const Theorem *functions = equal_calls(kernel, left->function, right->function, premises);
  if (term_equal(kernel, left->argument, right->argument))
    return derive_applied(kernel, functions, left->argument);
  const Term *premise = term_binary(kernel, BUILTIN_EQUAL, left->argument, right->argument);
  VECTOR_PUSH(kernel->arena, premises, premise);
  return theorem_congruence(kernel, functions, theorem_assume(kernel, premise));
}

/* Proves `left = right` by the equations of their arguments; or `right`, if `given` proves `left`. */
static bool by_arguments(Search *search, const Term *left, const Term *right, const Theorem *given) {
  Kernel *kernel = search->prover->kernel;
  Terms premises = {0};
  const Theorem *proof = equal_calls(kernel, left, right, &premises);
  if (given) proof = theorem_convert(kernel, proof, given);
  Chaining chaining = chaining_for(search);
  return chain_by(&chaining, search->goal, derive_discharging(kernel, premises, proof), premises.count);
}

Outcome rule_equal_arguments(Search *search) {
  const Term *claim = search->goal->claim;
  return closed_if(search->pure->fuel.stage != STAGE_WORKED_OUT && builtin_of(claim) == BUILTIN_EQUAL &&
                   by_arguments(search, left_operand(claim), right_operand(claim), NULL));
}

static bool is_entailment_claim(const Search *search) {
  return head_constant(search->goal->claim) == search->pure->normal.simplifier->opaque;
}

Outcome rule_like_hypothesis(Search *search) {
  PureGoal pure = *search->pure;
  Search deeper = {.prover = search->prover, .goal = search->goal, .pure = &pure};
  const Term *claim = search->goal->claim;
  if (pure.fuel.stage == STAGE_WORKED_OUT || builtin_of(claim) || is_entailment_claim(search) ||
      pure.fuel.backward_steps-- <= 0)
    return OUTCOME_INAPPLICABLE;
  for (const Assumed *assumed = pure.normal.known->all; assumed; assumed = assumed->next)
    if (by_arguments(&deeper, theorem_conclusion(assumed->theorem), claim, assumed->theorem))
      return OUTCOME_PROVED;
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_apply_theorem(Search *search) {
  if (search->pure->fuel.backward_steps-- <= 0) return OUTCOME_INAPPLICABLE;
  Chaining chaining = chaining_for(search);
  for (const Assumed *assumed = search->pure->normal.known->all; assumed; assumed = assumed->next)
    VECTOR_PUSH(search->prover->arena, &chaining.known, assumed->theorem);
  const Lemmas *lemmas = &search->pure->normal.simplifier->lemmas;
  for (size_t i = 0; i < lemmas->theorems.count; i++)
    if (chain_by_theorem(&chaining, search->goal, lemmas->theorems.items[i], lemmas->names.items[i]))
      return OUTCOME_PROVED;
  return closed_if(chain_by_hypotheses(&chaining, search->goal) ||
                   (!is_entailment_claim(search) && chain_by_hints(&chaining, search->goal)));
}

/* ---- Splits. One that fails is undone, so that the user sees the goal before it. ---- */

static Outcome split_with(Search *search, CaseSplit *split, Fuel fuel) {
  if (fuel.splits < 0 || fuel.bold_splits < 0 || !split(search->pure->normal)) return OUTCOME_INAPPLICABLE;
  return proved_if(solve_leaves(search, NULL, fuel) == OUTCOME_PROVED || checkpoint_rollback(search->before));
}

static Outcome split_boldly(Search *search, CaseSplit *split) {
  Fuel fuel = tentative_fuel(search);
  fuel.bold_splits--;
  return split_with(search, split, fuel);
}

Outcome rule_split_hard_goal(Search *search) {
  return search->pure->fuel.is_hard ? rule_split_cases(search) : OUTCOME_INAPPLICABLE;
}

Outcome rule_split_cases(Search *search) {
  return split_with(search, split_plainly, tentative_fuel(search));
}

Outcome rule_unfold_once(Search *search) {
  Fuel fuel = tentative_fuel(search);
  fuel.has_unfolded = true;
  return search->pure->fuel.has_unfolded ? OUTCOME_INAPPLICABLE
                                         : split_with(search, unfold_on_measures, fuel);
}

Outcome rule_split_range(Search *search) {
  return split_boldly(search, split_range);
}

Outcome rule_split_recursion(Search *search) {
  return split_boldly(search, split_recursion);
}

Outcome rule_split_condition(Search *search) {
  return split_boldly(search, split_condition);
}

Outcome rule_unfold_again(Search *search) {
  return split_boldly(search, unfold_on_measures);
}

Outcome rule_split_remainder(Search *search) {
  return split_boldly(search, split_remainder);
}

Outcome rule_split_premise(Search *search) {
  return split_with(search, split_premise, tentative_fuel(search));
}

Outcome rule_split_variable(Search *search) {
  return split_boldly(search, split_variable);
}

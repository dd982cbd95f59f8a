/* distribution_rules.c: the rules of `auto` for pure goals about distributions. */
#include "tactic/auto/automation.h"
#include "tactic/auto/pure.h"
#include "tactic/goal/backward.h"

/* What these moves leave is mostly arithmetic, and gets no wider search: the goal itself has that next. */
static Outcome solve_numbers(Search *search, const Goal *left, Stage stage, int backward_steps) {
  Fuel fuel = {.splits = search->pure->fuel.splits - 1, .backward_steps = backward_steps, .stage = stage};
  fuel.is_tentative = fuel.has_unfolded = true;
  return left ? solve_leaves(search, NULL, fuel) : OUTCOME_INAPPLICABLE;
}

static Averager averager_for(const Search *search) {
  return (Averager){search->pure->simplifier, search->prover, search->prover->kernel, LISTING_LIMIT,
                    .is_obligation = search->is_obligation};
}

static bool equates_distributions(Prover *prover, const Term *claim) {
  return builtin_of(claim) == BUILTIN_EQUAL &&
         known_type_is(prover->theory, right_operand(claim)->type, KNOWN_TYPE_dist) && can_average(prover);
}

/* Works out the averages of the claim and of the hypotheses. A hypothesis stays as it is too, and must not
 * take part in its own working out. */
static Goal *work_out_goal(Averager *averager, const Assumptions *known, Goal *goal) {
  Simplifier *simplifier = averager->simplifier;
  if (goal && mentions_average(simplifier, goal->claim))
    goal = goal_convert(averager->prover, goal, work_out(averager, known, goal->claim));
  const Goal *start = goal;
  for (size_t i = 0; start && i < start->facts.count; i++) {
    const Fact *fact = start->facts.items[i];
    if (!fact->theorem || !arithmetic_understands(fact->term) || !mentions_average(simplifier, fact->term))
      continue;
    const Theorem *equation = work_out(averager, assume_hypotheses(simplifier, start, fact), fact->term);
    const Theorem *numbers = theorem_convert(averager->kernel, equation, fact->theorem);
    if (numbers) goal = goal_note(averager->prover, goal, NULL, numbers);
  }
  return goal;
}

/* Offsets stay in exponents at first, as a quantified hypothesis may no longer match without them. */
Outcome rule_work_out(Search *search) {
  PureGoal *pure = search->pure;
  if (pure->fuel.stage == STAGE_WORKED_OUT || !can_average(search->prover)) return OUTCOME_INAPPLICABLE;
  for (bool splits_offsets = false;; splits_offsets = true) {
    Averager averager = averager_for(search);
    averager.splits_offsets = splits_offsets;
    Goal *goal = work_out_goal(&averager, pure->known, search->goal);
    if (goal == search->goal) goal = NULL;
    Difference difference =
        goal && !splits_offsets ? difference_of(search->prover, goal->claim) : (Difference){0};
    if (difference.numbers[0] && !difference.value) pure->difference = difference;
    Outcome outcome = solve_numbers(search, goal, STAGE_WORKED_OUT, 0);
    if (outcome == OUTCOME_PROVED || splits_offsets || !averager.left_offset || averager.is_obligation)
      return outcome;
    checkpoint_rollback(search->before);
  }
}

/* ---- Equations of distributions ---- */

/* Replaces a new variable that is a tuple by its components. */
static Goal *with_components(Prover *prover, Goal *goal, const Term *variable) {
  if (!goal || !known_type_is(prover->theory, variable->type, KNOWN_TYPE_pair)) return goal;
  Goals cases = goal_cases(prover, goal, variable, NULL, 0);
  if (cases.count != 1) return goal;
  Facts facts = cases.items[0]->facts;
  goal = with_components(prover, cases.items[0], facts.items[facts.count - 2]->term);
  return with_components(prover, goal, facts.items[facts.count - 1]->term);
}

/* By the newest `@ext` theorem that fits, among those whose premise is about all functions, or the others. */
static Goal *by_extensionality(Prover *prover, Goal *goal, bool on_functions) {
  if (!goal || !equates_distributions(prover, goal->claim)) return NULL;
  Entities hints = prover_hints(prover, on_functions ? "ext functions" : "ext", head_constant(goal->claim));
  for (size_t i = hints.count; i-- > 0;) {
    const Rule *rule = rule_of_entity(prover, hints.items[i]);
    Goal *premise = goal_because(prover, goal, rule_towards(prover->kernel, rule, goal->claim));
    if (!premise) continue;
    trace_lemma(prover, shown_name(prover, hints.items[i]));
    Goal *fixed = goal_fix(prover, premise, NULL);
    return fixed ? with_components(prover, fixed, goal_newest(fixed)->term) : premise;
  }
  return NULL;
}

/* On `mu = nu`: the expectations of an arbitrary function are the same. */
static Goal *compare_expectations(const Search *search, Goal *goal) {
  Prover *prover = search->prover;
  goal = by_extensionality(prover, goal, true);
  /* `VInt 1` and `VNum 1` are one value, and must be one term for their masses to meet. */
  if (goal && mentions_known(prover, goal->claim, KNOWN_VNum))
    goal = goal_convert(prover, goal,
                        convert_unfold_all(prover, known_constant(prover->theory, KNOWN_VInt), goal->claim));
  Averager averager = averager_for(search);
  return work_out_goal(&averager, search->pure->known, goal);
}

Outcome rule_equal_expectations(Search *search) {
  Goal *goal = search->pure->fuel.stage == STAGE_GIVEN ? compare_expectations(search, search->goal) : NULL;
  if (goal) search->pure->difference = difference_of(search->prover, goal->claim);
  return search->pure->difference.value ? OUTCOME_FAILED : solve_numbers(search, goal, STAGE_WORKED_OUT, 1);
}

/* side = the left side of the rule, or NULL. */
static const Theorem *undo_equation(Averager *averager, const Assumptions *known, const Rewrite *rule,
                                    const Term *side) {
  const Term *conclusion = conclusion_shape(theorem_conclusion(rule->theorem));
  Match match = {.kernel = averager->kernel};
  if (rule->kind != REWRITE_EQUATION || !conclusion || is_unknown_variable(right_operand(conclusion)) ||
      !match_term(&match, right_operand(conclusion), side))
    return NULL;
  const Theorem *instance = match_fill_theorem(&match, rule->theorem);
  if (!is_determined(instance)) return NULL;
  for (size_t i = 0; i < rule->premises.count; i++) instance = if_evident(averager, known, instance);
  return theorem_symm(averager->kernel, instance);
}

Outcome rule_known_distribution(Search *search) {
  Prover *prover = search->prover;
  const Term *claim = search->goal->claim;
  if (search->pure->fuel.stage != STAGE_GIVEN || !equates_distributions(prover, claim))
    return OUTCOME_INAPPLICABLE;
  const Assumptions *known = search->pure->known;
  const Rewrite *lists[] = {known->facts, known->rules};
  for (size_t i = 0; i < ARRAY_LENGTH(lists); i++) {
    for (const Rewrite *rule = lists[i]; rule; rule = rule->next) {
      Averager averager = averager_for(search);
      const Theorem *right = undo_equation(&averager, known, rule, right_operand(claim));
      const Theorem *left = right ? NULL : undo_equation(&averager, known, rule, left_operand(claim));
      if (!left && !right) continue;
      Goal *goal = goal_convert(prover, search->goal, convert_operands(prover->kernel, claim, left, right));
      if (solve_numbers(search, compare_expectations(search, goal), STAGE_WORKED_OUT, 0) == OUTCOME_PROVED)
        return OUTCOME_PROVED;
      checkpoint_rollback(search->before);
    }
  }
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_equal_masses(Search *search) {
  if (search->pure->fuel.stage != STAGE_GIVEN || search->pure->difference.value) return OUTCOME_INAPPLICABLE;
  Averager averager = averager_for(search);
  averager.listing_limit = MASS_LISTING_LIMIT;
  Goal *goal = by_extensionality(search->prover, search->goal, false);
  return solve_numbers(search, work_out_goal(&averager, search->pure->known, goal), STAGE_WORKED_OUT, 0);
}

/* ---- One draw at a time ---- */

static bool is_over_draw(void *context, const Term *term) {
  return is_average(context, term) && !known_is_call(context, term, KNOWN_pmf, 2, NULL);
}

static bool compares_over_one_draw(void *context, const Term *conclusion) {
  Theory *theory = ((Prover *)context)->theory;
  const Term *left[2];
  const Term *right[2];
  return conclusion && is_comparison(conclusion) &&
         known_is_call(theory, left_operand(conclusion), KNOWN_expect, 2, left) &&
         known_is_call(theory, right_operand(conclusion), KNOWN_expect, 2, right) &&
         term_equal(theory->kernel, left[0], right[0]);
}

/* The left side uses its first draw from the distribution, and the right side each of its own in turn. */
Outcome rule_each_draw(Search *search) {
  Simplifier *simplifier = search->pure->simplifier;
  Prover *prover = search->prover;
  const Term *claim = search->goal->claim;
  if (!is_comparison(claim) || builtin_of(claim) == BUILTIN_LESS || !can_average(prover))
    return OUTCOME_INAPPLICABLE;
  const Term *average = find_subterm(prover->kernel, claim, simplifier->opaque, is_over_draw, prover->theory);
  const Term *mu = average ? averaged_distribution(average) : NULL;
  const Theorem *left = mu ? hoist_draw(simplifier, left_operand(claim), mu, 0) : NULL;
  for (int choice = 0; mu && choice < DRAW_CHOICES; choice++) {
    const Theorem *right = hoist_draw(simplifier, right_operand(claim), mu, choice);
    if (!left && !right) break;
    /* A side that has no such draw is constant in it. */
    if (!left) left = as_constant(prover, mu, left_operand(claim));
    if (!right && choice == 0) right = as_constant(prover, mu, right_operand(claim));
    if (!right) continue;
    Goal *goal = goal_convert(prover, search->goal, convert_operands(prover->kernel, claim, left, right));
    Chaining chaining = {prover, NULL, compares_over_one_draw, prover, .oldest_first = true};
    if (goal && chain_by_hints(&chaining, goal) &&
        solve_numbers(search, goal, STAGE_POINTWISE, 0) == OUTCOME_PROVED)
      return OUTCOME_PROVED;
    checkpoint_rollback(search->before);
  }
  return OUTCOME_INAPPLICABLE;
}

/* ---- Distributions that differ ---- */

/* From mu = nu: average mu argument = average nu argument. */
static const Theorem *averaged(Prover *prover, const Theorem *equation, KnownName average,
                               const Term *argument) {
  const Term *mu = term_variable(prover->kernel, "mu", left_side(equation)->type);
  const Term *call = KNOWN_CALL(prover->theory, average, mu);
  call =
      term_apply(prover->kernel, call, argument ? argument : term_fresh_argument(prover->kernel, call, "f"));
  return derive_under(prover->kernel, term_lambda(prover->kernel, mu, call), equation);
}

/* For a distribution that is named outright, a value whose mass says much about it; else NULL. */
static const Term *telling_value(Prover *prover, const Term *mu) {
  const Term *argument = NULL;
  if (known_is_call(prover->theory, mu, KNOWN_Dirac, 1, &argument)) return argument;
  if (known_is_call(prover->theory, mu, KNOWN_Unif, 1, &argument))
    return small_numeral(prover->kernel, 0, argument->type);
  return known_is_call(prover->theory, mu, KNOWN_Ber, 1, NULL) ? term_bool(prover->kernel, true) : NULL;
}

/* A value at which the sides of the hypothesis `mu = nu` may well differ, or NULL. */
static const Term *doubtful_value(Averager *averager, const Goal *goal, const Fact *fact) {
  Prover *prover = averager->prover;
  if (!fact->term->newest) {
    const Term *general = theorem_conclusion(averaged(prover, fact->theorem, KNOWN_expect, NULL));
    const Theorem *masses = work_out(averager, averager->simplifier->listed, general);
    return difference_of(prover, converted(general, masses)).value;
  }
  const Term *left = telling_value(prover, left_side(fact->theorem));
  const Term *right = telling_value(prover, right_side(fact->theorem));
  if (!(left && right) && builtin_of(goal->claim) != BUILTIN_FALSE) return NULL;
  return !left || known_is_call(prover->theory, right_side(fact->theorem), KNOWN_Dirac, 1, NULL) ? right
                                                                                                 : left;
}

/* Adds what the hypothesis `mu = nu` says of the mass of `value`. */
static Goal *note_mass(Averager *averager, Goal *goal, const Fact *fact, const Term *value) {
  Prover *prover = averager->prover;
  const Theorem *masses = averaged(prover, fact->theorem, KNOWN_pmf, value);
  const Assumptions *known = assume_hypotheses(averager->simplifier, goal, fact);
  const Theorem *numbers = work_out(averager, known, theorem_conclusion(masses));
  return goal_note(prover, goal, NULL, derive_converted(prover->kernel, numbers, masses));
}

Outcome rule_differing_mass(Search *search) {
  Averager averager = averager_for(search);
  Goal *goal = search->goal;
  for (size_t i = 0; search->pure->fuel.stage != STAGE_WORKED_OUT && i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    const Term *value =
        equates_distributions(search->prover, fact->term) ? doubtful_value(&averager, goal, fact) : NULL;
    if (!value) continue;
    goal = goal_forget(search->prover, note_mass(&averager, goal, fact, value), fact);
    return solve_numbers(search, goal, STAGE_WORKED_OUT, 0);
  }
  return OUTCOME_INAPPLICABLE;
}

/* ---- Variables with few values ---- */

/* What `expect_listed` concludes of `mu` and all of its values, or NULL. */
static const Theorem *sums_over(Prover *prover, const Term *mu, Terms values) {
  Theory *theory = prover->theory;
  const Term *list = term_constant(prover->kernel, known_constant(theory, KNOWN_Nil),
                                   known_type(theory, KNOWN_TYPE_list, values.items[0]->type, NULL));
  for (size_t i = values.count; i-- > 0;) list = KNOWN_CALL(theory, KNOWN_Cons, values.items[i], list);
  const Theorem *lemma = LEMMA_AT(prover, expect_listed, mu, list);
  Goal *premise = goal_aside(prover, NULL, left_side(lemma));
  return prove_pure(prover, premise, NULL) ? theorem_mp(prover->kernel, lemma, goal_theorem(prover, premise))
                                           : NULL;
}

/* Has the averager list the values of `mu`, and adds that their masses come to 1. */
static Goal *list_values(Averager *averager, Goal *goal, const Term *mu, Terms values) {
  Prover *prover = averager->prover;
  Kernel *kernel = prover->kernel;
  const Theorem *sums = sums_over(prover, mu, values);
  if (!sums) return goal;
  const Theorem *total = derive_and_right(kernel, sums);
  const Theorem *form = derive_and_left(kernel, sums);
  form =
      theorem_specialise(kernel, form, term_fresh_argument(kernel, theorem_conclusion(form)->argument, "f"));
  VECTOR_PUSH(prover->arena, &averager->listings, with_sum_written(prover, form));
  return goal_note(prover, goal, NULL, with_sum_written(prover, total));
}

/* Replaces each hypothesis `mu = nu` on few values by what it says of their masses. */
static Goal *equate_masses(Averager *averager, Goal *goal) {
  Facts facts = goal->facts;
  for (size_t i = 0; i < facts.count; i++) {
    const Fact *fact = facts.items[i];
    if (!fact->theorem || !equates_distributions(averager->prover, fact->term)) continue;
    Terms values = truth_tuples(averager->prover, fact->term->argument->type->arguments[0]);
    for (size_t j = 0; j < values.count; j++) goal = note_mass(averager, goal, fact, values.items[j]);
    if (values.count) goal = goal_forget(averager->prover, goal, fact);
  }
  return goal;
}

Outcome rule_list_masses(Search *search) {
  Prover *prover = search->prover;
  if (search->pure->fuel.stage != STAGE_GIVEN || !can_average(prover)) return OUTCOME_INAPPLICABLE;
  Averager averager = averager_for(search);
  Goal *goal = search->goal;
  for (size_t i = 0; i < search->goal->facts.count; i++) {
    const Term *mu = search->goal->facts.items[i]->term;
    if (!known_type_is(prover->theory, mu->type, KNOWN_TYPE_dist)) continue;
    Terms values = truth_tuples(prover, mu->type->arguments[0]);
    if (values.count > 2) goal = list_values(&averager, goal, mu, values);
  }
  if (!goal || goal == search->goal) return OUTCOME_INAPPLICABLE;
  goal = equate_masses(&averager, goal);
  Goal *pointwise = by_extensionality(prover, goal, false);
  if (pointwise) goal = pointwise;
  goal = work_out_goal(&averager, assume_hypotheses(averager.simplifier, goal, NULL), goal);
  return solve_numbers(search, goal, STAGE_WORKED_OUT, 0);
}

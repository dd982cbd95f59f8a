#include "tactic/expectation/distribution.h"

#include "tactic/expectation/normalise.h"
#include "tactic/goal/backward.h"
#include "tactic/goal/trace.h"

static Averager averager_for(Normal normal, long listing_limit) {
  Prover *prover = normal.simplifier->prover;
  return (Averager){normal.simplifier, prover, prover->kernel, listing_limit,
                    .is_obligation = normal.is_obligation};
}

static bool equates_distributions(Prover *prover, const Term *claim) {
  return builtin_of(claim) == BUILTIN_EQUAL &&
         known_type_is(prover->theory, right_operand(claim)->type, KNOWN_TYPE_dist) && can_average(prover);
}

/* A hypothesis stays as it is too, and must not take part in its own working out. */
static Goal *work_out_hypotheses(Averager *averager, Goal *goal) {
  Simplifier *simplifier = averager->simplifier;
  const Goal *start = goal;
  for (size_t i = 0; start && i < start->facts.count; i++) {
    const Fact *fact = start->facts.items[i];
    if (!fact->theorem || !arithmetic_understands(fact->term) || !mentions_average(simplifier, fact->term))
      continue;
    const Theorem *equation = work_out(averager, assume_hypotheses(simplifier, start, fact), fact->term);
    if (equation)
      goal =
          goal_note(averager->prover, goal, NULL, theorem_convert(averager->kernel, equation, fact->theorem));
  }
  return goal;
}

static Goal *work_out_with(Averager *averager, Normal normal) {
  if (!normal.goal) return NULL;
  Simplifier *simplifier = averager->simplifier;
  const Theorem *equation = mentions_average(simplifier, normal.goal->claim)
                                ? work_out(averager, normal.known, normal.goal->claim)
                                : NULL;
  return work_out_hypotheses(averager, goal_convert(simplifier->prover, normal.goal, equation));
}

static Goal *work_out_all(Normal normal, long listing_limit) {
  Averager averager = averager_for(normal, listing_limit);
  return work_out_with(&averager, normal);
}

Goal *work_out_goal(Normal normal, bool *offsets) {
  Averager averager = averager_for(normal, LISTING_LIMIT);
  averager.splits_offsets = *offsets;
  Goal *goal = can_average(averager.prover) ? work_out_with(&averager, normal) : NULL;
  *offsets = averager.left_offset && !normal.is_obligation;
  return goal == normal.goal ? NULL : goal;
}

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

/* `VInt 1` and `VNum 1` are one value, and must be one term for their masses to meet. */
static Goal *with_one_kind_of_number(Prover *prover, Goal *goal) {
  if (!goal || !mentions_known(prover, goal->claim, KNOWN_VNum)) return goal;
  return goal_convert(prover, goal,
                      convert_unfold_all(prover, known_constant(prover->theory, KNOWN_VInt), goal->claim));
}

Goal *compare_expectations(Normal normal) {
  Prover *prover = normal.simplifier->prover;
  normal.goal = with_one_kind_of_number(prover, by_extensionality(prover, normal.goal, true));
  return work_out_all(normal, LISTING_LIMIT);
}

/* side = the left side of the rule, or NULL. */
static const Theorem *undo_equation(Averager *averager, const Assumptions *known, const Rewrite *rule,
                                    const Term *side) {
  const Term *conclusion = conclusion_shape(theorem_conclusion(rule->theorem));
  Match match = {.kernel = averager->kernel};
  if (!conclusion || is_unknown_variable(right_operand(conclusion)) ||
      !match_term(&match, right_operand(conclusion), side))
    return NULL;
  const Theorem *instance = match_fill_theorem(&match, rule->theorem);
  if (!instance || theorem_conclusion(instance)->has_unknown) return NULL;
  for (size_t i = 0; i < rule->premises.count; i++) instance = if_evident(averager, known, instance);
  return theorem_symm(averager->kernel, instance);
}

Goal *compare_through(Normal normal, const Rewrite *rule) {
  Prover *prover = normal.simplifier->prover;
  const Term *claim = normal.goal->claim;
  if (rule->kind != REWRITE_EQUATION || !equates_distributions(prover, claim)) return NULL;
  Averager averager = averager_for(normal, LISTING_LIMIT);
  const Theorem *right = undo_equation(&averager, normal.known, rule, right_operand(claim));
  const Theorem *left = right ? NULL : undo_equation(&averager, normal.known, rule, left_operand(claim));
  if (!left && !right) return NULL;
  normal.goal = goal_convert(prover, normal.goal, convert_operands(prover->kernel, claim, left, right));
  return compare_expectations(normal);
}

Goal *compare_masses(Normal normal) {
  normal.goal = by_extensionality(normal.simplifier->prover, normal.goal, false);
  return work_out_all(normal, MASS_LISTING_LIMIT);
}

/* ---- One draw at a time ---- */

static bool is_over_draw(void *context, const Term *term) {
  return is_average(context, term) && !known_is_call(context, term, KNOWN_pmf, 2, NULL);
}

static const Theorem *hoisted_or_constant(Simplifier *simplifier, const Term *side, const Term *mu,
                                          int choice) {
  const Theorem *hoisted = hoist_draw(simplifier, side, mu, choice);
  return hoisted || choice > 0 ? hoisted : as_constant(simplifier->prover, mu, side);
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

Goal *compare_pointwise(Normal normal, int choice) {
  Simplifier *simplifier = normal.simplifier;
  Prover *prover = simplifier->prover;
  const Term *claim = normal.goal->claim;
  if (!is_comparison(claim) || builtin_of(claim) == BUILTIN_LESS || !can_average(prover)) return NULL;
  const Term *average = find_subterm(prover->kernel, claim, simplifier->opaque, is_over_draw, prover->theory);
  const Term *mu = average ? averaged_distribution(average) : NULL;
  if (!mu || (!hoist_draw(simplifier, left_operand(claim), mu, 0) &&
              !hoist_draw(simplifier, right_operand(claim), mu, 0)))
    return NULL;
  const Theorem *left = hoisted_or_constant(simplifier, left_operand(claim), mu, 0);
  const Theorem *right = hoisted_or_constant(simplifier, right_operand(claim), mu, choice);
  if (!left || !right) return NULL;
  Goal *goal = goal_convert(prover, normal.goal, convert_operands(prover->kernel, claim, left, right));
  Chaining chaining = {prover, NULL, compares_over_one_draw, prover, .oldest_first = true};
  return goal && chain_by_hints(&chaining, goal) ? goal : NULL;
}

/* ---- Distributions that differ ---- */

/* Calls of a second function would be in the masses, and could not be told from those that are averaged. */
static bool calls_same_variable(Kernel *kernel, const Term *atom, const Term *first) {
  return atom->kind == TERM_APPLY && atom->function->kind == TERM_VARIABLE &&
         term_equal(kernel, atom->function, first->function);
}

Difference difference_of(Prover *prover, const Term *comparison) {
  Kernel *kernel = prover->kernel;
  Difference difference = {0};
  Terms atoms = {0};
  if (!is_comparison(comparison)) return difference;
  if (left_operand(comparison)->kind == TERM_NUMERAL && right_operand(comparison)->kind == TERM_NUMERAL)
    return (Difference){NULL, {left_operand(comparison), right_operand(comparison)}};
  Polynomial sides[2] = {polynomial_of(kernel, &atoms, left_operand(comparison))};
  sides[1] = polynomial_of(kernel, &atoms, right_operand(comparison));
  for (uint32_t i = 0; i < atoms.count; i++) {
    const Term *atom = atoms.items[i];
    if (!calls_same_variable(kernel, atom, atoms.items[0]) || atom->argument->newest ||
        !is_constructed(atom->argument))
      return (Difference){0};
    Polynomial masses[2];
    for (size_t side = 0; side < 2; side++)
      masses[side] = polynomial_factor_out(kernel, sides[side], i, &(Polynomial){0});
    if (difference.value || polynomial_equal(masses[0], masses[1])) continue;
    difference.value = atom->argument;
    for (size_t side = 0; side < 2; side++)
      difference.numbers[side] = polynomial_term(kernel, &atoms, masses[side], atom->type);
  }
  return difference;
}

const char *difference_remark(Prover *prover, const Difference *difference) {
  if (!difference->numbers[0]) return NULL;
  const char *left = prover_quote(prover, difference->numbers[0]);
  const char *right = prover_quote(prover, difference->numbers[1]);
  if (!difference->value) return text_format(prover->arena, "the sides come to %s and %s", left, right);
  return text_format(prover->arena, "the mass of %s is %s on the left and %s on the right",
                     prover_quote(prover, difference->value), left, right);
}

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

Goal *expose_difference(Normal normal) {
  Prover *prover = normal.simplifier->prover;
  Averager averager = averager_for(normal, LISTING_LIMIT);
  for (size_t i = 0; i < normal.goal->facts.count; i++) {
    const Fact *fact = normal.goal->facts.items[i];
    if (!fact->theorem || !equates_distributions(prover, fact->term)) continue;
    const Term *value = doubtful_value(&averager, normal.goal, fact);
    if (value) return goal_forget(prover, note_mass(&averager, normal.goal, fact, value), fact);
  }
  return NULL;
}

/* ---- Variables with few values ---- */

Terms truth_tuples(Prover *prover, const Type *type) {
  Terms values = {0};
  for (int i = 0; i < 2 && type_is(type, TYPE_BOOL); i++)
    VECTOR_PUSH(prover->arena, &values, term_bool(prover->kernel, i == 0));
  if (!known_type_is(prover->theory, type, KNOWN_TYPE_pair)) return values;
  budget_spend(prover->arena->budget, 1);
  Terms firsts = truth_tuples(prover, type->arguments[0]);
  Terms seconds = truth_tuples(prover, type->arguments[1]);
  size_t count = firsts.count * seconds.count;
  for (size_t i = 0; count <= TUPLE_LIMIT && i < count; i++)
    VECTOR_PUSH(prover->arena, &values,
                KNOWN_CALL(prover->theory, KNOWN_Pair, firsts.items[i / seconds.count],
                           seconds.items[i % seconds.count]));
  return values;
}

/* What `expect_listed` concludes of `mu` and all of its values, or NULL. */
static const Theorem *sums_over(Prover *prover, const Term *mu, Terms values) {
  Theory *theory = prover->theory;
  const Term *list = term_constant(prover->kernel, known_constant(theory, KNOWN_Nil),
                                   known_type(theory, KNOWN_TYPE_list, values.items[0]->type, NULL));
  for (size_t i = values.count; i-- > 0;) list = KNOWN_CALL(theory, KNOWN_Cons, values.items[i], list);
  const Theorem *lemma = LEMMA_AT(prover, expect_listed, mu, list);
  Goal *premise = goal_aside(prover, NULL, left_side(lemma));
  return prover->solvers->pure(prover, premise, NULL)
             ? theorem_mp(prover->kernel, lemma, goal_theorem(prover, premise))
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

Goal *list_variables(Normal normal) {
  Prover *prover = normal.simplifier->prover;
  Averager averager = averager_for(normal, LISTING_LIMIT);
  Goal *goal = normal.goal;
  for (size_t i = 0; can_average(prover) && i < normal.goal->facts.count; i++) {
    const Term *mu = normal.goal->facts.items[i]->term;
    if (!known_type_is(prover->theory, mu->type, KNOWN_TYPE_dist)) continue;
    Terms values = truth_tuples(prover, mu->type->arguments[0]);
    if (values.count > 2) goal = list_values(&averager, goal, mu, values);
  }
  if (!goal || goal == normal.goal) return NULL;
  goal = equate_masses(&averager, goal);
  Goal *pointwise = by_extensionality(prover, goal, false);
  if (pointwise) goal = pointwise;
  normal.goal = goal;
  normal.known = assume_hypotheses(normal.simplifier, goal, NULL);
  return work_out_with(&averager, normal);
}

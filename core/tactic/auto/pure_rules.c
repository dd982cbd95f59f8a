/* pure_rules.c: the rules of `auto` that normalise a pure claim, decide it, or reason backwards from it. */
#include "tactic/auto/pure.h"
#include "tactic/goal/backward.h"
#include "tactic/goal/opaque.h"

Outcome rule_normalise_claim(Search *search) {
  search->pure->known = search->pure->inherited;
  search->goal = normalise(search->pure->simplifier, search->goal, &search->pure->known);
  return search->goal ? OUTCOME_NORMALISED : OUTCOME_PROVED;
}

Outcome rule_conjunction(Search *search) {
  const Term *parts[2];
  if (!term_is(search->goal->claim, BUILTIN_AND, parts)) return OUTCOME_INAPPLICABLE;
  goal_split(search->prover, search->goal, derive_law(search->prover->kernel, LAW_AND_INTRO, 2, parts), 2);
  return solve_leaves(search, search->pure->known, search->pure->fuel);
}

/* ---- Decision procedures ---- */

static Outcome run_tableau(Search *search) {
  PureGoal *pure = search->pure;
  Effort effort = search->is_obligation ? EFFORT_THOROUGH : EFFORT_UTMOST;
  pure->attempt = refute_goal(pure->simplifier, search->goal, pure->known, effort, (Entities){0});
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
  Entities facts = relevant_facts(search->prover, search->goal);
  if (facts.count == 0) return OUTCOME_INAPPLICABLE;
  Attempt attempt =
      refute_goal(search->pure->simplifier, search->goal, search->pure->known, EFFORT_THOROUGH, facts);
  return proved_if(goal_close(search->prover, search->goal, attempt.proof));
}

Outcome rule_facts(Search *search) {
  return search->pure->fuel.is_hard ? OUTCOME_INAPPLICABLE : within_share(search, FACT_SHARE, run_facts);
}

/* ---- Backward reasoning ---- */

Outcome rule_backward(Search *search) {
  if (search->pure->difference.value) return OUTCOME_INAPPLICABLE;
  PureGoal pure = *search->pure;
  pure.fuel = tentative_fuel(search);
  return driver_apply(&(Search){search->prover, search->goal, HEAD_PURE_BACKWARD, .pure = &pure,
                                .is_obligation = search->is_obligation});
}

static bool solve_premise(void *context, Goal *premise) {
  const Search *search = context;
  return solve_pure_goal(search, premise, search->pure->known, search->pure->fuel);
}

static Chaining chaining_for(Search *search) {
  return (Chaining){.prover = search->prover, .solve = solve_premise, .context = search, .turns = true};
}

/* With the comparisons that `claim` needs for any witnesses. */
static const Assumptions *assume_bounds(Simplifier *simplifier, const Assumptions *known, const Term *claim) {
  Kernel *kernel = simplifier->kernel;
  const Term *parts[2];
  if (term_is(claim, BUILTIN_AND, parts))
    return assume_bounds(simplifier, assume_bounds(simplifier, known, parts[0]), parts[1]);
  if (term_is(claim, BUILTIN_EXISTS, parts))
    return assume_bounds(simplifier, known, term_open(kernel, parts[0], NULL));
  return is_comparison(claim) ? assume_theorem(simplifier, known, theorem_assume(kernel, claim)) : known;
}

Outcome rule_few_witnesses(Search *search) {
  Prover *prover = search->prover;
  Simplifier *simplifier = search->pure->simplifier;
  if (builtin_of(search->goal->claim) != BUILTIN_EXISTS) return OUTCOME_INAPPLICABLE;
  const Term *predicate = search->goal->claim->argument;
  const Term *variable = NULL;
  const Term *body = term_open(prover->kernel, predicate, &variable);
  Terms values = type_is(variable->type, TYPE_BOOL) ? truth_tuples(prover, variable->type) : (Terms){0};
  if (type_is(variable->type, TYPE_INT))
    values = assumed_range(simplifier, assume_bounds(simplifier, search->pure->known, body), variable);
  Chaining chaining = chaining_for(search);
  for (size_t i = 0; i < values.count; i++) {
    const Theorem *law = derive_law(prover->kernel, LAW_EXISTS_INTRO, TERMS(predicate, values.items[i]));
    if (chain_by(&chaining, search->goal, law, 1)) return OUTCOME_PROVED;
  }
  return values.count ? OUTCOME_FAILED : OUTCOME_INAPPLICABLE;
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
  return head_constant(search->goal->claim) == search->pure->simplifier->opaque;
}

Outcome rule_like_hypothesis(Search *search) {
  PureGoal pure = *search->pure;
  Search deeper = {search->prover, search->goal, .pure = &pure, .is_obligation = search->is_obligation};
  const Term *claim = search->goal->claim;
  if (pure.fuel.stage == STAGE_WORKED_OUT || builtin_of(claim) || is_entailment_claim(search) ||
      pure.fuel.backward_steps-- <= 0)
    return OUTCOME_INAPPLICABLE;
  for (const Assumed *assumed = pure.known->all; assumed; assumed = assumed->next)
    if (by_arguments(&deeper, theorem_conclusion(assumed->theorem), claim, assumed->theorem))
      return OUTCOME_PROVED;
  return OUTCOME_INAPPLICABLE;
}

Outcome rule_apply_theorem(Search *search) {
  if (search->pure->fuel.backward_steps-- <= 0) return OUTCOME_INAPPLICABLE;
  Chaining chaining = chaining_for(search);
  for (const Assumed *assumed = search->pure->known->all; assumed; assumed = assumed->next)
    VECTOR_PUSH(search->prover->arena, &chaining.known, assumed->theorem);
  const Lemmas *lemmas = &search->pure->simplifier->lemmas;
  for (size_t i = 0; i < lemmas->theorems.count; i++)
    if (chain_by_theorem(&chaining, search->goal, lemmas->theorems.items[i], lemmas->names.items[i]))
      return OUTCOME_PROVED;
  return closed_if(chain_by_hypotheses(&chaining, search->goal) ||
                   (!is_entailment_claim(search) && chain_by_hints(&chaining, search->goal)));
}

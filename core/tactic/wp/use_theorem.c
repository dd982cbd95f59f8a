#include "tactic/wp/use_theorem.h"

#include "tactic/first_order/quick.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/structure.h"
#include "tactic/wp/numeric_fit.h"
#include "tactic/wp/operands.h"
#include "tactic/wp/wp.h"

static bool match_premises_from(const Rule *rule, const Theorems *facts, Match *match, size_t first) {
  if (first == rule->premises.count) {
    for (size_t i = 0; i < rule->premises.count; i++)
      if (match_fill(match, rule->premises.items[i])->has_unknown) return false;
    return true;
  }
  const Term *premise = match_fill(match, rule->premises.items[first]);
  for (size_t i = facts->count; premise->has_unknown && i-- > 0;) {
    Match before = *match;
    if (match_term(match, premise, theorem_conclusion(facts->items[i])) &&
        match_premises_from(rule, facts, match, first + 1))
      return true;
    *match = before;
  }
  return match_premises_from(rule, facts, match, first + 1);
}

void match_premises(Prover *prover, const Goal *goal, const Rule *rule, Match *match) {
  Theorems facts = {0};
  if (match_premises_from(rule, &facts, match, rule->premises.count)) return;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Theorem *fact = goal->facts.items[i]->theorem;
    derive_conjuncts(prover->kernel, fact, &facts);
    if (term_is(theorem_conclusion(fact), BUILTIN_AND, NULL)) VECTOR_PUSH(prover->arena, &facts, fact);
  }
  match_premises_from(rule, &facts, match, 0);
}

const Theorem *prove_side_condition(Prover *prover, const Goal *goal, bool searches) {
  const Theorem *theorem = goal_assumption(prover, goal, goal->claim);
  if (!theorem && is_class_claim(prover, goal->claim)) return class_prove(prover, goal, goal->claim);
  return theorem || !searches ? theorem : prove_quickly(prover, goal, NULL, goal->claim);
}

static void try_premise(Prover *prover, Goal *premise, bool searches) {
  premise->is_premise = true;
  goal_close(prover, premise, prove_side_condition(prover, premise, searches));
}

Goal *with_conditions(Prover *prover, Goal *goal, Terms conditions, bool searches) {
  Kernel *kernel = prover->kernel;
  for (size_t i = conditions.count; goal && i-- > 0;) {
    const Term *given = term_binary(kernel, BUILTIN_IMPLIES, conditions.items[i], goal->claim);
    Goal *goals =
        goal_split(prover, goal, theorem_discharge(kernel, given, theorem_assume(kernel, given)), 2);
    if (!goals) return NULL;
    try_premise(prover, &goals[1], searches);
    goal = goal_assume(prover, &goals[0], NULL);
    goal = goal_forget(prover, goal, goal_newest(goal));
  }
  return goal;
}

static const Theorem *decided(Prover *prover, const Rule *rule, const Match *match, const char *name) {
  const Theorem *instance = match_fill_theorem(match, rule->theorem);
  if (!instance || !theorem_conclusion(instance)->has_unknown) return instance;
  const Term *unknown = first_unknown(prover->kernel, theorem_conclusion(instance));
  if (unknown)
    prover_fail(prover, "nothing here decides `%s` in `%s`: give it as an argument", unknown->name, name);
  else
    prover_fail(prover, "nothing here decides a type in `%s`: give an argument with its type", name);
  return NULL;
}

const Theorem *rule_conclude(Prover *prover, Goal **goal, const Rule *rule, const Match *match,
                             const char *name) {
  const Theorem *instance = decided(prover, rule, match, name);
  Terms conditions = {0};
  for (size_t i = 0; instance && i < rule->premises.count; i++) {
    VECTOR_PUSH(prover->arena, &conditions, left_side(instance));
    instance = theorem_mp(prover->kernel, instance, theorem_assume(prover->kernel, left_side(instance)));
  }
  if (instance) *goal = with_conditions(prover, *goal, conditions, true);
  return instance;
}

static void add_readings(Prover *prover, const Theorem *theorem, Theorems *readings) {
  Kernel *kernel = prover->kernel;
  const Term *parts[2];
  if (term_is(theorem_conclusion(theorem), BUILTIN_NOT, parts))
    VECTOR_PUSH(prover->arena, readings,
                theorem_mp(kernel, derive_law(kernel, LAW_NOT_ELIM, TERMS(parts[0])), theorem));
  if (term_is(theorem_conclusion(theorem), BUILTIN_AND, parts)) derive_conjuncts(kernel, theorem, readings);
  if (!term_is(theorem_conclusion(theorem), BUILTIN_EQUAL, parts)) return;
  const Theorem *turned = theorem_symm(kernel, theorem);
  VECTOR_PUSH(prover->arena, readings, turned);
  if (!type_is(parts[0]->type, TYPE_BOOL) && !is_assertion(prover, parts[0])) return;
  bool is_iff = type_is(parts[0]->type, TYPE_BOOL);
  VECTOR_PUSH(prover->arena, readings,
              is_iff ? derive_backward(kernel, theorem) : entails_of_equation(prover, theorem));
  VECTOR_PUSH(prover->arena, readings,
              is_iff ? derive_backward(kernel, turned) : entails_of_equation(prover, turned));
}

Theorems readings_of(Prover *prover, const Theorem *theorem) {
  Kernel *kernel = prover->kernel;
  const Rule *rule = rule_open(kernel, theorem);
  Theorems readings = {0};
  Theorems bare = {0};
  if (!rule) return readings;
  VECTOR_PUSH(prover->arena, &readings, theorem);
  theorem = derive_assuming(kernel, rule->theorem, rule->premises);
  add_readings(prover, theorem, &bare);
  for (size_t i = 0; i < bare.count; i++) {
    const Theorem *reading = bare.items[i];
    reading = derive_discharging(kernel, rule->premises, reading);
    if (reading) VECTOR_PUSH(prover->arena, &readings, reading);
  }
  return readings;
}

static bool apply_rule(Prover *prover, Goal *goal, const Rule *rule, const char *name) {
  Match match = {.kernel = prover->kernel};
  if (!match_term(&match, rule->conclusion, goal->claim)) return false;
  match_premises(prover, goal, rule, &match);
  Goal *premises = goal_split(prover, goal, decided(prover, rule, &match, name), rule->premises.count);
  for (size_t i = 0; premises && i < rule->premises.count; i++) try_premise(prover, &premises[i], false);
  return premises != NULL;
}

bool apply_directly(Prover *prover, Goal *goal, const Theorem *theorem, const char *name) {
  Theorems readings = readings_of(prover, theorem);
  for (Goal *inner = goal; inner;) {
    for (size_t i = 0; i < readings.count; i++)
      for (size_t limit = 0;; limit++) {
        const Rule *rule = rule_open_some(prover->kernel, readings.items[i], limit);
        if (rule->premises.count < limit) break;
        if (apply_rule(prover, inner, rule, name)) return true;
      }
    Goal *next = goal_fix(prover, inner, NULL);
    inner = next ? next : goal_assume(prover, inner, NULL);
  }
  goal_reopen(goal);
  return false;
}

/* From `P |- forall x. Q`, `P |- Q` at an unknown; the same from `box Q` or `frameable Q`.
 * From `P |- A -* Q` or `P |- A -> Q`, `P ** A |- Q`. */
static const Theorem *peel(Prover *prover, const Theorem *entailment) {
  const Term *parts[2];
  if (is_call(prover, right_side(entailment), KNOWN_for_all, parts)) {
    const Term *unknown =
        term_unknown(prover->kernel, term_fresh_argument(prover->kernel, parts[0], "x")->name,
                     type_domain(parts[0]->type));
    return entails_then(prover, entailment, lemma_on(prover, KNOWN_for_all_elim, TERMS(parts[0], unknown)));
  }
  if (is_call(prover, right_side(entailment), KNOWN_persistently, parts))
    return entails_then(prover, entailment, lemma_on(prover, KNOWN_box_elim, 1, parts));
  if (is_call(prover, right_side(entailment), KNOWN_frameable, parts))
    return entails_then(prover, entailment, lemma_on(prover, KNOWN_frameable_elim, 1, parts));
  if (is_call(prover, right_side(entailment), KNOWN_impl, parts))
    entailment = entails_then(prover, entailment, lemma_on(prover, KNOWN_impl_entails_wand, 2, parts));
  if (!is_call(prover, right_side(entailment), KNOWN_wand, parts)) return NULL;
  return theorem_mp(prover->kernel,
                    lemma_on(prover, KNOWN_wand_elim, TERMS(left_side(entailment), parts[0], parts[1])),
                    entailment);
}

/* The rule with its conclusion peeled once; NULL if it has nothing more to peel. */
static const Rule *peeled(Prover *prover, const Rule *rule) {
  Kernel *kernel = prover->kernel;
  const Theorem *theorem = derive_assuming(kernel, rule->theorem, rule->premises);
  theorem = peel(prover, theorem);
  theorem = derive_discharging(kernel, rule->premises, theorem);
  return rule_open(kernel, theorem);
}

/* Replaces the conclusion by what the rule needs for it, less the hypothesis that the rule came from. */
static bool apply_entailment(Prover *prover, Goal *goal, const Rule *rule, const Citation *citation) {
  Match match = {.kernel = prover->kernel};
  if (!match_term(&match, rule->conclusion->argument, mode_conclusion(goal))) return false;
  const Term *needed = match_fill(&match, rule->conclusion->function->argument);
  if (needed->has_unknown)
    frame_plan(prover, goal, needed, &match, (FrameOptions){.leaves_obligations = true});
  match_premises(prover, goal, rule, &match);
  const Theorem *entailment = rule_conclude(prover, &goal, rule, &match, citation->name);
  goal = entailment ? mode_strengthen(prover, goal, entailment) : NULL;
  goal = goal ? mode_convert_conclusion(prover, goal, tidy_conjuncts(prover, mode_conclusion(goal))) : NULL;
  if (!goal) return false;
  if (is_emp(prover, mode_conclusion(goal)))
    return goal_close(prover, goal, LEMMA_TOWARDS(prover, emp_intro, goal->claim));
  Sequent sequent;
  if (!citation->is_spatial || !sequent_of(prover, goal, &sequent)) return true;
  Side *offered = ARENA_ARRAY(prover->arena, Side, goal->labels.count);
  size_t own = label_index(goal, citation->name);
  for (size_t i = 0; own == NO_HYPOTHESIS && i < sequent.hypotheses.count; i++)
    if (term_equal(prover->kernel, sequent.hypotheses.items[i], left_side(citation->theorem))) own = i;
  if (own != NO_HYPOTHESIS) offered[own] = SIDE_LEFT;
  frame_conclusion(prover, goal, (FrameOptions){.offered = offered}, NULL);
  return true;
}

/* A triple applies to any part of the program that is about to run, whatever the postcondition. */
static bool apply_triple(Prover *prover, Goal *goal, const Rule *rule, const char *name) {
  Execution execution = {.prover = prover};
  Focus focus;
  if (!focus_program(prover, goal, &focus)) return false;
  if (wp_use_specification(&execution, goal, &focus, &(Specification){rule, name, FROM_LIST})) return true;
  return execution.halt.subject && prover_fail(prover, "`%s` fits the program, but %s", name,
                                               frame_explain(prover, goal, execution.halt.subject));
}

bool apply_in_mode(Prover *prover, Goal *goal, const Citation *citation) {
  Theorems readings = readings_of(prover, citation->theorem);
  Goal *started = mode_start(prover, goal);
  for (size_t i = 0; started && i < readings.count; i++) {
    const Rule *rule = rule_open(prover->kernel, readings.items[i]);
    if (!is_call(prover, rule->conclusion, KNOWN_entails, NULL)) continue;
    for (; rule; rule = peeled(prover, rule)) {
      if (apply_entailment(prover, started, rule, citation)) return true;
      goal_reopen(started);
      if (!citation->is_spatial && apply_triple(prover, started, rule, citation->name)) return true;
    }
  }
  goal_reopen(goal);
  return false;
}

static bool is_computing_an_argument(Prover *prover, const Goal *goal) {
  Focus focus;
  if (!focus_program(prover, goal, &focus)) return false;
  const Term *redex = focus_redex(&focus).expression;
  if (!is_call(prover, redex, KNOWN_EBinary, NULL) && !is_call(prover, redex, KNOWN_EUnary, NULL))
    return false;
  for (size_t i = 0; i < focus.levels.count; i++)
    if (has_pending_operand(prover, focus.levels.items[i].expression)) return true;
  return false;
}

/* A triple about `f n` fits `f (k + 1)` once the operators in the arguments have run. */
static bool apply_after_operators(Prover *prover, Goal *goal, const Citation *citation) {
  for (Goal *current = mode_start(prover, goal); current && is_computing_an_argument(prover, current);) {
    Lemmas none = {0};
    Execution execution = {.prover = prover, .lemmas = &none, .step_limit = 1};
    Goal *next = wp_run(&execution, current);
    if (!next || next == current) break;
    if (apply_in_mode(prover, next, citation)) return true;
    current = next;
  }
  goal_reopen(goal);
  return false;
}

bool apply_citation(Prover *prover, Goal *goal, const Citation *citation) {
  const Rule *rule = rule_open(prover->kernel, citation->theorem);
  const Term *sides[2];
  /* A rule about any context, such as `wand_intro`, applies to the whole entailment. */
  bool is_structural = is_call(prover, rule->conclusion, KNOWN_entails, sides) && rule->premises.count &&
                       sides[0]->kind == TERM_VARIABLE && sides[0]->is_unknown;
  bool mode_first = citation->is_spatial || (goal->labels.count && !is_structural);
  prover->failure = NULL;
  if (mode_first && apply_in_mode(prover, goal, citation)) return true;
  if (!citation->is_spatial && apply_directly(prover, goal, citation->theorem, citation->name)) return true;
  if (!mode_first && !prover->failure && apply_in_mode(prover, goal, citation)) return true;
  if (!prover->failure && is_call(prover, rule->conclusion, KNOWN_entails, NULL) &&
      apply_after_operators(prover, goal, citation))
    return true;
  const Term *said = citation->is_spatial ? rule->conclusion->argument : rule->conclusion;
  if (prover->failure) return false;
  const Theorem *fit = is_call(prover, rule->conclusion, KNOWN_entails, NULL)
                           ? NULL
                           : fit_by_numbers(prover, goal, rule->conclusion);
  if (fit && apply_rule(prover, goal_convert(prover, goal, fit), rule, citation->name)) return true;
  goal_reopen(goal);
  return prover_fail(prover, "`%s` does not match the goal: it concludes %s", citation->name,
                     prover_quote(prover, said));
}

static bool use_entailment(Prover *prover, Goal *goal, const Rule *rule, const char *name,
                           const Side *offered, const Pattern *pattern) {
  Match match = {.kernel = prover->kernel};
  FrameOptions options = {.offered = offered, .leaves_obligations = true};
  const FramePlan *plan = frame_plan(prover, goal, rule->conclusion->function->argument, &match, options);
  if (frame_missing(plan))
    return prover_fail(prover, "`%s` cannot be used: %s", name,
                       frame_explain(prover, goal, frame_missing(plan)));
  match_premises(prover, goal, rule, &match);
  const Theorem *entailment = rule_conclude(prover, &goal, rule, &match, name);
  if (!entailment || !goal) return false;
  const Theorem *lemma =
      LEMMA_AT(prover, mode_forward, left_side(entailment), right_side(entailment), mode_conclusion(goal));
  goal = frame_take(mode_strengthen(prover, goal, theorem_mp(prover->kernel, lemma, entailment)), plan);
  return destruct_first(prover, mode_intro_wand(prover, goal), pattern);
}

static bool use_proposition(Prover *prover, Goal *goal, const Citation *citation, const Pattern *pattern) {
  const Rule *rule = rule_open(prover->kernel, citation->theorem);
  Match match = {.kernel = prover->kernel};
  match_premises(prover, goal, rule, &match);
  const Theorem *theorem = rule_conclude(prover, &goal, rule, &match, citation->name);
  return destruct_theorem(prover, goal, theorem, pattern);
}

bool use_citation(Prover *prover, Goal *goal, const Citation *citation, const Side *offered,
                  const Pattern *pattern) {
  Theorems readings = readings_of(prover, citation->theorem);
  const char *failure = NULL;
  Goal *started = offered ? goal : mode_start(prover, goal);
  for (size_t i = 0; started && i < readings.count; i++) {
    const Rule *rule = rule_open(prover->kernel, readings.items[i]);
    if (!is_call(prover, rule->conclusion, KNOWN_entails, NULL)) continue;
    /* The fullest form first: `H : A -* B` gives B if A is at hand. */
    VECTOR(const Rule *) forms = {0};
    for (; rule; rule = peeled(prover, rule)) VECTOR_PUSH(prover->arena, &forms, rule);
    while (forms.count) {
      if (use_entailment(prover, started, forms.items[--forms.count], citation->name, offered, pattern))
        return true;
      if (!failure) failure = prover->failure;
      goal_reopen(started);
      if (offered) break;
    }
  }
  goal_reopen(goal);
  if (!failure && !offered) return use_proposition(prover, goal, citation, pattern);
  return prover_fail(prover, "%s",
                     failure ? failure
                             : text_format(prover->arena, "`%s` is not an entailment", citation->name));
}

bool step_read_selection(Step *step, const Goal *goal, Side *sides) {
  do {
    const char *name = step_read_hypothesis(step, goal);
    if (!name || !sides) return false;
    size_t index = label_index(goal, name);
    if (index == NO_HYPOTHESIS) return prover_fail(step->prover, "`%s` is pure, so every goal has it", name);
    if (sides[index] == SIDE_RIGHT) sides[index] = SIDE_LEFT;
  } while (step_accept(&step->reader, TOKEN_COMMA) || step_at_argument(&step->reader));
  return true;
}

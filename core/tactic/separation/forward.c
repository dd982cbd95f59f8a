#include "tactic/separation/forward.h"

#include "tactic/first_order/quick.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/separation/frame_plan.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"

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
  if (!theorem && is_class_claim(prover, goal->claim)) return prove_instance(prover, goal, goal->claim);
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
  if (!unknown)
    return PROVER_REFUSE(prover, "nothing here decides a type in `%s`: give an argument with its type", name);
  return PROVER_REFUSE(prover, "nothing here decides `%s` in `%s`: give it as an argument", unknown->name,
                       name);
}

const Theorem *rule_conclude(Prover *prover, Goal **goal, const Rule *rule, const Match *match,
                             const char *name) {
  const Theorem *instance = decided(prover, rule, match, name);
  Terms conditions = {0};
  for (size_t i = 0; instance && i < rule->premises.count; i++) {
    VECTOR_PUSH(prover->arena, &conditions, left_side(instance));
    instance = derive_undischarge(prover->kernel, instance);
  }
  if (instance) *goal = with_conditions(prover, *goal, conditions, true);
  return instance;
}

/* The other ways to say what a theorem concludes. Some may be NULL. */
static Theorems restatements(Prover *prover, const Theorem *theorem) {
  Kernel *kernel = prover->kernel;
  Theorems others = {0};
  const Term *parts[2];
  if (term_is(theorem_conclusion(theorem), BUILTIN_NOT, parts))
    VECTOR_PUSH(prover->arena, &others,
                theorem_mp(kernel, derive_law(kernel, LAW_NOT_ELIM, TERMS(parts[0])), theorem));
  if (term_is(theorem_conclusion(theorem), BUILTIN_AND, parts)) derive_conjuncts(kernel, theorem, &others);
  if (!term_is(theorem_conclusion(theorem), BUILTIN_EQUAL, parts)) return others;
  const Theorem *ways[] = {theorem, theorem_symm(kernel, theorem)};
  VECTOR_PUSH(prover->arena, &others, ways[1]);
  bool is_iff = type_is(parts[0]->type, TYPE_BOOL);
  for (size_t i = 0; i < 2 && (is_iff || is_assertion(prover, parts[0])); i++)
    VECTOR_PUSH(prover->arena, &others,
                is_iff ? derive_backward(kernel, ways[i]) : entails_of_equation(prover, ways[i]));
  return others;
}

Theorems readings_of(Prover *prover, const Theorem *theorem) {
  const Rule *rule = rule_open(prover->kernel, theorem);
  Theorems readings = {0};
  if (!rule) return readings;
  VECTOR_PUSH(prover->arena, &readings, theorem);
  Theorems others = restatements(prover, derive_assuming(prover->kernel, rule->theorem, rule->premises));
  for (size_t i = 0; i < others.count; i++)
    if (others.items[i])
      VECTOR_PUSH(prover->arena, &readings,
                  derive_discharging(prover->kernel, rule->premises, others.items[i]));
  return readings;
}

bool apply_rule(Prover *prover, Goal *goal, const Rule *rule, const char *name) {
  Match match = {.kernel = prover->kernel};
  if (!match_term(&match, rule->conclusion, goal->claim)) return false;
  match_premises(prover, goal, rule, &match);
  Goal *premises = goal_split(prover, goal, decided(prover, rule, &match, name), rule->premises.count);
  for (size_t i = 0; premises && i < rule->premises.count; i++) try_premise(prover, &premises[i], false);
  return premises != NULL;
}

bool apply_directly(Prover *prover, Goal *goal, const Theorem *theorem, const char *name) {
  Theorems readings = readings_of(prover, theorem);
  Checkpoint before = checkpoint_take(prover, goal);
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
  return checkpoint_undo_moves(&before);
}

Goal *use_forward(Goal *goal, const FramePlan *plan, const Rule *rule, const char *name) {
  Prover *prover = plan->prover;
  match_premises(prover, goal, rule, plan->match);
  const Theorem *entailment = rule_conclude(prover, &goal, rule, plan->match, name);
  goal = goal_by_lemma_from(prover, goal, KNOWN_mode_use, entailment);
  return mode_intro_wand(prover, frame_take(goal, plan));
}

#include "tactic/goal/backward.h"

#include "tactic/goal/trace.h"

bool chain_by(const Chaining *chaining, Goal *goal, const Theorem *implication, size_t count) {
  if (!is_determined(implication)) return false;
  Checkpoint before = checkpoint_take(chaining->prover, goal);
  Goal *premises = goal_split(chaining->prover, goal, implication, count);
  bool is_proved = premises != NULL;
  for (size_t i = 0; is_proved && chaining->solve && i < count; i++)
    is_proved = chaining->solve(chaining->context, &premises[i]);
  return is_proved || checkpoint_rollback(&before);
}

/* Matches the `open` premises that still have unknowns against what is known, in every way. */
static bool by_instances(const Chaining *chaining, Goal *goal, const Rule *rule, Match match, Terms open) {
  const Theorem *instance = match_fill_theorem(&match, rule->theorem);
  if (is_determined(instance)) return chain_by(chaining, goal, instance, rule->premises.count);
  if (open.count == 0 || chaining->known.count == 0) return false;
  const Term *premise = match_fill(&match, open.items[0]);
  Terms others = VECTOR_FROM(Terms, open, 1);
  for (size_t i = 0; premise && premise->has_unknown && i < chaining->known.count; i++) {
    Match extended = match;
    if (match_term(&extended, premise, theorem_conclusion(chaining->known.items[i])) &&
        by_instances(chaining, goal, rule, extended, others))
      return true;
  }
  return by_instances(chaining, goal, rule, match, others);
}

static bool by_rule(const Chaining *chaining, Goal *goal, Rule rule) {
  Kernel *kernel = chaining->prover->kernel;
  Match match = {.kernel = kernel};
  if (is_unknown_variable(term_head(rule.conclusion)) || is_constructed(rule.conclusion)) return false;
  if (!match_term(&match, rule.conclusion, goal->claim)) {
    if (!chaining->turns || builtin_of(rule.conclusion) != BUILTIN_EQUAL) return false;
    rule = rule_turned(kernel, &rule);
    if (!rule.theorem || !match_term(&match, rule.conclusion, goal->claim)) return false;
  }
  Terms premises = {0};
  for (size_t i = 0; i < rule.premises.count; i++)
    term_conjuncts(kernel->arena, rule.premises.items[i], &premises);
  return by_instances(chaining, goal, &rule, match, premises);
}

static bool by_rules(const Chaining *chaining, Goal *goal, Rules rules, const char *name) {
  size_t used = 0;
  while (used < rules.count && !by_rule(chaining, goal, *rules.items[used])) used++;
  if (used < rules.count) trace_lemma(chaining->prover, name);
  return used < rules.count;
}

/* Spares opening most theorems. */
static bool may_conclude(const Chaining *chaining, const Term *statement, const Term *claim) {
  const Term *shape = conclusion_shape(statement);
  if (!statement || (chaining->accepts && !chaining->accepts(chaining->context, shape))) return false;
  if (!shape || builtin_of(shape) == BUILTIN_AND || could_match(shape, claim)) return true;
  return chaining->turns && builtin_of(shape) == BUILTIN_EQUAL && builtin_of(claim) == BUILTIN_EQUAL &&
         could_match(right_operand(shape), left_operand(claim)) &&
         could_match(left_operand(shape), right_operand(claim));
}

bool chain_by_theorem(const Chaining *chaining, Goal *goal, const Theorem *theorem, const char *name) {
  return may_conclude(chaining, theorem_conclusion(theorem), goal->claim) &&
         by_rules(chaining, goal, rules_of(chaining->prover->kernel, theorem), name);
}

bool chain_by_hypotheses(const Chaining *chaining, Goal *goal) {
  for (size_t i = goal->facts.count; i-- > 0;)
    if (chain_by_theorem(chaining, goal, goal->facts.items[i]->theorem, goal->facts.items[i]->name))
      return true;
  return false;
}

bool chain_by_hints(const Chaining *chaining, Goal *goal) {
  Entities hints = prover_hints(chaining->prover, "rule", head_constant(goal->claim));
  for (size_t i = 0; i < hints.count; i++) {
    const Entity *hint = hints.items[chaining->oldest_first ? i : hints.count - 1 - i];
    if (may_conclude(chaining, entity_statement(hint), goal->claim) &&
        by_rules(chaining, goal, rules_of_entity(chaining->prover, hint), shown_name(chaining->prover, hint)))
      return true;
  }
  return false;
}

Goal *introduce_everything(Prover *prover, Goal *goal) {
  goal = goal_introduce(prover, goal);
  Goal *denial = goal_assume(prover, goal, NULL);
  return denial ? denial : goal;
}

#include "tactic/separation/marks.h"

#include "tactic/separation/context.h"
#include "tactic/separation/instances.h"

static const Theorem *fitted(Prover *prover, const MarkQuery *query, const Rule *rule, Match match,
                             size_t *count) {
  const Term *pattern = query->part == MARKED_WHOLE  ? rule->conclusion
                        : query->part == MARKED_LEFT ? left_operand(rule->conclusion)
                                                     : rule->conclusion->argument;
  if (rule->premises.count < query->given_count || !match_term(&match, pattern, query->term)) return NULL;
  for (size_t i = 0; i < query->given_count; i++)
    if (!match_term(&match, rule->premises.items[i], theorem_conclusion(query->given[i]))) return NULL;
  const Theorem *theorem =
      derive_mp(prover->kernel, match_fill_theorem(&match, rule->theorem), query->given_count, query->given);
  size_t used = query->given_count;
  for (; theorem && used < rule->premises.count && is_class_claim(prover, left_side(theorem)); used++)
    theorem = theorem_mp(prover->kernel, theorem, prove_instance(prover, query->goal, left_side(theorem)));
  if (count) *count = rule->premises.count - used;
  return theorem;
}

const Theorem *marked_theorem(Prover *prover, MarkQuery query, size_t *premise_count) {
  Entities marked = prover_hints(prover, query.attribute, query.key ? query.key : head_constant(query.term));
  const Theorem *theorem = NULL;
  for (size_t i = 0; !theorem && i < marked.count; i++)
    theorem = fitted(prover, &query, rule_of_entity(prover, marked.items[i]),
                     (Match){.kernel = prover->kernel}, premise_count);
  return theorem;
}

const Theorem *marked_from(Prover *prover, const Goal *goal, const char *attribute, const Term *assertion) {
  return marked_theorem(prover, (MarkQuery){attribute, .part = MARKED_LEFT, assertion, .goal = goal}, NULL);
}

const Theorem *marked_to(Prover *prover, const Goal *goal, const char *attribute, const Term *assertion) {
  return marked_theorem(prover, (MarkQuery){attribute, .part = MARKED_RIGHT, assertion, .goal = goal}, NULL);
}

const Theorem *lemma_from(Prover *prover, const Goal *goal, KnownName lemma, const Term *assertion) {
  const Rule *rule = rule_known(prover, lemma);
  MarkQuery query = {.part = MARKED_LEFT, assertion, .goal = goal};
  return rule && assertion ? fitted(prover, &query, rule, (Match){.kernel = prover->kernel}, NULL) : NULL;
}

const Theorem *projection(Prover *prover, const Term *conjunction, size_t side) {
  if (!conjunction) return NULL;
  const Term *claim =
      make_entails(prover, conjunction, side ? conjunction->argument : left_operand(conjunction));
  return marked_theorem(prover, (MarkQuery){"projection", head_constant(conjunction), .term = claim}, NULL);
}

const Theorem *injection(Prover *prover, const Term *disjunction, size_t side) {
  const Term *claim =
      make_entails(prover, side ? disjunction->argument : left_operand(disjunction), disjunction);
  return marked_theorem(prover, (MarkQuery){"backward", head_constant(disjunction), .term = claim}, NULL);
}

const Theorem *structural_inference(Prover *prover, const Goal *goal, const Theorem *given,
                                    const Term *claim) {
  return marked_theorem(prover, (MarkQuery){"structural", .term = claim, &given, 1, .goal = goal}, NULL);
}

static Goal *reduce(Prover *prover, Goal *goal, const char *attribute, const Term *subject) {
  size_t count = 0;
  const Constant *key = head_constant(subject);
  const Theorem *rule =
      key ? marked_theorem(prover, (MarkQuery){attribute, key, .term = goal->claim, .goal = goal}, &count)
          : NULL;
  return rule ? goal_split(prover, goal, rule, count) : NULL;
}

Goal *introduce_conclusion(Prover *prover, Goal *goal) {
  return goal ? reduce(prover, goal, "right", goal_conclusion(prover, goal)) : NULL;
}

Goal *eliminate_first(Prover *prover, Goal *goal) {
  return reduce(prover, goal, "left", mode_first(goal));
}

static Goal *reduce_by(Prover *prover, Goal *goal, const Rule *rule, Match match, const Theorem *given) {
  size_t count = 0;
  if (!goal || !rule) return NULL;
  MarkQuery query = {.term = goal->claim, &given, given ? 1 : 0, goal};
  const Theorem *implication = fitted(prover, &query, rule, match, &count);
  return goal_split(prover, goal, implication, count);
}

Goal *goal_by_lemma_from(Prover *prover, Goal *goal, KnownName lemma, const Theorem *given) {
  return given ? reduce_by(prover, goal, rule_known(prover, lemma), (Match){.kernel = prover->kernel}, given)
               : NULL;
}

Goal *goal_by_lemma_at(Prover *prover, Goal *goal, KnownName lemma, size_t count, const Term *const *values) {
  const Rule *rule = rule_known(prover, lemma);
  Match match = {.kernel = prover->kernel};
  for (size_t i = 0; rule && i < count; i++)
    if (!match_term(&match, rule->unknowns.items[i], values[i])) return NULL;
  return reduce_by(prover, goal, rule, match, NULL);
}

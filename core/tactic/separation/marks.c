#include "tactic/separation/marks.h"

#include "tactic/separation/context.h"
#include "tactic/separation/instances.h"

static const Theorem *fitted(Prover *prover, const MarkQuery *query, const Rule *rule, size_t *count) {
  Match match = {.kernel = prover->kernel};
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
  for (size_t i = 0; i < marked.count; i++) {
    const Theorem *theorem = fitted(prover, &query, rule_of_entity(prover, marked.items[i]), premise_count);
    if (theorem && query.skipped-- == 0) return theorem;
  }
  return NULL;
}

const Theorem *marked_from(Prover *prover, const Goal *goal, const char *attribute, const Term *assertion) {
  return marked_theorem(prover, (MarkQuery){attribute, .part = MARKED_LEFT, assertion, .goal = goal}, NULL);
}

const Theorem *projection(Prover *prover, const Term *assertion, size_t index) {
  return marked_theorem(prover, (MarkQuery){"projection", .part = MARKED_LEFT, assertion, .skipped = index},
                        NULL);
}

const Theorem *backward_entailment(Prover *prover, const Term *assertion, size_t index) {
  return marked_theorem(prover, (MarkQuery){"backward", .part = MARKED_RIGHT, assertion, .skipped = index},
                        NULL);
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

/* contradiction.c: whether premises contradict each other. Most have a small instance, which the evaluator
 * finds at once; only the others go to the prover. */
#include "tactic/vacuity/parts.h"

#include "eval/counterexample.h"
#include "tactic/auto/automation.h"
#include "tactic/auto/search.h"

const Term *valid_assertion(Prover *prover, const Term *hypothesis) {
  const Term *sides[2];
  return is_call(prover, hypothesis, KNOWN_entails, sides) && is_emp(prover, sides[0]) &&
                 !is_call(prover, sides[1], KNOWN_weakest_pre, NULL)
             ? sides[1]
             : NULL;
}

/* What holds of `emp` can be had twice. */
const Term *premises_assertion(Prover *prover, Premises premises) {
  const Term *all = NULL;
  for (size_t i = premises.count; i-- > 0;) {
    const Term *owned = premises.items[i].term;
    if (!is_assertion(prover, owned)) {
      const Term *valid = valid_assertion(prover, owned);
      owned = valid ? make_sep(prover, valid, valid) : NULL;
    }
    if (owned) all = all ? make_sep(prover, owned, all) : owned;
  }
  return all;
}

/* `claim`, under the premises that are plain facts. */
static const Term *under_facts(Prover *prover, Premises premises, const Term *claim) {
  for (size_t i = premises.count; i-- > 0;)
    if (!is_assertion(prover, premises.items[i].term) &&
        !mentions_known(prover, premises.items[i].term, KNOWN_entails))
      claim = term_binary(prover->kernel, BUILTIN_IMPLIES, premises.items[i].term, claim);
  return claim;
}

static const Term *universal_closure(Kernel *kernel, const Term *statement) {
  Terms variables = {0};
  if (statement) term_collect_variables(kernel, statement, &variables);
  return term_forall_all(kernel, variables, statement);
}

static bool has_counterexample(Prover *prover, const Term *statement) {
  statement = universal_closure(prover->kernel, statement);
  double share = SMALL_INSTANCE_WORK / (double)prover->arena->budget->work_limit;
  return counterexample_try(prover->theory, statement, &(Trials){.share = share}) != NULL;
}

static bool has_instance(Prover *prover, Premises premises) {
  Theory *theory = prover->theory;
  const Term *denial = term_bool(prover->kernel, false);
  const Term *assertion = premises_assertion(prover, premises);
  if (assertion)
    denial = KNOWN_CALL(theory, KNOWN_entails, assertion, KNOWN_CALL(theory, KNOWN_pure, denial));
  denial = under_facts(prover, premises, denial);
  return term_is(denial, BUILTIN_FALSE, NULL) || has_counterexample(prover, denial);
}

static Outcome refute_premises(Search *search) {
  return proved_if(prove_pure(search->prover, search->goal, NULL) &&
                   goal_theorem(search->prover, search->goal));
}

static bool are_contradictory(Prover *prover, Premises premises) {
  if (has_instance(prover, premises)) return false;
  const Term *assertion = premises_assertion(prover, premises);
  Terms facts = assertion ? assertion_consequences(prover, assertion) : (Terms){0};
  const Term *denial = term_bool(prover->kernel, false);
  for (size_t i = 0; i < facts.count; i++)
    denial = term_binary(prover->kernel, BUILTIN_IMPLIES, facts.items[i], denial);
  denial = universal_closure(prover->kernel, under_facts(prover, premises, denial));
  prover_forget(prover);
  Search search = {.prover = prover, .goal = goal_aside(prover, NULL, denial)};
  return driver_attempt(&search, CONTRADICTION_WORK, refute_premises) == OUTCOME_PROVED;
}

static Premises without(Arena *arena, Premises premises, size_t index) {
  Premises rest = {0};
  for (size_t i = 0; i < premises.count; i++)
    if (i != index) VECTOR_PUSH(arena, &rest, premises.items[i]);
  return rest;
}

/* Such as a false triple, or a `forall` that the prover finds no instance of. */
static bool is_false_outright(Prover *prover, const Term *premise) {
  return premise->newest == 0 && !premise->has_type_variable && !is_assertion(prover, premise) &&
         has_counterexample(prover, premise);
}

Premises find_contradiction(Prover *prover, Premises premises) {
  for (size_t i = 0; i < premises.count; i++)
    if (is_false_outright(prover, premises.items[i].term)) return (Premises){&premises.items[i], 1, 1};
  if (!are_contradictory(prover, premises)) return (Premises){0};
  for (size_t i = premises.count; i-- > 0;) {
    Premises rest = without(prover->arena, premises, i);
    if (are_contradictory(prover, rest)) premises = rest;
  }
  return premises;
}

/* step_rules.c: the searches that the step `auto` makes on its goal, one after another. */
#include "tactic/auto/search.h"

Outcome rule_search(Search *search) {
  return stuck_unless(search_proof(search->prover, search->goal, search->lemmas));
}

/* A fact about the goal's own terms, such as a hypothesis. */
static bool is_instance(Prover *prover, const Theorem *lemma) {
  const Term *statement = theorem_conclusion(lemma);
  return !statement->has_unknown && (statement->newest || !term_is(statement, BUILTIN_FORALL, NULL)) &&
         !mentions_known(prover, statement, KNOWN_entails);
}

/* A listed lemma only rewrites. As a hypothesis it is also rewritten, and follows the substitutions and case
 * splits of its variables. */
Outcome rule_assume_lemmas(Search *search) {
  Prover *prover = search->prover;
  const Lemmas *lemmas = search->lemmas;
  Lemmas general = {.definitions = lemmas->definitions, .keeps_instances = true};
  Search retry = {.prover = prover, .goal = search->goal, .lemmas = &general};
  for (size_t i = 0; i < lemmas->theorems.count; i++) {
    const Theorem *lemma = lemmas->theorems.items[i];
    if (!is_instance(prover, lemma))
      VECTOR_PUSH(prover->arena, &general.theorems, lemma);
    else if (!goal_assumption(prover, search->goal, theorem_conclusion(lemma)))
      retry.goal = goal_note(prover, retry.goal, NULL, lemma);
  }
  if (general.theorems.count == lemmas->theorems.count) return OUTCOME_INAPPLICABLE;
  return proved_if(driver_attempt(&retry, prover->arena->budget->work_left / 4 * 3, rule_search) ==
                   OUTCOME_PROVED);
}

/* Hypotheses about a whole support may contradict each other only since it has a value. No goal names one. */
Outcome rule_inhabited_support(Search *search) {
  Prover *prover = search->prover;
  Goal *goal = search->goal;
  Kernel *kernel = prover->kernel;
  Terms variables = {0};
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Term *fact = goal->facts.items[i]->term;
    if (term_is(fact, BUILTIN_FORALL, NULL) && mentions_known(prover, fact, KNOWN_pmf))
      term_collect_variables(kernel, fact, &variables);
  }
  Goal *root = goal_aside(prover, goal, term_bool(kernel, false));
  Goal *absurd = root;
  for (size_t i = 0; i < variables.count; i++)
    if (known_type_is(prover->theory, variables.items[i]->type, KNOWN_TYPE_dist))
      absurd =
          goal_obtain(prover, absurd, LEMMA_AT(prover, support_inhabited, variables.items[i]), NULL, NULL);
  if (!absurd || absurd == root || !search_obligation(prover, absurd, search->lemmas))
    return OUTCOME_INAPPLICABLE;
  return proved_if(goal_close(prover, goal, derive_absurd(kernel, goal_theorem(prover, root), goal->claim)));
}

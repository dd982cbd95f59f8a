/* each_value.c: where the postcondition states no distribution, a random value may be taken to be fixed,
 * although nothing is known of its own distribution. */
#include "tactic/auto/search.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/sure.h"

static bool is_pointwise(const Search *search, const Term *assertion) {
  Prover *prover = search->prover;
  return prove_instance(prover, search->goal, KNOWN_CALL(prover->theory, KNOWN_is_pointwise, assertion));
}

Outcome rule_each_value(Search *search) {
  Prover *prover = search->prover;
  Kernel *kernel = prover->kernel;
  const Sequent *sequent = &search->sequent;
  const Term *random = search->blocker->subject;
  const Term *postcondition = wp_postcondition(sequent->conclusion);
  if (search->is_obligation || search->blocker->kind != BLOCKED_RANDOM_CHOICE ||
      hypothesis_about(prover, search->goal, random) != NO_HYPOTHESIS ||
      !is_pointwise(search,
                    term_apply(kernel, postcondition, term_fresh_argument(kernel, postcondition, "V"))))
    return OUTCOME_INAPPLICABLE;
  /* A distribution cannot be kept, but its support can. */
  for (size_t i = 0; i < sequent->hypotheses.count; i++)
    if (conditioning_type(prover, sequent->hypotheses.items[i]))
      return proved_if(search_branches(search, search->goal, i, "v"));
  enum { CONDITIONS = 5 }; /* The premises of the lemma before the one about each value. */
  Goal *premises = goal_split(prover, search->goal,
                              LEMMA_AT(prover, wp_each_value, random, sequent->context,
                                       wp_program(sequent->conclusion), postcondition),
                              CONDITIONS + 1);
  if (!premises) return OUTCOME_INAPPLICABLE;
  for (size_t i = 0; i < CONDITIONS; i++) {
    premises[i].labels = (Labels){0};
    if (!search_obligation(prover, &premises[i], search->lemmas)) return OUTCOME_INAPPLICABLE;
  }
  Goal *fixed = mode_gained_first(prover, goal_fix(prover, &premises[CONDITIONS], "v"));
  return stuck_unless(
      search_from(search, sure_fix_in_program(prover, mode_name_first(prover, fixed, NULL), random)));
}

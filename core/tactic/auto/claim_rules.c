/* claim_rules.c: the rules that sort a goal by its claim. */
#include "tactic/auto/automation.h"
#include "tactic/auto/search.h"
#include "tactic/auto/views.h"
#include "tactic/separation/destruct.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"
#include "tactic/wp/use_theorem.h"

Outcome rule_pure(Search *search) {
  if (is_about_assertions(search->prover, search->goal->claim)) return OUTCOME_INAPPLICABLE;
  return proved_if(search_pure(search, search->goal));
}

Outcome rule_instance(Search *search) {
  Prover *prover = search->prover;
  return closed_if(goal_close(prover, search->goal, prove_side_condition(prover, search->goal, false)));
}

Outcome rule_both_claims(Search *search) {
  Prover *prover = search->prover;
  const Term *sides[2];
  if (!term_is(search->goal->claim, BUILTIN_AND, sides))
    return search_leaves(search, term_is(search->goal->claim, BUILTIN_EQUAL, NULL) &&
                                     introduce_conclusion(prover, search->goal));
  const Theorem *reason = derive_law(prover->kernel, LAW_AND_INTRO, TERMS(sides[0], sides[1]));
  return search_leaves(search, goal_split(prover, search->goal, reason, 2));
}

Outcome rule_introduce_claim(Search *search) {
  Prover *prover = search->prover;
  Goal *goal = search->goal;
  if (introduce_all(prover, goal) != goal || open_algebra_claim(prover, goal))
    return search_leaves(search, true);
  const char *remark = instance_remark(prover, goal);
  prover_fail(prover, "%s%s",
              is_call(prover, goal->claim, KNOWN_embeds, NULL)
                  ? "ghost state must embed in `val`, and no `@instance` says that this type does"
                  : "that does not follow from the shape of the assertion",
              remark);
  return OUTCOME_FAILED;
}

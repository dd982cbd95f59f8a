/* condition.c: conditioning as one move, on a program or on any other conclusion. */
#include "tactic/wp/wp.h"

#include "tactic/separation/forward.h"

/* Restates the conclusion with a conditioning on the hypothesis's distribution, and goes on from there. */
static bool condition_by_image(Prover *prover, Goal *goal, Conditioning conditioning, Goal **after) {
  Terms conditions = {0};
  const Term *function = term_lambda(prover->kernel, conditioning.value, conditioning.image);
  const Term *distribution = distribution_of(prover, mode_hypothesis(prover, goal, conditioning.index));
  const Theorem *entailment = cond_pull_back(prover, goal, distribution, function, &conditions);
  if (!entailment)
    return prover_fail(prover, "`using` needs a conclusion with a conditioning on values like %s",
                       prover_quote(prover, conditioning.image));
  conditioning.image = NULL;
  goal = mode_strengthen(prover, with_conditions(prover, goal, conditions, true), entailment);
  return goal && condition_on(prover, goal, conditioning, after);
}

bool condition_on(Prover *prover, Goal *goal, Conditioning conditioning, Goal **after) {
  if (conditioning.image) return condition_by_image(prover, goal, conditioning, after);
  bool is_program = conditioning.giving ? type_domain(conditioning.giving->type) != NULL
                                        : is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, NULL);
  if (!cond_enter(prover, goal, conditioning, after)) return false;
  if (!is_program) return true;
  *after = forget_unused_results(prover, bind_pattern(prover, receive_result(prover, *after, NULL)));
  return *after != NULL;
}

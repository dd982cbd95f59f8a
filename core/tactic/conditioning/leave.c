/* leave.c: what can be taken out of a conditioning that is a hypothesis. */
#include "tactic/conditioning/forms.h"

#include "tactic/separation/destruct.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"

/* The whole |- what `lemma` makes of it once `equation` has rearranged its body. */
static const Theorem *by_lemma(Prover *prover, const Goal *goal, const Branch *branch,
                               const Theorem *equation, KnownName lemma) {
  const Theorem *rearranged = branch_converted(prover, branch, equation);
  const Theorem *step = lemma_from(prover, goal, lemma, right_side(rearranged));
  return step ? entails_then(prover, entails_of_equation(prover, rearranged), step) : NULL;
}

const Theorem *cond_combine(Prover *prover, const Goal *goal, const Term *assertion, KnownName lemma) {
  Branch branch;
  for (size_t i = 0; open_branch(prover, assertion, &branch) && i < branch.conjuncts.count; i++)
    if (is_call(prover, branch.conjuncts.items[i], KNOWN_conditioned, NULL))
      return by_lemma(prover, goal, &branch, extract_conjunct(prover, branch.body, i), lemma);
  return NULL;
}

/* Says with the conditioned variable whatever the branches say of its value in random positions. */
static const Theorem *use_variable(Prover *prover, const Goal *goal, const Branch *branch, size_t link,
                                   const Term *variable) {
  Kernel *kernel = prover->kernel;
  const Theorem *first = extract_link(prover, branch, link);
  const Term *hole = term_variable(kernel, "X", variable->type);
  const Term *general = first ? randomise(prover, right_side(first)->argument, branch->value, hole) : NULL;
  if (!term_has_variable(kernel, general, hole)) return NULL;
  const Theorem *lemma = LEMMA_AT(prover, cond_transport, branch->distribution, variable,
                                  term_lambda(kernel, branch->value, term_lambda(kernel, hole, general)));
  lemma = theorem_mp(kernel, lemma, prove_instance(prover, goal, left_side(lemma)));
  return entails_then(prover, entails_of_equation(prover, branch_converted(prover, branch, first)), lemma);
}

/* The joint distribution of the conditioned variable and of those that have one in the branches. */
static const Theorem *joint_distribution(Prover *prover, const Goal *goal, const Branch *branch,
                                         size_t link) {
  const Theorem *first = extract_link(prover, branch, link);
  if (!first) return NULL;
  const Term *body = right_side(first);
  const Theorem *gathered =
      derive_under(prover->kernel, body->function, gather_distributions(prover, body->argument));
  if (!gathered) return by_lemma(prover, goal, branch, first, KNOWN_cond_own_law);
  return branch_by_marked(prover, goal, branch, convert_then(prover->kernel, first, gathered), "leaves");
}

/* Saves what a joint distribution would lose: the fixed witness or the fact of each branch. */
static const Theorem *take_fixed(Prover *prover, const Goal *goal, const Branch *branch) {
  for (size_t i = 0; i < branch->conjuncts.count; i++)
    if (is_call(prover, branch->conjuncts.items[i], KNOWN_pure, NULL) ||
        is_call(prover, branch->conjuncts.items[i], KNOWN_there_exists, NULL))
      return branch_by_marked(prover, goal, branch, extract_conjunct(prover, branch->body, i), "leaves");
  return NULL;
}

Goal *cond_leave_first(Prover *prover, Goal *goal) {
  Branch branch;
  const Term *variable = NULL;
  if (!open_branch(prover, mode_first(goal), &branch)) return NULL;
  size_t link = branch_link(prover, &branch, &variable);
  const Theorem *step = cond_combine(prover, goal, branch.whole, KNOWN_cond_fuse);
  if (!step) step = take_fixed(prover, goal, &branch);
  if (!step && !variable) {
    step = branch_by_marked(prover, goal, &branch, theorem_refl(prover->kernel, branch.body), "leaves");
    if (!step) step = LEMMA_AT(prover, c_rv, branch.distribution, branch.whole->argument);
  } else if (!step) {
    step = use_variable(prover, goal, &branch, link, variable);
    if (!step) step = joint_distribution(prover, goal, &branch, link);
  }
  return digest_first(prover, mode_weaken_first(prover, goal, step), NULL);
}

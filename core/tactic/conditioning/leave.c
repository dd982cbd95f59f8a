/* leave.c: what can be taken out of a conditioning that is a hypothesis. */
#include "tactic/conditioning/conditioning.h"

#include "tactic/conditioning/joint.h"
#include "tactic/separation/destruct.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

bool open_branch(Prover *prover, const Term *assertion, Branch *branch) {
  const Term *parts[2];
  if (!is_call(prover, assertion, KNOWN_conditioned, parts)) return false;
  *branch = (Branch){.whole = assertion,
                     .distribution = parts[0],
                     .value = term_fresh_argument(prover->kernel, parts[1], "v")};
  branch->body = term_apply(prover->kernel, parts[1], branch->value);
  collect_conjuncts(prover, branch->body, &branch->conjuncts);
  return true;
}

const Theorem *branch_converted(Prover *prover, const Branch *branch, const Theorem *equation) {
  return derive_under(prover->kernel, branch->whole->function,
                      theorem_abstract(prover->kernel, branch->value, equation));
}

/* The X of a conjunct `sure(X = value)`, or with `place` 1, of `sure(value = X)`; or NULL. */
static const Term *linked_variable(Prover *prover, const Branch *branch, size_t index, size_t place) {
  Kernel *kernel = prover->kernel;
  const Term *sides[2];
  if (!is_sure_equation(prover, branch->conjuncts.items[index], sides) ||
      term_has_variable(kernel, sides[place], branch->value))
    return NULL;
  const Term *other = sides[1 - place];
  return term_equal(kernel, term_apply(kernel, other, term_fresh_argument(kernel, other, "o")), branch->value)
             ? sides[place]
             : NULL;
}

size_t branch_link(Prover *prover, const Branch *branch, const Term **variable) {
  for (size_t place = 0; place < 2; place++)
    for (size_t i = 0; i < branch->conjuncts.count; i++)
      if ((*variable = linked_variable(prover, branch, i, place))) return i;
  return NO_HYPOTHESIS;
}

const Theorem *extract_link(Prover *prover, const Branch *branch, size_t link) {
  Kernel *kernel = prover->kernel;
  const Theorem *first = extract_conjunct(prover, branch->body, link);
  if (!first || linked_variable(prover, branch, link, 0)) return first;
  const Term *body = right_side(first);
  const Theorem *turned = rule_rewrite(kernel, rule_known(prover, KNOWN_sure_symm), body->function->argument);
  return theorem_trans(kernel, first,
                       derive_applied(kernel, derive_under(kernel, term_head(body), turned), body->argument));
}

/* The whole |- what `lemma` makes of it once `equation` has rearranged its body. The lemma's premises are of
 * the kind that class_prove proves. */
static const Theorem *by_lemma(Prover *prover, const Goal *goal, const Branch *branch,
                               const Theorem *equation, KnownName lemma) {
  const Theorem *rearranged = branch_converted(prover, branch, equation);
  const Rule *rule = rule_known(prover, lemma);
  Match match = {.kernel = prover->kernel};
  if (!rule || !rearranged ||
      !match_term(&match, rule->conclusion->function->argument, right_side(rearranged)))
    return NULL;
  const Theorem *theorem = match_fill_theorem(&match, rule->theorem);
  for (size_t i = 0; theorem && i < rule->premises.count; i++)
    theorem = theorem_mp(prover->kernel, theorem, class_prove(prover, goal, left_side(theorem)));
  return entails_then(prover, entails_of_equation(prover, rearranged), theorem);
}

/* The whole |- the same with its conjunct at `index` weakened by `entailment`. */
static const Theorem *weaken_conjunct(Prover *prover, const Branch *branch, size_t index,
                                      const Theorem *entailment) {
  Kernel *kernel = prover->kernel;
  if (!entailment) return NULL;
  const Theorem *first = extract_conjunct(prover, branch->body, index);
  const Theorem *weaker = theorem_mp(kernel,
                                     LEMMA_AT(prover, sep_mono_left, left_side(entailment),
                                              right_side(entailment), right_side(first)->argument),
                                     entailment);
  weaker = entails_then(prover, entails_of_equation(prover, first), weaker);
  const Theorem *tidied = tidy_conjuncts(prover, right_side(weaker));
  if (tidied) weaker = entails_then(prover, weaker, entails_of_equation(prover, tidied));
  const Theorem *lemma = LEMMA_AT(prover, cond_mono, branch->distribution, branch->whole->argument,
                                  term_lambda(kernel, branch->value, right_side(weaker)));
  return theorem_mp(kernel, lemma, theorem_generalise(kernel, branch->value, weaker));
}

static const Theorem *lift_conjunct(Prover *prover, const Goal *goal, const Branch *branch, size_t index) {
  const Term *conjunct = branch->conjuncts.items[index];
  const Term *predicate = NULL;
  bool is_only = branch->conjuncts.count == 1;
  if (!term_has_variable(prover->kernel, conjunct, branch->value)) {
    const Theorem *equation =
        is_only ? theorem_refl(prover->kernel, conjunct) : extract_conjunct(prover, branch->body, index);
    const Theorem *lifted =
        by_lemma(prover, goal, branch, equation, is_only ? KNOWN_cond_merge : KNOWN_cond_take_out);
    if (lifted) return lifted;
  }
  if (is_call(prover, conjunct, KNOWN_there_exists, &predicate) &&
      is_random(prover, type_domain(predicate->type)))
    return by_lemma(prover, goal, branch, extract_conjunct(prover, branch->body, index),
                    KNOWN_cond_take_exists);
  if (is_call(prover, conjunct, KNOWN_stores, NULL))
    return weaken_conjunct(prover, branch, index,
                           entails_of_equation(prover, convert_unfold(prover, conjunct)));
  return weaken_conjunct(prover, branch, index, cond_lift(prover, goal, conjunct));
}

const Theorem *cond_lift(Prover *prover, const Goal *goal, const Term *assertion) {
  Branch branch;
  const Theorem *lifted = NULL;
  if (!open_branch(prover, assertion, &branch)) return NULL;
  const Theorem *tidied = tidy_conjuncts(prover, branch.body);
  if (tidied) return entails_of_equation(prover, branch_converted(prover, &branch, tidied));
  const Term *variable = branch.conjuncts.count == 1 ? linked_variable(prover, &branch, 0, 0) : NULL;
  if (variable)
    return entails_of_equation(
        prover, theorem_symm(prover->kernel, LEMMA_AT(prover, c_intro, variable, branch.distribution)));
  for (size_t i = 0; !lifted && i < branch.conjuncts.count; i++)
    lifted = lift_conjunct(prover, goal, &branch, i);
  size_t link =
      lifted || branch.conjuncts.count != 2 ? NO_HYPOTHESIS : branch_link(prover, &branch, &variable);
  if (link == NO_HYPOTHESIS || !linked_variable(prover, &branch, link, 0)) return lifted;
  return by_lemma(prover, goal, &branch, extract_conjunct(prover, branch.body, link), KNOWN_cond_independent);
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
  lemma = theorem_mp(kernel, lemma, class_prove(prover, goal, left_side(lemma)));
  return entails_then(prover, entails_of_equation(prover, branch_converted(prover, branch, first)), lemma);
}

/* The joint law of the conditioned variable and of those that have a law in the branches. */
static const Theorem *joint_law(Prover *prover, const Goal *goal, const Branch *branch, size_t link) {
  const Theorem *first = extract_link(prover, branch, link);
  const Theorem *laws = first ? derive_under(prover->kernel, right_side(first)->function,
                                             gather_laws(prover, right_side(first)->argument))
                              : NULL;
  return by_lemma(prover, goal, branch, convert_then(prover->kernel, first, laws),
                  laws ? KNOWN_cond_joint_law : KNOWN_cond_own_law);
}

/* Saves what a joint law would lose: a fixed witness, as a function of the value, and a fact of each branch.
 */
static const Theorem *take_fixed(Prover *prover, const Goal *goal, const Branch *branch) {
  for (size_t i = 0; i < branch->conjuncts.count; i++) {
    bool is_fact = is_call(prover, branch->conjuncts.items[i], KNOWN_pure, NULL);
    if (is_fact || is_call(prover, branch->conjuncts.items[i], KNOWN_there_exists, NULL))
      return by_lemma(prover, goal, branch, extract_conjunct(prover, branch->body, i),
                      is_fact ? KNOWN_cond_take_fact : KNOWN_cond_take_choice);
  }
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
    step = by_lemma(prover, goal, &branch, theorem_refl(prover->kernel, branch.body), KNOWN_c_bind);
    if (!step) step = LEMMA_AT(prover, c_rv, branch.distribution, branch.whole->argument);
  } else if (!step) {
    step = use_variable(prover, goal, &branch, link, variable);
    if (!step) step = joint_law(prover, goal, &branch, link);
  }
  return digest_first(prover, mode_weaken_first(prover, goal, step), NULL);
}

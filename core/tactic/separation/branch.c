#include "tactic/separation/branch.h"

#include "tactic/separation/marks.h"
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
  const Theorem *turned = rule_rewrite(kernel, rule_known(prover, KNOWN_sure_symm), left_operand(body));
  return theorem_trans(kernel, first, convert_left_operand(prover, body, turned));
}

const Theorem *branch_by_marked(Prover *prover, const Goal *goal, const Branch *branch,
                                const Theorem *equation, const char *attribute) {
  const Theorem *rearranged = branch_converted(prover, branch, equation);
  const Theorem *step = marked_from(prover, goal, attribute, right_side(rearranged));
  return step ? entails_then(prover, entails_of_equation(prover, rearranged), step) : NULL;
}

/* The whole |- the same with its conjunct at `index` weakened by `entailment`. */
static const Theorem *weaken_conjunct(Prover *prover, const Branch *branch, size_t index,
                                      const Theorem *entailment) {
  Kernel *kernel = prover->kernel;
  if (!entailment) return NULL;
  const Theorem *first = extract_conjunct(prover, branch->body, index);
  const Theorem *weaker = entails_beside(prover, entailment, right_side(first)->argument);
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
    const Theorem *lifted = branch_by_marked(prover, goal, branch, equation, "lifts");
    if (lifted) return lifted;
  }
  if (is_call(prover, conjunct, KNOWN_there_exists, &predicate) &&
      is_random(prover, type_domain(predicate->type)))
    return branch_by_marked(prover, goal, branch, extract_conjunct(prover, branch->body, index), "lifts");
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
  return branch_by_marked(prover, goal, &branch, extract_conjunct(prover, branch.body, link), "lifts");
}

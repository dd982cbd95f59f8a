#include "tactic/separation/branch.h"

#include "tactic/goal/formula.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

bool open_branch(Prover *prover, const Term *assertion, Branch *branch) {
  const Term *parts[2];
  if (!is_call(prover, assertion, KNOWN_conditioned, parts)) return false;
  *branch = (Branch){assertion, parts[0], .value = term_fresh_argument(prover->kernel, parts[1], "v")};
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
  return term_equal(kernel, term_open(kernel, sides[1 - place], NULL), branch->value) ? sides[place] : NULL;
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
  const Theorem *turned = rewrite_by(prover, KNOWN_sure_symm, left_operand(body));
  return theorem_trans(kernel, first, convert_first_argument(prover->kernel, body, turned));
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

static const Theorem *lift_first(Prover *prover, const Goal *goal, const Branch *branch, size_t index) {
  return branch_by_marked(prover, goal, branch, extract_conjunct(prover, branch->body, index), "lifts");
}

static const Theorem *lift_conjunct(Prover *prover, const Goal *goal, const Branch *branch, size_t index) {
  const Term *conjunct = branch->conjuncts.items[index];
  bool may_leave =
      is_call(prover, conjunct, KNOWN_there_exists, NULL) ||
      (branch->conjuncts.count > 1 && !term_has_variable(prover->kernel, conjunct, branch->value));
  const Theorem *lifted = may_leave ? lift_first(prover, goal, branch, index) : NULL;
  return lifted ? lifted : weaken_conjunct(prover, branch, index, cond_lift(prover, goal, conjunct));
}

const Theorem *cond_lift(Prover *prover, const Goal *goal, const Term *assertion) {
  Branch branch;
  if (is_call(prover, assertion, KNOWN_stores, NULL))
    return entails_of_equation(prover, convert_unfold(prover, assertion));
  if (!open_branch(prover, assertion, &branch)) return NULL;
  const Theorem *tidied = tidy_conjuncts(prover, branch.body);
  if (tidied) return entails_of_equation(prover, branch_converted(prover, &branch, tidied));
  size_t count = branch.conjuncts.count;
  const Theorem *lifted = count == 1 ? marked_from(prover, goal, "lifts", assertion) : NULL;
  for (size_t i = 0; !lifted && i < count; i++) lifted = lift_conjunct(prover, goal, &branch, i);
  for (size_t i = 0; !lifted && count == 2 && i < count; i++)
    if (linked_variable(prover, &branch, i, 0)) lifted = lift_first(prover, goal, &branch, i);
  return lifted;
}

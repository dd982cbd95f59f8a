#include "tactic/separation/structure.h"

#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"

const Theorem *unfold_predicate(Prover *prover, const Term *assertion) {
  const Constant *head = head_constant(assertion);
  if (!head || is_shared(prover, assertion)) return NULL;
  const Theorem *equation = head->kind == CONSTANT_CASES ? convert_reduce(prover->kernel, assertion)
                                                         : convert_unfold(prover, assertion);
  const Constant *revealed = head_constant(right_side(equation));
  bool is_stuck = revealed && revealed->kind == CONSTANT_CASES &&
                  (revealed->builtin != BUILTIN_IF || head->kind == CONSTANT_CASES);
  return is_stuck ? NULL : equation;
}

static const Theorem *rewrite_by(Prover *prover, KnownName lemma, const Term *term) {
  return rule_rewrite(prover->kernel, rule_known(prover, lemma), term);
}

static const Theorem *then_rewrite(Prover *prover, const Theorem *equation, KnownName lemma) {
  return theorem_trans(prover->kernel, equation, rewrite_by(prover, lemma, right_side(equation)));
}

const Theorem *pull_conjunct(Prover *prover, const Term *chain, size_t index) {
  if (index == 0) return NULL;
  const Theorem *inside =
      derive_under(prover->kernel, chain->function, pull_conjunct(prover, chain->argument, index - 1));
  return convert_then(prover->kernel, inside,
                      rewrite_by(prover, KNOWN_sep_left_comm, inside ? right_side(inside) : chain));
}

const Theorem *extract_conjunct(Prover *prover, const Term *assertion, size_t index) {
  const Term *parts[2];
  if (!is_call(prover, assertion, KNOWN_sep, parts))
    return theorem_symm(prover->kernel, LEMMA_AT(prover, sep_emp, assertion));
  Terms left = {0};
  collect_conjuncts(prover, parts[0], &left);
  if (index < left.count && left.count == 1) return theorem_refl(prover->kernel, assertion);
  if (index < left.count)
    return then_rewrite(prover,
                        convert_left_operand(prover, assertion, extract_conjunct(prover, parts[0], index)),
                        KNOWN_sep_assoc);
  if (!is_call(prover, parts[1], KNOWN_sep, NULL)) return rewrite_by(prover, KNOWN_sep_comm, assertion);
  const Theorem *inside = derive_under(prover->kernel, assertion->function,
                                       extract_conjunct(prover, parts[1], index - left.count));
  return then_rewrite(prover, inside, KNOWN_sep_left_comm);
}

const Theorem *tidy_conjuncts(Prover *prover, const Term *assertion) {
  Kernel *kernel = prover->kernel;
  const Term *parts[2];
  if (!is_call(prover, assertion, KNOWN_sep, parts)) return NULL;
  const Theorem *first = is_emp(prover, parts[0]) ? rewrite_by(prover, KNOWN_emp_sep, assertion)
                         : is_call(prover, parts[0], KNOWN_sep, NULL)
                             ? rewrite_by(prover, KNOWN_sep_assoc, assertion)
                             : NULL;
  budget_descend(prover->arena->budget);
  const Theorem *rest = tidy_conjuncts(prover, first ? right_side(first) : parts[1]);
  budget_ascend(prover->arena->budget);
  if (first) return convert_then(kernel, first, rest);
  const Theorem *inside = derive_under(kernel, assertion->function, rest);
  if (!is_emp(prover, rest ? right_side(rest) : parts[1])) return inside;
  return convert_then(kernel, inside, LEMMA_AT(prover, sep_emp, parts[0]));
}

const Theorem *hoist_exists(Prover *prover, const Term *assertion) {
  Kernel *kernel = prover->kernel;
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_there_exists, NULL)) return theorem_refl(kernel, assertion);
  if (!is_call(prover, assertion, KNOWN_sep, parts)) return NULL;
  const Theorem *inside = convert_left_operand(prover, assertion, hoist_exists(prover, parts[0]));
  if (!inside) inside = derive_under(kernel, assertion->function, hoist_exists(prover, parts[1]));
  return theorem_trans(kernel, inside, marked_from(prover, NULL, "rearranges", right_side(inside)));
}

bool mode_enter_modality(Prover *prover, Goal *goal) {
  Sequent sequent;
  bool is_box = is_call(prover, mode_conclusion(goal), KNOWN_persistently, NULL);
  if (!is_box && !is_call(prover, mode_conclusion(goal), KNOWN_frameable, NULL)) return false;
  KnownName class = is_box ? KNOWN_is_persistent : KNOWN_is_frameable;
  for (size_t i = goal->labels.count; i-- > 0 && sequent_of(prover, goal, &sequent);)
    if (!prove_instance(prover, goal, KNOWN_CALL(prover->theory, class, sequent.hypotheses.items[i])))
      goal = mode_drop_first(prover, mode_focus(prover, goal, i));
  return introduce_conclusion(prover, goal) != NULL;
}

static const Theorem *reduce_projection(void *context, const Term *term) {
  Prover *prover = context;
  const Term *pair = NULL;
  if (!is_call(prover, term, KNOWN_fst, &pair) && !is_call(prover, term, KNOWN_snd, &pair)) return NULL;
  const Theorem *inside = derive_under(prover->kernel, term->function, reduce_projections(prover, pair));
  if (inside) term = right_side(inside);
  bool is_pair = is_call(prover, term->argument, KNOWN_Pair, NULL);
  return convert_then(prover->kernel, inside, is_pair ? convert_unfold(prover, term) : NULL);
}

const Theorem *reduce_projections(Prover *prover, const Term *term) {
  return convert_outermost(prover->kernel, term, reduce_projection, prover, NULL);
}

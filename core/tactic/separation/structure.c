#include "tactic/separation/structure.h"

#include "tactic/goal/formula.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/marks.h"

const Theorem *rewrite_by(Prover *prover, KnownName lemma, const Term *term) {
  return rule_rewrite(prover->kernel, rule_known(prover, lemma), term);
}

static const Theorem *then_rewrite(Prover *prover, const Theorem *equation, KnownName lemma) {
  return theorem_trans(prover->kernel, equation, rewrite_by(prover, lemma, right_side(equation)));
}

const Theorem *beside_emp(Prover *prover, const Term *assertion) {
  return theorem_symm(prover->kernel, LEMMA_AT(prover, sep_emp, assertion));
}

const Theorem *pull_conjunct(Prover *prover, const Term *chain, size_t index) {
  if (index == 0) return NULL;
  const Theorem *inside =
      derive_under(prover->kernel, chain->function, pull_conjunct(prover, chain->argument, index - 1));
  return convert_then(prover->kernel, inside,
                      rewrite_by(prover, KNOWN_sep_left_comm, converted(chain, inside)));
}

const Theorem *extract_conjunct(Prover *prover, const Term *assertion, size_t index) {
  const Term *parts[2];
  if (!is_call(prover, assertion, KNOWN_sep, parts)) return beside_emp(prover, assertion);
  Terms left = {0};
  collect_conjuncts(prover, parts[0], &left);
  if (index < left.count && left.count == 1) return theorem_refl(prover->kernel, assertion);
  if (index < left.count)
    return then_rewrite(
        prover, convert_first_argument(prover->kernel, assertion, extract_conjunct(prover, parts[0], index)),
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
  const Theorem *rest = tidy_conjuncts(prover, converted(parts[1], first));
  budget_ascend(prover->arena->budget);
  if (first) return convert_then(kernel, first, rest);
  const Theorem *inside = derive_under(kernel, assertion->function, rest);
  if (!is_emp(prover, converted(parts[1], rest))) return inside;
  return convert_then(kernel, inside, LEMMA_AT(prover, sep_emp, parts[0]));
}

const Theorem *hoist_exists(Prover *prover, const Term *assertion) {
  Kernel *kernel = prover->kernel;
  const Term *parts[2];
  if (is_call(prover, assertion, KNOWN_there_exists, NULL)) return theorem_refl(kernel, assertion);
  if (!is_call(prover, assertion, KNOWN_sep, parts)) return NULL;
  const Theorem *left = convert_first_argument(kernel, assertion, hoist_exists(prover, parts[0]));
  if (left) return then_rewrite(prover, left, KNOWN_exists_sep);
  const Theorem *right = derive_under(kernel, assertion->function, hoist_exists(prover, parts[1]));
  return then_rewrite(prover, right, KNOWN_sep_exists);
}

bool mode_enter_modality(Prover *prover, Goal *goal) {
  bool is_box = is_call(prover, mode_conclusion(goal), KNOWN_persistently, NULL);
  if (!is_box && !is_call(prover, mode_conclusion(goal), KNOWN_frameable, NULL)) return false;
  KnownName class = is_box ? KNOWN_is_persistent : KNOWN_is_frameable;
  for (size_t i = mode_hypotheses(prover, goal).count; goal && i-- > 0;)
    if (!prove_instance(prover, goal, KNOWN_CALL(prover->theory, class, mode_hypothesis(prover, goal, i))))
      goal = mode_drop_first(prover, mode_focus(prover, goal, i));
  return introduce_conclusion(prover, goal) != NULL;
}

static const Theorem *reduce_projection(void *context, const Term *term) {
  Prover *prover = context;
  const Term *pair = NULL;
  if (!is_call(prover, term, KNOWN_fst, &pair) && !is_call(prover, term, KNOWN_snd, &pair)) return NULL;
  const Theorem *inside = derive_under(prover->kernel, term->function, reduce_projections(prover, pair));
  term = converted(term, inside);
  bool is_pair = is_call(prover, term->argument, KNOWN_Pair, NULL);
  return convert_then(prover->kernel, inside, is_pair ? convert_unfold(prover, term) : NULL);
}

const Theorem *reduce_projections(Prover *prover, const Term *term) {
  return convert_outermost(prover->kernel, term, reduce_projection, prover, NULL);
}

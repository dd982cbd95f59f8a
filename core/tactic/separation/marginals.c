#include "tactic/separation/marginals.h"

#include "tactic/goal/backward.h"
#include "tactic/separation/branch.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

static const Term *distributed_variable(Prover *prover, const Term *assertion) {
  return is_call(prover, assertion, KNOWN_distributed, NULL) ? left_operand(assertion) : NULL;
}

/* `term` with projections of `whole` for the components of `tuple`. */
static const Term *project(Prover *prover, const Term *term, const Term *tuple, const Term *whole) {
  const Term *parts[2];
  if (!tuple->newest) return term;
  term = term_replace(prover->kernel, term, tuple, whole);
  if (!is_call(prover, tuple, KNOWN_Pair, parts)) return term;
  term = project(prover, term, parts[0], KNOWN_CALL(prover->theory, KNOWN_fst, whole));
  return project(prover, term, parts[1], KNOWN_CALL(prover->theory, KNOWN_snd, whole));
}

/* The f for which `target` is f of `source` at each outcome, or NULL. */
static const Term *express(Prover *prover, const Term *target, const Term *source) {
  Kernel *kernel = prover->kernel;
  const Term *outcome = term_fresh_argument(kernel, source, "o");
  const Term *whole = term_variable(kernel, "x", type_range(source->type));
  const Term *body =
      project(prover, term_apply(kernel, target, outcome), term_apply(kernel, source, outcome), whole);
  return term_has_variable(kernel, body, outcome) ? NULL : term_lambda(kernel, whole, body);
}

const Term *marginal_distribution(Prover *prover, const Goal *goal, const Term *variable) {
  Sequent sequent;
  const Term *joint = NULL;
  if (!sequent_of(prover, goal, &sequent)) return NULL;
  for (size_t i = 0; i < sequent.hypotheses.count; i++) {
    const Term *law = sequent.hypotheses.items[i];
    if (is_distribution_about(prover, law, variable))
      joint = joint ? right_side(rewrite_by(prover, KNOWN_dist_pair, make_sep(prover, law, joint))) : law;
  }
  const Term *tuple = joint ? left_operand(joint) : NULL;
  if (tuple && term_equal(prover->kernel, tuple, variable)) return joint->argument;
  if (tuple) return KNOWN_CALL(prover->theory, KNOWN_dmap, express(prover, variable, tuple), joint->argument);
  bool is_fixed = variable->kind == TERM_LAMBDA && !variable->body->loose;
  return is_fixed ? KNOWN_CALL(prover->theory, KNOWN_Dirac, variable->body) : NULL;
}

/* The same as gather_distributions, for those conjuncts that are among `chosen` (all, if that is NULL). */
static const Theorem *gather_chosen(Prover *prover, const Term *assertion, const Terms *chosen) {
  Kernel *kernel = prover->kernel;
  Terms conjuncts = {0};
  collect_conjuncts(prover, assertion, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *law = conjuncts.items[i];
    if (!distributed_variable(prover, law) || (chosen && !terms_contain(kernel, *chosen, law))) continue;
    const Theorem *first = extract_conjunct(prover, assertion, i);
    if (!first) return NULL;
    const Theorem *others = derive_under(kernel, right_side(first)->function,
                                         gather_chosen(prover, right_side(first)->argument, chosen));
    if (!others) return first;
    return theorem_trans(kernel, theorem_trans(kernel, first, others),
                         marked_from(prover, NULL, "rearranges", right_side(others)));
  }
  return NULL;
}

const Theorem *gather_distributions(Prover *prover, const Term *assertion) {
  return gather_chosen(prover, assertion, NULL);
}

/* Adds to `reached` the laws among `candidates` that share a variable with one of `from`. */
static bool reach(Prover *prover, Terms candidates, Terms from, Terms *reached) {
  size_t known = reached->count;
  for (size_t i = 0; i < candidates.count; i++)
    for (size_t j = 0; j < from.count; j++)
      if (is_distribution_about(prover, candidates.items[i], left_operand(from.items[j])) &&
          !terms_contain(prover->kernel, *reached, candidates.items[i]))
        VECTOR_PUSH(prover->arena, reached, candidates.items[i]);
  return reached->count > known;
}

/* The goal is `held laws |- one law`. */
static bool derive_from_all(Prover *prover, Goal *goal) {
  const Term *wanted = distributed_variable(prover, mode_conclusion(goal));
  if (!wanted) return false;
  if (goal->labels.count == 0) return introduce_conclusion(prover, goal) != NULL;
  goal = mode_convert_context(prover, goal, gather_distributions(prover, mode_context(goal)));
  const Term *held[2];
  if (!is_call(prover, mode_first(goal), KNOWN_distributed, held)) return false;
  const Term *function = express(prover, wanted, held[0]);
  const Term *same = term_variable(prover->kernel, "x", type_range(held[0]->type));
  if (!function)
    function = term_lambda(prover->kernel, same, same); /* It may be the same, written otherwise. */
  goal = goal_by_lemma_at(prover, goal, KNOWN_dist_of_function, TERMS(held[0], held[1], function));
  Goal *pointwise = goal_fix(prover, goal, "o");
  if (pointwise) pointwise = goal_convert(prover, pointwise, reduce_projections(prover, pointwise->claim));
  return pointwise && goal_close(prover, pointwise, prove_at_once(prover, pointwise, NULL));
}

bool derive_distributions(Prover *prover, Goal *goal) {
  Sequent sequent;
  Terms conjuncts = {0};
  Terms wanted = {0};
  Terms held = {0};
  if (!sequent_of(prover, goal, &sequent)) return false;
  collect_conjuncts(prover, sequent.conclusion, &conjuncts);
  for (size_t i = 0; wanted.count == 0 && i < conjuncts.count; i++)
    if (distributed_variable(prover, conjuncts.items[i]))
      VECTOR_PUSH(prover->arena, &wanted, conjuncts.items[i]);
  if (wanted.count == 0) return false;
  while (reach(prover, sequent.hypotheses, wanted, &held) && reach(prover, conjuncts, held, &wanted))
    continue;
  Side *sides = ARENA_ARRAY(prover->arena, Side, sequent.hypotheses.count);
  for (size_t i = 0; i < sequent.hypotheses.count; i++)
    if (terms_contain(prover->kernel, held, sequent.hypotheses.items[i])) sides[i] = SIDE_LEFT;
  Checkpoint before = checkpoint_take(prover, goal);
  const Theorem *gathered = gather_chosen(prover, sequent.conclusion, &wanted);
  Goal *halves = mode_split(prover, mode_convert_conclusion(prover, goal, gathered), sides);
  if (halves) goal_close(prover, &halves[1], LEMMA_TOWARDS(prover, emp_intro, halves[1].claim));
  return (halves && derive_from_all(prover, &halves[0])) || checkpoint_undo_moves(&before);
}

/* The `@left` rules for `coupling` take the hypothesis apart. A part that none of them fits is dropped. */
Goal *couple_distributions(Prover *prover, Goal *goal, size_t index) {
  if (!is_call(prover, mode_hypothesis(prover, goal, index), KNOWN_conj, NULL)) return NULL;
  goal = eliminate_first(prover, mode_focus(prover, goal, index));
  while (is_call(prover, mode_first(goal), KNOWN_coupling, NULL)) {
    Goal *next = introduce_everything(prover, eliminate_first(prover, goal));
    goal = next ? next
                : mode_weaken_first(prover, goal, marked_from(prover, NULL, "projection", mode_first(goal)));
  }
  return goal;
}

/* ---- Supports ---- */

static bool is_unknown_distribution(Prover *prover, const Term *distribution) {
  Terms variables = {0};
  term_collect_variables(prover->kernel, distribution, &variables);
  for (size_t i = 0; i < variables.count; i++) {
    const Type *result = variables.items[i]->type;
    while (type_range(result)) result = type_range(result);
    if (known_type_is(prover->theory, result, KNOWN_TYPE_dist)) return true;
  }
  return false;
}

/* `hypothesis |- X ~ mu`, for an unknown law or a conditioning on one; otherwise NULL. */
static const Theorem *unknown_distribution_in(Prover *prover, const Term *hypothesis) {
  Branch branch;
  const Term *variable = NULL;
  if (distributed_variable(prover, hypothesis) && is_unknown_distribution(prover, hypothesis->argument))
    return LEMMA_AT(prover, entails_refl, hypothesis);
  if (!open_branch(prover, hypothesis, &branch) || !is_unknown_distribution(prover, branch.distribution))
    return NULL;
  size_t link = branch_link(prover, &branch, &variable);
  if (!variable) return NULL;
  return branch_by_marked(prover, NULL, &branch, extract_link(prover, &branch, link), "projection");
}

/* NULL, with no move made, unless the hypothesis at `index` is a new fact about the variable of `law`. */
static Goal *note_support(Prover *prover, Goal *goal, const Theorem *law, uint32_t law_rank, size_t index) {
  const Term *fact = NULL;
  const Term *subject = distributed_variable(prover, right_side(law));
  if (!is_call(prover, mode_hypothesis(prover, goal, index), KNOWN_surely, &fact) ||
      !share_randomness(prover, subject, fact))
    return NULL;
  const Term *holds = express(prover, fact, subject);
  if (!holds) return NULL;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = mode_focus_rank(prover, mode_focus(prover, goal, index), law_rank);
  Goal *premises =
      goal_by_lemma_at(prover, next, KNOWN_mode_support, TERMS(subject, right_side(law)->argument, holds));
  next = goal_close(prover, premises, law) ? goal_assume(prover, &premises[1], NULL) : NULL;
  if (next && !goal_assumption(prover, goal, goal_newest(next)->term)) return next;
  checkpoint_undo_moves(&before);
  return NULL;
}

Goal *note_supports(Prover *prover, Goal *goal) {
  Terms hypotheses = mode_hypotheses(prover, goal);
  const Label *labels = goal ? goal->labels.items : NULL;
  for (size_t i = 0; labels && i < hypotheses.count; i++) {
    const Theorem *law = unknown_distribution_in(prover, hypotheses.items[i]);
    for (size_t j = 0; law && j < hypotheses.count; j++) {
      Goal *next = note_support(prover, goal, law, labels[i].rank, rank_index(goal, labels[j].rank));
      if (next) goal = next;
    }
  }
  return goal;
}

#include "tactic/separation/marginals.h"

#include "tactic/goal/checkpoint.h"
#include "tactic/separation/branch.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

static const Term *distributed_variable(Prover *prover, const Term *assertion) {
  const Term *parts[2];
  return is_call(prover, assertion, KNOWN_distributed, parts) ? parts[0] : NULL;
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
  Kernel *kernel = prover->kernel;
  Sequent sequent;
  const Term *joint = NULL;
  if (!sequent_of(prover, goal, &sequent)) return NULL;
  for (size_t i = 0; i < sequent.hypotheses.count; i++) {
    const Term *hypothesis = sequent.hypotheses.items[i];
    if (!distributed_variable(prover, hypothesis) ||
        !share_randomness(prover, distributed_variable(prover, hypothesis), variable))
      continue;
    joint = joint ? right_side(rule_rewrite(kernel, rule_known(prover, KNOWN_dist_pair),
                                            make_sep(prover, hypothesis, joint)))
                  : hypothesis;
  }
  if (joint && term_equal(kernel, distributed_variable(prover, joint), variable)) return joint->argument;
  if (joint)
    return KNOWN_CALL(prover->theory, KNOWN_dmap,
                      express(prover, variable, distributed_variable(prover, joint)), joint->argument);
  const Term *outcome = term_fresh_argument(kernel, variable, "o");
  const Term *value = term_apply(kernel, variable, outcome);
  return term_has_variable(kernel, value, outcome) ? NULL : KNOWN_CALL(prover->theory, KNOWN_Dirac, value);
}

/* The same as gather_distributions, for those conjuncts that are among `chosen` (all, if that is NULL). */
static const Theorem *gather_chosen(Prover *prover, const Term *assertion, const Terms *chosen) {
  Kernel *kernel = prover->kernel;
  Terms conjuncts = {0};
  collect_conjuncts(prover, assertion, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    bool is_chosen = !chosen;
    for (size_t j = 0; chosen && j < chosen->count; j++)
      is_chosen |= term_equal(kernel, chosen->items[j], conjuncts.items[i]);
    if (!is_chosen || !distributed_variable(prover, conjuncts.items[i])) continue;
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
static bool reach(Prover *prover, Terms candidates, bool *is_reached, const Terms *from, Terms *reached) {
  bool grew = false;
  for (size_t i = 0; i < candidates.count; i++) {
    const Term *subject = is_reached[i] ? NULL : distributed_variable(prover, candidates.items[i]);
    for (size_t j = 0; subject && !is_reached[i] && j < from->count; j++)
      is_reached[i] = share_randomness(prover, subject, distributed_variable(prover, from->items[j]));
    if (subject && is_reached[i]) VECTOR_PUSH(prover->arena, reached, candidates.items[i]);
    grew |= subject && is_reached[i];
  }
  return grew;
}

/* The goal is `held laws |- one law`. */
static bool derive_from_all(Prover *prover, Goal *goal) {
  Kernel *kernel = prover->kernel;
  const Term *wanted[2];
  if (!is_call(prover, mode_conclusion(goal), KNOWN_distributed, wanted)) return false;
  if (goal->labels.count == 0) return introduce_conclusion(prover, goal) != NULL;
  goal = mode_convert_context(prover, goal, gather_distributions(prover, mode_context(goal)));
  const Term *held[2];
  if (!is_call(prover, mode_first(goal), KNOWN_distributed, held)) return false;
  const Term *function = express(prover, wanted[0], held[0]);
  const Term *same = term_variable(kernel, "x", type_range(held[0]->type));
  if (!function)
    function = term_lambda(kernel, same, same); /* It may be the same variable, written otherwise. */
  const Theorem *lemma = LEMMA_AT(prover, dist_of_function, held[0], held[1], function, wanted[0], wanted[1],
                                  mode_others(goal, 1));
  Goal *premises = goal_split(prover, goal, lemma, 2);
  Goal *pointwise = premises ? goal_fix(prover, &premises[0], "o") : NULL;
  if (!pointwise) return false;
  const Theorem *reduced = reduce_projections(prover, pointwise->claim);
  pointwise = goal_convert(prover, pointwise, reduced);
  return pointwise && goal_close(prover, pointwise, prove_at_once(prover, pointwise, NULL));
}

bool derive_distributions(Prover *prover, Goal *goal) {
  Sequent sequent;
  Terms conjuncts = {0};
  Terms wanted = {0};
  Terms held = {0};
  if (!sequent_of(prover, goal, &sequent)) return false;
  collect_conjuncts(prover, sequent.conclusion, &conjuncts);
  bool *is_wanted = ARENA_ARRAY(prover->arena, bool, conjuncts.count);
  bool *is_held = ARENA_ARRAY(prover->arena, bool, sequent.hypotheses.count);
  for (size_t i = 0; wanted.count == 0 && i < conjuncts.count; i++)
    if ((is_wanted[i] = distributed_variable(prover, conjuncts.items[i]) != NULL))
      VECTOR_PUSH(prover->arena, &wanted, conjuncts.items[i]);
  if (wanted.count == 0) return false;
  while (reach(prover, sequent.hypotheses, is_held, &wanted, &held) &&
         reach(prover, conjuncts, is_wanted, &held, &wanted))
    continue;
  Side *sides = ARENA_ARRAY(prover->arena, Side, sequent.hypotheses.count);
  for (size_t i = 0; i < sequent.hypotheses.count; i++) sides[i] = is_held[i] ? SIDE_LEFT : SIDE_RIGHT;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *halves = mode_split(
      prover, mode_convert_conclusion(prover, goal, gather_chosen(prover, sequent.conclusion, &wanted)),
      sides);
  if (halves) goal_close(prover, &halves[1], LEMMA_TOWARDS(prover, emp_intro, halves[1].claim));
  return (halves && derive_from_all(prover, &halves[0])) || checkpoint_undo_moves(&before);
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
  if (distributed_variable(prover, hypothesis))
    return is_unknown_distribution(prover, hypothesis->argument) ? LEMMA_AT(prover, entails_refl, hypothesis)
                                                                 : NULL;
  if (!open_branch(prover, hypothesis, &branch) || !is_unknown_distribution(prover, branch.distribution))
    return NULL;
  size_t link = branch_link(prover, &branch, &variable);
  const Theorem *first = variable ? extract_link(prover, &branch, link) : NULL;
  if (!first) return NULL;
  const Term *others = term_lambda(prover->kernel, branch.value, right_side(first)->argument);
  return entails_then(prover, entails_of_equation(prover, branch_converted(prover, &branch, first)),
                      LEMMA_AT(prover, cond_own_law, branch.distribution, variable, others));
}

/* NULL, with no move made, unless the hypothesis at `index` is a new fact about the variable of `law`. */
static Goal *note_support(Prover *prover, Goal *goal, const Theorem *law, uint32_t law_rank, size_t index) {
  Sequent sequent;
  const Term *fact = NULL;
  const Term *subject = distributed_variable(prover, right_side(law));
  if (!sequent_of(prover, goal, &sequent) ||
      !is_call(prover, sequent.hypotheses.items[index], KNOWN_surely, &fact) ||
      !share_randomness(prover, subject, fact))
    return NULL;
  const Term *holds = express(prover, fact, subject);
  if (!holds) return NULL;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = mode_focus(prover, goal, index);
  next = mode_focus(prover, next, rank_index(next, law_rank));
  const Theorem *lemma = next ? LEMMA_AT(prover, mode_support, subject, right_side(law)->argument, holds,
                                         left_side(law), mode_others(next, 2), sequent.conclusion)
                              : NULL;
  next = goal_assume(prover, goal_because(prover, next, theorem_mp(prover->kernel, lemma, law)), NULL);
  if (next && !goal_assumption(prover, goal, goal_newest(next)->term)) return next;
  checkpoint_undo_moves(&before);
  return NULL;
}

Goal *note_supports(Prover *prover, Goal *goal) {
  Sequent start;
  if (!sequent_of(prover, goal, &start)) return goal;
  Labels labels = goal->labels;
  for (size_t i = 0; i < labels.count; i++) {
    const Theorem *law = unknown_distribution_in(prover, start.hypotheses.items[i]);
    for (size_t j = 0; law && j < labels.count; j++) {
      Goal *next =
          note_support(prover, goal, law, labels.items[i].rank, rank_index(goal, labels.items[j].rank));
      if (next) goal = next;
    }
  }
  return goal;
}

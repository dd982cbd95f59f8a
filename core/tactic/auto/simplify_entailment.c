#include "tactic/auto/simplify_entailment.h"

#include "tactic/separation/destruct.h"
#include "tactic/separation/sure.h"
#include "tactic/simp/simplify.h"

static Goal *simplify_hypothesis(Prover *prover, const Lemmas *lemmas, Goal *goal, size_t index,
                                 const Term *hypothesis) {
  if (is_call(prover, hypothesis, KNOWN_weakest_pre, NULL)) return goal;
  const Theorem *equation = simplify(prover, goal, lemmas, hypothesis);
  const Term *simpler = equation ? right_side(equation) : hypothesis;
  if (is_call(prover, simpler, KNOWN_mix, NULL))
    equation = convert_then(prover->kernel, equation, convert_unfold(prover, simpler));
  const Constant *head = head_constant(hypothesis);
  if (!equation && (is_call(prover, hypothesis, KNOWN_points_to, NULL) ||
                    is_call(prover, hypothesis, KNOWN_distributed, NULL) || !head))
    return goal;
  return digest_first(prover, mode_convert_first(prover, mode_focus(prover, goal, index), equation), NULL);
}

static Goal *simplify_context(Prover *prover, const Lemmas *lemmas, Goal *goal, bool *changed) {
  Labels labels = goal->labels;
  Sequent sequent;
  for (size_t i = labels.count; i-- > 0 && sequent_of(prover, goal, &sequent);) {
    size_t index = rank_index(goal, labels.items[i].rank);
    if (index != NO_HYPOTHESIS)
      goal = simplify_hypothesis(prover, lemmas, goal, index, sequent.hypotheses.items[index]);
  }
  labels = goal ? goal->labels : (Labels){0};
  for (size_t i = 0; i < labels.count; i++) {
    Goal *next = sure_eliminate(prover, goal, rank_index(goal, labels.items[i].rank), true);
    *changed |= next && next->labels.count < goal->labels.count;
    if (next) goal = next;
  }
  return goal;
}

Goal *simplify_entailment(Prover *prover, const Lemmas *lemmas, Goal *goal) {
  for (size_t i = goal->facts.count; i-- > 0;) {
    Goal *next = i < goal->facts.count ? goal_substitute(prover, goal, goal->facts.items[i]) : NULL;
    if (next) goal = next;
  }
  for (bool changed = true; goal && changed;) {
    changed = false;
    goal = simplify_context(prover, lemmas, goal, &changed);
  }
  const Term *conclusion = mode_conclusion(goal);
  if (!conclusion) return NULL;
  /* A program stays as its specifications have it. */
  if (is_call(prover, conclusion, KNOWN_weakest_pre, NULL))
    return mode_convert_conclusion(prover, goal,
                                   derive_under(prover->kernel, conclusion->function,
                                                simplify(prover, goal, lemmas, conclusion->argument)));
  goal = mode_convert_conclusion(
      prover, goal, convert_unfold_all(prover, known_constant(prover->theory, KNOWN_mix), conclusion));
  return goal ? mode_convert_conclusion(prover, goal, simplify(prover, goal, lemmas, mode_conclusion(goal)))
              : NULL;
}

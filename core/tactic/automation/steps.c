/* steps.c: the steps that run one part of automation alone. */
#include "tactic/automation/refute.h"

bool step_simp(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  Lemmas lemmas = {0};
  Place place = {0};
  if (!step_read_lemmas(step, goal, &lemmas) || !step_read_place(step, goal, &place)) return false;
  Simplifier *simplifier = simplifier_create(prover, &lemmas, true);
  const Fact *fact = place.name ? goal_find(goal, place.name) : NULL;
  const Assumptions *known = assume_hypotheses(simplifier, goal, fact);
  const Term *term = place_term(prover, goal, place);
  const Theorem *equation =
      fact ? simplify_hypothesis(simplifier, known, term) : simplify_term(simplifier, known, term);
  Builtin result = builtin_of(converted(term, equation));
  bool closes = fact ? result == BUILTIN_FALSE : !place.name && result == BUILTIN_TRUE;
  if (simplifier->culprit && !closes) return prover_fail(prover, "%s", simplifier_loop_message(simplifier));
  if (!equation && !closes)
    return prover_fail(prover, "nothing simplifies in %s", prover_quote(prover, term));
  if (closes && fact)
    return goal_close(prover, goal,
                      derive_absurd(prover->kernel, derive_converted(prover->kernel, equation, fact->theorem),
                                    goal->claim));
  if (equation) goal = place_convert(prover, goal, place, equation);
  return closes ? goal_close(prover, goal, theorem_law(prover->kernel, LAW_TRUTH)) : goal != NULL;
}

static Goal *introduce_all(Prover *prover, Goal *goal) {
  for (Builtin builtin; (builtin = builtin_of(goal->claim)) == BUILTIN_FORALL || builtin == BUILTIN_IMPLIES;)
    goal = builtin == BUILTIN_FORALL ? goal_fix(prover, goal, NULL) : goal_assume(prover, goal, NULL);
  return goal;
}

bool step_arith(Step *step) {
  Prover *prover = step->prover;
  Lemmas lemmas = {0};
  if (!step_read_lemmas(step, step->goal, &lemmas)) return false;
  Goal *goal = introduce_all(prover, step->goal);
  Lemmas general = {.definitions = lemmas.definitions};
  for (size_t i = 0; i < lemmas.theorems.count; i++) {
    const Term *statement = theorem_conclusion(lemmas.theorems.items[i]);
    if (statement->has_unknown || builtin_of(statement) == BUILTIN_FORALL)
      VECTOR_PUSH(prover->arena, &general.theorems, lemmas.theorems.items[i]);
    else
      goal = goal_note(prover, goal, NULL, lemmas.theorems.items[i]);
  }
  Attempt attempt = refute_goal(simplifier_create(prover, &general, false), goal, NULL, EFFORT_THOROUGH);
  if (goal_close(prover, goal, attempt.proof)) return true;
  const char *remark = attempt_remark(prover, &attempt);
  return prover_fail(prover, "arithmetic cannot prove %s%s%s", prover_quote(prover, goal->claim),
                     remark ? ": " : "", remark ? remark : "");
}

bool step_ring(Step *step) {
  Prover *prover = step->prover;
  Kernel *kernel = prover->kernel;
  Goal *goal = introduce_all(prover, step->goal);
  const Term *sides[2];
  if (!is_comparison(goal->claim) || !term_is(goal->claim, BUILTIN_EQUAL, sides))
    return prover_fail(prover, "expected an equation of numbers, found %s",
                       prover_quote(prover, goal->claim));
  if (goal_close(prover, goal, theorem_ring(kernel, sides[0], sides[1]))) return true;
  Terms atoms = {0};
  Polynomial gap = polynomial_of(kernel, &atoms, term_binary(kernel, BUILTIN_SUBTRACT, sides[0], sides[1]));
  return prover_fail(
      prover, "the left side less the right is %s, not 0; `arith` also uses hypotheses and cancels divisors",
      prover_quote(prover, polynomial_term(kernel, &atoms, gap, sides[0]->type)));
}

/* automation.c: the steps that run one part of automation alone. */
#include "tactic/auto/falsity.h"
#include "tactic/first_order/tableau.h"
#include "tactic/steps/step.h"

typedef struct Simplification {
  Simplifier *simplifier;
  const Goal *goal;
  const Fact *fact; /* If a pure hypothesis is simplified. */
  const Term *term;
  const Theorem *equation;
} Simplification;

static void run_simplifier(void *context) {
  Simplification *run = context;
  const Assumptions *known = assume_hypotheses(run->simplifier, run->goal, run->fact);
  run->equation = (run->fact ? simplify_hypothesis : simplify_term)(run->simplifier, known, run->term);
}

bool step_simp(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  Lemmas lemmas = {0};
  Place place = {0};
  if (!step_read_lemmas(step, goal, &lemmas) || !step_read_place(step, goal, &place)) return false;
  const Fact *fact = place.name ? goal_find(goal, place.name) : NULL;
  Simplification run = {simplifier_create(prover, &lemmas, true), goal, fact, place_term(prover, goal, place),
                        NULL};
  Budget *budget = prover->arena->budget;
  bool finished = budget_attempt(budget, budget->work_left / 2, run_simplifier, &run);
  BudgetStop stop = budget->stop;
  Builtin result = builtin_of(converted(run.term, run.equation));
  bool closes = fact ? result == BUILTIN_FALSE : !place.name && result == BUILTIN_TRUE;
  const char *loop = simplifier_loop_message(run.simplifier, !finished);
  if (!closes && loop) return prover_fail(prover, "%s", loop);
  if (!closes && !finished) return prover_fail_at_limit(prover, stop, budget_explain(stop));
  if (!closes && !run.equation)
    return prover_fail(prover, "nothing simplifies in %s", prover_quote(prover, run.term));
  if (closes && fact)
    return goal_close_absurd(prover, goal, derive_converted(prover->kernel, run.equation, fact->theorem));
  goal = place_convert(prover, goal, place, run.equation);
  return closes ? goal_close(prover, goal, theorem_law(prover->kernel, LAW_TRUTH)) : goal != NULL;
}

bool step_arith(Step *step) {
  Prover *prover = step->prover;
  Lemmas lemmas = {0};
  if (!step_read_lemmas(step, step->goal, &lemmas)) return false;
  Goal *goal = goal_introduce(prover, step->goal);
  Lemmas general = {.definitions = lemmas.definitions};
  for (size_t i = 0; i < lemmas.theorems.count; i++) {
    const Term *statement = theorem_conclusion(lemmas.theorems.items[i]);
    if (statement->has_unknown || builtin_of(statement) == BUILTIN_FORALL)
      VECTOR_PUSH(prover->arena, &general.theorems, lemmas.theorems.items[i]);
    else
      goal = goal_note(prover, goal, NULL, lemmas.theorems.items[i]);
  }
  Attempt attempt =
      refute_goal(simplifier_create(prover, &general, false), goal, NULL, EFFORT_UTMOST, (Entities){0});
  if (goal_close(prover, goal, attempt.proof)) return true;
  const char *remark = attempt.is_false ? NULL : breaking_values(prover, goal);
  if (!remark) remark = attempt_remark(prover, &attempt);
  return prover_fail(prover, "`arith` could not prove this%s%s", remark ? ": " : "", remark ? remark : "");
}

bool step_ring(Step *step) {
  Prover *prover = step->prover;
  Kernel *kernel = prover->kernel;
  Goal *goal = goal_introduce(prover, step->goal);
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

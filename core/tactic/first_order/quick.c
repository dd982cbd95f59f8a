#include "tactic/first_order/quick.h"

#include "tactic/first_order/tableau.h"

int64_t share_of_work(const Budget *budget, int64_t share) {
  int64_t work = budget->work_limit / share;
  return work < budget->work_left / 2 ? work : budget->work_left / 2;
}

typedef struct Task {
  Simplifier *simplifier;
  const Goal *goal;
  const Theorem *proof;
} Task;

/* The simplifier, and then the tableau on what it leaves, without instances. */
static void run_quickly(void *context) {
  Task *task = context;
  Simplifier *simplifier = task->simplifier;
  Prover *prover = simplifier->prover;
  const Assumptions *known = assume_hypotheses(simplifier, task->goal, NULL);
  const Theorem *equation = simplify_term(simplifier, known, task->goal->claim);
  if ((task->proof = derive_if_true(prover->kernel, task->goal->claim, equation))) return;
  Theorems facts = {0};
  for (const Assumed *assumed = known->all; assumed; assumed = assumed->next) {
    const Term *shape = conclusion_shape(theorem_conclusion(assumed->theorem));
    if (shape && !shape->loose && head_constant(shape) != simplifier->opaque)
      VECTOR_PUSH(prover->arena, &facts, assumed->theorem);
  }
  const Theorem *proof = refute_claim(simplifier, facts, converted(task->goal->claim, equation));
  task->proof = derive_converted(prover->kernel, theorem_symm(prover->kernel, equation), proof);
}

const Theorem *prove_quickly(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Term *claim) {
  if (!claim) return NULL;
  const Theorem *assumed = goal ? goal_assumption(prover, goal, claim) : NULL;
  if (assumed) return assumed;
  Task task = {.simplifier = simplifier_for(prover, lemmas, false), .goal = goal_aside(prover, goal, claim)};
  Budget *budget = prover->arena->budget;
  budget_attempt(budget, share_of_work(budget, QUICK_SHARE), run_quickly, &task);
  return task.proof;
}

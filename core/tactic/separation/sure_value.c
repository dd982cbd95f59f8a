/* sure_value.c: a random operand of a program that the `sure` hypotheses give one value, as an event has in a
 * branch of the conditioning on it. The program may well write it in another way than they do. */
#include "tactic/separation/sure.h"

#include "tactic/first_order/quick.h"

/* The fixed values that the `sure` hypotheses may give `random`, by the look of them. */
static Terms likely_values(Prover *prover, Terms hypotheses, const Term *random) {
  Kernel *kernel = prover->kernel;
  bool is_event = type_is(type_range(random->type), TYPE_BOOL);
  bool is_constrained = false;
  Terms values = {0};
  for (size_t i = 0; i < hypotheses.count; i++) {
    const Term *hypothesis = hypotheses.items[i];
    const Term *sides[2];
    if (!is_call(prover, hypothesis, KNOWN_surely, NULL) || !share_randomness(prover, random, hypothesis))
      continue;
    is_constrained = true;
    for (size_t j = 0; j < 2 && is_sure_equation(prover, hypothesis, sides); j++) {
      if (sides[j]->kind != TERM_LAMBDA || sides[j]->body->loose || !type_equal(sides[j]->type, random->type))
        continue;
      VECTOR_PUSH(prover->arena, &values, sides[j]->body);
      if (is_event) VECTOR_PUSH(prover->arena, &values, term_unary(kernel, BUILTIN_NOT, sides[j]->body));
    }
  }
  for (int truth = 0; is_event && is_constrained && truth < 2; truth++)
    VECTOR_PUSH(prover->arena, &values, term_bool(kernel, truth));
  return values;
}

/* context |- sure(random = value), if that is quick to prove; or NULL. */
static const Theorem *prove_sure_value(Prover *prover, const Goal *goal, const Term *random,
                                       const Term *value) {
  Kernel *kernel = prover->kernel;
  const Term *outcome = fresh_outcome(prover);
  const Term *event = term_lambda(
      kernel, outcome, term_binary(kernel, BUILTIN_EQUAL, term_apply(kernel, random, outcome), value));
  Goal *aside = mode_aside(prover, goal, KNOWN_CALL(prover->theory, KNOWN_surely, event));
  Goal *pointwise = goal_assume(prover, goal_fix(prover, sure_reduce(prover, aside), NULL), NULL);
  if (pointwise) goal_close(prover, pointwise, prove_quickly(prover, pointwise, NULL, pointwise->claim));
  return pointwise && goal_is_proved(aside) ? goal_theorem(prover, aside) : NULL;
}

static Goal *fix_in_program(Prover *prover, Goal *goal, const Term *random) {
  if (!around_part(prover, wp_program(mode_conclusion(goal)), random)) return NULL;
  Terms values = likely_values(prover, mode_hypotheses(prover, goal), random);
  const Theorem *same = NULL;
  for (size_t i = 0; !same && i < values.count; i++)
    same = prove_sure_value(prover, goal, random, values.items[i]);
  return sure_replace_in_program(prover, goal, same);
}

static Goal *fix_outermost(Prover *prover, Goal *goal, const Term *outcome, const Term *term) {
  if (term->kind != TERM_APPLY || !term_has_variable(prover->kernel, term, outcome)) return NULL;
  Goal *next = fix_in_program(prover, goal, term_lambda(prover->kernel, outcome, term));
  for (; !next && term->kind == TERM_APPLY; term = term->function)
    next = fix_outermost(prover, goal, outcome, term->argument);
  return next;
}

Goal *sure_fix_in_program(Prover *prover, Goal *goal, const Term *random) {
  if (!is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, NULL)) return NULL;
  const Term *outcome = fresh_outcome(prover);
  return fix_outermost(prover, goal, outcome, term_apply(prover->kernel, random, outcome));
}

/* sure_value.c: a random operand of a program that the `sure` hypotheses give one value, as an event has in a
 * branch of the conditioning on it. The program may well write it in another way than they do. */
#include "tactic/separation/sure.h"

#include "tactic/first_order/quick.h"

/* The fixed values that the `sure` hypotheses may give `random`, by the look of them. */
static Terms likely_values(Prover *prover, const Sequent *sequent, const Term *random) {
  Kernel *kernel = prover->kernel;
  bool is_event = type_is(type_range(random->type), TYPE_BOOL);
  bool is_constrained = false;
  Terms values = {0};
  for (size_t i = 0; i < sequent->hypotheses.count; i++) {
    const Term *hypothesis = sequent->hypotheses.items[i];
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
  Goal *aside =
      goal_aside(prover, goal,
                 term_apply(kernel, goal->claim->function, KNOWN_CALL(prover->theory, KNOWN_surely, event)));
  Goal *pointwise = goal_assume(prover, goal_fix(prover, sure_reduce(prover, aside), NULL), NULL);
  return pointwise && goal_close(prover, pointwise, prove_quickly(prover, pointwise, NULL, pointwise->claim))
             ? goal_theorem(prover, aside)
             : NULL;
}

static Goal *fix_in_program(Prover *prover, Goal *goal, const Sequent *sequent, const Term *random) {
  const Term *program[2];
  if (!is_call(prover, sequent->conclusion, KNOWN_weakest_pre, program) ||
      !around_part(prover, program[0], random))
    return NULL;
  Terms values = likely_values(prover, sequent, random);
  for (size_t i = 0; i < values.count; i++) {
    const Theorem *same = prove_sure_value(prover, goal, random, values.items[i]);
    if (same)
      return sure_replace_in_program(prover, goal, same, random,
                                     term_lambda(prover->kernel, fresh_outcome(prover), values.items[i]));
  }
  return NULL;
}

static Goal *fix_outermost(Prover *prover, Goal *goal, const Sequent *sequent, const Term *outcome,
                           const Term *term) {
  if (term->kind != TERM_APPLY || !term_has_variable(prover->kernel, term, outcome)) return NULL;
  Goal *next = fix_in_program(prover, goal, sequent, term_lambda(prover->kernel, outcome, term));
  for (; !next && term->kind == TERM_APPLY; term = term->function)
    next = fix_outermost(prover, goal, sequent, outcome, term->argument);
  return next;
}

Goal *sure_fix_in_program(Prover *prover, Goal *goal, const Term *random) {
  Sequent sequent;
  const Term *outcome = fresh_outcome(prover);
  return sequent_of(prover, goal, &sequent)
             ? fix_outermost(prover, goal, &sequent, outcome, term_apply(prover->kernel, random, outcome))
             : NULL;
}

/* data.c: running constructors, `match` and calls among programs that `and` joins. Each stands for several
 * steps of the language, which are taken together so that no goal shows them. */
#include "tactic/wp/run.h"

#include "elab/known/data.h"
#include "elab/known/program_group.h"
#include "tactic/separation/marks.h"
#include "tactic/simp/simplify.h"

const Theorem *step_constructor(Prover *prover, const Term *redex) {
  const Term *parts[3];
  const Term *tag = NULL;
  if (!is_call(prover, redex, KNOWN_EBinary, parts) || !is_call(prover, parts[0], KNOWN_OPair, NULL) ||
      !is_call(prover, value_of(prover, parts[1]), KNOWN_VTag, &tag))
    return NULL;
  const Term *made = KNOWN_CALL(prover->theory, KNOWN_VData, tag, value_of(prover, parts[2]));
  return step_from(prover, redex,
                   THEOREMS(prove_same_value(prover->theory, made, value_as_coerced(prover->theory, made))));
}

/* ---- Rows ---- */

typedef struct Stepper {
  Prover *prover;
  const Goal *goal;
  const Lemmas *lemmas;
  const Term *unknown; /* The first coerced term whose constructor a pattern asked for in vain. */
  const Term *named;   /* The part of the value at the last name of the pattern. */
} Stepper;

/* |- value = a constructor with its fields, if it is a coerced one by itself or by the hypotheses; or NULL.
 */
static const Theorem *open_value(Stepper *stepper, const Term *value) {
  Prover *prover = stepper->prover;
  if (is_call(prover, value, KNOWN_VData, NULL) || is_call(prover, value, KNOWN_VPair, NULL)) return NULL;
  const Theorem *opened = open_coerced(prover->theory, value);
  const Theorem *simpler = opened ? NULL : simplify(prover, stepper->goal, stepper->lemmas, value);
  if (simpler) opened = open_coerced(prover->theory, value = right_side(simpler));
  if (!opened && !stepper->unknown) stepper->unknown = undecided_part(prover->theory, value);
  return convert_then(prover->kernel, simpler, opened);
}

/* |- value = itself, opened wherever the pattern looks inside; NULL for no change. */
static const Theorem *open_for(Stepper *stepper, const Term *pattern, const Term *value) {
  Prover *prover = stepper->prover;
  Kernel *kernel = prover->kernel;
  const Term *wanted[2];
  const Term *parts[2];
  if (is_call(prover, pattern, KNOWN_PName, NULL)) stepper->named = value;
  bool is_literal = is_call(prover, pattern, KNOWN_PLiteral, wanted);
  if (is_literal) return is_call(prover, wanted[0], KNOWN_VData, NULL) ? open_value(stepper, value) : NULL;
  bool is_data = is_call(prover, pattern, KNOWN_PData, wanted);
  if (!is_data && !is_call(prover, pattern, KNOWN_PPair, wanted)) return NULL;
  const Theorem *opened = open_value(stepper, value);
  if (opened) value = right_side(opened);
  bool has_fields = is_call(prover, value, KNOWN_VData, parts);
  if (has_fields ? is_data && !term_equal(kernel, wanted[0], parts[0])
                 : !is_call(prover, value, KNOWN_VPair, parts))
    return opened;
  const Theorem *first = is_data || has_fields ? NULL : open_for(stepper, wanted[0], parts[0]);
  const Theorem *second = open_for(stepper, wanted[1], parts[1]);
  return convert_then(
      kernel, opened,
      convert_application(kernel, value, convert_application(kernel, value->function, NULL, first), second));
}

/* |- evaluates call value, by the `@step` theorem that has these premises. */
static const Theorem *evaluation_from(Prover *prover, const Term *call, size_t count,
                                      const Theorem *const *premises) {
  const Constant *key = known_constant(prover->theory, KNOWN_evaluates);
  return marked_theorem(prover, (MarkQuery){"step", key, MARKED_LEFT, call, premises, count, NULL}, NULL);
}

/* |- evaluates call value, or NULL. */
static const Theorem *evaluate(Stepper *stepper, const Term *call) {
  Prover *prover = stepper->prover;
  Theory *theory = prover->theory;
  const Term *function = value_of(prover, left_operand(call));
  const Term *value = value_of(prover, call->argument);
  const Term *argument = NULL;
  bool is_test = is_call(prover, function, KNOWN_fits, &argument);
  if (!is_test && !is_call(prover, function, KNOWN_part, &argument))
    return evaluation_from(prover, call, THEOREMS(prove_link(theory, call)));
  const Theorem *opened = open_for(stepper, is_test ? argument : pattern_of_path(theory, argument), value);
  if (!opened) opened = theorem_refl(prover->kernel, value);
  value = right_side(opened);
  const Theorem *result = is_test ? simplify(prover, stepper->goal, stepper->lemmas,
                                             KNOWN_CALL(theory, KNOWN_fit, argument, value))
                                  : prove_part(theory, argument, value, stepper->named);
  return evaluation_from(prover, call, THEOREMS(opened, result));
}

/* ---- Hidden steps ---- */

static const Term *callee(Prover *prover, const Term *call) {
  const Term *parts[2];
  return is_call(prover, call, KNOWN_EApp, parts) && value_of(prover, parts[1]) ? value_of(prover, parts[0])
                                                                                : NULL;
}

bool starts_with_hidden_step(Prover *prover, const Term *expression) {
  const Term *parts[3];
  if (is_call(prover, expression, KNOWN_EIf, parts))
    expression = parts[0];
  else if (is_call(prover, expression, KNOWN_ELet, parts))
    expression = parts[1];
  const Term *function = callee(prover, expression);
  return function &&
         (is_call(prover, function, KNOWN_fits, NULL) || is_call(prover, function, KNOWN_part, NULL) ||
          is_call(prover, function, KNOWN_no_row, NULL) || linked_group(prover->theory, expression));
}

/* An `if` or a `let`, with `value` for the operand that runs first; NULL for any other expression. */
static const Term *with_first_operand(Prover *prover, const Term *expression, const Term *value) {
  const Term *parts[3];
  bool is_if = is_call(prover, expression, KNOWN_EIf, parts);
  if (!is_if && !is_call(prover, expression, KNOWN_ELet, parts)) return NULL;
  parts[is_if ? 0 : 1] = KNOWN_CALL(prover->theory, KNOWN_EVal, value);
  return known_call(prover->theory, is_if ? KNOWN_EIf : KNOWN_ELet, 3, parts);
}

/* The reason why a call in `evaluate`, or the `if` on its result, does not step. */
static Goal *blocked_at(const Stepper *stepper, const Focus *focus, const Term *call, Blocker *blocker) {
  Prover *prover = stepper->prover;
  if (stepper->unknown)
    *blocker = blocked_at_choice(prover, fixed_or_random(prover->kernel, focus->outcome, stepper->unknown));
  else if (is_call(prover, callee(prover, call), KNOWN_no_row, NULL))
    *blocker = (Blocker){BLOCKED_STUCK, .subject = over_outcomes(focus, call->argument)};
  else if (blocker->kind == NOT_BLOCKED)
    blocker->kind =
        is_evident_value(prover->theory, value_of(prover, call->argument)) ? BLOCKED_STUCK : BLOCKED_UNKNOWN;
  return NULL;
}

/* A hidden call is the first operand of an `if` or a `let`, and that steps right after it. */
Goal *take_hidden_steps(Execution *run, Goal *goal, Focus focus) {
  Prover *prover = run->prover;
  Blocker *blocker = &run->blocker;
  for (;;) {
    Stepper stepper = {.prover = prover, .goal = goal, .lemmas = run->lemmas};
    const Term *call = focus_redex(&focus);
    *blocker = (Blocker){0};
    const Theorem *evaluated = focus.levels.count > 1 ? evaluate(&stepper, call) : NULL;
    if (!evaluated) return blocked_at(&stepper, &focus, call, blocker);
    const Term *value = theorem_conclusion(evaluated)->argument;
    goal = mode_strengthen(prover, goal,
                           step_in_context(prover, &focus, KNOWN_wp_evaluates_context, value, evaluated));
    size_t level = focus.levels.count - 2;
    focus = focus_within(prover, &focus, level,
                         with_first_operand(prover, focus.levels.items[level].expression, value));
    const Theorem *step =
        goal && focus.levels.count ? step_purely(prover, goal, run->lemmas, &focus, blocker) : NULL;
    if (!step) return blocked_at(&stepper, &focus, call, blocker);
    const Term *next = right_side(step)->argument;
    goal = mode_strengthen(prover, goal, step_in_context(prover, &focus, KNOWN_wp_pure_context, next, step));
    *blocker = (Blocker){0};
    if (!goal || !starts_with_hidden_step(prover, next)) return goal;
    focus = focus_within(prover, &focus, 0, next);
  }
}

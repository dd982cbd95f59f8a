#include "tactic/wp/redex.h"

#include "elab/known/data.h"
#include "kernel/compute.h"
#include "tactic/first_order/quick.h"
#include "tactic/separation/marks.h"
#include "tactic/wp/run.h"

const Term *value_of(Prover *prover, const Term *expression) {
  const Term *value = NULL;
  return is_call(prover, expression, KNOWN_EVal, &value) ? value : NULL;
}

bool is_of_another_kind(Prover *prover, const Term *value, KnownName expected) {
  if (is_call(prover, value, KNOWN_VData, NULL) || is_coercion(prover->theory, head_constant(value)))
    return true;
  const Constant *kind = head_constant(right_side(theorem_compute(prover->kernel, value, NULL, NULL)));
  return kind && kind->kind == CONSTANT_CONSTRUCTOR && kind != known_constant(prover->theory, expected);
}

/* A `@context` theorem says `is_context (fun o e => C o (constructor … e …))`. It takes C, and then the other
 * arguments as written: an expression as a random variable, and an operand that has run as its value. */
static Level descend(Prover *prover, const Focus *focus, Level level, const Rule *rule) {
  Kernel *kernel = prover->kernel;
  const Term *values[4] = {level_context(level)};
  const Term *operand = NULL;
  size_t count = rule->unknowns.count;
  const Term *pattern = rule->conclusion->argument->body->body->argument;
  for (const Term *rest = level.expression; rest->kind == TERM_APPLY;
       rest = rest->function, pattern = pattern->function) {
    const Term *argument = rest->argument;
    bool is_hole = pattern->argument->kind == TERM_BOUND;
    const Term *value = value_of(prover, argument);
    bool has_run = value_of(prover, pattern->argument) != NULL;
    if (value ? is_hole : has_run) return (Level){0};
    if (is_hole)
      operand = argument;
    else
      values[--count] = has_run ? value : argument;
  }
  for (size_t i = 1; i < rule->unknowns.count; i++)
    if (is_random(prover, rule->unknowns.items[i]->type)) values[i] = over_outcomes(focus, values[i]);
  return (Level){operand,
                 theorem_mp(kernel, rule_at(kernel, rule, rule->unknowns.count, values), level.context)};
}

/* The operand that runs next; its expression is NULL if there is none. */
static Level next_level(Prover *prover, const Focus *focus, Level level) {
  Entities contexts = prover_hints(prover, "context", head_constant(level.expression));
  Level next = {0};
  for (size_t i = 0; !next.expression && i < contexts.count; i++)
    next = descend(prover, focus, level, rule_of_entity(prover, contexts.items[i]));
  return next;
}

static void descend_from(Prover *prover, Focus *focus, Level level) {
  for (; level.expression && level.context; level = next_level(prover, focus, level))
    VECTOR_PUSH(prover->arena, &focus->levels, level);
}

bool focus_program(Prover *prover, const Goal *goal, Focus *focus) {
  const Term *parts[2];
  if (!is_call(prover, mode_conclusion(goal), KNOWN_weakest_pre, parts)) return false;
  *focus = (Focus){prover->kernel, fresh_outcome(prover), .postcondition = parts[1]};
  descend_from(prover, focus,
               (Level){at_focus(focus, parts[0]), known_theorem(prover->theory, KNOWN_context_empty)});
  return focus->levels.count > 0;
}

Focus focus_within(Prover *prover, const Focus *focus, size_t level, const Term *expression) {
  Focus inner = {focus->kernel, focus->outcome, .postcondition = focus->postcondition};
  descend_from(prover, &inner, (Level){expression, focus->levels.items[level].context});
  return inner;
}

size_t call_level(Prover *prover, const Focus *focus) {
  size_t level = focus->levels.count - 1;
  const Term *parts[2];
  while (level > 0 && is_call(prover, focus->levels.items[level - 1].expression, KNOWN_EApp, parts) &&
         parts[0] == focus->levels.items[level].expression)
    level--;
  return level;
}

const Theorem *convert_program(Prover *prover, const Theorem *equation, const Term *postcondition) {
  const Term *wp = term_head(KNOWN_CALL(prover->theory, KNOWN_weakest_pre, left_side(equation)));
  return derive_applied(prover->kernel, derive_under(prover->kernel, wp, equation), postcondition);
}

static Level redex_level(const Focus *focus) {
  return focus->levels.items[focus->levels.count - 1];
}

const Theorem *with_redex_converted(Prover *prover, const Focus *focus, const Theorem *equation) {
  if (!equation) return NULL;
  const Theorem *programs =
      derive_under(focus->kernel, at_focus(focus, level_context(redex_level(focus))), equation);
  return convert_program(prover, theorem_abstract(focus->kernel, focus->outcome, programs),
                         focus->postcondition);
}

const Theorem *step_from(Prover *prover, const Term *redex, size_t count, const Theorem *const *premises) {
  const Term *call = KNOWN_CALL(prover->theory, KNOWN_pure_step, redex);
  return marked_theorem(prover, (MarkQuery){"step", .part = MARKED_LEFT, call, premises, count}, NULL);
}

const Theorem *step_in_context(Prover *prover, const Focus *focus, KnownName lemma, const Term *next,
                               const Theorem *step) {
  Kernel *kernel = prover->kernel;
  Level redex = redex_level(focus);
  const Theorem *rule = rule_at(kernel, rule_known(prover, lemma),
                                TERMS(level_context(redex), over_outcomes(focus, redex.expression),
                                      over_outcomes(focus, next), focus->postcondition));
  return derive_mp(kernel, rule, THEOREMS(redex.context, theorem_generalise(kernel, focus->outcome, step)));
}

/* ---- Substitution ---- */

typedef struct Substituting {
  Prover *prover;
  bool opens_programs, met_program;
} Substituting;

static bool unfolds_substitution(void *context, const Constant *constant) {
  static const KnownName NAMES[] = {KNOWN_subst_name,     KNOWN_subst,        KNOWN_subst_all,
                                    KNOWN_older_bindings, KNOWN_hide_binding, KNOWN_no_bindings,
                                    KNOWN_let_statement,  KNOWN_delayed_subst};
  Substituting *state = context;
  Theory *theory = state->prover->theory;
  for (size_t i = 0; i < ARRAY_LENGTH(NAMES); i++)
    if (constant == known_constant(theory, NAMES[i])) return true;
  bool is_program = known_type_is(theory, constant->type, KNOWN_TYPE_expr);
  state->met_program |= is_program;
  return is_program && state->opens_programs;
}

/* A named program is closed: substitution computes to its own body there, so it can keep its name. */
static const Theorem *skip_program(void *context, const Term *term) {
  Prover *prover = context;
  bool substitutes =
      is_call(prover, term, KNOWN_subst_name, NULL) || is_call(prover, term, KNOWN_subst_all, NULL);
  if (!substitutes || term->argument->kind != TERM_CONSTANT) return NULL;
  Substituting state = {.prover = prover, .opens_programs = true};
  const Term *claim = term_binary(prover->kernel, BUILTIN_EQUAL, term, term->argument);
  return derive_from_equals_true(prover->kernel,
                                 theorem_compute(prover->kernel, claim, unfolds_substitution, &state));
}

const Theorem *convert_substitutions(Prover *prover, const Term *term) {
  Substituting state = {.prover = prover};
  const Theorem *equation = theorem_compute(prover->kernel, term, unfolds_substitution, &state);
  if (!state.met_program) return equation;
  return convert_then(prover->kernel, equation,
                      convert_outermost(prover->kernel, right_side(equation), skip_program, prover, NULL));
}

static const Theorem *substitute(Prover *prover, const Term *binder, const Term *value, const Term *body) {
  return convert_substitutions(prover, KNOWN_CALL(prover->theory, KNOWN_subst, binder, value, body));
}

static const Theorem *step_call(Prover *prover, const Term *redex, const Term *function,
                                const Term *argument) {
  const Theorem *opened = function->kind == TERM_CONSTANT ? convert_unfold(prover, function)
                                                          : theorem_refl(prover->kernel, function);
  const Term *parts[3];
  if (!is_call(prover, right_side(opened), KNOWN_VRec, parts)) return NULL;
  const Theorem *applied = substitute(prover, parts[1], argument, parts[2]);
  return step_from(prover, redex,
                   THEOREMS(opened, applied, substitute(prover, parts[0], function, right_side(applied))));
}

/* ---- Operators ---- */

typedef struct Stepper {
  Prover *prover;
  const Goal *goal;
  const Lemmas *lemmas;
  const Term *outcome, *redex;
  Blocker *blocker;
} Stepper;

/* The program is stuck without it, so it gets the full search if the quick one fails. */
static const Theorem *prove_premise(const Stepper *stepper, const Term *premise) {
  Prover *prover = stepper->prover;
  const Theorem *quick = prove_quickly(prover, stepper->goal, stepper->lemmas, premise);
  Goal *aside = quick ? NULL : goal_aside(prover, stepper->goal, premise);
  return aside && prover->solvers->obligation(prover, aside, stepper->lemmas) ? goal_theorem(prover, aside)
                                                                              : quick;
}

/* |- call = Some result, by the library's `@step` lemmas. */
static const Theorem *apply_operator(const Stepper *stepper, const Term *call) {
  Prover *prover = stepper->prover;
  Entities hints = prover_hints(prover, "step", head_constant(call));
  for (size_t i = 0; i < hints.count; i++) {
    const Rule *rule = rule_of_entity(prover, hints.items[i]);
    Match match = {.kernel = prover->kernel};
    if (!match_term(&match, left_operand(rule->conclusion), call)) continue;
    const Theorem *result = match_fill_theorem(&match, rule->theorem);
    for (size_t j = 0; result && j < rule->premises.count; j++) {
      *stepper->blocker = (Blocker){.kind = BLOCKED_SIDE_CONDITION, .subject = left_side(result)};
      result = theorem_mp(prover->kernel, result, prove_premise(stepper, left_side(result)));
    }
    if (result) return result;
  }
  return NULL;
}

static const Theorem *step_operator(const Stepper *stepper, const Term *call) {
  Prover *prover = stepper->prover;
  Kernel *kernel = prover->kernel;
  const Theorem *result = apply_operator(stepper, call);
  /* Whole numbers mix with others as reals. */
  if (!result && stepper->blocker->kind != BLOCKED_SIDE_CONDITION) {
    const Theorem *as_reals = convert_unfold_all(prover, known_constant(prover->theory, KNOWN_VInt), call);
    result = as_reals ? theorem_trans(kernel, as_reals, apply_operator(stepper, right_side(as_reals))) : NULL;
  }
  if (!result && is_call(prover, right_side(theorem_compute(kernel, call, NULL, NULL)), KNOWN_None, NULL))
    stepper->blocker->kind = BLOCKED_STUCK;
  if (!result) return NULL;
  const Theorem *tidier =
      derive_under(kernel, right_side(result)->function,
                   simplify(prover, stepper->goal, stepper->lemmas, right_side(result)->argument));
  return step_from(prover, stepper->redex, THEOREMS(convert_then(kernel, result, tidier)));
}

/* |- condition = true, or = false; NULL if the hypotheses do not say. */
static const Theorem *decide(const Stepper *stepper, const Term *condition) {
  Prover *prover = stepper->prover;
  Kernel *kernel = prover->kernel;
  if (term_is(condition, BUILTIN_TRUE, NULL) || term_is(condition, BUILTIN_FALSE, NULL))
    return theorem_refl(kernel, condition);
  const Theorem *holds = prove_quickly(prover, stepper->goal, stepper->lemmas, condition);
  if (holds) return derive_equals_true(kernel, holds);
  return derive_equals_false(kernel, prove_quickly(prover, stepper->goal, stepper->lemmas,
                                                   term_unary(kernel, BUILTIN_NOT, condition)));
}

/* A specification of a subtree would not fit a choice between two. */
static bool is_data_variable(Prover *prover, const Term *value) {
  return is_coercion(prover->theory, head_constant(value)) && value->argument->kind == TERM_VARIABLE;
}

static const Theorem *step_if(const Stepper *stepper, const Term *const *parts) {
  Prover *prover = stepper->prover;
  Kernel *kernel = prover->kernel;
  const Term *test = value_of(prover, parts[0]);
  const Term *condition = NULL;
  if (!is_call(prover, test, KNOWN_VBool, &condition)) {
    if (is_of_another_kind(prover, test, KNOWN_VBool)) stepper->blocker->kind = BLOCKED_STUCK;
    return NULL;
  }
  const Theorem *decided = decide(stepper, condition);
  if (decided) return step_from(prover, stepper->redex, THEOREMS(decided));
  /* Between two values there is nothing to choose: the result is a value either way. */
  const Term *either = term_call(kernel, builtin_constant(kernel, BUILTIN_IF),
                                 TERMS(condition, value_of(prover, parts[1]), value_of(prover, parts[2])));
  if (either && head_constant(either->argument) == head_constant(left_operand(either)) &&
      !(is_data_variable(prover, either->argument) && is_data_variable(prover, left_operand(either)))) {
    const Theorem *simpler = simplify(prover, stepper->goal, stepper->lemmas, either);
    return step_from(prover, stepper->redex, THEOREMS(simpler ? simpler : theorem_refl(kernel, either)));
  }
  *stepper->blocker = blocked_at_choice(prover, fixed_or_random(kernel, stepper->outcome, condition));
  return NULL;
}

const Theorem *step_purely(Prover *prover, const Goal *goal, const Lemmas *lemmas, const Focus *focus,
                           Blocker *blocker) {
  Theory *theory = prover->theory;
  const Term *redex = focus_redex(focus);
  Stepper stepper = {prover, goal, lemmas, focus->outcome, redex, blocker};
  const Term *parts[3];
  *blocker = (Blocker){.kind = is_call(prover, redex, KNOWN_EVar, NULL) ? BLOCKED_STUCK : BLOCKED_UNKNOWN};
  if (is_call(prover, redex, KNOWN_ELet, parts))
    return step_from(prover, redex,
                     THEOREMS(substitute(prover, parts[0], value_of(prover, parts[1]), parts[2])));
  if (is_call(prover, redex, KNOWN_ERec, NULL)) return step_from(prover, redex, 0, NULL);
  if (is_call(prover, redex, KNOWN_EIf, parts)) return step_if(&stepper, parts);
  const Theorem *constructed = step_constructor(prover, redex);
  if (constructed) return constructed;
  if (is_call(prover, redex, KNOWN_EUnary, parts))
    return step_operator(&stepper,
                         KNOWN_CALL(theory, KNOWN_unary_result, parts[0], value_of(prover, parts[1])));
  if (is_call(prover, redex, KNOWN_EBinary, parts))
    return step_operator(&stepper, KNOWN_CALL(theory, KNOWN_binary_result, parts[0],
                                              value_of(prover, parts[1]), value_of(prover, parts[2])));
  if (!is_call(prover, redex, KNOWN_EApp, parts)) return NULL;
  const Term *function = value_of(prover, parts[0]);
  const Theorem *step = step_call(prover, redex, function, value_of(prover, parts[1]));
  if (!step) blocker->kind = is_of_another_kind(prover, function, KNOWN_VRec) ? BLOCKED_STUCK : BLOCKED_CALL;
  return step;
}

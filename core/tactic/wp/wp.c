#include "tactic/wp/run.h"

#include "elab/known/data.h"
#include "tactic/first_order/quick.h"
#include "tactic/separation/cells.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/sure.h"
#include "tactic/wp/fit.h"

Goal *convert_redex(Prover *prover, Goal *goal, const Focus *focus, const Theorem *equation) {
  const Theorem *whole = with_redex_converted(prover, focus, equation);
  return whole ? mode_convert_conclusion(prover, goal, whole) : NULL;
}

static Goal *step_pure(Execution *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  if (is_call(prover, focus_redex(focus), KNOWN_EApp, NULL) && !opens_call(run, goal, focus)) return NULL;
  Blocker blocker;
  const Theorem *step = step_purely(prover, goal, run->lemmas, focus, &blocker);
  if (!step) { /* What a specification lacks says more than that the function is unknown. */
    if (blocker.kind != BLOCKED_CALL || !run->blocker.specification) run->blocker = blocker;
    run->blocker.kind = blocker.kind;
    return NULL;
  }
  const Term *next = right_side(step)->argument;
  goal = mode_strengthen(prover, goal, step_in_context(prover, focus, KNOWN_wp_pure_context, next, step));
  bool is_hidden_next = goal && starts_with_hidden_step(prover, next);
  if (is_hidden_next)
    goal = take_hidden_steps(run, goal, focus_within(prover, focus, focus->levels.count - 1, next));
  bool has_branched = is_call(prover, is_hidden_next ? next : focus_redex(focus), KNOWN_EIf, NULL);
  if (goal && has_branched) run->trial.goal = NULL;
  return goal;
}

/* `Q |- assertion`, for the assertion `exists names. sure(value = pattern) ** Q`; or NULL. */
static const Theorem *with_pattern_bound(Prover *prover, const Term *assertion) {
  Kernel *kernel = prover->kernel;
  const Term *body = assertion;
  const Term *parts[2];
  const Term *sides[2];
  Terms names = {0};
  while (is_call(prover, body, KNOWN_there_exists, parts)) {
    VECTOR_PUSH(prover->arena, &names, term_unknown(kernel, "X", type_domain(parts[0]->type)));
    body = term_apply(kernel, parts[0], names.items[names.count - 1]);
  }
  Match match = {.kernel = kernel};
  const Term *outcome = fresh_outcome(prover);
  if (!is_call(prover, body, KNOWN_sep, parts) || !is_sure_equation(prover, parts[0], sides) ||
      sides[0]->has_unknown ||
      !guess_value(prover, &match, outcome, term_apply(kernel, sides[1], outcome),
                   term_apply(kernel, sides[0], outcome)))
    return NULL;
  const Theorem *chain = LEMMA_AT(prover, entails_refl, assertion);
  for (size_t i = 0; chain && i < names.count; i++) {
    const Term *value = match_value(&match, names.items[i]);
    if (!value) return NULL;
    chain =
        entails_then(prover, LEMMA_AT(prover, there_exists_intro, left_side(chain)->argument, value), chain);
  }
  if (!chain || !is_call(prover, left_side(chain), KNOWN_sep, parts) ||
      !is_sure_equation(prover, parts[0], sides))
    return NULL;
  const Theorem *same = prove_same_value(prover->theory, term_apply(kernel, sides[0], outcome),
                                         term_apply(kernel, sides[1], outcome));
  const Theorem *lemma = LEMMA_AT(prover, sure_same_sep, sides[0], sides[1], parts[1]);
  return entails_then(prover, theorem_mp(kernel, lemma, theorem_generalise(kernel, outcome, same)), chain);
}

Goal *bind_pattern(Prover *prover, Goal *goal) {
  const Term *assertion = mode_conclusion(goal);
  bool is_update = is_call(prover, assertion, KNOWN_update, &assertion);
  const Theorem *bound = with_pattern_bound(prover, assertion);
  if (!bound) return goal;
  return mode_strengthen(prover, goal, is_update ? LEMMA_FROM(prover, upd_mono, bound) : bound);
}

/* This is the last chance for an update, so one is kept for ghost state. */
static Goal *step_return(Execution *run, Goal *goal, const Focus *focus, const Term *value) {
  Prover *prover = run->prover;
  const Term *result = over_outcomes(focus, value);
  const Term *promised = term_apply(prover->kernel, focus->postcondition, result);
  bool runs_on = is_call(prover, promised, KNOWN_weakest_pre, NULL);
  const Theorem *bound = with_pattern_bound(prover, promised);
  const Term *wanted = bound ? left_side(bound) : promised;
  const Term *choice = runs_on ? NULL : choice_of_cell(prover, goal, wanted);
  if (choice &&
      (is_random(prover, choice->type) ? may_condition_on(prover, goal, choice) : run->splits_cases)) {
    run->blocker = blocked_at_choice(prover, choice); /* Each branch must say which cell it gives up. */
    return NULL;
  }
  if (!runs_on) goal = tell_cells_apart(prover, goal, wanted);
  bool keeps_update = goal && !runs_on && !is_call(prover, promised, KNOWN_update, NULL) &&
                      mentions_ghost_state(prover, goal->claim);
  goal = mode_strengthen(prover, goal, LEMMA_AT(prover, wp_value, result, focus->postcondition));
  if (!keeps_update) goal = mode_introduce_update(prover, goal);
  return goal ? bind_pattern(prover, goal) : NULL;
}

/* Adds `L = M` for each two locations that stand at the same place in the two values. */
static void collect_location_tests(Prover *prover, const Term *left, const Term *right, Terms *tests) {
  const Constant *head = head_constant(left);
  budget_spend(prover->arena->budget, 1);
  if (known_type_is(prover->theory, left->type, KNOWN_TYPE_loc) && type_equal(left->type, right->type))
    VECTOR_PUSH(prover->arena, tests, term_binary(prover->kernel, BUILTIN_EQUAL, left, right));
  else if (head && head == head_constant(right) &&
           (head->kind == CONSTANT_CONSTRUCTOR || is_coercion(prover->theory, head)))
    for (; left->kind == TERM_APPLY && right->kind == TERM_APPLY;
         left = left->function, right = right->function)
      collect_location_tests(prover, left->argument, right->argument, tests);
}

/* Two cells that are both held differ, so a comparison waits to know which cells it is about. Only a caller
 * that splits cases has those inside other values told apart. */
static Goal *step_comparison(Execution *run, Goal *goal, const Focus *focus, const Term *left,
                             const Term *right) {
  Prover *prover = run->prover;
  bool is_location = is_call(prover, left, KNOWN_VLoc, NULL);
  Terms tests = {0};
  if (is_location || run->splits_cases) collect_location_tests(prover, left, right, &tests);
  for (size_t i = 0; run->splits_cases && i < tests.count; i++) {
    const Term *cell = term_is(left_operand(tests.items[i]), BUILTIN_IF, NULL) ? left_operand(tests.items[i])
                                                                               : tests.items[i]->argument;
    const Term *parts[3];
    if (!term_is(cell, BUILTIN_IF, parts) ||
        (!is_location && term_has_variable(prover->kernel, parts[0], focus->outcome)))
      continue;
    run->blocker = (Blocker){BLOCKED_NO_CELL, .subject = over_outcomes(focus, cell)};
    return NULL;
  }
  goal = step_pure(run, goal, focus);
  for (size_t i = 0; goal && i < tests.count; i++) {
    Goal *decided = decide_location_test(prover, goal, over_outcomes(focus, tests.items[i]));
    if (decided) goal = decided;
  }
  return goal;
}

static Goal *step_redex(Execution *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  const Term *redex = focus_redex(focus);
  if (value_of(prover, redex)) return step_return(run, goal, focus, value_of(prover, redex));
  if (starts_with_hidden_step(prover, redex)) return take_hidden_steps(run, goal, *focus);
  Goal *next = use_given(run, goal, focus);
  if (next) return next;
  collect_marked(run, focus->levels.items, focus->levels.count);
  if (is_primitive(run, focus)) return run_primitive(run, goal, focus);
  if ((next = use_marked(run, goal, focus))) return next;
  if (redex->kind == TERM_CONSTANT) {
    if (run->marked.count && waits_at_call(run, goal, focus)) return NULL;
    return convert_redex(prover, goal, focus, convert_unfold(prover, redex));
  }
  const Term *parts[3];
  if (is_call(prover, redex, KNOWN_EBinary, parts) &&
      (is_call(prover, parts[0], KNOWN_OEq, NULL) || is_call(prover, parts[0], KNOWN_ONe, NULL)))
    return step_comparison(run, goal, focus, value_of(prover, parts[1]), value_of(prover, parts[2]));
  return step_pure(run, goal, focus);
}

/* When the operands are too vague to step, the hypotheses may say more of them. */
static Goal *substitute_in(Prover *prover, Goal *goal, const Term *operands) {
  Checkpoint before = checkpoint_take(prover, goal);
  Terms hypotheses = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < hypotheses.count; i++) {
    const Term *variable = sure_solved_variable(prover, goal, hypotheses.items[i]);
    if (!term_has_variable(prover->kernel, operands, variable)) continue;
    Goal *next = sure_eliminate(prover, goal, i, false);
    if (next && !term_has_variable(prover->kernel, wp_program(mode_conclusion(next)), variable)) return next;
    checkpoint_undo_moves(&before);
  }
  return NULL;
}

/* The step `wp` leaves a choice to `condition`, unless that has been used on a function of its variables. */
static Goal *settle_choice(const Execution *run, Goal *goal, const Term *choice) {
  Prover *prover = run->prover;
  Goal *next = decide_location_test(prover, goal, choice);
  bool may_fix = run->splits_cases;
  for (const Conditioned *conditioned = goal->conditioned; conditioned && !may_fix;
       conditioned = conditioned->outer)
    may_fix = conditioned->variable && conditioned->variable->kind != TERM_VARIABLE &&
              share_randomness(prover, choice, conditioned->variable);
  return next || !may_fix ? next : sure_fix_in_program(prover, goal, choice);
}

/* One step, also where the redex has to be simplified first. If that does not help it is undone, so that
 * specifications still fit the program. NULL with the blocker set. */
static Goal *step_once(Execution *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Blocker *blocker = &run->blocker;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = step_redex(run, goal, focus);
  const Term *redex = focus_redex(focus);
  if (next) return next;
  checkpoint_undo_moves(&before);
  if ((next = substitute_in(prover, goal, blocker->kind == BLOCKED_RANDOM_CHOICE ? blocker->subject : redex)))
    return next;
  if (blocker->kind == BLOCKED_RANDOM_CHOICE && (next = settle_choice(run, goal, blocker->subject)))
    return next;
  bool may_be_hidden = blocker->kind != BLOCKED_CALL && blocker->kind != BLOCKED_STUCK &&
                       blocker->kind != BLOCKED_ENDLESS && !blocker->specification;
  if (may_be_hidden && (next = hints_open(prover, goal, run->lemmas, redex))) return next;
  Focus simpler = *focus;
  if (blocker->kind == BLOCKED_CALL) simpler.levels.count = call_level(prover, focus) + 1;
  redex = focus_redex(&simpler);
  if (blocker->kind == BLOCKED_UNKNOWN || blocker->kind == BLOCKED_NO_CELL ||
      (blocker->kind == BLOCKED_CALL && choice_behind(prover, goal, blocker)))
    next = convert_redex(prover, goal, &simpler, simplify(prover, goal, run->lemmas, redex));
  if (next && focus_program(prover, next, &simpler)) {
    *blocker = (Blocker){0};
    focus_primitive(run, &simpler);
    if ((next = step_redex(run, next, &simpler))) return next;
    checkpoint_undo_moves(&before);
  }
  blocker->redex = over_outcomes(focus, redex);
  if (blocker->kind == NOT_BLOCKED) blocker->kind = BLOCKED_UNKNOWN;
  const Term *choice = choice_behind(prover, goal, blocker);
  if (choice) *blocker = (Blocker){blocked_at_choice(prover, choice).kind, blocker->redex, .subject = choice};
  return NULL;
}

Goal *run_steps(Execution *run, Goal *goal) {
  for (Focus focus; (!run->step_limit || run->step_count < run->step_limit) &&
                    !sequence_has_returned(run->prover, goal) && focus_program(run->prover, goal, &focus);
       run->step_count++) {
    Goal *next = run_long_sequence(run, goal, &focus);
    focus_primitive(run, &focus);
    if (!next) next = step_once(run, goal, &focus);
    if (!next) break;
    run->blocker = (Blocker){0};
    goal = next;
  }
  return goal;
}

/* Whether the condition is on booleans and small whole numbers only, so that case splits on it come to an
 * end. */
static bool is_among_few(Prover *prover, const Goal *goal, const Term *condition) {
  Kernel *kernel = prover->kernel;
  Terms variables = {0};
  term_collect_variables(kernel, condition, &variables);
  for (size_t i = 0; i < variables.count; i++) {
    const Term *variable = variables.items[i];
    if (type_is(variable->type, TYPE_BOOL)) continue;
    if (!type_is(variable->type, TYPE_INT) ||
        !prove_quickly(prover, goal, NULL, KNOWN_CALL(prover->theory, KNOWN_is_small, variable)))
      return false;
  }
  return true;
}

Goal *wp_run(Execution *run, Goal *goal) {
  collect_given(run, goal);
  goal = run_steps(run, goal);
  BlockerKind kind = run->blocker.kind;
  if (!run->trial.goal || kind == NOT_BLOCKED || kind == BLOCKED_STUCK ||
      (run->splits_cases && kind == BLOCKED_CHOICE && is_among_few(run->prover, goal, run->blocker.subject)))
    return goal;
  checkpoint_undo_moves(&run->trial);
  run->blocker = run->trial_blocker;
  return run->trial.goal;
}

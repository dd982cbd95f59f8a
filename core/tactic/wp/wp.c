#include "tactic/wp/wp.h"

#include "tactic/conditioning/conditioning.h"
#include "tactic/separation/cells.h"
#include "tactic/separation/ghost.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/sure.h"
#include "tactic/simp/simplify.h"
#include "tactic/wp/calls.h"
#include "tactic/wp/data.h"
#include "tactic/wp/primitives.h"
#include "tactic/wp/sequence.h"

static Goal *convert_redex(Prover *prover, Goal *goal, const Focus *focus, const Theorem *equation) {
  const Theorem *whole = with_redex_converted(prover, focus, equation);
  return whole ? mode_convert_conclusion(prover, goal, whole) : NULL;
}

static bool holds_cell(Prover *prover, const Goal *goal, const Term *location) {
  Sequent sequent;
  const Term *cell[2];
  for (size_t i = 0; sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++)
    if (is_call(prover, sequent.hypotheses.items[i], KNOWN_points_to, cell) &&
        term_equal(prover->kernel, cell[0], location))
      return true;
  return false;
}

static Goal *step_effect(Run *run, Goal *goal, const Focus *focus, KnownName operand_kind) {
  Prover *prover = run->prover;
  Blocker *blocker = &run->execution->blocker;
  Goal *next = use_first_of(run, goal, focus, run->marked);
  if (next) return next;
  const Term *needed = blocker->subject;
  *blocker = (Blocker){.kind = needed ? BLOCKED_SIDE_CONDITION : BLOCKED_UNKNOWN, .subject = needed};
  const Term *operand =
      value_of(prover, term_arguments(prover->kernel, focus_redex(focus).expression).items[0]);
  if (!needed && is_of_another_kind(prover, operand, operand_kind)) blocker->kind = BLOCKED_STUCK;
  const Term *cell[2];
  if (!is_call(prover, needed, KNOWN_points_to, cell)) return NULL;
  *blocker = (Blocker){.kind = BLOCKED_NO_CELL, .subject = cell[0]};
  /* A computed location may be anywhere in a predicate, which should then stay whole for a lemma about it. */
  next = unfold_for(prover, goal, cell[0]);
  return cell[0]->kind == TERM_VARIABLE || holds_cell(prover, next, cell[0]) ? next : NULL;
}

static Goal *step_sample(Run *run, Goal *goal, const Focus *focus, const Term *bias) {
  Prover *prover = run->prover;
  if (is_call(prover, bias, KNOWN_VInt, NULL))
    return convert_redex(prover, goal, focus,
                         convert_unfold_all(prover, head_constant(bias), focus_redex(focus).expression));
  if (!term_has_variable(prover->kernel, bias, focus->outcome))
    return step_effect(run, goal, focus, KNOWN_VNum);
  run->execution->blocker =
      (Blocker){.kind = BLOCKED_RANDOM_CHOICE, .subject = term_lambda(prover->kernel, focus->outcome, bias)};
  return NULL;
}

/* The library's triples for one program go from the most special to the most general, and ask for the same
 * bound. So the first that finds its array is the one to use. */
static Goal *step_primitive(Run *run, Goal *goal, const Focus *focus, const Term *pattern) {
  Prover *prover = run->prover;
  Execution *execution = run->execution;
  Blocker *blocker = &execution->blocker;
  Sequent sequent;
  /* A triple for a fixed argument says more than one for a random argument, so it is worth a conditioning. */
  const Term *random = awaited_argument(run, focus, NULL).subject;
  Goal *fixed = random ? sure_fix_in_program(prover, goal, random) : NULL;
  *blocker = blocked_at_argument(random, NULL);
  if (fixed || (random && sequent_of(prover, goal, &sequent) &&
                hypothesis_about(prover, &sequent, random) != NO_HYPOTHESIS))
    return fixed;
  const Term *needed = NULL;
  for (size_t i = 0;
       i < run->marked.count && (!needed || (is_assertion(prover, needed) && !is_shared(prover, needed)));
       i++) {
    const Specification *specification = run->marked.items[i];
    bool is_own = specification->source == FROM_LIBRARY;
    *blocker = (Blocker){0};
    Goal *next = use_specification(run, goal, focus, specification,
                                   is_own && execution->leaves_premises && !execution->binder);
    if (next) return next;
    if (is_own && blocker->subject && !is_call(prover, blocker->subject, KNOWN_sep, NULL))
      needed = blocker->subject;
  }
  if (!needed)
    return convert_redex(prover, goal, focus, with_whole_operand(prover, goal, focus, pattern, blocker));
  *blocker = blocked_at_primitive(prover, goal, focus, needed);
  return blocker->kind == BLOCKED_NO_CELL ? unfold_for(prover, goal, blocker->subject) : NULL;
}

static Goal *step_pure(Run *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Kernel *kernel = prover->kernel;
  Level redex = focus_redex(focus);
  const Constant *callee = recursive_callee(prover, redex.expression);
  run->execution->blocker.redex = term_lambda(kernel, focus->outcome, redex.expression);
  Blocker blocker =
      callee && !run->execution->blocker.specification ? awaited_argument(run, focus, NULL) : (Blocker){0};
  if (blocker.kind != NOT_BLOCKED) {
    run->execution->blocker = blocker;
    return NULL;
  }
  if (is_call(prover, redex.expression, KNOWN_EApp, NULL) && waits_at_call(run, goal, focus)) return NULL;
  if (callee && !may_enter(run, goal, callee)) return NULL;
  const Theorem *step = step_purely(prover, goal, run->execution->lemmas, focus, &blocker);
  if (!step && (blocker.kind != BLOCKED_CALL || !run->execution->blocker.specification))
    run->execution->blocker = blocker;
  if (!step) run->execution->blocker.kind = blocker.kind;
  if (!step) return NULL;
  goal = move_redex(prover, goal, focus, KNOWN_wp_pure_context, right_side(step)->argument, step);
  bool is_hidden_next = goal && starts_with_hidden_step(prover, right_side(step)->argument);
  if (is_hidden_next)
    goal = take_hidden_steps(prover, goal,
                             focus_within(prover, focus, focus->levels.count - 1, right_side(step)->argument),
                             run->execution->lemmas, &run->execution->blocker);
  bool has_branched =
      is_call(prover, is_hidden_next ? right_side(step)->argument : redex.expression, KNOWN_EIf, NULL);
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
  return chain ? entails_then(prover, prove_result(prover, left_side(chain)), chain) : NULL;
}

Goal *bind_pattern(Prover *prover, Goal *goal) {
  const Term *assertion = mode_conclusion(goal);
  bool is_update = is_call(prover, assertion, KNOWN_update, &assertion);
  const Theorem *bound = with_pattern_bound(prover, assertion);
  if (!bound) return goal;
  return mode_strengthen(prover, goal, is_update ? LEMMA_FROM(prover, upd_mono, bound) : bound);
}

static Blocker blocked_at_choice(Prover *prover, const Term *redex, const Term *choice) {
  return (Blocker){.kind = is_random(prover, choice->type) ? BLOCKED_RANDOM_CHOICE : BLOCKED_CHOICE,
                   .redex = redex,
                   .subject = choice};
}

static bool can_branch(const Run *run, const Goal *goal, const Term *choice) {
  Sequent sequent;
  if (!is_random(run->prover, choice->type)) return run->execution->splits_cases;
  return sequent_of(run->prover, goal, &sequent) &&
         hypothesis_about(run->prover, &sequent, choice) != NO_HYPOTHESIS;
}

/* This is the last chance for an update, so one is kept for ghost state. */
static Goal *step_return(Run *run, Goal *goal, const Focus *focus, const Term *value) {
  Prover *prover = run->prover;
  const Term *result = term_lambda(prover->kernel, focus->outcome, value);
  const Term *promised = term_apply(prover->kernel, focus->postcondition, result);
  bool runs_on = is_call(prover, promised, KNOWN_weakest_pre, NULL);
  const Theorem *bound = with_pattern_bound(prover, promised);
  const Term *wanted = bound ? left_side(bound) : promised;
  const Term *choice = runs_on ? NULL : choice_of_cell(prover, goal, wanted);
  if (choice && can_branch(run, goal, choice)) { /* Each branch must say which cell it gives up. */
    run->execution->blocker = blocked_at_choice(prover, NULL, choice);
    return NULL;
  }
  if (!runs_on) goal = tell_cells_apart(prover, goal, wanted);
  bool keeps_update = goal && !runs_on && !is_call(prover, promised, KNOWN_update, NULL) &&
                      mentions_ghost_state(prover, goal->claim);
  goal = mode_strengthen(prover, goal, LEMMA_AT(prover, wp_value, result, focus->postcondition));
  if (!keeps_update) goal = mode_introduce_update(prover, goal);
  return goal ? bind_pattern(prover, goal) : NULL;
}

/* Whether the redex compares two locations, which then go to `cells`. */
static bool compares_cells(Prover *prover, const Term *redex, const Term **cells) {
  const Term *parts[3];
  return is_call(prover, redex, KNOWN_EBinary, parts) &&
         (is_call(prover, parts[0], KNOWN_OEq, NULL) || is_call(prover, parts[0], KNOWN_ONe, NULL)) &&
         is_call(prover, value_of(prover, parts[1]), KNOWN_VLoc, &cells[0]) &&
         is_call(prover, value_of(prover, parts[2]), KNOWN_VLoc, &cells[1]);
}

/* Two cells that are both held differ, so a comparison waits to know which cells it is about. */
static Goal *step_comparison(Run *run, Goal *goal, const Focus *focus, const Term *const *cells) {
  Prover *prover = run->prover;
  for (size_t i = 0; run->execution->splits_cases && i < 2; i++)
    if (term_is(cells[i], BUILTIN_IF, NULL)) {
      run->execution->blocker = (Blocker){.kind = BLOCKED_NO_CELL,
                                          .subject = term_lambda(prover->kernel, focus->outcome, cells[i])};
      return NULL;
    }
  goal = step_pure(run, goal, focus);
  const Term *test = term_binary(prover->kernel, BUILTIN_EQUAL, cells[0], cells[1]);
  Goal *decided =
      goal ? decide_location_test(prover, goal, term_lambda(prover->kernel, focus->outcome, test)) : NULL;
  return decided ? decided : goal;
}

static Goal *step_redex(Run *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  const Term *redex = focus_redex(focus).expression;
  const Term *operand = NULL;
  if (value_of(prover, redex)) return step_return(run, goal, focus, value_of(prover, redex));
  if (starts_with_hidden_step(prover, redex))
    return take_hidden_steps(prover, goal, *focus, run->execution->lemmas, &run->execution->blocker);
  Goal *next = use_first_of(run, goal, focus, run->specifications);
  if (next || (next = unfold_for_specification(run, goal))) return next;
  collect_marked(run, focus);
  if (is_call(prover, redex, KNOWN_ERef, NULL) || is_call(prover, redex, KNOWN_ELoad, NULL) ||
      is_call(prover, redex, KNOWN_EStore, NULL))
    return step_effect(run, goal, focus, KNOWN_VLoc);
  if (is_call(prover, redex, KNOWN_ESample, &operand))
    return step_sample(run, goal, focus, value_of(prover, operand));
  const Term *pattern = primitive_pattern(prover, run->execution->lemmas, focus);
  if (pattern) return step_primitive(run, goal, focus, pattern);
  if ((next = use_marked(run, goal, focus))) return next;
  if (redex->kind == TERM_CONSTANT) {
    if (run->marked.count && waits_at_call(run, goal, focus)) return NULL;
    return convert_redex(prover, goal, focus, convert_unfold(prover, redex));
  }
  const Term *cells[2];
  return compares_cells(prover, redex, cells) ? step_comparison(run, goal, focus, cells)
                                              : step_pure(run, goal, focus);
}

/* When the operands are too vague to step, the hypotheses may say more of them. */
static Goal *substitute_in(Prover *prover, Goal *goal, const Term *operands) {
  Checkpoint before = checkpoint_take(prover, goal);
  Sequent sequent;
  for (size_t i = 0; sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++) {
    const Term *variable = sure_solved_variable(prover, goal, sequent.hypotheses.items[i]);
    Goal *next =
        term_has_variable(prover->kernel, operands, variable) ? sure_eliminate(prover, goal, i, false) : NULL;
    if (next && !term_has_variable(prover->kernel, mode_conclusion(next)->function, variable)) return next;
    checkpoint_undo_moves(&before);
  }
  return NULL;
}

/* The step `wp` leaves a choice to `condition`, unless that has been used on a function of its variables. */
static Goal *settle_choice(const Run *run, Goal *goal, const Term *choice) {
  Prover *prover = run->prover;
  Goal *next = decide_location_test(prover, goal, choice);
  bool may_fix = run->execution->splits_cases;
  for (const Conditioned *conditioned = goal->conditioned; conditioned && !may_fix;
       conditioned = conditioned->outer)
    may_fix = conditioned->variable && conditioned->variable->kind != TERM_VARIABLE &&
              share_randomness(prover, choice, conditioned->variable);
  return next || !may_fix ? next : sure_fix_in_program(prover, goal, choice);
}

/* One step, also where the redex has to be simplified first. If that does not help it is undone, so that
 * specifications still fit the program. NULL with the blocker set. */
static Goal *step_once(Run *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Blocker *blocker = &run->execution->blocker;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = step_redex(run, goal, focus);
  const Term *redex = focus_redex(focus).expression;
  if (next) return next;
  checkpoint_undo_moves(&before);
  if ((next = substitute_in(prover, goal, blocker->kind == BLOCKED_RANDOM_CHOICE ? blocker->subject : redex)))
    return next;
  if (blocker->kind == BLOCKED_RANDOM_CHOICE && (next = settle_choice(run, goal, blocker->subject)))
    return next;
  bool may_be_hidden = blocker->kind != BLOCKED_CALL && blocker->kind != BLOCKED_STUCK &&
                       blocker->kind != BLOCKED_ENDLESS && !blocker->specification;
  if (may_be_hidden && (next = hints_open(prover, goal, run->execution->lemmas, redex))) return next;
  Focus simpler = *focus;
  if (blocker->kind == BLOCKED_CALL) simpler.levels.count = call_level(prover, focus) + 1;
  redex = focus_redex(&simpler).expression;
  if (blocker->kind == BLOCKED_UNKNOWN || blocker->kind == BLOCKED_NO_CELL ||
      (blocker->kind == BLOCKED_CALL && choice_behind(prover, goal, blocker)))
    next = convert_redex(prover, goal, &simpler, simplify(prover, goal, run->execution->lemmas, redex));
  if (next && focus_program(prover, next, &simpler)) {
    *blocker = (Blocker){0};
    focus_primitive(prover, run->execution->lemmas, &simpler);
    if ((next = step_redex(run, next, &simpler))) return next;
    checkpoint_undo_moves(&before);
  }
  blocker->redex = term_lambda(prover->kernel, focus->outcome, redex);
  if (blocker->kind == NOT_BLOCKED) blocker->kind = BLOCKED_UNKNOWN;
  const Term *choice = choice_behind(prover, goal, blocker);
  if (choice) *blocker = blocked_at_choice(prover, blocker->redex, choice);
  return NULL;
}

static Goal *run_steps(Run *run, Goal *goal);

static Goal *run_statement(void *context, Goal *goal, const Term *binder) {
  Run run = *(Run *)context;
  Execution *execution = run.execution;
  Execution before = *execution;
  size_t used_names = execution->names ? execution->names->used : 0;
  execution->binder = binder;
  goal = goal ? run_steps(&run, goal) : NULL;
  execution->binder = NULL;
  if (goal && sequence_has_returned(run.prover, goal)) {
    *(Run *)context = run;
    return goal;
  }
  *execution = before;
  if (execution->names) execution->names->used = used_names;
  return NULL;
}

/* Statements are run apart, which would hide them from a specification of several at once. */
static bool may_run_as_sequence(Run *run, const Focus *focus) {
  if (run->steps_singly || run->execution->step_limit || run->trial.goal ||
      !is_long_sequence(run->prover, focus->levels.items[0].expression))
    return false;
  for (size_t i = 0; i < run->specifications.count; i++) {
    const Term *program = wp_program(run->specifications.items[i]->rule->conclusion->argument);
    if (program->kind == TERM_LAMBDA && is_call(run->prover, program->body, KNOWN_ELet, NULL)) return false;
  }
  run->marked = (Specifications){0};
  add_marked(run, known_constant(run->prover->theory, KNOWN_ELet));
  return run->marked.count == 0;
}

static Goal *run_steps(Run *run, Goal *goal) {
  Prover *prover = run->prover;
  Execution *execution = run->execution;
  for (Focus focus; (!execution->step_limit || execution->step_count < execution->step_limit) &&
                    !sequence_has_returned(prover, goal) && focus_program(prover, goal, &focus);
       execution->step_count++) {
    Goal *next = NULL;
    if (may_run_as_sequence(run, &focus)) {
      run->steps_singly = true;
      next = run_sequence(prover, goal, run_statement, run);
      run->trial.goal = NULL;
    } else if (focus.levels.count == 1 && !execution->binder &&
               is_call(prover, focus_redex(&focus).expression, KNOWN_ELet, NULL)) {
      run->steps_singly = false;
    }
    focus_primitive(prover, execution->lemmas, &focus);
    if (!next) next = step_once(run, goal, &focus);
    if (!next) break;
    execution->blocker = (Blocker){0};
    goal = next;
  }
  return goal;
}

Goal *wp_run(Execution *execution, Goal *goal) {
  Run run = {.execution = execution, .prover = execution->prover};
  collect_specifications(&run, goal);
  execution->blocker = (Blocker){0};
  goal = run_steps(&run, goal);
  if (!run.trial.goal || execution->blocker.kind == NOT_BLOCKED || execution->blocker.kind == BLOCKED_STUCK)
    return goal;
  if (execution->splits_cases && execution->blocker.kind == BLOCKED_CHOICE &&
      is_among_few(execution->prover, goal, execution->blocker.subject))
    return goal;
  checkpoint_undo_moves(&run.trial);
  execution->blocker = run.trial_blocker;
  return run.trial.goal;
}

#include "tactic/wp/wp.h"

#include "elab/known/hint.h"
#include "elab/known/program_group.h"
#include "tactic/conditioning/conditioning.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/checkpoint.h"
#include "tactic/goal/formula.h"
#include "tactic/goal/opaque.h"
#include "tactic/goal/rewrite.h"
#include "tactic/goal/trace.h"
#include "tactic/separation/cells.h"
#include "tactic/separation/ghost.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/shape.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"
#include "tactic/simp/simplify.h"
#include "tactic/wp/arguments.h"
#include "tactic/wp/data.h"
#include "tactic/wp/primitives.h"
#include "tactic/wp/sequence.h"

typedef VECTOR(const Specification *) Specifications;

typedef struct Run {
  Execution *execution;
  Prover *prover;
  Specifications specifications; /* Those that are listed, and the hypotheses. */
  Specifications marked;         /* Those for the parts of the program that run next. */
  /* A recursive call that was opened on trial. If its body soon needs a choice, the run ends at the call. */
  Goal *trial;
  Halt trial_halt;
  size_t opened_calls;
  bool steps_singly; /* Within a statement of a long sequence, or one that could not be run on its own. */
} Run;

/* The `wp` that the rule concludes with, or NULL. */
static const Term *specified(Prover *prover, const Rule *rule) {
  bool is_triple = is_call(prover, rule->conclusion, KNOWN_entails, NULL) &&
                   is_call(prover, rule->conclusion->argument, KNOWN_weakest_pre, NULL);
  return is_triple ? rule->conclusion->argument : NULL;
}

/* Programs that `and` joins are specified together, by a conjunction under the `forall`s and premises. */
static Rules joint_specifications(Prover *prover, const Theorem *theorem) {
  Rules rules = rules_of(prover->kernel, theorem);
  for (size_t i = 0; i < rules.count; i++) {
    const Term *wp = specified(prover, rules.items[i]);
    const Term *program =
        wp ? term_apply(prover->kernel, wp->function->argument, fresh_outcome(prover)) : NULL;
    if (program && group_of_member(prover->theory, hint_program_head(prover->theory, program))) return rules;
  }
  return (Rules){0};
}

static void add_specification(Run *run, const Theorem *theorem, const char *name,
                              SpecificationSource source) {
  Prover *prover = run->prover;
  Theorems conjuncts = {0};
  derive_conjuncts(prover->kernel, theorem, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *claim = theorem_conclusion(conjuncts.items[i]);
    if (!term_is(claim, BUILTIN_FORALL, NULL) && !term_is(claim, BUILTIN_IMPLIES, NULL) &&
        !is_call(prover, claim, KNOWN_entails, NULL))
      continue;
    const Rule *whole = rule_open(prover->kernel, conjuncts.items[i]);
    Rules rules = term_is(whole->conclusion, BUILTIN_AND, NULL)
                      ? joint_specifications(prover, conjuncts.items[i])
                      : (Rules){&whole, 1, 0};
    for (size_t j = 0; j < rules.count; j++)
      if (specified(prover, rules.items[j]))
        VECTOR_PUSH(
            prover->arena, &run->specifications,
            arena_copy(prover->arena, &(Specification){rules.items[j], name, source}, sizeof(Specification)));
  }
}

/* Listing a program asks for its body. */
static void add_marked(Run *run, const Constant *program) {
  Prover *prover = run->prover;
  Entities marked = lists_definition(run->execution->lemmas, program)
                        ? (Entities){0}
                        : prover_hints(prover, "specification", program);
  for (size_t i = 0; i < marked.count; i++) {
    const Entity *entity = marked.items[i];
    Specification found = {rule_of_entity(prover, entity), scope_name_of(prover->theory->scope, entity),
                           is_library_entity(prover, entity) ? FROM_LIBRARY : FROM_MARK};
    if (found.source == FROM_MARK && prover->ignores_marked_triples) continue;
    prover->met_marked_triple |= found.source == FROM_MARK;
    VECTOR_PUSH(prover->arena, &run->marked, arena_copy(prover->arena, &found, sizeof found));
  }
}

static void collect_marked(Run *run, const Focus *focus) {
  Map seen = {0};
  run->marked = (Specifications){0};
  for (size_t i = 0; i < focus->levels.count; i++) {
    const Constant *program = hint_program_head(run->prover->theory, focus->levels.items[i].expression);
    if (prover_hints(run->prover, "specification", program).count &&
        map_add(run->prover->arena, &seen, program, 0))
      add_marked(run, program);
  }
}

/* Opens a hypothesis that is a defined predicate about the same randomness as `wanted`. */
static Goal *unfold_for(Prover *prover, Goal *goal, const Term *wanted) {
  Sequent sequent;
  for (size_t i = 0; wanted && sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++) {
    const Term *hypothesis = sequent.hypotheses.items[i];
    const Constant *head = head_constant(hypothesis);
    if (!head || (head->kind == CONSTANT_ABSTRACT && !visible_definition(prover, head)) ||
        head == head_constant(wanted) || !share_randomness(prover, wanted, hypothesis))
      continue;
    const Theorem *equation = unfold_predicate(prover, hypothesis);
    if (!equation && (recurs(prover, head) || head->kind == CONSTANT_CASES))
      equation = simplify(prover, goal, NULL, hypothesis);
    if (equation)
      return digest_first(
          prover,
          mode_convert_first(prover, mode_name_first(prover, mode_focus(prover, goal, i), NULL), equation),
          NULL);
    Goal *shaped = settle_shape(prover, goal, i);
    if (shaped) return shaped;
  }
  return NULL;
}

/* Whether the premise is not plainly false. One that is `sure` of a fixed fact becomes that fact. */
static bool may_stay_open(Prover *prover, Goal *premise) {
  Kernel *kernel = prover->kernel;
  const Term *claim = goal_conclusion(prover, premise);
  const Term *event = NULL;
  if (is_call(prover, claim, KNOWN_surely, &event)) {
    claim = term_apply(kernel, event, fresh_outcome(prover));
    bool is_fixed = !share_randomness(prover, event, event) &&
                    !mentions_known(prover, mode_context(premise), KNOWN_surely);
    Goal *each = is_fixed ? introduce_conclusion(prover, premise) : NULL;
    if (each && (each = goal_fix(prover, each, NULL))) goal_forget(prover, each, goal_newest(each));
  }
  return is_assertion(prover, claim) || !prove_quickly(prover, premise, NULL, negation(kernel, claim));
}

/* A specification counts only if all that it needs can be proved here and now; or, with `leaves_premises`, if
 * none of that is plainly false. */
static Goal *use_specification(Run *run, Goal *goal, const Focus *focus, const Specification *specification,
                               bool leaves_premises) {
  Prover *prover = run->prover;
  Execution *execution = run->execution;
  size_t used_names = execution->names ? execution->names->used : 0;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *next = wp_use_specification(execution, goal, focus, specification);
  Goals leaves = next ? goal_leaves(prover, goal) : (Goals){0};
  for (size_t i = 0; i < leaves.count; i++) {
    Goal *leaf = leaves.items[i];
    if (leaf == next || prover->solvers->obligation(prover, leaf, execution->lemmas)) continue;
    if (leaves_premises && may_stay_open(prover, leaf)) continue;
    execution->halt.subject = goal_conclusion(prover, leaf);
    execution->halt.specification = specification;
    if (execution->names) execution->names->used = used_names;
    checkpoint_undo_moves(&before);
    return NULL;
  }
  if (next) trace_lemma(prover, specification->name);
  return next;
}

static Goal *use_first_of(Run *run, Goal *goal, const Focus *focus, Specifications specifications) {
  Goal *next = NULL;
  for (size_t i = 0; !next && i < specifications.count; i++)
    next = use_specification(run, goal, focus, specifications.items[i], false);
  return next;
}

static Goal *unfold_for_specification(Run *run, Goal *goal) {
  const Term *missing = run->execution->halt.subject;
  return is_assertion(run->prover, missing) && !is_shared(run->prover, missing)
             ? unfold_for(run->prover, goal, missing)
             : NULL;
}

/* A premise is left as a goal only if there is no choice: of two specifications, either may be the wrong one.
 */
static Goal *use_leaving_premises(Run *run, Goal *goal, const Focus *focus) {
  Execution *execution = run->execution;
  Checkpoint before = checkpoint_take(run->prover, goal);
  size_t used_names = execution->names ? execution->names->used : 0;
  const Specification *only = NULL;
  for (size_t i = 0; run->marked.count > 1 && i < run->marked.count; i++) {
    if (!use_specification(run, goal, focus, run->marked.items[i], true)) continue;
    checkpoint_undo_moves(&before);
    if (execution->names) execution->names->used = used_names;
    if (only) return NULL;
    only = run->marked.items[i];
  }
  if (run->marked.count == 1) only = run->marked.items[0];
  return only ? use_specification(run, goal, focus, only, true) : NULL;
}

/* What a listed specification or a hypothesis lacks stays the reason for a halt. */
static Goal *use_marked(Run *run, Goal *goal, const Focus *focus) {
  Execution *execution = run->execution;
  Halt given = execution->halt;
  bool may_leave = execution->leaves_premises && !execution->binder && !given.specification;
  Goal *next = may_leave && run->marked.count == 1 ? NULL : use_first_of(run, goal, focus, run->marked);
  if (!next && may_leave) next = use_leaving_premises(run, goal, focus);
  if (!next && run->marked.count) next = unfold_for_specification(run, goal);
  if (given.specification) execution->halt = given;
  return next;
}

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
  Halt *halt = &run->execution->halt;
  Goal *next = use_first_of(run, goal, focus, run->marked);
  if (next) return next;
  const Term *needed = halt->subject;
  *halt = (Halt){.kind = needed ? HALT_SIDE_CONDITION : HALT_UNKNOWN, .subject = needed};
  const Term *operand =
      value_of(prover, term_arguments(prover->kernel, focus_redex(focus).expression).items[0]);
  if (!needed && is_of_another_kind(prover, operand, operand_kind)) halt->kind = HALT_STUCK;
  const Term *cell[2];
  if (!is_call(prover, needed, KNOWN_points_to, cell)) return NULL;
  *halt = (Halt){.kind = HALT_NO_CELL, .subject = cell[0]};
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
  run->execution->halt =
      (Halt){.kind = HALT_RANDOM_CHOICE, .subject = term_lambda(prover->kernel, focus->outcome, bias)};
  return NULL;
}

static const Constant *recursive_callee(Prover *prover, const Term *redex) {
  const Term *call[2];
  const Term *parts[3];
  const Term *function = is_call(prover, redex, KNOWN_EApp, call) ? value_of(prover, call[0]) : NULL;
  if (!function) return NULL;
  bool is_named = function->kind == TERM_CONSTANT && function->constant->body;
  if (!is_call(prover, is_named ? function->constant->body : function, KNOWN_VRec, parts) ||
      is_call(prover, parts[0], KNOWN_Anonymous, NULL))
    return NULL;
  return head_constant(function);
}

/* Whether what a specification lacks may be inside a conditioning. */
static bool is_hidden(const Run *run, const Goal *goal) {
  Sequent sequent;
  return sequent_of(run->prover, goal, &sequent) &&
         conditioning_about(run->prover, &sequent, run->execution->halt.subject) != NO_HYPOTHESIS;
}

static Halt halt_at_argument(const Term *random, const Specification *specification) {
  return (Halt){.kind = HALT_RANDOM_CHOICE, .subject = random, .specification = specification};
}

/* The halt for the first specification that would fit the call but for an argument that is random; or
 * HALT_NONE. With a `sequent`, only a requested one counts, and only an argument that has a distribution. */
static Halt awaited_argument(const Run *run, const Focus *focus, const Sequent *sequent) {
  size_t given = run->specifications.count;
  for (size_t i = 0; i < given + run->marked.count; i++) {
    const Specification *specification =
        i < given ? run->specifications.items[i] : run->marked.items[i - given];
    const Term *argument = !sequent || is_requested(specification)
                               ? random_argument(run->prover, specification->rule, focus)
                               : NULL;
    if (argument && (!sequent || hypothesis_about(run->prover, sequent, argument) != NO_HYPOTHESIS))
      return halt_at_argument(argument, specification);
  }
  return (Halt){0};
}

/* The library's triples for one program go from the most special to the most general, and ask for the same
 * bound. So the first that finds its array is the one to use. */
static Goal *step_primitive(Run *run, Goal *goal, const Focus *focus, const Term *pattern) {
  Prover *prover = run->prover;
  Execution *execution = run->execution;
  Halt *halt = &execution->halt;
  Sequent sequent;
  /* A triple for a fixed argument says more than one for a random argument, so it is worth a conditioning. */
  const Term *random = awaited_argument(run, focus, NULL).subject;
  Goal *fixed = random ? sure_fix_in_program(prover, goal, random) : NULL;
  *halt = halt_at_argument(random, NULL);
  if (fixed || (random && sequent_of(prover, goal, &sequent) &&
                hypothesis_about(prover, &sequent, random) != NO_HYPOTHESIS))
    return fixed;
  const Term *needed = NULL;
  for (size_t i = 0;
       i < run->marked.count && (!needed || (is_assertion(prover, needed) && !is_shared(prover, needed)));
       i++) {
    const Specification *specification = run->marked.items[i];
    bool is_own = specification->source == FROM_LIBRARY;
    *halt = (Halt){0};
    Goal *next = use_specification(run, goal, focus, specification,
                                   is_own && execution->leaves_premises && !execution->binder);
    if (next) return next;
    if (is_own && halt->subject && !is_call(prover, halt->subject, KNOWN_sep, NULL)) needed = halt->subject;
  }
  if (!needed)
    return convert_redex(prover, goal, focus, with_whole_operand(prover, goal, focus, pattern, halt));
  *halt = halt_at_primitive(prover, goal, focus, needed);
  return halt->kind == HALT_NO_CELL ? unfold_for(prover, goal, halt->subject) : NULL;
}

/* What keeps a requested specification from the call, and is worth waiting for; or HALT_NONE. A listed one
 * waits only for a hypothesis to be conditioned on. */
static Halt awaited_for_specification(const Run *run, const Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Halt halt = run->execution->halt;
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent)) return (Halt){0};
  if (!halt.specification) return awaited_argument(run, focus, &sequent);
  if (!is_requested(halt.specification)) return (Halt){0};
  halt.kind = HALT_CALL;
  if (is_assertion(prover, halt.subject) && is_hidden(run, goal)) return halt;
  const Term *contents = random_contents(prover, &sequent, halt.subject);
  if (contents) return halt_at_argument(contents, halt.specification);
  return halt.specification->source == FROM_LIST ? (Halt){0} : halt;
}

/* Whether the run ends at this call for the sake of a requested specification. If so, the halt is set. */
static bool waits_at_call(Run *run, const Goal *goal, const Focus *focus) {
  Execution *execution = run->execution;
  Halt halt = awaited_for_specification(run, goal, focus);
  if (halt.kind == HALT_NONE) return false;
  if (execution->passed_specification) {
    *execution->passed_specification = true;
    return false;
  }
  execution->halt = halt;
  return true;
}

/* The first call of a recursive program is opened. A later one is opened on trial, unless a specification
 * fits it. */
static bool may_enter(Run *run, Goal *goal, const Constant *callee) {
  Execution *execution = run->execution;
  bool is_first = true;
  for (size_t i = 0; i < execution->entered.count; i++) is_first &= execution->entered.items[i] != callee;
  bool is_outright = is_first && !(execution->opens_one && execution->entered.count);
  execution->halt.kind = HALT_CALL;
  if (execution->halt.specification && (execution->entered.count || is_hidden(run, goal))) return false;
  if (++run->opened_calls > OPENED_CALL_LIMIT) {
    execution->halt.kind = HALT_ENDLESS;
    run->trial = NULL;
    return false;
  }
  if (is_requested(execution->halt.specification)) {
    execution->bypass = checkpoint_take(execution->prover, goal);
    execution->bypassed = execution->halt;
  }
  execution->entered.capacity = execution->entered.count; /* Other branches share the array. */
  if (is_outright) VECTOR_PUSH(run->prover->arena, &execution->entered, callee);
  run->trial = is_outright ? NULL : goal;
  run->trial_halt = execution->halt;
  return true;
}

static Goal *step_pure(Run *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Kernel *kernel = prover->kernel;
  Level redex = focus_redex(focus);
  const Constant *callee = recursive_callee(prover, redex.expression);
  run->execution->halt.redex = term_lambda(kernel, focus->outcome, redex.expression);
  Halt halt = callee && !run->execution->halt.specification ? awaited_argument(run, focus, NULL) : (Halt){0};
  if (halt.kind != HALT_NONE) {
    run->execution->halt = halt;
    return NULL;
  }
  if (is_call(prover, redex.expression, KNOWN_EApp, NULL) && waits_at_call(run, goal, focus)) return NULL;
  if (callee && !may_enter(run, goal, callee)) return NULL;
  const Theorem *step = step_purely(prover, goal, run->execution->lemmas, focus, &halt);
  if (!step && (halt.kind != HALT_CALL || !run->execution->halt.specification)) run->execution->halt = halt;
  if (!step) run->execution->halt.kind = halt.kind;
  if (!step) return NULL;
  goal = move_redex(prover, goal, focus, KNOWN_wp_pure_context, right_side(step)->argument, step);
  bool is_hidden_next = goal && starts_with_hidden_step(prover, right_side(step)->argument);
  if (is_hidden_next)
    goal = take_hidden_steps(prover, goal,
                             focus_within(prover, focus, focus->levels.count - 1, right_side(step)->argument),
                             run->execution->lemmas, &run->execution->halt);
  bool has_branched =
      is_call(prover, is_hidden_next ? right_side(step)->argument : redex.expression, KNOWN_EIf, NULL);
  if (goal && has_branched) run->trial = NULL;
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

static Halt halt_at_choice(Prover *prover, const Term *redex, const Term *choice) {
  return (Halt){.kind = is_random(prover, choice->type) ? HALT_RANDOM_CHOICE : HALT_CHOICE,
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
    run->execution->halt = halt_at_choice(prover, NULL, choice);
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
      run->execution->halt =
          (Halt){.kind = HALT_NO_CELL, .subject = term_lambda(prover->kernel, focus->outcome, cells[i])};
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
    return take_hidden_steps(prover, goal, *focus, run->execution->lemmas, &run->execution->halt);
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
  Sequent sequent;
  for (size_t i = 0; sequent_of(prover, goal, &sequent) && i < sequent.hypotheses.count; i++) {
    const Term *variable = sure_solved_variable(prover, goal, sequent.hypotheses.items[i]);
    Goal *next =
        term_has_variable(prover->kernel, operands, variable) ? sure_eliminate(prover, goal, i, false) : NULL;
    if (next && !term_has_variable(prover->kernel, mode_conclusion(next)->function, variable)) return next;
    goal_reopen(goal);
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

static void collect_specifications(Run *run, const Goal *goal) {
  const Lemmas *lemmas = run->execution->lemmas;
  for (size_t i = 0; lemmas && i < lemmas->theorems.count; i++) {
    const char *name = i < lemmas->names.count ? lemmas->names.items[i] : NULL;
    add_specification(run, lemmas->theorems.items[i], name ? name : "the specification",
                      name && !goal_find(goal, name) ? FROM_LIST : FROM_HYPOTHESIS);
  }
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (fact->theorem)
      add_specification(run, fact->theorem, fact->name ? fact->name : "a hypothesis", FROM_HYPOTHESIS);
  }
}

/* One step, also where the redex has to be simplified first. If that does not help it is undone, so that
 * specifications still fit the program. NULL with the halt set. */
static Goal *step_once(Run *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Halt *halt = &run->execution->halt;
  Goal *next = step_redex(run, goal, focus);
  const Term *redex = focus_redex(focus).expression;
  if (next) return next;
  goal_reopen(goal);
  if ((next = substitute_in(prover, goal, halt->kind == HALT_RANDOM_CHOICE ? halt->subject : redex)))
    return next;
  if (halt->kind == HALT_RANDOM_CHOICE && (next = settle_choice(run, goal, halt->subject))) return next;
  bool may_be_hidden = halt->kind != HALT_CALL && halt->kind != HALT_STUCK && halt->kind != HALT_ENDLESS &&
                       !halt->specification;
  if (may_be_hidden && (next = hints_open(prover, goal, run->execution->lemmas, redex))) return next;
  Focus simpler = *focus;
  if (halt->kind == HALT_CALL) simpler.levels.count = call_level(prover, focus) + 1;
  redex = focus_redex(&simpler).expression;
  if (halt->kind == HALT_UNKNOWN || halt->kind == HALT_NO_CELL ||
      (halt->kind == HALT_CALL && choice_behind(prover, goal, halt)))
    next = convert_redex(prover, goal, &simpler, simplify(prover, goal, run->execution->lemmas, redex));
  if (next && focus_program(prover, next, &simpler)) {
    *halt = (Halt){0};
    focus_primitive(prover, run->execution->lemmas, &simpler);
    if ((next = step_redex(run, next, &simpler))) return next;
    goal_reopen(goal);
  }
  halt->redex = term_lambda(prover->kernel, focus->outcome, redex);
  if (halt->kind == HALT_NONE) halt->kind = HALT_UNKNOWN;
  const Term *choice = choice_behind(prover, goal, halt);
  if (choice) *halt = halt_at_choice(prover, halt->redex, choice);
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
  if (run->steps_singly || run->execution->step_limit || run->trial ||
      !is_long_sequence(run->prover, focus->levels.items[0].expression))
    return false;
  for (size_t i = 0; i < run->specifications.count; i++) {
    const Term *program = run->specifications.items[i]->rule->conclusion->argument->function->argument;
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
      run->trial = NULL;
    } else if (focus.levels.count == 1 && !execution->binder &&
               is_call(prover, focus_redex(&focus).expression, KNOWN_ELet, NULL)) {
      run->steps_singly = false;
    }
    focus_primitive(prover, execution->lemmas, &focus);
    if (!next) next = step_once(run, goal, &focus);
    if (!next) break;
    execution->halt = (Halt){0};
    goal = next;
  }
  return goal;
}

Goal *wp_run(Execution *execution, Goal *goal) {
  Run run = {.execution = execution, .prover = execution->prover};
  collect_specifications(&run, goal);
  execution->halt = (Halt){0};
  goal = run_steps(&run, goal);
  if (!run.trial || execution->halt.kind == HALT_NONE || execution->halt.kind == HALT_STUCK) return goal;
  if (execution->splits_cases && execution->halt.kind == HALT_CHOICE &&
      is_among_few(execution->prover, goal, execution->halt.subject))
    return goal;
  goal_reopen(run.trial);
  execution->halt = run.trial_halt;
  return run.trial;
}

/* primitives.c: the steps that the library's triples take: on the heap, on coins, and calls such as `rand n`
 * and `a[i]`. Such a call is one step of the program, and its body is shown only to a step that lists it. */
#include "tactic/wp/run.h"

#include "elab/known/data.h"
#include "elab/known/hint.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/frame_plan.h"
#include "tactic/separation/sure.h"

/* ---- The heap and coins ---- */

static bool holds_cell(Prover *prover, const Goal *goal, const Term *location) {
  Terms held = mode_hypotheses(prover, goal);
  for (size_t i = 0; i < held.count; i++)
    if (is_call(prover, held.items[i], KNOWN_points_to, NULL) &&
        term_equal(prover->kernel, left_operand(held.items[i]), location))
      return true;
  return false;
}

static Goal *step_effect(Execution *run, Goal *goal, const Focus *focus, KnownName operand_kind) {
  Prover *prover = run->prover;
  Goal *next = use_first_of(run, goal, focus, run->marked);
  if (next) return next;
  const Term *needed = run->blocker.subject;
  const Term *operand = value_of(prover, term_arguments(prover->kernel, focus_redex(focus)).items[0]);
  run->blocker = (Blocker){needed ? BLOCKED_SIDE_CONDITION : BLOCKED_UNKNOWN, .subject = needed};
  if (!needed && is_of_another_kind(prover, operand, operand_kind)) run->blocker.kind = BLOCKED_STUCK;
  const Term *cell[2];
  if (!is_call(prover, needed, KNOWN_points_to, cell)) return NULL;
  run->blocker = (Blocker){BLOCKED_NO_CELL, .subject = cell[0]};
  /* A computed location may be anywhere in a predicate, which should then stay whole for a lemma about it. */
  next = unfold_for(prover, goal, cell[0]);
  return cell[0]->kind == TERM_VARIABLE || holds_cell(prover, next, cell[0]) ? next : NULL;
}

static Goal *step_sample(Execution *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  const Term *bias = value_of(prover, focus_redex(focus)->argument);
  if (is_call(prover, bias, KNOWN_VInt, NULL))
    return convert_redex(prover, goal, focus,
                         convert_unfold_all(prover, head_constant(bias), focus_redex(focus)));
  if (!term_has_variable(prover->kernel, bias, focus->outcome))
    return step_effect(run, goal, focus, KNOWN_VNum);
  run->blocker = blocked_at_choice(prover, over_outcomes(focus, bias));
  return NULL;
}

/* ---- Calls ---- */

static size_t operand_count(Prover *prover, const Term *call) {
  size_t count = 0;
  for (const Term *parts[2]; is_call(prover, call, KNOWN_EApp, parts); call = parts[0]) count++;
  return count;
}

/* The program of the library's triple for what the redex calls, which may still lack operands; or NULL. */
static const Term *callee_pattern(const Execution *run, const Focus *focus) {
  Prover *prover = run->prover;
  if (!is_call(prover, focus_redex(focus), KNOWN_EApp, NULL)) return NULL;
  const Constant *callee = hint_program_head(prover->theory, focus_redex(focus));
  Entities triples = prover_hints(prover, "specification", callee);
  if (!triples.count || lists_definition(run->lemmas, callee) || !is_library_entity(prover, triples.items[0]))
    return NULL;
  const Term *pattern = at_focus(focus, specified_program(prover, rule_of_entity(prover, triples.items[0])));
  /* Triples are filed by name, and the callee may be a user's own program of that name. */
  return hint_program_head(prover->theory, pattern) == callee ? pattern : NULL;
}

void focus_primitive(const Execution *run, Focus *focus) {
  size_t count = operand_count(run->prover, callee_pattern(run, focus));
  if (count && call_level(run->prover, focus) + count <= focus->levels.count)
    focus->levels.count -= count - 1;
}

/* The blocker at a call whose triples lack `needed`: a bound, or the array. */
static Blocker blocked_for_want_of(Prover *prover, const Goal *goal, const Focus *focus, const Term *needed) {
  if (is_call(prover, needed, KNOWN_surely, &needed)) needed = at_focus(focus, needed);
  if (!is_assertion(prover, needed)) {
    bool is_false = prove_quickly(prover, goal, NULL, negation(prover->kernel, needed)) != NULL;
    return (Blocker){is_false ? BLOCKED_STUCK : BLOCKED_SIDE_CONDITION,
                     .subject = over_outcomes(focus, needed)};
  }
  const Term *array = frame_subject(prover, needed);
  const Term *value = at_focus(focus, array);
  if (is_of_another_kind(prover, value, KNOWN_VPair) || is_call(prover, value, KNOWN_VPair, NULL))
    return (Blocker){.kind = BLOCKED_STUCK};
  return (Blocker){array ? BLOCKED_NO_CELL : BLOCKED_UNKNOWN, .subject = array};
}

/* For a call that no triple matches: writes a number as a whole one, where the triples have one. */
static Goal *with_whole_operand(Execution *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Kernel *kernel = prover->kernel;
  run->blocker = (Blocker){.kind = BLOCKED_UNKNOWN};
  for (const Term *call = focus_redex(focus), *pattern = callee_pattern(run, focus);
       operand_count(prover, call); call = left_operand(call), pattern = left_operand(pattern)) {
    const Term *value = value_of(prover, call->argument);
    const Term *number = NULL;
    if (!is_call(prover, value_of(prover, pattern->argument), KNOWN_VInt, NULL)) continue;
    if (is_of_another_kind(prover, value, KNOWN_VNum)) run->blocker.kind = BLOCKED_STUCK;
    if (!is_call(prover, value, KNOWN_VNum, &number)) continue;
    const Term *whole = term_unary(kernel, BUILTIN_FLOOR, number);
    const Term *same =
        term_binary(kernel, BUILTIN_EQUAL, value, KNOWN_CALL(prover->theory, KNOWN_VInt, whole));
    const Theorem *equation = prove_quickly(prover, goal, NULL, same);
    if (equation)
      return convert_redex(prover, goal, focus, convert_occurrences(kernel, equation, focus_redex(focus)));
    same = term_binary(kernel, BUILTIN_EQUAL, number, term_unary(kernel, BUILTIN_TO_REAL, whole));
    run->blocker = blocked_for_want_of(prover, goal, focus, same);
  }
  return NULL;
}

/* The library's triples for one program go from the most special to the most general, and ask for the same
 * bound. So the first that finds its array is the one to use. */
static Goal *step_call(Execution *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Blocker *blocker = &run->blocker;
  /* A triple for a fixed argument says more than one for a random argument, so it is worth a conditioning. */
  const Term *random = awaited_argument(run, NULL, focus).subject;
  Goal *next = random ? sure_fix_in_program(prover, goal, random) : NULL;
  *blocker = (Blocker){BLOCKED_RANDOM_CHOICE, .subject = random};
  if (next || (random && may_condition_on(prover, goal, random))) return next;
  const Term *needed = NULL;
  for (size_t i = 0; i < run->marked.count; i++) {
    bool is_own = run->marked.items[i].source == FROM_LIBRARY;
    *blocker = (Blocker){0};
    next = use_specification(run, goal, focus, &run->marked.items[i],
                             is_own && run->leaves_premises && !run->binder);
    if (next) return next;
    if (!is_own || !blocker->subject || is_call(prover, blocker->subject, KNOWN_sep, NULL)) continue;
    needed = blocker->subject;
    if (!is_assertion(prover, needed) || is_shared(prover, needed)) break;
  }
  if (!needed) return with_whole_operand(run, goal, focus);
  *blocker = blocked_for_want_of(prover, goal, focus, needed);
  return blocker->kind == BLOCKED_NO_CELL ? unfold_for(prover, goal, blocker->subject) : NULL;
}

bool is_primitive(const Execution *run, const Focus *focus) {
  Prover *prover = run->prover;
  const Term *redex = focus_redex(focus);
  const Term *pattern = callee_pattern(run, focus);
  if (pattern) return operand_count(prover, pattern) == operand_count(prover, redex);
  return is_call(prover, redex, KNOWN_ERef, NULL) || is_call(prover, redex, KNOWN_ELoad, NULL) ||
         is_call(prover, redex, KNOWN_EStore, NULL) || is_call(prover, redex, KNOWN_ESample, NULL);
}

/* Framing takes the last slice of an array, so each goes to the front once it has been tried. */
static Goal *step_call_in_any_slice(Execution *run, Goal *goal, const Focus *focus) {
  Prover *prover = run->prover;
  Sequent sequent = {0};
  Goal *next = step_call(run, goal, focus);
  for (size_t tried = 0; !next && sequent_of(prover, goal, &sequent) && tried < sequent.hypotheses.count;
       tried++) {
    size_t i = sequent.hypotheses.count - 1;
    bool is_slice = is_call(prover, sequent.hypotheses.items[i], KNOWN_points_to_slice, NULL);
    goal = mode_focus(prover, goal, i);
    if (is_slice) next = step_call(run, goal, focus);
  }
  return next;
}

Goal *run_primitive(Execution *run, Goal *goal, const Focus *focus) {
  if (is_call(run->prover, focus_redex(focus), KNOWN_EApp, NULL))
    return step_call_in_any_slice(run, goal, focus);
  if (is_call(run->prover, focus_redex(focus), KNOWN_ESample, NULL)) return step_sample(run, goal, focus);
  return step_effect(run, goal, focus, KNOWN_VLoc);
}

/* program.c: steps on the program of a `wp`. */
#include "tactic/steps/pattern.h"
#include "tactic/wp/wp.h"

static Goal *start_program(Step *step, Focus *focus) {
  Goal *goal = mode_start(step->prover, goal_introduce(step->prover, step->goal));
  if (focus_program(step->prover, goal, focus)) return goal;
  return PROVER_REFUSE(step->prover, "this step needs a triple, or a conclusion that is a `wp`");
}

static const char *why_stopped(const Execution *execution, const Goal *goal) {
  if (execution->blocker.kind != NOT_BLOCKED) return wp_explain(execution->prover, goal, &execution->blocker);
  return focus_program(execution->prover, goal, &(Focus){0}) ? "the steps that were asked for end sooner"
                                                             : "the program has returned";
}

bool step_wp(Step *step) {
  Prover *prover = step->prover;
  Focus focus;
  Lemmas lemmas;
  Execution execution = {.prover = prover, .lemmas = &lemmas, .opens_one = true, .leaves_premises = true};
  NameSupply *names = &execution.names;
  Goal *goal = start_program(step, &focus);
  bool is_counted = step_peek(&step->reader) == TOKEN_NUMBER;
  if (!goal || (is_counted && !step_read_number(&step->reader, &execution.step_limit))) return false;
  if (is_counted && execution.step_limit == 0)
    return prover_fail(prover, "`wp` takes at least one step; with no number, it takes all that it can");
  if (!step_read_lemmas(step, goal, &lemmas)) return false;
  StepReader at_names = step->reader;
  if (!step_read_names(step, goal, names)) return false;
  warn_of_repeated_name(at_names, names, 0, names->names.count);
  Goal *rest = forget_unused_results(prover, wp_run(&execution, goal));
  if (execution.entered.count) {
    rest = goal_again(prover, rest);
    rest->opened.capacity = rest->opened.count;
    VECTOR_PUSH(prover->arena, &rest->opened, execution.entered.items[0]);
  }
  prover->failed_goal = rest;
  if (execution.blocker.kind == BLOCKED_STUCK)
    return prover_fail(prover, "%s", wp_explain(prover, rest, &execution.blocker));
  if (names->used < names->names.count)
    return prover_fail(prover, "there is no new variable to call `%s`: %s",
                       names->names.items[names->used] ? names->names.items[names->used] : "_",
                       why_stopped(&execution, rest));
  return true;
}

bool step_bind(Step *step) {
  Prover *prover = step->prover;
  Focus focus;
  Goal *goal = start_program(step, &focus);
  if (!goal) return false;
  size_t level = call_level(prover, &focus);
  bool is_given = step_peek(&step->reader) == TOKEN_NUMBER;
  if (is_given && !step_read_number(&step->reader, &level)) return false;
  if (is_given && level == 0)
    return prover_fail(prover, "level 0 is the whole program: its parts are counted from 1");
  if (level == 0 || level >= focus.levels.count)
    return prover_fail(prover,
                       focus.levels.count == 1 || level == 0
                           ? "the whole program is what runs next, so there is no part to bind"
                           : "the part that runs next is at level %zu, and there is none deeper",
                       focus.levels.count - 1);
  return wp_bind_level(prover, goal, &focus, focus.levels.items[level]) != NULL;
}

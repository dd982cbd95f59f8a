/* connective.c: steps that prove a connective, pure or in the proof mode. */
#include "tactic/goal/checkpoint.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/steps/pattern.h"
#include "tactic/wp/use_theorem.h"

/* The goal as one whose claim, or conclusion, shows its connective. */
static Goal *opened(Prover *prover, Goal *goal) {
  if (!is_call(prover, goal->claim, KNOWN_entails, NULL)) return goal;
  goal = mode_start(prover, goal);
  if (!goal) return NULL;
  if (is_call(prover, mode_conclusion(goal), KNOWN_pure, NULL)) return introduce_conclusion(prover, goal);
  return mode_convert_conclusion(prover, goal, unfold_predicate(prover, mode_conclusion(goal)));
}

static Goal *by_law(Prover *prover, Goal *goal, Law law, size_t premise_count) {
  return goal_split(
      prover, goal,
      rule_towards(prover->kernel, rule_open(prover->kernel, theorem_law(prover->kernel, law)), goal->claim),
      premise_count);
}

static bool is_not(Prover *prover, const Goal *goal, const char *what) {
  return prover_fail(prover, "this step needs %s, but the conclusion is %s", what,
                     prover_quote(prover, goal_conclusion(prover, goal)));
}

bool step_split(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = opened(prover, step->goal);
  if (!goal) return false;
  if (is_call(prover, goal->claim, KNOWN_entails, NULL) &&
      is_call(prover, mode_conclusion(goal), KNOWN_sep, NULL)) {
    Side *sides = mode_sides(prover, goal);
    step_accept(&step->reader, TOKEN_WITH);
    return (step_at_end(&step->reader) || step_read_selection(step, goal, sides)) &&
           mode_split(prover, goal, sides);
  }
  bool has_two_parts = is_call(prover, goal_conclusion(prover, goal), KNOWN_conj, NULL) ||
                       term_is(goal->claim, BUILTIN_EQUAL, NULL);
  return by_law(prover, goal, LAW_AND_INTRO, 2) || by_law(prover, goal, LAW_IFF_INTRO, 2) ||
         (has_two_parts && introduce_conclusion(prover, goal)) ||
         is_not(prover, goal, "`/\\`, `**`, `<->` or `-||-`");
}

static bool choose_side(Step *step, Law law, size_t side) {
  Prover *prover = step->prover;
  Goal *goal = opened(prover, step->goal);
  if (!goal) return false;
  if (by_law(prover, goal, law, 1)) return true;
  if (!is_call(prover, mode_conclusion(goal), KNOWN_disj, NULL)) return is_not(prover, goal, "a disjunction");
  return mode_strengthen(prover, goal, injection(prover, mode_conclusion(goal), side)) != NULL;
}

bool step_left(Step *step) {
  return choose_side(step, LAW_OR_LEFT, 0);
}

bool step_right(Step *step) {
  return choose_side(step, LAW_OR_RIGHT, 1);
}

/* Brings the first `exists` among the `**`s of the conclusion to its top. */
static Goal *exists_first(Prover *prover, Goal *goal) {
  const Term *parts[2];
  if (!is_call(prover, mode_conclusion(goal), KNOWN_sep, parts)) return goal;
  return mode_convert_conclusion(prover, goal, hoist_exists(prover, mode_conclusion(goal)));
}

bool step_witness(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  do {
    const Term *predicate = NULL;
    goal = opened(prover, goal);
    if (!goal) return false;
    bool is_pure = term_is(goal->claim, BUILTIN_EXISTS, &predicate);
    if (!is_pure && is_call(prover, goal->claim, KNOWN_entails, NULL)) goal = exists_first(prover, goal);
    if (!is_pure && !is_call(prover, mode_conclusion(goal), KNOWN_there_exists, &predicate))
      return is_not(prover, goal, "`exists`");
    const Term *witness =
        step_elaborate(step, goal, step_read_term(&step->reader), type_domain(predicate->type), false);
    goal = is_pure ? goal_because(prover, goal,
                                  derive_law(prover->kernel, LAW_EXISTS_INTRO, TERMS(predicate, witness)))
                   : mode_strengthen(prover, goal, LEMMA_AT(prover, there_exists_intro, predicate, witness));
  } while (goal && step_accept(&step->reader, TOKEN_COMMA));
  return goal != NULL;
}

bool step_modal(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = mode_start(prover, step->goal);
  return mode_introduce_update(prover, goal) || mode_enter_modality(prover, goal) ||
         is_not(prover, step->goal, "`|==>`, `box` or `frameable`");
}

bool step_ext(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  do {
    const Term *sides[2];
    const char *name = NULL;
    if (!term_is(goal->claim, BUILTIN_EQUAL, sides) || !type_domain(sides[0]->type))
      return is_not(prover, goal, "an equation between functions");
    if (!step_at_end(&step->reader) && !(name = step_read_new_name(step, goal))) return false;
    const char *usual =
        term_fresh_argument(prover->kernel, sides[0], is_random(prover, sides[0]->type) ? "o" : "x")->name;
    goal = goal_fix(prover, goal_pointwise(prover, goal, usual), name ? name : usual);
  } while (goal && !step_at_end(&step->reader));
  return goal != NULL;
}

bool step_contradiction(Step *step) {
  Prover *prover = step->prover;
  const char *name = NULL;
  if (step_accept_word(&step->reader, "as") && !(name = step_read_new_name(step, step->goal))) return false;
  Goal *goal = goal_assume(prover, by_law(prover, step->goal, LAW_CONTRADICTION, 1), name);
  return (name ? goal : goal_forget(prover, goal, goal_newest(goal))) != NULL;
}

bool step_primitive(Step *step) {
  Prover *prover = step->prover;
  Checkpoint before = checkpoint_take(prover, step->goal);
  for (Law law = 0; law < LAW_COUNT; law++) {
    if (apply_directly(prover, step->goal, theorem_law(prover->kernel, law), "primitive") &&
        goal_is_proved(step->goal))
      return true;
    checkpoint_rollback(&before);
  }
  return prover_fail(prover, "the goal is not one of the kernel's laws");
}

bool step_sorry(Step *step) {
  for (size_t i = 0; i < step->goals.count; i++) goal_admit(step->prover, step->goals.items[i]);
  step->admits = true;
  return true;
}

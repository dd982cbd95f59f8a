/* apply.c: steps that use a theorem or a hypothesis. */
#include "tactic/wp/use_theorem.h"

#include "tactic/goal/checkpoint.h"
#include "tactic/separation/frame.h"
#include "tactic/steps/pattern.h"

/* The hypothesis that a rule is applied at is no side condition of it. */
static void unmark_premise(Prover *prover, Goal *tree, const Term *given) {
  for (; tree->child_count > 0; tree = &tree->children[0]) {
    Goal *last = &tree->children[tree->child_count - 1];
    if (term_equal(prover->kernel, last->claim, given)) last->is_premise = false;
  }
}

static bool apply_at_fact(Step *step, const Citation *citation, const Fact *fact) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  const Pattern *pattern = NULL;
  if (step_accept_word(&step->reader, "as") && !(pattern = step_read_pattern(step))) return false;
  Theorems readings = readings_of(prover, citation->theorem);
  for (size_t i = 0; i < readings.count; i++) {
    const Rule *rule = rule_open(prover->kernel, readings.items[i]);
    for (size_t j = 0; j < rule->premises.count; j++) {
      Match match = {.kernel = prover->kernel};
      if (!match_term(&match, rule->premises.items[j], fact->term)) continue;
      match_premises(prover, goal, rule, &match);
      const Theorem *theorem = rule_conclude(prover, &goal, rule, &match, citation->name);
      unmark_premise(prover, step->goal, fact->term);
      return pattern ? destruct_theorem(prover, goal_forget(prover, goal, fact), theorem, pattern)
                     : goal_replace(prover, goal, fact, theorem) != NULL;
    }
  }
  return prover_fail(prover, "`%s` has no premise that matches %s", citation->name,
                     prover_quote(prover, fact->term));
}

static bool apply_at(Step *step, const Citation *citation) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  StepReader start = step->reader;
  const char *name = step_read_hypothesis(step, goal);
  if (!name) return false;
  if (goal_find(goal, name)) return apply_at_fact(step, citation, goal_find(goal, name));
  step->reader = start;
  Side *offered = ARENA_ARRAY(prover->arena, Side, goal->labels.count);
  if (!step_read_selection(step, goal, offered)) return false;
  if (citation->is_spatial) offered[label_index(goal, citation->name)] = SIDE_LEFT;
  bool keeps_name =
      !step_at_word(&step->reader, "as") && !is_shared(prover, place_term(prover, goal, (Place){name}));
  const Pattern *pattern =
      keeps_name ? &(Pattern){.kind = PATTERN_NAME, .name = name} : step_read_as_pattern(step);
  return pattern && use_citation(prover, goal, citation, offered, pattern);
}

bool step_apply(Step *step) {
  Citation citation;
  if (!step_read_theorem(step, step->goal, &citation)) return false;
  step->goal->reports_premises = true;
  return step_accept_word(&step->reader, "at") ? apply_at(step, &citation)
                                               : apply_citation(step->prover, step->goal, &citation);
}

static bool finish(Prover *prover, Goal *goal, const char *name) {
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *started = mode_start(prover, goal);
  Goal *rest = NULL;
  if (started && frame_conclusion(prover, started, (FrameOptions){0}, &rest) && !rest) return true;
  const Term *missing = rest ? mode_conclusion(rest) : started ? mode_conclusion(started) : goal->claim;
  checkpoint_undo_moves(&before);
  if (goal_close(prover, goal, prove_side_condition(prover, goal, true))) return true;
  return prover_fail(prover, "`%s` also needs %s, which does not follow at once; `apply` leaves it as a goal",
                     name, prover_quote(prover, missing));
}

bool step_exact(Step *step) {
  Prover *prover = step->prover;
  Citation citation;
  if (!step_read_theorem(step, step->goal, &citation) || !apply_citation(prover, step->goal, &citation))
    return false;
  Goals leaves = goal_leaves(prover, step->goal);
  for (size_t i = 0; i < leaves.count; i++)
    if (!finish(prover, leaves.items[i], citation.name)) return false;
  return true;
}

bool step_frame(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = mode_start(prover, step->goal);
  if (!goal) return prover_fail(prover, "`frame` needs a goal that is an entailment");
  Side *offered = step_at_end(&step->reader) ? NULL : ARENA_ARRAY(prover->arena, Side, goal->labels.count);
  if (offered && !step_read_selection(step, goal, offered)) return false;
  if (frame_conclusion(prover, goal, (FrameOptions){.offered = offered}, NULL)) return true;
  prover->failed_goal = goal;
  const char *mismatch = frame_mismatch(prover, goal);
  return prover_fail(prover, "there is nothing to frame: %s",
                     mismatch ? mismatch : frame_explain(prover, goal, mode_conclusion(goal)));
}

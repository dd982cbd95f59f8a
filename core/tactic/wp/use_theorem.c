#include "tactic/wp/use_theorem.h"

#include "tactic/goal/rewrite.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/wp/fit.h"
#include "tactic/wp/run.h"

/* From `P |- forall x. Q`, `P |- Q` at an unknown; the same from `box Q` or `frameable Q`.
 * From `P |- A -* Q` or `P |- A -> Q`, `P ** A |- Q`. */
static const Theorem *peel(Prover *prover, const Theorem *entailment) {
  const Term *given = right_side(entailment);
  const Term *parts[2];
  if (is_call(prover, given, KNOWN_for_all, parts)) {
    const char *name = term_fresh_argument(prover->kernel, parts[0], "x")->name;
    const Term *unknown = term_unknown(prover->kernel, name, type_domain(parts[0]->type));
    return entails_then(prover, entailment, lemma_on(prover, KNOWN_for_all_elim, TERMS(parts[0], unknown)));
  }
  if (is_call(prover, given, KNOWN_persistently, NULL) || is_call(prover, given, KNOWN_frameable, NULL))
    return entails_then(prover, entailment, marked_from(prover, NULL, "projection", given));
  if (is_call(prover, given, KNOWN_impl, NULL))
    entailment = entails_then(prover, entailment, marked_from(prover, NULL, "projection", given));
  if (!is_call(prover, right_side(entailment), KNOWN_wand, parts)) return NULL;
  const Theorem *lemma = lemma_on(prover, KNOWN_wand_elim, TERMS(left_side(entailment), parts[0], parts[1]));
  return theorem_mp(prover->kernel, lemma, entailment);
}

/* A theorem that concludes an entailment, as it stands and then peeled again and again. None for any other.
 */
static Rules peeled_forms(Prover *prover, const Theorem *theorem) {
  Kernel *kernel = prover->kernel;
  Rules forms = {0};
  for (const Rule *rule = rule_open(kernel, theorem);
       rule && is_call(prover, rule->conclusion, KNOWN_entails, NULL);) {
    VECTOR_PUSH(prover->arena, &forms, rule);
    const Theorem *peeled = peel(prover, derive_assuming(kernel, rule->theorem, rule->premises));
    rule = rule_open(kernel, derive_discharging(kernel, rule->premises, peeled));
  }
  return forms;
}

/* Replaces the conclusion by what the rule needs for it, less the hypothesis that the rule came from. */
static bool apply_entailment(Prover *prover, Goal *goal, const Rule *rule, const Citation *citation) {
  Match match = {.kernel = prover->kernel};
  if (!match_term(&match, rule->conclusion->argument, mode_conclusion(goal))) return false;
  const Term *needed = match_fill(&match, left_operand(rule->conclusion));
  if (needed->has_unknown)
    frame_plan(prover, goal, needed, &match, (FrameOptions){.leaves_obligations = true});
  match_premises(prover, goal, rule, &match);
  const Theorem *entailment = rule_conclude(prover, &goal, rule, &match, citation->name);
  goal = entailment ? mode_strengthen(prover, goal, entailment) : NULL;
  goal = goal ? mode_convert_conclusion(prover, goal, tidy_conjuncts(prover, mode_conclusion(goal))) : NULL;
  if (!goal) return false;
  if (is_emp(prover, mode_conclusion(goal)))
    return goal_close(prover, goal, LEMMA_TOWARDS(prover, emp_intro, goal->claim));
  if (!citation->is_spatial) return true;
  Side *offered = ARENA_ARRAY(prover->arena, Side, goal->labels.count);
  size_t own = label_index(goal, citation->name);
  for (size_t i = 0; own == NO_HYPOTHESIS && i < goal->labels.count; i++)
    if (term_equal(prover->kernel, mode_hypothesis(prover, goal, i), left_side(citation->theorem))) own = i;
  if (own != NO_HYPOTHESIS) offered[own] = SIDE_LEFT;
  frame_conclusion(prover, goal, (FrameOptions){.offered = offered}, NULL);
  return true;
}

/* A triple applies to any part of the program that is about to run, whatever the postcondition. */
static bool apply_triple(Prover *prover, Goal *goal, const Rule *rule, const char *name) {
  Execution execution = {.prover = prover};
  Focus focus;
  if (!focus_program(prover, goal, &focus)) return false;
  if (use_triple(&execution, goal, &focus, &(Specification){rule, name, FROM_LIST})) return true;
  return execution.blocker.subject && prover_fail(prover, "`%s` fits the program, but %s", name,
                                                  frame_explain(prover, goal, execution.blocker.subject));
}

bool apply_in_mode(Prover *prover, Goal *goal, const Citation *citation) {
  Theorems readings = readings_of(prover, citation->theorem);
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *started = mode_start(prover, goal);
  Checkpoint in_mode = checkpoint_take(prover, started);
  for (size_t i = 0; started && i < readings.count; i++) {
    Rules forms = peeled_forms(prover, readings.items[i]);
    for (size_t j = 0; j < forms.count; j++) {
      if (apply_entailment(prover, started, forms.items[j], citation)) return true;
      checkpoint_undo_moves(&in_mode);
      if (!citation->is_spatial && apply_triple(prover, started, forms.items[j], citation->name)) return true;
    }
  }
  return checkpoint_undo_moves(&before);
}

static bool is_computing_an_argument(Prover *prover, const Goal *goal) {
  Focus focus;
  if (!focus_program(prover, goal, &focus)) return false;
  const Term *redex = focus_redex(&focus);
  if (!is_call(prover, redex, KNOWN_EBinary, NULL) && !is_call(prover, redex, KNOWN_EUnary, NULL))
    return false;
  for (size_t i = 0; i < focus.levels.count; i++)
    if (has_pending_operand(prover, focus.levels.items[i].expression)) return true;
  return false;
}

/* A triple about `f n` fits `f (k + 1)` once the operators in the arguments have run. */
static bool apply_after_operators(Prover *prover, Goal *goal, const Citation *citation) {
  Checkpoint before = checkpoint_take(prover, goal);
  for (goal = mode_start(prover, goal); is_computing_an_argument(prover, goal);) {
    Goal *next = wp_run(&(Execution){.prover = prover, .step_limit = 1}, goal);
    if (next == goal) break;
    if (apply_in_mode(prover, goal = next, citation)) return true;
  }
  return checkpoint_undo_moves(&before);
}

bool apply_citation(Prover *prover, Goal *goal, const Citation *citation) {
  const Rule *rule = rule_open(prover->kernel, citation->theorem);
  const Term *sides[2];
  bool is_entailment = is_call(prover, rule->conclusion, KNOWN_entails, sides);
  /* A rule about any context, such as `wand_intro`, applies to the whole entailment. */
  bool is_structural = is_entailment && rule->premises.count && is_unknown_variable(sides[0]);
  bool mode_first = citation->is_spatial || (goal->labels.count && !is_structural);
  prover->failure = NULL;
  if (mode_first && apply_in_mode(prover, goal, citation)) return true;
  if (!citation->is_spatial && apply_directly(prover, goal, citation->theorem, citation->name)) return true;
  if (!mode_first && !prover->failure && apply_in_mode(prover, goal, citation)) return true;
  if (!prover->failure && is_entailment && apply_after_operators(prover, goal, citation)) return true;
  if (prover->failure) return false;
  const Theorem *fit = is_entailment ? NULL : fit_by_numbers(prover, goal, rule->conclusion);
  Checkpoint before = checkpoint_take(prover, goal);
  if (fit && apply_rule(prover, goal_convert(prover, goal, fit), rule, citation->name)) return true;
  checkpoint_undo_moves(&before);
  return prover_fail(prover, "`%s` does not match the goal: it concludes %s", citation->name,
                     prover_quote(prover, citation->is_spatial ? sides[1] : rule->conclusion));
}

static bool use_entailment(Prover *prover, Goal *goal, const Rule *rule, const char *name,
                           const Side *offered, const Pattern *pattern) {
  Match match = {.kernel = prover->kernel};
  FrameOptions options = {.offered = offered, .leaves_obligations = true};
  const FramePlan *plan = frame_plan(prover, goal, left_operand(rule->conclusion), &match, options);
  if (frame_missing(plan))
    return prover_fail(prover, "`%s` cannot be used: %s", name,
                       frame_explain(prover, goal, frame_missing(plan)));
  return destruct_first(prover, use_forward(goal, plan, rule, name), pattern);
}

static bool use_proposition(Prover *prover, Goal *goal, const Citation *citation, const Pattern *pattern) {
  const Rule *rule = rule_open(prover->kernel, citation->theorem);
  Match match = {.kernel = prover->kernel};
  match_premises(prover, goal, rule, &match);
  const Theorem *theorem = rule_conclude(prover, &goal, rule, &match, citation->name);
  return destruct_theorem(prover, goal, theorem, pattern);
}

bool use_citation(Prover *prover, Goal *goal, const Citation *citation, const Side *offered,
                  const Pattern *pattern) {
  Theorems readings = readings_of(prover, citation->theorem);
  const char *failure = NULL;
  Checkpoint before = checkpoint_take(prover, goal);
  Goal *started = offered ? goal : mode_start(prover, goal);
  Checkpoint in_mode = checkpoint_take(prover, started);
  for (size_t i = 0; started && i < readings.count; i++) {
    /* The fullest form first: `H : A -* B` gives B if A is at hand. */
    for (Rules forms = peeled_forms(prover, readings.items[i]); forms.count;) {
      if (use_entailment(prover, started, forms.items[--forms.count], citation->name, offered, pattern))
        return true;
      if (!failure) failure = prover->failure;
      checkpoint_undo_moves(&in_mode);
      if (offered) break;
    }
  }
  checkpoint_undo_moves(&before);
  if (!failure && !offered) return use_proposition(prover, goal, citation, pattern);
  return failure ? prover_fail(prover, "%s", failure)
                 : prover_fail(prover, "`%s` is not an entailment", citation->name);
}

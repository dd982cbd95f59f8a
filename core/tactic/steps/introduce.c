/* introduce.c: steps that move things between the claim and the hypotheses. */
#include "tactic/separation/destruct.h"
#include "tactic/separation/instances.h"
#include "tactic/separation/structure.h"
#include "tactic/steps/pattern.h"
#include "tactic/wp/use_theorem.h"

/* Takes the simple patterns for a run of `forall`s together, as one by one is quadratic. It stops before a
 * name that may be in use, which includes one after a variable that has chosen its own. */
static bool introduce_variables(Step *step, Goal *goal) {
  NameSupply run = {0};
  bool has_chosen = false;
  for (const Term *rest = goal->claim; term_is(rest, BUILTIN_FORALL, &rest) && rest->kind == TERM_LAMBDA;
       rest = rest->body) {
    const char *name = name_ahead(step->reader);
    TokenKind next = step_peek(&step->reader);
    if (name ? has_chosen || !step_at_pattern(step) || name_is_qualified(name) ||
                   goal_uses_name(goal, name) || supply_has(&run, name)
             : next != TOKEN_QUESTION && next != TOKEN_UNDERSCORE)
      break;
    has_chosen |= !name || name[0] == '_';
    VECTOR_PUSH(step->prover->arena, &run.names, step_read_pattern(step)->name);
  }
  return run.names.count > 0 && goal_fix_all(step->prover, goal, run.names.count, run.names.items);
}

bool step_intro(Step *step) {
  Prover *prover = step->prover;
  if (step_at_end(&step->reader))
    return introduce_all(prover, step->goal) != step->goal ||
           introduce(prover, step->goal, &(Pattern){.kind = PATTERN_ANY});
  do {
    Goals leaves = goal_leaves(prover, step->goal);
    if (leaves.count == 1 && introduce_variables(step, leaves.items[0])) continue;
    const Pattern *pattern = step_read_pattern(step);
    if (!pattern) return false;
    for (size_t i = 0; i < leaves.count; i++) {
      prover->failed_goal = leaves.items[i];
      if (!introduce(prover, leaves.items[i], pattern)) return false;
    }
  } while (step_at_pattern(step));
  return true;
}

/* A name of any kind that the goal has: its fact, or else the index of its hypothesis in the proof mode. */
static bool read_local(Step *step, const Goal *goal, const Fact **fact, size_t *index) {
  const Node *name = step_read_name(&step->reader);
  if (!name) return false;
  *fact = goal_find(goal, name->text);
  /* A claim that has left the proof mode within this step still has its labels. */
  *index = sequent_of(step->prover, goal, &(Sequent){0}) ? label_index(goal, name->text) : NO_HYPOTHESIS;
  return *fact || *index != NO_HYPOTHESIS ||
         fail_on_unknown(step->prover, DIAGNOSTIC_UNKNOWN_LOCAL, "variable or hypothesis", name->text);
}

static bool remove_each(Step *step, bool reverts) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  do {
    const Fact *fact = NULL;
    size_t index = 0;
    if (!read_local(step, goal, &fact, &index)) return false;
    if (fact) {
      goal = reverts ? goal_revert(prover, goal, fact) : goal_forget(prover, goal, fact);
      if (!goal) return prover_fail(prover, "`%s` is still mentioned", fact->name);
    } else {
      goal = mode_focus(prover, goal, index);
      if (goal)
        goal =
            reverts
                ? mode_lost_first(goal_because(prover, goal, LEMMA_TOWARDS(prover, mode_revert, goal->claim)))
                : mode_drop_first(prover, goal);
    }
  } while (goal && step_at_argument(&step->reader));
  return goal != NULL;
}

bool step_clear(Step *step) {
  return remove_each(step, false);
}

bool step_revert(Step *step) {
  return remove_each(step, true);
}

/* A persistent claim may use every hypothesis and keep it; any other gets those named after `with`. */
static bool have_assertion(Step *step, const Term *assertion, const Pattern *pattern) {
  Prover *prover = step->prover;
  Goal *goal = mode_start(prover, step->goal);
  if (!goal) return prover_fail(prover, "an assertion can be claimed only where the goal is an entailment");
  const Term *context = left_operand(goal->claim);
  const Theorem *persistent =
      prove_instance(prover, goal, KNOWN_CALL(prover->theory, KNOWN_is_persistent, assertion));
  Goal *goals = NULL;
  if (persistent && step_peek(&step->reader) != TOKEN_WITH) {
    const Theorem *lemma = LEMMA_AT(prover, mode_have_persistent, assertion, context, mode_conclusion(goal));
    goals = goal_split(prover, goal, theorem_mp(prover->kernel, lemma, persistent), 2);
  } else {
    Side *sides = mode_sides(prover, goal);
    if (step_accept(&step->reader, TOKEN_WITH) && !step_read_selection(step, goal, sides)) return false;
    goals = mode_split(
        prover, mode_strengthen(prover, goal, LEMMA_AT(prover, wand_apply, assertion, mode_conclusion(goal))),
        sides);
  }
  return goals && step_run_by(step, &goals[0]) &&
         destruct_first(prover, mode_intro_wand(prover, &goals[1]), pattern);
}

bool step_have(Step *step) {
  Prover *prover = step->prover;
  const Pattern *pattern =
      step_peek(&step->reader) == TOKEN_COLON ? &(Pattern){.kind = PATTERN_ANY} : step_read_pattern(step);
  Citation citation;
  if (!pattern) return false;
  if (step_accept(&step->reader, TOKEN_ASSIGN)) {
    step->goal->reports_premises = true;
    if (!step_read_theorem(step, step->goal, &citation)) return false;
    if (citation.is_spatial || theorem_conclusion(citation.theorem)->has_unknown)
      return use_citation(prover, step->goal, &citation, NULL, pattern);
    return destruct_theorem(prover, step->goal, citation.theorem, pattern);
  }
  if (!step_expect(&step->reader, TOKEN_COLON)) return false;
  const Term *claim = step_elaborate(step, step->goal, step_read_term(&step->reader), NULL, false);
  if (!claim) return false;
  if (is_assertion(prover, claim)) return have_assertion(step, claim, pattern);
  if (!type_is(claim->type, TYPE_BOOL))
    return prover_fail(prover, "%s is neither a proposition nor an assertion", prover_quote(prover, claim));
  Goal *goals = goal_cut(prover, step->goal, claim);
  return goals && step_run_by(step, &goals[0]) && introduce(prover, &goals[1], pattern);
}

bool step_destruct(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  Citation citation;
  if (!step_read_theorem(step, goal, &citation)) return false;
  const Pattern *pattern = step_read_as_pattern(step);
  if (!pattern) return false;
  step->goal->reports_premises = true;
  if (citation.fact)
    return destruct_theorem(prover, goal_forget(prover, goal, citation.fact), citation.theorem, pattern);
  const Term *given = right_side(citation.theorem);
  bool is_bare = citation.is_spatial && term_equal(prover->kernel, left_side(citation.theorem), given);
  if (!is_bare || is_implication(prover, given)) return use_citation(prover, goal, &citation, NULL, pattern);
  goal = mode_name_first(prover, mode_focus(prover, goal, label_index(goal, citation.name)), NULL);
  if (pattern->kind == PATTERN_ANY)
    goal = mode_convert_first(prover, goal, unfold_predicate(prover, mode_first(goal)));
  return destruct_first(prover, goal, pattern);
}

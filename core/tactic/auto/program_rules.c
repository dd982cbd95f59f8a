/* program_rules.c: running the program of a `wp`, and the rules for where it is blocked. */
#include "tactic/auto/search.h"
#include "tactic/auto/views.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

static Outcome solve_blocked(const Search *search, Goal *goal, const Blocker *blocker) {
  Prover *prover = search->prover;
  goal = note_supports(prover, goal);
  if (!goal) return OUTCOME_FAILED;
  Search blocked = search_at(search, goal, HEAD_BLOCKED);
  blocked.blocker = blocker;
  InferenceResult inference = {0};
  blocked.inference = &inference;
  Outcome outcome = driver_apply(&blocked);
  if (outcome != OUTCOME_INAPPLICABLE) return outcome;
  if (inference.obstacle.failure)
    checkpoint_rollback(&inference.obstacle);
  else
    prover_fail(prover, "%s", wp_explain(prover, goal, blocker));
  return OUTCOME_FAILED;
}

Outcome rule_run_program(Search *search) {
  Prover *prover = search->prover;
  if (!is_call(prover, search->sequent.conclusion, KNOWN_weakest_pre, NULL)) return OUTCOME_INAPPLICABLE;
  Execution execution = search_execution(search);
  Goal *next = wp_run(&execution, search->goal);
  search->entered = execution.entered;
  Outcome outcome = execution.blocker.kind == NOT_BLOCKED
                        ? proved_if(next != search->goal && search_from(search, next))
                        : solve_blocked(search, next, &execution.blocker);
  if (outcome == OUTCOME_PROVED || !execution.bypass.goal) return outcome;
  /* The user meant the listed specification for that call, so what it lacked says more than the rest. */
  checkpoint_undo_moves(&execution.bypass);
  return proved_if(prover_fail(prover, "%s", wp_explain(prover, execution.bypass.goal, &execution.bypassed)));
}

/* ---- Fixed choices ---- */

static size_t else_if_count(Prover *prover, const Term *redex) {
  const Term *parts[3] = {NULL, NULL, redex && redex->kind == TERM_LAMBDA ? redex->body : NULL};
  size_t count = 0;
  while (is_call(prover, parts[2], KNOWN_EIf, parts)) count++;
  return count;
}

/* Takes the `if` that a case split has just decided, so that no later move looks at its other side. */
static Goal *take_branch(const Search *search, Goal *goal) {
  Execution execution = search_execution(search);
  execution.step_limit = 1;
  return wp_run(&execution, goal);
}

/* Most branches of a chain need none of the conditions that were denied above them. */
static bool search_chain_branch(const Search *search, Goal *goal, Theorems denied) {
  Checkpoint before = checkpoint_take(search->prover, goal);
  if (close_if_absurd(search, goal) || search_from(search, goal)) return true;
  checkpoint_rollback(&before);
  for (size_t i = 0; i < denied.count; i++) goal = goal_note(search->prover, goal, NULL, denied.items[i]);
  return goal && (close_if_absurd(search, goal) || search_from(search, goal));
}

/* Goes down a long chain of `else if`s in a loop, and sets the denied conditions aside. */
static bool search_chain(const Search *search, size_t length) {
  Prover *prover = search->prover;
  Theorems denied = {0};
  Goal *goal = search->goal;
  for (Blocker blocker = *search->blocker; length-- > 0;) {
    Decision cases = goal_decide(prover, goal, blocker.subject);
    if (!cases.yes || !search_chain_branch(search, take_branch(search, cases.yes), denied)) return false;
    const Fact *denial = goal_newest(cases.no);
    VECTOR_PUSH(prover->arena, &denied, denial->theorem);
    goal = goal_forget(prover, take_branch(search, cases.no), denial);
    Checkpoint taken = checkpoint_take(prover, goal);
    Execution execution = search_execution(search);
    Goal *next = goal && length > 0 ? wp_run(&execution, goal) : NULL;
    blocker = execution.blocker;
    if (blocker.kind != BLOCKED_CHOICE || else_if_count(prover, blocker.redex) != length) {
      checkpoint_rollback(&taken);
      break;
    }
    goal = next;
  }
  return search_chain_branch(search, goal, denied);
}

Outcome rule_split_branch(Search *search) {
  if (search->blocker->kind != BLOCKED_CHOICE) return OUTCOME_INAPPLICABLE;
  size_t length = search->is_obligation ? 0 : else_if_count(search->prover, search->blocker->redex);
  return length > LONG_PROGRAM_CHAIN ? proved_if(search_chain(search, length))
                                     : search_cases(search, search->blocker->subject);
}

/* ---- Other obstacles ---- */

/* Where the program is stuck nothing else can help, so the hypotheses are worth a full search. */
Outcome rule_unreachable(Search *search) {
  return closed_if(close_if_absurd(search, search->goal) ||
                   (search->blocker->kind == BLOCKED_STUCK && close_if_contradictory(search)));
}

/* Whether a specification fits the call, but what it needs is inside a conditioning. */
static bool waits_for_branch(const Search *search) {
  const Blocker *blocker = search->blocker;
  return blocker->kind == BLOCKED_CALL && blocker->specification &&
         conditioning_about(search->prover, search->goal, blocker->subject) != NO_HYPOTHESIS;
}

Outcome rule_unfold_context(Search *search) {
  if (search->blocker->kind == BLOCKED_RANDOM_CHOICE || waits_for_branch(search) ||
      !has_folded(search->prover, search->lemmas, search->sequent.context, NULL))
    return OUTCOME_INAPPLICABLE;
  return search_unfolded(search);
}

Outcome rule_split_context(Search *search) {
  return search_cases(search, awaited_case(search->prover, search->sequent.context, false));
}

/* It loses nothing, but a structure has shapes without end, so it counts as a guess. */
Outcome rule_split_shape(Search *search) {
  if (search->blocker->kind != BLOCKED_NO_CELL || search->guesses++ >= GUESS_PATH_LIMIT)
    return OUTCOME_INAPPLICABLE;
  Terms hypotheses = search->sequent.hypotheses;
  const Term *shape = NULL;
  for (size_t i = 0; !shape && i < hypotheses.count; i++)
    if (share_randomness(search->prover, search->blocker->subject, hypotheses.items[i]))
      shape = awaited_shape(search->prover, hypotheses.items[i]);
  return search_cases(search, shape);
}

/* Each branch is to show the whole postcondition. That asks too much if it states a distribution. */
Outcome rule_condition_program(Search *search) {
  static const KnownName DISTRIBUTIONAL[] = {KNOWN_distributed, KNOWN_conditioned, KNOWN_stores, KNOWN_mix};
  Prover *prover = search->prover;
  const Blocker *blocker = search->blocker;
  const Term *cause =
      blocker->kind == BLOCKED_CALL && !waits_for_branch(search) ? blocker->redex : blocker->subject;
  bool needs_value =
      blocker->kind == BLOCKED_RANDOM_CHOICE || (blocker->kind == BLOCKED_CALL && !blocker->specification);
  size_t index = cause && !search->inference->has_followed_all_paths
                     ? (needs_value ? hypothesis_about : conditioning_about)(prover, search->goal, cause)
                     : NO_HYPOTHESIS;
  if (index == NO_HYPOTHESIS) return OUTCOME_INAPPLICABLE;
  if (search_branches(search, search->goal, index, "v")) return OUTCOME_PROVED;
  return needs_value && mentions_any_known(prover, wp_postcondition(search->sequent.conclusion),
                                           ARRAY_LENGTH(DISTRIBUTIONAL), DISTRIBUTIONAL)
             ? OUTCOME_FAILED
             : OUTCOME_STUCK;
}

Outcome rule_base_case(Search *search) {
  const Blocker *blocker = search->blocker;
  if (search->inference->has_followed_all_paths || blocker->kind != BLOCKED_CALL || !blocker->specification ||
      !type_is(blocker->subject->type, TYPE_BOOL))
    return OUTCOME_INAPPLICABLE;
  Decision premise = goal_decide(search->prover, search->goal, blocker->subject);
  if (!premise.yes || close_if_absurd(search, premise.yes)) return OUTCOME_INAPPLICABLE;
  Search opening = *search;
  opening.entered = (Constants){0};
  opening.guesses = GUESS_PATH_LIMIT;
  return proved_if(search_from(&opening, premise.no) && search_from(search, premise.yes));
}

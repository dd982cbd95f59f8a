#include "tactic/auto/search.h"

#include "tactic/auto/automation.h"
#include "tactic/auto/views.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"
#include "tactic/separation/instances.h"

bool search_descend(Search *search) {
  *search->is_too_deep |= search->depth++ > SEARCH_DEPTH_LIMIT;
  return !*search->is_too_deep;
}

Execution search_execution(const Search *search) {
  return (Execution){.prover = search->prover,
                     .lemmas = search->lemmas,
                     .entered = search->entered,
                     .splits_cases = true,
                     .passed_specification = search->passed_specification};
}

bool search_from(const Search *search, Goal *goal) {
  Search next = *search;
  if (!goal || !search_descend(&next)) return false;
  next.prover->failure = NULL;
  next.goal = goal;
  next.head = HEAD_CLAIM;
  return driver_run(&next);
}

Search search_at(const Search *search, Goal *goal, GoalHead head) {
  Search next = *search;
  next.goal = goal;
  next.head = head;
  sequent_of(search->prover, goal, &next.sequent);
  return next;
}

static bool search_below(const Search *search, Goal *goal) {
  Goals leaves = goal_leaves(search->prover, goal);
  for (size_t i = 0; i < leaves.count; i++)
    if (leaves.items[i] == goal || !search_from(search, leaves.items[i])) return false;
  return true;
}

Outcome search_leaves(const Search *search, bool has_moved) {
  return has_moved ? proved_if(search_below(search, search->goal)) : OUTCOME_INAPPLICABLE;
}

bool search_attempt(const Search *search, bool has_moved) {
  return search_leaves(search, has_moved) == OUTCOME_PROVED || checkpoint_rollback(search->before);
}

Outcome search_cases(const Search *search, const Term *subject) {
  Prover *prover = search->prover;
  if (!subject) return OUTCOME_INAPPLICABLE;
  if (type_is(subject->type, TYPE_BOOL) && subject->kind != TERM_VARIABLE)
    goal_decide(prover, search->goal, subject);
  else
    goal_cases(prover, search->goal, subject, NULL, 0);
  Goals cases = goal_leaves(prover, search->goal);
  for (size_t i = 0; i < cases.count; i++)
    if (cases.items[i] == search->goal ||
        (!close_if_absurd(search, cases.items[i]) && !search_from(search, cases.items[i])))
      return OUTCOME_FAILED;
  return OUTCOME_PROVED;
}

bool search_branches(const Search *search, Goal *goal, size_t index, const char *name) {
  Prover *prover = search->prover;
  Goal *after = NULL;
  if (!goal) return false;
  const Term *value =
      term_variable(prover->kernel, name, conditioning_type(prover, mode_hypothesis(prover, goal, index)));
  return condition_on(prover, goal, (Conditioning){.index = index, .value = value}, &after) &&
         search_below(search, goal);
}

Outcome search_unfolded(const Search *search) {
  Lemmas lemmas = *search->lemmas;
  lemmas.keeps_predicates = false;
  Search unfolding = *search;
  unfolding.lemmas = &lemmas;
  return proved_if(search_from(&unfolding, search->goal));
}

bool close_if_absurd(const Search *search, Goal *goal) {
  Prover *prover = search->prover;
  const Theorem *falsehood = prove_quickly(prover, goal, search->lemmas, term_bool(prover->kernel, false));
  return goal_close(prover, goal, derive_absurd(prover->kernel, falsehood, goal->claim));
}

bool close_if_contradictory(const Search *search) {
  Prover *prover = search->prover;
  Goal *aside = goal_aside(prover, search->goal, term_bool(prover->kernel, false));
  return search_obligation(prover, aside, search->lemmas) &&
         goal_close(prover, search->goal,
                    derive_absurd(prover->kernel, goal_theorem(prover, aside), search->goal->claim));
}

/* ---- Starting a search ---- */

/* Specifications speak of the user's predicates, so those stay folded for as long as that helps. */
static Search start_search(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  Lemmas *own = arena_copy(prover->arena, lemmas ? lemmas : &(Lemmas){0}, sizeof(Lemmas));
  own->keeps_predicates = true;
  return (Search){.prover = prover,
                  .goal = goal,
                  .lemmas = own,
                  .entered = goal->opened,
                  .is_too_deep = ARENA_NEW(prover->arena, bool),
                  .passed_specification = ARENA_NEW(prover->arena, bool),
                  .is_about_assertions = is_about_assertions(prover, goal->claim)};
}

bool search_proof(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  Search search = start_search(prover, goal, lemmas);
  Checkpoint start = checkpoint_take(prover, goal);
  if (search_from(&search, goal)) return true;
  if (*search.passed_specification) { /* Opening a call came first, as it needs no conditioning. */
    search.passed_specification = NULL;
    *search.is_too_deep = false;
    checkpoint_rollback(&start);
    if (search_from(&search, goal)) return true;
  }
  if (!*search.is_too_deep) return false;
  checkpoint_rollback(&start);
  return prover_fail(prover,
                     "a path through it takes too many choices; a long loop needs `induction`, and one "
                     "with no bound has no proof");
}

static Outcome search_goal(Search *search) {
  return proved_if(search_from(search, search->goal));
}

bool search_obligation(Prover *prover, Goal *goal, const Lemmas *lemmas) {
  Search search = start_search(prover, goal, lemmas);
  search.is_obligation = true;
  Checkpoint start = checkpoint_take(prover, goal);
  Checkpoint failure = checkpoint_take(prover, NULL);
  bool is_proved = driver_attempt(&search, OBLIGATION_WORK, search_goal) == OUTCOME_PROVED;
  checkpoint_rollback(is_proved ? &failure : &start);
  return is_proved;
}

Prover prover_create(Theory *theory, Elaborator *elaborator) {
  static const Solvers SOLVERS = {prove_instance, search_obligation};
  return (Prover){.kernel = theory->kernel,
                  .arena = theory->kernel->arena,
                  .theory = theory,
                  .elaborator = elaborator,
                  .solvers = &SOLVERS};
}

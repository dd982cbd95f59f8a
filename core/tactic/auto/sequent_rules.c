/* sequent_rules.c: the rules that lose nothing on an entailment. */
#include "tactic/auto/search.h"
#include "tactic/auto/simplify_entailment.h"
#include "tactic/auto/views.h"
#include "tactic/separation/cells.h"
#include "tactic/separation/destruct.h"
#include "tactic/separation/frame.h"
#include "tactic/separation/hints.h"
#include "tactic/separation/marginals.h"
#include "tactic/separation/marks.h"
#include "tactic/separation/structure.h"
#include "tactic/separation/sure.h"

/* ---- One round on an entailment ---- */

static Outcome solve_sequent(const Search *search) {
  Prover *prover = search->prover;
  Search sequent = search_at(search, search->goal, HEAD_SEQUENT);
  Outcome outcome = driver_apply(&sequent);
  if (outcome != OUTCOME_INAPPLICABLE) return outcome;
  return proved_if(
      prover_fail(prover, "%s", frame_explain(prover, search->goal, sequent.sequent.conclusion)));
}

Outcome rule_entailment(Search *search) {
  Prover *prover = search->prover;
  if (!is_call(prover, search->goal->claim, KNOWN_entails, NULL)) return OUTCOME_INAPPLICABLE;
  Goal *goal = mode_start(prover, search->goal);
  if (!goal) return OUTCOME_FAILED;
  goal->starts_round = true;
  Search round = search_at(search, goal, HEAD_ENTAILMENT);
  Outcome outcome = driver_apply(&round);
  return outcome == OUTCOME_INAPPLICABLE ? solve_sequent(&round) : outcome;
}

Outcome rule_simplify_entailment(Search *search) {
  search->goal = simplify_entailment(search->prover, search->lemmas, search->goal);
  return search->goal ? OUTCOME_NORMALISED : OUTCOME_FAILED;
}

Outcome rule_supports(Search *search) {
  search->goal = note_supports(search->prover, search->goal);
  return search->goal ? OUTCOME_NORMALISED : OUTCOME_FAILED;
}

/* A program unfolds predicates only when it is blocked. */
static bool may_unfold(const Search *search) {
  return !is_call(search->prover, mode_conclusion(search->goal), KNOWN_weakest_pre, NULL) &&
         !search->has_fallback && has_folded(search->prover, search->lemmas, search->goal->claim, NULL);
}

Outcome rule_keep_folded(Search *search) {
  if (!may_unfold(search) ||
      !has_folded(search->prover, search->lemmas, mode_context(search->goal), mode_conclusion(search->goal)))
    return OUTCOME_INAPPLICABLE;
  Search folded = *search;
  folded.has_fallback = true;
  return solve_sequent(&folded);
}

Outcome rule_unfold_predicates(Search *search) {
  return may_unfold(search) ? search_unfolded(search) : OUTCOME_INAPPLICABLE;
}

/* ---- The user's hints, where framing and `wp` do not look for them ---- */

/* What stays closed is easier to read, so a failure is that of the first attempt. */
Outcome rule_open_predicates(Search *search) {
  Prover *prover = search->prover;
  if (search->keeps_closed || search->guesses >= GUESS_PATH_LIMIT || !hints_may_open(prover, search->goal) ||
      is_call(prover, mode_conclusion(search->goal), KNOWN_weakest_pre, NULL))
    return OUTCOME_INAPPLICABLE;
  Search closed = *search;
  closed.keeps_closed = true;
  if (solve_sequent(&closed) == OUTCOME_PROVED) return OUTCOME_PROVED;
  Checkpoint failed = checkpoint_take(prover, search->goal);
  checkpoint_rollback(search->before);
  search->guesses++;
  Goal *opened = hints_open(prover, search->goal, search->lemmas, NULL);
  Outcome outcome = opened ? proved_if(search_from(search, opened))
                           : search_cases(search, hints_awaited_shape(prover, search->goal, NULL));
  return proved_if(outcome == OUTCOME_PROVED || checkpoint_rollback(&failed));
}

Outcome rule_split_hinted_shape(Search *search) {
  return search_cases(search, hints_awaited_shape(search->prover, search->goal, search->blocker->redex));
}

Outcome rule_update_by_hints(Search *search) {
  Prover *prover = search->prover;
  const Term *wanted = NULL;
  if (!is_call(prover, search->sequent.conclusion, KNOWN_update, &wanted)) return OUTCOME_INAPPLICABLE;
  const FramePlan *plan = frame_plan(prover, search->goal, wanted, &(Match){.kernel = prover->kernel},
                                     (FrameOptions){.lemmas = search->lemmas});
  return search_leaves(search, mode_introduce_update(prover, hints_supply(search->goal, plan)));
}

/* ---- By a connective ---- */

Outcome rule_assumption(Search *search) {
  return mode_assumption(search->prover, search->goal) ? OUTCOME_PROVED : OUTCOME_INAPPLICABLE;
}

Outcome rule_destruct(Search *search) {
  Prover *prover = search->prover;
  const Pattern any = {.kind = PATTERN_ANY};
  for (size_t i = 0; i < search->sequent.hypotheses.count; i++) {
    const Term *hypothesis = search->sequent.hypotheses.items[i];
    bool is_update = is_call(prover, hypothesis, KNOWN_update, NULL);
    if (!is_update && !is_call(prover, hypothesis, KNOWN_disj, NULL)) continue;
    if (destruct_first(prover, mode_focus(prover, search->goal, i),
                       &(Pattern){is_update ? PATTERN_UPDATE : PATTERN_EITHER, NULL, &any, &any}))
      return search_leaves(search, true);
    checkpoint_rollback(search->before);
  }
  return OUTCOME_INAPPLICABLE;
}

/* A specification or a hint may have left a `\/` since the run began. */
Outcome rule_destruct_for_program(Search *search) {
  Outcome outcome = search->is_obligation ? OUTCOME_INAPPLICABLE : rule_destruct(search);
  return outcome == OUTCOME_FAILED ? OUTCOME_STUCK : outcome;
}

Outcome rule_distinct_cells(Search *search) {
  return search_leaves(search, use_distinct_cells(search->prover, search->goal));
}

Outcome rule_connective(Search *search) {
  Prover *prover = search->prover;
  Goal *goal = search->goal;
  const Term *conclusion = search->sequent.conclusion;
  if (is_call(prover, conclusion, KNOWN_conj, NULL))
    return search_leaves(search, introduce_conclusion(prover, goal));
  if (mode_introduce_update(prover, goal)) return search_leaves(search, true);
  return closed_if(is_emp(prover, conclusion) &&
                   goal_close(prover, goal, LEMMA_TOWARDS(prover, emp_intro, goal->claim)));
}

Outcome rule_modality(Search *search) {
  return search_leaves(search, mode_enter_modality(search->prover, search->goal));
}

Outcome rule_introduce(Search *search) {
  return search_leaves(search, introduce_all(search->prover, search->goal) != search->goal);
}

Outcome rule_pointwise(Search *search) {
  Prover *prover = search->prover;
  Goal *goal = search->goal;
  return search_leaves(search, sure_reduce(prover, goal) ||
                                   (is_call(prover, search->sequent.conclusion, KNOWN_pure, NULL) &&
                                    introduce_conclusion(prover, goal)));
}

/* ---- Case splits ---- */

static Outcome split_awaited(const Search *search, bool looks_inside) {
  const Term *both = make_sep(search->prover, search->sequent.conclusion, search->sequent.context);
  return search_cases(search, awaited_case(search->prover, both, looks_inside));
}

Outcome rule_split_assertion(Search *search) {
  return split_awaited(search, false);
}

Outcome rule_split_argument(Search *search) {
  return split_awaited(search, true);
}

/* ---- Framing, and what it leaves ---- */

Outcome rule_frame(Search *search) {
  FrameOptions options = {.lemmas = search->lemmas, .leaves_obligations = true};
  return search_leaves(search, frame_conclusion(search->prover, search->goal, options, NULL));
}

Outcome rule_marginal(Search *search) {
  return search_leaves(search, derive_distributions(search->prover, search->goal));
}

Outcome rule_absurd(Search *search) {
  return closed_if(close_if_absurd(search, search->goal));
}

Outcome rule_contradiction(Search *search) {
  return closed_if(!search->open && close_if_contradictory(search));
}

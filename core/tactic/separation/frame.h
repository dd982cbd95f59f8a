/* frame.h: finding what is wanted among the hypotheses.
 * First a plan, which only matches: it opens `exists` and predicates in what is wanted, finds the witnesses,
 * and gives each conjunct a source. Then the moves, on terms with no unknowns. */
#ifndef TACTIC_SEPARATION_FRAME_H
#define TACTIC_SEPARATION_FRAME_H

#include "tactic/goal/lemmas.h"
#include "tactic/separation/context.h"

typedef struct FramePlan FramePlan;

typedef struct FrameOptions {
  const Side *offered; /* Only the hypotheses that are not SIDE_RIGHT; NULL for all. */
  const Lemmas *lemmas;
  /* Pure and `sure` conjuncts become goals, as do equations between a conjunct's arguments and those of the
   * hypothesis for it. Otherwise a conjunct is taken only where these are quick to prove. */
  bool leaves_obligations;
} FrameOptions;

/* Extends `match`, which the plan borrows, with values for the unknowns of `wanted`. */
FramePlan *frame_plan(Prover *prover, const Goal *goal, const Term *wanted, Match *match,
                      FrameOptions options);

/* The first conjunct that has no source, or NULL. */
const Term *frame_missing(const FramePlan *plan);

/* The first of those that is not a law of known variables, which derive_distributions might give. */
const Term *frame_missing_but_marginals(const FramePlan *plan);

/* Carries the plan out on a goal with the conclusion `wanted ** rest`. Returns the goal for `rest` and what
 * was missing; any obligations are other leaves. */
Goal *frame_take(Goal *goal, const FramePlan *plan);

/* Both, on the whole conclusion, closing the goal if nothing is missing. False, with no move made, if there
 * is nothing to take. `rest` (may be NULL) gets the goal for what is missing, or NULL. */
bool frame_conclusion(Prover *prover, Goal *goal, FrameOptions options, Goal **rest);

/* The pure claim of `goal`, if it is trivial, assumed or quick to prove; or NULL. */
const Theorem *prove_at_once(Prover *prover, const Goal *goal, const Lemmas *lemmas);

/* A sentence on the first conjunct of the conclusion that a hypothesis says otherwise; or NULL. */
const char *frame_mismatch(Prover *prover, const Goal *goal);

/* A sentence on the first conjunct of `wanted` that the hypotheses do not give. */
const char *frame_explain(Prover *prover, const Goal *goal, const Term *wanted);

#endif

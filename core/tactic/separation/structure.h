/* structure.h: rearranging and unfolding assertions. Each theorem here is an equation, or NULL for no change.
 */
#ifndef TACTIC_SEPARATION_STRUCTURE_H
#define TACTIC_SEPARATION_STRUCTURE_H

#include "tactic/separation/context.h"

/* By a lemma of the library, at the top of `term`. */
const Theorem *rewrite_by(Prover *prover, KnownName lemma, const Term *term);

/* assertion = assertion ** emp */
const Theorem *beside_emp(Prover *prover, const Term *assertion);

/* Opens `~>`, `mix` or another defined assertion, if that decides any `match` at its top. Never `sure`. */
const Theorem *unfold_predicate(Prover *prover, const Term *assertion);

/* What the body of a defined assertion matches on and cannot decide, or NULL. */
const Term *awaited_shape(Prover *prover, const Term *assertion);

/* Splits on what the hypothesis at `index` awaits, if all cases but one are plainly absurd, and returns that
 * one. Otherwise NULL, with no move made. */
Goal *settle_shape(Prover *prover, Goal *goal, size_t index);

typedef bool PartTest(Prover *prover, const Term *part);

/* Whether a part of the term, or of a definition of the user's that it rests on, passes the test. */
bool mentions_unfolded(Prover *prover, const Term *term, PartTest *test);

/* For `A0 ** (A1 ** (… ** rest))`: brings the A at `index` to the front. */
const Theorem *pull_conjunct(Prover *prover, const Term *chain, size_t index);

/* assertion = its conjunct at `index` ** the others (`emp` if there are none). Never NULL. */
const Theorem *extract_conjunct(Prover *prover, const Term *assertion, size_t index);

/* assertion = its conjuncts nested to the right, without any `emp`. */
const Theorem *tidy_conjuncts(Prover *prover, const Term *assertion);

/* assertion = exists x. …, by the first of its conjuncts that is an `exists`. */
const Theorem *hoist_exists(Prover *prover, const Term *assertion);

/* Takes `fst (a, b)` to a and `snd (a, b)` to b, everywhere. */
const Theorem *reduce_projections(Prover *prover, const Term *term);

/* Reduces the conclusion `box P` or `frameable P` to P, keeping the hypotheses that are persistent or
 * frameable. False for any other conclusion. */
bool mode_enter_modality(Prover *prover, Goal *goal);

#endif

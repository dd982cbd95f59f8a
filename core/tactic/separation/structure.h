/* structure.h: rearranging assertions. The theorems here are equations, and NULL is "no change". */
#ifndef TACTIC_SEPARATION_STRUCTURE_H
#define TACTIC_SEPARATION_STRUCTURE_H

#include "tactic/separation/context.h"

/* Opens `~>`, `mix` or another defined assertion, if that decides any `match` at its top. Never `sure`. */
const Theorem *unfold_predicate(Prover *prover, const Term *assertion);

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

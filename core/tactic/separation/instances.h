/* instances.h: the side conditions that follow from the shape of an assertion: `is_persistent`,
 * `is_frameable`, `convex` and `proper`. The rules are the `@instance` theorems and the goal's
 * hypotheses. Definitions are unfolded, and a recursive predicate gets a proof by induction, once for each
 * proof that needs it. */
#ifndef TACTIC_SEPARATION_INSTANCES_H
#define TACTIC_SEPARATION_INSTANCES_H

#include "tactic/goal/goal.h"

/* Whether the claim, under any `forall`s, is one of these, or `is_algebra`, `is_core` or `embeds`. */
bool is_class_claim(Prover *prover, const Term *claim);

/* NULL if the shape does not show it. */
const Theorem *prove_instance(Prover *prover, const Goal *goal, const Term *claim);

/* Reduces `is_algebra ra` to the laws, or `is_core a ra` to its equation. False for any other claim. */
bool open_algebra_claim(Prover *prover, Goal *goal);

/* A clause, which starts with "; ", on why the claim of the goal has no instance; or "". */
const char *instance_remark(Prover *prover, const Goal *goal);

/* `fun outcome x => …`: what `random` does with the value of `variable` at the outcome. NULL if it uses
 * `variable` in any other way. */
const Term *pointwise_use(Prover *prover, const Term *random, const Term *variable);

/* `call` as a function of its argument at `place`. */
const Term *around_argument(Kernel *kernel, const Term *call, size_t place);

#endif

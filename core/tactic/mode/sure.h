/* sure.h: reasoning with what holds with probability 1. */
#ifndef TACTIC_MODE_SURE_H
#define TACTIC_MODE_SURE_H

#include "tactic/mode/context.h"
#include "tactic/step.h"

/* sure(X = Y) ** assertion |- assertion with Y for X, where X is a variable. NULL unless it is proper in X.
 */
const Theorem *sure_transport(Prover *prover, const Goal *goal, const Term *assertion, const Term *variable,
                              const Term *value);

/* For the hypothesis `sure(X = t)` or `sure(t = X)` at `index`: puts t for X wherever that is sound, and
 * then, if `drops` and X is gone, forgets both. NULL if the hypothesis has another form. */
Goal *sure_eliminate(Prover *prover, Goal *goal, size_t index, bool drops);

/* The same in the program of the conclusion only; the goal itself if there is nothing to do. */
Goal *sure_rewrite_program(Prover *prover, Goal *goal);

/* The step `rewrite H`, where H is `sure(a = b)`. NULL after prover_fail. */
Goal *rewrite_by_sure(Prover *prover, Goal *goal, const char *name, bool backwards, Place place);

/* Reduces the conclusion `sure(φ)` to the pure claim that at each outcome the `sure` hypotheses give φ. */
Goal *sure_reduce(Prover *prover, Goal *goal);

#endif

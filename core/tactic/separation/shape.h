/* shape.h: predicates that cannot unfold until the constructor of an argument is known. */
#ifndef TACTIC_SEPARATION_SHAPE_H
#define TACTIC_SEPARATION_SHAPE_H

#include "tactic/separation/context.h"

/* What the body of a defined assertion matches on and cannot decide, or NULL. */
const Term *awaited_shape(Prover *prover, const Term *assertion);

/* Splits on what the hypothesis at `index` awaits, if all cases but one are plainly absurd, and returns that
 * one. Otherwise NULL, with no move made. */
Goal *settle_shape(Prover *prover, Goal *goal, size_t index);

#endif

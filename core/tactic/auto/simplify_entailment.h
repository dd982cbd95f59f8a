/* simplify_entailment.h: the normal form of a goal of the proof mode. */
#ifndef TACTIC_AUTO_SIMPLIFY_ENTAILMENT_H
#define TACTIC_AUTO_SIMPLIFY_ENTAILMENT_H

#include "tactic/goal/goal.h"
#include "tactic/goal/lemmas.h"

/* Substitutes equations, pure and sure, and simplifies the hypotheses and the conclusion. */
Goal *simplify_entailment(Prover *prover, const Lemmas *lemmas, Goal *goal);

#endif

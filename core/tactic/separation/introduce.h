/* introduce.h: moving a variable or a premise of the claim, or of its conclusion, among the hypotheses. */
#ifndef TACTIC_SEPARATION_INTRODUCE_H
#define TACTIC_SEPARATION_INTRODUCE_H

#include "tactic/separation/destruct.h"

/* One of them. The goals that remain are the open leaves. False after prover_fail. */
bool introduce(Prover *prover, Goal *goal, const Pattern *pattern);

/* Everything but a `not`. */
Goal *introduce_all(Prover *prover, Goal *goal);

#endif

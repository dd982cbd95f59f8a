/* condition.h: conditioning as one move, on a program or on any other conclusion. */
#ifndef TACTIC_WP_CONDITION_H
#define TACTIC_WP_CONDITION_H

#include "tactic/conditioning/conditioning.h"

/* As cond_enter, but it follows an `image`, and after a program it takes the result apart. */
bool condition_on(Prover *prover, Goal *goal, Conditioning conditioning, Goal **after);

#endif

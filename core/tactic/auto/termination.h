/* termination.h: definitions by recursion on a measure, as tactics see them. The kernel knows such a constant
 * as a call of the library's `recursion`; its equation is a theorem, which the declaration must prove. */
#ifndef TACTIC_AUTO_TERMINATION_H
#define TACTIC_AUTO_TERMINATION_H

#include "tactic/goal/goal.h"

/* Reduces a goal that states the equations of such a group: for each recursive call there is a leaf that asks
 * for a smaller measure, given the conditions under which the call is made. */
bool reduce_to_termination(Prover *prover, Goal *goal);

#endif

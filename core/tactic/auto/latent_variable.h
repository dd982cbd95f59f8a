/* latent_variable.h: proving a `wp` whose postcondition conditions on something that the program does not
 * return. */
#ifndef TACTIC_AUTO_LATENT_VARIABLE_H
#define TACTIC_AUTO_LATENT_VARIABLE_H

#include "tactic/auto/search.h"

/* For a program that waits for a coin. Tries, as what is conditioned on, each variable with the right law,
 * then the result of a part of the program, then whichever value fits at the end of each path. If none does,
 * the goal and the prover's failure are left as they were. */
bool solve_hidden_conditioning(Search search, Goal *goal);

#endif

/* cells.h: cells that are held separately are at different locations. */
#ifndef TACTIC_SEPARATION_CELLS_H
#define TACTIC_SEPARATION_CELLS_H

#include "tactic/separation/context.h"

/* If `question` compares locations and the conclusion allows an update, adds `sure(L != M)` for every two
 * cells among the hypotheses that it mentions. Otherwise the goal as it is. */
Goal *tell_cells_apart(Prover *prover, Goal *goal, const Term *question);

/* If the random `test` is whether two of the cells are one, puts `false` for that in the conclusion. NULL,
 * with no move made, for any other test. */
Goal *decide_location_test(Prover *prover, Goal *goal, const Term *test);

/* The move of `auto` on a conclusion that needs those facts: an update that compares locations, or any at
 * all where one cell is held twice. False, with no move made, on any other. */
bool use_distinct_cells(Prover *prover, Goal *goal);

#endif

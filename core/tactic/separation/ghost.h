/* ghost.h: what the proof mode knows of resources beyond their shape: an algebra's laws, when an update may
 * be needed, and that cells differ. */
#ifndef TACTIC_SEPARATION_GHOST_H
#define TACTIC_SEPARATION_GHOST_H

#include "tactic/separation/context.h"

/* Reduces `is_algebra ra` to the laws, or `is_core a ra` to its equation. False for any other claim. */
bool open_algebra_claim(Prover *prover, Goal *goal);

/* Whether `own` occurs in the term, or in a definition of the user's that it rests on. */
bool mentions_ghost_state(Prover *prover, const Term *term);

/* Whether both are `own`, and cannot be the same: of different types, or made by different constructors. */
bool are_other_resources(Prover *prover, const Term *wanted, const Term *held);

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

/* ghost.h: what the proof mode knows of ghost state: an algebra's laws, and when an update may be needed. */
#ifndef TACTIC_SEPARATION_GHOST_H
#define TACTIC_SEPARATION_GHOST_H

#include "tactic/separation/context.h"

/* Reduces `is_algebra ra` to the laws, or `is_core a ra` to its equation. False for any other claim. */
bool open_algebra_claim(Prover *prover, Goal *goal);

/* Whether the term, unfolded, has `own` in it, or an opaque predicate that a hint gives under an update. */
bool mentions_ghost_state(Prover *prover, const Term *term);

/* Whether both are `own`, and cannot be the same: of different types, or made by different constructors. */
bool are_other_resources(Prover *prover, const Term *wanted, const Term *held);

typedef bool PartTest(Prover *prover, const Term *part);

/* Whether a part of the term, or of a definition of the user's that it rests on, passes the test. */
bool mentions_unfolded(Prover *prover, const Term *term, PartTest *test);

#endif

/* use_theorem.h: using a theorem on a goal, backwards or forwards, pure or in the proof mode. */
#ifndef TACTIC_WP_USE_THEOREM_H
#define TACTIC_WP_USE_THEOREM_H

#include "tactic/separation/destruct.h"
#include "tactic/separation/forward.h"

/* Reduces the conclusion of the proof mode, by an entailment or a triple. */
bool apply_in_mode(Prover *prover, Goal *goal, const Citation *citation);

/* The steps `apply` and `destruct`. `offered` is as in FrameOptions. */
bool apply_citation(Prover *prover, Goal *goal, const Citation *citation);
bool use_citation(Prover *prover, Goal *goal, const Citation *citation, const Side *offered,
                  const Pattern *pattern);

#endif

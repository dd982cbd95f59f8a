/* infer_distribution.h: finding the distribution of a program's results by following all of its paths. */
#ifndef TACTIC_AUTO_INFER_DISTRIBUTION_H
#define TACTIC_AUTO_INFER_DISTRIBUTION_H

#include "tactic/auto/search.h"

/* Whether the blocked program waits for something random, and no inference is under way. */
bool may_infer(const Search *search);

/* The goal's context |- `wp` of its program with the postcondition `shape distribution`, for the distribution
 * that the paths give. */
const Theorem *infer_open_distribution(const Search *search, const Goal *goal, const Term *shape,
                                       const Term **distribution);

/* Given the goal's `wp` for another postcondition, returns the goal that this implies its own. */
Goal *weaken_postcondition(Prover *prover, Goal *goal, const Theorem *triple);

#endif

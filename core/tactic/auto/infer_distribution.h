/* infer_distribution.h: finding the law of a program's results by following all of its paths. */
#ifndef TACTIC_AUTO_INFER_DISTRIBUTION_H
#define TACTIC_AUTO_INFER_DISTRIBUTION_H

#include "tactic/auto/search.h"

/* For a `wp` whose postcondition has laws: proves the `wp` of the same with whatever joint law the program
 * really gives, and returns the goal that this implies the postcondition. NULL, with no move made and maybe a
 * reason given to prover_fail, if some path cannot be followed. */
Goal *infer_postcondition(Search search, Goal *goal);

/* The goal's context |- `wp` of its program with the postcondition `shape law`, for the law that the paths
 * give. */
const Theorem *infer_open_law(Search search, const Goal *goal, const Term *shape, const Term **law);

/* Given the goal's `wp` for another postcondition, returns the goal that this implies its own. */
Goal *weaken_postcondition(Prover *prover, Goal *goal, const Theorem *triple);

#endif

/* inference.h: finding the law of a program's results by following all of its paths. */
#ifndef TACTIC_MODE_INFERENCE_H
#define TACTIC_MODE_INFERENCE_H

#include "tactic/mode/search.h"

/* For a `wp` whose postcondition has laws: proves the `wp` of the same with whatever joint law the program
 * really gives, and returns the goal that this implies the postcondition. NULL, with no move made and maybe a
 * reason given to prover_fail, if some path cannot be followed. */
Goal *infer_postcondition(Search search, Goal *goal);

#endif

/* computation.h: what `#compute` shows. Call it under the theory's budget, on a large stack. */
#ifndef EVAL_COMPUTATION_H
#define EVAL_COMPUTATION_H

#include "elab/known/known.h"

/* The value of a closed term, as far as it has one, in the theory's arena. */
const char *computation_text(Theory *theory, const Term *term);

#endif

/* find.h: searching the theorems in scope by the shape of their statements. */
#ifndef TACTIC_FIND_H
#define TACTIC_FIND_H

#include "elab/elab.h"

/* `#find pattern`: reports the theorems in which an instance of the pattern occurs. */
void find_run(Elaborator *elaborator, const Node *pattern);

#endif

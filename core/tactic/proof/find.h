/* find.h: searching the theorems in scope by the shape of their statements. */
#ifndef TACTIC_PROOF_FIND_H
#define TACTIC_PROOF_FIND_H

#include "elab/elab.h"

/* Those in which an instance of the pattern occurs, shortest first. None, with an error, for a bad pattern.
 */
Entities find_theorems(Elaborator *elaborator, const Node *pattern);

/* `#find pattern`: reports them. */
void find_run(Elaborator *elaborator, const Node *pattern);

#endif

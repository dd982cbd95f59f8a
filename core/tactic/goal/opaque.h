/* opaque.h: an `@opaque def` is an abstract constant, except in a step that names it. */
#ifndef TACTIC_GOAL_OPAQUE_H
#define TACTIC_GOAL_OPAQUE_H

#include "tactic/goal/prover.h"

/* Notes that the current step names `constant`. False if it has no definition to use. */
bool name_definition(Prover *prover, const Constant *constant);

/* What has the body, arity and recursion of `constant`: itself if it is an ordinary definition, and its
 * definition if it is opaque and the current step names it. Otherwise NULL. */
const Constant *visible_definition(Prover *prover, const Constant *constant);

/* "; `f` is opaque, …" for the first definition in `term` that stays folded for that reason; or "". */
const char *opaque_remark(Prover *prover, const Term *term);

/* The kernel's `compute`, with every visible definition. */
const Theorem *convert_compute(Prover *prover, const Term *term);

#endif

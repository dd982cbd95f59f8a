/* branches.h: assertions with an `if` between assertions. These only build terms. */
#ifndef TACTIC_CONDITIONING_BRANCHES_H
#define TACTIC_CONDITIONING_BRANCHES_H

#include "tactic/separation/context.h"

/* The condition of such an `if` that no binder of the assertion bears on, or NULL. */
const Term *fixed_branch_condition(Prover *prover, const Term *assertion);

typedef const Term *AssertionMap(Prover *prover, const Term *assertion);

/* Maps the operands of `**` or `/\`, or the body of `exists`, `cond` or a postcondition. Any other assertion
 * stays as it is. */
const Term *map_parts(Prover *prover, const Term *assertion, AssertionMap *map);

/* A guess at something that implies the assertion and has a joint form. Each `if` moves into distributions,
 * contents and sure facts, wherever both of its sides speak of the same variables and cells: `if c then Y ~
 * mu else sure(Y = 1)` becomes `Y ~ if c then mu else Dirac 1`. A conditioning on one side moves above the
 * `if`. The result goes through reveal_values. */
const Term *join_branches(Prover *prover, const Term *assertion);

#endif

/* branches.h: assertions with an `if` between assertions. These only build terms. */
#ifndef TACTIC_MODE_BRANCHES_H
#define TACTIC_MODE_BRANCHES_H

#include "tactic/mode/context.h"

/* The condition of such an `if` that no binder of the assertion bears on, or NULL. */
const Term *fixed_branch_condition(Prover *prover, const Term *assertion);

/* A guess at something that implies the assertion and has a joint form. Each `if` moves into laws, contents
 * and sure facts, wherever both of its sides speak of the same variables and cells: `if c then Y ~ mu else
 * sure(Y = 1)` becomes `Y ~ if c then mu else Dirac 1`. Each conditioning goes through reveal_value. */
const Term *join_branches(Prover *prover, const Term *assertion);

#endif

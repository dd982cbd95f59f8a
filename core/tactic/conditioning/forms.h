/* forms.h: guessing an assertion in joint form: one distribution of a tuple, beside what holds at every
 * outcome. These only build terms. Whoever uses one proves how it relates to the original. */
#ifndef TACTIC_CONDITIONING_FORMS_H
#define TACTIC_CONDITIONING_FORMS_H

#include "tactic/conditioning/conditioning.h"

/* `term` with `variable`, read at the outcome, for `value` in its random positions. */
const Term *randomise(Prover *prover, const Term *term, const Term *value, const Term *variable);

/* For `cond v ~ mu. Y ~ k v ** P v`: `exists Z. (Z, Y) ~ fuse mu k ** P Z`. NULL if v is needed elsewhere. */
const Term *joint_form(Prover *prover, const Term *conditioning);

typedef enum Opening { OPEN_DISTRIBUTION, OPEN_PROPERTY } Opening;

/* `fun distribution V => …`: the postcondition with all of its distributions as one, which is left open, and
 * without its pure conjuncts. NULL if it has no distribution, or parts that cannot be merged across branches.
 * OPEN_PROPERTY gives `fun property V => … exists mu. X ~ mu ** property mu`, and only if the postcondition
 * itself leaves a distribution unnamed. */
const Term *open_postcondition(Prover *prover, const Term *postcondition, Opening opening);

/* The condition of an `if` between assertions that no binder of the assertion bears on, or NULL. */
const Term *fixed_branch_condition(Prover *prover, const Term *assertion);

/* Maps the operands of `**` or `/\`, or the body of `exists`, `cond` or a postcondition. Any other assertion
 * stays as it is. */
const Term *map_parts(Prover *prover, const Term *assertion, const Term *(*map)(Prover *, const Term *));

/* A guess at something that implies the assertion and has a joint form. Each `if` moves into distributions,
 * contents and sure facts, wherever both of its sides speak of the same variables and cells: `if c then Y ~
 * mu else sure(Y = 1)` becomes `Y ~ if c then mu else Dirac 1`. A conditioning on one side moves above the
 * `if`. The result goes through reveal_values. */
const Term *join_branches(Prover *prover, const Term *assertion);

/* Every value that the branch may be for, if they are few and known; else none. */
Terms possible_values(Prover *prover, const Branch *branch);

/* Each `cond v ~ mu. P v` whose v matching cannot find also says that v is the first possible value at which
 * the sure facts and the cells of P are right. Directly nested ones become one, on tuples. */
const Term *reveal_values(Prover *prover, const Term *assertion);

#endif

/* joint.h: assertions in joint form: one distribution of a tuple, beside what holds at every outcome.
 * These only build terms. Whoever uses one proves how it relates to the original. */
#ifndef TACTIC_CONDITIONING_JOINT_H
#define TACTIC_CONDITIONING_JOINT_H

#include "tactic/separation/context.h"

/* `term` with `variable`, read at the outcome, for `value` in its random positions. */
const Term *randomise(Prover *prover, const Term *term, const Term *value, const Term *variable);

/* For `cond v ~ mu. Y ~ k v ** P v`: `exists Z. (Z, Y) ~ fuse mu k ** P Z`. NULL if v is needed elsewhere. */
const Term *joint_form(Prover *prover, const Term *conditioning);

/* `fun distribution V => …`: the postcondition with all of its distributions as one, which is left open, and
 * without its pure conjuncts. NULL if it has no distribution, or has parts that cannot be merged across
 * branches. */
const Term *open_joint_postcondition(Prover *prover, const Term *postcondition);

/* The same with an open property of the distribution, `fun property V => … exists mu. X ~ mu ** property mu`.
 * NULL unless the postcondition itself leaves a distribution unnamed. */
const Term *open_distribution_property(Prover *prover, const Term *postcondition);

#endif

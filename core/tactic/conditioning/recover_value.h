/* recover_value.h: telling the value that a conditioning is on from what holds in its branches. This only
 * builds terms. */
#ifndef TACTIC_CONDITIONING_RECOVER_VALUE_H
#define TACTIC_CONDITIONING_RECOVER_VALUE_H

#include "tactic/conditioning/conditioning.h"

/* Every value that the branch may be for, if they are few and known; else none. */
Terms possible_values(Prover *prover, const Branch *branch);

/* Each `cond v ~ mu. P v` whose v matching cannot find also says that v is the first possible value at which
 * the sure facts and the cells of P are right. Directly nested ones become one, on tuples. */
const Term *reveal_values(Prover *prover, const Term *assertion);

#endif

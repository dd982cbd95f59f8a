/* reveal.h: telling the value that a conditioning is on from what holds in its branches. This only builds
 * terms. */
#ifndef TACTIC_MODE_REVEAL_H
#define TACTIC_MODE_REVEAL_H

#include "tactic/mode/context.h"

/* For `cond v ~ mu. P v`, where matching cannot find v and `mu` has few values: the same, and that v is the
 * first of them at which the sure facts and the cells of P are right. Any other assertion stays as it is. */
const Term *reveal_value(Prover *prover, const Term *assertion);

#endif

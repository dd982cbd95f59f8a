/* primitives.h: calls of the programs that the library specifies, such as `rand n` and `a[i]`. Like a load or
 * a coin, such a call is one step of the program, and its body is never shown. */
#ifndef TACTIC_WP_PRIMITIVES_H
#define TACTIC_WP_PRIMITIVES_H

#include "tactic/wp/redex.h"

/* Makes a primitive call the redex of the focus, with all its operands. A step that lists the program gets
 * its body instead. */
void focus_primitive(Prover *prover, const Lemmas *lemmas, Focus *focus);

/* The program of the library's triple for the redex, if that is a primitive call; or NULL. */
const Term *primitive_pattern(Prover *prover, const Lemmas *lemmas, const Focus *focus);

/* For a call that no triple matches: |- redex = the same with a number written as a whole one. Otherwise
 * NULL, with the blocker set. */
const Theorem *with_whole_operand(Prover *prover, const Goal *goal, const Focus *focus, const Term *pattern,
                                  Blocker *blocker);

/* The blocker at a call whose triples lack `needed`: a bound, or the array. */
Blocker blocked_at_primitive(Prover *prover, const Goal *goal, const Focus *focus, const Term *needed);

#endif

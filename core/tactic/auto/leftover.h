/* leftover.h: what `auto` may say of the goal at which its search ends.
 * On the way there it drops assertions, guesses witnesses and uses specifications that say less than their
 * programs do. So that goal may be false although the user's is true, and only a counterexample to the user's
 * own goal, with all of its hypotheses, lets a message say "false". */
#ifndef TACTIC_AUTO_LEFTOVER_H
#define TACTIC_AUTO_LEFTOVER_H

#include "tactic/goal/checkpoint.h"

/* Whether the goal is `false`, or its conclusion has that for a conjunct. */
bool is_plainly_false(Prover *prover, const Goal *goal);

/* A bare `false` would tell the user nothing, so this fails at an earlier goal that came down to it. */
bool fail_at(const Checkpoint *earlier);

/* Rewords the prover's failure after a search from `goal`. Returns false. */
bool explain_leftover(Prover *prover, Goal *goal, bool is_about_assertions);

#endif

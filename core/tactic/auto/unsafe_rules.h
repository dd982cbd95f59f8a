/* unsafe_rules.h: the moves of `auto` that may lead nowhere. Each is searched to the end, and taken back if
 * it fails. */
#ifndef TACTIC_AUTO_UNSAFE_RULES_H
#define TACTIC_AUTO_UNSAFE_RULES_H

#include "tactic/auto/search.h"

/* For a goal of the proof mode on which framing has done what it can. False with no move made. */
bool solve_by_guess(Search search, Goal *goal);

/* For a call that a specification fits but for a pure premise: where that premise fails, the call is opened.
 */
bool solve_base_case(Search search, Goal *goal, const Halt *halt);

#endif

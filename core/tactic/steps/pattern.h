/* pattern.h: reading patterns and lists of names. */
#ifndef TACTIC_STEPS_PATTERN_H
#define TACTIC_STEPS_PATTERN_H

#include "tactic/separation/destruct.h"
#include "tactic/steps/step.h"

bool step_at_pattern(const Step *step);
const Pattern *step_read_pattern(Step *step);

/* Reads `as pattern` if it is next; otherwise gives PATTERN_ANY. */
const Pattern *step_read_as_pattern(Step *step);

/* Reads `as name …` if it is next. `_` leaves one name to us. */
bool step_read_names(Step *step, const Goal *goal, NameSupply *supply);

/* Reads one or more hypotheses of the proof mode, and sets the side of each that is not shared to SIDE_LEFT.
 */
bool step_read_selection(Step *step, const Goal *goal, Side *sides);

#endif

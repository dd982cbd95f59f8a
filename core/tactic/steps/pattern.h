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

/* The same, but it warns of the names past the first `wanted`. `subject`, unless it is
 * NULL, is a variable that the step eliminates, so its name may be among them. */
bool step_read_field_names(Step *step, const Fact *subject, size_t wanted, NameSupply *supply);

/* The same, for the fields of all the constructors of `type`. */
bool step_read_constructor_names(Step *step, const Fact *subject, const Type *type, NameSupply *supply);

/* Among the names from `first` up to `end`, which go to one goal. `names` is at their `as`. */
void warn_of_repeated_name(StepReader names, const NameSupply *supply, size_t first, size_t end);

bool supply_has(const NameSupply *supply, const char *name);

/* Reads one or more hypotheses of the proof mode, and sets the side of each that is not shared to SIDE_LEFT.
 */
bool step_read_selection(Step *step, const Goal *goal, Side *sides);

#endif

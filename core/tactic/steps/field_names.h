/* field_names.h: the names after `as` in `cases` and `induction`. */
#ifndef TACTIC_STEPS_FIELD_NAMES_H
#define TACTIC_STEPS_FIELD_NAMES_H

#include "tactic/steps/pattern.h"

/* Reads `as name …` if it is next, and warns of the names past the first `wanted`. `subject`, unless it is
 * NULL, is a variable that the step eliminates, so its name may be among them. */
bool step_read_field_names(Step *step, const Fact *subject, size_t wanted, NameSupply *supply);

/* The same, for the fields of all the constructors of `type`. */
bool step_read_constructor_names(Step *step, const Fact *subject, const Type *type, NameSupply *supply);

/* Among the names from `first` up to `end`, which go to one goal. `names` is at their `as`. */
void warn_of_repeated_name(StepReader names, const NameSupply *supply, size_t first, size_t end);

bool supply_has(const NameSupply *supply, const char *name);

#endif

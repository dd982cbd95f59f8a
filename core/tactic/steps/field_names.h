/* field_names.h: the names after `as` in `cases` and `induction`. */
#ifndef TACTIC_STEPS_FIELD_NAMES_H
#define TACTIC_STEPS_FIELD_NAMES_H

#include "tactic/mode/destruct.h"

/* Of all the constructors of the type together. */
size_t field_count(const Type *type);

/* Reads `as name …` if it is next, and warns of the names past the first `wanted`. `subject`, unless it is
 * NULL, is a variable that the step eliminates, so its name may be among them. */
bool step_read_field_names(Step *step, const Fact *subject, size_t wanted, NameSupply *supply);

bool supply_has(const NameSupply *supply, const char *name);

#endif

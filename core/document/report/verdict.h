/* verdict.h: how a theorem stands, and why, in the user's terms. Runs on the owner, and touches no term. */
#ifndef DOCUMENT_REPORT_VERDICT_H
#define DOCUMENT_REPORT_VERDICT_H

#include "document/report/theorem_status.h"

typedef VECTOR(AmyGap) Gaps;

/* Whether the statement has a warning. */
bool unit_has_warning(const Unit *unit);

/* Where the unit's own proof falls short. It must be an axiom, or have a `sorry` or an error. */
AmyGap gap_of_unit(Arena *arena, AmyDocument *document, const Unit *unit);

bool unit_has_sorry(const Unit *unit);

Gaps gaps_of_theorem(const StatusTable *statuses, const TheoremStatus *theorem);

/* "`a` (a `sorry` at lib.amy:3) and `b` (an axiom on line 5)", as seen from `viewer`. */
const char *gaps_text(Arena *arena, const AmyDocument *viewer, Gaps gaps);

/* NULL unless the unit has a proof obligation. The workspace must be up to date. */
const AmyVerdict *verdict_of_unit(Arena *arena, const AmyDocument *document, const Unit *unit);

#endif

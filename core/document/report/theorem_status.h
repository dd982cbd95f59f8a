/* theorem_status.h: the statuses of some theorems, as the kernel judges them together with all that they rest
 * on. A status table is made when someone asks, and is good until the next change. Touches no term. */
#ifndef DOCUMENT_REPORT_THEOREM_STATUS_H
#define DOCUMENT_REPORT_THEOREM_STATUS_H

#include "document/workspace/document.h"

typedef VECTOR(const char *) Names;

/* Of a theorem, or of an axiom, which counts as admitted. */
typedef struct TheoremStatus {
  const char *name;
  AmyDocument *document;
  const Unit *unit;
  AmyStatus status;
  bool is_axiom;
  Standing standing; /* Without a promise if the statement has an error. */

  /* Of an admitted theorem whose own proof is whole: the axioms and the theorems without a whole proof that
   * it rests on, sorted. */
  Names gaps;
} TheoremStatus;

/* Start one with `{.arena = arena}`, say what is wanted, and then judge it once. */
typedef struct StatusTable {
  Arena *arena;
  const AmyDocument *viewer; /* Theorems are named as this document writes them. */
  Map wanted, index;         /* From units and from promises. */
  size_t outstanding;
  size_t end; /* Nothing is wanted from this place on. */
  VECTOR(TheoremStatus *) theorems;
} StatusTable;

/* Ignores a unit that is neither a theorem nor an axiom. */
void status_table_want_unit(StatusTable *statuses, const Unit *unit);
void status_table_want_promise(StatusTable *statuses, const Promise *promise);

/* The units must be the document's, and the promises in its scope. The workspace must be up to date. */
void status_table_judge(StatusTable *statuses, const AmyDocument *document);

/* NULL unless the unit is a theorem or an axiom. */
const TheoremStatus *status_of_unit(const StatusTable *statuses, const Unit *unit);

/* NULL for a promise that an edit has overtaken. */
const TheoremStatus *status_of_promise(const StatusTable *statuses, const Promise *promise);

/* For one of the `gaps` of a theorem. */
const TheoremStatus *status_of_gap(const StatusTable *statuses, const char *gap);

/* Marks the status of a unit as changed if its proof rests on one that was so marked since the last call. */
void workspace_propagate_statuses(AmyWorkspace *workspace);

#endif

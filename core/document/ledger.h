/* ledger.h: the status of every theorem in a workspace, as the kernel judges it. A ledger is made when
 * someone asks, and goes at the next change. Touches no term. */
#ifndef DOCUMENT_LEDGER_H
#define DOCUMENT_LEDGER_H

#include "document/workspace.h"

typedef VECTOR(const char *) Names;

/* Of a theorem, or of an axiom, which counts as admitted. */
typedef struct Account {
  const char *name;
  AmyStatus status;
  bool is_axiom;
  Standing standing; /* Without a promise if the statement has an error. */

  /* Of an admitted theorem whose own proof is whole: the axioms and the theorems without a whole proof that
   * it rests on, sorted. */
  Names gaps;
} Account;

/* The workspace must be up to date. */
Ledger *workspace_ledger(AmyWorkspace *workspace);

/* Ignores NULL. */
void ledger_destroy(Ledger *ledger);

/* NULL unless the unit is a theorem or an axiom. */
const Account *ledger_account_of_unit(const Ledger *ledger, const Unit *unit);

/* NULL for a promise that an edit has overtaken. */
const Account *ledger_account_of_promise(const Ledger *ledger, const Promise *promise);

#endif

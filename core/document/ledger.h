/* ledger.h: the statuses of some theorems, as the kernel judges them together with all that they rest on.
 * A ledger is made when someone asks, and is good until the next change. Touches no term. */
#ifndef DOCUMENT_LEDGER_H
#define DOCUMENT_LEDGER_H

#include "document/workspace.h"

typedef VECTOR(const char *) Names;

/* Of a theorem, or of an axiom, which counts as admitted. */
typedef struct Account {
  const char *name;
  AmyDocument *document;
  const Unit *unit;
  AmyStatus status;
  bool is_axiom;
  Standing standing; /* Without a promise if the statement has an error. */

  /* Of an admitted theorem whose own proof is whole: the axioms and the theorems without a whole proof that
   * it rests on, sorted. */
  Names gaps;
} Account;

/* Start one with `{.arena = arena}`, say what is wanted, and then judge it once. */
typedef struct Ledger {
  Arena *arena;
  Map wanted, index; /* From units and from promises. */
  size_t outstanding;
  size_t end; /* Nothing is wanted from this place on. */
  VECTOR(Account *) accounts;
} Ledger;

/* Ignores a unit that is neither a theorem nor an axiom. */
void ledger_want_unit(Ledger *ledger, const Unit *unit);
void ledger_want_promise(Ledger *ledger, const Promise *promise);

/* The units must be the document's, and the promises in its scope. The workspace must be up to date. */
void ledger_judge(Ledger *ledger, const AmyDocument *document);

/* NULL unless the unit is a theorem or an axiom. */
const Account *ledger_account_of_unit(const Ledger *ledger, const Unit *unit);

/* NULL for a promise that an edit has overtaken. */
const Account *ledger_account_of_promise(const Ledger *ledger, const Promise *promise);

/* For one of the `gaps` of an account. */
const Account *ledger_account_of_gap(const Ledger *ledger, const char *gap);

/* Stamps each unit whose proof rests on one that has been stamped since the last call. */
void workspace_spread_stamps(AmyWorkspace *workspace);

#endif

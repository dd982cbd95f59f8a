/* workspace.h: what the owner thread keeps for all documents together. No job ever reads it. */
#ifndef DOCUMENT_WORKSPACE_WORKSPACE_H
#define DOCUMENT_WORKSPACE_WORKSPACE_H

#include "amaryllis.h"
#include "document/scope/library.h"

typedef struct Query Query;
typedef struct Unit Unit;

typedef VECTOR(Unit *) Units;
typedef VECTOR(AmyDocument *) Documents;

struct AmyWorkspace {
  Library library;
  double budget_factor;
  AmyCounters counters;
  bool is_stopped, indexes;
  uint64_t clock; /* Counts edits and jobs, to put them in order. */

  Documents documents; /* After an update, each comes after those that it imports. */
  AmyDocument *focus;  /* Where the last edit or query was, or NULL. */
  bool needs_splitting, needs_linking, needs_propagating; /* For workspace_update to see to. */

  VECTOR(AmyJob *) jobs; /* Taken and not finished. */
  Units state_cache;     /* The units that have a state, the latest last. */
  VECTOR(Query *) queries;
  Query *delivered; /* Its answer is still the caller's to read. */
};

#endif

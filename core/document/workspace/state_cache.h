/* state_cache.h: the declaration states of the last few proofs that the user has been in. A cached state
 * answers queries, and lets the next version of its proof reuse steps. */
#ifndef DOCUMENT_WORKSPACE_STATE_CACHE_H
#define DOCUMENT_WORKSPACE_STATE_CACHE_H

#include "document/workspace/unit.h"

/* Takes the state over, perhaps in place of an older one. */
void state_cache_put(AmyWorkspace *workspace, Unit *unit, DeclarationState *state);

/* NULL if the unit has none. */
DeclarationState *state_cache_take(AmyWorkspace *workspace, Unit *unit);

/* Also abandons a query that is using it. */
void state_cache_drop(AmyWorkspace *workspace, Unit *unit);

#endif

#include "document/workspace/state_cache.h"

#include "document/workspace/job.h"

enum { STATE_CACHE_LIMIT = 4 };

/* Older states go once the cached ones hold this much. */
#define STATE_CACHE_BYTES ((size_t)64 << 20)

DeclarationState *state_cache_take(AmyWorkspace *workspace, Unit *unit) {
  DeclarationState *state = unit->state;
  if (!state) return NULL;
  Units *state_cache = &workspace->state_cache;
  size_t kept = 0;
  for (size_t i = 0; i < state_cache->count; i++)
    if (state_cache->items[i] != unit) state_cache->items[kept++] = state_cache->items[i];
  state_cache->count = kept;
  unit->state = NULL;
  return state;
}

void state_cache_drop(AmyWorkspace *workspace, Unit *unit) {
  job_abandon(unit->query_job);
  declaration_state_destroy(state_cache_take(workspace, unit));
}

static bool keeps_too_much(const Units *state_cache) {
  size_t bytes = 0;
  for (size_t i = 0; i < state_cache->count; i++) bytes += state_cache->items[i]->state->arena.total;
  return state_cache->count > STATE_CACHE_LIMIT || (state_cache->count > 1 && bytes > STATE_CACHE_BYTES);
}

void state_cache_put(AmyWorkspace *workspace, Unit *unit, DeclarationState *state) {
  declaration_state_destroy(state_cache_take(workspace, unit));
  if (declaration_state_is_bloated(state)) {
    declaration_state_destroy(state);
    return;
  }
  state->budget.cancelled = NULL;
  unit->state = state;
  HEAP_PUSH(&workspace->state_cache, unit);
  while (keeps_too_much(&workspace->state_cache))
    declaration_state_destroy(state_cache_take(workspace, workspace->state_cache.items[0]));
}

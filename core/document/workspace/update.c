#include "document/workspace/update.h"

#include "document/workspace/files.h"
#include "document/workspace/imports.h"
#include "document/workspace/queries.h"
#include "document/workspace/results.h"
#include "document/workspace/split.h"

/* NOLINTNEXTLINE(misc-redundant-expression): they are equal until one of them changes. */
_Static_assert(AMY_STACK_BYTES >= BUDGET_STACK_BYTES, "the public header promises enough stack");

AmyWorkspace *amy_workspace_create(double budget_factor) {
  AmyWorkspace *workspace = HEAP_NEW(AmyWorkspace);
  workspace->budget_factor = budget_factor;
  library_load(&workspace->library);
  return workspace;
}

void amy_workspace_destroy(AmyWorkspace *workspace) {
  queries_destroy(workspace);
  for (size_t i = 0; i < workspace->documents.count; i++) document_destroy(workspace->documents.items[i]);
  free(workspace->documents.items);
  free(workspace->jobs.items);
  free(workspace->state_cache.items);
  arena_release(&workspace->library.arena);
  free(workspace);
}

void amy_workspace_stop(AmyWorkspace *workspace) {
  workspace->is_stopped = true;
  for (size_t i = 0; i < workspace->jobs.count; i++) atomic_store(&workspace->jobs.items[i]->cancelled, true);
}

void amy_workspace_refresh(AmyWorkspace *workspace) {
  workspace->needs_linking = true;
  workspace_update(workspace);
}

AmyCounters amy_workspace_counters(const AmyWorkspace *workspace) {
  return workspace->counters;
}

static bool is_in_library(const AmyDocument *document) {
  const Library *library = &document->workspace->library;
  size_t length = document->file.path ? strlen(document->file.path) : 0;
  for (size_t i = 0; i < library->file_count; i++) {
    LibraryFile file = library->files[i];
    size_t name_length = strlen(file.name);
    if (length > name_length && document->file.path[length - name_length - 1] == '/' &&
        text_equal(document->file.path + length - name_length, file.name) &&
        document_text(document).length == strlen(file.text) &&
        text_equal(document_text(document).bytes, file.text))
      return true;
  }
  return library->file_count == 0; /* Stage 0 is making the library. */
}

/* A `#library` file says for itself what the notation means, so it could make `emp |- false` a theorem. */
static void review_library(AmyDocument *document) {
  bool is_foreign = document->scope.is_library && !is_in_library(document);
  for (size_t i = 0; document->scope.is_library && i < document->imports.count; i++) {
    const AmyDocument *target = document->imports.items[i]->link.target;
    is_foreign |= !target || target->scope.is_foreign_library;
  }
  if (is_foreign == document->scope.is_foreign_library) return;
  document->scope.is_foreign_library = is_foreign;
  for (size_t i = 0; i < document->units.count; i++)
    unit_mark_status_changed(document, document->units.items[i]);
  document_mark_dirty(document, true);
}

static void follow_imports(AmyDocument *document) {
  bool import_is_busy = false;
  for (size_t i = 0; i < document->imports.count; i++) {
    Unit *unit = document->imports.items[i];
    const AmyDocument *target = unit->link.target;
    if (!target) continue;
    if (unit->link.generation != target->scope.generation) document_invalidate(document, unit->place, 0);
    unit->link.generation = target->scope.generation;
    if (target->reporting.is_dirty) document_mark_dirty(document, target->reporting.should_notify);
    import_is_busy |= target->schedule.is_busy;
  }
  if (document->reporting.is_dirty) review_library(document);
  bool was_busy = document->schedule.is_busy;
  document->schedule.is_busy = import_is_busy || !document->scope.is_complete ||
                               document->schedule.bodies_needed > 0 || document->schedule.searches_needed > 0;
  if (document->schedule.is_busy != was_busy) document_mark_dirty(document, true);
}

/* Carries changes from each document to its importers, and drops what was worked out from the old state. */
static void propagate_changes(AmyWorkspace *workspace) {
  for (size_t i = 0; i < workspace->documents.count; i++) follow_imports(workspace->documents.items[i]);
  for (size_t i = 0; i < workspace->documents.count; i++) {
    AmyDocument *document = workspace->documents.items[i];
    if (!document->reporting.is_dirty) continue;
    arena_release(&document->reporting.arena);
    document->reporting.report = NULL;
    document->reporting.is_changed |= document->reporting.should_notify;
    document->reporting.is_dirty = document->reporting.should_notify = false;
  }
}

void workspace_update(AmyWorkspace *workspace) {
  if (workspace->needs_splitting)
    for (size_t i = 0; i < workspace->documents.count; i++) document_split(workspace->documents.items[i]);
  if (workspace->needs_linking) workspace_link(workspace);
  if (workspace->needs_splitting || workspace->needs_linking) queries_reopen(workspace);
  if (workspace->needs_propagating) propagate_changes(workspace);
  workspace->needs_splitting = workspace->needs_linking = workspace->needs_propagating = false;
}

AmyDocument *amy_next_changed(AmyWorkspace *workspace) {
  workspace_update(workspace);
  for (size_t i = 0; i < workspace->documents.count; i++) {
    AmyDocument *document = workspace->documents.items[i];
    if (!document->reporting.is_changed || !document->file.is_open) continue;
    document->reporting.is_changed = false;
    return document;
  }
  return NULL;
}

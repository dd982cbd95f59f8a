#include "document/workspace/workspace.h"

/* NOLINTNEXTLINE(misc-redundant-expression): they are equal until one of them changes. */
_Static_assert(AMY_STACK_BYTES >= BUDGET_STACK_BYTES, "the public header promises enough stack");

/* ---- Workspaces ---- */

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
  size_t length = document->path ? strlen(document->path) : 0;
  for (size_t i = 0; i < library->file_count; i++) {
    LibraryFile file = library->files[i];
    size_t name_length = strlen(file.name);
    if (length > name_length && document->path[length - name_length - 1] == '/' &&
        text_equal(document->path + length - name_length, file.name) &&
        document->buffer->text.count == strlen(file.text) &&
        text_equal(document->buffer->text.items, file.text))
      return true;
  }
  return library->file_count == 0; /* Stage 0 is making the library. */
}

/* A `#library` file says for itself what the notation means, so it could make `emp |- false` a theorem. */
static void review_library(AmyDocument *document) {
  bool is_foreign = document->is_library && !is_in_library(document);
  for (size_t i = 0; document->is_library && i < document->imports.count; i++) {
    const AmyDocument *target = document->imports.items[i]->link.target;
    is_foreign |= !target || target->is_foreign_library;
  }
  if (is_foreign == document->is_foreign_library) return;
  document->is_foreign_library = is_foreign;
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
    if (unit->link.generation != target->generation) document_invalidate(document, unit->place, 0);
    unit->link.generation = target->generation;
    if (target->is_dirty) document_mark_dirty(document, target->should_notify);
    import_is_busy |= target->is_busy;
  }
  if (document->is_dirty) review_library(document);
  bool was_busy = document->is_busy;
  document->is_busy = import_is_busy || !document->is_surveyed || document->bodies_needed > 0 ||
                      document->searches_needed > 0;
  if (document->is_busy != was_busy) document_mark_dirty(document, true);
}

/* Carries changes from each document to its importers, and drops what was worked out from the old state. */
static void propagate_changes(AmyWorkspace *workspace) {
  for (size_t i = 0; i < workspace->documents.count; i++) follow_imports(workspace->documents.items[i]);
  for (size_t i = 0; i < workspace->documents.count; i++) {
    AmyDocument *document = workspace->documents.items[i];
    if (!document->is_dirty) continue;
    report_destroy(document->report);
    document->report = NULL;
    document->is_changed |= document->should_notify;
    document->is_dirty = document->should_notify = false;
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
    if (!document->is_changed || !document->is_open) continue;
    document->is_changed = false;
    return document;
  }
  return NULL;
}

/* ---- Documents ---- */

AmyDocument *document_create(AmyWorkspace *workspace, const char *path) {
  AmyDocument *document = HEAP_NEW(AmyDocument);
  document->workspace = workspace;
  document->path = heap_copy_text(path);
  document->buffer = buffer_create();
  document->buffer->hides_mark = true;
  HEAP_PUSH(&workspace->documents, document);
  document_mark_dirty(document, true);
  return document;
}

void document_destroy(AmyDocument *document) {
  document_drop_units(document);
  if (document->header_job) document->header_job->document = NULL;
  table_release(document->table);
  report_destroy(document->report);
  buffer_destroy(document->buffer);
  free(document->units.items);
  free(document->imports.items);
  for (UnitSet set = 0; set < UNIT_SET_COUNT; set++) free(document->sets[set].items);
  free(document->path);
  free(document);
}

void document_mark_dirty(AmyDocument *document, bool should_notify) {
  document->workspace->needs_propagating = document->is_dirty = true;
  document->should_notify |= should_notify;
  if (should_notify) document->quiet_results = 0;
}

void document_set_cursor(AmyDocument *document, size_t offset) {
  document->workspace->focus = document;
  document->cursor = offset;
  document->frontier.is_set = false;
}

size_t document_line_of(const AmyDocument *document, size_t offset) {
  return amy_position_of(document, offset, AMY_CODE_POINTS).line + 1;
}

Setting document_setting(const AmyDocument *document, size_t place) {
  const AmyWorkspace *workspace = document->workspace;
  return (Setting){.library = &workspace->library,
                   .is_library_file = document->is_library,
                   .is_private_file = document->is_private,
                   .budget_factor = workspace->budget_factor,
                   .table = document->table,
                   .place = place,
                   .indexes = workspace->indexes};
}

static Change replace_text(AmyDocument *document, size_t start, size_t end, const char *text, size_t length) {
  Change change = buffer_replace(document->buffer, start, end, text, length);
  if (change.old_end == change.start && change.new_end == change.start) return change;
  size_t tail = document->buffer->text.count - change.new_end;
  if (!document->is_edited || change.start < document->untouched_head)
    document->untouched_head = change.start;
  if (!document->is_edited || tail < document->untouched_tail) document->untouched_tail = tail;
  document->workspace->needs_splitting = document->is_edited = true;
  queries_follow_edit(document, change);
  document_mark_dirty(document, true);
  return change;
}

const char *document_read(AmyDocument *document) {
  if (document->is_buffer || disk_is_unchanged(document->path, &document->stamp)) return NULL;
  Arena scratch = {0};
  Slice text;
  const char *problem = disk_read(&scratch, document->path, &text, &document->stamp);
  if (!problem) replace_text(document, 0, SIZE_MAX, text.bytes, text.length);
  arena_release(&scratch);
  return problem;
}

/* A file that has been checked as an import keeps its results when it is opened. */
static AmyDocument *find_or_create(AmyWorkspace *workspace, const char *path) {
  workspace->needs_linking = true;
  if (!path) return document_create(workspace, NULL);
  Arena scratch = {0};
  path = disk_canonical_path(&scratch, path);
  AmyDocument *found = NULL;
  for (size_t i = 0; i < workspace->documents.count && !found; i++) {
    AmyDocument *document = workspace->documents.items[i];
    if (!document->is_open && document->path && text_equal(document->path, path)) found = document;
  }
  if (!found) found = document_create(workspace, path);
  arena_release(&scratch);
  return found;
}

static void set_open(AmyDocument *document, bool is_open, bool is_buffer, void *tag) {
  if (!is_open) document->published = (Published){0};
  document->published.head = document->published.tail = 0; /* A byte-order mark may come to take a column. */
  document->is_open = is_open;
  document->is_stale = false;
  document->is_buffer = is_buffer;
  document->tag = tag;
  document->buffer->hides_mark = !is_buffer;
  document->buffer->last.offset = 0;
  if (is_buffer) document->stamp = (FileStamp){0};
  document->workspace->needs_linking = true;
  document_mark_dirty(document, true);
}

/* A link lets an editor open one file twice. */
static bool has_twin(const AmyDocument *document) {
  const Documents *documents = &document->workspace->documents;
  for (size_t i = 0; document->path && i < documents->count; i++) {
    const AmyDocument *other = documents->items[i];
    if (other != document && other->is_buffer && other->path && text_equal(other->path, document->path))
      return true;
  }
  return false;
}

static bool is_as_on_disk(const AmyDocument *document) {
  Arena scratch = {0};
  Slice text;
  FileStamp stamp;
  bool is_same = !disk_read(&scratch, document->path, &text, &stamp) &&
                 text.length == document->buffer->text.count &&
                 memcmp(text.bytes, document->buffer->text.items, text.length) == 0;
  arena_release(&scratch);
  return is_same;
}

AmyDocument *amy_document_open(AmyWorkspace *workspace, const char *path, const char *text, size_t length,
                               void *tag) {
  AmyDocument *document = find_or_create(workspace, path);
  set_open(document, true, true, tag);
  replace_text(document, 0, SIZE_MAX, text, length);
  document->edit_time = has_twin(document) && is_as_on_disk(document) ? 0 : ++workspace->clock;
  document_set_cursor(document, 0);
  return document;
}

AmyDocument *amy_document_load(AmyWorkspace *workspace, const char *path, void *tag, const char **problem) {
  AmyDocument *document = find_or_create(workspace, path);
  *problem = document_read(document);
  if (*problem) return NULL;
  set_open(document, true, false, tag);
  return document;
}

void amy_document_close(AmyDocument *document) {
  queries_follow_close(document);
  if (document->workspace->focus == document) document->workspace->focus = NULL;
  set_open(document, false, false, NULL);
}

void amy_document_edit(AmyDocument *document, size_t start, size_t end, const char *text, size_t length) {
  if (!document->is_buffer) set_open(document, true, true, document->tag);
  document_set_cursor(document, replace_text(document, start, end, text, length).start);
  document->edit_time = ++document->workspace->clock;
  document->workspace->needs_linking |= document->is_shadowed;
  document_mark_dirty(document, true);
}

void amy_document_set_stale(AmyDocument *document, bool is_stale) {
  document->workspace->needs_linking |= is_stale != document->is_stale;
  document->is_stale = is_stale;
}

void *amy_document_tag(const AmyDocument *document) {
  return document->tag;
}

const char *amy_document_text(const AmyDocument *document, size_t *length) {
  *length = document->buffer->text.count;
  return document->buffer->text.items;
}

size_t amy_offset_of(const AmyDocument *document, AmyPosition position, AmyEncoding encoding) {
  return buffer_offset(document->buffer, position, encoding);
}

AmyPosition amy_position_of(const AmyDocument *document, size_t offset, AmyEncoding encoding) {
  return buffer_position(document->buffer, offset, encoding);
}

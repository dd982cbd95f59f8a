#include "document/workspace/files.h"

#include "document/workspace/queries.h"
#include "document/workspace/split.h"

AmyDocument *document_create(AmyWorkspace *workspace, const char *path) {
  AmyDocument *document = HEAP_NEW(AmyDocument);
  document->workspace = workspace;
  document->file.path = heap_copy_text(path);
  document->text.buffer = buffer_create();
  document->text.buffer->hides_mark = true;
  HEAP_PUSH(&workspace->documents, document);
  document_mark_dirty(document, true);
  return document;
}

void document_destroy(AmyDocument *document) {
  document_drop_units(document);
  if (document->schedule.header_job) document->schedule.header_job->document = NULL;
  table_release(document->scope.table);
  arena_release(&document->reporting.arena);
  buffer_destroy(document->text.buffer);
  free(document->units.items);
  free(document->imports.items);
  for (UnitSet set = 0; set < UNIT_SET_COUNT; set++) free(document->sets[set].items);
  free(document->file.path);
  free(document);
}

static Change replace_text(AmyDocument *document, size_t start, size_t end, const char *text, size_t length) {
  Change change = buffer_replace(document->text.buffer, start, end, text, length);
  if (change.old_end == change.start && change.new_end == change.start) return change;
  size_t tail = document_text(document).length - change.new_end;
  if (!document->text.is_edited || change.start < document->text.untouched_head)
    document->text.untouched_head = change.start;
  if (!document->text.is_edited || tail < document->text.untouched_tail) document->text.untouched_tail = tail;
  document->workspace->needs_splitting = document->text.is_edited = true;
  queries_follow_edit(document, change);
  document_mark_dirty(document, true);
  return change;
}

const char *document_read(AmyDocument *document) {
  if (document->file.is_buffer || disk_is_unchanged(document->file.path, &document->file.stamp)) return NULL;
  Arena scratch = {0};
  Slice text;
  const char *problem = disk_read(&scratch, document->file.path, &text, &document->file.stamp);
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
    if (!document->file.is_open && document->file.path && text_equal(document->file.path, path))
      found = document;
  }
  if (!found) found = document_create(workspace, path);
  arena_release(&scratch);
  return found;
}

static void set_open(AmyDocument *document, bool is_open, bool is_buffer, void *tag) {
  if (!is_open) document->reporting.published = (Published){0};
  document->reporting.published.head = document->reporting.published.tail =
      0; /* A byte-order mark may come to take a column. */
  document->file.is_open = is_open;
  document->file.is_stale = false;
  document->file.is_buffer = is_buffer;
  document->tag = tag;
  document->text.buffer->hides_mark = !is_buffer;
  document->text.buffer->last.offset = 0;
  if (is_buffer) document->file.stamp = (FileStamp){0};
  document->workspace->needs_linking = true;
  document_mark_dirty(document, true);
}

/* A link lets an editor open one file twice. */
static bool has_twin(const AmyDocument *document) {
  const Documents *documents = &document->workspace->documents;
  for (size_t i = 0; document->file.path && i < documents->count; i++) {
    const AmyDocument *other = documents->items[i];
    if (other != document && other->file.is_buffer && other->file.path &&
        text_equal(other->file.path, document->file.path))
      return true;
  }
  return false;
}

static bool is_as_on_disk(const AmyDocument *document) {
  Arena scratch = {0};
  Slice text;
  FileStamp stamp;
  bool is_same = !disk_read(&scratch, document->file.path, &text, &stamp) &&
                 text.length == document_text(document).length &&
                 memcmp(text.bytes, document_text(document).bytes, text.length) == 0;
  arena_release(&scratch);
  return is_same;
}

AmyDocument *amy_document_open(AmyWorkspace *workspace, const char *path, const char *text, size_t length,
                               void *tag) {
  AmyDocument *document = find_or_create(workspace, path);
  set_open(document, true, true, tag);
  replace_text(document, 0, SIZE_MAX, text, length);
  document->file.edit_time = has_twin(document) && is_as_on_disk(document) ? 0 : ++workspace->clock;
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
  if (!document->file.is_buffer) set_open(document, true, true, document->tag);
  document_set_cursor(document, replace_text(document, start, end, text, length).start);
  document->file.edit_time = ++document->workspace->clock;
  document->workspace->needs_linking |= document->file.is_shadowed;
  document_mark_dirty(document, true);
}

void amy_document_set_stale(AmyDocument *document, bool is_stale) {
  document->workspace->needs_linking |= is_stale != document->file.is_stale;
  document->file.is_stale = is_stale;
}

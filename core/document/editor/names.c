/* Lists for a stretch of a document: its names, and the hints that an editor shows inside it. */
#include "document/editor/resolve.h"
#include "document/workspace/job.h"
#include "document/workspace/update.h"

void editor_enable(AmyWorkspace *workspace) {
  workspace->indexes = true;
}

void editor_interrupt(AmyJob *job) {
  atomic_store(&job->cancelled, true);
}

uint64_t editor_generation(const AmyDocument *document) {
  return document->scope.generation;
}

const char *editor_path(const AmyDocument *document) {
  return document->file.path;
}

bool editor_has_open(AmyWorkspace *workspace, const char *path) {
  Arena scratch = {0};
  path = disk_canonical_path(&scratch, path);
  bool found = false;
  for (size_t i = 0; i < workspace->documents.count && !found; i++) {
    const AmyDocument *document = workspace->documents.items[i];
    found = document->file.is_open && document->file.path && text_equal(document->file.path, path);
  }
  arena_release(&scratch);
  return found;
}

const char *editor_import(Arena *arena, const AmyDocument *document, size_t index) {
  if (index >= document->imports.count) return NULL;
  const char *path = unit_name(arena, document->imports.items[index]);
  return path ? path : "";
}

static Units units_in(AmyDocument *document, AmyRange range) {
  workspace_update(document->workspace);
  size_t length = document_text(document).length;
  const Unit *first = document_unit_at(document, range.start);
  const Unit *last = document_unit_at(document, range.end < length ? range.end : length);
  if (!first || last->place < first->place) return (Units){0};
  return (Units){.items = document->units.items + first->place, .count = last->place - first->place + 1};
}

bool editor_is_ready(AmyDocument *document, AmyRange range) {
  Units units = units_in(document, range);
  /* Moving the cursor for the whole text would only take it from where the user is. */
  if (units.count == document->units.count)
    return document->scope.is_complete && document->schedule.bodies_needed == 0;
  for (size_t i = 0; i < units.count; i++)
    if (!unit_is_ready(document, units.items[i])) return false;
  return true;
}

/* An editor's grammar makes `sorry` stand out, and the colour of a step would cover that. */
static bool has_colour(const Name *name) {
  return name->kind != NAME_UNKNOWN && !(name->kind == NAME_STEP && text_equal(name->text, "sorry"));
}

EditorNames editor_names(Arena *arena, AmyDocument *document, AmyRange range) {
  EditorNames all = {0};
  Units units = units_in(document, range);
  for (size_t i = 0; i < units.count; i++) {
    Arena scratch = {0};
    NameList names = resolve_names(&scratch, document, units.items[i]);
    for (size_t j = 0; j < names.count; j++) {
      const Name *name = &names.items[j];
      if (has_colour(name))
        VECTOR_PUSH(arena, &all,
                    (EditorName){name->range, name->kind, name->is_binder, name->is_random,
                                 name->in_library != NULL});
    }
    arena_release(&scratch);
  }
  return all;
}

/* The first line of what `#eval` or `#compute` reports. */
static const char *result_of(Arena *arena, const Unit *unit) {
  if (!unit->body || (unit->kind != DECLARATION_EVAL && unit->kind != DECLARATION_COMPUTE)) return NULL;
  for (size_t i = 0; i < unit->body->findings.diagnostic_count; i++) {
    Diagnostic found = unit->body->findings.diagnostics[i];
    if (found.severity != SEVERITY_INFORMATION) continue;
    int length = (int)strcspn(found.message, "\n");
    return text_format(arena, "%.*s%s", length, found.message,
                       found.message[length] && unit->kind == DECLARATION_COMPUTE ? " …" : "");
  }
  return NULL;
}

static void add_hint(Arena *arena, EditorHints *hints, AmyRange range, EditorHint hint) {
  if (hint.text && range.start <= hint.offset && hint.offset <= range.end) VECTOR_PUSH(arena, hints, hint);
}

EditorHints editor_hints(Arena *arena, AmyDocument *document, AmyRange range) {
  EditorHints hints = {0};
  Units units = units_in(document, range);
  for (size_t i = 0; i < units.count; i++) {
    const Unit *unit = units.items[i];
    Arena scratch = {0};
    NameList names = resolve_names(&scratch, document, unit);
    for (size_t j = 0; j < names.count; j++)
      add_hint(arena, &hints, range, (EditorHint){names.items[j].range.end, names.items[j].type, true});
    arena_release(&scratch);
    add_hint(
        arena, &hints, range,
        (EditorHint){(size_t)unit->start + unit->source->outline.code_end, result_of(arena, unit), false});
  }
  return hints;
}

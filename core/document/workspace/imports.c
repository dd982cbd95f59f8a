/* Every import on a cycle is refused, and not just the one that a search happens to
 * meet last, so that no result depends on the order in which files were opened. */
#include "document/workspace/imports.h"

#include "document/workspace/files.h"
#include "document/workspace/results.h"
#include "document/workspace/split.h"

/* Tarjan's search for strongly connected components, which also yields the order of the documents. */
typedef struct Visit {
  AmyDocument *document;
  size_t number, lowest;
  const struct Visit *root; /* Of its component; NULL while that is still open. */
} Visit;

typedef struct File {
  AmyDocument *document;
  bool was_read;
  const char *problem;
} File;

typedef struct Linker {
  AmyWorkspace *workspace;
  Arena arena;
  TextMap files;
  Map visits;
  VECTOR(Visit *) open;
  Documents order;
} Linker;

static File *add_file(Linker *linker, AmyDocument *document) {
  File *file = ARENA_NEW(&linker->arena, File);
  file->document = document;
  text_map_put(&linker->arena, &linker->files, document->file.path, file);
  return file;
}

/* Of two documents with one path, importers see a buffer before an open file, and that before any other. Of
 * two buffers they see the one that was edited last, unless the other has lost an edit. */
static bool shadows(const AmyDocument *document, const AmyDocument *other) {
  if (!document->file.is_buffer || !other->file.is_buffer)
    return document->file.is_open + document->file.is_buffer > other->file.is_open + other->file.is_buffer;
  return document->file.is_stale == other->file.is_stale ? document->file.edit_time > other->file.edit_time
                                                         : document->file.is_stale;
}

static void index_files(Linker *linker) {
  const Documents *documents = &linker->workspace->documents;
  for (size_t i = 0; i < documents->count; i++) {
    AmyDocument *document = documents->items[i];
    if (!document->file.path) continue;
    const File *other = text_map_get(&linker->files, document->file.path);
    document->file.is_shadowed = other && !shadows(document, other->document);
    if (document->file.is_shadowed) continue;
    if (other) other->document->file.is_shadowed = true;
    add_file(linker, document);
  }
}

static const File *read_file(Linker *linker, const char *path) {
  File *file = (File *)text_map_get(&linker->files, path);
  if (!file) file = add_file(linker, document_create(linker->workspace, path));
  if (file->was_read) return file;
  file->was_read = true;
  AmyDocument *document = file->document;
  file->problem = document_read(document);
  if (!file->problem && !document->file.is_buffer &&
      memchr(document_text(document).bytes, '\0', document_text(document).length))
    file->problem = "it is not UTF-8 text";
  if (!file->problem) document_split(document);
  return file;
}

static Link resolve(Linker *linker, AmyDocument *document, const Unit *unit) {
  Arena *arena = &linker->arena;
  const char *path = unit_name(arena, unit);
  if (!path) return (Link){0};
  if (path[0] != '/') {
    const char *slash = document->file.path ? strrchr(document->file.path, '/') : NULL;
    if (!slash) return (Link){.problem = "this buffer is in no folder until it is saved"};
    path = text_format(arena, "%.*s/%s", (int)(slash - document->file.path), document->file.path, path);
  }
  path = disk_canonical_path(arena, path);
  if (document->file.path && text_equal(path, document->file.path))
    return (Link){.problem = "it is this very file"};
  const File *file = read_file(linker, path);
  if (file->problem) return (Link){.problem = file->problem};
  if (file->document->file.is_stale)
    return (Link){.problem = "an edit to it was lost on the way from the editor; close it and open it again"};
  if (file->document->scope.is_library && !document->scope.is_library)
    return (Link){.problem = "it starts with `#library`, and only another such file may import it"};
  if (!file->document->scope.is_library && document->scope.is_library)
    return (Link){.problem = "a `#library` file may only import others of its kind"};
  return (Link){.target = file->document};
}

static void set_link(AmyDocument *document, Unit *unit, Link link) {
  if (link.target == unit->link.target && link.problem == unit->link.problem) return;
  unit->link = link;
  document_invalidate(document, unit->place, 0);
}

static void close_component(Linker *linker, const Visit *root) {
  for (Visit *member = NULL; member != root;) {
    member = linker->open.items[--linker->open.count];
    member->root = root;
    HEAP_PUSH(&linker->order, member->document);
  }
}

static const Visit *visit(Linker *linker, AmyDocument *document) {
  const Visit *earlier = map_get(&linker->visits, document, 0);
  if (earlier) return earlier;
  Visit *own = ARENA_NEW(&linker->arena, Visit);
  *own = (Visit){.document = document, .number = linker->visits.count, .lowest = linker->visits.count};
  map_put(&linker->arena, &linker->visits, document, 0, own);
  VECTOR_PUSH(&linker->arena, &linker->open, own);

  document->imports.count = 0;
  for (size_t i = 0; i < document->units.count; i++) {
    Unit *unit = document->units.items[i];
    if (unit->kind != DECLARATION_IMPORT) continue;
    HEAP_PUSH(&document->imports, unit);
    Link link = resolve(linker, document, unit);
    const Visit *target = link.target ? visit(linker, link.target) : NULL;
    if (target && !target->root) {
      if (target->lowest < own->lowest) own->lowest = target->lowest;
      link = (Link){.problem = "its imports lead back to this file, and they may not form a cycle"};
    }
    set_link(document, unit, link);
  }
  if (own->lowest == own->number) close_component(linker, own);
  return own;
}

void workspace_link(AmyWorkspace *workspace) {
  Linker linker = {.workspace = workspace};
  Documents *documents = &workspace->documents;
  index_files(&linker);
  /* Open files are read first, since reading one halfway through the search would change its units. */
  for (size_t i = 0; i < documents->count; i++) {
    AmyDocument *document = documents->items[i];
    if (!document->file.is_open || document->file.is_buffer) continue;
    read_file(&linker, document->file.path);
    document_split(document);
  }
  for (size_t i = 0; i < documents->count; i++)
    if (documents->items[i]->file.is_open) visit(&linker, documents->items[i]);
  for (size_t i = 0; i < documents->count; i++)
    if (!map_get(&linker.visits, documents->items[i], 0)) document_destroy(documents->items[i]);
  free(documents->items);
  *documents = linker.order;
  arena_release(&linker.arena);
}

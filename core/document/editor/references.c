/* Where a name is declared, and where else it is written. */
#include "document/editor/resolve.h"
#include "document/workspace/update.h"

EditorFile editor_library_file(const AmyWorkspace *workspace, size_t index) {
  const Library *library = &workspace->library;
  if (index >= library->file_count) return (EditorFile){0};
  return (EditorFile){library->files[index].name, library->files[index].text};
}

static void locate_in_library(const AmyWorkspace *workspace, const LibraryName *name, AmyEncoding encoding,
                              EditorTarget *target) {
  EditorFile file = editor_library_file(workspace, 0);
  for (size_t i = 1; file.name && !text_equal(file.name, name->file); i++)
    file = editor_library_file(workspace, i);
  if (!file.name) return;
  Buffer *buffer = buffer_create();
  buffer_replace(buffer, 0, 0, file.text, strlen(file.text));
  size_t start = buffer_offset(buffer, (AmyPosition){name->line, name->column}, AMY_CODE_POINTS);
  Lexer lexer = lexer_start((Slice){file.text, strlen(file.text)}, (uint32_t)start);
  target->library_file = file.name;
  target->library_start = buffer_position(buffer, start, encoding);
  target->library_end = buffer_position(buffer, lexer_next(&lexer).span.end, encoding);
  buffer_destroy(buffer);
}

static EditorPlace place_of_binding(const AmyWorkspace *workspace, const Binding *binding) {
  for (size_t i = 0; i < workspace->documents.count; i++) {
    AmyDocument *document = workspace->documents.items[i];
    for (size_t j = 0; j < document->units.count; j++) {
      const Unit *unit = document->units.items[j];
      if (unit->header == binding->header)
        return (EditorPlace){document, unit_range(unit, unit->header->findings.source, binding->span), true};
    }
  }
  return (EditorPlace){0};
}

EditorTarget editor_target(Arena *arena, AmyDocument *document, size_t offset, AmyEncoding encoding) {
  workspace_update(document->workspace);
  const Unit *unit = document_unit_at(document, offset);
  if (unit && unit->link.target && offset <= unit_name_range(unit).end) {
    AmyRange path = unit_name_range(unit);
    return (EditorTarget){.found = path.start <= offset,
                          .name = path,
                          .is_local = true,
                          .definition = {.document = unit->link.target}};
  }
  Name name = resolve_name_at(arena, document, offset);
  EditorTarget target = {.name = name.range, .is_local = name_kind_is_local(name.kind)};
  if (target.is_local && !name.is_label) target.definition = (EditorPlace){document, name.binder, true};
  if (name.binding) target.definition = place_of_binding(document->workspace, name.binding);
  if (name.in_library) locate_in_library(document->workspace, name.in_library, encoding, &target);
  target.found = target.definition.document || target.library_file;
  return target;
}

static bool reaches(Arena *arena, Map *visited, const AmyDocument *document, const AmyDocument *other) {
  if (map_get(visited, document, 0)) return false;
  map_add(arena, visited, document, 0);
  for (size_t i = 0; i < document->imports.count; i++) {
    const AmyDocument *target = document->imports.items[i]->link.target;
    if (target && (target == other || reaches(arena, visited, target, other))) return true;
  }
  return false;
}

bool editor_depends_on(AmyDocument *document, const AmyDocument *other) {
  workspace_update(document->workspace);
  Arena scratch = {0};
  bool found = reaches(&scratch, &(Map){0}, document, other);
  arena_release(&scratch);
  return found;
}

typedef struct Search {
  Arena *arena;
  Name sought;
  const Unit *home;     /* Of a local name. */
  const Header *header; /* If citations of that can give the name as a label. */
  EditorPlaces places;
} Search;

static bool is_sought(const Search *search, const Unit *unit, const Name *name) {
  if (!search->home || unit == search->home) return name_is_same(name, &search->sought);
  return name->label_of == search->header && text_equal(name->text, search->sought.text);
}

static void search_unit(Search *search, AmyDocument *document, const Unit *unit) {
  if (search->home && unit != search->home && (!search->header || !unit_has_text(unit, ":="))) return;
  if (!unit_has_text(unit, search->sought.text)) return;
  search->places.is_waiting = !unit_is_ready(document, unit);
  if (search->places.is_waiting) return;
  Arena scratch = {0};
  NameList names = resolve_names(&scratch, document, unit);
  for (size_t i = 0; i < names.count; i++)
    if (is_sought(search, unit, &names.items[i]))
      VECTOR_PUSH(search->arena, &search->places,
                  (EditorPlace){document, names.items[i].range, names.items[i].is_binder});
  arena_release(&scratch);
}

static void settle_home(Search *search, const AmyDocument *document, const Unit *home) {
  size_t header_end = (size_t)home->start + home->source->outline.proof_start;
  search->home = home;
  if (search->sought.binder.start < header_end &&
      count_binders(resolve_names(search->arena, document, home), search->sought.text, header_end) == 1)
    search->header = home->header;
}

EditorPlaces editor_references(Arena *arena, AmyDocument *document, size_t offset, bool everywhere) {
  if (!editor_is_ready(document, (AmyRange){offset, offset})) return (EditorPlaces){.is_waiting = true};
  Search search = {.arena = arena, .sought = resolve_name_at(arena, document, offset)};
  if (!search.sought.text || !name_is_same(&search.sought, &search.sought)) return search.places;
  if (name_kind_is_local(search.sought.kind))
    settle_home(&search, document, document_unit_at(document, offset));
  /* Only the importers of a file can write its names, so the checks of other files are not waited for. */
  const AmyDocument *owner = search.home ? document : NULL;
  if (search.sought.binding) owner = place_of_binding(document->workspace, search.sought.binding).document;
  const Documents *documents = &document->workspace->documents;
  for (size_t i = 0; i < documents->count && !search.places.is_waiting; i++) {
    AmyDocument *other = documents->items[i];
    if (everywhere && owner && other != owner && !editor_depends_on(other, owner)) continue;
    for (size_t j = 0;
         (everywhere || other == document) && j < other->units.count && !search.places.is_waiting; j++)
      search_unit(&search, other, other->units.items[j]);
  }
  return search.places;
}

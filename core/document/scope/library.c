#include "document/scope/library.h"

#include "elab/known/hint.h"
#include "kernel/basis.h"
#include "kernel/image.h"

static void create_basis(void *context) {
  Library *library = context;
  Kernel kernel = {.arena = &library->arena};
  basis_create(&kernel);
  library->basis = kernel.basis;
}

static void add_hint(Library *library, const char *key, const Entity *entity) {
  Entities *hints = (Entities *)text_map_get(&library->hints, key);
  if (!hints) {
    hints = ARENA_NEW(&library->arena, Entities);
    text_map_put(&library->arena, &library->hints, key, hints);
  }
  VECTOR_PUSH(&library->arena, hints, entity);
}

static void add_name(Library *library, const LibraryName *name) {
  const Entity *entity = &name->entity;
  text_map_put(&library->arena, &library->names[entity_namespace(entity)], entity->name, name);
  for (size_t i = 0; i < HINT_KEY_LIMIT && entity->hint_keys[i]; i++)
    add_hint(library, entity->hint_keys[i], entity);
  if (entity->theorem && !entity->is_internal) add_hint(library, EVERY_THEOREM_KEY, entity);
}

void library_load(Library *library) {
  const LibraryIndex *index = image_load(&library->arena, &library->basis);
  if (index) {
    library->index = *index;
    library->files = amy_library_files;
    while (library->files[library->file_count].name) library->file_count++;
    for (size_t i = 0; i < index->count; i++) add_name(library, &index->names[i]);
    return;
  }
  Budget budget = budget_make(1, NULL);
  library->arena.budget = &budget;
  budget_run(&budget, create_basis, library);
  library->arena.budget = NULL;
}

const LibraryName *library_find(const Library *library, Namespace space, const char *name) {
  return text_map_get(&library->names[space], name);
}

Entities library_hints(const Library *library, const char *key) {
  const Entities *hints = text_map_get(&library->hints, key);
  /* With no spare capacity, a caller that pushes gets its own copy. */
  return hints ? (Entities){hints->items, hints->count, hints->count} : (Entities){0};
}

#include "tests/unit/library_fixture.h"

#include "elab/known/library_name.h"

static const Entity *find_in_library(Scope *scope, Namespace space, const char *name) {
  const LibraryName *found = library_find(&((Shelf *)scope)->library, space, name);
  return found ? &found->entity : NULL;
}

static const Entity *find(Scope *scope, Namespace space, const char *name) {
  const Entity *entity = text_map_get(&((Bench *)scope)->declared[space], name);
  return entity ? entity : find_in_library(scope, space, library_name_stem(name));
}

static Entities hints(Scope *scope, Arena *arena, const char *key) {
  Entities library = library_hints(&((Shelf *)scope)->library, key);
  Entities own = bench_hints(scope, arena, key);
  if (own.count == 0) return library;
  Entities all = {0};
  for (size_t i = 0; i < library.count + own.count; i++)
    VECTOR_PUSH(arena, &all, i < library.count ? library.items[i] : own.items[i - library.count]);
  return all;
}

int shelf_make(void **state) {
  Shelf *shelf = *state = test_calloc(1, sizeof(Shelf));
  Bench *bench = &shelf->bench;
  library_load(&shelf->library);
  bench->scope = (Scope){.find = find, .find_in_library = find_in_library, .hints = hints};
  bench->budget = budget_make(1, NULL);
  bench->arena.budget = &bench->budget;
  bench->kernel = (Kernel){.arena = &bench->arena, .basis = shelf->library.basis};
  bench->theory = (Theory){.kernel = &bench->kernel, .scope = &bench->scope};
  bench->diagnostics.arena = &bench->arena;
  bench->elaborator = (Elaborator){.theory = &bench->theory, .diagnostics = &bench->diagnostics};
  return 0;
}

int shelf_free(void **state) {
  arena_release(&((Shelf *)*state)->library.arena);
  return bench_free(state);
}

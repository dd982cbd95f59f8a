#include "server/aliases.h"

#include "base/map.h"
#include "editor.h"
#include "protocol/uri.h"
#include "server/project.h"

#include <stdlib.h>

/* Two paths of one file or folder, without a slash at the end. */
typedef struct Alias {
  const char *real, *spelt;
  bool is_in_project;
} Alias;

struct Aliases {
  Arena arena; /* Holds the list itself. */
  VECTOR(Alias) known;
  TextMap seen;
};

/* What follows `folder` in the path; NULL if that is neither it nor under it. */
static const char *path_under(const char *folder, const char *path) {
  if (!text_starts_with(path, folder)) return NULL;
  const char *rest = path + strlen(folder);
  return *rest == '/' || *rest == '\0' ? rest : NULL;
}

/* As editors read it: `..` undoes the name before it, even if that is a link. */
static char *without_dots(Arena *arena, const char *path) {
  char *plain = arena_alloc(arena, strlen(path) + 2);
  for (size_t length = 0; *(path += strspn(path, "/")); path += length) {
    length = strcspn(path, "/");
    bool is_dots = length <= 2 && strspn(path, ".") == length;
    if (is_dots && length == 2 && *plain) *strrchr(plain, '/') = '\0';
    if (is_dots) continue;
    char *end = plain + strlen(plain);
    *end++ = '/';
    memcpy(end, path, length);
    end[length] = '\0';
  }
  return plain;
}

static bool is_in_project(const Session *session, Arena *arena, const char *path) {
  for (size_t i = 0; project_folder(session, i); i++)
    if (path_under(without_dots(arena, project_folder(session, i)), path)) return true;
  return false;
}

/* Adds the path and each folder above it. */
static void add_path(Session *session, const char *path) {
  Aliases *aliases = session->aliases;
  Arena *arena = &aliases->arena;
  for (char *rest = without_dots(arena, path); *rest && !text_map_get(&aliases->seen, rest);
       *strrchr(rest, '/') = '\0') {
    const char *spelt = text_copy(arena, rest);
    text_map_put(arena, &aliases->seen, spelt, spelt);
    char *real = realpath(spelt, NULL);
    if (real)
      VECTOR_PUSH(arena, &aliases->known,
                  (Alias){text_copy(arena, real), spelt, is_in_project(session, arena, spelt)});
    free(real);
  }
}

static void add_buffer(Session *session, const Buffer *buffer) {
  Arena *arena = &session->aliases->arena;
  if (!editor_path(buffer->document.source)) return;
  add_path(session, buffer->key);
  const char *import = NULL;
  for (size_t i = 0; (import = editor_import(arena, buffer->document.source, i)); i++)
    if (import[0] != '/')
      add_path(session, text_format(arena, "%s%s", path_folder(arena, buffer->key), import));
}

static void collect_aliases(Session *session) {
  Arena arena = {0};
  session->aliases = ARENA_NEW(&arena, Aliases);
  session->aliases->arena = arena;
  for (size_t i = 0; project_folder(session, i); i++) add_path(session, project_folder(session, i));
  for (const Buffer *buffer = session->buffers; buffer; buffer = buffer->next) add_buffer(session, buffer);
}

static bool is_better(const Alias *alias, const Alias *other) {
  if (alias->is_in_project != other->is_in_project) return alias->is_in_project;
  return strlen(alias->real) > strlen(other->real);
}

const char *aliases_find_uri(void *context, Arena *arena, const char *canonical_path) {
  Session *session = context;
  for (const Buffer *buffer = session->buffers; buffer; buffer = buffer->next) {
    const char *path = editor_path(buffer->document.source);
    if (path && text_equal(path, canonical_path)) return buffer->document.uri;
  }
  if (!session->aliases) collect_aliases(session);
  Alias best = {.real = "", .spelt = ""};
  for (size_t i = 0; i < session->aliases->known.count; i++) {
    const Alias *alias = &session->aliases->known.items[i];
    if (path_under(alias->real, canonical_path) && is_better(alias, &best)) best = *alias;
  }
  return uri_of_path(arena, text_format(arena, "%s%s", best.spelt, canonical_path + strlen(best.real)));
}

void aliases_forget(Session *session) {
  if (!session->aliases) return;
  Arena arena = session->aliases->arena;
  arena_release(&arena);
  session->aliases = NULL;
}

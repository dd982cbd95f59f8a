#include "server/library_source.h"

#include "server/replace.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

/* Each version of the library has a folder of its own, so servers of two versions can run side by side. */
static uint64_t library_hash(const AmyWorkspace *workspace) {
  uint64_t hash = 0;
  EditorFile file;
  for (size_t i = 0; (file = editor_library_file(workspace, i)).name; i++)
    hash = (hash * 31 + text_hash(file.name)) * 31 + text_hash(file.text);
  return hash;
}

/* Whole or not at all, and read-only, since an edit to it would change nothing. */
static bool write_file(Arena *arena, const char *path, const char *text) {
  char *draft = (char *)text_format(arena, "%s.XXXXXX", path);
  int file = mkstemp(draft);
  if (file < 0) return false;
  bool is_written = write(file, text, strlen(text)) == (ssize_t)strlen(text) && fchmod(file, S_IRUSR) == 0;
  is_written = close(file) == 0 && is_written && rename(draft, path) == 0;
  if (!is_written) unlink(draft);
  return is_written;
}

static bool make_own_folder(const char *path) {
  struct stat status;
  mkdir(path, S_IRWXU);
  return lstat(path, &status) == 0 && S_ISDIR(status.st_mode) && status.st_uid == geteuid();
}

/* Those between `folder` and a file under it. */
static bool make_folders_above(Arena *arena, const char *folder, const char *name) {
  for (const char *slash = strchr(name, '/'); slash; slash = strchr(slash + 1, '/'))
    if (!make_own_folder(text_format(arena, "%s/%.*s", folder, (int)(slash - name), name))) return false;
  return true;
}

static const char *write_under(Arena *arena, const AmyWorkspace *workspace, const char *home) {
  const char *folder = text_format(arena, "%s/library-%016" PRIx64, home, library_hash(workspace));
  if (!make_own_folder(home) || !make_own_folder(folder)) return NULL;
  EditorFile file;
  for (size_t i = 0; (file = editor_library_file(workspace, i)).name; i++) {
    const char *path = text_format(arena, "%s/%s", folder, file.name);
    if (!make_folders_above(arena, folder, file.name)) return NULL;
    if (!file_holds(arena, path, (Contents){file.text, strlen(file.text)}) &&
        !write_file(arena, path, file.text))
      return NULL;
  }
  return folder;
}

static const char *folder_variable(const char *name) {
  const char *value = getenv(name);
  return value && value[0] == '/' ? value : NULL;
}

const char *library_source_folder(Arena *arena, const AmyWorkspace *workspace) {
  const char *cache = folder_variable("XDG_CACHE_HOME");
  const char *home = folder_variable("HOME");
  if (!cache && home) cache = text_format(arena, "%s/.cache", home);
  if (cache) mkdir(cache, S_IRWXU);
  const char *folder =
      cache ? write_under(arena, workspace, text_format(arena, "%s/amaryllis", cache)) : NULL;
  if (folder) return folder;
  const char *temporary = folder_variable("TMPDIR");
  return write_under(arena, workspace,
                     text_format(arena, "%s/amaryllis-%ld", temporary ? temporary : "/tmp", (long)geteuid()));
}

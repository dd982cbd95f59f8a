#include "server/inputs.h"

#include "server/terminal.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

static void add_problem(Inputs *inputs, const char *path, const char *reason) {
  const char *problem = text_format(inputs->arena, "cannot read %s: %s", path, reason);
  terminal_complain("%s", problem);
  VECTOR_PUSH(inputs->arena, inputs, (Input){.path = path, .problem = problem});
}

static bool is_first_visit(Arena *arena, TextMap *seen, const char *path) {
  char *real = realpath(path, NULL);
  const char *key = text_copy(arena, real ? real : path);
  free(real);
  if (text_map_get(seen, key)) return false;
  text_map_put(arena, seen, key, key);
  return true;
}

static bool is_folder(const char *path) {
  struct stat status;
  return stat(path, &status) == 0 && S_ISDIR(status.st_mode);
}

static bool is_source_name(const char *name) {
  const char *dot = strrchr(name, '.');
  return dot && text_equal(dot, ".amy");
}

void inputs_add_file(Inputs *inputs, const char *path) {
  if (!is_first_visit(inputs->arena, &inputs->seen, path)) return;
  const char *reason = "the path is empty";
  AmyDocument *document = *path ? amy_document_load(inputs->workspace, path, NULL, &reason) : NULL;
  if (document)
    VECTOR_PUSH(inputs->arena, inputs, (Input){.path = path, .document = document});
  else
    add_problem(inputs, path, reason);
}

static int is_shown(const struct dirent *entry) {
  return entry->d_name[0] != '.';
}

/* Whether it held anything to check or to complain of. `visited` keeps a walk out of cycles of links. */
static bool add_folder(Inputs *inputs, TextMap *visited, const char *folder) {
  if (!is_first_visit(inputs->arena, visited, folder)) return false;
  struct dirent **entries = NULL;
  int count = scandir(folder, &entries, is_shown, alphasort);
  if (count < 0) {
    add_problem(inputs, folder, strerror(errno));
    return true;
  }
  bool found = false;
  const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
  for (int i = 0; i < count; i++) {
    const char *path = text_format(inputs->arena, "%s%s%s", folder, separator, entries[i]->d_name);
    if (is_folder(path)) {
      found |= add_folder(inputs, visited, path);
    } else if (is_source_name(entries[i]->d_name)) {
      inputs_add_file(inputs, path);
      found = true;
    }
    free(entries[i]);
  }
  free(entries);
  return found;
}

void inputs_add(Inputs *inputs, const char *path) {
  TextMap visited = {0};
  if (!is_folder(path))
    inputs_add_file(inputs, path);
  else if (!add_folder(inputs, &visited, path))
    add_problem(inputs, path, "the folder holds no .amy file");
}

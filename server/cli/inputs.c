#include "server/cli/inputs.h"

#include "server/cli/arguments.h"
#include "server/terminal.h"

#include <dirent.h>
#include <errno.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { HIDDEN_ENTRY_LIMIT = 20000 };

/* As a path, it is in the current folder, so imports count from there. */
static const char STANDARD_INPUT_NAME[] = "<stdin>";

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

/* Stops a little past the limit on a source, which is enough for the document to say so. */
static void add_standard_input(Inputs *inputs) {
  TextBuilder text = {.arena = inputs->arena};
  char chunk[BUFSIZ];
  for (size_t count = 0; text.length <= AMY_SOURCE_LIMIT + strlen(BYTE_ORDER_MARK) &&
                         (count = fread(chunk, 1, sizeof chunk, stdin));)
    text_append_bytes(&text, chunk, count);
  if (ferror(stdin)) {
    add_problem(inputs, STANDARD_INPUT_NAME, strerror(errno));
    return;
  }
  size_t mark = text_starts_with(text_built(&text), BYTE_ORDER_MARK) ? strlen(BYTE_ORDER_MARK) : 0;
  AmyDocument *document = amy_document_open(inputs->workspace, STANDARD_INPUT_NAME, text_built(&text) + mark,
                                            text.length - mark, NULL);
  VECTOR_PUSH(
      inputs->arena, inputs,
      (Input){STANDARD_INPUT_NAME, document, .is_standard_input = true, .had_byte_order_mark = mark > 0});
}

void inputs_add_file(Inputs *inputs, const char *path) {
  bool is_standard_input = text_equal(path, OPTIONS_STANDARD_INPUT);
  if (!is_first_visit(inputs->arena, &inputs->seen, is_standard_input ? STANDARD_INPUT_NAME : path)) return;
  if (is_standard_input) {
    add_standard_input(inputs);
    return;
  }
  const char *reason = "the path is empty";
  AmyDocument *document = *path ? amy_document_load(inputs->workspace, path, NULL, &reason) : NULL;
  if (document)
    VECTOR_PUSH(inputs->arena, inputs, (Input){.path = path, .document = document});
  else
    add_problem(inputs, path, reason);
}

static int is_child(const struct dirent *entry) {
  return !text_equal(entry->d_name, ".") && !text_equal(entry->d_name, "..");
}

/* Also true if the allowance of entries runs out before that is known. */
static bool may_hold_source(const char *path, size_t *allowance) {
  struct stat status;
  if (*allowance == 0) return true;
  --*allowance;
  if (stat(path, &status) != 0) return false;
  DIR *stream = S_ISDIR(status.st_mode) ? opendir(path) : NULL;
  if (!stream) return S_ISDIR(status.st_mode) || is_source_name(path);
  Arena arena = {0};
  bool found = false;
  for (const struct dirent *entry = NULL; !found && (entry = readdir(stream));)
    found = is_child(entry) && may_hold_source(text_format(&arena, "%s/%s", path, entry->d_name), allowance);
  arena_release(&arena);
  closedir(stream);
  return found;
}

/* One that has no source in it, such as `.git`, is not worth a word. */
static void skip_hidden(Inputs *inputs, const char *path) {
  size_t allowance = HIDDEN_ENTRY_LIMIT;
  if (may_hold_source(path, &allowance)) VECTOR_PUSH(inputs->arena, &inputs->skipped, path);
}

/* Whether it held anything to check or to complain of. `visited` keeps a walk out of cycles of links. */
static bool add_folder(Inputs *inputs, TextMap *visited, const char *folder) {
  if (!is_first_visit(inputs->arena, visited, folder)) return false;
  struct dirent **entries = NULL;
  int count = scandir(folder, &entries, is_child, alphasort);
  if (count < 0) {
    add_problem(inputs, folder, strerror(errno));
    return true;
  }
  bool found = false;
  const char *separator = folder[strlen(folder) - 1] == '/' ? "" : "/";
  for (int i = 0; i < count; i++) {
    const char *path = text_format(inputs->arena, "%s%s%s", folder, separator, entries[i]->d_name);
    if (entries[i]->d_name[0] == '.') {
      skip_hidden(inputs, path);
    } else if (is_folder(path)) {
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

static void add_path(Inputs *inputs, const char *path) {
  TextMap visited = {0};
  if (text_equal(path, OPTIONS_STANDARD_INPUT) || !is_folder(path))
    inputs_add_file(inputs, path);
  else if (!add_folder(inputs, &visited, path))
    add_problem(inputs, path, "the folder holds no .amy file");
}

/* A hidden path that was also given by name has not been skipped. */
static void tell_of_skipped(Inputs *inputs, TextMap *named) {
  size_t kept = 0;
  for (size_t i = 0; i < inputs->skipped.count; i++) {
    const char *path = inputs->skipped.items[i];
    if (!is_first_visit(inputs->arena, named, path)) continue;
    terminal_complain("skipped the hidden %s %s; name it to include it", is_folder(path) ? "folder" : "file",
                      path);
    inputs->skipped.items[kept++] = path;
  }
  inputs->skipped.count = kept;
}

void inputs_add_all(Inputs *inputs, const char *const *paths, size_t count) {
  TextMap named = {0};
  for (size_t i = 0; i < count; i++) {
    add_path(inputs, paths[i]);
    is_first_visit(inputs->arena, &named, paths[i]);
  }
  tell_of_skipped(inputs, &named);
}

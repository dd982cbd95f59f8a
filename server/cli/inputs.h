/* inputs.h: the files that a command is given. */
#ifndef SERVER_CLI_INPUTS_H
#define SERVER_CLI_INPUTS_H

#include "amaryllis.h"
#include "base/map.h"

typedef struct Input {
  const char *path;      /* As the user wrote it. */
  AmyDocument *document; /* NULL if it cannot be read, and then `problem` says why. */
  const char *problem;
  bool is_standard_input, had_byte_order_mark; /* Its document lacks that mark, which would take a column. */
} Input;

#define BYTE_ORDER_MARK "\xef\xbb\xbf"

/* Start one with `{.arena = arena, .workspace = workspace}`. */
typedef struct Inputs {
  Arena *arena;
  AmyWorkspace *workspace;
  Input *items;
  size_t count, capacity;
  TextMap seen;                 /* Real paths, so that a link neither doubles a file nor loops. */
  VECTOR(const char *) skipped; /* Hidden files and folders that may hold source. */
} Inputs;

/* Adds each file, and the .amy files under each folder in the order of their names, leaving out hidden ones.
 * A folder without any is a problem, so that a wrong path never passes. Says what is left out or cannot be
 * read. */
void inputs_add_all(Inputs *inputs, const char *const *paths, size_t count);

/* The same for a path that must be a file, or `-` for standard input. */
void inputs_add_file(Inputs *inputs, const char *path);

#endif

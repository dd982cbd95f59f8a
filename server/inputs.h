/* inputs.h: the files that a command is given. */
#ifndef SERVER_INPUTS_H
#define SERVER_INPUTS_H

#include "amaryllis.h"
#include "base/map.h"

typedef struct Input {
  const char *path;      /* As the user wrote it. */
  AmyDocument *document; /* NULL if it cannot be read, and then `problem` says why. */
  const char *problem;
} Input;

/* Start one with `{.arena = arena, .workspace = workspace}`. */
typedef struct Inputs {
  Arena *arena;
  AmyWorkspace *workspace;
  Input *items;
  size_t count, capacity;
  TextMap seen; /* Real paths, so that a link neither doubles a file nor loops. */
} Inputs;

/* Adds a file, or the .amy files under a folder in the order of their names, leaving out hidden ones. A
 * folder without any is a problem, so that a wrong path never passes. Says what cannot be read. */
void inputs_add(Inputs *inputs, const char *path);

/* The same for a path that must be a file. */
void inputs_add_file(Inputs *inputs, const char *path);

#endif

/* library_source.h: the source of the proof library as files, which any editor can open. The binary holds the
 * text, and writes it to the user's cache when it is first needed. */
#ifndef SERVER_LIBRARY_SOURCE_H
#define SERVER_LIBRARY_SOURCE_H

#include "editor.h"

/* The folder that holds all of them now; NULL if none can be written. */
const char *library_source_folder(Arena *arena, const AmyWorkspace *workspace);

#endif

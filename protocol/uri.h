/* uri.h: the files that URIs name. */
#ifndef PROTOCOL_URI_H
#define PROTOCOL_URI_H

#include "base/arena.h"

/* The absolute path, decoded. NULL unless the URI names a file on this machine. */
const char *uri_to_path(Arena *arena, const char *uri);

/* The other way, for an absolute path. */
const char *uri_of_path(Arena *arena, const char *path);

#endif

/* replace.h: giving a file new contents, all at once or not at all. */
#ifndef SERVER_REPLACE_H
#define SERVER_REPLACE_H

#include "base/text.h"

typedef struct Contents {
  const char *bytes;
  size_t length;
} Contents;

bool file_holds(Arena *arena, const char *path, Contents expected);

/* Follows symbolic links, and keeps the permissions, the owner and the group. Refuses if the file no longer
 * holds `old`. Returns NULL, or why the file is as it was. It holds back signals while its temporary file
 * exists, which is enough if no other thread takes them. */
const char *replace_file(Arena *arena, const char *path, Contents old, Contents fresh);

#endif

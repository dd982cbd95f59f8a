/* disk.h: the only place where the core library touches files. */
#ifndef DOCUMENT_TEXT_DISK_H
#define DOCUMENT_TEXT_DISK_H

#include "syntax/token.h"

#include <time.h>

/* What tells that a file is as it was when it was read. A zeroed one matches no file. */
typedef struct FileStamp {
  bool is_reliable; /* False if the file was so new that a second write might leave the same times. */
  uint64_t inode, size;
  struct timespec modified, changed;
} FileStamp;

/* One absolute spelling for each file, with links followed as far as the path exists. */
const char *disk_canonical_path(Arena *arena, const char *path);

bool disk_is_unchanged(const char *path, const FileStamp *stamp);

/* Reads a regular file, up to one byte past AMY_SOURCE_LIMIT. Returns NULL, or a static phrase that says
 * why it could not. Never blocks on a pipe or a device. */
const char *disk_read(Arena *arena, const char *path, Slice *text, FileStamp *stamp);

#endif

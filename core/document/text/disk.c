#include "document/text/disk.h"

#include "amaryllis.h"

#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { COARSEST_TIMESTAMP_SECONDS = 2 };

static const char *join(Arena *arena, const char *folder, const char *name) {
  if (!*name || text_equal(name, ".")) return folder;
  if (!text_equal(name, "..")) return text_format(arena, "%s/%s", folder[1] ? folder : "", name);
  const char *slash = strrchr(folder, '/');
  return slash && slash > folder ? text_from_bytes(arena, folder, (size_t)(slash - folder)) : "/";
}

const char *disk_canonical_path(Arena *arena, const char *path) {
  if (strlen(path) >= PATH_MAX) return text_copy(arena, path);
  char *resolved = realpath(path, NULL);
  if (resolved) {
    const char *copy = text_copy(arena, resolved);
    free(resolved);
    return copy;
  }
  if (text_equal(path, ".") || text_equal(path, "/")) return "/";
  const char *slash = strrchr(path, '/');
  if (!slash) return join(arena, disk_canonical_path(arena, "."), path);
  const char *folder = slash == path ? "/" : text_from_bytes(arena, path, (size_t)(slash - path));
  return join(arena, disk_canonical_path(arena, folder), slash + 1);
}

static bool same_time(struct timespec left, struct timespec right) {
  return left.tv_sec == right.tv_sec && left.tv_nsec == right.tv_nsec;
}

bool disk_is_unchanged(const char *path, const FileStamp *stamp) {
  struct stat status;
  return stamp->is_reliable && stat(path, &status) == 0 && status.st_ino == stamp->inode &&
         (uint64_t)status.st_size == stamp->size && same_time(status.st_mtim, stamp->modified) &&
         same_time(status.st_ctim, stamp->changed);
}

static const char *explain(int error) {
  switch (error) {
  case ENOENT:
  case ENOTDIR: return "there is no such file";
  case EACCES: return "permission is denied";
  case ELOOP: return "its symbolic links form a loop";
  case ENAMETOOLONG: return "the path is too long";
  default: return "the system reported an error";
  }
}

static const char *read_bytes(Arena *arena, int file, size_t size, Slice *text) {
  char *bytes = arena_alloc(arena, size + 1);
  *text = (Slice){bytes, 0};
  while (text->length < size) {
    ssize_t count = read(file, bytes + text->length, size - text->length);
    if (count == 0) break;
    if (count < 0 && errno != EINTR) return explain(errno);
    if (count > 0) text->length += (size_t)count;
  }
  return NULL;
}

const char *disk_read(Arena *arena, const char *path, Slice *text, FileStamp *stamp) {
  *stamp = (FileStamp){0};
  struct stat status;
  if (stat(path, &status) != 0) return explain(errno);
  if (S_ISDIR(status.st_mode)) return "it is a folder";
  if (!S_ISREG(status.st_mode)) return "it is not a regular file";
  int file = open(path, O_RDONLY | O_NONBLOCK | O_CLOEXEC);
  if (file < 0) return explain(errno);
  uint64_t size = (uint64_t)status.st_size;
  const char *problem = read_bytes(arena, file, size > AMY_SOURCE_LIMIT ? AMY_SOURCE_LIMIT + 1 : size, text);
  close(file);
  bool is_old = time(NULL) - status.st_ctim.tv_sec > COARSEST_TIMESTAMP_SECONDS;
  *stamp = (FileStamp){is_old && !problem, status.st_ino, size, status.st_mtim, status.st_ctim};
  return problem;
}

#include "server/replace.h"

#include <errno.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <sys/stat.h>
#include <unistd.h>

enum { PERMISSION_BITS = 07777 };

static bool write_all(int file, Contents contents) {
  for (size_t done = 0; done < contents.length;) {
    ssize_t count = write(file, contents.bytes + done, contents.length - done);
    if (count < 0 && errno != EINTR) return false;
    if (count > 0) done += (size_t)count;
  }
  return true;
}

/* Only root can give a file away, so a file that is shared through its group keeps just that. */
static bool copy_ownership(int file, const struct stat *original) {
  return fchown(file, original->st_uid, original->st_gid) == 0 ||
         fchown(file, (uid_t)-1, original->st_gid) == 0 || errno == EPERM || errno == EINVAL;
}

/* Closes the file. */
static const char *fill(int file, const struct stat *original, Contents contents) {
  bool is_filled = write_all(file, contents) && copy_ownership(file, original) &&
                   fchmod(file, original->st_mode & PERMISSION_BITS) == 0 && fsync(file) == 0;
  const char *problem = is_filled ? NULL : strerror(errno);
  return close(file) != 0 && !problem ? strerror(errno) : problem;
}

bool file_holds(Arena *arena, const char *path, Contents expected) {
  FILE *file = fopen(path, "rb");
  if (!file) return false;
  char *bytes = arena_alloc(arena, expected.length + 1);
  size_t length = fread(bytes, 1, expected.length + 1, file);
  (void)fclose(file);
  return length == expected.length && memcmp(bytes, expected.bytes, length) == 0;
}

static const char *replace_target(Arena *arena, const char *target, Contents old, Contents fresh) {
  struct stat original;
  if (stat(target, &original) != 0 || access(target, W_OK) != 0) return strerror(errno);
  const char *pattern =
      text_format(arena, "%.*s/.amaryllis-XXXXXX", (int)(strrchr(target, '/') - target), target);
  char *temporary = arena_copy(arena, pattern, strlen(pattern) + 1);
  int file = mkstemp(temporary);
  if (file < 0) return text_format(arena, "its folder takes no new file: %s", strerror(errno));
  const char *problem = fill(file, &original, fresh);
  if (!problem && !file_holds(arena, target, old)) problem = "it was changed while it was being formatted";
  if (!problem && rename(temporary, target) != 0) problem = strerror(errno);
  if (problem) unlink(temporary);
  return problem;
}

const char *replace_file(Arena *arena, const char *path, Contents old, Contents fresh) {
  (void)signal(SIGXFSZ, SIG_IGN); /* A limit on file size is then an error like a full disk. */
  char *target = realpath(path, NULL);
  if (!target) return strerror(errno);
  sigset_t all;
  sigset_t usual;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &usual);
  const char *problem = replace_target(arena, target, old, fresh);
  pthread_sigmask(SIG_SETMASK, &usual, NULL);
  free(target);
  return problem;
}

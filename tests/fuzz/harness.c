/* Starts libFuzzer on a large stack, and keeps the paths and process ids that an input names away from the
 * real system. The linker sends each call of CONFINED in fuzz.mk to its __wrap_ function here. */
#include "tests/fuzz/harness.h"

#include "amaryllis.h"
#include "base/arena.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <limits.h>
#include <pthread.h>
#include <signal.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

typedef int EntryFilter(const struct dirent *entry);
typedef int EntryOrder(const struct dirent **left, const struct dirent **right);

int LLVMFuzzerRunDriver(int *count, char ***arguments, int (*test)(const uint8_t *bytes, size_t length));
int __real_stat(const char *path, struct stat *status);
int __real_lstat(const char *path, struct stat *status);
int __real_open(const char *path, int flags, ...);
DIR *__real_opendir(const char *path);
int __real_scandir(const char *path, struct dirent ***entries, EntryFilter *keeps, EntryOrder *order);
char *__real_realpath(const char *path, char *resolved);
int __real_kill(pid_t process, int number);
FILE *__real_fopen(const char *path, const char *mode);
int __real_mkdir(const char *path, mode_t mode);
int __real_mkstemp(char *pattern);
int __real_rename(const char *from, const char *to);
int __real_unlink(const char *path);

static const struct {
  const char *name, *text;
} FILES[] = {
    {"/base.amy", "/// A coin.\nprogram coin = flip\ndef two : int = 2\naxiom unknown : two = 1 + 1\n"},
    {"/middle.amy", "import \"base.amy\"\ntheorem four : two + two = 4\nproof\n  auto\nqed\n"},
    {"/cycle.amy", "import \"main.amy\"\n"},
    {"/binary.amy", "\xff\xfe\x01"},
};

static char root[] = "/tmp/amaryllis-fuzz-XXXXXX";
static atomic_bool is_confined; /* Between inputs it is off, as libFuzzer makes the same calls. */

/* The empty path, which names no file, stands for one that could lead outside. */
static const char *confine(const char *path, char inside[PATH_MAX]) {
  if (!is_confined) return path;
  return strstr(path, "..") || snprintf(inside, PATH_MAX, "%s/%s", root, path) >= PATH_MAX ? "" : inside;
}

int __wrap_stat(const char *path, struct stat *status) {
  return __real_stat(confine(path, (char[PATH_MAX]){0}), status);
}

int __wrap_lstat(const char *path, struct stat *status) {
  return __real_lstat(confine(path, (char[PATH_MAX]){0}), status);
}

int __wrap_open(const char *path, int flags, ...) {
  FUZZ_REQUIRE(!is_confined || (flags & (O_ACCMODE | O_CREAT)) == O_RDONLY);
  return __real_open(confine(path, (char[PATH_MAX]){0}), flags, S_IRUSR | S_IWUSR);
}

DIR *__wrap_opendir(const char *path) {
  return __real_opendir(confine(path, (char[PATH_MAX]){0}));
}

int __wrap_scandir(const char *path, struct dirent ***entries, EntryFilter *keeps, EntryOrder *order) {
  return __real_scandir(confine(path, (char[PATH_MAX]){0}), entries, keeps, order);
}

/* The scratch folder has no links, and the product falls back on the spelling of the path. */
char *__wrap_realpath(const char *path, char *resolved) {
  if (!is_confined) return __real_realpath(path, resolved);
  errno = ENOENT;
  return NULL;
}

int __wrap_kill(pid_t process, int number) {
  return is_confined ? 0 : __real_kill(process, number);
}

/* To an input, the disk is read-only. */
static int refuse_write(void) {
  errno = EROFS;
  return -1;
}

FILE *__wrap_fopen(const char *path, const char *mode) {
  FUZZ_REQUIRE(!is_confined || strcmp(mode, "rb") == 0);
  return __real_fopen(confine(path, (char[PATH_MAX]){0}), mode);
}

int __wrap_mkdir(const char *path, mode_t mode) {
  return is_confined ? refuse_write() : __real_mkdir(path, mode);
}

int __wrap_mkstemp(char *pattern) {
  return is_confined ? refuse_write() : __real_mkstemp(pattern);
}

int __wrap_rename(const char *from, const char *to) {
  return is_confined ? refuse_write() : __real_rename(from, to);
}

int __wrap_unlink(const char *path) {
  return is_confined ? refuse_write() : __real_unlink(path);
}

void fuzz_fail(const char *condition, const char *file, int line) {
  (void)fprintf(stderr, "%s:%d: expected %s\n", file, line, condition);
  abort();
}

static const char *scratch_path(const char *name, char path[PATH_MAX]) {
  (void)snprintf(path, PATH_MAX, "%s%s", root, name);
  return path;
}

static void remove_scratch(void) {
  for (size_t i = 0; i < ARRAY_LENGTH(FILES); i++) unlink(scratch_path(FILES[i].name, (char[PATH_MAX]){0}));
  rmdir(root);
}

static void create_scratch(void) {
  FUZZ_REQUIRE(mkdtemp(root) && atexit(remove_scratch) == 0);
  for (size_t i = 0; i < ARRAY_LENGTH(FILES); i++) {
    FILE *file = fopen(scratch_path(FILES[i].name, (char[PATH_MAX]){0}), "w");
    FUZZ_REQUIRE(file && fputs(FILES[i].text, file) >= 0 && fclose(file) == 0);
  }
}

static int test_one(const uint8_t *bytes, size_t length) {
  is_confined = true;
  fuzz_one((const char *)bytes, length);
  is_confined = false;
  return 0;
}

typedef struct Call {
  int count, status;
  char **arguments;
} Call;

static void *drive(void *context) {
  Call *call = context;
  call->status = LLVMFuzzerRunDriver(&call->count, &call->arguments, test_one);
  return NULL;
}

int main(int count, char **arguments) {
  create_scratch();
  Call call = {.count = count, .arguments = arguments};
  pthread_attr_t attributes;
  pthread_t thread;
  FUZZ_REQUIRE(pthread_attr_init(&attributes) == 0);
  FUZZ_REQUIRE(pthread_attr_setstacksize(&attributes, AMY_STACK_BYTES) == 0);
  FUZZ_REQUIRE(pthread_create(&thread, &attributes, drive, &call) == 0);

  /* libFuzzer notices a hang only if its alarm reaches the thread that it runs on. */
  sigset_t alarm;
  sigemptyset(&alarm);
  sigaddset(&alarm, SIGALRM);
  pthread_sigmask(SIG_BLOCK, &alarm, NULL);
  pthread_join(thread, NULL);
  return call.status;
}

/* Stage 0: the checker without a library. It checks `#library` files, and writes the image of one as C. */
#include "document/batch/library_write.h"
#include "elab/known/known.h"
#include "kernel/image.h"

#include <pthread.h>
#include <stdio.h>
#include <unistd.h>

enum { STATUS_REFUSED = 1, STATUS_WRONG_CALL = 2, THREAD_LIMIT = 16, WORDS_PER_LINE = 8 };

const uintptr_t amy_library_image[] = {0};
const LibraryFile amy_library_files[] = {{0}};

static const char USAGE[] = "usage: stage0 [--complete] [--output IMAGE.c] FILE\n"
                            "Checks a `#library` file and its imports.\n"
                            "  --complete  also require every name that the checker's own code refers to\n"
                            "  --output    write the image of the file\n";

typedef struct Stage {
  const char *path, *output;
  bool must_be_complete;
  Arena arena;
  AmyWorkspace *workspace;
  AmyDocument *prelude;
  size_t faults;

  pthread_mutex_t lock; /* Whoever holds it is the workspace's owner. */
  pthread_cond_t progress;
  size_t running;
} Stage;

/* ---- Checking ---- */

static void *work(void *context) {
  Stage *stage = context;
  pthread_mutex_lock(&stage->lock);
  for (;;) {
    AmyJob *job = amy_job_take(stage->workspace, false);
    if (!job && stage->running == 0) break;
    if (!job) {
      pthread_cond_wait(&stage->progress, &stage->lock);
      continue;
    }
    stage->running++;
    pthread_mutex_unlock(&stage->lock);
    amy_job_run(job);
    pthread_mutex_lock(&stage->lock);
    amy_job_finish(job);
    stage->running--;
    pthread_cond_broadcast(&stage->progress);
  }
  pthread_mutex_unlock(&stage->lock);
  return NULL;
}

static void run_on_large_stacks(Stage *stage, void *(*task)(void *), long wanted) {
  pthread_attr_t attributes;
  pthread_attr_init(&attributes);
  pthread_attr_setstacksize(&attributes, AMY_STACK_BYTES);
  pthread_t threads[THREAD_LIMIT];
  long count = 0;
  while (count < THREAD_LIMIT && (count == 0 || count < wanted) &&
         pthread_create(&threads[count], &attributes, task, stage) == 0)
    count++;
  pthread_attr_destroy(&attributes);
  for (long i = 0; i < count; i++) pthread_join(threads[i], NULL);
  if (count > 0) return;
  (void)fputs("stage0: cannot start a thread with a large stack\n", stderr);
  stage->faults++;
}

/* ---- Reporting ---- */

static const char *shown_path(const AmyDocument *document) {
  const char *path = library_document_path(document);
  char folder[FILENAME_MAX];
  if (!getcwd(folder, sizeof folder)) return path;
  size_t length = strlen(folder);
  return strncmp(path, folder, length) == 0 && path[length] == '/' ? path + length + 1 : path;
}

/* The library has no use for an import that repeats its file's error. */
static void print_diagnostics(Stage *stage, const AmyDocument *document, const AmyDiagnostic *items,
                              size_t count) {
  static const char *const SEVERITIES[] = {[AMY_ERROR] = "error", "warning", "information"};
  for (size_t i = 0; i < count; i++) {
    AmyDiagnostic item = items[i];
    if (text_equal(item.code, "sorry")) item.severity = AMY_ERROR;
    if (text_equal(item.code, "error-in-import")) continue;
    stage->faults += item.severity == AMY_ERROR;
    AmyPosition position = amy_position_of(document, item.range.start, AMY_CODE_POINTS);
    (void)fprintf(stderr, "%s:%zu:%zu: %s: %s\n", shown_path(document), position.line + 1,
                  position.column + 1, SEVERITIES[item.severity], item.message);
  }
}

static void report_documents(Stage *stage) {
  size_t document_count = 0;
  AmyDocument *const *documents = library_documents(stage->workspace, &document_count);
  for (size_t i = 0; i < document_count; i++) {
    size_t count = 0;
    const AmyDiagnostic *items = amy_diagnostics(documents[i], &count);
    print_diagnostics(stage, documents[i], items, count);
    items = library_objections(&stage->arena, documents[i], &count);
    print_diagnostics(stage, documents[i], items, count);
  }
}

static void report_missing_names(Stage *stage) {
  for (KnownName name = 0; name < KNOWN_COUNT; name++) {
    bool is_type = known_namespace(name) == NAMES_OF_TYPES;
    if (library_has_name(stage->prelude, is_type, known_name(name))) continue;
    (void)fprintf(stderr, "%s: error: the checker refers to the %s `%s`, which the library lacks\n",
                  stage->path, is_type ? "type" : "name", known_name(name));
    stage->faults++;
  }
}

/* ---- Writing ---- */

static void print_words(FILE *file, ImageWords words) {
  (void)fputs("const uintptr_t amy_library_image[] = {", file);
  for (size_t i = 0; i < words.count; i++)
    (void)fprintf(file, "%s%#jx,", i % WORDS_PER_LINE ? "" : "\n", (uintmax_t)words.items[i]);
  (void)fputs("\n};\n", file);
}

/* As a string literal. `?` is escaped because it could start a trigraph. */
static void print_string(FILE *file, const char *text) {
  (void)fputc('"', file);
  for (const unsigned char *next = (const unsigned char *)text; *next; next++) {
    if (*next == '\n')
      (void)fputs("\\n\"\n\"", file);
    else if (*next < ' ' || *next > '~' || strchr("\"\\?", *next))
      (void)fprintf(file, "\\%03o", *next);
    else
      (void)fputc(*next, file);
  }
  (void)fputs("\",\n", file);
}

static void print_sources(FILE *file, const Stage *stage) {
  size_t count = 0;
  AmyDocument *const *documents = library_documents(stage->workspace, &count);
  (void)fputs("const LibraryFile amy_library_files[] = {\n", file);
  for (size_t i = 0; i < count; i++) {
    LibraryFile source = library_file_of(stage->prelude, documents[i]);
    (void)fputs("{", file);
    print_string(file, source.name);
    print_string(file, source.text);
    (void)fputs("},\n", file);
  }
  (void)fputs("{0}};\n", file);
}

static bool print_image(const Stage *stage, ImageWords words) {
  FILE *file = fopen(stage->output, "w");
  if (!file) return false;
  (void)fputs("/* Written by stage 0. */\n#include \"document/scope/library.h\"\n\n", file);
  print_words(file, words);
  print_sources(file, stage);
  bool is_written = !ferror(file);
  return fclose(file) == 0 && is_written;
}

/* Runs without an output too, for the kernel's verdict on the whole. */
static void *write_image(void *context) {
  Stage *stage = context;
  ImageWords words = library_write(&stage->arena, stage->prelude);
  if (words.count == 0)
    (void)fprintf(stderr, "%s: error: the kernel does not find every theorem proved\n", stage->path);
  else if (stage->output && !print_image(stage, words))
    (void)fprintf(stderr, "stage0: cannot write %s\n", stage->output);
  else
    return NULL;
  stage->faults++;
  return NULL;
}

static bool read_arguments(Stage *stage, int count, char **arguments) {
  for (int i = 1; i < count; i++) {
    if (text_equal(arguments[i], "--complete"))
      stage->must_be_complete = true;
    else if (text_equal(arguments[i], "--output") && i + 1 < count)
      stage->output = arguments[++i];
    else if (arguments[i][0] != '-' && !stage->path)
      stage->path = arguments[i];
    else
      return false;
  }
  return stage->path != NULL;
}

static int run(Stage *stage) {
  const char *problem = NULL;
  stage->prelude = amy_document_load(stage->workspace, stage->path, NULL, &problem);
  if (!stage->prelude) {
    (void)fprintf(stderr, "stage0: cannot read %s: %s\n", stage->path, problem);
    return STATUS_WRONG_CALL;
  }
  run_on_large_stacks(stage, work, sysconf(_SC_NPROCESSORS_ONLN));
  if (stage->faults > 0) return STATUS_REFUSED;
  report_documents(stage);
  if (stage->must_be_complete) report_missing_names(stage);
  if (stage->faults == 0) run_on_large_stacks(stage, write_image, 1);
  return stage->faults > 0 ? STATUS_REFUSED : 0;
}

int main(int count, char **arguments) {
  Stage stage = {.lock = PTHREAD_MUTEX_INITIALIZER, .progress = PTHREAD_COND_INITIALIZER};
  if (!read_arguments(&stage, count, arguments)) {
    (void)fputs(USAGE, stderr);
    return STATUS_WRONG_CALL;
  }
  stage.workspace = amy_workspace_create(1);
  int status = run(&stage);
  amy_workspace_destroy(stage.workspace);
  arena_release(&stage.arena);
  return status;
}

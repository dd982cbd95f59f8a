#include "server/cli/commands.h"
#include "server/failure.h"
#include "server/session.h"
#include "server/terminal.h"

#include <fcntl.h>
#include <unistd.h>
#ifdef __GLIBC__
#include <malloc.h>
#endif

/* Each proof frees all of its memory at once. If that went back to the system, the next would fault it in
 * again. */
static void keep_freed_memory(void) {
#ifdef __GLIBC__
  enum { LARGEST_BLOCK_KEPT = 4 << 20, BYTES_KEPT = 16 << 20 };
  mallopt(M_MMAP_THRESHOLD, LARGEST_BLOCK_KEPT);
  mallopt(M_TRIM_THRESHOLD, BYTES_KEPT);
#endif
}

/* Otherwise the next file to be opened takes the place of a closed stream, and libuv aborts on closing it. */
static bool fill_closed_streams(void) {
  for (int stream = STDIN_FILENO; stream <= STDERR_FILENO; stream++)
    if (fcntl(stream, F_GETFD) < 0 && open("/dev/null", O_RDONLY) != stream) return false;
  return true;
}

static int run(Arena *arena, const Options *options) {
  failure_watch_memory(options->json);
  AmyWorkspace *workspace = NULL;
  if (options->command != COMMAND_HELP && options->command != COMMAND_VERSION)
    workspace = amy_workspace_create(options->budget);
  int status = 0;
  switch (options->command) {
  case COMMAND_HELP: terminal_print(options_help()); break;
  case COMMAND_VERSION: terminal_print("amaryllis " AMARYLLIS_VERSION "\n"); break;
  case COMMAND_CHECK: status = command_check(arena, workspace, options); break;
  case COMMAND_EVAL: status = command_eval(arena, workspace, options); break;
  case COMMAND_GOALS:
  case COMMAND_TRACE: status = command_at_place(arena, workspace, options); break;
  case COMMAND_FMT: status = command_fmt(arena, workspace, options); break;
  case COMMAND_LSP: status = session_serve(workspace, options); break;
  }
  if (!terminal_flush()) status = EXIT_WRONG_CALL;
  if (workspace) amy_workspace_destroy(workspace);
  return status;
}

int main(int count, char **arguments) {
  keep_freed_memory();
  Arena arena = {0};
  Options options;
  bool can_run = fill_closed_streams() && options_parse(&arena, count - 1, arguments + 1, &options);
  int status = can_run ? run(&arena, &options) : EXIT_WRONG_CALL;
  arena_release(&arena);
  return status;
}

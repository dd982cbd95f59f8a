#include "server/cli/commands.h"

#include "server/cli/report.h"
#include "server/terminal.h"
#include "server/workers.h"

static const uint64_t PROGRESS_NANOSECONDS = 200000000;
static const char ERASE_LINE[] = "\r\033[K";

typedef struct Progress {
  const Inputs *inputs;
  uint64_t last_drawn;
  bool is_shown;
} Progress;

static void draw_progress(void *context) {
  Progress *progress = context;
  if (uv_hrtime() - progress->last_drawn < PROGRESS_NANOSECONDS) return;
  Tally tally = verdict_tally(progress->inputs);
  (void)fprintf(stderr, "%schecked %zu of %zu theorems", ERASE_LINE,
                tally.theorems - tally.by_status[AMY_PENDING], tally.theorems);
  progress->last_drawn = uv_hrtime();
  progress->is_shown = true;
}

int command_check(Arena *arena, AmyWorkspace *workspace, const Options *options) {
  Inputs inputs = {.arena = arena, .workspace = workspace};
  inputs_add_all(&inputs, options->operands.items, options->operands.count);

  Progress progress = {.inputs = &inputs, .last_drawn = uv_hrtime()};
  workers_run_all(workspace, options, terminal_is_interactive(stderr) ? draw_progress : NULL, &progress);
  if (progress.is_shown) (void)fputs(ERASE_LINE, stderr);

  Tally tally = verdict_tally(&inputs);
  if (options->json)
    report_json(&inputs);
  else
    report_text(&inputs, &tally);
  ExitStatus status = verdict_exit_status(&tally);
  if (status != EXIT_PROVED || !options->is_strict || tally.warnings == 0) return status;
  if (!options->json) terminal_print("With `--strict`, a warning fails the check.\n");
  return EXIT_NOT_PROVED;
}

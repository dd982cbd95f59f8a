#include "server/cli/commands.h"

#include "server/cli/verdict.h"
#include "server/replace.h"
#include "server/terminal.h"
#include "server/workers.h"

typedef struct Run {
  Inputs inputs;
  bool only_checks;
  ExitStatus status;
} Run;

static ExitStatus apply(Arena *arena, const Run *run, const char *path, Contents old, Contents fresh) {
  const char *problem = run->only_checks ? NULL : replace_file(arena, path, old, fresh);
  if (problem) {
    terminal_complain("cannot write %s: %s", path, problem);
    return EXIT_WRONG_CALL;
  }
  TextBuilder line = {.arena = arena};
  text_append_visible(&line, path, strlen(path));
  text_append(&line, run->only_checks ? ": not formatted\n" : ": formatted\n");
  terminal_print(text_built(&line));
  return run->only_checks ? EXIT_NOT_PROVED : EXIT_PROVED;
}

static void print_text(const Input *input, Contents contents) {
  if (input->had_byte_order_mark) terminal_print(BYTE_ORDER_MARK);
  (void)fwrite(contents.bytes, 1, contents.length, stdout);
}

static ExitStatus format_input(const Run *run, const Input *input) {
  if (!input->document) return EXIT_WRONG_CALL;
  Arena arena = {0};
  Contents old = {0};
  old.bytes = amy_document_text(input->document, &old.length);
  AmyFormatting *formatting = amy_format(old.bytes, old.length);
  Contents fresh = {formatting->text, formatting->length};
  bool is_filter = input->is_standard_input && !run->only_checks;
  /* An editor puts the output in place of its text, so a text that does not parse goes back as it came. */
  if (is_filter && old.length <= AMY_SOURCE_LIMIT) print_text(input, formatting->problem ? old : fresh);
  ExitStatus status = EXIT_PROVED;
  if (formatting->problem) {
    AmyPosition place = verdict_place(input->document, formatting->problem_offset);
    terminal_complain("%s:%zu:%zu: %s; the file is left as it is", input->path, place.line, place.column,
                      formatting->problem);
    status = EXIT_NOT_PROVED;
  } else if (formatting->edit_count > 0 && !is_filter) {
    status = apply(&arena, run, input->path, old, fresh);
  }
  amy_formatting_free(formatting);
  arena_release(&arena);
  return status;
}

static void format_inputs(void *context) {
  Run *run = context;
  for (size_t i = 0; i < run->inputs.count; i++) {
    ExitStatus status = format_input(run, &run->inputs.items[i]);
    if (status > run->status) run->status = status;
  }
}

int command_fmt(Arena *arena, AmyWorkspace *workspace, const Options *options) {
  Run run = {.inputs = {.arena = arena, .workspace = workspace}, .only_checks = options->only_checks};
  inputs_add_all(&run.inputs, options->operands.items, options->operands.count);
  if (!workers_run_one(options, format_inputs, &run)) return EXIT_WRONG_CALL;
  return run.status;
}

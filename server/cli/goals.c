/* The commands that ask about a place in a proof: `goals` and `trace`. */
#include "server/cli/commands.h"

#include "protocol/lsp_editor.h"
#include "protocol/lsp_results.h"
#include "protocol/uri.h"
#include "server/cli/verdict.h"
#include "server/failure.h"
#include "server/terminal.h"
#include "server/workers.h"

/* Cuts `:NUMBER` off the end of the text, and counts it from 0. */
static bool cut_index(char *text, size_t *index) {
  char *colon = strrchr(text, ':');
  int64_t number = 0;
  if (!colon || !options_read_number(colon + 1, 1, INT32_MAX, &number)) return false;
  *colon = '\0';
  *index = (size_t)number - 1;
  return true;
}

static bool cut_position(char *text, bool needs_column, AmyPosition *position) {
  if (!cut_index(text, &position->column)) return false;
  if (cut_index(text, &position->line)) return true;
  *position = (AmyPosition){.line = position->column};
  return !needs_column;
}

/* Prints `json`, which it takes over, if that was asked for, and otherwise `rendered`. */
static void print_answer(Arena *arena, cJSON *json, const char *rendered, bool as_json) {
  const char *text = !as_json ? text_visible(arena, rendered) : json ? json_print(arena, json) : "null";
  size_t length = strlen(text);
  terminal_print(length > 0 && text[length - 1] == '\n' ? text : text_format(arena, "%s\n", text));
  cJSON_Delete(json);
}

static void print_goals(Arena *arena, const AmyAnswer *answer, const LspDocument *document, bool as_json) {
  if (answer && answer->found)
    print_answer(arena, lsp_goals(answer, document), answer->rendered, as_json);
  else
    print_answer(arena, NULL, "This place is not in a proof.", as_json);
}

static void print_trace(Arena *arena, const AmyAnswer *answer, const LspDocument *document, bool as_json) {
  const EditorTrace *trace = answer ? editor_offers(arena, answer).trace : NULL;
  if (trace)
    print_answer(arena, lsp_trace(document, answer->range.start, trace), trace->rendered, as_json);
  else
    print_answer(arena, NULL, "No proof step has run on this line.", as_json);
}

int command_at_place(Arena *arena, AmyWorkspace *workspace, const Options *options) {
  bool wants_goals = options->command == COMMAND_GOALS;
  const char *place = options->operands.items[0];
  char *path = arena_copy(arena, place, strlen(place) + 1);
  AmyPosition position = {0};
  if (!cut_position(path, wants_goals, &position)) {
    failure_report(options->json, "usage", "expected %s, with numbers that count from 1, but found `%s`",
                   wants_goals ? "FILE:LINE:COL" : "FILE:LINE or FILE:LINE:COL", place);
    return EXIT_WRONG_CALL;
  }
  Inputs inputs = {.arena = arena, .workspace = workspace};
  inputs_add_file(&inputs, path);
  AmyDocument *document = inputs.items[0].document;
  if (!document && options->json) failure_print_json("unreadable", inputs.items[0].problem);
  if (!document) return EXIT_WRONG_CALL;

  size_t offset = amy_offset_of(document, position, AMY_CODE_POINTS);
  if (wants_goals)
    amy_ask(document, AMY_ASK_GOALS, offset, NULL);
  else
    editor_ask(document, EDITOR_ASK_TRACE, offset, NULL, NULL);
  workers_run_all(workspace, options, NULL, NULL);
  LspDocument shown = {
      .source = document, .uri = uri_of_path(arena, editor_path(document)), .encoding = AMY_CODE_POINTS};
  (wants_goals ? print_goals : print_trace)(arena, amy_next_answer(workspace), &shown, options->json);
  Tally tally = verdict_tally(&inputs);
  return verdict_exit_status(&tally);
}

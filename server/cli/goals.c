#include "server/cli/commands.h"

#include "editor.h"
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

static void print_answer(Arena *arena, const AmyAnswer *answer, bool as_json) {
  TextBuilder text = {.arena = arena};
  if (!answer || !answer->found) {
    text_append(&text, as_json ? "null" : "This place is not in a proof.");
  } else if (as_json) {
    const char *path = editor_path(answer->document);
    LspDocument document = {
        .source = answer->document, .uri = uri_of_path(arena, path), .encoding = AMY_CODE_POINTS};
    cJSON *goals = lsp_goals(answer, &document);
    text_append(&text, json_print(arena, goals));
    cJSON_Delete(goals);
  } else {
    text_append_visible(&text, answer->rendered, strlen(answer->rendered));
  }
  if (text.length == 0 || text.bytes[text.length - 1] != '\n') text_append(&text, "\n");
  terminal_print(text_built(&text));
}

int command_goals(Arena *arena, AmyWorkspace *workspace, const Options *options) {
  const char *place = options->operands.items[0];
  char *path = arena_copy(arena, place, strlen(place) + 1);
  AmyPosition position = {0};
  if (!cut_index(path, &position.column) || !cut_index(path, &position.line)) {
    failure_report(options->json, "usage",
                   "expected FILE:LINE:COL, with numbers that count from 1, but found `%s`", place);
    return EXIT_WRONG_CALL;
  }
  Inputs inputs = {.arena = arena, .workspace = workspace};
  inputs_add_file(&inputs, path);
  AmyDocument *document = inputs.items[0].document;
  if (!document && options->json) failure_print_json("unreadable", inputs.items[0].problem);
  if (!document) return EXIT_WRONG_CALL;

  amy_ask(document, AMY_ASK_GOALS, amy_offset_of(document, position, AMY_CODE_POINTS), NULL);
  workers_run_all(workspace, options, NULL, NULL);
  print_answer(arena, amy_next_answer(workspace), options->json);
  Tally tally = verdict_tally(&inputs);
  return verdict_exit_status(&tally);
}

#include "server/cli/commands.h"

#include "server/cli/report.h"
#include "server/cli/verdict.h"
#include "server/failure.h"
#include "server/terminal.h"
#include "server/workers.h"

enum { TABLE_ROWS = 100 };

typedef struct Request {
  AmyDocument *document;
  const Options *options;
  const AmyEvaluation *evaluation;
} Request;

static void evaluate(void *context) {
  Request *request = context;
  const Options *options = request->options;
  request->evaluation = amy_evaluate(request->document, options->program, options->json ? 0 : TABLE_ROWS);
}

/* Written directly, as there can be a great many outcomes. A value holds no name, so nothing needs an escape.
 */
static const char *json_of(Arena *arena, const AmyEvaluation *evaluation) {
  TextBuilder text = {.arena = arena};
  text_append(&text, "{\"outcomes\":[");
  for (size_t i = 0; i < evaluation->outcome_count; i++) {
    text_append(&text, i > 0 ? ",{\"value\":\"" : "{\"value\":\"");
    text_append(&text, evaluation->outcomes[i].value);
    text_append(&text, "\",\"probability\":\"");
    text_append(&text, evaluation->outcomes[i].probability);
    text_append(&text, "\"}");
  }
  text_append_format(&text, "],\"stuck\":\"%s\",\"unfinished\":\"%s\"}", evaluation->stuck,
                     evaluation->unfinished);
  return text_built(&text);
}

static int print_result(Arena *arena, const AmyEvaluation *evaluation, bool as_json) {
  TextBuilder table = {.arena = arena};
  if (!as_json) text_append_visible(&table, evaluation->table, strlen(evaluation->table));
  terminal_print(as_json ? json_of(arena, evaluation) : text_built(&table));
  terminal_print("\n");
  return text_equal(evaluation->stuck, "0") && text_equal(evaluation->unfinished, "0") ? EXIT_PROVED
                                                                                       : EXIT_NOT_PROVED;
}

/* Returns the same as JSON. */
static cJSON *complain_of(const Input *input, const AmyDiagnostic *error) {
  AmyPosition place = verdict_place(input->document, error->range.start);
  terminal_complain("%s:%zu:%zu: %s [%s]", input->path, place.line, place.column, error->message,
                    error->code);
  cJSON *item = report_diagnostic_json(input->document, error);
  cJSON_AddStringToObject(item, "path", input->path);
  return item;
}

/* The file's errors matter only when the program cannot be read, and may then be the cause. */
static int print_errors(AmyWorkspace *workspace, const Input *file, const Options *options,
                        const AmyDiagnostic *error) {
  cJSON *failure = cJSON_CreateObject();
  cJSON *in_file = cJSON_AddArrayToObject(failure, "diagnostics");
  size_t count = 0;
  const AmyDiagnostic *diagnostics = amy_diagnostics(file->document, &count);
  for (size_t i = 0; i < count; i++)
    if (diagnostics[i].severity == AMY_ERROR)
      cJSON_AddItemToArray(in_file, complain_of(file, &diagnostics[i]));
  AmyDocument *program = amy_document_open(workspace, NULL, options->program, strlen(options->program), NULL);
  cJSON_AddItemToObject(failure, "error", complain_of(&(Input){.path = "-e", .document = program}, error));
  if (options->json)
    terminal_print_json(failure);
  else
    cJSON_Delete(failure);
  return EXIT_NOT_PROVED;
}

int command_eval(Arena *arena, AmyWorkspace *workspace, const Options *options) {
  Inputs inputs = {.arena = arena, .workspace = workspace};
  if (options->operands.count > 0)
    inputs_add_file(&inputs, options->operands.items[0]);
  else
    VECTOR_PUSH(arena, &inputs,
                (Input){.path = "", .document = amy_document_open(workspace, NULL, "", 0, NULL)});
  Request request = {.document = inputs.items[0].document, .options = options};
  if (!request.document && options->json) failure_print_json("unreadable", inputs.items[0].problem);
  if (!request.document || !workers_run_one(options, evaluate, &request)) return EXIT_WRONG_CALL;
  const AmyEvaluation *evaluation = request.evaluation;
  int status = evaluation->error.message ? print_errors(workspace, inputs.items, options, &evaluation->error)
                                         : print_result(arena, evaluation, options->json);
  amy_evaluation_free(evaluation);
  return status;
}

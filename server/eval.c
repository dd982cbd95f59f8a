#include "server/commands.h"

#include "server/terminal.h"
#include "server/verdict.h"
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

static void complain_of(const Input *input, const AmyDiagnostic *error) {
  AmyPosition place = verdict_place(input->document, error->range.start);
  terminal_complain("%s:%zu:%zu: %s [%s]", input->path, place.line, place.column, error->message,
                    error->code);
}

/* The file's errors matter only when the program cannot be read, and may then be the cause. */
static int print_errors(AmyWorkspace *workspace, const Input *file, const char *program,
                        const AmyDiagnostic *error) {
  size_t count = 0;
  const AmyDiagnostic *diagnostics = amy_diagnostics(file->document, &count);
  for (size_t i = 0; i < count; i++)
    if (diagnostics[i].severity == AMY_ERROR) complain_of(file, &diagnostics[i]);
  complain_of(&(Input){"-e", amy_document_open(workspace, NULL, program, strlen(program), NULL), NULL},
              error);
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
  if (!request.document) return EXIT_WRONG_CALL;

  uv_thread_t thread;
  int error = workers_start_thread(&thread, evaluate, &request);
  if (error) {
    terminal_complain("cannot start " WORKERS_THREAD ": %s", uv_strerror(error));
    return EXIT_WRONG_CALL;
  }
  uv_thread_join(&thread);
  const AmyEvaluation *evaluation = request.evaluation;
  int status = evaluation->error.message
                   ? print_errors(workspace, inputs.items, options->program, &evaluation->error)
                   : print_result(arena, evaluation, options->json);
  amy_evaluation_free(evaluation);
  return status;
}

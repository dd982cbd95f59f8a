#include "server/cli/report.h"

#include "protocol/lsp_results.h"
#include "server/terminal.h"

static void add_theorems(cJSON *list, AmyDocument *document) {
  size_t count = 0;
  const AmyTheorem *theorems = amy_theorems(document, &count);
  for (const AmyTheorem *theorem = theorems; count > 0; theorem++, count--) {
    cJSON *item = json_append_object(list);
    cJSON_AddStringToObject(item, "name", theorem->name);
    json_add_integer(item, "line", (int64_t)verdict_place(document, theorem->range.start).line);
    cJSON_AddStringToObject(item, "status", lsp_status_name(theorem->status));
    cJSON *axioms = cJSON_AddArrayToObject(item, "axioms");
    for (size_t i = 0; i < theorem->axiom_count; i++)
      cJSON_AddItemToArray(axioms, cJSON_CreateString(theorem->axioms[i]));
  }
}

static cJSON *diagnostic_between(const AmyDiagnostic *diagnostic, AmyPosition start, AmyPosition end) {
  cJSON *item = cJSON_CreateObject();
  cJSON_AddStringToObject(item, "severity", verdict_severity_name(diagnostic->severity));
  cJSON_AddStringToObject(item, "code", diagnostic->code);
  cJSON_AddStringToObject(item, "message", diagnostic->message);
  json_add_integer(item, "line", (int64_t)start.line);
  json_add_integer(item, "column", (int64_t)start.column);
  json_add_integer(item, "endLine", (int64_t)end.line);
  json_add_integer(item, "endColumn", (int64_t)end.column);
  return item;
}

cJSON *report_diagnostic_json(const AmyDocument *document, const AmyDiagnostic *diagnostic) {
  return diagnostic_between(diagnostic, verdict_place(document, diagnostic->range.start),
                            verdict_place(document, diagnostic->range.end));
}

static void add_diagnostics(cJSON *list, AmyDocument *document) {
  size_t count = 0;
  const AmyDiagnostic *diagnostics = amy_diagnostics(document, &count);
  for (size_t i = 0; i < count; i++)
    cJSON_AddItemToArray(list, report_diagnostic_json(document, &diagnostics[i]));
}

static void fill_file(cJSON *file, const Input *input) {
  cJSON_AddStringToObject(file, "path", input->path);
  cJSON *theorems = cJSON_AddArrayToObject(file, "theorems");
  cJSON *diagnostics = cJSON_AddArrayToObject(file, "diagnostics");
  if (input->document) {
    add_theorems(theorems, input->document);
    add_diagnostics(diagnostics, input->document);
  } else {
    AmyDiagnostic unreadable = {.severity = AMY_ERROR, .code = "unreadable", .message = input->problem};
    AmyPosition start = {.line = 1, .column = 1};
    cJSON_AddItemToArray(diagnostics, diagnostic_between(&unreadable, start, start));
  }
}

void report_json(const Inputs *inputs) {
  cJSON *report = cJSON_CreateObject();
  cJSON *files = cJSON_AddArrayToObject(report, "files");
  for (size_t i = 0; i < inputs->count; i++) fill_file(json_append_object(files), &inputs->items[i]);
  if (inputs->skipped.count > 0)
    cJSON_AddItemToObject(report, "skipped",
                          cJSON_CreateStringArray(inputs->skipped.items, (int)inputs->skipped.count));
  terminal_print_json(report);
}

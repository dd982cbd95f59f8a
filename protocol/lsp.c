#include "protocol/lsp.h"

#include "protocol/lsp_editor.h"
#include "protocol/uri.h"

LspClient lsp_read_client(const cJSON *params) {
  const cJSON *capabilities = json_get(params, "capabilities");
  const cJSON *encodings = json_get(json_get(capabilities, "general"), "positionEncodings");
  const cJSON *formats = json_get(json_get(json_get(capabilities, "textDocument"), "hover"), "contentFormat");
  const cJSON *watching = json_get(json_get(capabilities, "workspace"), "didChangeWatchedFiles");
  const cJSON *diagnostics = json_get(json_get(capabilities, "textDocument"), "publishDiagnostics");
  LspClient client = {
      .encoding = json_has_string(encodings, "utf-8") ? AMY_UTF8 : AMY_UTF16,
      .reads_markdown = lsp_prefers_markdown(formats),
      .watches_files = cJSON_IsTrue(json_get(watching, "dynamicRegistration")),
      .reads_related_information = cJSON_IsTrue(json_get(diagnostics, "relatedInformation")),
      .shows_progress = cJSON_IsTrue(json_get(json_get(capabilities, "window"), "workDoneProgress")),
  };
  json_integer(json_get(params, "processId"), &client.process_id);
  lsp_read_editor_client(capabilities, &client);
  return client;
}

static bool read_index(const cJSON *value, size_t *index) {
  int64_t integer = 0;
  if (!json_integer(value, &integer)) return false;
  *index = integer < 0 ? 0 : (size_t)(integer > INT32_MAX ? INT32_MAX : integer);
  return true;
}

bool lsp_read_position(const cJSON *value, AmyPosition *position) {
  return read_index(json_get(value, "line"), &position->line) &&
         read_index(json_get(value, "character"), &position->column);
}

bool lsp_read_change(Arena *arena, const cJSON *value, LspChange *change) {
  *change = (LspChange){.end = {.line = INT32_MAX, .column = INT32_MAX}};
  change->text = json_bytes(arena, json_get(value, "text"), &change->length);
  if (!change->text) return false;
  const cJSON *range = json_get(value, "range");
  change->is_whole = !range || cJSON_IsNull(range);
  if (change->is_whole) return true;
  return lsp_read_position(json_get(range, "start"), &change->start) &&
         lsp_read_position(json_get(range, "end"), &change->end);
}

cJSON *lsp_initialize_result(const LspClient *client, const char *server_version) {
  enum { SYNC_INCREMENTAL = 2 };
  cJSON *result = cJSON_CreateObject();
  cJSON *capabilities = cJSON_AddObjectToObject(result, "capabilities");
  cJSON_AddStringToObject(capabilities, "positionEncoding",
                          client->encoding == AMY_UTF8 ? "utf-8" : "utf-16");
  cJSON *sync = cJSON_AddObjectToObject(capabilities, "textDocumentSync");
  cJSON_AddTrueToObject(sync, "openClose");
  json_add_integer(sync, "change", SYNC_INCREMENTAL);
  cJSON_AddFalseToObject(cJSON_AddObjectToObject(sync, "save"), "includeText");
  cJSON_AddTrueToObject(capabilities, "documentFormattingProvider");
  cJSON_AddTrueToObject(capabilities, "hoverProvider");
  lsp_add_editor_capabilities(client, capabilities);
  cJSON *info = cJSON_AddObjectToObject(result, "serverInfo");
  cJSON_AddStringToObject(info, "name", LSP_LANGUAGE);
  cJSON_AddStringToObject(info, "version", server_version);
  return result;
}

cJSON *lsp_watch_registration(void) {
  cJSON *params = cJSON_CreateObject();
  cJSON *registration = json_append_object(cJSON_AddArrayToObject(params, "registrations"));
  cJSON_AddStringToObject(registration, "id", "amaryllis-files");
  cJSON_AddStringToObject(registration, "method", "workspace/didChangeWatchedFiles");
  cJSON *options = cJSON_AddObjectToObject(registration, "registerOptions");
  cJSON *watcher = json_append_object(cJSON_AddArrayToObject(options, "watchers"));
  cJSON_AddStringToObject(watcher, "globPattern", "**/*.amy");
  return params;
}

cJSON *lsp_message(LspMessageType type, const char *text) {
  cJSON *params = cJSON_CreateObject();
  json_add_integer(params, "type", type);
  json_add_visible(params, "message", text);
  return params;
}

const char *lsp_uri_of(Arena *arena, const LspDocument *document, const char *canonical_path) {
  const LspClient *client = document->client;
  if (!client) return uri_of_path(arena, canonical_path);
  if (document->uri && editor_path(document->source) &&
      text_equal(editor_path(document->source), canonical_path))
    return document->uri;
  return client->find_uri(client->context, arena, canonical_path);
}

cJSON *lsp_range(const LspDocument *document, AmyRange range) {
  AmyPosition start = amy_position_of(document->source, range.start, document->encoding);
  return lsp_range_between(start, amy_position_of(document->source, range.end, document->encoding));
}

cJSON *lsp_work_token(size_t token) {
  cJSON *params = cJSON_CreateObject();
  json_add_integer(params, "token", (int64_t)token);
  return params;
}

cJSON *lsp_work_begin(size_t token, const char *title) {
  cJSON *params = lsp_work_token(token);
  cJSON *value = cJSON_AddObjectToObject(params, "value");
  cJSON_AddStringToObject(value, "kind", "begin");
  cJSON_AddStringToObject(value, "title", title);
  return params;
}

cJSON *lsp_work_end(size_t token) {
  cJSON *params = lsp_work_token(token);
  cJSON_AddStringToObject(cJSON_AddObjectToObject(params, "value"), "kind", "end");
  return params;
}

cJSON *lsp_statistics(AmyCounters counters) {
  cJSON *result = cJSON_CreateObject();
  json_add_integer(result, "headersElaborated", (int64_t)counters.headers_elaborated);
  json_add_integer(result, "proofsRun", (int64_t)counters.proofs_run);
  return result;
}

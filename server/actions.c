/* Code actions, the search for lemmas and traces, all of which a worker works out. */
#include "server/requests.h"

enum { LONGEST_QUERY = 4096, LINE_LIMIT = 50 };

static size_t line_at(const Request *request, size_t offset) {
  return amy_position_of(request->buffer->document.source, offset, AMY_UTF8).line;
}

static void gather_actions(Request *request, EditorOffers offers, size_t origin) {
  lsp_add_code_actions(request->actions, &request->buffer->document, origin, offers);
}

static void ask_about_line(Request *request, size_t offset) {
  request->next_line = line_at(request, offset) + 1;
  request->lines_asked++;
  request_ask(request, EDITOR_ASK_ACTIONS, offset, NULL, gather_actions);
}

/* Past its first line, a range has actions only where an error or a warning starts. False if none is left. */
static bool ask_about_next_line(Request *request) {
  size_t count = 0;
  const AmyDiagnostic *found = amy_diagnostics(request->buffer->document.source, &count);
  for (size_t i = 0; i < count && found[i].range.start < request->range.end; i++) {
    if (found[i].severity == AMY_INFORMATION || line_at(request, found[i].range.start) < request->next_line)
      continue;
    ask_about_line(request, found[i].range.start);
    return true;
  }
  return false;
}

/* Editors ask for other kinds of action on each save, and wait for the answer. */
static bool wants_quick_fixes(const Request *request) {
  const LspClient *client = &request->session->client;
  const cJSON *kinds = json_get(json_get(request->params, "context"), "only");
  if (!client->reads_action_literals && !client->applies_edits) return false;
  return !cJSON_IsArray(kinds) || !kinds->child || json_has_string(kinds, "quickfix") ||
         json_has_string(kinds, "");
}

static void start_gathering(Request *request) {
  cJSON_Delete(request->actions);
  request->actions = cJSON_CreateArray();
  request->edit_count = request->buffer->edit_count;
  request->lines_asked = 0;
  ask_about_line(request, request->range.start);
}

/* Asks about one line at a time. An edit moves what has been found, so the search then starts again. */
void on_actions(Request *request) {
  if (!wants_quick_fixes(request)) {
    request_answer(request, cJSON_CreateArray());
    return;
  }
  if (!request->actions || request->edit_count != request->buffer->edit_count) {
    start_gathering(request);
    return;
  }
  bool has_more_lines =
      line_at(request, request->range.end) >= request->next_line && request->lines_asked < LINE_LIMIT;
  if (has_more_lines &&
      (!editor_is_ready(request->buffer->document.source, request->range) || ask_about_next_line(request)))
    return;
  request_answer(request, request->actions);
  request->actions = NULL;
}

static void answer_with_theorems(Request *request, EditorOffers offers, size_t origin) {
  (void)origin;
  if (offers.problem)
    request_refuse(request, RPC_REQUEST_FAILED, offers.problem);
  else
    request_answer(request, lsp_search_results(offers));
}

void on_search(Request *request) {
  const char *query = request_string(request, "query");
  if (!query) return;
  if (strlen(query) > LONGEST_QUERY)
    request_refuse(request, RPC_INVALID_PARAMS, "expected a `query` of at most 4,096 bytes");
  else
    request_ask(request, EDITOR_ASK_SEARCH, request->range.start, query, answer_with_theorems);
}

static void answer_with_trace(Request *request, EditorOffers offers, size_t origin) {
  request_answer(request, offers.trace ? lsp_trace(&request->buffer->document, origin, offers.trace) : NULL);
}

void on_trace(Request *request) {
  request_ask(request, EDITOR_ASK_TRACE, request->range.start, NULL, answer_with_trace);
}

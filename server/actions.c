/* Code actions and the search for lemmas, both of which a worker works out. */
#include "server/requests.h"

enum { LONGEST_QUERY = 4096 };

static void answer_with_actions(Request *request, EditorOffers offers, size_t origin) {
  request_answer(request,
                 lsp_code_actions(&request->session->client, &request->buffer->document, origin, offers));
}

/* Editors ask for other kinds of action on each save, and wait for the answer. */
void on_actions(Request *request) {
  const cJSON *kinds = json_get(json_get(request->params, "context"), "only");
  if (cJSON_IsArray(kinds) && kinds->child && !json_has_string(kinds, "quickfix") &&
      !json_has_string(kinds, ""))
    request_answer(request, cJSON_CreateArray());
  else
    request_ask(request, EDITOR_ASK_ACTIONS, request->range.start, NULL, answer_with_actions);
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

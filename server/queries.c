#include "server/requests.h"

#include "protocol/lsp_results.h"
#include <stdlib.h>

void query_start(Session *session, const char *id, const Buffer *buffer, AmyQuestion question,
                 AmyPosition position) {
  size_t id_size = strlen(id) + 1;
  Query *query = malloc(sizeof(Query) + id_size);
  if (!query) abort();
  *query = (Query){.next = session->queries, .link = &session->queries};
  memcpy(query->id, id, id_size);
  if (query->next) query->next->link = &query->next;
  session->queries = query;
  AmyDocument *source = buffer->document.source;
  amy_ask(source, question, amy_offset_of(source, position, buffer->document.encoding), query);
}

static void forget(Query *query) {
  *query->link = query->next;
  if (query->next) query->next->link = query->link;
  free(query);
}

void queries_cancel(Session *session, const char *id) {
  for (Query *query = session->queries; query; query = query->next) {
    if (query->is_cancelled || (id && !text_equal(query->id, id))) continue;
    query->is_cancelled = true;
    editor_withdraw(session->workspace, query);
    session_send(session, rpc_error(query->id, RPC_CANCELLED, "the request was cancelled"));
  }
}

static cJSON *result_of(const Session *session, const AmyAnswer *answer) {
  if (!answer->found || !answer->document) return NULL;
  const Buffer *buffer = amy_document_tag(answer->document);
  switch (answer->question) {
  case AMY_ASK_GOALS: return lsp_goals(answer, &buffer->document);
  case AMY_ASK_HOVER: return lsp_hover(answer, &buffer->document, session->client.reads_markdown);
  }
  return NULL;
}

bool queries_answer(Session *session) {
  bool has_served_request = false;
  for (const AmyAnswer *answer; (answer = amy_next_answer(session->workspace));) {
    if (requests_take_answer(answer)) {
      has_served_request = true;
      continue;
    }
    Query *query = answer->tag;
    if (!query->is_cancelled) session_send(session, rpc_result(query->id, result_of(session, answer)));
    forget(query);
  }
  return has_served_request;
}

void queries_release(Session *session) {
  for (Query *query = session->queries, *next; query; query = next) {
    next = query->next;
    free(query);
  }
  session->queries = NULL;
}

#include "server/requests.h"

#include "server/project.h"

typedef enum Subject { ABOUT_WORKSPACE, ABOUT_DOCUMENT, ABOUT_POSITION, ABOUT_RANGE } Subject;

struct RequestMethod {
  const char *name;
  Subject subject;
  RequestHandler *handle;
};

static const RequestMethod METHODS[] = {
    {"textDocument/completion", ABOUT_POSITION, on_completion},
    {"textDocument/definition", ABOUT_POSITION, on_definition},
    {"textDocument/references", ABOUT_POSITION, on_references},
    {"textDocument/documentHighlight", ABOUT_POSITION, on_highlights},
    {"textDocument/prepareRename", ABOUT_POSITION, on_prepare_rename},
    {"textDocument/rename", ABOUT_POSITION, on_rename},
    {"textDocument/documentSymbol", ABOUT_DOCUMENT, on_document_symbols},
    {"textDocument/foldingRange", ABOUT_DOCUMENT, on_folds},
    {"textDocument/semanticTokens/full", ABOUT_DOCUMENT, on_tokens},
    {"textDocument/semanticTokens/range", ABOUT_RANGE, on_tokens},
    {"textDocument/inlayHint", ABOUT_RANGE, on_hints},
    {"textDocument/codeAction", ABOUT_RANGE, on_actions},
    {"workspace/symbol", ABOUT_WORKSPACE, on_workspace_symbols},
    {"amaryllis/search", ABOUT_POSITION, on_search},
    {"amaryllis/trace", ABOUT_POSITION, on_trace},
};

/* ---- For handlers ---- */

void request_answer(Request *request, cJSON *result) {
  session_send(request->session, rpc_result(request->id, result));
  request->is_answered = true;
}

void request_refuse(Request *request, RpcError error, const char *reason) {
  if (request->is_answered) return;
  session_send(request->session, rpc_error(request->id, error, reason));
  request->is_answered = true;
  if (request->on_offers) editor_withdraw(request->session->workspace, request);
}

void request_ask(Request *request, EditorQuestion question, size_t offset, const char *argument,
                 OffersHandler *on_offers) {
  request->on_offers = on_offers;
  editor_ask(request->buffer->document.source, question, offset, argument, request);
}

const char *request_string(Request *request, const char *key) {
  const char *string = json_string(json_get(request->params, key));
  if (!string)
    request_refuse(request, RPC_INVALID_PARAMS,
                   text_format(request->scratch, "expected `%s` to be a string", key));
  return string;
}

/* ---- Starting ---- */

static bool read_offset(const Request *request, const cJSON *value, size_t *offset) {
  const LspDocument *document = &request->buffer->document;
  AmyPosition position;
  if (!lsp_read_position(value, &position)) return false;
  *offset = amy_offset_of(document->source, position, document->encoding);
  return true;
}

static const char *read_place(Request *request) {
  AmyRange *range = &request->range;
  *range = EDITOR_EVERYTHING;
  if (request->method->subject == ABOUT_POSITION) {
    if (!read_offset(request, json_get(request->params, "position"), &range->start))
      return "expected `position` to have whole numbers for `line` and `character`";
    range->end = range->start;
  } else if (request->method->subject == ABOUT_RANGE) {
    const cJSON *ends = json_get(request->params, "range");
    if (!read_offset(request, json_get(ends, "start"), &range->start) ||
        !read_offset(request, json_get(ends, "end"), &range->end))
      return "expected `range` to have two positions";
    if (range->end < range->start) *range = (AmyRange){range->end, range->start};
  }
  return NULL;
}

/* What is wrong with the parameters, or NULL. */
static const char *read_subject(Request *request) {
  if (request->method->subject == ABOUT_WORKSPACE) return NULL;
  const char *uri = json_string(json_get(json_get(request->params, "textDocument"), "uri"));
  if (!uri) return "expected `textDocument.uri` to be a string";
  const char *problem = NULL;
  request->buffer = buffer_for_request(request->session, &request->arena, uri, &problem);
  if (!request->buffer) return problem;
  request->edit_count = request->buffer->edit_count;
  return read_place(request);
}

static void refuse_if_out_of_step(Request *request) {
  if (request->buffer && request->buffer->is_out_of_step)
    request_refuse(request, RPC_REQUEST_FAILED, BUFFER_OUT_OF_STEP);
}

static void try_handler(Request *request) {
  refuse_if_out_of_step(request);
  if (request->is_answered || request->on_offers) return;
  Arena scratch = {0};
  request->scratch = &scratch;
  request->method->handle(request);
  request->scratch = NULL;
  arena_release(&scratch);
}

bool requests_start(Session *session, const RpcMessage *message) {
  const RequestMethod *method = NULL;
  for (size_t i = 0; message->kind == RPC_REQUEST && i < ARRAY_LENGTH(METHODS); i++)
    if (text_equal(METHODS[i].name, message->method)) method = &METHODS[i];
  if (!method) return false;
  Arena arena = {0};
  Request *request = ARENA_NEW(&arena, Request);
  *request = (Request){.next = session->requests,
                       .session = session,
                       .method = method,
                       .id = text_copy(&arena, message->id),
                       .params = cJSON_DetachItemFromObjectCaseSensitive(message->root, "params")};
  request->arena = arena;
  session->requests = request;
  const char *problem = read_subject(request);
  if (problem) request_refuse(request, RPC_INVALID_PARAMS, problem);
  try_handler(request);
  return true;
}

/* ---- Finishing ---- */

static void destroy(Request *request) {
  cJSON_Delete(request->params);
  cJSON_Delete(request->actions);
  Arena arena = request->arena;
  arena_release(&arena);
}

void requests_advance(Session *session) {
  bool holds_project = false;
  for (Request **link = &session->requests, *request = NULL; (request = *link);) {
    try_handler(request);
    holds_project |= request->holds_project && !request->is_answered;
    if (request->is_answered && !request->on_offers) {
      *link = request->next;
      destroy(request);
    } else {
      link = &request->next;
    }
  }
  if (!holds_project) project_unload(session);
}

bool requests_take_answer(const AmyAnswer *answer) {
  if (!editor_was_asked(answer)) return false;
  Request *request = answer->tag;
  OffersHandler *on_offers = request->on_offers;
  request->on_offers = NULL;
  refuse_if_out_of_step(request);
  if (request->is_answered) return true;
  Arena scratch = {0};
  on_offers(request, editor_offers(&scratch, answer), answer->range.start);
  arena_release(&scratch);
  return true;
}

void requests_cancel(Session *session, const char *id) {
  for (Request *request = session->requests; request; request = request->next)
    if (!id || text_equal(request->id, id))
      request_refuse(request, RPC_CANCELLED, "the request was cancelled");
}

/* The bytes that really change: a client may send the whole text for each key. */
typedef struct Difference {
  size_t start, old_end, new_end;
} Difference;

static Difference find_difference(const Buffer *buffer, AmyRange range, const LspChange *change) {
  size_t length = 0;
  const char *old = amy_document_text(buffer->document.source, &length);
  Difference found = {range.start, range.end, range.start + change->length};
  while (found.start < found.old_end && found.start < found.new_end &&
         old[found.start] == change->text[found.start - range.start])
    found.start++;
  for (; found.start < found.old_end && found.start < found.new_end; found.old_end--, found.new_end--)
    if (old[found.old_end - 1] != change->text[found.new_end - 1 - range.start]) break;
  return found;
}

static size_t move_offset(Difference difference, size_t offset) {
  if (offset < difference.start) return offset;
  return offset < difference.old_end ? difference.start : offset - difference.old_end + difference.new_end;
}

void requests_follow_edit(Session *session, const Buffer *buffer, AmyRange range, const LspChange *change) {
  if (!session->requests) return;
  Difference difference = find_difference(buffer, range, change);
  for (Request *request = session->requests; request; request = request->next) {
    if (request->buffer != buffer || request->method->subject == ABOUT_DOCUMENT) continue;
    AmyRange *own = &request->range;
    request->has_lost_position |= difference.start <= own->start && own->start < difference.old_end;
    *own = (AmyRange){move_offset(difference, own->start), move_offset(difference, own->end)};
  }
}

void requests_follow_close(Session *session, const Buffer *buffer) {
  for (Request *request = session->requests; request; request = request->next) {
    if (request->buffer != buffer) continue;
    request_refuse(request, RPC_CONTENT_MODIFIED, BUFFER_REPLACED);
    request->buffer = NULL;
  }
}

void requests_release(Session *session) {
  for (Request *request = NULL; (request = session->requests); destroy(request))
    session->requests = request->next;
}

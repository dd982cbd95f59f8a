#include "server/formatting.h"

#include "protocol/lsp_editor.h"

struct Formatting {
  Formatting *next;
  Arena arena; /* Holds the request itself. */
  Session *session;
  const char *id, *uri;
  int64_t version;
  bool is_answered;
  uv_thread_t thread;
  uv_async_t done;

  /* The thread's, until it is joined. */
  const char *text;
  size_t length;
  AmyFormatting *result;
};

static const char CHANGED[] = "the document changed while it was being formatted";

static void refuse(Formatting *request, RpcError error, const char *reason) {
  if (!request->is_answered) session_send(request->session, rpc_error(request->id, error, reason));
  request->is_answered = true;
}

/* NULL if it has been edited or closed. */
static const LspDocument *document_of(const Formatting *request) {
  const Buffer *buffer = buffer_find(request->session, request->uri);
  if (!buffer || buffer->document.version != request->version) return NULL;
  size_t length = 0;
  const char *text = amy_document_text(buffer->document.source, &length);
  bool is_same = !request->text || (length == request->length && memcmp(text, request->text, length) == 0);
  return is_same ? &buffer->document : NULL;
}

static cJSON *edits_json(const LspDocument *document, const AmyFormatting *result) {
  cJSON *list = cJSON_CreateArray();
  for (size_t i = 0; i < result->edit_count; i++)
    lsp_add_text_edit(list, document, result->edits[i].range, result->edits[i].text);
  return list;
}

/* A text that does not parse is no error: editors format on each save, and the diagnostics show the cause. */
static void answer(Formatting *request, const LspDocument *document) {
  const AmyFormatting *result = request->result;
  if (result->problem) {
    size_t line = amy_position_of(document->source, result->problem_offset, document->encoding).line + 1;
    const char *text = text_format(&request->arena, "not formatted: line %zu: %s", line, result->problem);
    session_show(request->session, LSP_MESSAGE_WARNING, text);
  }
  session_send(request->session,
               rpc_result(request->id, result->problem ? NULL : edits_json(document, result)));
  request->is_answered = true;
}

static void run(void *context) {
  Formatting *request = context;
  request->result = amy_format(request->text, request->length);
  uv_async_send(&request->done);
}

static void start_first(Session *session);

static void forget(uv_handle_t *done) {
  Formatting *request = done->data;
  Session *session = request->session;
  session->formattings = request->next;
  amy_formatting_free(request->result);
  Arena arena = request->arena;
  arena_release(&arena);
  start_first(session);
  session_advance(session);
}

static void finish(uv_async_t *done) {
  Formatting *request = done->data;
  uv_thread_join(&request->thread);
  const LspDocument *document = request->is_answered ? NULL : document_of(request);
  if (document) answer(request, document);
  refuse(request, RPC_CONTENT_MODIFIED, CHANGED);
  uv_close((uv_handle_t *)done, forget);
}

static void start_first(Session *session) {
  Formatting *request = session->formattings;
  if (!request) return;
  uv_async_init(session->watch_timer.loop, &request->done, finish);
  request->done.data = request;
  const LspDocument *document = request->is_answered ? NULL : document_of(request);
  if (document) {
    const char *text = amy_document_text(document->source, &request->length);
    request->text = text_from_bytes(&request->arena, text, request->length);
    if (workers_start_thread(&request->thread, run, request) == 0) return;
    refuse(request, RPC_REQUEST_FAILED, "cannot start " WORKERS_THREAD);
  }
  refuse(request, RPC_CONTENT_MODIFIED, CHANGED);
  uv_close((uv_handle_t *)&request->done, forget);
}

void formatting_start(Session *session, const char *id, const Buffer *buffer) {
  Arena arena = {0};
  Formatting *request = ARENA_NEW(&arena, Formatting);
  *request = (Formatting){.session = session,
                          .id = text_copy(&arena, id),
                          .uri = text_copy(&arena, buffer->document.uri),
                          .version = buffer->document.version};
  request->arena = arena;
  Formatting **link = &session->formattings;
  while (*link) link = &(*link)->next;
  *link = request;
  if (request == session->formattings) start_first(session);
}

void formatting_cancel(Session *session, const char *id) {
  for (Formatting *request = session->formattings; request; request = request->next)
    if (!id || text_equal(request->id, id)) refuse(request, RPC_CANCELLED, "the request was cancelled");
}

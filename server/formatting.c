#include "server/formatting.h"

#include "protocol/lsp_editor.h"

struct Formatting {
  Formatting *next;
  Arena arena; /* Holds the request itself. */
  Session *session;
  const char *id;
  const Buffer *buffer; /* Valid until the request is answered. */
  bool is_answered;
  uv_thread_t thread;
  uv_async_t done;

  /* The thread's, until it is joined. */
  Arena copy;
  const char *text;
  size_t length;
  AmyFormatting *result;
};

static void refuse(Formatting *request, RpcError error, const char *reason) {
  if (!request->is_answered) session_send(request->session, rpc_error(request->id, error, reason));
  request->is_answered = true;
}

static bool is_up_to_date(const Formatting *request) {
  size_t length = 0;
  const char *text = amy_document_text(request->buffer->document.source, &length);
  return request->result && length == request->length && memcmp(text, request->text, length) == 0;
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
  arena_release(&request->copy);
  Arena arena = request->arena;
  arena_release(&arena);
  start_first(session);
  session_advance(session);
}

static bool start_thread(Formatting *request) {
  amy_formatting_free(request->result);
  request->result = NULL;
  arena_release(&request->copy);
  const char *text = amy_document_text(request->buffer->document.source, &request->length);
  request->text = text_from_bytes(&request->copy, text, request->length);
  return workers_start_thread(&request->thread, run, request) == 0;
}

static void carry_on(Formatting *request) {
  if (!request->is_answered && request->buffer->is_out_of_step)
    refuse(request, RPC_REQUEST_FAILED, BUFFER_OUT_OF_STEP);
  if (!request->is_answered && is_up_to_date(request)) answer(request, &request->buffer->document);
  if (!request->is_answered && start_thread(request)) return;
  refuse(request, RPC_REQUEST_FAILED, "cannot start " WORKERS_THREAD);
  uv_close((uv_handle_t *)&request->done, forget);
}

static void finish(uv_async_t *done) {
  Formatting *request = done->data;
  uv_thread_join(&request->thread);
  carry_on(request);
}

static void start_first(Session *session) {
  Formatting *request = session->formattings;
  if (!request) return;
  uv_async_init(session->watch_timer.loop, &request->done, finish);
  request->done.data = request;
  carry_on(request);
}

void formatting_start(Session *session, const char *id, const Buffer *buffer) {
  Arena arena = {0};
  Formatting *request = ARENA_NEW(&arena, Formatting);
  *request = (Formatting){.session = session, .id = text_copy(&arena, id), .buffer = buffer};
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

void formatting_follow_close(Session *session, const Buffer *buffer) {
  for (Formatting *request = session->formattings; request; request = request->next)
    if (!request->is_answered && request->buffer == buffer)
      refuse(request, RPC_CONTENT_MODIFIED, BUFFER_REPLACED);
}

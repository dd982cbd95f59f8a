/* One handler for each method. A handler returns what is wrong with the parameters, or NULL once it has
 * done its work; for a request, that includes answering it or starting a query that will. */
#include "server/session.h"

#include "protocol/lsp_results.h"
#include "server/aliases.h"
#include "server/formatting.h"
#include "server/options.h"
#include "server/project.h"
#include "server/requests.h"

typedef struct Call {
  Session *session;
  Arena *arena; /* Lasts for this message. */
  const char *id;
  const cJSON *params;
} Call;

static const char EXPECTED_URI[] = "expected `textDocument.uri` to be a string";

static void respond(const Call *call, cJSON *result) {
  session_send(call->session, rpc_result(call->id, result));
}

static const cJSON *document_field(const Call *call, const char *key) {
  return json_get(json_get(call->params, "textDocument"), key);
}

static const char *find_open_buffer(const Call *call, Buffer **buffer) {
  const char *uri = json_string(document_field(call, "uri"));
  *buffer = uri ? buffer_find(call->session, uri) : NULL;
  if (*buffer) return NULL;
  return uri ? text_format(call->arena, "the document %s is not open", uri) : EXPECTED_URI;
}

static const char *find_subject(const Call *call, Buffer **buffer) {
  const char *uri = json_string(document_field(call, "uri"));
  const char *problem = uri ? NULL : EXPECTED_URI;
  *buffer = uri ? buffer_for_request(call->session, call->arena, uri, &problem) : NULL;
  return problem;
}

static const char *on_initialize(const Call *call) {
  Session *session = call->session;
  int64_t known_process = session->client.process_id;
  session->client = lsp_read_client(call->params);
  if (session->client.process_id > 0)
    session_watch_process(session, session->client.process_id);
  else
    session->client.process_id = known_process;
  session->client.find_uri = aliases_find_uri;
  session->client.context = session;
  session->phase = PHASE_RUNNING;
  project_start(session, call->params);
  respond(call, lsp_initialize_result(&session->client, AMARYLLIS_VERSION));
  return NULL;
}

static const char *on_initialized(const Call *call) {
  if (call->session->client.watches_files)
    session_ask(call->session, "client/registerCapability", lsp_watch_registration());
  return NULL;
}

static const char *on_shutdown(const Call *call) {
  queries_answer(call->session);
  session_shut_down(call->session);
  respond(call, NULL);
  return NULL;
}

static const char *on_exit_notice(const Call *call) {
  session_exit(call->session);
  return NULL;
}

static const char *on_cancel(const Call *call) {
  const char *id = rpc_id(call->arena, json_get(call->params, "id"));
  if (!id) return "expected `id` to be a string or a whole number";
  queries_cancel(call->session, id);
  formatting_cancel(call->session, id);
  requests_cancel(call->session, id);
  return NULL;
}

static const char *on_open(const Call *call) {
  const char *uri = json_string(document_field(call, "uri"));
  if (!uri) return EXPECTED_URI;
  size_t length = 0;
  const char *text = json_bytes(call->arena, document_field(call, "text"), &length);
  if (!text) return "expected `textDocument.text` to be a string";
  int64_t version = 0;
  json_integer(document_field(call, "version"), &version);
  Buffer *earlier = buffer_find(call->session, uri);
  if (earlier) buffer_close(call->session, earlier);
  buffer_open(call->session, uri, version, text, length);
  return NULL;
}

/* All of the changes or none, so that the text is always one that the client had. */
static const char *on_change(const Call *call) {
  Buffer *buffer = NULL;
  const char *problem = find_open_buffer(call, &buffer);
  if (!buffer) return problem;
  const cJSON *list = json_get(call->params, "contentChanges");
  if (!cJSON_IsArray(list)) return "expected `contentChanges` to be an array";
  VECTOR(LspChange) changes = {0};
  const cJSON *item = NULL;
  cJSON_ArrayForEach(item, list) {
    LspChange change;
    if (!lsp_read_change(call->arena, item, &change))
      return "expected each of `contentChanges` to have a `text`, and a `range` of two positions or none";
    VECTOR_PUSH(call->arena, &changes, change);
  }
  for (size_t i = 0; i < changes.count; i++) buffer_edit(call->session, buffer, &changes.items[i]);
  int64_t version = buffer->document.version;
  json_integer(document_field(call, "version"), &version);
  buffer_set_version(buffer, version);
  return NULL;
}

static const char *on_close(const Call *call) {
  Buffer *buffer = NULL;
  const char *problem = find_open_buffer(call, &buffer);
  if (!buffer) return problem;
  cJSON *cleared = lsp_no_diagnostics(buffer->document.uri);
  session_send(call->session, rpc_notification("textDocument/publishDiagnostics", cleared));
  buffer_close(call->session, buffer);
  return NULL;
}

static const char *on_files_changed(const Call *call) {
  amy_workspace_refresh(call->session->workspace);
  return NULL;
}

static const char *on_folders_changed(const Call *call) {
  project_change_folders(call->session, json_get(call->params, "event"));
  return NULL;
}

static const char *ask(const Call *call, AmyQuestion question) {
  Buffer *buffer = NULL;
  const char *problem = find_subject(call, &buffer);
  if (!buffer) return problem;
  AmyPosition position;
  if (!lsp_read_position(json_get(call->params, "position"), &position))
    return "expected `position` to have whole numbers for `line` and `character`";
  query_start(call->session, call->id, buffer, question, position);
  return NULL;
}

static const char *on_hover(const Call *call) {
  return ask(call, AMY_ASK_HOVER);
}

static const char *on_goals(const Call *call) {
  return ask(call, AMY_ASK_GOALS);
}

static const char *on_formatting(const Call *call) {
  Buffer *buffer = NULL;
  const char *problem = find_subject(call, &buffer);
  if (buffer) formatting_start(call->session, call->id, buffer);
  return problem;
}

static const char *on_command(const Call *call) {
  const char *command = json_string(json_get(call->params, "command"));
  const cJSON *arguments = json_get(call->params, "arguments");
  if (!command || !text_equal(command, LSP_APPLY_EDIT_COMMAND) || !cJSON_IsArray(arguments) ||
      !cJSON_IsObject(arguments->child))
    return "expected the command `" LSP_APPLY_EDIT_COMMAND "`, with an edit as its argument";
  if (!call->session->client.applies_edits) return "the editor does not offer `workspace/applyEdit`";
  cJSON *params = cJSON_CreateObject();
  cJSON_AddItemToObject(params, "edit", cJSON_Duplicate(arguments->child, true));
  session_ask(call->session, "workspace/applyEdit", params);
  respond(call, NULL);
  return NULL;
}

static const char *on_statistics(const Call *call) {
  respond(call, lsp_statistics(amy_workspace_counters(call->session->workspace)));
  return NULL;
}

typedef struct Method {
  const char *name;
  RpcKind kind;
  const char *(*handle)(const Call *call);
} Method;

static const Method METHODS[] = {
    {"initialize", RPC_REQUEST, on_initialize},
    {"initialized", RPC_NOTIFICATION, on_initialized},
    {"shutdown", RPC_REQUEST, on_shutdown},
    {"exit", RPC_NOTIFICATION, on_exit_notice},
    {"$/cancelRequest", RPC_NOTIFICATION, on_cancel},
    {"textDocument/didOpen", RPC_NOTIFICATION, on_open},
    {"textDocument/didChange", RPC_NOTIFICATION, on_change},
    {"textDocument/didClose", RPC_NOTIFICATION, on_close},
    {"textDocument/didSave", RPC_NOTIFICATION, on_files_changed},
    {"workspace/didChangeWatchedFiles", RPC_NOTIFICATION, on_files_changed},
    {"workspace/didChangeWorkspaceFolders", RPC_NOTIFICATION, on_folders_changed},
    {"textDocument/formatting", RPC_REQUEST, on_formatting},
    {"textDocument/hover", RPC_REQUEST, on_hover},
    {"workspace/executeCommand", RPC_REQUEST, on_command},
    {"amaryllis/goals", RPC_REQUEST, on_goals},
    {"amaryllis/statistics", RPC_REQUEST, on_statistics},
};

static const Method *find_method(const RpcMessage *message) {
  for (size_t i = 0; i < ARRAY_LENGTH(METHODS); i++)
    if (METHODS[i].kind == message->kind && text_equal(METHODS[i].name, message->method)) return &METHODS[i];
  return NULL;
}

static void refuse(Session *session, const RpcMessage *message, RpcError error, const char *reason) {
  if (message->kind != RPC_NOTIFICATION) session_send(session, rpc_error(message->id, error, reason));
}

/* A notification has no answer to carry an error. One that may have held an edit is shown to the user, unless
 * its document is closed: an editor that discards changes may undo them after closing. */
static void complain(const Call *call, const Method *method, const char *problem) {
  const char *uri = json_string(document_field(call, "uri"));
  bool is_edit = method->handle == on_change && (!uri || buffer_find(call->session, uri));
  const cJSON *changes = is_edit ? json_get(call->params, "contentChanges") : NULL;
  if (changes && changes->child) buffers_lose_edit(call->session, uri);
  bool loses_text = method->handle == on_open || is_edit;
  const char *text = text_format(call->arena, "ignored %s: %s%s", method->name, problem,
                                 loses_text ? "; open the file again" : "");
  if (loses_text)
    session_show(call->session, LSP_MESSAGE_ERROR, text);
  else
    session_send(call->session,
                 rpc_notification("window/logMessage", lsp_message(LSP_MESSAGE_WARNING, text)));
}

/* Refuses what the phase does not allow. */
static bool admit(Session *session, const RpcMessage *message, const Method *method) {
  if (method && method->handle == on_exit_notice) return true;
  bool initializes = method && method->handle == on_initialize;
  if (session->phase == (initializes ? PHASE_STARTING : PHASE_RUNNING)) return true;
  if (session->phase == PHASE_STARTING)
    refuse(session, message, RPC_NOT_INITIALIZED, "expected `initialize` first");
  else if (session->phase == PHASE_RUNNING)
    refuse(session, message, RPC_INVALID_REQUEST, "the server is already initialized");
  else
    refuse(session, message, RPC_INVALID_REQUEST, "expected `exit` after `shutdown`");
  return false;
}

static void dispatch(Session *session, Arena *arena, const RpcMessage *message) {
  const Method *method = find_method(message);
  if (!admit(session, message, method) || requests_start(session, message)) return;
  if (!method) {
    refuse(session, message, RPC_METHOD_NOT_FOUND,
           text_format(arena, "there is no request `%s`", message->method));
    return;
  }
  Call call = {.session = session, .arena = arena, .id = message->id, .params = message->params};
  const char *problem = method->handle(&call);
  if (problem && message->kind == RPC_REQUEST) refuse(session, message, RPC_INVALID_PARAMS, problem);
  if (problem && message->kind == RPC_NOTIFICATION) complain(&call, method, problem);
}

void handle_frame(Session *session, Frame frame) {
  if (frame.problem) {
    session_send(session, rpc_error(RPC_NO_ID, RPC_PARSE_ERROR, frame.problem));
    return;
  }
  if (frame.sample) {
    buffers_note_lost_message(session, frame.sample, frame.length, FRAME_TOO_LARGE);
    return;
  }
  aliases_forget(session);
  Arena arena = {0};
  RpcMessage message = rpc_parse(&arena, frame.body, frame.length);
  if (message.kind == RPC_MALFORMED) {
    buffers_note_lost_message(session, frame.body, frame.length, message.problem);
    refuse(session, &message, message.error, message.problem);
  } else if (message.kind == RPC_RESPONSE) {
    activity_take_response(session, &message);
  } else {
    dispatch(session, &arena, &message);
  }
  cJSON_Delete(message.root);
  arena_release(&arena);
}

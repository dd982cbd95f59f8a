#include "server/session.h"

#include "protocol/lsp_results.h"
#include "protocol/uri.h"
#include "server/formatting.h"
#include "server/project.h"
#include "server/requests.h"

#include <stdlib.h>

enum { REPORT_MILLISECONDS = 25, LIVE_THEOREM_LIMIT = 500 };

static const char *key_of(Arena *arena, const char *uri) {
  const char *path = uri_to_path(arena, uri);
  return path ? path : text_copy(arena, uri);
}

static Buffer *buffer_create(Session *session, const char *uri, Buffer **list) {
  Arena arena = {0};
  Buffer *buffer = ARENA_NEW(&arena, Buffer);
  buffer->key = key_of(&arena, uri);
  buffer->document = (LspDocument){.uri = text_copy(&arena, uri),
                                   .encoding = session->client.encoding,
                                   .client = &session->client,
                                   .is_on_disk = list == &session->disk_buffers};
  buffer->arena = arena;
  buffer->next = *list;
  return *list = buffer;
}

/* That with the same file, through whatever links; NULL if there is none. */
static Buffer *find_by_file(Buffer *list, const char *path) {
  char *real = path && list ? realpath(path, NULL) : NULL;
  while (real && list &&
         !(editor_path(list->document.source) && text_equal(editor_path(list->document.source), real)))
    list = list->next;
  Buffer *found = real ? list : NULL;
  free(real);
  return found;
}

void buffer_open(Session *session, const char *uri, int64_t version, const char *text, size_t length) {
  project_unload(session); /* It may hold this file. */
  Buffer *buffer = buffer_create(session, uri, &session->buffers);
  const char *path = uri_to_path(&buffer->arena, uri);
  Buffer *on_disk = find_by_file(session->disk_buffers, path);
  if (on_disk) buffer_close(session, on_disk);
  buffer->document.source = amy_document_open(session->workspace, path, text, length, buffer);
  buffer_set_version(buffer, version);
}

Buffer *buffer_find(const Session *session, const char *uri) {
  Arena arena = {0};
  const char *key = key_of(&arena, uri);
  Buffer *buffer = session->buffers;
  while (buffer && !text_equal(buffer->key, key)) buffer = buffer->next;
  arena_release(&arena);
  return buffer;
}

static Buffer *load_from_disk(Session *session, const char *uri, const char *path, const char **problem) {
  Buffer *buffer = find_by_file(session->disk_buffers, path);
  if (buffer) {
    amy_workspace_refresh(session->workspace);
    return buffer;
  }
  project_unload(session);
  buffer = buffer_create(session, uri, &session->disk_buffers);
  buffer->document.source = amy_document_load(session->workspace, path, buffer, problem);
  if (buffer->document.source) return buffer;
  buffer_close(session, buffer);
  return NULL;
}

Buffer *buffer_for_request(Session *session, Arena *arena, const char *uri, const char **problem) {
  const char *path = uri_to_path(arena, uri);
  const char *reason = "it is no file";
  Buffer *buffer = buffer_find(session, uri);
  if (!buffer) buffer = find_by_file(session->buffers, path);
  if (!buffer && path) buffer = load_from_disk(session, uri, path, &reason);
  if (buffer && !buffer->is_out_of_step) return buffer;
  /* An answer about other text, such as the edits of a rename, would do harm. */
  *problem = buffer ? BUFFER_OUT_OF_STEP
                    : text_format(arena, "the document %s is not open, and cannot be read: %s", uri, reason);
  return NULL;
}

void buffers_drop_disk(Session *session) {
  while (session->disk_buffers && !session->requests && !session->queries && !session->formattings)
    buffer_close(session, session->disk_buffers);
}

static void set_out_of_step(Buffer *buffer, bool is_out_of_step) {
  buffer->is_out_of_step = is_out_of_step;
  buffer->has_news = true;
  amy_document_set_stale(buffer->document.source, is_out_of_step);
}

void buffer_edit(Session *session, Buffer *buffer, const LspChange *change) {
  const LspDocument *document = &buffer->document;
  size_t start = amy_offset_of(document->source, change->start, document->encoding);
  size_t end = amy_offset_of(document->source, change->end, document->encoding);
  AmyRange range = start < end ? (AmyRange){start, end} : (AmyRange){end, start};
  if (change->is_whole) set_out_of_step(buffer, false);
  requests_follow_edit(session, buffer, range, change);
  amy_document_edit(document->source, range.start, range.end, change->text, change->length);
}

void buffer_set_version(Buffer *buffer, int64_t version) {
  buffer->document.version = version;
  buffer->edit_count++;
  buffer->is_drawn = false;
  buffer->has_news = buffer->awaits_verdict = true;
  buffer->diagnostics_hash = buffer->progress_hash = 0;
}

void buffer_close(Session *session, Buffer *buffer) {
  requests_follow_close(session, buffer);
  project_unload(session);
  formatting_follow_close(session, buffer);
  Buffer **link = buffer->document.is_on_disk ? &session->disk_buffers : &session->buffers;
  while (*link != buffer) link = &(*link)->next;
  *link = buffer->next;
  if (buffer->document.source) amy_document_close(buffer->document.source);
  Arena arena = buffer->arena;
  arena_release(&arena);
}

void buffers_lose_edit(Session *session, const char *uri) {
  const Buffer *named = uri ? buffer_find(session, uri) : NULL;
  for (Buffer *buffer = session->buffers; buffer; buffer = buffer->next)
    if (!uri || buffer == named) set_out_of_step(buffer, true);
}

/* If the text names none of the open documents, the edit may have been to any of them. */
static void lose_edit(Session *session, Arena *arena, const char *text) {
  bool names_one = false;
  for (Buffer *buffer = session->buffers; buffer; buffer = buffer->next) {
    if (!strstr(text, text_format(arena, "\"%s\"", buffer->document.uri))) continue;
    names_one = true;
    buffers_lose_edit(session, buffer->document.uri);
  }
  if (!names_one) buffers_lose_edit(session, NULL);
}

void buffers_note_lost_message(Session *session, const char *bytes, size_t length, const char *problem) {
  if (session->phase != PHASE_RUNNING) return;
  Arena arena = {0};
  const char *text = text_from_bytes(&arena, bytes, length);
  bool is_edit = strstr(text, "\"contentChanges\"") != NULL;
  if (is_edit) lose_edit(session, &arena, text);
  if (is_edit || strstr(text, "didOpen\"") || strstr(text, "\"languageId\"")) {
    const char *message = text_format(&arena, "the text of a document was lost: %s", problem);
    session_show(session, LSP_MESSAGE_ERROR, message);
  }
  arena_release(&arena);
}

/* Takes over `params`. Says whether it was sent. */
static bool notify_if_new(Session *session, const char *method, cJSON *params, uint64_t *last_hash) {
  Arena arena = {0};
  cJSON *message = rpc_notification(method, params);
  const char *body = json_print(&arena, message);
  uint64_t hash = text_hash(body);
  bool is_new = hash != *last_hash;
  if (is_new) transport_send(&session->transport, body);
  *last_hash = hash;
  cJSON_Delete(message);
  arena_release(&arena);
  return is_new;
}

static void publish_theorem_changes(Session *session, Buffer *buffer) {
  const LspDocument *document = &buffer->document;
  if (!amy_is_settled(document->source)) return;
  AmyTheoremChanges changes = amy_theorem_changes(document->source);
  if (changes.removed + changes.count + changes.status_count == 0 && changes.line_shift == 0) return;
  session_send(session,
               rpc_notification("amaryllis/theoremChanges", lsp_theorem_changes(document, &changes)));
  buffer->theorem_count += changes.count - changes.removed;
  buffer->theorems_hash = buffer->progress_hash = 0;
}

/* Sending a long list for each key would cost far more than checking the edit. After a lost edit the list is
 * empty, since the verdicts are not about the editor's text. */
static void publish_theorems(Session *session, Buffer *buffer) {
  const LspDocument *document = &buffer->document;
  if (buffer->is_out_of_step) buffer->theorem_count = 0;
  if (buffer->theorem_count > LIVE_THEOREM_LIMIT) {
    publish_theorem_changes(session, buffer);
    return;
  }
  Arena arena = {0};
  const AmyTheorem *theorems =
      buffer->is_out_of_step ? NULL : amy_theorems(document->source, &buffer->theorem_count);
  const char *list = lsp_theorem_list(&arena, document, theorems, buffer->theorem_count);
  if (buffer->theorem_count > LIVE_THEOREM_LIMIT)
    amy_theorem_changes(document->source); /* They start here. */
  uint64_t hash = text_hash(list);
  if (hash != buffer->theorems_hash) {
    session_send(session, rpc_notification("amaryllis/theorems", lsp_theorems(document, list)));
    buffer->theorems_hash = hash;
    buffer->progress_hash = 0;
  }
  arena_release(&arena);
}

/* Progress always follows diagnostics, since it is what says whether they are final. */
static void publish(Session *session, Buffer *buffer) {
  const LspDocument *document = &buffer->document;
  cJSON *diagnostics = lsp_diagnostics(document);
  if (buffer->is_out_of_step)
    lsp_add_diagnostic(
        diagnostics, document,
        (AmyDiagnostic){.severity = AMY_ERROR, .code = "lost-edit", .message = BUFFER_OUT_OF_STEP});
  if (notify_if_new(session, "textDocument/publishDiagnostics", diagnostics, &buffer->diagnostics_hash))
    buffer->progress_hash = 0;
  publish_theorems(session, buffer);
  notify_if_new(session, "amaryllis/progress", lsp_progress(document), &buffer->progress_hash);
  buffer->has_news = false;
  buffer->awaits_verdict &= !amy_is_checked_at_cursor(document->source);
}

/* The verdict on what was just typed waits for nothing, not even for a search or for its own users. */
static bool is_urgent(const Buffer *buffer) {
  const AmyDocument *source = buffer->document.source;
  return amy_is_settled(source) || (buffer->awaits_verdict && amy_is_checked_at_cursor(source));
}

/* Says whether any news is left. A slow reader gets only the newest results, when it has caught up. */
static bool publish_news(Session *session, bool even_unfinished) {
  bool any_left = false;
  for (Buffer *buffer = session->buffers; buffer; buffer = buffer->next) {
    if (buffer->has_news && (even_unfinished || is_urgent(buffer)) &&
        !transport_is_congested(&session->transport))
      publish(session, buffer);
    any_left |= buffer->has_news;
  }
  return any_left;
}

static void publish_unfinished(uv_timer_t *timer) {
  publish_news(timer->data, true);
  activity_update(timer->data);
}

void buffers_publish(Session *session) {
  for (AmyDocument *changed; (changed = amy_next_changed(session->workspace));) {
    Buffer *buffer = amy_document_tag(changed);
    if (!buffer || buffer->document.is_on_disk) continue;
    buffer->has_news = true;
    structure_follow_news(session, buffer);
  }
  if (!publish_news(session, false))
    uv_timer_stop(&session->report_timer);
  else if (!uv_is_active((uv_handle_t *)&session->report_timer))
    uv_timer_start(&session->report_timer, publish_unfinished, REPORT_MILLISECONDS, 0);
}

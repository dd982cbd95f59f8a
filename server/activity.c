#include "server/session.h"

#include <stdlib.h>

static bool is_checking(const Session *session) {
  bool is_shown = session->activity.state == ACTIVITY_SHOWN;
  for (const Buffer *buffer = session->buffers; session->phase == PHASE_RUNNING && buffer;
       buffer = buffer->next)
    if (!amy_is_settled(buffer->document.source) || (is_shown && buffer->has_news)) return true;
  return false;
}

void activity_update(Session *session) {
  Activity *activity = &session->activity;
  if (!session->client.shows_progress) return;
  if (activity->state == ACTIVITY_NONE && is_checking(session)) {
    activity->state = ACTIVITY_PROPOSED;
    activity->request =
        session_ask(session, "window/workDoneProgress/create", lsp_work_token(++activity->token));
  } else if (activity->state == ACTIVITY_SHOWN && !is_checking(session)) {
    activity->state = ACTIVITY_NONE;
    session_send(session, rpc_notification("$/progress", lsp_work_end(activity->token)));
  }
}

/* A token begins even if the work is over by now, since the client keeps it until it ends. */
void activity_take_response(Session *session, const RpcMessage *response) {
  Activity *activity = &session->activity;
  if (session->phase != PHASE_RUNNING || activity->state != ACTIVITY_PROPOSED ||
      strtoull(response->id, NULL, 10) != activity->request)
    return;
  session->client.shows_progress = !cJSON_IsObject(json_get(response->root, "error"));
  if (!session->client.shows_progress) return;
  activity->state = ACTIVITY_SHOWN;
  session_send(session, rpc_notification("$/progress", lsp_work_begin(activity->token, "Checking")));
}

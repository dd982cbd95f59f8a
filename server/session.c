#include "server/session.h"

#include "server/aliases.h"
#include "server/formatting.h"
#include "server/project.h"
#include "server/requests.h"
#include "server/terminal.h"

#include <errno.h>
#include <unistd.h>

enum { WATCH_MILLISECONDS = 500, EXIT_GRACE_MILLISECONDS = 5000 };

void session_send(Session *session, cJSON *message) {
  Arena arena = {0};
  transport_send(&session->transport, json_print(&arena, message));
  arena_release(&arena);
  cJSON_Delete(message);
}

size_t session_ask(Session *session, const char *method, cJSON *params) {
  Arena arena = {0};
  session_send(session, rpc_request(text_format(&arena, "%zu", ++session->request_count), method, params));
  arena_release(&arena);
  return session->request_count;
}

void session_show(Session *session, LspMessageType type, const char *text) {
  session_send(session, rpc_notification("window/showMessage", lsp_message(type, text)));
}

static void close_session(Session *session) {
  session->phase = PHASE_CLOSED;
  while (session->buffers) buffer_close(session, session->buffers);
  while (session->disk_buffers) buffer_close(session, session->disk_buffers);
  queries_release(session);
  requests_release(session);
  project_close(session);
  aliases_forget(session);
  workers_close(session->workers);
  transport_close(&session->transport);
  uv_close((uv_handle_t *)&session->report_timer, NULL);
  uv_close((uv_handle_t *)&session->watch_timer, NULL);
  for (size_t i = 0; i < ARRAY_LENGTH(session->signals); i++)
    uv_close((uv_handle_t *)&session->signals[i], NULL);
}

void session_advance(Session *session) {
  if (session->phase == PHASE_RUNNING) {
    requests_advance(session);
    workers_dispatch(session->workers);
    buffers_publish(session);
    /* A request that has had an answer may go on to ask for another. */
    while (queries_answer(session)) {
      requests_advance(session);
      workers_dispatch(session->workers);
    }
    buffers_drop_disk(session);
    activity_update(session);
    aliases_forget(session);
  } else if (session->phase == PHASE_EXITING && !session->formattings) {
    if (workers_idle(session->workers) && transport_is_flushed(&session->transport)) close_session(session);
  }
}

static void advance(void *context) {
  session_advance(context);
}

void session_shut_down(Session *session) {
  session->phase = PHASE_SHUT_DOWN;
  uv_timer_stop(&session->report_timer);
  amy_workspace_stop(session->workspace);
  queries_cancel(session, NULL);
  formatting_cancel(session, NULL);
  requests_cancel(session, NULL);
  activity_update(session);
}

/* A client that holds the output open and never reads it must not keep the server alive. */
static void exit_now(uv_timer_t *timer) {
  Session *session = timer->data;
  transport_close(&session->transport);
  _exit(session->exit_status);
}

void session_exit(Session *session) {
  if (session->phase >= PHASE_EXITING) return;
  session->exit_status = session->phase == PHASE_SHUT_DOWN ? 0 : 1;
  session_shut_down(session);
  session->phase = PHASE_EXITING;
  transport_stop_reading(&session->transport);
  uv_timer_start(&session->watch_timer, exit_now, EXIT_GRACE_MILLISECONDS, 0);
}

static void leave(void *context) {
  session_exit(context);
  advance(context);
}

static void on_signal(uv_signal_t *handle, int number) {
  (void)number;
  leave(handle->data);
}

static void on_frame(void *context, Frame frame) {
  handle_frame(context, frame);
}

static bool is_gone(int64_t process) {
  return process > 0 && process <= INT32_MAX && kill((pid_t)process, 0) != 0 && errno == ESRCH;
}

void session_watch_process(Session *session, int64_t process) {
  session->client.process_id = is_gone(process) ? 0 : process;
}

/* The disk is polled because many clients cannot watch files, and none watches outside its project. */
static void watch(uv_timer_t *timer) {
  Session *session = timer->data;
  if (is_gone(session->client.process_id)) {
    terminal_complain("leaving, since the editor's process %d is gone", (int)session->client.process_id);
    session_exit(session);
  } else if (transport_is_abandoned(&session->transport)) {
    session_exit(session);
  } else if (session->phase == PHASE_RUNNING) {
    amy_workspace_refresh(session->workspace);
  }
  advance(session);
}

static void start_watching(Session *session, uv_loop_t *loop) {
  uv_timer_init(loop, &session->report_timer);
  uv_timer_init(loop, &session->watch_timer);
  session->report_timer.data = session->watch_timer.data = session;
  uv_timer_start(&session->watch_timer, watch, WATCH_MILLISECONDS, WATCH_MILLISECONDS);
  static const int ENDING[ARRAY_LENGTH(session->signals)] = {SIGHUP, SIGINT, SIGTERM};
  for (size_t i = 0; i < ARRAY_LENGTH(ENDING); i++) {
    uv_signal_init(loop, &session->signals[i]);
    session->signals[i].data = session;
    uv_signal_start(&session->signals[i], on_signal, ENDING[i]);
  }
}

int session_serve(AmyWorkspace *workspace, const Options *options) {
  uv_loop_t loop;
  int error = uv_loop_init(&loop);
  if (error) {
    terminal_complain("cannot start the server: %s", uv_strerror(error));
    return EXIT_WRONG_CALL;
  }
  editor_enable(workspace);
  Session session = {.workspace = workspace};
  session_watch_process(&session, options->client_process ? options->client_process : getppid());
  session.workers = workers_create(&loop, workspace, options, advance, &session);
  start_watching(&session, &loop);
  TransportListener listener = {
      .context = &session, .on_frame = on_frame, .on_quiet = advance, .on_end = leave};
  if (!transport_open(&session.transport, &loop, listener)) {
    terminal_complain("expected standard input and output to be pipes, sockets, terminals or files");
    leave(&session);
    session.exit_status = EXIT_WRONG_CALL;
  }
  uv_run(&loop, UV_RUN_DEFAULT);
  uv_loop_close(&loop);
  return session.exit_status;
}

/* session.h: the state of the language server, which only the loop's thread touches.
 *
 * Handlers change the workspace and return at once. After each batch of messages and each finished job the
 * loop starts new jobs and sends what has become known. Nothing waits for typing to pause. */
#ifndef SERVER_SESSION_H
#define SERVER_SESSION_H

#include "protocol/lsp.h"
#include "protocol/rpc.h"
#include "server/transport.h"
#include "server/workers.h"

typedef enum Phase { PHASE_STARTING, PHASE_RUNNING, PHASE_SHUT_DOWN, PHASE_EXITING, PHASE_CLOSED } Phase;

/* An open document, or a file that was read because a request is about it. */
typedef struct Buffer {
  struct Buffer *next;
  Arena arena;     /* Holds the buffer itself. */
  const char *key; /* The same for every spelling of its URI. */
  LspDocument document;
  bool has_news;       /* Its results have moved on since they were sent. */
  bool awaits_verdict; /* That on the declaration at the cursor has not been sent for this version. */
  uint64_t diagnostics_hash, progress_hash; /* Of what was last sent for this version; 0 for nothing. */
  uint64_t theorems_hash;                   /* Of the list that was last sent, for any version. */
  size_t theorem_count, edit_count;
  bool is_drawn;             /* The client has tokens or hints for this version, */
  uint64_t drawn_generation; /* from this editor_generation. */
  bool is_out_of_step;       /* An edit was lost, so its text may not be the editor's. */
} Buffer;

/* A request that waits for the workspace. It stays until the answer comes, even if it is cancelled. */
typedef struct Query {
  struct Query *next, **link;
  bool is_cancelled;
  char id[];
} Query;

/* The client's sign that checking goes on. Each spell of work has a token, which the client must accept
 * first. */
typedef struct Activity {
  enum { ACTIVITY_NONE, ACTIVITY_PROPOSED, ACTIVITY_SHOWN } state;
  size_t token, request; /* The id of the request that proposed it. */
} Activity;

typedef struct Aliases Aliases;
typedef struct Formatting Formatting;
typedef struct Project Project;
typedef struct Request Request;

typedef struct Session {
  Phase phase;
  int exit_status;
  LspClient client;
  AmyWorkspace *workspace;
  Buffer *buffers, *disk_buffers;
  Query *queries;
  Formatting *formattings;
  Request *requests;
  Project *project;
  Aliases *aliases;
  bool has_warned_of_symbols; /* That the search for files stopped at its limit. */
  size_t request_count;       /* Of the server's own, to number them. */
  Activity activity;
  Workers *workers;
  uv_timer_t report_timer, watch_timer;
  uv_signal_t signals[3];
  Transport transport;
} Session;

/* ---- session.c ---- */

/* Serves one client on standard input and output, and returns the exit status. */
int session_serve(AmyWorkspace *workspace, const Options *options);

/* Takes over the message. */
void session_send(Session *session, cJSON *message);

/* Sends a request, and returns its id. Takes over `params`. */
size_t session_ask(Session *session, const char *method, cJSON *params);

/* A process that cannot be seen now is in another container or system, and is not watched. */
void session_watch_process(Session *session, int64_t process);

/* Has the editor show it to the user. */
void session_show(Session *session, LspMessageType type, const char *text);
/* Acts on what has become known. */
void session_advance(Session *session);

/* Cancels all work and answers every open request. */
void session_shut_down(Session *session);

/* The loop ends when the jobs have returned and the output is written. */
void session_exit(Session *session);

/* ---- handlers.c ---- */

void handle_frame(Session *session, Frame frame);

/* ---- buffers.c ---- */

void buffer_open(Session *session, const char *uri, int64_t version, const char *text, size_t length);

/* NULL if it is not open. */
Buffer *buffer_find(const Session *session, const char *uri);

/* What a request is about: the open document, under any path, or else the file. NULL, with a `problem`, if
 * there is no text to answer from. */
Buffer *buffer_for_request(Session *session, Arena *arena, const char *uri, const char **problem);

/* Closes the files that requests were about, once no request is left. */
void buffers_drop_disk(Session *session);

void buffer_edit(Session *session, Buffer *buffer, const LspChange *change);
void buffer_set_version(Buffer *buffer, int64_t version);
void buffer_close(Session *session, Buffer *buffer);

/* Marks the document as out of step, if it is open. With NULL, all of them. */
void buffers_lose_edit(Session *session, const char *uri);

/* For a message that could not be read, or the start of one: if it looks like an edit, tells the user. */
void buffers_note_lost_message(Session *session, const char *bytes, size_t length, const char *problem);

#define BUFFER_REPLACED "the document was closed or opened before the answer was known"
#define BUFFER_OUT_OF_STEP                                                                                   \
  "an edit was lost, so the checker's text may differ from the editor's; open the file again"

/* Sends final results at once, and those of unfinished documents at a pace that an editor can draw. */
void buffers_publish(Session *session);

/* ---- activity.c ---- */

/* Tells the client, through `$/progress`, when checking starts and when its results have been sent. */
void activity_update(Session *session);
void activity_take_response(Session *session, const RpcMessage *response);

/* ---- queries.c ---- */

void query_start(Session *session, const char *id, const Buffer *buffer, AmyQuestion question,
                 AmyPosition position);

/* With NULL, all of them. */
void queries_cancel(Session *session, const char *id);

/* Says whether any answer was for one of requests.h. */
bool queries_answer(Session *session);

/* Frees those that the workspace never answered. */
void queries_release(Session *session);

#endif

/* requests.h: the requests for navigation, structure, completion and actions.
 *
 * A handler answers, or asks a worker, or just returns: then checking has not got far enough, and it is
 * called again after each job. If its document changes meanwhile, its position moves with the text, and the
 * answer is about the newest text. Only the ranges of a completion stay in the text that it was asked about,
 * as editors expect. */
#ifndef SERVER_REQUESTS_H
#define SERVER_REQUESTS_H

#include "protocol/lsp_editor.h"
#include "server/session.h"

typedef struct RequestMethod RequestMethod;

/* Gets what a worker found; those offers' edits count from `origin`. If it does not answer, the handler is
 * called again. */
typedef void OffersHandler(Request *request, EditorOffers offers, size_t origin);

struct Request {
  Request *next;
  Arena arena;    /* Holds the request itself. */
  Arena *scratch; /* Lasts for one call of a handler. */
  Session *session;
  const RequestMethod *method;
  const char *id;
  cJSON *params;
  bool is_answered;

  Buffer *buffer;    /* NULL if the method is about no document. */
  size_t edit_count; /* The buffer's, when the work on the request began. */
  AmyRange range;    /* Empty for a position, and EDITOR_EVERYTHING if the method takes neither. */

  OffersHandler *on_offers; /* While a worker's answer is owed. */
  bool holds_project;
  bool has_lost_position;           /* An edit replaced the character there. */
  cJSON *actions;                   /* Those found so far, */
  size_t next_line, lines_asked;    /* and how far that search has come. */
  AmyPosition word_start, word_end; /* Of a completion. */
};

typedef void RequestHandler(Request *request);

/* ---- requests.c ---- */

/* False if the method is none of these. */
bool requests_start(Session *session, const RpcMessage *message);

/* Calls the handlers of those that wait. */
void requests_advance(Session *session);

/* False if the answer is to something else. */
bool requests_take_answer(const AmyAnswer *answer);

/* With NULL, all of them. */
void requests_cancel(Session *session, const char *id);

/* Before `change` replaces the range. */
void requests_follow_edit(Session *session, const Buffer *buffer, AmyRange range, const LspChange *change);

/* Before a buffer is freed. */
void requests_follow_close(Session *session, const Buffer *buffer);

/* Frees those that the workspace never answered. */
void requests_release(Session *session);

/* Takes over `result`. */
void request_answer(Request *request, cJSON *result);
void request_refuse(Request *request, RpcError error, const char *reason);
void request_ask(Request *request, EditorQuestion question, size_t offset, const char *argument,
                 OffersHandler *on_offers);

/* A string among the parameters; NULL, and the request is refused, if there is none. */
const char *request_string(Request *request, const char *key);

/* ---- Handlers ---- */

RequestHandler on_definition, on_references, on_highlights, on_prepare_rename, on_rename; /* navigation.c */
RequestHandler on_document_symbols, on_workspace_symbols, on_folds, on_tokens, on_hints;  /* structure.c */
RequestHandler on_completion;                                                             /* completion.c */
RequestHandler on_actions, on_search, on_trace;                                           /* actions.c */

/* Asks the client to fetch tokens and hints again, if those that it has for this version are out of date. */
void structure_follow_news(Session *session, Buffer *buffer);

#endif

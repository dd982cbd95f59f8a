/* request.h: what the files that answer an editor's questions share. All of it runs on a worker, under the
 * budget of a state, and spans count from the start of its declaration. */
#ifndef DOCUMENT_QUERY_REQUEST_H
#define DOCUMENT_QUERY_REQUEST_H

#include "document/check/index.h"
#include "document/query/reply.h"

typedef struct EditorRequest {
  Reply *reply;
  DeclarationState *state;
  Arena *arena; /* The state's. */
  uint32_t offset;
  Span line; /* The one that holds the offset. */
  Tokens tokens;
} EditorRequest;

/* ---- request.c ---- */

/* Answers `reply->asked`. */
void editor_answer(Reply *reply, DeclarationState *state, uint32_t offset, Span line);

/* These copy their text into the reply. An edit belongs to the newest offer. */
EditorOffer *offer_add(const EditorRequest *request, const char *label);
void offer_edit(const EditorRequest *request, Span span, const char *text);

const char *request_text(const EditorRequest *request, Span span);

/* TOKEN_EOF outside the tokens, on either side. */
TokenKind request_token_kind(const EditorRequest *request, size_t token);

/* ---- binders.c ---- */

typedef VECTOR(size_t) TokenNumbers;

bool starts_binders(TokenKind kind);
bool ends_binders(TokenKind kind);

/* The binders from the token `first` on whose scope holds the token `end`, outermost first. It goes by
 * tokens, since text that is being typed has no tree. */
TokenNumbers binders_in_scope(const EditorRequest *request, size_t first, size_t end);

/* ---- naming.c ---- */

typedef enum Naming {
  NAMING_NOTHING,
  NAMING_NEW,
  NAMING_PATTERN, /* In a row of `match`, where a name is new unless it is a constructor. */
} Naming;

/* What a name that starts at the offset would declare. */
Naming naming_at(const EditorRequest *request, uint32_t offset);

/* ---- candidates.c ---- */

typedef enum Nearness { NEAR_LOCAL, NEAR_DECLARED, NEAR_LIBRARY } Nearness;

typedef struct Candidate {
  const char *name;
  NameKind kind;
  Nearness nearness;
  int distance;         /* From what was typed; for the caller to set. */
  const Entity *entity; /* May be NULL, like the rest. */
  const Header *home;
  const char *detail, *doc_comment;
} Candidate;

typedef VECTOR(Candidate) Candidates;

bool is_in_proof(const EditorRequest *request, uint32_t offset);

/* In a proof: the step that the offset is in, or that text typed there would continue; else an empty span. */
Span step_around(const EditorRequest *request, uint32_t offset);

/* What could be written at the offset: steps where one starts, and else the names in scope. */
Candidates candidates_at(const EditorRequest *request, uint32_t offset);

/* The names that the user's files and the library declare. */
Candidates candidates_declared(const EditorRequest *request, const Setting *setting);

enum { OFFER_LIMIT = 100 };

/* Drops those past `distance`, and puts the best first. */
void candidates_rank(Candidates *candidates, int distance);

/* Ranks them, and offers as many as the limit allows. */
void offer_best(const EditorRequest *request, Candidates candidates, int distance);

void offer_candidate(const EditorRequest *request, const Candidate *candidate);

/* ---- fixes.c, suggestions.c, lemma_search.c, trace_reply.c ---- */

void offer_fixes(const EditorRequest *request, Diagnostic diagnostic);
void offer_steps(const EditorRequest *request);
void offer_theorems(const EditorRequest *request, const char *query);
void offer_trace(const EditorRequest *request, const char *without);

#endif

/* reply.h: working out the answer to a query from a declaration state. Prints terms, so it needs a large
 * stack. */
#ifndef DOCUMENT_QUERY_REPLY_H
#define DOCUMENT_QUERY_REPLY_H

#include "amaryllis.h"
#include "document/check/declaration_state.h"
#include "editor.h"

/* What a reply shows of a proof, for the owner to add how its theorem stands. */
typedef struct GoalsShown {
  bool is_set;
  size_t count, waiting_count; /* Here, and in the blocks around. */
  bool wants_reason;           /* The place is one where the proof ends or gives up. */
  bool lacks_statement;        /* So no step has run. */
} GoalsShown;

/* A zeroed one says that nothing was found. */
typedef struct Reply {
  Arena arena;      /* Holds all of it. */
  AmyAnswer answer; /* Its range counts from the start of the declaration. */
  VECTOR(AmyPiece) pieces;

  /* Whose doc comment belongs at the end. The owner adds it, since comments change without a recheck. */
  enum { DOC_OF_NOTHING, DOC_OF_THIS_DECLARATION, DOC_OF_HEADER } doc_of;
  const Header *header;
  GoalsShown goals;

  /* A question from editor.h, which then stands in for the AmyQuestion; and its answer. */
  EditorQuestion asked;
  const char *argument;
  EditorOffers offers;
} Reply;

/* `state` has been run, with mentions. False if this was cancelled. */
bool reply_compute(Reply *reply, DeclarationState *state, AmyQuestion question, uint32_t offset);

void reply_add_piece(Reply *reply, bool is_code, const char *text);
void reply_found_at(Reply *reply, Span span);
void reply_clear(Reply *reply);

#endif

/* index.h: what the names in a result mean, in a form that the owner can read without touching a term.
 * It counts in tokens, so it stays right when comments and spacing change. */
#ifndef DOCUMENT_CHECK_INDEX_H
#define DOCUMENT_CHECK_INDEX_H

#include "document/check/declaration_state.h"
#include "editor.h"

typedef struct Occurrence {
  uint32_t token;
  uint32_t binder; /* The token that a local name comes from. */
  NameKind kind;
  bool is_random, is_made_up;
  bool is_own;      /* A name that this very declaration declares. */
  const char *type; /* Of a binder that is written without one. */
} Occurrence;

struct Index {
  VECTOR(Occurrence) occurrences;
  ProofNames made_up_names, namesakes;
};

/* Lives in the state's result. NULL if that takes more than a budget. */
const Index *index_build(DeclarationState *state);

/* The tokens that an index counts, with one for each qualified name. */
Tokens index_tokens(Arena *arena, const Source *source, Aliases *aliases);

/* The first token that ends after `offset`; the count if there is none. */
uint32_t index_token_at(Tokens tokens, size_t offset);

/* Whether a token of a proof is first on its line but for bullets, or follows `proof` or `by`. */
bool token_may_start_step(const Source *source, Tokens tokens, size_t index);

/* 1 for an opening bracket, -1 for a closing one, else 0. */
int bracket_direction(TokenKind kind);

NameKind name_kind_of(const Entity *entity);

static inline bool name_kind_is_local(NameKind kind) {
  return kind == NAME_VARIABLE || kind == NAME_HYPOTHESIS;
}

static inline const char *source_part(Arena *arena, const Source *source, Span span) {
  return text_from_bytes(arena, source->bytes + span.start, span.end - span.start);
}

#endif

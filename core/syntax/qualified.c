#include "syntax/qualified.h"

bool tokens_look_qualified(Token alias, Token dot, Token member) {
  return alias.kind == TOKEN_NAME && dot.kind == TOKEN_DOT &&
         (member.kind == TOKEN_NAME || member.kind == TOKEN_XOR) && alias.span.end == dot.span.start &&
         dot.span.end == member.span.start;
}

/* Where a scan stands among the variables of a quantifier. */
typedef struct Binders {
  bool is_open;
  int depth; /* Of brackets, inside which stand types. */
} Binders;

static void follow_binders(Binders *binders, TokenKind kind) {
  if (kind == TOKEN_FORALL || kind == TOKEN_EXISTS) *binders = (Binders){.is_open = true};
  binders->depth += token_opens_bracket(kind) - token_closes_bracket(kind);
  if (binders->depth == 0 && (kind == TOKEN_COLON || kind == TOKEN_DOT)) binders->is_open = false;
}

void join_qualified_names(Slice text, Aliases *aliases, Tokens *tokens, size_t first) {
  if (!aliases || !aliases->has) return;
  Token *items = tokens->items;
  Binders binders = {0};
  size_t kept = first;
  for (size_t i = first; i < tokens->count; i++) {
    Token token = items[i];
    follow_binders(&binders, token.kind);
    if (i + 2 < tokens->count && tokens_look_qualified(token, items[i + 1], items[i + 2]) &&
        !(binders.is_open && binders.depth == 0) &&
        aliases->has(aliases, (Slice){text.bytes + token.span.start, token.span.end - token.span.start})) {
      i += 2;
      token.span.end = items[i].span.end;
    }
    items[kept++] = token;
  }
  tokens->count = kept;
}

/* Which names are bound at a place in text that may not parse. A binder reaches to its closing bracket. */
#include "document/query/request.h"

/* The inside of one pair of brackets. */
typedef struct Level {
  bool binds;   /* A name here is a binder, */
  size_t reach; /* whose scope ends with the level of this depth. */
} Level;

typedef struct Bound {
  size_t token, reach;
} Bound;

bool starts_binders(TokenKind kind) {
  return (kind >= TOKEN_PROGRAM && kind <= TOKEN_AXIOM && kind != TOKEN_TYPE) || kind == TOKEN_AND ||
         kind == TOKEN_FORALL || kind == TOKEN_EXISTS || kind == TOKEN_FUN || kind == TOKEN_REC ||
         kind == TOKEN_LET || kind == TOKEN_COND;
}

bool ends_binders(TokenKind kind) {
  return kind == TOKEN_COLON || kind == TOKEN_DOT || kind == TOKEN_EQUAL || kind == TOKEN_FAT_ARROW ||
         kind == TOKEN_TILDE || kind == TOKEN_DECREASING;
}

/* Whether a postcondition or a row of `match` starts here: a pattern, and then `closer`. */
static bool is_pattern(const EditorRequest *request, size_t token, TokenKind closer) {
  for (int depth = 0;; token++) {
    TokenKind kind = request_token_kind(request, token);
    depth += bracket_direction(kind);
    if (depth == 0 && kind == closer) return true;
    if (depth < 0 || kind == TOKEN_EOF || kind == TOKEN_BAR || kind == TOKEN_LEFT_BRACE ||
        starts_binders(kind) || (depth == 0 && ends_binders(kind)))
      return false;
  }
}

static bool starts_rule(const EditorRequest *request, size_t token) {
  return request_token_kind(request, token) == TOKEN_BAR && is_pattern(request, token + 1, TOKEN_COLON);
}

static bool is_followed_by_binders(const EditorRequest *request, size_t token) {
  TokenKind kind = request_token_kind(request, token);
  if (starts_rule(request, token)) return true;
  if (kind == TOKEN_LEFT_BRACE) return is_pattern(request, token + 1, TOKEN_DOT);
  if (kind == TOKEN_BAR || kind == TOKEN_WITH) return is_pattern(request, token + 1, TOKEN_FAT_ARROW);
  return starts_binders(kind);
}

static bool names_theorem(const EditorRequest *request, size_t token) {
  TokenKind before = request_token_kind(request, token - 1);
  return (before >= TOKEN_THEOREM && before <= TOKEN_AXIOM) || starts_rule(request, token - 1);
}

TokenNumbers binders_in_scope(const EditorRequest *request, size_t first, size_t end) {
  VECTOR(Level) levels = {0};
  VECTOR(Bound) bound = {0};
  Level level = {0};
  for (size_t i = first; i < end; i++) {
    TokenKind kind = request_token_kind(request, i);
    if (bracket_direction(kind) > 0) VECTOR_PUSH(request->arena, &levels, level);
    if (bracket_direction(kind) < 0 && levels.count > 0) {
      level = levels.items[--levels.count];
      while (bound.count > 0 && bound.items[bound.count - 1].reach > levels.count) bound.count--;
    }
    if (ends_binders(kind)) level.binds = false;
    if (is_followed_by_binders(request, i)) level = (Level){true, levels.count};
    if (kind == TOKEN_NAME && level.binds && !names_theorem(request, i))
      VECTOR_PUSH(request->arena, &bound, (Bound){i, level.reach});
  }
  TokenNumbers tokens = {0};
  for (size_t i = 0; i < bound.count; i++) VECTOR_PUSH(request->arena, &tokens, bound.items[i].token);
  return tokens;
}

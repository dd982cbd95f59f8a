/* Where a name is being declared. A menu there would put an old name in place of the new one that is typed.
 * Like binders.c it goes by tokens, and it reads none from the cursor on. */
#include "document/query/request.h"

/* The inside of one pair of brackets. */
typedef struct Level {
  Naming naming;
  size_t open_matches;
  bool is_tentative; /* At the start of a postcondition, which may have no pattern. */
} Level;

typedef struct Scan {
  const EditorRequest *request;
  Level level;
  VECTOR(Level) outer;
} Scan;

static bool is_word(const EditorRequest *request, size_t token, const char *word) {
  return request_token_kind(request, token) == TOKEN_NAME &&
         text_equal(request_text(request, request->tokens.items[token].span), word);
}

static bool is_among(const EditorRequest *request, size_t token, const char *const *words) {
  while (*words && !is_word(request, token, *words)) words++;
  return *words != NULL;
}

/* A precondition starts a term, and a postcondition follows a program or `giving`. */
static bool opens_postcondition(const EditorRequest *request, size_t token) {
  TokenKind before = request_token_kind(request, token - 1);
  return request_token_kind(request, token) == TOKEN_LEFT_BRACE &&
         (before == TOKEN_NAME || before == TOKEN_NUMBER || before == TOKEN_TRUE || before == TOKEN_FALSE ||
          token_closes_bracket(before));
}

static bool continues_pattern(const EditorRequest *request, size_t token) {
  TokenKind kind = request_token_kind(request, token);
  TokenKind before = request_token_kind(request, token - 1);
  if (kind == TOKEN_COMMA || kind == TOKEN_RIGHT_PAREN) return true;
  return (kind == TOKEN_NAME || kind == TOKEN_UNDERSCORE || kind == TOKEN_LEFT_PAREN) &&
         (token_opens_bracket(before) || before == TOKEN_COMMA);
}

static void read_term_token(Scan *scan, size_t token) {
  const EditorRequest *request = scan->request;
  TokenKind kind = request_token_kind(request, token);
  Level *level = &scan->level;
  if (level->is_tentative && !continues_pattern(request, token)) *level = (Level){.naming = NAMING_NOTHING};
  if (token_opens_bracket(kind)) {
    VECTOR_PUSH(request->arena, &scan->outer, *level);
    level->open_matches = 0;
    if (opens_postcondition(request, token)) *level = (Level){NAMING_NEW, .is_tentative = true};
  } else if (token_closes_bracket(kind) && scan->outer.count > 0) {
    *level = scan->outer.items[--scan->outer.count];
  } else if (kind == TOKEN_MATCH) {
    level->open_matches++;
  } else if (kind == TOKEN_END && level->open_matches > 0) {
    level->open_matches--;
  } else if ((kind == TOKEN_WITH || kind == TOKEN_BAR) && level->open_matches > 0) {
    level->naming = NAMING_PATTERN;
  } else if (starts_binders(kind)) {
    level->naming = NAMING_NEW;
  } else if (ends_binders(kind) || kind == TOKEN_ASSIGN) {
    level->naming = NAMING_NOTHING;
  }
}

/* A name there is a type's or a constructor's, unless it is an argument of a constructor. */
static Naming naming_in_type(const EditorRequest *request, size_t end) {
  TokenKind before = request_token_kind(request, end - 1);
  if (before == TOKEN_EQUAL || before == TOKEN_BAR) return NAMING_NEW;
  while (end-- > 0 && request_token_kind(request, end) != TOKEN_EQUAL)
    if (request_token_kind(request, end) == TOKEN_TYPE || request_token_kind(request, end) == TOKEN_AND)
      return NAMING_NEW;
  return NAMING_NOTHING;
}

/* A step's own words count only outside brackets. False if the token is none of them. */
static bool read_clause_word(Scan *scan, size_t step_name, size_t token) {
  static const char *const OTHERS[] = {"at", "by", "giving", "using", "fixing", NULL};
  const EditorRequest *request = scan->request;
  bool is_with = request_token_kind(request, token) == TOKEN_WITH && scan->level.open_matches == 0;
  bool declares = is_word(request, token, "as") || (is_with && is_word(request, step_name, "set"));
  if (scan->outer.count > 0 || !(declares || is_with || is_among(request, token, OTHERS))) return false;
  scan->level.naming = declares ? NAMING_NEW : NAMING_NOTHING;
  return true;
}

static Naming naming_in_step(Scan *scan, size_t name, size_t end) {
  static const char *const NAMING_STEPS[] = {"intro", "ext", "have", "set", "choose", NULL};
  const EditorRequest *request = scan->request;
  for (size_t i = name; i < end; i++) {
    if (i == name)
      scan->level = (Level){.naming = is_among(request, name, NAMING_STEPS) ? NAMING_NEW : NAMING_NOTHING};
    else if (!read_clause_word(scan, name, i))
      read_term_token(scan, i);
    else if (is_word(request, i, "by"))
      name = i + 1;
  }
  return scan->level.naming;
}

Naming naming_at(const EditorRequest *request, uint32_t offset) {
  Scan scan = {.request = request};
  size_t end = index_token_at(request->tokens, offset);
  if (is_in_proof(request, offset)) {
    Span step = step_around(request, offset);
    return step.end ? naming_in_step(&scan, index_token_at(request->tokens, step.start), end)
                    : NAMING_NOTHING;
  }
  if (request->state->source->outline.kind == DECLARATION_TYPE) return naming_in_type(request, end);
  for (size_t i = 0; i < end; i++) read_term_token(&scan, i);
  return scan.level.naming;
}

/* Where a name is being declared. A menu there would put an old name in place of the new one that is typed.
 * Like binders.c it goes by tokens, and it reads none from the cursor on. */
#include "document/editor/answer.h"

/* The inside of one pair of brackets. */
typedef struct Level {
  Naming naming;
  size_t open_matches;
  bool is_tentative; /* At the start of a postcondition, which may have no pattern. */
} Level;

typedef struct Scan {
  const Asking *asking;
  Level level;
  VECTOR(Level) outer;
} Scan;

static bool is_word(const Asking *asking, size_t token, const char *word) {
  return asking_kind(asking, token) == TOKEN_NAME &&
         text_equal(asking_text(asking, asking->tokens.items[token].span), word);
}

static bool is_among(const Asking *asking, size_t token, const char *const *words) {
  while (*words && !is_word(asking, token, *words)) words++;
  return *words != NULL;
}

/* A precondition starts a term, and a postcondition follows a program or `giving`. */
static bool opens_postcondition(const Asking *asking, size_t token) {
  TokenKind before = asking_kind(asking, token - 1);
  return asking_kind(asking, token) == TOKEN_LEFT_BRACE &&
         (before == TOKEN_NAME || before == TOKEN_NUMBER || before == TOKEN_TRUE || before == TOKEN_FALSE ||
          token_closes_bracket(before));
}

static bool continues_pattern(const Asking *asking, size_t token) {
  TokenKind kind = asking_kind(asking, token);
  TokenKind before = asking_kind(asking, token - 1);
  if (kind == TOKEN_COMMA || kind == TOKEN_RIGHT_PAREN) return true;
  return (kind == TOKEN_NAME || kind == TOKEN_UNDERSCORE || kind == TOKEN_LEFT_PAREN) &&
         (token_opens_bracket(before) || before == TOKEN_COMMA);
}

static void read_term_token(Scan *scan, size_t token) {
  const Asking *asking = scan->asking;
  TokenKind kind = asking_kind(asking, token);
  Level *level = &scan->level;
  if (level->is_tentative && !continues_pattern(asking, token)) *level = (Level){.naming = NAMING_NOTHING};
  if (token_opens_bracket(kind)) {
    VECTOR_PUSH(asking->arena, &scan->outer, *level);
    level->open_matches = 0;
    if (opens_postcondition(asking, token)) *level = (Level){NAMING_NEW, .is_tentative = true};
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
static Naming naming_in_type(const Asking *asking, size_t end) {
  TokenKind before = asking_kind(asking, end - 1);
  if (before == TOKEN_EQUAL || before == TOKEN_BAR) return NAMING_NEW;
  while (end-- > 0 && asking_kind(asking, end) != TOKEN_EQUAL)
    if (asking_kind(asking, end) == TOKEN_TYPE || asking_kind(asking, end) == TOKEN_AND) return NAMING_NEW;
  return NAMING_NOTHING;
}

/* A step's own words count only outside brackets. False if the token is none of them. */
static bool read_clause_word(Scan *scan, size_t step_name, size_t token) {
  static const char *const OTHERS[] = {"at", "by", "giving", "using", "fixing", NULL};
  const Asking *asking = scan->asking;
  bool is_with = asking_kind(asking, token) == TOKEN_WITH && scan->level.open_matches == 0;
  bool declares = is_word(asking, token, "as") || (is_with && is_word(asking, step_name, "set"));
  if (scan->outer.count > 0 || !(declares || is_with || is_among(asking, token, OTHERS))) return false;
  scan->level.naming = declares ? NAMING_NEW : NAMING_NOTHING;
  return true;
}

static Naming naming_in_step(Scan *scan, size_t name, size_t end) {
  static const char *const NAMING_STEPS[] = {"intro", "ext", "have", "set", "choose", NULL};
  const Asking *asking = scan->asking;
  for (size_t i = name; i < end; i++) {
    if (i == name)
      scan->level = (Level){.naming = is_among(asking, name, NAMING_STEPS) ? NAMING_NEW : NAMING_NOTHING};
    else if (!read_clause_word(scan, name, i))
      read_term_token(scan, i);
    else if (is_word(asking, i, "by"))
      name = i + 1;
  }
  return scan->level.naming;
}

Naming naming_at(const Asking *asking, uint32_t offset) {
  Scan scan = {.asking = asking};
  size_t end = index_token_at(asking->tokens, offset);
  if (is_in_proof(asking, offset)) {
    Span step = step_around(asking, offset);
    return step.end ? naming_in_step(&scan, index_token_at(asking->tokens, step.start), end) : NAMING_NOTHING;
  }
  if (asking->study->source->outline.kind == DECLARATION_TYPE) return naming_in_type(asking, end);
  for (size_t i = 0; i < end; i++) read_term_token(&scan, i);
  return scan.level.naming;
}

#include "syntax/outline.h"

#include "syntax/division_comment.h"
#include "syntax/qualified.h"

static const uint32_t NOWHERE = UINT32_MAX;

/* Takes note of a token, other than a comment, that belongs to the declaration. */
static void outline_add(Outline *outline, Token token, uint32_t start) {
  Span span = {token.span.start - start, token.span.end - start};
  bool can_name = token.kind == TOKEN_NAME || token.kind == TOKEN_STRING || token.kind == TOKEN_XOR;
  if (token_starts_declaration(token.kind)) {
    outline->kind = declaration_kind_of(token.kind);
    outline->keyword_span = span;
    outline->has_obligation = outline->kind == DECLARATION_THEOREM;
  } else if (outline->kind != DECLARATION_NONE) {
    if (can_name && outline->code_end == outline->keyword_span.end) outline->name_span = span;
    if (token.kind == TOKEN_DECREASING && outline->kind == DECLARATION_DEF && outline->proof_start == NOWHERE)
      outline->has_obligation = true;
    if (token.kind == TOKEN_PROOF && outline->proof_start == NOWHERE) outline->proof_start = span.start;
  }
  outline->code_end = span.end;
}

Outline outline_declaration(Slice text, uint32_t start) {
  Outline outline = {.proof_start = NOWHERE, .length = (uint32_t)text.length - start};
  Lexer lexer = lexer_start(text, start);
  uint32_t doc_start = NOWHERE;
  bool awaits_keyword = false;
  for (Token token = lexer_next(&lexer); token.kind != TOKEN_EOF; token = lexer_next(&lexer)) {
    if (token.kind == TOKEN_DOC_COMMENT && doc_start == NOWHERE) doc_start = token.span.start;
    if (token_is_blank(token)) continue;
    if (token.kind == TOKEN_ATTRIBUTE || token_starts_declaration(token.kind)) {
      uint32_t opening = doc_start == NOWHERE ? token.span.start : doc_start;
      if (!awaits_keyword && opening > start) {
        outline.length = opening - start;
        break;
      }
      awaits_keyword = token.kind == TOKEN_ATTRIBUTE;
    }
    doc_start = NOWHERE;
    outline_add(&outline, token, start);
  }
  if (outline.proof_start == NOWHERE) outline.proof_start = outline.length;
  outline.reach = lexer.reach - start;
  return outline;
}

const char *outline_doc_comment(Arena *arena, Slice declaration) {
  TextBuilder doc = {.arena = arena};
  Lexer lexer = lexer_start(declaration, 0);
  size_t lines = 0;
  for (Token token = lexer_next(&lexer); token_is_blank(token) || token.kind == TOKEN_ATTRIBUTE;
       token = lexer_next(&lexer)) {
    if (token.kind != TOKEN_DOC_COMMENT || token_has_error(token)) continue;
    uint32_t start = token.span.start + (uint32_t)strlen("///");
    if (start < token.span.end && declaration.bytes[start] == ' ') start++;
    if (lines++ > 0) text_append(&doc, "\n");
    text_append_visible(&doc, declaration.bytes + start, token.span.end - start);
  }
  return lines > 0 ? text_built(&doc) : NULL;
}

/* ---- Comparing ---- */

typedef struct Reading {
  Lexer lexer;
  Token earlier, previous, token;
} Reading;

static void reading_advance(Reading *reading) {
  reading->earlier = reading->previous;
  reading->previous = reading->token;
  reading->token = lexer_next_code(&reading->lexer);
}

static bool same_token(const Reading *left, const Reading *right) {
  Token one = left->token;
  Token other = right->token;
  if (one.kind != other.kind || one.fault != other.fault) return false;
  if (one.fault == FAULT_NONE && token_spelling(one.kind)) return true;
  size_t length = one.span.end - one.span.start;
  if (length != other.span.end - other.span.start) return false;
  return length == 0 || memcmp(left->lexer.text.bytes + one.span.start,
                               right->lexer.text.bytes + other.span.start, length) == 0;
}

static bool ends_operand(TokenKind kind) {
  return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_RIGHT_PAREN || kind == TOKEN_TRUE ||
         kind == TOKEN_FALSE || kind == TOKEN_RIGHT_BRACKET || kind == TOKEN_END || kind == TOKEN_UNDERSCORE;
}

/* The parser looks at a header's layout for two things: stray text at the margin, and a missing `;`. */
static bool same_header_layout(const Reading *left, const Reading *right) {
  TokenKind kind = left->token.kind;
  if (token_starts_declaration(kind) || kind == TOKEN_ATTRIBUTE) return true;
  if ((left->token.column == 0) != (right->token.column == 0)) return false;
  bool may_be_argument = ends_operand(left->previous.kind) && token_starts_program(kind);
  return !may_be_argument || left->token.is_aligned == right->token.is_aligned;
}

static bool touches_previous(const Reading *reading) {
  return reading->previous.span.end == reading->token.span.start;
}

static bool same_proof_layout(const Reading *left, const Reading *right) {
  Token one = left->token;
  Token other = right->token;
  if (one.starts_line != other.starts_line) return false;
  if (left->previous.kind == TOKEN_LESS && one.kind == TOKEN_MINUS && !one.starts_line)
    return touches_previous(left) == touches_previous(right);
  if (!one.starts_line && left->previous.kind != TOKEN_MINUS && left->previous.kind != TOKEN_PROOF)
    return true;
  return one.column == other.column && one.follows_tab == other.follows_tab;
}

static bool ends_qualified_name(const Reading *reading) {
  return tokens_look_qualified(reading->earlier, reading->previous, reading->token);
}

/* In a program, `a[i]` is not `a [i]`. */
static bool may_be_index(const Reading *reading) {
  return reading->token.kind == TOKEN_LEFT_BRACKET && ends_operand(reading->previous.kind) &&
         touches_previous(reading);
}

static bool same_tokens(Slice left, Slice right, bool (*same_layout)(const Reading *, const Reading *)) {
  Reading one = {.lexer = lexer_start(left, 0)};
  Reading other = {.lexer = lexer_start(right, 0)};
  for (;;) {
    reading_advance(&one);
    reading_advance(&other);
    if (!same_token(&one, &other) || may_be_index(&one) != may_be_index(&other)) return false;
    if (one.token.kind == TOKEN_EOF) return true;
    if (token_is_blank(one.token)) { /* A comment with a warning must not hide the layout around it. */
      one.token = one.previous;
      other.token = other.previous;
      continue;
    }
    if (!same_layout(&one, &other) || ends_qualified_name(&one) != ends_qualified_name(&other)) return false;
  }
}

/* A comment that has a warning is part of the result. */
bool outline_same_header(Slice left, Slice right) {
  if (has_division_comment(left) || has_division_comment(right))
    return left.length == right.length && memcmp(left.bytes, right.bytes, left.length) == 0;
  return same_tokens(left, right, same_header_layout);
}

bool outline_same_proof(Slice left, Slice right) {
  return same_tokens(left, right, same_proof_layout);
}

/* ---- Carrying spans ---- */

/* An offset at or in a token. The two spellings of one operator differ in length. */
static uint32_t carry_within(Span from, Span to, uint32_t offset) {
  if (offset <= from.start) return to.start;
  if (offset >= from.end || from.end - from.start != to.end - to.start) return to.end;
  return to.start + (offset - from.start);
}

/* Such a span stays, also if it is in a comment, which no token could carry. */
static bool precedes_changes(Slice from, Slice to, Span span) {
  return span.start < span.end && span.end <= from.length && span.end <= to.length &&
         memcmp(from.bytes, to.bytes, span.end) == 0;
}

Span outline_carry_span(Slice from, Slice to, Span span) {
  if (precedes_changes(from, to, span)) return span;
  Reading source = {.lexer = lexer_start(from, 0)};
  Reading target = {.lexer = lexer_start(to, 0)};
  Span carried = {NOWHERE, NOWHERE};
  do {
    reading_advance(&source);
    reading_advance(&target);
    if (carried.start == NOWHERE && span.start < source.token.span.end)
      carried.start = carry_within(source.token.span, target.token.span, span.start);
  } while (source.token.kind != TOKEN_EOF && source.token.span.end < span.end);
  carried.end = span.end < source.token.span.start
                    ? target.previous.span.end
                    : carry_within(source.token.span, target.token.span, span.end);
  if (carried.start > carried.end) carried.start = carried.end;
  return carried;
}

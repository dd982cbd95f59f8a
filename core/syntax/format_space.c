/* format_space.c: line breaks, blank lines, and the spaces between the tokens of a line. */
#include "syntax/format_sheet.h"

enum { SPACES_FOR_A_TAB = 2 };

/* ---- Line breaks ---- */

static void start_line(Piece *piece) {
  if (piece->breaks == 0) piece->breaks = 1;
}

static size_t find_token(const Sheet *sheet, TokenKind kind) {
  size_t index = 0;
  while (sheet->pieces.items[index].token.kind != kind) index++;
  return index;
}

/* A proof is all on one line, or `proof`, its first step and `qed` each start one. */
static void break_proof(const Sheet *sheet) {
  Piece *proof = &sheet->pieces.items[find_token(sheet, TOKEN_PROOF)];
  Piece *qed = &sheet->pieces.items[find_token(sheet, TOKEN_QED)];
  bool has_lines = false;
  for (const Piece *piece = proof + 1; piece <= qed; piece++) has_lines |= piece->breaks > 0;
  if (!has_lines) return;
  proof->breaks = qed->breaks = 1;
  if (proof[1].breaks > 0 || !token_is_blank(proof[1].token)) proof[1].breaks = 1;
  /* Columns give a proof its structure, so no comment may push a step to the right. */
  for (Piece *piece = proof + 1; piece < qed; piece++)
    if (piece->starts_item && token_is_blank(piece[-1].token)) start_line(piece);
}

static void break_lines(const Sheet *sheet) {
  for (size_t i = 1; i < sheet->pieces.count; i++) {
    Piece *piece = &sheet->pieces.items[i];
    if (piece->token.kind == TOKEN_EOF || (piece->token.starts_line && !token_is_blank(piece->token)))
      start_line(piece);
  }
  sheet->pieces.items[0].breaks = 0;
  if (sheet->declaration->proof) break_proof(sheet);
}

/* ---- Spaces ---- */

/* Two neighbours on a line, with the code before them. */
typedef struct Gap {
  const Piece *earlier, *left, *right;
} Gap;

static bool touches_next(const Piece *piece) {
  return piece->token.span.end == piece[1].token.span.start;
}

static bool ends_operand(TokenKind kind) {
  if (token_closes_bracket(kind)) return kind != TOKEN_RIGHT_BRACE;
  return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_TRUE || kind == TOKEN_FALSE ||
         kind == TOKEN_END || kind == TOKEN_EMP || kind == TOKEN_UNDERSCORE;
}

static bool starts_operand(TokenKind kind) {
  if (token_opens_bracket(kind)) return kind != TOKEN_LEFT_BRACE;
  return kind == TOKEN_NAME || kind == TOKEN_NUMBER || kind == TOKEN_MINUS || kind == TOKEN_BANG ||
         kind == TOKEN_DOLLAR || kind == TOKEN_UNDERSCORE;
}

/* `1/2` and `2^n` stay tight if they are. Beside anything but operands, other rules may move them. */
static bool is_tight_operator(const Piece *piece) {
  return (piece->token.kind == TOKEN_SLASH || piece->token.kind == TOKEN_CARET) && touches_next(piece - 1) &&
         touches_next(piece) && ends_operand(piece[-1].token.kind) && starts_operand(piece[1].token.kind);
}

/* Only a tactic knows whether `>H` is a pattern, or `<-` an arrow. */
static bool is_for_the_tactic(const Piece *piece) {
  if (!piece->in_step) return false;
  switch (piece->token.kind) {
  case TOKEN_GREATER:
  case TOKEN_PERCENT:
  case TOKEN_HASH:
  case TOKEN_QUESTION:
  case TOKEN_AMPERSAND: return true;
  case TOKEN_LESS: return piece[1].token.kind == TOKEN_MINUS && touches_next(piece);
  case TOKEN_MINUS: return piece[-1].token.kind == TOKEN_LESS && touches_next(piece - 1);
  default: return false;
  }
}

/* Such as `∀`, `λ` or `¬`. */
static bool is_word_as_symbol(const Sheet *sheet, const Piece *piece) {
  return token_is_reserved_word(piece->token.kind) &&
         (sheet->declaration->text.bytes[piece->token.span.start] & 0x80) != 0;
}

static bool is_spaced_after_minus(Gap gap) {
  if (!ends_operand(gap.earlier->token.kind)) return false;
  /* In `witness -1` the name is not an operand. */
  bool looks_negative = gap.left->in_step && gap.earlier->token.kind == TOKEN_NAME &&
                        !touches_next(gap.left - 1) && touches_next(gap.left);
  return !looks_negative;
}

/* Only a tactic knows where its step has a program. But the lemmas of `auto[…]` follow the tactic's name. */
static bool may_be_index(const Sheet *sheet, Gap gap) {
  if (!gap.right->in_step) return gap.right->is_index;
  Span before = gap.earlier->token.span;
  bool follows_by =
      before.end - before.start == 2 && memcmp(sheet->declaration->text.bytes + before.start, "by", 2) == 0;
  return gap.right->token.kind == TOKEN_LEFT_BRACKET && touches_next(gap.left) &&
         ends_operand(gap.left->token.kind) && !gap.left->starts_item && !follows_by;
}

static bool is_spaced(const Sheet *sheet, Gap gap) {
  TokenKind left = gap.left->token.kind;
  TokenKind right = gap.right->token.kind;
  if (gap.left->is_bullet || gap.right->starts_item || right == TOKEN_QED) return true;
  if (left == TOKEN_LEFT_BRACE || right == TOKEN_RIGHT_BRACE) return true;
  if (token_opens_bracket(left) || token_closes_bracket(right) || may_be_index(sheet, gap)) return false;
  if (right == TOKEN_COMMA || right == TOKEN_SEMICOLON || right == TOKEN_DOT) return false;
  if (left == TOKEN_COMMA || token_is_blank(gap.left->token)) return true;
  if (is_for_the_tactic(gap.left) || is_for_the_tactic(gap.right) || is_word_as_symbol(sheet, gap.left))
    return !touches_next(gap.left);
  if (left == TOKEN_MINUS) return is_spaced_after_minus(gap);
  if (left == TOKEN_SURE || left == TOKEN_DOLLAR) return right != TOKEN_LEFT_PAREN;
  if (left == TOKEN_BANG) return right == TOKEN_EQUAL || right == TOKEN_FAT_ARROW;
  return !is_tight_operator(gap.left) && !is_tight_operator(gap.right);
}

/* Authors line these up, so their distance stays. */
static uint32_t spaces_before_comment(const Sheet *sheet, const Piece *comment) {
  uint32_t spaces = 0;
  for (uint32_t at = comment[-1].token.span.end; at < comment->token.span.start; at++) {
    char byte = sheet->declaration->text.bytes[at];
    spaces += byte == '\t' ? SPACES_FOR_A_TAB : (byte & 0xC0) != 0x80;
  }
  return spaces == 0 && !token_opens_bracket(comment[-1].token.kind) ? 1 : spaces;
}

void sheet_space(Sheet *sheet) {
  break_lines(sheet);
  const Piece *earlier = sheet->pieces.items;
  for (size_t i = 1; i < sheet->pieces.count; i++) {
    Piece *piece = &sheet->pieces.items[i];
    if (piece->breaks == 0)
      piece->spaces = token_is_blank(piece->token) ? spaces_before_comment(sheet, piece)
                                                   : is_spaced(sheet, (Gap){earlier, piece - 1, piece});
    if (!token_is_blank(piece[-1].token)) earlier = piece - 1;
  }
}

#include "syntax/format_sheet.h"

#include "syntax/character.h"

/* ---- Reading ---- */

static uint32_t count_breaks(Slice text, uint32_t start, uint32_t end) {
  uint32_t count = 0;
  for (uint32_t at = start; at < end && count < 2; at++)
    count += byte_ends_line(text.bytes[at]) &&
             !(at > start && text.bytes[at - 1] == '\r' && text.bytes[at] == '\n');
  return count;
}

static void mark_items(const Sheet *sheet, ProofBlock block) {
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    sheet_token(sheet, item->first_token)->starts_item = true;
    sheet_token(sheet, item->first_token)->is_bullet = item->is_bullet;
    mark_items(sheet, item->block);
    for (size_t index = item->first_token; !item->is_bullet && index < item->end_token; index++)
      sheet_token(sheet, index)->in_step = true;
  }
}

Sheet sheet_read(Arena *arena, const Declaration *declaration, uint32_t margin) {
  Sheet sheet = {arena, declaration, .code = ARENA_ARRAY(arena, size_t, declaration->tokens.count)};
  Slice text = declaration->text;
  Lexer lexer = lexer_start(text, 0);
  lexer.column = margin;
  for (size_t code_count = 0; code_count < declaration->tokens.count;) {
    uint32_t gap = lexer.offset;
    Token token = lexer_next(&lexer);
    if (!token_is_blank(token)) {
      /* A qualified name is one token of the declaration, and three of the lexer. */
      while (token.kind == TOKEN_NAME && token.span.end < declaration->tokens.items[code_count].span.end)
        token.span.end = lexer_next(&lexer).span.end;
      sheet.code[code_count++] = sheet.pieces.count;
    }
    while (token_is_blank(token) && strchr(" \t", text.bytes[token.span.end - 1])) token.span.end--;
    budget_spend(arena->budget, 1);
    VECTOR_PUSH(arena, &sheet.pieces,
                (Piece){.token = token, .breaks = count_breaks(text, gap, token.span.start)});
  }
  for (size_t i = 0; i < declaration->index_brackets.count; i++)
    sheet_token(&sheet, declaration->index_brackets.items[i])->is_index = true;
  if (declaration->proof) mark_items(&sheet, declaration->proof->block);
  return sheet;
}

/* ---- Comparing ---- */

static bool same_spelling(const Sheet *left, const Sheet *right, size_t index) {
  Span one = left->pieces.items[index].token.span;
  Span other = right->pieces.items[index].token.span;
  return one.end - one.start == other.end - other.start &&
         memcmp(left->declaration->text.bytes + one.start, right->declaration->text.bytes + other.start,
                one.end - one.start) == 0;
}

static bool ends_left_arrow(const Piece *piece) {
  return piece->token.kind == TOKEN_MINUS && piece[-1].token.kind == TOKEN_LESS &&
         piece[-1].token.span.end == piece->token.span.start;
}

/* All that a tactic can learn of the white space in its step. */
static bool same_step_layout(const Piece *one, const Piece *other) {
  if (!one->in_step || one->starts_item) return true;
  return one->token.starts_line == other->token.starts_line && ends_left_arrow(one) == ends_left_arrow(other);
}

static bool same_block(ProofBlock left, ProofBlock right) {
  if (left.count != right.count) return false;
  for (size_t i = 0; i < left.count; i++) {
    const ProofItem *one = &left.items[i];
    const ProofItem *other = &right.items[i];
    if (one->first_token != other->first_token || one->end_token != other->end_token) return false;
    if (!same_block(one->block, other->block)) return false;
  }
  return true;
}

bool sheet_same(const Sheet *left, const Sheet *right) {
  if (left->pieces.count != right->pieces.count) return false;
  for (size_t i = 0; i < left->pieces.count; i++)
    if (!same_spelling(left, right, i) || !same_step_layout(&left->pieces.items[i], &right->pieces.items[i]))
      return false;
  const ProofSyntax *one = left->declaration->proof;
  const ProofSyntax *other = right->declaration->proof;
  return one && other ? same_block(one->block, other->block) : one == other;
}

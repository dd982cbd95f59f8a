/* format_sheet.h: one declaration while it is being formatted. Private to the formatter.
 * Each pass decides one part of the white space before each token. */
#ifndef SYNTAX_FORMAT_SHEET_H
#define SYNTAX_FORMAT_SHEET_H

#include "syntax/tree.h"

/* A token or a comment, and the white space that goes before it. */
typedef struct Piece {
  Token token;     /* As it was written. A comment's span leaves out the blanks at the end of its line. */
  uint32_t breaks; /* 0, 1, or 2 for a blank line. */
  uint32_t spaces; /* After the piece before it, or after the last break. */
  uint32_t column; /* Where it now stands. */
  bool in_step, is_bullet, starts_item;
  bool is_index; /* The `[` of `a[i]`, in a header. */
} Piece;

typedef VECTOR(Piece) Pieces;

typedef struct Sheet {
  Arena *arena;
  const Declaration *declaration;
  Pieces pieces; /* The last is TOKEN_EOF. */
  size_t *code;  /* For each of the declaration's tokens, the index of its piece. */
} Sheet;

static inline Piece *sheet_token(const Sheet *sheet, size_t index) {
  return &sheet->pieces.items[sheet->code[index]];
}

/* `margin` is the column at which the declaration starts in its file. */
Sheet sheet_read(Arena *arena, const Declaration *declaration, uint32_t margin);

/* Decides the line breaks, and the spaces within lines. */
void sheet_space(Sheet *sheet);

/* Then the spaces that start lines. With `keeps_header`, those before the proof stay as they are. */
void sheet_indent(Sheet *sheet, bool keeps_header);

/* Makes it as if each piece had been written at the column where it now stands. */
void sheet_adopt_columns(Sheet *sheet);

/* Whether the two have the same tokens, comments and proof structure. */
bool sheet_same(const Sheet *left, const Sheet *right);

#endif

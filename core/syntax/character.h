/* character.h: what the lexer knows of Unicode. */
#ifndef SYNTAX_CHARACTER_H
#define SYNTAX_CHARACTER_H

#include "syntax/token.h"

typedef struct Character {
  uint32_t code; /* 0 for NUL and for a byte that is not UTF-8. */
  uint32_t length;
} Character;

/* `offset` is inside the text. */
Character character_at(Slice text, size_t offset);

bool character_starts_name(uint32_t code);
bool character_continues_name(uint32_t code);
/* In any script, whatever the locale. */
bool character_is_capital(uint32_t code);

/* White space other than ASCII's, or a character that shows as nothing. */
bool character_is_odd_space(uint32_t code);

/* Whether it can make a comment or a string look like other text: by turning the direction of writing, by
 * seeming to end the line, or by not showing. What ordinary words and emoji need does not count. */
bool character_disguises_text(uint32_t code);

/* What to write instead of a look-alike, where that is not just the token that was meant. Each may be NULL.
 */
typedef struct Substitutes {
  const char *first, *first_use, *second, *second_use;
} Substitutes;

typedef struct LookAlike {
  uint32_t code;
  TokenKind meant;
  Substitutes substitutes;
} LookAlike;

/* NULL unless the character is easily taken for an operator or a quote. */
const LookAlike *character_look_alike(uint32_t code);

static inline const char *look_alike_spelling(const LookAlike *look_alike) {
  return look_alike->substitutes.first ? look_alike->substitutes.first : token_spelling(look_alike->meant);
}

static inline bool byte_is_digit(int byte) {
  return byte >= '0' && byte <= '9';
}

static inline bool byte_ends_line(int byte) {
  return byte == '\n' || byte == '\r';
}

/* The column after `byte`, which does not end a line. */
static inline uint32_t column_after(uint32_t column, int byte, uint32_t tab_width) {
  if (byte == '\t') return column + tab_width - column % tab_width;
  return (byte & 0xC0) == 0x80 ? column : column + 1;
}

#endif

#include "syntax/character.h"

#include "base/utf8.h"

typedef struct CodeRange {
  uint32_t first, last;
} CodeRange;

/* Letters are whatever lies outside the blocks of symbols, so that no script is left out and no table has
 * to follow the versions of Unicode. */
static const CodeRange NOT_LETTERS[] = {
    {0x0000, 0x00A9},    {0x00AB, 0x00B4}, {0x00B6, 0x00B9}, {0x00BB, 0x00BF}, {0x00D7, 0x00D7},
    {0x00F7, 0x00F7},    {0x02B9, 0x02DF}, {0x0300, 0x036F}, {0x037E, 0x037E}, {0x0387, 0x0387},
    {0x03BB, 0x03BB},    {0x2000, 0x2101}, {0x2122, 0x2122}, {0x2140, 0x2144}, {0x2150, 0x2BFF},
    {0x2E00, 0x2E7F},    {0x3000, 0x3004}, {0x3008, 0x303F}, {0xD800, 0xF8FF}, {0xFE00, 0xFE6F},
    {0xFF00, 0xFF20},    {0xFF3B, 0xFF40}, {0xFF5B, 0xFF65}, {0xFFE0, 0xFFFF}, {0x1F000, 0x1FBFF},
    {0xE0000, 0x10FFFF},
};

/* Combining accents and subscripts. */
static const CodeRange NAME_SUFFIXES[] = {{0x0300, 0x036F}, {0x2080, 0x209C}};

static const CodeRange ODD_SPACES[] = {
    {0x000B, 0x000C}, {0x0085, 0x0085}, {0x00A0, 0x00A0}, {0x00AD, 0x00AD}, {0x034F, 0x034F},
    {0x061C, 0x061C}, {0x115F, 0x1160}, {0x1680, 0x1680}, {0x180E, 0x180E}, {0x2000, 0x200F},
    {0x2028, 0x202F}, {0x205F, 0x206F}, {0x3000, 0x3000}, {0x3164, 0x3164}, {0xFE00, 0xFE0F},
    {0xFEFF, 0xFEFF}, {0xFFA0, 0xFFA0},
};

static const LookAlike LOOK_ALIKES[] = {
    {U'−', TOKEN_MINUS, NULL},
    {U'–', TOKEN_MINUS, NULL},
    {U'—', TOKEN_MINUS, NULL},
    {U'‐', TOKEN_MINUS, NULL},
    {U'‑', TOKEN_MINUS, NULL},
    {U'×', TOKEN_STAR, NULL},
    {U'·', TOKEN_STAR, "`*`, or `-` for a bullet"},
    {U'⋅', TOKEN_STAR, NULL},
    {U'∙', TOKEN_STAR, NULL},
    {U'⋆', TOKEN_SEP, NULL},
    {U'✱', TOKEN_SEP, NULL},
    {U'⁎', TOKEN_SEP, NULL},
    {U'＊', TOKEN_SEP, NULL},
    {U'★', TOKEN_SEP, NULL},
    {U'÷', TOKEN_SLASH, NULL},
    {U'∕', TOKEN_SLASH, NULL},
    {U'⁄', TOKEN_SLASH, NULL},
    {U'˜', TOKEN_TILDE, NULL},
    {U'～', TOKEN_TILDE, NULL},
    {U'∽', TOKEN_TILDE, NULL},
    {U'⁓', TOKEN_TILDE, NULL},
    {U'〜', TOKEN_TILDE, NULL},
    {U'ˆ', TOKEN_CARET, NULL},
    {U'⟶', TOKEN_ARROW, NULL},
    {U'➔', TOKEN_ARROW, NULL},
    {U'⇒', TOKEN_FAT_ARROW, "`=>`, or `->` for an implication"},
    {U'⟹', TOKEN_FAT_ARROW, "`=>`, or `->` for an implication"},
    {U'⇔', TOKEN_IFF, NULL},
    {U'⟷', TOKEN_IFF, NULL},
    {U'⟺', TOKEN_IFF, NULL},
    {U'⟼', TOKEN_POINTS_TO, NULL},
    {U'↝', TOKEN_STORES, NULL},
    {U'⤳', TOKEN_STORES, NULL},
    {U'⟿', TOKEN_STORES, NULL},
    {U'⊸', TOKEN_WAND, NULL},
    {U'⩽', TOKEN_AT_MOST, NULL},
    {U'≦', TOKEN_AT_MOST, NULL},
    {U'⩾', TOKEN_AT_LEAST, NULL},
    {U'≧', TOKEN_AT_LEAST, NULL},
    {U'⊦', TOKEN_ENTAILS, NULL},
    {U'├', TOKEN_ENTAILS, NULL},
    {U'⊨', TOKEN_ENTAILS, NULL},
    {U'⟛', TOKEN_EQUIVALENT, NULL},
    {U'∣', TOKEN_BAR, NULL},
    {U'│', TOKEN_BAR, NULL},
    {U'⋀', TOKEN_WEDGE, NULL},
    {U'⋁', TOKEN_VEE, NULL},
    {U'◻', TOKEN_BOX, NULL},
    {U'☐', TOKEN_BOX, NULL},
    {U'∶', TOKEN_COLON, NULL},
    {U'：', TOKEN_COLON, NULL},
    {U'∷', TOKEN_CONS, NULL},
    {U'≔', TOKEN_ASSIGN, NULL},
    {U'＝', TOKEN_EQUAL, NULL},
    {U'，', TOKEN_COMMA, NULL},
    {U'；', TOKEN_SEMICOLON, NULL},
    {0x037E, TOKEN_SEMICOLON, NULL},
    {U'（', TOKEN_LEFT_PAREN, NULL},
    {U'）', TOKEN_RIGHT_PAREN, NULL},
    {U'⌜', TOKEN_LEFT_PAREN, "`(` for a pure fact, or `⌈` for `sure`"},
    {U'⌝', TOKEN_RIGHT_PAREN, "`)` for a pure fact, or `⌉` for `sure`"},
    {U'’', TOKEN_INVALID, "`'`"},
    {U'‘', TOKEN_INVALID, "`'`"},
    {U'′', TOKEN_INVALID, "`'`"},
    {U'“', TOKEN_INVALID, "`\"`"},
    {U'”', TOKEN_INVALID, "`\"`"},
};

Character character_at(Slice text, size_t offset) {
  if ((unsigned char)text.bytes[offset] < 0x80) return (Character){(uint32_t)text.bytes[offset], 1};
  Utf8Character decoded = utf8_decode(text.bytes + offset, text.length - offset);
  return (Character){decoded.is_valid ? decoded.code_point : 0, decoded.length};
}

static bool in_ranges(uint32_t code, const CodeRange *ranges, size_t count) {
  for (size_t i = 0; i < count && ranges[i].first <= code; i++)
    if (code <= ranges[i].last) return true;
  return false;
}

bool character_is_odd_space(uint32_t code) {
  return in_ranges(code, ODD_SPACES, ARRAY_LENGTH(ODD_SPACES));
}

bool character_starts_name(uint32_t code) {
  if (code < 0x80) return code == '_' || ((code | 0x20) >= 'a' && (code | 0x20) <= 'z');
  return !in_ranges(code, NOT_LETTERS, ARRAY_LENGTH(NOT_LETTERS)) && !character_is_odd_space(code);
}

bool character_continues_name(uint32_t code) {
  if (character_starts_name(code)) return true;
  if (code < 0x80) return code == '\'' || byte_is_digit((int)code);
  return in_ranges(code, NAME_SUFFIXES, ARRAY_LENGTH(NAME_SUFFIXES)) && !character_is_odd_space(code);
}

const LookAlike *character_look_alike(uint32_t code) {
  for (size_t i = 0; i < ARRAY_LENGTH(LOOK_ALIKES); i++)
    if (LOOK_ALIKES[i].code == code) return &LOOK_ALIKES[i];
  return NULL;
}

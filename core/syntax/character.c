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

/* The categories Lu and Lt of Unicode 14. Where capitals alternate with small letters, the step is 2. */
static const struct {
  uint32_t first, last, step;
} CAPITALS[] = {
    {0x0041, 0x005A, 1},   {0x00C0, 0x00D6, 1},   {0x00D8, 0x00DE, 1},   {0x0100, 0x0136, 2},
    {0x0139, 0x0147, 2},   {0x014A, 0x0178, 2},   {0x0179, 0x017D, 2},   {0x0181, 0x0182, 1},
    {0x0184, 0x0186, 2},   {0x0187, 0x0189, 2},   {0x018A, 0x018B, 1},   {0x018E, 0x0191, 1},
    {0x0193, 0x0194, 1},   {0x0196, 0x0198, 1},   {0x019C, 0x019D, 1},   {0x019F, 0x01A0, 1},
    {0x01A2, 0x01A6, 2},   {0x01A7, 0x01A9, 2},   {0x01AC, 0x01AE, 2},   {0x01AF, 0x01B1, 2},
    {0x01B2, 0x01B3, 1},   {0x01B5, 0x01B7, 2},   {0x01B8, 0x01B8, 1},   {0x01BC, 0x01BC, 1},
    {0x01C4, 0x01C5, 1},   {0x01C7, 0x01C8, 1},   {0x01CA, 0x01CB, 1},   {0x01CD, 0x01DB, 2},
    {0x01DE, 0x01EE, 2},   {0x01F1, 0x01F2, 1},   {0x01F4, 0x01F6, 2},   {0x01F7, 0x01F8, 1},
    {0x01FA, 0x0232, 2},   {0x023A, 0x023B, 1},   {0x023D, 0x023E, 1},   {0x0241, 0x0243, 2},
    {0x0244, 0x0246, 1},   {0x0248, 0x024E, 2},   {0x0370, 0x0372, 2},   {0x0376, 0x0376, 1},
    {0x037F, 0x037F, 1},   {0x0386, 0x0388, 2},   {0x0389, 0x038A, 1},   {0x038C, 0x038E, 2},
    {0x038F, 0x0391, 2},   {0x0392, 0x03A1, 1},   {0x03A3, 0x03AB, 1},   {0x03CF, 0x03CF, 1},
    {0x03D2, 0x03D4, 1},   {0x03D8, 0x03EE, 2},   {0x03F4, 0x03F4, 1},   {0x03F7, 0x03F9, 2},
    {0x03FA, 0x03FA, 1},   {0x03FD, 0x042F, 1},   {0x0460, 0x0480, 2},   {0x048A, 0x04C0, 2},
    {0x04C1, 0x04CD, 2},   {0x04D0, 0x052E, 2},   {0x0531, 0x0556, 1},   {0x10A0, 0x10C5, 1},
    {0x10C7, 0x10C7, 1},   {0x10CD, 0x10CD, 1},   {0x13A0, 0x13F5, 1},   {0x1C90, 0x1CBA, 1},
    {0x1CBD, 0x1CBF, 1},   {0x1E00, 0x1E94, 2},   {0x1E9E, 0x1EFE, 2},   {0x1F08, 0x1F0F, 1},
    {0x1F18, 0x1F1D, 1},   {0x1F28, 0x1F2F, 1},   {0x1F38, 0x1F3F, 1},   {0x1F48, 0x1F4D, 1},
    {0x1F59, 0x1F5F, 2},   {0x1F68, 0x1F6F, 1},   {0x1F88, 0x1F8F, 1},   {0x1F98, 0x1F9F, 1},
    {0x1FA8, 0x1FAF, 1},   {0x1FB8, 0x1FBC, 1},   {0x1FC8, 0x1FCC, 1},   {0x1FD8, 0x1FDB, 1},
    {0x1FE8, 0x1FEC, 1},   {0x1FF8, 0x1FFC, 1},   {0x2102, 0x2102, 1},   {0x2107, 0x2107, 1},
    {0x210B, 0x210D, 1},   {0x2110, 0x2112, 1},   {0x2115, 0x2115, 1},   {0x2119, 0x211D, 1},
    {0x2124, 0x212A, 2},   {0x212B, 0x212D, 1},   {0x2130, 0x2133, 1},   {0x213E, 0x213F, 1},
    {0x2145, 0x2145, 1},   {0x2183, 0x2183, 1},   {0x2C00, 0x2C2F, 1},   {0x2C60, 0x2C62, 2},
    {0x2C63, 0x2C64, 1},   {0x2C67, 0x2C6D, 2},   {0x2C6E, 0x2C70, 1},   {0x2C72, 0x2C72, 1},
    {0x2C75, 0x2C75, 1},   {0x2C7E, 0x2C80, 1},   {0x2C82, 0x2CE2, 2},   {0x2CEB, 0x2CED, 2},
    {0x2CF2, 0x2CF2, 1},   {0xA640, 0xA66C, 2},   {0xA680, 0xA69A, 2},   {0xA722, 0xA72E, 2},
    {0xA732, 0xA76E, 2},   {0xA779, 0xA77D, 2},   {0xA77E, 0xA786, 2},   {0xA78B, 0xA78D, 2},
    {0xA790, 0xA792, 2},   {0xA796, 0xA7AA, 2},   {0xA7AB, 0xA7AE, 1},   {0xA7B0, 0xA7B4, 1},
    {0xA7B6, 0xA7C4, 2},   {0xA7C5, 0xA7C7, 1},   {0xA7C9, 0xA7C9, 1},   {0xA7D0, 0xA7D0, 1},
    {0xA7D6, 0xA7D8, 2},   {0xA7F5, 0xA7F5, 1},   {0xFF21, 0xFF3A, 1},   {0x10400, 0x10427, 1},
    {0x104B0, 0x104D3, 1}, {0x10570, 0x1057A, 1}, {0x1057C, 0x1058A, 1}, {0x1058C, 0x10592, 1},
    {0x10594, 0x10595, 1}, {0x10C80, 0x10CB2, 1}, {0x118A0, 0x118BF, 1}, {0x16E40, 0x16E5F, 1},
    {0x1D400, 0x1D419, 1}, {0x1D434, 0x1D44D, 1}, {0x1D468, 0x1D481, 1}, {0x1D49C, 0x1D49E, 2},
    {0x1D49F, 0x1D49F, 1}, {0x1D4A2, 0x1D4A2, 1}, {0x1D4A5, 0x1D4A6, 1}, {0x1D4A9, 0x1D4AC, 1},
    {0x1D4AE, 0x1D4B5, 1}, {0x1D4D0, 0x1D4E9, 1}, {0x1D504, 0x1D505, 1}, {0x1D507, 0x1D50A, 1},
    {0x1D50D, 0x1D514, 1}, {0x1D516, 0x1D51C, 1}, {0x1D538, 0x1D539, 1}, {0x1D53B, 0x1D53E, 1},
    {0x1D540, 0x1D544, 1}, {0x1D546, 0x1D546, 1}, {0x1D54A, 0x1D550, 1}, {0x1D56C, 0x1D585, 1},
    {0x1D5A0, 0x1D5B9, 1}, {0x1D5D4, 0x1D5ED, 1}, {0x1D608, 0x1D621, 1}, {0x1D63C, 0x1D655, 1},
    {0x1D670, 0x1D689, 1}, {0x1D6A8, 0x1D6C0, 1}, {0x1D6E2, 0x1D6FA, 1}, {0x1D71C, 0x1D734, 1},
    {0x1D756, 0x1D76E, 1}, {0x1D790, 0x1D7A8, 1}, {0x1D7CA, 0x1D7CA, 1}, {0x1E900, 0x1E921, 1},
};

static const LookAlike LOOK_ALIKES[] = {
    {U'−', TOKEN_MINUS, {0}},
    {U'–', TOKEN_MINUS, {0}},
    {U'—', TOKEN_MINUS, {0}},
    {U'‐', TOKEN_MINUS, {0}},
    {U'‑', TOKEN_MINUS, {0}},
    {U'×', TOKEN_STAR, {0}},
    {U'·', TOKEN_STAR, {"*", NULL, "-", "a bullet"}},
    {U'⋅', TOKEN_STAR, {0}},
    {U'∙', TOKEN_STAR, {0}},
    {U'⋆', TOKEN_SEP, {0}},
    {U'✱', TOKEN_SEP, {0}},
    {U'⁎', TOKEN_SEP, {0}},
    {U'＊', TOKEN_SEP, {0}},
    {U'★', TOKEN_SEP, {0}},
    {U'÷', TOKEN_SLASH, {0}},
    {U'∕', TOKEN_SLASH, {0}},
    {U'⁄', TOKEN_SLASH, {0}},
    {U'˜', TOKEN_TILDE, {0}},
    {U'～', TOKEN_TILDE, {0}},
    {U'∽', TOKEN_TILDE, {0}},
    {U'⁓', TOKEN_TILDE, {0}},
    {U'〜', TOKEN_TILDE, {0}},
    {U'ˆ', TOKEN_CARET, {0}},
    {U'⟶', TOKEN_ARROW, {0}},
    {U'➔', TOKEN_ARROW, {0}},
    {U'⇒', TOKEN_FAT_ARROW, {"=>", NULL, "->", "an implication"}},
    {U'⟹', TOKEN_FAT_ARROW, {"=>", NULL, "->", "an implication"}},
    {U'⇔', TOKEN_IFF, {0}},
    {U'⟷', TOKEN_IFF, {0}},
    {U'⟺', TOKEN_IFF, {0}},
    {U'⟼', TOKEN_POINTS_TO, {0}},
    {U'↝', TOKEN_STORES, {0}},
    {U'⤳', TOKEN_STORES, {0}},
    {U'⟿', TOKEN_STORES, {0}},
    {U'⊸', TOKEN_WAND, {0}},
    {U'⩽', TOKEN_AT_MOST, {0}},
    {U'≦', TOKEN_AT_MOST, {0}},
    {U'⩾', TOKEN_AT_LEAST, {0}},
    {U'≧', TOKEN_AT_LEAST, {0}},
    {U'⊦', TOKEN_ENTAILS, {0}},
    {U'├', TOKEN_ENTAILS, {0}},
    {U'⊨', TOKEN_ENTAILS, {0}},
    {U'⟛', TOKEN_EQUIVALENT, {0}},
    {U'∣', TOKEN_BAR, {0}},
    {U'│', TOKEN_BAR, {0}},
    {U'⋀', TOKEN_WEDGE, {0}},
    {U'⋁', TOKEN_VEE, {0}},
    {U'◻', TOKEN_BOX, {0}},
    {U'☐', TOKEN_BOX, {0}},
    {U'∶', TOKEN_COLON, {0}},
    {U'：', TOKEN_COLON, {0}},
    {U'∷', TOKEN_CONS, {0}},
    {U'≔', TOKEN_ASSIGN, {0}},
    {U'＝', TOKEN_EQUAL, {0}},
    {U'，', TOKEN_COMMA, {0}},
    {U'；', TOKEN_SEMICOLON, {0}},
    {0x037E, TOKEN_SEMICOLON, {0}},
    {U'（', TOKEN_LEFT_PAREN, {0}},
    {U'）', TOKEN_RIGHT_PAREN, {0}},
    {U'⌜', TOKEN_LEFT_PAREN, {"(", "a pure fact", "⌈", "`sure`"}},
    {U'⌝', TOKEN_RIGHT_PAREN, {")", "a pure fact", "⌉", "`sure`"}},
    {U'’', TOKEN_INVALID, {"'", NULL, NULL, NULL}},
    {U'‘', TOKEN_INVALID, {"'", NULL, NULL, NULL}},
    {U'′', TOKEN_INVALID, {"'", NULL, NULL, NULL}},
    {U'“', TOKEN_INVALID, {"\"", NULL, NULL, NULL}},
    {U'”', TOKEN_INVALID, {"\"", NULL, NULL, NULL}},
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

bool character_is_capital(uint32_t code) {
  for (size_t i = 0; i < ARRAY_LENGTH(CAPITALS) && CAPITALS[i].first <= code; i++)
    if (code <= CAPITALS[i].last) return (code - CAPITALS[i].first) % CAPITALS[i].step == 0;
  return false;
}

const LookAlike *character_look_alike(uint32_t code) {
  for (size_t i = 0; i < ARRAY_LENGTH(LOOK_ALIKES); i++)
    if (LOOK_ALIKES[i].code == code) return &LOOK_ALIKES[i];
  return NULL;
}

bool character_disguises_text(uint32_t code) {
  enum { SOFT_HYPHEN = 0xAD, NON_JOINER = 0x200C, JOINER = 0x200D };
  return utf8_is_hidden(code) && code != '\r' && code != SOFT_HYPHEN && code != NON_JOINER && code != JOINER;
}

#include "base/utf8.h"

Utf8Character utf8_decode(const char *bytes, size_t length) {
  static const Utf8Character INVALID = {.code_point = 0xfffd, .length = 1};
  static const uint32_t SMALLEST[] = {[2] = 0x80, [3] = 0x800, [4] = 0x10000};
  uint32_t first = (unsigned char)bytes[0];
  if (first < 0x80) return (Utf8Character){.code_point = first, .length = 1, .is_valid = true};
  uint8_t needed = first >= 0xf0 ? 4 : first >= 0xe0 ? 3 : 2;
  if (first < 0xc0 || first >= 0xf8 || needed > length) return INVALID;
  uint32_t code_point = first & (0x7fU >> needed);
  for (size_t i = 1; i < needed; i++) {
    uint32_t next = (unsigned char)bytes[i];
    if ((next & 0xc0) != 0x80) return INVALID;
    code_point = code_point << 6 | (next & 0x3f);
  }
  bool is_surrogate = code_point >= 0xd800 && code_point < 0xe000;
  if (code_point < SMALLEST[needed] || code_point > 0x10ffff || is_surrogate) return INVALID;
  return (Utf8Character){.code_point = code_point, .length = needed, .is_valid = true};
}

bool utf8_is_hidden(uint32_t code_point) {
  static const struct {
    uint32_t first, last;
  } HIDDEN[] = {{0x0000, 0x0008}, {0x000B, 0x001F},   {0x007F, 0x009F},  {0x00AD, 0x00AD}, {0x034F, 0x034F},
                {0x061C, 0x061C}, {0x115F, 0x1160},   {0x17B4, 0x17B5},  {0x180E, 0x180E}, {0x200B, 0x200F},
                {0x2028, 0x202E}, {0x2060, 0x206F},   {0x3164, 0x3164},  {0xFEFF, 0xFEFF}, {0xFFA0, 0xFFA0},
                {0xFFF9, 0xFFFB}, {0x1D173, 0x1D17A}, {0xE0000, 0xE007F}};
  if (code_point >= ' ' && code_point <= '~') return false;
  for (size_t i = 0; i < sizeof HIDDEN / sizeof HIDDEN[0] && HIDDEN[i].first <= code_point; i++)
    if (code_point <= HIDDEN[i].last) return true;
  return false;
}

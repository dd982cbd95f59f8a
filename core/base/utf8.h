/* utf8.h: reading characters from bytes that need not be valid UTF-8. */
#ifndef BASE_UTF8_H
#define BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct Utf8Character {
  uint32_t code_point;
  uint8_t length; /* In bytes. */
  bool is_valid;
} Utf8Character;

/* The first character of at least one byte. Where the sequence is cut short, overlong, a surrogate or past
 * U+10FFFF, its first byte alone is an invalid character with the code point U+FFFD. */
Utf8Character utf8_decode(const char *bytes, size_t length);

/* Whether it shows as nothing, or reorders, breaks or overwrites the text around it. A tab and a line feed do
 * not count. */
bool utf8_is_hidden(uint32_t code_point);

#endif

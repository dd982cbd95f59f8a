/* text.h: NUL-terminated strings in arenas. */
#ifndef BASE_TEXT_H
#define BASE_TEXT_H

#include "base/arena.h"

#include <stdarg.h>
#include <string.h>

#define PRINTF_LIKE(format_index, first_index) __attribute__((format(printf, format_index, first_index)))

/* Start one with `{.arena = arena}`. */
typedef struct TextBuilder {
  Arena *arena;
  char *bytes;
  size_t length, capacity;
} TextBuilder;

static inline bool text_equal(const char *left, const char *right) {
  return left == right || strcmp(left, right) == 0;
}

static inline bool text_starts_with(const char *text, const char *prefix) {
  return strncmp(text, prefix, strlen(prefix)) == 0;
}

uint64_t text_hash_bytes(const char *bytes, size_t length);
uint64_t text_hash(const char *text);

/* NULL for NULL. */
const char *text_copy(Arena *arena, const char *text);
const char *text_from_bytes(Arena *arena, const char *bytes, size_t length);
const char *text_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2, 3);
const char *text_format_list(Arena *arena, const char *format, va_list arguments) PRINTF_LIKE(2, 0);

void text_append_bytes(TextBuilder *builder, const char *bytes, size_t length);
void text_append(TextBuilder *builder, const char *text);
void text_append_format(TextBuilder *builder, const char *format, ...) PRINTF_LIKE(2, 3);

/* Appends the bytes with U+FFFD for each character that is invalid or hidden: see utf8_is_hidden. */
void text_append_visible(TextBuilder *builder, const char *bytes, size_t length);

/* The same for a whole text, which is not copied if it has no such character. */
const char *text_visible(Arena *arena, const char *text);

/* The text so far; valid until the next append. */
const char *text_built(const TextBuilder *builder);

/* How many bytes must be changed, added or dropped to make one text the other; exact up to `limit`. */
size_t text_distance(const char *left, const char *right, size_t limit);

#endif

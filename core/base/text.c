#include "base/text.h"

#include "base/utf8.h"

#include <stdio.h>

uint64_t text_hash_bytes(const char *bytes, size_t length) {
  uint64_t hash = 0xcbf29ce484222325U; /* FNV-1a */
  for (size_t i = 0; i < length; i++) hash = (hash ^ (unsigned char)bytes[i]) * 0x100000001b3U;
  return hash;
}

uint64_t text_hash(const char *text) {
  return text_hash_bytes(text, strlen(text));
}

const char *text_copy(Arena *arena, const char *text) {
  return text ? text_from_bytes(arena, text, strlen(text)) : NULL;
}

const char *text_from_bytes(Arena *arena, const char *bytes, size_t length) {
  char *text = arena_alloc(arena, length + 1);
  return length ? memcpy(text, bytes, length) : text;
}

const char *text_format_list(Arena *arena, const char *format, va_list arguments) {
  va_list measured;
  va_copy(measured, arguments);
  int length = vsnprintf(NULL, 0, format, measured);
  va_end(measured);
  if (length < 0) return "";
  char *text = arena_alloc(arena, (size_t)length + 1);
  (void)vsnprintf(text, (size_t)length + 1, format, arguments);
  return text;
}

const char *text_format(Arena *arena, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = text_format_list(arena, format, arguments);
  va_end(arguments);
  return text;
}

void text_append_bytes(TextBuilder *builder, const char *bytes, size_t length) {
  while (builder->length + length >= builder->capacity)
    builder->bytes = arena_grow(builder->arena, builder->bytes, &builder->capacity, 1);
  if (length) memcpy(builder->bytes + builder->length, bytes, length);
  builder->length += length;
  builder->bytes[builder->length] = '\0';
}

void text_append(TextBuilder *builder, const char *text) {
  text_append_bytes(builder, text, strlen(text));
}

void text_append_format(TextBuilder *builder, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = text_format_list(builder->arena, format, arguments);
  va_end(arguments);
  text_append(builder, text);
}

static size_t visible_length(const char *bytes, size_t length) {
  size_t at = 0;
  for (Utf8Character character; at < length; at += character.length) {
    character = utf8_decode(bytes + at, length - at);
    if (!character.is_valid || utf8_is_hidden(character.code_point)) break;
  }
  return at;
}

void text_append_visible(TextBuilder *builder, const char *bytes, size_t length) {
  for (size_t at = 0; at < length;) {
    size_t run = visible_length(bytes + at, length - at);
    text_append_bytes(builder, bytes + at, run);
    at += run;
    if (at == length) break;
    text_append(builder, "\xef\xbf\xbd");
    at += utf8_decode(bytes + at, length - at).length;
  }
}

const char *text_visible(Arena *arena, const char *text) {
  size_t length = strlen(text);
  if (visible_length(text, length) == length) return text;
  TextBuilder visible = {.arena = arena};
  text_append_visible(&visible, text, length);
  return text_built(&visible);
}

const char *text_built(const TextBuilder *builder) {
  return builder->bytes ? builder->bytes : "";
}

size_t text_distance(const char *left, const char *right, size_t limit) {
  while (*left && *left == *right) left++, right++;
  if (!*left || !*right) return strlen(left) + strlen(right);
  if (limit == 0) return 1;
  size_t best = text_distance(left + 1, right + 1, limit - 1);
  size_t dropped = text_distance(left + 1, right, limit - 1);
  size_t added = text_distance(left, right + 1, limit - 1);
  if (dropped < best) best = dropped;
  return 1 + (added < best ? added : best);
}

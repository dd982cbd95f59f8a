#include "protocol/uri.h"

#include "base/text.h"

#include <ctype.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

/* The rest after a prefix, in any case; NULL if it is not there. */
static const char *after(const char *text, const char *prefix) {
  return strncasecmp(text, prefix, strlen(prefix)) == 0 ? text + strlen(prefix) : NULL;
}

static const char *encoded_path(const char *uri) {
  const char *path = after(uri, "file://localhost");
  if (!path) path = after(uri, "file://");
  if (!path) path = after(uri, "file:");
  return path && path[0] == '/' ? path : NULL;
}

/* A `%` that starts no escape, a `?` and a `#` stay as they are: some clients do not encode them. */
const char *uri_to_path(Arena *arena, const char *uri) {
  const char *next = encoded_path(uri);
  if (!next) return NULL;
  char *path = arena_alloc(arena, strlen(next) + 1);
  for (char *out = path; *next; out++) {
    if (next[0] == '%' && isxdigit((unsigned char)next[1]) && isxdigit((unsigned char)next[2])) {
      *out = (char)strtol((char[]){next[1], next[2], '\0'}, NULL, 16);
      if (*out == '\0') return NULL;
      next += 3;
    } else {
      *out = *next++;
    }
  }
  return path;
}

const char *uri_of_path(Arena *arena, const char *path) {
  TextBuilder uri = {.arena = arena};
  text_append(&uri, "file://");
  for (const unsigned char *byte = (const unsigned char *)path; *byte; byte++)
    text_append_format(&uri, (*byte < 0x80 && isalnum(*byte)) || strchr("/-._~", *byte) ? "%c" : "%%%02X",
                       *byte);
  return text_built(&uri);
}

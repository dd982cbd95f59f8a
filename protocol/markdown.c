#include "protocol/markdown.h"

#include <ctype.h>

enum { SHORTEST_FENCE = 3 };

/* With both backticks; 0 if no span that every viewer reads alike starts here. */
static size_t code_span_length(const char *line, const char *at) {
  if (*at != '`' || (at > line && at[-1] == '`')) return 0;
  size_t inside = strcspn(at + 1, "`\r\n");
  return inside > 0 && at[inside + 1] == '`' && at[inside + 2] != '`' ? inside + 2 : 0;
}

/* Terminal editors show the backslashes, so only what can be markup in its place gets one. */
static bool needs_escape(const char *line, const char *at) {
  switch (*at) {
  case '_': return at == line || !isalnum((unsigned char)at[-1]) || !isalnum((unsigned char)at[1]);
  case '#':
  case '>':
  case '+':
  case '-':
  case '=': return at == line;
  case '.':
  case ')': return at > line && line + strspn(line, "0123456789") == at;
  case ':': return at == line || at[1] == '/';
  default: return strchr("\\`*[]<&~|$", *at) != NULL;
  }
}

/* Returns the end of the line. */
static const char *append_line(TextBuilder *builder, const char *line) {
  const char *at = line;
  while (*at && *at != '\n' && *at != '\r') {
    size_t length = code_span_length(line, at);
    if (length == 0) {
      if (needs_escape(line, at)) text_append(builder, "\\");
      length = 1;
    }
    text_append_bytes(builder, at, length);
    at += length;
  }
  return at;
}

void markdown_append_text(TextBuilder *builder, const char *text) {
  while (*text) {
    text = append_line(builder, text + strspn(text, " \t")); /* Indentation would start a code block. */
    if (*text == '\0') break;
    text += text[0] == '\r' && text[1] == '\n' ? 2 : 1;
    text_append(builder, "\n");
  }
}

static void append_fence(TextBuilder *builder, size_t length) {
  for (size_t i = 0; i < length; i++) text_append(builder, "`");
}

void markdown_append_code(TextBuilder *builder, const char *language, const char *code) {
  size_t fence = SHORTEST_FENCE;
  size_t run = 0;
  for (const char *at = code; *at; at++) {
    run = *at == '`' ? run + 1 : 0;
    if (run >= fence) fence = run + 1;
  }
  append_fence(builder, fence);
  text_append_format(builder, "%s\n%s\n", language, code);
  append_fence(builder, fence);
}

#include "server/terminal.h"

#include "base/utf8.h"

#include <errno.h>
#include <locale.h>
#include <stdlib.h>
#include <unistd.h>
#include <wchar.h>

bool terminal_is_interactive(FILE *stream) {
  const char *kind = getenv("TERM");
  return isatty(fileno(stream)) && !(kind && text_equal(kind, "dumb"));
}

bool terminal_wants_colour(FILE *stream) {
  const char *refusal = getenv("NO_COLOR");
  return terminal_is_interactive(stream) && !(refusal && *refusal);
}

static bool is_control(uint32_t code_point) {
  if (code_point == '\n' || code_point == '\t') return false;
  bool reorders =
      (code_point >= 0x202a && code_point <= 0x202e) || (code_point >= 0x2066 && code_point <= 0x2069);
  return code_point < ' ' || (code_point >= 0x7f && code_point < 0xa0) || reorders;
}

void terminal_append_visible(TextBuilder *builder, const char *bytes, size_t length) {
  for (size_t at = 0; at < length;) {
    Utf8Character character = utf8_decode(bytes + at, length - at);
    if (character.is_valid && !is_control(character.code_point))
      text_append_bytes(builder, bytes + at, character.length);
    else
      text_append(builder, "\xef\xbf\xbd");
    at += character.length;
  }
}

/* The output is UTF-8 whatever the user's locale, so the widths come from a locale of our choice. */
size_t terminal_width(uint32_t code_point) {
  enum { FIRST_COMBINING = 0x300 };
  if (code_point < FIRST_COMBINING || is_control(code_point)) return 1;
  locale_t unicode = newlocale(LC_CTYPE_MASK, "C.UTF-8", (locale_t)0);
  if (!unicode) return 1;
  locale_t usual = uselocale(unicode);
  int width = wcwidth((wchar_t)code_point);
  uselocale(usual);
  freelocale(unicode);
  return width < 0 ? 1 : (size_t)width;
}

void terminal_print(const char *text) {
  (void)fputs(text, stdout);
}

bool terminal_flush(void) {
  if (fflush(stdout) == 0 && !ferror(stdout)) return true;
  terminal_complain("cannot write the output: %s", strerror(errno));
  return false;
}

void terminal_complain(const char *format, ...) {
  Arena arena = {0};
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(&arena, format, arguments);
  va_end(arguments);
  TextBuilder visible = {.arena = &arena};
  terminal_append_visible(&visible, message, strlen(message));
  (void)fprintf(stderr, "amaryllis: %s\n", text_built(&visible));
  arena_release(&arena);
}

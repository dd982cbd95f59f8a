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

/* The output is UTF-8 whatever the user's locale, so the widths come from a locale of our choice. */
size_t terminal_width(uint32_t code_point) {
  enum { FIRST_COMBINING = 0x300 };
  if (code_point < FIRST_COMBINING || utf8_is_hidden(code_point)) return 1;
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

void terminal_print_json(cJSON *value) {
  Arena arena = {0};
  terminal_print(json_print(&arena, value));
  terminal_print("\n");
  arena_release(&arena);
  cJSON_Delete(value);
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
  (void)fprintf(stderr, "amaryllis: %s\n", text_visible(&arena, message));
  arena_release(&arena);
}

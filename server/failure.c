#include "server/failure.h"

#include "protocol/json.h"
#include "server/options.h"
#include "server/terminal.h"

#include <errno.h>
#include <signal.h>
#include <unistd.h>

#define NO_MEMORY "the system has no more memory; free some, or raise a limit such as `ulimit -v`"

void failure_print_json(const char *code, const char *message) {
  cJSON *failure = cJSON_CreateObject();
  cJSON *error = cJSON_AddObjectToObject(failure, "error");
  cJSON_AddStringToObject(error, "code", code);
  cJSON_AddStringToObject(error, "message", message);
  terminal_print_json(failure);
}

void failure_report(bool as_json, const char *code, const char *format, ...) {
  Arena arena = {0};
  va_list arguments;
  va_start(arguments, format);
  const char *message = text_format_list(&arena, format, arguments);
  va_end(arguments);
  terminal_complain("%s", message);
  if (as_json) failure_print_json(code, message);
  arena_release(&arena);
}

/* If a handler returns, `abort` goes on to end the program as usual. */
static void explain_abort(int number) {
  static const char COMPLAINT[] = "amaryllis: " NO_MEMORY "\n";
  (void)number;
  if (errno == ENOMEM && write(STDERR_FILENO, COMPLAINT, sizeof COMPLAINT - 1) > 0) _exit(EXIT_WRONG_CALL);
}

static void explain_abort_in_json(int number) {
  static const char FAILURE[] = "{\"error\":{\"code\":\"system\",\"message\":\"" NO_MEMORY "\"}}\n";
  if (errno == ENOMEM && write(STDOUT_FILENO, FAILURE, sizeof FAILURE - 1) > 0) explain_abort(number);
}

void failure_watch_memory(bool as_json) {
  (void)signal(SIGABRT, as_json ? explain_abort_in_json : explain_abort);
}

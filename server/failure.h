/* failure.h: why a command has no result. With `--json`, a script reads the reason where it expected that. */
#ifndef SERVER_FAILURE_H
#define SERVER_FAILURE_H

#include "base/text.h"

/* Complains on standard error, and with `as_json` also prints `{"error": {"code", "message"}}`. */
void failure_report(bool as_json, const char *code, const char *format, ...) PRINTF_LIKE(3, 4);

/* Prints that object alone. */
void failure_print_json(const char *code, const char *message);

/* Code that cannot recover from a refused allocation aborts. After this call, that ends the program with a
 * message and the status of a wrong call. */
void failure_watch_memory(bool as_json);

#endif

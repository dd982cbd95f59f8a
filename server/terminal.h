/* terminal.h: printing for people. Users' text never reaches a terminal as control characters. */
#ifndef SERVER_TERMINAL_H
#define SERVER_TERMINAL_H

#include "protocol/json.h"

#include <stdint.h>
#include <stdio.h>

/* Whether the stream is a terminal that can redraw a line. */
bool terminal_is_interactive(FILE *stream);

bool terminal_wants_colour(FILE *stream);

/* How many cells the visible form of a character takes: 0, 1 or 2. */
size_t terminal_width(uint32_t code_point);

/* To standard output. Whether that worked is checked once, by terminal_flush. */
void terminal_print(const char *text);

/* One line. Takes over the value. */
void terminal_print_json(cJSON *value);

/* False, after saying so, if any output was lost. */
bool terminal_flush(void);

/* One line on standard error, after the program's name. */
void terminal_complain(const char *format, ...) PRINTF_LIKE(1, 2);

#endif

/* arguments.h: reading the command line into options. */
#ifndef SERVER_CLI_ARGUMENTS_H
#define SERVER_CLI_ARGUMENTS_H

#include "server/options.h"

/* As an operand, it stands for standard input. */
#define OPTIONS_STANDARD_INPUT "-"

/* False, after saying why, for a wrong call. */
bool options_parse(Arena *arena, int count, char **arguments, Options *options);

const char *options_help(void);

/* False unless the whole text is a number from `least` to `most`. */
bool options_read_number(const char *text, int64_t least, int64_t most, int64_t *number);

#endif

/* options.h: what the program was started with. */
#ifndef SERVER_OPTIONS_H
#define SERVER_OPTIONS_H

#include "base/text.h"

#define AMARYLLIS_VERSION "0.1.0"

typedef enum ExitStatus { EXIT_PROVED, EXIT_NOT_PROVED, EXIT_WRONG_CALL } ExitStatus;

typedef enum Command {
  COMMAND_HELP,
  COMMAND_VERSION,
  COMMAND_CHECK,
  COMMAND_EVAL,
  COMMAND_GOALS,
  COMMAND_TRACE,
  COMMAND_FMT,
  COMMAND_LSP
} Command;

typedef struct Options {
  Command command;
  bool json, only_checks, is_strict;
  double budget;
  size_t jobs;
  uint64_t memory;        /* In bytes; 0 if none was given. */
  const char *program;    /* After `-e`. */
  int64_t client_process; /* 0 if none was given. */
  VECTOR(const char *) operands;
} Options;

#endif

/* verdict.h: what the results of checked files add up to. */
#ifndef SERVER_CLI_VERDICT_H
#define SERVER_CLI_VERDICT_H

#include "server/cli/inputs.h"
#include "server/options.h"

typedef struct Tally {
  size_t files, unreadable, unfinished, errors, warnings;
  size_t sorries; /* A definition can hold one, with no theorem to show for it. */
  size_t theorems, by_status[AMY_REFUTED + 1];
} Tally;

Tally verdict_tally(const Inputs *inputs);
ExitStatus verdict_exit_status(const Tally *tally);

const char *verdict_severity_name(AmySeverity severity);

/* Counts from 1, and columns in code points. */
AmyPosition verdict_place(const AmyDocument *document, size_t offset);

#endif

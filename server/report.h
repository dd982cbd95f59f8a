/* report.h: the results of `check`, on standard output. */
#ifndef SERVER_REPORT_H
#define SERVER_REPORT_H

#include "server/verdict.h"

/* Each diagnostic with its source line, then the theorems that are not proved, then the totals. */
void report_text(const Inputs *inputs, const Tally *tally);

void report_json(const Inputs *inputs);

#endif

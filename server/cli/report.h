/* report.h: the results of `check`, on standard output. */
#ifndef SERVER_CLI_REPORT_H
#define SERVER_CLI_REPORT_H

#include "protocol/json.h"
#include "server/cli/verdict.h"

/* Each diagnostic with its source line, then the theorems that are not proved, then the totals. */
void report_text(const Inputs *inputs, const Tally *tally);

void report_json(const Inputs *inputs);

/* An entry of `diagnostics` there. The caller owns it. */
cJSON *report_diagnostic_json(const AmyDocument *document, const AmyDiagnostic *diagnostic);

#endif

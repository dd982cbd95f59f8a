/* lsp_results.h: what checking found, as JSON: diagnostics, theorems, goals and hovers. */
#ifndef PROTOCOL_LSP_RESULTS_H
#define PROTOCOL_LSP_RESULTS_H

#include "protocol/lsp.h"

cJSON *lsp_diagnostics(const LspDocument *document);
cJSON *lsp_add_diagnostic(cJSON *params, const LspDocument *document, AmyDiagnostic diagnostic);
cJSON *lsp_no_diagnostics(const char *uri);
cJSON *lsp_progress(const LspDocument *document);

const char *lsp_status_name(AmyStatus status);

/* The array of a document's theorems as JSON text, and the notification that carries it. */
const char *lsp_theorem_list(Arena *arena, const LspDocument *document, const AmyTheorem *theorems,
                             size_t count);
cJSON *lsp_theorems(const LspDocument *document, const char *list);
cJSON *lsp_theorem_changes(const LspDocument *document, const AmyTheoremChanges *changes);

/* For an answer that found something. */
cJSON *lsp_goals(const AmyAnswer *answer, const LspDocument *document);
cJSON *lsp_hover(const AmyAnswer *answer, const LspDocument *document, bool as_markdown);

#endif

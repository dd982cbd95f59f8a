/* lsp_editor.h: the protocol's types for navigation, structure, completion and actions. As in lsp.h, the
 * caller owns what is returned. */
#ifndef PROTOCOL_LSP_EDITOR_H
#define PROTOCOL_LSP_EDITOR_H

#include "editor.h"
#include "protocol/lsp.h"

/* For a client that takes only commands as code actions. Its one argument is a WorkspaceEdit. */
#define LSP_APPLY_EDIT_COMMAND "amaryllis.applyEdit"

/* ---- lsp_capabilities.c ---- */

void lsp_read_editor_client(const cJSON *capabilities, LspClient *client);
void lsp_add_editor_capabilities(const LspClient *client, cJSON *capabilities);

/* Of a list of formats, the best first. */
bool lsp_prefers_markdown(const cJSON *formats);

static inline bool lsp_has_kind(LspKinds kinds, int kind) {
  return kinds >> kind & 1;
}

/* ---- lsp_editor.c ---- */

cJSON *lsp_range_between(AmyPosition start, AmyPosition end);

/* Takes over the range. */
cJSON *lsp_location(const char *uri, cJSON *range);

cJSON *lsp_highlights(const LspDocument *document, EditorPlaces places);

/* A tree, or else the flat list that older clients take. */
cJSON *lsp_symbol_tree(const LspDocument *document, EditorSymbols symbols);
cJSON *lsp_flat_symbol(const LspDocument *document, EditorSymbol symbol, LspKinds kinds);

cJSON *lsp_folds(EditorFolds folds);
cJSON *lsp_semantic_tokens(const LspDocument *document, EditorNames names);
cJSON *lsp_inlay_hints(const LspDocument *document, EditorHints hints);

/* An empty WorkspaceEdit; the list of its edits to one more document; and one more edit in such a list. */
cJSON *lsp_workspace_edit(const LspClient *client);
cJSON *lsp_add_document_edits(cJSON *workspace_edit, const LspDocument *document);
void lsp_add_text_edit(cJSON *edits, const LspDocument *document, AmyRange range, const char *text);

/* ---- lsp_offers.c ---- */

/* A CompletionList, all of whose items replace the same stretch. Start one with lsp_completions. */
typedef struct LspCompletions {
  cJSON *result, *items;
  size_t count;
  AmyPosition start, end;
  const LspClient *client;
} LspCompletions;

LspCompletions lsp_completions(const LspClient *client, AmyPosition start, AmyPosition end,
                               bool is_incomplete);
void lsp_add_completion(LspCompletions *list, const EditorOffer *offer);
void lsp_add_path_completion(LspCompletions *list, const char *name, bool is_folder);

/* Shows and is filtered by `abbreviation`, and inserts `symbol`. */
void lsp_add_symbol_completion(LspCompletions *list, const char *abbreviation, const char *symbol);

/* Appends those that the list lacks. The edits of the offers count from `origin`. */
void lsp_add_code_actions(cJSON *list, const LspDocument *document, size_t origin, EditorOffers offers);

cJSON *lsp_search_results(EditorOffers offers);

/* The step of the trace counts from `origin`. */
cJSON *lsp_trace(const LspDocument *document, size_t origin, const EditorTrace *trace);

#endif

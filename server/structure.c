/* Symbols, folds, and what an editor draws over the text. */
#include "server/requests.h"

#include "server/project.h"

enum { WORKSPACE_SYMBOL_LIMIT = 1000 };

void on_document_symbols(Request *request) {
  const LspDocument *document = &request->buffer->document;
  EditorSymbols symbols = editor_symbols(request->scratch, document->source);
  if (request->session->client.nests_symbols) {
    request_answer(request, lsp_symbol_tree(document, symbols));
    return;
  }
  cJSON *list = cJSON_CreateArray();
  for (size_t i = 0; i < symbols.count; i++)
    cJSON_AddItemToArray(
        list, lsp_flat_symbol(document, symbols.items[i], document->client->document_symbol_kinds));
  request_answer(request, list);
}

typedef struct Sighting {
  AmyDocument *document;
  EditorSymbol symbol;
} Sighting;

typedef VECTOR(Sighting) Sightings;

/* `found` has a list for each quality of match. */
static void match_symbols(Arena *arena, AmyDocument *document, const char *query, Sightings *found) {
  EditorSymbols symbols = editor_symbols(arena, document);
  for (size_t i = 0; i < symbols.count; i++) {
    int match = editor_match(query, symbols.items[i].name);
    if (match < EDITOR_NO_MATCH) VECTOR_PUSH(arena, &found[match], (Sighting){document, symbols.items[i]});
  }
}

/* Editors ask again at each key, so a gap is told only when it is new. */
static void load_project(Request *request) {
  Session *session = request->session;
  const char *gap = project_load(session);
  if (gap && !session->has_warned_of_symbols)
    session_show(session, LSP_MESSAGE_WARNING,
                 text_format(request->scratch, "some symbols may be missing: %s", gap));
  session->has_warned_of_symbols = gap != NULL;
}

void on_workspace_symbols(Request *request) {
  Session *session = request->session;
  const char *query = request_string(request, "query");
  if (!query) return;
  load_project(request);
  Sightings found[EDITOR_NO_MATCH] = {0};
  for (const Buffer *buffer = session->buffers; buffer; buffer = buffer->next)
    match_symbols(request->scratch, buffer->document.source, query, found);
  for (const Buffer *buffer = session->disk_buffers; buffer; buffer = buffer->next)
    match_symbols(request->scratch, buffer->document.source, query, found);
  for (size_t i = 0; project_file(session, i); i++)
    match_symbols(request->scratch, project_file(session, i), query, found);
  cJSON *list = cJSON_CreateArray();
  for (size_t match = 0, count = 0; match < EDITOR_NO_MATCH; match++) {
    for (size_t i = 0; i < found[match].count && count < WORKSPACE_SYMBOL_LIMIT; i++, count++) {
      LspDocument document = project_describe(request->scratch, session, found[match].items[i].document);
      cJSON_AddItemToArray(list, lsp_flat_symbol(&document, found[match].items[i].symbol,
                                                 session->client.workspace_symbol_kinds));
    }
  }
  request_answer(request, list);
}

void on_folds(Request *request) {
  request_answer(request, lsp_folds(editor_folds(request->scratch, request->buffer->document.source)));
}

static bool is_ready_to_draw(Request *request) {
  Buffer *buffer = request->buffer;
  if (!editor_is_ready(buffer->document.source, request->range)) return false;
  buffer->is_drawn = true;
  buffer->drawn_generation = editor_generation(buffer->document.source);
  return true;
}

void on_tokens(Request *request) {
  const LspDocument *document = &request->buffer->document;
  if (is_ready_to_draw(request))
    request_answer(request, lsp_semantic_tokens(
                                document, editor_names(request->scratch, document->source, request->range)));
}

void on_hints(Request *request) {
  const LspDocument *document = &request->buffer->document;
  if (is_ready_to_draw(request))
    request_answer(
        request, lsp_inlay_hints(document, editor_hints(request->scratch, document->source, request->range)));
}

void structure_follow_news(Session *session, Buffer *buffer) {
  uint64_t generation = editor_generation(buffer->document.source);
  bool is_stale = buffer->is_drawn && buffer->drawn_generation != generation;
  if (!is_stale) return;
  buffer->is_drawn = false;
  if (session->client.refreshes_tokens) session_ask(session, "workspace/semanticTokens/refresh", NULL);
  if (session->client.refreshes_hints) session_ask(session, "workspace/inlayHint/refresh", NULL);
}

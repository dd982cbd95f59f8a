/* Completion. Abbreviations, paths and the keywords of declarations need no checking; a worker finds names.
 */
#include "server/requests.h"

#include "server/project.h"

enum { LONGEST_ABBREVIATION = 16, LONGEST_WORD = 1024, PATH_ENTRY_LIMIT = 5000 };

static const char *text_before(const Request *request, size_t start) {
  size_t length = 0;
  const char *text = amy_document_text(request->buffer->document.source, &length);
  return text_from_bytes(request->scratch, text + start, request->range.start - start);
}

static void set_word(Request *request, size_t start) {
  const LspDocument *document = &request->buffer->document;
  request->word_start = amy_position_of(document->source, start, document->encoding);
  request->word_end = amy_position_of(document->source, request->range.start, document->encoding);
}

static LspCompletions start_list(const Request *request, bool is_incomplete) {
  return lsp_completions(&request->session->client, request->word_start, request->word_end, is_incomplete);
}

/* False unless the start of one comes before the position. The backslash of a conjunction starts none. */
static bool complete_abbreviation(Request *request) {
  size_t offset = request->range.start;
  const char *before =
      text_before(request, offset > LONGEST_ABBREVIATION ? offset - LONGEST_ABBREVIATION : 0);
  const char *typed = strrchr(before, '\\');
  if (!typed || (typed > before && typed[-1] == '/')) return false;
  set_word(request, offset - strlen(typed));
  LspCompletions list = start_list(request, true);
  EditorAbbreviation entry;
  for (size_t i = 0; (entry = editor_abbreviation(i)).typed; i++)
    if (text_equal(entry.typed, typed)) lsp_add_symbol_completion(&list, entry.typed, entry.symbol);
  for (size_t i = 0; (entry = editor_abbreviation(i)).typed; i++)
    if (text_starts_with(entry.typed, typed) && !text_equal(entry.typed, typed))
      lsp_add_symbol_completion(&list, entry.typed, entry.symbol);
  if (list.count == 0)
    cJSON_Delete(list.result);
  else
    request_answer(request, list.result);
  return request->is_answered;
}

static void complete_path(Request *request, const char *typed) {
  Arena *arena = request->scratch;
  const char *own = editor_path(request->buffer->document.source);
  const char *stem = strchr(typed, '/') ? strrchr(typed, '/') + 1 : typed;
  const char *folder = text_format(arena, "%s%.*s", own && typed[0] != '/' ? path_folder(arena, own) : "",
                                   (int)(stem - typed), typed);
  size_t allowance = folder[0] == '/' ? PATH_ENTRY_LIMIT : 0;
  FolderEntries entries = project_list(arena, folder, &allowance);
  set_word(request, request->range.start - strlen(stem));
  LspCompletions list = start_list(request, false);
  for (size_t i = 0; i < entries.count; i++) {
    FolderEntry entry = entries.items[i];
    bool is_own = own && text_equal(own, text_format(arena, "%s%s", folder, entry.name));
    if (!is_own && !strpbrk(entry.name, "\"\r\n") && editor_match(stem, entry.name) < EDITOR_NO_MATCH)
      lsp_add_path_completion(&list, text_format(arena, "%s%s", entry.name, entry.is_folder ? "/" : ""),
                              entry.is_folder);
  }
  request_answer(request, list.result);
}

static void complete_keyword(Request *request, const char *typed) {
  LspCompletions list = start_list(request, false);
  const char *keyword = NULL;
  for (size_t i = 0; (keyword = editor_declaration_keyword(i)); i++)
    if (text_starts_with(keyword, typed))
      lsp_add_completion(&list, &(EditorOffer){.label = keyword, .kind = NAME_KEYWORD});
  request_answer(request, list.result);
}

static void complete_attribute(Request *request, const char *typed) {
  LspCompletions list = start_list(request, false);
  EditorOffer offer = {.kind = NAME_KEYWORD};
  for (size_t i = 0; (offer.label = editor_attribute(i, &offer.doc_comment)); i++)
    if (text_starts_with(offer.label, typed)) lsp_add_completion(&list, &offer);
  request_answer(request, list.result);
}

static void answer_with_names(Request *request, EditorOffers offers, size_t origin) {
  (void)origin;
  LspCompletions list =
      start_list(request, offers.is_cut_short || request->edit_count != request->buffer->edit_count);
  for (size_t i = 0; i < offers.count; i++) lsp_add_completion(&list, &offers.items[i]);
  request_answer(request, list.result);
}

/* The characters that start a path, an abbreviation or the second part of a name mean other things too, and
 * then open no menu. */
static bool is_triggered(const Request *request) {
  return json_string(json_get(json_get(request->params, "context"), "triggerCharacter")) != NULL;
}

void on_completion(Request *request) {
  EditorSpot spot = editor_spot(request->buffer->document.source, request->range.start);
  if (spot.kind != SPOT_IMPORT_PATH && complete_abbreviation(request)) return;
  if (spot.kind == SPOT_PROSE || (spot.kind == SPOT_CODE && is_triggered(request)) ||
      request->range.start - spot.start > LONGEST_WORD) {
    request_answer(request, NULL);
    return;
  }
  const char *typed = text_before(request, spot.start);
  set_word(request, spot.start);
  if (spot.kind == SPOT_IMPORT_PATH) {
    complete_path(request, typed);
  } else if (spot.kind == SPOT_ATTRIBUTE) {
    complete_attribute(request, typed);
  } else if (spot.kind == SPOT_DECLARATION_START) {
    complete_keyword(request, typed);
  } else {
    request_ask(request, EDITOR_ASK_COMPLETIONS, spot.start, typed, answer_with_names);
  }
}

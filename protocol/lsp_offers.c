#include "protocol/lsp_editor.h"

#include "protocol/markdown.h"

enum {
  TEXT = 1,
  METHOD,
  FUNCTION,
  CONSTRUCTOR,
  FIELD,
  VARIABLE,
  CLASS,
  ENUM = 13,
  KEYWORD,
  FILE_ITEM = 17,
  FOLDER = 19,
  ENUM_MEMBER
};

LspCompletions lsp_completions(const LspClient *client, AmyPosition start, AmyPosition end,
                               bool is_incomplete) {
  cJSON *result = cJSON_CreateObject();
  cJSON_AddBoolToObject(result, "isIncomplete", is_incomplete);
  return (LspCompletions){result, cJSON_AddArrayToObject(result, "items"), 0, start, end, client};
}

static cJSON *add_item(LspCompletions *list, const char *label, int kind, const char *text) {
  Arena arena = {0};
  cJSON *item = json_append_object(list->items);
  json_add_visible(item, "label", label);
  LspKinds known = list->client->completion_kinds;
  if (!lsp_has_kind(known, kind) && kind >= FOLDER) kind = kind == FOLDER ? FILE_ITEM : CONSTRUCTOR;
  if (lsp_has_kind(known, kind)) json_add_integer(item, "kind", kind);
  cJSON_AddStringToObject(item, "sortText", text_format(&arena, "%05zu", list->count++));
  cJSON *edit = cJSON_AddObjectToObject(item, "textEdit");
  cJSON_AddItemToObject(edit, "range", lsp_range_between(list->start, list->end));
  cJSON_AddStringToObject(edit, "newText", text);
  arena_release(&arena);
  return item;
}

static void add_documentation(const LspCompletions *list, cJSON *item, const char *doc_comment) {
  if (!list->client->completes_in_markdown) {
    cJSON_AddStringToObject(item, "documentation", doc_comment);
    return;
  }
  Arena arena = {0};
  TextBuilder value = {.arena = &arena};
  markdown_append_text(&value, doc_comment);
  cJSON *documentation = cJSON_AddObjectToObject(item, "documentation");
  cJSON_AddStringToObject(documentation, "kind", "markdown");
  cJSON_AddStringToObject(documentation, "value", text_built(&value));
  arena_release(&arena);
}

/* Menus give a detail one line. */
static const char *on_one_line(Arena *arena, const char *text) {
  TextBuilder line = {.arena = arena};
  for (const char *end = NULL; (end = strchr(text, '\n')); text = end + strspn(end, "\n ")) {
    text_append_bytes(&line, text, (size_t)(end - text));
    text_append(&line, " ");
  }
  text_append(&line, text);
  return text_built(&line);
}

void lsp_add_completion(LspCompletions *list, const EditorOffer *offer) {
  static const int KINDS[] = {
      [NAME_UNKNOWN] = TEXT,        [NAME_TYPE] = ENUM,        [NAME_CONSTRUCTOR] = ENUM_MEMBER,
      [NAME_DEFINITION] = FUNCTION, [NAME_PROGRAM] = METHOD,   [NAME_THEOREM] = CLASS,
      [NAME_VARIABLE] = VARIABLE,   [NAME_HYPOTHESIS] = FIELD, [NAME_STEP] = KEYWORD,
      [NAME_KEYWORD] = KEYWORD};
  Arena arena = {0};
  cJSON *item = add_item(list, offer->label, KINDS[offer->kind], offer->label);
  if (offer->detail) cJSON_AddStringToObject(item, "detail", on_one_line(&arena, offer->detail));
  if (offer->doc_comment) add_documentation(list, item, offer->doc_comment);
  arena_release(&arena);
}

void lsp_add_path_completion(LspCompletions *list, const char *name, bool is_folder) {
  add_item(list, name, is_folder ? FOLDER : FILE_ITEM, name);
}

void lsp_add_symbol_completion(LspCompletions *list, const char *abbreviation, const char *symbol) {
  cJSON *item = add_item(list, abbreviation, TEXT, symbol);
  cJSON_AddStringToObject(item, "filterText", abbreviation);
  cJSON_AddStringToObject(item, "detail", symbol);
}

static cJSON *edit_of(const LspDocument *document, size_t origin, const EditorOffer *offer) {
  cJSON *workspace_edit = lsp_workspace_edit(document->client);
  cJSON *edits = lsp_add_document_edits(workspace_edit, document);
  for (size_t i = 0; i < offer->edits.count; i++) {
    EditorEdit edit = offer->edits.items[i];
    lsp_add_text_edit(edits, document, (AmyRange){origin + edit.range.start, origin + edit.range.end},
                      edit.text);
  }
  return workspace_edit;
}

/* Takes over the edit. */
static cJSON *action_of(const LspClient *client, const EditorOffer *offer, cJSON *edit) {
  cJSON *action = cJSON_CreateObject();
  json_add_visible(action, "title", offer->label);
  if (!client->reads_action_literals) {
    cJSON_AddStringToObject(action, "command", LSP_APPLY_EDIT_COMMAND);
    cJSON_AddItemToArray(cJSON_AddArrayToObject(action, "arguments"), edit);
    return action;
  }
  cJSON_AddStringToObject(action, "kind", "quickfix");
  if (offer->is_preferred && client->reads_preferred_actions) cJSON_AddTrueToObject(action, "isPreferred");
  cJSON_AddItemToObject(action, "edit", edit);
  return action;
}

static bool has_equal(const cJSON *list, const cJSON *value) {
  for (const cJSON *item = list->child; item; item = item->next)
    if (cJSON_Compare(item, value, true)) return true;
  return false;
}

void lsp_add_code_actions(cJSON *list, const LspDocument *document, size_t origin, EditorOffers offers) {
  for (size_t i = 0; i < offers.count; i++) {
    cJSON *action =
        action_of(document->client, &offers.items[i], edit_of(document, origin, &offers.items[i]));
    if (has_equal(list, action))
      cJSON_Delete(action);
    else
      cJSON_AddItemToArray(list, action);
  }
}

cJSON *lsp_search_results(EditorOffers offers) {
  cJSON *list = cJSON_CreateArray();
  for (size_t i = 0; i < offers.count; i++) {
    cJSON *item = json_append_object(list);
    cJSON_AddStringToObject(item, "name", offers.items[i].label);
    cJSON_AddStringToObject(item, "statement", offers.items[i].detail);
    if (offers.items[i].doc_comment) cJSON_AddStringToObject(item, "doc", offers.items[i].doc_comment);
  }
  return list;
}

static void add_lemmas(cJSON *object, EditorLemmas lemmas) {
  if (lemmas.count)
    cJSON_AddItemToObject(object, "lemmas", cJSON_CreateStringArray(lemmas.items, (int)lemmas.count));
}

static void fill_trace_line(cJSON *item, const EditorTraceLine *line) {
  json_add_integer(item, "depth", (int64_t)line->depth);
  if (line->omitted) {
    json_add_integer(item, "omitted", (int64_t)line->omitted);
    return;
  }
  if (line->rule) cJSON_AddStringToObject(item, "rule", line->rule);
  if (line->conclusion) json_add_visible(item, "conclusion", line->conclusion);
  if (line->assumed) json_add_visible(item, "assumed", line->assumed);
  cJSON_AddStringToObject(item, "result", line->result);
  add_lemmas(item, line->lemmas);
  if (line->reason) json_add_visible(item, "reason", line->reason);
}

cJSON *lsp_trace(const LspDocument *document, size_t origin, const EditorTrace *trace) {
  cJSON *result = cJSON_CreateObject();
  json_add_integer(result, "version", document->version);
  cJSON_AddItemToObject(
      result, "step", lsp_range(document, (AmyRange){origin + trace->step.start, origin + trace->step.end}));
  cJSON_AddBoolToObject(result, "succeeded", trace->succeeded);
  if (trace->message) json_add_visible(result, "message", trace->message);
  add_lemmas(result, trace->lemmas);
  cJSON *lines = cJSON_AddArrayToObject(result, "lines");
  for (size_t i = 0; i < trace->lines.count; i++)
    fill_trace_line(json_append_object(lines), &trace->lines.items[i]);
  json_add_visible(result, "rendered", trace->rendered);
  return result;
}

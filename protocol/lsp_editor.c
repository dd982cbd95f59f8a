#include "protocol/lsp_editor.h"

/* ---- Places ---- */

static void add_position(cJSON *object, const char *key, AmyPosition position) {
  cJSON *added = cJSON_AddObjectToObject(object, key);
  json_add_integer(added, "line", (int64_t)position.line);
  json_add_integer(added, "character", (int64_t)position.column);
}

cJSON *lsp_range_between(AmyPosition start, AmyPosition end) {
  cJSON *range = cJSON_CreateObject();
  add_position(range, "start", start);
  add_position(range, "end", end);
  return range;
}

cJSON *lsp_location(const char *uri, cJSON *range) {
  cJSON *location = cJSON_CreateObject();
  cJSON_AddStringToObject(location, "uri", uri);
  cJSON_AddItemToObject(location, "range", range);
  return location;
}

cJSON *lsp_highlights(const LspDocument *document, EditorPlaces places) {
  enum { READ = 2, WRITE };
  cJSON *list = cJSON_CreateArray();
  for (size_t i = 0; i < places.count; i++) {
    cJSON *item = json_append_object(list);
    cJSON_AddItemToObject(item, "range", lsp_range(document, places.items[i].range));
    json_add_integer(item, "kind", places.items[i].is_binder ? WRITE : READ);
  }
  return list;
}

/* ---- Structure ---- */

static cJSON *symbol_named(EditorSymbol symbol, LspKinds kinds) {
  enum { CLASS = 5, METHOD, CONSTRUCTOR = 9, ENUM, FUNCTION = 12, ENUM_MEMBER = 22 };
  static const int KINDS[NAME_ALIAS + 1] = {[NAME_TYPE] = ENUM,
                                            [NAME_CONSTRUCTOR] = ENUM_MEMBER,
                                            [NAME_DEFINITION] = FUNCTION,
                                            [NAME_PROGRAM] = METHOD,
                                            [NAME_THEOREM] = CLASS};
  cJSON *object = cJSON_CreateObject();
  cJSON_AddStringToObject(object, "name", symbol.name);
  bool is_unknown = KINDS[symbol.kind] == ENUM_MEMBER && !lsp_has_kind(kinds, ENUM_MEMBER);
  json_add_integer(object, "kind", is_unknown ? CONSTRUCTOR : KINDS[symbol.kind]);
  return object;
}

cJSON *lsp_symbol_tree(const LspDocument *document, EditorSymbols symbols) {
  cJSON *list = cJSON_CreateArray();
  cJSON *constructors = list;
  for (size_t i = 0; i < symbols.count; i++) {
    EditorSymbol symbol = symbols.items[i];
    cJSON *item = symbol_named(symbol, document->client->document_symbol_kinds);
    cJSON_AddItemToObject(item, "range", lsp_range(document, symbol.range));
    cJSON_AddItemToObject(item, "selectionRange", lsp_range(document, symbol.name_range));
    cJSON_AddItemToArray(symbol.kind == NAME_CONSTRUCTOR ? constructors : list, item);
    if (symbol.kind == NAME_TYPE) constructors = cJSON_AddArrayToObject(item, "children");
  }
  return list;
}

cJSON *lsp_flat_symbol(const LspDocument *document, EditorSymbol symbol, LspKinds kinds) {
  cJSON *item = symbol_named(symbol, kinds);
  cJSON_AddItemToObject(item, "location",
                        lsp_location(document->uri, lsp_range(document, symbol.name_range)));
  return item;
}

cJSON *lsp_folds(EditorFolds folds) {
  cJSON *list = cJSON_CreateArray();
  for (size_t i = 0; i < folds.count; i++) {
    cJSON *item = json_append_object(list);
    json_add_integer(item, "startLine", (int64_t)folds.items[i].first_line);
    json_add_integer(item, "endLine", (int64_t)folds.items[i].last_line);
    if (folds.items[i].is_comment) cJSON_AddStringToObject(item, "kind", "comment");
  }
  return list;
}

/* Written out by hand: a tree would have five nodes for each name. */
cJSON *lsp_semantic_tokens(const LspDocument *document, EditorNames names) {
  Arena arena = {0};
  TextBuilder data = {.arena = &arena};
  AmyPosition last = {0, 0};
  text_append(&data, "[");
  for (size_t i = 0; i < names.count; i++) {
    EditorName name = names.items[i];
    AmyPosition start = amy_position_of(document->source, name.range.start, document->encoding);
    AmyPosition end = amy_position_of(document->source, name.range.end, document->encoding);
    text_append_format(&data, "%s%zu,%zu,%zu,%d,%d", i ? "," : "", start.line - last.line,
                       start.column - (start.line == last.line ? last.column : 0), end.column - start.column,
                       (int)name.kind - NAME_TYPE,
                       name.is_binder | name.is_random << 1 | name.is_in_library << 2);
    last = start;
  }
  text_append(&data, "]");
  cJSON *result = cJSON_CreateObject();
  cJSON_AddRawToObject(result, "data", text_built(&data));
  arena_release(&arena);
  return result;
}

cJSON *lsp_inlay_hints(const LspDocument *document, EditorHints hints) {
  enum { TYPE = 1 };
  Arena arena = {0};
  cJSON *list = cJSON_CreateArray();
  for (size_t i = 0; i < hints.count; i++) {
    EditorHint hint = hints.items[i];
    cJSON *item = json_append_object(list);
    add_position(item, "position", amy_position_of(document->source, hint.offset, document->encoding));
    cJSON_AddStringToObject(item, "label", text_format(&arena, "%s %s", hint.is_type ? ":" : "⇒", hint.text));
    cJSON_AddTrueToObject(item, "paddingLeft");
    if (hint.is_type) json_add_integer(item, "kind", TYPE);
  }
  arena_release(&arena);
  return list;
}

/* ---- Edits ---- */

cJSON *lsp_workspace_edit(const LspClient *client) {
  cJSON *edit = cJSON_CreateObject();
  if (client->checks_edit_versions)
    cJSON_AddArrayToObject(edit, "documentChanges");
  else
    cJSON_AddObjectToObject(edit, "changes");
  return edit;
}

cJSON *lsp_add_document_edits(cJSON *workspace_edit, const LspDocument *document) {
  cJSON *changes = workspace_edit->child;
  if (!cJSON_IsArray(changes)) return cJSON_AddArrayToObject(changes, document->uri);
  cJSON *change = json_append_object(changes);
  cJSON *identity = cJSON_AddObjectToObject(change, "textDocument");
  cJSON_AddStringToObject(identity, "uri", document->uri);
  if (!document->is_on_disk)
    json_add_integer(identity, "version", document->version);
  else
    cJSON_AddNullToObject(identity, "version");
  return cJSON_AddArrayToObject(change, "edits");
}

void lsp_add_text_edit(cJSON *edits, const LspDocument *document, AmyRange range, const char *text) {
  cJSON *edit = json_append_object(edits);
  cJSON_AddItemToObject(edit, "range", lsp_range(document, range));
  cJSON_AddStringToObject(edit, "newText", text);
}

/* What the client and the server offer each other for the editor features. */
#include "protocol/lsp_editor.h"

/* In the order of NameKind, from NAME_TYPE on. */
static const char *const TOKEN_TYPES[] = {"type",     "enumMember", "function", "method",  "class",
                                          "variable", "parameter",  "macro",    "keyword", "namespace"};
static const char *const TOKEN_MODIFIERS[] = {"declaration", "random", "defaultLibrary"};

_Static_assert(ARRAY_LENGTH(TOKEN_TYPES) == NAME_ALIAS, "each kind of name has a type of token");

static const cJSON *feature(const cJSON *capabilities, const char *group, const char *name) {
  return json_get(json_get(capabilities, group), name);
}

static bool supports(const cJSON *feature, const char *flag) {
  return cJSON_IsTrue(json_get(feature, flag));
}

/* Without a list, a client knows those of the protocol's first version. */
static LspKinds read_kinds(const cJSON *feature, const char *key) {
  enum { LAST_FIRST_KIND = 18, LAST_BIT = 31 };
  const cJSON *list = json_get(json_get(feature, key), "valueSet");
  if (!cJSON_IsArray(list)) return (2U << LAST_FIRST_KIND) - 1;
  LspKinds kinds = 0;
  int64_t kind = 0;
  for (const cJSON *item = list->child; item; item = item->next)
    if (json_integer(item, &kind) && kind > 0 && kind <= LAST_BIT) kinds |= 1U << kind;
  return kinds;
}

bool lsp_prefers_markdown(const cJSON *formats) {
  for (const cJSON *item = cJSON_IsArray(formats) ? formats->child : NULL; item; item = item->next) {
    const char *format = json_string(item);
    if (format && text_equal(format, "plaintext")) return false;
    if (format && text_equal(format, "markdown")) return true;
  }
  return false;
}

void lsp_read_editor_client(const cJSON *capabilities, LspClient *client) {
  const cJSON *completion = feature(capabilities, "textDocument", "completion");
  const cJSON *item = json_get(completion, "completionItem");
  const cJSON *symbols = feature(capabilities, "textDocument", "documentSymbol");
  const cJSON *actions = feature(capabilities, "textDocument", "codeAction");
  client->completes_in_markdown = lsp_prefers_markdown(json_get(item, "documentationFormat"));
  client->completion_kinds = read_kinds(completion, "completionItemKind");
  client->nests_symbols = supports(symbols, "hierarchicalDocumentSymbolSupport");
  client->document_symbol_kinds = read_kinds(symbols, "symbolKind");
  client->workspace_symbol_kinds = read_kinds(feature(capabilities, "workspace", "symbol"), "symbolKind");
  client->reads_action_literals = cJSON_IsObject(json_get(actions, "codeActionLiteralSupport"));
  client->reads_preferred_actions = supports(actions, "isPreferredSupport");
  client->prepares_renames = supports(feature(capabilities, "textDocument", "rename"), "prepareSupport");
  client->applies_edits = supports(json_get(capabilities, "workspace"), "applyEdit");
  client->checks_edit_versions =
      supports(feature(capabilities, "workspace", "workspaceEdit"), "documentChanges");
  client->refreshes_tokens = supports(feature(capabilities, "workspace", "semanticTokens"), "refreshSupport");
  client->refreshes_hints = supports(feature(capabilities, "workspace", "inlayHint"), "refreshSupport");
}

static void add_strings(cJSON *object, const char *key, const char *const *strings, size_t count) {
  cJSON_AddItemToObject(object, key, cJSON_CreateStringArray(strings, (int)count));
}

static void add_actions(const LspClient *client, cJSON *capabilities) {
  static const char *const KINDS[] = {"quickfix"};
  static const char *const COMMANDS[] = {LSP_APPLY_EDIT_COMMAND};
  if (client->reads_action_literals) {
    add_strings(cJSON_AddObjectToObject(capabilities, "codeActionProvider"), "codeActionKinds", KINDS,
                ARRAY_LENGTH(KINDS));
    return;
  }
  cJSON_AddTrueToObject(capabilities, "codeActionProvider");
  add_strings(cJSON_AddObjectToObject(capabilities, "executeCommandProvider"), "commands", COMMANDS,
              ARRAY_LENGTH(COMMANDS));
}

void lsp_add_editor_capabilities(const LspClient *client, cJSON *capabilities) {
  static const char *const PLAIN[] = {"definitionProvider",        "referencesProvider",
                                      "documentHighlightProvider", "documentSymbolProvider",
                                      "workspaceSymbolProvider",   "foldingRangeProvider",
                                      "inlayHintProvider"};
  static const char *const TRIGGERS[] = {"\\", "\"", "/", "#", "."};
  for (size_t i = 0; i < ARRAY_LENGTH(PLAIN); i++) cJSON_AddTrueToObject(capabilities, PLAIN[i]);
  if (client->prepares_renames)
    cJSON_AddTrueToObject(cJSON_AddObjectToObject(capabilities, "renameProvider"), "prepareProvider");
  else
    cJSON_AddTrueToObject(capabilities, "renameProvider");
  add_strings(cJSON_AddObjectToObject(capabilities, "completionProvider"), "triggerCharacters", TRIGGERS,
              ARRAY_LENGTH(TRIGGERS));
  add_actions(client, capabilities);
  cJSON *tokens = cJSON_AddObjectToObject(capabilities, "semanticTokensProvider");
  cJSON *legend = cJSON_AddObjectToObject(tokens, "legend");
  add_strings(legend, "tokenTypes", TOKEN_TYPES, ARRAY_LENGTH(TOKEN_TYPES));
  add_strings(legend, "tokenModifiers", TOKEN_MODIFIERS, ARRAY_LENGTH(TOKEN_MODIFIERS));
  cJSON_AddTrueToObject(tokens, "full");
  cJSON_AddTrueToObject(tokens, "range");
  cJSON *folders =
      cJSON_AddObjectToObject(cJSON_AddObjectToObject(capabilities, "workspace"), "workspaceFolders");
  cJSON_AddTrueToObject(folders, "supported");
  cJSON_AddTrueToObject(folders, "changeNotifications");
}

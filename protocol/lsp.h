/* lsp.h: the types of the Language Server Protocol, to and from JSON. The caller owns what is returned. */
#ifndef PROTOCOL_LSP_H
#define PROTOCOL_LSP_H

#include "amaryllis.h"
#include "protocol/json.h"

#define LSP_LANGUAGE "amaryllis"

typedef const char *LspUriFinder(void *context, Arena *arena, const char *canonical_path);

/* A set of the protocol's numbers for kinds, with a bit for each. */
typedef uint32_t LspKinds;

/* What `initialize` says of the client. */
typedef struct LspClient {
  AmyEncoding encoding;
  bool reads_markdown, watches_files, reads_related_information;
  bool completes_in_markdown, nests_symbols, checks_edit_versions, refreshes_tokens, refreshes_hints;
  bool prepares_renames, reads_action_literals, reads_preferred_actions, applies_edits, shows_progress;
  LspKinds completion_kinds, document_symbol_kinds, workspace_symbol_kinds;
  int64_t process_id; /* 0 if it gave none. */
  LspUriFinder *find_uri;
  void *context; /* For `find_uri`. */
} LspClient;

/* A document as the client knows it. */
typedef struct LspDocument {
  AmyDocument *source;
  const char *uri; /* In the client's own spelling. */
  int64_t version;
  AmyEncoding encoding;
  const LspClient *client; /* NULL on the command line. */
  bool is_on_disk;         /* The client has not opened it, so it has no version. */
} LspDocument;

/* One of the `contentChanges`. Without a range in the message, it spans any text. */
typedef struct LspChange {
  AmyPosition start, end;
  const char *text;
  size_t length;
  bool is_whole;
} LspChange;

typedef enum LspMessageType { LSP_MESSAGE_ERROR = 1, LSP_MESSAGE_WARNING } LspMessageType;

LspClient lsp_read_client(const cJSON *params);

/* False if the value has another shape. */
bool lsp_read_position(const cJSON *value, AmyPosition *position);
bool lsp_read_change(Arena *arena, const cJSON *value, LspChange *change);

cJSON *lsp_initialize_result(const LspClient *client, const char *server_version);
cJSON *lsp_watch_registration(void);
cJSON *lsp_message(LspMessageType type, const char *text);

/* The URI by which the client of `document` knows a file, or would. */
const char *lsp_uri_of(Arena *arena, const LspDocument *document, const char *canonical_path);

cJSON *lsp_range(const LspDocument *document, AmyRange range);

/* The parameters of `window/workDoneProgress/create`, and of the first and the last `$/progress`. */
cJSON *lsp_work_token(size_t token);
cJSON *lsp_work_begin(size_t token, const char *title);
cJSON *lsp_work_end(size_t token);

cJSON *lsp_statistics(AmyCounters counters);

#endif

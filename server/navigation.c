/* Definitions, references and renaming. */
#include "server/requests.h"

#include "protocol/uri.h"
#include "server/library_source.h"
#include "server/project.h"

/* False while the declaration at the position is being checked. */
static bool find_target(const Request *request, EditorTarget *target) {
  const LspDocument *document = &request->buffer->document;
  if (!editor_is_ready(document->source, request->range)) return false;
  *target = editor_target(request->scratch, document->source, request->range.start, document->encoding);
  return true;
}

static cJSON *location_of(const Request *request, EditorPlace place) {
  LspDocument document = project_describe(request->scratch, request->session, place.document);
  return lsp_location(document.uri, lsp_range(&document, place.range));
}

static void answer_in_library(Request *request, const EditorTarget *target) {
  Arena *arena = request->scratch;
  const char *folder = library_source_folder(arena, request->session->workspace);
  if (!folder) {
    request_refuse(request, RPC_REQUEST_FAILED,
                   "cannot write the library's source; set XDG_CACHE_HOME to a folder that you may write to");
    return;
  }
  const char *uri = uri_of_path(arena, text_format(arena, "%s/%s", folder, target->library_file));
  request_answer(request, lsp_location(uri, lsp_range_between(target->library_start, target->library_end)));
}

void on_definition(Request *request) {
  EditorTarget target;
  if (!find_target(request, &target)) return;
  if (target.library_file)
    answer_in_library(request, &target);
  else
    request_answer(request, target.found ? location_of(request, target.definition) : NULL);
}

/* Returns NULL, or why files of the workspace may be missing. */
static const char *hold_project(Request *request, const EditorTarget *target) {
  request->holds_project = true;
  const char *gap = project_load(request->session);
  if (!gap && target->definition.document)
    project_load_importers(request->session, target->definition.document);
  return gap;
}

/* Beyond the workspace a search cannot be complete, so that one was cut short is no reason to refuse. */
static void warn_of_unsearched(Request *request, const EditorTarget *target) {
  const char *folder = project_unsearched_folder(request->session);
  if (folder && !target->is_local)
    session_show(request->session, LSP_MESSAGE_WARNING,
                 text_format(request->scratch,
                             "uses outside the workspace may be missing: %s is too large to search", folder));
}

void on_references(Request *request) {
  EditorTarget target;
  if (!find_target(request, &target)) return;
  const char *gap = target.found ? hold_project(request, &target) : NULL;
  EditorPlaces places =
      editor_references(request->scratch, request->buffer->document.source, request->range.start, true);
  if (places.is_waiting) return;
  if (gap && !target.is_local)
    session_show(request->session, LSP_MESSAGE_WARNING,
                 text_format(request->scratch, "some references may be missing: %s", gap));
  warn_of_unsearched(request, &target);
  bool takes_binder = !cJSON_IsFalse(json_get(json_get(request->params, "context"), "includeDeclaration"));
  cJSON *list = cJSON_CreateArray();
  for (size_t i = 0; i < places.count; i++)
    if (takes_binder || !places.items[i].is_binder)
      cJSON_AddItemToArray(list, location_of(request, places.items[i]));
  request_answer(request, list);
}

void on_highlights(Request *request) {
  const LspDocument *document = &request->buffer->document;
  EditorPlaces places = editor_references(request->scratch, document->source, request->range.start, false);
  if (!places.is_waiting) request_answer(request, lsp_highlights(document, places));
}

/* False if the request must wait, or has been refused. */
static bool plan_rename(Request *request, const char *new_name, EditorPlaces *places) {
  *places = editor_rename(request->scratch, request->buffer->document.source, request->range.start, new_name);
  if (places->objection) request_refuse(request, RPC_REQUEST_FAILED, places->objection);
  return !places->is_waiting && !places->objection;
}

void on_prepare_rename(Request *request) {
  EditorPlaces places;
  EditorTarget target;
  if (plan_rename(request, NULL, &places) && find_target(request, &target))
    request_answer(request, lsp_range(&request->buffer->document, target.name));
}

static cJSON *rename_edit(const Request *request, EditorPlaces places, const char *new_name) {
  cJSON *result = lsp_workspace_edit(&request->session->client);
  LspDocument document = {0};
  cJSON *edits = NULL;
  for (size_t i = 0; i < places.count; i++) {
    if (places.items[i].document != document.source) {
      document = project_describe(request->scratch, request->session, places.items[i].document);
      edits = lsp_add_document_edits(result, &document);
    }
    lsp_add_text_edit(edits, &document, places.items[i].range, new_name);
  }
  return result;
}

/* Edits made for a text that is not the editor's would damage it. NULL if no open text is such. */
static const char *find_lost_edit(Request *request) {
  for (const Buffer *buffer = request->session->buffers; buffer; buffer = buffer->next)
    if (buffer->is_out_of_step)
      return text_format(request->scratch, "%s: " BUFFER_OUT_OF_STEP, buffer->document.uri);
  return NULL;
}

void on_rename(Request *request) {
  const char *new_name = request_string(request, "newName");
  EditorPlaces places;
  EditorTarget target;
  if (request->has_lost_position)
    request_refuse(request, RPC_REQUEST_FAILED, "the name was edited before it could be renamed");
  if (request->is_answered || !plan_rename(request, NULL, &places) || !find_target(request, &target)) return;
  const char *gap = hold_project(request, &target);
  const char *lost_edit = find_lost_edit(request);
  if (lost_edit)
    request_refuse(request, RPC_REQUEST_FAILED, lost_edit);
  else if (gap && !target.is_local)
    request_refuse(request, RPC_REQUEST_FAILED,
                   text_format(request->scratch, "a use could be missed: %s", gap));
  if (request->is_answered || !plan_rename(request, new_name, &places)) return;
  warn_of_unsearched(request, &target);
  request_answer(request, rename_edit(request, places, new_name));
}

#include "protocol/lsp_results.h"

#include "editor.h"
#include "protocol/markdown.h"

enum { RELATED_LIMIT = 50 };

static void add_identity(cJSON *object, const LspDocument *document) {
  cJSON_AddStringToObject(object, "uri", document->uri);
  json_add_integer(object, "version", document->version);
}

static cJSON *location_of(const LspDocument *viewer, const AmyGap *gap) {
  Arena arena = {0};
  cJSON *location = cJSON_CreateObject();
  bool is_here = gap->document == viewer->source && viewer->uri;
  cJSON_AddStringToObject(location, "uri",
                          is_here || !gap->path ? viewer->uri : lsp_uri_of(&arena, viewer, gap->path));
  cJSON_AddItemToObject(
      location, "range",
      lsp_range(&(LspDocument){.source = gap->document, .encoding = viewer->encoding}, gap->range));
  arena_release(&arena);
  return location;
}

static const char *gap_kind_name(AmyGapKind kind) {
  return kind == AMY_GAP_SORRY ? "sorry" : kind == AMY_GAP_AXIOM ? "axiom" : "error";
}

static void add_related(cJSON *item, const LspDocument *document, size_t index) {
  size_t count = 0;
  const AmyGap *gaps = amy_diagnostic_gaps(document->source, index, &count);
  cJSON *list = count > 0 ? cJSON_AddArrayToObject(item, "relatedInformation") : NULL;
  Arena arena = {0};
  for (size_t i = 0; i < count && i < RELATED_LIMIT; i++) {
    cJSON *related = json_append_object(list);
    cJSON_AddItemToObject(related, "location", location_of(document, &gaps[i]));
    cJSON_AddStringToObject(related, "message",
                            text_format(&arena, "%s: %s", gaps[i].name, gap_kind_name(gaps[i].kind)));
  }
  arena_release(&arena);
}

cJSON *lsp_add_diagnostic(cJSON *params, const LspDocument *document, AmyDiagnostic diagnostic) {
  cJSON *item = json_append_object(cJSON_GetObjectItemCaseSensitive(params, "diagnostics"));
  cJSON_AddItemToObject(item, "range", lsp_range(document, diagnostic.range));
  json_add_integer(item, "severity", diagnostic.severity); /* The numbers are the protocol's. */
  cJSON_AddStringToObject(item, "code", diagnostic.code);
  cJSON_AddStringToObject(item, "source", LSP_LANGUAGE);
  cJSON_AddStringToObject(item, "message", diagnostic.message);
  return item;
}

cJSON *lsp_diagnostics(const LspDocument *document) {
  cJSON *params = cJSON_CreateObject();
  add_identity(params, document);
  cJSON_AddArrayToObject(params, "diagnostics");
  size_t count = 0;
  const AmyDiagnostic *diagnostics = amy_diagnostics(document->source, &count);
  for (size_t i = 0; i < count; i++) {
    cJSON *item = lsp_add_diagnostic(params, document, diagnostics[i]);
    const char *goal = editor_diagnostic_goal(document->source, i);
    if (goal) cJSON_AddStringToObject(cJSON_AddObjectToObject(item, "data"), "goal", goal);
    if (document->client && document->client->reads_related_information) add_related(item, document, i);
  }
  return params;
}

cJSON *lsp_no_diagnostics(const char *uri) {
  cJSON *params = cJSON_CreateObject();
  cJSON_AddStringToObject(params, "uri", uri);
  cJSON_AddArrayToObject(params, "diagnostics");
  return params;
}

cJSON *lsp_progress(const LspDocument *document) {
  cJSON *params = cJSON_CreateObject();
  add_identity(cJSON_AddObjectToObject(params, "textDocument"), document);
  cJSON *list = cJSON_AddArrayToObject(params, "processing");
  size_t count = 0;
  const AmyRange *ranges = amy_processing(document->source, &count);
  for (size_t i = 0; i < count; i++) cJSON_AddItemToArray(list, lsp_range(document, ranges[i]));
  return params;
}

const char *lsp_status_name(AmyStatus status) {
  switch (status) {
  case AMY_PENDING: return "pending";
  case AMY_PROVED: return "proved";
  case AMY_ADMITTED: return "admitted";
  case AMY_REFUTED: return "refuted";
  case AMY_FAILED: break;
  }
  return "failed";
}

static void append_position(TextBuilder *text, const LspDocument *document, size_t offset) {
  AmyPosition position = amy_position_of(document->source, offset, document->encoding);
  text_append_format(text, "{\"line\":%zu,\"character\":%zu}", position.line, position.column);
}

/* Written out by hand, since a tree for a long file costs more than its recheck. No name needs escapes. */
const char *lsp_theorem_list(Arena *arena, const LspDocument *document, const AmyTheorem *theorems,
                             size_t count) {
  TextBuilder text = {.arena = arena};
  text_append(&text, "[");
  for (size_t i = 0; i < count; i++) {
    text_append_format(&text, "%s{\"name\":\"%s\",\"status\":\"%s\",\"range\":{\"start\":", i ? "," : "",
                       theorems[i].name, lsp_status_name(theorems[i].status));
    append_position(&text, document, theorems[i].range.start);
    text_append(&text, ",\"end\":");
    append_position(&text, document, theorems[i].range.end);
    text_append(&text, theorems[i].has_warning ? "},\"warning\":true}" : "}}");
  }
  text_append(&text, "]");
  return text_built(&text);
}

cJSON *lsp_theorems(const LspDocument *document, const char *list) {
  cJSON *params = cJSON_CreateObject();
  add_identity(cJSON_AddObjectToObject(params, "textDocument"), document);
  cJSON_AddRawToObject(params, "theorems", list);
  return params;
}

cJSON *lsp_theorem_changes(const LspDocument *document, const AmyTheoremChanges *changes) {
  Arena arena = {0};
  cJSON *params =
      lsp_theorems(document, lsp_theorem_list(&arena, document, changes->theorems, changes->count));
  arena_release(&arena);
  json_add_integer(params, "start", (int64_t)changes->start);
  json_add_integer(params, "removed", (int64_t)changes->removed);
  json_add_integer(params, "lineShift", changes->line_shift);
  cJSON *statuses = cJSON_AddArrayToObject(params, "statuses");
  for (size_t i = 0; i < changes->status_count; i++) {
    cJSON *item = json_append_object(statuses);
    json_add_integer(item, "index", (int64_t)changes->statuses[i].index);
    cJSON_AddStringToObject(item, "status", lsp_status_name(changes->statuses[i].status));
    if (changes->statuses[i].has_warning) cJSON_AddTrueToObject(item, "warning");
  }
  return params;
}

static void add_hypotheses(cJSON *goal, const char *key, AmyHypotheses hypotheses) {
  cJSON *list = cJSON_AddArrayToObject(goal, key);
  for (size_t i = 0; i < hypotheses.count; i++) {
    cJSON *item = json_append_object(list);
    cJSON_AddStringToObject(item, "name", hypotheses.items[i].name);
    cJSON_AddStringToObject(item, "text", hypotheses.items[i].text);
    if (hypotheses.items[i].changed) cJSON_AddTrueToObject(item, "changed");
  }
}

static void add_bars(cJSON *object, const AmyChart *chart) {
  if (chart->bar_count == 0) return;
  cJSON *bars = cJSON_AddArrayToObject(object, "bars");
  for (size_t i = 0; i < chart->bar_count; i++) {
    cJSON *bar = json_append_object(bars);
    cJSON_AddStringToObject(bar, "value", chart->bars[i].value);
    cJSON_AddStringToObject(bar, "probability", chart->bars[i].probability);
    cJSON_AddNumberToObject(bar, "weight", chart->bars[i].weight);
  }
  cJSON_AddStringToObject(object, "rest", chart->rest);
}

static void fill_goal(cJSON *object, const AmyGoal *goal) {
  add_hypotheses(object, "variables", goal->variables);
  add_hypotheses(object, "pure", goal->pure);
  add_hypotheses(object, "persistent", goal->persistent);
  add_hypotheses(object, "spatial", goal->spatial);
  cJSON *conditioned = cJSON_AddArrayToObject(object, "conditioned");
  for (size_t i = 0; i < goal->condition_count; i++) {
    cJSON *item = json_append_object(conditioned);
    cJSON_AddStringToObject(item, "text", goal->conditions[i].text);
    cJSON_AddStringToObject(item, "distribution", goal->conditions[i].distribution);
    add_bars(item, &goal->conditions[i].chart);
  }
  cJSON_AddStringToObject(object, "conclusion", goal->conclusion);
  if (goal->conclusion_changed) cJSON_AddTrueToObject(object, "conclusionChanged");
  cJSON *charts = cJSON_AddArrayToObject(object, "charts");
  for (size_t i = 0; i < goal->chart_count; i++) {
    cJSON *item = json_append_object(charts);
    cJSON_AddStringToObject(item, "label", goal->charts[i].label);
    add_bars(item, &goal->charts[i]);
  }
}

static void fill_verdict(cJSON *object, const LspDocument *document, const AmyVerdict *verdict) {
  cJSON_AddStringToObject(object, "name", verdict->name);
  cJSON_AddStringToObject(object, "status", lsp_status_name(verdict->status));
  if (verdict->reason) json_add_visible(object, "reason", verdict->reason);
  if (verdict->counterexample) cJSON_AddStringToObject(object, "counterexample", verdict->counterexample);
  if (verdict->warning_count > 0)
    cJSON_AddItemToObject(object, "warnings",
                          cJSON_CreateStringArray(verdict->warnings, (int)verdict->warning_count));
  cJSON *gaps = verdict->gap_count > 0 ? cJSON_AddArrayToObject(object, "restsOn") : NULL;
  for (size_t i = 0; i < verdict->gap_count; i++) {
    cJSON *item = json_append_object(gaps);
    cJSON_AddStringToObject(item, "name", verdict->gaps[i].name);
    cJSON_AddStringToObject(item, "kind", gap_kind_name(verdict->gaps[i].kind));
    cJSON_AddItemToObject(item, "location", location_of(document, &verdict->gaps[i]));
  }
}

cJSON *lsp_goals(const AmyAnswer *answer, const LspDocument *document) {
  cJSON *result = cJSON_CreateObject();
  json_add_integer(result, "version", document->version);
  if (answer->range.end > answer->range.start)
    cJSON_AddItemToObject(result, "step", lsp_range(document, answer->range));
  if (answer->error) json_add_visible(result, "error", answer->error);
  cJSON *goals = cJSON_AddArrayToObject(result, "goals");
  for (size_t i = 0; i < answer->goal_count; i++) fill_goal(json_append_object(goals), &answer->goals[i]);
  json_add_visible(result, "rendered", answer->rendered);
  if (answer->are_admitted) cJSON_AddTrueToObject(result, "admitted");
  if (answer->summary) cJSON_AddStringToObject(result, "summary", answer->summary);
  if (answer->remark) json_add_visible(result, "remark", answer->remark);
  if (answer->verdict) fill_verdict(cJSON_AddObjectToObject(result, "theorem"), document, answer->verdict);
  return result;
}

static void append_piece(TextBuilder *value, AmyPiece piece, bool as_markdown) {
  if (value->length > 0) text_append(value, "\n\n");
  if (!as_markdown)
    text_append(value, piece.text);
  else if (piece.is_code || piece.is_table)
    markdown_append_code(value, piece.is_table ? "text" : LSP_LANGUAGE, piece.text);
  else
    markdown_append_text(value, piece.text);
}

cJSON *lsp_hover(const AmyAnswer *answer, const LspDocument *document, bool as_markdown) {
  Arena arena = {0};
  TextBuilder value = {.arena = &arena};
  for (size_t i = 0; i < answer->piece_count; i++) append_piece(&value, answer->pieces[i], as_markdown);
  cJSON *result = cJSON_CreateObject();
  cJSON *contents = cJSON_AddObjectToObject(result, "contents");
  cJSON_AddStringToObject(contents, "kind", as_markdown ? "markdown" : "plaintext");
  json_add_visible(contents, "value", text_built(&value));
  cJSON_AddItemToObject(result, "range", lsp_range(document, answer->range));
  arena_release(&arena);
  return result;
}

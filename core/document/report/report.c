#include "document/report/report.h"

#include "document/workspace/update.h"

Report *report_of(AmyDocument *document) {
  workspace_update(document->workspace);
  DocumentReporting *reporting = &document->reporting;
  if (!reporting->report) {
    reporting->report = ARENA_NEW(&reporting->arena, Report);
    reporting->report->arena = &reporting->arena;
  }
  return reporting->report;
}

/* ---- Progress ---- */

bool amy_is_settled(const AmyDocument *document) {
  workspace_update(document->workspace);
  return !document->schedule.is_busy;
}

bool amy_is_checked_at_cursor(const AmyDocument *document) {
  workspace_update(document->workspace);
  const Unit *unit = document_unit_at(document, document->schedule.cursor);
  return !unit || (unit->place < document->scope.valid_count && !unit->needs_body);
}

static bool is_processing(const AmyDocument *document, const Unit *unit) {
  if (unit->place >= document->scope.valid_count || unit->needs_body || unit->search.is_needed) return true;
  return unit->kind == DECLARATION_IMPORT && unit->link.target && unit->link.target->schedule.is_busy;
}

static void list_processing(Report *report, const AmyDocument *document) {
  const Units *units = &document->units;
  for (size_t i = 0; i < units->count; i++) {
    if (!is_processing(document, units->items[i])) continue;
    size_t start = units->items[i]->start;
    while (i + 1 < units->count && is_processing(document, units->items[i + 1])) i++;
    const Unit *last = units->items[i];
    AmyRange range = {start, (size_t)last->start + last->source->outline.code_end};
    VECTOR_PUSH(report->arena, &report->processing, range);
  }
  size_t end = document_text(document).length;
  if (report->processing.count == 0) VECTOR_PUSH(report->arena, &report->processing, (AmyRange){end, end});
}

const AmyRange *amy_processing(AmyDocument *document, size_t *count) {
  Report *report = report_of(document);
  if (!report->has_processing && document->schedule.is_busy) list_processing(report, document);
  report->has_processing = true;
  *count = report->processing.count;
  return report->processing.items;
}

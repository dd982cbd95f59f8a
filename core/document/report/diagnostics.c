/* The diagnostics of a document: those of its declarations, and those that only the whole project shows. */
#include "document/report/report.h"

#include "editor.h"

/* Each importer has this error for itself, so it is not passed on. */
static const char FOREIGN_LIBRARY[] = "foreign-library";

static AmyRange keyword_range(const Unit *unit) {
  return unit_range(unit, unit->source, unit->source->outline.keyword_span);
}

static void add_entry(Report *report, Entry entry) {
  entry.diagnostic.message = text_visible(report->arena, entry.diagnostic.message);
  entry.order = report->entries.count;
  VECTOR_PUSH(report->arena, &report->entries, entry);
}

static void add(Report *report, AmyDiagnostic diagnostic, const Cause *cause) {
  add_entry(report, (Entry){.diagnostic = diagnostic, .cause = cause});
}

static void add_error(Report *report, AmyRange range, const char *code, const char *message) {
  add(report, (AmyDiagnostic){range, AMY_ERROR, code, message}, NULL);
}

static void add_about_gaps(Report *report, AmyDiagnostic diagnostic, Gaps gaps) {
  add_entry(report, (Entry){.diagnostic = diagnostic, .gaps = gaps});
}

static void add_findings(Report *report, const Unit *unit, const Findings *findings) {
  for (size_t i = 0; i < findings->diagnostic_count; i++) {
    Diagnostic found = findings->diagnostics[i];
    AmyRange range = unit_range(unit, findings->source, found.span);
    const char *goal = found.message + strlen(found.message) - found.goal_length;
    add_entry(report, (Entry){.diagnostic = {range, (AmySeverity)found.severity, found.code, found.message},
                              .goal = *goal ? text_visible(report->arena, goal) : NULL});
  }
}

static const Report *diagnosed_report(AmyDocument *document) {
  size_t count = 0;
  amy_diagnostics(document, &count);
  return document->reporting.report;
}

/* A file that two imports reach counts once. Its report may go before this one, so the names are copied. */
static void add_imported_sorries(Report *report, const AmyDocument *document, const Unit *unit,
                                 Gaps imported) {
  Arena *arena = report->arena;
  Gaps fresh = {0};
  for (size_t i = 0; i < imported.count; i++) {
    AmyGap gap = imported.items[i];
    if (!map_add(arena, &report->seen_sorries, gap.document, gap.range.start)) continue;
    gap.name = text_copy(arena, gap.name);
    VECTOR_PUSH(arena, &fresh, gap);
    VECTOR_PUSH(arena, &report->sorries, gap);
  }
  if (fresh.count == 0) return;
  const char *message =
      text_format(arena, "this import is unfinished: %s", gaps_text(arena, document, fresh));
  add_about_gaps(report, (AmyDiagnostic){unit_name_range(unit), AMY_WARNING, "sorry-in-import", message},
                 fresh);
}

static void add_import(Report *report, const AmyDocument *document, const Unit *unit) {
  Arena *arena = report->arena;
  const char *path = unit_name(arena, unit);
  if (unit->link.problem)
    add_error(report, unit_name_range(unit), "import",
              text_format(arena, "cannot import \"%s\": %s", path, unit->link.problem));
  if (!unit->link.target) return;
  const Report *imported = diagnosed_report(unit->link.target);
  report->imports_gaps |= imported->has_gaps;
  add_imported_sorries(report, document, unit, imported->sorries);
  const Cause *inner = imported->cause;
  if (!inner) return;
  Cause *cause = ARENA_NEW(arena, Cause);
  *cause = (Cause){text_copy(arena, inner->file ? inner->file : path), inner->line,
                   text_from_bytes(arena, inner->message, strcspn(inner->message, "\n"))};
  const char *message =
      text_format(arena, "\"%s\" has an error\n%s:%zu: %s", path, cause->file, cause->line, cause->message);
  add(report, (AmyDiagnostic){unit_name_range(unit), AMY_ERROR, "error-in-import", message}, cause);
}

static const char *origin_of(Arena *arena, const AmyDocument *document, const Unit *unit) {
  if (unit->kind == DECLARATION_IMPORT)
    return text_format(arena, "imported from \"%s\"", unit_name(arena, unit));
  return text_format(arena, "declared on line %zu", document_line_of(document, keyword_range(unit).start));
}

static void add_clash(Report *report, const AmyDocument *document, Clash clash) {
  Arena *arena = report->arena;
  const Unit *unit = document->units.items[clash.refused.place];
  const Binding *binding = clash.refused.binding;
  const char *origin = origin_of(arena, document, document->units.items[clash.earlier_place]);
  if (binding->space == NAMES_OF_ALIASES)
    add_error(report, unit_range(unit, binding->header->findings.source, binding->span), "duplicate-name",
              text_format(arena, "`%s` already qualifies the names %s; choose another alias", binding->name,
                          origin));
  else if (unit->kind == DECLARATION_IMPORT)
    add_error(report, unit_name_range(unit), "duplicate-name",
              text_format(arena, "this import brings another `%s`: that name is already %s", binding->name,
                          origin));
  else
    add_error(report, unit_range(unit, binding->header->findings.source, binding->span), "duplicate-name",
              text_format(arena, "`%s` is already %s", binding->name, origin));
}

/* An import gets one error, however many of its names are taken. */
static void add_clashes(Report *report, const AmyDocument *document) {
  const Table *table = document->scope.table;
  for (size_t i = 0; table && i < table->clashes.count; i++) {
    size_t place = table->clashes.items[i].refused.place;
    if (place >= document->scope.valid_count) return;
    if (strchr(table->clashes.items[i].refused.binding->name, '.')) continue; /* Its `def` clashes too. */
    bool repeats = i > 0 && table->clashes.items[i - 1].refused.place == place;
    if (!repeats || document->units.items[place]->kind != DECLARATION_IMPORT)
      add_clash(report, document, table->clashes.items[i]);
  }
}

/* NULL while that is not known. */
static const char *describe_standing(Arena *arena, const StatusTable *statuses, const Entity *entity) {
  const char *proved = "is proved, and rests on no axiom";
  if (!entity->promise) return proved;
  const TheoremStatus *theorem = status_of_promise(statuses, entity->promise);
  if (!theorem || theorem->status == AMY_PENDING) return NULL;
  if (theorem->is_axiom) return "is an axiom";
  if (theorem->status == AMY_PROVED) return proved;
  if (theorem->status != AMY_ADMITTED) return "is not proved: its proof has an error";
  if (theorem->gaps.count == 0 && theorem->standing.fulfilment)
    return "is admitted: this `#library` file is not the checker's own";
  if (theorem->gaps.count == 0) return "is admitted: its proof has a `sorry`";
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < theorem->gaps.count; i++)
    text_append_format(&text, "%s`%s`", i ? ", " : "is admitted: it rests on ", theorem->gaps.items[i]);
  return text_built(&text);
}

/* One status table serves every `#axioms` of the document. */
static void add_axioms(Report *report, const AmyDocument *document) {
  StatusTable statuses = {.arena = report->arena};
  for (size_t i = 0; i < report->inquiries.count; i++) {
    const Promise *promise = report->inquiries.items[i]->body->subject->promise;
    if (promise) status_table_want_promise(&statuses, promise);
  }
  status_table_judge(&statuses, document);
  for (size_t i = 0; i < report->inquiries.count; i++) {
    const Unit *unit = report->inquiries.items[i];
    const Entity *entity = unit->body->subject;
    const char *standing = describe_standing(report->arena, &statuses, entity);
    if (!standing) continue;
    const char *message =
        text_format(report->arena, "`%s` %s", document_name_of(report->arena, document, entity), standing);
    add(report, (AmyDiagnostic){keyword_range(unit), AMY_INFORMATION, "axioms", message}, NULL);
  }
}

/* A gap in this file has a diagnostic of its own. */
static void add_imported_gaps(Report *report, const AmyDocument *document, const StatusTable *statuses,
                              const Unit *unit) {
  Gaps all = gaps_of_theorem(statuses, status_of_unit(statuses, unit));
  Gaps imported = {0};
  for (size_t i = 0; i < all.count; i++)
    if (all.items[i].document != document) VECTOR_PUSH(report->arena, &imported, all.items[i]);
  if (imported.count == 0) return;
  const char *message =
      text_format(report->arena, "`%s` is only admitted: it rests on %s", unit_name(report->arena, unit),
                  gaps_text(report->arena, document, imported));
  add_about_gaps(report, (AmyDiagnostic){unit_name_range(unit), AMY_INFORMATION, "rests-on", message},
                 imported);
}

static void add_rests_on(Report *report, const AmyDocument *document) {
  const Units *citing = &document->sets[UNITS_CITING];
  StatusTable statuses = {.arena = report->arena};
  for (size_t i = 0; i < citing->count; i++) status_table_want_unit(&statuses, citing->items[i]);
  status_table_judge(&statuses, document);
  for (size_t i = 0; i < citing->count; i++)
    if (citing->items[i]->is_named_theorem) add_imported_gaps(report, document, &statuses, citing->items[i]);
}

static void add_library_directive(Report *report, const AmyDocument *document, const Unit *unit) {
  if (unit->place > 1 || (unit->place == 1 && document->units.items[0]->kind != DECLARATION_NONE))
    add_error(report, keyword_range(unit), "syntax-error",
              "`#library` must be the first declaration of a file");
  else if (document->scope.is_foreign_library)
    add_error(
        report, keyword_range(unit), FOREIGN_LIBRARY,
        "nothing here counts as proved: `#library` lets a file say what the notation means, and this one, or "
        "one that it imports, is not the checker's own");
}

static void add_unit(Report *report, AmyDocument *document, const Unit *unit) {
  if (unit->has_diagnostics && unit->header) add_findings(report, unit, &unit->header->findings);
  if (unit->has_diagnostics && unit->body) add_findings(report, unit, &unit->body->findings);
  if (unit_vacuity(unit)) add_findings(report, unit, unit_vacuity(unit));
  if (unit_counterexample(unit))
    add_error(report, unit_name_range(unit), "refuted",
              text_format(report->arena, "this is false: %s", unit_counterexample(unit)));
  if (unit->kind == DECLARATION_IMPORT) add_import(report, document, unit);
  if (unit->kind == DECLARATION_AXIOMS && unit->place < document->scope.valid_count && !unit->needs_body &&
      unit->body && unit->body->subject)
    VECTOR_PUSH(report->arena, &report->inquiries, unit);
  if (unit->kind == DECLARATION_LIBRARY) add_library_directive(report, document, unit);
  if (unit_has_sorry(unit)) {
    AmyGap gap = gap_of_unit(report->arena, document, unit);
    if (gap.kind == AMY_GAP_SORRY) VECTOR_PUSH(report->arena, &report->sorries, gap);
  }
  report->has_gaps |= unit->kind == DECLARATION_AXIOM;
}

static int compare_entries(const void *left_entry, const void *right_entry) {
  const Entry *left = left_entry;
  const Entry *right = right_entry;
  if (left->diagnostic.range.start != right->diagnostic.range.start)
    return left->diagnostic.range.start < right->diagnostic.range.start ? -1 : 1;
  return (left->order > right->order) - (left->order < right->order);
}

static void list_diagnostics(Report *report, AmyDocument *document) {
  if (document->text.excess) add_error(report, (AmyRange){0, 0}, "limit", document->text.excess);
  Units reported = unit_set_sorted(report->arena, document, UNITS_REPORTED);
  for (size_t i = 0; i < reported.count; i++) add_unit(report, document, reported.items[i]);
  add_axioms(report, document);
  add_clashes(report, document);
  if (report->imports_gaps) add_rests_on(report, document);
  size_t count = report->entries.count;
  if (count > 1) qsort(report->entries.items, count, sizeof(Entry), compare_entries);
  report->diagnostics = ARENA_ARRAY(report->arena, AmyDiagnostic, count);
  for (size_t i = 0; i < count; i++) {
    const Entry *entry = &report->entries.items[i];
    report->diagnostics[i] = entry->diagnostic;
    if (report->cause || entry->diagnostic.severity != AMY_ERROR || entry->diagnostic.code == FOREIGN_LIBRARY)
      continue;
    Cause own = {NULL, document_line_of(document, entry->diagnostic.range.start), entry->diagnostic.message};
    report->cause = entry->cause ? entry->cause : arena_copy(report->arena, &own, sizeof own);
  }
  report->has_gaps |= report->imports_gaps || report->sorries.count > 0 || report->cause;
}

const AmyDiagnostic *amy_diagnostics(AmyDocument *document, size_t *count) {
  Report *report = report_of(document);
  if (!report->has_diagnostics) list_diagnostics(report, document);
  report->has_diagnostics = true;
  *count = report->entries.count;
  return report->diagnostics;
}

const AmyGap *amy_diagnostic_gaps(AmyDocument *document, size_t index, size_t *count) {
  const Report *report = diagnosed_report(document);
  Gaps gaps = index < report->entries.count ? report->entries.items[index].gaps : (Gaps){0};
  *count = gaps.count;
  return gaps.items;
}

const char *editor_diagnostic_goal(AmyDocument *document, size_t index) {
  return diagnosed_report(document)->entries.items[index].goal;
}

/* The lists that the caller reads. Each is made when it is first asked for, and kept until the document or
 * one of its imports changes. */
#include "document/ledger.h"

/* The first error of a file, or of what it imports. */
typedef struct Cause {
  const char *file; /* As its import spells it; NULL for the file itself. */
  size_t line;
  const char *message;
} Cause;

typedef struct Entry {
  AmyDiagnostic diagnostic;
  size_t order;
  const Cause *cause; /* Of an error that only passes on another. */
} Entry;

struct Report {
  Arena arena;
  bool has_diagnostics, has_processing, has_theorems;
  VECTOR(Entry) entries;
  VECTOR(const Unit *) inquiries; /* The `#axioms` that have found their theorem. */
  AmyDiagnostic *diagnostics;
  const Cause *cause; /* NULL if there is no error. */
  VECTOR(AmyRange) processing;
  VECTOR(AmyTheorem) theorems;
};

static Report *report_of(AmyDocument *document) {
  workspace_update(document->workspace);
  if (!document->report) document->report = HEAP_NEW(Report);
  return document->report;
}

void report_destroy(Report *report) {
  if (report) arena_release(&report->arena);
  free(report);
}

static AmyRange keyword_range(const Unit *unit) {
  return unit_range(unit, unit->source, unit->source->outline.keyword_span);
}

static AmyRange name_range(const Unit *unit) {
  return unit_range(unit, unit->source, unit->source->outline.name_span);
}

static size_t line_of(const AmyDocument *document, size_t offset) {
  return amy_position_of(document, offset, AMY_CODE_POINTS).line + 1;
}

/* ---- Diagnostics ---- */

static void add(Report *report, AmyDiagnostic diagnostic, const Cause *cause) {
  VECTOR_PUSH(&report->arena, &report->entries, (Entry){diagnostic, report->entries.count, cause});
}

static void add_error(Report *report, AmyRange range, const char *code, const char *message) {
  add(report, (AmyDiagnostic){range, AMY_ERROR, code, message}, NULL);
}

static void add_findings(Report *report, const Unit *unit, const Findings *findings) {
  for (size_t i = 0; i < findings->diagnostic_count; i++) {
    Diagnostic found = findings->diagnostics[i];
    AmyRange range = unit_range(unit, findings->source, found.span);
    add(report, (AmyDiagnostic){range, (AmySeverity)found.severity, found.code, found.message}, NULL);
  }
}

static const Cause *first_cause(AmyDocument *document) {
  size_t count = 0;
  amy_diagnostics(document, &count);
  return document->report->cause;
}

static void add_import(Report *report, const Unit *unit) {
  Arena *arena = &report->arena;
  const char *path = unit_name(arena, unit);
  if (unit->link.problem)
    add_error(report, name_range(unit), "import",
              text_format(arena, "cannot import \"%s\": %s", path, unit->link.problem));
  const Cause *inner = unit->link.target ? first_cause(unit->link.target) : NULL;
  if (!inner) return;
  Cause *cause = ARENA_NEW(arena, Cause);
  *cause = (Cause){text_copy(arena, inner->file ? inner->file : path), inner->line,
                   text_from_bytes(arena, inner->message, strcspn(inner->message, "\n"))};
  const char *message =
      text_format(arena, "\"%s\" has an error\n%s:%zu: %s", path, cause->file, cause->line, cause->message);
  add(report, (AmyDiagnostic){name_range(unit), AMY_ERROR, "error-in-import", message}, cause);
}

static const char *origin_of(Arena *arena, const AmyDocument *document, const Unit *unit) {
  if (unit->kind == DECLARATION_IMPORT)
    return text_format(arena, "imported from \"%s\"", unit_name(arena, unit));
  return text_format(arena, "declared on line %zu", line_of(document, keyword_range(unit).start));
}

static void add_clash(Report *report, const AmyDocument *document, Clash clash) {
  Arena *arena = &report->arena;
  const Unit *unit = document->units.items[clash.refused.place];
  const Binding *binding = clash.refused.binding;
  const char *origin = origin_of(arena, document, document->units.items[clash.earlier_place]);
  if (unit->kind == DECLARATION_IMPORT)
    add_error(report, name_range(unit), "duplicate-name",
              text_format(arena, "this import brings another `%s`: that name is already %s", binding->name,
                          origin));
  else
    add_error(report, unit_range(unit, binding->header->findings.source, binding->span), "duplicate-name",
              text_format(arena, "`%s` is already %s", binding->name, origin));
}

/* An import gets one error, however many of its names are taken. */
static void add_clashes(Report *report, const AmyDocument *document) {
  const Table *table = document->table;
  for (size_t i = 0; table && i < table->clashes.count; i++) {
    size_t place = table->clashes.items[i].refused.place;
    if (place >= document->surveyed) return;
    if (strchr(table->clashes.items[i].refused.binding->name, '.')) continue; /* Its `def` clashes too. */
    bool repeats = i > 0 && table->clashes.items[i - 1].refused.place == place;
    if (!repeats || document->units.items[place]->kind != DECLARATION_IMPORT)
      add_clash(report, document, table->clashes.items[i]);
  }
}

/* NULL while that is not known. */
static const char *describe_standing(Arena *arena, const Ledger *ledger, const Entity *entity) {
  const char *proved = "is proved, and rests only on the axioms of the library";
  if (!entity->promise) return entity->kind == ENTITY_AXIOM ? "is an axiom of the library" : proved;
  const Account *account = ledger_account_of_promise(ledger, entity->promise);
  if (!account || account->status == AMY_PENDING) return NULL;
  if (account->is_axiom) return "is an axiom";
  if (account->status == AMY_PROVED) return proved;
  if (account->status != AMY_ADMITTED) return "is not proved: its proof has an error";
  if (account->gaps.count == 0) return "is admitted: its proof has a `sorry`";
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < account->gaps.count; i++)
    text_append_format(&text, "%s`%s`", i ? ", " : "is admitted: it rests on ", account->gaps.items[i]);
  return text_built(&text);
}

/* One ledger serves every `#axioms` of the document. */
static void add_axioms(Report *report, const AmyDocument *document) {
  Ledger ledger = {.arena = &report->arena};
  for (size_t i = 0; i < report->inquiries.count; i++) {
    const Promise *promise = report->inquiries.items[i]->body->subject->promise;
    if (promise) ledger_want_promise(&ledger, promise);
  }
  ledger_judge(&ledger, document);
  for (size_t i = 0; i < report->inquiries.count; i++) {
    const Unit *unit = report->inquiries.items[i];
    const Entity *entity = unit->body->subject;
    const char *standing = describe_standing(&report->arena, &ledger, entity);
    if (!standing) continue;
    const char *message = text_format(&report->arena, "`%s` %s", entity->name, standing);
    add(report, (AmyDiagnostic){keyword_range(unit), AMY_INFORMATION, "axioms", message}, NULL);
  }
}

static void add_unit(Report *report, const AmyDocument *document, const Unit *unit) {
  if (unit->has_diagnostics && unit->header) add_findings(report, unit, &unit->header->findings);
  if (unit->has_diagnostics && unit->body) add_findings(report, unit, &unit->body->findings);
  if (unit_counterexample(unit))
    add_error(report, name_range(unit), "refuted",
              text_format(&report->arena, "this is false: %s", unit_counterexample(unit)));
  if (unit->kind == DECLARATION_IMPORT) add_import(report, unit);
  if (unit->kind == DECLARATION_AXIOMS && unit->place < document->surveyed && !unit->needs_body &&
      unit->body && unit->body->subject)
    VECTOR_PUSH(&report->arena, &report->inquiries, unit);
  if (unit->kind == DECLARATION_LIBRARY && unit->place > 0 &&
      (unit->place > 1 || document->units.items[0]->kind != DECLARATION_NONE))
    add_error(report, keyword_range(unit), "syntax-error",
              "`#library` must be the first declaration of a file");
}

static int compare_entries(const void *left_entry, const void *right_entry) {
  const Entry *left = left_entry;
  const Entry *right = right_entry;
  if (left->diagnostic.range.start != right->diagnostic.range.start)
    return left->diagnostic.range.start < right->diagnostic.range.start ? -1 : 1;
  return (left->order > right->order) - (left->order < right->order);
}

static void list_diagnostics(Report *report, const AmyDocument *document) {
  if (document->excess) add_error(report, (AmyRange){0, 0}, "limit", document->excess);
  Units reported = roster_sorted(&report->arena, document, ROSTER_REPORTED);
  for (size_t i = 0; i < reported.count; i++) add_unit(report, document, reported.items[i]);
  add_axioms(report, document);
  add_clashes(report, document);
  size_t count = report->entries.count;
  if (count > 1) qsort(report->entries.items, count, sizeof(Entry), compare_entries);
  report->diagnostics = ARENA_ARRAY(&report->arena, AmyDiagnostic, count);
  for (size_t i = 0; i < count; i++) {
    const Entry *entry = &report->entries.items[i];
    report->diagnostics[i] = entry->diagnostic;
    if (report->cause || entry->diagnostic.severity != AMY_ERROR) continue;
    Cause own = {NULL, line_of(document, entry->diagnostic.range.start), entry->diagnostic.message};
    report->cause = entry->cause ? entry->cause : arena_copy(&report->arena, &own, sizeof own);
  }
}

const AmyDiagnostic *amy_diagnostics(AmyDocument *document, size_t *count) {
  Report *report = report_of(document);
  if (!report->has_diagnostics) list_diagnostics(report, document);
  report->has_diagnostics = true;
  *count = report->entries.count;
  return report->diagnostics;
}

/* ---- Progress ---- */

bool amy_is_settled(const AmyDocument *document) {
  workspace_update(document->workspace);
  return !document->is_busy;
}

bool amy_is_checked_at_cursor(const AmyDocument *document) {
  workspace_update(document->workspace);
  const Unit *unit = document_unit_at(document, document->cursor);
  return !unit || (unit->place < document->surveyed && !unit->needs_body);
}

static bool is_processing(const AmyDocument *document, const Unit *unit) {
  if (unit->place >= document->surveyed || unit->needs_body || unit->search.is_needed) return true;
  return unit->kind == DECLARATION_IMPORT && unit->link.target && unit->link.target->is_busy;
}

static void list_processing(Report *report, const AmyDocument *document) {
  const Units *units = &document->units;
  for (size_t i = 0; i < units->count; i++) {
    if (!is_processing(document, units->items[i])) continue;
    size_t start = units->items[i]->start;
    while (i + 1 < units->count && is_processing(document, units->items[i + 1])) i++;
    const Unit *last = units->items[i];
    AmyRange range = {start, (size_t)last->start + last->source->outline.code_end};
    VECTOR_PUSH(&report->arena, &report->processing, range);
  }
  size_t end = document->buffer->text.count;
  if (report->processing.count == 0) VECTOR_PUSH(&report->arena, &report->processing, (AmyRange){end, end});
}

const AmyRange *amy_processing(AmyDocument *document, size_t *count) {
  Report *report = report_of(document);
  if (!report->has_processing && document->is_busy) list_processing(report, document);
  report->has_processing = true;
  *count = report->processing.count;
  return report->processing.items;
}

/* ---- Theorems ---- */

static AmyTheorem describe_theorem(const Unit *unit, const Account *account) {
  return (AmyTheorem){account->name, name_range(unit), account->status, account->gaps.count,
                      account->gaps.items};
}

static void list_theorems(Report *report, const AmyDocument *document) {
  const Units *units = &document->units;
  Ledger ledger = {.arena = &report->arena};
  for (size_t i = 0; i < units->count; i++)
    if (units->items[i]->is_named_theorem) ledger_want_unit(&ledger, units->items[i]);
  ledger_judge(&ledger, document);
  for (size_t i = 0; i < units->count; i++)
    if (units->items[i]->is_named_theorem)
      VECTOR_PUSH(&report->arena, &report->theorems,
                  describe_theorem(units->items[i], ledger_account_of_unit(&ledger, units->items[i])));
}

const AmyTheorem *amy_theorems(AmyDocument *document, size_t *count) {
  Report *report = report_of(document);
  if (!report->has_theorems) list_theorems(report, document);
  report->has_theorems = true;
  *count = report->theorems.count;
  return report->theorems.items;
}

/* ---- Changes to the theorems ---- */

/* The first unit of the tail, which starts on a line that no edit has reached: its columns are as they were.
 */
static size_t start_of_tail(const AmyDocument *document) {
  const Units *units = &document->units;
  size_t place = units->count - document->told.tail;
  if (place == units->count || document->told.head == SIZE_MAX) return place;
  size_t line = line_of(document, units->items[place]->start);
  while (place < units->count && line_of(document, units->items[place]->start) == line) place++;
  return place;
}

static size_t theorems_before(const AmyDocument *document, size_t place) {
  return place < document->units.count ? document->units.items[place]->theorems_before
                                       : document->theorem_count;
}

/* Says where the changes are, and leaves on the roster every theorem that needs a look. */
static AmyTheoremChanges locate_changes(AmyDocument *document) {
  const Units *units = &document->units;
  Told told = document->told;
  size_t tail = start_of_tail(document);
  size_t line_count = document->buffer->line_starts.count;
  AmyTheoremChanges changes = {.start = theorems_before(document, told.head),
                               .line_shift = (ptrdiff_t)line_count - (ptrdiff_t)told.line_count};
  if (told.head < tail) changes.count = theorems_before(document, tail) - changes.start;
  changes.removed = told.theorem_count - (document->theorem_count - changes.count);
  for (size_t i = told.head; i < tail; i++)
    roster_set(document, ROSTER_UNTOLD, units->items[i], units->items[i]->is_named_theorem);
  for (size_t i = document->surveyed; i < units->count; i++)
    roster_set(document, ROSTER_UNTOLD, units->items[i], units->items[i]->is_named_theorem);
  document->told = (Told){document->theorem_count, line_count, SIZE_MAX, units->count};
  return changes;
}

AmyTheoremChanges amy_theorem_changes(AmyDocument *document) {
  Arena *arena = &report_of(document)->arena;
  workspace_spread_stamps(document->workspace);
  AmyTheoremChanges changes = locate_changes(document);
  Units untold = roster_sorted(arena, document, ROSTER_UNTOLD);
  Ledger ledger = {.arena = arena};
  for (size_t i = 0; i < untold.count; i++) ledger_want_unit(&ledger, untold.items[i]);
  ledger_judge(&ledger, document);
  AmyTheorem *theorems = ARENA_ARRAY(arena, AmyTheorem, changes.count);
  AmyStatusChange *statuses = ARENA_ARRAY(arena, AmyStatusChange, untold.count - changes.count);
  for (size_t i = 0; i < untold.count; i++) {
    Unit *unit = untold.items[i];
    const Account *account = ledger_account_of_unit(&ledger, unit);
    size_t index = unit->theorems_before;
    if (changes.start <= index && index - changes.start < changes.count)
      theorems[index - changes.start] = describe_theorem(unit, account);
    else if (account->status != unit->told_status)
      statuses[changes.status_count++] = (AmyStatusChange){index, account->status};
    unit->told_status = account->status;
    roster_set(document, ROSTER_UNTOLD, unit, account->status == AMY_PENDING);
  }
  changes.theorems = theorems;
  changes.statuses = statuses;
  return changes;
}

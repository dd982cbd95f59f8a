/* The theorems of a document with their statuses, as a whole list or as changes to the last one. */
#include "document/report.h"

/* ---- Theorems ---- */

static AmyTheorem describe_theorem(const Unit *unit, const Account *account) {
  return (AmyTheorem){account->name,       unit_name_range(unit), account->status,
                      account->gaps.count, account->gaps.items,   unit_has_warning(unit)};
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
  size_t line = document_line_of(document, units->items[place]->start);
  while (place < units->count && document_line_of(document, units->items[place]->start) == line) place++;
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
    else if (account->status != unit->told_status || unit_has_warning(unit) != unit->told_warning)
      statuses[changes.status_count++] = (AmyStatusChange){index, account->status, unit_has_warning(unit)};
    unit->told_warning = unit_has_warning(unit);
    unit->told_status = account->status;
    roster_set(document, ROSTER_UNTOLD, unit, account->status == AMY_PENDING);
  }
  changes.theorems = theorems;
  changes.statuses = statuses;
  return changes;
}

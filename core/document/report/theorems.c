/* The theorems of a document with their statuses, as a whole list or as changes to the last one. */
#include "document/report/report.h"

/* ---- Theorems ---- */

static AmyTheorem describe_theorem(const Unit *unit, const TheoremStatus *theorem) {
  return (AmyTheorem){theorem->name,       unit_name_range(unit), theorem->status,
                      theorem->gaps.count, theorem->gaps.items,   unit_has_warning(unit)};
}

static void list_theorems(Report *report, const AmyDocument *document) {
  const Units *units = &document->units;
  StatusTable statuses = {.arena = report->arena};
  for (size_t i = 0; i < units->count; i++)
    if (units->items[i]->is_named_theorem) status_table_want_unit(&statuses, units->items[i]);
  status_table_judge(&statuses, document);
  for (size_t i = 0; i < units->count; i++)
    if (units->items[i]->is_named_theorem)
      VECTOR_PUSH(report->arena, &report->theorems,
                  describe_theorem(units->items[i], status_of_unit(&statuses, units->items[i])));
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
  size_t place = units->count - document->reporting.published.tail;
  if (place == units->count || document->reporting.published.head == SIZE_MAX) return place;
  size_t line = document_line_of(document, units->items[place]->start);
  while (place < units->count && document_line_of(document, units->items[place]->start) == line) place++;
  return place;
}

static size_t theorems_before(const AmyDocument *document, size_t place) {
  return place < document->units.count ? document->units.items[place]->theorems_before
                                       : document->reporting.theorem_count;
}

/* Says where the changes are, and leaves among the unpublished units every theorem that needs a look. */
static AmyTheoremChanges locate_changes(AmyDocument *document) {
  const Units *units = &document->units;
  Published published = document->reporting.published;
  size_t tail = start_of_tail(document);
  size_t line_count = document->text.buffer->line_starts.count;
  AmyTheoremChanges changes = {.start = theorems_before(document, published.head),
                               .line_shift = (ptrdiff_t)line_count - (ptrdiff_t)published.line_count};
  if (published.head < tail) changes.count = theorems_before(document, tail) - changes.start;
  changes.removed = published.theorem_count - (document->reporting.theorem_count - changes.count);
  for (size_t i = published.head; i < tail; i++)
    unit_set_membership(document, UNITS_UNPUBLISHED, units->items[i], units->items[i]->is_named_theorem);
  for (size_t i = document->scope.valid_count; i < units->count; i++)
    unit_set_membership(document, UNITS_UNPUBLISHED, units->items[i], units->items[i]->is_named_theorem);
  document->reporting.published =
      (Published){document->reporting.theorem_count, line_count, SIZE_MAX, units->count};
  return changes;
}

AmyTheoremChanges amy_theorem_changes(AmyDocument *document) {
  Arena *arena = report_of(document)->arena;
  workspace_propagate_statuses(document->workspace);
  AmyTheoremChanges changes = locate_changes(document);
  Units unpublished = unit_set_sorted(arena, document, UNITS_UNPUBLISHED);
  StatusTable statuses = {.arena = arena};
  for (size_t i = 0; i < unpublished.count; i++) status_table_want_unit(&statuses, unpublished.items[i]);
  status_table_judge(&statuses, document);
  AmyTheorem *theorems = ARENA_ARRAY(arena, AmyTheorem, changes.count);
  AmyStatusChange *changed = ARENA_ARRAY(arena, AmyStatusChange, unpublished.count - changes.count);
  for (size_t i = 0; i < unpublished.count; i++) {
    Unit *unit = unpublished.items[i];
    const TheoremStatus *theorem = status_of_unit(&statuses, unit);
    size_t index = unit->theorems_before;
    if (changes.start <= index && index - changes.start < changes.count)
      theorems[index - changes.start] = describe_theorem(unit, theorem);
    else if (theorem->status != unit->published_status || unit_has_warning(unit) != unit->published_warning)
      changed[changes.status_count++] = (AmyStatusChange){index, theorem->status, unit_has_warning(unit)};
    unit->published_warning = unit_has_warning(unit);
    unit->published_status = theorem->status;
    unit_set_membership(document, UNITS_UNPUBLISHED, unit, theorem->status == AMY_PENDING);
  }
  changes.theorems = theorems;
  changes.statuses = changed;
  return changes;
}

#include "document/workspace/split.h"

#include "document/workspace/job.h"
#include "document/workspace/results.h"

enum { DECLARATION_LIMIT = 500000 };

/* The units from `first` up to `end` give way to `fresh`. */
typedef struct Split {
  size_t first, end;
  Units fresh;
  size_t intact_tail; /* The units at the end of the document that keep their headers and their order. */
} Split;

/* ---- One unit ---- */

static void destroy_unit(AmyDocument *document, Unit *unit) {
  unit_forget_results(document, unit);
  unit_set_needs_body(document, unit, false);
  for (UnitSet set = 0; set < UNIT_SET_COUNT; set++) unit_set_membership(document, set, unit, false);
  source_release(unit->source);
  free(unit);
}

static Unit *create_unit(AmyDocument *document, size_t start, Outline outline) {
  Unit *unit = HEAP_NEW(Unit);
  *unit = (Unit){.start = (uint32_t)start, .reach = outline.reach, .kind = outline.kind};
  unit->source = source_create(document_text(document).bytes + start, outline);
  if (outline.reach > document->text.longest_reach) document->text.longest_reach = outline.reach;
  unit->is_named_theorem = unit->kind == DECLARATION_THEOREM && unit_has_name(unit);
  unit_set_body(document, unit, NULL);
  return unit;
}

static bool same_bytes(const Source *left, const Source *right, size_t length) {
  return left->outline.length >= length && right->outline.length >= length &&
         memcmp(left->bytes, right->bytes, length) == 0;
}

/* ---- Splitting ---- */

/* Outlines the text from the first unit that the edits can reach, until a boundary falls on an old one. */
static Split find_split(AmyDocument *document) {
  const Units *units = &document->units;
  Slice text = document_text(document);
  Split split = {.end = units->count};
  if (document->text.untouched_head > document->text.longest_reach)
    split.first = units_before(units, document->text.untouched_head - document->text.longest_reach);
  if (split.first > 0) split.first--;
  while (split.first + 1 < units->count &&
         units->items[split.first]->start + units->items[split.first]->reach < document->text.untouched_head)
    split.first++;
  size_t start = units->count > 0 ? units->items[split.first]->start : 0;
  while (start < text.length && split.fresh.count <= DECLARATION_LIMIT) {
    size_t left = text.length - start;
    if (left <= document->text.untouched_tail && start > 0 && left < document->text.split_length) {
      size_t old = units_before(units, document->text.split_length - left);
      if (old < units->count && old >= split.first &&
          units->items[old]->start == document->text.split_length - left) {
        split.end = old;
        break;
      }
    }
    Outline outline = outline_declaration(text, (uint32_t)start);
    HEAP_PUSH(&split.fresh, create_unit(document, start, outline));
    start += outline.length;
  }
  return split;
}

/* If the two have the same header, the old unit takes the text and the slot of the new one. */
static bool carry_over(AmyDocument *document, Unit **old, Unit **fresh) {
  Unit *unit = *old;
  Source *source = (*fresh)->source;
  if (!unit) return false;
  size_t length = source->outline.length;
  if (unit->source->outline.length != length || !same_bytes(unit->source, source, length)) {
    if (!source_same_header(unit->source, source)) return false;
    if (source_has_body(unit->source) && !source_same_body(unit->source, source)) {
      job_overtake(unit->body_job);
      unit_set_body(document, unit, NULL);
    }
    job_overtake(unit->query_job);
    (*fresh)->source = unit->source;
    unit->source = source;
  }
  unit->start = (*fresh)->start;
  unit->reach = (*fresh)->reach;
  destroy_unit(document, *fresh);
  *fresh = unit;
  *old = NULL;
  return true;
}

static void carry_over_by_name(AmyDocument *document, Unit **old, size_t old_count, Unit **fresh,
                               size_t fresh_count) {
  Arena scratch = {0};
  TextMap slots = {0};
  for (size_t i = 0; i < old_count; i++) {
    const char *name = unit_name(&scratch, old[i]);
    if (name && !declaration_is_command(old[i]->kind)) text_map_put(&scratch, &slots, name, &old[i]);
  }
  for (size_t i = 0; i < fresh_count && old_count > 0; i++) {
    const char *name = unit_name(&scratch, fresh[i]);
    Unit **slot = name ? (Unit **)text_map_get(&slots, name) : NULL;
    if (slot) carry_over(document, slot, &fresh[i]);
  }
  arena_release(&scratch);
}

static bool has_import(Unit *const *units, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (units[i]->kind == DECLARATION_IMPORT) return true;
  return false;
}

/* Leaves in the old list only the units that are gone. Returns the first place at which the list of headers
 * differs, or SIZE_MAX. */
static size_t match_units(AmyDocument *document, Split *split) {
  Unit **old = document->units.items + split->first;
  Unit **fresh = split->fresh.items;
  size_t old_end = split->end - split->first;
  size_t fresh_end = split->fresh.count;
  size_t same = 0;
  while (same < old_end && same < fresh_end && carry_over(document, &old[same], &fresh[same])) same++;
  for (; same < old_end && same < fresh_end; old_end--, fresh_end--)
    if (!carry_over(document, &old[old_end - 1], &fresh[fresh_end - 1])) break;
  split->intact_tail = document->units.count - split->first - old_end;
  if (same == old_end && same == fresh_end) return SIZE_MAX;
  if (has_import(old + same, old_end - same) || has_import(fresh + same, fresh_end - same))
    document->workspace->needs_linking = true;
  carry_over_by_name(document, old + same, old_end - same, fresh + same, fresh_end - same);
  return split->first + same;
}

/* Stops after `end` at the first unit whose numbers are right already. */
static void renumber(AmyDocument *document, size_t first, size_t end) {
  Unit **items = document->units.items;
  uint32_t theorems = first > 0 ? items[first - 1]->theorems_before + items[first - 1]->is_named_theorem : 0;
  for (size_t i = first; i < document->units.count; i++) {
    if (i >= end && items[i]->place == i && items[i]->theorems_before == theorems) return;
    items[i]->place = (uint32_t)i;
    items[i]->theorems_before = theorems;
    theorems += items[i]->is_named_theorem;
  }
  document->reporting.theorem_count = theorems;
}

static void splice(AmyDocument *document, const Split *split) {
  Units *units = &document->units;
  for (size_t i = split->first; i < split->end; i++)
    if (units->items[i]) destroy_unit(document, units->items[i]);
  size_t later = units->count - split->end;
  size_t end = split->first + split->fresh.count;
  if (document->reporting.published.head > split->first) document->reporting.published.head = split->first;
  if (document->reporting.published.tail > later) document->reporting.published.tail = later;
  Unit **items = HEAP_RESERVE(units, end + later);
  if (end != split->end) memmove(items + end, items + split->end, later * sizeof(Unit *));
  memcpy(items + split->first, split->fresh.items, split->fresh.count * sizeof(Unit *));
  units->count = end + later;
  uint32_t shift = (uint32_t)(document_text(document).length - document->text.split_length);
  for (size_t i = end; shift != 0 && i < units->count; i++) items[i]->start += shift;
  renumber(document, split->first, end);
}

static bool is_marked_private(const Unit *unit) {
  Lexer lexer = lexer_start(source_text(unit->source), 0);
  Span span = lexer_next_code(&lexer).span;
  return span.end - span.start == strlen("@private") &&
         text_starts_with(unit->source->bytes + span.start, "@private");
}

/* A file that gains or loses `#library`, or its `@private`, has another prelude, which no question records.
 */
static void update_is_library(AmyDocument *document) {
  const Units *units = &document->units;
  size_t first = units->count > 0 && units->items[0]->kind == DECLARATION_NONE ? 1 : 0;
  bool is_library = first < units->count && units->items[first]->kind == DECLARATION_LIBRARY;
  bool is_private = is_library && is_marked_private(units->items[first]);
  if (is_library == document->scope.is_library && is_private == document->scope.is_private) return;
  document->scope.is_library = is_library;
  document->scope.is_private = is_private;
  document->workspace->needs_linking = true;
  for (size_t i = 0; i < units->count; i++) unit_forget_results(document, units->items[i]);
  document_invalidate(document, 0, 0);
}

void document_drop_units(AmyDocument *document) {
  for (size_t i = 0; i < document->units.count; i++) destroy_unit(document, document->units.items[i]);
  document->units.count = document->imports.count = document->text.split_length = 0;
  document->reporting.published.head = document->reporting.published.tail =
      document->reporting.theorem_count = 0;
  document_invalidate(document, 0, 0);
}

static void split_edited_part(AmyDocument *document) {
  HEAP_RESERVE(&document->units, 1);
  Split split = find_split(document);
  HEAP_RESERVE(&split.fresh, 1);
  size_t changed = match_units(document, &split);
  splice(document, &split);
  free(split.fresh.items);
  document->text.split_length = document_text(document).length;
  if (changed != SIZE_MAX) document_invalidate(document, changed, split.intact_tail);
}

void document_split(AmyDocument *document) {
  if (!document->text.is_edited) return;
  document->text.is_edited = false;
  document->text.excess = NULL;
  if (document_text(document).length > AMY_SOURCE_LIMIT)
    document->text.excess = "this file is past the limit of 16 MiB, so none of it is checked";
  else
    split_edited_part(document);
  if (document->units.count > DECLARATION_LIMIT)
    document->text.excess = "this file is past the limit of 500,000 declarations, so none of it is checked";
  if (document->text.excess) {
    document_drop_units(document);
    document->workspace->needs_linking = true;
  }
  update_is_library(document);
}

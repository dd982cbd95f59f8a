/* Cutting a document into units, and carrying results from the old units over to the new ones. */
#include "document/workspace/workspace.h"

/* The units from `first` up to `end` give way to `fresh`. */
typedef struct Split {
  size_t first, end;
  Units fresh;
  size_t intact_tail; /* The units at the end of the document that keep their headers and their order. */
} Split;

/* ---- Sets of units ---- */

void unit_set_membership(AmyDocument *document, UnitSet set, Unit *unit, bool is_member) {
  Units *members = &document->sets[set];
  uint32_t slot = unit->slots[set];
  if (is_member && slot == 0) {
    HEAP_PUSH(members, unit);
    unit->slots[set] = (uint32_t)members->count;
  } else if (!is_member && slot > 0) {
    Unit *last = members->items[slot - 1] = members->items[--members->count];
    last->slots[set] = slot;
    unit->slots[set] = 0;
  }
}

void unit_set_clear(AmyDocument *document, UnitSet set) {
  Units *members = &document->sets[set];
  while (members->count > 0) members->items[--members->count]->slots[set] = 0;
}

static int compare_places(const void *left, const void *right) {
  uint32_t one = (*(Unit *const *)left)->place;
  uint32_t other = (*(Unit *const *)right)->place;
  return (one > other) - (one < other);
}

Units unit_set_sorted(Arena *arena, const AmyDocument *document, UnitSet set) {
  size_t count = document->sets[set].count;
  Units sorted = {arena_copy(arena, document->sets[set].items, count * sizeof(Unit *)), count, count};
  qsort(sorted.items, count, sizeof(Unit *), compare_places);
  return sorted;
}

/* ---- One unit ---- */

void unit_mark_status_changed(AmyDocument *document, Unit *unit) {
  unit_set_membership(document, UNITS_UNPROPAGATED, unit, true);
  unit_set_membership(document, UNITS_UNPUBLISHED, unit, unit->is_named_theorem);
}

/* Keeps what a pass over many units needs to know of them. */
void unit_sum_up_results(AmyDocument *document, Unit *unit) {
  const Entity *claim = unit->header ? header_claim(unit->header) : NULL;
  unit->promise = claim ? claim->promise : NULL;
  unit_set_membership(document, UNITS_CITING, unit,
                      unit->body && fulfilment_use_count(unit->body->fulfilment) > 0);
  unit->filter = unit->header ? unit->header->findings.filter : (BloomFilter){0};
  if (unit->body) bloom_merge(&unit->filter, &unit->body->findings.filter);
  if (unit->search.result) bloom_merge(&unit->filter, &unit->search.result->findings.filter);
  unit_mark_status_changed(document, unit);
  document->diagnosed_units -= unit->has_diagnostics;
  unit->has_diagnostics = (unit->header && unit->header->findings.diagnostic_count > 0) ||
                          (unit->body && unit->body->findings.diagnostic_count > 0) || unit_vacuity(unit);
  document->diagnosed_units += unit->has_diagnostics;
  unit_set_membership(document, UNITS_REPORTED, unit,
                      unit->has_diagnostics || unit->kind == DECLARATION_IMPORT ||
                          unit->kind == DECLARATION_AXIOMS || unit->kind == DECLARATION_LIBRARY);
}

void unit_set_header(AmyDocument *document, Unit *unit, Header *header) {
  unit_forget_search(unit);
  header_release(unit->header);
  unit->header = header;
  unit_review_search(document, unit);
  unit_sum_up_results(document, unit);
}

void unit_set_body(AmyDocument *document, Unit *unit, Body *body) {
  body_release(unit->body);
  unit->body = body;
  unit_set_needs_body(document, unit, !body && source_has_body(unit->source));
  unit_sum_up_results(document, unit);
}

void unit_set_needs_body(AmyDocument *document, Unit *unit, bool needs_body) {
  document->bodies_needed += (size_t)needs_body - (size_t)unit->needs_body;
  unit->needs_body = needs_body;
  unit_set_membership(document, UNITS_UNCHECKED, unit, needs_body);
  unit_mark_status_changed(document, unit);
  if (needs_body) document->frontier.is_set = false;
  unit_review_search(document, unit);
}

static void forget_results(AmyDocument *document, Unit *unit) {
  job_abandon(unit->body_job);
  state_cache_drop(document->workspace, unit);
  unit_set_body(document, unit, NULL);
  unit_set_header(document, unit, NULL);
  if (unit->pass_item) unit->pass_item->unit = NULL;
  unit->pass_item = NULL;
}

static void destroy_unit(AmyDocument *document, Unit *unit) {
  forget_results(document, unit);
  unit_set_needs_body(document, unit, false);
  for (UnitSet set = 0; set < UNIT_SET_COUNT; set++) unit_set_membership(document, set, unit, false);
  source_release(unit->source);
  free(unit);
}

static bool has_name(const Source *source) {
  Span span = source->outline.name_span;
  return span.end > span.start && source->bytes[span.start] != '"';
}

static Unit *create_unit(AmyDocument *document, size_t start, Outline outline) {
  Unit *unit = HEAP_NEW(Unit);
  *unit = (Unit){.start = (uint32_t)start, .reach = outline.reach, .kind = outline.kind};
  unit->source = source_create(document->buffer->text.items + start, outline);
  if (outline.reach > document->longest_reach) document->longest_reach = outline.reach;
  unit->is_named_theorem = unit->kind == DECLARATION_THEOREM && has_name(unit->source);
  unit_set_body(document, unit, NULL);
  return unit;
}

const char *unit_name(Arena *arena, const Unit *unit) {
  Span span = unit->source->outline.name_span;
  const char *text = unit->source->bytes + span.start;
  size_t length = span.end - span.start;
  if (unit->kind != DECLARATION_IMPORT)
    return has_name(unit->source) ? text_from_bytes(arena, text, length) : NULL;
  bool is_string = length >= 2 && text[0] == '"' && text[length - 1] == '"' && !memchr(text, '\0', length);
  return is_string ? text_from_bytes(arena, text + 1, length - 2) : NULL;
}

static bool same_bytes(const Source *left, const Source *right, size_t length) {
  return left->outline.length >= length && right->outline.length >= length &&
         memcmp(left->bytes, right->bytes, length) == 0;
}

AmyRange unit_range(const Unit *unit, const Source *origin, Span span) {
  if (origin != unit->source) span = outline_carry_span(source_text(origin), source_text(unit->source), span);
  return (AmyRange){(size_t)unit->start + span.start, (size_t)unit->start + span.end};
}

AmyRange unit_name_range(const Unit *unit) {
  return unit_range(unit, unit->source, unit->source->outline.name_span);
}

/* How many units start before `offset`. */
static size_t units_before(const Units *units, size_t offset) {
  size_t low = 0;
  size_t high = units->count;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (units->items[middle]->start < offset)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

Unit *document_unit_at(const AmyDocument *document, size_t offset) {
  size_t count = units_before(&document->units, offset + 1);
  return count > 0 ? document->units.items[count - 1] : NULL;
}

/* ---- Cutting ---- */

/* Outlines the text from the first unit that the edits can reach, until a boundary falls on an old one. */
static Split find_split(AmyDocument *document) {
  const Units *units = &document->units;
  Slice text = {document->buffer->text.items, document->buffer->text.count};
  Split split = {.end = units->count};
  if (document->untouched_head > document->longest_reach)
    split.first = units_before(units, document->untouched_head - document->longest_reach);
  if (split.first > 0) split.first--;
  while (split.first + 1 < units->count &&
         units->items[split.first]->start + units->items[split.first]->reach < document->untouched_head)
    split.first++;
  size_t start = units->count > 0 ? units->items[split.first]->start : 0;
  while (start < text.length && split.fresh.count <= DECLARATION_LIMIT) {
    size_t left = text.length - start;
    if (left <= document->untouched_tail && start > 0 && left < document->split_length) {
      size_t old = units_before(units, document->split_length - left);
      if (old < units->count && old >= split.first &&
          units->items[old]->start == document->split_length - left) {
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
  document->theorem_count = theorems;
}

static void splice(AmyDocument *document, const Split *split) {
  Units *units = &document->units;
  for (size_t i = split->first; i < split->end; i++)
    if (units->items[i]) destroy_unit(document, units->items[i]);
  size_t later = units->count - split->end;
  size_t end = split->first + split->fresh.count;
  if (document->published.head > split->first) document->published.head = split->first;
  if (document->published.tail > later) document->published.tail = later;
  Unit **items = HEAP_RESERVE(units, end + later);
  if (end != split->end) memmove(items + end, items + split->end, later * sizeof(Unit *));
  memcpy(items + split->first, split->fresh.items, split->fresh.count * sizeof(Unit *));
  units->count = end + later;
  uint32_t shift = (uint32_t)(document->buffer->text.count - document->split_length);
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
  if (is_library == document->is_library && is_private == document->is_private) return;
  document->is_library = is_library;
  document->is_private = is_private;
  document->workspace->needs_linking = true;
  for (size_t i = 0; i < units->count; i++) forget_results(document, units->items[i]);
  document_invalidate(document, 0, 0);
}

void document_drop_units(AmyDocument *document) {
  for (size_t i = 0; i < document->units.count; i++) destroy_unit(document, document->units.items[i]);
  document->units.count = document->imports.count = document->split_length = 0;
  document->published.head = document->published.tail = document->theorem_count = 0;
  document_invalidate(document, 0, 0);
}

static void split_edited_part(AmyDocument *document) {
  HEAP_RESERVE(&document->units, 1);
  Split split = find_split(document);
  HEAP_RESERVE(&split.fresh, 1);
  size_t changed = match_units(document, &split);
  splice(document, &split);
  free(split.fresh.items);
  document->split_length = document->buffer->text.count;
  if (changed != SIZE_MAX) document_invalidate(document, changed, split.intact_tail);
}

void document_split(AmyDocument *document) {
  if (!document->is_edited) return;
  document->is_edited = false;
  document->excess = NULL;
  if (document->buffer->text.count > AMY_SOURCE_LIMIT)
    document->excess = "this file is past the limit of 16 MiB, so none of it is checked";
  else
    split_edited_part(document);
  if (document->units.count > DECLARATION_LIMIT)
    document->excess = "this file is past the limit of 500,000 declarations, so none of it is checked";
  if (document->excess) {
    document_drop_units(document);
    document->workspace->needs_linking = true;
  }
  update_is_library(document);
}

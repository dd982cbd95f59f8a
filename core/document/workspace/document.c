#include "document/workspace/document.h"

Unit *document_unit_at(const AmyDocument *document, size_t offset) {
  size_t count = units_before(&document->units, offset + 1);
  return count > 0 ? document->units.items[count - 1] : NULL;
}

void *amy_document_tag(const AmyDocument *document) {
  return document->tag;
}

const char *amy_document_text(const AmyDocument *document, size_t *length) {
  *length = document_text(document).length;
  return document_text(document).bytes;
}

size_t amy_offset_of(const AmyDocument *document, AmyPosition position, AmyEncoding encoding) {
  return buffer_offset(document->text.buffer, position, encoding);
}

AmyPosition amy_position_of(const AmyDocument *document, size_t offset, AmyEncoding encoding) {
  return buffer_position(document->text.buffer, offset, encoding);
}

size_t document_line_of(const AmyDocument *document, size_t offset) {
  return amy_position_of(document, offset, AMY_CODE_POINTS).line + 1;
}

Setting document_setting(const AmyDocument *document, size_t place) {
  const AmyWorkspace *workspace = document->workspace;
  return (Setting){.library = &workspace->library,
                   .is_library_file = document->scope.is_library,
                   .is_private_file = document->scope.is_private,
                   .budget_factor = workspace->budget_factor,
                   .table = document->scope.table,
                   .place = place,
                   .indexes = workspace->indexes};
}

const char *document_name_of(Arena *arena, const AmyDocument *document, const Entity *entity) {
  if (!document->scope.table || !document->scope.table->has_qualified) return text_copy(arena, entity->name);
  ScopeRecorder recorder = scope_recorder_make(arena, document_setting(document, SIZE_MAX));
  return text_copy(arena, scope_name_of(&recorder.scope, entity));
}

void document_set_cursor(AmyDocument *document, size_t offset) {
  document->workspace->focus = document;
  document->schedule.cursor = offset;
  document->schedule.frontier.is_set = false;
}

bool unit_is_at_cursor(const AmyDocument *document, const Unit *unit) {
  return document == document->workspace->focus &&
         document_unit_at(document, document->schedule.cursor) == unit;
}

void document_mark_dirty(AmyDocument *document, bool should_notify) {
  document->workspace->needs_propagating = document->reporting.is_dirty = true;
  document->reporting.should_notify |= should_notify;
  if (should_notify) document->reporting.quiet_results = 0;
}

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

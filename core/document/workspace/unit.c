#include "document/workspace/unit.h"

bool unit_has_name(const Unit *unit) {
  Span span = unit->source->outline.name_span;
  return span.end > span.start && unit->source->bytes[span.start] != '"';
}

const char *unit_name(Arena *arena, const Unit *unit) {
  Span span = unit->source->outline.name_span;
  const char *text = unit->source->bytes + span.start;
  size_t length = span.end - span.start;
  if (unit->kind != DECLARATION_IMPORT)
    return unit_has_name(unit) ? text_from_bytes(arena, text, length) : NULL;
  bool is_string = length >= 2 && text[0] == '"' && text[length - 1] == '"' && !memchr(text, '\0', length);
  return is_string ? text_from_bytes(arena, text + 1, length - 2) : NULL;
}

AmyRange unit_range(const Unit *unit, const Source *origin, Span span) {
  if (origin != unit->source) span = outline_carry_span(source_text(origin), source_text(unit->source), span);
  return (AmyRange){(size_t)unit->start + span.start, (size_t)unit->start + span.end};
}

AmyRange unit_name_range(const Unit *unit) {
  return unit_range(unit, unit->source, unit->source->outline.name_span);
}

bool unit_lacks_proof(const Unit *unit) {
  const Body *body = unit->body;
  return unit->kind == DECLARATION_THEOREM && body && !unit->needs_body && body->header == unit->header &&
         !body->fulfilment && header_claim(unit->header);
}

const char *unit_counterexample(const Unit *unit) {
  return unit_lacks_proof(unit) ? unit->search.counterexample : NULL;
}

const Findings *unit_vacuity(const Unit *unit) {
  const Body *result = unit->search.result;
  return result && result->findings.diagnostic_count > 0 ? &result->findings : NULL;
}

size_t units_before(const Units *units, size_t offset) {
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

#include "document/report/theorem_status.h"

#include "document/workspace/results.h"

static void want(StatusTable *statuses, const void *key) {
  statuses->outstanding += map_add(statuses->arena, &statuses->wanted, key, 0);
}

void status_table_want_unit(StatusTable *statuses, const Unit *unit) {
  if (!unit->source->outline.has_obligation && unit->kind != DECLARATION_AXIOM) return;
  want(statuses, unit);
  if (statuses->end <= unit->place) statuses->end = (size_t)unit->place + 1;
}

void status_table_want_promise(StatusTable *statuses, const Promise *promise) {
  want(statuses, promise);
  statuses->end = SIZE_MAX;
}

const TheoremStatus *status_of_unit(const StatusTable *statuses, const Unit *unit) {
  return map_get(&statuses->index, unit, 0);
}

const TheoremStatus *status_of_promise(const StatusTable *statuses, const Promise *promise) {
  return map_get(&statuses->index, promise, 0);
}

const TheoremStatus *status_of_gap(const StatusTable *statuses, const char *gap) {
  return map_get(&statuses->index, gap, 0);
}

static bool lost_its_name(const AmyDocument *document, const Unit *unit) {
  const Binding *binding = &unit->header->bindings[0];
  PlacedBindings found = table_ask(document->scope.table, unit->place + 1, LOOKUP_TERM, binding->name);
  return found.count == 0 || found.items[0].binding != binding;
}

/* Never AMY_PROVED: that is for the kernel to say. */
static AmyStatus own_status(const AmyDocument *document, const Unit *unit) {
  if (unit->place >= document->scope.valid_count || unit->needs_body) return AMY_PENDING;
  const Header *header = unit->header;
  if (unit_counterexample(unit)) return AMY_REFUTED;
  if (header->findings.has_error || header->binding_count == 0 || !header->bindings[0].entity ||
      lost_its_name(document, unit) || (unit->body && unit->body->findings.has_error))
    return AMY_FAILED;
  return AMY_ADMITTED;
}

static void add_theorem(StatusTable *statuses, AmyDocument *document, const Unit *unit) {
  TheoremStatus *theorem = ARENA_NEW(statuses->arena, TheoremStatus);
  const Entity *entity = unit->promise ? unit->header->bindings[0].entity : NULL;
  theorem->name = entity && document != statuses->viewer
                      ? document_name_of(statuses->arena, statuses->viewer, entity)
                      : unit_name(statuses->arena, unit);
  theorem->document = document;
  theorem->unit = unit;
  theorem->is_axiom = unit->kind == DECLARATION_AXIOM;
  theorem->status = own_status(document, unit);
  VECTOR_PUSH(statuses->arena, &statuses->theorems, theorem);
  map_put(statuses->arena, &statuses->index, unit, 0, theorem);
  if (unit->place >= document->scope.valid_count || !unit->promise) return;
  theorem->standing.promise = unit->promise;
  map_put(statuses->arena, &statuses->index, unit->promise, 0, theorem);
  if (theorem->status != AMY_ADMITTED || !unit->body) return;
  const Fulfilment *fulfilment = theorem->standing.fulfilment = unit->body->fulfilment;
  for (size_t i = 0; i < fulfilment_use_count(fulfilment); i++) want(statuses, fulfilment_use(fulfilment, i));
}

static void add_theorems_in(StatusTable *statuses, AmyDocument *document, size_t end, bool wants_units) {
  for (size_t i = end < document->units.count ? end : document->units.count;
       i-- > 0 && statuses->outstanding > 0;) {
    const Unit *unit = document->units.items[i];
    size_t wishes = (wants_units && map_get(&statuses->wanted, unit, 0)) +
                    (unit->promise && map_get(&statuses->wanted, unit->promise, 0));
    statuses->outstanding -= wishes;
    if (wishes > 0) add_theorem(statuses, document, unit);
  }
}

/* Backwards, since a proof cites only what comes before it, and imports come before their importers. */
static void add_theorems(StatusTable *statuses, const AmyDocument *last) {
  const Documents *documents = &last->workspace->documents;
  Map reached = {0};
  map_add(statuses->arena, &reached, last, 0);
  for (size_t i = documents->count; i-- > 0 && statuses->outstanding > 0;) {
    AmyDocument *document = documents->items[i];
    if (!map_get(&reached, document, 0)) continue;
    add_theorems_in(statuses, document, document == last ? statuses->end : SIZE_MAX, document == last);
    for (size_t j = 0; j < document->imports.count; j++)
      if (document->imports.items[j]->link.target)
        map_add(statuses->arena, &reached, document->imports.items[j]->link.target, 0);
  }
}

static void judge(StatusTable *statuses) {
  Standing *standings = ARENA_ARRAY(statuses->arena, Standing, statuses->theorems.count);
  size_t count = 0;
  for (size_t i = statuses->theorems.count; i-- > 0;)
    if (statuses->theorems.items[i]->standing.promise)
      standings[count++] = statuses->theorems.items[i]->standing;
  promises_judge(statuses->arena, standings, count);
  for (size_t i = 0; i < count; i++) {
    TheoremStatus *theorem = (TheoremStatus *)status_of_promise(statuses, standings[i].promise);
    if (standings[i].proved && !theorem->document->scope.is_foreign_library) theorem->status = AMY_PROVED;
  }
}

/* Shares a list where it can, so that a long chain of lemmas costs no more than a short one. */
static Names merge(Arena *arena, Names left, Names right) {
  if (left.count == 0 || left.items == right.items) return right;
  Names both = {0};
  size_t i = 0;
  size_t j = 0;
  while (i < left.count || j < right.count) {
    int order = i == left.count ? 1 : -1;
    if (i < left.count && j < right.count) order = strcmp(left.items[i], right.items[j]);
    VECTOR_PUSH(arena, &both, order <= 0 ? left.items[i] : right.items[j]);
    i += order <= 0;
    j += order >= 0;
  }
  return both;
}

static void find_gaps(StatusTable *statuses, TheoremStatus *theorem) {
  const Fulfilment *fulfilment = theorem->standing.fulfilment;
  if (theorem->status != AMY_ADMITTED || !fulfilment) return;
  for (size_t i = 0; i < fulfilment_use_count(fulfilment); i++) {
    TheoremStatus *used = (TheoremStatus *)status_of_promise(statuses, fulfilment_use(fulfilment, i));
    if (!used || used->status == AMY_PENDING) {
      theorem->status = AMY_PENDING;
      theorem->gaps = (Names){0};
      return;
    }
    if (used->status == AMY_PROVED) continue;
    if (!used->standing.fulfilment) map_put(statuses->arena, &statuses->index, used->name, 0, used);
    Names gaps = used->standing.fulfilment ? used->gaps : (Names){&used->name, 1, 1};
    theorem->gaps = merge(statuses->arena, theorem->gaps, gaps);
  }
}

void status_table_judge(StatusTable *statuses, const AmyDocument *document) {
  statuses->viewer = document;
  add_theorems(statuses, document);
  judge(statuses);
  for (size_t i = statuses->theorems.count; i-- > 0;) find_gaps(statuses, statuses->theorems.items[i]);
}

static bool cites_any(const Unit *unit, const Map *promises) {
  if (unit->slots[UNITS_CITING] == 0) return false;
  const Fulfilment *fulfilment = unit->body->fulfilment;
  for (size_t i = 0; i < fulfilment_use_count(fulfilment); i++)
    if (map_get(promises, fulfilment_use(fulfilment, i), 0)) return true;
  return false;
}

/* `changed` has the promises from the documents before this one, and gets its own. */
static void propagate_within(AmyDocument *document, Arena *scratch, Map *changed) {
  const Units *marked = &document->sets[UNITS_UNPROPAGATED];
  size_t first = changed->count > 0 ? 0 : SIZE_MAX;
  for (size_t i = 0; i < marked->count; i++) {
    const Unit *unit = marked->items[i];
    if (!unit->promise) continue;
    map_add(scratch, changed, unit->promise, 0);
    if (unit->place < first) first = unit->place;
  }
  for (size_t i = first; document->sets[UNITS_CITING].count > 0 && i < document->units.count; i++) {
    Unit *unit = document->units.items[i];
    if (!cites_any(unit, changed)) continue;
    unit_mark_status_changed(document, unit);
    if (unit->promise) map_add(scratch, changed, unit->promise, 0);
  }
  unit_set_clear(document, UNITS_UNPROPAGATED);
}

void workspace_propagate_statuses(AmyWorkspace *workspace) {
  Arena scratch = {0};
  Map changed = {0};
  for (size_t i = 0; i < workspace->documents.count; i++)
    propagate_within(workspace->documents.items[i], &scratch, &changed);
  arena_release(&scratch);
}

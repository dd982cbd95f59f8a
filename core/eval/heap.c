/* heap.c: the machine's cells, and renaming locations on the way into and out of records. */
#include "eval/machine.h"

static Arena *arena_of(const Machine *machine) {
  return machine->store->arena;
}

void heap_load(Machine *machine, const Value *heap) {
  machine->heap = heap;
  machine->drafts.used = 0;
}

static const Value *cell(const Machine *machine, size_t index) {
  return (machine->heap ? machine->heap->parts : machine->cells.items)[index];
}

const Value *heap_read(const Machine *machine, const Value *location) {
  Address address = address_of(location);
  return address.cell < heap_size(machine) ? block_get(cell(machine, address.cell), address.position)
                                           : machine->absent;
}

static void make_writable(Machine *machine) {
  const Value *heap = machine->heap;
  if (!heap) return;
  budget_spend(machine->budget, heap->count / 8);
  machine->cells.count = 0;
  for (size_t i = 0; i < heap->count; i++) VECTOR_PUSH(arena_of(machine), &machine->cells, heap->parts[i]);
  machine->heap = NULL;
}

static void heap_write(Machine *machine, size_t index, const Value *value) {
  make_writable(machine);
  machine->cells.items[index] = value;
}

void heap_store(Machine *machine, const Value *location, const Value *value) {
  Address address = address_of(location);
  heap_write(
      machine, address.cell,
      block_set(machine->store, &machine->drafts, cell(machine, address.cell), address.position, value));
}

const Value *heap_allocate(Machine *machine, const Value *value) {
  make_writable(machine);
  VECTOR_PUSH(arena_of(machine), &machine->cells, value);
  return value_location(machine->store, machine->cells.count - 1);
}

/* ---- Into a record ---- */

static size_t number_cell(Machine *machine, size_t index) {
  if (machine->numbers.items[index] == 0) {
    VECTOR_PUSH(arena_of(machine), &machine->order, index);
    machine->numbers.items[index] = machine->order.count;
  }
  return machine->numbers.items[index] - 1;
}

static const Value *renumber(void *context, const Value *value) {
  Machine *machine = context;
  if (!value_has(value, TRAIT_LOCATION)) return value;
  if (value->kind == VALUE_LOCATION)
    return value_location(machine->store, number_cell(machine, (size_t)value->index));
  return value_map_parts(machine->store, value, TRAIT_LOCATION, renumber, machine);
}

/* Renumbers `scratch` in place, and returns the heap. Leaves the cells that were kept in `order`. */
static const Value *collect(Machine *machine, size_t pinned) {
  Values *scratch = &machine->scratch;
  size_t root_count = scratch->count;
  for (size_t i = 0; i < machine->order.count; i++) machine->numbers.items[machine->order.items[i]] = 0;
  machine->order.count = 0;
  while (machine->numbers.count < heap_size(machine)) VECTOR_PUSH(arena_of(machine), &machine->numbers, 0);
  for (size_t i = 0; i < pinned; i++) number_cell(machine, i);
  for (size_t i = 1; i < root_count; i++) scratch->items[i] = renumber(machine, scratch->items[i]);
  if (machine->order.count == 0) return machine->empty_heap;
  for (size_t i = 0; i < machine->order.count; i++) {
    const Value *content = block_seal(machine->store, cell(machine, machine->order.items[i]));
    VECTOR_PUSH(arena_of(machine), scratch, renumber(machine, content));
  }
  budget_spend(machine->budget, (int64_t)machine->order.count / 2);
  scratch->count = root_count;
  return value_make(machine->store, VALUE_RECORD, 0, NULL, machine->order.count, scratch->items + root_count);
}

void heap_start_record(Machine *machine) {
  machine->scratch.count = 0;
  VECTOR_PUSH(arena_of(machine), &machine->scratch, NULL);
}

const Value *heap_record(Machine *machine, int64_t index, const void *pointer) {
  bool is_tidy = machine->heap && machine->heap->count == machine->pinned;
  const Value *heap = is_tidy ? machine->heap : collect(machine, machine->pinned);
  machine->scratch.items[0] = heap;
  return value_make(machine->store, VALUE_RECORD, index, pointer, machine->scratch.count,
                    machine->scratch.items);
}

const Value *heap_call_record(Machine *machine, const Value *state, Indices *shared) {
  Values *scratch = &machine->scratch;
  heap_load(machine, state->parts[0]);
  heap_start_record(machine);
  VECTOR_PUSH(arena_of(machine), scratch, state_operand(state, false));
  VECTOR_PUSH(arena_of(machine), scratch, state_operand(state, true));
  const Value *heap = collect(machine, machine->global_count);
  scratch->items[0] = heap;
  *shared = (Indices){arena_copy(arena_of(machine), machine->order.items, heap->count * sizeof(size_t)),
                      heap->count, heap->count};
  budget_spend(machine->budget, heap->count);
  return value_make(machine->store, VALUE_RECORD, 0, NULL, scratch->count, scratch->items);
}

/* ---- Out of a result ---- */

typedef struct Adoption {
  Store *store;
  Indices shared;
  size_t first_new;
} Adoption;

static const Value *adopt(void *context, const Value *value) {
  const Adoption *adoption = context;
  if (!value_has(value, TRAIT_LOCATION)) return value;
  if (value->kind != VALUE_LOCATION)
    return value_map_parts(adoption->store, value, TRAIT_LOCATION, adopt, context);
  size_t index = (size_t)value->index;
  size_t count = adoption->shared.count;
  return value_location(adoption->store,
                        index < count ? adoption->shared.items[index] : adoption->first_new + index - count);
}

const Value *heap_take_result(Machine *machine, const Start *start) {
  Adoption adoption = {machine->store, start->shared, heap_size(machine)};
  const Value *before = start->callee->parts[0];
  const Value *after = start->result->parts[0];
  if (before != after) budget_spend(machine->budget, after->count / 2);
  for (size_t i = 0; before != after && i < after->count; i++) {
    if (i >= before->count)
      heap_allocate(machine, adopt(&adoption, after->parts[i]));
    else if (before->parts[i] != after->parts[i])
      heap_write(machine, start->shared.items[i], adopt(&adoption, after->parts[i]));
  }
  return adopt(&adoption, start->result->parts[1]);
}

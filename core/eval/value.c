#include "eval/value.h"

#include "base/text.h"

/* A new value costs about a unit of work for each word, so that work runs out before memory does. */
enum { FIRST_CAPACITY = 256, NEW_VALUE_WORK = 6, FEW_PARTS = 8 };
enum { LEVELS_FOR_A_UNIT = 32 }; /* Of work, in a comparison. */

static uint8_t traits_of_kind(ValueKind kind) {
  if (kind == VALUE_HOLE) return TRAIT_VAGUE | TRAIT_HOLE;
  if (kind >= VALUE_LAMBDA) return TRAIT_VAGUE;
  if (kind == VALUE_RANGE || kind == VALUE_ANY) return TRAIT_APPROXIMATE;
  if (kind == VALUE_LOCATION) return TRAIT_LOCATION;
  return kind == VALUE_CLOSURE ? TRAIT_CLOSURE : 0;
}

static bool matches(const Value *kept, const Value *head, const Value *const *parts) {
  if (kept->hash != head->hash || kept->kind != head->kind || kept->index != head->index) return false;
  if (head->kind == VALUE_NUMBER) return head->index != NOT_SMALL || number_equal(kept->number, head->number);
  if (kept->pointer != head->pointer || kept->count != head->count) return false;
  for (size_t i = 0; i < head->count; i++)
    if (kept->parts[i] != parts[i]) return false;
  return true;
}

static void grow(Store *store) {
  size_t capacity = store->capacity ? store->capacity * 2 : FIRST_CAPACITY;
  const Value **slots = ARENA_ARRAY(store->arena, const Value *, capacity);
  for (size_t i = 0; i < store->capacity; i++) {
    if (!store->slots[i]) continue;
    size_t at = store->slots[i]->hash & (capacity - 1);
    while (slots[at]) at = (at + 1) & (capacity - 1);
    slots[at] = store->slots[i];
  }
  store->slots = slots;
  store->capacity = capacity;
}

static Value *allocate(Store *store, const Value *head, const Value *const *parts) {
  if (head->depth > BUDGET_DEPTH_LIMIT) budget_stop(store->arena->budget, BUDGET_TOO_DEEP);
  budget_spend(store->arena->budget, NEW_VALUE_WORK + head->count);
  Value *value = arena_alloc(store->arena, sizeof(Value) + head->count * sizeof(Value *));
  *value = *head;
  for (size_t i = 0; i < head->count; i++) value->parts[i] = parts[i];
  if (value->kind == VALUE_NUMBER && !value->number)
    value->number = number_from_long(store->arena, head->index);
  return value;
}

static const Value *keep(Store *store, const Value *head, const Value *const *parts) {
  if (store->count * 2 >= store->capacity) grow(store);
  size_t at = head->hash & (store->capacity - 1);
  for (; store->slots[at]; at = (at + 1) & (store->capacity - 1))
    if (matches(store->slots[at], head, parts)) return store->slots[at];
  store->slots[at] = allocate(store, head, parts);
  store->count++;
  return store->slots[at];
}

const Value *value_make(Store *store, ValueKind kind, int64_t index, const void *pointer, size_t count,
                        const Value *const *parts) {
  Value head = {.kind = kind, .traits = traits_of_kind(kind), .count = (uint32_t)count, .index = index};
  head.pointer = pointer;
  head.hash = hash_mix((uintptr_t)pointer + kind, (uint64_t)index);
  for (size_t i = 0; i < count; i++) {
    head.traits |= parts[i] ? parts[i]->traits : TRAIT_VAGUE;
    head.hash = hash_mix(head.hash, (uintptr_t)parts[i]);
    if (parts[i] && parts[i]->depth >= head.depth) head.depth = parts[i]->depth + 1;
  }
  if (kind == VALUE_RANDOM) head.traits = TRAIT_VAGUE; /* Its holes are for an outcome to fill. */
  return head.traits & TRAIT_VAGUE ? allocate(store, &head, parts) : keep(store, &head, parts);
}

const Value *value_integer(Store *store, int64_t integer) {
  if (integer > SMALL_LIMIT || integer < -SMALL_LIMIT)
    return value_number(store, number_from_long(store->arena, integer));
  Value head = {.kind = VALUE_NUMBER, .hash = hash_mix(VALUE_NUMBER, (uint64_t)integer), .index = integer};
  return keep(store, &head, NULL);
}

const Value *value_number(Store *store, const Number *number) {
  long integer = 0;
  if (number_to_long(number, &integer) && -SMALL_LIMIT <= integer && integer <= SMALL_LIMIT)
    return value_integer(store, integer);
  Value head = {.kind = VALUE_NUMBER, .hash = number_hash(number), .index = NOT_SMALL};
  head.number = number;
  return keep(store, &head, NULL);
}

const Value *value_location(Store *store, size_t index) {
  while (store->locations.count <= index)
    VECTOR_PUSH(store->arena, &store->locations,
                value_make(store, VALUE_LOCATION, (int64_t)store->locations.count, NULL, 0, NULL));
  return store->locations.items[index];
}

const Value *value_name(Store *store, const char *text) {
  const Value *name = text_map_get(&store->names, text);
  if (name) return name;
  name = value_make(store, VALUE_NAME, (int64_t)store->names.table.count, text, 0, NULL);
  text_map_put(store->arena, &store->names, text, name);
  return name;
}

const Value *value_of_two(Store *store, ValueKind kind, const Value *first, const Value *second) {
  return value_make(store, kind, 0, NULL, 2, (const Value *[]){first, second});
}

const Value *value_map_parts(Store *store, const Value *value, unsigned trait, ValueMapper *mapper,
                             void *context) {
  const Value *few[FEW_PARTS];
  const Value **parts =
      value->count <= FEW_PARTS ? few : ARENA_ARRAY(store->arena, const Value *, value->count);
  bool changed = false;
  budget_spend(store->arena->budget, 1 + value->count / FEW_PARTS);
  for (size_t i = 0; i < value->count; i++) {
    parts[i] = value_has(value->parts[i], trait) ? mapper(context, value->parts[i]) : value->parts[i];
    changed |= parts[i] != value->parts[i];
  }
  return changed ? value_make(store, value->kind, value->index, value->pointer, value->count, parts) : value;
}

static int order_of(int64_t left, int64_t right) {
  return (left > right) - (left < right);
}

static int compare_numbers(Store *store, const Number *left, const Number *right) {
  budget_spend(store->arena->budget, number_compare_work(left, right));
  return number_compare(left, right);
}

int value_compare(Store *store, const Value *left, const Value *right) {
  for (size_t depth = 1; left != right; depth++) {
    if (depth % LEVELS_FOR_A_UNIT == 0) budget_spend(store->arena->budget, 1);
    if (left->kind != right->kind) return order_of(left->kind, right->kind);
    if (left->kind == VALUE_NUMBER && !(value_is_small(left) && value_is_small(right)))
      return compare_numbers(store, left->number, right->number);
    if (left->index != right->index) return order_of(left->index, right->index);
    size_t i = 0;
    while (i < left->count && i < right->count && left->parts[i] == right->parts[i]) i++;
    if (i == left->count || i == right->count) return order_of(left->count, right->count);
    left = left->parts[i];
    right = right->parts[i];
  }
  return 0;
}

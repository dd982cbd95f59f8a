/* array.c: a block is a shallow tree of values, so that states that differ in a few cells share the others.
 * The `index` of a node is the number of cells under it, and all but its last part are full. */
#include "eval/array.h"

#include "eval/constructor.h"

enum { BRANCH_BITS = 3, BRANCHES = 1 << BRANCH_BITS, POSITION_BITS = 32 };

/* ---- Locations and pairs ---- */

static const Value *into_block(Store *store, ValueKind kind, const Value *block, size_t size,
                               size_t position) {
  if (position == size) return value_make(store, VALUE_UNIT, 0, NULL, 0, NULL);
  return value_make(store, kind, (int64_t)(size << POSITION_BITS | position), NULL, 1, &block);
}

static size_t position_of(const Value *element) {
  return (uint32_t)element->index;
}

static size_t size_of(const Value *element) {
  return (size_t)element->index >> POSITION_BITS;
}

static const Value *moved(Store *store, ValueKind kind, const Value *element, size_t distance) {
  return into_block(store, kind, element->parts[0], size_of(element), position_of(element) + distance);
}

const Value *pair_make(Store *store, const Value *first, const Value *second) {
  if (first->kind == VALUE_ELEMENT && second == moved(store, VALUE_CHAIN, first, 1))
    return moved(store, VALUE_CHAIN, first, 0);
  return value_of_two(store, VALUE_PAIR, first, second);
}

const Value *pair_part(Store *store, const Value *pair, bool is_second) {
  if (pair->kind == VALUE_PAIR) return pair->parts[is_second];
  return is_second ? moved(store, VALUE_CHAIN, pair, 1) : moved(store, VALUE_ELEMENT, pair, 0);
}

Address address_of(const Value *location) {
  if (location->kind == VALUE_LOCATION) return (Address){(uint32_t)location->index, 0};
  return (Address){(uint32_t)location->parts[0]->index, (uint32_t)position_of(location)};
}

/* ---- Arrays ---- */

const Value *array_make(Store *store, const Value *block, size_t size) {
  return pair_make(store, tag_make(store, TAG_ARRAY), into_block(store, VALUE_CHAIN, block, size, 0));
}

const Value *array_chain(const Value *value) {
  return has_tag(value, TAG_ARRAY) ? value->parts[1] : NULL;
}

const Value *chain_skip(Store *store, const Value *chain, size_t *count) {
  size_t passed = 0;
  for (; passed < *count && chain->kind == VALUE_PAIR; passed++) chain = chain->parts[1];
  budget_spend(store->arena->budget, (int64_t)passed);
  if (chain->kind != VALUE_CHAIN) {
    *count = passed;
    return chain;
  }
  size_t left = size_of(chain) - position_of(chain);
  if (*count - passed > left) *count = passed + left;
  return moved(store, VALUE_CHAIN, chain, *count - passed);
}

bool array_addresses(Store *store, const Value *value, Addresses *addresses) {
  const Value *chain = array_chain(value);
  if (!chain) return false;
  addresses->count = 0;
  for (; chain->kind == VALUE_PAIR && is_location(chain->parts[0]); chain = chain->parts[1])
    VECTOR_PUSH(store->arena, addresses, address_of(chain->parts[0]));
  if (chain->kind == VALUE_CHAIN)
    for (Address next = address_of(chain); next.position < size_of(chain); next.position++)
      VECTOR_PUSH(store->arena, addresses, next);
  budget_spend(store->arena->budget, (int64_t)addresses->count / 2);
  return chain->kind == VALUE_CHAIN || chain->kind == VALUE_UNIT;
}

/* ---- Blocks ---- */

static bool is_node(const Value *value) {
  return value->kind == VALUE_BLOCK || value->kind == VALUE_DRAFT;
}

/* A full part of a node of this size has 2 to this power of cells. */
static unsigned part_bits(size_t size) {
  unsigned bits = 0;
  while ((size - 1) >> (bits + BRANCH_BITS)) bits += BRANCH_BITS;
  return bits;
}

const Value *block_make(Store *store, size_t size, const Value *content) {
  size_t part_size = (size_t)1 << part_bits(size);
  const Value *full = part_size == 1 ? content : block_make(store, part_size, content);
  const Value *parts[BRANCHES];
  size_t count = 0;
  while (count < size / part_size) parts[count++] = full;
  if (size % part_size) parts[count++] = block_make(store, size % part_size, content);
  return value_make(store, VALUE_BLOCK, (int64_t)size, NULL, count, parts);
}

/* Which part of the node has the position, which becomes one in that part. */
static size_t descend(const Value *node, size_t *position) {
  unsigned bits = part_bits((size_t)node->index);
  size_t part = *position >> bits;
  *position -= part << bits;
  return part;
}

const Value *block_get(const Value *block, size_t position) {
  while (is_node(block)) block = block->parts[descend(block, &position)];
  return block;
}

static Value *draft_of(Store *store, Drafts *drafts, const Value *node) {
  if (node->kind == VALUE_DRAFT) return (Value *)node;
  if (drafts->used == drafts->nodes.count) {
    budget_spend(store->arena->budget, BRANCHES);
    VECTOR_PUSH(store->arena, &drafts->nodes,
                arena_alloc(store->arena, sizeof(Value) + BRANCHES * sizeof(Value *)));
  }
  Value *draft = drafts->nodes.items[drafts->used++];
  memcpy(draft, node, sizeof(Value) + node->count * sizeof(Value *));
  draft->kind = VALUE_DRAFT;
  return draft;
}

const Value *block_set(Store *store, Drafts *drafts, const Value *block, size_t position,
                       const Value *content) {
  if (!is_node(block)) return content;
  Value *draft = draft_of(store, drafts, block);
  size_t part = descend(draft, &position);
  draft->parts[part] = block_set(store, drafts, draft->parts[part], position, content);
  return draft;
}

const Value *block_seal(Store *store, const Value *block) {
  if (block->kind != VALUE_DRAFT) return block;
  const Value *parts[BRANCHES];
  budget_spend(store->arena->budget, 2);
  for (size_t i = 0; i < block->count; i++) parts[i] = block_seal(store, block->parts[i]);
  return value_make(store, VALUE_BLOCK, block->index, NULL, block->count, parts);
}

/* ---- A cell for each cell ---- */

void heap_starts(Store *store, const Value *heap, Indices *starts) {
  size_t total = 0;
  starts->count = 0;
  for (size_t i = 0; i < heap->count; i++) {
    VECTOR_PUSH(store->arena, starts, total);
    total += is_node(heap->parts[i]) ? (size_t)heap->parts[i]->index : 1;
  }
  budget_spend(store->arena->budget, (int64_t)total / BRANCHES);
  VECTOR_PUSH(store->arena, starts, total);
}

typedef struct Spreading {
  Store *store;
  Indices starts;
} Spreading;

static const Value *spread(void *context, const Value *value) {
  const Spreading *spreading = context;
  Store *store = spreading->store;
  if (!value_has(value, TRAIT_LOCATION)) return value;
  if (!is_location(value) && value->kind != VALUE_CHAIN)
    return value_map_parts(store, value, TRAIT_LOCATION, spread, context);
  Address address = address_of(value);
  size_t start = spreading->starts.items[address.cell];
  if (is_location(value)) return value_location(store, start + address.position);
  const Value *chain = value_make(store, VALUE_UNIT, 0, NULL, 0, NULL);
  budget_spend(store->arena->budget, (int64_t)size_of(value));
  for (size_t i = size_of(value); i-- > address.position;)
    chain = pair_make(store, value_location(store, start + i), chain);
  return chain;
}

const Value *result_without_blocks(Store *store, const Value *result) {
  const Value *heap = result->parts[0];
  bool has_block = false;
  for (size_t i = 0; i < heap->count; i++) has_block |= is_node(heap->parts[i]);
  if (!has_block) return result;
  Spreading spreading = {.store = store};
  heap_starts(store, heap, &spreading.starts);
  const size_t *starts = spreading.starts.items;
  budget_spend(store->arena->budget, (int64_t)starts[heap->count]);
  Values cells = {0};
  for (size_t i = 0; i < heap->count; i++)
    for (size_t position = 0; position < starts[i + 1] - starts[i]; position++)
      VECTOR_PUSH(store->arena, &cells, spread(&spreading, block_get(heap->parts[i], position)));
  return value_of_two(store, VALUE_RECORD, value_make(store, VALUE_RECORD, 0, NULL, cells.count, cells.items),
                      spread(&spreading, result->parts[1]));
}

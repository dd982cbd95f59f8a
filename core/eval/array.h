/* array.h: the arrays of programs/primitives.amy, at a cost that does not grow with their size.
 *
 * In the library an array is a tag and a chain of locations, `(l0, (l1, … ()))`. The machine puts all the
 * cells of one `array n v` in one cell of its heap, as a block. A VALUE_ELEMENT is the location of one of
 * them, and a VALUE_CHAIN is the chain from one of them to the last. Programs cannot tell these from
 * locations and pairs: they are taken apart by pair_part, and pair_make finds them again, so equal values are
 * still one pointer. */
#ifndef EVAL_ARRAY_H
#define EVAL_ARRAY_H

#include "eval/value.h"

/* Of the cells of an array, and of the outcomes of `rand`. */
enum { SIZE_LIMIT = 10000000 };

/* ---- Locations and pairs ---- */

static inline bool is_pair(const Value *value) {
  return value->kind == VALUE_PAIR || value->kind == VALUE_CHAIN;
}

static inline bool is_location(const Value *value) {
  return value->kind == VALUE_LOCATION || value->kind == VALUE_ELEMENT;
}

const Value *pair_make(Store *store, const Value *first, const Value *second);
const Value *pair_part(Store *store, const Value *pair, bool is_second);

typedef struct Address {
  uint32_t cell;
  uint32_t position; /* In the block, if the cell holds one. */
} Address;

typedef VECTOR(Address) Addresses;

/* Of a location, or of the first one in a VALUE_CHAIN. */
Address address_of(const Value *location);

/* ---- Arrays ---- */

/* The array of all the cells of the block at this location. Without cells it needs no block. */
const Value *array_make(Store *store, const Value *block, size_t size);

/* NULL unless the value has the tag of arrays. A program can put anything after that. */
const Value *array_chain(const Value *value);

/* What is left after `*count` links, or after all if there are fewer. Sets `*count` to the number passed. */
const Value *chain_skip(Store *store, const Value *chain, size_t *count);

/* False unless the value is an array of locations. */
bool array_addresses(Store *store, const Value *value, Addresses *addresses);

/* ---- Blocks ---- */

/* The nodes of blocks that are being changed in place. Setting `used` to 0 takes them all back. */
typedef struct Drafts {
  VECTOR(Value *) nodes;
  size_t used;
} Drafts;

const Value *block_make(Store *store, size_t size, const Value *content);

/* What a cell of the heap holds at this position: itself, unless it is a block. */
const Value *block_get(const Value *block, size_t position);

/* Gives a VALUE_DRAFT, which must be sealed before it goes into another value. */
const Value *block_set(Store *store, Drafts *drafts, const Value *block, size_t position,
                       const Value *content);
const Value *block_seal(Store *store, const Value *block);

/* For each cell of the heap, and then for its end, how many cells of the program come before. */
void heap_starts(Store *store, const Value *heap, Indices *starts);

/* The same result (see machine.h) without blocks, elements or chains. */
const Value *result_without_blocks(Store *store, const Value *result);

#endif

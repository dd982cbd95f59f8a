/* arena.h: memory that is freed all at once, and growable arrays in it. One thread at a time allocates. */
#ifndef BASE_ARENA_H
#define BASE_ARENA_H

#include "base/budget.h"

#include <stddef.h>
#include <string.h>

typedef struct ArenaChunk ArenaChunk;

/* A zeroed Arena is empty and ready. */
typedef struct Arena {
  Budget *budget; /* Is charged for the memory. May be NULL; must be cleared if the arena outlives it. */
  ArenaChunk *chunks;
  char *next;
  size_t left, total;
} Arena;

enum { ARENA_ALIGNMENT = 8 };

/* For arena_alloc: the same, with all of its cases. */
void *arena_alloc_slowly(Arena *arena, size_t size);

/* Zeroed, aligned for pointers and 64-bit numbers, never NULL. Passing the budget's limit is noticed at the
 * next budget_spend and not here, so that allocating never jumps out of GMP. */
static inline void *arena_alloc(Arena *arena, size_t size) {
#if !defined(__SANITIZE_ADDRESS__) && !defined(__clang_analyzer__)
  size_t padded = (size + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
  if (padded < arena->left) {
    void *block = arena->next;
    arena->next += padded;
    arena->left -= padded;
    return memset(block, 0, size);
  }
#endif
  return arena_alloc_slowly(arena, size);
}

static inline void *arena_copy(Arena *arena, const void *source, size_t size) {
  void *block = arena_alloc(arena, size);
  return size ? memcpy(block, source, size) : block;
}

/* Frees everything, and leaves the arena empty and ready. */
void arena_release(Arena *arena);

/* Whether `address`, which may be NULL, is in the arena's memory. Takes a step for each of its chunks. */
bool arena_owns(const Arena *arena, const void *address);

#define ARENA_NEW(arena, Item) ((Item *)arena_alloc(arena, sizeof(Item)))
#define ARENA_ARRAY(arena, Item, length) ((Item *)arena_alloc(arena, sizeof(Item) * (length)))
/* A new structure with these fields: `ARENA_MAKE(arena, Point, .x = 1)`. */
#define ARENA_MAKE(arena, Item, ...) ((Item *)arena_copy(arena, &(Item){__VA_ARGS__}, sizeof(Item)))
#define ARRAY_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

/* A growable array: `typedef VECTOR(int) Ints;`. A zeroed one is empty. Copies share their items. */
#define VECTOR(Item)                                                                                         \
  struct {                                                                                                   \
    Item *items; /* NOLINT(bugprone-macro-parentheses): a type */                                            \
    size_t count, capacity;                                                                                  \
  }

/* The items from `start` on, as a vector of type `Vector` that shares them but no spare room. */
#define VECTOR_FROM(Vector, vector, start)                                                                   \
  ((Vector){(start) ? (vector).items + (start) : (vector).items, (vector).count - (start),                   \
            (vector).count - (start)})

#define VECTOR_PUSH(arena, vector, ...)                                                                      \
  do {                                                                                                       \
    if ((vector)->count == (vector)->capacity)                                                               \
      (vector)->items = arena_grow(arena, (vector)->items, &(vector)->capacity, sizeof *(vector)->items);    \
    (vector)->items[(vector)->count] = (__VA_ARGS__);                                                        \
    (vector)->count++;                                                                                       \
  } while (0)

#define VECTOR_APPEND(arena, vector, more)                                                                   \
  do {                                                                                                       \
    for (size_t appended = 0; appended < (more).count; appended++)                                           \
      VECTOR_PUSH(arena, vector, (more).items[appended]);                                                    \
  } while (0)

/* For VECTOR_PUSH: a copy of a full array with twice the room. */
void *arena_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size);

#endif

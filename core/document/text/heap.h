/* heap.h: memory that is freed piece by piece, for what outlives a job. Running out of it aborts. */
#ifndef DOCUMENT_TEXT_HEAP_H
#define DOCUMENT_TEXT_HEAP_H

#include "base/arena.h"

#include <stdlib.h>

/* Zeroed. */
void *heap_alloc(size_t size);

/* Passes NULL through. */
char *heap_copy_text(const char *text);

/* Makes room for `needed` items, and returns where they are now. */
void *heap_reserve(void *items, size_t *capacity, size_t needed, size_t item_size);

#define HEAP_NEW(Item) ((Item *)heap_alloc(sizeof(Item)))

/* These work on a VECTOR whose items the owner frees. */
#define HEAP_RESERVE(vector, needed)                                                                         \
  ((vector)->items = heap_reserve((vector)->items, &(vector)->capacity, needed, sizeof *(vector)->items))

#define HEAP_PUSH(vector, ...)                                                                               \
  do {                                                                                                       \
    HEAP_RESERVE(vector, (vector)->count + 1);                                                               \
    (vector)->items[(vector)->count++] = (__VA_ARGS__);                                                      \
  } while (0)

/* A count of holders, on any threads. */
typedef atomic_size_t RefCount;

static inline void ref_count_add(RefCount *references) {
  atomic_fetch_add_explicit(references, 1, memory_order_relaxed);
}

/* Whether that was the last. */
static inline bool ref_count_remove(RefCount *references) {
  return atomic_fetch_sub_explicit(references, 1, memory_order_acq_rel) == 1;
}

#endif

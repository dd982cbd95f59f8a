#include "document/text/heap.h"

#include <string.h>

void *heap_alloc(size_t size) {
  void *block = calloc(1, size ? size : 1);
  if (!block) abort();
  return block;
}

char *heap_copy_text(const char *text) {
  if (!text) return NULL;
  size_t size = strlen(text) + 1;
  return memcpy(heap_alloc(size), text, size);
}

void *heap_reserve(void *items, size_t *capacity, size_t needed, size_t item_size) {
  if (items && needed <= *capacity) return items;
  *capacity = needed + needed / 2 + 1;
  void *larger = realloc(items, *capacity * item_size);
  if (!larger) abort();
  return larger;
}

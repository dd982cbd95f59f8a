#include "kernel/image.h"

const void *image_load(Arena *arena, const Basis **basis) {
  size_t count = amy_library_image[0];
  if (count == 0) return NULL;
  const uintptr_t *words = amy_library_image + 1;
  const uintptr_t *is_pointer = words + count;
  void **copy = arena_copy(arena, words, count * sizeof *words);
  for (size_t i = 0; i < count; i++)
    if (is_pointer[i / IMAGE_WORD_BITS] >> (i % IMAGE_WORD_BITS) & 1) copy[i] = (char *)copy + words[i];
  *basis = copy[0];
  return copy[1];
}

#define _DEFAULT_SOURCE /* For madvise. */

#include "base/arena.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

#if defined(__SANITIZE_ADDRESS__)
#include <sanitizer/asan_interface.h>
enum { GUARD_BYTES = 8 }; /* Left poisoned after each block, so that ASan sees overruns inside a chunk. */
#else
#define ASAN_POISON_MEMORY_REGION(start, size) ((void)0)
#define ASAN_UNPOISON_MEMORY_REGION(start, size) ((void)0)
enum { GUARD_BYTES = 0 };
#endif

enum { FIRST_CHUNK = 512, LARGEST_CHUNK = 1 << 20, FIRST_CAPACITY = 4 };
enum { HUGE_PAGE = 2 << 20, LARGE_ARENA = 16 << 20, SPARE_ROOM = 16 << 20 };

struct ArenaChunk {
  ArenaChunk *previous;
  size_t size; /* Of what follows this header. */
};

/* Faulting in small pages takes a third of the time of work that fills a large arena. */
static ArenaChunk *allocate_huge(size_t bytes) {
  void *chunk = aligned_alloc(HUGE_PAGE, bytes);
#ifdef MADV_HUGEPAGE
  if (chunk) (void)madvise(chunk, bytes, MADV_HUGEPAGE);
#endif
  return chunk;
}

/* GMP and the other threads cannot recover from a refusal, so work that can stop leaves them some room. */
static bool leaves_room(void) {
  void *volatile probe = malloc(SPARE_ROOM);
  bool is_granted = probe != NULL;
  free(probe);
  return is_granted;
}

static ArenaChunk *allocate_chunk(const Arena *arena, size_t bytes) {
  bool can_stop = arena->budget && arena->budget->escape;
  ArenaChunk *chunk = arena->total >= LARGE_ARENA ? allocate_huge(bytes) : malloc(bytes);
  if (!can_stop || (chunk && (bytes < LARGEST_CHUNK || leaves_room()))) return chunk;
  free(chunk);
  budget_stop(arena->budget, BUDGET_SYSTEM_OUT_OF_MEMORY);
}

static void add_chunk(Arena *arena, size_t needed) {
  size_t size = arena->total / 2 < FIRST_CHUNK ? FIRST_CHUNK : arena->total / 2;
  if (size > LARGEST_CHUNK) size = LARGEST_CHUNK;
  if (size < needed) size = needed;
  if (arena->total >= LARGE_ARENA)
    size = ((sizeof(ArenaChunk) + size) / HUGE_PAGE + 2) * HUGE_PAGE - sizeof(ArenaChunk);
  ArenaChunk *chunk = allocate_chunk(arena, sizeof(ArenaChunk) + size);
  if (!chunk) abort();
  *chunk = (ArenaChunk){arena->chunks, size};
  arena->chunks = chunk;
  arena->next = (char *)(chunk + 1);
  arena->left = size;
  arena->total += size;
  if (arena->budget) arena->budget->memory_used += size;
  ASAN_POISON_MEMORY_REGION(arena->next, size);
}

void *arena_alloc_slowly(Arena *arena, size_t size) {
  size_t padded = (size + GUARD_BYTES + ARENA_ALIGNMENT - 1) & ~(size_t)(ARENA_ALIGNMENT - 1);
  if (padded >= arena->left) add_chunk(arena, padded);
  void *block = arena->next;
  arena->next += padded;
  arena->left -= padded;
  ASAN_UNPOISON_MEMORY_REGION(block, size);
  return memset(block, 0, size);
}

void arena_release(Arena *arena) {
  while (arena->chunks) {
    ArenaChunk *previous = arena->chunks->previous;
    free(arena->chunks);
    arena->chunks = previous;
  }
  if (arena->budget && arena->budget->memory_used >= arena->total) arena->budget->memory_used -= arena->total;
  *arena = (Arena){.budget = arena->budget};
}

bool arena_owns(const Arena *arena, const void *address) {
  for (const ArenaChunk *chunk = arena->chunks; chunk; chunk = chunk->previous)
    if ((uintptr_t)address - (uintptr_t)(chunk + 1) < chunk->size) return true;
  return false;
}

void *arena_grow(Arena *arena, const void *items, size_t *capacity, size_t item_size) {
  size_t used = *capacity * item_size;
  size_t larger = *capacity ? *capacity * 2 : FIRST_CAPACITY;
  void *block = arena_alloc(arena, larger * item_size);
  *capacity = larger;
  return used ? memcpy(block, items, used) : block;
}

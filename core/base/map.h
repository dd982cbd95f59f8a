/* map.h: hash tables in arenas. A zeroed map is empty. There is no iteration, so that no result can depend
 * on addresses. Values are never NULL; putting NULL removes a key. */
#ifndef BASE_MAP_H
#define BASE_MAP_H

#include "base/arena.h"

typedef struct MapSlot {
  const void *key;
  uintptr_t tag;
  const void *value;
} MapSlot;

/* Keyed by an address, which is not NULL, and a number. */
typedef struct Map {
  MapSlot *slots;
  size_t count, capacity;
} Map;

/* Keyed by the contents of a string, which must live as long as the map. */
typedef struct TextMap {
  Map table;
} TextMap;

const void *map_get(const Map *map, const void *key, uintptr_t tag);
void map_put(Arena *arena, Map *map, const void *key, uintptr_t tag, const void *value);

/* Adds a key to a map that is used as a set. False if it was there. */
bool map_add(Arena *arena, Map *map, const void *key, uintptr_t tag);

const void *text_map_get(const TextMap *map, const char *key);
void text_map_put(Arena *arena, TextMap *map, const char *key, const void *value);

static inline uint32_t hash_mix(uint64_t left, uint64_t right) {
  uint64_t mixed = (left * 0x9e3779b97f4a7c15U + right) * 0xd6e8feb86659fd93U;
  return (uint32_t)(mixed >> 32);
}

#endif

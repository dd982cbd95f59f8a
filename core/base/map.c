#include "base/map.h"

#include "base/text.h"

enum { FIRST_CAPACITY = 16 };

/* The slot that holds the key, or the empty one where it belongs. A text key has its hash as its tag. */
static MapSlot *find_slot(const Map *map, const void *key, uintptr_t tag, bool by_text) {
  size_t mask = map->capacity - 1;
  for (size_t i = hash_mix(by_text ? 0 : (uintptr_t)key, tag) & mask;; i = (i + 1) & mask) {
    MapSlot *slot = &map->slots[i];
    if (!slot->key) return slot;
    if (slot->tag == tag && (slot->key == key || (by_text && text_equal(slot->key, key)))) return slot;
  }
}

static void grow(Arena *arena, Map *map, bool by_text) {
  Map larger = {.count = map->count, .capacity = map->capacity ? map->capacity * 2 : FIRST_CAPACITY};
  larger.slots = ARENA_ARRAY(arena, MapSlot, larger.capacity);
  for (size_t i = 0; i < map->capacity; i++) {
    MapSlot slot = map->slots[i];
    if (slot.key) *find_slot(&larger, slot.key, slot.tag, by_text) = slot;
  }
  *map = larger;
}

static void put(Arena *arena, Map *map, MapSlot entry, bool by_text) {
  if (map->count * 3 >= map->capacity * 2) grow(arena, map, by_text);
  MapSlot *slot = find_slot(map, entry.key, entry.tag, by_text);
  if (!slot->key) map->count++;
  *slot = entry;
}

const void *map_get(const Map *map, const void *key, uintptr_t tag) {
  return map->count ? find_slot(map, key, tag, false)->value : NULL;
}

void map_put(Arena *arena, Map *map, const void *key, uintptr_t tag, const void *value) {
  put(arena, map, (MapSlot){key, tag, value}, false);
}

bool map_add(Arena *arena, Map *map, const void *key, uintptr_t tag) {
  if (map_get(map, key, tag)) return false;
  map_put(arena, map, key, tag, key);
  return true;
}

const void *text_map_get(const TextMap *map, const char *key) {
  return map->table.count ? find_slot(&map->table, key, (uintptr_t)text_hash(key), true)->value : NULL;
}

void text_map_put(Arena *arena, TextMap *map, const char *key, const void *value) {
  put(arena, &map->table, (MapSlot){key, (uintptr_t)text_hash(key), value}, true);
}

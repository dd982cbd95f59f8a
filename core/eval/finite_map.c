/* finite_map.c: the library's finite maps, as tables of their entries. */
#include "eval/interpret.h"

static const Value *none(Interpreter *interpreter) {
  return data_known(interpreter, KNOWN_None, NULL);
}

static const Value *some(Interpreter *interpreter, const Value *value) {
  return data_known(interpreter, KNOWN_Some, &value);
}

/* Of the first key that is not below `key`, among the parts. */
static size_t place_of(Interpreter *interpreter, const Value *map, const Value *key) {
  size_t at = 0;
  while (at < map->count && value_compare(&interpreter->store, map->parts[at], key) < 0) at += 2;
  budget_spend(&interpreter->budget, (int64_t)at);
  return at;
}

static bool can_look_up(const Value *map, const Value *key) {
  return value_is(map, VALUE_MAP) && !value_has(key, TRAIT_VAGUE);
}

const Value *finite_map_empty(Interpreter *interpreter, const Value *const *arguments) {
  (void)arguments;
  return value_make(&interpreter->store, VALUE_MAP, 0, NULL, 0, NULL);
}

const Value *finite_map_get(Interpreter *interpreter, const Value *const *arguments) {
  const Value *map = arguments[0];
  if (value_is(map, VALUE_MAP) && value_is(arguments[1], VALUE_STRANGER)) {
    for (size_t i = 0; i < map->count; i += 2) stranger_differs(interpreter, arguments[1], map->parts[i]);
    return none(interpreter);
  }
  if (!can_look_up(map, arguments[1])) return NULL;
  size_t at = place_of(interpreter, map, arguments[1]);
  return at < map->count && map->parts[at] == arguments[1] ? some(interpreter, map->parts[at + 1])
                                                           : none(interpreter);
}

const Value *finite_map_put(Interpreter *interpreter, const Value *const *arguments) {
  const Value *map = arguments[0];
  if (!can_look_up(map, arguments[1])) return NULL;
  size_t at = place_of(interpreter, map, arguments[1]);
  Values parts = {0};
  for (size_t i = 0; i < at; i++) VECTOR_PUSH(&interpreter->arena, &parts, map->parts[i]);
  VECTOR_PUSH(&interpreter->arena, &parts, arguments[1]);
  VECTOR_PUSH(&interpreter->arena, &parts, arguments[2]);
  if (at < map->count && map->parts[at] == arguments[1]) at += 2;
  for (size_t i = at; i < map->count; i++) VECTOR_PUSH(&interpreter->arena, &parts, map->parts[i]);
  return value_make(&interpreter->store, VALUE_MAP, 0, NULL, parts.count, parts.items);
}

static const Value *join_at(Interpreter *interpreter, const Value *const *arguments, const Value *key) {
  const Value *joined = arguments[0];
  for (size_t side = 1; side <= 2; side++) {
    const Value *entry =
        key ? finite_map_get(interpreter, (const Value *[]){arguments[side], key}) : none(interpreter);
    joined = interpret_apply(interpreter, joined, entry);
  }
  return joined;
}

/* Unspecified unless the keys that neither map has stay out. */
const Value *finite_map_merge(Interpreter *interpreter, const Value *const *arguments) {
  if (!value_is(arguments[1], VALUE_MAP) || !value_is(arguments[2], VALUE_MAP) ||
      join_at(interpreter, arguments, NULL) != none(interpreter))
    return NULL;
  const Value *merged = finite_map_empty(interpreter, NULL);
  for (size_t side = 1; side <= 2; side++) {
    for (size_t i = 0; i < arguments[side]->count; i += 2) {
      const Value *key = arguments[side]->parts[i];
      const Value *entry = join_at(interpreter, arguments, key);
      if (!value_is(entry, VALUE_DATA)) return NULL;
      if (entry->count > 0)
        merged = finite_map_put(interpreter, (const Value *[]){merged, key, entry->parts[0]});
    }
  }
  return merged;
}

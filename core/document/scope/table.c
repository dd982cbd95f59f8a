#include "document/scope/table.h"

#include "elab/known/hint.h"
#include "elab/known/known.h"

/* A patch may override this share of the names. Past that, copying it costs about as much as starting anew.
 */
enum { OVERRIDE_FRACTION = 32 };

static const uint32_t GONE = UINT32_MAX;

struct Override {
  LookupKind kind;
  const char *key;
  PlacedBindings list;
};

Table *table_create(void) {
  Table *table = HEAP_NEW(Table);
  atomic_init(&table->references, 1);
  return table;
}

Table *table_hold(Table *table) {
  if (table) ref_count_add(&table->references);
  return table;
}

/* A patch holds the headers of the names that it overrides; its base holds the others. */
static void visit_headers(const Table *table, void (*visit)(Header *header)) {
  for (size_t i = 0; !table->base && i < table->bindings.count; i++) visit(table->bindings.items[i]->header);
  for (size_t i = 0; i < table->overrides.count; i++) {
    const Override *override = table->overrides.items[i];
    if (override->kind != LOOKUP_HINTS && override->list.count > 0)
      visit(override->list.items[0].binding->header);
  }
  for (size_t i = 0; i < table->clashes.count; i++) visit(table->clashes.items[i].refused.binding->header);
}

void table_release(Table *table) {
  if (!table || !ref_count_remove(&table->references)) return;
  visit_headers(table, header_release);
  table_release(table->base);
  arena_release(&table->arena);
  free(table);
}

/* ---- Lists of answers ---- */

typedef struct Key {
  LookupKind kind;
  const char *text;
} Key;

enum { KEY_LIMIT = 2 + HINT_KEY_LIMIT };

/* The lookups to which a binding is an answer. */
static size_t keys_of(const Binding *binding, Key keys[KEY_LIMIT]) {
  const Entity *entity = binding->entity;
  size_t count = 0;
  keys[count++] = (Key){(LookupKind)binding->space, binding->name};
  for (size_t i = 0; entity && i < HINT_KEY_LIMIT && entity->hint_keys[i]; i++)
    keys[count++] = (Key){LOOKUP_HINTS, entity->hint_keys[i]};
  if (entity && entity_statement(entity) && !entity->is_internal)
    keys[count++] = (Key){LOOKUP_HINTS, EVERY_THEOREM_KEY};
  return count;
}

static Override *add_override(Table *table, Key key, size_t room) {
  Override *override = ARENA_NEW(&table->arena, Override);
  override->kind = key.kind;
  override->key = text_copy(&table->arena, key.text);
  override->list = (PlacedBindings){.items = ARENA_ARRAY(&table->arena, Placed, room), .capacity = room};
  text_map_put(&table->arena, &table->answers[key.kind], override->key, &override->list);
  VECTOR_PUSH(&table->arena, &table->overrides, override);
  return override;
}

static PlacedBindings *override_base(Table *table, Key key) {
  const PlacedBindings *old = text_map_get(&table->base->answers[key.kind], key.text);
  size_t count = old ? old->count : 0;
  PlacedBindings *list = &add_override(table, key, count + 1)->list;
  for (size_t i = 0; i < count; i++) {
    Placed placed = {old->items[i].binding, table->moved[old->items[i].place], old->items[i].is_imported};
    if (placed.place != GONE) list->items[list->count++] = placed;
  }
  if (key.kind != LOOKUP_HINTS && list->count > 0) header_hold(list->items[0].binding->header);
  return list;
}

/* The table's own list, which may be changed. */
static PlacedBindings *own_list(Table *table, Key key) {
  PlacedBindings *list = (PlacedBindings *)text_map_get(&table->answers[key.kind], key.text);
  if (list) return list;
  if (table->base) return override_base(table, key);
  list = ARENA_NEW(&table->arena, PlacedBindings);
  *list = (PlacedBindings){.items = ARENA_NEW(&table->arena, Placed), .capacity = 1};
  text_map_put(&table->arena, &table->answers[key.kind], key.text, list);
  return list;
}

static PlacedBindings *list_to_change(Table *table, Key key) {
  if (table->base) VECTOR_PUSH(&table->arena, &table->changed_keys, bloom_key(key.text));
  return own_list(table, key);
}

/* ---- Filling ---- */

/* How many bindings come from before `place`. */
static size_t bindings_before(const Table *table, size_t place) {
  size_t low = 0;
  size_t high = table->places.count;
  if (high == 0 || table->places.items[high - 1] < place) return high;
  while (low < high) {
    size_t middle = low + (high - low) / 2;
    if (table->places.items[middle] < place)
      low = middle + 1;
    else
      high = middle;
  }
  return low;
}

#define VECTOR_INSERT(arena, vector, index, item)                                                            \
  do {                                                                                                       \
    VECTOR_PUSH(arena, vector, item);                                                                        \
    memmove((vector)->items + (index) + 1, (vector)->items + (index),                                        \
            ((vector)->count - 1 - (index)) * sizeof *(vector)->items);                                      \
    (vector)->items[index] = (item);                                                                         \
  } while (0)

static void file_under(Table *table, Key key, Placed placed) {
  PlacedBindings *list = list_to_change(table, key);
  size_t index = list->count;
  while (index > 0 && list->items[index - 1].place > placed.place) index--;
  VECTOR_INSERT(&table->arena, list, index, placed);
}

static void add(Table *table, Placed placed) {
  const Binding *binding = placed.binding;
  PlacedBindings other = table_ask(table, SIZE_MAX, (LookupKind)binding->space, binding->name);
  if (other.count > 0 && other.items[0].binding == binding) return; /* One file, imported along two paths. */
  header_hold(binding->header);
  if (other.count > 0) {
    VECTOR_PUSH(&table->arena, &table->clashes, (Clash){placed, other.items[0].place});
    return;
  }
  size_t index = bindings_before(table, placed.place + 1);
  VECTOR_INSERT(&table->arena, &table->bindings, index, binding);
  VECTOR_INSERT(&table->arena, &table->places, index, (uint32_t)placed.place);
  Key keys[KEY_LIMIT];
  for (size_t i = keys_of(binding, keys); i-- > 0;) file_under(table, keys[i], placed);
}

void table_declare(Table *table, size_t place, const Header *header) {
  for (size_t i = 0; i < header->binding_count; i++) add(table, (Placed){&header->bindings[i], place, false});
  if (place >= table->place_count) table->place_count = place + 1;
}

void table_import(Table *table, size_t place, const Table *imported, bool takes_private) {
  for (size_t i = 0; i < imported->bindings.count; i++) {
    const Binding *binding = imported->bindings.items[i];
    if (takes_private || !binding->is_private) add(table, (Placed){binding, place, true});
  }
}

/* ---- Patching ---- */

bool table_can_patch(const Table *table, Window window) {
  return table->clashes.count == 0 && window.new_end - window.first <= TABLE_PATCH_LIMIT &&
         bindings_before(table, window.old_end) - bindings_before(table, window.first) <= TABLE_PATCH_LIMIT &&
         table->overrides.count <= TABLE_PATCH_LIMIT + table->bindings.count / OVERRIDE_FRACTION;
}

static uint32_t place_after(Window window, uint32_t place) {
  if (place < window.first || place == GONE) return place;
  return place < window.old_end ? GONE : place + (uint32_t)(window.new_end - window.old_end);
}

static void copy_bindings(Table *patch, const Table *table, Window window) {
  size_t head = bindings_before(table, window.first);
  size_t skipped = bindings_before(table, window.old_end) - head;
  size_t count = table->bindings.count - skipped;
  patch->bindings.count = patch->places.count = count;
  patch->bindings.capacity = patch->places.capacity = count + TABLE_PATCH_LIMIT;
  patch->bindings.items = ARENA_ARRAY(&patch->arena, const Binding *, patch->bindings.capacity);
  patch->places.items = ARENA_ARRAY(&patch->arena, uint32_t, patch->places.capacity);
  for (size_t i = 0; i < count; i++) {
    size_t old = i < head ? i : i + skipped;
    patch->bindings.items[i] = table->bindings.items[old];
    patch->places.items[i] = place_after(window, table->places.items[old]);
  }
}

static void hold(Header *header) {
  header_hold(header);
}

static void copy_overrides(Table *patch, const Table *table, Window window) {
  for (size_t i = 0; i < table->overrides.count; i++) {
    const Override *old = table->overrides.items[i];
    if (old->list.count == 0 && !text_map_get(&patch->base->answers[old->kind], old->key)) continue;
    PlacedBindings *list = &add_override(patch, (Key){old->kind, old->key}, old->list.count + 1)->list;
    for (size_t j = 0; j < old->list.count; j++) {
      Placed placed = {old->list.items[j].binding, place_after(window, (uint32_t)old->list.items[j].place),
                       old->list.items[j].is_imported};
      if (placed.place != GONE) list->items[list->count++] = placed;
    }
  }
  visit_headers(patch, hold);
}

Table *table_patch(Table *table, Window window) {
  Table *patch = table_create();
  patch->base = table_hold(table->base ? table->base : table);
  patch->place_count = table->place_count - window.old_end + window.new_end;
  patch->moved = ARENA_ARRAY(&patch->arena, uint32_t, patch->base->place_count);
  for (uint32_t i = 0; i < patch->base->place_count; i++)
    patch->moved[i] = place_after(window, table->base ? table->moved[i] : i);
  copy_bindings(patch, table, window);
  copy_overrides(patch, table, window);
  size_t end = bindings_before(table, window.old_end);
  for (size_t i = bindings_before(table, window.first); i < end; i++) {
    Key keys[KEY_LIMIT];
    for (size_t j = keys_of(table->bindings.items[i], keys); j-- > 0;) list_to_change(patch, keys[j]);
  }
  return patch;
}

/* ---- Asking ---- */

PlacedBindings table_ask(const Table *table, size_t place, LookupKind kind, const char *key) {
  const PlacedBindings *own = text_map_get(&table->answers[kind], key);
  const PlacedBindings *all = own || !table->base ? own : text_map_get(&table->base->answers[kind], key);
  if (!all) return (PlacedBindings){0};
  PlacedBindings seen = {.items = all->items};
  for (; seen.count < all->count; seen.count++) {
    size_t origin = all->items[seen.count].place;
    if ((own ? origin : table->moved[origin]) >= place) break;
  }
  return seen;
}

bool table_confirms(const Table *table, size_t place, const Findings *findings) {
  for (size_t i = 0; i < findings->lookup_count; i++) {
    const Lookup *lookup = &findings->lookups[i];
    PlacedBindings now = table_ask(table, place, lookup->kind, lookup->key);
    if (now.count != lookup->answer_count) return false;
    for (size_t j = 0; j < now.count; j++)
      if (now.items[j].binding != lookup->answers[j]) return false;
  }
  return true;
}

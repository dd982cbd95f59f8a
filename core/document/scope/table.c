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

/* The lookups to which a binding is an answer. The first is its plain name. */
static size_t keys_of(const Binding *binding, Key keys[KEY_LIMIT]) {
  const Entity *entity = binding->entity;
  size_t count = 0;
  keys[count++] = (Key){(LookupKind)binding->space, binding->name};
  if (binding->space == NAMES_OF_ALIASES) keys[count++] = (Key){LOOKUP_ALIAS, EVERY_ALIAS};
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

static bool has_plain_name(const Table *table, const Binding *binding) {
  PlacedBindings found = table_ask(table, SIZE_MAX, (LookupKind)binding->space, binding->name);
  return found.count > 0 && found.items[0].binding == binding;
}

static bool has_come_qualified(const Table *table, const Binding *binding) {
  PlacedBindings found = table->has_qualified ? table_ask(table, SIZE_MAX, LOOKUP_NAMESAKES, binding->name)
                                              : (PlacedBindings){0};
  for (size_t i = 0; i < found.count; i++)
    if (found.items[i].binding == binding) return true;
  return false;
}

/* Lists a binding and its hints. That happens once, in however many ways its file is imported. */
static void enlist(Table *table, Placed placed) {
  header_hold(placed.binding->header);
  size_t index = bindings_before(table, placed.place + 1);
  VECTOR_INSERT(&table->arena, &table->bindings, index, placed.binding);
  VECTOR_INSERT(&table->arena, &table->places, index, (uint32_t)placed.place);
  Key keys[KEY_LIMIT];
  for (size_t i = keys_of(placed.binding, keys); i-- > 1;) file_under(table, keys[i], placed);
}

static void add_plain(Table *table, Placed placed) {
  const Binding *binding = placed.binding;
  Key name = {(LookupKind)binding->space, binding->name};
  PlacedBindings other = table_ask(table, SIZE_MAX, name.kind, name.text);
  if (other.count == 0) {
    if (!has_come_qualified(table, binding)) enlist(table, placed);
    file_under(table, name, placed);
  } else if (other.items[0].binding != binding) { /* Else one file is imported along two paths. */
    header_hold(binding->header);
    VECTOR_PUSH(&table->arena, &table->clashes, (Clash){placed, other.items[0].place});
  }
}

/* Without an alias it gets no name at all, but its hints apply and it can be printed. */
static void add_qualified(Table *table, Placed placed, const char *alias) {
  const Binding *binding = placed.binding;
  if (alias) {
    const char *name = text_format(&table->arena, "%s.%s", alias, binding->name);
    file_under(table, (Key){lookup_kind(binding->space, name), name}, placed);
  }
  if (has_come_qualified(table, binding)) return;
  if (!has_plain_name(table, binding)) enlist(table, placed);
  table->has_qualified = true;
  file_under(table, (Key){LOOKUP_NAMESAKES, binding->name}, placed);
}

void table_declare(Table *table, size_t place, const Header *header) {
  for (size_t i = 0; i < header->binding_count; i++)
    add_plain(table, (Placed){&header->bindings[i], place, false});
  if (place >= table->place_count) table->place_count = place + 1;
  if (header->findings.source->outline.kind == DECLARATION_IMPORT) table->import_end = place + 1;
}

/* An alias belongs to the file that declares it, so what has only that for a name is passed on without one.
 */
void table_import(Table *table, size_t place, const Header *header, const Table *imported,
                  bool takes_private) {
  bool is_qualified = header->binding_count > 0;
  const char *alias = is_qualified ? header->bindings[0].name : NULL;
  if (alias && table_find(table, SIZE_MAX, NAMES_OF_ALIASES, alias)) alias = NULL; /* That will be a clash. */
  for (size_t i = 0; i < imported->bindings.count; i++) {
    Placed placed = {imported->bindings.items[i], place, true};
    if (placed.binding->space == NAMES_OF_ALIASES || (placed.binding->is_private && !takes_private)) continue;
    bool has_name = !imported->has_qualified || has_plain_name(imported, placed.binding);
    if (has_name && !is_qualified)
      add_plain(table, placed);
    else
      add_qualified(table, placed, has_name ? alias : NULL);
  }
}

/* ---- Patching ---- */

bool table_can_patch(const Table *table, Window window) {
  return table->clashes.count == 0 && window.first >= table->import_end &&
         window.new_end - window.first <= TABLE_PATCH_LIMIT &&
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
  patch->import_end = table->import_end;
  patch->has_qualified = table->has_qualified;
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

const Binding *table_find(const Table *table, size_t place, Namespace space, const char *name) {
  PlacedBindings found = table_ask(table, place, lookup_kind(space, name), name);
  return found.count > 0 ? found.items[0].binding : NULL;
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

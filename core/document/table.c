#include "document/table.h"

#include "elab/hint.h"
#include "elab/known.h"

Table *table_create(void) {
  Table *table = HEAP_NEW(Table);
  atomic_init(&table->holders, 1);
  return table;
}

Table *table_hold(Table *table) {
  if (table) holders_add(&table->holders);
  return table;
}

void table_release(Table *table) {
  if (!table || !holders_remove(&table->holders)) return;
  for (size_t i = 0; i < table->bindings.count; i++) header_release(table->bindings.items[i]->header);
  for (size_t i = 0; i < table->clashes.count; i++)
    header_release(table->clashes.items[i].refused.binding->header);
  arena_release(&table->arena);
  free(table);
}

static void file_under(Table *table, QuestionKind kind, const char *key, Placed placed) {
  PlacedBindings *list = (PlacedBindings *)text_map_get(&table->answers[kind], key);
  if (!list) {
    list = ARENA_NEW(&table->arena, PlacedBindings);
    *list = (PlacedBindings){.items = ARENA_NEW(&table->arena, Placed), .capacity = 1};
    text_map_put(&table->arena, &table->answers[kind], key, list);
  }
  VECTOR_PUSH(&table->arena, list, placed);
}

static void add(Table *table, Placed placed) {
  const Binding *binding = placed.binding;
  const PlacedBindings *earlier = text_map_get(&table->answers[binding->space], binding->name);
  if (earlier && earlier->items[0].binding == binding) return; /* One file, imported along two paths. */
  header_hold(binding->header);
  if (earlier) {
    VECTOR_PUSH(&table->arena, &table->clashes, (Clash){placed, earlier->items[0].place});
    return;
  }
  VECTOR_PUSH(&table->arena, &table->bindings, binding);
  file_under(table, (QuestionKind)binding->space, binding->name, placed);
  if (binding->entity && binding->entity->hint_key)
    file_under(table, QUESTION_HINTS, binding->entity->hint_key, placed);
  if (binding->entity && entity_statement(binding->entity))
    file_under(table, QUESTION_HINTS, EVERY_THEOREM_KEY, placed);
}

void table_declare(Table *table, size_t place, const Header *header) {
  for (size_t i = 0; i < header->binding_count; i++) add(table, (Placed){&header->bindings[i], place});
}

void table_import(Table *table, size_t place, const Table *imported) {
  for (size_t i = 0; i < imported->bindings.count; i++)
    add(table, (Placed){imported->bindings.items[i], place});
}

PlacedBindings table_ask(const Table *table, size_t place, QuestionKind kind, const char *key) {
  const PlacedBindings *all = text_map_get(&table->answers[kind], key);
  if (!all) return (PlacedBindings){0};
  PlacedBindings seen = {.items = all->items};
  while (seen.count < all->count && all->items[seen.count].place < place) seen.count++;
  return seen;
}

bool table_confirms(const Table *table, size_t place, const Findings *findings) {
  for (size_t i = 0; i < findings->question_count; i++) {
    const Question *question = &findings->questions[i];
    PlacedBindings now = table_ask(table, place, question->kind, question->key);
    if (now.count != question->answer_count) return false;
    for (size_t j = 0; j < now.count; j++)
      if (now.items[j].binding != question->answers[j]) return false;
  }
  return true;
}

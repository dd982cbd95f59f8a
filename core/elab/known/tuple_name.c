#include "elab/known/tuple_name.h"

#include "base/text.h"

static void append_pattern(TextBuilder *text, const Node *binder) {
  while (binder->kind == NODE_ASCRIPTION) binder = binder->children[0];
  if (binder->kind != NODE_TUPLE) {
    text_append(text, binder->kind == NODE_NAME ? binder->text : "_");
    return;
  }
  for (size_t i = 0; i + 1 < binder->count; i++) {
    text_append(text, "(");
    append_pattern(text, binder->children[i]);
    text_append(text, ", ");
  }
  append_pattern(text, node_last(binder));
  for (size_t i = 1; i < binder->count; i++) text_append(text, ")");
}

const char *tuple_name_of(Arena *arena, const Node *binder) {
  TextBuilder text = {.arena = arena};
  append_pattern(&text, binder);
  return text_built(&text);
}

bool tuple_name_split(Arena *arena, const char *name, const char *halves[2]) {
  if (!name || *name != '(') return false;
  const char *comma = name + 1;
  for (int depth = 0; *comma && (depth > 0 || *comma != ','); comma++)
    depth += (*comma == '(') - (*comma == ')');
  size_t rest = strlen(comma);
  if (rest < strlen(", _)")) return false;
  halves[0] = text_from_bytes(arena, name + 1, (size_t)(comma - name) - 1);
  halves[1] = text_from_bytes(arena, comma + strlen(", "), rest - strlen(", )"));
  return true;
}

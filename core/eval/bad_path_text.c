/* bad_path_text.c: a path that does not return, in the user's terms. */
#include "eval/bad_path.h"

#include "base/text.h"
#include "eval/result_text.h"

enum { SPELLED_RUN = 2, RUN_LIMIT = 12 };

static const char *face_text(Arena *arena, Face face) {
  if (face.count) return text_format(arena, "%ld", (long)face.shown);
  return face.shown ? "true" : "false";
}

static bool read_alike(Face left, Face right) {
  return left.shown == right.shown && !left.count == !right.count;
}

static const char *coins_word(Faces faces) {
  for (size_t i = 0; i < faces.count; i++)
    if (faces.items[i].count) return "draws";
  return "coins";
}

/* "true, false, true (40 times)" */
static const char *faces_text(Arena *arena, const Face *faces, size_t count) {
  VECTOR(const char *) runs = {0};
  for (size_t first = 0, end = 0; first < count; first = end) {
    while (end < count && read_alike(faces[end], faces[first])) end++;
    if (end - first <= SPELLED_RUN) end = first + 1;
    const char *face = face_text(arena, faces[first]);
    VECTOR_PUSH(arena, &runs,
                end - first > 1 ? text_format(arena, "%s (%zu times)", face, end - first) : face);
  }
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < runs.count && i < RUN_LIMIT; i++)
    text_append_format(&text, "%s%s", i ? ", " : "", runs.items[i]);
  if (runs.count > RUN_LIMIT) text_append(&text, ", …");
  return text_built(&text);
}

static const char *call_text(Interpreter *interpreter, const Value *call) {
  Arena *arena = &interpreter->arena;
  const Function *function = call->pointer;
  TextBuilder text = {.arena = arena};
  ResultWriter *writer = result_writer_create(interpreter);
  text_append(&text, function->name ? function->name : "<fun>");
  for (size_t i = call->count; i-- > 1;)
    text_append_format(&text, " %s", argument_text(writer, call->parts[i], call->parts[0]));
  return line_cut(arena, text_built(&text));
}

static const char *loop_coins_text(Arena *arena, const BadPath *path) {
  const char *lead_in = faces_text(arena, path->coins.items, path->lead_in);
  if (path->coins.count == path->lead_in)
    return path->lead_in ? text_format(arena, " once its %s show %s", coins_word(path->coins), lead_in) : "";
  const char *round = faces_text(arena, path->coins.items + path->lead_in, path->coins.count - path->lead_in);
  return text_format(arena, " if its %s show %s%s%s again and again", coins_word(path->coins), lead_in,
                     path->lead_in ? " and then " : "", round);
}

static const char *loop_text(Interpreter *interpreter, const BadPath *path) {
  Arena *arena = &interpreter->arena;
  TextBuilder text = {.arena = arena};
  const char *first = call_text(interpreter, path->calls[0]);
  const char *second = call_text(interpreter, path->calls[1]);
  text_append_format(&text, "the program never returns%s: `%s` leads ", loop_coins_text(arena, path), first);
  if (path->is_same_state)
    text_append(&text, "back to itself, in the same state");
  else if (text_equal(first, second))
    text_append(&text, "back to itself for ever");
  else
    text_append_format(&text, "to `%s`, and so on for ever", second);
  return text_built(&text);
}

const char *bad_path_text(Interpreter *interpreter, const BadPath *path) {
  Arena *arena = &interpreter->arena;
  if (!path->fault) return loop_text(interpreter, path);
  const char *place = fault_text(interpreter, path->fault);
  if (path->coins.count == 0) return text_format(arena, "the program is stuck %s", place);
  return text_format(arena, "once its %s show %s, the program is stuck %s", coins_word(path->coins),
                     faces_text(arena, path->coins.items, path->coins.count), place);
}

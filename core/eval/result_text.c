/* result_text.c: both walks keep a stack of their own, since a chain of cells can be of any length. */
#include "eval/result_text.h"

/* On the stack, between values. */
static const Value CLOSE = {.kind = VALUE_RECORD}, REST = {.kind = VALUE_RECORD};

static void push(ResultWriter *writer, const Value *value) {
  budget_spend(writer->text.arena->budget, 1);
  VECTOR_PUSH(writer->text.arena, &writer->pending, value);
}

static const Value *pop(ResultWriter *writer) {
  return writer->pending.items[--writer->pending.count];
}

static void count_uses(ResultWriter *writer, const Value *root, const Value *heap) {
  writer->uses.count = writer->labels.count = 0;
  for (size_t i = 0; i < heap->count; i++) {
    VECTOR_PUSH(writer->text.arena, &writer->uses, 0);
    VECTOR_PUSH(writer->text.arena, &writer->labels, 0);
  }
  for (push(writer, root); writer->pending.count > 0;) {
    const Value *value = pop(writer);
    if (value->kind == VALUE_LOCATION && writer->uses.items[value->index]++ == 0)
      push(writer, heap->parts[value->index]);
    for (size_t i = 0; value->kind == VALUE_PAIR && i < 2; i++)
      if (value_has(value->parts[i], TRAIT_LOCATION)) push(writer, value->parts[i]);
  }
}

static void write_number(ResultWriter *writer, const Value *number) {
  if (0 <= number->index && number->index <= 9) {
    text_append_bytes(&writer->text, &"0123456789"[number->index], 1);
    return;
  }
  budget_spend(writer->text.arena->budget, (int64_t)number_bytes(number->number) / 2);
  text_append(&writer->text, number_text(writer->text.arena, number->number));
}

static bool needs_parentheses(const ResultWriter *writer, const Value *content) {
  if (content->kind == VALUE_LOCATION) return writer->labels.items[content->index] == 0;
  return content->kind == VALUE_NUMBER &&
         (number_sign(content->number) < 0 || !number_is_whole(content->number));
}

static void write_cell(ResultWriter *writer, size_t index, const Value *content, size_t *label_count) {
  size_t *label = &writer->labels.items[index];
  if (*label > 0) {
    text_append_format(&writer->text, "#%zu", *label);
    return;
  }
  if (writer->uses.items[index] > 1)
    text_append_format(&writer->text, "ref#%zu ", *label = ++*label_count);
  else
    text_append(&writer->text, "ref ");
  if (needs_parentheses(writer, content)) {
    text_append(&writer->text, "(");
    push(writer, &CLOSE);
  }
  push(writer, content);
}

/* What follows a component goes on the stack under REST, so that `(a, (b, c))` is written `(a, b, c)`. */
static void push_components(ResultWriter *writer, const Value *pair) {
  push(writer, pair->parts[1]);
  push(writer, &REST);
  push(writer, pair->parts[0]);
}

static const char *atom_text(const Value *value) {
  if (value == &CLOSE) return ")";
  if (value->kind == VALUE_TRUTH) return value->index ? "true" : "false";
  if (value->kind == VALUE_LOCATION) return "<location>";
  return value->kind == VALUE_UNIT ? "()" : "<fun>";
}

const char *result_text(ResultWriter *writer, const Value *value, const Value *heap) {
  size_t label_count = 0;
  writer->text.length = writer->pending.count = 0;
  if (heap) count_uses(writer, value, heap);
  for (push(writer, value); writer->pending.count > 0;) {
    value = pop(writer);
    if (value == &REST) {
      text_append(&writer->text, ", ");
      if (writer->pending.items[writer->pending.count - 1]->kind == VALUE_PAIR)
        push_components(writer, pop(writer));
    } else if (value->kind == VALUE_PAIR) {
      text_append(&writer->text, "(");
      push(writer, &CLOSE);
      push_components(writer, value);
    } else if (value->kind == VALUE_NUMBER) {
      write_number(writer, value);
    } else if (value->kind == VALUE_LOCATION && heap) {
      write_cell(writer, (size_t)value->index, heap->parts[value->index], &label_count);
    } else {
      text_append(&writer->text, atom_text(value));
    }
  }
  return text_built(&writer->text);
}

static const char *operand_text(Arena *arena, const Value *operand) {
  if (operand->kind == VALUE_LOCATION) return "a location";
  if (operand->kind == VALUE_CLOSURE) return "a function";
  if (operand->kind == VALUE_PAIR) return "a pair";
  return text_format(arena, "`%s`", result_text(&(ResultWriter){.text.arena = arena}, operand, NULL));
}

const char *fault_text(Interpreter *interpreter, const Fault *fault) {
  TextBuilder text = {.arena = &interpreter->arena};
  const Type *type = known_type(&interpreter->theory, KNOWN_TYPE_expr, NULL, NULL);
  const char *source = value_text(interpreter, fault->source, type);
  const char *program = fault->function->program;
  text_append_format(&text, "at `%s`", source);
  if (program && !text_equal(source, program)) /* A program's whole body prints as its name. */
    text_append_format(&text, " in `%s`", program);
  text_append_format(&text, ": %s", fault->cause);
  if (fault->operand) text_append_format(&text, " %s", operand_text(text.arena, fault->operand));
  return text_built(&text);
}

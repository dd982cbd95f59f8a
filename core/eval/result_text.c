/* result_text.c: both walks keep a stack of their own, since a list or a chain of cells can be of any length.
 */
#include "eval/result_text.h"

#include "base/text.h"
#include "eval/constructor.h"

#include <assert.h>

typedef enum PieceKind {
  PIECE_TEXT,
  PIECE_VALUE,
  PIECE_OPERAND,  /* A value before `::`. */
  PIECE_ARGUMENT, /* A value after a constructor or `ref`. */
  PIECE_CELL,     /* One of an array. */
} PieceKind;

typedef struct Piece {
  PieceKind kind;
  union {
    const char *text;
    const Value *value;
    Address address;
  };
} Piece;

/* Of a cell or an array. It is out of date unless it has the writer's serial. */
typedef struct Sharing {
  size_t serial, uses, label;
} Sharing;

struct ResultWriter {
  Interpreter *interpreter;
  Arena *arena;
  Store *store;
  TextBuilder text;
  VECTOR(Piece) pending;
  Addresses addresses;
  Values fields;

  const Value *heap;
  size_t serial, label_count;
  Map cells, arrays; /* From an address, and from an array, to its Sharing. */
};

ResultWriter *result_writer_create(Interpreter *interpreter) {
  Arena *arena = &interpreter->arena;
  ResultWriter writer = {
      .interpreter = interpreter, .arena = arena, .store = &interpreter->store, .text.arena = arena};
  return arena_copy(arena, &writer, sizeof writer);
}

static void push(ResultWriter *writer, Piece piece) {
  budget_spend(writer->arena->budget, 1);
  VECTOR_PUSH(writer->arena, &writer->pending, piece);
}

static void push_text(ResultWriter *writer, const char *text) {
  push(writer, (Piece){PIECE_TEXT, .text = text});
}

static void push_value(ResultWriter *writer, PieceKind kind, const Value *value) {
  push(writer, (Piece){kind, .value = value});
}

static Piece pop(ResultWriter *writer) {
  return writer->pending.items[--writer->pending.count];
}

/* ---- What is reached twice ---- */

static Sharing *sharing_in(ResultWriter *writer, Map *map, const void *key, uintptr_t tag) {
  Sharing *sharing = (Sharing *)map_get(map, key, tag);
  if (!sharing) {
    budget_spend(writer->arena->budget, 2 * sizeof(Sharing) / sizeof(size_t));
    sharing = ARENA_NEW(writer->arena, Sharing);
    map_put(writer->arena, map, key, tag, sharing);
  }
  if (sharing->serial != writer->serial) *sharing = (Sharing){.serial = writer->serial};
  return sharing;
}

static Sharing *cell_sharing(ResultWriter *writer, Address address) {
  return sharing_in(writer, &writer->cells, value_location(writer->store, address.cell), address.position);
}

/* Without a heap no cell is reached, so none is asked for. */
static const Value *content_at(const ResultWriter *writer, Address address) {
  assert(writer->heap);
  return block_get(writer->heap->parts[address.cell], address.position);
}

static void reach_value(ResultWriter *writer, const Value *value) {
  if (value_has(value, TRAIT_LOCATION)) push_value(writer, PIECE_VALUE, value);
}

static void reach_cell(ResultWriter *writer, Address address) {
  if (cell_sharing(writer, address)->uses++ == 0) reach_value(writer, content_at(writer, address));
}

static void count_uses(ResultWriter *writer, const Value *root) {
  for (reach_value(writer, root); writer->pending.count > 0;) {
    const Value *value = pop(writer).value;
    if (is_location(value)) {
      reach_cell(writer, address_of(value));
    } else if (array_addresses(writer->store, value, &writer->addresses)) {
      if (sharing_in(writer, &writer->arrays, value, 0)->uses++ > 0) continue;
      for (size_t i = 0; i < writer->addresses.count; i++) reach_cell(writer, writer->addresses.items[i]);
    } else if (is_pair(value)) {
      for (size_t i = 0; i < 2; i++) reach_value(writer, pair_part(writer->store, value, i));
    }
  }
}

/* ---- Writing. Each of these writes the start of its value, and pushes the rest in the order of the text.
 * ---- */

static void open_if(ResultWriter *writer, bool needs_parentheses) {
  if (needs_parentheses) text_append(&writer->text, "(");
}

static void close_if(ResultWriter *writer, bool needs_parentheses) {
  if (needs_parentheses) push_text(writer, ")");
}

static void write_number(ResultWriter *writer, const Value *value, bool is_argument) {
  const Number *number = value->number;
  if (0 <= value->index && value->index <= 9) {
    text_append_bytes(&writer->text, &"0123456789"[value->index], 1);
    return;
  }
  bool is_wrapped = is_argument && (number_sign(number) < 0 || !number_is_whole(number));
  budget_spend(writer->arena->budget, (int64_t)number_bytes(number) / 2);
  open_if(writer, is_wrapped);
  text_append(&writer->text, number_text(writer->arena, number));
  close_if(writer, is_wrapped);
}

/* False if its label is all there is to write. */
static bool write_head(ResultWriter *writer, const char *word, Sharing *sharing, bool is_argument) {
  if (sharing->label > 0) {
    text_append_format(&writer->text, "#%zu", sharing->label);
    return false;
  }
  open_if(writer, is_argument);
  text_append(&writer->text, word);
  if (sharing->uses > 1) text_append_format(&writer->text, "#%zu", sharing->label = ++writer->label_count);
  text_append(&writer->text, " ");
  return true;
}

static void write_location(ResultWriter *writer, Address address, bool is_argument) {
  if (!write_head(writer, "ref", cell_sharing(writer, address), is_argument)) return;
  push_value(writer, PIECE_ARGUMENT, content_at(writer, address));
  close_if(writer, is_argument);
}

/* Only a program that takes an array apart can reach one of its cells in another way. */
static void write_cell(ResultWriter *writer, Address address) {
  if (cell_sharing(writer, address)->uses == 1) {
    push_value(writer, PIECE_VALUE, content_at(writer, address));
    return;
  }
  text_append(&writer->text, "!");
  write_location(writer, address, true);
}

static void write_array(ResultWriter *writer, const Value *array, bool is_argument) {
  if (!write_head(writer, "array", sharing_in(writer, &writer->arrays, array, 0), is_argument)) return;
  text_append(&writer->text, "[");
  for (size_t i = 0; i < writer->addresses.count; i++) {
    if (i > 0) push_text(writer, ", ");
    push(writer, (Piece){PIECE_CELL, .address = writer->addresses.items[i]});
  }
  push_text(writer, is_argument ? "])" : "]");
}

static bool is_cons(const Value *value) {
  return has_tag(value, TAG_CONS) && is_pair(value->parts[1]);
}

/* One that does not end in `[]` is written with `::`. */
static void write_list(ResultWriter *writer, const Value *list, bool is_operand) {
  Store *store = writer->store;
  const Value *end = list;
  while (is_cons(end)) end = pair_part(store, end->parts[1], true);
  bool is_proper = has_tag(end, TAG_NIL) && end->parts[1]->kind == VALUE_UNIT;
  text_append(&writer->text, is_proper ? "[" : is_operand ? "(" : "");
  while (list != end) {
    push_value(writer, is_proper ? PIECE_VALUE : PIECE_OPERAND, pair_part(store, list->parts[1], false));
    list = pair_part(store, list->parts[1], true);
    if (list != end || !is_proper) push_text(writer, is_proper ? ", " : " :: ");
  }
  if (!is_proper) push_value(writer, PIECE_VALUE, end);
  push_text(writer, is_proper ? "]" : is_operand ? ")" : "");
}

static void write_constructor(ResultWriter *writer, const Constant *constructor, bool is_argument) {
  bool is_wrapped = is_argument && writer->fields.count > 0;
  open_if(writer, is_wrapped);
  text_append(&writer->text, scope_name_of_constant(writer->interpreter->theory.scope, constructor));
  for (size_t i = 0; i < writer->fields.count; i++) {
    push_text(writer, " ");
    push_value(writer, PIECE_ARGUMENT, writer->fields.items[i]);
  }
  close_if(writer, is_wrapped);
}

static bool is_tuple(ResultWriter *writer, const Value *value) {
  return is_pair(value) && !array_addresses(writer->store, value, &writer->addresses) &&
         !constructor_decode(writer->interpreter, value, &writer->fields);
}

/* `(a, (b, c))` is written `(a, b, c)`. */
static void write_tuple(ResultWriter *writer, const Value *tuple) {
  text_append(&writer->text, "(");
  do {
    push_value(writer, PIECE_VALUE, pair_part(writer->store, tuple, false));
    push_text(writer, ", ");
    tuple = pair_part(writer->store, tuple, true);
  } while (is_tuple(writer, tuple));
  push_value(writer, PIECE_VALUE, tuple);
  push_text(writer, ")");
}

static void write_pair(ResultWriter *writer, const Value *pair, PieceKind kind) {
  const Constant *constructor = constructor_decode(writer->interpreter, pair, &writer->fields);
  if (constructor && (has_tag(pair, TAG_NIL) || has_tag(pair, TAG_CONS)))
    write_list(writer, pair, kind != PIECE_VALUE);
  else if (constructor)
    write_constructor(writer, constructor, kind == PIECE_ARGUMENT);
  else if (!array_addresses(writer->store, pair, &writer->addresses))
    write_tuple(writer, pair);
  else if (writer->heap)
    write_array(writer, pair, kind == PIECE_ARGUMENT);
  else
    text_append(&writer->text, "<array>");
}

static const char *atom_text(const Value *value) {
  if (value->kind == VALUE_TRUTH) return value->index ? "true" : "false";
  if (is_location(value)) return "<location>";
  return value->kind == VALUE_UNIT ? "()" : "<fun>";
}

static void write_piece(ResultWriter *writer, Piece piece) {
  if (piece.kind == PIECE_TEXT)
    text_append(&writer->text, piece.text);
  else if (piece.kind == PIECE_CELL)
    write_cell(writer, piece.address);
  else if (piece.value->kind == VALUE_NUMBER)
    write_number(writer, piece.value, piece.kind == PIECE_ARGUMENT);
  else if (is_pair(piece.value))
    write_pair(writer, piece.value, piece.kind);
  else if (is_location(piece.value) && writer->heap)
    write_location(writer, address_of(piece.value), piece.kind == PIECE_ARGUMENT);
  else
    text_append(&writer->text, atom_text(piece.value));
}

static void reverse_from(ResultWriter *writer, size_t first) {
  Piece *pieces = writer->pending.items;
  for (size_t end = writer->pending.count; first + 1 < end; first++, end--) {
    Piece last = pieces[end - 1];
    pieces[end - 1] = pieces[first];
    pieces[first] = last;
  }
}

static const char *write_all(ResultWriter *writer, PieceKind kind, const Value *value, const Value *heap) {
  writer->text.length = writer->pending.count = writer->label_count = 0;
  writer->heap = heap;
  writer->serial++;
  if (heap) count_uses(writer, value);
  for (push_value(writer, kind, value); writer->pending.count > 0;) {
    Piece piece = pop(writer);
    size_t first = writer->pending.count;
    write_piece(writer, piece);
    reverse_from(writer, first);
  }
  return text_built(&writer->text);
}

const char *result_text(ResultWriter *writer, const Value *value, const Value *heap) {
  return write_all(writer, PIECE_VALUE, value, heap);
}

const char *argument_text(ResultWriter *writer, const Value *value, const Value *heap) {
  return write_all(writer, PIECE_ARGUMENT, value, heap);
}

/* ---- Faults ---- */

static const char *operand_text(ResultWriter *writer, const Fault *fault) {
  const Value *operand = fault->operand;
  if (is_location(operand)) return "a location";
  if (operand->kind == VALUE_CLOSURE) return "a function";
  if (array_addresses(writer->store, operand, &writer->addresses)) return "an array";
  if (!fault->is_of_match && is_tuple(writer, operand)) return "a pair";
  return text_format(writer->arena, "`%s`", line_cut(writer->arena, result_text(writer, operand, NULL)));
}

const char *fault_text(Interpreter *interpreter, const Fault *fault) {
  ResultWriter *writer = result_writer_create(interpreter);
  TextBuilder text = {.arena = &interpreter->arena};
  const Type *type = known_type(&interpreter->theory, KNOWN_TYPE_expr, NULL, NULL);
  const char *source = value_text(interpreter, fault->source, type);
  const char *program = fault->function->program;
  text_append_format(&text, "at `%s`", source);
  if (program && !text_equal(source, program)) /* A program's whole body prints as its name. */
    text_append_format(&text, " in `%s`", program);
  text_append_format(&text, ": %s%s", fault->has_other_operands ? "for example, " : "", fault->cause);
  if (fault->size)
    text_append_format(&text, " %s is outside an array of size %zu",
                       result_text(writer, fault->operand, NULL), (size_t)fault->size->index);
  else if (fault->operand)
    text_append_format(&text, " %s", operand_text(writer, fault));
  if (text_starts_with(fault->cause, "expected a function") &&
      array_addresses(writer->store, fault->operand, &writer->addresses))
    text_append_format(&text, "; `a[i]` has no space before the bracket");
  return text_built(&text);
}

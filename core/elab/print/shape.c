#include "elab/print/shape.h"

#include "elab/known/tuple_name.h"

/* In nodes of a term: a few hundred lines of text. */
enum { MOST_NODES_SHOWN = 12000, NEVER_ELIDED = 12 };

/* One for itself, and the next for its eta-expansion. */
enum { SITES_OF_A_SHAPE = 2 };

typedef struct Reader {
  Arena *arena;
  Census *census;
  Map met; /* The free variables, by their ids. */
  VECTOR(Variable *) bound;
} Reader;

static Shape *read_term(Reader *reader, const Term *term, size_t allowance);

static const Type *declared_type(const Shape *shape) {
  if (shape->kind == SHAPE_BOUND) return shape->variable->type;
  return shape_constant(shape) ? shape_constant(shape)->type : shape->head->type;
}

static void note_parameters(Shape *shape) {
  const Type *rest = declared_type(shape);
  for (size_t i = 0; i < shape->count; i++, rest = type_range(rest))
    shape->arguments[i]->parameter = type_domain(rest);
}

static Shape *read_lambda(Reader *reader, Shape *shape, size_t allowance) {
  const Term *term = shape->source;
  shape->kind = SHAPE_LAMBDA;
  shape->variable = ARENA_NEW(reader->arena, Variable);
  *shape->variable = (Variable){.hint = term->name, .type = type_domain(term->type)};
  VECTOR_PUSH(reader->arena, &reader->bound, shape->variable);
  shape->body = read_term(reader, term->body, allowance);
  reader->bound.count--;
  return shape;
}

static void read_head(Reader *reader, Shape *shape, const Term *head) {
  if (head->kind == TERM_BOUND) {
    if (head->index >= reader->bound.count) return; /* Loose, so it stays elided. */
    shape->kind = SHAPE_BOUND;
    shape->variable = reader->bound.items[reader->bound.count - 1 - head->index];
    shape->variable->uses++;
    return;
  }
  shape->kind = SHAPE_LEAF;
  shape->head = head;
  Census *census = reader->census;
  if (head->kind == TERM_CONSTANT) text_map_put(reader->arena, &census->names, head->constant->name, head);
  if (head->kind != TERM_VARIABLE || !map_add(reader->arena, &reader->met, reader, head->id)) return;
  text_map_put(reader->arena, &census->names, tuple_name_plain(head->name), head);
  VECTOR_PUSH(reader->arena, &census->variables, head);
}

/* Small arguments get all that they need, and large ones share the rest: a huge term hides no neighbour. */
static size_t argument_allowance(const Term *term, size_t count, size_t allowance) {
  if (term->size <= allowance) return allowance;
  size_t fair = allowance / count;
  size_t rest = allowance;
  size_t large = 0;
  for (; term->kind == TERM_APPLY; term = term->function) {
    if (term->argument->size > fair)
      large++;
    else
      rest -= term->argument->size;
  }
  return large > 0 ? rest / large : allowance;
}

static void read_arguments(Reader *reader, Shape *shape, size_t allowance) {
  const Term *term = shape->source;
  shape->arguments = ARENA_ARRAY(reader->arena, Shape *, shape->count);
  allowance = argument_allowance(term, shape->count, allowance);
  for (size_t i = shape->count; i-- > 0; term = term->function)
    shape->arguments[i] = read_term(reader, term->argument, allowance);
  note_parameters(shape);
}

static Shape *read_term(Reader *reader, const Term *term, size_t allowance) {
  Shape *shape = ARENA_NEW(reader->arena, Shape);
  *shape =
      (Shape){.kind = SHAPE_ELIDED, .type = term->type, .site = reader->census->site_count, .source = term};
  reader->census->site_count += SITES_OF_A_SHAPE;
  size_t count = term_argument_count(term);
  if (allowance <= count && term->size > NEVER_ELIDED) {
    reader->census->is_elided = true;
    return shape;
  }
  if (allowance < term->size && term->size <= NEVER_ELIDED) allowance = term->size;
  if (term->kind == TERM_LAMBDA) return read_lambda(reader, shape, allowance - 1);
  read_head(reader, shape, term_head(term));
  if (shape->kind != SHAPE_ELIDED) shape->count = count;
  if (shape->count > 0) read_arguments(reader, shape, allowance - 1);
  return shape;
}

Shape *shape_of_term(Arena *arena, const Term *term, Census *census) {
  return read_term(&(Reader){.arena = arena, .census = census}, term, MOST_NODES_SHOWN);
}

static Shape *apply_to_variable(Arena *arena, const Shape *function, Variable *variable) {
  Shape *call = arena_copy(arena, function, sizeof(Shape));
  call->type = type_range(function->type);
  call->site |= 1;
  call->source = NULL;
  call->parameter = NULL;
  if (function->kind == SHAPE_ELIDED) return call;
  const Type *rest = declared_type(function);
  call->arguments = ARENA_ARRAY(arena, Shape *, ++call->count);
  for (size_t i = 0; i < function->count; i++, rest = type_range(rest))
    call->arguments[i] = function->arguments[i];
  Shape argument = {.kind = SHAPE_BOUND,
                    .type = variable->type,
                    .site = NO_SITE,
                    .variable = variable,
                    .parameter = type_domain(rest)};
  call->arguments[function->count] = arena_copy(arena, &argument, sizeof argument);
  return call;
}

Shape *shape_as_lambda(Arena *arena, Shape *function, const char *fallback) {
  if (function->kind == SHAPE_LAMBDA) return function;
  const Term *source = function->source;
  Variable *variable = ARENA_NEW(arena, Variable);
  *variable =
      (Variable){.hint = source && source->kind == TERM_APPLY && source->name ? source->name : fallback,
                 .type = type_domain(function->type),
                 .uses = 1};
  Shape lambda = {.kind = SHAPE_LAMBDA,
                  .type = function->type,
                  .site = function->site,
                  .variable = variable,
                  .body = apply_to_variable(arena, function, variable)};
  return arena_copy(arena, &lambda, sizeof lambda);
}

/* The outcome stays where it is passed as data, as in `o = o`. */
static void drop_outcome(Shape *shape, const Variable *outcome) {
  if (shape->kind == SHAPE_LAMBDA) drop_outcome(shape->body, outcome);
  size_t kept = 0;
  for (size_t i = 0; i < shape->count; i++) {
    Shape *argument = shape->arguments[i];
    if (shape_is_variable(argument, outcome) && (!argument->parameter || argument->parameter->former))
      continue;
    drop_outcome(argument, outcome);
    shape->arguments[kept++] = argument;
  }
  shape->count = kept;
}

Shape *shape_without_outcome(Arena *arena, Shape *random) {
  Shape *lambda = shape_as_lambda(arena, random, "o");
  if (random->kind == SHAPE_LAMBDA ? lambda->variable->uses > 0 : lambda->body->count > 0)
    drop_outcome(lambda->body, lambda->variable);
  return lambda->body;
}

void shape_name_call(Shape *shape, Variable *variable) {
  shape->kind = SHAPE_BOUND;
  shape->head = NULL;
  shape->variable = variable;
  shape->arguments++;
  shape->count--;
  variable->uses++;
  note_parameters(shape);
}

Shape *shape_prefix(Arena *arena, const Shape *shape, size_t count) {
  Shape *prefix = arena_copy(arena, shape, sizeof(Shape));
  prefix->count = count;
  prefix->source = NULL;
  return prefix;
}

const Constant *shape_constant(const Shape *shape) {
  return shape->kind == SHAPE_LEAF && shape->head->kind == TERM_CONSTANT ? shape->head->constant : NULL;
}

Builtin shape_builtin(const Shape *shape) {
  return shape_constant(shape) ? shape_constant(shape)->builtin : BUILTIN_NONE;
}

bool shape_is_call(Theory *theory, const Shape *shape, KnownName name, size_t count) {
  const Constant *constant = shape_constant(shape);
  return constant && shape->count == count && text_equal(constant->name, known_name(name)) &&
         constant == known_constant(theory, name);
}

bool shape_is_builtin(const Shape *shape, Builtin builtin) {
  return shape_builtin(shape) == builtin && shape->count == shape_constant(shape)->arity;
}

bool shape_is_variable(const Shape *shape, const Variable *variable) {
  return shape->kind == SHAPE_BOUND && shape->count == 0 && shape->variable == variable;
}

bool shape_is_leaf(const Shape *shape, TermKind kind) {
  return shape->kind == SHAPE_LEAF && shape->count == 0 && shape->head->kind == kind;
}

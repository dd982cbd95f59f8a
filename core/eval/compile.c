#include "eval/code.h"

#include "eval/constructor.h"

/* Where a name is, in the function that binds or has captured it. */
typedef struct Place {
  const struct Builder *owner;
  int32_t slot;
} Place;

typedef struct Builder {
  Compiler *compiler;
  Function *function;
  struct Builder *outer;
  Map *places;        /* From a name to the Place of its innermost binder; shared with the outer builders. */
  Map captured;       /* From such a Place to the one here. */
  const Value *match; /* The innermost one around the expression. */
} Builder;

static int32_t compile(Builder *builder, const Value *expression, bool is_last);

static Arena *arena_of(const Builder *builder) {
  return &builder->compiler->interpreter->arena;
}

static bool is(const Builder *builder, const Value *value, KnownName constructor) {
  return data_is(builder->compiler->interpreter, value, constructor);
}

/* ---- Slots ---- */

static int32_t next_slot(const Builder *builder) {
  return (int32_t)builder->function->code.count;
}

static int32_t use(Builder *builder, int32_t slot) {
  Function *function = builder->function;
  *(slot < 0 ? &function->below.items[-1 - slot].last_use : &function->code.items[slot].last_use) =
      next_slot(builder);
  return slot;
}

static int32_t emit(Builder *builder, Instruction instruction) {
  budget_spend(arena_of(builder)->budget, sizeof(Instruction) / sizeof(void *));
  VECTOR_PUSH(arena_of(builder), &builder->function->code, instruction);
  return next_slot(builder) - 1;
}

/* An instruction with one operand has it on both sides. */
static int32_t emit_on(Builder *builder, Opcode opcode, int32_t left, int32_t right, const Value *source) {
  return emit(builder, (Instruction){opcode, use(builder, left), use(builder, right), .source = source});
}

static int32_t emit_constant(Builder *builder, const Value *constant) {
  return emit(builder, (Instruction){OP_CONSTANT, .constant = constant});
}

static int32_t add_slot_below(Builder *builder, int32_t outer_slot) {
  VECTOR_PUSH(arena_of(builder), &builder->function->below, (Capture){outer_slot, -1});
  return -(int32_t)builder->function->below.count;
}

/* ---- Names ---- */

static const Place *make_place(Builder *builder, int32_t slot) {
  return arena_copy(arena_of(builder), &(Place){builder, slot}, sizeof(Place));
}

/* Returns what `unbind` needs. */
static const Place *bind(Builder *builder, const Value *binder, int32_t slot) {
  if (!is(builder, binder, KNOWN_Named)) return NULL;
  const Place *hidden = map_get(builder->places, binder->parts[0], 0);
  map_put(arena_of(builder), builder->places, binder->parts[0], 0, make_place(builder, slot));
  return hidden;
}

static void unbind(Builder *builder, const Value *binder, const Place *hidden) {
  if (is(builder, binder, KNOWN_Named))
    map_put(arena_of(builder), builder->places, binder->parts[0], 0, hidden);
}

static int32_t reach(Builder *builder, const Place *place) {
  if (place->owner == builder) return place->slot;
  const Place *here = map_get(&builder->captured, place, 0);
  if (here) return here->slot;
  budget_spend(arena_of(builder)->budget, 8);
  int32_t slot = add_slot_below(builder, reach(builder->outer, place));
  map_put(arena_of(builder), &builder->captured, place, 0, make_place(builder, slot));
  return slot;
}

static int32_t compile_variable(Builder *builder, const Value *expression) {
  const Place *place = map_get(builder->places, expression->parts[0], 0);
  if (place) return reach(builder, place);
  for (Builder *open = builder; open; open = open->outer) open->function->is_open = true;
  return emit(builder, (Instruction){OP_UNBOUND, .source = expression});
}

/* ---- Functions ---- */

static Builder start_function(Compiler *compiler, Builder *outer, const char *program) {
  Arena *arena = &compiler->interpreter->arena;
  Builder builder = {
      compiler, ARENA_NEW(arena, Function), outer, outer ? outer->places : ARENA_NEW(arena, Map), {0}, NULL};
  *builder.function = (Function){.id = compiler->function_count++, .program = program};
  for (size_t i = 0; i < FIXED_SLOTS; i++) add_slot_below(&builder, 0);
  return builder;
}

/* Programs that call each other are the functions of one hidden program, whose name no user can write. */
static bool is_group(const char *program) {
  return program && strchr(program, '.');
}

/* `parts` are those of an `ERec` or a `VRec`. As in the library's `call_result`, the parameter hides the
 * name. */
static Function *compile_function(Compiler *compiler, Builder *outer, const char *program,
                                  const Value *const *parts) {
  Builder builder = start_function(compiler, outer, program);
  builder.function->name = outer ? NULL : program;
  if (!builder.function->name && is(&builder, parts[0], KNOWN_Named))
    builder.function->name = parts[0]->parts[0]->text;
  if (is_group(program) && outer) builder.function->program = builder.function->name;
  const Place *hidden_by_name = bind(&builder, parts[0], SLOT_SELF);
  const Place *hidden_by_parameter = bind(&builder, parts[1], SLOT_ARGUMENT);
  compile(&builder, parts[2], true);
  unbind(&builder, parts[1], hidden_by_parameter);
  unbind(&builder, parts[0], hidden_by_name);
  return builder.function;
}

static int32_t compile_closure(Builder *builder, const Value *expression) {
  Function *function =
      compile_function(builder->compiler, builder, builder->function->program, expression->parts);
  for (size_t i = FIXED_SLOTS; i < function->below.count; i++)
    use(builder, function->below.items[i].outer_slot);
  return emit(builder, (Instruction){OP_CLOSE, .function = function});
}

static const Value *close_over_nothing(Compiler *compiler, const Function *function) {
  return value_make(&compiler->interpreter->store, VALUE_CLOSURE, function->id, function, 0, NULL);
}

static const char *name_of(const Compiler *compiler, const Value *value) {
  const Constant *constant = map_get(&compiler->interpreter->names, value, 0);
  return constant ? constant->name : NULL;
}

static bool is_named(Compiler *compiler, const Value *value, KnownName name) {
  const Constant *constant = map_get(&compiler->interpreter->names, value, 0);
  return constant && constant == known_constant(&compiler->interpreter->theory, name);
}

/* ---- The library's primitives ---- */

enum { MOST_OPERANDS = 3 };

typedef struct Primitive {
  KnownName name;
  size_t arity;
  Opcode opcode;
} Primitive;

static const Primitive *primitive_of(Compiler *compiler, const Value *value) {
  static const Primitive PRIMITIVES[] = {
      {KNOWN_rand, 1, OP_RAND},      {KNOWN_array, 2, OP_ARRAY},     {KNOWN_size, 1, OP_SIZE},
      {KNOWN_array_get, 2, OP_LOAD}, {KNOWN_array_set, 3, OP_STORE},
  };
  for (size_t i = 0; i < ARRAY_LENGTH(PRIMITIVES); i++)
    if (is_named(compiler, value, PRIMITIVES[i].name)) return &PRIMITIVES[i];
  return NULL;
}

/* The primitive that this calls with all of its arguments, or NULL. */
static const Primitive *called_primitive(const Builder *builder, const Value *call) {
  size_t count = 0;
  for (; count < MOST_OPERANDS && is(builder, call, KNOWN_EApp); call = call->parts[0]) count++;
  const Primitive *primitive =
      is(builder, call, KNOWN_EVal) ? primitive_of(builder->compiler, call->parts[0]) : NULL;
  return primitive && primitive->arity == count ? primitive : NULL;
}

static int32_t compile_primitive(Builder *builder, const Primitive *primitive, const Value *call) {
  int32_t slots[MOST_OPERANDS] = {0};
  const Value *rest = call;
  for (size_t i = primitive->arity; i-- > 0; rest = rest->parts[0])
    slots[i] = compile(builder, rest->parts[1], false);
  int32_t last = slots[primitive->arity - 1];
  if (primitive->opcode != OP_LOAD && primitive->opcode != OP_STORE)
    return emit_on(builder, primitive->opcode, slots[0], last, call);
  int32_t location = emit_on(builder, OP_ELEMENT, slots[0], slots[1], call);
  return emit_on(builder, primitive->opcode, location, primitive->opcode == OP_LOAD ? location : last, call);
}

/* For a primitive that is passed around: `function` with `call` on its parameters in place of its body. */
static const Value *calling(Interpreter *interpreter, const Value *function, const Value *call,
                            size_t arity) {
  const Value *parameter = data_known(interpreter, KNOWN_EVar, function->parts[1]->parts);
  call = data_known(interpreter, KNOWN_EApp, (const Value *[]){call, parameter});
  const Value *body = arity == 1 ? call : calling(interpreter, function->parts[2], call, arity - 1);
  return data_make(interpreter, function->constant,
                   (const Value *[]){function->parts[0], function->parts[1], body});
}

/* ---- Expressions. One that is last returns its value, and its slot means nothing. ---- */

static int32_t finish(Builder *builder, int32_t slot, bool is_last) {
  return is_last ? emit_on(builder, OP_RETURN, slot, slot, NULL) : slot;
}

static int32_t compile_if(Builder *builder, const Value *expression, bool is_last) {
  int32_t condition = compile(builder, expression->parts[0], false);
  int32_t branch = emit_on(builder, OP_BRANCH, condition, condition, expression);
  int32_t leaves[2];
  for (size_t i = 0; i < 2; i++) {
    builder->function->code.items[branch].target = next_slot(builder);
    int32_t slot = compile(builder, expression->parts[1 + i], is_last);
    leaves[i] = is_last ? slot : emit_on(builder, OP_LEAVE, slot, slot, NULL);
  }
  if (is_last) return branch;
  int32_t join = emit(builder, (Instruction){.opcode = OP_JOIN});
  for (size_t i = 0; i < 2; i++) builder->function->code.items[leaves[i]].target = join;
  return join;
}

static int32_t compile_let(Builder *builder, const Value *expression, bool is_last) {
  const Place *hidden = bind(builder, expression->parts[0], compile(builder, expression->parts[1], false));
  const Value *outer_match = builder->match;
  if (is_match(builder->compiler->interpreter, expression)) builder->match = expression;
  int32_t slot = compile(builder, expression->parts[2], is_last);
  builder->match = outer_match;
  unbind(builder, expression->parts[0], hidden);
  return slot;
}

/* The last `count` parts are the operands, and they run right to left. */
static int32_t compile_operation(Builder *builder, Opcode opcode, const Value *expression, size_t count) {
  int32_t right = compile(builder, expression->parts[expression->count - 1], false);
  int32_t left = count == 2 ? compile(builder, expression->parts[expression->count - 2], false) : right;
  return emit_on(builder, opcode, left, right, expression);
}

static Opcode opcode_of(const Builder *builder, const Value *operator) {
  static const KnownName OPERATORS[] = {
      KNOWN_ONot, KNOWN_ONeg,    KNOWN_OFst, KNOWN_OSnd, KNOWN_OAdd, KNOWN_OSub,
      KNOWN_OMul, KNOWN_ODivide, KNOWN_ODiv, KNOWN_OMod, KNOWN_OXor, KNOWN_OEq,
      KNOWN_ONe,  KNOWN_OLt,     KNOWN_OLe,  KNOWN_OGt,  KNOWN_OGe,
  };
  for (size_t i = 0; i < ARRAY_LENGTH(OPERATORS); i++)
    if (is(builder, operator, OPERATORS[i])) return (Opcode)i;
  return OP_PAIR;
}

static int32_t compile_simple(Builder *builder, const Value *expression) {
  const Value *first = expression->parts[0];
  if (is(builder, expression, KNOWN_EVal))
    return emit_constant(builder, compile_value(builder->compiler, first));
  if (is(builder, expression, KNOWN_EVar)) return compile_variable(builder, expression);
  if (is(builder, expression, KNOWN_ERec)) return compile_closure(builder, expression);
  if (is(builder, expression, KNOWN_ERef)) return compile_operation(builder, OP_REF, expression, 1);
  if (is(builder, expression, KNOWN_ELoad)) return compile_operation(builder, OP_LOAD, expression, 1);
  if (is(builder, expression, KNOWN_EStore)) return compile_operation(builder, OP_STORE, expression, 2);
  if (is(builder, expression, KNOWN_ESample)) return compile_operation(builder, OP_SAMPLE, expression, 1);
  return compile_operation(builder, opcode_of(builder, first), expression, expression->count - 1);
}

/* Whether it only takes the parameter apart and compares, as the library's `fits` and `part` do. */
static bool only_inspects(const Builder *builder, const Value *body, const Value *parameter) {
  budget_spend(arena_of(builder)->budget, 1);
  if (is(builder, body, KNOWN_EVar)) return body->parts[0] == parameter;
  if (is(builder, body, KNOWN_EUnary))
    return (is(builder, body->parts[0], KNOWN_OFst) || is(builder, body->parts[0], KNOWN_OSnd)) &&
           only_inspects(builder, body->parts[1], parameter);
  bool is_comparison = is(builder, body, KNOWN_EBinary) && is(builder, body->parts[0], KNOWN_OEq);
  if (!is_comparison && !is(builder, body, KNOWN_EIf)) return is(builder, body, KNOWN_EVal);
  for (size_t i = is_comparison; i < body->count; i++)
    if (!only_inspects(builder, body->parts[i], parameter)) return false;
  return true;
}

/* The function that a row of a `match` calls on the matched value, or NULL. */
static const Value *row_function(const Builder *builder, const Value *call) {
  Interpreter *interpreter = builder->compiler->interpreter;
  if (!builder->match || !is(builder, call, KNOWN_EApp) || !is_matched_value(interpreter, call->parts[1]) ||
      !is(builder, call->parts[0], KNOWN_EVal))
    return NULL;
  const Value *function = call->parts[0]->parts[0];
  if (is_named(builder->compiler, function, KNOWN_no_row)) return function;
  bool inspects = is(builder, function, KNOWN_VRec) && is(builder, function->parts[1], KNOWN_Named) &&
                  only_inspects(builder, function->parts[2], function->parts[1]->parts[0]);
  return inspects ? function : NULL;
}

/* In place, which is faster than a call, and puts a fault at the user's `match`. */
static int32_t compile_row_call(Builder *builder, const Value *function, const Value *argument) {
  int32_t slot = compile(builder, argument, false);
  int32_t first = next_slot(builder);
  if (is_named(builder->compiler, function, KNOWN_no_row)) {
    slot = emit_on(builder, OP_NO_ROW, slot, slot, NULL);
  } else {
    const Place *hidden = bind(builder, function->parts[1], slot);
    slot = compile(builder, function->parts[2], false);
    unbind(builder, function->parts[1], hidden);
  }
  for (int32_t i = first; i < next_slot(builder); i++) {
    builder->function->code.items[i].source = builder->match;
    builder->function->code.items[i].is_of_match = true;
  }
  return slot;
}

static int32_t compile_in_place(Builder *builder, const Value *expression, bool is_last) {
  if (is(builder, expression, KNOWN_EIf)) return compile_if(builder, expression, is_last);
  if (is(builder, expression, KNOWN_ELet)) return compile_let(builder, expression, is_last);
  const Value *function = row_function(builder, expression);
  if (function) return finish(builder, compile_row_call(builder, function, expression->parts[1]), is_last);
  const Primitive *primitive = called_primitive(builder, expression);
  if (primitive) return finish(builder, compile_primitive(builder, primitive, expression), is_last);
  if (is(builder, expression, KNOWN_EApp))
    return compile_operation(builder, is_last ? OP_TAIL_CALL : OP_CALL, expression, 2);
  return finish(builder, compile_simple(builder, expression), is_last);
}

static const Value *compile_known_program(Compiler *compiler, const Value *program) {
  const Value *closure = map_get(&compiler->values, program, 0);
  if (closure) return closure;
  Builder builder = start_function(compiler, NULL, name_of(compiler, program));
  compile_in_place(&builder, program, true);
  closure = close_over_nothing(compiler, builder.function);
  map_put(&compiler->interpreter->arena, &compiler->values, program, 0, closure);
  return closure;
}

/* A named program becomes a call, so that it is compiled once and its results are reused. */
static int32_t compile(Builder *builder, const Value *expression, bool is_last) {
  Compiler *compiler = builder->compiler;
  budget_descend(&compiler->interpreter->budget);
  bool has_name = name_of(compiler, expression) && !is(builder, expression, KNOWN_EVal);
  const Value *closure = has_name ? compile_known_program(compiler, expression) : NULL;
  int32_t slot = 0;
  if (closure && !((const Function *)closure->pointer)->is_open) {
    slot = emit_constant(builder, closure);
    slot = emit_on(builder, is_last ? OP_TAIL_CALL : OP_CALL, slot, slot, expression);
  } else {
    slot = compile_in_place(builder, expression, is_last);
  }
  budget_ascend(&compiler->interpreter->budget);
  return slot;
}

const Value *compile_program(Compiler *compiler, const Value *program) {
  return value_has(program, TRAIT_VAGUE) ? NULL : compile_known_program(compiler, program);
}

/* ---- Values ---- */

static const Value *compile_named_function(Compiler *compiler, const Value *value) {
  Interpreter *interpreter = compiler->interpreter;
  const char *name = name_of(compiler, value);
  const Primitive *primitive = primitive_of(compiler, value);
  if (primitive)
    value = calling(interpreter, value, data_known(interpreter, KNOWN_EVal, &value), primitive->arity);
  return close_over_nothing(compiler, compile_function(compiler, NULL, name, value->parts));
}

static const Value *compile_new_value(Compiler *compiler, const Value *value) {
  Interpreter *interpreter = compiler->interpreter;
  Store *store = &interpreter->store;
  if (data_is(interpreter, value, KNOWN_VUnit)) return value_make(store, VALUE_UNIT, 0, NULL, 0, NULL);
  if (data_is(interpreter, value, KNOWN_VBool))
    return value_make(store, VALUE_TRUTH, value->parts[0] == interpreter->yes, NULL, 0, NULL);
  if (data_is(interpreter, value, KNOWN_VRec)) return compile_named_function(compiler, value);
  if (!data_is(interpreter, value, KNOWN_VPair)) return value->parts[0];
  const Value *first = compile_value(compiler, value->parts[0]);
  return value_of_two(store, VALUE_PAIR, first, compile_value(compiler, value->parts[1]));
}

const Value *compile_value(Compiler *compiler, const Value *value) {
  if (value_has(value, TRAIT_VAGUE)) return NULL;
  const Value *compiled = map_get(&compiler->values, value, 0);
  if (compiled) return compiled;
  compiled = compile_new_value(compiler, value);
  map_put(&compiler->interpreter->arena, &compiler->values, value, 0, compiled);
  return compiled;
}

const Value *decompile_value(Interpreter *interpreter, const Value *value) {
  const Value *fields[3] = {value};
  budget_spend(&interpreter->budget, 1);
  switch (value->kind) {
  case VALUE_UNIT: return data_known(interpreter, KNOWN_VUnit, NULL);
  case VALUE_TRUTH:
    return data_known(interpreter, KNOWN_VBool, value->index ? &interpreter->yes : &interpreter->no);
  case VALUE_NUMBER: return data_known(interpreter, KNOWN_VNum, fields);
  case VALUE_LOCATION: return data_known(interpreter, KNOWN_VLoc, fields);
  case VALUE_PAIR:
    for (size_t i = 0; i < 2; i++) fields[i] = decompile_value(interpreter, value->parts[i]);
    return data_known(interpreter, KNOWN_VPair, fields);
  default: return data_known(interpreter, KNOWN_VRec, (const Value *[]){NULL, NULL, NULL});
  }
}

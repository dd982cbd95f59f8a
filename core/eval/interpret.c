/* interpret.c: call by value with an environment; only `match` and the connectives are lazy. */
#include "eval/interpret.h"

#include "elab/known/opaque.h"

enum { REMEMBERED_SIZE = 32, FEW_ARGUMENTS = 4 };

static const Value *evaluate(Interpreter *interpreter, const Term *term, const Bound *bound);
static const Value *call(Interpreter *interpreter, const Term *head, size_t count,
                         const Value *const *arguments);

/* ---- Data ---- */

const Value *data_make(Interpreter *interpreter, const Constant *constructor, const Value *const *fields) {
  return value_make(&interpreter->store, VALUE_DATA, constructor->index, constructor, constructor->arity,
                    fields);
}

const Value *data_known(Interpreter *interpreter, KnownName constructor, const Value *const *fields) {
  const Constant *constant = known_constant(&interpreter->theory, constructor);
  return constant ? data_make(interpreter, constant, fields) : NULL;
}

bool data_is(Interpreter *interpreter, const Value *value, KnownName constructor) {
  return value_is(value, VALUE_DATA) && value->constant == known_constant(&interpreter->theory, constructor);
}

Types constructor_fields(Kernel *kernel, const Constant *constructor, const Type *type) {
  TypeBindings instance = {0};
  type_match(kernel, constructor->datatype->generic, type, &instance);
  Types fields = {0};
  for (const Type *rest = constructor->type; fields.count < constructor->arity; rest = type_range(rest))
    VECTOR_PUSH(kernel->arena, &fields, type_substitute(kernel, &instance, type_domain(rest)));
  return fields;
}

/* ---- Truths ---- */

static const Value *truth(const Interpreter *interpreter, bool holds) {
  return holds ? interpreter->yes : interpreter->no;
}

static const Value *negate(const Interpreter *interpreter, const Value *value) {
  return value_is(value, VALUE_DATA) ? truth(interpreter, value == interpreter->no) : NULL;
}

static const Value *both(Interpreter *interpreter, const Value *left, const Value *right) {
  if (left == interpreter->no || right == interpreter->yes) return left;
  if (right == interpreter->no || left == interpreter->yes) return right;
  return value_of_two(&interpreter->store, VALUE_BOTH, left, right);
}

static const Value *either(const Interpreter *interpreter, const Value *left, const Value *right) {
  if (left == interpreter->yes || right == interpreter->no) return left;
  return right == interpreter->yes || left == interpreter->no ? right : NULL;
}

static const Value *connect(Interpreter *interpreter, Builtin builtin, const Value *left,
                            const Value *right) {
  if (builtin == BUILTIN_AND) return both(interpreter, left, right);
  return either(interpreter, builtin == BUILTIN_OR ? left : negate(interpreter, left), right);
}

static bool is_open(const Value *value) {
  return value->kind == VALUE_HOLE || value->kind == VALUE_WHOLE || value->kind == VALUE_WAITING;
}

static bool is_fraction_for(const Value *value, const Value *hole) {
  return hole->kind == VALUE_WHOLE && value->kind == VALUE_NUMBER && !number_is_whole(value->number);
}

const Value *interpret_equal(Interpreter *interpreter, const Value *left, const Value *right) {
  if (!left || !right) return NULL;
  budget_spend(&interpreter->budget, 1);
  if (!value_has(left, TRAIT_VAGUE) && !value_has(right, TRAIT_VAGUE))
    return truth(interpreter, left == right);
  if (left == right && left->kind == VALUE_RANDOM) return interpreter->yes;
  if (stranger_differs(interpreter, left, right) || stranger_differs(interpreter, right, left))
    return interpreter->no;
  if (is_fraction_for(left, right) || is_fraction_for(right, left)) return interpreter->no;
  if (left->kind == VALUE_WAITING && !value_has(right, TRAIT_VAGUE))
    return waiting_equal(interpreter, left, right);
  if (right->kind == VALUE_WAITING && !value_has(left, TRAIT_VAGUE))
    return waiting_equal(interpreter, right, left);
  if (is_open(left) || is_open(right)) return value_of_two(&interpreter->store, VALUE_EQUATION, left, right);
  if (left->kind != VALUE_DATA || right->kind != VALUE_DATA) return NULL;
  if (left->constant != right->constant) return interpreter->no;
  const Value *result = interpreter->yes;
  for (size_t i = 0; i < left->count && result != interpreter->no; i++)
    result = both(interpreter, result, interpret_equal(interpreter, left->parts[i], right->parts[i]));
  return result;
}

/* ---- Holes ---- */

typedef struct Filler {
  Interpreter *interpreter;
  const Filling *filling;
} Filler;

static const Value *fill_part(void *context, const Value *value) {
  const Filler *filler = context;
  return interpret_fill(filler->interpreter, value, filler->filling);
}

const Value *interpret_fill(Interpreter *interpreter, const Value *value, const Filling *filling) {
  if (!value_has(value, TRAIT_HOLE)) return value;
  if (value->kind == VALUE_HOLE) {
    for (; filling && filling->hole != value; filling = filling->older) budget_spend(&interpreter->budget, 1);
    return filling ? filling->value : value;
  }
  value = value_map_parts(&interpreter->store, value, TRAIT_HOLE, fill_part, &(Filler){interpreter, filling});
  if (value->kind == VALUE_EQUATION) return interpret_equal(interpreter, value->parts[0], value->parts[1]);
  if (value->kind == VALUE_WAITING) return call(interpreter, value->term, value->count, value->parts);
  if (value->kind == VALUE_BOTH) return both(interpreter, value->parts[0], value->parts[1]);
  return value->kind == VALUE_WHOLE && !value_is(value->parts[0], VALUE_HOLE) ? value->parts[0] : value;
}

/* ---- Built-in constants ---- */

static const Number *calculate(Arena *arena, Builtin builtin, const Number *first, const Number *last) {
  static const Number *(*const BINARY[BUILTIN_COUNT])(Arena *, const Number *, const Number *) = {
      [BUILTIN_ADD] = number_add,           [BUILTIN_SUBTRACT] = number_subtract,
      [BUILTIN_MULTIPLY] = number_multiply, [BUILTIN_POWER] = number_power,
      [BUILTIN_DIVIDE] = number_divide,     [BUILTIN_DIV] = number_div,
      [BUILTIN_MOD] = number_mod,
  };
  if (builtin == BUILTIN_NEGATE) return number_negate(arena, first);
  if (builtin == BUILTIN_FLOOR) return number_floor(arena, first);
  return BINARY[builtin] ? BINARY[builtin](arena, first, last) : NULL;
}

static const Value *call_builtin(Interpreter *interpreter, const Term *head, const Value *first,
                                 const Value *last) {
  Builtin builtin = head->constant->builtin;
  switch (builtin) {
  case BUILTIN_EQUAL: return interpret_equal(interpreter, first, last);
  case BUILTIN_NOT: return negate(interpreter, first);
  case BUILTIN_AND:
  case BUILTIN_OR:
  case BUILTIN_IMPLIES: return connect(interpreter, builtin, first, last);
  case BUILTIN_FORALL:
  case BUILTIN_EXISTS:
    return interpret_quantifier(interpreter, builtin == BUILTIN_FORALL, type_domain(type_domain(head->type)),
                                first);
  case BUILTIN_CHOOSE: return interpret_choice(interpreter, type_range(head->type), first);
  case BUILTIN_TO_REAL:
    if (value_is(first, VALUE_STRANGER)) return NULL; /* It would be compared with fractions. */
    return value_is(first, VALUE_HOLE) ? value_make(&interpreter->store, VALUE_WHOLE, 0, NULL, 1, &first)
                                       : first;
  default: break;
  }
  if (!value_is(first, VALUE_NUMBER) || !value_is(last, VALUE_NUMBER)) return NULL;
  if (builtin == BUILTIN_LESS) return truth(interpreter, value_compare(&interpreter->store, first, last) < 0);
  if (builtin == BUILTIN_AT_MOST)
    return truth(interpreter, value_compare(&interpreter->store, first, last) <= 0);
  const Number *result = calculate(&interpreter->arena, builtin, first->number, last->number);
  return result ? value_number(&interpreter->store, result) : NULL;
}

/* ---- Calls ---- */

static const Value *suspend(Interpreter *interpreter, ValueKind kind, const Term *term, const Bound *bound) {
  const Suspension *suspension =
      arena_copy(&interpreter->arena, &(Suspension){term, bound}, sizeof(Suspension));
  return value_make(&interpreter->store, kind, 0, suspension, 0, NULL);
}

static const Value *apply_all(Interpreter *interpreter, const Value *function, size_t count,
                              const Value *const *arguments) {
  for (size_t i = 0; i < count; i++) function = interpret_apply(interpreter, function, arguments[i]);
  return function;
}

/* The value of `function`, read under `bound`, applied to values. */
static const Value *enter(Interpreter *interpreter, const Term *function, const Bound *bound, size_t count,
                          const Value *const *arguments) {
  for (; count > 0 && function->kind == TERM_LAMBDA; count--, function = function->body)
    bound = arena_copy(&interpreter->arena, &(Bound){*arguments++, bound}, sizeof(Bound));
  return apply_all(interpreter, evaluate(interpreter, function, bound), count, arguments);
}

const Value *interpret_apply(Interpreter *interpreter, const Value *function, const Value *argument) {
  if (value_is(function, VALUE_LAMBDA)) {
    const Suspension *lambda = function->pointer;
    return enter(interpreter, lambda->term, lambda->bound, 1, &argument);
  }
  if (value_is(function, VALUE_RANDOM) && value_is(argument, VALUE_OUTCOME))
    return interpret_fill(interpreter, function->parts[0], argument->pointer);
  if (!value_is(function, VALUE_CALL)) return NULL;
  const Value **arguments = ARENA_ARRAY(&interpreter->arena, const Value *, function->count + 1);
  for (size_t i = 0; i < function->count; i++) arguments[i] = function->parts[i];
  arguments[function->count] = argument;
  budget_descend(&interpreter->budget);
  const Value *result = call(interpreter, function->term, function->count + 1, arguments);
  budget_ascend(&interpreter->budget);
  return result;
}

static bool can_match(Interpreter *interpreter, const Value *subject) {
  if (value_is(subject, VALUE_HOLE)) VECTOR_PUSH(&interpreter->arena, &interpreter->blocked, subject);
  return value_is(subject, VALUE_DATA);
}

static const Constant *unveil(Interpreter *interpreter, const Constant *constant) {
  if (!constant->definition) return constant;
  const Constant *seen = map_get(&interpreter->unveiled, constant, 0);
  if (seen) return seen;
  seen = opaque_definition(&interpreter->theory, constant);
  if (!seen) seen = constant;
  map_put(&interpreter->arena, &interpreter->unveiled, constant, 0, seen);
  return seen;
}

static const Value *value_of_constant(Interpreter *interpreter, const Constant *constant) {
  const Value *value = map_get(&interpreter->remembered, constant, 0);
  if (value) return value;
  value = evaluate(interpreter, unveil(interpreter, constant)->body, NULL);
  if (!value) return NULL;
  map_put(&interpreter->arena, &interpreter->remembered, constant, 0, value);
  if (!map_get(&interpreter->names, value, 0))
    map_put(&interpreter->arena, &interpreter->names, value, 0, constant);
  return value;
}

/* Values need no types, but whoever takes an assertion apart does: to find witnesses, and to show them. */
static const Term *body_of(Interpreter *interpreter, const Term *head) {
  const Constant *constant = unveil(interpreter, head->constant);
  if (!constant->type->has_variable) return constant->body;
  const Type *result = head->type;
  while (type_domain(result)) result = type_range(result);
  if (!known_type_is(&interpreter->theory, result, KNOWN_TYPE_prop)) return constant->body;
  Substitution instance = {0};
  type_match(&interpreter->kernel, constant->type, head->type, &instance.types);
  return term_substitute(&interpreter->kernel, &instance, constant->body);
}

const Value *interpret_unfold(Interpreter *interpreter, const Value *call) {
  return enter(interpreter, body_of(interpreter, call->term), NULL, call->count, call->parts);
}

static const Value *call_exactly(Interpreter *interpreter, const Term *head, const Value *const *arguments) {
  const Constant *constant = unveil(interpreter, head->constant);
  switch (constant->kind) {
  case CONSTANT_CONSTRUCTOR: return data_make(interpreter, constant, arguments);
  case CONSTANT_CASES:
    if (!arguments[0] || !can_match(interpreter, arguments[0])) return NULL;
    return apply_all(interpreter, arguments[1 + arguments[0]->index], arguments[0]->count,
                     arguments[0]->parts);
  case CONSTANT_DEFINED:
    if (constant->arity == 0) return value_of_constant(interpreter, head->constant);
    return enter(interpreter, body_of(interpreter, head), NULL, constant->arity, arguments);
  default:
    return constant->arity ? call_builtin(interpreter, head, arguments[0], arguments[constant->arity - 1])
                           : NULL;
  }
}

static const Value *call(Interpreter *interpreter, const Term *head, size_t count,
                         const Value *const *arguments) {
  const Constant *constant = unveil(interpreter, head->constant);
  const Native *native = map_get(&interpreter->natives, head->constant, 0);
  size_t arity = native ? native->arity : constant->arity;
  bool is_inert = native ? !native->run : constant->kind == CONSTANT_ABSTRACT && !constant->builtin;
  if (is_inert || count < arity)
    return value_make(&interpreter->store, VALUE_CALL, 0, head, count, arguments);
  const Value *orderless = count > 0 && value_is(arguments[count - 1], VALUE_BAG)
                               ? bag_call(interpreter, head, count, arguments)
                               : NULL;
  if (orderless) return orderless;
  const Value *result =
      native ? native->run(interpreter, arguments) : call_exactly(interpreter, head, arguments);
  result = apply_all(interpreter, result, count - arity, arguments + arity);
  if (result || !can_wait(interpreter, head, count, arguments)) return result;
  return value_make(&interpreter->store, VALUE_WAITING, 0, head, count, arguments);
}

/* ---- Terms ---- */

/* The argument that has `later` more after it. */
static const Term *argument_before(const Term *term, size_t later) {
  while (later-- > 0) term = term->function;
  return term->argument;
}

static const Value *evaluate_cases(Interpreter *interpreter, const Term *term, size_t count,
                                   const Bound *bound) {
  const Value *subject = evaluate(interpreter, argument_before(term, count - 1), bound);
  if (!can_match(interpreter, subject)) return NULL;
  const Term *branch = argument_before(term, count - 2 - (size_t)subject->index);
  const Value *result = enter(interpreter, branch, bound, subject->count, subject->parts);
  for (size_t later = count - term_head(term)->constant->arity; later-- > 0;)
    result = interpret_apply(interpreter, result, evaluate(interpreter, argument_before(term, later), bound));
  return result;
}

static const Value *evaluate_connective(Interpreter *interpreter, Builtin builtin, const Term *term,
                                        const Bound *bound) {
  const Value *left = evaluate(interpreter, term->function->argument, bound);
  bool decides = left == truth(interpreter, builtin == BUILTIN_OR);
  return connect(interpreter, builtin, left, decides ? NULL : evaluate(interpreter, term->argument, bound));
}

static const Value *evaluate_call(Interpreter *interpreter, const Term *term, const Bound *bound) {
  const Term *head = term_head(term);
  size_t count = term_argument_count(term);
  const Constant *constant = head->kind == TERM_CONSTANT ? head->constant : NULL;
  Builtin builtin = constant && count == constant->arity ? constant->builtin : BUILTIN_NONE;
  if (constant && constant->kind == CONSTANT_CASES && count >= constant->arity)
    return evaluate_cases(interpreter, term, count, bound);
  if (builtin == BUILTIN_AND || builtin == BUILTIN_OR || builtin == BUILTIN_IMPLIES)
    return evaluate_connective(interpreter, builtin, term, bound);
  const Value *few[FEW_ARGUMENTS] = {0};
  const Value **values =
      count <= FEW_ARGUMENTS ? few : ARENA_ARRAY(&interpreter->arena, const Value *, count);
  bool is_fact = constant && constant == known_constant(&interpreter->theory, KNOWN_pure);
  budget_spend(&interpreter->budget, (int64_t)count);
  for (size_t i = count; i-- > 0; term = term->function)
    values[i] = is_fact ? suspend(interpreter, VALUE_THUNK, term->argument, bound)
                        : evaluate(interpreter, term->argument, bound);
  if (constant) return call(interpreter, head, count, values);
  return apply_all(interpreter, evaluate(interpreter, head, bound), count, values);
}

static const Value *evaluate(Interpreter *interpreter, const Term *term, const Bound *bound) {
  switch (term->kind) {
  case TERM_BOUND:
    for (uint32_t i = 0; bound && i < term->index; i++) bound = bound->outer;
    return bound ? bound->value : NULL;
  case TERM_VARIABLE: return map_get(&interpreter->variables, interpreter, term->id);
  case TERM_NUMERAL: return value_number(&interpreter->store, term->number);
  case TERM_NAME: return value_name(&interpreter->store, term->name);
  case TERM_LAMBDA: return suspend(interpreter, VALUE_LAMBDA, term, bound);
  default: break;
  }
  bool remember = term->loose == 0 && term->newest == 0 && term->size > REMEMBERED_SIZE;
  const Value *value = remember ? map_get(&interpreter->remembered, term, 0) : NULL;
  if (value) return value;
  budget_descend(&interpreter->budget);
  value = evaluate_call(interpreter, term, bound);
  budget_ascend(&interpreter->budget);
  if (term->kind == TERM_APPLY && term->name && value_is(value, VALUE_CALL))
    map_put(&interpreter->arena, &interpreter->parameters, value, 0, term->name);
  if (remember) map_put(&interpreter->arena, &interpreter->remembered, term, 0, value);
  return value;
}

const Value *interpret(Interpreter *interpreter, const Term *term) {
  return term ? evaluate(interpreter, term, NULL) : NULL;
}

const Value *interpret_force(Interpreter *interpreter, const Value *value) {
  if (!value_is(value, VALUE_THUNK)) return value;
  const Suspension *thunk = value->pointer;
  return evaluate(interpreter, thunk->term, thunk->bound);
}

void interpreter_assign(Interpreter *interpreter, const Term *variable, const Value *value) {
  map_put(&interpreter->arena, &interpreter->variables, interpreter, variable->id, value);
}

/* ---- Running ---- */

typedef struct Launch {
  Interpreter interpreter;
  InterpreterTask *task;
  void *context;
} Launch;

static void launch_task(void *context) {
  Launch *launch = context;
  Interpreter *interpreter = &launch->interpreter;
  interpreter->yes = interpret(interpreter, term_bool(&interpreter->kernel, true));
  interpreter->no = interpret(interpreter, term_bool(&interpreter->kernel, false));
  natives_register(interpreter);
  launch->task(interpreter, launch->context);
}

BudgetStop interpreter_run(Theory *theory, double share, InterpreterTask *task, void *context) {
  Budget *outer = theory->kernel->arena->budget;
  Launch launch = {.task = task, .context = context};
  Interpreter *interpreter = &launch.interpreter;
  interpreter->budget = (Budget){.work_limit = (int64_t)((double)outer->work_limit * share),
                                 .memory_limit = outer->memory_limit,
                                 .depth = outer->depth,
                                 .cancelled = outer->cancelled};
  budget_refill(&interpreter->budget);
  interpreter->arena.budget = &interpreter->budget;
  interpreter->kernel = *theory->kernel;
  interpreter->kernel.arena = interpreter->store.arena = &interpreter->arena;
  interpreter->theory = *theory;
  interpreter->theory.kernel = &interpreter->kernel;
  BudgetStop stop = budget_run(&interpreter->budget, launch_task, &launch);
  arena_release(&interpreter->arena);
  if (stop == BUDGET_CANCELLED) budget_stop(outer, stop);
  return stop;
}

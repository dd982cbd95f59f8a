/* compute.c: call by value, with an environment for bound variables so that branches not taken cost nothing.
 * A value is a closed term that is not looked at again. */
#include "kernel/compute.h"

#include "kernel/internal.h"

enum { REMEMBERED_SIZE = 32 };

typedef struct Machine {
  Kernel *kernel;
  UnfoldFilter *filter;
  void *context;
  bool opens_opaque;
  Map values; /* Of large closed terms. */
  Map bodies; /* Of polymorphic constants, by the hash of the instance. */
} Machine;

static const Term *evaluate(Machine *machine, const Term *term, const Environment *environment);

/* The constructor that built `value`, or NULL. */
static const Constant *constructor_of(const Term *value) {
  const Term *head = term_head(value);
  if (head->kind != TERM_CONSTANT || head->constant->kind != CONSTANT_CONSTRUCTOR) return NULL;
  return term_argument_count(value) == head->constant->arity ? head->constant : NULL;
}

static const Term *connect(Kernel *kernel, Builtin connective, const Term *left, const Term *right) {
  const Term *neutral = term_bool(kernel, connective != BUILTIN_OR);
  if (term_equal(kernel, left, neutral)) return right;
  if (constructor_of(left)) return term_bool(kernel, connective != BUILTIN_AND);
  if (connective != BUILTIN_IMPLIES && constructor_of(right))
    return term_equal(kernel, right, neutral) ? left : right;
  return term_binary(kernel, connective, left, right);
}

static const Term *compare(Kernel *kernel, const Term *left, const Term *right) {
  budget_spend(kernel->arena->budget, 1);
  if (term_equal(kernel, left, right)) return term_bool(kernel, true);
  if (left->kind == right->kind && (left->kind == TERM_NUMERAL || left->kind == TERM_NAME))
    return term_bool(kernel, false);
  if (!constructor_of(left) || !constructor_of(right)) return term_binary(kernel, BUILTIN_EQUAL, left, right);
  if (constructor_of(left) != constructor_of(right)) return term_bool(kernel, false);
  const Term *fields = term_bool(kernel, true);
  for (; left->kind == TERM_APPLY; left = left->function, right = right->function) {
    fields = connect(kernel, BUILTIN_AND, compare(kernel, left->argument, right->argument), fields);
    if (term_is(fields, BUILTIN_FALSE, NULL)) break;
  }
  return fields;
}

static const Number *calculate(Arena *arena, Builtin builtin, const Number *left, const Number *right) {
  switch (builtin) {
  case BUILTIN_ADD: return number_add(arena, left, right);
  case BUILTIN_SUBTRACT: return number_subtract(arena, left, right);
  case BUILTIN_MULTIPLY: return number_multiply(arena, left, right);
  case BUILTIN_NEGATE: return number_negate(arena, left);
  case BUILTIN_POWER: return number_power(arena, left, right);
  case BUILTIN_DIVIDE: return number_divide(arena, left, right);
  case BUILTIN_DIV: return number_div(arena, left, right);
  case BUILTIN_MOD: return number_mod(arena, left, right);
  case BUILTIN_TO_REAL: return left;
  case BUILTIN_FLOOR: return number_floor(arena, left);
  default: return NULL;
  }
}

/* A built-in of one or two arguments, which are values. NULL if it does not compute. */
static const Term *apply_builtin(Kernel *kernel, const Term *head, const Term *first, const Term *last) {
  Builtin builtin = head->constant->builtin;
  if (builtin == BUILTIN_EQUAL) return compare(kernel, first, last);
  if (builtin == BUILTIN_NOT && constructor_of(first))
    return term_bool(kernel, term_is(first, BUILTIN_FALSE, NULL));
  if (first->kind != TERM_NUMERAL || last->kind != TERM_NUMERAL) return NULL;
  if (builtin == BUILTIN_LESS || builtin == BUILTIN_AT_MOST) {
    budget_spend(kernel->arena->budget, node_cost(first) * node_cost(last) / 256);
    int order = number_compare(first->number, last->number);
    return term_bool(kernel, builtin == BUILTIN_LESS ? order < 0 : order <= 0);
  }
  const Type *result =
      head->constant->arity == 1 ? type_range(head->type) : type_range(type_range(head->type));
  return term_numeral(kernel, calculate(kernel->arena, builtin, first->number, last->number), result);
}

/* The body of a defined constant, at the types of this occurrence. */
static const Term *body_of(Machine *machine, const Term *head) {
  Kernel *kernel = machine->kernel;
  const Constant *constant = constant_definition(head->constant);
  if (!constant->type->has_variable) return constant->body;
  const Term *body = map_get(&machine->bodies, constant, head->type->hash);
  if (body && type_equal(body->type, head->type)) return body;
  Substitution instance = {0};
  type_match(kernel, constant->type, head->type, &instance.types);
  body = term_substitute(kernel, &instance, constant->body);
  map_put(kernel->arena, &machine->bodies, constant, head->type->hash, body);
  return body;
}

/* The value of `function`, read in `environment`, applied to values. */
static const Term *enter(Machine *machine, const Term *function, const Environment *environment,
                         const Term *const *values, size_t count) {
  Environment few[4]; /* The depth limit protects the stack only if a call takes a bounded part of it. */
  Environment *next =
      count <= ARRAY_LENGTH(few) ? few : ARENA_ARRAY(machine->kernel->arena, Environment, count);
  for (;; environment = NULL) {
    for (; count > 0 && function->kind == TERM_LAMBDA; count--, function = function->body) {
      *next = (Environment){*values++, environment};
      environment = next++;
    }
    function = evaluate(machine, function, environment);
    if (count == 0) return function;
    if (function->kind != TERM_LAMBDA)
      return evaluate(machine, term_apply_all(machine->kernel, function, count, values), NULL);
  }
}

static bool unfolds(Machine *machine, const Constant *constant, const Terms *values) {
  const Constant *definition = machine->opens_opaque ? constant_definition(constant) : constant;
  if (definition->kind != CONSTANT_DEFINED || values->count < definition->arity) return false;
  if (definition->is_recursive && !constructor_of(values->items[definition->index])) return false;
  return !machine->filter || machine->filter(machine->context, constant);
}

static const Term *evaluate_cases(Machine *machine, const Term *head, Terms arguments,
                                  const Environment *environment) {
  Kernel *kernel = machine->kernel;
  const Term *subject = arguments.items[0] = evaluate(machine, arguments.items[0], environment);
  const Constant *constructor = constructor_of(subject);
  if (!constructor) {
    for (size_t i = 1; i < arguments.count; i++)
      arguments.items[i] = term_close(kernel, arguments.items[i], environment);
    return term_apply_all(kernel, head, arguments.count, arguments.items);
  }
  Terms values = term_arguments(kernel, subject);
  for (size_t i = head->constant->arity; i < arguments.count; i++)
    VECTOR_PUSH(kernel->arena, &values, evaluate(machine, arguments.items[i], environment));
  return enter(machine, arguments.items[1 + constructor->index], environment, values.items, values.count);
}

static const Term *evaluate_connective(Machine *machine, Builtin connective, const Term *const *operands,
                                       const Environment *environment) {
  const Term *left = evaluate(machine, operands[0], environment);
  bool decides = term_is(left, connective == BUILTIN_OR ? BUILTIN_TRUE : BUILTIN_FALSE, NULL);
  return connect(machine->kernel, connective, left,
                 decides ? left : evaluate(machine, operands[1], environment));
}

static const Term *evaluate_call(Machine *machine, const Term *term, const Environment *environment) {
  Kernel *kernel = machine->kernel;
  const Term *head = term_head(term);
  const Constant *constant = head->kind == TERM_CONSTANT ? head->constant : NULL;
  Terms arguments = term_arguments(kernel, term);
  Builtin builtin = constant && arguments.count == constant->arity ? constant->builtin : BUILTIN_NONE;
  if (constant != builtin_constant(kernel, builtin)) builtin = BUILTIN_NONE; /* One of another basis. */
  budget_spend(kernel->arena->budget, (int64_t)arguments.count / 4);
  if (constant && constant->kind == CONSTANT_CASES && arguments.count >= constant->arity)
    return evaluate_cases(machine, head, arguments, environment);
  if (builtin == BUILTIN_AND || builtin == BUILTIN_OR || builtin == BUILTIN_IMPLIES)
    return evaluate_connective(machine, builtin, arguments.items, environment);
  bool changed = false;
  for (size_t i = 0; i < arguments.count; i++) {
    const Term *value = evaluate(machine, arguments.items[i], environment);
    changed |= value != arguments.items[i];
    arguments.items[i] = value;
  }
  if (head->kind == TERM_BOUND) return enter(machine, head, environment, arguments.items, arguments.count);
  if (constant && unfolds(machine, constant, &arguments))
    return enter(machine, body_of(machine, head), NULL, arguments.items, arguments.count);
  const Term *result =
      builtin != BUILTIN_NONE && arguments.count > 0
          ? apply_builtin(kernel, head, arguments.items[0], arguments.items[arguments.count - 1])
          : NULL;
  if (result) return result;
  return changed ? term_apply_all(kernel, head, arguments.count, arguments.items) : term;
}

static const Term *evaluate(Machine *machine, const Term *term, const Environment *environment) {
  Kernel *kernel = machine->kernel;
  if (term->kind != TERM_APPLY && term->kind != TERM_CONSTANT) return term_close(kernel, term, environment);
  bool remember = term->loose == 0 && term->size > REMEMBERED_SIZE;
  const Term *value = remember ? map_get(&machine->values, term, 0) : NULL;
  if (value) return value;
  budget_descend(kernel->arena->budget);
  value = evaluate_call(machine, term, environment);
  budget_ascend(kernel->arena->budget);
  if (remember) map_put(kernel->arena, &machine->values, term, 0, value);
  return value;
}

static const Theorem *run(Machine machine, const Term *term) {
  if (!term_is_whole(term)) return NULL;
  const Term *value = evaluate(&machine, term, NULL);
  return theorem_make(machine.kernel, term_binary(machine.kernel, BUILTIN_EQUAL, term, value), NULL, NULL);
}

const Theorem *theorem_compute(Kernel *kernel, const Term *term, UnfoldFilter *filter, void *context) {
  return run((Machine){.kernel = kernel, .filter = filter, .context = context}, term);
}

const Theorem *theorem_compute_opaque(Kernel *kernel, const Term *term, UnfoldFilter *filter, void *context) {
  return run((Machine){.kernel = kernel, .filter = filter, .context = context, .opens_opaque = true}, term);
}

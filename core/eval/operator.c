/* operator.c: the library's `unary_result` and `binary_result`, and what the heap, a coin and an array
 * accept. */
#include "eval/machine.h"

static const Value *stuck(Fault *fault, const char *cause, const Value *operand) {
  fault->cause = cause;
  fault->operand = operand;
  return NULL;
}

static bool expect(Fault *fault, const Value *operand, ValueKind kind) {
  static const char *const CAUSES[] = {
      [VALUE_TRUTH] = "expected a boolean, found",    [VALUE_NUMBER] = "expected a number, found",
      [VALUE_PAIR] = "expected a pair, found",        [VALUE_LOCATION] = "expected a location, found",
      [VALUE_CLOSURE] = "expected a function, found",
  };
  bool fits = kind == VALUE_PAIR       ? is_pair(operand)
              : kind == VALUE_LOCATION ? is_location(operand)
                                       : operand->kind == kind;
  return fits || stuck(fault, CAUSES[kind], operand);
}

static bool expect_whole(Fault *fault, const Value *operand) {
  return number_is_whole(operand->number) || stuck(fault, "expected a whole number, found", operand);
}

static const Value *calculate_small(Store *store, Opcode opcode, int64_t left, int64_t right) {
  if (opcode == OP_ADD) return value_integer(store, left + right);
  if (opcode == OP_SUBTRACT) return value_integer(store, left - right);
  if (opcode == OP_MULTIPLY) return value_integer(store, left * right);
  int64_t remainder = left % right;
  if (remainder < 0) remainder += right < 0 ? -right : right;
  return value_integer(store, opcode == OP_MOD ? remainder : (left - remainder) / right);
}

static const Value *calculate(Store *store, Opcode opcode, const Value *left, const Value *right,
                              Fault *fault) {
  static const Number *(*const OPERATIONS[])(Arena *, const Number *, const Number *) = {
      [OP_ADD] = number_add,       [OP_SUBTRACT] = number_subtract, [OP_MULTIPLY] = number_multiply,
      [OP_DIVIDE] = number_divide, [OP_DIV] = number_div,           [OP_MOD] = number_mod,
  };
  if (opcode >= OP_DIVIDE && right->index == 0) return stuck(fault, "the divisor is 0", NULL);
  if (opcode != OP_DIVIDE && value_is_small(left) && value_is_small(right))
    return calculate_small(store, opcode, left->index, right->index);
  if (opcode >= OP_DIV && !(expect_whole(fault, left) && expect_whole(fault, right))) return NULL;
  return value_number(store, OPERATIONS[opcode](store->arena, left->number, right->number));
}

static const Value *compare(Machine *machine, Opcode opcode, const Value *left, const Value *right) {
  bool ascends = opcode == OP_LESS || opcode == OP_AT_MOST;
  int order = value_compare(machine->store, ascends ? left : right, ascends ? right : left);
  return machine->truths[opcode == OP_LESS || opcode == OP_GREATER ? order < 0 : order <= 0];
}

static const Value *access(Machine *machine, Opcode opcode, const Value *location, const Value *stored,
                           Fault *fault) {
  if (!expect(fault, location, VALUE_LOCATION)) return NULL;
  const Value *content = heap_read(machine, location);
  if (content == machine->absent) return stuck(fault, "the precondition does not own this cell", NULL);
  if (opcode == OP_LOAD) return content;
  if (stored != content) heap_store(machine, location, stored);
  return machine->unit;
}

/* The result if the bias is 0 or 1, and else the bias. */
static const Value *toss(Machine *machine, const Value *bias, Fault *fault) {
  if (!expect(fault, bias, VALUE_NUMBER)) return NULL;
  if (bias->index == 0 || bias->index == 1) return machine->truths[bias->index];
  if (number_sign(bias->number) > 0 &&
      value_compare(machine->store, bias, value_integer(machine->store, 1)) < 0)
    return bias;
  return stuck(fault, "expected a bias from 0 to 1, found", bias);
}

/* ---- The programs of the library's primitives.amy ---- */

static bool is_whole_from(const Value *value, int least_sign) {
  return value->kind == VALUE_NUMBER && number_is_whole(value->number) &&
         number_sign(value->number) >= least_sign;
}

static bool is_within_limit(const Value *count, Fault *fault, const char *cause) {
  fault->is_limit = !value_is_small(count) || count->index > SIZE_LIMIT;
  return !fault->is_limit || stuck(fault, cause, count);
}

/* The number of outcomes. */
static const Value *draw(const Value *count, Fault *fault) {
  if (!is_whole_from(count, 1)) return stuck(fault, "expected a whole number of at least 1, found", count);
  return is_within_limit(count, fault, "the evaluator follows at most 10,000,000 outcomes of `rand`, not")
             ? count
             : NULL;
}

static const Value *allocate_array(Machine *machine, const Value *size, const Value *content, Fault *fault) {
  if (!is_whole_from(size, 0)) return stuck(fault, "expected a whole size of at least 0, found", size);
  if (!is_within_limit(size, fault, "the evaluator's arrays have at most 10,000,000 cells, not")) return NULL;
  size_t count = (size_t)size->index;
  const Value *block = count ? heap_allocate(machine, block_make(machine->store, count, content)) : NULL;
  return array_make(machine->store, block, count);
}

static const Value *measure(Store *store, const Value *array, Fault *fault) {
  const Value *chain = array_chain(array);
  size_t size = SIZE_MAX;
  if (chain && chain_skip(store, chain, &size)->kind == VALUE_UNIT)
    return value_integer(store, (int64_t)size);
  return stuck(fault, "expected an array, found", array);
}

/* As in the library, only the links up to the position have to be those of an array. */
static const Value *locate(Store *store, const Value *array, const Value *position, Fault *fault) {
  const Value *chain = array_chain(array);
  if (chain && value_is_small(position) && position->index >= 0) {
    chain = chain_skip(store, chain, &(size_t){(size_t)position->index});
    if (is_pair(chain)) return pair_part(store, chain, false);
  }
  const Value *size = measure(store, array, fault);
  if (!size) return NULL;
  if (!is_whole_from(position, -1)) return stuck(fault, "expected a whole position, found", position);
  fault->size = size;
  return stuck(fault, "position", position);
}

const Value *operate(Machine *machine, Opcode opcode, const Value *left, const Value *right, Fault *fault) {
  Store *store = machine->store;
  switch (opcode) {
  case OP_NOT: return expect(fault, left, VALUE_TRUTH) ? machine->truths[!left->index] : NULL;
  case OP_NEGATE:
    return expect(fault, left, VALUE_NUMBER)
               ? calculate(store, OP_SUBTRACT, value_integer(store, 0), left, fault)
               : NULL;
  case OP_FIRST:
  case OP_SECOND: return expect(fault, left, VALUE_PAIR) ? pair_part(store, left, opcode == OP_SECOND) : NULL;
  case OP_XOR:
    return expect(fault, left, VALUE_TRUTH) && expect(fault, right, VALUE_TRUTH)
               ? machine->truths[left != right]
               : NULL;
  case OP_EQUAL:
  case OP_DIFFER:
    if (left->traits & right->traits & TRAIT_CLOSURE)
      return stuck(fault, "both sides contain a function", NULL);
    return machine->truths[(left == right) == (opcode == OP_EQUAL)];
  case OP_PAIR: return pair_make(store, left, right);
  case OP_BRANCH: return expect(fault, left, VALUE_TRUTH) ? left : NULL;
  case OP_CALL:
  case OP_TAIL_CALL: return expect(fault, left, VALUE_CLOSURE) ? left : NULL;
  case OP_REF: return heap_allocate(machine, left);
  case OP_LOAD:
  case OP_STORE: return access(machine, opcode, left, right, fault);
  case OP_SAMPLE: return toss(machine, left, fault);
  case OP_NO_ROW: return stuck(fault, "no row fits", left);
  case OP_RAND: return draw(left, fault);
  case OP_ARRAY: return allocate_array(machine, left, right, fault);
  case OP_SIZE: return measure(store, left, fault);
  case OP_ELEMENT: return locate(store, left, right, fault);
  default: break;
  }
  if (!expect(fault, left, VALUE_NUMBER) || !expect(fault, right, VALUE_NUMBER)) return NULL;
  return opcode >= OP_LESS ? compare(machine, opcode, left, right)
                           : calculate(store, opcode, left, right, fault);
}

/* approximation.c: interval arithmetic, and the widening of one call by another. */
#include "eval/approximation.h"

/* ---- Intervals ---- */

/* A lower bound. One without a number is at infinity. */
typedef struct Limit {
  const Number *number;
  bool is_strict;
} Limit;

/* `x` is above `low`, and `-x` is above `negated_high`. So both ends follow the same rules. */
typedef struct Interval {
  Limit low, negated_high;
} Interval;

static bool is_numeric(const Value *value) {
  return value->kind == VALUE_NUMBER || value->kind == VALUE_RANGE;
}

static Limit limit_of(const Value *range, size_t side) {
  const Value *part = range->parts[side];
  return (Limit){part->kind == VALUE_NUMBER ? part->number : NULL, (range->index >> side) & 1};
}

static Interval interval_of(Arena *arena, const Value *value) {
  if (value->kind == VALUE_RANGE) return (Interval){limit_of(value, 0), limit_of(value, 1)};
  return (Interval){{value->number, false}, {number_negate(arena, value->number), false}};
}

static const Value *range_of(Store *store, Interval interval) {
  const Limit limits[] = {interval.low, interval.negated_high};
  const Value *parts[2];
  int64_t strictness = 0;
  for (size_t side = 0; side < 2; side++) {
    parts[side] = limits[side].number ? value_number(store, limits[side].number) : approximation_any(store);
    if (limits[side].number && limits[side].is_strict) strictness |= 1 << side;
  }
  return value_make(store, VALUE_RANGE, strictness, NULL, 2, parts);
}

/* Whether all that is above the limit is above 0, or else at least 0. */
static bool is_past_zero(Limit limit, bool is_strictly) {
  return limit.number && number_sign(limit.number) >= (is_strictly && !limit.is_strict);
}

static Interval negated(Interval interval) {
  return (Interval){interval.negated_high, interval.low};
}

static Limit add_limits(Arena *arena, Limit left, Limit right) {
  if (!left.number || !right.number) return (Limit){0};
  return (Limit){number_add(arena, left.number, right.number), left.is_strict || right.is_strict};
}

static Interval add(Arena *arena, Interval left, Interval right) {
  return (Interval){add_limits(arena, left.low, right.low),
                    add_limits(arena, left.negated_high, right.negated_high)};
}

static Interval multiply(Arena *arena, Interval left, Interval right) {
  bool is_left_negative = !is_past_zero(left.low, false);
  bool is_right_negative = !is_past_zero(right.low, false);
  if (is_left_negative) left = negated(left);
  if (is_right_negative) right = negated(right);
  if (!is_past_zero(left.low, false) || !is_past_zero(right.low, false)) return (Interval){0};
  Interval product = {.low.number = number_multiply(arena, left.low.number, right.low.number)};
  product.low.is_strict =
      number_sign(product.low.number) == 0 && is_past_zero(left.low, true) && is_past_zero(right.low, true);
  if (left.negated_high.number && right.negated_high.number)
    product.negated_high.number =
        number_negate(arena, number_multiply(arena, left.negated_high.number, right.negated_high.number));
  return is_left_negative != is_right_negative ? negated(product) : product;
}

static Interval reciprocal(Arena *arena, Interval interval) {
  if (is_past_zero(interval.negated_high, true)) return negated(reciprocal(arena, negated(interval)));
  if (!is_past_zero(interval.low, true)) return (Interval){0};
  const Number *minus_one = number_from_long(arena, -1);
  Interval result = {.low = {number_from_long(arena, 0), true}};
  if (interval.negated_high.number)
    result.low = (Limit){number_divide(arena, minus_one, interval.negated_high.number), false};
  if (number_sign(interval.low.number) > 0)
    result.negated_high.number = number_divide(arena, minus_one, interval.low.number);
  return result;
}

/* ---- Operations ---- */

const Value *approximation_any(Store *store) {
  return value_make(store, VALUE_ANY, 0, NULL, 0, NULL);
}

/* Whether the number is above 0, or else at least 0. */
static const Value *test_sign(Machine *machine, Interval interval, bool is_strictly) {
  if (is_past_zero(interval.low, is_strictly)) return machine->truths[true];
  return is_past_zero(interval.negated_high, !is_strictly) ? machine->truths[false]
                                                           : approximation_any(machine->store);
}

static const Value *on_intervals(Machine *machine, Opcode opcode, Interval left, Interval right) {
  Store *store = machine->store;
  Arena *arena = store->arena;
  Interval difference = add(arena, left, negated(right));
  switch (opcode) {
  case OP_NEGATE: return range_of(store, negated(left));
  case OP_ADD: return range_of(store, add(arena, left, right));
  case OP_SUBTRACT: return range_of(store, difference);
  case OP_MULTIPLY: return range_of(store, multiply(arena, left, right));
  case OP_DIVIDE: return range_of(store, multiply(arena, left, reciprocal(arena, right)));
  case OP_MOD: return range_of(store, (Interval){.low.number = number_from_long(arena, 0)});
  case OP_LESS:
  case OP_AT_MOST: return test_sign(machine, negated(difference), opcode == OP_LESS);
  case OP_GREATER:
  case OP_AT_LEAST: return test_sign(machine, difference, opcode == OP_GREATER);
  case OP_EQUAL:
  case OP_DIFFER:
    if (is_past_zero(difference.low, true) || is_past_zero(difference.negated_high, true))
      return machine->truths[opcode == OP_DIFFER];
    break;
  default: break;
  }
  return approximation_any(store);
}

const Value *approximate_operation(Machine *machine, Opcode opcode, const Value *left, const Value *right) {
  Arena *arena = machine->store->arena;
  if (is_numeric(left) && is_numeric(right))
    return on_intervals(machine, opcode, interval_of(arena, left), interval_of(arena, right));
  if ((opcode == OP_FIRST || opcode == OP_SECOND) && left->kind == VALUE_PAIR)
    return left->parts[opcode == OP_SECOND];
  bool are_unlike = left->kind != right->kind && left->kind != VALUE_ANY && right->kind != VALUE_ANY &&
                    !(is_pair(left) && is_pair(right));
  if ((opcode == OP_EQUAL || opcode == OP_DIFFER) && are_unlike) return machine->truths[opcode == OP_DIFFER];
  return approximation_any(machine->store);
}

bool is_uncertain_bias(Store *store, const Value *value) {
  if (!is_numeric(value)) return false;
  Interval bias = interval_of(store->arena, value);
  Limit rest = add_limits(store->arena, bias.negated_high, (Limit){number_from_long(store->arena, 1), false});
  return is_past_zero(bias.low, true) && is_past_zero(rest, true);
}

/* ---- Widening ---- */

static Limit widen_limit(Arena *arena, Limit older, Limit newer) {
  if (!older.number || !newer.number) return (Limit){0};
  int order = number_compare(older.number, newer.number);
  if (order < 0 || (order == 0 && (newer.is_strict || !older.is_strict))) return older;
  if (!is_past_zero(newer, false)) return (Limit){0};
  return (Limit){number_from_long(arena, 0), is_past_zero(newer, true)};
}

/* Each cell of the result stands for one cell of each side, and no two for the same one. */
typedef struct Widening {
  Store *store;
  Indices cells[2];   /* For each cell of the result, that of each side. */
  size_t *numbers[2]; /* For each cell of a side, that of the result, plus one. */
} Widening;

static const Value *widen_location(Widening *widening, size_t older, size_t newer) {
  size_t *number = &widening->numbers[0][older];
  if (*number != widening->numbers[1][newer]) return approximation_any(widening->store);
  if (*number == 0) {
    VECTOR_PUSH(widening->store->arena, &widening->cells[0], older);
    VECTOR_PUSH(widening->store->arena, &widening->cells[1], newer);
    *number = widening->numbers[1][newer] = widening->cells[0].count;
  }
  return value_location(widening->store, *number - 1);
}

static const Value *widen(Widening *widening, const Value *older, const Value *newer) {
  Store *store = widening->store;
  Arena *arena = store->arena;
  budget_spend(arena->budget, 1);
  if (older == newer && !value_has(older, TRAIT_LOCATION)) return older;
  if (is_numeric(older) && is_numeric(newer)) {
    Interval before = interval_of(arena, older);
    Interval after = interval_of(arena, newer);
    return range_of(store, (Interval){widen_limit(arena, before.low, after.low),
                                      widen_limit(arena, before.negated_high, after.negated_high)});
  }
  if (older->kind != newer->kind || older->pointer != newer->pointer) return approximation_any(store);
  if (older->kind == VALUE_LOCATION)
    return widen_location(widening, (size_t)older->index, (size_t)newer->index);
  if (older->index != newer->index) return approximation_any(store);
  const Value **parts = ARENA_ARRAY(arena, const Value *, older->count);
  for (size_t i = 0; i < older->count; i++) parts[i] = widen(widening, older->parts[i], newer->parts[i]);
  bool is_in_block = older->kind == VALUE_ELEMENT || older->kind == VALUE_CHAIN;
  if (is_in_block && parts[0]->kind == VALUE_ANY) return parts[0];
  return value_make(store, older->kind, older->index, older->pointer, older->count, parts);
}

const Value *widen_call(Machine *machine, const Value *older, const Value *newer) {
  Arena *arena = machine->store->arena;
  const Value *heaps[] = {older->parts[0], newer->parts[0]};
  Widening widening = {
      .store = machine->store,
      .numbers = {ARENA_ARRAY(arena, size_t, heaps[0]->count), ARENA_ARRAY(arena, size_t, heaps[1]->count)}};
  for (size_t i = 0; i < machine->pinned; i++) widen_location(&widening, i, i);
  const Value *parts[3];
  for (size_t i = 1; i < ARRAY_LENGTH(parts); i++)
    parts[i] = widen(&widening, older->parts[i], newer->parts[i]);
  Values cells = {0};
  for (size_t i = 0; i < widening.cells[0].count; i++) {
    const Value *content = widen(&widening, heaps[0]->parts[widening.cells[0].items[i]],
                                 heaps[1]->parts[widening.cells[1].items[i]]);
    VECTOR_PUSH(arena, &cells, content);
  }
  parts[0] = value_make(machine->store, VALUE_RECORD, 0, NULL, cells.count, cells.items);
  return value_make(machine->store, VALUE_RECORD, 0, NULL, ARRAY_LENGTH(parts), parts);
}

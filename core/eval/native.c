/* native.c: distributions as tables, and the library's functions whose definitions do not compute. */
#include "eval/interpret.h"

#include "eval/constructor.h"

/* ---- Tables of masses ---- */

/* `spare` has room for half of the items. */
static void merge_sort(Store *store, Weighted *items, size_t count, Weighted *spare, ValueOrder *order) {
  if (count < 2) return;
  size_t half = count / 2;
  merge_sort(store, items, half, spare, order);
  merge_sort(store, items + half, count - half, spare, order);
  memcpy(spare, items, half * sizeof(Weighted));
  for (size_t left = 0, right = half; left < half;) {
    Weighted *next = &items[left + right - half];
    bool takes_right = right < count && order(store, items[right].value, spare[left].value) < 0;
    *next = takes_right ? items[right++] : spare[left++];
  }
}

void weights_sort(Store *store, Weights weights, ValueOrder *order) {
  merge_sort(store, weights.items, weights.count, ARENA_ARRAY(store->arena, Weighted, weights.count / 2),
             order);
}

const Value *dist_make(Interpreter *interpreter, Weights weights) {
  Arena *arena = &interpreter->arena;
  for (size_t i = 0; i < weights.count; i++)
    if (value_has(weights.items[i].value, TRAIT_VAGUE)) return NULL;
  if (weights.count == 0) return NULL;
  budget_spend(&interpreter->budget, 4 * (int64_t)weights.count);
  weights_sort(&interpreter->store, weights, value_compare);
  Values parts = {0};
  for (size_t i = 0; i < weights.count;) {
    Weighted sum = weights.items[i];
    for (i++; i < weights.count && weights.items[i].value == sum.value; i++)
      sum.mass = number_add(arena, sum.mass, weights.items[i].mass);
    if (number_sign(sum.mass) == 0) continue;
    VECTOR_PUSH(arena, &parts, sum.value);
    VECTOR_PUSH(arena, &parts, value_number(&interpreter->store, sum.mass));
  }
  return value_make(&interpreter->store, VALUE_DIST, 0, NULL, parts.count, parts.items);
}

const Number *dist_mass(Interpreter *interpreter, const Value *dist, const Value *value) {
  size_t low = 0;
  for (size_t high = dist_size(dist); low < high;) {
    size_t middle = low + (high - low) / 2;
    Weighted entry = dist_entry(dist, middle);
    if (entry.value == value) return entry.mass;
    if (value_compare(&interpreter->store, entry.value, value) < 0)
      low = middle + 1;
    else
      high = middle;
  }
  return number_from_long(&interpreter->arena, 0);
}

/* ---- Lists ---- */

static const Value *prepend(Interpreter *interpreter, const Value *item, const Value *list) {
  budget_spend(&interpreter->budget, 1);
  return data_known(interpreter, KNOWN_Cons, (const Value *[]){item, list});
}

static const Value *run_range(Interpreter *interpreter, const Value *const *arguments) {
  if (!value_is_small(arguments[0])) return NULL;
  const Value *list = data_known(interpreter, KNOWN_Nil, NULL);
  for (int64_t i = arguments[0]->index; i > 0; i--)
    list = prepend(interpreter, value_integer(&interpreter->store, i - 1), list);
  return list;
}

static const Value *run_has_size(Interpreter *interpreter, const Value *const *arguments) {
  Values locations = {0};
  if (value_has(arguments[0], TRAIT_VAGUE)) return NULL;
  if (!val_locations(interpreter, arguments[0], &locations)) return interpreter->no;
  return interpret_equal(interpreter, value_integer(&interpreter->store, (int64_t)locations.count),
                         arguments[1]);
}

/* ---- Distributions ---- */

static bool has_masses(const Value *value) {
  return value_is(value, VALUE_DIST) || value_is(value, VALUE_MIXTURE);
}

/* Functions cannot be compared, but a mixture of them can still be drawn from. No mass is 0. */
static const Value *mix(Interpreter *interpreter, Weights weights) {
  const Value *dist = dist_make(interpreter, weights);
  if (dist || weights.count == 0) return dist;
  Values parts = {0};
  for (size_t i = 0; i < weights.count; i++) {
    VECTOR_PUSH(&interpreter->arena, &parts, weights.items[i].value);
    VECTOR_PUSH(&interpreter->arena, &parts, value_number(&interpreter->store, weights.items[i].mass));
  }
  return value_make(&interpreter->store, VALUE_MIXTURE, 0, NULL, parts.count, parts.items);
}

static const Value *evenly(Interpreter *interpreter, Weights weights) {
  Arena *arena = &interpreter->arena;
  const Number *mass =
      number_divide(arena, number_from_long(arena, 1), number_from_long(arena, (long)weights.count));
  for (size_t i = 0; i < weights.count; i++) weights.items[i].mass = mass;
  return mix(interpreter, weights);
}

static const Value *run_dirac(Interpreter *interpreter, const Value *const *arguments) {
  Weighted all = {arguments[0], number_from_long(&interpreter->arena, 1)};
  return mix(interpreter, (Weights){&all, 1, 1});
}

static const Value *run_ber(Interpreter *interpreter, const Value *const *arguments) {
  if (!value_is(arguments[0], VALUE_NUMBER)) return NULL;
  const Number *bias = arguments[0]->number;
  const Number *rest = number_subtract(&interpreter->arena, number_from_long(&interpreter->arena, 1), bias);
  if (number_sign(bias) <= 0) return run_dirac(interpreter, &interpreter->no);
  if (number_sign(rest) <= 0) return run_dirac(interpreter, &interpreter->yes);
  return dist_make(interpreter,
                   (Weights){(Weighted[]){{interpreter->yes, bias}, {interpreter->no, rest}}, 2, 2});
}

static const Value *run_unif(Interpreter *interpreter, const Value *const *arguments) {
  if (!value_is_small(arguments[0])) return NULL;
  Weights weights = {0};
  for (int64_t i = 0; i < arguments[0]->index; i++) {
    budget_spend(&interpreter->budget, 4);
    VECTOR_PUSH(&interpreter->arena, &weights, (Weighted){value_integer(&interpreter->store, i), NULL});
  }
  return evenly(interpreter, weights);
}

static const Value *run_uniform(Interpreter *interpreter, const Value *const *arguments) {
  Weights weights = {0};
  const Value *list = arguments[0];
  for (; data_is(interpreter, list, KNOWN_Cons); list = list->parts[1])
    VECTOR_PUSH(&interpreter->arena, &weights, (Weighted){list->parts[0], NULL});
  return data_is(interpreter, list, KNOWN_Nil) ? evenly(interpreter, weights) : NULL;
}

static const Value *run_bind(Interpreter *interpreter, const Value *const *arguments) {
  if (!has_masses(arguments[0])) return NULL;
  Weights weights = {0};
  for (size_t i = 0; i < dist_size(arguments[0]); i++) {
    Weighted first = dist_entry(arguments[0], i);
    const Value *next = interpret_apply(interpreter, arguments[1], first.value);
    if (!has_masses(next)) return NULL;
    for (size_t j = 0; j < dist_size(next); j++) {
      Weighted second = dist_entry(next, j);
      second.mass = number_multiply(&interpreter->arena, first.mass, second.mass);
      VECTOR_PUSH(&interpreter->arena, &weights, second);
    }
  }
  return mix(interpreter, weights);
}

static const Value *run_expect(Interpreter *interpreter, const Value *const *arguments) {
  if (!has_masses(arguments[0])) return NULL;
  Arena *arena = &interpreter->arena;
  const Number *sum = number_from_long(arena, 0);
  for (size_t i = 0; i < dist_size(arguments[0]); i++) {
    Weighted entry = dist_entry(arguments[0], i);
    const Value *score = interpret_apply(interpreter, arguments[1], entry.value);
    if (!value_is(score, VALUE_NUMBER)) return NULL;
    sum = number_add(arena, sum, number_multiply(arena, entry.mass, score->number));
  }
  return value_number(&interpreter->store, sum);
}

/* Bayes' rule. Unspecified if the observation is impossible. */
static const Value *run_posterior(Interpreter *interpreter, const Value *const *arguments) {
  if (!has_masses(arguments[0]) || value_has(arguments[2], TRAIT_VAGUE)) return NULL;
  Arena *arena = &interpreter->arena;
  const Number *evidence = number_from_long(arena, 0);
  Weights weights = {0};
  for (size_t i = 0; i < dist_size(arguments[0]); i++) {
    Weighted entry = dist_entry(arguments[0], i);
    const Value *likelihood = interpret_apply(interpreter, arguments[1], entry.value);
    if (!value_is(likelihood, VALUE_DIST)) return NULL;
    entry.mass = number_multiply(arena, entry.mass, dist_mass(interpreter, likelihood, arguments[2]));
    evidence = number_add(arena, evidence, entry.mass);
    if (number_sign(entry.mass) > 0) VECTOR_PUSH(arena, &weights, entry);
  }
  for (size_t i = 0; i < weights.count; i++)
    weights.items[i].mass = number_divide(arena, weights.items[i].mass, evidence);
  return mix(interpreter, weights);
}

/* ---- Lists in no order ---- */

static const Value *bag_of(Interpreter *interpreter, const Value *list) {
  if (!value_is(list, VALUE_DATA)) return NULL;
  bool has_one_order = list->count == 0 || data_is(interpreter, list->parts[1], KNOWN_Nil);
  return has_one_order ? list : value_make(&interpreter->store, VALUE_BAG, 0, NULL, 1, &list);
}

static const Value *run_support(Interpreter *interpreter, const Value *const *arguments) {
  if (!value_is(arguments[0], VALUE_DIST)) return NULL;
  const Value *list = data_known(interpreter, KNOWN_Nil, NULL);
  for (size_t i = dist_size(arguments[0]); i-- > 0;)
    list = prepend(interpreter, dist_entry(arguments[0], i).value, list);
  return bag_of(interpreter, list);
}

static bool is_among(Interpreter *interpreter, const Constant *constant, const KnownName *names,
                     size_t count) {
  for (size_t i = 0; i < count; i++)
    if (constant == known_constant(&interpreter->theory, names[i])) return true;
  return false;
}

const Value *bag_call(Interpreter *interpreter, const Term *head, size_t count,
                      const Value *const *arguments) {
  static const KnownName IGNORE_ORDER[] = {KNOWN_length, KNOWN_mem, KNOWN_count, KNOWN_distinct, KNOWN_all,
                                           KNOWN_any,    KNOWN_sum, KNOWN_sort,  KNOWN_Uniform};
  static const KnownName KEEP_ORDER[] = {KNOWN_map, KNOWN_filter};
  bool gives_bag = is_among(interpreter, head->constant, KEEP_ORDER, ARRAY_LENGTH(KEEP_ORDER));
  if (!gives_bag && !is_among(interpreter, head->constant, IGNORE_ORDER, ARRAY_LENGTH(IGNORE_ORDER)))
    return NULL;
  const Value *result = interpret(interpreter, head);
  for (size_t i = 0; i + 1 < count; i++) result = interpret_apply(interpreter, result, arguments[i]);
  result = interpret_apply(interpreter, result, arguments[count - 1]->parts[0]);
  return gives_bag ? bag_of(interpreter, result) : result;
}

/* ---- The table ---- */

static const Native NATIVES[] = {
    {KNOWN_range, 1, run_range},
    {KNOWN_Dirac, 1, run_dirac},
    {KNOWN_Ber, 1, run_ber},
    {KNOWN_Unif, 1, run_unif},
    {KNOWN_bind, 2, run_bind},
    {KNOWN_expect, 2, run_expect},
    {KNOWN_Uniform, 1, run_uniform},
    {KNOWN_surely, 1, NULL},
    {KNOWN_stores, 3, NULL},
    {KNOWN_points_to_array, 3, NULL},
    {KNOWN_points_to_slice, 4, NULL},
    {KNOWN_has_size, 2, run_has_size},
    {KNOWN_slack, 0, NULL},
    {KNOWN_posterior, 3, run_posterior},
    {KNOWN_support, 1, run_support},
    {KNOWN_finmap_empty, 0, finite_map_empty},
    {KNOWN_finmap_get, 2, finite_map_get},
    {KNOWN_finmap_put, 3, finite_map_put},
    {KNOWN_finmap_merge, 3, finite_map_merge},
};

void natives_register(Interpreter *interpreter) {
  for (size_t i = 0; i < ARRAY_LENGTH(NATIVES); i++) {
    const Constant *constant = known_constant(&interpreter->theory, NATIVES[i].name);
    if (constant) map_put(&interpreter->arena, &interpreter->natives, constant, 0, &NATIVES[i]);
  }
}

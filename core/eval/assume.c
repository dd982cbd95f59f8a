/* assume.c: builds a model of a precondition. Each law and each conditioning gets a coin of its own, which
 * makes the sides of `**` independent. Equations and cells come second, and are checked in the end. */
#include "eval/search.h"

#include "eval/constructor.h"

/* The rows in which some coins have shown certain values. */
typedef struct Branch {
  const Value *coin, *value;
  const struct Branch *outer;
} Branch;

typedef struct Placed {
  const Value *claim;
  const Branch *branch;
} Placed;

typedef struct Coin {
  const Value *hole, *dist;
  const Branch *branch;
} Coin;

typedef struct Builder {
  Search *search;
  Interpreter *interpreter;
  Rows rows;
  VECTOR(Coin) coins;
  VECTOR(Placed) truths, cells;
  Map spare; /* From a hole for an array, and a position, to the location there. */
} Builder;

static bool assume(Builder *builder, const Value *claim, const Branch *branch);

static bool is_in(Builder *builder, const Row *row, const Branch *branch) {
  for (; branch; branch = branch->outer)
    if (interpret_fill(builder->interpreter, branch->coin, row->filling) != branch->value) return false;
  return true;
}

/* ---- Coins ---- */

static bool split_rows(Builder *builder, Coin coin) {
  Arena *arena = builder->search->arena;
  if (!value_is(coin.dist, VALUE_DIST) || builder->rows.count * dist_size(coin.dist) > ROW_LIMIT)
    return false;
  Rows rows = {0};
  for (size_t i = 0; i < builder->rows.count; i++) {
    bool splits = is_in(builder, &builder->rows.items[i], coin.branch);
    for (size_t j = 0; j < (splits ? dist_size(coin.dist) : 1); j++) {
      Row row = builder->rows.items[i];
      if (splits) {
        row.mass = number_multiply(arena, row.mass, dist_entry(coin.dist, j).mass);
        row_fill(builder->search, &row, coin.hole, dist_entry(coin.dist, j).value);
      }
      VECTOR_PUSH(arena, &rows, row);
    }
  }
  builder->rows = rows;
  return true;
}

/* NULL if the distribution is not known, or too wide. */
static const Value *toss(Builder *builder, const Value *dist, const Branch *branch) {
  const Type *any = type_variable(&builder->interpreter->kernel, "'a");
  Coin coin = {pattern_make(builder->interpreter, any, "coin", NULL), dist, branch};
  VECTOR_PUSH(builder->search->arena, &builder->coins, coin);
  return split_rows(builder, coin) ? coin.hole : NULL;
}

static bool make_equal(Builder *builder, const Value *random, const Value *coin, const Branch *branch) {
  Interpreter *interpreter = builder->interpreter;
  for (size_t i = 0; coin && i < builder->rows.count; i++) {
    Row *row = &builder->rows.items[i];
    if (!is_in(builder, row, branch)) continue;
    const Value *shown = interpret_fill(interpreter, coin, row->filling);
    const Value *equal = interpret_equal(interpreter, row_value(builder->search, row, random), shown);
    row_solve(builder->search, row, equal);
    if (interpret_fill(interpreter, equal, row->filling) != interpreter->yes) return false;
  }
  return coin != NULL;
}

static bool assume_conditioned(Builder *builder, const Value *claim, const Branch *branch) {
  const Value *dist = claim->parts[0];
  const Value *coin = toss(builder, dist, branch);
  for (size_t i = 0; coin && i < dist_size(dist); i++) {
    const Value *value = dist_entry(dist, i).value;
    const Branch *inner = arena_copy(builder->search->arena, &(Branch){coin, value, branch}, sizeof(Branch));
    if (!assume(builder, interpret_apply(builder->interpreter, claim->parts[1], value), inner)) return false;
  }
  return coin != NULL;
}

/* The sides of `/\` need not be independent, so a law on the right may share a coin of the left. */
static bool assume_both(Builder *builder, const Value *left, const Value *right, const Branch *branch) {
  size_t first = builder->coins.count;
  if (!assume(builder, left, branch)) return false;
  for (size_t i = first; i < builder->coins.count && claim_is(builder->search, right, KNOWN_distributed, 2);
       i++) {
    Coin coin = builder->coins.items[i];
    if (coin.branch != branch || coin.dist != right->parts[1] || choose(builder->search, 2) == 0) continue;
    return make_equal(builder, right->parts[0], coin.hole, branch);
  }
  return assume(builder, right, branch);
}

/* ---- Assertions ---- */

static bool assume_connective(Builder *builder, const Value *claim, const Branch *branch) {
  Search *search = builder->search;
  const Value *const *parts = claim->parts;
  if (claim_is(search, claim, KNOWN_sep, 2))
    return assume(builder, parts[0], branch) && assume(builder, parts[1], branch);
  if (claim_is(search, claim, KNOWN_conj, 2)) return assume_both(builder, parts[0], parts[1], branch);
  if (claim_is(search, claim, KNOWN_disj, 2)) return assume(builder, parts[choose(search, 2)], branch);
  if (claim_is(search, claim, KNOWN_there_exists, 1))
    return assume(builder, choose_body(search, claim), branch);
  if (claim_is(search, claim, KNOWN_stores, 3))
    return assume(builder, interpret_unfold(builder->interpreter, claim), branch);
  if (claim_is(search, claim, KNOWN_conditioned, 2)) return assume_conditioned(builder, claim, branch);
  if (claim_is(search, claim, KNOWN_distributed, 2))
    return make_equal(builder, parts[0], toss(builder, parts[1], branch), branch);
  if (claim_is(search, claim, KNOWN_pure, 1))
    return interpret_force(builder->interpreter, parts[0]) == builder->interpreter->yes;
  if (claim_is(search, claim, KNOWN_slack, 0) || claim_is(search, claim, KNOWN_credit, 1))
    return search->has_slack = true;
  bool is_weaker = claim_is(search, claim, KNOWN_update, 1) || claim_is(search, claim, KNOWN_frameable, 1);
  return is_weaker && assume(builder, parts[0], branch);
}

static bool assume(Builder *builder, const Value *claim, const Branch *branch) {
  Search *search = builder->search;
  bool holds = value_is(claim, VALUE_CALL);
  budget_descend(search->arena->budget);
  if (claim_is(search, claim, KNOWN_surely, 1))
    VECTOR_PUSH(search->arena, &builder->truths, (Placed){claim, branch});
  else if (claim_is_of_cells(search, claim))
    VECTOR_PUSH(search->arena, &builder->cells, (Placed){claim, branch});
  else
    holds = holds && assume_connective(builder, claim, branch);
  budget_ascend(search->arena->budget);
  return holds;
}

/* ---- What is left open ---- */

static void solve_truths(Builder *builder) {
  for (size_t i = 0; i < builder->rows.count; i++) {
    Row *row = &builder->rows.items[i];
    for (bool has_filled = true; has_filled;) {
      has_filled = false;
      for (size_t j = 0; j < builder->truths.count; j++) {
        Placed truth = builder->truths.items[j];
        if (is_in(builder, row, truth.branch))
          has_filled |=
              row_solve(builder->search, row, row_value(builder->search, row, truth.claim->parts[0]));
      }
    }
  }
}

/* The hole that the claim needs to be an array in this row, or NULL. */
static const Value *open_array(Builder *builder, const Row *row, Placed placed) {
  if (!claim_is_of_array(builder->search, placed.claim) || !is_in(builder, row, placed.branch)) return NULL;
  const Value *array = claim_owner(builder->search, row, placed.claim);
  return value_is(array, VALUE_HOLE) ? array : NULL;
}

static bool is_open_array(Builder *builder, const Value *hole) {
  for (size_t i = 0; i < builder->cells.count; i++)
    for (size_t j = 0; j < builder->rows.count; j++)
      if (open_array(builder, &builder->rows.items[j], builder->cells.items[i]) == hole) return true;
  return false;
}

/* A hole gets the same cells in every row, as far as its sizes allow. */
static const Value *new_array(Builder *builder, const Value *hole, size_t size) {
  Search *search = builder->search;
  Values locations = {0};
  for (size_t i = 0; i < size; i++) {
    if (!map_get(&builder->spare, hole, i))
      map_put(search->arena, &builder->spare, hole, i,
              value_location(&builder->interpreter->store, search->location_count++));
    VECTOR_PUSH(search->arena, &locations, map_get(&builder->spare, hole, i));
  }
  return val_array(builder->interpreter, locations);
}

/* The least that has room for all of its slices; -1 while that is not known. */
static int64_t size_claimed(Builder *builder, const Row *row, const Value *hole) {
  int64_t size = 0;
  for (size_t i = 0; i < builder->cells.count; i++) {
    int64_t first = 0;
    int64_t end = 0;
    if (open_array(builder, row, builder->cells.items[i]) != hole) continue;
    if (!claim_positions(builder->search, row, builder->cells.items[i].claim, &first, &end)) return -1;
    if (end > size) size = end;
  }
  return size;
}

/* Makes each array whose size is known by now. */
static void make_arrays(Builder *builder) {
  for (size_t i = 0; i < builder->cells.count; i++) {
    bool has_filled = false;
    for (size_t j = 0; j < builder->rows.count; j++) {
      Row *row = &builder->rows.items[j];
      const Value *hole = open_array(builder, row, builder->cells.items[i]);
      int64_t size = hole ? size_claimed(builder, row, hole) : -1;
      if (size < 0) continue;
      row_fill(builder->search, row, hole, new_array(builder, hole, (size_t)size));
      has_filled = true;
    }
    if (has_filled) solve_truths(builder);
  }
}

/* A new location, or else a constant, or a coin that the precondition does not mention. */
static const Value *choose_free_value(Builder *builder, const Term *variable) {
  Search *search = builder->search;
  Theory *theory = &builder->interpreter->theory;
  if (known_type_is(theory, variable->type, KNOWN_TYPE_loc))
    return value_location(&builder->interpreter->store, search->location_count++);
  if (choose(search, 2) == 0) return choose_value(search, variable->type, variable->name);
  const Term *law =
      choose_term(search, known_type(theory, KNOWN_TYPE_dist, variable->type, NULL), variable->name);
  VECTOR_PUSH(search->arena, &search->notes, (Note){variable->name, "~", law, ""});
  return toss(builder, interpret(builder->interpreter, law), NULL);
}

static bool is_open_in(Builder *builder, const Value *hole, size_t row) {
  return interpret_fill(builder->interpreter, hole, builder->rows.items[row].filling) == hole;
}

static bool close_hole(Builder *builder, const Value *hole) {
  Search *search = builder->search;
  size_t open_count = 0;
  for (size_t i = 0; i < builder->rows.count; i++) open_count += is_open_in(builder, hole, i);
  if (open_count == 0) return true;
  bool is_partial = open_count < builder->rows.count;
  size_t note = search->notes.count;
  const Value *value = choose_free_value(builder, hole->term);
  if (!value) return false;
  if (is_partial && note < search->notes.count) search->notes.items[note].remark = " where it is left open";
  for (size_t i = 0; i < builder->rows.count; i++) {
    Row *row = &builder->rows.items[i];
    if (is_open_in(builder, hole, i))
      row_fill(builder->search, row, hole, interpret_fill(builder->interpreter, value, row->filling));
  }
  solve_truths(builder);
  make_arrays(builder);
  return true;
}

/* An array waits for the list that gives its size. */
static bool close_holes(Builder *builder) {
  Values *holes = &builder->search->holes;
  solve_truths(builder);
  make_arrays(builder);
  for (size_t i = 0; i < holes->count; i++)
    if (!is_open_array(builder, holes->items[i]) && !close_hole(builder, holes->items[i])) return false;
  for (size_t i = 0; i < holes->count; i++)
    if (!close_hole(builder, holes->items[i])) return false;
  return true;
}

static bool own_cells(Search *search, Row *row, const Value *claim) {
  Values locations = {0};
  Values contents = {0};
  if (claim_locations(search, row, claim, &locations) != search->interpreter->yes ||
      !claim_contents(search, row, claim, &contents) || locations.count != contents.count)
    return false;
  for (size_t i = 0; i < locations.count; i++) {
    const Value **cell = &row->cells.items[locations.items[i]->index];
    if (*cell || value_has(contents.items[i], TRAIT_VAGUE)) return false;
    *cell = contents.items[i];
  }
  return true;
}

static bool complete_row(Builder *builder, Row *row) {
  Search *search = builder->search;
  for (size_t i = 0; i < builder->truths.count; i++) {
    Placed truth = builder->truths.items[i];
    if (is_in(builder, row, truth.branch) &&
        row_value(search, row, truth.claim->parts[0]) != builder->interpreter->yes)
      return false;
  }
  size_t count = search->location_count;
  row->cells = (Values){ARENA_ARRAY(search->arena, const Value *, count), count, count};
  for (size_t i = 0; i < builder->cells.count; i++) {
    Placed cell = builder->cells.items[i];
    if (is_in(builder, row, cell.branch) && !own_cells(search, row, cell.claim)) return false;
  }
  return true;
}

Rows rows_satisfying(Search *search, const Value *assertion) {
  Builder builder = {.search = search, .interpreter = search->interpreter};
  VECTOR_PUSH(search->arena, &builder.rows, (Row){.mass = number_from_long(search->arena, 1)});
  if (!assume(&builder, assertion, NULL) || !close_holes(&builder)) return (Rows){0};
  search->is_settled = true;
  for (size_t i = 0; i < builder.rows.count; i++)
    if (!complete_row(&builder, &builder.rows.items[i])) return (Rows){0};
  return builder.rows;
}

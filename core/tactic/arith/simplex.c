/* simplex.c: the simplex method on a dictionary, with Bland's rule.
 *
 * Each constraint has a slack, its polynomial less a tiny δ if it is strict, which must be zero or at least
 * zero. A row gives one variable in terms of those of the columns, which all stand at zero. */
#include "tactic/arith/arithmetic_parts.h"

typedef struct Dictionary {
  Arena *arena;
  const Bound *const *bounds;
  Valuation monomials; /* Variables below their count are these; the slacks follow. */
  size_t row_count, column_count;
  size_t *row_variables, *column_variables;
  const Number **cells; /* NULL is zero. After the columns, a row has its constant, then its multiple of δ. */
} Dictionary;

static const Number **row_of(const Dictionary *dictionary, size_t row) {
  return dictionary->cells + row * (dictionary->column_count + 2);
}

static int sign_of(const Number *cell) {
  return cell ? number_sign(cell) : 0;
}

static bool is_slack(const Dictionary *dictionary, size_t variable) {
  return variable >= dictionary->column_count;
}

static bool is_fixed(const Dictionary *dictionary, size_t variable) {
  return is_slack(dictionary, variable) &&
         dictionary->bounds[variable - dictionary->column_count]->constraint.relation == RELATION_ZERO;
}

static void set_up(Dictionary *dictionary) {
  Arena *arena = dictionary->arena;
  size_t columns = dictionary->column_count = dictionary->monomials.count;
  budget_spend(arena->budget, (int64_t)(dictionary->row_count * columns / 2));
  dictionary->cells = ARENA_ARRAY(arena, const Number *, dictionary->row_count *(columns + 2));
  dictionary->row_variables = ARENA_ARRAY(arena, size_t, dictionary->row_count);
  dictionary->column_variables = ARENA_ARRAY(arena, size_t, columns);
  for (size_t j = 0; j < columns; j++) dictionary->column_variables[j] = j;
  for (size_t i = 0; i < dictionary->row_count; i++) {
    const Constraint *constraint = &dictionary->bounds[i]->constraint;
    const Number **row = row_of(dictionary, i);
    dictionary->row_variables[i] = columns + i;
    for (size_t j = 0; j < constraint->polynomial.count; j++) {
      const Monomial *monomial = &constraint->polynomial.items[j];
      row[valuation_find(&dictionary->monomials, monomial)] = monomial->coefficient;
    }
    if (constraint->relation == RELATION_POSITIVE) row[columns + 1] = number_from_long(arena, -1);
  }
}

/* Which way the row's variable must move: 1, -1, or 0 if it may stay. */
static int need_of(const Dictionary *dictionary, size_t row) {
  size_t variable = dictionary->row_variables[row];
  const Number *const *value = row_of(dictionary, row) + dictionary->column_count;
  int sign = value[0] ? sign_of(value[0]) : sign_of(value[1]);
  return is_fixed(dictionary, variable) || (is_slack(dictionary, variable) && sign < 0) ? -sign : 0;
}

static size_t leaving_row(const Dictionary *dictionary) {
  size_t best = dictionary->row_count;
  for (size_t i = 0; i < dictionary->row_count; i++)
    if ((best == dictionary->row_count || dictionary->row_variables[i] < dictionary->row_variables[best]) &&
        need_of(dictionary, i))
      best = i;
  return best;
}

/* A monomial never leaves again, so any may enter. In a chain of definitions the newest is in the fewest
 * rows. */
static bool enters_before(const Dictionary *dictionary, size_t variable, size_t other) {
  bool are_monomials = !is_slack(dictionary, variable) && !is_slack(dictionary, other);
  return are_monomials && dictionary->column_count > MANY_COLUMNS ? variable > other : variable < other;
}

static size_t entering_column(const Dictionary *dictionary, size_t row) {
  int need = need_of(dictionary, row);
  size_t best = dictionary->column_count;
  for (size_t j = 0; j < dictionary->column_count; j++) {
    size_t variable = dictionary->column_variables[j];
    int sign = sign_of(row_of(dictionary, row)[j]);
    if (sign == 0 || is_fixed(dictionary, variable) || (is_slack(dictionary, variable) && sign != need))
      continue;
    if (best == dictionary->column_count ||
        enters_before(dictionary, variable, dictionary->column_variables[best]))
      best = j;
  }
  return best;
}

/* Puts the row `solved` for the variable of `column` into `row`. */
static void eliminate(Dictionary *dictionary, const Number **row, const Number *const *solved,
                      size_t column) {
  const Number *factor = row[column];
  row[column] = NULL;
  budget_spend(dictionary->arena->budget, (int64_t)dictionary->column_count / 16);
  for (size_t j = 0; j < dictionary->column_count + 2; j++) {
    if (!solved[j]) continue;
    const Number *cell = number_multiply(dictionary->arena, factor, solved[j]);
    if (row[j]) cell = number_add(dictionary->arena, row[j], cell);
    row[j] = number_sign(cell) ? cell : NULL;
    budget_spend(dictionary->arena->budget, 2);
  }
}

static void pivot(Dictionary *dictionary, size_t row, size_t column) {
  Arena *arena = dictionary->arena;
  const Number **solved = row_of(dictionary, row);
  const Number *minus_one = number_from_long(arena, -1);
  const Number *scale = number_divide(arena, minus_one, solved[column]);
  solved[column] = minus_one;
  for (size_t j = 0; j < dictionary->column_count + 2; j++)
    if (solved[j]) solved[j] = number_multiply(arena, scale, solved[j]);
  budget_spend(arena->budget, (int64_t)dictionary->row_count / 2);
  for (size_t i = 0; i < dictionary->row_count; i++)
    if (i != row && row_of(dictionary, i)[column])
      eliminate(dictionary, row_of(dictionary, i), solved, column);
  size_t entering = dictionary->column_variables[column];
  dictionary->column_variables[column] = dictionary->row_variables[row];
  dictionary->row_variables[row] = entering;
}

/* The row cannot move, so only slacks stand in it: it says how they add up to an impossible constant. */
static const Number **weights_of(Dictionary *dictionary, size_t row) {
  Arena *arena = dictionary->arena;
  size_t columns = dictionary->column_count;
  int need = need_of(dictionary, row);
  const Number **weights = ARENA_ARRAY(arena, const Number *, dictionary->row_count);
  weights[dictionary->row_variables[row] - columns] = number_from_long(arena, need);
  for (size_t j = 0; j < columns; j++) {
    const Number *cell = row_of(dictionary, row)[j];
    if (cell)
      weights[dictionary->column_variables[j] - columns] = need > 0 ? number_negate(arena, cell) : cell;
  }
  return weights;
}

static Valuation solution_of(Dictionary *dictionary) {
  Arena *arena = dictionary->arena;
  size_t columns = dictionary->column_count;
  const Number *zero = number_from_long(arena, 0);
  const Number *delta = number_from_long(arena, 1);
  for (size_t i = 0; i < dictionary->row_count; i++) {
    const Number *const *value = row_of(dictionary, i) + columns;
    if (!is_slack(dictionary, dictionary->row_variables[i]) || sign_of(value[1]) >= 0) continue;
    const Number *room = number_divide(arena, value[0], number_negate(arena, value[1]));
    if (number_compare(room, delta) < 0) delta = room;
  }
  for (size_t j = 0; j < columns; j++) dictionary->monomials.items[j].coefficient = zero;
  for (size_t i = 0; i < dictionary->row_count; i++) {
    const Number *const *value = row_of(dictionary, i) + columns;
    if (is_slack(dictionary, dictionary->row_variables[i])) continue;
    const Number *total = value[0] ? value[0] : zero;
    if (value[1]) total = number_add(arena, total, number_multiply(arena, value[1], delta));
    dictionary->monomials.items[dictionary->row_variables[i]].coefficient = total;
  }
  return dictionary->monomials;
}

const Number **simplex_refute(Kernel *kernel, Bounds bounds, Valuation *solution) {
  Dictionary dictionary = {.arena = kernel->arena, .bounds = bounds.items, .row_count = bounds.count};
  collect_monomials(kernel->arena, bounds, &dictionary.monomials);
  set_up(&dictionary);
  for (size_t row = 0; (row = leaving_row(&dictionary)) < bounds.count;) {
    size_t column = entering_column(&dictionary, row);
    if (column == dictionary.column_count) return weights_of(&dictionary, row);
    pivot(&dictionary, row, column);
  }
  if (solution) *solution = solution_of(&dictionary);
  return NULL;
}

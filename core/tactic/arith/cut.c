/* cut.c: what to branch on when a solution is not whole.
 *
 * Branching on single atoms can go on for ever along an unbounded edge. So the constraints that the solution
 * meets exactly are brought to triangular form by a change of basis of the integer lattice, and the first new
 * coordinate that is not whole is chosen: those constraints alone fix it. */
#include "tactic/arith/arithmetic_parts.h"

typedef struct Lattice {
  Kernel *kernel;
  const Valuation *solution;
  VECTOR(Polynomial) coordinates; /* Whole exactly when all the integer monomials are. */
  VECTOR(const Number **) rows;   /* Constraints, by their coefficients on the coordinates. */
} Lattice;

static void add_row(Lattice *lattice, const Valuation *monomials, Polynomial polynomial) {
  Arena *arena = lattice->kernel->arena;
  const Number **row = ARENA_ARRAY(arena, const Number *, monomials->count);
  const Number *zero = number_from_long(arena, 0);
  for (size_t i = 0; i < monomials->count; i++) row[i] = zero;
  for (size_t i = 0; i < polynomial.count; i++) {
    size_t place = valuation_find(monomials, &polynomial.items[i]);
    if (place < monomials->count) row[place] = polynomial.items[i].coefficient;
    if (place == monomials->count && polynomial.items[i].degree) return;
  }
  VECTOR_PUSH(arena, &lattice->rows, row);
}

static void exchange(Lattice *lattice, size_t first, size_t second) {
  Polynomial coordinate = lattice->coordinates.items[first];
  lattice->coordinates.items[first] = lattice->coordinates.items[second];
  lattice->coordinates.items[second] = coordinate;
  for (size_t i = 0; i < lattice->rows.count; i++) {
    const Number **row = lattice->rows.items[i];
    const Number *cell = row[first];
    row[first] = row[second];
    row[second] = cell;
  }
}

/* Euclid's algorithm on two columns, until `row` is zero in the second. */
static void clear_column(Lattice *lattice, const Number **row, size_t kept, size_t cleared) {
  Kernel *kernel = lattice->kernel;
  Arena *arena = kernel->arena;
  Polynomial *coordinates = lattice->coordinates.items;
  while (number_sign(row[cleared])) {
    const Number *quotient = number_floor(arena, number_divide(arena, row[kept], row[cleared]));
    budget_spend(arena->budget, (int64_t)lattice->rows.count);
    for (size_t i = 0; number_sign(quotient) && i < lattice->rows.count; i++) {
      const Number **other = lattice->rows.items[i];
      other[kept] = number_subtract(arena, other[kept], number_multiply(arena, quotient, other[cleared]));
    }
    coordinates[cleared] = polynomial_add(kernel, coordinates[cleared], quotient, coordinates[kept]);
    exchange(lattice, kept, cleared);
  }
}

static bool is_fractional(const Lattice *lattice, size_t coordinate) {
  return !number_is_whole(
      valuation_of(lattice->kernel, lattice->solution, lattice->coordinates.items[coordinate]));
}

static Polynomial first_fractional_coordinate(Lattice *lattice) {
  size_t fixed = 0;
  for (size_t i = 0; i < lattice->rows.count && fixed < lattice->coordinates.count; i++) {
    const Number **row = lattice->rows.items[i];
    for (size_t j = fixed + 1; j < lattice->coordinates.count; j++) clear_column(lattice, row, fixed, j);
    if (number_sign(row[fixed]) == 0) continue;
    if (is_fractional(lattice, fixed)) break;
    fixed++;
  }
  while (fixed < lattice->coordinates.count && !is_fractional(lattice, fixed)) fixed++;
  return fixed < lattice->coordinates.count ? lattice->coordinates.items[fixed] : (Polynomial){0};
}

Polynomial fractional_form(Arithmetic *arithmetic, Bounds bounds, const Valuation *solution) {
  Kernel *kernel = arithmetic->kernel;
  Lattice lattice = {.kernel = kernel, .solution = solution};
  Valuation monomials = {0};
  bool is_whole = true;
  for (size_t i = 0; i < solution->count; i++) {
    Monomial monomial = solution->items[i];
    if (!monomial_has_int_atoms(&arithmetic->atoms, &monomial)) continue;
    is_whole &= number_is_whole(monomial.coefficient);
    monomial.coefficient = number_from_long(kernel->arena, 1);
    VECTOR_PUSH(kernel->arena, &monomials, monomial);
    VECTOR_PUSH(kernel->arena, &lattice.coordinates, polynomial_single(kernel, monomial));
  }
  if (is_whole) return (Polynomial){0};
  for (int equations = 1; equations >= 0; equations--) {
    for (size_t i = 0; i < bounds.count; i++) {
      const Constraint *constraint = &bounds.items[i]->constraint;
      if ((constraint->relation == RELATION_ZERO) == equations &&
          number_sign(valuation_of(kernel, solution, constraint->polynomial)) == 0)
        add_row(&lattice, &monomials, constraint->polynomial);
    }
  }
  return first_fractional_coordinate(&lattice);
}

/* nonlinear.c: consequences that linear reasoning cannot see: constraints without their denominators,
 * multiples of equations, squares, and products. They come in stages, the likeliest first. */
#include "tactic/arith/arithmetic_parts.h"

typedef struct Pool {
  Arithmetic *arithmetic;
  Kernel *kernel;
  Bounds bounds;
  size_t limit;        /* On the count of the bounds. */
  size_t tried;        /* The count at the last attempt. */
  Valuation monomials; /* Those of the bounds that the stage at hand started from. */
} Pool;

static bool is_full(const Pool *pool) {
  return pool->bounds.count >= pool->limit;
}

static void add(Pool *pool, const Bound *bound) {
  if (is_full(pool) || bound->constraint.polynomial.count > BOUND_LENGTH_LIMIT) return;
  budget_spend(pool->kernel->arena->budget, (int64_t)pool->bounds.count / 4);
  for (size_t i = 0; i < pool->bounds.count; i++) {
    const Constraint *old = &pool->bounds.items[i]->constraint;
    if (old->relation == bound->constraint.relation &&
        polynomial_equal(old->polynomial, bound->constraint.polynomial))
      return;
  }
  VECTOR_PUSH(pool->kernel->arena, &pool->bounds, bound);
}

static const Theorem *attempt(Pool *pool) {
  if (pool->tried == pool->bounds.count) return NULL;
  pool->tried = pool->bounds.count;
  return bounds_refute(pool->arithmetic, pool->bounds, NULL);
}

/* ---- Denominators ---- */

/* The inverse in the polynomial that was read last, and so stands in no other's divisor; or -1. */
static long last_inverse(const Arithmetic *arithmetic, Polynomial polynomial) {
  long last = -1;
  for (size_t i = 0; i < polynomial.count; i++) {
    for (size_t j = 0; j < polynomial.items[i].degree; j++) {
      uint32_t atom = polynomial.items[i].factors[j];
      if ((long)atom > last && builtin_of(arithmetic->atoms.items[atom]) == BUILTIN_DIVIDE) last = atom;
    }
  }
  return last;
}

/* From rest + quotient / d, and the sign of d, a bound on d * rest + quotient; or on the rest if d is 0. */
static const Bound *without_inverse(Pool *pool, Bounds given, const Valuation *solution, const Bound *bound,
                                    uint32_t inverse) {
  Arithmetic *arithmetic = pool->arithmetic;
  Kernel *kernel = pool->kernel;
  Polynomial divisor = atom_at(arithmetic, inverse)->operands[1];
  Polynomial defining = polynomial_atom(kernel, inverse);
  const Number *sign = number_from_long(kernel->arena, number_sign(valuation_of(kernel, solution, divisor)));
  if (number_sign(sign)) {
    divisor = polynomial_scale(kernel, sign, divisor);
    defining = polynomial_subtract(kernel, polynomial_multiply(kernel, divisor, defining),
                                   polynomial_single(kernel, (Monomial){.coefficient = sign}));
  }
  Polynomial quotient = polynomial_factor_out(kernel, bound->constraint.polynomial, inverse, NULL);
  const Bound *multiple = bound_multiple(
      arithmetic, quotient, bound_linear(arithmetic, (Constraint){defining, RELATION_ZERO}, given));
  if (number_sign(sign))
    bound = bound_product(arithmetic, bound,
                          bound_linear(arithmetic, (Constraint){divisor, RELATION_POSITIVE}, given));
  Constraint cleared = bound->constraint;
  cleared.polynomial = polynomial_subtract(kernel, cleared.polynomial, multiple->constraint.polynomial);
  return bound_linear(arithmetic, cleared, bounds_of(arithmetic, bound, multiple));
}

static void add_cleared(Pool *pool, Bounds given, const Valuation *solution) {
  for (size_t i = 0; i < given.count; i++) {
    const Bound *bound = given.items[i];
    for (long inverse = 0; bound->constraint.polynomial.count <= BOUND_LENGTH_LIMIT &&
                           (inverse = last_inverse(pool->arithmetic, bound->constraint.polynomial)) >= 0;)
      bound = without_inverse(pool, given, solution, bound, (uint32_t)inverse);
    if (bound->constraint.polynomial.count || bound->constraint.relation == RELATION_POSITIVE)
      add(pool, bound);
  }
}

/* ---- Multiples of equations: those that would cancel a monomial ---- */

static void add_multiples_for(Pool *pool, const Bound *equation, const Monomial *target) {
  Polynomial polynomial = equation->constraint.polynomial;
  budget_spend(pool->kernel->arena->budget, (int64_t)polynomial.count);
  for (size_t i = 0; i < polynomial.count && !is_full(pool); i++) {
    const Monomial *monomial = &polynomial.items[i];
    if (monomial->degree == 0 || monomial->degree >= target->degree || !monomial_divides(monomial, target))
      continue;
    Monomial factor = monomial_quotient(pool->kernel, target, monomial);
    add(pool, bound_multiple(pool->arithmetic, polynomial_single(pool->kernel, factor), equation));
  }
}

static void add_multiples(Pool *pool, size_t equation_count) {
  for (size_t round = 0, done = 0; round < PRODUCT_ROUNDS; round++) {
    collect_monomials(pool->kernel->arena, pool->bounds, &pool->monomials);
    for (; done < pool->monomials.count; done++)
      for (size_t i = 0; i < equation_count; i++)
        if (pool->bounds.items[i]->constraint.relation == RELATION_ZERO)
          add_multiples_for(pool, pool->bounds.items[i], &pool->monomials.items[done]);
  }
}

/* ---- Squares ---- */

/* Adds the squares that complete a quadratic, one atom at a time. */
static void complete_squares(Pool *pool, Polynomial polynomial) {
  Kernel *kernel = pool->kernel;
  for (size_t i = 0; polynomial_degree(polynomial) == 2 && i < polynomial.count; i++) {
    const Monomial *leading = &polynomial.items[i];
    if (leading->degree != 2 || leading->factors[0] != leading->factors[1]) continue;
    Polynomial quotient = polynomial_factor_out(kernel, polynomial, leading->factors[0], NULL);
    Polynomial slope =
        polynomial_add(kernel, quotient, leading->coefficient, polynomial_atom(kernel, leading->factors[0]));
    const Bound *square = bound_square(pool->arithmetic, slope);
    add(pool, square);
    const Number *scale =
        number_multiply(kernel->arena, number_from_long(kernel->arena, 4), leading->coefficient);
    complete_squares(pool,
                     polynomial_subtract(kernel, polynomial,
                                         polynomial_divide(kernel, square->constraint.polynomial, scale)));
    return;
  }
}

/* The largest monomial whose square divides this one. */
static Monomial square_root(Kernel *kernel, const Monomial *monomial) {
  uint32_t *factors = ARENA_ARRAY(kernel->arena, uint32_t, monomial->degree);
  size_t degree = 0;
  for (size_t i = 0; i + 1 < monomial->degree; i++)
    if (monomial->factors[i] == monomial->factors[i + 1]) factors[degree++] = monomial->factors[i++];
  return (Monomial){number_from_long(kernel->arena, 1), degree, factors};
}

/* The squares of the sum and the difference of two monomials, if their product is in play. */
static void add_mixed_squares(Pool *pool, Polynomial first, Polynomial second) {
  Kernel *kernel = pool->kernel;
  Polynomial product = polynomial_multiply(kernel, first, second);
  if (product.items[0].degree <= 2 ||
      valuation_find(&pool->monomials, &product.items[0]) == pool->monomials.count)
    return;
  for (long sign = -1; sign <= 1; sign += 2)
    add(pool, bound_square(pool->arithmetic,
                           polynomial_add(kernel, first, number_from_long(kernel->arena, sign), second)));
}

static void add_squares(Pool *pool) {
  Kernel *kernel = pool->kernel;
  for (size_t i = 0, count = pool->bounds.count; i < count; i++)
    complete_squares(pool, pool->bounds.items[i]->constraint.polynomial);
  VECTOR(Polynomial) roots = {0};
  for (size_t i = 0; i < pool->monomials.count && !is_full(pool); i++) {
    Polynomial root = polynomial_single(kernel, square_root(kernel, &pool->monomials.items[i]));
    if (polynomial_degree(root) == 0) continue;
    add(pool, bound_square(pool->arithmetic, root));
    if (2 * polynomial_degree(root) < pool->monomials.items[i].degree) continue;
    for (size_t j = 0; j < roots.count; j++) add_mixed_squares(pool, root, roots.items[j]);
    VECTOR_PUSH(kernel->arena, &roots, root);
  }
}

/* ---- Products of inequalities ---- */

static bool is_factor(const Bound *bound) {
  return bound->constraint.relation != RELATION_ZERO && polynomial_degree(bound->constraint.polynomial) > 0;
}

/* Whether the product of the two divides a monomial that is in play. */
static bool is_in_play(Pool *pool, const Monomial *left, const Monomial *right) {
  budget_spend(pool->kernel->arena->budget, 1 + (int64_t)pool->monomials.count / 4);
  for (size_t i = 0; i < pool->monomials.count; i++) {
    const Monomial *whole = &pool->monomials.items[i];
    if (whole->degree < left->degree + right->degree || !monomial_divides(left, whole) ||
        !monomial_divides(right, whole))
      continue;
    Monomial rest = monomial_quotient(pool->kernel, whole, left);
    if (monomial_divides(right, &rest)) return true;
  }
  return false;
}

typedef bool PairTest(Pool *pool, const Bound *left, const Bound *right);

static bool stays_in_play(Pool *pool, const Bound *left, const Bound *right) {
  if (!is_factor(left) || !is_factor(right)) return false;
  Polynomial first = left->constraint.polynomial;
  Polynomial second = right->constraint.polynomial;
  for (size_t i = first.count; i-- > 0;)
    for (size_t j = second.count; j-- > 0;)
      if (!is_in_play(pool, &first.items[i], &second.items[j])) return false;
  return true;
}

static bool has_factor(Pool *pool, const Bound *left, const Bound *right) {
  (void)pool;
  return is_factor(left) || is_factor(right);
}

static bool comes_into_play(Pool *pool, const Bound *left, const Bound *right) {
  Polynomial first = left->constraint.polynomial;
  Polynomial second = right->constraint.polynomial;
  for (size_t i = 0; has_factor(pool, left, right) && i < first.count; i++)
    for (size_t j = 0; first.items[i].degree && j < second.count; j++)
      if (second.items[j].degree && is_in_play(pool, &first.items[i], &second.items[j])) return true;
  return false;
}

/* Multiplies the bounds from `first` on by those below `factor_count`. */
static void add_products(Pool *pool, size_t first, size_t factor_count, PairTest *test) {
  for (size_t i = first, count = pool->bounds.count; i < count; i++)
    for (size_t j = 0; j <= i && j < factor_count && !is_full(pool); j++)
      if (test(pool, pool->bounds.items[i], pool->bounds.items[j]))
        add(pool, bound_product(pool->arithmetic, pool->bounds.items[i], pool->bounds.items[j]));
}

static void add_products_in_play(Pool *pool) {
  size_t factor_count = pool->bounds.count;
  for (size_t round = 0, first = 0; round < PRODUCT_ROUNDS && first < pool->bounds.count; round++) {
    size_t count = pool->bounds.count;
    add_products(pool, first, factor_count, stays_in_play);
    first = count;
  }
}

const Theorem *refute_with_products(Arithmetic *arithmetic, Bounds bounds, const Valuation *solution,
                                    bool is_thorough) {
  size_t growth = is_thorough ? THOROUGH_GROWTH : QUICK_GROWTH;
  bounds.capacity = bounds.count;
  Pool pool = {arithmetic, arithmetic->kernel, bounds, 2 * bounds.count, bounds.count, {0}};
  add_cleared(&pool, bounds, solution);
  const Theorem *refutation = attempt(&pool);
  if (refutation) return refutation;
  size_t given = pool.bounds.count;
  collect_monomials(pool.kernel->arena, pool.bounds, &pool.monomials);
  size_t in_play = pool.monomials.count;
  pool.limit = given + growth / 2;
  add_multiples(&pool, given);
  if ((refutation = attempt(&pool))) return refutation;
  pool.monomials.count = in_play;
  pool.limit = pool.bounds.count + growth;
  add_squares(&pool);
  add_products_in_play(&pool);
  if ((refutation = attempt(&pool)) || !is_thorough) return refutation;
  pool.bounds.count = pool.bounds.capacity = pool.tried = given;
  pool.limit = given + growth;
  add_products(&pool, 0, given, given <= PAIRED_BOUND_LIMIT ? has_factor : comes_into_play);
  add_squares(&pool);
  return attempt(&pool);
}

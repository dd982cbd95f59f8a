/* bound.c: constraints that follow from others, and their proofs. */
#include "tactic/arith/arithmetic_parts.h"

Bounds bounds_of(Arithmetic *arithmetic, const Bound *first, const Bound *second) {
  size_t count = second ? 2 : 1;
  const Bound *both[] = {first, second};
  return (Bounds){arena_copy(arithmetic->kernel->arena, both, sizeof both), count, count};
}

const Bound *bound_proved(Arithmetic *arithmetic, const Theorem *theorem) {
  const Literal *literal = literal_read(arithmetic, theorem_conclusion(theorem));
  if (!literal || literal->is_disequality) return NULL;
  return ARENA_MAKE(arithmetic->kernel->arena, Bound, .constraint = literal->constraint, .kind = BOUND_PROVED,
                    .theorem = theorem);
}

const Bound *bound_linear(Arithmetic *arithmetic, Constraint constraint, Bounds sources) {
  return ARENA_MAKE(arithmetic->kernel->arena, Bound, .constraint = constraint, .kind = BOUND_LINEAR,
                    .sources = sources);
}

const Bound *bound_product(Arithmetic *arithmetic, const Bound *left, const Bound *right) {
  if (left->constraint.relation == RELATION_ZERO)
    return bound_multiple(arithmetic, right->constraint.polynomial, left);
  if (right->constraint.relation == RELATION_ZERO)
    return bound_multiple(arithmetic, left->constraint.polynomial, right);
  Constraint product = {
      polynomial_multiply(arithmetic->kernel, left->constraint.polynomial, right->constraint.polynomial),
      left->constraint.relation == right->constraint.relation ? left->constraint.relation
                                                              : RELATION_NONNEGATIVE};
  return ARENA_MAKE(arithmetic->kernel->arena, Bound, .constraint = product, .kind = BOUND_PRODUCT,
                    .sources = bounds_of(arithmetic, left, right));
}

const Bound *bound_multiple(Arithmetic *arithmetic, Polynomial factor, const Bound *equation) {
  Polynomial multiple = polynomial_multiply(arithmetic->kernel, factor, equation->constraint.polynomial);
  return ARENA_MAKE(arithmetic->kernel->arena, Bound, .constraint = {multiple, RELATION_ZERO},
                    .kind = BOUND_MULTIPLE, .sources = bounds_of(arithmetic, equation, NULL),
                    .factor = factor);
}

const Bound *bound_square(Arithmetic *arithmetic, Polynomial factor) {
  Constraint square = {polynomial_multiply(arithmetic->kernel, factor, factor), RELATION_NONNEGATIVE};
  return ARENA_MAKE(arithmetic->kernel->arena, Bound, .constraint = square, .kind = BOUND_SQUARE,
                    .factor = factor);
}

void collect_monomials(Arena *arena, Bounds bounds, Valuation *monomials) {
  const Number *one = number_from_long(arena, 1);
  for (size_t i = 0; i < bounds.count; i++) {
    Polynomial polynomial = bounds.items[i]->constraint.polynomial;
    budget_spend(arena->budget, (int64_t)(polynomial.count * (1 + monomials->count / 8)));
    for (size_t j = 0; j < polynomial.count; j++)
      if (polynomial.items[j].degree && valuation_find(monomials, &polynomial.items[j]) == monomials->count)
        VECTOR_PUSH(arena, monomials,
                    (Monomial){one, polynomial.items[j].degree, polynomial.items[j].factors});
  }
}

const Theorem *derive_antisymmetry(Kernel *kernel, const Theorem *forward, const Theorem *backward) {
  if (!forward) return NULL;
  Law law = type_is(left_side(forward)->type, TYPE_INT) ? LAW_INT_ANTISYMMETRY : LAW_REAL_ANTISYMMETRY;
  return derive_mp(kernel, derive_law(kernel, law, TERMS(left_side(forward), right_side(forward))),
                   THEOREMS(forward, backward));
}

static const Term *real_term(Arithmetic *arithmetic, Polynomial polynomial) {
  Kernel *kernel = arithmetic->kernel;
  return polynomial_term(kernel, &arithmetic->atoms, polynomial, type_basic(kernel, TYPE_REAL));
}

static const Theorem *prove_linearly(Arithmetic *arithmetic, Bounds sources, const Term *claim) {
  Kernel *kernel = arithmetic->kernel;
  sources.capacity = sources.count;
  VECTOR_PUSH(kernel->arena, &sources,
              bound_proved(arithmetic, theorem_assume(kernel, negation(kernel, claim))));
  return derive_by_contradiction(kernel, claim, bounds_refute(arithmetic, sources, NULL));
}

/* `0 = t`, `0 <= t` or `0 < t` on reals, as the constraint says, if that follows linearly. */
static const Theorem *prove_constraint(Arithmetic *arithmetic, Constraint constraint, Bounds sources) {
  Kernel *kernel = arithmetic->kernel;
  const Term *term = real_term(arithmetic, constraint.polynomial);
  const Term *zero = small_numeral(kernel, 0, term->type);
  Builtin relation = constraint.relation == RELATION_POSITIVE ? BUILTIN_LESS : BUILTIN_AT_MOST;
  const Theorem *lower = prove_linearly(arithmetic, sources, term_binary(kernel, relation, zero, term));
  if (constraint.relation != RELATION_ZERO) return lower;
  const Theorem *upper = prove_linearly(arithmetic, sources, term_binary(kernel, relation, term, zero));
  return derive_antisymmetry(kernel, lower, upper);
}

static const Theorem *prove_source(Arithmetic *arithmetic, const Bound *source, Relation relation) {
  return prove_constraint(arithmetic, (Constraint){source->constraint.polynomial, relation},
                          bounds_of(arithmetic, source, NULL));
}

static const Theorem *prove_product(Arithmetic *arithmetic, const Bound *bound) {
  Kernel *kernel = arithmetic->kernel;
  Relation relation = bound->constraint.relation;
  const Theorem *left = prove_source(arithmetic, bound->sources.items[0], relation);
  const Theorem *right = prove_source(arithmetic, bound->sources.items[1], relation);
  if (relation != RELATION_POSITIVE) return LEMMA_FROM(arithmetic->prover, real_mul_nonneg, left, right);
  return derive_mp(kernel,
                   derive_law(kernel, LAW_PRODUCT_POSITIVE, TERMS(right_side(left), right_side(right))),
                   THEOREMS(left, right));
}

static const Theorem *prove_multiple(Arithmetic *arithmetic, const Bound *bound) {
  const Term *factor = real_term(arithmetic, bound->factor);
  const Term *product = term_binary(arithmetic->kernel, BUILTIN_MULTIPLY, factor, factor);
  return derive_under(arithmetic->kernel, product->function,
                      prove_source(arithmetic, bound->sources.items[0], RELATION_ZERO));
}

/* A theorem that the kernel reads as the bound's constraint, or as a tighter one. */
static const Theorem *prove_bound(Arithmetic *arithmetic, const Bound *bound) {
  switch (bound->kind) {
  case BOUND_LINEAR: return prove_constraint(arithmetic, bound->constraint, bound->sources);
  case BOUND_PRODUCT: return prove_product(arithmetic, bound);
  case BOUND_MULTIPLE: return prove_multiple(arithmetic, bound);
  case BOUND_SQUARE:
    return LEMMA_AT(arithmetic->prover, real_square_nonneg, real_term(arithmetic, bound->factor));
  default: return bound->theorem;
  }
}

static const Bound *with_proof(Arithmetic *arithmetic, const Bound *bound) {
  if (bound->kind == BOUND_PROVED) return bound;
  const Bound *proved = map_get(&arithmetic->memo, bound, 0);
  if (!proved) proved = bound_proved(arithmetic, prove_bound(arithmetic, bound));
  map_put(arithmetic->kernel->arena, &arithmetic->memo, bound, 0, proved);
  return proved;
}

const Theorem *bounds_refute(Arithmetic *arithmetic, Bounds bounds, Valuation *solution) {
  Kernel *kernel = arithmetic->kernel;
  const Number **weights = simplex_refute(kernel, bounds, solution);
  if (!weights) return NULL;
  Bounds used = {0};
  Theorems facts = {0};
  bool were_proved = true;
  for (size_t i = 0; i < bounds.count; i++) {
    if (!weights[i]) continue;
    const Bound *proved = with_proof(arithmetic, bounds.items[i]);
    if (!proved) return NULL;
    were_proved &= proved == bounds.items[i];
    weights[used.count] = weights[i];
    VECTOR_PUSH(kernel->arena, &used, proved);
    VECTOR_PUSH(kernel->arena, &facts, proved->theorem);
  }
  /* The kernel may read a new theorem at another scale, so the weights are found again. */
  return were_proved ? theorem_linear(kernel, facts.count, facts.items, weights)
                     : bounds_refute(arithmetic, used, solution);
}

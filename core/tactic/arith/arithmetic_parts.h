/* arithmetic_parts.h: what the files behind arithmetic.h share. */
#ifndef TACTIC_ARITH_ARITHMETIC_PARTS_H
#define TACTIC_ARITH_ARITHMETIC_PARTS_H

#include "tactic/arith/arithmetic.h"

/* A comparison, or its negation. */
typedef struct Literal {
  Constraint constraint;
  bool is_disequality; /* It says that the constraint, an equation, fails. */
} Literal;

/* premises -> conclusion, all of them literals. */
typedef struct Clause {
  const Theorem *theorem;
  uint32_t hash; /* Of its statement. */
  uint32_t premise_count;
  const Literal *const *literals; /* The premises, then the conclusion. */
} Clause;

typedef VECTOR(Clause) Clauses;

typedef struct Atom {
  const Term *term;
  Builtin operation;      /* If its value follows from those of its operands. */
  Polynomial operands[2]; /* The last is the divisor of an inverse. */
  Clauses facts;
  Theorems unused_bounds;
} Atom;

struct Arithmetic {
  Prover *prover;
  Kernel *kernel;
  const Rewrite *listed;
  Terms atoms;
  Map memo; /* Keyed by a term and a MemoTag. */
};

typedef enum MemoTag { MEMO_LITERAL, MEMO_POLYNOMIAL, MEMO_ATOM } MemoTag;

/* ---- atom.c ---- */

Polynomial polynomial_read(Arithmetic *arithmetic, const Term *term);

/* NULL unless arithmetic_understands it. */
const Literal *literal_read(Arithmetic *arithmetic, const Term *proposition);

/* Adds nothing, and says so, unless the theorem is a clause. */
bool clause_add(Arithmetic *arithmetic, Clauses *clauses, const Theorem *theorem);

const Atom *atom_at(Arithmetic *arithmetic, uint32_t index);

/* Adds each conjunct of a lemma. If the subject is a numeral, it decides their first premises at once. */
void clauses_add_lemma(Arithmetic *arithmetic, Clauses *clauses, const Theorem *lemma, const Term *subject);

/* The value of the atom, given those of its operands; NULL if it is free, or would be huge. */
const Number *atom_evaluate(Arena *arena, const Atom *atom, const Number *first, const Number *last);

/* ---- power.c ---- */

/* Adds what relates two powers of one base: their order, and their ratio if that is known. */
void relate_powers(Arithmetic *arithmetic, const Atom *first, const Atom *second, Effort effort,
                   Clauses *clauses);

/* ---- bound.c ---- */

typedef struct Bound Bound;
typedef VECTOR(const Bound *) Bounds;

typedef enum BoundKind {
  BOUND_PROVED,
  BOUND_LINEAR,   /* A consequence of its sources. */
  BOUND_PRODUCT,  /* Of its two sources. */
  BOUND_MULTIPLE, /* Its source, an equation, times the factor. */
  BOUND_SQUARE,   /* Of the factor. */
} BoundKind;

/* A constraint that holds. Its proof is made only if a refutation uses it. */
struct Bound {
  Constraint constraint;
  BoundKind kind;
  const Theorem *theorem;
  Bounds sources;
  Polynomial factor;
};

/* `second` may be NULL. */
Bounds bounds_of(Arithmetic *arithmetic, const Bound *first, const Bound *second);

/* NULL unless the theorem is a literal, and no disequality. */
const Bound *bound_proved(Arithmetic *arithmetic, const Theorem *theorem);
const Bound *bound_linear(Arithmetic *arithmetic, Constraint constraint, Bounds sources);
const Bound *bound_product(Arithmetic *arithmetic, const Bound *left, const Bound *right);
const Bound *bound_multiple(Arithmetic *arithmetic, Polynomial factor, const Bound *equation);
const Bound *bound_square(Arithmetic *arithmetic, Polynomial factor);

/* |- false by a linear combination; or else NULL, and a solution if there is one and it is wanted. */
const Theorem *bounds_refute(Arithmetic *arithmetic, Bounds bounds, Valuation *solution);

/* Adds the monomials of the bounds that are new and not constant, with the coefficient 1. */
void collect_monomials(Arena *arena, Bounds bounds, Valuation *monomials);

/* From a <= b and b <= a, a = b. */
const Theorem *derive_antisymmetry(Kernel *kernel, const Theorem *forward, const Theorem *backward);

/* ---- simplex.c ---- */

/* Weights as theorem_linear wants them, with NULL for a bound that is not needed; or, if there are none,
 * NULL, and a rational solution. Each monomial counts as one variable. */
const Number **simplex_refute(Kernel *kernel, Bounds bounds, Valuation *solution);

/* ---- cut.c ---- */

/* A polynomial that is whole but whose value is not, chosen so that branching on it is likely to end. It is
 * empty if all that should be whole is. */
Polynomial fractional_form(Arithmetic *arithmetic, Bounds bounds, const Valuation *solution);

/* ---- nonlinear.c ---- */

/* |- false, or NULL. The bounds decide the sign of every divisor, as `solution` has it. */
const Theorem *refute_with_products(Arithmetic *arithmetic, Bounds bounds, const Valuation *solution,
                                    bool is_thorough);

#endif

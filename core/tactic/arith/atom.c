/* atom.c: reading comparisons, and what is known of the atoms in them. */
#include "tactic/arith/arithmetic_parts.h"

Polynomial polynomial_read(Arithmetic *arithmetic, const Term *term) {
  const Polynomial *known = map_get(&arithmetic->memo, term, MEMO_POLYNOMIAL);
  if (known) return *known;
  Arena *arena = arithmetic->kernel->arena;
  Polynomial polynomial = polynomial_of(arithmetic->kernel, &arithmetic->atoms, term);
  map_put(arena, &arithmetic->memo, term, MEMO_POLYNOMIAL, arena_copy(arena, &polynomial, sizeof polynomial));
  return polynomial;
}

bool arithmetic_understands(const Term *proposition) {
  return proposition &&
         is_comparison(builtin_of(proposition) == BUILTIN_NOT ? proposition->argument : proposition);
}

const Literal *literal_read(Arithmetic *arithmetic, const Term *proposition) {
  if (!arithmetic_understands(proposition)) return NULL;
  const Literal *known = map_get(&arithmetic->memo, proposition, MEMO_LITERAL);
  if (known) return known;
  Kernel *kernel = arithmetic->kernel;
  Literal *literal = ARENA_NEW(kernel->arena, Literal);
  literal->proposition = proposition;
  literal->is_disequality =
      builtin_of(proposition) == BUILTIN_NOT && builtin_of(proposition->argument) == BUILTIN_EQUAL;
  constraint_of(kernel, &arithmetic->atoms, literal->is_disequality ? proposition->argument : proposition,
                &literal->constraint);
  map_put(kernel->arena, &arithmetic->memo, proposition, MEMO_LITERAL, literal);
  return literal;
}

/* From a /\ b -> c, a -> b -> c. */
static const Theorem *curried(Kernel *kernel, const Theorem *theorem) {
  const Term *parts[2];
  if (!term_is(theorem_conclusion(theorem), BUILTIN_IMPLIES, parts)) return theorem;
  const Term *premise = parts[0];
  if (!term_is(premise, BUILTIN_AND, parts))
    return theorem_discharge(kernel, premise,
                             curried(kernel, theorem_mp(kernel, theorem, theorem_assume(kernel, premise))));
  const Theorem *both =
      derive_and(kernel, theorem_assume(kernel, parts[0]), theorem_assume(kernel, parts[1]));
  theorem = theorem_discharge(kernel, parts[1], theorem_mp(kernel, theorem, both));
  return curried(kernel, theorem_discharge(kernel, parts[0], theorem));
}

bool clause_add(Arithmetic *arithmetic, Clauses *clauses, const Theorem *theorem) {
  Arena *arena = arithmetic->kernel->arena;
  VECTOR(const Literal *) literals = {0};
  for (const Term *rest = theorem_conclusion(theorem); rest;) {
    const Term *parts[2] = {rest, NULL};
    term_is(rest, BUILTIN_IMPLIES, parts);
    if (parts[1] && builtin_of(parts[0]) == BUILTIN_AND)
      return clause_add(arithmetic, clauses, curried(arithmetic->kernel, theorem));
    const Literal *literal = literal_read(arithmetic, parts[0]);
    if (!literal) return false;
    VECTOR_PUSH(arena, &literals, literal);
    rest = parts[1];
  }
  if (theorem) VECTOR_PUSH(arena, clauses, (Clause){theorem, literals.count - 1, literals.items});
  return true;
}

/* divisor = 0 -> atom = 0, where `at_zero` is the same with 0 for the divisor, or NULL if the kernel sees it.
 */
static const Theorem *zero_divisor_fact(Kernel *kernel, const Term *atom, const Theorem *at_zero) {
  const Term *is_zero =
      term_binary(kernel, BUILTIN_EQUAL, atom->argument, small_numeral(kernel, 0, atom->argument->type));
  const Theorem *replaced = derive_under(kernel, atom->function, theorem_assume(kernel, is_zero));
  return theorem_discharge(kernel, is_zero, convert_then(kernel, replaced, at_zero));
}

/* The law of inverses is split by sign, so that a search that has used it knows the sign. */
static void add_inverse_facts(Arithmetic *arithmetic, Atom *atom) {
  Kernel *kernel = arithmetic->kernel;
  const Term *divisor = atom->term->argument;
  const Term *zero = small_numeral(kernel, 0, divisor->type);
  const Term *is_zero = term_binary(kernel, BUILTIN_EQUAL, divisor, zero);
  const Theorem *law = derive_law(kernel, LAW_INVERSE, TERMS(divisor));
  for (int sign = 1; sign >= -1; sign -= 2) {
    const Term *side =
        term_binary(kernel, BUILTIN_LESS, sign > 0 ? zero : divisor, sign > 0 ? divisor : zero);
    const Theorem *facts[] = {theorem_assume(kernel, side), theorem_assume(kernel, is_zero)};
    Bounds bounds = {
        (const Bound *[]){bound_proved(arithmetic, facts[0]), bound_proved(arithmetic, facts[1])}, 2, 2};
    const Theorem *nonzero = derive_not(kernel, is_zero, bounds_refute(arithmetic, bounds, &(Valuation){0}));
    clause_add(arithmetic, &atom->facts, theorem_discharge(kernel, side, theorem_mp(kernel, law, nonzero)));
  }
  clause_add(arithmetic, &atom->facts, zero_divisor_fact(kernel, atom->term, NULL));
}

const Theorem *if_possible(Kernel *kernel, const Theorem *law, const Term *subject) {
  if (subject->kind != TERM_NUMERAL) return law;
  return theorem_mp(kernel, law, derive_from_equals_true(kernel, convert_reduce(kernel, left_side(law))));
}

static void add_division_facts(Arithmetic *arithmetic, Atom *atom) {
  Kernel *kernel = arithmetic->kernel;
  const Term *dividend = left_operand(atom->term);
  const Term *divisor = right_operand(atom->term);
  if (atom->operation == BUILTIN_DIV) {
    const Theorem *at_zero = derive_law(kernel, LAW_DIV_ZERO, TERMS(dividend));
    clause_add(arithmetic, &atom->facts, derive_law(kernel, LAW_DIV_MOD, TERMS(dividend, divisor)));
    clause_add(arithmetic, &atom->facts,
               if_possible(kernel, zero_divisor_fact(kernel, atom->term, at_zero), divisor));
    return;
  }
  static const Law BOUNDS[] = {LAW_MOD_NONNEGATIVE, LAW_MOD_BELOW_POSITIVE, LAW_MOD_BELOW_NEGATIVE};
  for (size_t i = 0; i < ARRAY_LENGTH(BOUNDS); i++)
    clause_add(arithmetic, &atom->facts,
               if_possible(kernel, derive_law(kernel, BOUNDS[i], TERMS(divisor, dividend)), divisor));
  clause_add(arithmetic, &atom->facts, derive_law(kernel, LAW_DIV_MOD, TERMS(dividend, divisor)));
}

static void add_builtin_facts(Arithmetic *arithmetic, Atom *atom) {
  Kernel *kernel = arithmetic->kernel;
  const Term *term = atom->term;
  atom->operation = builtin_of(term);
  switch (atom->operation) {
  case BUILTIN_DIVIDE: add_inverse_facts(arithmetic, atom); break;
  case BUILTIN_DIV:
  case BUILTIN_MOD: add_division_facts(arithmetic, atom); break;
  case BUILTIN_POWER: clause_add(arithmetic, &atom->facts, power_law(kernel, term, false)); break;
  case BUILTIN_FLOOR:
    clause_add(arithmetic, &atom->facts, derive_law(kernel, LAW_FLOOR_BELOW, TERMS(term->argument)));
    clause_add(arithmetic, &atom->facts, derive_law(kernel, LAW_FLOOR_ABOVE, TERMS(term->argument)));
    break;
  default: atom->operation = BUILTIN_NONE; return;
  }
  if (term->function->kind == TERM_APPLY) atom->operands[0] = polynomial_read(arithmetic, left_operand(term));
  atom->operands[1] = polynomial_read(arithmetic, right_operand(term));
}

static bool may_be_side(const Term *side, const Term *atom) {
  const Term *head = term_head(side);
  return side->kind == atom->kind && head->kind != TERM_BOUND && !is_unknown_variable(head) &&
         could_match(side, atom);
}

static bool may_bound(const Term *inequality, const Term *atom) {
  Builtin builtin = builtin_of(inequality);
  if (builtin != BUILTIN_LESS && builtin != BUILTIN_AT_MOST) return false;
  return may_be_side(right_operand(inequality), atom) || may_be_side(left_operand(inequality), atom);
}

/* The instances of an inequality that has the atom as one side. */
static void add_bound(Arithmetic *arithmetic, Atom *atom, const Rewrite *rewrite) {
  Kernel *kernel = arithmetic->kernel;
  if (rewrite->kind != REWRITE_TO_TRUE || !may_bound(rewrite->left, atom->term)) return;
  const Term *sides[] = {left_operand(rewrite->left), right_operand(rewrite->left)};
  for (size_t i = 0; i < 2; i++) {
    Match match = {.kernel = kernel};
    if (!may_be_side(sides[i], atom->term) || !match_term(&match, sides[i], atom->term)) continue;
    const Theorem *instance = match_fill_theorem(&match, rewrite->theorem);
    if (!instance || theorem_conclusion(instance)->has_unknown) continue;
    if (!clause_add(arithmetic, &atom->facts, instance))
      VECTOR_PUSH(kernel->arena, &atom->unused_bounds, instance);
  }
}

static void add_bounds(Arithmetic *arithmetic, Atom *atom) {
  if (atom->term->kind == TERM_VARIABLE) return;
  for (const Rewrite *rewrite = arithmetic->listed; rewrite; rewrite = rewrite->next)
    add_bound(arithmetic, atom, rewrite);
  for (Builtin builtin = BUILTIN_LESS; builtin <= BUILTIN_AT_MOST; builtin++) {
    const Hints *hints = hints_about(arithmetic->prover, builtin_constant(arithmetic->kernel, builtin));
    for (size_t i = 0; i < hints->count; i++) {
      Hint *hint = &hints->items[i];
      if (hint->subject && !may_bound(hint->subject, atom->term)) continue;
      for (const Rewrite *rewrite = hint_rewrites(arithmetic->prover, hint); rewrite; rewrite = rewrite->next)
        add_bound(arithmetic, atom, rewrite);
    }
  }
}

const Atom *atom_at(Arithmetic *arithmetic, uint32_t index) {
  const Term *term = arithmetic->atoms.items[index];
  const Atom *known = map_get(&arithmetic->memo, term, MEMO_ATOM);
  if (known) return known;
  Atom *atom = ARENA_NEW(arithmetic->kernel->arena, Atom);
  atom->term = term;
  add_builtin_facts(arithmetic, atom);
  add_bounds(arithmetic, atom);
  map_put(arithmetic->kernel->arena, &arithmetic->memo, term, MEMO_ATOM, atom);
  return atom;
}

Theorems arithmetic_unused_bounds(Arithmetic *arithmetic, const Term *atom) {
  Polynomial polynomial = polynomial_read(arithmetic, atom);
  if (polynomial.count != 1 || polynomial.items[0].degree != 1) return (Theorems){0};
  return atom_at(arithmetic, polynomial.items[0].factors[0])->unused_bounds;
}

const Number *atom_evaluate(Arena *arena, const Atom *atom, const Number *first, const Number *last) {
  long exponent = 0;
  bool are_whole = number_is_whole(first) && number_is_whole(last);
  switch (atom->operation) {
  case BUILTIN_DIVIDE: return number_divide(arena, first, last);
  case BUILTIN_DIV: return are_whole ? number_div(arena, first, last) : NULL;
  case BUILTIN_MOD: return are_whole ? number_mod(arena, first, last) : NULL;
  case BUILTIN_FLOOR: return number_floor(arena, last);
  case BUILTIN_POWER:
    if (!number_to_long(last, &exponent) || exponent > EXPONENT_LIMIT ||
        number_bytes(first) > POWER_BASE_BYTES)
      return NULL;
    return number_power(arena, first, last);
  default: return NULL;
  }
}

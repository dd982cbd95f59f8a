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
  return proposition && is_comparison(without_not(proposition));
}

const Literal *literal_read(Arithmetic *arithmetic, const Term *proposition) {
  if (!arithmetic_understands(proposition)) return NULL;
  const Literal *known = map_get(&arithmetic->memo, proposition, MEMO_LITERAL);
  if (known) return known;
  Kernel *kernel = arithmetic->kernel;
  Literal *literal = ARENA_NEW(kernel->arena, Literal);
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
    return theorem_discharge(kernel, premise, curried(kernel, derive_undischarge(kernel, theorem)));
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
  if (theorem)
    VECTOR_PUSH(
        arena, clauses,
        (Clause){theorem, theorem_conclusion(theorem)->hash, (uint32_t)literals.count - 1, literals.items});
  return true;
}

void clauses_add_lemma(Arithmetic *arithmetic, Clauses *clauses, const Theorem *lemma, const Term *subject) {
  Kernel *kernel = arithmetic->kernel;
  Theorems facts = {0};
  derive_conjuncts(kernel, lemma, &facts);
  for (size_t i = 0; i < facts.count; i++) {
    const Theorem *fact = facts.items[i];
    if (subject->kind == TERM_NUMERAL && builtin_of(theorem_conclusion(fact)) == BUILTIN_IMPLIES)
      fact =
          theorem_mp(kernel, fact, derive_from_equals_true(kernel, convert_reduce(kernel, left_side(fact))));
    clause_add(arithmetic, clauses, fact);
  }
}

/* What arithmetic knows of a call of a builtin, as a conjunction of clauses; NULL for any other term. */
static const Theorem *builtin_facts(Prover *prover, const Term *term) {
  switch (builtin_of(term)) {
  case BUILTIN_DIVIDE: return LEMMA_AT(prover, inverse_facts, right_operand(term));
  case BUILTIN_DIV: return LEMMA_AT(prover, div_facts, left_operand(term), right_operand(term));
  case BUILTIN_MOD: return LEMMA_AT(prover, mod_facts, left_operand(term), right_operand(term));
  case BUILTIN_POWER: return power_law(prover->kernel, term, false);
  case BUILTIN_FLOOR:
    return derive_and(prover->kernel, derive_law(prover->kernel, LAW_FLOOR_BELOW, TERMS(term->argument)),
                      derive_law(prover->kernel, LAW_FLOOR_ABOVE, TERMS(term->argument)));
  default: return NULL;
  }
}

static void add_builtin_facts(Arithmetic *arithmetic, Atom *atom) {
  const Term *term = atom->term;
  const Theorem *facts = builtin_facts(arithmetic->prover, term);
  if (!facts) return;
  clauses_add_lemma(arithmetic, &atom->facts, facts, right_operand(term));
  atom->operation = builtin_of(term);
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
    if (is_determined(instance) && !clause_add(arithmetic, &atom->facts, instance))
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
  Atom *atom = ARENA_MAKE(arithmetic->kernel->arena, Atom, .term = term);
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

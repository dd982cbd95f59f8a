/* arithmetic.c: the search. */
#include "tactic/arith/arithmetic_parts.h"

/* What one branch knows. Copies share their vectors, which is safe because the search is depth first. */
typedef struct System {
  Bounds bounds;
  Clauses waiting; /* Those with premises, and disequalities. */
  uint32_t cuts, factor_splits;
  bool tried_products;
} System;

typedef struct Solver {
  Arithmetic *arithmetic;
  Kernel *kernel;
  Effort effort;
  size_t splits_left;
  Clauses clauses;        /* The facts given, and those about their atoms. */
  VECTOR(uint32_t) atoms; /* All that the clauses mention. */
  VECTOR(uint32_t) ages;  /* For each: how many facts about other atoms it took to reach it. */
  Verdict verdict;
} Solver;

Arithmetic *arithmetic_create(Prover *prover, const Rewrite *listed) {
  return ARENA_MAKE(prover->arena, Arithmetic, .prover = prover, .kernel = prover->kernel, .listed = listed);
}

size_t arithmetic_atom_count(const Arithmetic *arithmetic) {
  return arithmetic->atoms.count;
}

const Number *arithmetic_value(Arithmetic *arithmetic, const Valuation *solution, const Term *term) {
  return valuation_of(arithmetic->kernel, solution, polynomial_read(arithmetic, term));
}

static bool satisfies(Kernel *kernel, const Valuation *solution, const Literal *literal) {
  int sign = number_sign(valuation_of(kernel, solution, literal->constraint.polynomial));
  if (literal->constraint.relation == RELATION_ZERO) return (sign != 0) == literal->is_disequality;
  return sign > 0 || (sign == 0 && literal->constraint.relation == RELATION_NONNEGATIVE);
}

bool arithmetic_holds(Arithmetic *arithmetic, const Valuation *solution, const Term *comparison) {
  return satisfies(arithmetic->kernel, solution, literal_read(arithmetic, comparison));
}

static bool applies(Kernel *kernel, const Valuation *solution, const Clause *clause) {
  for (size_t i = 0; i < clause->premise_count; i++)
    if (!satisfies(kernel, solution, clause->literals[i])) return false;
  return true;
}

static bool is_broken(Kernel *kernel, const Valuation *solution, const Clause *clause) {
  return applies(kernel, solution, clause) &&
         !satisfies(kernel, solution, clause->literals[clause->premise_count]);
}

/* ---- Gathering the facts ---- */

static void mention(Solver *solver, Polynomial polynomial, uint32_t age) {
  budget_spend(solver->kernel->arena->budget, (int64_t)(polynomial.count * (1 + solver->atoms.count / 16)));
  for (size_t i = 0; i < polynomial.count; i++) {
    for (size_t j = 0; j < polynomial.items[i].degree; j++) {
      uint32_t atom = polynomial.items[i].factors[j];
      size_t place = 0;
      while (place < solver->atoms.count && solver->atoms.items[place] != atom) place++;
      if (place < solver->atoms.count) continue;
      VECTOR_PUSH(solver->kernel->arena, &solver->atoms, atom);
      VECTOR_PUSH(solver->kernel->arena, &solver->ages, age);
    }
  }
}

static void mention_clauses(Solver *solver, size_t first, uint32_t age) {
  for (size_t i = first; i < solver->clauses.count; i++)
    for (size_t j = 0; j <= solver->clauses.items[i].premise_count; j++)
      mention(solver, solver->clauses.items[i].literals[j]->constraint.polynomial, age);
}

static void add_once(Solver *solver, Clause clause) {
  const Clause *old = solver->clauses.items;
  for (size_t i = 0; i < solver->clauses.count; i++)
    if (old[i].hash == clause.hash &&
        term_equal(solver->kernel, theorem_conclusion(old[i].theorem), theorem_conclusion(clause.theorem)))
      return;
  budget_spend(solver->kernel->arena->budget, (int64_t)solver->clauses.count / 4);
  VECTOR_PUSH(solver->kernel->arena, &solver->clauses, clause);
}

static void add_facts_about(Solver *solver, size_t place) {
  Arithmetic *arithmetic = solver->arithmetic;
  const Atom *atom = atom_at(arithmetic, solver->atoms.items[place]);
  uint32_t age = solver->ages.items[place] + 1;
  mention(solver, atom->operands[0], age - 1);
  mention(solver, atom->operands[1], age - 1);
  if (age > GENERATION_LIMIT) return;
  Clauses facts = VECTOR_FROM(Clauses, atom->facts, 0);
  for (size_t i = 0; atom->operation == BUILTIN_POWER && i < place; i++) {
    const Atom *other = atom_at(arithmetic, solver->atoms.items[i]);
    if (other->operation == BUILTIN_POWER) relate_powers(arithmetic, atom, other, solver->effort, &facts);
  }
  size_t first = solver->clauses.count;
  for (size_t i = 0; i < facts.count; i++) add_once(solver, facts.items[i]);
  mention_clauses(solver, first, age);
}

/* ---- Checking a solution against the real meaning of the operations ---- */

static bool evaluate_atoms(Solver *solver, const Valuation *solution, Polynomial polynomial,
                           Valuation *exact);

static bool evaluate_atom(Solver *solver, const Valuation *solution, uint32_t index, Valuation *exact) {
  Kernel *kernel = solver->kernel;
  if (valuation_find(exact, &(Monomial){.degree = 1, .factors = &index}) < exact->count) return true;
  const Atom *atom = atom_at(solver->arithmetic, index);
  Polynomial itself = polynomial_atom(kernel, index);
  if (!evaluate_atoms(solver, solution, atom->operands[0], exact) ||
      !evaluate_atoms(solver, solution, atom->operands[1], exact))
    return false;
  const Number *value =
      atom->operation == BUILTIN_NONE
          ? valuation_of(kernel, solution, itself)
          : atom_evaluate(kernel->arena, atom, valuation_of(kernel, exact, atom->operands[0]),
                          valuation_of(kernel, exact, atom->operands[1]));
  if (!value || (type_is(atom->term->type, TYPE_INT) && !number_is_whole(value))) return false;
  VECTOR_PUSH(kernel->arena, exact, (Monomial){value, 1, itself.items[0].factors});
  return true;
}

static bool evaluate_atoms(Solver *solver, const Valuation *solution, Polynomial polynomial,
                           Valuation *exact) {
  for (size_t i = 0; i < polynomial.count; i++)
    for (size_t j = 0; j < polynomial.items[i].degree; j++)
      if (!evaluate_atom(solver, solution, polynomial.items[i].factors[j], exact)) return false;
  return true;
}

/* Keeps the values that the solution gives to free atoms, and makes that the verdict if it is right. */
static bool accept_if_exact(Solver *solver, const Valuation *solution) {
  Valuation exact = {0};
  for (size_t i = 0; i < solver->atoms.count; i++)
    if (!evaluate_atom(solver, solution, solver->atoms.items[i], &exact)) return false;
  for (size_t i = 0; i < solver->clauses.count; i++)
    if (is_broken(solver->kernel, &exact, &solver->clauses.items[i])) return false;
  solver->verdict = (Verdict){.solution = exact, .is_exact = true};
  return true;
}

/* ---- Splitting ---- */

static const Theorem *refute(Solver *solver, System system);

static void add_clause(Solver *solver, System *system, Clause clause) {
  if (clause.premise_count || clause.literals[0]->is_disequality)
    VECTOR_PUSH(solver->kernel->arena, &system->waiting, clause);
  else
    VECTOR_PUSH(solver->kernel->arena, &system->bounds, bound_proved(solver->arithmetic, clause.theorem));
}

static const Theorem *refute_adding(Solver *solver, System system, size_t count,
                                    const Theorem *const *facts) {
  Clauses added = {0};
  for (size_t i = 0; i < count; i++) clause_add(solver->arithmetic, &added, facts[i]);
  for (size_t i = 0; i < added.count; i++) add_clause(solver, &system, added.items[i]);
  return refute(solver, system);
}

/* Refutes the contrary of the literal, and then the `facts`, which assume the literal. A refutation that does
 * not use its case serves for both. */
static const Theorem *split_into(Solver *solver, System system, const Term *literal, size_t count,
                                 const Theorem *const *facts) {
  Kernel *kernel = solver->kernel;
  const Theorem *denial = theorem_assume(kernel, contrary(kernel, literal));
  const Theorem *if_not = refute_adding(solver, system, THEOREMS(denial));
  if (!theorem_assumes(kernel, if_not, theorem_conclusion(denial))) return if_not;
  const Theorem *if_so = refute_adding(solver, system, count, facts);
  if (!theorem_assumes(kernel, if_so, literal)) return if_so;
  return derive_cut(kernel, derive_from_refutation(kernel, literal, if_not), if_so);
}

static const Theorem *split(Solver *solver, System system, const Term *literal) {
  return split_into(solver, system, literal, THEOREMS(theorem_assume(solver->kernel, literal)));
}

/* With a != b, a <= b gives not (b <= a). */
static const Theorem *split_disequality(Solver *solver, System system, const Theorem *disequality) {
  Kernel *kernel = solver->kernel;
  const Term *equation = theorem_conclusion(disequality)->argument;
  const Term *below = term_binary(kernel, BUILTIN_AT_MOST, left_operand(equation), right_operand(equation));
  const Term *above = term_binary(kernel, BUILTIN_AT_MOST, right_operand(equation), left_operand(equation));
  const Theorem *equal =
      derive_antisymmetry(kernel, theorem_assume(kernel, below), theorem_assume(kernel, above));
  const Theorem *strictly = derive_not(kernel, above, derive_contradiction(kernel, disequality, equal));
  system.tried_products = false;
  return split_into(solver, system, below, THEOREMS(strictly));
}

static const Theorem *split_clause(Solver *solver, System system, size_t chosen) {
  Kernel *kernel = solver->kernel;
  Clause clause = system.waiting.items[chosen];
  Clauses others = {0};
  for (size_t i = 0; i < system.waiting.count; i++)
    if (i != chosen) VECTOR_PUSH(kernel->arena, &others, system.waiting.items[i]);
  system.waiting = others;
  if (clause.premise_count == 0) return split_disequality(solver, system, clause.theorem);
  const Term *premise = left_side(clause.theorem);
  return split_into(solver, system, premise,
                    THEOREMS(derive_undischarge(kernel, clause.theorem), theorem_assume(kernel, premise)));
}

static const Theorem *split_on_form(Solver *solver, System system, Polynomial form,
                                    const Valuation *solution) {
  Kernel *kernel = solver->kernel;
  const Type *type = type_basic(kernel, TYPE_INT);
  const Number *below = number_floor(kernel->arena, valuation_of(kernel, solution, form));
  const Term *term = polynomial_term(kernel, &solver->arithmetic->atoms, form, type);
  const Term *small = term_binary(kernel, BUILTIN_AT_MOST, term, term_numeral(kernel, below, type));
  system.cuts++;
  /* The side nearer to zero comes first, so that the values shown for a false goal are small. */
  return split(solver, system, number_sign(below) >= 0 ? negation(kernel, small) : small);
}

typedef bool ClauseTest(Kernel *kernel, const Valuation *solution, const Clause *clause);

/* The last are the likeliest to matter: the denied claim is among them. */
static size_t last_clause(Solver *solver, const System *system, const Valuation *solution, ClauseTest *test) {
  for (size_t i = system->waiting.count; i-- > 0;)
    if (test(solver->kernel, solution, &system->waiting.items[i])) return i;
  return SIZE_MAX;
}

static bool wants_products(const Solver *solver, const System *system) {
  if (system->tried_products || (solver->effort != EFFORT_QUICK && solver->effort < EFFORT_THOROUGH))
    return false;
  for (size_t i = 0; i < solver->clauses.count; i++) {
    const Clause *clause = &solver->clauses.items[i];
    if (polynomial_degree(clause->literals[clause->premise_count]->constraint.polynomial) > 1) return true;
  }
  return false;
}

/* `left = right`, if the bounds leave open whether the left is below, at or above the right. */
static const Term *if_open(Solver *solver, const System *system, const Term *left, const Term *right) {
  Kernel *kernel = solver->kernel;
  const Term *equation = term_binary(kernel, BUILTIN_EQUAL, left, right);
  Polynomial gap = literal_read(solver->arithmetic, equation)->constraint.polynomial;
  Bound supposed = {0};
  Bounds bounds = VECTOR_FROM(Bounds, system->bounds, 0);
  VECTOR_PUSH(kernel->arena, &bounds, &supposed);
  int possible = 0;
  for (long sign = -1; sign <= 1; sign++) {
    supposed.constraint.polynomial = sign < 0 ? polynomial_subtract(kernel, (Polynomial){0}, gap) : gap;
    supposed.constraint.relation = sign ? RELATION_POSITIVE : RELATION_ZERO;
    possible += !simplex_refute(kernel, bounds, NULL);
  }
  return possible > 1 ? equation : NULL;
}

/* An equation about a factor that the bounds leave open. Of most only the sign is asked, but a quotient is
 * often 1, -1 or another quotient by the same divisor. */
static const Term *landmark_of(Solver *solver, const System *system, const Term *factor) {
  Kernel *kernel = solver->kernel;
  bool is_quotient = builtin_of(factor) == BUILTIN_DIV;
  const Term *equation = NULL;
  for (size_t i = 0; is_quotient && !equation && i < solver->atoms.count; i++) {
    const Term *other = solver->arithmetic->atoms.items[solver->atoms.items[i]];
    if (builtin_of(other) == BUILTIN_DIV && term_equal(kernel, other->argument, factor->argument))
      equation = if_open(solver, system, factor, other);
  }
  if (!equation) equation = if_open(solver, system, factor, small_numeral(kernel, 0, factor->type));
  for (long value = 1; is_quotient && !equation && value >= -1; value -= 2)
    equation = if_open(solver, system, factor, small_numeral(kernel, value, factor->type));
  return equation;
}

/* Products need signs. Splitting on an equation leaves a disequality, which is split in turn. */
static const Theorem *split_on_factor(Solver *solver, System system, const Valuation *solution) {
  if (solver->effort < EFFORT_THOROUGH || system.factor_splits++ >= FACTOR_SPLIT_LIMIT) return NULL;
  Map seen = {0};
  for (int quotients = 1; quotients >= 0; quotients--) {
    for (size_t i = 0; i < solution->count; i++) {
      for (size_t j = 0; solution->items[i].degree > 1 && j < solution->items[i].degree; j++) {
        const Term *atom = solver->arithmetic->atoms.items[solution->items[i].factors[j]];
        if ((builtin_of(atom) == BUILTIN_DIV) != quotients || !map_add(solver->kernel->arena, &seen, atom, 0))
          continue;
        const Term *equation = landmark_of(solver, &system, atom);
        if (equation) return split(solver, system, equation);
      }
    }
  }
  return NULL;
}

/* Splits on what the solution breaks. Products wait until every clause that applies has been used. */
static const Theorem *refute_solution(Solver *solver, System system, const Valuation *solution) {
  size_t chosen = last_clause(solver, &system, solution, is_broken);
  bool multiplies = chosen == SIZE_MAX && wants_products(solver, &system);
  if (multiplies) chosen = last_clause(solver, &system, solution, applies);
  if (chosen != SIZE_MAX) return split_clause(solver, system, chosen);
  if (multiplies) {
    const Theorem *refutation =
        refute_with_products(solver->arithmetic, system.bounds, solution, solver->effort >= EFFORT_THOROUGH);
    if (!refutation && system.cuts == 0) refutation = split_on_factor(solver, system, solution);
    if (refutation || solver->verdict.is_exact || system.factor_splits) return refutation;
    system.tried_products = true;
  }
  if (system.cuts >= CUT_LIMIT) return NULL;
  /* Forms made from earlier forms grow ever steeper, so they take turns with single atoms. */
  Bounds edges = system.cuts % 2 ? (Bounds){0} : system.bounds;
  Polynomial form = fractional_form(solver->arithmetic, edges, solution);
  return form.count ? split_on_form(solver, system, form, solution) : NULL;
}

static const Theorem *refute(Solver *solver, System system) {
  Valuation solution = {0};
  const Theorem *refutation = bounds_refute(solver->arithmetic, system.bounds, &solution);
  if (refutation || accept_if_exact(solver, &solution)) return refutation;
  solver->verdict.solution = solution;
  if (solver->splits_left == 0) return NULL;
  solver->splits_left--;
  return refute_solution(solver, system, &solution);
}

Verdict arithmetic_check(Arithmetic *arithmetic, Theorems facts, Terms mentioned, Effort effort) {
  Solver solver = {.arithmetic = arithmetic, .kernel = arithmetic->kernel, .effort = effort};
  solver.splits_left = effort >= EFFORT_LINEAR ? MANY_SPLITS : FEW_SPLITS;
  for (size_t i = 0; i < facts.count; i++) clause_add(arithmetic, &solver.clauses, facts.items[i]);
  size_t given = solver.clauses.count;
  mention_clauses(&solver, 0, 0);
  for (size_t i = 0; i < mentioned.count; i++)
    mention(&solver, polynomial_read(arithmetic, mentioned.items[i]), 0);
  for (size_t i = 0; i < solver.atoms.count; i++) add_facts_about(&solver, i);
  System system = {0};
  for (size_t i = 0; i < solver.clauses.count; i++)
    add_clause(&solver, &system, solver.clauses.items[(given + i) % solver.clauses.count]);
  solver.verdict.refutation = refute(&solver, system);
  return solver.verdict;
}

const Theorem *arithmetic_prove(Arithmetic *arithmetic, Theorems facts, const Term *claim, Effort effort) {
  Kernel *kernel = arithmetic->kernel;
  if (!arithmetic_understands(claim)) return NULL;
  facts.capacity = facts.count;
  VECTOR_PUSH(kernel->arena, &facts, theorem_assume(kernel, contrary(kernel, claim)));
  return derive_from_refutation(kernel, claim,
                                arithmetic_check(arithmetic, facts, (Terms){0}, effort).refutation);
}

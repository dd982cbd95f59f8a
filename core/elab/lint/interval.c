/* interval.c: bounds on a number, by a few rounds of Fourier-Motzkin elimination against the guards. */
#include "elab/lint/linter.h"

#include "kernel/compute.h"

enum { COMPUTE_WORK = 20000, ELIMINATION_DEPTH = 3, GUARD_LIMIT = 64, FACT_LIMIT = 32 };

const Guard *guard_add(Linter *linter, const Guard *guards, const Term *term, bool holds) {
  if (!term) return guards;
  return arena_copy(linter->arena, &(Guard){term, holds, guards}, sizeof(Guard));
}

/* ---- Closed terms ---- */

typedef struct Computation {
  Kernel *kernel;
  const Term *term;
} Computation;

static void compute(void *context) {
  Computation *computation = context;
  const Theorem *equation = theorem_compute(computation->kernel, computation->term, NULL, NULL);
  if (equation) computation->term = theorem_conclusion(equation)->argument;
}

/* A number past the limit on digits would stop the whole declaration, so this has a budget of its own. */
const Term *linter_compute(Linter *linter, const Term *term) {
  if (term->kind == TERM_NUMERAL || term->newest || term->has_unknown) return term;
  Computation computation = {linter->kernel, term};
  Budget *outer = linter->arena->budget;
  Budget own = *outer;
  own.work_limit = COMPUTE_WORK;
  budget_refill(&own);
  linter->arena->budget = &own;
  budget_run(&own, compute, &computation);
  linter->arena->budget = outer;
  outer->memory_used = own.memory_used;
  budget_spend(outer, COMPUTE_WORK - (own.work_left > 0 ? own.work_left : 0));
  return computation.term;
}

/* ---- Linear forms ---- */

typedef struct Summand {
  const Term *atom;
  const Number *factor;
} Summand;

typedef struct Linear {
  VECTOR(Summand) summands; /* No factor is 0. */
  const Number *constant;
  bool is_strict; /* Of a fact: it says `0 <`, and not `0 <=`. */
} Linear;

typedef VECTOR(Linear) Linears;

static Linear linear_constant(Linter *linter, long value) {
  return (Linear){.constant = number_from_long(linter->arena, value)};
}

static void add_atom(Linter *linter, Linear *sum, const Term *atom, const Number *factor) {
  budget_spend(linter->arena->budget, (int64_t)sum->summands.count);
  for (size_t i = 0; i < sum->summands.count; i++) {
    Summand *summand = &sum->summands.items[i];
    if (!term_equal(linter->kernel, summand->atom, atom)) continue;
    summand->factor = number_add(linter->arena, summand->factor, factor);
    if (number_sign(summand->factor) == 0) *summand = sum->summands.items[--sum->summands.count];
    return;
  }
  if (number_sign(factor) != 0) VECTOR_PUSH(linter->arena, &sum->summands, (Summand){atom, factor});
}

static const Number *value_of(Linter *linter, const Term *term) {
  term = linter_compute(linter, term);
  return term->kind == TERM_NUMERAL ? term->number : NULL;
}

static void add_term(Linter *linter, Linear *sum, const Term *term, const Number *factor) {
  Arena *arena = linter->arena;
  const Term *parts[2];
  const Number *value = value_of(linter, term);
  if (value) {
    sum->constant = number_add(arena, sum->constant, number_multiply(arena, factor, value));
  } else if (term_is(term, BUILTIN_TO_REAL, parts)) {
    add_term(linter, sum, parts[0], factor);
  } else if (term_is(term, BUILTIN_NEGATE, parts)) {
    add_term(linter, sum, parts[0], number_negate(arena, factor));
  } else if (term_is(term, BUILTIN_ADD, parts) || term_is(term, BUILTIN_SUBTRACT, parts)) {
    add_term(linter, sum, parts[0], factor);
    add_term(linter, sum, parts[1], term_is(term, BUILTIN_ADD, NULL) ? factor : number_negate(arena, factor));
  } else if (term_is(term, BUILTIN_MULTIPLY, parts) && (value = value_of(linter, parts[0]))) {
    add_term(linter, sum, parts[1], number_multiply(arena, factor, value));
  } else if (term_is(term, BUILTIN_MULTIPLY, parts) && (value = value_of(linter, parts[1]))) {
    add_term(linter, sum, parts[0], number_multiply(arena, factor, value));
  } else if (term_is(term, BUILTIN_DIVIDE, parts) && (value = value_of(linter, parts[1]))) {
    add_term(linter, sum, parts[0], number_divide(arena, factor, value));
  } else {
    add_atom(linter, sum, term, factor);
  }
}

static Linear linear_of(Linter *linter, const Term *term, long factor, long constant) {
  Linear sum = linear_constant(linter, constant);
  add_term(linter, &sum, term, number_from_long(linter->arena, factor));
  return sum;
}

/* left + factor * right */
static Linear combined(Linter *linter, Linear left, const Number *factor, Linear right) {
  Arena *arena = linter->arena;
  Linear sum = {.constant = number_add(arena, left.constant, number_multiply(arena, factor, right.constant)),
                .is_strict = left.is_strict || right.is_strict};
  for (size_t i = 0; i < left.summands.count; i++) VECTOR_PUSH(arena, &sum.summands, left.summands.items[i]);
  for (size_t i = 0; i < right.summands.count; i++)
    add_atom(linter, &sum, right.summands.items[i].atom,
             number_multiply(arena, factor, right.summands.items[i].factor));
  return sum;
}

/* ---- Facts ---- */

static void add_order(Linter *linter, Linears *facts, const Term *low, const Term *high, bool is_strict) {
  if (!type_is_numeric(low->type) || facts->count >= FACT_LIMIT) return;
  bool is_whole = type_is(low->type, TYPE_INT);
  Linear fact = linear_of(linter, high, 1, is_strict && is_whole ? -1 : 0);
  add_term(linter, &fact, low, number_from_long(linter->arena, -1));
  fact.is_strict = is_strict && !is_whole;
  VECTOR_PUSH(linter->arena, facts, fact);
}

static void add_facts(Linter *linter, Linears *facts, const Term *term, bool holds) {
  const Term *parts[2];
  budget_spend(linter->arena->budget, 1);
  if (term_is(term, BUILTIN_NOT, parts)) {
    add_facts(linter, facts, parts[0], !holds);
  } else if (known_is_call(linter->theory, term, KNOWN_pure, 1, parts)) {
    add_facts(linter, facts, parts[0], holds);
  } else if (term_is(term, holds ? BUILTIN_AND : BUILTIN_OR, parts) ||
             (holds && known_is_call(linter->theory, term, KNOWN_sep, 2, parts))) {
    add_facts(linter, facts, parts[0], holds);
    add_facts(linter, facts, parts[1], holds);
  } else if (term_is(term, BUILTIN_LESS, parts) || term_is(term, BUILTIN_AT_MOST, parts)) {
    add_order(linter, facts, parts[holds ? 0 : 1], parts[holds ? 1 : 0],
              term_is(term, BUILTIN_LESS, NULL) == holds);
  } else if (holds && term_is(term, BUILTIN_EQUAL, parts)) {
    add_order(linter, facts, parts[0], parts[1], false);
    add_order(linter, facts, parts[1], parts[0], false);
  }
}

static Linears facts_of(Linter *linter, const Guard *guards) {
  Linears facts = {0};
  for (size_t i = 0; guards && i < GUARD_LIMIT; guards = guards->outer, i++)
    add_facts(linter, &facts, guards->term, guards->holds);
  return facts;
}

/* ---- Elimination ---- */

/* Whether the facts contradict `goal`, which is read as one more. */
static bool refutes(Linter *linter, Linears facts, Linear goal, int depth) {
  if (goal.summands.count == 0) return number_sign(goal.constant) < (goal.is_strict ? 1 : 0);
  if (depth == 0) return false;
  Summand first = goal.summands.items[0];
  if (number_sign(first.factor) < 0 && known_is_call(linter->theory, first.atom, KNOWN_length, 1, NULL) &&
      refutes(linter, facts,
              combined(linter, goal, number_negate(linter->arena, first.factor),
                       linear_of(linter, first.atom, 1, 0)),
              depth - 1))
    return true;
  for (size_t i = 0; i < facts.count; i++)
    for (size_t j = 0; j < facts.items[i].summands.count; j++) {
      Summand other = facts.items[i].summands.items[j];
      if (number_sign(other.factor) == number_sign(first.factor) ||
          !term_equal(linter->kernel, other.atom, first.atom))
        continue;
      const Number *factor =
          number_negate(linter->arena, number_divide(linter->arena, first.factor, other.factor));
      if (refutes(linter, facts, combined(linter, goal, factor, facts.items[i]), depth - 1)) return true;
    }
  return false;
}

static bool refutes_by(Linter *linter, const Guard *guards, Linear goal) {
  return refutes(linter, goal.summands.count ? facts_of(linter, guards) : (Linears){0}, goal,
                 ELIMINATION_DEPTH);
}

bool is_below(Linter *linter, const Guard *guards, const Term *term, long bound, bool or_equal) {
  Linear opposite = linear_of(linter, term, 1, -bound);
  opposite.is_strict = or_equal;
  return refutes_by(linter, guards, opposite);
}

bool is_above(Linter *linter, const Guard *guards, const Term *term, long bound, bool or_equal) {
  Linear opposite = linear_of(linter, term, -1, bound);
  opposite.is_strict = or_equal;
  return refutes_by(linter, guards, opposite);
}

bool guards_fail(Linter *linter, const Guard *guards) {
  if (term_is(linter_compute(linter, guards->term), guards->holds ? BUILTIN_FALSE : BUILTIN_TRUE, NULL))
    return true;
  Linears newest = {0};
  add_facts(linter, &newest, guards->term, guards->holds);
  for (size_t i = 0; i < newest.count; i++)
    if (refutes_by(linter, guards, newest.items[i])) return true;
  return false;
}

/* Whether the guard says nothing of the variable but by linear comparisons. */
static bool is_understood(Linter *linter, const Term *guard, const Term *variable) {
  const Term *parts[2];
  if (!term_has_variable(linter->kernel, guard, variable)) return true;
  if (known_is_call(linter->theory, guard, KNOWN_pure, 1, parts))
    return is_understood(linter, parts[0], variable);
  if (term_is(guard, BUILTIN_AND, parts))
    return is_understood(linter, parts[0], variable) && is_understood(linter, parts[1], variable);
  if (!term_is(guard, BUILTIN_LESS, parts) && !term_is(guard, BUILTIN_AT_MOST, parts)) return false;
  Linear difference =
      linear_of(linter, term_binary(linter->kernel, BUILTIN_SUBTRACT, parts[1], parts[0]), 1, 0);
  for (size_t i = 0; i < difference.summands.count; i++)
    if (difference.summands.items[i].atom->kind != TERM_VARIABLE) return false;
  return true;
}

static bool is_parameter(Linter *linter, const Term *atom) {
  Inference *inference = linter->inference;
  for (size_t i = 0; i < inference->in_scope.count; i++)
    if (inference->in_scope.items[i]->term == atom) return true;
  return false;
}

bool subtracts_free_variable(Linter *linter, const Guard *guards, const Term *term) {
  Linear sum = linear_of(linter, term, 1, 0);
  bool subtracts = false;
  for (size_t i = 0; i < sum.summands.count; i++) {
    Summand summand = sum.summands.items[i];
    if (!is_parameter(linter, summand.atom)) return false;
    for (const Guard *guard = guards; guard; guard = guard->outer)
      if (!is_understood(linter, guard->term, summand.atom)) return false;
    subtracts |= number_sign(summand.factor) < 0;
  }
  return subtracts;
}

bool only_subtracts(Linter *linter, const Term *term, long start) {
  const Term *parts[2];
  if (term_is(term, BUILTIN_MULTIPLY, parts) && parts[0]->newest && parts[1]->newest)
    return only_subtracts(linter, parts[0], 0) != only_subtracts(linter, parts[1], 0);
  if (term_is(term, BUILTIN_DIV, parts)) return only_subtracts(linter, parts[0], 0);
  Linear sum = linear_of(linter, term, 1, -start);
  for (size_t i = 0; i < sum.summands.count; i++)
    if (number_sign(sum.summands.items[i].factor) > 0) return false;
  return sum.summands.count > 0 && number_sign(sum.constant) <= 0;
}

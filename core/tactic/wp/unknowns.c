/* unknowns.c: solving for the unknowns of a theorem that matching leaves open. */
#include "tactic/wp/fit.h"

#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"

/* What the operand of `open` that has unknowns must be, for `open` to be `value`; or NULL. */
static const Term *undone(Kernel *kernel, const Term *open, const Term *value) {
  Builtin operation = builtin_of(open);
  if (operation == BUILTIN_TO_REAL) return term_unary(kernel, BUILTIN_FLOOR, value);
  if (operation == BUILTIN_NEGATE) return term_unary(kernel, BUILTIN_NEGATE, value);
  if (operation != BUILTIN_ADD && operation != BUILTIN_SUBTRACT && operation != BUILTIN_MULTIPLY &&
      operation != BUILTIN_DIVIDE)
    return NULL;
  bool is_left = !open->argument->has_unknown;
  const Term *known = is_left ? open->argument : left_operand(open);
  if (known->has_unknown) return NULL;
  if (operation == BUILTIN_ADD) return term_binary(kernel, BUILTIN_SUBTRACT, value, known);
  if (operation == BUILTIN_MULTIPLY)
    return term_binary(kernel, type_is(open->type, TYPE_INT) ? BUILTIN_DIV : BUILTIN_DIVIDE, value, known);
  if (!is_left) return term_binary(kernel, operation, known, value);
  return term_binary(kernel, operation == BUILTIN_SUBTRACT ? BUILTIN_ADD : BUILTIN_MULTIPLY, value, known);
}

bool isolate_unknown(Match *match, const Term *open, const Term *value) {
  if (match_term(match, open, value)) return true;
  const Term *inner = open->has_unknown ? undone(match->kernel, open, value) : NULL;
  return inner &&
         isolate_unknown(match, open->argument->has_unknown ? open->argument : left_operand(open), inner);
}

/* ---- Unknowns that only the premises have ---- */

/* Meets an equation, or with `meets_bounds` an inequality at its edge, that has unknowns on one side. */
static bool meet(Match *match, const Term *premise, bool meets_bounds) {
  Kernel *kernel = match->kernel;
  const Term *sides[2];
  if (term_is(premise, BUILTIN_AND, sides))
    return meet(match, sides[0], meets_bounds) || meet(match, sides[1], meets_bounds);
  bool is_strict = term_is(premise, BUILTIN_LESS, sides) ||
                   (term_is(premise, BUILTIN_NOT, NULL) && term_is(premise->argument, BUILTIN_EQUAL, sides) &&
                    type_is_numeric(sides[0]->type));
  bool is_bound = is_strict || term_is(premise, BUILTIN_AT_MOST, sides);
  if (is_bound ? !meets_bounds : !term_is(premise, BUILTIN_EQUAL, sides)) return false;
  if (sides[0]->has_unknown == sides[1]->has_unknown) return false;
  bool is_left = sides[0]->has_unknown;
  const Term *value = sides[is_left];
  if (is_strict)
    value = term_binary(kernel, is_left ? BUILTIN_SUBTRACT : BUILTIN_ADD, value,
                        small_numeral(kernel, 1, value->type));
  return isolate_unknown(match, sides[!is_left], value);
}

static bool meet_one(Match *match, Terms premises, bool meets_bounds) {
  for (size_t i = 0; i < premises.count; i++)
    if (meet(match, match_fill(match, premises.items[i]), meets_bounds)) return true;
  return false;
}

/* For one of several numbers in an equation, any value will do. */
static bool choose_zero(Match *match, const Term *statement) {
  Kernel *kernel = match->kernel;
  const Term *unknown = first_unknown(kernel, match_fill(match, statement));
  return unknown && type_is_numeric(unknown->type) &&
         match_term(match, unknown, small_numeral(kernel, 0, unknown->type));
}

/* What the equations leave open is a choice, which must not show in the triple. */
static void meet_all(Match *match, Terms premises, const Term *statement, const Term *triple) {
  while (meet_one(match, premises, false) ||
         (!match_fill(match, triple)->has_unknown &&
          (meet_one(match, premises, true) || choose_zero(match, statement))))
    continue;
}

/* For a list that the premises ask only a length of, any elements will do. */
static void choose_list(Prover *prover, const Rule *specification, Match *match, const Term *list) {
  Kernel *kernel = prover->kernel;
  const Term *length = KNOWN_CALL(prover->theory, KNOWN_length, list);
  if (!length || term_has_variable(kernel, match_fill(match, specification->conclusion), list)) return;
  const Term *count = term_unknown(kernel, "n", length->type);
  Terms premises = {0};
  for (size_t i = 0; i < specification->premises.count; i++)
    VECTOR_PUSH(kernel->arena, &premises,
                term_replace(kernel, match_fill(match, specification->premises.items[i]), length, count));
  meet_all(match, premises, count, specification->conclusion);
  const Term *element = term_variable(kernel, "x", list->type->arguments[0]);
  const Term *any = term_unary(kernel, BUILTIN_CHOOSE, term_lambda(kernel, element, term_bool(kernel, true)));
  const Term *value = KNOWN_CALL(prover->theory, KNOWN_replicate, match_value(match, count), any);
  if (value) match_term(match, list, value);
}

bool solve_premises(Prover *prover, const Rule *specification, Match *match) {
  const Term *statement = theorem_conclusion(specification->theorem);
  while (meet_one(match, specification->premises, false)) continue;
  for (size_t i = 0; i < specification->unknowns.count; i++) {
    const Term *unknown = match_fill(match, specification->unknowns.items[i]);
    if (is_unknown_variable(unknown) && known_type_is(prover->theory, unknown->type, KNOWN_TYPE_list))
      choose_list(prover, specification, match, unknown);
  }
  meet_all(match, specification->premises, statement, specification->conclusion);
  return !match_fill(match, statement)->has_unknown;
}

/* ---- Numbers that count by their values ---- */

/* Matches all but the numbers that differ. With `solves`, it guesses their unknowns too. */
static bool match_around_numbers(Match *match, const Term *pattern, const Term *term, bool solves) {
  budget_spend(match->kernel->arena->budget, 1);
  if (match_term(match, pattern, term)) return true;
  if (type_is_numeric(term->type) && type_equal(pattern->type, term->type)) {
    if (solves) isolate_unknown(match, match_fill(match, pattern), term);
    return true;
  }
  return pattern->kind == TERM_APPLY && term->kind == TERM_APPLY &&
         match_around_numbers(match, pattern->function, term->function, solves) &&
         match_around_numbers(match, pattern->argument, term->argument, solves);
}

static const Theorem *prove_equal(Prover *prover, const Goal *goal, const Term *term, const Term *other) {
  Kernel *kernel = prover->kernel;
  if (term_equal(kernel, term, other)) return theorem_refl(kernel, term);
  if (type_is_numeric(term->type))
    return prove_quickly(prover, goal, NULL, term_binary(kernel, BUILTIN_EQUAL, term, other));
  if (term->kind != TERM_APPLY || other->kind != TERM_APPLY) return NULL;
  const Theorem *function = prove_equal(prover, goal, term->function, other->function);
  return function ? theorem_congruence(kernel, function,
                                       prove_equal(prover, goal, term->argument, other->argument))
                  : NULL;
}

/* As `to_real a <= to_real b` is of `a <= b`. */
static bool may_be_cast(const Term *claim, const Term *pattern) {
  return !pattern->has_unknown && is_comparison(claim) && is_comparison(pattern) &&
         builtin_of(claim) == builtin_of(pattern) &&
         !type_equal(claim->argument->type, pattern->argument->type);
}

const Theorem *fit_by_numbers(Prover *prover, const Goal *goal, const Term *pattern) {
  if (may_be_cast(goal->claim, pattern))
    return prove_quickly(prover, NULL, NULL,
                         term_binary(prover->kernel, BUILTIN_EQUAL, goal->claim, pattern));
  Match match = {.kernel = prover->kernel};
  if (!match_around_numbers(&match, pattern, goal->claim, false)) return NULL;
  size_t first_guess = match.values.terms.count;
  if (!match_around_numbers(&match, pattern, goal->claim, true)) return NULL;
  for (size_t i = first_guess; i < match.values.terms.count; i++) {
    const Theorem *simpler = simplify(prover, NULL, NULL, match.values.terms.items[i].value);
    if (simpler) match.values.terms.items[i].value = right_side(simpler);
  }
  const Term *instance = match_fill(&match, pattern);
  return instance && !instance->has_unknown ? prove_equal(prover, goal, goal->claim, instance) : NULL;
}

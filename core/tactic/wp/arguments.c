#include "tactic/wp/arguments.h"

#include "tactic/goal/formula.h"
#include "tactic/separation/sure.h"
#include "tactic/wp/operands.h"

/* ---- Random arguments ---- */

const Term *random_argument(Prover *prover, const Rule *specification, const Focus *focus) {
  Kernel *kernel = prover->kernel;
  const Term *program = term_apply(kernel, wp_program(specification->conclusion->argument), focus->outcome);
  for (size_t level = 0; level < focus->levels.count; level++) {
    Match match = {.kernel = kernel};
    const Term *call = focus->levels.items[level].expression;
    /* The focus's outcome stays free, so that a fixed variable can take a random value. */
    if (!match_term(&match, program, call) &&
        !(has_pending_operand(prover, program) &&
          match_operands(prover, &match, fresh_outcome(prover), program, call)))
      continue;
    for (size_t i = 0; i < match.values.terms.count; i++) {
      const Term *value = match.values.terms.items[i].value;
      if (term_has_variable(kernel, value, focus->outcome)) return term_lambda(kernel, focus->outcome, value);
    }
  }
  return NULL;
}

/* A variable with a law that `hypothesis` mentions and `other` does not; or NULL. */
static const Term *drawn_variable(Prover *prover, const Sequent *sequent, const Term *hypothesis,
                                  const Term *other) {
  const Term *law[2];
  for (size_t i = 0; i < sequent->hypotheses.count; i++)
    if (is_call(prover, sequent->hypotheses.items[i], KNOWN_distributed, law) &&
        share_randomness(prover, law[0], hypothesis) && !share_randomness(prover, law[0], other))
      return law[0];
  return NULL;
}

const Term *random_contents(Prover *prover, const Sequent *sequent, const Term *precondition) {
  const Term *variable = NULL;
  const Term *sides[2];
  if (is_sure_equation(prover, precondition, sides))
    return drawn_variable(prover, sequent, precondition, make_emp(prover));
  if (!is_assertion(prover, precondition) || !precondition->has_unknown) return NULL;
  for (size_t i = 0; !variable && i < sequent->hypotheses.count; i++)
    if (share_randomness(prover, precondition, sequent->hypotheses.items[i]))
      variable = drawn_variable(prover, sequent, sequent->hypotheses.items[i], precondition);
  return variable;
}

/* ---- Unknowns that only the premises have ---- */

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

/* Meets an equation, or with `meets_bounds` an inequality at its edge, that has unknowns on one side. */
static bool meet(Match *match, const Term *premise, bool meets_bounds) {
  Kernel *kernel = match->kernel;
  Builtin relation = builtin_of(premise);
  if (relation == BUILTIN_AND)
    return meet(match, left_operand(premise), meets_bounds) || meet(match, premise->argument, meets_bounds);
  if (meets_bounds && relation == BUILTIN_NOT && builtin_of(premise->argument) == BUILTIN_EQUAL &&
      type_is_numeric(premise->argument->argument->type))
    return meet(
        match,
        term_binary(kernel, BUILTIN_LESS, left_operand(premise->argument), premise->argument->argument),
        true);
  if (relation != BUILTIN_EQUAL &&
      !(meets_bounds && (relation == BUILTIN_LESS || relation == BUILTIN_AT_MOST)))
    return false;
  const Term *left = left_operand(premise);
  const Term *right = premise->argument;
  if (left->has_unknown == right->has_unknown) return false;
  const Term *value = left->has_unknown ? right : left;
  if (relation == BUILTIN_LESS)
    value = term_binary(kernel, left->has_unknown ? BUILTIN_SUBTRACT : BUILTIN_ADD, value,
                        term_numeral(kernel, number_from_long(kernel->arena, 1), value->type));
  return isolate_unknown(match, left->has_unknown ? left : right, value);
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
         match_term(match, unknown, term_numeral(kernel, number_from_long(kernel->arena, 0), unknown->type));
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

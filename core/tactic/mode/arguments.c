#include "tactic/mode/arguments.h"

#include "tactic/automation/formula.h"
#include "tactic/mode/sure.h"

/* ---- Random arguments ---- */

const Term *random_argument(Prover *prover, const Rule *specification, const Focus *focus) {
  Kernel *kernel = prover->kernel;
  const Term *program =
      term_apply(kernel, specification->conclusion->argument->function->argument, focus->outcome);
  for (size_t level = 0; level < focus->levels.count; level++) {
    Match match = {.kernel = kernel};
    if (!match_term(&match, program, focus->levels.items[level].expression)) continue;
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

bool isolate_unknown(Match *match, const Term *open, const Term *value) {
  Kernel *kernel = match->kernel;
  Builtin operation = builtin_of(open);
  if (match_term(match, open, value)) return true;
  if (operation != BUILTIN_ADD && operation != BUILTIN_SUBTRACT && operation != BUILTIN_MULTIPLY)
    return false;
  bool is_left = open->function->argument->has_unknown;
  const Term *inner = is_left ? open->function->argument : open->argument;
  const Term *known = is_left ? open->argument : open->function->argument;
  if (known->has_unknown) return false;
  if (operation == BUILTIN_SUBTRACT && !is_left)
    return isolate_unknown(match, inner, term_binary(kernel, BUILTIN_SUBTRACT, known, value));
  Builtin inverse = operation == BUILTIN_ADD        ? BUILTIN_SUBTRACT
                    : operation == BUILTIN_SUBTRACT ? BUILTIN_ADD
                    : type_is(open->type, TYPE_INT) ? BUILTIN_DIV
                                                    : BUILTIN_DIVIDE;
  return isolate_unknown(match, inner, term_binary(kernel, inverse, value, known));
}

/* Meets an equation, or with `meets_bounds` an inequality at its edge, that has unknowns on one side. */
static bool meet(Match *match, const Term *premise, bool meets_bounds) {
  Kernel *kernel = match->kernel;
  Builtin relation = builtin_of(premise);
  if (relation == BUILTIN_AND)
    return meet(match, premise->function->argument, meets_bounds) ||
           meet(match, premise->argument, meets_bounds);
  if (relation != BUILTIN_EQUAL &&
      !(meets_bounds && (relation == BUILTIN_LESS || relation == BUILTIN_AT_MOST)))
    return false;
  const Term *left = premise->function->argument;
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

bool solve_premises(const Rule *specification, Match *match) {
  Terms premises = specification->premises;
  /* An inequality leaves a choice, which must not show in the triple. */
  while (meet_one(match, premises, false) ||
         (!match_fill(match, specification->conclusion)->has_unknown && meet_one(match, premises, true)))
    continue;
  return !match_fill(match, theorem_conclusion(specification->theorem))->has_unknown;
}

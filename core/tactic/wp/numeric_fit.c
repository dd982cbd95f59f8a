#include "tactic/wp/numeric_fit.h"

#include "tactic/first_order/quick.h"
#include "tactic/goal/formula.h"
#include "tactic/wp/arguments.h"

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

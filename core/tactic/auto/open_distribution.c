/* open_distribution.c: the end of a path whose distribution is being inferred. */
#include "tactic/auto/driver.h"

static bool is_property(const OpenDistribution *open) {
  return type_domain(open->variable->type) != NULL;
}

/* Whether the claim is `distribution = variable` or `variable distribution`. */
static bool is_open_claim(Prover *prover, const OpenDistribution *open, const Term *claim) {
  if (is_property(open))
    return claim->kind == TERM_APPLY && term_equal(prover->kernel, claim->function, open->variable);
  return term_is(claim, BUILTIN_EQUAL, NULL) && term_equal(prover->kernel, claim->argument, open->variable);
}

/* A specification may give a distribution that it does not name, as a variable of this path alone. All that
 * can then be said outside is `fun mu => exists such variables. what is known of them /\ mu = distribution`,
 * which goes to `property`. Returns that the distribution has it. */
static const Theorem *describe(Prover *prover, const Goal *start, const Goal *goal, const Term *distribution,
                               const Term **property) {
  Kernel *kernel = prover->kernel;
  const Term *any = term_variable(kernel, "mu", distribution->type);
  const Term *formula = term_binary(kernel, BUILTIN_EQUAL, any, distribution);
  const Theorem *holds = theorem_refl(kernel, distribution);
  Terms locals = {0};
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem && !goal_find_variable(start, fact->term))
      VECTOR_PUSH(prover->arena, &locals, fact->term);
  }
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    if (!fact->theorem || !mentions_any_variable(kernel, fact->term, locals)) continue;
    formula = term_binary(kernel, BUILTIN_AND, fact->term, formula);
    holds = derive_and(kernel, fact->theorem, holds);
  }
  for (size_t i = locals.count; i-- > 0;) {
    if (!term_has_variable(kernel, formula, locals.items[i])) continue;
    const Term *body = term_lambda(kernel, locals.items[i], formula);
    const Term *at_law = term_apply(kernel, term_lambda(kernel, any, body), distribution);
    holds = theorem_mp(kernel, derive_law(kernel, LAW_EXISTS_INTRO, TERMS(at_law, locals.items[i])), holds);
    formula = term_unary(kernel, BUILTIN_EXISTS, body);
  }
  *property = term_lambda(kernel, any, formula);
  return holds;
}

/* Fails if another goal of the path found something else. */
Outcome rule_path_distribution(Search *search) {
  Prover *prover = search->prover;
  Kernel *kernel = prover->kernel;
  OpenDistribution *open = search->open;
  Goal *goal = search->goal;
  if (!open || !is_open_claim(prover, open, goal->claim)) return OUTCOME_INAPPLICABLE;
  const Term *found = is_property(open) ? NULL : left_operand(goal->claim);
  const Theorem *holds = found ? NULL : describe(prover, open->start, goal, goal->claim->argument, &found);
  if (open->found && !term_equal(kernel, open->found, found)) return OUTCOME_FAILED;
  open->found = found;
  const Theorem *proof = theorem_assume(kernel, term_binary(kernel, BUILTIN_EQUAL, found, open->variable));
  if (is_property(open))
    proof = theorem_convert(kernel, derive_applied(kernel, proof, goal->claim->argument), holds);
  return proved_if(goal_close(prover, goal, proof));
}

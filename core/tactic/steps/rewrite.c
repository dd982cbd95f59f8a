/* rewrite.c: steps that replace equals by equals. */
#include "kernel/compute.h"
#include "tactic/goal/opaque.h"
#include "tactic/separation/sure.h"
#include "tactic/steps/step.h"
#include "tactic/wp/use_theorem.h"

typedef struct Rewriting {
  Prover *prover;
  const Goal *goal;
  const Rule *rule;
  const Term *pattern;
  Terms bound;           /* The variables of the binders around the term at hand. */
  const Theorem *chosen; /* The first instance that matched; the others are left alone. */
  Terms conditions;
} Rewriting;

/* Any proposition as an equation: `not p` says p = false, and any other p says p = true. */
static const Theorem *as_equation(Kernel *kernel, const Theorem *theorem) {
  if (term_is(theorem_conclusion(theorem), BUILTIN_EQUAL, NULL)) return theorem;
  return term_is(theorem_conclusion(theorem), BUILTIN_NOT, NULL) ? derive_equals_false(kernel, theorem)
                                                                 : derive_equals_true(kernel, theorem);
}

/* A premise becomes a goal, for all values of the bound variables that it mentions. */
static const Theorem *suppose(Rewriting *rewriting, const Term *premise) {
  Kernel *kernel = rewriting->prover->kernel;
  Terms used = {0};
  for (size_t i = 0; i < rewriting->bound.count; i++)
    if (term_has_variable(kernel, premise, rewriting->bound.items[i]))
      VECTOR_PUSH(kernel->arena, &used, rewriting->bound.items[i]);
  premise = term_forall_all(kernel, used, premise);
  VECTOR_PUSH(kernel->arena, &rewriting->conditions, premise);
  return derive_at(kernel, theorem_assume(kernel, premise), used.count, used.items);
}

static const Theorem *rewrite_here(void *context, const Term *term) {
  Rewriting *rewriting = context;
  Kernel *kernel = rewriting->prover->kernel;
  if (rewriting->chosen)
    return term_equal(kernel, left_side(rewriting->chosen), term) ? rewriting->chosen : NULL;
  Match match = {.kernel = kernel};
  if (!match_term(&match, rewriting->pattern, term)) return NULL;
  match_premises(rewriting->prover, rewriting->goal, rewriting->rule, &match);
  const Theorem *instance = match_fill_theorem(&match, rewriting->rule->theorem);
  if (!instance || theorem_conclusion(instance)->has_unknown) return NULL;
  for (size_t i = 0; i < rewriting->rule->premises.count; i++)
    instance = theorem_mp(kernel, instance, suppose(rewriting, left_side(instance)));
  return rewriting->chosen = as_equation(kernel, instance);
}

static Goal *rewrite_by_theorem(Prover *prover, Goal *goal, const Citation *citation, Place place) {
  Rewriting rewriting = {
      .prover = prover, .goal = goal, .rule = rule_open(prover->kernel, citation->theorem)};
  rewriting.pattern =
      left_side(as_equation(prover->kernel, theorem_assume(prover->kernel, rewriting.rule->conclusion)));
  const Theorem *equation = convert_outermost(prover->kernel, place_term(prover, goal, place), rewrite_here,
                                              &rewriting, &rewriting.bound);
  if (equation)
    return place_convert(prover, with_conditions(prover, goal, rewriting.conditions, true), place, equation);
  return PROVER_REFUSE(
      prover,
      "`%s` rewrites %s, and no instance of that occurs in %s, or none that decides all of its variables",
      citation->name, prover_quote(prover, rewriting.pattern), place_description(prover, place));
}

static Goal *rewrite_by_definition(Prover *prover, Goal *goal, const Constant *constant, Place place) {
  const Theorem *equation = convert_unfold_all(prover, constant, place_term(prover, goal, place));
  if (equation) return place_convert(prover, goal, place, equation);
  return PROVER_REFUSE(prover, "`%s` does not occur in %s",
                       scope_name_of_constant(prover->theory->scope, constant),
                       place_description(prover, place));
}

/* Closes `a = a`, `P |- P` and `true`. False only if there is no goal. */
static bool close_if_reflexive(Prover *prover, Goal *goal) {
  const Term *sides[2];
  if (!goal) return false;
  if (term_is(goal->claim, BUILTIN_TRUE, NULL))
    goal_close(prover, goal, theorem_law(prover->kernel, LAW_TRUTH));
  if (term_is(goal->claim, BUILTIN_EQUAL, sides))
    goal_close(prover, goal, theorem_refl(prover->kernel, sides[0]));
  if (is_call(prover, goal->claim, KNOWN_entails, sides))
    goal_close(prover, goal, LEMMA_AT(prover, entails_refl, sides[0]));
  return true;
}

bool step_rewrite(Step *step) {
  Prover *prover = step->prover;
  VECTOR(Citation) citations = {0};
  VECTOR(bool) backwards = {0};
  Place place;
  do {
    Citation citation;
    StepReader ahead = step->reader;
    bool is_backwards = step_accept(&ahead, TOKEN_LEFT_ARROW);
    /* A hypothesis of the proof mode is no equation that could be turned round now. */
    if (name_ahead(ahead) && label_index(step->goal, name_ahead(ahead)) != NO_HYPOTHESIS)
      step->reader = ahead;
    if (!step_read_directed(step, step->goal, &citation)) return false;
    VECTOR_PUSH(prover->arena, &citations, citation);
    VECTOR_PUSH(prover->arena, &backwards, is_backwards);
  } while (step_accept(&step->reader, TOKEN_COMMA));
  if (!step_read_place(step, step->goal, &place)) return false;
  step->goal->reports_premises = true;
  Goal *goal = step->goal;
  for (size_t i = 0; goal && i < citations.count; i++) {
    const Citation *citation = &citations.items[i];
    prover->failed_goal = goal;
    if (citation->is_spatial)
      goal = rewrite_by_sure(prover, goal, citation->name, backwards.items[i], place.name);
    else
      goal = citation->definition ? rewrite_by_definition(prover, goal, citation->definition, place)
                                  : rewrite_by_theorem(prover, goal, citation, place);
  }
  return close_if_reflexive(prover, goal);
}

bool step_unfold(Step *step) {
  return step_rewrite(step);
}

bool step_compute(Step *step) {
  Prover *prover = step->prover;
  Place place;
  if (!step_read_place(step, step->goal, &place)) return false;
  const Term *term = place_term(prover, step->goal, place);
  const Theorem *equation = theorem_compute(prover->kernel, term, NULL, NULL);
  if (term_equal(prover->kernel, term, right_side(equation)))
    return prover_fail(prover, "there is nothing to compute in %s%s", prover_quote(prover, term),
                       opaque_remark(prover, term));
  if (!place.name && term_is(right_side(equation), BUILTIN_FALSE, NULL))
    return prover_fail(prover, "the conclusion computes to `false`");
  return close_if_reflexive(prover, place_convert(prover, step->goal, place, equation));
}

bool step_subst(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  do {
    const char *name = step_read_hypothesis(step, goal);
    if (!name) return false;
    size_t index = label_index(goal, name);
    const Term *hypothesis = place_term(prover, goal, (Place){name});
    goal = index == NO_HYPOTHESIS ? goal_substitute(prover, goal, goal_find(goal, name))
                                  : sure_eliminate(prover, goal, index, true);
    if (!goal)
      return prover_fail(prover, "`%s` must equate a variable with a term that lacks it, but it is %s", name,
                         prover_quote(prover, hypothesis));
  } while (step_at_argument(&step->reader));
  return true;
}

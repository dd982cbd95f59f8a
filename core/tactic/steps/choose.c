/* choose.c: Skolem functions for `forall x. premise -> exists y. …`.
 * Every type has an element, so a function takes the variables before its `exists`, and no premises. */
#include "elab/known/open_rule.h"
#include "tactic/steps/step.h"

/* From `exists y. P y`, `P (choose P)`. */
static const Theorem *of_chosen(Kernel *kernel, const Theorem *existence) {
  const Term *predicate = theorem_conclusion(existence)->argument;
  const Term *any = term_fresh_argument(kernel, predicate, "y");
  const Theorem *choice = derive_law(kernel, LAW_CHOICE, TERMS(predicate, any));
  return derive_mp(kernel, derive_law(kernel, LAW_EXISTS_ELIM, TERMS(predicate, right_side(choice))),
                   THEOREMS(existence, theorem_generalise(kernel, any, choice)));
}

/* From `prefix. exists y. P y`, `exists f. prefix. P (f variables)`. */
static const Theorem *skolemised(Kernel *kernel, Facts prefix, const Theorem *existence) {
  const Term *predicate = theorem_conclusion(existence)->argument;
  Terms variables = {0};
  for (size_t i = 0; i < prefix.count; i++)
    if (!prefix.items[i]->theorem) VECTOR_PUSH(kernel->arena, &variables, prefix.items[i]->term);
  const Term *chooser = function_of(kernel, variables, term_unary(kernel, BUILTIN_CHOOSE, predicate));
  if (!chooser) return NULL;
  const Term *function =
      term_variable(kernel, term_fresh_argument(kernel, predicate, "f")->name, chooser->type);
  const Term *value = term_apply_all(kernel, function, variables.count, variables.items);
  const Term *property =
      term_lambda(kernel, function, facts_quantify(kernel, prefix, term_apply(kernel, predicate, value)));
  return theorem_mp(kernel, derive_law(kernel, LAW_EXISTS_INTRO, TERMS(property, chooser)),
                    facts_release(kernel, prefix, of_chosen(kernel, existence)));
}

/* Gives `name` to the next witness or conjunct of `*theorem`, which becomes what is left. */
static Goal *take_next(Prover *prover, Goal *goal, const Theorem **theorem, const char *name) {
  Kernel *kernel = prover->kernel;
  Facts prefix = {0};
  const Theorem *body = facts_open(kernel, *theorem, &prefix);
  if (term_is(theorem_conclusion(body), BUILTIN_AND, NULL)) {
    *theorem = facts_release(kernel, prefix, derive_and_right(kernel, body));
    return goal_note(prover, goal, name, facts_release(kernel, prefix, derive_and_left(kernel, body)));
  }
  if (!term_is(theorem_conclusion(body), BUILTIN_EXISTS, NULL))
    return PROVER_REFUSE(prover, "there is no `exists` or `/\\` left for `%s` in %s", name ? name : "_",
                         prover_quote(prover, theorem_conclusion(*theorem)));
  goal = goal_obtain(prover, goal, skolemised(kernel, prefix, body), name, NULL);
  if (!goal) return NULL;
  *theorem = goal_newest(goal)->theorem;
  return goal_forget(prover, goal, goal_newest(goal));
}

/* What the citation leaves open becomes the first arguments of the functions. */
static const Theorem *with_open_variables_bound(Kernel *kernel, const Theorem *theorem) {
  Terms variables = {0};
  term_collect_variables(kernel, theorem_conclusion(theorem), &variables);
  for (size_t i = variables.count; i-- > 0;)
    if (variables.items[i]->is_unknown) theorem = theorem_generalise(kernel, variables.items[i], theorem);
  return theorem;
}

static const Theorem *read_source(Step *step, Goal **goal) {
  Prover *prover = step->prover;
  Citation citation;
  if (!step_expect_word(&step->reader, "using") || !step_read_theorem(step, *goal, &citation)) return NULL;
  const Theorem *theorem = with_open_variables_bound(prover->kernel, citation.theorem);
  if (citation.is_spatial)
    return PROVER_REFUSE(prover, "`%s` is an assertion, and `choose` needs a pure hypothesis or a theorem",
                         citation.name);
  if (theorem && theorem_conclusion(theorem)->has_unknown)
    return PROVER_REFUSE(prover, "nothing here decides a type in `%s`: give an argument with its type",
                         citation.name);
  if (citation.fact) *goal = goal_forget(prover, *goal, citation.fact);
  return theorem;
}

bool step_choose(Step *step) {
  Prover *prover = step->prover;
  Goal *goal = step->goal;
  VECTOR(const char *) names = {0};
  do {
    const char *name = NULL;
    if (step_at_word(&step->reader, "using")) step_report_expected(&step->reader, "a name for the function");
    if (!step_accept(&step->reader, TOKEN_UNDERSCORE) && !(name = step_read_bound_name(step))) return false;
    VECTOR_PUSH(prover->arena, &names, name);
  } while (step_accept(&step->reader, TOKEN_COMMA) || step_at_argument(&step->reader));
  if (names.count == 1) VECTOR_PUSH(prover->arena, &names, NULL);
  const Theorem *theorem = read_source(step, &goal);
  for (size_t i = 0; theorem && goal && i < names.count; i++) {
    const char *name = names.items[i];
    if (name && goal_uses_name(goal, name))
      return prover_fail(prover, "the name `%s` is in use already", name);
    goal = i + 1 < names.count ? take_next(prover, goal, &theorem, name)
                               : goal_note(prover, goal, name, theorem);
  }
  return theorem && goal;
}

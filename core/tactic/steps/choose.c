/* choose.c: Skolem functions for `forall x. premise -> exists y. …`.
 * Every type has an element, so a function takes the variables before its `exists`, and no premises. */
#include "tactic/wp/use_theorem.h"

#include "tactic/steps/step.h"

/* A theorem under its outer `forall`s and premises. */
typedef struct Opened {
  VECTOR(Fact) prefix;
  const Theorem *body;
} Opened;

static Opened open_prefix(Kernel *kernel, const Theorem *theorem) {
  Opened opened = {.body = theorem};
  for (const Term *parts[2];;) {
    Fact fact = {0};
    if (term_is(theorem_conclusion(opened.body), BUILTIN_FORALL, parts))
      fact.term = term_fresh_argument(kernel, parts[0], "x");
    else if (term_is(theorem_conclusion(opened.body), BUILTIN_IMPLIES, parts))
      fact = (Fact){NULL, parts[0], theorem_assume(kernel, parts[0])};
    else
      return opened;
    VECTOR_PUSH(kernel->arena, &opened.prefix, fact);
    opened.body = fact_supply(kernel, &fact, opened.body);
  }
}

static const Theorem *under_prefix(Kernel *kernel, const Opened *opened, const Theorem *theorem) {
  for (size_t i = opened->prefix.count; i-- > 0;)
    theorem = fact_release(kernel, &opened->prefix.items[i], theorem);
  return theorem;
}

/* From `exists y. P y`, `P (choose P)`. */
static const Theorem *of_chosen(Kernel *kernel, const Theorem *existence) {
  const Term *predicate = theorem_conclusion(existence)->argument;
  const Term *any = term_fresh_argument(kernel, predicate, "y");
  const Theorem *choice = derive_law(kernel, LAW_CHOICE, TERMS(predicate, any));
  return derive_mp(kernel, derive_law(kernel, LAW_EXISTS_ELIM, TERMS(predicate, right_side(choice))),
                   THEOREMS(existence, theorem_generalise(kernel, any, choice)));
}

/* From `prefix. exists y. P y`, `exists f. prefix. P (f variables)`. */
static const Theorem *skolemised(Kernel *kernel, const Opened *opened) {
  const Term *predicate = theorem_conclusion(opened->body)->argument;
  const Term *chooser = term_unary(kernel, BUILTIN_CHOOSE, predicate);
  for (size_t i = opened->prefix.count; i-- > 0;)
    if (!opened->prefix.items[i].theorem)
      chooser = term_lambda(kernel, opened->prefix.items[i].term, chooser);
  if (!chooser) return NULL;
  const Term *function =
      term_variable(kernel, term_fresh_argument(kernel, predicate, "f")->name, chooser->type);
  const Term *value = function;
  for (size_t i = 0; i < opened->prefix.count; i++)
    if (!opened->prefix.items[i].theorem) value = term_apply(kernel, value, opened->prefix.items[i].term);
  const Term *property = term_apply(kernel, predicate, value);
  for (size_t i = opened->prefix.count; i-- > 0;)
    property = fact_quantify(kernel, &opened->prefix.items[i], property);
  return theorem_mp(
      kernel, derive_law(kernel, LAW_EXISTS_INTRO, TERMS(term_lambda(kernel, function, property), chooser)),
      under_prefix(kernel, opened, of_chosen(kernel, opened->body)));
}

/* Gives `name` to the next witness or conjunct of `*theorem`, which becomes what is left. */
static Goal *take_next(Prover *prover, Goal *goal, const Theorem **theorem, const char *name) {
  Kernel *kernel = prover->kernel;
  Opened opened = open_prefix(kernel, *theorem);
  const Term *body = theorem_conclusion(opened.body);
  if (term_is(body, BUILTIN_AND, NULL)) {
    *theorem = under_prefix(kernel, &opened, derive_and_right(kernel, opened.body));
    return goal_note(prover, goal, name, under_prefix(kernel, &opened, derive_and_left(kernel, opened.body)));
  }
  if (!term_is(body, BUILTIN_EXISTS, NULL)) {
    prover_fail(prover, "there is no `exists` or `/\\` left for `%s` in %s", name ? name : "_",
                prover_quote(prover, theorem_conclusion(*theorem)));
    return NULL;
  }
  goal = goal_obtain(prover, goal, skolemised(kernel, &opened), name, NULL);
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
    prover_fail(prover, "`%s` is an assertion, and `choose` needs a pure hypothesis or a theorem",
                citation.name);
  else if (theorem && theorem_conclusion(theorem)->has_unknown)
    prover_fail(prover, "nothing here decides a type in `%s`: give an argument with its type", citation.name);
  else {
    if (citation.fact) *goal = goal_forget(prover, *goal, citation.fact);
    return theorem;
  }
  return NULL;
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

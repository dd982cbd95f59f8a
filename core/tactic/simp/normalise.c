/* normalise.c: bringing a pure goal and its hypotheses to normal form. */
#include "tactic/simp/simplifier.h"

static Goal *introduce_but_literals(Prover *prover, Goal *goal, bool *assumed) {
  for (const Term *denied = NULL;; *assumed = true) {
    while (builtin_of(goal->claim) == BUILTIN_FORALL) goal = goal_fix_all(prover, goal, SIZE_MAX, NULL);
    if (term_is(goal->claim, BUILTIN_NOT, &denied) && (is_comparison(denied) || is_constructed(denied)))
      return goal;
    Goal *next = goal_assume(prover, goal, NULL);
    if (!next) return goal;
    goal = next;
  }
}

static bool has_exists(Prover *prover, const Term *term) {
  Constants constants = constants_of(prover, term);
  for (size_t i = 0; i < constants.count; i++)
    if (constants.items[i]->builtin == BUILTIN_EXISTS) return true;
  return false;
}

/* Both instances of `forall b : bool. … exists …`, whose witnesses no rewriting would reach; else NULL. */
static const Theorem *both_instances(Prover *prover, const Fact *fact) {
  Kernel *kernel = prover->kernel;
  if (builtin_of(fact->term) != BUILTIN_FORALL ||
      !type_is(type_domain(fact->term->argument->type), TYPE_BOOL) || !has_exists(prover, fact->term))
    return NULL;
  const Theorem *first = theorem_specialise(kernel, fact->theorem, term_bool(kernel, true));
  if (builtin_of(theorem_conclusion(first)) == BUILTIN_FORALL) return NULL; /* Each would double the count. */
  return derive_and(kernel, first, theorem_specialise(kernel, fact->theorem, term_bool(kernel, false)));
}

/* The goal with `fact` in simpler pieces or substituted away; or NULL. */
static Goal *take_apart(Prover *prover, Goal *goal, const Fact *fact) {
  Builtin builtin = builtin_of(fact->term);
  if (builtin == BUILTIN_TRUE) return goal_forget(prover, goal, fact);
  if (builtin == BUILTIN_EQUAL) return goal_substitute(prover, goal, fact);
  if (builtin == BUILTIN_EXISTS)
    return goal_forget(prover, goal_obtain(prover, goal, fact->theorem, NULL, NULL), fact);
  const Theorem *both = both_instances(prover, fact);
  if (both) return goal_replace(prover, goal, fact, both);
  Theorems components = {0};
  if (!derive_components(prover->kernel, fact->theorem, &components)) return NULL;
  for (size_t i = 1; i < components.count; i++) goal = goal_note(prover, goal, NULL, components.items[i]);
  return goal_replace(prover, goal, fact, components.items[0]);
}

/* NULL if a hypothesis is `false`, and has closed the goal. */
static Goal *take_hypotheses_apart(Prover *prover, Goal *goal, bool *changed) {
  for (size_t i = 0; i < goal->facts.count;) {
    const Fact *fact = goal->facts.items[i++];
    if (!fact->theorem) continue;
    if (builtin_of(fact->term) == BUILTIN_FALSE && goal_close_absurd(prover, goal, fact->theorem))
      return NULL;
    Goal *next = take_apart(prover, goal, fact);
    if (!next) continue;
    *changed |= builtin_of(fact->term) != BUILTIN_TRUE;
    i = builtin_of(fact->term) == BUILTIN_EQUAL ? 0 : i - 1;
    goal = next;
  }
  return goal;
}

/* A hypothesis that only something general proves may be the very instance that the search would not find. */
static bool is_worth_keeping(Kernel *kernel, const Theorem *equation) {
  const Term *hypothesis = left_side(equation);
  if (builtin_of(right_side(equation)) != BUILTIN_TRUE || !hypothesis->newest ||
      builtin_of(hypothesis) == BUILTIN_FORALL)
    return false;
  for (size_t i = 0; i < theorem_hypothesis_count(equation); i++)
    if (builtin_of(theorem_hypothesis(equation, i)) == BUILTIN_FORALL) return true;
  return theorem_hypothesis_count(equation) == 0 &&
         builtin_of(converted(hypothesis, convert_reduce(kernel, hypothesis))) != BUILTIN_TRUE;
}

/* The same for an equation that another hypothesis helped to prove, though it needs none. */
static bool is_general_instance(Simplifier *simplifier, const Theorem *equation) {
  if (!simplifier->lemmas.keeps_instances || builtin_of(right_side(equation)) != BUILTIN_TRUE ||
      builtin_of(left_side(equation)) != BUILTIN_EQUAL || theorem_hypothesis_count(equation) == 0)
    return false;
  if (theorem_assumes(simplifier->kernel, equation, left_side(equation))) return false;
  const Theorem *alone = simplify_hypothesis(simplifier, simplifier->listed, left_side(equation));
  return alone && is_worth_keeping(simplifier->kernel, alone);
}

/* As `perm xs ys` is, after which no fact about it would match. */
static bool loses_its_predicate(const Theorem *equation) {
  const Constant *head = head_constant(left_side(equation));
  return head && head->kind == CONSTANT_DEFINED && builtin_of(right_side(equation)) == BUILTIN_FORALL;
}

/* Simplifies each hypothesis by those that come before it, or by those that come after. */
static Goal *simplify_hypotheses(Simplifier *simplifier, Goal *goal, bool backwards,
                                 const Assumptions **known, bool *changed) {
  *known = simplifier->listed;
  Facts facts = goal->facts;
  for (size_t i = 0; i < facts.count; i++) {
    const Fact *fact = facts.items[backwards ? facts.count - 1 - i : i];
    if (!fact->theorem) continue;
    const Theorem *equation = simplify_hypothesis(simplifier, *known, fact->term);
    if (equation && !is_worth_keeping(simplifier->kernel, equation) &&
        !is_general_instance(simplifier, equation)) {
      if (loses_its_predicate(equation)) goal = note_consequences(simplifier->prover, goal, fact->theorem);
      goal = goal_replace(simplifier->prover, goal, fact,
                          theorem_convert(simplifier->kernel, equation, fact->theorem));
      fact = goal->introduced;
      *changed |= builtin_of(fact->term) != BUILTIN_TRUE;
      if (builtin_of(fact->term) == BUILTIN_FALSE) break;
    }
    *known = assume_theorem(simplifier, *known, fact->theorem);
  }
  return goal;
}

static size_t hypothesis_count(const Goal *goal) {
  size_t count = 0;
  for (size_t i = 0; i < goal->facts.count; i++) count += goal->facts.items[i]->theorem != NULL;
  return count;
}

/* Passes go each way in turn, until two in a row change nothing. The claim is tried after the first, which is
 * usually enough. */
Goal *normalise(Simplifier *simplifier, Goal *goal, const Assumptions **known) {
  Prover *prover = simplifier->prover;
  size_t quiet_passes = *known ? 2 : 0;
  for (size_t pass = 0; goal; pass++) {
    bool changed = false;
    goal = introduce_but_literals(prover, goal, &changed);
    if (goal_close(prover, goal, goal_assumption(prover, goal, goal->claim))) return NULL;
    if (!(goal = take_hypotheses_apart(prover, goal, &changed))) break;
    if (changed) quiet_passes = 0;
    if (quiet_passes < 2) {
      changed = false;
      goal = simplify_hypotheses(simplifier, goal, pass % 2 == 1, known, &changed);
      quiet_passes = hypothesis_count(goal) <= 1 ? 2 : changed ? 1 : quiet_passes + 1;
      changed = false;
      if (!(goal = take_hypotheses_apart(prover, goal, &changed))) break;
      if (changed) quiet_passes = 0;
      if (changed && pass < NORMALISING_PASSES) continue;
      if (changed) *known = assume_hypotheses(simplifier, goal, NULL);
    }
    const Term *claim = goal->claim;
    const Theorem *equation = simplify_term(simplifier, *known, claim);
    if (goal_close(prover, goal, derive_if_true(prover->kernel, claim, equation))) return NULL;
    if (!(goal = goal_convert(prover, goal, equation))) break;
    Builtin builtin = builtin_of(goal->claim);
    bool opens = claim != goal->claim &&
                 (builtin == BUILTIN_FORALL || builtin == BUILTIN_IMPLIES || builtin == BUILTIN_NOT);
    if (pass >= NORMALISING_PASSES || (quiet_passes >= 2 && !opens)) break;
  }
  return goal;
}

#include "tactic/separation/destruct.h"

#include "tactic/separation/branch.h"
#include "tactic/separation/marks.h"

const char *hypothesis_name(Prover *prover, const Goal *goal, const Term *assertion) {
  Terms variables = {0};
  if (!is_call(prover, assertion, KNOWN_conditioned, NULL))
    term_collect_variables(prover->kernel, assertion, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (variables.items[i] == assertion || is_random(prover, variables.items[i]->type))
      return goal_fresh_name(prover, goal, text_format(prover->arena, "H%s", variables.items[i]->name));
  return goal_fresh_name(prover, goal, "H");
}

const char *supply_next(NameSupply *supply) {
  if (!supply) return NULL;
  const char *name = supply->used < supply->names.count ? supply->names.items[supply->used++] : NULL;
  if (!name) name = supply->suggestion;
  supply->suggestion = NULL;
  return name;
}

bool pattern_is_available(Prover *prover, const Goal *goal, const Pattern *pattern) {
  if (pattern->kind != PATTERN_NAME || !goal_uses_name(goal, pattern->name)) return true;
  return prover_fail(prover, "the name `%s` is in use already", pattern->name);
}

/* The name that a pattern gives to a variable: NULL for ours to choose. False if it is no such pattern. */
static bool variable_name(Prover *prover, const Goal *goal, const Pattern *pattern, const char **name) {
  *name = pattern->name;
  if (pattern->left) return prover_fail(prover, "a variable takes a name, `_` or `?` as its pattern");
  return pattern_is_available(prover, goal, pattern);
}

static bool does_not_fit(Prover *prover, const Pattern *pattern, const Term *term) {
  const char *need = pattern->kind == PATTERN_BOTH     ? "`(…, …)` needs a conjunction or `exists`"
                     : pattern->kind == PATTERN_EITHER ? "`(… | …)` needs a disjunction"
                                                       : "`>` needs an update";
  return prover_fail(prover, "the pattern %s, but the hypothesis is %s", need, prover_quote(prover, term));
}

/* ---- Pure hypotheses ---- */

static Goal *digest_newest(Prover *prover, Goal *goal);

static Goal *digest_theorem(Prover *prover, Goal *goal, const Theorem *theorem) {
  Theorems conjuncts = {0};
  derive_conjuncts(prover->kernel, theorem, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *conjunct = theorem_conclusion(conjuncts.items[i]);
    if (term_is(conjunct, BUILTIN_EXISTS, NULL))
      goal = digest_newest(prover, goal_obtain(prover, goal, conjuncts.items[i], NULL, NULL));
    else if (!term_is(conjunct, BUILTIN_TRUE, NULL))
      goal = goal_note(prover, goal, NULL, conjuncts.items[i]);
  }
  return goal;
}

static Goal *digest_newest(Prover *prover, Goal *goal) {
  const Fact *fact = goal_newest(goal);
  return fact ? digest_theorem(prover, goal_forget(prover, goal, fact), fact->theorem) : NULL;
}

bool destruct_newest(Prover *prover, Goal *goal, const Pattern *pattern) {
  const Fact *fact = goal_newest(goal);
  return fact && destruct_theorem(prover, goal_forget(prover, goal, fact), fact->theorem, pattern);
}

static bool destruct_pure_pair(Prover *prover, Goal *goal, const Theorem *theorem, const Pattern *pattern) {
  const char *name = NULL;
  if (term_is(theorem_conclusion(theorem), BUILTIN_EXISTS, NULL))
    return variable_name(prover, goal, pattern->left, &name) &&
           destruct_newest(prover, goal_obtain(prover, goal, theorem, name, NULL), pattern->right);
  if (!term_is(theorem_conclusion(theorem), BUILTIN_AND, NULL))
    return does_not_fit(prover, pattern, theorem_conclusion(theorem));
  if (!destruct_theorem(prover, goal, derive_and_left(prover->kernel, theorem), pattern->left)) return false;
  Goals leaves = goal_leaves(prover, goal);
  for (size_t i = 0; i < leaves.count; i++)
    if (!destruct_theorem(prover, leaves.items[i], derive_and_right(prover->kernel, theorem), pattern->right))
      return false;
  return true;
}

bool destruct_theorem(Prover *prover, Goal *goal, const Theorem *theorem, const Pattern *pattern) {
  Goal *left = NULL;
  Goal *right = NULL;
  if (!goal || !theorem) return false;
  switch (pattern->kind) {
  case PATTERN_ANY: return digest_theorem(prover, goal, theorem) != NULL;
  case PATTERN_DROP: return true;
  case PATTERN_NAME:
    return pattern_is_available(prover, goal, pattern) && goal_note(prover, goal, pattern->name, theorem);
  case PATTERN_BOTH: return destruct_pure_pair(prover, goal, theorem, pattern);
  case PATTERN_EITHER:
    if (!goal_either(prover, goal, theorem, NULL, &left, &right)) break;
    return destruct_newest(prover, left, pattern->left) && destruct_newest(prover, right, pattern->right);
  case PATTERN_UPDATE: break;
  }
  return does_not_fit(prover, pattern, theorem_conclusion(theorem));
}

/* ---- Hypotheses of the proof mode ---- */

/* Makes the first hypothesis, a pure assertion, the newest pure one. */
static Goal *move_to_pure(Prover *prover, Goal *goal) {
  return goal_assume(prover, mode_lost_first(eliminate_first(prover, goal)), NULL);
}

static Goal *open_exists(Prover *prover, Goal *goal, const char *name) {
  if (!name) name = term_fresh_argument(prover->kernel, mode_first(goal)->argument, "x")->name;
  return goal_fix(prover, eliminate_first(prover, goal), name);
}

/* Makes two hypotheses of `P ** Q`. P comes first, and is shown first. */
static Goal *open_sep(Prover *prover, Goal *goal, uint32_t *right_rank) {
  goal = mode_gained_first(prover, eliminate_first(prover, goal));
  if (!goal) return NULL;
  Label *labels = goal->labels.items; /* New, so not shared yet. */
  *right_rank = labels[0].rank;
  labels[0].rank = labels[1].rank;
  labels[1] = (Label){NULL, *right_rank};
  return goal;
}

/* One step that brings `**` to the top of the first hypothesis without losing anything. */
static Goal *expose(Prover *prover, Goal *goal) {
  const Theorem *parts = marked_from(prover, goal, "decomposes", mode_first(goal));
  bool is_equation = term_is(theorem_conclusion(parts), BUILTIN_EQUAL, NULL);
  return is_equation ? mode_convert_first(prover, goal, parts) : mode_weaken_first(prover, goal, parts);
}

Goal *digest_first(Prover *prover, Goal *goal, NameSupply *supply) {
  const Term *hypothesis = mode_first(goal);
  if (!hypothesis) return NULL;
  budget_descend(prover->arena->budget);
  Goal *next = NULL;
  uint32_t rank = 0;
  if (is_call(prover, hypothesis, KNOWN_pure, NULL)) {
    goal = digest_newest(prover, move_to_pure(prover, goal));
  } else if (is_call(prover, hypothesis, KNOWN_there_exists, NULL)) {
    goal = digest_first(prover, open_exists(prover, goal, supply_next(supply)), supply);
  } else if (is_call(prover, hypothesis, KNOWN_sep, NULL)) {
    goal = digest_first(prover, open_sep(prover, goal, &rank), supply);
    goal = digest_first(prover, mode_focus_rank(prover, goal, rank), supply);
  } else if ((next = expose(prover, goal)) ||
             (next = mode_weaken_first(prover, goal, cond_lift(prover, goal, hypothesis)))) {
    goal = digest_first(prover, next, supply);
  }
  budget_ascend(prover->arena->budget);
  return goal;
}

Goal *mode_start(Prover *prover, Goal *goal) {
  Goal *entered = mode_enter(prover, goal);
  return entered != goal && entered && entered->labels.count ? digest_first(prover, entered, NULL) : entered;
}

static bool destruct_sep(Prover *prover, Goal *goal, const Pattern *pattern) {
  uint32_t rank = 0;
  if (!destruct_first(prover, open_sep(prover, goal, &rank), pattern->left)) return false;
  Goals leaves = goal_leaves(prover, goal);
  for (size_t i = 0; i < leaves.count; i++)
    if (!destruct_first(prover, mode_focus_rank(prover, leaves.items[i], rank), pattern->right)) return false;
  return true;
}

/* A pattern that looks inside a defined assertion opens it. */
static bool destruct_unfolded(Prover *prover, Goal *goal, const Pattern *pattern) {
  const Term *hypothesis = mode_first(goal);
  const Theorem *unfolded = is_shared(prover, hypothesis) ? NULL : convert_unfold(prover, hypothesis);
  const Constant *head = head_constant(right_side(unfolded));
  if (!unfolded || (head && head->kind == CONSTANT_CASES)) return does_not_fit(prover, pattern, hypothesis);
  return destruct_first(prover, mode_convert_first(prover, goal, unfolded), pattern);
}

static bool destruct_pair(Prover *prover, Goal *goal, const Pattern *pattern) {
  const Term *hypothesis = mode_first(goal);
  const char *name = NULL;
  if (is_call(prover, hypothesis, KNOWN_sep, NULL)) return destruct_sep(prover, goal, pattern);
  if (is_call(prover, hypothesis, KNOWN_there_exists, NULL))
    return variable_name(prover, goal, pattern->left, &name) &&
           destruct_first(prover, open_exists(prover, goal, name), pattern->right);
  Goal *exposed = expose(prover, goal);
  if (exposed) return destruct_first(prover, exposed, pattern);
  if (!is_call(prover, hypothesis, KNOWN_conj, NULL)) return destruct_unfolded(prover, goal, pattern);
  bool keeps_right = pattern->right->kind != PATTERN_DROP;
  if (!keeps_right || pattern->left->kind == PATTERN_DROP)
    return destruct_first(prover,
                          mode_weaken_first(prover, goal, projection(prover, hypothesis, keeps_right)),
                          keeps_right ? pattern->right : pattern->left);
  return prover_fail(prover,
                     "the two sides of %s share their resources, and neither is persistent: keep one, with "
                     "`_` for the other",
                     prover_quote(prover, hypothesis));
}

static bool destruct_update(Prover *prover, Goal *goal, const Pattern *pattern) {
  if (!is_call(prover, mode_first(goal), KNOWN_update, NULL))
    return does_not_fit(prover, pattern, mode_first(goal));
  Goal *updated = eliminate_first(prover, goal);
  if (updated) return destruct_first(prover, updated, pattern->left);
  return prover_fail(prover,
                     "an update can be opened only where the conclusion is an update, a `wp` or pure");
}

bool destruct_first(Prover *prover, Goal *goal, const Pattern *pattern) {
  const Term *hypothesis = mode_first(goal);
  Goal *sides = NULL;
  if (!hypothesis) return false;
  if (pattern->kind == PATTERN_ANY) return digest_first(prover, goal, NULL) != NULL;
  if (is_call(prover, hypothesis, KNOWN_pure, NULL))
    return destruct_newest(prover, move_to_pure(prover, goal), pattern);
  switch (pattern->kind) {
  case PATTERN_DROP: return mode_drop_first(prover, goal) != NULL;
  case PATTERN_NAME:
    return pattern_is_available(prover, goal, pattern) && mode_name_first(prover, goal, pattern->name);
  case PATTERN_BOTH: return destruct_pair(prover, goal, pattern);
  case PATTERN_UPDATE: return destruct_update(prover, goal, pattern);
  default:
    sides = is_call(prover, hypothesis, KNOWN_disj, NULL) ? eliminate_first(prover, goal) : NULL;
    if (!sides) return destruct_unfolded(prover, goal, pattern);
    return destruct_first(prover, &sides[0], pattern->left) &&
           destruct_first(prover, &sides[1], pattern->right);
  }
}

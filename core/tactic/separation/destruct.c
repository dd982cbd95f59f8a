#include "tactic/separation/destruct.h"

#include "tactic/conditioning/conditioning.h"
#include "tactic/separation/instances.h"

const char *hypothesis_name(Prover *prover, const Goal *goal, const Term *assertion) {
  Terms variables = {0};
  if (!is_call(prover, assertion, KNOWN_conditioned, NULL))
    term_collect_variables(prover->kernel, assertion, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (variables.items[i] == assertion || is_random(prover, variables.items[i]->type))
      return goal_fresh_name(prover, goal, text_format(prover->arena, "H%s", variables.items[i]->name));
  return goal_fresh_name(prover, goal, "H");
}

static bool is_available(Prover *prover, const Goal *goal, const Pattern *pattern) {
  if (pattern->kind != PATTERN_NAME || !goal_uses_name(goal, pattern->name)) return true;
  return prover_fail(prover, "the name `%s` is in use already", pattern->name);
}

/* The name that a pattern gives to a variable: NULL for ours to choose. False if it is no such pattern. */
static bool variable_name(Prover *prover, const Goal *goal, const Pattern *pattern, const char **name) {
  *name = pattern->name;
  if (pattern->left) return prover_fail(prover, "a variable takes a name, `_` or `?` as its pattern");
  return is_available(prover, goal, pattern);
}

static bool does_not_fit(Prover *prover, const Pattern *pattern, const Term *term) {
  const char *need = pattern->kind == PATTERN_BOTH     ? "`(…, …)` needs a conjunction or `exists`"
                     : pattern->kind == PATTERN_EITHER ? "`(… | …)` needs a disjunction"
                                                       : "`>` needs an update";
  return prover_fail(prover, "the pattern %s, but the hypothesis is %s", need, prover_quote(prover, term));
}

/* ---- Pure hypotheses ---- */

/* The newest hypothesis, taken out of the goal. */
static const Theorem *take_newest(Prover *prover, Goal **goal) {
  const Fact *fact = goal_newest(*goal);
  *goal = goal_forget(prover, *goal, fact);
  return fact ? fact->theorem : NULL;
}

static Goal *digest_theorem(Prover *prover, Goal *goal, const Theorem *theorem) {
  Theorems conjuncts = {0};
  derive_conjuncts(prover->kernel, theorem, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++) {
    const Term *conjunct = theorem_conclusion(conjuncts.items[i]);
    if (term_is(conjunct, BUILTIN_EXISTS, NULL)) {
      goal = goal_obtain(prover, goal, conjuncts.items[i], NULL, NULL);
      const Theorem *body = take_newest(prover, &goal);
      goal = digest_theorem(prover, goal, body);
    } else if (!term_is(conjunct, BUILTIN_TRUE, NULL)) {
      goal = goal_note(prover, goal, NULL, conjuncts.items[i]);
    }
  }
  return goal;
}

static bool destruct_newest(Prover *prover, Goal *goal, const Pattern *pattern) {
  const Theorem *theorem = take_newest(prover, &goal);
  return destruct_theorem(prover, goal, theorem, pattern);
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
    return is_available(prover, goal, pattern) && goal_note(prover, goal, pattern->name, theorem);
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
  return goal_assume(
      prover, mode_lost_first(goal_because(prover, goal, LEMMA_TOWARDS(prover, mode_pure, goal->claim))),
      NULL);
}

static Goal *open_exists(Prover *prover, Goal *goal, const char *name) {
  if (!name) name = term_fresh_argument(prover->kernel, mode_first(goal)->argument, "x")->name;
  return goal_fix(prover, goal_because(prover, goal, LEMMA_TOWARDS(prover, mode_exists, goal->claim)), name);
}

/* Makes two hypotheses of `P ** Q`. P comes first, and is shown first. */
static Goal *open_sep(Prover *prover, Goal *goal, uint32_t *right_rank) {
  goal = mode_gained_first(prover, goal_because(prover, goal, LEMMA_TOWARDS(prover, mode_sep, goal->claim)));
  if (!goal) return NULL;
  Label *labels = goal->labels.items; /* New, so not shared yet. */
  Label added = labels[0];
  labels[0] = (Label){NULL, labels[1].rank};
  labels[1] = added;
  *right_rank = added.rank;
  return goal;
}

/* `P /\ Q |- P ** Q`, if either side is persistent. */
static const Theorem *conjunction_as_sep(Prover *prover, const Goal *goal, const Term *const *sides) {
  for (size_t i = 0; i < 2; i++) {
    const Theorem *persistent =
        class_prove(prover, goal, KNOWN_CALL(prover->theory, KNOWN_is_persistent, sides[i]));
    const Rule *rule = rule_known(prover, i == 0 ? KNOWN_conj_sep_left : KNOWN_conj_sep_right);
    if (persistent) return theorem_mp(prover->kernel, rule_at(prover->kernel, rule, 2, sides), persistent);
  }
  return NULL;
}

/* One step that brings `**` or `exists` to the top of the first hypothesis without losing anything. */
static Goal *expose(Prover *prover, Goal *goal) {
  const Term *hypothesis = mode_first(goal);
  const Term *parts[3];
  if (is_call(prover, hypothesis, KNOWN_stores, parts))
    return mode_convert_first(prover, goal, convert_unfold(prover, hypothesis));
  if (is_call(prover, hypothesis, KNOWN_conj, parts))
    return mode_weaken_first(prover, goal, conjunction_as_sep(prover, goal, parts));
  if (!is_call(prover, hypothesis, KNOWN_surely, NULL)) return NULL;
  const Theorem *halves = rule_rewrite(prover->kernel, rule_known(prover, KNOWN_sure_and), hypothesis);
  if (!halves) halves = rule_rewrite(prover->kernel, rule_known(prover, KNOWN_sure_pair), hypothesis);
  return halves ? mode_convert_first(prover, goal, halves) : NULL;
}

Goal *digest_first(Prover *prover, Goal *goal, NameSupply *supply) {
  const Term *hypothesis = mode_first(goal);
  if (!hypothesis) return NULL;
  budget_descend(prover->arena->budget);
  Goal *next = NULL;
  uint32_t rank = 0;
  if (is_call(prover, hypothesis, KNOWN_pure, NULL)) {
    goal = move_to_pure(prover, goal);
    const Theorem *theorem = take_newest(prover, &goal);
    goal = digest_theorem(prover, goal, theorem);
  } else if (is_call(prover, hypothesis, KNOWN_there_exists, NULL)) {
    goal = digest_first(prover, open_exists(prover, goal, supply_next(supply)), supply);
  } else if (is_call(prover, hypothesis, KNOWN_sep, NULL)) {
    goal = digest_first(prover, open_sep(prover, goal, &rank), supply);
    goal = digest_first(prover, mode_focus(prover, goal, rank_index(goal, rank)), supply);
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
    if (!destruct_first(prover, mode_focus(prover, leaves.items[i], rank_index(leaves.items[i], rank)),
                        pattern->right))
      return false;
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
  const Term *sides[2];
  const char *name = NULL;
  if (is_call(prover, hypothesis, KNOWN_sep, NULL)) return destruct_sep(prover, goal, pattern);
  if (is_call(prover, hypothesis, KNOWN_there_exists, NULL))
    return variable_name(prover, goal, pattern->left, &name) &&
           destruct_first(prover, open_exists(prover, goal, name), pattern->right);
  Goal *exposed = expose(prover, goal);
  if (exposed) return destruct_first(prover, exposed, pattern);
  if (!is_call(prover, hypothesis, KNOWN_conj, sides)) return destruct_unfolded(prover, goal, pattern);
  if (pattern->right->kind == PATTERN_DROP)
    return destruct_first(
        prover, mode_weaken_first(prover, goal, LEMMA_AT(prover, conj_elim_left, sides[0], sides[1])),
        pattern->left);
  if (pattern->left->kind == PATTERN_DROP)
    return destruct_first(
        prover, mode_weaken_first(prover, goal, LEMMA_AT(prover, conj_elim_right, sides[0], sides[1])),
        pattern->right);
  return prover_fail(prover,
                     "the two sides of %s share their resources, and neither is persistent: keep one, with "
                     "`_` for the other",
                     prover_quote(prover, hypothesis));
}

static bool destruct_update(Prover *prover, Goal *goal, const Pattern *pattern) {
  if (!is_call(prover, mode_first(goal), KNOWN_update, NULL))
    return does_not_fit(prover, pattern, mode_first(goal));
  const KnownName rules[] = {KNOWN_mode_update, KNOWN_mode_update_wp, KNOWN_mode_update_pure};
  for (size_t i = 0; i < ARRAY_LENGTH(rules); i++) {
    Goal *updated =
        goal_because(prover, goal, rule_towards(prover->kernel, rule_known(prover, rules[i]), goal->claim));
    if (updated) return destruct_first(prover, updated, pattern->left);
  }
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
    return is_available(prover, goal, pattern) && mode_name_first(prover, goal, pattern->name);
  case PATTERN_BOTH: return destruct_pair(prover, goal, pattern);
  case PATTERN_UPDATE: return destruct_update(prover, goal, pattern);
  default:
    sides = goal_split(prover, goal, LEMMA_TOWARDS(prover, mode_disj, goal->claim), 2);
    if (!sides) return destruct_unfolded(prover, goal, pattern);
    return destruct_first(prover, &sides[0], pattern->left) &&
           destruct_first(prover, &sides[1], pattern->right);
  }
}

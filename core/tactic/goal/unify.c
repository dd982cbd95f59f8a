/* unify.c: unification, by matching in both directions. */
#include "tactic/goal/match.h"

typedef struct Unification {
  Kernel *kernel;
  Unifier *unifier;
  Terms bound; /* The variables of the binders that both terms are under. */
} Unification;

static const Term *filled(const Unification *state, const Term *term) {
  for (size_t i = 0; i < state->unifier->count; i++) term = match_fill(&state->unifier->items[i], term);
  return term;
}

static bool is_unknown_type(const Type *type) {
  return type->has_unknown && !type->former;
}

/* Gives one unknown a value, at the first place where the two types differ. False if none can have one. */
static bool bind_type(Match *match, const Type *left, const Type *right) {
  if (is_unknown_type(left)) return !type_contains(right, left) && match_type(match, left, right);
  if (is_unknown_type(right)) return bind_type(match, right, left);
  for (uint32_t i = 0; left->former && left->former == right->former && i < left->former->arity; i++)
    if (!type_equal(left->arguments[i], right->arguments[i]))
      return bind_type(match, left->arguments[i], right->arguments[i]);
  return false;
}

/* Brings both terms up to date, too. */
static bool unify_types(Unification *state, const Term **left, const Term **right) {
  *left = filled(state, *left);
  *right = filled(state, *right);
  while (*left && *right && !type_equal((*left)->type, (*right)->type)) {
    Match match = {.kernel = state->kernel};
    if (!bind_type(&match, (*left)->type, (*right)->type)) return false;
    VECTOR_PUSH(state->kernel->arena, state->unifier, match);
    *left = match_fill(&match, *left);
    *right = match_fill(&match, *right);
  }
  return *left && *right;
}

/* Matching takes the unknowns of `term` for constants. Comparing the results is the occurs check. */
static bool by_matching(Unification *state, const Term *pattern, const Term *term) {
  Match match = {.kernel = state->kernel};
  if (!pattern->has_unknown || !match_term(&match, pattern, term) ||
      !term_equal(state->kernel, match_fill(&match, pattern), match_fill(&match, term)))
    return false;
  for (size_t i = 0; i < match.values.terms.count; i++)
    if (mentions_any_variable(state->kernel, match.values.terms.items[i].value, state->bound)) return false;
  VECTOR_PUSH(state->kernel->arena, state->unifier, match);
  return true;
}

static bool solve(Unification *state, const Term *left, const Term *right);

static bool solve_under_binder(Unification *state, const Term *left, const Term *right) {
  Kernel *kernel = state->kernel;
  const Term *variable = term_fresh_argument(kernel, left, "x");
  VECTOR_PUSH(kernel->arena, &state->bound, variable);
  bool is_solved = solve(state, term_apply(kernel, left, variable), term_apply(kernel, right, variable));
  state->bound.count--;
  return is_solved;
}

static bool solve(Unification *state, const Term *left, const Term *right) {
  budget_spend(state->kernel->arena->budget, 1);
  if (!unify_types(state, &left, &right)) return false;
  if (term_equal(state->kernel, left, right) || by_matching(state, left, right) ||
      by_matching(state, right, left))
    return true;
  if (left->kind == TERM_LAMBDA || right->kind == TERM_LAMBDA) return solve_under_binder(state, left, right);
  return left->kind == TERM_APPLY && right->kind == TERM_APPLY &&
         solve(state, left->function, right->function) && solve(state, left->argument, right->argument);
}

bool unify(Kernel *kernel, const Term *left, const Term *right, Unifier *unifier) {
  return solve(&(Unification){kernel, unifier, {0}}, left, right);
}

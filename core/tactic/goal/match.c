#include "tactic/goal/match.h"

typedef struct Problem {
  const Term *pattern, *term;
  Terms bound; /* The variables of the binders that both are under. */
} Problem;

typedef struct Matcher {
  Match *match;
  Kernel *kernel;
  VECTOR(Problem) waiting;
} Matcher;

bool match_type(Match *match, const Type *pattern, const Type *type) {
  if (!pattern || !type) return false;
  if (!pattern->has_unknown) return type_equal(pattern, type);
  if (!pattern->former) return type_match(match->kernel, pattern, type, &match->values.types);
  if (pattern->former != type->former) return false;
  for (uint32_t i = 0; i < pattern->former->arity; i++)
    if (!match_type(match, pattern->arguments[i], type->arguments[i])) return false;
  return true;
}

const Term *match_value(const Match *match, const Term *unknown) {
  for (size_t i = 0; i < match->values.terms.count; i++)
    if (match->values.terms.items[i].variable->id == unknown->id) return match->values.terms.items[i].value;
  return NULL;
}

/* The values alone, for a pattern whose types have been filled in. */
static Substitution retyped_values(const Match *match) {
  Substitution types = {.types = match->values.types};
  Substitution values = {0};
  for (size_t i = 0; i < match->values.terms.count; i++) {
    TermBinding binding = match->values.terms.items[i];
    binding.variable = term_substitute(match->kernel, &types, binding.variable);
    VECTOR_PUSH(match->kernel->arena, &values.terms, binding);
  }
  return values;
}

const Term *match_fill(const Match *match, const Term *pattern) {
  if (!pattern || !pattern->has_unknown) return pattern;
  if (match->values.types.count == 0) return term_substitute(match->kernel, &match->values, pattern);
  Substitution values = retyped_values(match);
  pattern = term_substitute(match->kernel, &(Substitution){.types = match->values.types}, pattern);
  return term_substitute(match->kernel, &values, pattern);
}

const Theorem *match_fill_theorem(const Match *match, const Theorem *theorem) {
  if (match->values.types.count == 0) return theorem_instantiate(match->kernel, &match->values, theorem);
  Substitution values = retyped_values(match);
  theorem = theorem_instantiate(match->kernel, &(Substitution){.types = match->values.types}, theorem);
  return theorem_instantiate(match->kernel, &values, theorem);
}

static bool is_among(const Term *term, const Terms *variables, size_t count) {
  for (size_t i = 0; i < count; i++)
    if (term->kind == TERM_VARIABLE && variables->items[i]->id == term->id) return true;
  return false;
}

static bool bind(Matcher *matcher, const Term *unknown, const Term *value, const Terms *bound) {
  for (size_t i = 0; i < bound->count; i++)
    if (term_has_variable(matcher->kernel, value, bound->items[i])) return false;
  if (!value || !match_type(matcher->match, unknown->type, value->type)) return false;
  VECTOR_PUSH(matcher->kernel->arena, &matcher->match->values.terms, (TermBinding){unknown, value});
  return true;
}

static bool solve(Matcher *matcher, Problem problem);

static bool solve_in_parts(Matcher *matcher, Problem problem) {
  const Term *pattern = problem.pattern;
  const Term *term = problem.term;
  return term->kind == TERM_APPLY &&
         solve(matcher, (Problem){pattern->function, term->function, problem.bound}) &&
         solve(matcher, (Problem){pattern->argument, term->argument, problem.bound});
}

/* The pattern is `F a1 … an`, with F unknown. */
static bool solve_flexible(Matcher *matcher, Problem problem) {
  Kernel *kernel = matcher->kernel;
  const Term *head = term_head(problem.pattern);
  const Term *value = match_value(matcher->match, head);
  if (value && head == problem.pattern) return term_equal(kernel, value, problem.term);
  if (value)
    return solve(matcher,
                 (Problem){match_fill(matcher->match, problem.pattern), problem.term, problem.bound});
  Terms arguments = head == problem.pattern ? (Terms){0} : term_arguments(kernel, problem.pattern);
  value = problem.term;
  for (size_t i = arguments.count; i-- > 0;) {
    const Term *argument = arguments.items[i];
    if (!is_among(argument, &problem.bound, problem.bound.count) || is_among(argument, &arguments, i)) {
      VECTOR_PUSH(kernel->arena, &matcher->waiting, problem);
      return true;
    }
    value = term_lambda(kernel, argument, value);
  }
  return bind(matcher, head, value, &problem.bound);
}

static bool solve_under_binder(Matcher *matcher, Problem problem) {
  Kernel *kernel = matcher->kernel;
  if (!match_type(matcher->match, problem.pattern->type, problem.term->type)) return false;
  if (problem.pattern->type->has_unknown)
    problem.pattern =
        term_substitute(kernel, &(Substitution){.types = matcher->match->values.types}, problem.pattern);
  const Term *variable =
      term_fresh_argument(kernel, problem.term, problem.pattern->name ? problem.pattern->name : "x");
  problem.bound.capacity = problem.bound.count; /* Waiting problems share the array. */
  VECTOR_PUSH(kernel->arena, &problem.bound, variable);
  problem.pattern = term_apply(kernel, problem.pattern, variable);
  problem.term = term_apply(kernel, problem.term, variable);
  return solve(matcher, problem);
}

static bool solve(Matcher *matcher, Problem problem) {
  const Term *pattern = problem.pattern;
  const Term *term = problem.term;
  if (!pattern || !term) return false;
  if (!pattern->has_unknown) return term_equal(matcher->kernel, pattern, term);
  budget_spend(matcher->kernel->arena->budget, 1);
  if (is_unknown_variable(term_head(pattern))) return solve_flexible(matcher, problem);
  if (pattern->kind == TERM_LAMBDA || term->kind == TERM_LAMBDA) return solve_under_binder(matcher, problem);
  if (pattern->kind == TERM_APPLY) return solve_in_parts(matcher, problem);
  if (pattern->kind != term->kind) return false;
  bool same = pattern->kind == TERM_CONSTANT ? pattern->constant == term->constant : pattern->id == term->id;
  return same && match_type(matcher->match, pattern->type, term->type);
}

/* Solves one waiting problem: one whose head has a value by now, or else the first. */
static bool solve_waiting(Matcher *matcher) {
  size_t count = matcher->waiting.count;
  size_t ready = 0;
  while (ready < count && !match_value(matcher->match, term_head(matcher->waiting.items[ready].pattern)))
    ready++;
  size_t chosen = ready < count ? ready : 0;
  Problem problem = matcher->waiting.items[chosen];
  matcher->waiting.items[chosen] = matcher->waiting.items[--matcher->waiting.count];
  if (ready < count) return solve(matcher, problem);
  Match before = *matcher->match;
  if (solve_in_parts(matcher, problem)) return true;
  *matcher->match = before;
  matcher->waiting.count = count - 1;
  /* Otherwise `F a` can still be any term, with F as what that term does with `a`. */
  Kernel *kernel = matcher->kernel;
  const Term *argument = match_fill(matcher->match, problem.pattern->argument);
  if (!argument || argument->has_unknown) return false;
  const Term *hole = term_variable(kernel, "x", argument->type);
  const Term *function = term_lambda(kernel, hole, term_replace(kernel, problem.term, argument, hole));
  return solve(matcher, (Problem){problem.pattern->function, function, problem.bound});
}

bool match_term(Match *match, const Term *pattern, const Term *term) {
  Match before = *match;
  Matcher matcher = {.match = match, .kernel = match->kernel};
  bool solved = solve(&matcher, (Problem){pattern, term, {0}});
  while (solved && matcher.waiting.count) solved = solve_waiting(&matcher);
  if (!solved) *match = before;
  return solved;
}

const Term *first_unknown(Kernel *kernel, const Term *term) {
  Terms variables = {0};
  if (term && term->has_unknown) term_collect_variables(kernel, term, &variables);
  for (size_t i = 0; i < variables.count; i++)
    if (variables.items[i]->is_unknown) return variables.items[i];
  return NULL;
}

const Theorem *with_unknown_types(Kernel *kernel, const Theorem *theorem) {
  const Term *statement = theorem_conclusion(theorem);
  if (!statement || !statement->has_type_variable || statement->newest || theorem_hypothesis_count(theorem))
    return theorem;
  Types variables = {0};
  Substitution fresh = {0};
  term_collect_type_variables(kernel, statement, &variables);
  for (size_t i = 0; i < variables.count; i++)
    VECTOR_PUSH(kernel->arena, &fresh.types,
                (TypeBinding){variables.items[i], type_unknown(kernel, variables.items[i]->name)});
  return theorem_instantiate(kernel, &fresh, theorem);
}

const Rule *rule_open_some(Kernel *kernel, const Theorem *theorem, size_t premise_limit) {
  if (!theorem) return NULL;
  Rule *rule = ARENA_NEW(kernel->arena, Rule);
  theorem = with_unknown_types(kernel, theorem);
  for (const Term *parts[2];;) {
    if (term_is(theorem_conclusion(theorem), BUILTIN_FORALL, parts)) {
      const Term *unknown = term_unknown(kernel, parts[0]->kind == TERM_VARIABLE ? NULL : parts[0]->name,
                                         type_domain(parts[0]->type));
      VECTOR_PUSH(kernel->arena, &rule->unknowns, unknown);
      theorem = theorem_specialise(kernel, theorem, unknown);
    } else if (rule->premises.count < premise_limit &&
               term_is(theorem_conclusion(theorem), BUILTIN_IMPLIES, parts)) {
      VECTOR_PUSH(kernel->arena, &rule->premises, parts[0]);
      theorem = derive_undischarge(kernel, theorem);
    } else {
      break;
    }
  }
  rule->conclusion = theorem_conclusion(theorem);
  rule->theorem = derive_discharging(kernel, rule->premises, theorem);
  return rule;
}

const Rule *rule_open(Kernel *kernel, const Theorem *theorem) {
  return rule_open_some(kernel, theorem, SIZE_MAX);
}

const Rule *rule_of_entity(Prover *prover, const Entity *entity) {
  if (!entity) return NULL;
  const Rule *rule = map_get(&prover->cache, entity, CACHE_RULE);
  if (rule) return rule;
  rule = rule_open(prover->kernel, entity_theorem(prover->kernel, entity));
  map_put(prover->arena, &prover->cache, entity, CACHE_RULE, rule);
  return rule;
}

const Rule *rule_known(Prover *prover, KnownName name) {
  return rule_of_entity(prover, known_entity(prover->theory, name));
}

const Theorem *rule_at(Kernel *kernel, const Rule *rule, size_t count, const Term *const *values) {
  if (!rule || count > rule->unknowns.count) return NULL;
  Match match = {.kernel = kernel};
  for (size_t i = 0; i < count; i++)
    if (!match_term(&match, rule->unknowns.items[i], values[i])) return NULL;
  return match_fill_theorem(&match, rule->theorem);
}

const Theorem *lemma_on(Prover *prover, KnownName name, size_t count, const Term *const *values) {
  Kernel *kernel = prover->kernel;
  return rule_at(kernel, rule_open(kernel, known_theorem(prover->theory, name)), count, values);
}

const Theorem *rule_from(Kernel *kernel, const Rule *rule, size_t count, const Theorem *const *premises) {
  if (!rule || count > rule->premises.count) return NULL;
  Match match = {.kernel = kernel};
  for (size_t i = 0; i < count; i++)
    if (!match_term(&match, rule->premises.items[i], theorem_conclusion(premises[i]))) return NULL;
  return derive_mp(kernel, match_fill_theorem(&match, rule->theorem), count, premises);
}

const Theorem *rule_towards(Kernel *kernel, const Rule *rule, const Term *claim) {
  Match match = {.kernel = kernel};
  return rule && match_term(&match, rule->conclusion, claim) ? match_fill_theorem(&match, rule->theorem)
                                                             : NULL;
}

const Theorem *rule_rewrite(Kernel *kernel, const Rule *rule, const Term *term) {
  Match match = {.kernel = kernel};
  const Term *sides[2];
  if (!rule || rule->premises.count || !term_is(rule->conclusion, BUILTIN_EQUAL, sides)) return NULL;
  return match_term(&match, sides[0], term) ? match_fill_theorem(&match, rule->theorem) : NULL;
}

#include "tactic/first_order/case_split.h"

#include "tactic/goal/opaque.h"

enum { RANGE_LIMIT = 64, MODULUS_LIMIT = 16 };

typedef struct Scout {
  Simplifier *simplifier;
  Normal normal;
  const Term *subject; /* What to split on. */
} Scout;

static Goals goals_of(Prover *prover, Goal *first, Goal *second) {
  Goals goals = {0};
  if (first) VECTOR_PUSH(prover->arena, &goals, first);
  if (second) VECTOR_PUSH(prover->arena, &goals, second);
  return goals;
}

static bool is_assumed(const Scout *scout, const Term *condition) {
  Prover *prover = scout->simplifier->prover;
  return goal_assumption(prover, scout->normal.goal, condition) ||
         goal_assumption(prover, scout->normal.goal, negation(prover->kernel, condition));
}

/* Of a compound condition, the first atom: what is assumed of that stays as it is. */
static bool accept(Scout *scout, const Term *subject) {
  while (subject && is_connective(subject)) {
    while (subject->function->kind == TERM_APPLY) subject = subject->function;
    subject = subject->argument;
  }
  if (!subject || subject->loose || is_constructed(subject)) return false;
  if (type_is(subject->type, TYPE_BOOL) && is_assumed(scout, subject)) return false;
  scout->subject = subject;
  return true;
}

/* This also looks at analyses that mention a bound variable in a branch only. */
static const Term *first_subject(Scout *scout, const Term *term, Map *seen) {
  Kernel *kernel = scout->simplifier->kernel;
  budget_spend(kernel->arena->budget, 1);
  if (term->size > 32 && !map_add(kernel->arena, seen, term, 0)) return NULL;
  if (term->kind == TERM_LAMBDA) return first_subject(scout, term->body, seen);
  if (term->kind != TERM_APPLY || (head_constant(term) && head_constant(term) == scout->simplifier->opaque))
    return NULL;
  const Term *subject = analysed_subject(term);
  if (subject && (first_subject(scout, subject, seen) || accept(scout, subject))) return scout->subject;
  const Term *found = first_subject(scout, term->function, seen);
  return found ? found : first_subject(scout, term->argument, seen);
}

/* A quantified condition does not stay a hypothesis as it is, so it is replaced at once. */
static Goal *settle_condition(Prover *prover, Goal *goal, bool holds) {
  Kernel *kernel = prover->kernel;
  const Fact *assumed = goal_newest(goal);
  const Theorem *value =
      holds ? derive_equals_true(kernel, assumed->theorem) : derive_equals_false(kernel, assumed->theorem);
  Facts facts = goal->facts;
  for (size_t i = 0; i + 1 < facts.count; i++) {
    const Fact *fact = facts.items[i];
    const Theorem *equation = fact->theorem ? convert_occurrences(kernel, value, fact->term) : NULL;
    if (equation) goal = goal_replace(prover, goal, fact, theorem_convert(kernel, equation, fact->theorem));
  }
  return goal_convert(prover, goal, convert_occurrences(kernel, value, goal->claim));
}

static Goals split_on(Prover *prover, Goal *goal, const Term *subject) {
  if (!subject) return (Goals){0};
  if (!type_is(subject->type, TYPE_BOOL) || goal_find_variable(goal, subject))
    return goal_cases(prover, goal, subject, NULL, 0);
  Goal *yes = NULL;
  Goal *no = NULL;
  goal_either(prover, goal, derive_excluded_middle(prover->kernel, subject), NULL, &yes, &no);
  if (yes && (builtin_of(subject) == BUILTIN_FORALL || builtin_of(subject) == BUILTIN_EXISTS))
    return goals_of(prover, settle_condition(prover, yes, true), settle_condition(prover, no, false));
  return goals_of(prover, yes, no);
}

Goals split_claim(Simplifier *simplifier, Normal normal) {
  Scout scout = {simplifier, normal, NULL};
  return split_on(simplifier->prover, normal.goal, first_subject(&scout, normal.goal->claim, &(Map){0}));
}

/* Runs the test on the claim, and then on the hypotheses, newest first. */
static const Term *scout_goal(Scout *scout, TermTest *test) {
  Simplifier *simplifier = scout->simplifier;
  const Goal *goal = scout->normal.goal;
  const Term *found = find_subterm(simplifier->kernel, goal->claim, simplifier->opaque, test, scout);
  for (size_t i = goal->facts.count; !found && i-- > 0;)
    if (goal->facts.items[i]->theorem)
      found = find_subterm(simplifier->kernel, goal->facts.items[i]->term, simplifier->opaque, test, scout);
  return found ? scout->subject : NULL;
}

static bool is_stuck(Scout *scout, const Term *term, bool is_recursive) {
  const Constant *head = head_constant(term);
  if (!visible_definition(scout->simplifier->prover, head) ||
      recurs(scout->simplifier->prover, head) != is_recursive)
    return false;
  simplifier_reset(scout->simplifier);
  return accept(scout, unfold_call(scout->simplifier, scout->normal.known, term).obstacle);
}

static bool is_stuck_plainly(void *context, const Term *term) {
  return is_stuck(context, term, false);
}

static bool is_stuck_on_variable(void *context, const Term *term) {
  const Scout *scout = context;
  return is_stuck(context, term, true) &&
         (scout->subject->kind == TERM_VARIABLE || type_is(scout->subject->type, TYPE_BOOL));
}

/* Such a call is one split away from unfolding, as `zip (x :: xs) ys` is. */
static bool is_half_unfolded(void *context, const Term *term) {
  const Scout *scout = context;
  const Constant *head = visible_definition(scout->simplifier->prover, head_constant(term));
  for (const Term *call = term; call->kind == TERM_APPLY; call = call->function)
    if (head && head->is_recursive && term_argument_count(call) == head->index + 1 &&
        constructor_of(call->argument))
      return is_stuck_on_variable(context, term);
  return false;
}

static bool has_few_shapes(void *context, const Term *term) {
  const Scout *scout = context;
  const TypeFormer *former = term->type->former;
  if (term->kind != TERM_VARIABLE || !former || !former->constructor_count ||
      !goal_find_variable(scout->normal.goal, term))
    return false;
  bool is_enumeration = true;
  for (uint32_t i = 0; i < former->constructor_count; i++)
    is_enumeration &= former->constructors[i]->arity == 0;
  Theory *theory = scout->simplifier->prover->theory;
  return (is_enumeration || known_type_is(theory, term->type, KNOWN_TYPE_pair) ||
          known_type_is(theory, term->type, KNOWN_TYPE_option)) &&
         accept(context, term);
}

/* A variable that is compared with a constructor. */
static bool is_compared(void *context, const Term *term) {
  const Term *sides[2];
  if (!term_is(term, BUILTIN_EQUAL, sides)) return false;
  for (size_t i = 0; i < 2; i++)
    if (sides[i]->kind == TERM_VARIABLE && constructor_of(sides[1 - i])) return accept(context, sides[i]);
  return false;
}

/* A disjunction becomes its right side, with the left one denied. */
static Goals by_denying_left(Prover *prover, Goal *goal) {
  Kernel *kernel = prover->kernel;
  const Term *left = goal->claim->function->argument;
  const Term *right = goal->claim->argument;
  Goal *yes = NULL;
  Goal *no = NULL;
  if (!goal_either(prover, goal, derive_excluded_middle(kernel, left), NULL, &yes, &no)) return (Goals){0};
  goal_close(
      prover, yes,
      theorem_mp(kernel, derive_law(kernel, LAW_OR_LEFT, TERMS(left, right)), goal_newest(yes)->theorem));
  return goals_of(prover, goal_because(prover, no, derive_law(kernel, LAW_OR_RIGHT, TERMS(right, left))),
                  NULL);
}

static Goals split_by_form(Prover *prover, Goal *goal) {
  const Term *sides[2];
  if (builtin_of(goal->claim) == BUILTIN_OR) return by_denying_left(prover, goal);
  if (!term_is(goal->claim, BUILTIN_EQUAL, sides)) return (Goals){0};
  if (type_domain(sides[0]->type)) return goals_of(prover, goal_pointwise(prover, goal, "x"), NULL);
  if (!type_is(sides[0]->type, TYPE_BOOL)) return (Goals){0};
  Goal *both =
      goal_split(prover, goal, derive_law(prover->kernel, LAW_IFF_INTRO, TERMS(sides[0], sides[1])), 2);
  return goals_of(prover, both, both ? both + 1 : NULL);
}

static Goals split_disjunction(Prover *prover, Goal *goal) {
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    Goal *left = NULL;
    Goal *right = NULL;
    if (fact->theorem && builtin_of(fact->term) == BUILTIN_OR &&
        goal_either(prover, goal, fact->theorem, NULL, &left, &right))
      return goals_of(prover, goal_forget(prover, left, fact), goal_forget(prover, right, fact));
  }
  return (Goals){0};
}

Goals split_plainly(Simplifier *simplifier, Normal normal) {
  Prover *prover = simplifier->prover;
  Goal *goal = normal.goal;
  Goals goals = split_by_form(prover, goal);
  if (goals.count) return goals;
  Scout scout = {simplifier, normal, NULL};
  const Term *subject = scout_goal(&scout, is_stuck_plainly);
  for (size_t i = goal->facts.count; !subject && i-- > 0;)
    if (goal->facts.items[i]->theorem) subject = first_subject(&scout, goal->facts.items[i]->term, &(Map){0});
  if (!subject && (goals = split_disjunction(prover, goal)).count) return goals;
  return split_on(prover, goal, subject ? subject : scout_goal(&scout, has_few_shapes));
}

/* The least value of an integer variable that comparisons with numerals confine to a short range; or NULL. */
static const Term *start_of_range(Simplifier *simplifier, Normal normal, const Term *variable, long *width) {
  Kernel *kernel = simplifier->kernel;
  Theorems facts = assumed_comparisons(simplifier, normal.known, variable);
  const Number *ends[2] = {NULL, NULL}; /* From `variable + low >= 0` and `high - variable >= 0`. */
  for (size_t i = 0; i < facts.count; i++) {
    Terms atoms = {&variable, 1, 1};
    Constraint constraint;
    if (!constraint_of(kernel, &atoms, theorem_conclusion(facts.items[i]), &constraint) || atoms.count > 1 ||
        constraint.relation == RELATION_ZERO || polynomial_degree(constraint.polynomial) != 1)
      continue;
    const Number **end =
        &ends[number_sign(constraint.polynomial.items[constraint.polynomial.count - 1].coefficient) < 0];
    const Number *constant = polynomial_constant(kernel, constraint.polynomial);
    if (!*end || number_compare(constant, *end) < 0) *end = constant;
  }
  if (!ends[0] || !ends[1] || !number_to_long(number_add(kernel->arena, ends[0], ends[1]), width) ||
      *width < 0 || *width >= RANGE_LIMIT)
    return NULL;
  return term_numeral(kernel, number_negate(kernel->arena, ends[0]), variable->type);
}

/* With the comparisons that `claim` needs for any witnesses. */
static const Assumptions *assume_bounds(Simplifier *simplifier, const Assumptions *known, const Term *claim) {
  Kernel *kernel = simplifier->kernel;
  const Term *parts[2];
  if (term_is(claim, BUILTIN_AND, parts))
    return assume_bounds(simplifier, assume_bounds(simplifier, known, parts[0]), parts[1]);
  if (term_is(claim, BUILTIN_EXISTS, parts))
    return assume_bounds(simplifier, known,
                         term_apply(kernel, parts[0], term_fresh_argument(kernel, parts[0], "x")));
  return is_comparison(claim) ? assume_theorem(simplifier, known, theorem_assume(kernel, claim)) : known;
}

Terms few_witnesses(Simplifier *simplifier, Normal normal) {
  Kernel *kernel = simplifier->kernel;
  Terms witnesses = {0};
  const Term *predicate = NULL;
  if (!term_is(normal.goal->claim, BUILTIN_EXISTS, &predicate)) return witnesses;
  const Term *variable = term_fresh_argument(kernel, predicate, "x");
  for (int i = 0; i < 2 && type_is(variable->type, TYPE_BOOL); i++)
    VECTOR_PUSH(kernel->arena, &witnesses, term_bool(kernel, i == 0));
  if (!type_is(variable->type, TYPE_INT)) return witnesses;
  normal.known = assume_bounds(simplifier, normal.known, term_apply(kernel, predicate, variable));
  long width = 0;
  const Term *start = start_of_range(simplifier, normal, variable, &width);
  for (long i = 0; start && i <= width; i++)
    VECTOR_PUSH(kernel->arena, &witnesses,
                term_numeral(kernel,
                             number_add(kernel->arena, start->number, number_from_long(kernel->arena, i)),
                             start->type));
  return witnesses;
}

/* One goal for each value, until arithmetic sees that there is no other. */
static Goals split_range(Simplifier *simplifier, Normal normal, const Term *variable, const Term *value) {
  Prover *prover = simplifier->prover;
  Kernel *kernel = prover->kernel;
  Goals goals = {0};
  Goal *rest = normal.goal;
  Theorems facts = assumed_comparisons(simplifier, normal.known, variable);
  for (size_t i = 0; i <= RANGE_LIMIT; i++) {
    const Term *is_value = term_binary(kernel, BUILTIN_EQUAL, variable, value);
    const Term *is_small = term_binary(kernel, BUILTIN_AT_MOST, variable, value);
    Goal *small = NULL;
    goal_either(prover, rest, derive_excluded_middle(kernel, is_small), NULL, &small, &rest);
    VECTOR_PUSH(prover->arena, &facts, goal_newest(small)->theorem);
    Goal *exact = goal_replace(prover, small, goal_newest(small),
                               arithmetic_prove(simplifier->arithmetic, facts, is_value, EFFORT_GLANCE));
    VECTOR_PUSH(prover->arena, &goals, exact ? exact : small);
    facts.items[facts.count - 1] = goal_newest(rest)->theorem;
    const Theorem *none =
        arithmetic_check(simplifier->arithmetic, facts, (Terms){0}, EFFORT_GLANCE).refutation;
    if (goal_close(prover, rest, derive_absurd(kernel, none, rest->claim))) return goals;
    value = term_numeral(kernel, number_add(kernel->arena, value->number, number_from_long(kernel->arena, 1)),
                         value->type);
  }
  VECTOR_PUSH(prover->arena, &goals, rest);
  return goals;
}

/* A quotient or a remainder by a small numeral, of a product of variables. The subject is one's remainder. */
static bool divides_product(void *context, const Term *term) {
  Scout *scout = context;
  Kernel *kernel = scout->simplifier->kernel;
  long modulus = 0;
  if ((builtin_of(term) != BUILTIN_MOD && builtin_of(term) != BUILTIN_DIV) ||
      term->argument->kind != TERM_NUMERAL || !number_to_long(term->argument->number, &modulus) ||
      modulus < 2 || modulus > MODULUS_LIMIT || !expands_modestly(term->function->argument))
    return false;
  Terms atoms = {0};
  Polynomial dividend = polynomial_of(kernel, &atoms, term->function->argument);
  for (size_t i = 0; i < dividend.count; i++) {
    for (size_t j = 0; dividend.items[i].degree > 1 && j < dividend.items[i].degree; j++) {
      const Term *factor = atoms.items[dividend.items[i].factors[j]];
      if (goal_find_variable(scout->normal.goal, factor))
        return accept(scout, term_binary(kernel, BUILTIN_MOD, factor, term->argument));
    }
  }
  return false;
}

/* In each goal the variable is a multiple of the modulus plus a numeral, which the simplifier takes apart. */
static Goals split_remainder(Simplifier *simplifier, Normal normal, const Term *remainder) {
  Prover *prover = simplifier->prover;
  Goals goals = split_range(simplifier, normal, remainder, small_numeral(prover->kernel, 0, remainder->type));
  for (size_t i = 0; i < goals.count; i++) {
    const Fact *known = goal_newest(goals.items[i]);
    Goal *next =
        goal_replace(prover, goals.items[i], known, LEMMA_FROM(prover, of_remainder, known->theorem));
    if (next) goals.items[i] = next;
  }
  return goals;
}

typedef struct Unfolder {
  Simplifier *simplifier;
  Goal *goal;
} Unfolder;

static bool note_equation(void *context, const Term *term) {
  Unfolder *unfolder = context;
  Prover *prover = unfolder->simplifier->prover;
  const Constant *head = head_constant(term);
  const Theorem *equation =
      head && recurs_on_measure(prover, head) ? call_equation(unfolder->simplifier, term) : NULL;
  if (equation && !goal_assumption(prover, unfolder->goal, theorem_conclusion(equation)))
    unfolder->goal = goal_note(prover, unfolder->goal, NULL, equation);
  return false;
}

/* As hypotheses, the equations unfold each call once, wherever it turns up. The claim's calls come first. */
Goals unfold_on_measures(Simplifier *simplifier, Goal *goal) {
  Unfolder unfolder = {simplifier, goal};
  find_subterm(simplifier->kernel, goal->claim, simplifier->opaque, note_equation, &unfolder);
  for (size_t i = goal->facts.count; unfolder.goal == goal && i-- > 0;)
    find_subterm(simplifier->kernel, goal->facts.items[i]->term, simplifier->opaque, note_equation,
                 &unfolder);
  return goals_of(simplifier->prover, unfolder.goal == goal ? NULL : unfolder.goal, NULL);
}

static bool may_be_empty(void *context, const Term *term) {
  Scout *scout = context;
  Kernel *kernel = scout->simplifier->kernel;
  const Term *size = NULL;
  if (!known_is_call(scout->simplifier->prover->theory, term, KNOWN_Unif, 1, &size)) return false;
  const Term *positive = term_binary(kernel, BUILTIN_LESS, small_numeral(kernel, 0, size->type), size);
  return accept(scout, converted(positive, simplify_term(scout->simplifier, scout->normal.known, positive)));
}

Goals split_boldly(Simplifier *simplifier, Normal normal) {
  for (size_t i = normal.goal->facts.count; i-- > 0;) {
    const Fact *fact = normal.goal->facts.items[i];
    const Term *start = !fact->theorem && type_is(fact->term->type, TYPE_INT)
                            ? start_of_range(simplifier, normal, fact->term, &(long){0})
                            : NULL;
    if (start) return split_range(simplifier, normal, fact->term, start);
  }
  Scout scout = {simplifier, normal, NULL};
  const Term *claim = normal.goal->claim;
  bool is_found = find_subterm(simplifier->kernel, claim, simplifier->opaque, is_half_unfolded, &scout) ||
                  find_subterm(simplifier->kernel, claim, simplifier->opaque, is_stuck_on_variable, &scout) ||
                  find_subterm(simplifier->kernel, claim, simplifier->opaque, is_compared, &scout) ||
                  scout_goal(&scout, is_stuck_on_variable) || scout_goal(&scout, is_compared) ||
                  find_subterm(simplifier->kernel, claim, simplifier->opaque, may_be_empty, &scout);
  if (is_found) return split_on(simplifier->prover, normal.goal, scout.subject);
  Goals unfolded = unfold_on_measures(simplifier, normal.goal);
  const Term *remainder = unfolded.count ? NULL : scout_goal(&scout, divides_product);
  return remainder ? split_remainder(simplifier, normal, remainder) : unfolded;
}

Goals split_premise(Simplifier *simplifier, Normal normal) {
  Scout scout = {simplifier, normal, NULL};
  for (size_t i = normal.goal->facts.count; i-- > 0;) {
    const Fact *fact = normal.goal->facts.items[i];
    const Term *formula = builtin_of(fact->term) == BUILTIN_NOT ? fact->term->argument : fact->term;
    if (fact->theorem && is_connective(formula) && accept(&scout, formula))
      return split_on(simplifier->prover, normal.goal, scout.subject);
  }
  return (Goals){0};
}

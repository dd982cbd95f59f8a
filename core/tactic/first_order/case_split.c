#include "tactic/first_order/case_split.h"

#include "tactic/goal/opaque.h"

/* A search of the goal for something to split on. */
typedef struct Finder {
  Normal normal;
  Prover *prover;
  const Term *subject; /* What it has found. */
} Finder;

static Finder finder_for(Normal normal) {
  return (Finder){normal, normal.simplifier->prover, NULL};
}

static bool is_assumed(const Finder *finder, const Term *condition) {
  Prover *prover = finder->prover;
  return goal_assumption(prover, finder->normal.goal, condition) ||
         goal_assumption(prover, finder->normal.goal, negation(prover->kernel, condition));
}

/* Of a compound condition, the first atom: what is assumed of that stays as it is. */
static bool accept(Finder *finder, const Term *subject) {
  while (subject && is_connective(subject)) {
    while (subject->function->kind == TERM_APPLY) subject = subject->function;
    subject = subject->argument;
  }
  if (!subject || subject->loose || is_constructed(subject)) return false;
  if (type_is(subject->type, TYPE_BOOL) && is_assumed(finder, subject)) return false;
  finder->subject = subject;
  return true;
}

/* This also looks at analyses that mention a bound variable in a branch only. */
static const Term *first_subject(Finder *finder, const Term *term, Map *seen) {
  Kernel *kernel = finder->prover->kernel;
  budget_spend(kernel->arena->budget, 1);
  if (term->size > 32 && !map_add(kernel->arena, seen, term, 0)) return NULL;
  if (term->kind == TERM_LAMBDA) return first_subject(finder, term->body, seen);
  if (term->kind != TERM_APPLY ||
      (head_constant(term) && head_constant(term) == finder->normal.simplifier->opaque))
    return NULL;
  const Term *subject = analysed_subject(term);
  if (subject && (first_subject(finder, subject, seen) || accept(finder, subject))) return finder->subject;
  const Term *found = first_subject(finder, term->function, seen);
  return found ? found : first_subject(finder, term->argument, seen);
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

/* Two goals, which assume the proposition and its negation. */
static bool split_on_truth(Prover *prover, Goal *goal, const Term *proposition, Goal **yes, Goal **no) {
  return goal_either(prover, goal, derive_excluded_middle(prover->kernel, proposition), NULL, yes, no);
}

static bool split_on_subject(const Finder *finder) {
  Goal *goal = finder->normal.goal;
  const Term *subject = finder->subject;
  if (!type_is(subject->type, TYPE_BOOL) || goal_find_variable(goal, subject))
    return goal_cases(finder->prover, goal, subject, NULL, 0).count > 0;
  Goal *yes = NULL;
  Goal *no = NULL;
  if (!split_on_truth(finder->prover, goal, subject, &yes, &no)) return false;
  if (builtin_of(subject) != BUILTIN_FORALL && builtin_of(subject) != BUILTIN_EXISTS) return true;
  return settle_condition(finder->prover, yes, true) && settle_condition(finder->prover, no, false);
}

bool split_claim(Normal normal) {
  Finder finder = finder_for(normal);
  return first_subject(&finder, normal.goal->claim, &(Map){0}) && split_on_subject(&finder);
}

static bool find_in_term(Finder *finder, const Term *term, TermTest *test) {
  return find_subterm(finder->prover->kernel, term, finder->normal.simplifier->opaque, test, finder);
}

/* Runs the test on the claim, and then on the hypotheses, newest first. */
static bool find_in_goal(Finder *finder, TermTest *test) {
  const Goal *goal = finder->normal.goal;
  bool is_found = find_in_term(finder, goal->claim, test);
  for (size_t i = goal->facts.count; !is_found && i-- > 0;)
    is_found = goal->facts.items[i]->theorem && find_in_term(finder, goal->facts.items[i]->term, test);
  return is_found;
}

static bool is_long_chain(void *context, const Term *term) {
  (void)context;
  int length = 0;
  for (; length < LONG_CHAIN && builtin_of(term) == BUILTIN_IF; term = term->argument) length++;
  return length == LONG_CHAIN;
}

/* Rewrites the choice to one branch, by the newest hypothesis, which decides it. */
static Goal *take_branch(Simplifier *simplifier, Goal *goal, const Term *choice, bool holds) {
  Kernel *kernel = simplifier->kernel;
  const Theorem *value =
      (holds ? derive_equals_true : derive_equals_false)(kernel, goal_newest(goal)->theorem);
  const Theorem *decided = convert_first_argument(kernel, choice, value);
  decided = theorem_trans(kernel, decided, select_branch(simplifier, right_side(decided)));
  return goal_convert(simplifier->prover, goal, convert_occurrences(kernel, decided, goal->claim));
}

bool split_chain(Normal normal) {
  Simplifier *simplifier = normal.simplifier;
  const Term *choice =
      find_subterm(simplifier->kernel, normal.goal->claim, simplifier->opaque, is_long_chain, NULL);
  Goal *rest = normal.goal;
  for (Goal *yes = NULL; rest && builtin_of(choice) == BUILTIN_IF; choice = choice->argument) {
    if (!split_on_truth(simplifier->prover, rest, analysed_subject(choice), &yes, &rest)) return false;
    take_branch(simplifier, yes, choice, true);
    rest = take_branch(simplifier, rest, choice, false);
  }
  return choice != NULL;
}

static bool is_stuck(Finder *finder, const Term *term, bool is_recursive) {
  const Constant *head = head_constant(term);
  if (!visible_definition(finder->prover, head) || recurs(finder->prover, head) != is_recursive) return false;
  simplifier_reset(finder->normal.simplifier);
  return accept(finder, unfold_call(finder->normal.simplifier, finder->normal.known, term).obstacle);
}

static bool is_stuck_plainly(void *context, const Term *term) {
  return is_stuck(context, term, false);
}

static bool is_stuck_on_variable(void *context, const Term *term) {
  const Finder *finder = context;
  return is_stuck(context, term, true) &&
         (finder->subject->kind == TERM_VARIABLE || type_is(finder->subject->type, TYPE_BOOL));
}

/* Such a call is one split away from unfolding, as `zip (x :: xs) ys` is. */
static bool is_half_unfolded(void *context, const Term *term) {
  const Finder *finder = context;
  const Constant *head = visible_definition(finder->prover, head_constant(term));
  for (const Term *call = term; call->kind == TERM_APPLY; call = call->function)
    if (head && head->is_recursive && term_argument_count(call) == head->index + 1 &&
        constructor_of(call->argument))
      return is_stuck_on_variable(context, term);
  return false;
}

/* A variable of a datatype that is not recursive. */
static bool has_flat_type(void *context, const Term *term) {
  const Finder *finder = context;
  const TypeFormer *former = term->type->former;
  if (term->kind != TERM_VARIABLE || !former || !former->constructor_count) return false;
  for (uint32_t i = 0; i < former->constructor_count; i++)
    for (const Type *type = former->constructors[i]->type; type_domain(type); type = type_range(type))
      if (type_domain(type)->former == former) return false;
  return goal_find_variable(finder->normal.goal, term) && accept(context, term);
}

/* Such a one that is worth splitting early, as its cases add few variables. */
static bool has_few_shapes(void *context, const Term *term) {
  Theory *theory = ((const Finder *)context)->prover->theory;
  const TypeFormer *former = term->kind == TERM_VARIABLE ? term->type->former : NULL;
  bool is_enumeration = true;
  for (uint32_t i = 0; former && i < former->constructor_count; i++)
    is_enumeration &= former->constructors[i]->arity == 0;
  return (is_enumeration || known_type_is(theory, term->type, KNOWN_TYPE_pair) ||
          known_type_is(theory, term->type, KNOWN_TYPE_option)) &&
         has_flat_type(context, term);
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
static bool by_denying_left(Prover *prover, Goal *goal) {
  Kernel *kernel = prover->kernel;
  const Term *left = left_operand(goal->claim);
  const Term *right = right_operand(goal->claim);
  Goal *yes = NULL;
  Goal *no = NULL;
  if (!split_on_truth(prover, goal, left, &yes, &no)) return false;
  const Theorem *from_left = derive_law(kernel, LAW_OR_LEFT, TERMS(left, right));
  goal_close(prover, yes, theorem_mp(kernel, from_left, goal_newest(yes)->theorem));
  return goal_because(prover, no, derive_law(kernel, LAW_OR_RIGHT, TERMS(right, left)));
}

static bool split_by_form(Prover *prover, Goal *goal) {
  const Term *sides[2];
  if (builtin_of(goal->claim) == BUILTIN_OR) return by_denying_left(prover, goal);
  if (!term_is(goal->claim, BUILTIN_EQUAL, sides)) return false;
  if (type_domain(sides[0]->type)) return goal_pointwise(prover, goal, "x");
  return type_is(sides[0]->type, TYPE_BOOL) &&
         goal_split(prover, goal, derive_law(prover->kernel, LAW_IFF_INTRO, TERMS(sides[0], sides[1])), 2);
}

static bool split_disjunction(Prover *prover, Goal *goal) {
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    Goal *left = NULL;
    Goal *right = NULL;
    if (fact->theorem && builtin_of(fact->term) == BUILTIN_OR &&
        goal_either(prover, goal, fact->theorem, NULL, &left, &right))
      return goal_forget(prover, left, fact) && goal_forget(prover, right, fact);
  }
  return false;
}

bool split_plainly(Normal normal) {
  Finder finder = finder_for(normal);
  Goal *goal = normal.goal;
  if (split_by_form(finder.prover, goal)) return true;
  bool is_found = find_in_goal(&finder, is_stuck_plainly);
  for (size_t i = goal->facts.count; !is_found && i-- > 0;)
    is_found = goal->facts.items[i]->theorem && first_subject(&finder, goal->facts.items[i]->term, &(Map){0});
  if (!is_found && split_disjunction(finder.prover, goal)) return true;
  return (is_found || find_in_goal(&finder, has_few_shapes)) && split_on_subject(&finder);
}

bool split_recursion(Normal normal) {
  Finder finder = finder_for(normal);
  const Term *claim = normal.goal->claim;
  return (find_in_term(&finder, claim, is_half_unfolded) ||
          find_in_term(&finder, claim, is_stuck_on_variable) || find_in_term(&finder, claim, is_compared) ||
          find_in_goal(&finder, is_stuck_on_variable) || find_in_goal(&finder, is_compared)) &&
         split_on_subject(&finder);
}

bool split_variable(Normal normal) {
  Finder finder = finder_for(normal);
  return !normal.is_obligation && find_in_term(&finder, normal.goal->claim, has_flat_type) &&
         split_on_subject(&finder);
}

bool split_premise(Normal normal) {
  Finder finder = finder_for(normal);
  for (size_t i = normal.goal->facts.count; i-- > 0;) {
    const Fact *fact = normal.goal->facts.items[i];
    const Term *formula = builtin_of(fact->term) == BUILTIN_NOT ? fact->term->argument : fact->term;
    if (fact->theorem && is_connective(formula) && accept(&finder, formula)) return split_on_subject(&finder);
  }
  return false;
}

static bool note_equation(void *context, const Term *term) {
  Finder *finder = context;
  const Constant *head = head_constant(term);
  const Theorem *equation =
      head && recurs_on_measure(finder->prover, head) ? call_equation(finder->normal.simplifier, term) : NULL;
  if (equation && !goal_assumption(finder->prover, finder->normal.goal, theorem_conclusion(equation)))
    finder->normal.goal = goal_note(finder->prover, finder->normal.goal, NULL, equation);
  return false;
}

/* As hypotheses, the equations unfold each call once, wherever it turns up. The claim's calls come first. */
bool unfold_on_measures(Normal normal) {
  Finder finder = finder_for(normal);
  find_in_term(&finder, normal.goal->claim, note_equation);
  for (size_t i = normal.goal->facts.count; !normal.goal->is_reduced && i-- > 0;)
    find_in_term(&finder, normal.goal->facts.items[i]->term, note_equation);
  return normal.goal->is_reduced;
}

/* A distribution, such as `Unif n`, that a theorem would take apart if its first premise held. */
static bool awaits_condition(void *context, const Term *term) {
  Finder *finder = context;
  Theory *theory = finder->prover->theory;
  if (!known_type_is(theory, term->type, KNOWN_TYPE_dist) ||
      (finder->normal.is_obligation && !known_is_call(theory, term, KNOWN_Unif, 1, NULL)))
    return false;
  Entities hints = prover_hints(finder->prover, "expectation", head_constant(term));
  for (size_t i = 0; i < hints.count; i++) {
    const Rule *rule = rule_of_entity(finder->prover, hints.items[i]);
    Match match = {.kernel = theory->kernel};
    if (!rule || !rule->premises.count ||
        !match_term(&match, left_operand(left_operand(rule->conclusion)), term))
      continue;
    const Term *premise = match_fill(&match, rule->premises.items[0]);
    if (premise && !premise->has_unknown &&
        accept(finder,
               converted(premise, simplify_term(finder->normal.simplifier, finder->normal.known, premise))))
      return true;
  }
  return false;
}

bool split_condition(Normal normal) {
  Finder finder = finder_for(normal);
  return find_in_term(&finder, normal.goal->claim, awaits_condition) && split_on_subject(&finder);
}

/* ---- Integers with few values ---- */

/* The least value of an integer variable that comparisons with numerals confine to a short range; or NULL. */
static const Term *start_of_range(Normal normal, const Term *variable, long *width) {
  Kernel *kernel = normal.simplifier->kernel;
  Theorems facts = assumed_comparisons(normal.simplifier, normal.known, variable);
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

Terms few_witnesses(Normal normal) {
  Kernel *kernel = normal.simplifier->kernel;
  Terms witnesses = {0};
  const Term *predicate = NULL;
  if (!term_is(normal.goal->claim, BUILTIN_EXISTS, &predicate)) return witnesses;
  const Term *variable = term_fresh_argument(kernel, predicate, "x");
  for (int i = 0; i < 2 && type_is(variable->type, TYPE_BOOL); i++)
    VECTOR_PUSH(kernel->arena, &witnesses, term_bool(kernel, i == 0));
  if (!type_is(variable->type, TYPE_INT)) return witnesses;
  normal.known = assume_bounds(normal.simplifier, normal.known, term_apply(kernel, predicate, variable));
  long width = 0;
  const Term *start = start_of_range(normal, variable, &width);
  for (long i = 0; start && i <= width; i++)
    VECTOR_PUSH(kernel->arena, &witnesses, term_plus(kernel, start, i));
  return witnesses;
}

/* One goal for each value from `value` on, until arithmetic sees that there is no other. */
static void split_on_values(Normal normal, const Term *variable, const Term *value) {
  Prover *prover = normal.simplifier->prover;
  Arithmetic *arithmetic = normal.simplifier->arithmetic;
  Kernel *kernel = prover->kernel;
  Goal *rest = normal.goal;
  Theorems facts = assumed_comparisons(normal.simplifier, normal.known, variable);
  for (size_t i = 0; i <= RANGE_LIMIT; i++, value = term_plus(kernel, value, 1)) {
    const Term *is_value = term_binary(kernel, BUILTIN_EQUAL, variable, value);
    Goal *small = NULL;
    split_on_truth(prover, rest, term_binary(kernel, BUILTIN_AT_MOST, variable, value), &small, &rest);
    VECTOR_PUSH(prover->arena, &facts, goal_newest(small)->theorem);
    goal_replace(prover, small, goal_newest(small),
                 arithmetic_prove(arithmetic, facts, is_value, EFFORT_GLANCE));
    facts.items[facts.count - 1] = goal_newest(rest)->theorem;
    const Theorem *none = arithmetic_check(arithmetic, facts, (Terms){0}, EFFORT_GLANCE).refutation;
    if (goal_close(prover, rest, derive_absurd(kernel, none, rest->claim))) return;
  }
}

bool split_range(Normal normal) {
  for (size_t i = normal.goal->facts.count; !normal.goal->is_reduced && i-- > 0;) {
    const Term *variable = normal.goal->facts.items[i]->term;
    const Term *start =
        type_is(variable->type, TYPE_INT) ? start_of_range(normal, variable, &(long){0}) : NULL;
    if (start) split_on_values(normal, variable, start);
  }
  return normal.goal->is_reduced;
}

/* A quotient or a remainder by a small numeral, of a product of variables. The subject is one's remainder. */
static bool divides_product(void *context, const Term *term) {
  Finder *finder = context;
  Kernel *kernel = finder->prover->kernel;
  long modulus = 0;
  if ((builtin_of(term) != BUILTIN_MOD && builtin_of(term) != BUILTIN_DIV) ||
      right_operand(term)->kind != TERM_NUMERAL || !number_to_long(right_operand(term)->number, &modulus) ||
      modulus < 2 || modulus > (finder->normal.is_obligation ? OBLIGATION_MODULUS : RANGE_LIMIT) ||
      !expands_modestly(left_operand(term)))
    return false;
  Terms atoms = {0};
  Polynomial dividend = polynomial_of(kernel, &atoms, left_operand(term));
  for (size_t i = 0; i < dividend.count; i++) {
    for (size_t j = 0; dividend.items[i].degree > 1 && j < dividend.items[i].degree; j++) {
      const Term *factor = atoms.items[dividend.items[i].factors[j]];
      if (goal_find_variable(finder->normal.goal, factor))
        return accept(finder, term_binary(kernel, BUILTIN_MOD, factor, right_operand(term)));
    }
  }
  return false;
}

/* In each goal the variable is a multiple of the modulus plus a numeral, which the simplifier takes apart. */
bool split_remainder(Normal normal) {
  Finder finder = finder_for(normal);
  Prover *prover = finder.prover;
  if (!find_in_goal(&finder, divides_product)) return false;
  split_on_values(normal, finder.subject, small_numeral(prover->kernel, 0, finder.subject->type));
  Goals cases = goal_leaves(prover, normal.goal);
  for (size_t i = 0; i < cases.count; i++) {
    const Fact *known = goal_newest(cases.items[i]);
    goal_replace(prover, cases.items[i], known, LEMMA_FROM(prover, of_remainder, known->theorem));
  }
  return true;
}

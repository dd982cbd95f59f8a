/* split_rules.c: the case analyses of `auto` on pure goals. None loses anything. */
#include "tactic/auto/pure.h"
#include "tactic/first_order/quick.h"
#include "tactic/goal/opaque.h"

static Outcome split_if(bool is_split) {
  return is_split ? OUTCOME_NORMALISED : OUTCOME_INAPPLICABLE;
}

/* Makes it the subject, unless it is decided. Of a compound condition, the first atom: what is assumed of
 * that stays as it is. */
static bool accept(Search *search, const Term *subject) {
  Prover *prover = search->prover;
  while (subject && is_connective(subject)) subject = first_argument(subject);
  if (!subject || subject->loose || is_constructed(subject)) return false;
  search->pure->subject = subject;
  return !type_is(subject->type, TYPE_BOOL) ||
         (!goal_assumption(prover, search->goal, subject) &&
          !goal_assumption(prover, search->goal, negation(prover->kernel, subject)));
}

/* Unlike find_subterm, this also looks at analyses that mention a bound variable in a branch only. */
static bool find_analysis(Search *search, const Term *term, Map *seen) {
  const Constant *opaque = search->pure->simplifier->opaque;
  budget_spend(search->prover->arena->budget, 1);
  if (term->size > 32 && !map_add(search->prover->arena, seen, term, 0)) return false;
  if (term->kind == TERM_LAMBDA) return find_analysis(search, term->body, seen);
  if (term->kind != TERM_APPLY || (opaque && head_constant(term) == opaque)) return false;
  const Term *subject = analysed_subject(term);
  if (subject && (find_analysis(search, subject, seen) || accept(search, subject))) return true;
  return find_analysis(search, term->function, seen) || find_analysis(search, term->argument, seen);
}

/* A quantified condition does not stay a hypothesis as it is, so it is replaced at once. */
static Goal *settle_condition(Prover *prover, Goal *goal, const Term *condition) {
  Kernel *kernel = prover->kernel;
  const Theorem *value = decided_value(kernel, goal, condition);
  Facts facts = goal->facts;
  for (size_t i = 0; i + 1 < facts.count; i++) {
    const Fact *fact = facts.items[i];
    const Theorem *equation = fact->theorem ? convert_occurrences(kernel, value, fact->term) : NULL;
    if (equation) goal = goal_replace(prover, goal, fact, theorem_convert(kernel, equation, fact->theorem));
  }
  return goal_rewrite(prover, goal, value);
}

static bool split_on_subject(const Search *search) {
  Prover *prover = search->prover;
  const Term *subject = search->pure->subject;
  if (!type_is(subject->type, TYPE_BOOL) || goal_find_variable(search->goal, subject))
    return goal_cases(prover, search->goal, subject, NULL, 0).count > 0;
  Decision cases = goal_decide(prover, search->goal, subject);
  return cases.yes && (!is_quantified(subject) || (settle_condition(prover, cases.yes, subject) &&
                                                   settle_condition(prover, cases.no, subject)));
}

Outcome rule_split_claim(Search *search) {
  Fuel fuel = search->pure->fuel;
  if (search->pure->run->failures >= SHOWN_FAILURES) return OUTCOME_FAILED;
  bool is_found = fuel.splits-- > 0 && find_analysis(search, search->goal->claim, &(Map){0});
  return is_found && split_on_subject(search) ? solve_leaves(search, NULL, fuel) : OUTCOME_INAPPLICABLE;
}

static const Term *find_in_term(Search *search, const Term *term, TermTest *test) {
  return find_subterm(search->prover->kernel, term, search->pure->simplifier->opaque, test, search);
}

/* Runs the test on the claim, and then on the hypotheses, newest first. */
static bool find_in_goal(Search *search, TermTest *test) {
  const Goal *goal = search->goal;
  bool is_found = find_in_term(search, goal->claim, test);
  for (size_t i = goal->facts.count; !is_found && i-- > 0;)
    is_found = goal->facts.items[i]->theorem && find_in_term(search, goal->facts.items[i]->term, test);
  return is_found;
}

static bool is_long_chain(void *context, const Term *term) {
  (void)context;
  int length = 0;
  for (; length < LONG_CHAIN && builtin_of(term) == BUILTIN_IF; term = term->argument) length++;
  return length == LONG_CHAIN;
}

/* Rewrites the choice to one branch, by the newest hypothesis, which decides it. */
static Goal *take_branch(Simplifier *simplifier, Goal *goal, const Term *choice) {
  Kernel *kernel = simplifier->kernel;
  const Theorem *decided =
      convert_first_argument(kernel, choice, decided_value(kernel, goal, first_argument(choice)));
  return goal_rewrite(simplifier->prover, goal,
                      theorem_trans(kernel, decided, select_branch(simplifier, right_side(decided))));
}

/* With all the conditions that were denied before its own, a branch costs as much as the chain is long. So it
 * is first tried without them. */
static bool solve_branch(Search *search, Goal *branch, Fuel fuel) {
  Prover *prover = search->prover;
  Goal *aside = goal_aside(prover, search->goal, branch->claim);
  Goal *alone = goal_note(prover, aside, NULL, goal_newest(branch)->theorem);
  bool is_proved = solve_pure_goal(search, alone, NULL, (Fuel){.splits = 1, .is_tentative = true});
  return (is_proved && goal_close(prover, branch, goal_theorem(prover, aside))) ||
         solve_pure_goal(search, branch, NULL, fuel);
}

Outcome rule_split_chain(Search *search) {
  Fuel fuel = search->pure->fuel;
  if (search->is_obligation || fuel.splits-- <= 0) return OUTCOME_INAPPLICABLE;
  const Term *choice = find_in_term(search, search->goal->claim, is_long_chain);
  if (!choice) return OUTCOME_INAPPLICABLE;
  for (Goal *rest = search->goal; rest && builtin_of(choice) == BUILTIN_IF; choice = choice->argument) {
    Decision cases = goal_decide(search->prover, rest, first_argument(choice));
    if (!cases.yes) return OUTCOME_INAPPLICABLE;
    take_branch(search->pure->simplifier, cases.yes, choice);
    rest = take_branch(search->pure->simplifier, cases.no, choice);
  }
  Goals branches = goal_leaves(search->prover, search->goal);
  for (size_t i = 0; i < branches.count; i++)
    if (!solve_branch(search, branches.items[i], fuel)) return OUTCOME_FAILED;
  return OUTCOME_PROVED;
}

static bool is_stuck(Search *search, const Term *term, bool is_recursive) {
  const Constant *head = head_constant(term);
  if (!visible_definition(search->prover, head) || recurs(search->prover, head) != is_recursive) return false;
  simplifier_reset(search->pure->simplifier);
  return accept(search, unfold_call(search->pure->simplifier, search->pure->known, term).obstacle);
}

static bool is_stuck_plainly(void *context, const Term *term) {
  return is_stuck(context, term, false);
}

static bool is_stuck_on_variable(void *context, const Term *term) {
  const Search *search = context;
  return is_stuck(context, term, true) &&
         (search->pure->subject->kind == TERM_VARIABLE || type_is(search->pure->subject->type, TYPE_BOOL));
}

/* Such a call is one split away from unfolding, as `zip (x :: xs) ys` is. */
static bool is_half_unfolded(void *context, const Term *term) {
  const Constant *head = visible_definition(((const Search *)context)->prover, head_constant(term));
  for (const Term *call = term; head && head->is_recursive && call->kind == TERM_APPLY; call = call->function)
    if (term_argument_count(call) == head->index + 1 && constructor_of(call->argument))
      return is_stuck_on_variable(context, term);
  return false;
}

/* A variable of a datatype that is not recursive. */
static bool has_flat_type(void *context, const Term *term) {
  const Search *search = context;
  const TypeFormer *former = term->type->former;
  if (term->kind != TERM_VARIABLE || !former || !former->constructor_count) return false;
  for (uint32_t i = 0; i < former->constructor_count; i++)
    for (const Type *type = former->constructors[i]->type; type_domain(type); type = type_range(type))
      if (type_domain(type)->former == former) return false;
  return goal_find_variable(search->goal, term) && accept(context, term);
}

/* Such a one that is worth splitting early, as its cases add few variables. */
static bool has_few_shapes(void *context, const Term *term) {
  Theory *theory = ((const Search *)context)->prover->theory;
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

static bool split_by_form(Prover *prover, Goal *goal) {
  const Term *sides[2];
  if (term_is(goal->claim, BUILTIN_OR, sides))
    return goal_assume(prover, goal_because(prover, goal, LEMMA_AT(prover, or_intro, sides[0], sides[1])),
                       NULL);
  if (!term_is(goal->claim, BUILTIN_EQUAL, sides)) return false;
  if (type_domain(sides[0]->type)) return goal_pointwise(prover, goal, "x");
  return type_is(sides[0]->type, TYPE_BOOL) &&
         goal_split(prover, goal, derive_law(prover->kernel, LAW_IFF_INTRO, TERMS(sides[0], sides[1])), 2);
}

static bool split_disjunction(Prover *prover, Goal *goal) {
  for (size_t i = goal->facts.count; i-- > 0;) {
    const Fact *fact = goal->facts.items[i];
    Goal *sides[2];
    if (builtin_of(fact->term) == BUILTIN_OR &&
        goal_either(prover, goal, fact->theorem, NULL, &sides[0], &sides[1]))
      return goal_forget(prover, sides[0], fact) && goal_forget(prover, sides[1], fact);
  }
  return false;
}

Outcome rule_split_cases(Search *search) {
  Goal *goal = search->goal;
  if (split_by_form(search->prover, goal)) return split_if(true);
  bool is_found = find_in_goal(search, is_stuck_plainly);
  for (size_t i = goal->facts.count; !is_found && i-- > 0;)
    is_found = goal->facts.items[i]->theorem && find_analysis(search, goal->facts.items[i]->term, &(Map){0});
  if (!is_found && split_disjunction(search->prover, goal)) return split_if(true);
  return split_if((is_found || find_in_goal(search, has_few_shapes)) && split_on_subject(search));
}

Outcome rule_split_hard_goal(Search *search) {
  return search->pure->fuel.is_hard ? rule_split_cases(search) : OUTCOME_INAPPLICABLE;
}

/* |- subject = its first element :: the rest, if the subject is a `drop` at a position of its list. */
static const Theorem *opened_suffix(const Search *search) {
  Prover *prover = search->prover;
  const Term *parts[2];
  if (!known_is_call(prover->theory, search->pure->subject, KNOWN_drop, 2, parts)) return NULL;
  const Theorem *step = LEMMA_AT(prover, drop_step, parts[0], parts[1]);
  return step ? theorem_mp(prover->kernel, step, prove_quickly(prover, search->goal, NULL, left_side(step)))
              : NULL;
}

static bool is_stuck_on_suffix(void *context, const Term *term) {
  return is_stuck(context, term, true) && opened_suffix(context);
}

Outcome rule_open_suffix(Search *search) {
  Fuel fuel = tentative_fuel(search);
  bool is_opened = !search->is_obligation && fuel.bold_splits-- > 0 &&
                   find_in_term(search, search->goal->claim, is_stuck_on_suffix) &&
                   goal_rewrite(search->prover, search->goal, opened_suffix(search));
  return is_opened ? solve_leaves(search, NULL, fuel) : OUTCOME_INAPPLICABLE;
}

Outcome rule_split_recursion(Search *search) {
  const Term *claim = search->goal->claim;
  bool is_found = find_in_term(search, claim, is_half_unfolded) ||
                  find_in_term(search, claim, is_stuck_on_variable) ||
                  find_in_term(search, claim, is_compared) || find_in_goal(search, is_stuck_on_variable) ||
                  find_in_goal(search, is_compared);
  return split_if(is_found && split_on_subject(search));
}

Outcome rule_split_variable(Search *search) {
  if (search->is_obligation) return OUTCOME_INAPPLICABLE;
  return split_if(find_in_term(search, search->goal->claim, has_flat_type) && split_on_subject(search));
}

Outcome rule_split_premise(Search *search) {
  for (size_t i = search->goal->facts.count; i-- > 0;) {
    const Fact *fact = search->goal->facts.items[i];
    if (fact->theorem && is_connective(without_not(fact->term)) && accept(search, fact->term))
      return split_if(split_on_subject(search));
  }
  return OUTCOME_INAPPLICABLE;
}

static bool note_equation(void *context, const Term *term) {
  Search *search = context;
  const Constant *head = head_constant(term);
  if (!head || !recurs_on_measure(search->prover, head)) return false;
  const Theorem *equation = call_equation(search->pure->simplifier, term);
  if (equation && !goal_assumption(search->prover, search->goal, theorem_conclusion(equation)))
    search->goal = goal_note(search->prover, search->goal, NULL, equation);
  return false;
}

/* As hypotheses, the equations unfold each call once, wherever it turns up. The claim's calls come first. */
Outcome rule_unfold_again(Search *search) {
  const Goal *goal = search->goal;
  find_in_term(search, goal->claim, note_equation);
  for (size_t i = goal->facts.count; !goal->is_reduced && i-- > 0;)
    find_in_term(search, goal->facts.items[i]->term, note_equation);
  return split_if(goal->is_reduced);
}

Outcome rule_unfold_once(Search *search) {
  if (search->pure->fuel.has_unfolded) return OUTCOME_INAPPLICABLE;
  search->pure->fuel.has_unfolded = rule_unfold_again(search) == OUTCOME_NORMALISED;
  return split_if(search->pure->fuel.has_unfolded);
}

/* A distribution, such as `Unif n`, that a theorem would take apart if its first premise held. */
static bool awaits_condition(void *context, const Term *term) {
  Search *search = context;
  Theory *theory = search->prover->theory;
  if (!known_type_is(theory, term->type, KNOWN_TYPE_dist) ||
      (search->is_obligation && !known_is_call(theory, term, KNOWN_Unif, 1, NULL)))
    return false;
  Entities hints = prover_hints(search->prover, "expectation", head_constant(term));
  for (size_t i = 0; i < hints.count; i++) {
    const Rule *rule = rule_of_entity(search->prover, hints.items[i]);
    Match match = {.kernel = theory->kernel};
    if (!rule || !rule->premises.count ||
        !match_term(&match, averaged_distribution(left_operand(rule->conclusion)), term))
      continue;
    const Term *premise = match_fill(&match, rule->premises.items[0]);
    if (premise && !premise->has_unknown &&
        accept(search,
               converted(premise, simplify_term(search->pure->simplifier, search->pure->known, premise))))
      return true;
  }
  return false;
}

Outcome rule_split_condition(Search *search) {
  return split_if(find_in_term(search, search->goal->claim, awaits_condition) && split_on_subject(search));
}

/* ---- Integers with few values ---- */

/* One goal for each value from `value` on, until arithmetic sees that there is no other. */
static void split_on_values(Search *search, const Term *variable, const Term *value) {
  Prover *prover = search->prover;
  Arithmetic *arithmetic = search->pure->simplifier->arithmetic;
  Kernel *kernel = prover->kernel;
  Goal *rest = search->goal;
  Theorems facts = assumed_comparisons(search->pure->simplifier, search->pure->known, variable);
  for (size_t i = 0; i <= RANGE_LIMIT; i++, value = term_plus(kernel, value, 1)) {
    const Term *is_value = term_binary(kernel, BUILTIN_EQUAL, variable, value);
    Decision cases = goal_decide(prover, rest, term_binary(kernel, BUILTIN_AT_MOST, variable, value));
    VECTOR_PUSH(prover->arena, &facts, goal_newest(cases.yes)->theorem);
    goal_replace(prover, cases.yes, goal_newest(cases.yes),
                 arithmetic_prove(arithmetic, facts, is_value, EFFORT_GLANCE));
    rest = cases.no;
    facts.items[facts.count - 1] = goal_newest(rest)->theorem;
    const Theorem *none = arithmetic_check(arithmetic, facts, (Terms){0}, EFFORT_GLANCE).refutation;
    if (goal_close_absurd(prover, rest, none)) return;
  }
}

Outcome rule_split_range(Search *search) {
  for (size_t i = search->goal->facts.count; !search->goal->is_reduced && i-- > 0;) {
    const Term *variable = search->goal->facts.items[i]->term;
    Terms values = assumed_range(search->pure->simplifier, search->pure->known, variable);
    if (values.count) split_on_values(search, variable, values.items[0]);
  }
  return split_if(search->goal->is_reduced);
}

/* A quotient or a remainder by a small numeral, of a product of variables. The subject is one's remainder. */
static bool divides_product(void *context, const Term *term) {
  Search *search = context;
  Kernel *kernel = search->prover->kernel;
  long modulus = 0;
  if ((builtin_of(term) != BUILTIN_MOD && builtin_of(term) != BUILTIN_DIV) ||
      right_operand(term)->kind != TERM_NUMERAL || !number_to_long(right_operand(term)->number, &modulus) ||
      modulus < 2 || modulus > (search->is_obligation ? OBLIGATION_MODULUS : RANGE_LIMIT) ||
      !expands_modestly(left_operand(term)))
    return false;
  Terms atoms = {0};
  Polynomial dividend = polynomial_of(kernel, &atoms, left_operand(term));
  for (size_t i = 0; i < dividend.count; i++) {
    for (size_t j = 0; dividend.items[i].degree > 1 && j < dividend.items[i].degree; j++) {
      const Term *factor = atoms.items[dividend.items[i].factors[j]];
      if (goal_find_variable(search->goal, factor))
        return accept(search, term_binary(kernel, BUILTIN_MOD, factor, right_operand(term)));
    }
  }
  return false;
}

/* In each goal the variable is a multiple of the modulus plus a numeral, which the simplifier takes apart. */
Outcome rule_split_remainder(Search *search) {
  Prover *prover = search->prover;
  if (!find_in_goal(search, divides_product)) return OUTCOME_INAPPLICABLE;
  const Term *remainder = search->pure->subject;
  split_on_values(search, remainder, small_numeral(prover->kernel, 0, remainder->type));
  Goals cases = goal_leaves(prover, search->goal);
  for (size_t i = 0; i < cases.count; i++) {
    const Fact *known = goal_newest(cases.items[i]);
    goal_replace(prover, cases.items[i], known, LEMMA_FROM(prover, of_remainder, known->theorem));
  }
  return split_if(true);
}

/* normalise.c: the expectation under a compound distribution is found once, for a variable function, so that
 * paths that end in the same value are merged before anything is done with it. */
#include "tactic/expectation/normalise.h"

#include "elab/known/pure_hints.h"
#include "kernel/compute.h"
#include "tactic/goal/trace.h"

bool can_average(Prover *prover) {
  return known_entity(prover->theory, KNOWN_expect_hoist) != NULL;
}

bool is_average(Theory *theory, const Term *term) {
  return type_is(term->type, TYPE_REAL) && (known_is_call(theory, term, KNOWN_expect, 2, NULL) ||
                                            known_is_call(theory, term, KNOWN_prob, 2, NULL) ||
                                            known_is_call(theory, term, KNOWN_pmf, 2, NULL));
}

bool mentions_average(Simplifier *simplifier, const Term *term) {
  static const KnownName AVERAGES[] = {KNOWN_expect, KNOWN_prob, KNOWN_pmf};
  return mentions_any_known(simplifier->prover, term, ARRAY_LENGTH(AVERAGES), AVERAGES);
}

/* `pmf` is defined by `prob`, and that by `expect`. */
const Theorem *as_expectation(Simplifier *simplifier, const Term *average) {
  if (!average || known_is_call(simplifier->prover->theory, average, KNOWN_expect, 2, NULL))
    return theorem_refl(simplifier->kernel, average);
  const Theorem *step = definition_at(simplifier, average);
  return theorem_trans(simplifier->kernel, step, as_expectation(simplifier, right_side(step)));
}

const Theorem *work_on(Averager *averager, const Assumptions *known, const Theorem *equation) {
  if (!equation) return NULL;
  return convert_then(averager->kernel, equation, work_out(averager, known, right_side(equation)));
}

const Theorem *if_evident(Averager *averager, const Assumptions *known, const Theorem *implication) {
  if (!implication) return NULL;
  const Theorem *premise = work_out(averager, known, left_side(implication));
  premise =
      convert_then(averager->kernel, premise,
                   simplify_term(averager->simplifier, known, converted(left_side(implication), premise)));
  return theorem_mp(averager->kernel, implication, derive_from_equals_true(averager->kernel, premise));
}

/* ---- Distributions ---- */

/* Such a rule gives tuples or lists of any values. It keeps all paths apart, so a form would only be longer
 * than the result. */
static bool pairs_draws(const Term *pattern) {
  const Type *values = type_domain(pattern->argument->type);
  return values && values->former && values->has_unknown;
}

const Theorem *by_expectation_rule(Averager *averager, const Assumptions *known, const Term *average,
                                   bool pairs) {
  Prover *prover = averager->prover;
  Entities hints = prover_hints(prover, "expectation", head_constant(averaged_distribution(average)));
  for (size_t i = hints.count; i-- > 0;) {
    const Term *pattern = left_operand(conclusion_shape(entity_statement(hints.items[i])));
    const Rule *rule = could_match(pattern, average) ? rule_of_entity(prover, hints.items[i]) : NULL;
    Match match = {.kernel = averager->kernel};
    if (!rule || pairs_draws(left_operand(rule->conclusion)) != pairs ||
        !match_term(&match, left_operand(rule->conclusion), average))
      continue;
    bool is_summary = rule->premises.count == 1 && hint_is_summary(rule->premises.items[0]);
    const Theorem *equation =
        is_summary ? by_summary(averager, known, rule, match) : match_fill_theorem(&match, rule->theorem);
    for (size_t j = 0; !is_summary && j < rule->premises.count; j++)
      equation = if_evident(averager, known, equation);
    if (equation) trace_lemma(prover, shown_name(prover, hints.items[i]));
    if (equation) return equation;
  }
  return NULL;
}

Terms truth_tuples(Prover *prover, const Type *type) {
  Terms values = {0};
  for (int i = 0; i < 2 && type_is(type, TYPE_BOOL); i++)
    VECTOR_PUSH(prover->arena, &values, term_bool(prover->kernel, i == 0));
  if (!known_type_is(prover->theory, type, KNOWN_TYPE_pair)) return values;
  budget_spend(prover->arena->budget, 1);
  Terms firsts = truth_tuples(prover, type->arguments[0]);
  Terms seconds = truth_tuples(prover, type->arguments[1]);
  size_t count = firsts.count * seconds.count;
  for (size_t i = 0; count <= TUPLE_LIMIT && i < count; i++)
    VECTOR_PUSH(prover->arena, &values,
                KNOWN_CALL(prover->theory, KNOWN_Pair, firsts.items[i / seconds.count],
                           seconds.items[i % seconds.count]));
  return values;
}

static const Theorem *over_truth_values(Prover *prover, const Term *expectation) {
  return rule_rewrite(prover->kernel, rule_known(prover, KNOWN_expect_bool), expectation);
}

/* The length of a list that is written out, or else -1. */
static long written_length(Theory *theory, const Term *list) {
  long length = 0;
  for (; known_is_call(theory, list, KNOWN_Cons, 2, NULL); list = list->argument) length++;
  return constructor_of(list) ? length : -1;
}

bool is_short_range(const Averager *averager, const Term *range) {
  long size = 0;
  return range->argument->kind == TERM_NUMERAL && number_to_long(range->argument->number, &size) &&
         size <= averager->listing_limit;
}

/* mu = Uniform [x, …], or NULL. */
static const Theorem *listed(Averager *averager, const Term *mu) {
  Kernel *kernel = averager->kernel;
  Theory *theory = averager->prover->theory;
  bool is_range = known_is_call(theory, mu, KNOWN_Unif, 1, NULL);
  if (is_range && !is_short_range(averager, mu)) return NULL;
  const Theorem *equation = is_range ? definition_at(averager->simplifier, mu) : NULL;
  const Term *uniform = converted(mu, equation);
  const Term *list = NULL;
  if (!known_is_call(theory, uniform, KNOWN_Uniform, 1, &list)) return NULL;
  const Theorem *elements = list->newest || written_length(theory, list) >= 0
                                ? theorem_refl(kernel, list)
                                : theorem_compute(kernel, list, NULL, NULL);
  if (written_length(theory, right_side(elements)) <= 0) return NULL;
  return convert_then(kernel, equation, derive_under(kernel, uniform->function, elements));
}

static bool runs_through_list(void *context, const Constant *constant) {
  Theory *theory = context;
  return constant == known_constant(theory, KNOWN_sum) || constant == known_constant(theory, KNOWN_map) ||
         constant == known_constant(theory, KNOWN_length);
}

const Theorem *with_sum_written(Prover *prover, const Theorem *equation) {
  return theorem_trans(
      prover->kernel, equation,
      theorem_compute(prover->kernel, right_side(equation), runs_through_list, prover->theory));
}

static const Theorem *listing_of(const Averager *averager, const Term *mu) {
  for (size_t i = 0; i < averager->listings.count; i++)
    if (term_equal(averager->kernel, averaged_distribution(left_side(averager->listings.items[i])), mu))
      return averager->listings.items[i];
  return NULL;
}

static const Theorem *by_listing(Averager *averager, const Assumptions *known, const Term *expectation) {
  Kernel *kernel = averager->kernel;
  const Theorem *uniform = listed(averager, averaged_distribution(expectation));
  if (!uniform) return NULL;
  const Theorem *mean = if_evident(
      averager, known,
      LEMMA_AT(averager->prover, expect_Uniform, right_side(uniform)->argument, expectation->argument));
  return with_sum_written(averager->prover,
                          theorem_trans(kernel, convert_first_argument(kernel, expectation, uniform), mean));
}

static bool is_coin_average(Theory *theory, const Term *average) {
  return known_is_call(theory, averaged_distribution(average), KNOWN_Ber, 1, NULL);
}

/* One step on `expect mu f` by the form of mu; NULL for a draw. */
static const Theorem *by_structure(Averager *averager, const Assumptions *known, const Term *expectation) {
  const Theorem *equation = by_expectation_rule(averager, known, expectation, false);
  if (equation) return equation;
  const Theorem *simpler = simplify_term(averager->simplifier, known, averaged_distribution(expectation));
  if (simpler) return convert_first_argument(averager->kernel, expectation, simpler);
  return is_coin_average(averager->prover->theory, expectation)
             ? over_truth_values(averager->prover, expectation)
             : by_listing(averager, known, expectation);
}

/* expect mu f = …, for a variable f. The sides are the same for a draw. */
static const Theorem *form_of(Averager *averager, const Assumptions *known, const Term *mu) {
  Kernel *kernel = averager->kernel;
  const Theorem *form = listing_of(averager, mu);
  if (!form) form = map_get(&averager->forms, known, mu->hash);
  if (form && term_equal(kernel, averaged_distribution(left_side(form)), mu)) return form;
  const Term *partial = KNOWN_CALL(averager->prover->theory, KNOWN_expect, mu);
  const Term *expectation = term_apply(kernel, partial, term_fresh_argument(kernel, partial, "f"));
  form = work_on(averager, known, by_structure(averager, known, expectation));
  if (!form) form = theorem_refl(kernel, expectation);
  map_put(kernel->arena, &averager->forms, known, mu->hash, form);
  return form;
}

/* ---- Averages ---- */

/* The mass of a value under a draw, or of `true` under a coin. */
static const Theorem *work_out_mass(Averager *averager, const Assumptions *known, const Term *mass) {
  const Theorem *equation = simplify_term(averager->simplifier, known, mass);
  return work_on(averager, known, equation ? equation : by_expectation_rule(averager, known, mass, false));
}

static const Theorem *work_out_average(Averager *averager, const Assumptions *known, const Term *average) {
  Kernel *kernel = averager->kernel;
  Prover *prover = averager->prover;
  if (builtin_of(average->argument) == BUILTIN_TRUE && is_coin_average(prover->theory, average))
    return work_out_mass(averager, known, average);
  bool is_mass = known_is_call(prover->theory, average, KNOWN_pmf, 2, NULL);
  if (is_mass && listing_of(averager, averaged_distribution(average))) return NULL;
  const Theorem *start = as_expectation(averager->simplifier, average);
  const Term *expectation = right_side(start);
  if (!expectation) return NULL;
  const Theorem *nested = by_expectation_rule(averager, known, expectation, true);
  if (nested) return work_on(averager, known, theorem_trans(kernel, start, nested));
  const Theorem *form = form_of(averager, known, averaged_distribution(average));
  if (!form) return NULL;
  if (!term_equal(kernel, left_side(form), right_side(form))) {
    TermBinding function = {left_side(form)->argument, expectation->argument};
    form = theorem_instantiate(kernel, &(Substitution){.terms = {&function, 1, 1}}, form);
    return work_on(averager, known, theorem_trans(kernel, start, form));
  }
  const Theorem *coin = over_truth_values(prover, expectation);
  if (is_mass && (!coin || builtin_of(average->argument) == BUILTIN_TRUE))
    return work_out_mass(averager, known, average);
  if (coin) return work_on(averager, known, theorem_trans(kernel, start, coin));
  return convert_then(kernel, start, work_out_draw(averager, known, expectation));
}

/* ---- What holds them ---- */

static const Theorem *work_out_operands(Averager *averager, const Assumptions *known, const Term *term) {
  if (term->kind != TERM_APPLY) return NULL;
  const Theorem *function = work_out_operands(averager, known, term->function);
  const Theorem *argument = is_operation(term->argument) ? work_out_operands(averager, known, term->argument)
                                                         : work_out(averager, known, term->argument);
  return convert_application(averager->kernel, term, function, argument);
}

static const Theorem *work_out_branch(void *averager, const Assumptions *known, const Term *branch) {
  return work_out(averager, known, branch);
}

/* NULL unless the analysis is decided, or is an `if`. */
static const Theorem *work_out_cases(Averager *averager, const Assumptions *known, const Term *term) {
  Kernel *kernel = averager->kernel;
  const Theorem *subject =
      convert_first_argument(kernel, term, work_out(averager, known, analysed_subject(term)));
  term = converted(term, subject);
  if (constructor_of(analysed_subject(term)))
    return work_on(averager, known, convert_then(kernel, subject, select_branch(averager->simplifier, term)));
  const Rule *rule = congruence_for(averager->simplifier, term);
  if (!rule) return NULL;
  Congruence walk = {.simplifier = averager->simplifier, .convert = work_out_branch, .context = averager};
  const Theorem *both = convert_then(kernel, subject, convert_by_congruence(walk, rule, known, term));
  return both ? both : theorem_refl(kernel, term);
}

typedef struct Setting {
  Averager *averager;
  const Assumptions *known;
} Setting;

static const Theorem *work_out_if_average(void *context, const Term *term) {
  const Setting *setting = context;
  return is_average(setting->averager->prover->theory, term)
             ? work_out(setting->averager, setting->known, term)
             : NULL;
}

static const Theorem *work_out_anew(Averager *averager, const Assumptions *known, const Term *term) {
  Kernel *kernel = averager->kernel;
  if (is_average(averager->prover->theory, term)) return work_out_average(averager, known, term);
  if (is_operation(term) && type_is(term->type, TYPE_REAL)) {
    /* Sums of averages are multiplied out, however long that makes them, for equal values to meet. */
    const Theorem *operands = work_out_operands(averager, known, term);
    return convert_then(kernel, operands, convert_to_polynomial(kernel, converted(term, operands)));
  }
  if (!mentions_average(averager->simplifier, term)) {
    const Theorem *value = computed_value(averager->prover, term);
    return value ? value : simplify_term(averager->simplifier, known, term);
  }
  if (is_comparison(term)) {
    const Theorem *left = work_out(averager, known, left_operand(term));
    return convert_operands(kernel, term, left, work_out(averager, known, right_operand(term)));
  }
  const Theorem *equation = analysed_subject(term) ? work_out_cases(averager, known, term) : NULL;
  if (equation) return equation;
  equation = simplify_term(averager->simplifier, known, term);
  term = converted(term, equation);
  return convert_then(
      kernel, equation,
      convert_outermost(kernel, term, work_out_if_average, &(Setting){averager, known}, NULL));
}

const Theorem *work_out(Averager *averager, const Assumptions *known, const Term *term) {
  if (!term || term->kind == TERM_NUMERAL) return NULL;
  Budget *budget = averager->kernel->arena->budget;
  budget_descend(budget);
  const Theorem *equation = work_out_anew(averager, known, term);
  budget_ascend(budget);
  return equation && !term_equal(averager->kernel, term, right_side(equation)) ? equation : NULL;
}

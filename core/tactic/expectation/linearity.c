/* linearity.c: expectations under a distribution whose values cannot be listed.
 * They are split by linearity. A term whose condition only one value can meet needs no average at all. */
#include "tactic/expectation/normalise.h"

#include "tactic/first_order/tableau.h"

/* The inside of `expect mu (fun value => …)`. */
typedef struct Draw {
  Averager *averager;
  Kernel *kernel;
  Prover *prover;
  const Term *mu, *value;
  const Term *possible; /* 0 < pmf mu value */
  const Assumptions *outside, *inside;
} Draw;

static const Term *real_numeral(Kernel *kernel, long value) {
  return small_numeral(kernel, value, type_basic(kernel, TYPE_REAL));
}

/* Whether the term is `if c then a else 0`; with `is_indicator`, a must be 1. */
static bool is_guarded(Kernel *kernel, const Term *term, bool is_indicator) {
  const Term *parts[3];
  return term_is(term, BUILTIN_IF, parts) && term_equal(kernel, parts[2], real_numeral(kernel, 0)) &&
         (!is_indicator || term_equal(kernel, parts[1], real_numeral(kernel, 1)));
}

/* ---- Solving a condition for the value ---- */

/* slope * value + offset */
typedef struct Line {
  const Term *slope, *offset; /* NULL if the term is not of that form. */
  bool is_unit;               /* The slope is 1 or -1. */
} Line;

/* Of an integer; or of a comparison's right side less its left. */
static Line line_of(const Draw *draw, const Term *term) {
  Kernel *kernel = draw->kernel;
  if (is_comparison(term))
    term = term_binary(kernel, BUILTIN_SUBTRACT, right_operand(term), left_operand(term));
  if (!term || !type_is(term->type, TYPE_INT) || !type_is(draw->value->type, TYPE_INT)) return (Line){0};
  Terms atoms = {(const Term *[]){draw->value}, 1, 1};
  Polynomial rest;
  Polynomial factor = polynomial_factor_out(kernel, polynomial_of(kernel, &atoms, term), 0, &rest);
  const Term *slope = polynomial_term(kernel, &atoms, factor, term->type);
  const Term *offset = polynomial_term(kernel, &atoms, rest, term->type);
  if (!factor.count || !slope || !offset || term_has_variable(kernel, slope, draw->value) ||
      term_has_variable(kernel, offset, draw->value))
    return (Line){0};
  long size = 0;
  return (Line){slope, offset,
                slope->kind == TERM_NUMERAL && number_to_long(slope->number, &size) &&
                    (size == 1 || size == -1)};
}

/* From `image = other`: value = something without it, by a function that may take the image back to the
 * value. */
static const Theorem *solve_by_inverse(const Draw *draw, const Theorem *equation) {
  Kernel *kernel = draw->kernel;
  const Term *image = left_side(equation);
  if (term_has_variable(kernel, right_side(equation), draw->value)) return NULL;
  const Term *result = term_variable(kernel, "y", image->type);
  const Term *back = result;
  if (!term_equal(kernel, image, draw->value)) {
    const Term *parts[2];
    Line line = term_is(image, BUILTIN_MOD, parts) ? line_of(draw, parts[0]) : (Line){0};
    if (!line.is_unit || term_has_variable(kernel, parts[1], draw->value)) return NULL;
    back = term_binary(kernel, BUILTIN_MULTIPLY, line.slope,
                       term_binary(kernel, BUILTIN_SUBTRACT, result, line.offset));
    back = term_binary(kernel, BUILTIN_MOD, back, parts[1]);
  }
  const Theorem *undone = derive_under(kernel, term_lambda(kernel, result, back), equation);
  if (!undone) return NULL;
  const Theorem *simpler = simplify_term(draw->averager->simplifier, draw->inside, left_side(undone));
  undone = convert_then(kernel, theorem_symm(kernel, simpler), undone);
  return term_equal(kernel, left_side(undone), draw->value) ? undone : NULL;
}

/* The value at which a linear comparison turns, if the `conditions` leave no other. */
static const Theorem *solve_by_division(const Draw *draw, const Term *comparison, Theorems conditions) {
  Kernel *kernel = draw->kernel;
  Simplifier *simplifier = draw->averager->simplifier;
  Line line = builtin_of(comparison) == BUILTIN_LESS ? (Line){0} : line_of(draw, comparison);
  if (!line.slope) return NULL;
  const Term *step = term_unary(kernel, BUILTIN_NEGATE, line.slope);
  const Term *root = term_binary(kernel, line.is_unit ? BUILTIN_MULTIPLY : BUILTIN_DIV, line.offset, step);
  root = converted(root, simplify_term(simplifier, draw->outside, root));
  const Term *claim = term_binary(kernel, BUILTIN_EQUAL, draw->value, root);
  Theorems facts = assumed_comparisons(simplifier, draw->inside, claim);
  VECTOR_APPEND(kernel->arena, &facts, conditions);
  return arithmetic_prove(simplifier->arithmetic, facts, claim,
                          line.slope->kind == TERM_NUMERAL ? EFFORT_LINEAR : EFFORT_THOROUGH);
}

/* value = something without it, assuming `condition`; or NULL. */
static const Theorem *solve_condition(const Draw *draw, const Term *condition) {
  Kernel *kernel = draw->kernel;
  Theorems conjuncts = {0};
  derive_conjuncts(kernel, theorem_assume(kernel, condition), &conjuncts);
  const Theorem *solution = NULL;
  for (size_t i = 0; !solution && i < conjuncts.count; i++) {
    if (builtin_of(theorem_conclusion(conjuncts.items[i])) != BUILTIN_EQUAL) continue;
    solution = solve_by_inverse(draw, conjuncts.items[i]);
    if (!solution) solution = solve_by_inverse(draw, theorem_symm(kernel, conjuncts.items[i]));
  }
  for (size_t i = 0; !solution && i < conjuncts.count; i++)
    if (is_comparison(theorem_conclusion(conjuncts.items[i])))
      solution = solve_by_division(draw, theorem_conclusion(conjuncts.items[i]), conjuncts);
  return solution;
}

/* expect mu (fun value => product) = its one term, where `factor` is `if … then … else 0`; or NULL. */
static const Theorem *collapse(const Draw *draw, const Term *product, const Term *factor) {
  Kernel *kernel = draw->kernel;
  const Term *zero = real_numeral(kernel, 0);
  const Term *parts[3];
  if (!term_is(factor, BUILTIN_IF, parts) || !is_guarded(kernel, factor, false)) return NULL;
  const Theorem *solution = solve_condition(draw, parts[0]);
  if (!solution) return NULL;
  const Term *unmet = negation(kernel, parts[0]);
  const Theorem *fails =
      derive_undischarge(kernel, LEMMA_AT(draw->prover, if_fails, parts[0], parts[1], zero));
  const Theorem *vanishes = convert_occurrences(kernel, fails, product);
  vanishes = theorem_trans(kernel, vanishes, theorem_ring(kernel, right_side(vanishes), zero));
  const Theorem *unique =
      theorem_discharge(kernel, draw->possible, theorem_discharge(kernel, parts[0], solution));
  const Theorem *lemma =
      LEMMA_AT(draw->prover, expect_solved, draw->mu, term_lambda(kernel, draw->value, parts[0]),
               term_lambda(kernel, draw->value, product), right_side(solution));
  return derive_mp(
      kernel, lemma,
      THEOREMS(theorem_generalise(kernel, draw->value, unique),
               theorem_generalise(kernel, draw->value, theorem_discharge(kernel, unmet, vanishes))));
}

/* ---- Counting ---- */

/* Narrows ends[0] <= value < ends[1] by an inequality in which the value has a numeral as its coefficient. */
static bool narrow(const Draw *draw, const Term *comparison, const Term **ends) {
  Kernel *kernel = draw->kernel;
  if (!is_comparison(comparison) || builtin_of(comparison) == BUILTIN_EQUAL) return false;
  Line line = line_of(draw, comparison); /* The comparison says that it is at least 0, or above. */
  if (!line.slope || line.slope->kind != TERM_NUMERAL || (!line.is_unit && draw->averager->is_obligation))
    return false;
  const Term *room =
      builtin_of(comparison) == BUILTIN_LESS ? term_plus(kernel, line.offset, -1) : line.offset;
  bool is_upper = number_sign(line.slope->number) < 0;
  const Term *step = is_upper ? term_unary(kernel, BUILTIN_NEGATE, line.slope) : line.slope;
  if (!line.is_unit) room = term_binary(kernel, BUILTIN_DIV, room, step);
  ends[is_upper] = is_upper ? term_plus(kernel, room, 1) : term_unary(kernel, BUILTIN_NEGATE, room);
  return true;
}

/* prob (Unif n) (fun value => condition) = a share of n, if the condition bounds the value; or NULL. */
static const Theorem *by_counting(const Draw *draw, const Term *condition) {
  Averager *averager = draw->averager;
  Kernel *kernel = averager->kernel;
  const Term *size = NULL;
  if (!known_is_call(averager->prover->theory, draw->mu, KNOWN_Unif, 1, &size)) return NULL;
  const Term *ends[2] = {small_numeral(kernel, 0, size->type), size};
  Terms conjuncts = {0};
  term_conjuncts(kernel->arena, condition, &conjuncts);
  for (size_t i = 0; i < conjuncts.count; i++)
    if (!narrow(draw, conjuncts.items[i], ends)) return NULL;
  const Theorem *lemma = if_evident(averager, draw->outside,
                                    LEMMA_AT(averager->prover, prob_Unif_interval, size, ends[0], ends[1],
                                             term_lambda(kernel, draw->value, condition)));
  if (!lemma) return NULL;
  Theorems facts = assumed_comparisons(averager->simplifier, draw->outside, left_side(lemma));
  return theorem_mp(kernel, lemma, refute_claim(averager->simplifier, facts, left_side(lemma)));
}

/* ---- Drawing something else ---- */

/* expect mu (fun value => product) = expect nu …, by a rule `dmap f mu = nu` where the product is a function
 * of `f value`; or NULL. */
static const Theorem *by_image(const Draw *draw, const Term *product, const Rewrite *rule) {
  Kernel *kernel = draw->kernel;
  Match match = {.kernel = kernel};
  const Term *parts[2];
  if (!known_is_call(draw->prover->theory, rule->left, KNOWN_dmap, 2, parts) ||
      !match_term(&match, parts[1], draw->mu))
    return NULL;
  const Term *mapped = match_fill(&match, rule->left);
  if (!mapped || mapped->has_unknown) return NULL;
  const Term *function = left_operand(mapped);
  const Term *image = term_apply(kernel, function, draw->value);
  const Term *result = term_variable(kernel, "w", image->type);
  const Term *rest = term_replace(kernel, product, image, result);
  if (term_has_variable(kernel, rest, draw->value)) return NULL;
  const Term *expectation =
      KNOWN_CALL(draw->prover->theory, KNOWN_expect, mapped, term_lambda(kernel, result, rest));
  const Theorem *through =
      expectation ? by_expectation_rule(draw->averager, draw->outside, expectation, false) : NULL;
  const Theorem *same = simplify_term(draw->averager->simplifier, draw->outside, mapped);
  if (!through || !same || term_equal(kernel, image, draw->value)) return NULL;
  return theorem_trans(kernel, theorem_symm(kernel, through),
                       convert_first_argument(kernel, expectation, same));
}

static bool is_digit(void *context, const Term *term) {
  const Draw *draw = context;
  Kernel *kernel = draw->kernel;
  return (builtin_of(term) == BUILTIN_DIV || builtin_of(term) == BUILTIN_MOD) &&
         term_equal(kernel, left_operand(term), draw->value) &&
         !term_has_variable(kernel, term->argument, draw->value);
}

/* A draw from `Unif (count * base)` that is divided by the base becomes a draw of each digit. Else NULL. */
static const Theorem *by_digits(const Draw *draw, const Term *product) {
  Kernel *kernel = draw->kernel;
  const Term *size = NULL;
  if (!known_is_call(draw->prover->theory, draw->mu, KNOWN_Unif, 1, &size)) return NULL;
  const Term *digit = find_subterm(kernel, product, NULL, is_digit, (void *)draw);
  if (!digit) return NULL;
  const Term *base = right_operand(digit);
  Terms atoms = {0};
  Polynomial below = polynomial_of(kernel, &atoms, base);
  Polynomial quotient = polynomial_of(kernel, &atoms, size);
  if (!polynomial_divide_exactly(kernel, &quotient, below) || !polynomial_is_whole(&atoms, quotient))
    return NULL;
  const Term *count = polynomial_term(kernel, &atoms, quotient, size->type);
  const Term *high = term_variable(kernel, "q", size->type);
  const Term *low = term_variable(kernel, "r", size->type);
  product = term_replace(kernel, product, term_binary(kernel, BUILTIN_DIV, draw->value, base), high);
  product = term_replace(kernel, product, term_binary(kernel, BUILTIN_MOD, draw->value, base), low);
  const Term *function =
      term_lambda(kernel, high, term_lambda(kernel, low, term_lambda(kernel, draw->value, product)));
  return if_evident(draw->averager, draw->outside,
                    LEMMA_AT(draw->prover, expect_digits, size, count, base, function));
}

/* ---- Linearity ---- */

/* A sum of `weight * part`s, in which only the parts mention the value. */
typedef struct Summand {
  Polynomial weight;
  Monomial part;
} Summand;

typedef VECTOR(Summand) Summands;

static Summands summands_of(Kernel *kernel, Terms *atoms, const Term *term, const Term *value) {
  Summands summands = {0};
  const Number *one = number_from_long(kernel->arena, 1);
  Polynomial polynomial = polynomial_of(kernel, atoms, term);
  for (size_t i = 0; i < polynomial.count; i++) {
    const Monomial *whole = &polynomial.items[i];
    uint32_t *factors = ARENA_ARRAY(kernel->arena, uint32_t, whole->degree + 1);
    Monomial part = {one, 0, factors};
    for (size_t j = 0; j < whole->degree; j++)
      if (term_has_variable(kernel, atoms->items[whole->factors[j]], value))
        factors[part.degree++] = whole->factors[j];
    size_t place = 0;
    while (place < summands.count && !monomial_same(&summands.items[place].part, &part)) place++;
    budget_spend(kernel->arena->budget, (int64_t)place);
    if (place == summands.count) VECTOR_PUSH(kernel->arena, &summands, (Summand){.part = part});
    Polynomial weight = polynomial_single(kernel, monomial_quotient(kernel, whole, &part));
    summands.items[place].weight = polynomial_add(kernel, summands.items[place].weight, one, weight);
  }
  return summands;
}

/* From a = expect mu f and b = expect mu g: weight * a + b = expect mu (fun v => weight * f v + g v). */
static const Theorem *add_weighted(Prover *prover, const Term *weight, const Theorem *first,
                                   const Theorem *rest) {
  Kernel *kernel = prover->kernel;
  if (!first || !rest) return NULL;
  const Theorem *joined = LEMMA_AT(prover, expect_term, averaged_distribution(right_side(first)), weight,
                                   right_side(first)->argument, right_side(rest)->argument);
  if (!joined) return NULL;
  const Term *sum = right_side(joined);
  const Theorem *scaled = derive_under(kernel, left_operand(sum)->function, first);
  return theorem_trans(kernel, convert_operands(kernel, sum, scaled, rest), theorem_symm(kernel, joined));
}

const Theorem *as_constant(Prover *prover, const Term *mu, const Term *constant) {
  return theorem_symm(prover->kernel, LEMMA_AT(prover, expect_const, mu, constant));
}

/* expect mu (fun value => product) = its simplest form. That of an indicator is a probability. */
static const Theorem *normal_average(const Draw *draw, const Term *product) {
  Averager *averager = draw->averager;
  Kernel *kernel = averager->kernel;
  bool is_indicator = is_guarded(kernel, product, true);
  const Term *body = is_indicator ? first_argument(product) : product;
  const Term *average = KNOWN_CALL(averager->prover->theory, is_indicator ? KNOWN_prob : KNOWN_expect,
                                   draw->mu, term_lambda(kernel, draw->value, body));
  const Theorem *value = is_indicator ? work_on(averager, draw->outside, by_counting(draw, body)) : NULL;
  if (!value) value = simplify_term(averager->simplifier, draw->outside, average);
  return convert_then(kernel, theorem_symm(kernel, as_expectation(averager->simplifier, average)), value);
}

/* What the expectation of a product comes to = that expectation */
static const Theorem *average_of_part(const Draw *draw, const Terms *atoms, Monomial part) {
  Kernel *kernel = draw->kernel;
  const Term *product =
      polynomial_term(kernel, atoms, polynomial_single(kernel, part), type_basic(kernel, TYPE_REAL));
  const Theorem *step = NULL;
  for (size_t i = 0; !step && i < part.degree; i++)
    step = collapse(draw, product, atoms->items[part.factors[i]]);
  const Rewrite *lists[] = {draw->outside->facts, draw->outside->rules};
  for (size_t i = 0; part.degree && i < ARRAY_LENGTH(lists); i++)
    for (const Rewrite *rule = lists[i]; rule && !step; rule = rule->next)
      step = by_image(draw, product, rule);
  if (!step) step = by_digits(draw, product);
  return theorem_symm(kernel,
                      step ? work_on(draw->averager, draw->outside, step) : normal_average(draw, product));
}

/* In a sum or a product, writes a choice between two constants with the indicator of its condition. */
static const Theorem *with_indicators(const Draw *draw, const Term *term) {
  Kernel *kernel = draw->kernel;
  Terms atoms = {0};
  polynomial_of(kernel, &atoms, term);
  bool is_uniform = known_is_call(draw->prover->theory, draw->mu, KNOWN_Unif, 1,
                                  NULL); /* by_counting needs an indicator. */
  const Theorem *equation = NULL;
  for (size_t i = 0; i < atoms.count; i++) {
    const Term *parts[3];
    if (!term_is(atoms.items[i], BUILTIN_IF, parts) || !type_is(parts[1]->type, TYPE_REAL) ||
        is_guarded(kernel, atoms.items[i], is_uniform) || term_has_variable(kernel, parts[1], draw->value) ||
        term_has_variable(kernel, parts[2], draw->value))
      continue;
    const Theorem *linear = LEMMA_AT(draw->prover, if_as_indicator, parts[0], parts[1], parts[2]);
    equation = convert_then(kernel, equation, convert_occurrences(kernel, linear, converted(term, equation)));
  }
  return equation;
}

/* Adds what hypotheses say of every value in the support. */
static void assume_about_support(Draw *draw) {
  Kernel *kernel = draw->kernel;
  const Theorem *possible = theorem_assume(kernel, draw->possible);
  for (const Assumed *assumed = draw->outside->all; assumed; assumed = assumed->next) {
    const Term *binder = NULL;
    if (!term_is(theorem_conclusion(assumed->theorem), BUILTIN_FORALL, &binder) ||
        !type_equal(type_domain(binder->type), draw->value->type))
      continue;
    const Theorem *fact =
        theorem_mp(kernel, theorem_specialise(kernel, assumed->theorem, draw->value), possible);
    draw->inside = assume_theorem(draw->averager->simplifier, draw->inside, fact);
  }
}

static Draw enter_draw(Averager *averager, const Assumptions *known, const Term *expectation) {
  Kernel *kernel = averager->kernel;
  Draw draw = {averager,
               kernel,
               averager->prover,
               averaged_distribution(expectation),
               term_fresh_argument(kernel, expectation->argument, "v"),
               .outside = known};
  draw.possible = term_binary(kernel, BUILTIN_LESS, real_numeral(kernel, 0),
                              KNOWN_CALL(averager->prover->theory, KNOWN_pmf, draw.mu, draw.value));
  const Theorem *meaning = simplify_hypothesis(averager->simplifier, known, draw.possible);
  draw.inside = assume_theorem(averager->simplifier, known,
                               derive_converted(kernel, meaning, theorem_assume(kernel, draw.possible)));
  assume_about_support(&draw);
  return draw;
}

const Theorem *work_out_draw(Averager *averager, const Assumptions *known, const Term *expectation) {
  Kernel *kernel = averager->kernel;
  Prover *prover = averager->prover;
  const Type *real = expectation->type;
  Draw draw = enter_draw(averager, known, expectation);
  const Term *body = term_apply(kernel, expectation->argument, draw.value);
  const Theorem *inner = work_out(averager, draw.inside, body);
  inner = convert_then(kernel, inner, with_indicators(&draw, converted(body, inner)));
  inner = convert_then(kernel, inner,
                       normal_integrand(averager, draw.inside, converted(body, inner), draw.value));
  Terms atoms = {0};
  Summands summands = summands_of(kernel, &atoms, converted(body, inner), draw.value);
  const Theorem *sum = as_constant(prover, draw.mu, real_numeral(kernel, 0));
  for (size_t i = 0; i < summands.count; i++)
    sum = add_weighted(prover, polynomial_term(kernel, &atoms, summands.items[i].weight, real),
                       average_of_part(&draw, &atoms, summands.items[i].part), sum);
  if (!sum) return NULL;
  const Term *function = right_side(sum)->argument;
  const Theorem *same = convert_then(
      kernel, inner, theorem_ring(kernel, converted(body, inner), term_apply(kernel, function, draw.value)));
  same = theorem_mp(kernel, LEMMA_AT(prover, expect_congruence, draw.mu, expectation->argument, function),
                    theorem_generalise(kernel, draw.value, theorem_discharge(kernel, draw.possible, same)));
  return convert_then(kernel, theorem_trans(kernel, same, theorem_symm(kernel, sum)),
                      convert_to_polynomial(kernel, left_side(sum)));
}

/* ---- The other way ---- */

static const Theorem *hoist_from_atom(Simplifier *simplifier, const Term *atom, const Term *mu,
                                      int *skipped) {
  Prover *prover = simplifier->prover;
  Kernel *kernel = prover->kernel;
  if (!is_average(prover->theory, atom) || known_is_call(prover->theory, atom, KNOWN_pmf, 2, NULL))
    return NULL;
  const Theorem *start = as_expectation(simplifier, atom);
  const Term *nu = averaged_distribution(atom);
  if (!start || (term_equal(kernel, nu, mu) && (*skipped)-- == 0)) return start;
  const Term *function = right_side(start)->argument;
  const Term *value = term_fresh_argument(kernel, function, "w");
  const Theorem *inner = hoist_draw(simplifier, term_apply(kernel, function, value), mu, *skipped);
  if (!inner) return NULL;
  const Theorem *lemma = LEMMA_AT(prover, expect_hoist, mu, nu, function,
                                  term_lambda(kernel, value, right_side(inner)->argument));
  return theorem_trans(kernel, start, theorem_mp(kernel, lemma, theorem_generalise(kernel, value, inner)));
}

const Theorem *hoist_draw(Simplifier *simplifier, const Term *term, const Term *mu, int skipped) {
  Prover *prover = simplifier->prover;
  Kernel *kernel = prover->kernel;
  Terms atoms = {0};
  Polynomial polynomial = polynomial_of(kernel, &atoms, term);
  const Theorem *sum = as_constant(prover, mu, real_numeral(kernel, 0));
  bool is_found = false;
  for (size_t i = 0; i < polynomial.count; i++) {
    Polynomial weight = polynomial_single(kernel, polynomial.items[i]);
    const Theorem *hoisted = NULL;
    int left = skipped;
    for (size_t j = 0; !hoisted && j < polynomial.items[i].degree; j++) {
      uint32_t factor = polynomial.items[i].factors[j];
      hoisted = hoist_from_atom(simplifier, atoms.items[factor], mu, &left);
      if (hoisted) weight = polynomial_factor_out(kernel, weight, factor, NULL);
    }
    is_found |= hoisted != NULL;
    sum = add_weighted(prover, polynomial_term(kernel, &atoms, weight, term->type),
                       hoisted ? hoisted : as_constant(prover, mu, real_numeral(kernel, 1)), sum);
  }
  return is_found ? theorem_trans(kernel, theorem_ring(kernel, term, left_side(sum)), sum) : NULL;
}

/* summary.c: a function of many independent draws often needs one number, or one truth value, from some of
 * them: their sum, or the state that they lead to. The law of that summary is found once, with equal values
 * merged, so the work grows with the number of values and not with that of paths. */
#include "tactic/expectation/normalise.h"

/* Each concludes `expect (prod …) f = …`, from `forall part other. f … = g (s part) other`. */
static const KnownName SUMMARY_RULES[] = {KNOWN_expect_summary_rest, KNOWN_expect_summary_front};

typedef struct Summariser {
  Kernel *kernel;
  const Term *part, *other; /* Variables: for the draws to be summed up, and for the others. */
  const Term *summary;      /* The smallest of the outermost subterms that speak of the part alone. */
} Summariser;

static void propose(Summariser *summariser, const Term *summary) {
  if (summary && (!summariser->summary || summary->size < summariser->summary->size))
    summariser->summary = summary;
}

static bool is_of_part_alone(const Summariser *summariser, const Terms *atoms, const Monomial *monomial) {
  bool has_part = false;
  for (size_t i = 0; i < monomial->degree; i++) {
    const Term *atom = atoms->items[monomial->factors[i]];
    if (term_has_variable(summariser->kernel, atom, summariser->other)) return false;
    has_part |= term_has_variable(summariser->kernel, atom, summariser->part);
  }
  return has_part;
}

static const Theorem *gather(void *context, const Term *term);

/* sum = what speaks of the part alone + the rest; NULL if nothing does. */
static const Theorem *gather_in_sum(Summariser *summariser, const Term *sum) {
  Kernel *kernel = summariser->kernel;
  Terms atoms = {0};
  Polynomial whole = polynomial_of(kernel, &atoms, sum);
  Polynomial own = {0};
  for (size_t i = 0; i < whole.count; i++)
    if (is_of_part_alone(summariser, &atoms, &whole.items[i]))
      VECTOR_PUSH(kernel->arena, &own, whole.items[i]);
  if (own.count == 0) return NULL;
  const Term *summary = polynomial_term(kernel, &atoms, own, sum->type);
  const Term *rest = polynomial_term(kernel, &atoms, polynomial_subtract(kernel, whole, own), sum->type);
  const Term *gathered = term_binary(kernel, BUILTIN_ADD, summary, rest);
  if (!gathered) return NULL;
  propose(summariser, summary);
  const Theorem *deeper = convert_outermost(kernel, rest, gather, summariser, NULL);
  return convert_then(kernel, theorem_ring(kernel, sum, gathered),
                      derive_under(kernel, gathered->function, deeper));
}

/* Reflexivity stops the sweep. */
static const Theorem *gather(void *context, const Term *term) {
  Summariser *summariser = context;
  Kernel *kernel = summariser->kernel;
  if (!term_has_variable(kernel, term, summariser->part)) return theorem_refl(kernel, term);
  if (is_operation(term) && expands_modestly(term)) return gather_in_sum(summariser, term);
  if (type_domain(term->type) || term_has_variable(kernel, term, summariser->other)) return NULL;
  propose(summariser, term);
  return theorem_refl(kernel, term);
}

static const Theorem *by_rule(Averager *averager, const Assumptions *known, const Rule *rule,
                              const Term *expectation) {
  Kernel *kernel = averager->kernel;
  Match match = {.kernel = kernel};
  if (!rule || !match_term(&match, rule->conclusion->function->argument, expectation)) return NULL;
  const Term *premise = match_fill(&match, rule->premises.items[0]);
  const Term *part = term_fresh_argument(kernel, premise->argument, "part");
  premise = term_apply(kernel, premise->argument, part);
  const Term *other = term_fresh_argument(kernel, premise->argument, "other");
  const Term *body = term_apply(kernel, premise->argument, other)->function->argument;
  Summariser summariser = {kernel, part, other, NULL};
  const Theorem *same =
      convert_then(kernel, theorem_refl(kernel, body), simplify_term(averager->simplifier, known, body));
  same = convert_then(kernel, same, convert_outermost(kernel, right_side(same), gather, &summariser, NULL));
  const Term *summary = summariser.summary ? summariser.summary : term_bool(kernel, true);
  const Term *value = term_variable(kernel, "s", summary->type);
  body = summariser.summary ? term_replace(kernel, right_side(same), summary, value) : right_side(same);
  if (term_equal(kernel, summary, part) || term_has_variable(kernel, body, part) ||
      !match_term(&match, rule->unknowns.items[0], term_lambda(kernel, part, summary)) ||
      !match_term(&match, rule->unknowns.items[1],
                  term_lambda(kernel, value, term_lambda(kernel, other, body))))
    return NULL;
  return theorem_mp(kernel, match_fill_theorem(&match, rule->theorem),
                    theorem_generalise(kernel, part, theorem_generalise(kernel, other, same)));
}

/* Only values that are listed can be merged. */
static bool is_listable(Averager *averager, const Term *mu) {
  Theory *theory = averager->prover->theory;
  const Term *parts[2];
  budget_spend(averager->kernel->arena->budget, 1);
  if (known_is_call(theory, mu, KNOWN_prod, 2, parts))
    return is_listable(averager, parts[0]) && is_listable(averager, parts[1]);
  if (known_is_call(theory, mu, KNOWN_dmap, 2, parts)) return is_listable(averager, parts[1]);
  long size = 0;
  if (known_is_call(theory, mu, KNOWN_Unif, 1, parts))
    return parts[0]->kind == TERM_NUMERAL && number_to_long(parts[0]->number, &size) &&
           size <= averager->listing_limit;
  return !mu->newest || type_is(mu->type->arguments[0], TYPE_BOOL);
}

const Theorem *by_summary(Averager *averager, const Assumptions *known, const Term *expectation) {
  Theory *theory = averager->prover->theory;
  const Term *mu = expectation->function->argument;
  if (!known_is_call(theory, mu, KNOWN_prod, 2, NULL) ||
      !known_is_call(theory, mu->argument, KNOWN_prod, 2, NULL) || !is_listable(averager, mu))
    return NULL;
  const Theorem *equation = NULL;
  for (size_t i = 0; !equation && i < ARRAY_LENGTH(SUMMARY_RULES); i++)
    equation = by_rule(averager, known, rule_known(averager->prover, SUMMARY_RULES[i]), expectation);
  return equation;
}

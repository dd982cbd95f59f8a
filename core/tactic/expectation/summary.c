/* summary.c: a function of many independent draws often needs one number, or one truth value, from some of
 * them: their sum, or the state that they lead to. The distribution of that summary is found once, with equal
 * values merged, so the work grows with the number of values and not with that of paths. */
#include "tactic/expectation/normalise.h"

typedef struct Summariser {
  Kernel *kernel;
  const Term *part, *other; /* Variables: for the draws to be summed up, and for the others. */
  const Term *summary;      /* The smallest of the outermost subterms that speak of the part alone. */
} Summariser;

static void propose(Summariser *summariser, const Term *summary) {
  if (summary && (!summariser->summary || summary->size < summariser->summary->size))
    summariser->summary = summary;
}

static const Theorem *gather(void *context, const Term *term);

/* sum = what speaks of the part alone + the rest; NULL if nothing does. */
static const Theorem *gather_in_sum(Summariser *summariser, const Term *sum) {
  Kernel *kernel = summariser->kernel;
  Terms atoms = {0};
  Polynomial whole = polynomial_of(kernel, &atoms, sum);
  Polynomial own = polynomial_free_of(kernel, &atoms, whole, summariser->other);
  own = polynomial_subtract(kernel, own, polynomial_free_of(kernel, &atoms, own, summariser->part));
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

/* Only values that are listed can be merged. `former` is what pairs the draws up. */
static bool is_listable(Averager *averager, const Constant *former, const Term *mu) {
  Theory *theory = averager->prover->theory;
  budget_spend(averager->kernel->arena->budget, 1);
  if (known_is_call(theory, mu, KNOWN_Unif, 1, NULL)) return is_short_range(averager, mu);
  if (head_constant(mu) != former && !known_is_call(theory, mu, KNOWN_dmap, 2, NULL))
    return !mu->newest || type_is(mu->type->arguments[0], TYPE_BOOL);
  for (; mu->kind == TERM_APPLY; mu = mu->function)
    if (known_type_is(theory, mu->argument->type, KNOWN_TYPE_dist) &&
        !is_listable(averager, former, mu->argument))
      return false;
  return true;
}

/* The rule's premise is `forall part other. f … = g (s part) other`, and this finds its `s` and `g`. */
const Theorem *by_summary(Averager *averager, const Assumptions *known, const Rule *rule, Match match) {
  Kernel *kernel = averager->kernel;
  const Term *mu = match_fill(&match, averaged_distribution(left_operand(rule->conclusion)));
  bool has_three_draws = mu->kind == TERM_APPLY && head_constant(mu->argument) == head_constant(mu);
  if (!has_three_draws || !is_listable(averager, head_constant(mu), mu)) return NULL;
  const Term *premise = match_fill(&match, rule->premises.items[0]);
  const Term *part = term_fresh_argument(kernel, premise->argument, "part");
  premise = term_apply(kernel, premise->argument, part);
  const Term *other = term_fresh_argument(kernel, premise->argument, "other");
  const Term *body = left_operand(term_apply(kernel, premise->argument, other));
  Summariser summariser = {kernel, part, other, NULL};
  const Theorem *same =
      convert_then(kernel, theorem_refl(kernel, body), simplify_term(averager->simplifier, known, body));
  same = convert_then(kernel, same, convert_outermost(kernel, right_side(same), gather, &summariser, NULL));
  const Term *summary = summariser.summary ? summariser.summary : term_bool(kernel, true);
  const Term *value = term_variable(kernel, "s", summary->type);
  body = summariser.summary ? term_replace(kernel, right_side(same), summary, value) : right_side(same);
  const Term *through = right_operand(conclusion_shape(rule->premises.items[0]));
  if (term_equal(kernel, summary, part) || term_has_variable(kernel, body, part) ||
      !match_term(&match, term_head(left_operand(through)), term_lambda(kernel, part, summary)) ||
      !match_term(&match, term_head(through), term_lambda(kernel, value, term_lambda(kernel, other, body))))
    return NULL;
  return theorem_mp(kernel, match_fill_theorem(&match, rule->theorem),
                    theorem_generalise(kernel, part, theorem_generalise(kernel, other, same)));
}

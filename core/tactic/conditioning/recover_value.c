/* recover_value.c: telling the value that a conditioning is on from what holds in its branches. */
#include "tactic/conditioning/forms.h"

#include "eval/distribution.h"
#include "tactic/expectation/normalise.h"
#include "tactic/separation/structure.h"

/* Every path may try each value, so the work grows with the square of this. */
enum { VALUE_LIMIT = 128 };
static const double LISTING_SHARE = 0.002;

/* Whether matching `pattern` against data gives `part` a value. */
static bool is_pattern_for(Prover *prover, const Term *pattern, const Term *part) {
  if (term_equal(prover->kernel, pattern, part)) return true;
  if (!value_kind(prover, pattern)) return false;
  for (; pattern->kind == TERM_APPLY; pattern = pattern->function)
    if (is_pattern_for(prover, pattern->argument, part)) return true;
  return false;
}

/* Whether an equation in `fact` gives the value of `part`. */
static bool shows(Prover *prover, const Term *fact, const Term *part) {
  const Term *sides[2];
  if (term_is(fact, BUILTIN_AND, sides))
    return shows(prover, sides[0], part) || shows(prover, sides[1], part);
  return term_is(fact, BUILTIN_EQUAL, sides) &&
         (is_pattern_for(prover, sides[0], part) || is_pattern_for(prover, sides[1], part));
}

static bool shows_all(Prover *prover, const Term *fact, const Term *part) {
  return shows(prover, fact, part) || (known_type_is(prover->theory, part->type, KNOWN_TYPE_pair) &&
                                       shows_all(prover, fact, KNOWN_CALL(prover->theory, KNOWN_fst, part)) &&
                                       shows_all(prover, fact, KNOWN_CALL(prover->theory, KNOWN_snd, part)));
}

Terms possible_values(Prover *prover, const Branch *branch) {
  Terms values = truth_tuples(prover, branch->value->type);
  if (type_is(branch->value->type, TYPE_BOOL) || branch->distribution->newest) return values;
  values = distribution_support(prover->theory, branch->distribution, LISTING_SHARE);
  return values.count <= VALUE_LIMIT ? values : (Terms){0};
}

/* A branch, with what it says of the value at each outcome set apart. */
typedef struct Evidence {
  Prover *prover;
  const Term *outcome;
  const Term *fact; /* NULL if it says nothing. */
  Terms contents;   /* A variable for each cell whose contents depend on the value. */
  Terms rest;
  bool has_pure; /* A pure fact cannot speak of a random variable, so it must become a sure one. */
} Evidence;

static void add_conjunct(Evidence *evidence, const Term *conjunct, const Term *value) {
  Prover *prover = evidence->prover;
  Kernel *kernel = prover->kernel;
  bool is_cell = is_points_to(prover, conjunct);
  bool is_pure = is_call(prover, conjunct, KNOWN_pure, NULL);
  if ((!is_cell && !is_pure && !is_call(prover, conjunct, KNOWN_surely, NULL)) ||
      !term_has_variable(kernel, conjunct->argument, value)) {
    VECTOR_PUSH(prover->arena, &evidence->rest, conjunct);
    return;
  }
  evidence->has_pure |= is_pure;
  const Term *fact = is_pure ? conjunct->argument : term_apply(kernel, conjunct->argument, evidence->outcome);
  if (is_cell) {
    const Term *content = term_variable(kernel, "W", conjunct->argument->type);
    VECTOR_PUSH(prover->arena, &evidence->contents, content);
    VECTOR_PUSH(prover->arena, &evidence->rest, term_apply(kernel, conjunct->function, content));
    fact = term_binary(kernel, BUILTIN_EQUAL, term_apply(kernel, content, evidence->outcome), fact);
  }
  evidence->fact = evidence->fact ? term_binary(kernel, BUILTIN_AND, evidence->fact, fact) : fact;
}

static const Term *make_sure(const Evidence *evidence, const Term *fact) {
  Prover *prover = evidence->prover;
  return KNOWN_CALL(prover->theory, KNOWN_surely, term_lambda(prover->kernel, evidence->outcome, fact));
}

/* `(if the fact holds at a then a else if … else z) = value`; NULL if the values are not known. */
static const Term *value_told(const Evidence *evidence, const Branch *branch) {
  Kernel *kernel = evidence->prover->kernel;
  Terms values = possible_values(evidence->prover, branch);
  if (values.count == 0) return NULL;
  const Term *test = term_lambda(kernel, branch->value, evidence->fact);
  const Term *chosen = values.items[values.count - 1];
  for (size_t i = values.count - 1; i-- > 0;)
    chosen = term_call(kernel, builtin_constant(kernel, BUILTIN_IF),
                       TERMS(term_apply(kernel, test, values.items[i]), values.items[i], chosen));
  return term_binary(kernel, BUILTIN_EQUAL, chosen, branch->value);
}

static const Term *reveal_value(Prover *prover, const Term *assertion) {
  Kernel *kernel = prover->kernel;
  Branch branch;
  if (!open_branch(prover, assertion, &branch)) return assertion;
  Evidence evidence = {.prover = prover, .outcome = fresh_outcome(prover)};
  for (size_t i = 0; i < branch.conjuncts.count; i++)
    add_conjunct(&evidence, branch.conjuncts.items[i], branch.value);
  if (!evidence.fact) return assertion;
  const Term *body = make_sure(&evidence, evidence.fact);
  if (!shows_all(prover, evidence.fact, branch.value))
    body = make_sep(prover, make_sure(&evidence, value_told(&evidence, &branch)), body);
  else if (!evidence.has_pure)
    return assertion;
  for (size_t i = evidence.rest.count; i-- > 0;) body = make_sep(prover, evidence.rest.items[i], body);
  for (size_t i = evidence.contents.count; i-- > 0;)
    body = make_exists(prover, evidence.contents.items[i], body);
  return body ? term_apply(kernel, assertion->function, term_lambda(kernel, branch.value, body)) : assertion;
}

static const Term *fused(Prover *prover, const Term *assertion) {
  const Term *once = right_side(rewrite_by(prover, KNOWN_c_fuse, assertion));
  return once ? fused(prover, once) : assertion;
}

const Term *reveal_values(Prover *prover, const Term *assertion) {
  if (!assertion) return NULL;
  const Term *whole = fused(prover, assertion);
  const Term *revealed = whole != assertion ? reveal_value(prover, whole) : whole;
  return revealed != whole ? revealed : reveal_value(prover, map_parts(prover, assertion, reveal_values));
}

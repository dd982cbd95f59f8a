#include "tactic/mode/reveal.h"

#include "eval/distribution.h"
#include "tactic/mode/conditioning.h"

/* Every path may try each value, so the work grows with the square of this. */
enum { VALUE_LIMIT = 128 };
static const double LISTING_SHARE = 0.002;

/* Whether matching `term` against data gives `part` a value. */
static bool shows(Prover *prover, const Term *term, const Term *part) {
  const Term *sides[2];
  if (term_equal(prover->kernel, term, part)) return true;
  if (term_is(term, BUILTIN_EQUAL, sides) || term_is(term, BUILTIN_AND, sides))
    return shows(prover, sides[0], part) || shows(prover, sides[1], part);
  const Constant *head = head_constant(term);
  if (!head || (head->kind != CONSTANT_CONSTRUCTOR && head != known_constant(prover->theory, KNOWN_VInt)))
    return false;
  for (; term->kind == TERM_APPLY; term = term->function)
    if (shows(prover, term->argument, part)) return true;
  return false;
}

static bool shows_all(Prover *prover, const Term *fact, const Term *part) {
  return shows(prover, fact, part) || (known_type_is(prover->theory, part->type, KNOWN_TYPE_pair) &&
                                       shows_all(prover, fact, KNOWN_CALL(prover->theory, KNOWN_fst, part)) &&
                                       shows_all(prover, fact, KNOWN_CALL(prover->theory, KNOWN_snd, part)));
}

static Terms possible_values(Prover *prover, const Branch *branch) {
  Terms values = {0};
  for (int i = 0; i < 2 && type_is(branch->value->type, TYPE_BOOL); i++)
    VECTOR_PUSH(prover->arena, &values, term_bool(prover->kernel, i == 0));
  if (values.count || branch->distribution->newest) return values;
  values = distribution_support(prover->theory, branch->distribution, LISTING_SHARE);
  return values.count <= VALUE_LIMIT ? values : (Terms){0};
}

/* `if test first then first else if test second then second else … last` */
static const Term *first_that_passes(Kernel *kernel, const Term *test, Terms values) {
  const Term *chosen = values.items[values.count - 1];
  for (size_t i = values.count - 1; i-- > 0;)
    chosen = term_call(kernel, builtin_constant(kernel, BUILTIN_IF),
                       TERMS(term_apply(kernel, test, values.items[i]), values.items[i], chosen));
  return chosen;
}

/* A branch, with what it says of the value at each outcome set apart. */
typedef struct Evidence {
  Prover *prover;
  const Term *outcome;
  const Term *fact; /* NULL if it says nothing. */
  Terms contents;   /* A variable for each cell whose contents depend on the value. */
  Terms rest;
} Evidence;

static void add_conjunct(Evidence *evidence, const Term *conjunct, const Term *value) {
  Prover *prover = evidence->prover;
  Kernel *kernel = prover->kernel;
  bool is_cell = is_call(prover, conjunct, KNOWN_points_to, NULL);
  if ((!is_cell && !is_call(prover, conjunct, KNOWN_surely, NULL)) ||
      !term_has_variable(kernel, conjunct->argument, value)) {
    VECTOR_PUSH(prover->arena, &evidence->rest, conjunct);
    return;
  }
  const Term *fact = term_apply(kernel, conjunct->argument, evidence->outcome);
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

const Term *reveal_value(Prover *prover, const Term *assertion) {
  Kernel *kernel = prover->kernel;
  Branch branch;
  if (!open_branch(prover, assertion, &branch)) return assertion;
  const Type *outcome = known_type(prover->theory, KNOWN_TYPE_outcome, NULL, NULL);
  Evidence evidence = {.prover = prover, .outcome = term_variable(kernel, "o", outcome)};
  for (size_t i = 0; i < branch.conjuncts.count; i++)
    add_conjunct(&evidence, branch.conjuncts.items[i], branch.value);
  if (!evidence.fact || shows_all(prover, evidence.fact, branch.value)) return assertion;
  Terms values = possible_values(prover, &branch);
  if (values.count == 0) return assertion;
  const Term *told = first_that_passes(kernel, term_lambda(kernel, branch.value, evidence.fact), values);
  const Term *body =
      make_sep(prover, make_sure(&evidence, term_binary(kernel, BUILTIN_EQUAL, told, branch.value)),
               make_sure(&evidence, evidence.fact));
  for (size_t i = evidence.rest.count; i-- > 0;) body = make_sep(prover, evidence.rest.items[i], body);
  for (size_t i = evidence.contents.count; i-- > 0;)
    body =
        KNOWN_CALL(prover->theory, KNOWN_there_exists, term_lambda(kernel, evidence.contents.items[i], body));
  return body ? term_apply(kernel, assertion->function, term_lambda(kernel, branch.value, body)) : assertion;
}

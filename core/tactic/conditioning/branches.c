/* branches.c: moving an `if` between assertions into what they say. */
#include "tactic/conditioning/forms.h"

#include "tactic/separation/structure.h"

static bool is_connective(Prover *prover, const Term *term) {
  return is_call(prover, term, KNOWN_sep, NULL) || is_call(prover, term, KNOWN_conj, NULL) ||
         is_call(prover, term, KNOWN_there_exists, NULL) || is_call(prover, term, KNOWN_conditioned, NULL);
}

static bool is_branching(Prover *prover, const Term *term, const Term **parts) {
  return is_assertion(prover, term) && term_is(term, BUILTIN_IF, parts);
}

const Term *fixed_branch_condition(Prover *prover, const Term *assertion) {
  const Term *parts[3];
  while (assertion->kind == TERM_LAMBDA) assertion = assertion->body;
  if (is_branching(prover, assertion, parts)) return parts[0]->loose == 0 ? parts[0] : NULL;
  if (!is_connective(prover, assertion)) return NULL;
  const Term *found = NULL;
  for (; !found && assertion->kind == TERM_APPLY; assertion = assertion->function)
    found = fixed_branch_condition(prover, assertion->argument);
  return found;
}

/* ---- Joining ---- */

typedef struct Joiner {
  Prover *prover;
  const Term *condition, *outcome;
} Joiner;

static const Term *make_if(const Joiner *joiner, const Term *yes, const Term *no) {
  Kernel *kernel = joiner->prover->kernel;
  return term_call(kernel, builtin_constant(kernel, BUILTIN_IF), TERMS(joiner->condition, yes, no));
}

static const Term *at_outcome(const Joiner *joiner, const Term *random) {
  return term_apply(joiner->prover->kernel, random, joiner->outcome);
}

typedef const Term *DiracFinder(const Joiner *joiner, const Term *about, const Term *term);

/* Branches that were joined earlier have a value each. */
static const Term *in_each_branch(const Joiner *joiner, DiracFinder *find, const Term *about,
                                  const Term *term) {
  const Term *parts[3];
  if (!term_is(term, BUILTIN_IF, parts) ||
      term_has_variable(joiner->prover->kernel, parts[0], joiner->outcome))
    return find(joiner, about, term);
  return make_if(&(Joiner){joiner->prover, parts[0], joiner->outcome},
                 in_each_branch(joiner, find, about, parts[1]),
                 in_each_branch(joiner, find, about, parts[2]));
}

/* The fixed value for which `pattern`, a function of it, becomes `term`. */
static const Term *dirac_from(const Joiner *joiner, const Term *pattern, const Term *term) {
  Kernel *kernel = joiner->prover->kernel;
  const Term *unknown = term_unknown(kernel, "v", type_domain(pattern->type));
  Match match = {.kernel = kernel};
  const Term *value =
      match_term(&match, term_apply(kernel, pattern, unknown), term) ? match_value(&match, unknown) : NULL;
  return term_has_variable(kernel, value, joiner->outcome)
             ? NULL
             : KNOWN_CALL(joiner->prover->theory, KNOWN_Dirac, value);
}

static const Term *dirac_of_sure(const Joiner *joiner, const Term *subject, const Term *fact) {
  Kernel *kernel = joiner->prover->kernel;
  bool holds = term_equal(kernel, fact, subject);
  if (holds || (term_is(fact, BUILTIN_NOT, NULL) && term_equal(kernel, fact->argument, subject)))
    return KNOWN_CALL(joiner->prover->theory, KNOWN_Dirac, term_bool(kernel, holds));
  bool gives_value = term_is(fact, BUILTIN_EQUAL, NULL) && term_equal(kernel, left_operand(fact), subject);
  return gives_value ? dirac_from(joiner, fact->function, fact) : NULL;
}

/* What `other` says is the distribution of the variable or cell that `claim`, a `~` or a `~>`, is about. */
static const Term *distribution_in(const Joiner *joiner, const Term *claim, const Term *other) {
  Prover *prover = joiner->prover;
  const Term *own[3];
  const Term *its[2];
  bool is_distribution = is_call(prover, claim, KNOWN_distributed, own);
  if (!is_distribution && !is_call(prover, claim, KNOWN_stores, own)) return NULL;
  if (other->kind == TERM_APPLY && term_equal(prover->kernel, claim->function, other->function))
    return other->argument;
  if (is_distribution && is_call(prover, other, KNOWN_surely, its))
    return in_each_branch(joiner, dirac_of_sure, at_outcome(joiner, own[0]), at_outcome(joiner, its[0]));
  if (!is_distribution && is_call(prover, other, KNOWN_points_to, its) &&
      term_equal(prover->kernel, own[1], its[0]))
    return in_each_branch(joiner, dirac_from, own[0], at_outcome(joiner, its[1]));
  return NULL;
}

/* NULL unless the two are about the same thing. */
static const Term *join_pair(const Joiner *joiner, const Term *yes, const Term *no) {
  Prover *prover = joiner->prover;
  Kernel *kernel = prover->kernel;
  if (term_equal(kernel, yes, no)) return yes;
  const Term *distribution = distribution_in(joiner, yes, no);
  if (distribution) return term_apply(kernel, yes->function, make_if(joiner, yes->argument, distribution));
  distribution = distribution_in(joiner, no, yes);
  if (distribution) return term_apply(kernel, no->function, make_if(joiner, distribution, no->argument));
  bool is_pointwise = is_points_to(prover, yes) || is_call(prover, yes, KNOWN_surely, NULL);
  if (!is_pointwise || no->kind != TERM_APPLY || !term_equal(kernel, yes->function, no->function))
    return NULL;
  const Term *either = make_if(joiner, at_outcome(joiner, yes->argument), at_outcome(joiner, no->argument));
  return term_apply(kernel, yes->function, term_lambda(kernel, joiner->outcome, either));
}

/* Joins, and takes out of the lists, the pairs that there are. With `only_distributions`, those that have a
 * distribution. */
static const Term *join_pairs(const Joiner *joiner, Terms *yes, Terms *no, bool only_distributions,
                              const Term *joined) {
  Prover *prover = joiner->prover;
  for (size_t i = yes->count; i-- > 0;) {
    const Term *pair = NULL;
    for (size_t j = 0; !pair && j < no->count; j++) {
      pair = join_pair(joiner, yes->items[i], no->items[j]);
      if (only_distributions && is_call(prover, pair, KNOWN_surely, NULL)) pair = NULL;
      if (pair) no->items[j] = no->items[--no->count];
    }
    if (!pair) continue;
    yes->items[i] = yes->items[--yes->count];
    joined = joined ? make_sep(prover, pair, joined) : pair;
  }
  return joined;
}

/* A sure fact needs no partner, and is paired last, since a distribution may need it. */
static const Term *join_sides(const Joiner *joiner, const Term *yes, const Term *no) {
  Prover *prover = joiner->prover;
  Kernel *kernel = prover->kernel;
  Terms sides[2] = {{0}, {0}};
  collect_conjuncts(prover, yes, &sides[0]);
  collect_conjuncts(prover, no, &sides[1]);
  const Term *joined = join_pairs(joiner, &sides[0], &sides[1], true, NULL);
  const Term *nothing =
      KNOWN_CALL(prover->theory, KNOWN_surely, term_lambda(kernel, joiner->outcome, term_bool(kernel, true)));
  Terms *shorter = &sides[sides[1].count < sides[0].count];
  while (sides[0].count != sides[1].count) VECTOR_PUSH(prover->arena, shorter, nothing);
  joined = join_pairs(joiner, &sides[0], &sides[1], false, joined);
  return sides[0].count == 0 ? joined : NULL;
}

/* ---- Whole assertions ---- */

const Term *map_parts(Prover *prover, const Term *assertion, const Term *(*map)(Prover *, const Term *)) {
  Kernel *kernel = prover->kernel;
  if (assertion->kind == TERM_LAMBDA) {
    const Term *bound = term_fresh_argument(kernel, assertion, "x");
    return term_lambda(kernel, bound, map(prover, term_apply(kernel, assertion, bound)));
  }
  if (!is_connective(prover, assertion)) return assertion;
  const Term *head = assertion->function;
  if (head->kind == TERM_APPLY && is_assertion(prover, head->argument))
    head = term_apply(kernel, head->function, map(prover, head->argument));
  return term_apply(kernel, head, map(prover, assertion->argument));
}

/* Where the sides do not join as they are, the conditioning of one moves above the choice. A side that has
 * none gets one on a certain value. */
static const Term *join_either(const Joiner *joiner, const Term *yes, const Term *no) {
  Prover *prover = joiner->prover;
  Kernel *kernel = prover->kernel;
  const Term *joined = join_sides(joiner, yes, no);
  Branch branch;
  if (joined || (!open_branch(prover, yes, &branch) && !open_branch(prover, no, &branch))) return joined;
  const Term *sides[2] = {yes, no};
  Terms values = possible_values(prover, &branch);
  const Term *distributions[2];
  const Term *bodies[2];
  for (size_t i = 0; i < 2; i++) {
    bool is_alike = is_call(prover, sides[i], KNOWN_conditioned, NULL) &&
                    type_equal(sides[i]->argument->type, branch.whole->argument->type);
    distributions[i] = is_alike
                           ? distribution_of(prover, sides[i])
                           : KNOWN_CALL(prover->theory, KNOWN_Dirac, values.count ? values.items[0] : NULL);
    bodies[i] = is_alike ? term_apply(kernel, sides[i]->argument, branch.value) : sides[i];
  }
  const Term *distribution = make_if(joiner, distributions[0], distributions[1]);
  const Term *body =
      distribution ? term_lambda(kernel, branch.value, join_either(joiner, bodies[0], bodies[1])) : NULL;
  return KNOWN_CALL(prover->theory, KNOWN_conditioned, distribution, body);
}

static const Term *join_all(Prover *prover, const Term *assertion) {
  const Term *parts[3];
  if (is_call(prover, assertion, KNOWN_mix, NULL))
    return join_all(prover, right_side(unfold_predicate(prover, assertion)));
  if (!is_branching(prover, assertion, parts)) return map_parts(prover, assertion, join_all);
  Joiner joiner = {prover, parts[0], fresh_outcome(prover)};
  const Term *joined = join_either(&joiner, join_all(prover, parts[1]), join_all(prover, parts[2]));
  return joined ? joined : assertion;
}

const Term *join_branches(Prover *prover, const Term *assertion) {
  return reveal_values(prover, join_all(prover, assertion));
}

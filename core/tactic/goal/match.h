/* match.h: one-way higher-order matching, and theorems opened up as rules.
 * A pattern's unknowns (term_unknown, type_unknown) get values; the term that it is matched against has none.
 */
#ifndef TACTIC_GOAL_MATCH_H
#define TACTIC_GOAL_MATCH_H

#include "tactic/goal/derived.h"

/* Start one with `{.kernel = kernel}`. To backtrack, assign an earlier copy of the structure; a later copy
 * is then no longer valid. */
typedef struct Match {
  Kernel *kernel;
  Substitution values;
} Match;

/* Extends the match so that the pattern becomes the term; leaves it as it was on failure. Complete where
 * unknowns are applied to distinct bound variables only. Any other `F a` waits for the rest of the pattern
 * to decide `F`, and is then matched as it is written. */
bool match_term(Match *match, const Term *pattern, const Term *term);
bool match_type(Match *match, const Type *pattern, const Type *type);

/* NULL if the unknown has no value yet. */
const Term *match_value(const Match *match, const Term *unknown);

/* With the values so far filled in. */
const Term *match_fill(const Match *match, const Term *pattern);
const Theorem *match_fill_theorem(const Match *match, const Theorem *theorem);

static inline bool is_unknown_variable(const Term *term) {
  return term->kind == TERM_VARIABLE && term->is_unknown;
}

/* The first unknown variable of `term`, or NULL. */
const Term *first_unknown(Kernel *kernel, const Term *term);

/* The value of an unknown may hold others that get theirs later, so the matches are filled in in order. */
typedef VECTOR(Match) Unifier;

/* Makes two terms equal where both have unknowns; the higher-order cases are those of matching. `*unifier`
 * starts empty, and means nothing after a failure. */
bool unify(Kernel *kernel, const Term *left, const Term *right, Unifier *unifier);

/* A theorem with unknowns for its outer `forall`s, also those after premises. */
typedef struct Rule {
  const Theorem *theorem; /* premises -> conclusion */
  Terms unknowns, premises;
  const Term *conclusion;
} Rule;

/* A closed theorem with unknowns for its type variables; any other, as it is. */
const Theorem *with_unknown_types(Kernel *kernel, const Theorem *theorem);

/* Takes at most `premise_limit` premises. */
const Rule *rule_open_some(Kernel *kernel, const Theorem *theorem, size_t premise_limit);
const Rule *rule_open(Kernel *kernel, const Theorem *theorem);

/* These two are cached, so their unknowns are the same at every use. */
const Rule *rule_of_entity(Prover *prover, const Entity *entity);
const Rule *rule_known(Prover *prover, KnownName name);

/* premises -> conclusion, with values for the first unknowns. */
const Theorem *rule_at(Kernel *kernel, const Rule *rule, size_t count, const Term *const *values);

/* The same on a library lemma, where the values may hold unknowns themselves. */
const Theorem *lemma_on(Prover *prover, KnownName name, size_t count, const Term *const *values);

/* What follows when the first premises are matched against these theorems. */
const Theorem *rule_from(Kernel *kernel, const Rule *rule, size_t count, const Theorem *const *premises);

/* premises -> claim, if the conclusion matches it. */
const Theorem *rule_towards(Kernel *kernel, const Rule *rule, const Term *claim);

/* term = something, if the rule is an equation without premises whose left side matches. */
const Theorem *rule_rewrite(Kernel *kernel, const Rule *rule, const Term *term);

/* The same on library lemmas: `LEMMA_AT(prover, sep_comm, P, Q)`. */
#define LEMMA_AT(prover, name, ...)                                                                          \
  rule_at((prover)->kernel, rule_known(prover, KNOWN_##name), TERMS(__VA_ARGS__))
#define LEMMA_FROM(prover, name, ...)                                                                        \
  rule_from((prover)->kernel, rule_known(prover, KNOWN_##name), THEOREMS(__VA_ARGS__))
#define LEMMA_TOWARDS(prover, name, claim)                                                                   \
  rule_towards((prover)->kernel, rule_known(prover, KNOWN_##name), claim)

#endif

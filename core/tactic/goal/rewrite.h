/* rewrite.h: theorems as rewrite rules, and the `@simp` hints. */
#ifndef TACTIC_GOAL_REWRITE_H
#define TACTIC_GOAL_REWRITE_H

#include "tactic/goal/formula.h"

enum { CACHE_SIMP_HINTS = CACHE_AUTOMATION, CACHE_UNFOLDING, CACHE_SIMPLIFIER, CACHE_OPENED_HINT };

typedef enum RewriteKind {
  REWRITE_EQUATION, /* The theorem concludes `left = right`, */
  REWRITE_TO_TRUE,  /* `left`, */
  REWRITE_TO_FALSE, /* or `not left`. */
} RewriteKind;

/* When rules loop, the first of these kinds that takes part gets the blame. */
typedef enum Origin { ORIGIN_HYPOTHESIS, ORIGIN_LIST, ORIGIN_HINT } Origin;

typedef struct Source {
  Origin origin;
  const char *name; /* May be NULL. */
  const Term *statement;
  uint32_t age; /* Of a hint: the number of newer ones about its constant. */
} Source;

typedef struct Rewrite Rewrite;

struct Rewrite {
  Source source;
  RewriteKind kind;
  const Theorem *theorem; /* premises -> conclusion, with unknowns. */
  Terms premises;
  const Term *left;
  bool is_permutative; /* It applies only if it makes the term smaller. */
  bool loops;          /* Its left side matches a part of its right side. */
  const Rewrite *next;
};

/* The rules that `theorem` gives, in front of `rest`. An equation of a hypothesis may be turned round. */
const Rewrite *rewrites_of(Kernel *kernel, const Theorem *theorem, Source source, const Rewrite *rest);

/* Opens `theorem` at every `forall`, `->` and `/\`: one rule for each conclusion. */
typedef VECTOR(const Rule *) Rules;
Rules rules_of(Kernel *kernel, const Theorem *theorem);

/* The same for a named theorem. It is cached, so its unknowns are the same at every use. */
Rules rules_of_entity(Prover *prover, const Entity *entity);

/* The rule for `right = left`, of one that concludes `left = right`. */
Rule rule_turned(Kernel *kernel, const Rule *rule);

/* A quick test that a match must pass. Loose variables of the pattern count as unknowns. */
bool could_match(const Term *pattern, const Term *term);

/* What a statement concludes under its `forall`s and premises, with loose variables; NULL if that is not
 * plain to see. */
const Term *conclusion_shape(const Term *statement);

static inline bool concludes_entailment(Prover *prover, const Term *statement) {
  return known_is_call(prover->theory, conclusion_shape(statement), KNOWN_entails, 2, NULL);
}

static inline const char *shown_name(Prover *prover, const Entity *entity) {
  return scope_name_of(prover->theory->scope, entity);
}

/* A `@simp` theorem. It is opened only when a term could match its subject. */
typedef struct Hint {
  const Entity *entity;
  const Term *subject; /* Its left side, with loose variables; or NULL. */
  uint32_t age;
  const Rewrite *rewrites;
} Hint;

typedef struct Hints {
  Hint *items; /* Newest first. */
  size_t count, capacity;
  bool marks_definition;
} Hints;

const Hints *hints_about(Prover *prover, const Constant *constant);
const Rewrite *hint_rewrites(Prover *prover, Hint *hint);

#endif

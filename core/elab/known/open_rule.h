/* open_rule.h: the rules and the predicates of an inductive definition, at fresh variables. */
#ifndef ELAB_KNOWN_OPEN_RULE_H
#define ELAB_KNOWN_OPEN_RULE_H

#include "kernel/term.h"

/* The variable of a `forall`, or the left side of a `->`. */
typedef struct Binder {
  const Term *term;
  bool is_premise;
} Binder;

typedef struct OpenRule {
  VECTOR(Binder) binders;
  const Term *conclusion;
} OpenRule;

OpenRule open_rule(Kernel *kernel, const Term *rule);

/* fun variables => body */
const Term *function_of(Kernel *kernel, Terms variables, const Term *body);

/* A variable for each argument that `predicate` takes. */
Terms fresh_arguments(Kernel *kernel, const Term *predicate);

#endif

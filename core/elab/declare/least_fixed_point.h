/* least_fixed_point.h: inductive predicates, derived from the kernel's rules. A predicate is defined to hold
 * of what every predicate that is closed under the rules holds of. Private to the elaborator. */
#ifndef ELAB_DECLARE_LEAST_FIXED_POINT_H
#define ELAB_DECLARE_LEAST_FIXED_POINT_H

#include "kernel/definition.h"

typedef struct RuleSet {
  Terms parameters; /* The variables that no rule changes. */
  Terms selves;     /* For each member of the group, a variable with its name and its type. */
  Terms predicates; /* And one that stands for it, at the parameters, in the rules. */
  Terms rules; /* `forall`s and premises before a call of a predicate, which is strictly positive in them. */
} RuleSet;

typedef struct FixedPoint {
  const Constant **constants; /* One opaque constant for each member. */
  Theorems rules;             /* forall parameters. the rule */

  /* For each member: forall parameters predicates. cases -> forall x. member x -> its predicate x. A case is
   * a rule about the members, with its recursive premises once more, and its conclusion, about the
   * predicates. */
  Theorems principles;
} FixedPoint;

/* The result borrows nothing from `set` but constants and type formers. */
Refusal define_least_fixed_point(Kernel *kernel, const RuleSet *set, FixedPoint *fixed_point);

#endif

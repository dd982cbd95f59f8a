/* inductive.h: the principles of induction of an `@inductive def`, and of mutual datatypes. */
#ifndef ELAB_KNOWN_INDUCTIVE_H
#define ELAB_KNOWN_INDUCTIVE_H

#include "elab/known/known.h"

/* The name of a predicate's principle of rule induction. No user can write it. */
const char *principle_name(Arena *arena, const Constant *predicate);

typedef struct Inductive {
  const Entity *principle; /* As least_fixed_point.h states it; NULL for any other kind of constant. */
  Entities rules;          /* Of the whole group, in the order of the principle's cases. */
} Inductive;

/* `predicate` may be NULL. */
Inductive inductive_of(Theory *theory, const Constant *predicate);

/* For the claim `(forall x : t. …) /\ (forall y : u. …) …` about each of the datatypes that `and` joins:
 * `one premise for each constructor -> claim`. Their number goes to `count`. NULL for any other claim. */
const Theorem *mutual_induction(Kernel *kernel, const Term *claim, size_t *count);

#endif

/* inductive.h: how to find what an `@inductive def` came with. */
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

#endif

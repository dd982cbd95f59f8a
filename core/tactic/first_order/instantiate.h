/* instantiate.h: instances of quantified theorems, found by matching up to the equalities of an egraph. */
#ifndef TACTIC_FIRST_ORDER_INSTANTIATE_H
#define TACTIC_FIRST_ORDER_INSTANTIATE_H

#include "tactic/first_order/egraph.h"
#include "tactic/goal/rewrite.h"

typedef struct Universal Universal;
typedef VECTOR(const Universal *) Universals;

/* Only a hypothesis is worth guessing at. */
void universals_add(Egraph *graph, Universals *universals, const Theorem *theorem, bool is_hypothesis);

/* A `@fact` is instantiated only at the calls of its cue. */
void universals_add_fact(Egraph *graph, Universals *universals, const Rule *fact);

/* Adds a bounded number of instances, perhaps with repeats. Without `guesses`, only those whose calls are
 * already in the graph; with them, also those at values that the theorem itself, or the graph, suggests. */
void universal_instances(Egraph *graph, const Universal *universal, bool guesses, Theorems *instances);

#endif

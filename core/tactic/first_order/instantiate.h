/* instantiate.h: instances of quantified theorems, found by matching up to the equalities of an egraph. */
#ifndef TACTIC_FIRST_ORDER_INSTANTIATE_H
#define TACTIC_FIRST_ORDER_INSTANTIATE_H

#include "tactic/first_order/egraph.h"
#include "tactic/goal/rewrite.h"

typedef struct Universal Universal;
typedef VECTOR(const Universal *) Universals;

/* Only a hypothesis is worth guessing at. */
void universals_add(Egraph *graph, Universals *universals, Rules rules, Source source);

/* Adds a bounded number of instances, perhaps with repeats. Without `guesses`, only those whose calls are
 * already in the graph; with them, also those at values that the theorem itself, or the graph, suggests.
 * Returns the name of the theorem, if it has one and gave any. */
const char *universal_instances(Egraph *graph, const Universal *universal, bool guesses, Theorems *instances);

#endif

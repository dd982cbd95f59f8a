/* egraph.h: congruence closure with proofs, on curried applications. A lambda is a leaf, and so is a call of
 * `opaque`. */
#ifndef TACTIC_FIRST_ORDER_EGRAPH_H
#define TACTIC_FIRST_ORDER_EGRAPH_H

#include "tactic/goal/rewrite.h"

typedef uint32_t NodeId;

enum { TRUE_NODE, FALSE_NODE };
#define NO_NODE UINT32_MAX

typedef enum Link {
  LINK_EQUATION,   /* The theorem equates the two. */
  LINK_HOLDS,      /* The theorem is the first, and the second is `true`. */
  LINK_FAILS,      /* The theorem denies the first, and the second is `false`. */
  LINK_CONGRUENCE, /* Their parts are equal. */
  LINK_REFLEXIVE,  /* The first equates equal terms, and the second is `true`. */
} Link;

typedef struct Merge {
  NodeId first, second;
  Link link;
  const Theorem *theorem;
} Merge;

typedef struct Vertex {
  const Term *term;
  NodeId function, argument; /* NO_NODE for a leaf. */
  NodeId root, next;         /* Of its class, which is a ring. */
  NodeId value;              /* At a root: a member that is_constructed, or NO_NODE. */
  uint32_t class_size;
  NodeId parent; /* In the forest of merges, by `edge`; or NO_NODE. */
  Merge edge;
} Vertex;

typedef struct Egraph {
  Kernel *kernel;
  const Constant *opaque;
  VECTOR(Vertex) nodes;
  VECTOR(Merge) given;
  size_t applied;        /* How many of those the classes reflect. */
  VECTOR(Merge) clashes; /* Constructed terms that have come to be in one class. */
  Map places;
  NodeId *signatures;
  size_t signature_capacity;
} Egraph;

Egraph egraph_make(Kernel *kernel, const Constant *opaque);

/* Forgets what was added since `earlier` was copied from it. */
void egraph_rewind(Egraph *graph, const Egraph *earlier);

NodeId egraph_add(Egraph *graph, const Term *term);
NodeId egraph_find(Egraph *graph, const Term *term);

/* Records that the proposition holds, or that the one which it denies fails. The sides of `<->` stay apart,
 * so that no atom gets a truth value which arithmetic has not heard of. */
void egraph_assert(Egraph *graph, const Theorem *theorem);

/* Brings the classes up to date. Adds what constructors then imply: equations of their fields, or `false`. */
void egraph_close(Egraph *graph, Theorems *consequences);

static inline bool egraph_same(const Egraph *graph, NodeId first, NodeId second) {
  return first != NO_NODE && second != NO_NODE &&
         graph->nodes.items[first].root == graph->nodes.items[second].root;
}

/* |- first = second, for two nodes of one class. */
const Theorem *egraph_explain(Egraph *graph, NodeId first, NodeId second);

/* The equations of numbers that congruence has found, and arithmetic would not. */
void egraph_numeric_equations(Egraph *graph, Theorems *equations);

/* ---- instantiate.c ---- */

typedef struct Universal Universal;
typedef VECTOR(const Universal *) Universals;

/* Only a hypothesis is worth guessing at. */
void universals_add(Egraph *graph, Universals *universals, Rules rules, Source source);

/* Adds a bounded number of instances, perhaps with repeats. Without `guesses`, only those whose calls are
 * already in the graph; with them, also those at values that the theorem itself, or the graph, suggests.
 * Returns the name of the theorem, if it has one and gave any. */
const char *universal_instances(Egraph *graph, const Universal *universal, bool guesses, Theorems *instances);

#endif

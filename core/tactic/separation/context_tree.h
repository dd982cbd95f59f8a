/* context_tree.h: hypotheses that are set aside, as one hypothesis that is a balanced tree of `**`.
 * A context is a chain, where reaching a hypothesis costs as much as its distance from the front. Putting one
 * on the shelf, or taking it down, costs the logarithm of their number. */
#ifndef TACTIC_SEPARATION_CONTEXT_TREE_H
#define TACTIC_SEPARATION_CONTEXT_TREE_H

#include "tactic/separation/context.h"

typedef struct Shelved Shelved;

typedef struct Shelf {
  Prover *prover;
  uint32_t rank; /* Of its label. Above all others, so that a new hypothesis never gets a shelved one's. */
  Shelved *root;
} Shelf;

/* Adds an empty shelf to the context. */
Goal *shelf_open(Prover *prover, Goal *goal, Shelf *shelf);

/* `place` is valid until it is taken. */
Goal *shelf_put(Shelf *shelf, Goal *goal, size_t index, Shelved **place);

/* The hypothesis is first in the goal that is returned, with its label. */
Goal *shelf_take(Shelf *shelf, Goal *goal, Shelved *place);

/* Whether the goal has the shelf as it was left. */
bool shelf_is_intact(const Shelf *shelf, const Goal *goal);

/* Takes everything down, and removes the shelf. */
Goal *shelf_close(Shelf *shelf, Goal *goal);

/* Brings the hypotheses at these distinct indices to the front, in this order. */
Goal *mode_reorder(Prover *prover, Goal *goal, const size_t *indices, size_t count);

#endif

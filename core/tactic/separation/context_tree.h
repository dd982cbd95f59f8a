/* context_tree.h: hypotheses that are set aside, as one hypothesis that is a balanced tree of `**`.
 * A context is a chain, where reaching a hypothesis costs as much as its distance from the front. Putting one
 * into the tree, or taking it out, costs the logarithm of their number. */
#ifndef TACTIC_SEPARATION_CONTEXT_TREE_H
#define TACTIC_SEPARATION_CONTEXT_TREE_H

#include "tactic/separation/context.h"

typedef struct TreeNode TreeNode;

typedef struct ContextTree {
  Prover *prover;
  uint32_t rank; /* Of its label. The highest, so that no new hypothesis gets that of one in the tree. */
  TreeNode *root;
} ContextTree;

/* Adds an empty tree to the context. */
Goal *context_tree_open(Prover *prover, Goal *goal, ContextTree *tree);

/* `place` is valid until it is taken. */
Goal *context_tree_put(ContextTree *tree, Goal *goal, size_t index, TreeNode **place);

/* The hypothesis is first in the goal that is returned, with its label. */
Goal *context_tree_take(ContextTree *tree, Goal *goal, TreeNode *place);

/* Whether the goal has the tree as it was left. */
bool context_tree_is_intact(const ContextTree *tree, const Goal *goal);

/* Takes everything out, and removes the tree. */
Goal *context_tree_close(ContextTree *tree, Goal *goal);

/* Brings the hypotheses at these distinct indices to the front, in this order. */
Goal *mode_reorder(Prover *prover, Goal *goal, const size_t *indices, size_t count);

#endif

#include "tactic/separation/context_tree.h"

#include "tactic/separation/marks.h"

/* A hypothesis, or the `**` of two trees. One leaf is an `emp` that is never taken, so no tree is empty. */
struct TreeNode {
  const Term *assertion;
  Label label;
  size_t size;
  TreeNode *parent, *halves[2];
};

static void replace(ContextTree *tree, const TreeNode *old, TreeNode *new) {
  new->parent = old->parent;
  *(old->parent ? &old->parent->halves[old->parent->halves[1] == old] : &tree->root) = new;
}

static void refresh(Prover *prover, TreeNode *node) {
  for (; node; node = node->parent) {
    node->assertion = make_sep(prover, node->halves[0]->assertion, node->halves[1]->assertion);
    node->size = node->halves[0]->size + node->halves[1]->size;
  }
}

/* From `half = P ** smaller`, for that half of the `**` whole: whole = P ** (it with the smaller half). */
static const Theorem *lifted(Prover *prover, const Theorem *equation, const Term *whole, bool is_left) {
  const Term *parts[2];
  if (!whole || !is_call(prover, right_side(equation), KNOWN_sep, parts)) return NULL;
  const Term *rest =
      make_sep(prover, is_left ? parts[1] : left_operand(whole), is_left ? whole->argument : parts[1]);
  const Term *claim = term_binary(prover->kernel, BUILTIN_EQUAL, whole, make_sep(prover, parts[0], rest));
  return structural_inference(prover, NULL, equation, claim);
}

/* the whole tree ** rest = the leaf ** the tree without it ** rest */
static const Theorem *extraction(Prover *prover, const TreeNode *leaf, const Term *rest) {
  const TreeNode *node = leaf->parent;
  const Theorem *equation = node->halves[0] == leaf
                                ? theorem_refl(prover->kernel, node->assertion)
                                : LEMMA_AT(prover, sep_comm, node->halves[0]->assertion, leaf->assertion);
  for (; node->parent; node = node->parent)
    equation = lifted(prover, equation, node->parent->assertion, node->parent->halves[0] == node);
  return lifted(prover, equation, make_sep(prover, node->assertion, rest), true);
}

Goal *context_tree_open(Prover *prover, Goal *goal, ContextTree *tree) {
  const Theorem *equation = theorem_symm(prover->kernel, LEMMA_AT(prover, emp_sep, mode_context(goal)));
  goal = mode_gained_first(prover, mode_convert_context(prover, goal, equation));
  *tree = (ContextTree){prover, goal ? goal->labels.items[0].rank : 0,
                        ARENA_MAKE(prover->arena, TreeNode, make_emp(prover), .size = 1)};
  return goal;
}

Goal *context_tree_put(ContextTree *tree, Goal *goal, size_t index, TreeNode **place) {
  Prover *prover = tree->prover;
  if (!goal || index >= goal->labels.count) return NULL;
  Label label = goal->labels.items[index];
  goal = mode_focus_rank(prover, goal, tree->rank);
  if (goal && label.rank > tree->rank) { /* The tree must stay above what it holds. */
    goal = mode_gained_first(prover, mode_lost_first(goal_again(prover, goal)));
    tree->rank = goal->labels.items[0].rank;
  }
  if (!(goal = mode_focus_rank(prover, goal, label.rank))) return NULL;
  TreeNode *sibling = tree->root;
  while (sibling->size > 1) sibling = sibling->halves[sibling->halves[1]->size < sibling->halves[0]->size];
  *place = ARENA_MAKE(prover->arena, TreeNode, mode_first(goal), label, .size = 1);
  TreeNode *pair = ARENA_MAKE(prover->arena, TreeNode, .halves = {*place, sibling});
  replace(tree, sibling, pair);
  sibling->parent = (*place)->parent = pair;
  refresh(prover, pair);
  const Theorem *taken_out = extraction(prover, *place, mode_others(goal, 2));
  return mode_lost_first(mode_convert_context(prover, goal, theorem_symm(prover->kernel, taken_out)));
}

Goal *context_tree_take(ContextTree *tree, Goal *goal, TreeNode *place) {
  Prover *prover = tree->prover;
  goal = mode_focus_rank(prover, goal, tree->rank);
  goal = mode_convert_context(prover, goal, extraction(prover, place, mode_others(goal, 1)));
  if (!mode_gained_first(prover, goal)) return NULL;
  goal->labels.items[0] = place->label;
  TreeNode *sibling = place->parent->halves[place->parent->halves[0] == place];
  replace(tree, place->parent, sibling);
  refresh(prover, sibling->parent);
  return goal;
}

bool context_tree_is_intact(const ContextTree *tree, const Goal *goal) {
  const Term *held = mode_hypothesis(tree->prover, goal, rank_index(goal, tree->rank));
  return term_equal(tree->prover->kernel, held, tree->root->assertion);
}

Goal *context_tree_close(ContextTree *tree, Goal *goal) {
  while (goal && tree->root->size > 1) {
    TreeNode *leaf = tree->root;
    while (leaf->size > 1) leaf = leaf->halves[0]; /* The `emp` is rightmost. */
    goal = context_tree_take(tree, goal, leaf);
  }
  return mode_drop_first(tree->prover, mode_focus_rank(tree->prover, goal, tree->rank));
}

Goal *mode_reorder(Prover *prover, Goal *goal, const size_t *indices, size_t count) {
  ContextTree tree;
  size_t total = goal->labels.count;
  TreeNode **places = ARENA_ARRAY(prover->arena, TreeNode *, total);
  goal = context_tree_open(prover, goal, &tree);
  /* Each move copies the labels, and needs only two. So the goals on the way have no others. */
  Labels all = goal ? goal->labels : (Labels){0};
  for (size_t i = 0; goal && i < total; i++) {
    goal->labels = (Labels){
        arena_copy(prover->arena, (Label[]){all.items[0], all.items[i + 1]}, 2 * sizeof(Label)), 2, 2};
    goal = context_tree_put(&tree, goal, 1, &places[i]);
  }
  VECTOR(TreeNode *) order = {0};
  for (size_t i = 0; i < count + total; i++) {
    TreeNode **place = &places[i < count ? indices[i] : i - count];
    if (*place) VECTOR_PUSH(prover->arena, &order, *place);
    *place = NULL;
  }
  /* Each comes out to just behind the tree, so the last is taken first. */
  Label *labels = ARENA_ARRAY(prover->arena, Label, total);
  for (size_t i = total; goal && i-- > 0;) {
    labels[i] = order.items[i]->label;
    goal = context_tree_take(&tree, goal, order.items[i]);
    if (goal) goal->labels.count = 2;
  }
  goal = context_tree_close(&tree, goal);
  if (goal) goal->labels = (Labels){labels, total, total};
  return goal;
}

#include "tactic/separation/context_tree.h"

#include "tactic/separation/marks.h"

/* A hypothesis, or the `**` of two trees. One leaf is an `emp` that is never taken, so no tree is empty. */
struct TreeNode {
  const Term *assertion;
  Label label;
  size_t size;
  TreeNode *parent, *halves[2];
};

static TreeNode *make_leaf(Prover *prover, const Term *assertion, Label label) {
  return arena_copy(prover->arena, &(TreeNode){.assertion = assertion, .label = label, .size = 1},
                    sizeof(TreeNode));
}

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
  if (!is_call(prover, right_side(equation), KNOWN_sep, parts)) return NULL;
  const Term *rest =
      is_left ? make_sep(prover, parts[1], whole->argument) : make_sep(prover, left_operand(whole), parts[1]);
  return structural_inference(
      prover, NULL, equation,
      term_binary(prover->kernel, BUILTIN_EQUAL, whole, make_sep(prover, parts[0], rest)));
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
                        make_leaf(prover, make_emp(prover), (Label){0})};
  return goal;
}

Goal *context_tree_put(ContextTree *tree, Goal *goal, size_t index, TreeNode **place) {
  Prover *prover = tree->prover;
  if (!goal || index >= goal->labels.count) return NULL;
  Label label = goal->labels.items[index];
  goal = mode_focus(prover, goal, rank_index(goal, tree->rank));
  goal = mode_focus(prover, goal, rank_index(goal, label.rank));
  if (!goal) return NULL;
  TreeNode *sibling = tree->root;
  while (sibling->size > 1) sibling = sibling->halves[sibling->halves[1]->size < sibling->halves[0]->size];
  *place = make_leaf(prover, mode_first(goal), label);
  TreeNode *pair = arena_copy(prover->arena, &(TreeNode){.halves = {*place, sibling}}, sizeof(TreeNode));
  replace(tree, sibling, pair);
  sibling->parent = (*place)->parent = pair;
  refresh(prover, pair);
  goal = mode_lost_first(mode_convert_context(
      prover, goal, theorem_symm(prover->kernel, extraction(prover, *place, mode_others(goal, 2)))));
  if (goal && label.rank > tree->rank) { /* The tree must stay above what it holds. */
    goal->labels.items = arena_copy(prover->arena, goal->labels.items, goal->labels.count * sizeof(Label));
    uint32_t highest = label.rank;
    for (size_t i = 0; i < goal->labels.count; i++)
      if (goal->labels.items[i].rank > highest) highest = goal->labels.items[i].rank;
    tree->rank = goal->labels.items[0].rank = highest + 1;
  }
  return goal;
}

Goal *context_tree_take(ContextTree *tree, Goal *goal, TreeNode *place) {
  Prover *prover = tree->prover;
  goal = mode_focus(prover, goal, rank_index(goal, tree->rank));
  if (!goal) return NULL;
  goal = mode_gained_first(
      prover, mode_convert_context(prover, goal, extraction(prover, place, mode_others(goal, 1))));
  if (!goal) return NULL;
  goal->labels.items[0] = place->label;
  TreeNode *sibling = place->parent->halves[place->parent->halves[0] == place];
  replace(tree, place->parent, sibling);
  refresh(prover, sibling->parent);
  return goal;
}

bool context_tree_is_intact(const ContextTree *tree, const Goal *goal) {
  Sequent sequent;
  size_t index = rank_index(goal, tree->rank);
  return index != NO_HYPOTHESIS && sequent_of(tree->prover, goal, &sequent) &&
         term_equal(tree->prover->kernel, sequent.hypotheses.items[index], tree->root->assertion);
}

Goal *context_tree_close(ContextTree *tree, Goal *goal) {
  while (goal && tree->root->size > 1) {
    TreeNode *leaf = tree->root;
    while (leaf->size > 1) leaf = leaf->halves[0]; /* The `emp` is rightmost. */
    goal = context_tree_take(tree, goal, leaf);
  }
  return mode_drop_first(tree->prover, mode_focus(tree->prover, goal, rank_index(goal, tree->rank)));
}

Goal *mode_reorder(Prover *prover, Goal *goal, const size_t *indices, size_t count) {
  ContextTree tree;
  size_t total = goal->labels.count;
  TreeNode **places = ARENA_ARRAY(prover->arena, TreeNode *, total);
  bool *is_chosen = ARENA_ARRAY(prover->arena, bool, total);
  goal = context_tree_open(prover, goal, &tree);
  /* Each move copies the labels, and needs only two. So the goals on the way have no others. */
  Labels all = goal ? goal->labels : (Labels){0};
  for (size_t i = 0; goal && i < total; i++) {
    goal->labels = (Labels){
        arena_copy(prover->arena, (Label[]){all.items[0], all.items[i + 1]}, 2 * sizeof(Label)), 2, 2};
    goal = context_tree_put(&tree, goal, 1, &places[i]);
  }
  VECTOR(size_t) order = {0};
  for (size_t i = 0; i < count; i++) {
    is_chosen[indices[i]] = true;
    VECTOR_PUSH(prover->arena, &order, indices[i]);
  }
  for (size_t i = 0; i < total; i++)
    if (!is_chosen[i]) VECTOR_PUSH(prover->arena, &order, i);
  /* Each comes out to just behind the tree, so the last is taken first. */
  Label *labels = ARENA_ARRAY(prover->arena, Label, total);
  for (size_t i = total; goal && i-- > 0;) {
    labels[i] = places[order.items[i]]->label;
    goal = context_tree_take(&tree, goal, places[order.items[i]]);
    if (goal) goal->labels.count = 2;
  }
  goal = context_tree_close(&tree, goal);
  if (goal) goal->labels = (Labels){labels, total, total};
  return goal;
}

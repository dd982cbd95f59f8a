#include "tactic/separation/context_tree.h"

#include "tactic/separation/marks.h"

/* A hypothesis, or the `**` of two trees. One leaf is an `emp` that is never taken, so no tree is empty. */
struct Shelved {
  const Term *assertion;
  Label label;
  size_t size;
  Shelved *parent, *halves[2];
};

static Shelved *make_leaf(Prover *prover, const Term *assertion, Label label) {
  return arena_copy(prover->arena, &(Shelved){.assertion = assertion, .label = label, .size = 1},
                    sizeof(Shelved));
}

static void replace(Shelf *shelf, const Shelved *old, Shelved *new) {
  new->parent = old->parent;
  *(old->parent ? &old->parent->halves[old->parent->halves[1] == old] : &shelf->root) = new;
}

static void refresh(Prover *prover, Shelved *node) {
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
static const Theorem *extraction(Prover *prover, const Shelved *leaf, const Term *rest) {
  const Shelved *node = leaf->parent;
  const Theorem *equation = node->halves[0] == leaf
                                ? theorem_refl(prover->kernel, node->assertion)
                                : LEMMA_AT(prover, sep_comm, node->halves[0]->assertion, leaf->assertion);
  for (; node->parent; node = node->parent)
    equation = lifted(prover, equation, node->parent->assertion, node->parent->halves[0] == node);
  return lifted(prover, equation, make_sep(prover, node->assertion, rest), true);
}

Goal *shelf_open(Prover *prover, Goal *goal, Shelf *shelf) {
  const Theorem *equation = theorem_symm(prover->kernel, LEMMA_AT(prover, emp_sep, mode_context(goal)));
  goal = mode_gained_first(prover, mode_convert_context(prover, goal, equation));
  *shelf =
      (Shelf){prover, goal ? goal->labels.items[0].rank : 0, make_leaf(prover, make_emp(prover), (Label){0})};
  return goal;
}

Goal *shelf_put(Shelf *shelf, Goal *goal, size_t index, Shelved **place) {
  Prover *prover = shelf->prover;
  if (!goal || index >= goal->labels.count) return NULL;
  Label label = goal->labels.items[index];
  goal = mode_focus(prover, goal, rank_index(goal, shelf->rank));
  goal = mode_focus(prover, goal, rank_index(goal, label.rank));
  if (!goal) return NULL;
  Shelved *sibling = shelf->root;
  while (sibling->size > 1) sibling = sibling->halves[sibling->halves[1]->size < sibling->halves[0]->size];
  *place = make_leaf(prover, mode_first(goal), label);
  Shelved *pair = arena_copy(prover->arena, &(Shelved){.halves = {*place, sibling}}, sizeof(Shelved));
  replace(shelf, sibling, pair);
  sibling->parent = (*place)->parent = pair;
  refresh(prover, pair);
  goal = mode_lost_first(mode_convert_context(
      prover, goal, theorem_symm(prover->kernel, extraction(prover, *place, mode_others(goal, 2)))));
  if (goal && label.rank > shelf->rank) { /* The shelf must stay above what it holds. */
    goal->labels.items = arena_copy(prover->arena, goal->labels.items, goal->labels.count * sizeof(Label));
    uint32_t highest = label.rank;
    for (size_t i = 0; i < goal->labels.count; i++)
      if (goal->labels.items[i].rank > highest) highest = goal->labels.items[i].rank;
    shelf->rank = goal->labels.items[0].rank = highest + 1;
  }
  return goal;
}

Goal *shelf_take(Shelf *shelf, Goal *goal, Shelved *place) {
  Prover *prover = shelf->prover;
  goal = mode_focus(prover, goal, rank_index(goal, shelf->rank));
  if (!goal) return NULL;
  goal = mode_gained_first(
      prover, mode_convert_context(prover, goal, extraction(prover, place, mode_others(goal, 1))));
  if (!goal) return NULL;
  goal->labels.items[0] = place->label;
  Shelved *sibling = place->parent->halves[place->parent->halves[0] == place];
  replace(shelf, place->parent, sibling);
  refresh(prover, sibling->parent);
  return goal;
}

bool shelf_is_intact(const Shelf *shelf, const Goal *goal) {
  Sequent sequent;
  size_t index = rank_index(goal, shelf->rank);
  return index != NO_HYPOTHESIS && sequent_of(shelf->prover, goal, &sequent) &&
         term_equal(shelf->prover->kernel, sequent.hypotheses.items[index], shelf->root->assertion);
}

Goal *shelf_close(Shelf *shelf, Goal *goal) {
  while (goal && shelf->root->size > 1) {
    Shelved *leaf = shelf->root;
    while (leaf->size > 1) leaf = leaf->halves[0]; /* The `emp` is rightmost. */
    goal = shelf_take(shelf, goal, leaf);
  }
  return mode_drop_first(shelf->prover, mode_focus(shelf->prover, goal, rank_index(goal, shelf->rank)));
}

Goal *mode_reorder(Prover *prover, Goal *goal, const size_t *indices, size_t count) {
  Shelf shelf;
  size_t total = goal->labels.count;
  Shelved **places = ARENA_ARRAY(prover->arena, Shelved *, total);
  bool *is_chosen = ARENA_ARRAY(prover->arena, bool, total);
  goal = shelf_open(prover, goal, &shelf);
  for (size_t i = 0; i < total; i++) goal = shelf_put(&shelf, goal, 1, &places[i]);
  for (size_t i = 0; i < count; i++) is_chosen[indices[i]] = true;
  /* Each comes down to just behind the shelf, so the last is taken first. */
  for (size_t i = total; goal && i-- > 0;)
    if (!is_chosen[i]) goal = shelf_take(&shelf, goal, places[i]);
  for (size_t i = count; goal && i-- > 0;) goal = shelf_take(&shelf, goal, places[indices[i]]);
  return shelf_close(&shelf, goal);
}

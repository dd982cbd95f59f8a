#include "tactic/separation/context_tree.h"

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

/* the whole tree = the leaf ** the tree without it */
static const Theorem *extraction(Prover *prover, const Shelved *leaf) {
  const Shelved *node = leaf->parent;
  const Theorem *equation = node->halves[0] == leaf
                                ? theorem_refl(prover->kernel, node->assertion)
                                : LEMMA_AT(prover, sep_comm, node->halves[0]->assertion, leaf->assertion);
  for (const Shelved *above = node->parent; equation && above; node = above, above = above->parent) {
    KnownName name = above->halves[0] == node ? KNOWN_sep_take_left : KNOWN_sep_take_right;
    const Theorem *lemma = rule_at(prover->kernel, rule_known(prover, name),
                                   TERMS(above->halves[0]->assertion, above->halves[1]->assertion,
                                         leaf->assertion, right_side(equation)->argument));
    equation = theorem_mp(prover->kernel, lemma, equation);
  }
  return equation;
}

/* From `tree = P ** smaller`, `tree ** rest = P ** smaller ** rest`. */
static const Theorem *in_context(Prover *prover, const Theorem *equation, const Term *rest) {
  const Term *parts[2];
  if (!is_call(prover, right_side(equation), KNOWN_sep, parts)) return NULL;
  return theorem_mp(prover->kernel,
                    LEMMA_AT(prover, sep_take_left, left_side(equation), rest, parts[0], parts[1]), equation);
}

Goal *shelf_open(Prover *prover, Goal *goal, Shelf *shelf) {
  const Theorem *equation =
      theorem_symm(prover->kernel, LEMMA_AT(prover, emp_sep, goal->claim->function->argument));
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
  const Term *rest = goal->claim->function->argument->argument->argument;
  goal = mode_lost_first(mode_convert_context(
      prover, goal, theorem_symm(prover->kernel, in_context(prover, extraction(prover, *place), rest))));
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
  const Term *rest = goal->claim->function->argument->argument;
  goal = mode_gained_first(
      prover, mode_convert_context(prover, goal, in_context(prover, extraction(prover, place), rest)));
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

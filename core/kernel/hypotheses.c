/* hypotheses.c: sets of hypotheses, as persistent digital search trees. Each level branches on one more bit
 * of a term's hash. So a set with one hypothesis more or less shares all but one path with the old one. */
#include "kernel/internal.h"

static unsigned branch_for(const Term *term, unsigned level) {
  return term->hash >> level % 32 & 1;
}

/* A node for `term`, with the branches of `set`, of which the one at `side` is replaced. */
static const Hypotheses *node(Kernel *kernel, const Term *term, const Hypotheses *set, unsigned side,
                              const Hypotheses *branch) {
  Hypotheses made = {.term = term, .count = 1, .newest = term->newest};
  made.branches[side] = branch;
  made.branches[!side] = set ? set->branches[!side] : NULL;
  for (unsigned i = 0; i < 2; i++) {
    made.count += hypotheses_count(made.branches[i]);
    if (made.branches[i] && made.branches[i]->newest > made.newest) made.newest = made.branches[i]->newest;
  }
  return arena_copy(kernel->arena, &made, sizeof made);
}

static const Hypotheses *insert(Kernel *kernel, const Hypotheses *set, const Term *term, unsigned level) {
  budget_spend(kernel->arena->budget, level / 4);
  if (!set) return node(kernel, term, NULL, 0, NULL);
  if (term_equal(kernel, set->term, term)) return set;
  unsigned side = branch_for(term, level);
  const Hypotheses *branch = insert(kernel, set->branches[side], term, level + 1);
  return branch == set->branches[side] ? set : node(kernel, set->term, set, side, branch);
}

const Hypotheses *hypotheses_with(Kernel *kernel, const Hypotheses *set, const Term *term) {
  return insert(kernel, set, term, 0);
}

const Hypotheses *hypotheses_union(Kernel *kernel, const Hypotheses *left, const Hypotheses *right) {
  if (hypotheses_count(left) < hypotheses_count(right)) return hypotheses_union(kernel, right, left);
  if (!right || left == right) return left;
  for (size_t i = 0; i < right->count; i++) left = insert(kernel, left, hypotheses_at(right, i), 0);
  return left;
}

/* Any term below a node may take its place, since the path to the node is the start of its own. */
static const Hypotheses *without_root(Kernel *kernel, const Hypotheses *set) {
  unsigned side = set->branches[1] != NULL;
  const Hypotheses *branch = set->branches[side];
  return branch ? node(kernel, branch->term, set, side, without_root(kernel, branch)) : NULL;
}

static const Hypotheses *erase(Kernel *kernel, const Hypotheses *set, const Term *term, unsigned level) {
  budget_spend(kernel->arena->budget, level / 4);
  if (!set) return NULL;
  if (term_equal(kernel, set->term, term)) return without_root(kernel, set);
  unsigned side = branch_for(term, level);
  const Hypotheses *branch = erase(kernel, set->branches[side], term, level + 1);
  return branch == set->branches[side] ? set : node(kernel, set->term, set, side, branch);
}

const Hypotheses *hypotheses_without(Kernel *kernel, const Hypotheses *set, const Term *term) {
  return erase(kernel, set, term, 0);
}

const Term *hypotheses_at(const Hypotheses *set, size_t index) {
  if (index == 0) return set->term;
  size_t first = hypotheses_count(set->branches[0]);
  return index <= first ? hypotheses_at(set->branches[0], index - 1)
                        : hypotheses_at(set->branches[1], index - 1 - first);
}

bool hypotheses_mention(Kernel *kernel, const Hypotheses *set, const Term *variable) {
  if (!set || set->newest < variable->id) return false;
  return term_has_variable(kernel, set->term, variable) ||
         hypotheses_mention(kernel, set->branches[0], variable) ||
         hypotheses_mention(kernel, set->branches[1], variable);
}

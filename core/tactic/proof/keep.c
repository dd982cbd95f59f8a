/* keep.c: the memory of a step. It works in a scratch arena, and only the goals that it leaves are copied
 * out. Those share all that they can with the goal before them, so a proof holds what its steps changed. */
#include "tactic/proof/run.h"

#include "tactic/conditioning/conditioning.h"
#include "tactic/separation/destruct.h"

BudgetStop run_in_scratch(ProofRun *run, BudgetTask *task, void *context) {
  Prover *prover = &run->prover;
  Arena *outer = prover->arena;
  Budget *budget = outer->budget;
  Arena scratch = {.budget = budget};
  size_t held = budget->memory_used;
  budget->memory_used = 0;
  budget_refill(budget);
  prover->arena = prover->kernel->arena = &scratch;
  BudgetStop stop = budget_run(budget, task, context);
  prover->arena = prover->kernel->arena = outer;
  arena_release(&scratch);
  prover_forget(prover);
  budget->memory_used += held;
  budget_refill(budget);
  /* From here on, as for printing, new variables must differ from those of every step. */
  prover->kernel->last_id = UINT32_MAX / 2;
  if (stop == BUDGET_CANCELLED) budget_stop(budget, stop);
  return stop;
}

Keeper keeper_make(ProofRun *run, uint32_t first_id) {
  return (Keeper){&run->prover, {.kernel = run->prover.kernel, .keep = run->arena}, first_id};
}

Goal *named_goal(Prover *prover, const Goal *leaf) {
  Goal *goal = goal_aside(prover, leaf, leaf->claim);
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent)) goal->labels = (Labels){0};
  goal->facts.items = arena_copy(prover->arena, goal->facts.items, goal->facts.count * sizeof(const Fact *));
  goal->facts.capacity = goal->facts.count;
  goal->labels.items = arena_copy(prover->arena, goal->labels.items, goal->labels.count * sizeof(Label));
  for (size_t i = 0; i < goal->facts.count; i++) {
    Fact fact = *goal->facts.items[i];
    if (fact.name) continue;
    fact.name = goal_fresh_name(prover, goal, "h");
    goal->facts.items[i] = arena_copy(prover->arena, &fact, sizeof fact);
  }
  for (size_t i = goal->labels.count; i-- > 0;)
    if (!goal->labels.items[i].name)
      goal->labels.items[i].name = hypothesis_name(prover, goal, sequent.hypotheses.items[i]);
  return goal;
}

/* ---- Arrays ---- */

typedef struct Bytes {
  char *start;
  size_t length;
} Bytes;

/* Facts come and go at the end of their array, and labels at the front. */
typedef enum End { AT_BACK, AT_FRONT } End;

/* A kept array stands in a buffer whose unused items are all zeros, between two guards that are not. */
static bool has_room(Bytes kept, End end, size_t wanted, size_t item_size) {
  static const char UNUSED[sizeof(Label)];
  for (size_t offset = 0; offset < wanted; offset += item_size) {
    const char *item = end == AT_FRONT ? kept.start - offset - item_size : kept.start + kept.length + offset;
    if (memcmp(item, UNUSED, item_size) != 0) return false;
  }
  return true;
}

/* An array that differs from `old`, which is kept, only at one end takes no more than its new items. */
static void *keep_array(Arena *keep, Bytes old, Bytes array, End end, size_t item_size) {
  if (array.length == 0) return NULL;
  size_t common = old.length < array.length ? old.length : array.length;
  size_t added = array.length - common;
  char *old_part = common && end == AT_FRONT ? old.start + old.length - common : old.start;
  size_t lead = end == AT_FRONT ? added : 0;
  bool extends = common && memcmp(old_part, array.start + lead, common) == 0;
  if (extends && has_room(old, end, added, item_size))
    return memcpy(old_part - lead, array.start, array.length);
  size_t room = extends ? array.length : 0;
  char *buffer = arena_alloc(keep, array.length + room + 2 * item_size);
  buffer[0] = buffer[item_size + array.length + room] = 1;
  return memcpy(buffer + item_size + (end == AT_FRONT ? room : 0), array.start, array.length);
}

#define BYTES_OF(vector) ((Bytes){(char *)(vector).items, (vector).count * sizeof *(vector).items})

/* ---- Goals ---- */

const Fact *keep_fact(Keeper *keeper, const Fact *fact) {
  Relocation *relocation = &keeper->relocation;
  if (!arena_owns(keeper->prover->arena, fact)) return fact;
  const Fact *kept = map_get(&relocation->copies, fact, 0);
  if (kept) return kept;
  Fact copy = {relocate_text(relocation, fact->name), relocate_term(relocation, fact->term),
               relocate_theorem(relocation, fact->theorem)};
  kept = arena_copy(relocation->keep, &copy, sizeof copy);
  map_put(keeper->prover->arena, &relocation->copies, fact, 0, kept);
  return kept;
}

static Facts keep_facts(Keeper *keeper, Facts old, Facts facts) {
  facts.items = arena_copy(keeper->prover->arena, facts.items, BYTES_OF(facts).length);
  for (size_t i = 0; i < facts.count; i++)
    if (i >= old.count || old.items[i] != facts.items[i]) facts.items[i] = keep_fact(keeper, facts.items[i]);
  void *items = keep_array(keeper->relocation.keep, BYTES_OF(old), BYTES_OF(facts), AT_BACK, sizeof(Fact *));
  return (Facts){items, facts.count, facts.count};
}

static Labels keep_labels(Keeper *keeper, Labels old, Labels labels) {
  labels.items = arena_copy(keeper->prover->arena, labels.items, BYTES_OF(labels).length);
  for (size_t i = 0; i < labels.count; i++)
    labels.items[i].name = relocate_text(&keeper->relocation, labels.items[i].name);
  void *items = keep_array(keeper->relocation.keep, BYTES_OF(old), BYTES_OF(labels), AT_FRONT, sizeof(Label));
  return (Labels){items, labels.count, labels.count};
}

/* Its goal may have hypotheses with no name, so nothing is shared with it. */
static const Entry *keep_entry(Keeper *keeper, const Entry *entry) {
  if (!arena_owns(keeper->prover->arena, entry)) return entry;
  Entry copy = *entry;
  copy.variable = relocate_term(&keeper->relocation, entry->variable);
  copy.goal = keep_goal(keeper, NULL, entry->goal);
  copy.sides = arena_copy(keeper->relocation.keep, entry->sides, entry->goal->labels.count * sizeof(Side));
  return arena_copy(keeper->relocation.keep, &copy, sizeof copy);
}

static const Conditioned *keep_conditioned(Keeper *keeper, const Conditioned *conditioned) {
  Relocation *relocation = &keeper->relocation;
  if (!arena_owns(keeper->prover->arena, conditioned)) return conditioned;
  const Conditioned *kept = map_get(&relocation->copies, conditioned, 0);
  if (kept) return kept;
  Conditioned copy = {relocate_term(relocation, conditioned->variable),
                      relocate_term(relocation, conditioned->value),
                      relocate_term(relocation, conditioned->distribution),
                      keep_conditioned(keeper, conditioned->outer), keep_entry(keeper, conditioned->entry)};
  kept = arena_copy(relocation->keep, &copy, sizeof copy);
  map_put(keeper->prover->arena, &relocation->copies, conditioned, 0, kept);
  return kept;
}

Goal *keep_goal(Keeper *keeper, const Goal *parent, const Goal *goal) {
  Arena *keep = keeper->relocation.keep;
  Goal kept = {.facts = keep_facts(keeper, parent ? parent->facts : (Facts){0}, goal->facts),
               .claim = relocate_term(&keeper->relocation, goal->claim),
               .labels = keep_labels(keeper, parent ? parent->labels : (Labels){0}, goal->labels),
               .conditioned = keep_conditioned(keeper, goal->conditioned),
               .opened = {goal->opened.items, goal->opened.count, goal->opened.count},
               .last_id = keeper->prover->kernel->last_id};
  if (arena_owns(keeper->prover->arena, kept.opened.items))
    kept.opened.items = arena_copy(keep, kept.opened.items, BYTES_OF(kept.opened).length);
  return arena_copy(keep, &kept, sizeof kept);
}

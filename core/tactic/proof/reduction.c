/* reduction.c: the theorem of each step, and how the kernel joins those into that of the proof. */
#include "tactic/proof/run.h"

/* Variables come first: replacing a hypothesis in place can put it before a variable that it mentions. */
static Facts added_facts(Keeper *keeper, const Goal *parent, const Goal *leaf) {
  Arena *scratch = keeper->prover->arena;
  Facts added = {0};
  for (int hypotheses = 0; hypotheses <= 1; hypotheses++)
    for (size_t i = 0; i < leaf->facts.count; i++) {
      const Fact *fact = leaf->facts.items[i];
      if (parent && i < parent->facts.count && parent->facts.items[i] == fact) continue;
      if (hypotheses ? fact->theorem && arena_owns(scratch, fact)
                     : !fact->theorem && fact->term->id > keeper->first_id)
        VECTOR_PUSH(scratch, &added, fact);
    }
  return added;
}

/* Closes the leaf by assuming its claim under the added facts, and returns that. NULL if it has a stray
 * variable or an unknown. */
static const Term *assume_leaf(Keeper *keeper, const Goal *tree, Goal *leaf, Facts added) {
  Kernel *kernel = keeper->prover->kernel;
  const Term *premise = facts_quantify(kernel, added, leaf->claim);
  if (!premise || premise->newest > keeper->first_id || premise->has_unknown) return NULL;
  goal_close(keeper->prover, leaf, facts_supply(kernel, added, theorem_assume(kernel, premise)));
  /* After `intro`, it is no new term. */
  return term_equal(kernel, premise, tree->claim) ? tree->claim : premise;
}

static bool assumes_only_facts(Kernel *kernel, const Theorem *theorem, const Goal *goal) {
  size_t count = goal ? goal->facts.count : 0;
  for (size_t i = 0; i < theorem_hypothesis_count(theorem); i++) {
    const Term *hypothesis = theorem_hypothesis(theorem, i);
    size_t j = count;
    while (j > 0 && !term_equal(kernel, goal->facts.items[j - 1]->term, hypothesis)) j--;
    if (j == 0) return false;
  }
  return theorem != NULL;
}

bool reduction_of(Keeper *keeper, const Goal *goal, Goal *tree, Reduction *reduction, Goals *leaves) {
  Prover *prover = keeper->prover;
  Arena *keep = keeper->relocation.keep;
  bool admits = goal_admitted_leaves(prover, tree).count > 0;
  Goals open = goal_leaves(prover, tree);
  keeper->relocation.model = tree->claim;
  Subgoal *subgoals = ARENA_ARRAY(keep, Subgoal, open.count);
  const Term **premises = ARENA_ARRAY(prover->arena, const Term *, open.count);
  for (size_t i = 0; i < open.count; i++) {
    const Goal *named = named_goal(prover, open.items[i]);
    Facts added = added_facts(keeper, goal, named);
    if (!(premises[i] = assume_leaf(keeper, tree, open.items[i], added))) return false;
    for (size_t j = 0; j < added.count; j++) added.items[j] = keep_fact(keeper, added.items[j]);
    added.items = arena_copy(keep, added.items, added.count * sizeof(const Fact *));
    VECTOR_PUSH(keep, leaves, keep_goal(keeper, goal, named));
    subgoals[i] = (Subgoal){leaves->items[leaves->count - 1], {added.items, added.count, added.count}};
  }
  const Theorem *theorem = derive_discharging(prover->kernel, (Terms){premises, open.count, open.count},
                                              goal_theorem(prover, tree));
  *reduction =
      (Reduction){goal, relocate_theorem(&keeper->relocation, theorem), {subgoals, open.count, open.count}};
  return admits || assumes_only_facts(prover->kernel, theorem, goal);
}

typedef struct Assembly {
  ProofRun *run;
  const Theorem *theorem;
} Assembly;

/* From the last step back to the first, so that each subgoal has its theorem when it is wanted. */
static void assemble(void *context) {
  Assembly *assembly = context;
  ProofRun *run = assembly->run;
  Kernel *kernel = run->prover.kernel;
  Map proved = {0};
  const Theorem *theorem = NULL;
  for (size_t i = run->reductions.count; i-- > 0;) {
    const Reduction *reduction = &run->reductions.items[i];
    budget_refill(kernel->arena->budget);
    theorem = reduction->theorem;
    for (size_t j = 0; j < reduction->subgoals.count; j++) {
      Subgoal subgoal = reduction->subgoals.items[j];
      const Theorem *premise = map_get(&proved, subgoal.goal, 0);
      map_put(kernel->arena, &proved, subgoal.goal, 0, NULL);
      theorem = theorem_mp(kernel, theorem, facts_release(kernel, subgoal.added, premise));
    }
    if (reduction->goal) map_put(kernel->arena, &proved, reduction->goal, 0, theorem);
  }
  /* A premise that was proved again is nobody's subgoal, but the proof still rests on what it cites. */
  for (size_t i = 1; i < run->reductions.count; i++) {
    const Theorem *spare = map_get(&proved, run->reductions.items[i].goal, 0);
    while (theorem_hypothesis_count(spare))
      spare = theorem_discharge(kernel, theorem_hypothesis(spare, 0), spare);
    if (spare) theorem = derive_cut(kernel, spare, theorem);
  }
  assembly->theorem = relocate_theorem(&(Relocation){.kernel = kernel, .keep = run->arena}, theorem);
}

const Theorem *proof_theorem(ProofRun *run) {
  Assembly assembly = {run, NULL};
  BudgetStop stop =
      run->has_failed || run->has_sorry ? BUDGET_FINISHED : run_in_scratch(run, assemble, &assembly);
  if (stop != BUDGET_FINISHED) budget_stop(run->arena->budget, stop);
  return assembly.theorem;
}

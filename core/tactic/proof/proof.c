/* proof.c: running a proof: its first goals, and then its blocks of steps and bullets. */
#include "tactic/proof/run.h"

#include "tactic/auto/automation.h"
#include "tactic/auto/falsity.h"
#include "tactic/auto/search.h"
#include "tactic/goal/checkpoint.h"

static bool run_block(ProofRun *run, ProofBlock block, Goals *goals);

static void require_no_goals(ProofRun *run, Span span, const char *owner, Goals goals) {
  if (goals.count == 0) return;
  const char *message =
      goals.count == 1
          ? text_format(run->prover.arena, "%s leaves a goal open", owner)
          : text_format(run->prover.arena, "%s leaves %zu goals open; this is the first", owner, goals.count);
  run->has_failed = true;
  run_report(run, "unsolved-goals", span, message, goals.items[0]);
}

static StepRecord run_bullet(ProofRun *run, const ProofItem *bullet, Goals goals) {
  Span dash = {bullet->span.start, bullet->span.start + 1};
  if (goals.count == 0) {
    run_report(run, "step-failed", dash, no_goal_left(run, "bullet"), NULL);
    return (StepRecord){goals, goals, .succeeded = false};
  }
  Goals focused = {goals.items, 1, 1};
  if (run_block(run, bullet->block, &focused)) require_no_goals(run, dash, "this bullet", focused);
  VECTOR_APPEND(run->arena, &run->left_open, focused);
  return (StepRecord){goals, VECTOR_FROM(Goals, goals, 1), .succeeded = true};
}

/* How many goals are written for from this item on: by a run of bullets, or by a step that needs one. */
static size_t goals_wanted(const ProofRun *run, ProofBlock block, size_t index) {
  const ProofItem *item = &block.items[index];
  if (!item->is_bullet) {
    const char *name =
        name_ahead(step_reader(run->arena, run->prover.elaborator->diagnostics, run->declaration, item));
    const StepEntry *entry = name ? step_entry(name) : NULL;
    return entry && entry->scope == ON_FIRST_GOAL;
  }
  if (index > 0 && item[-1].is_bullet) return 0;
  size_t bullets = 0;
  while (index + bullets < block.count && item[bullets].is_bullet) bullets++;
  return bullets;
}

/* A step that has just failed may have been meant for a premise that came before its goal. This is added
 * afterwards, since a step that is replayed must not depend on it. */
static void mention_passed_premises(ProofRun *run, ClosedPremises passed) {
  Diagnostics *diagnostics = run->prover.elaborator->diagnostics;
  if (passed.count == 0 || diagnostics->count == 0) return;
  Diagnostic *failure = &diagnostics->items[diagnostics->count - 1];
  if (!text_equal(failure->code, "step-failed")) return;
  int length = (int)strcspn(failure->message, "\n");
  failure->message = text_format(run->prover.arena, "%.*s; %s%s", length, failure->message,
                                 premises_remark(&run->prover, passed), failure->message + length);
}

static void add_record(ProofRun *run, const ProofItem *item, StepRecord record) {
  map_put(run->arena, &run->records, item, 0, arena_copy(run->arena, &record, sizeof record));
  VECTOR_APPEND(run->arena, &run->reductions, record.reductions);
  VECTOR_APPEND(run->arena, &run->admitted, record.admitted);
  run->has_sorry |= record.admits;
  run->has_failed |= !record.succeeded;
  Budget *budget = run->arena->budget;
  if (budget->memory_used > budget->memory_limit) budget_stop(budget, BUDGET_PROOF_TOO_LARGE);
}

/* False if a step failed. The rest of its block is skipped then: it was written for goals that never came. */
static bool run_block(ProofRun *run, ProofBlock block, Goals *goals) {
  run->closed = (ClosedPremises){0};
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    if (run->closed.count)
      *goals = premises_restored(&run->prover, &run->closed, *goals, goals_wanted(run, block, i));
    ClosedPremises older = run->closed;
    ClosedPremises passed = premises_pass(&older, goals->count);
    StepRecord record = (item->is_bullet ? run_bullet : run_cached_step)(run, item, *goals);
    add_record(run, item, record);
    if (!record.succeeded && goals->count) mention_passed_premises(run, passed);
    if (!record.succeeded) return false;
    *goals = record.after;
    run->closed = record.closed.count ? VECTOR_FROM(ClosedPremises, record.closed, 0) : older;
    if (record.closed.count) VECTOR_APPEND(run->arena, &run->closed, older);
  }
  return true;
}

/* The statement with its binders introduced under their own names. */
static void start_theorem(void *context) {
  ProofRun *run = context;
  Prover *prover = &run->prover;
  size_t count = run->claim->parameter_count;
  const char **names = ARENA_ARRAY(prover->arena, const char *, count);
  for (size_t i = 0; i < count; i++) {
    const char *name = run->claim->parameters[i].name;
    names[i] = name && text_equal(name, "_") ? "h" : name;
  }
  const Term *statement = entity_statement(run->claim);
  Goal *goal = goal_aside(prover, NULL, statement);
  for (size_t i = 0; goal && (i = goal->facts.count) < count;)
    goal = run->claim->parameters[i].is_hypothesis
               ? goal_assume(prover, goal, names[i] ? goal_fresh_name(prover, goal, names[i]) : NULL)
               : goal_fix_all(prover, goal, count - i, names + i);
  if (!goal) return;
  const Theorem *identity =
      theorem_discharge(prover->kernel, statement, theorem_assume(prover->kernel, statement));
  Keeper keeper = keeper_make(run, 0);
  VECTOR_PUSH(run->arena, &run->first, keep_goal(&keeper, NULL, named_goal(prover, goal)));
  Reduction start = {.theorem = relocate_theorem(&keeper.relocation, identity)};
  VECTOR_PUSH(run->arena, &start.subgoals, (Subgoal){run->first.items[0], run->first.items[0]->facts});
  VECTOR_PUSH(run->arena, &run->reductions, start);
}

/* A `def` starts from the goals that its recursion ends, and leaves them to `auto` if it has no proof. */
static void start_definition(void *context) {
  ProofRun *run = context;
  Prover *prover = &run->prover;
  const Node *written = run->declaration->members.items[0].measure;
  Span measure = written->span;
  const char *demand =
      written->kind == NODE_TUPLE
          ? "the first measure that the call changes must be at least 0, and get smaller. If it does"
          : "the measure must be at least 0, and smaller for the call. If it is";
  Goal *root = goal_aside(prover, NULL, entity_statement(run->claim));
  bool is_reduced = reduce_to_termination(prover, root);
  Goals calls = goal_leaves(prover, root);
  for (size_t i = 0; is_reduced && !run->declaration->proof && i < calls.count; i++) {
    budget_refill(prover->arena->budget);
    prover->failure = NULL;
    Checkpoint before = checkpoint_take(prover, calls.items[i]);
    if (prove_pure(prover, calls.items[i], NULL)) continue;
    checkpoint_undo_moves(&before);
    const char *reason =
        prover->failure ? without_vain_advice(prover, prover->failure, (Goals){&calls.items[i], 1, 1}, NULL)
                        : NULL;
    run_report(run, "termination", measure,
               text_format(prover->arena,
                           "`auto` cannot show that this recursion ends%s%s\nWhere a call is made, %s, "
                           "add `proof … qed` after the body.",
                           reason ? ": " : "", reason ? reason : "", demand),
               calls.items[i]);
    return;
  }
  Keeper keeper = keeper_make(run, 0);
  Reduction start;
  if (is_reduced && reduction_of(&keeper, NULL, root, &start, &run->first))
    VECTOR_PUSH(run->arena, &run->reductions, start);
  else
    run_report(run, "termination", measure, "the calls of this recursion cannot be followed", NULL);
}

/* Steps are cached by the addresses of their goals, so each version must start from the same ones. */
static void start_cached(ProofRun *run) {
  const ProofRun *earlier = run->cache ? run->cache->start : NULL;
  if (earlier) {
    VECTOR_PUSH(run->arena, &run->reductions, earlier->reductions.items[0]);
    run->first = earlier->first;
    return;
  }
  run->prover.kernel->last_id = 0;
  BudgetStop stop =
      run_in_scratch(run, run->declaration->kind == DECLARATION_DEF ? start_definition : start_theorem, run);
  if (stop != BUDGET_FINISHED) budget_stop(run->arena->budget, stop);
  if (run->cache && run->reductions.count)
    run->cache->start = arena_copy(run->prover.arena, run, sizeof *run);
}

static ProofRun *run_once(Elaborator *elaborator, const Entity *theorem, const Declaration *declaration,
                          StepCache *cache, bool ignores_marked_triples) {
  Kernel *kernel = elaborator->theory->kernel;
  ProofRun *run = ARENA_NEW(kernel->arena, ProofRun);
  run->prover = prover_create(elaborator->theory, elaborator);
  run->prover.statement = entity_statement(theorem);
  run->prover.ignores_marked_triples = ignores_marked_triples;
  run->arena = kernel->arena;
  run->claim = theorem;
  run->declaration = declaration;
  run->cache = cache;
  start_cached(run);
  Goals goals = run->first;
  const ProofSyntax *proof = declaration->proof;
  run->has_failed = run->reductions.count == 0;
  run->has_failed |= proof ? proof->has_error : declaration->kind != DECLARATION_DEF;
  if (proof && run_block(run, proof->block, &goals) && !proof->has_error)
    require_no_goals(run, proof->qed_span, "the proof", goals);
  VECTOR_APPEND(kernel->arena, &run->left_open, goals);
  return run;
}

/* A copy with no spare capacity grows apart from the original. */
static Findings findings_of(const Elaborator *elaborator) {
  Findings findings = {*elaborator->diagnostics, elaborator->mentions ? *elaborator->mentions : (Mentions){0},
                       elaborator->phrases};
  findings.diagnostics.capacity = findings.diagnostics.count;
  findings.mentions.capacity = findings.mentions.count;
  findings.phrases.capacity = findings.phrases.count;
  return findings;
}

static void restore_findings(Elaborator *elaborator, const Findings *findings) {
  *elaborator->diagnostics = findings->diagnostics;
  if (elaborator->mentions) *elaborator->mentions = findings->mentions;
  elaborator->phrases = findings->phrases;
}

/* `@rule` on a triple once had no effect, and a proof of that time may go into the body of the call. */
ProofRun *proof_run(Elaborator *elaborator, const Entity *theorem, const Declaration *declaration,
                    StepCache *cache) {
  Findings before = findings_of(elaborator);
  ProofRun *run = run_once(elaborator, theorem, declaration, cache, false);
  if (cache && run->prover.met_marked_triple && !cache->unmarked)
    cache->unmarked = ARENA_NEW(run->arena, StepCache);
  if (!run->has_failed || !(cache ? cache->unmarked != NULL : run->prover.met_marked_triple)) return run;
  Findings failure = findings_of(elaborator);
  restore_findings(elaborator, &before);
  ProofRun *again = run_once(elaborator, theorem, declaration, cache ? cache->unmarked : NULL, true);
  if (again->has_failed) restore_findings(elaborator, &failure);
  return again->has_failed ? run : again;
}

bool proof_has_sorry(const ProofRun *run) {
  return run->has_sorry;
}

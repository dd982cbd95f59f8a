/* proof.c: running blocks of steps.
 * Each step grows a tree on copies of the open goals. The kernel then proves "the leaves imply the goal",
 * which is cut into the run's theorem at once, so nothing is left to check at `qed`. */
#include "tactic/proof/run.h"

#include "tactic/auto/automation.h"
#include "tactic/auto/falsity.h"
#include "tactic/auto/search.h"
#include "tactic/auto/termination.h"
#include "tactic/proof/other_provers.h"
#include "tactic/separation/destruct.h"
#include "tactic/steps/step.h"

typedef struct Attempt {
  ProofRun *run;
  const ProofItem *item;
  const Theorem *theorem;
  Theorems reductions;
  Goals goals; /* Those before the step; then, if it succeeds, those after it. */
  ClosedPremises closed;
  bool succeeded, admits;
  size_t admitted;
  Goals admitted_goals;
} Attempt;

static Diagnostics *diagnostics_of(const ProofRun *run) {
  return run->prover.elaborator->diagnostics;
}

/* A leaf as it is kept and shown: every hypothesis has a name. */
static Goal *settled(Prover *prover, const Goal *leaf) {
  Goal *goal = goal_aside(prover, leaf, leaf->claim);
  Sequent sequent;
  if (!sequent_of(prover, goal, &sequent)) goal->labels = (Labels){0};
  goal->facts.items = arena_copy(prover->arena, goal->facts.items, goal->facts.count * sizeof(const Fact *));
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
  goal->last_id = prover->kernel->last_id;
  return goal;
}

size_t name_distance(const char *left, const char *right, size_t limit) {
  while (*left && *left == *right) left++, right++;
  if (!*left || !*right) return strlen(left) + strlen(right);
  if (limit == 0) return 1;
  size_t best = name_distance(left + 1, right + 1, limit - 1);
  size_t dropped = name_distance(left + 1, right, limit - 1);
  size_t added = name_distance(left, right + 1, limit - 1);
  if (dropped < best) best = dropped;
  return 1 + (added < best ? added : best);
}

static const StepEntry *read_entry(Step *step) {
  const Node *word = step_read_word(&step->reader);
  const StepEntry *entry = word ? step_entry(word->text) : NULL;
  if (entry || !word) return entry;
  const char *counterpart = foreign_step_counterpart(word->text);
  if (counterpart) {
    prover_fail(step->prover, "there is no step `%s`; use %s", word->text, counterpart);
    prover_blame(step->prover, DIAGNOSTIC_UNKNOWN_STEP, word->text);
    return NULL;
  }
  prover_fail(step->prover, "there is no step `%s`", word->text);
  size_t nearest = strlen(word->text) > 3 ? 3 : 2;
  for (size_t i = 0; (entry = step_entry_at(i)); i++) {
    size_t distance = name_distance(word->text, entry->name, 2);
    if (distance >= nearest) continue;
    nearest = distance;
    prover_fail(step->prover, "there is no step `%s`; did you mean `%s`?", word->text, entry->name);
  }
  prover_blame(step->prover, DIAGNOSTIC_UNKNOWN_STEP, word->text);
  return NULL;
}

typedef struct InnerStep {
  Step *step;
  const StepEntry *entry;
  bool succeeded;
} InnerStep;

static void run_inner_step(void *context) {
  InnerStep *inner = context;
  Budget *budget = inner->step->prover->arena->budget;
  budget_descend(budget);
  inner->succeeded = inner->entry->run(inner->step);
  budget_ascend(budget);
}

/* The claim before a `by` may be false where the goal around it is true, and only here is it at hand. */
static bool run_on_claim(Step *step, const StepEntry *entry) {
  Prover *prover = step->prover;
  Goal *claim = goal_aside(prover, step->goal, step->goal->claim);
  InnerStep inner = {step, entry, false};
  BudgetStop stop = budget_run(prover->arena->budget, run_inner_step, &inner);
  if (inner.succeeded) return true;
  if (stop != BUDGET_FINISHED && stop != BUDGET_OUT_OF_WORK) budget_stop(prover->arena->budget, stop);
  const char *message = stop == BUDGET_FINISHED ? prover->failure : budget_explain(stop);
  const char *better = message ? without_vain_advice(prover, message, (Goals){&claim, 1, 1}, NULL) : NULL;
  if (better == message && stop != BUDGET_FINISHED) budget_stop(prover->arena->budget, stop);
  if (better == message) return false;
  prover->failed_goal = claim;
  return prover_fail(prover, "%s", better);
}

bool step_run_by(Step *step, Goal *goal) {
  if (!step_accept_word(&step->reader, "by")) return true;
  Step inner = {step->prover, step->reader, goal, {&goal, 1, 1}, step->admits, step->admitted};
  const StepEntry *entry = read_entry(&inner);
  bool succeeded = entry && run_on_claim(&inner, entry);
  *step = (Step){step->prover, inner.reader, step->goal, step->goals, inner.admits, inner.admitted};
  if (succeeded && goal_is_proved(goal)) return true;
  Goals left = goal_leaves(step->prover, goal);
  if (succeeded || !step->prover->failed_goal) step->prover->failed_goal = succeeded ? left.items[0] : goal;
  return succeeded && prover_fail(step->prover, "the step after `by` must prove its goal, but leaves this");
}

/* Cuts the trees into the run's theorem, and collects their leaves. */
static bool accept_trees(Attempt *attempt, Goals trees, Goals *leaves) {
  Prover *prover = &attempt->run->prover;
  const Theorem *theorem = attempt->run->theorem;
  for (size_t i = 0; i < trees.count; i++) {
    Goals open = goal_leaves(prover, trees.items[i]);
    const Theorem *reduction = goal_closed_theorem(prover, trees.items[i]);
    bool is_closed = reduction && theorem_hypothesis_count(reduction) <= open.count + attempt->admitted;
    for (size_t j = 0; is_closed && j < theorem_hypothesis_count(reduction); j++)
      is_closed =
          theorem_hypothesis(reduction, j)->newest == 0 && !theorem_hypothesis(reduction, j)->has_unknown;
    if (!is_closed)
      return prover_fail(prover,
                         "the kernel did not accept this step; that is a fault in the step's implementation");
    theorem = derive_cut(prover->kernel, reduction, theorem);
    VECTOR_PUSH(prover->arena, &attempt->reductions, reduction);
    for (size_t j = 0; j < open.count; j++)
      VECTOR_PUSH(prover->arena, leaves, settled(prover, open.items[j]));
  }
  attempt->theorem = theorem;
  return true;
}

static bool is_admitted(Prover *prover, const Goal *leaf) {
  const Term *statement = leaf->reason ? goal_statement(prover, leaf) : NULL;
  for (size_t i = 0; statement && i < theorem_hypothesis_count(leaf->reason); i++)
    if (term_equal(prover->kernel, theorem_hypothesis(leaf->reason, i), statement)) return true;
  return false;
}

static void collect_admitted(Prover *prover, const Goal *goal, Goals *admitted) {
  for (; goal->child_count > 0; goal = &goal->children[goal->child_count - 1])
    for (size_t i = 0; i + 1 < goal->child_count; i++) collect_admitted(prover, &goal->children[i], admitted);
  if (goal->is_reduced && is_admitted(prover, goal))
    VECTOR_PUSH(prover->arena, admitted, settled(prover, goal));
}

static const char *no_goal_left(ProofRun *run, const char *what) {
  const char *closed = premises_remark(&run->prover, run->closed);
  return text_format(run->prover.arena, "there is no goal left for this %s%s%s", what, closed ? "; " : "",
                     closed ? closed : "");
}

static void attempt_step(void *context) {
  Attempt *attempt = context;
  Prover *prover = &attempt->run->prover;
  Step step = {.prover = prover,
               .reader = step_reader(prover->arena, diagnostics_of(attempt->run), attempt->run->declaration,
                                     attempt->item)};
  const StepEntry *entry = read_entry(&step);
  if (!entry) return;
  if (entry->scope == ON_FIRST_GOAL && attempt->goals.count == 0) {
    prover_fail(prover, "%s", no_goal_left(attempt->run, "step"));
    return;
  }
  size_t taken = entry->scope == ON_FIRST_GOAL ? 1 : attempt->goals.count;
  for (size_t i = 0; i < taken; i++)
    VECTOR_PUSH(prover->arena, &step.goals,
                goal_aside(prover, attempt->goals.items[i], attempt->goals.items[i]->claim));
  step.goal = taken ? step.goals.items[0] : NULL;
  if (!entry->run(&step) || !step_expect_end(&step.reader)) return;
  Goals after = {0};
  budget_refill(prover->arena->budget);
  attempt->admitted = step.admitted;
  if (!accept_trees(attempt, step.goals, &after)) return;
  attempt->closed = premises_closed_in(prover, step.goal, attempt->goals.count - 1);
  for (size_t i = 0; i < attempt->closed.count; i++)
    attempt->closed.items[i].goal = settled(prover, attempt->closed.items[i].goal);
  for (size_t i = taken; i < attempt->goals.count; i++)
    VECTOR_PUSH(prover->arena, &after, attempt->goals.items[i]);
  Goals admitted = {0};
  for (size_t i = 0; step.admits && i < taken; i++) collect_admitted(prover, step.goals.items[i], &admitted);
  attempt->admitted_goals = admitted;
  attempt->run->theorem = attempt->theorem;
  attempt->goals = after;
  attempt->admits = step.admits;
  attempt->succeeded = true;
}

typedef struct Report {
  Prover *prover;
  const Goal *goal;
  const char *text;
} Report;

static void render_report(void *context) {
  Report *report = context;
  report->text = goal_text(report->prover, settled(report->prover, report->goal));
}

/* The goal is left out if even showing it is past the budget. */
static void report_failure(ProofRun *run, const char *code, Span span, const char *message,
                           const Goal *goal) {
  Budget *budget = run->prover.arena->budget;
  Report report = {&run->prover, goal, NULL};
  budget_refill(budget);
  if (goal && budget_run(budget, render_report, &report) == BUDGET_CANCELLED)
    budget_stop(budget, BUDGET_CANCELLED);
  int length = (int)strlen(message);
  while (length > 0 && message[length - 1] == '\n') length--;
  diagnose(diagnostics_of(run), SEVERITY_ERROR, code, span, "%.*s%s%s", length, message,
           report.text ? "\n\n" : "", report.text ? report.text : "");
  diagnostics_of(run)->items[diagnostics_of(run)->count - 1].goal_length =
      report.text ? strlen(report.text) : 0;
  FailureTopic topic = run->prover.topic;
  if (topic.failure && topic.failure == run->prover.failure)
    diagnose_subject(diagnostics_of(run), span, topic.kind, topic.subject);
  run->has_failed = true;
}

/* A step that runs away gives its memory back, so that the steps after it have their full budget. */
static BudgetStop attempt_in_own_arena(Attempt *attempt) {
  Prover *prover = &attempt->run->prover;
  Arena *lasting = prover->arena;
  Mentions *mentions = prover->elaborator->mentions;
  Mentions earlier = mentions ? *mentions : (Mentions){0};
  Phrases earlier_phrases = prover->elaborator->phrases;
  attempt->run->step_arena = arena_branch(lasting);
  prover->arena = prover->kernel->arena = &attempt->run->step_arena;
  BudgetStop stop = budget_run(lasting->budget, attempt_step, attempt);
  prover->arena = prover->kernel->arena = lasting;
  if (stop == BUDGET_FINISHED) {
    arena_merge(lasting, &attempt->run->step_arena);
    return stop;
  }
  arena_release(&attempt->run->step_arena);
  prover_forget(prover);
  prover->failed_goal = NULL;
  if (mentions) *mentions = earlier;
  prover->elaborator->phrases = earlier_phrases;
  return stop;
}

/* Leaves nothing that depends on which other steps have run. Goals meet only as closed statements, so the
 * variables of two of them may share numbers. */
static void start_afresh(Prover *prover, Goals goals) {
  prover_forget(prover);
  prover->failure = NULL;
  prover->failed_goal = NULL;
  prover->failed_part = (Span){0};
  if (goals.count > 0) prover->kernel->last_id = 0;
  for (size_t i = 0; i < goals.count; i++)
    if (goals.items[i]->last_id > prover->kernel->last_id) prover->kernel->last_id = goals.items[i]->last_id;
  budget_refill(prover->arena->budget);
}

/* Outside a step, as for printing, new variables must differ from those of every step. */
static void leave_steps(Prover *prover) {
  prover_forget(prover);
  prover->kernel->last_id = UINT32_MAX / 2;
  budget_refill(prover->arena->budget);
}

static void append_goals(Arena *arena, Goals *all, Goals more) {
  for (size_t i = 0; i < more.count; i++) VECTOR_PUSH(arena, all, more.items[i]);
}

void run_record(ProofRun *run, StepRecord record) {
  VECTOR_PUSH(run->prover.arena, &run->records, record);
  append_goals(run->prover.arena, &run->admitted, record.admitted);
  run->has_sorry |= record.admits;
}

bool run_step(ProofRun *run, const ProofItem *item, Goals *goals) {
  Prover *prover = &run->prover;
  Budget *budget = prover->arena->budget;
  Attempt attempt = {.run = run, .item = item, .goals = *goals};
  size_t errors = diagnostics_of(run)->error_count;
  start_afresh(prover, *goals);
  BudgetStop stop = attempt_in_own_arena(&attempt);
  run->reductions = attempt.succeeded ? attempt.reductions : (Theorems){0};
  if (stop == BUDGET_CANCELLED) budget_stop(budget, stop);
  run_record(run, (StepRecord){item->span, *goals, attempt.goals, attempt.admitted_goals, attempt.admits,
                               attempt.closed});
  const Goal *goal = prover->failed_goal ? prover->failed_goal : goals->count ? goals->items[0] : NULL;
  Span marked = prover->failed_part.end ? prover->failed_part : item->span;
  const Term *statement = theorem_conclusion(run->theorem);
  const char *failure = prover->failure ? prover->failure : "this step does not apply to the goal";
  if (stop != BUDGET_FINISHED)
    report_failure(run, "limit", marked, without_vain_advice(prover, budget_explain(stop), *goals, statement),
                   NULL);
  else if (!attempt.succeeded && diagnostics_of(run)->error_count == errors)
    report_failure(run, "step-failed", marked, without_vain_advice(prover, failure, *goals, statement), goal);
  if (attempt.admits)
    diagnose(diagnostics_of(run), SEVERITY_WARNING, "sorry", item->span, "`sorry` admits %s",
             attempt.admitted == 1 ? "a goal" : text_format(prover->arena, "%zu goals", attempt.admitted));
  run->has_failed |= !attempt.succeeded;
  *goals = attempt.goals;
  leave_steps(prover);
  return attempt.succeeded;
}

static bool run_block(ProofRun *run, ProofBlock block, Goals *goals);

static void require_no_goals(ProofRun *run, Span span, const char *owner, Goals goals) {
  if (goals.count == 0) return;
  leave_steps(&run->prover);
  const char *message =
      goals.count == 1
          ? text_format(run->prover.arena, "%s leaves a goal open", owner)
          : text_format(run->prover.arena, "%s leaves %zu goals open; this is the first", owner, goals.count);
  report_failure(run, "unsolved-goals", span, message, goals.items[0]);
}

static bool run_bullet(ProofRun *run, const ProofItem *bullet, Goals *goals) {
  Span dash = {bullet->span.start, bullet->span.start + 1};
  if (goals->count == 0) {
    report_failure(run, "step-failed", dash, no_goal_left(run, "bullet"), NULL);
    return false;
  }
  Goals focused = {goals->items, 1, 1};
  *goals = (Goals){goals->items + 1, goals->count - 1, goals->count - 1};
  if (run_block(run, bullet->block, &focused)) require_no_goals(run, dash, "this bullet", focused);
  append_goals(run->prover.arena, &run->left_open, focused);
  return true;
}

Goals run_goals_before(const ProofRun *run, const ProofItem *item, Goals left) {
  const Goals *widened = map_get(&run->widened, item, 0);
  return widened ? *widened : left;
}

/* How many goals are written for from this item on: by a run of bullets, or by a step that needs one. */
static size_t goals_wanted(const ProofRun *run, ProofBlock block, size_t index) {
  const ProofItem *item = &block.items[index];
  if (!item->is_bullet) {
    StepReader reader = step_reader(run->prover.arena, diagnostics_of(run), run->declaration, item);
    const Node *name = step_peek(&reader) == TOKEN_NAME ? step_read_name(&reader) : NULL;
    const StepEntry *entry = name ? step_entry(name->text) : NULL;
    return entry && entry->scope == ON_FIRST_GOAL;
  }
  if (index > 0 && item[-1].is_bullet) return 0;
  size_t bullets = 0;
  while (index + bullets < block.count && item[bullets].is_bullet) bullets++;
  return bullets;
}

/* A step that has just failed may have been meant for a premise that came before its goal. This is added
 * afterwards, since a step that is recalled must not depend on it. */
static void mention_passed_premises(ProofRun *run, size_t goal_count) {
  ClosedPremises passed = {run->closed.items, 0, 0};
  while (passed.count < run->closed.count && passed.items[passed.count].followers >= goal_count)
    passed.count++;
  Diagnostics *diagnostics = diagnostics_of(run);
  if (passed.count == 0 || goal_count == 0 || diagnostics->count == 0) return;
  Diagnostic *failure = &diagnostics->items[diagnostics->count - 1];
  if (!text_equal(failure->code, "step-failed")) return;
  int length = (int)strcspn(failure->message, "\n");
  failure->message = text_format(run->prover.arena, "%.*s; %s%s", length, failure->message,
                                 premises_remark(&run->prover, passed), failure->message + length);
}

static bool run_item(ProofRun *run, ProofBlock block, size_t index, Goals *goals) {
  Arena *arena = run->prover.arena;
  const ProofItem *item = &block.items[index];
  size_t left = goals->count;
  if (run->closed.count)
    *goals = premises_restored(&run->prover, &run->closed, *goals, goals_wanted(run, block, index));
  if (goals->count > left) map_put(arena, &run->widened, item, 0, arena_copy(arena, goals, sizeof *goals));
  ClosedPremises older = run->closed;
  ClosedPremises newer = {0};
  size_t goal_count = goals->count;
  if (!(item->is_bullet ? run_bullet(run, item, goals) : recall_step(run, item, goals))) {
    mention_passed_premises(run, goal_count);
    return false;
  }
  if (!item->is_bullet) newer = run->records.items[run->records.count - 1].closed;
  run->closed = premises_after_step(&run->prover, older, goal_count, newer);
  return true;
}

/* False if a step failed. The rest of its block is skipped then: it was written for goals that never came. */
static bool run_block(ProofRun *run, ProofBlock block, Goals *goals) {
  run->closed = (ClosedPremises){0};
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    if (run_item(run, block, i, goals)) continue;
    Span skipped = {item->span.end, block.items[block.count - 1].span.end};
    if (i + 1 < block.count)
      run_record(run, (StepRecord){.span = skipped, .before = *goals, .after = *goals});
    return false;
  }
  return true;
}

/* The statement with its binders introduced under their own names. */
static void start(ProofRun *run, const Entity *theorem) {
  Prover *prover = &run->prover;
  Goal *root = goal_aside(prover, NULL, entity_statement(theorem));
  Goal *goal = root;
  for (size_t i = 0; i < theorem->parameter_count && goal; i++) {
    const char *name = theorem->parameters[i].name;
    if (name && (name[0] == '_' || goal_uses_name(goal, name)))
      name = goal_fresh_name(prover, goal, name[0] == '_' && !name[1] ? "h" : name);
    goal =
        theorem->parameters[i].is_hypothesis ? goal_assume(prover, goal, name) : goal_fix(prover, goal, name);
  }
  run->theorem = goal_theorem(prover, root);
  if (goal) VECTOR_PUSH(prover->arena, &run->first, settled(prover, goal));
}

/* A `def` starts from the goals that its recursion ends, and leaves them to `auto` if it has no proof. */
static void start_definition(ProofRun *run, const Entity *equations) {
  Prover *prover = &run->prover;
  const Node *written = run->declaration->members.items[0].measure;
  Span measure = written->span;
  const char *demand =
      written->kind == NODE_TUPLE
          ? "the first measure that the call changes must be at least 0, and get smaller. If it does"
          : "the measure must be at least 0, and smaller for the call. If it is";
  Goal *root = goal_aside(prover, NULL, entity_statement(equations));
  run->theorem = goal_theorem(prover, root);
  bool is_reduced = reduce_to_termination(prover, root);
  Goals calls = goal_leaves(prover, root);
  for (size_t i = 0; is_reduced && !run->declaration->proof && i < calls.count; i++) {
    budget_refill(prover->arena->budget);
    prover->failure = NULL;
    if (prove_pure(prover, calls.items[i], NULL)) continue;
    goal_reopen(calls.items[i]);
    const char *reason =
        prover->failure ? without_vain_advice(prover, prover->failure, (Goals){&calls.items[i], 1, 1}, NULL)
                        : NULL;
    report_failure(run, "termination", measure,
                   text_format(prover->arena,
                               "`auto` cannot show that this recursion ends%s%s\nWhere a call is made, %s, "
                               "add `proof … qed` after the body.",
                               reason ? ": " : "", reason ? reason : "", demand),
                   calls.items[i]);
    return;
  }
  Attempt attempt = {.run = run};
  if (is_reduced && accept_trees(&attempt, (Goals){&root, 1, 1}, &run->first))
    run->theorem = attempt.theorem;
  else
    report_failure(run, "termination", measure, "the calls of this recursion cannot be followed", NULL);
}

/* Steps are recalled by the addresses of their goals, so each version must start from the same ones. */
static void start_or_recall(ProofRun *run, const Entity *theorem) {
  const ProofRun *earlier = run->memory ? run->memory->start : NULL;
  if (earlier) {
    run->theorem = earlier->theorem;
    run->first = earlier->first;
    return;
  }
  run->prover.kernel->last_id = 0;
  (run->declaration->kind == DECLARATION_DEF ? start_definition : start)(run, theorem);
  if (run->memory && !run->has_failed) run->memory->start = arena_copy(run->prover.arena, run, sizeof *run);
}

ProofRun *proof_run(Elaborator *elaborator, const Entity *theorem, const Declaration *declaration,
                    ProofMemory *memory) {
  Kernel *kernel = elaborator->theory->kernel;
  ProofRun *run = ARENA_NEW(kernel->arena, ProofRun);
  run->prover = prover_create(elaborator->theory, elaborator);
  run->declaration = declaration;
  run->memory = memory;
  start_or_recall(run, theorem);
  Goals goals = run->first;
  const ProofSyntax *proof = declaration->proof;
  run->has_failed |= proof ? proof->has_error : declaration->kind != DECLARATION_DEF;
  if (proof && run_block(run, proof->block, &goals) && !proof->has_error)
    require_no_goals(run, proof->qed_span, "the proof", goals);
  append_goals(kernel->arena, &run->left_open, goals);
  leave_steps(&run->prover);
  return run;
}

const Theorem *proof_theorem(const ProofRun *run) {
  return run->has_failed || run->has_sorry || theorem_hypothesis_count(run->theorem) ? NULL : run->theorem;
}

bool proof_has_sorry(const ProofRun *run) {
  return run->has_sorry;
}

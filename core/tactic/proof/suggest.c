/* suggest.c: steps that are known to work where a proof is unfinished.
 * Each is parsed from its text and run like any other, so writing it there gives what was seen here. */
#include "tactic/proof/run.h"

#include "elab/known/hint.h"
#include "syntax/parse.h"
#include "tactic/goal/limits.h"
#include "tactic/goal/match.h"

/* ---- Finding the gap ---- */

typedef struct Gap {
  Goals goals; /* None if there is no gap. */
  Span neighbour;
  bool replaces, starts_block;
} Gap;

static bool touches(Span left, Span right) {
  return left.start <= right.end && right.start <= left.end;
}

static bool is_sorry(const Declaration *declaration, const ProofItem *step) {
  static const char SORRY[] = "sorry";
  return step->span.end - step->span.start == strlen(SORRY) &&
         memcmp(declaration->text.bytes + step->span.start, SORRY, strlen(SORRY)) == 0;
}

/* `opener` is the bullet's dash or `proof`, and the block is followed by something at `end`. The gap at the
 * end of a block is offered from its last item on, and at the opener, where a bullet's error is shown. */
static Gap find_gap(const ProofRun *run, Span line, ProofBlock block, Goals goals, Span opener,
                    uint32_t end) {
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    const StepRecord *record = record_of(run, item);
    goals = record->before;
    if (goals.count == 0) break;
    if (item->is_bullet) {
      Span dash = {item->span.start, item->span.start + 1};
      uint32_t next = i + 1 < block.count ? block.items[i + 1].span.start : end;
      Gap gap = find_gap(run, line, item->block, (Goals){goals.items, 1, 1}, dash, next);
      if (gap.goals.count > 0) return gap;
    } else if (!record->succeeded || is_sorry(run->declaration, item)) {
      return touches(item->span, line) ? (Gap){goals, item->span, true, false} : (Gap){0};
    }
    goals = record->after;
  }
  Span last = block.count > 0 ? block.items[block.count - 1].span : opener;
  bool is_here = touches(opener, line) || (line.end >= last.end && line.end < end);
  return is_here ? (Gap){goals, last, false, block.count == 0} : (Gap){0};
}

/* ---- Trying steps ---- */

typedef struct Trial {
  ProofRun *run;
  Goals goals;
  VECTOR(Suggestion) worked;
} Trial;

static StepRecord run_apart(ProofRun run, const Declaration *declaration, Goals goals) {
  Budget *budget = run.arena->budget;
  int64_t work_limit = budget->work_limit;
  run.prover.elaborator = &(Elaborator){.theory = run.prover.theory};
  run.declaration = declaration;
  budget->work_limit /= SUGGESTION_SHARE;
  StepRecord record = run_step(&run, &declaration->proof->block.items[0], goals);
  budget->work_limit = work_limit;
  budget_refill(budget);
  return record;
}

static bool has_changed(const Trial *trial, Goals after) {
  if (after.count != trial->goals.count) return true;
  const Goal *before = trial->goals.items[0];
  return after.items[0]->facts.count != before->facts.count ||
         !term_equal(trial->run->prover.kernel, after.items[0]->claim, before->claim);
}

/* Whether the step closes the first goal. */
static bool try_step(Trial *trial, const char *step) {
  Arena *arena = trial->run->prover.arena;
  Diagnostics diagnostics = {.arena = arena};
  const char *text = text_format(arena, "theorem t : true\nproof\n  %s\nqed", step);
  const Declaration *declaration = parse_declaration(
      arena, (Slice){text, strlen(text)}, &trial->run->prover.theory->scope->aliases, &diagnostics);
  if (diagnostics.error_count > 0) return false;
  Goals after = run_apart(*trial->run, declaration, trial->goals).after;
  if (!has_changed(trial, after)) return false;
  VECTOR_PUSH(arena, &trial->worked, (Suggestion){step, after.count});
  return after.count < trial->goals.count;
}

static bool try_citing(Trial *trial, const char *step, const char *name) {
  return try_step(trial, text_format(trial->run->prover.arena, "%s %s", step, name));
}

static void try_hypotheses(Trial *trial) {
  const Goal *goal = trial->goals.items[0];
  for (size_t i = 0; i < goal->labels.count && i < SUGGESTION_TRIES; i++)
    if (try_citing(trial, "exact", goal->labels.items[i].name)) return;
  for (size_t i = 0; i < goal->facts.count && i < SUGGESTION_TRIES; i++) {
    const Fact *fact = goal->facts.items[goal->facts.count - 1 - i];
    if (fact->theorem && try_citing(trial, "exact", fact->name)) return;
  }
}

static bool is_known_to_steps(Theory *theory, const Entity *lemma) {
  for (KnownName name = 0; name < KNOWN_COUNT; name++)
    if (text_equal(known_name(name), lemma->name)) return known_entity(theory, name) == lemma;
  return false;
}

/* A lemma that only turns `P |- Q` or `a = b` into other goals fits every such goal, and would be noise. So
 * would one that steps use by themselves. */
static bool is_worth_trying(Prover *prover, const Entity *lemma, const Rule *rule) {
  if (rule->premises.count == 0) return true;
  Terms arguments = term_arguments(prover->kernel, rule->conclusion);
  bool is_specific = false;
  for (size_t i = 0; i < arguments.count; i++)
    is_specific |= head_constant(arguments.items[i]) || arguments.items[i]->kind == TERM_NUMERAL;
  return is_specific && !is_known_to_steps(prover->theory, lemma);
}

static void try_lemmas(Trial *trial) {
  Prover *prover = &trial->run->prover;
  Entities all = prover->theory->scope->hints(prover->theory->scope, prover->arena, EVERY_THEOREM_KEY);
  size_t enough = trial->worked.count + SUGGESTED_LEMMAS;
  for (size_t i = all.count, tries = 0;
       i-- > 0 && tries < SUGGESTION_TRIES && trial->worked.count < enough;) {
    const Rule *rule = rule_of_entity(prover, all.items[i]);
    if (!rule || !head_constant(rule->conclusion) ||
        !match_term(&(Match){.kernel = prover->kernel}, rule->conclusion, trial->goals.items[0]->claim) ||
        !is_worth_trying(prover, all.items[i], rule))
      continue;
    tries++;
    const char *name = scope_name_of(prover->theory->scope, all.items[i]);
    if (!try_citing(trial, "exact", name) && rule->premises.count > 0) try_citing(trial, "apply", name);
  }
}

Suggestions proof_suggest(ProofRun *run, Span line) {
  static const char *const STEPS[] = {"auto", "frame", "ring",  "arith", "simp",
                                      "wp",   "intro", "split", "modal"};
  const ProofSyntax *proof = run->declaration->proof;
  Gap gap = find_gap(run, line, proof->block, run->first, proof->keyword_span, UINT32_MAX);
  Suggestions found = {
      .neighbour = gap.neighbour, .replaces = gap.replaces, .starts_block = gap.starts_block};
  if (gap.goals.count == 0) return found;
  Trial trial = {.run = run, .goals = gap.goals};
  try_hypotheses(&trial);
  for (size_t i = 0; i < ARRAY_LENGTH(STEPS); i++) try_step(&trial, STEPS[i]);
  try_lemmas(&trial);
  Arena *arena = run->prover.arena;
  for (size_t i = 0; i < trial.worked.count; i++)
    if (trial.worked.items[i].goal_count == 0) VECTOR_PUSH(arena, &found, trial.worked.items[i]);
  if (gap.goals.count > 1) VECTOR_PUSH(arena, &found, (Suggestion){NULL, gap.goals.count});
  for (size_t i = 0; i < trial.worked.count; i++)
    if (trial.worked.items[i].goal_count > 0) VECTOR_PUSH(arena, &found, trial.worked.items[i]);
  return found;
}

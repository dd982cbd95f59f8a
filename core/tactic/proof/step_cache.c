/* step_cache.c: reusing the steps of earlier versions of a proof.
 * A step depends on its text, its goals and the scope, and on nothing else: run_step starts each with empty
 * caches, and numbers its variables from its goals. So one with the same text and the very same goals need
 * not run again, wherever it now stands. The kernel still joins its theorems into the new proof. */
#include "tactic/proof/run.h"

/* The span is that of the version in which the step ran. */
typedef struct CachedStep {
  const char *text;
  Tokens tokens;
  Span span;
  StepRecord record;
  size_t bytes;
} CachedStep;

static Tokens tokens_of(const ProofRun *run, const ProofItem *item) {
  return (Tokens){run->declaration->tokens.items + item->first_token, item->end_token - item->first_token, 0};
}

static const char *text_of(const ProofRun *run, const ProofItem *item) {
  return run->declaration->text.bytes + item->span.start;
}

static size_t length_of(Span span) {
  return span.end - span.start;
}

static bool same_layout(Token left, Token right) {
  return left.kind == right.kind && left.fault == right.fault && left.column == right.column &&
         left.starts_line == right.starts_line && left.is_aligned == right.is_aligned &&
         left.follows_tab == right.follows_tab;
}

static bool fits(const CachedStep *old, const ProofRun *run, const ProofItem *item, Goals goals) {
  Tokens tokens = tokens_of(run, item);
  if (old->record.before.count != goals.count || old->tokens.count != tokens.count ||
      length_of(old->span) != length_of(item->span))
    return false;
  for (size_t i = 0; i < tokens.count; i++)
    if (!same_layout(old->tokens.items[i], tokens.items[i])) return false;
  return memcmp(old->record.before.items, goals.items, goals.count * sizeof(Goal *)) == 0 &&
         memcmp(old->text, text_of(run, item), length_of(old->span)) == 0;
}

static Span moved(Span span, uint32_t distance) {
  return span.end == 0 ? span : (Span){span.start + distance, span.end + distance};
}

/* They are copied, since later passes change some. The step now stands `distance` bytes further on. */
static void adopt_findings(ProofRun *run, const Findings *findings, uint32_t distance) {
  Elaborator *elaborator = run->prover.elaborator;
  Diagnostics *diagnostics = elaborator->diagnostics;
  diagnostics->error_count += findings->diagnostics.error_count;
  for (size_t i = 0; i < findings->diagnostics.count; i++) {
    Diagnostic diagnostic = diagnostic_copy(diagnostics->arena, findings->diagnostics.items[i]);
    diagnostic.span = moved(diagnostic.span, distance);
    VECTOR_PUSH(diagnostics->arena, diagnostics, diagnostic);
  }
  for (size_t i = 0; i < findings->mentions.count; i++) {
    Mention mention = findings->mentions.items[i];
    mention.span = moved(mention.span, distance);
    mention.binder = moved(mention.binder, distance);
    VECTOR_PUSH(run->arena, elaborator->mentions, mention);
  }
  for (size_t i = 0; i < findings->phrases.count; i++) {
    Phrase phrase = findings->phrases.items[i];
    VECTOR_PUSH(run->arena, &elaborator->phrases, (Phrase){moved(phrase.span, distance), phrase.term});
  }
}

static CachedStep recall_or_run(ProofRun *run, const ProofItem *item, Goals goals) {
  uintptr_t tag = (uintptr_t)text_hash_bytes(text_of(run, item), length_of(item->span));
  const CachedStep *old = map_get(&run->cache->steps, goals.items[0], tag);
  if (old && fits(old, run, item, goals)) {
    run->arena->budget->memory_used += old->bytes;
    return *old;
  }
  size_t held = run->arena->total;
  CachedStep step = {
      .tokens = tokens_of(run, item), .span = item->span, .record = run_step(run, item, goals)};
  step.bytes = run->arena->total - held;
  step.text = arena_copy(run->arena, text_of(run, item), length_of(item->span));
  map_put(run->arena, &run->cache->steps, goals.items[0], tag, arena_copy(run->arena, &step, sizeof step));
  run->cache->steps_run++;
  return step;
}

StepRecord run_cached_step(ProofRun *run, const ProofItem *item, Goals goals) {
  CachedStep step = run->cache && goals.count
                        ? recall_or_run(run, item, goals)
                        : (CachedStep){.span = item->span, .record = run_step(run, item, goals)};
  adopt_findings(run, &step.record.findings, item->span.start - step.span.start);
  /* The same goals, in the array that the item before has left. */
  step.record.before = goals;
  if (!step.record.succeeded) step.record.after = goals;
  return step.record;
}

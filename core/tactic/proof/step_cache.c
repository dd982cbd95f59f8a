/* step_cache.c: reusing the steps of earlier versions of a proof.
 * A step depends on its text, its goals and the scope, and on nothing else: run_step starts each with empty
 * caches, and numbers its variables from its goals. So one with the same text and the very same goals need
 * not run again, wherever it now stands. The kernel still joins its theorems into the new proof. */
#include "tactic/proof/run.h"

#include "syntax/tree.h"

/* What one step did. The spans are those of the version in which it ran. */
typedef struct CachedStep {
  const char *text;
  Tokens tokens;
  StepRecord record;
  Reductions reductions;
  bool succeeded;
  size_t bytes;
  VECTOR(Diagnostic) diagnostics;
  Mentions mentions;
  Phrases phrases;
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
      length_of(old->record.span) != length_of(item->span))
    return false;
  for (size_t i = 0; i < tokens.count; i++)
    if (!same_layout(old->tokens.items[i], tokens.items[i])) return false;
  return memcmp(old->record.before.items, goals.items, goals.count * sizeof(Goal *)) == 0 &&
         memcmp(old->text, text_of(run, item), length_of(old->record.span)) == 0;
}

/* ---- Recording ---- */

/* Copies what has been pushed to `all` since it had `from` items: later passes change some of those. */
#define COPY_SINCE(arena, copy, all, from)                                                                   \
  for (size_t i = (from); i < (all)->count; i++) VECTOR_PUSH(arena, copy, (all)->items[i])

static const CachedStep *run_and_observe(ProofRun *run, const ProofItem *item, Goals *goals) {
  Arena *arena = run->prover.arena;
  const Elaborator *elaborator = run->prover.elaborator;
  CachedStep seen = {.tokens = tokens_of(run, item)};
  size_t diagnostics = elaborator->diagnostics->count;
  size_t mentions = elaborator->mentions->count;
  size_t phrases = elaborator->phrases.count;
  size_t reductions = run->reductions.count;
  size_t bytes = arena->total;
  seen.succeeded = run_step(run, item, goals);
  seen.record = run->records.items[run->records.count - 1];
  seen.bytes = arena->total - bytes;
  seen.text = arena_copy(arena, text_of(run, item), length_of(item->span));
  COPY_SINCE(arena, &seen.reductions, &run->reductions, reductions);
  COPY_SINCE(arena, &seen.diagnostics, elaborator->diagnostics, diagnostics);
  COPY_SINCE(arena, &seen.mentions, elaborator->mentions, mentions);
  COPY_SINCE(arena, &seen.phrases, &elaborator->phrases, phrases);
  return arena_copy(arena, &seen, sizeof seen);
}

/* ---- Replaying ---- */

static Span moved(Span span, const CachedStep *old, const ProofItem *item) {
  uint32_t distance = item->span.start - old->record.span.start;
  return span.end == 0 ? span : (Span){span.start + distance, span.end + distance};
}

static void replay_findings(ProofRun *run, const ProofItem *item, const CachedStep *old) {
  Arena *arena = run->prover.arena;
  Elaborator *elaborator = run->prover.elaborator;
  for (size_t i = 0; i < old->diagnostics.count; i++) {
    Diagnostic diagnostic = old->diagnostics.items[i];
    diagnostic.span = moved(diagnostic.span, old, item);
    VECTOR_PUSH(arena, elaborator->diagnostics, diagnostic);
    elaborator->diagnostics->error_count += diagnostic.severity == SEVERITY_ERROR;
  }
  for (size_t i = 0; i < old->mentions.count; i++) {
    Mention mention = old->mentions.items[i];
    mention.span = moved(mention.span, old, item);
    mention.binder = moved(mention.binder, old, item);
    VECTOR_PUSH(arena, elaborator->mentions, mention);
  }
  for (size_t i = 0; i < old->phrases.count; i++) {
    Phrase phrase = old->phrases.items[i];
    phrase.span = moved(phrase.span, old, item);
    VECTOR_PUSH(arena, &elaborator->phrases, phrase);
  }
}

static void replay(ProofRun *run, const ProofItem *item, const CachedStep *old, Goals *goals) {
  run->arena->budget->memory_used += old->bytes;
  COPY_SINCE(run->arena, &run->reductions, &old->reductions, 0);
  StepRecord record = old->record;
  record.span = item->span;
  record.before = *goals;
  if (old->succeeded) *goals = record.after;
  record.after = *goals;
  run_record(run, record);
  replay_findings(run, item, old);
  run->has_failed |= !old->succeeded;
}

bool run_cached_step(ProofRun *run, const ProofItem *item, Goals *goals) {
  StepCache *cache = run->cache;
  if (!cache || goals->count == 0) return run_step(run, item, goals);
  const Goal *key = goals->items[0];
  uintptr_t tag = (uintptr_t)text_hash_bytes(text_of(run, item), length_of(item->span));
  const CachedStep *step = map_get(&cache->steps, key, tag);
  if (step && fits(step, run, item, *goals)) {
    replay(run, item, step, goals);
  } else {
    step = run_and_observe(run, item, goals);
    cache->steps_run++;
    map_put(run->prover.arena, &cache->steps, key, tag, step);
  }
  return step->succeeded;
}

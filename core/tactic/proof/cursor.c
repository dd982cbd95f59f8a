/* cursor.c: which goals belong to a place in a proof.
 * They depend only on the text above the place, and on whether a step follows on its line. So a proof shows
 * the same while it is being typed as when it is finished. */
#include "tactic/proof/run.h"

#include "syntax/character.h"

typedef struct Walk {
  const ProofRun *run;
  uint32_t offset;
  Cursor cursor;
} Walk;

/* What lies around a block. */
typedef struct Surroundings {
  Goals waiting;        /* Of the nearest enclosing block that has any left. */
  size_t waiting_count; /* In all enclosing blocks. */
  uint32_t follower;    /* Where the next item of an enclosing block starts, or NOWHERE. */
} Surroundings;

static const uint32_t NOWHERE = UINT32_MAX;

static bool on_one_line(const ProofRun *run, uint32_t from, uint32_t to) {
  Slice text = run->declaration->text;
  for (size_t i = from; i < to && i < text.length; i++)
    if (byte_ends_line(text.bytes[i])) return false;
  return true;
}

/* Whether the place belongs to the item that starts there, or to a later one. */
static bool has_reached(const Walk *walk, uint32_t start) {
  return start != NOWHERE && on_one_line(walk->run, walk->offset, start);
}

static bool is_on_sorry(const Walk *walk, const ProofItem *step) {
  const Declaration *declaration = walk->run->declaration;
  if (step->end_token == step->first_token + 1) return true;
  for (size_t i = step->first_token; i < step->end_token; i++) {
    Span span = declaration->tokens.items[i].span;
    if (span.start <= walk->offset && walk->offset < span.end)
      return text_equal("sorry",
                        text_from_bytes(walk->run->prover.arena, declaration->text.bytes + span.start,
                                        span.end - span.start));
  }
  return false;
}

static void stop_after_step(Walk *walk, const ProofItem *step, const StepRecord *record) {
  Cursor *cursor = &walk->cursor;
  cursor->step = step->span;
  bool shows_admitted = record->admitted.count > 0 && is_on_sorry(walk, step);
  cursor->goals = shows_admitted ? record->admitted : record->after;
  cursor->kind = shows_admitted ? GOALS_ADMITTED : GOALS_OPEN;
}

static void stop_at_end_of_proof(Walk *walk) {
  const ProofRun *run = walk->run;
  walk->cursor.kind = run->left_open.count  ? GOALS_LEFT_OPEN
                      : run->admitted.count ? GOALS_ADMITTED
                                            : GOALS_OPEN;
  walk->cursor.goals = run->left_open.count ? run->left_open : run->admitted;
}

/* On a line with no step, the next step may go to this block, or to an enclosing one once this is done. */
static void stop_between_items(Walk *walk, Goals goals, Surroundings around) {
  walk->cursor.goals = goals.count > 0 ? goals : around.waiting;
  if (walk->cursor.goals.count == 0 && around.follower == NOWHERE) stop_at_end_of_proof(walk);
}

/* Nothing runs after a failure in its block, so the goals stay as they were there. */
static void stop_after_failure(Walk *walk, ProofBlock block, size_t failed, Goals goals) {
  Span skipped = {block.items[failed].span.end, block.items[block.count - 1].span.end};
  walk->cursor.goals = goals;
  if (skipped.start < skipped.end && on_one_line(walk->run, skipped.end, walk->offset)) {
    walk->cursor.step = skipped;
    walk->cursor.is_skipped = true;
  }
}

static Surroundings inside_bullet(Goals rest, Surroundings around) {
  return (Surroundings){rest.count > 0 ? rest : around.waiting, around.waiting_count + rest.count,
                        around.follower};
}

static void walk_block(Walk *walk, ProofBlock block, Goals goals, Surroundings around) {
  uint32_t block_follower = around.follower;
  walk->cursor.waiting_count = around.waiting_count;
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    around.follower = item->span.start;
    if (!has_reached(walk, item->span.start)) break;
    const StepRecord *record = record_of(walk->run, item);
    goals = record->before;
    if (walk->offset <= item->span.start) {
      walk->cursor.goals = goals;
      walk->cursor.step = (item->is_bullet && item->block.count > 0 ? item->block.items : item)->span;
      return;
    }
    around.follower = i + 1 < block.count ? item[1].span.start : block_follower;
    if (item->is_bullet && record->succeeded && !has_reached(walk, around.follower)) {
      walk_block(walk, item->block, (Goals){goals.items, 1, 0}, inside_bullet(record->after, around));
      return;
    }
    if (!item->is_bullet) walk->cursor.last = record;
    if (!(item->is_bullet && record->succeeded) && on_one_line(walk->run, item->span.end, walk->offset)) {
      stop_after_step(walk, item, record);
      return;
    }
    if (!record->succeeded) {
      stop_after_failure(walk, block, i, goals);
      return;
    }
    goals = record->after;
  }
  stop_between_items(walk, goals, around);
}

Cursor cursor_at(const ProofRun *run, uint32_t offset) {
  const ProofSyntax *proof = run->declaration->proof;
  if (!proof || offset < proof->keyword_span.start) return (Cursor){.goals = run->first};
  Walk walk = {run, offset, {.last = NULL}};
  walk_block(&walk, proof->block, run->first, (Surroundings){.follower = NOWHERE});
  return walk.cursor;
}

static const ProofItem *step_within(const ProofRun *run, ProofBlock block, Span line) {
  const ProofItem *found = NULL;
  for (size_t i = 0; i < block.count && record_of(run, &block.items[i]); i++) {
    const ProofItem *item = &block.items[i];
    if (item->span.start > line.end || line.start >= item->span.end) continue;
    const ProofItem *step = item->is_bullet ? step_within(run, item->block, line) : item;
    if (step) found = step;
  }
  return found;
}

const ProofItem *step_on(const ProofRun *run, Span line) {
  return run->declaration->proof ? step_within(run, run->declaration->proof->block, line) : NULL;
}

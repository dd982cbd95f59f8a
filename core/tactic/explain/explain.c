/* explain.c: choosing what to explain, and writing notes. */
#include "tactic/explain/explainer.h"

#include "elab/print/print.h"
#include "kernel/compute.h"
#include "tactic/auto/search.h"

#include <stdlib.h>

enum { SHORT_BYTES = 80, LINE_LIMIT = 12 };

/* ---- Notes ---- */

void note_block(Explainer *explainer, NoteKind kind, const char *text) {
  VECTOR_PUSH(explainer->prover->arena, &explainer->notes, (Note){kind, text});
}

void note_prose(Explainer *explainer, const char *format, ...) {
  va_list arguments;
  va_start(arguments, format);
  const char *text = text_format_list(explainer->prover->arena, format, arguments);
  va_end(arguments);
  note_block(explainer, NOTE_PROSE, text);
}

void note_lines(Explainer *explainer, const char *heading, Lines lines) {
  TextBuilder block = {.arena = explainer->prover->arena};
  for (size_t i = 0; i < lines.count && i < LINE_LIMIT; i++) {
    const char *text = print_term(explainer->prover->theory, lines.items[i].term, EXPLAIN_WIDTH);
    if (i > 0) text_append(&block, "\n");
    if (lines.items[i].name)
      text_append_format(&block, "%s :%s", lines.items[i].name, strchr(text, '\n') ? "\n" : " ");
    text_append(&block, text);
  }
  if (lines.count > LINE_LIMIT) text_append_format(&block, "\n// %zu more", lines.count - LINE_LIMIT);
  if (lines.count == 0) return;
  note_block(explainer, NOTE_PROSE, heading);
  note_block(explainer, NOTE_CODE, text_built(&block));
}

static const char *shortened(Prover *prover, const char *text) {
  size_t length = strcspn(text, "\n");
  if (length <= SHORT_BYTES && !text[length]) return text;
  if (length > SHORT_BYTES) length = SHORT_BYTES;
  while (length > 0 && text[length] != ' ' && text[length] != '\n') length--;
  return text_format(prover->arena, "%.*s …", (int)length, text);
}

const char *short_text(Explainer *explainer, const Term *term) {
  Prover *prover = explainer->prover;
  return shortened(prover, (is_random(prover, term->type) ? print_random : print_term)(prover->theory, term,
                                                                                       SIZE_MAX / 2));
}

const char *short_operand(Explainer *explainer, const Term *variable) {
  return shortened(explainer->prover, print_random_operand(explainer->prover->theory, variable));
}

/* ---- Reading goals ---- */

static int compare_ranks(const void *left, const void *right) {
  uint32_t first = (*(const Label *const *)left)->rank;
  uint32_t second = (*(const Label *const *)right)->rank;
  return (first > second) - (first < second);
}

Lines hypothesis_lines(Prover *prover, const Goal *goal) {
  Lines lines = {0};
  Sequent sequent;
  const Term *sides[2];
  if (!sequent_of(prover, goal, &sequent)) {
    if (is_call(prover, goal->claim, KNOWN_entails, sides))
      VECTOR_PUSH(prover->arena, &lines, (Line){NULL, sides[0]});
    return lines;
  }
  size_t count = goal->labels.count;
  const Label **ranked = ARENA_ARRAY(prover->arena, const Label *, count);
  for (size_t i = 0; i < count; i++) ranked[i] = &goal->labels.items[i];
  if (count > 1) qsort(ranked, count, sizeof *ranked, compare_ranks);
  for (size_t i = 0; i < count; i++)
    VECTOR_PUSH(prover->arena, &lines,
                (Line){ranked[i]->name, sequent.hypotheses.items[ranked[i] - goal->labels.items]});
  return lines;
}

static const Theorem *reduce_here(void *context, const Term *term) {
  Prover *prover = context;
  const Term *pair = NULL;
  bool is_projection = is_call(prover, term, KNOWN_fst, &pair) || is_call(prover, term, KNOWN_snd, &pair);
  if (is_projection && is_call(prover, pair, KNOWN_Pair, NULL)) return convert_unfold(prover, term);
  return convert_reduce(prover->kernel, term);
}

const Term *reduced(Prover *prover, const Term *term) {
  for (const Theorem *step; (step = convert_outermost(prover->kernel, term, reduce_here, prover, NULL));)
    term = right_side(step);
  return term;
}

/* ---- Explaining ---- */

static Notes explain(Explainer explainer, BudgetTask *task) {
  Budget *budget = explainer.prover->arena->budget;
  if (!budget_attempt(budget, (int64_t)((double)budget->work_limit * EXPLAIN_SHARE), task, &explainer))
    note_prose(&explainer, "The rest is too much to work out for a hover.");
  return explainer.notes;
}

static void write_term(void *context) {
  Explainer *explainer = context;
  Prover *prover = explainer->prover;
  const Term *term = explainer->term;
  if (is_random(prover, term->type))
    term = term_apply(prover->kernel, term, term_fresh_argument(prover->kernel, term, "o"));
  if (known_type_is(prover->theory, term->type, KNOWN_TYPE_expr) && term->newest == 0)
    note_program(explainer, term);
  else if (known_type_is(prover->theory, explainer->term->type, KNOWN_TYPE_dist))
    note_distribution(explainer, term);
  else if (stated_distribution(prover, term))
    note_distribution(explainer, stated_distribution(prover, term));
  else
    note_conditioning(explainer, term);
}

Notes explain_term(Elaborator *elaborator, const Term *term) {
  Prover prover = prover_create(elaborator->theory, NULL);
  if (!term || term->has_unknown) return (Notes){0};
  return explain((Explainer){.prover = &prover, .term = term}, write_term);
}

static const StepRecord *record_at(const ProofRun *run, uint32_t offset) {
  return record_of(run, step_on(run, (Span){offset, offset}));
}

static const Goal *goal_with(Goals goals, const Term *variable) {
  for (size_t i = 0; i < goals.count; i++)
    if (goal_find_variable(goals.items[i], variable)) return goals.items[i];
  return NULL;
}

static void write_variable(void *context) {
  Explainer *explainer = context;
  const Goal *before = goal_with(explainer->record->before, explainer->term);
  const Goal *goal = before ? before : goal_with(explainer->record->after, explainer->term);
  if (goal) note_variable(explainer, goal, explainer->term, before ? "Before this step" : "After this step");
}

Notes explain_variable(ProofRun *run, uint32_t offset, const Term *variable) {
  const StepRecord *record = record_at(run, offset);
  if (!record || variable->kind != TERM_VARIABLE || !is_random(&run->prover, variable->type))
    return (Notes){0};
  return explain((Explainer){.prover = &run->prover, .term = variable, .record = record}, write_variable);
}

static size_t depth_of(const Goal *goal) {
  size_t depth = 0;
  for (const Conditioned *conditioned = goal->conditioned; conditioned; conditioned = conditioned->outer)
    depth++;
  return depth;
}

static void write_step(void *context) {
  Explainer *explainer = context;
  Goals before = explainer->record->before;
  Goals after = explainer->record->after;
  for (size_t i = 0; before.count > 0 && i + before.count <= after.count; i++)
    if (depth_of(after.items[i]) > depth_of(before.items[0])) {
      note_entry(explainer, after.items[i]);
      return;
    }
}

Notes explain_step(ProofRun *run, uint32_t offset) {
  const StepRecord *record = record_at(run, offset);
  return record ? explain((Explainer){.prover = &run->prover, .record = record}, write_step) : (Notes){0};
}

const Term *introduced_variable(ProofRun *run, uint32_t offset, const char *name) {
  const StepRecord *record = record_at(run, offset);
  for (size_t i = 0; record && i < record->after.count; i++) {
    const Fact *fact = goal_find(record->after.items[i], name);
    if (fact && !fact->theorem && !goal_with(record->before, fact->term)) return fact->term;
  }
  return NULL;
}

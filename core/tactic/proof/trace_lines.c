/* trace_lines.c: a trace is a tree with a node for each rule that was tried. Its outline keeps a chain of
 * rules on one level, and indents only several subgoals, and attempts that were undone. */
#include "tactic/proof/trace_lines.h"

#include "elab/print/print.h"
#include "tactic/auto/search.h"
#include "tactic/separation/instances.h"

/* ---- Choosing the lines ---- */

typedef struct Row {
  const TraceNode *node;
  size_t depth;
  TraceMark mark;
} Row;

typedef struct Outline {
  Prover *prover;
  bool folds_proved; /* Only the way to a failure is opened. */
  VECTOR(Row) rows;
} Outline;

/* Where a node stands. An attempt that was undone is opened only on the way to the step's failure. */
typedef struct Position {
  size_t depth;
  bool leads_to_failure;
} Position;

static const SearchRule *rule_of(const TraceNode *node) {
  const SearchRule *rule = NULL;
  for (size_t i = 0; node->rule && (rule = search_rule_at(i)) && rule->name != node->rule;) i++;
  return rule;
}

/* Whether the child at `index`, which has not proved its goal, is the reason that its parent has not. */
static bool is_cause(const TraceNode *parent, size_t index) {
  const TraceNode *node = parent->children.items[index];
  if (parent->outcome == OUTCOME_PROVED || parent->outcome == OUTCOME_NORMALISED) return false;
  if (!node->has_ended) return !parent->has_ended && index + 1 == parent->children.count;
  for (size_t i = index + 1; i < parent->children.count; i++)
    if (parent->children.items[i]->outcome == OUTCOME_STUCK) return false;
  return !node->rule || node->outcome == OUTCOME_STUCK ||
         (node->outcome == OUTCOME_FAILED && rule_of(node)->phase < PHASE_UNSAFE);
}

static TraceMark mark_of(const TraceNode *parent, size_t index) {
  const TraceNode *node = parent->children.items[index];
  if (node->outcome == OUTCOME_PROVED) return MARK_PROVED;
  if (node->outcome == OUTCOME_NORMALISED) return MARK_USED;
  if (is_cause(parent, index)) return MARK_FAILED;
  return node->has_ended ? MARK_UNDONE : MARK_OUT_OF_WORK;
}

/* A rule that only hands its goal on to others, or simplifies it with no lemma, gets no line. */
static bool is_silent(const TraceNode *node, TraceMark mark) {
  if (node->lemmas.count > 0 || mark >= MARK_UNDONE) return false;
  return mark == MARK_USED || (node->children.count > 0 && node->children.items[0]->goal == node->goal);
}

static void add_children(Outline *outline, const TraceNode *parent, Position position);

static void add_node(Outline *outline, const TraceNode *node, TraceMark mark, bool is_headed, Position at) {
  bool is_undone = mark >= MARK_UNDONE;
  if (node->rule ? !is_silent(node, mark) : is_headed || is_undone)
    VECTOR_PUSH(outline->prover->arena, &outline->rows, (Row){node, at.depth, mark});
  if (is_undone ? !at.leads_to_failure : is_headed && mark == MARK_PROVED && outline->folds_proved) return;
  add_children(outline, node,
               (Position){at.depth + (is_undone || is_headed), at.leads_to_failure && mark == MARK_FAILED});
}

static void add_children(Outline *outline, const TraceNode *parent, Position position) {
  size_t subgoals = 0;
  bool has_cause = false;
  for (size_t i = 0; i < parent->children.count; i++) subgoals += !parent->children.items[i]->rule;
  for (size_t i = 0; i < parent->children.count; i++) {
    const TraceNode *node = parent->children.items[i];
    TraceMark mark = mark_of(parent, i);
    has_cause |= mark == MARK_FAILED;
    bool is_alone = parent->parent && parent->children.count == 1;
    add_node(outline, node, mark, subgoals > 0 && !node->rule && !is_alone, position);
  }
  if (position.leads_to_failure && !has_cause && parent->goal)
    VECTOR_PUSH(outline->prover->arena, &outline->rows, (Row){parent, position.depth, MARK_GAVE_UP});
}

/* ---- Writing them ---- */

/* Lemmas that only serve the steps, and instances of classes, of which every move needs several. */
static bool is_routine(Prover *prover, const Entity *entity) {
  if (entity->is_internal) return true;
  return entity_statement(entity) && is_class_claim(prover, rule_of_entity(prover, entity)->conclusion);
}

/* The user's own come first. The library's routine ones are left out. */
static ProofNames lemmas_of(Arena *arena, Prover *prover, const TraceNode *node) {
  Scope *scope = prover->theory->scope;
  ProofNames names = {0};
  for (size_t pass = 0; pass < 2; pass++)
    for (size_t i = 0; i < node->lemmas.count && names.count <= TRACE_LEMMA_LIMIT; i++) {
      const Entity *entity = scope->find_in_library(scope, NAMES_OF_TERMS, node->lemmas.items[i]);
      if ((entity != NULL) != (pass == 1) || (entity && is_routine(prover, entity))) continue;
      const char *name =
          names.count < TRACE_LEMMA_LIMIT ? brief_text(arena, node->lemmas.items[i], TRACE_TEXT_BYTES) : "…";
      VECTOR_PUSH(arena, &names, name);
    }
  return names;
}

static TraceLine line_of(Arena *arena, Prover *prover, Row row) {
  const TraceNode *node = row.node;
  TraceLine line = {.depth = row.depth, .mark = row.mark};
  if (node->rule && row.mark != MARK_GAVE_UP) {
    line.rule = node->rule;
    line.summary = rule_of(node)->summary;
    line.lemmas = lemmas_of(arena, prover, node);
    line.reason = row.mark == MARK_UNDONE ? brief_text(arena, node->reason, TRACE_TEXT_BYTES) : NULL;
    return line;
  }
  Sequent sequent;
  const Term *conclusion = sequent_of(prover, node->goal, &sequent) ? sequent.conclusion : node->goal->claim;
  line.conclusion =
      brief_text(arena, print_sketch(prover->theory, conclusion, SIZE_MAX / 2), TRACE_TEXT_BYTES);
  const Fact *newest = goal_newest(node->goal);
  if (newest && newest->theorem && node->parent->goal && newest != goal_newest(node->parent->goal))
    line.assumed =
        brief_text(arena, print_sketch(prover->theory, newest->term, SIZE_MAX / 2), TRACE_TEXT_BYTES);
  return line;
}

/* The start and the end of a long trace say the most. */
void trace_write_lines(Arena *arena, Prover *prover, const TraceNode *root, StepTrace *trace) {
  Outline outline = {.prover = prover};
  add_children(&outline, root, (Position){0, !trace->succeeded});
  if (outline.rows.count > TRACE_LINE_LIMIT && !trace->succeeded) {
    outline = (Outline){.prover = prover, .folds_proved = true};
    add_children(&outline, root, (Position){0, true});
  }
  size_t omitted = outline.rows.count > TRACE_LINE_LIMIT ? outline.rows.count - TRACE_LINE_LIMIT : 0;
  for (size_t i = 0; i < outline.rows.count; i++) {
    if (omitted && i == TRACE_LINE_LIMIT / 2) {
      VECTOR_PUSH(arena, &trace->lines,
                  (TraceLine){.depth = outline.rows.items[i].depth, .omitted = omitted});
      i += omitted;
    }
    VECTOR_PUSH(arena, &trace->lines, line_of(arena, prover, outline.rows.items[i]));
  }
  trace->lemmas = lemmas_of(arena, prover, root);
}

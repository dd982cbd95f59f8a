/* print_goal.c: goals as text. */
#include "tactic/proof/run.h"

#include "elab/print/print.h"
#include "tactic/separation/context.h"

/* Past these, goals are counted and not shown. */
enum { SHOWN_GOAL_LIMIT = 50, NARROWEST = 20 };

typedef struct Viewer {
  Prover *prover;
  size_t width;
  const Goal *previous; /* What the step before acted on, or NULL. */
} Viewer;

static size_t room_after(const Viewer *viewer, const char *name) {
  size_t taken = strlen(name) + strlen(" : ");
  return viewer->width > taken + NARROWEST ? viewer->width - taken : NARROWEST;
}

static bool is_new(const Viewer *viewer, const char *name, const Term *term) {
  Sequent sequent;
  if (!viewer->previous) return false;
  const Fact *fact = goal_find(viewer->previous, name);
  if (fact) return !term_equal(viewer->prover->kernel, fact->term, term);
  size_t index = sequent_of(viewer->prover, viewer->previous, &sequent) ? label_index(viewer->previous, name)
                                                                        : NO_HYPOTHESIS;
  return index == NO_HYPOTHESIS || !term_equal(viewer->prover->kernel, sequent.hypotheses.items[index], term);
}

static bool is_new_conclusion(const Viewer *viewer, const Term *conclusion) {
  Sequent sequent;
  if (!viewer->previous) return false;
  bool is_sequent = sequent_of(viewer->prover, viewer->previous, &sequent);
  return !term_equal(viewer->prover->kernel, is_sequent ? sequent.conclusion : viewer->previous->claim,
                     conclusion);
}

static void view_facts(const Viewer *viewer, const Goal *goal, GoalView *view) {
  Prover *prover = viewer->prover;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    const char *text = fact->theorem ? print_term(prover->theory, fact->term, room_after(viewer, fact->name))
                                     : print_type(prover->theory, fact->term->type);
    HypothesisViews *group = fact->theorem ? &view->pure : &view->variables;
    VECTOR_PUSH(prover->arena, group,
                (HypothesisView){fact->name, text, is_new(viewer, fact->name, fact->term), NULL});
  }
}

static void view_assertions(const Viewer *viewer, const Goal *goal, const Sequent *sequent, GoalView *view) {
  Prover *prover = viewer->prover;
  const Label *labels = goal->labels.items;
  for (size_t shown = 0, last = 0; shown < goal->labels.count; shown++) {
    size_t next = NO_HYPOTHESIS;
    for (size_t i = 0; i < goal->labels.count; i++)
      if ((shown == 0 || labels[i].rank > labels[last].rank) &&
          (next == NO_HYPOTHESIS || labels[i].rank < labels[next].rank))
        next = i;
    if (next == NO_HYPOTHESIS) return;
    last = next;
    const Term *assertion = sequent->hypotheses.items[next];
    const char *name = labels[next].name;
    HypothesisViews *group = is_shared(prover, assertion) ? &view->persistent : &view->spatial;
    VECTOR_PUSH(prover->arena, group,
                (HypothesisView){name, print_term(prover->theory, assertion, room_after(viewer, name)),
                                 is_new(viewer, name, assertion), stated_law(prover, assertion)});
  }
}

static void view_trail(const Viewer *viewer, const Trail *trail, GoalView *view) {
  if (!trail) return;
  Prover *prover = viewer->prover;
  view_trail(viewer, trail->outer, view);
  const char *text = print_term(prover->theory, trail->value, SIZE_MAX / 2);
  if (trail->variable)
    text = text_format(prover->arena, "%s = %s", print_random_operand(prover->theory, trail->variable), text);
  VECTOR_PUSH(prover->arena, &view->conditioned,
              (ConditionView){text, print_term(prover->theory, trail->distribution, viewer->width),
                              trail->distribution});
}

static GoalView view_goal(const Viewer *viewer, const Goal *goal) {
  Prover *prover = viewer->prover;
  GoalView view = {0};
  Sequent sequent;
  const Term *conclusion = goal->claim;
  view_facts(viewer, goal, &view);
  view_trail(viewer, goal->trail, &view);
  if (sequent_of(prover, goal, &sequent)) {
    view_assertions(viewer, goal, &sequent, &view);
    conclusion = sequent.conclusion;
  }
  view.conclusion_changed = is_new_conclusion(viewer, conclusion);
  view.conclusion =
      print_term(prover->theory, conclusion, viewer->width > NARROWEST ? viewer->width - 2 : NARROWEST);
  return view;
}

/* `lead`, then `text` with its later lines under its first. */
static void append_hanging(TextBuilder *out, const char *lead, const char *text) {
  int indent = 0;
  for (const char *byte = lead; *byte; byte++) indent += ((unsigned char)*byte & 0xC0) != 0x80;
  text_append(out, lead);
  for (const char *end = NULL; (end = strchr(text, '\n')); text = end + 1) {
    text_append_bytes(out, text, (size_t)(end - text) + 1);
    text_append_format(out, "%*s", indent, "");
  }
  text_append(out, text);
  text_append(out, "\n");
}

static void append_group(TextBuilder *out, const char *heading, HypothesisViews group) {
  if (heading && group.count) text_append_format(out, "── %s\n", heading);
  for (size_t i = 0; i < group.count; i++)
    append_hanging(out, text_format(out->arena, "%s : ", group.items[i].name), group.items[i].text);
}

static void append_goal(TextBuilder *out, const GoalView *view, GoalLayout layout) {
  if (layout == CONCLUSION_FIRST) append_hanging(out, "⊢ ", view->conclusion);
  for (size_t i = 0; i < view->variables.count; i++) {
    const HypothesisView *variable = &view->variables.items[i];
    bool shares_type = i + 1 < view->variables.count && text_equal(variable->text, variable[1].text);
    text_append_format(out, "%s %s%s%s", variable->name, shares_type ? "" : ": ",
                       shares_type ? "" : variable->text, shares_type ? "" : "\n");
  }
  append_group(out, NULL, view->pure);
  if (view->conditioned.count) text_append(out, "── conditioned on\n");
  for (size_t i = 0; i < view->conditioned.count; i++)
    append_hanging(out, text_format(out->arena, "%s, from ", view->conditioned.items[i].text),
                   view->conditioned.items[i].distribution);
  append_group(out, "persistent", view->persistent);
  append_group(out, "spatial", view->spatial);
  if (layout == CONCLUSION_LAST) append_hanging(out, "⊢ ", view->conclusion);
}

static const char *without_last_newline(const TextBuilder *out) {
  return text_from_bytes(out->arena, text_built(out), out->length ? out->length - 1 : 0);
}

const char *goal_text(Prover *prover, const Goal *goal) {
  GoalView view = view_goal(&(Viewer){prover, PRINT_WIDTH, NULL}, goal);
  TextBuilder out = {.arena = prover->arena};
  append_goal(&out, &view, CONCLUSION_LAST);
  return without_last_newline(&out);
}

const char *goal_views_text(Arena *arena, const GoalViews *views, GoalLayout layout) {
  TextBuilder out = {.arena = arena};
  for (size_t i = 0; i < views->count; i++) {
    bool has_heading = views->total > 1 && (i > 0 || layout == CONCLUSION_LAST);
    if (has_heading) text_append_format(&out, "%sgoal %zu of %zu\n", i ? "\n" : "", i + 1, views->total);
    append_goal(&out, &views->items[i], layout);
  }
  if (views->total > views->count)
    text_append_format(&out, "\nand %zu more goals\n", views->total - views->count);
  return without_last_newline(&out);
}

GoalViews proof_goals_at(ProofRun *run, uint32_t offset, size_t width) {
  Cursor cursor = cursor_at(run, offset);
  Goals goals = cursor.goals;
  const StepRecord *last = cursor.last;
  bool follows_last = last && last->before.count && goals.items == last->after.items;
  size_t touched = follows_last ? last->after.count + 1 - last->before.count : 0;
  GoalViews views = {.total = goals.count,
                     .kind = cursor.kind,
                     .waiting_count = cursor.waiting_count,
                     .step = cursor.step,
                     .is_skipped = cursor.is_skipped,
                     .closed = follows_last ? premises_remark(&run->prover, last->closed) : NULL};
  for (size_t i = 0; i < goals.count && i < SHOWN_GOAL_LIMIT; i++) {
    Viewer viewer = {&run->prover, width, i < touched ? last->before.items[0] : NULL};
    VECTOR_PUSH(run->prover.arena, &views, view_goal(&viewer, goals.items[i]));
  }
  return views;
}

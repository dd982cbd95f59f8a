/* print_goal.c: goals as text. */
#include "tactic/proof/run.h"

#include "elab/print/print.h"
#include "tactic/separation/context.h"

/* Past these, goals are counted and not shown. */
enum { SHOWN_GOAL_LIMIT = 50, NARROWEST = 20 };

typedef struct GoalPrinter {
  Prover *prover;
  size_t width;
  const Goal *previous; /* What the step before acted on, or NULL. */
} GoalPrinter;

static size_t room_after(const GoalPrinter *printer, const char *name) {
  size_t taken = strlen(name) + strlen(" : ");
  return printer->width > taken + NARROWEST ? printer->width - taken : NARROWEST;
}

static bool is_new(const GoalPrinter *printer, const char *name, const Term *term) {
  if (!printer->previous) return false;
  const Fact *fact = goal_find(printer->previous, name);
  const Term *old = fact ? fact->term : place_term(printer->prover, printer->previous, (Place){name});
  return !term_equal(printer->prover->kernel, old, term);
}

static const Term *shown_conclusion(Prover *prover, const Goal *goal) {
  Sequent sequent;
  return sequent_of(prover, goal, &sequent) ? sequent.conclusion : goal->claim;
}

static void print_facts(const GoalPrinter *printer, const Goal *goal, PrintedGoal *shown) {
  Prover *prover = printer->prover;
  for (size_t i = 0; i < goal->facts.count; i++) {
    const Fact *fact = goal->facts.items[i];
    const char *text = fact->theorem ? print_term(prover->theory, fact->term, room_after(printer, fact->name))
                                     : print_type(prover->theory, fact->term->type);
    PrintedHypotheses *group = fact->theorem ? &shown->pure : &shown->variables;
    VECTOR_PUSH(prover->arena, group,
                (PrintedHypothesis){fact->name, text, is_new(printer, fact->name, fact->term), NULL});
  }
}

static void print_assertions(const GoalPrinter *printer, const Goal *goal, const Sequent *sequent,
                             PrintedGoal *shown) {
  Prover *prover = printer->prover;
  const Label *labels = goal->labels.items;
  for (size_t done = 0, last = 0; done < goal->labels.count; done++) {
    size_t next = NO_HYPOTHESIS;
    for (size_t i = 0; i < goal->labels.count; i++)
      if ((done == 0 || labels[i].rank > labels[last].rank) &&
          (next == NO_HYPOTHESIS || labels[i].rank < labels[next].rank))
        next = i;
    if (next == NO_HYPOTHESIS) return;
    last = next;
    const Term *assertion = sequent->hypotheses.items[next];
    const char *name = labels[next].name;
    PrintedHypotheses *group = is_shared(prover, assertion) ? &shown->persistent : &shown->spatial;
    VECTOR_PUSH(prover->arena, group,
                (PrintedHypothesis){name, print_term(prover->theory, assertion, room_after(printer, name)),
                                    is_new(printer, name, assertion),
                                    stated_distribution(prover, assertion)});
  }
}

static void print_conditioned(const GoalPrinter *printer, const Conditioned *conditioned,
                              PrintedGoal *shown) {
  if (!conditioned) return;
  Prover *prover = printer->prover;
  print_conditioned(printer, conditioned->outer, shown);
  const char *text = print_term(prover->theory, conditioned->value, SIZE_MAX / 2);
  if (conditioned->variable)
    text = text_format(prover->arena, "%s = %s", print_random_operand(prover->theory, conditioned->variable),
                       text);
  VECTOR_PUSH(prover->arena, &shown->conditioned,
              (PrintedCondition){text, print_term(prover->theory, conditioned->distribution, printer->width),
                                 conditioned->distribution});
}

static PrintedGoal print_goal(const GoalPrinter *printer, const Goal *goal) {
  Prover *prover = printer->prover;
  PrintedGoal shown = {0};
  Sequent sequent;
  print_facts(printer, goal, &shown);
  print_conditioned(printer, goal->conditioned, &shown);
  if (sequent_of(prover, goal, &sequent)) print_assertions(printer, goal, &sequent, &shown);
  const Term *conclusion = shown_conclusion(prover, goal);
  shown.conclusion_changed =
      printer->previous &&
      !term_equal(prover->kernel, shown_conclusion(prover, printer->previous), conclusion);
  shown.conclusion =
      print_term(prover->theory, conclusion, printer->width > NARROWEST ? printer->width - 2 : NARROWEST);
  return shown;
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

static void append_group(TextBuilder *out, const char *heading, PrintedHypotheses group) {
  if (heading && group.count) text_append_format(out, "── %s\n", heading);
  for (size_t i = 0; i < group.count; i++)
    append_hanging(out, text_format(out->arena, "%s : ", group.items[i].name), group.items[i].text);
}

static void append_goal(TextBuilder *out, const PrintedGoal *shown, GoalLayout layout) {
  if (layout == CONCLUSION_FIRST) append_hanging(out, "⊢ ", shown->conclusion);
  for (size_t i = 0; i < shown->variables.count; i++) {
    const PrintedHypothesis *variable = &shown->variables.items[i];
    bool shares_type = i + 1 < shown->variables.count && text_equal(variable->text, variable[1].text);
    text_append_format(out, "%s %s%s%s", variable->name, shares_type ? "" : ": ",
                       shares_type ? "" : variable->text, shares_type ? "" : "\n");
  }
  append_group(out, NULL, shown->pure);
  if (shown->conditioned.count) text_append(out, "── conditioned on\n");
  for (size_t i = 0; i < shown->conditioned.count; i++)
    append_hanging(out, text_format(out->arena, "%s, from ", shown->conditioned.items[i].text),
                   shown->conditioned.items[i].distribution);
  append_group(out, "persistent", shown->persistent);
  append_group(out, "spatial", shown->spatial);
  if (layout == CONCLUSION_LAST) append_hanging(out, "⊢ ", shown->conclusion);
}

static const char *without_last_newline(const TextBuilder *out) {
  return text_from_bytes(out->arena, text_built(out), out->length ? out->length - 1 : 0);
}

const char *goal_text(Prover *prover, const Goal *goal) {
  PrintedGoal shown = print_goal(&(GoalPrinter){prover, PRINT_WIDTH, NULL}, goal);
  TextBuilder out = {.arena = prover->arena};
  append_goal(&out, &shown, CONCLUSION_LAST);
  return without_last_newline(&out);
}

const char *printed_goals_text(Arena *arena, const PrintedGoals *printed, GoalLayout layout) {
  TextBuilder out = {.arena = arena};
  for (size_t i = 0; i < printed->count; i++) {
    bool has_heading = printed->total > 1 && (i > 0 || layout == CONCLUSION_LAST);
    if (has_heading) text_append_format(&out, "%sgoal %zu of %zu\n", i ? "\n" : "", i + 1, printed->total);
    append_goal(&out, &printed->items[i], layout);
  }
  if (printed->total > printed->count)
    text_append_format(&out, "\nand %zu more goals\n", printed->total - printed->count);
  return without_last_newline(&out);
}

PrintedGoals proof_goals_at(ProofRun *run, uint32_t offset, size_t width) {
  Cursor cursor = cursor_at(run, offset);
  Goals goals = cursor.goals;
  const StepRecord *last = cursor.last;
  bool follows_last = last && last->before.count && goals.items == last->after.items;
  size_t touched = follows_last ? last->after.count + 1 - last->before.count : 0;
  PrintedGoals printed = {.total = goals.count,
                          .kind = cursor.kind,
                          .waiting_count = cursor.waiting_count,
                          .step = cursor.step,
                          .is_skipped = cursor.is_skipped,
                          .closed = follows_last ? premises_remark(&run->prover, last->closed) : NULL};
  for (size_t i = 0; i < goals.count && i < SHOWN_GOAL_LIMIT; i++) {
    GoalPrinter printer = {&run->prover, width, i < touched ? last->before.items[0] : NULL};
    VECTOR_PUSH(run->prover.arena, &printed, print_goal(&printer, goals.items[i]));
  }
  return printed;
}

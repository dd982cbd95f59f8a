#include "document/query/goal_reply.h"

#include "document/query/charts.h"
#include "document/query/probability_hover.h"
#include "elab/print/print.h"

/* ---- From a state ---- */

static AmyHypotheses copy_hypotheses(Arena *arena, PrintedHypotheses views) {
  AmyHypothesis *items = ARENA_ARRAY(arena, AmyHypothesis, views.count);
  for (size_t i = 0; i < views.count; i++) {
    PrintedHypothesis printed = views.items[i];
    items[i] =
        (AmyHypothesis){text_copy(arena, printed.name), text_copy(arena, printed.text), printed.changed};
  }
  return (AmyHypotheses){views.count, items};
}

static AmyGoal copy_goal(ChartCache *cache, const PrintedGoal *printed) {
  Arena *arena = cache->keep;
  AmyCondition *conditions = ARENA_ARRAY(arena, AmyCondition, printed->conditioned.count);
  for (size_t i = 0; i < printed->conditioned.count; i++) {
    PrintedCondition condition = printed->conditioned.items[i];
    conditions[i] = (AmyCondition){text_copy(arena, condition.text), text_copy(arena, condition.distribution),
                                   chart_of_distribution(cache, condition.law)};
  }
  Charts charts = charts_of_hypotheses(cache, printed->spatial);
  return (AmyGoal){.variables = copy_hypotheses(arena, printed->variables),
                   .pure = copy_hypotheses(arena, printed->pure),
                   .persistent = copy_hypotheses(arena, printed->persistent),
                   .spatial = copy_hypotheses(arena, printed->spatial),
                   .condition_count = printed->conditioned.count,
                   .conditions = conditions,
                   .conclusion = text_copy(arena, printed->conclusion),
                   .chart_count = charts.count,
                   .charts = charts.items,
                   .conclusion_changed = printed->conclusion_changed};
}

/* A proof that lacks its `qed` reaches to the next declaration. */
static bool is_inside_proof(const DeclarationState *state, uint32_t offset) {
  if (!state->declaration || !state->declaration->proof) return false;
  const ProofSyntax *proof = state->declaration->proof;
  bool has_qed = proof->qed_span.end > proof->qed_span.start;
  return offset >= proof->keyword_span.start && (!has_qed || offset <= proof->qed_span.end);
}

static const char *error_within(const Diagnostics *diagnostics, Span span) {
  for (size_t i = 0; i < diagnostics->count; i++) {
    Diagnostic found = diagnostics->items[i];
    if (found.severity == SEVERITY_ERROR && found.span.start <= span.end && found.span.end >= span.start)
      return found.message;
  }
  return NULL;
}

/* Where there is no step, as on `qed`, the line stands in for one. */
static const char *error_at(const DeclarationState *state, Span step, uint32_t offset) {
  Span span = step.end > step.start ? step : source_line_around(state->source, offset);
  const char *error = error_within(&state->syntax_diagnostics, span);
  return error ? error : error_within(&state->diagnostics, span);
}

static Span place_of(const PrintedGoals *views, uint32_t offset) {
  return views->step.end > views->step.start ? views->step : (Span){offset, offset};
}

static void note_place(Reply *reply, const DeclarationState *state, const PrintedGoals *views,
                       uint32_t offset) {
  const ProofSyntax *proof = state->declaration->proof;
  bool is_on_qed = proof && proof->qed_span.end > proof->qed_span.start && offset >= proof->qed_span.start;
  reply->goals = (GoalsShown){.is_set = true,
                              .count = views->total,
                              .waiting_count = views->waiting_count,
                              .wants_reason = is_on_qed || views->kind != GOALS_OPEN || views->is_skipped};
  reply_found_at(reply, place_of(views, offset));
}

static void add_sentence(Reply *reply, AmyQuestion question, const char *sentence) {
  AmyAnswer *answer = &reply->answer;
  if (question == AMY_ASK_HOVER)
    reply_add_piece(reply, false, sentence);
  else
    answer->rendered =
        text_format(&reply->arena, "%s%s%s", answer->rendered, *answer->rendered ? "\n\n" : "", sentence);
}

static void note_lack_of_statement(Reply *reply, uint32_t offset) {
  reply->goals = (GoalsShown){.is_set = true, .lacks_statement = true};
  reply->answer.rendered = "";
  reply_found_at(reply, (Span){offset, offset});
}

void reply_with_goals(Reply *reply, DeclarationState *state, uint32_t offset) {
  bool is_in_statement = state->run && offset <= state->source->outline.proof_start;
  if (!is_in_statement && !is_inside_proof(state, offset)) return;
  if (!state->run) {
    note_lack_of_statement(reply, offset);
    return;
  }
  PrintedGoals views = proof_goals_at(state->run, offset, PRINT_WIDTH);
  AmyGoal *goals = ARENA_ARRAY(&reply->arena, AmyGoal, views.count);
  ChartCache cache = {.theory = &state->theory, .keep = &reply->arena};
  for (size_t i = 0; i < views.count; i++) goals[i] = copy_goal(&cache, &views.items[i]);
  reply->answer.goals = goals;
  reply->answer.goal_count = views.count;
  reply->answer.are_admitted = views.kind == GOALS_ADMITTED;
  reply->answer.rendered = printed_goals_text(&reply->arena, &views, CONCLUSION_LAST);
  if (views.closed) {
    reply->answer.remark = text_format(&reply->arena, "In the last step, %s.", views.closed);
    add_sentence(reply, AMY_ASK_GOALS, reply->answer.remark);
  }
  reply->answer.error = text_copy(&reply->arena, error_at(state, views.step, offset));
  note_place(reply, state, &views, offset);
}

static void add_goal_piece(Reply *reply, DeclarationState *state, const PrintedGoals *views) {
  reply_add_piece(reply, true, printed_goals_text(&state->arena, views, CONCLUSION_FIRST));
}

static void describe_step(Reply *reply, DeclarationState *state, Span step, uint32_t offset) {
  PrintedGoals before = proof_goals_at(state->run, step.start, PRINT_WIDTH);
  PrintedGoals after = proof_goals_at(state->run, step.end, PRINT_WIDTH);
  if (hover_explain_step(reply, state->run, offset)) reply_add_piece(reply, false, "Before this step:");
  add_goal_piece(reply, state, &before);
  if (after.kind == GOALS_OPEN && !error_at(state, step, offset)) {
    reply_add_piece(reply, false,
                    after.closed ? text_format(&state->arena, "After this step, in which %s:", after.closed)
                                 : "After this step:");
    add_goal_piece(reply, state, &after);
  } else {
    after.is_skipped = true;
  }
  note_place(reply, state, &after, offset);
}

void reply_with_goal_hover(Reply *reply, DeclarationState *state, uint32_t offset) {
  if (!state->run || !is_inside_proof(state, offset)) return;
  PrintedGoals views = proof_goals_at(state->run, offset, PRINT_WIDTH);
  if (!views.is_skipped && views.step.start <= offset && offset < views.step.end) {
    describe_step(reply, state, views.step, offset);
    return;
  }
  add_goal_piece(reply, state, &views);
  views.step = (Span){0};
  note_place(reply, state, &views, offset);
}

/* ---- The verdict ---- */

static const char *summary_of(Arena *arena, GoalsShown goals, const AmyVerdict *verdict) {
  static const char *const STANDING[] = {[AMY_PENDING] = "is still being checked",
                                         [AMY_ADMITTED] = "is only admitted",
                                         [AMY_FAILED] = "is not proved",
                                         [AMY_REFUTED] = "is false"};
  if (verdict->status == AMY_PROVED) return "No goals.";
  if (goals.lacks_statement)
    return text_format(arena, "The proof of `%s` cannot start, as its statement has an error.",
                       verdict->name);
  if (goals.waiting_count > 0)
    return text_format(arena, "This bullet is done, and %zu %s left after it.", goals.waiting_count,
                       goals.waiting_count == 1 ? "goal is" : "goals are");
  return text_format(arena, "Nothing is left here, but `%s` %s.", verdict->name, STANDING[verdict->status]);
}

/* While a proof is being typed it always has an error, so an open goal is shown without one. */
void reply_add_verdict(Reply *reply, AmyQuestion question, const AmyVerdict *verdict) {
  if (!verdict) return;
  GoalsShown goals = reply->goals;
  bool is_at_end = goals.count == 0 && (goals.waiting_count == 0 || verdict->status == AMY_PROVED);
  if (goals.is_set && question == AMY_ASK_GOALS) reply->answer.verdict = verdict;
  if (goals.is_set && goals.count == 0) {
    const char *summary = summary_of(&reply->arena, goals, verdict);
    if (question == AMY_ASK_GOALS) reply->answer.summary = summary;
    add_sentence(reply, question, summary);
  }
  if (verdict->reason && (is_at_end || goals.wants_reason || verdict->status == AMY_REFUTED)) {
    if (goals.count > 0 || !goals.is_set)
      add_sentence(reply, question,
                   text_format(&reply->arena, "`%s` is not proved. %s", verdict->name, verdict->reason));
    else
      add_sentence(reply, question, verdict->reason);
  }
  for (size_t i = 0; is_at_end && i < verdict->warning_count; i++)
    add_sentence(reply, question, text_format(&reply->arena, "Warning: %s", verdict->warnings[i]));
}

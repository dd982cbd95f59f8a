#include "document/reply.h"

#include "document/charts.h"
#include "document/editor/answer.h"
#include "document/insight.h"
#include "elab/print.h"
#include "syntax/character.h"

typedef struct Inquiry {
  Reply *reply;
  Study *study;
  uint32_t offset;
} Inquiry;

void reply_add_piece(Reply *reply, bool is_code, const char *text) {
  if (!text || !*text) return;
  VECTOR_PUSH(&reply->arena, &reply->pieces, (AmyPiece){is_code, text_copy(&reply->arena, text), false});
  reply->answer.pieces = reply->pieces.items;
  reply->answer.piece_count = reply->pieces.count;
}

void reply_clear(Reply *reply) {
  arena_release(&reply->arena);
  *reply = (Reply){0};
}

static void found_at(Reply *reply, Span span) {
  reply->answer.found = true;
  reply->answer.range = (AmyRange){span.start, span.end};
}

/* ---- Goals ---- */

static AmyHypotheses copy_hypotheses(Arena *arena, HypothesisViews views) {
  AmyHypothesis *items = ARENA_ARRAY(arena, AmyHypothesis, views.count);
  for (size_t i = 0; i < views.count; i++) {
    HypothesisView view = views.items[i];
    items[i] = (AmyHypothesis){text_copy(arena, view.name), text_copy(arena, view.text), view.changed};
  }
  return (AmyHypotheses){views.count, items};
}

static AmyGoal copy_goal(Charter *charter, const GoalView *view) {
  Arena *arena = charter->keep;
  AmyCondition *conditions = ARENA_ARRAY(arena, AmyCondition, view->conditioned.count);
  for (size_t i = 0; i < view->conditioned.count; i++) {
    ConditionView condition = view->conditioned.items[i];
    conditions[i] = (AmyCondition){text_copy(arena, condition.text), text_copy(arena, condition.distribution),
                                   chart_of_law(charter, condition.law)};
  }
  Charts charts = charts_of_hypotheses(charter, view->spatial);
  return (AmyGoal){.variables = copy_hypotheses(arena, view->variables),
                   .pure = copy_hypotheses(arena, view->pure),
                   .persistent = copy_hypotheses(arena, view->persistent),
                   .spatial = copy_hypotheses(arena, view->spatial),
                   .condition_count = view->conditioned.count,
                   .conditions = conditions,
                   .conclusion = text_copy(arena, view->conclusion),
                   .chart_count = charts.count,
                   .charts = charts.items,
                   .conclusion_changed = view->conclusion_changed};
}

/* A proof that lacks its `qed` reaches to the next declaration. */
static bool is_inside_proof(const Study *study, uint32_t offset) {
  if (!study->run || !study->declaration->proof) return false;
  const ProofSyntax *proof = study->declaration->proof;
  bool has_qed = proof->qed_span.end > proof->qed_span.start;
  return offset >= proof->keyword_span.start && (!has_qed || offset <= proof->qed_span.end);
}

static Span line_around(const Source *source, uint32_t offset) {
  Span line = {offset, offset};
  while (line.start > 0 && !byte_ends_line(source->bytes[line.start - 1])) line.start--;
  while (line.end < source->outline.length && !byte_ends_line(source->bytes[line.end])) line.end++;
  return line;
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
static const char *error_at(const Study *study, Span step, uint32_t offset) {
  Span span = step.end > step.start ? step : line_around(study->source, offset);
  const char *error = error_within(&study->syntax_diagnostics, span);
  return error ? error : error_within(&study->diagnostics, span);
}

static void answer_goals(void *context) {
  const Inquiry *inquiry = context;
  if (!is_inside_proof(inquiry->study, inquiry->offset)) return;
  Reply *reply = inquiry->reply;
  GoalViews views = proof_goals_at(inquiry->study->run, inquiry->offset, PRINT_WIDTH);
  AmyGoal *goals = ARENA_ARRAY(&reply->arena, AmyGoal, views.count);
  Charter charter = {.theory = &inquiry->study->theory, .keep = &reply->arena};
  for (size_t i = 0; i < views.count; i++) goals[i] = copy_goal(&charter, &views.items[i]);
  reply->answer.goals = goals;
  reply->answer.goal_count = views.count;
  reply->answer.rendered = text_copy(&reply->arena, views.rendered ? views.rendered : "");
  reply->answer.error = text_copy(&reply->arena, error_at(inquiry->study, views.step, inquiry->offset));
  found_at(reply, views.step.end > views.step.start ? views.step : (Span){inquiry->offset, inquiry->offset});
}

/* ---- Hovers ---- */

static bool span_holds(Span span, uint32_t offset) {
  return span.start <= offset && offset < span.end;
}

static bool narrowest_mention(const Study *study, uint32_t offset, Mention *best) {
  for (size_t i = 0; i < study->declared.count; i++) {
    *best = (Mention){.span = study->declared.items[i].name_span, .entity = study->declared.items[i].entity};
    if (span_holds(best->span, offset)) return true;
  }
  uint32_t width = UINT32_MAX;
  for (size_t i = 0; i < study->mentions.count; i++) {
    Span span = study->mentions.items[i].span;
    if (!span_holds(span, offset) || span.end - span.start >= width) continue;
    width = span.end - span.start;
    *best = study->mentions.items[i];
  }
  return width < UINT32_MAX;
}

static void describe_entity(Reply *reply, Study *study, const Entity *entity) {
  reply_add_piece(reply, true, print_entity(&study->theory, entity, PRINT_WIDTH));
  const Setting *setting = &study->view.setting;
  Namespace space = entity_namespace(entity);
  const LibraryName *in_library = library_find(setting->library, space, entity->name);
  PlacedBindings in_table = table_ask(setting->table, setting->place, (QuestionKind)space, entity->name);
  if (in_library && &in_library->entity == entity) {
    reply_add_piece(reply, false, in_library->doc_comment);
  } else if (in_table.count > 0 && in_table.items[0].binding->entity == entity) {
    reply->doc_of = DOC_OF_HEADER;
    reply->header = in_table.items[0].binding->header;
  } else {
    reply->doc_of = DOC_OF_THIS_DECLARATION;
  }
}

static void describe_local(Reply *reply, Study *study, Mention mention) {
  Theory *theory = &study->theory;
  const char *name = text_from_bytes(&study->arena, study->source->bytes + mention.span.start,
                                     mention.span.end - mention.span.start);
  const char *meaning = mention.term ? print_type(theory, mention.term->type)
                                     : print_term(theory, mention.hypothesis, PRINT_WIDTH);
  const char *separator = strchr(meaning, '\n') ? "\n" : " ";
  reply_add_piece(reply, true, text_format(&study->arena, "%s :%s%s", name, separator, meaning));
}

static void describe_step(Reply *reply, ProofRun *run, uint32_t offset) {
  Span step = proof_goals_at(run, offset, PRINT_WIDTH).step;
  if (!span_holds(step, offset)) return;
  if (insight_on_step(reply, run, offset)) reply_add_piece(reply, false, "Before this step:");
  reply_add_piece(reply, true, proof_goals_at(run, step.start, PRINT_WIDTH).rendered);
  reply_add_piece(reply, false, "After this step:");
  reply_add_piece(reply, true, proof_goals_at(run, step.end, PRINT_WIDTH).rendered);
  found_at(reply, step);
}

static void answer_hover(void *context) {
  const Inquiry *inquiry = context;
  Study *study = inquiry->study;
  Mention mention = {0};
  if (!narrowest_mention(study, inquiry->offset, &mention) &&
      !insight_find_name(study, inquiry->offset, &mention)) {
    Span phrase = insight_on_phrase(inquiry->reply, study, inquiry->offset);
    if (phrase.end > phrase.start)
      found_at(inquiry->reply, phrase);
    else if (is_inside_proof(study, inquiry->offset))
      describe_step(inquiry->reply, study->run, inquiry->offset);
    return;
  }
  if (mention.entity)
    describe_entity(inquiry->reply, study, mention.entity);
  else if (mention.term || mention.hypothesis)
    describe_local(inquiry->reply, study, mention);
  insight_on_name(inquiry->reply, study, mention);
  if (inquiry->reply->pieces.count > 0) found_at(inquiry->reply, mention.span);
}

static void answer_editor(void *context) {
  const Inquiry *inquiry = context;
  editor_answer(inquiry->reply, inquiry->study, inquiry->offset,
                line_around(inquiry->study->source, inquiry->offset));
}

bool reply_compute(Reply *reply, Study *study, AmyQuestion question, uint32_t offset) {
  Inquiry inquiry = {reply, study, offset};
  /* A proof that ran out of memory can still show the goals before that step. */
  size_t allowance = budget_make(study->view.setting.budget_factor, NULL).memory_limit;
  study->budget.memory_limit = study->budget.memory_used + allowance;
  budget_refill(&study->budget);
  BudgetTask *task = question == AMY_ASK_GOALS ? answer_goals : answer_hover;
  BudgetStop stop = budget_run(&study->budget, reply->asked ? answer_editor : task, &inquiry);
  if (stop != BUDGET_FINISHED) reply_clear(reply);
  return stop != BUDGET_CANCELLED;
}

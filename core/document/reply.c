#include "document/reply.h"

#include "document/editor/answer.h"
#include "document/goal_reply.h"
#include "document/insight.h"
#include "elab/print/print.h"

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

void reply_found_at(Reply *reply, Span span) {
  reply->answer.found = true;
  reply->answer.range = (AmyRange){span.start, span.end};
}

static void answer_goals(void *context) {
  const Inquiry *inquiry = context;
  reply_with_goals(inquiry->reply, inquiry->study, inquiry->offset);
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

static void answer_hover(void *context) {
  const Inquiry *inquiry = context;
  Study *study = inquiry->study;
  Mention mention = {0};
  if (!narrowest_mention(study, inquiry->offset, &mention) &&
      !insight_find_name(study, inquiry->offset, &mention)) {
    Span phrase = insight_on_phrase(inquiry->reply, study, inquiry->offset);
    if (phrase.end > phrase.start)
      reply_found_at(inquiry->reply, phrase);
    else
      reply_with_goal_hover(inquiry->reply, study, inquiry->offset);
    return;
  }
  if (mention.entity)
    describe_entity(inquiry->reply, study, mention.entity);
  else if (mention.term || mention.hypothesis)
    describe_local(inquiry->reply, study, mention);
  insight_on_name(inquiry->reply, study, mention);
  if (inquiry->reply->pieces.count > 0) reply_found_at(inquiry->reply, mention.span);
}

static void answer_editor(void *context) {
  const Inquiry *inquiry = context;
  editor_answer(inquiry->reply, inquiry->study, inquiry->offset,
                source_line_around(inquiry->study->source, inquiry->offset));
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

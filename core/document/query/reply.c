#include "document/query/reply.h"

#include "document/query/goal_reply.h"
#include "document/query/probability_hover.h"
#include "document/query/request.h"
#include "elab/known/hint.h"
#include "elab/print/print.h"

typedef struct Inquiry {
  Reply *reply;
  DeclarationState *state;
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
  reply_with_goals(inquiry->reply, inquiry->state, inquiry->offset);
}

/* ---- Hovers ---- */

static bool span_holds(Span span, uint32_t offset) {
  return span.start <= offset && offset < span.end;
}

static bool narrowest_mention(const DeclarationState *state, uint32_t offset, Mention *best) {
  for (size_t i = 0; i < state->declared.count; i++) {
    *best = (Mention){.span = state->declared.items[i].name_span, .entity = state->declared.items[i].entity};
    if (span_holds(best->span, offset)) return true;
  }
  uint32_t width = UINT32_MAX;
  for (size_t i = 0; i < state->mentions.count; i++) {
    Span span = state->mentions.items[i].span;
    if (!span_holds(span, offset) || span.end - span.start >= width) continue;
    width = span.end - span.start;
    *best = state->mentions.items[i];
  }
  return width < UINT32_MAX;
}

static void describe_entity(Reply *reply, DeclarationState *state, const Entity *entity) {
  reply_add_piece(reply, true, print_entity(&state->theory, entity, PRINT_WIDTH));
  const Setting *setting = &state->recorder.setting;
  Namespace space = entity_namespace(entity);
  const LibraryName *in_library = library_find(setting->library, space, entity->name);
  const Binding *in_table =
      table_find(setting->table, setting->place, space, scope_name_of(&state->recorder.scope, entity));
  if (in_library && &in_library->entity == entity) {
    reply_add_piece(reply, false, in_library->doc_comment);
  } else if (in_table && in_table->entity == entity) {
    reply->doc_of = DOC_OF_HEADER;
    reply->header = in_table->header;
  } else {
    reply->doc_of = DOC_OF_THIS_DECLARATION;
  }
}

static void describe_local(Reply *reply, DeclarationState *state, Mention mention) {
  Theory *theory = &state->theory;
  const char *name = text_from_bytes(&state->arena, state->source->bytes + mention.span.start,
                                     mention.span.end - mention.span.start);
  const char *meaning = mention.term ? print_type(theory, mention.term->type)
                                     : print_term(theory, mention.hypothesis, PRINT_WIDTH);
  const char *separator = strchr(meaning, '\n') ? "\n" : " ";
  reply_add_piece(reply, true, text_format(&state->arena, "%s :%s%s", name, separator, meaning));
}

static bool describe_attribute(Reply *reply, const Declaration *declaration, uint32_t offset) {
  for (size_t i = 0; declaration && i < declaration->attributes.count; i++) {
    const Node *attribute = declaration->attributes.items[i];
    const HintAttribute *row = hint_attribute(attribute->text);
    if (!row || !row->summary || !span_holds(attribute->span, offset)) continue;
    reply_add_piece(reply, false, row->summary);
    reply_found_at(reply, attribute->span);
    return true;
  }
  return false;
}

static void answer_hover(void *context) {
  const Inquiry *inquiry = context;
  DeclarationState *state = inquiry->state;
  Mention mention = {0};
  if (describe_attribute(inquiry->reply, state->declaration, inquiry->offset)) return;
  if (!narrowest_mention(state, inquiry->offset, &mention) &&
      !hover_find_introduced_name(state, inquiry->offset, &mention)) {
    Span phrase = hover_explain_phrase(inquiry->reply, state, inquiry->offset);
    if (phrase.end > phrase.start)
      reply_found_at(inquiry->reply, phrase);
    else
      reply_with_goal_hover(inquiry->reply, state, inquiry->offset);
    return;
  }
  if (mention.entity)
    describe_entity(inquiry->reply, state, mention.entity);
  else if (mention.term || mention.hypothesis)
    describe_local(inquiry->reply, state, mention);
  hover_explain_name(inquiry->reply, state, mention);
  if (inquiry->reply->pieces.count > 0) reply_found_at(inquiry->reply, mention.span);
}

static void answer_editor(void *context) {
  const Inquiry *inquiry = context;
  editor_answer(inquiry->reply, inquiry->state, inquiry->offset,
                source_line_around(inquiry->state->source, inquiry->offset));
}

bool reply_compute(Reply *reply, DeclarationState *state, AmyQuestion question, uint32_t offset) {
  Inquiry inquiry = {reply, state, offset};
  /* A proof that ran out of memory can still show the goals before that step. */
  size_t allowance = budget_make(state->recorder.setting.budget_factor, NULL).memory_limit;
  state->budget.memory_limit = state->budget.memory_used + allowance;
  budget_refill(&state->budget);
  BudgetTask *task = question == AMY_ASK_GOALS ? answer_goals : answer_hover;
  BudgetStop stop = budget_run(&state->budget, reply->asked ? answer_editor : task, &inquiry);
  if (stop != BUDGET_FINISHED) reply_clear(reply);
  return stop != BUDGET_CANCELLED;
}

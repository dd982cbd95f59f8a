#include "document/workspace/queries.h"

void amy_ask(AmyDocument *document, AmyQuestion question, size_t offset, void *tag) {
  Query *query = HEAP_NEW(Query);
  size_t length = document_text(document).length;
  *query = (Query){document, question, offset < length ? offset : length, tag, .job = NULL};
  HEAP_PUSH(&document->workspace->queries, query);
  document_set_cursor(document, query->offset);
}

void editor_ask(AmyDocument *document, EditorQuestion question, size_t offset, const char *argument,
                void *tag) {
  amy_ask(document, AMY_ASK_HOVER, offset, tag);
  Query *query = document->workspace->queries.items[document->workspace->queries.count - 1];
  query->asked = question;
  query->argument = heap_copy_text(argument);
}

bool queries_wait_for(const AmyDocument *document, const Unit *unit) {
  for (size_t i = 0; i < document->workspace->queries.count; i++) {
    const Query *query = document->workspace->queries.items[i];
    if (query->document == document && !query->is_answered &&
        document_unit_at(document, query->offset) == unit)
      return true;
  }
  return false;
}

void queries_follow_edit(AmyDocument *document, Change change) {
  for (size_t i = 0; i < document->workspace->queries.count; i++) {
    Query *query = document->workspace->queries.items[i];
    if (query->document == document) query->offset = change_move(change, query->offset);
  }
}

static void reopen(Query *query) {
  query->is_answered = false;
  reply_clear(&query->reply);
}

static void give_up(Query *query) {
  job_abandon(query->job);
  reopen(query);
  query->document = NULL;
}

void queries_follow_close(AmyDocument *document) {
  for (size_t i = 0; i < document->workspace->queries.count; i++)
    if (document->workspace->queries.items[i]->document == document)
      give_up(document->workspace->queries.items[i]);
}

/* A replay for goals or a hover runs on: the cursor is likely still in that proof, and each move would
 * otherwise start it again. */
void editor_withdraw(AmyWorkspace *workspace, const void *tag) {
  for (size_t i = 0; i < workspace->queries.count; i++) {
    Query *query = workspace->queries.items[i];
    if (query->tag != tag) continue;
    if (query->job && !query->asked) job_detach_query(query->job);
    give_up(query);
  }
}

void queries_reopen(AmyWorkspace *workspace) {
  for (size_t i = 0; i < workspace->queries.count; i++) reopen(workspace->queries.items[i]);
}

void query_destroy(Query *query) {
  if (!query) return;
  reply_clear(&query->reply);
  free(query->argument);
  free(query);
}

void queries_destroy(AmyWorkspace *workspace) {
  query_destroy(workspace->delivered);
  for (size_t i = 0; i < workspace->queries.count; i++) query_destroy(workspace->queries.items[i]);
  free(workspace->queries.items);
}

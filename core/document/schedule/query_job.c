/* Queries on their way to an answer, and the few states that are kept to answer them from. */
#include "document/query/goal_reply.h"
#include "document/report/verdict.h"

/* Older states go once the kept ones hold this much. */
#define STATE_CACHE_BYTES ((size_t)64 << 20)

struct Query {
  AmyDocument *document; /* NULL once it is closed. */
  AmyQuestion question;
  size_t offset;
  void *tag;
  AmyJob *job;
  bool is_answered;
  Reply reply;
  EditorQuestion asked;
  char *argument;
};

/* ---- Kept states ---- */

DeclarationState *state_cache_take(AmyWorkspace *workspace, Unit *unit) {
  DeclarationState *state = unit->state;
  if (!state) return NULL;
  Units *state_cache = &workspace->state_cache;
  size_t kept = 0;
  for (size_t i = 0; i < state_cache->count; i++)
    if (state_cache->items[i] != unit) state_cache->items[kept++] = state_cache->items[i];
  state_cache->count = kept;
  unit->state = NULL;
  return state;
}

void state_cache_drop(AmyWorkspace *workspace, Unit *unit) {
  job_abandon(unit->query_job);
  declaration_state_destroy(state_cache_take(workspace, unit));
}

static bool keeps_too_much(const Units *state_cache) {
  size_t bytes = 0;
  for (size_t i = 0; i < state_cache->count; i++) bytes += state_cache->items[i]->state->arena.total;
  return state_cache->count > STATE_CACHE_LIMIT || (state_cache->count > 1 && bytes > STATE_CACHE_BYTES);
}

void state_cache_put(AmyWorkspace *workspace, Unit *unit, DeclarationState *state) {
  declaration_state_destroy(state_cache_take(workspace, unit));
  if (declaration_state_is_bloated(state)) {
    declaration_state_destroy(state);
    return;
  }
  state->budget.cancelled = NULL;
  unit->state = state;
  HEAP_PUSH(&workspace->state_cache, unit);
  while (keeps_too_much(&workspace->state_cache))
    declaration_state_destroy(state_cache_take(workspace, workspace->state_cache.items[0]));
}

/* ---- Asking ---- */

void amy_ask(AmyDocument *document, AmyQuestion question, size_t offset, void *tag) {
  Query *query = HEAP_NEW(Query);
  size_t length = document->buffer->text.count;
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

static bool is_in_body(const Unit *unit, size_t offset) {
  return declaration_is_command(unit->kind) ||
         (unit->source->outline.has_obligation && offset - unit->start >= unit->source->outline.proof_start);
}

/* Goals come from the proof, also where they are asked for in the statement. */
static bool needs_proof(const Query *query, const Unit *unit) {
  return is_in_body(unit, query->offset) || (query->question == AMY_ASK_GOALS && !query->asked);
}

static bool is_in_refuted_statement(const Unit *unit, size_t offset) {
  const Outline *outline = &unit->source->outline;
  return unit_counterexample(unit) && offset - unit->start >= outline->keyword_span.start &&
         offset - unit->start <= outline->code_end;
}

/* Whether it is clear with no job that there is nothing to find. */
static bool is_in_vain(const Query *query) {
  const Unit *unit = query->document ? document_unit_at(query->document, query->offset) : NULL;
  if (!unit || query->asked) return !unit;
  if (query->question == AMY_ASK_GOALS)
    return !unit->source->outline.has_obligation ||
           !(is_in_body(unit, query->offset) || is_in_refuted_statement(unit, query->offset));
  return unit->kind == DECLARATION_NONE || unit->kind == DECLARATION_LIBRARY ||
         unit->kind == DECLARATION_IMPORT;
}

static AmyJob *job_for_query(Query *query, Unit *unit) {
  AmyJob *job = query->job = unit->query_job = job_for_unit(JOB_QUERY, query->document, unit);
  job->query = query;
  job->question = query->question;
  job->reply.asked = query->asked;
  job->reply.argument = text_copy(&job->reply.arena, query->argument);
  job->offset = (uint32_t)(query->offset - unit->start);
  job->caches_state = needs_proof(query, unit);
  if (job->caches_state) job->state = state_cache_take(job->workspace, unit);
  return job;
}

/* A proof that needs a verdict is run once, for that and for the query. */
static AmyJob *next_job(Query *query, bool *needs_headers) {
  AmyDocument *document = query->document;
  Unit *unit = document_unit_at(document, query->offset);
  if (unit->place >= document->surveyed) {
    *needs_headers = true;
    return NULL;
  }
  if (unit->query_job) return NULL;
  if (needs_proof(query, unit) && unit->needs_body &&
      !(unit->state && declaration_state_is_ready(unit->state, unit->source))) {
    if (!unit->body_job) return job_for_body(document, unit, true);
    if (unit->body_job->caches_state) return NULL;
  }
  return job_for_query(query, unit);
}

AmyJob *queries_take_job(AmyWorkspace *workspace, bool *needs_headers) {
  AmyJob *job = NULL;
  for (size_t i = 0; i < workspace->queries.count && !job; i++) {
    Query *query = workspace->queries.items[i];
    if (!query->is_answered && !query->job && !is_in_vain(query)) job = next_job(query, needs_headers);
  }
  return job;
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

void query_detach(AmyJob *job) {
  if (job->query) job->query->job = NULL;
  job->query = NULL;
}

/* ---- Answering ---- */

typedef struct Home {
  const AmyDocument *document;
  const Unit *unit; /* NULL if there is none. */
} Home;

static Home home_of_header(const AmyWorkspace *workspace, const Header *header) {
  for (size_t i = 0; i < workspace->documents.count; i++) {
    const AmyDocument *document = workspace->documents.items[i];
    for (size_t j = 0; j < document->units.count; j++)
      if (document->units.items[j]->header == header) return (Home){document, document->units.items[j]};
  }
  return (Home){0};
}

/* Adds what changes with no recheck of the declaration: a doc comment, and how a theorem stands. */
static void complete_reply(const AmyWorkspace *workspace, Query *query) {
  Reply *reply = &query->reply;
  if (!reply->answer.found || (reply->doc_of == DOC_OF_NOTHING && !reply->goals.is_set)) return;
  Home home = {query->document, document_unit_at(query->document, query->offset)};
  if (reply->doc_of == DOC_OF_HEADER) home = home_of_header(workspace, reply->header);
  if (!home.unit) return;
  if (reply->doc_of != DOC_OF_NOTHING)
    reply_add_piece(reply, false, outline_doc_comment(&reply->arena, source_text(home.unit->source)));
  const AmyVerdict *verdict = verdict_of_unit(&reply->arena, home.document, home.unit);
  if (verdict && (reply->goals.is_set || verdict->status != AMY_PENDING))
    reply_add_verdict(reply, query->question, verdict);
}

void query_take_reply(AmyJob *job) {
  Query *query = job->query;
  const Unit *unit = job->unit;
  if (!query || query->offset != (size_t)unit->start + job->offset) return;
  if (document_unit_at(query->document, query->offset) != unit) return;
  query->is_answered = true;
  query->reply = job->reply;
  job->reply = (Reply){0};
  if (!query->reply.answer.found) return;
  query->reply.answer.range.start += unit->start;
  query->reply.answer.range.end += unit->start;
}

static void destroy_query(Query *query) {
  if (!query) return;
  reply_clear(&query->reply);
  free(query->argument);
  free(query);
}

const AmyAnswer *amy_next_answer(AmyWorkspace *workspace) {
  destroy_query(workspace->delivered);
  workspace->delivered = NULL;
  workspace_update(workspace);
  Query **queries = workspace->queries.items;
  for (size_t i = 0; i < workspace->queries.count; i++) {
    Query *query = queries[i];
    if (!query->is_answered && !is_in_vain(query)) continue;
    job_abandon(query->job);
    memmove(queries + i, queries + i + 1, (--workspace->queries.count - i) * sizeof(Query *));
    workspace->delivered = query;
    query->reply.asked = query->asked;
    complete_reply(workspace, query);
    AmyAnswer *answer = &query->reply.answer;
    answer->tag = query->tag;
    answer->question = query->question;
    answer->document = query->document;
    return answer;
  }
  return NULL;
}

/* ---- Following the workspace ---- */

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
    if (query->job && !query->asked) query_detach(query->job);
    give_up(query);
  }
}

void queries_reopen(AmyWorkspace *workspace) {
  for (size_t i = 0; i < workspace->queries.count; i++) reopen(workspace->queries.items[i]);
}

void queries_destroy(AmyWorkspace *workspace) {
  destroy_query(workspace->delivered);
  for (size_t i = 0; i < workspace->queries.count; i++) destroy_query(workspace->queries.items[i]);
  free(workspace->queries.items);
}

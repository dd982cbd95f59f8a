/* Queries: the jobs that they need, and handing their answers out. */
#include "document/query/goal_reply.h"
#include "document/report/verdict.h"
#include "document/schedule/job_kinds.h"
#include "document/workspace/queries.h"
#include "document/workspace/state_cache.h"
#include "document/workspace/update.h"

/* ---- Starting ---- */

static bool is_in_body(const Unit *unit, size_t offset) {
  return declaration_is_command(unit->kind) ||
         (unit->source->outline.has_obligation && offset - unit->start >= unit->source->outline.proof_start);
}

/* Goals and traces come from the proof, also where they are asked for in the statement. */
static bool needs_proof(const Query *query, const Unit *unit) {
  return is_in_body(unit, query->offset) || (query->question == AMY_ASK_GOALS && !query->asked) ||
         (query->asked == EDITOR_ASK_TRACE && unit->source->outline.has_obligation);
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

static AmyJob *query_job_create(Query *query, Unit *unit) {
  AmyJob *job = query->job = unit->query_job = job_for_unit(JOB_QUERY, query->document, unit);
  job->query = (QueryJob){
      .asker = query, .question = query->question, .offset = (uint32_t)(query->offset - unit->start)};
  job->query.reply.asked = query->asked;
  job->query.reply.argument = text_copy(&job->query.reply.arena, query->argument);
  job->work.caches_state = needs_proof(query, unit);
  if (job->work.caches_state) job->work.state = state_cache_take(job->workspace, unit);
  return job;
}

/* A proof that needs a verdict is run once, for that and for the query. */
static AmyJob *next_job(Query *query, bool *needs_headers) {
  AmyDocument *document = query->document;
  Unit *unit = document_unit_at(document, query->offset);
  if (unit->place >= document->scope.valid_count) {
    *needs_headers = true;
    return NULL;
  }
  if (unit->query_job) return NULL;
  if (needs_proof(query, unit) && unit->needs_body &&
      !(unit->state && declaration_state_is_ready(unit->state, unit->source))) {
    if (!unit->body_job) return body_job_create(document, unit, true);
    if (unit->body_job->work.caches_state) return NULL;
  }
  return query_job_create(query, unit);
}

AmyJob *query_job_take(AmyWorkspace *workspace, bool *needs_headers) {
  AmyJob *job = NULL;
  for (size_t i = 0; i < workspace->queries.count && !job; i++) {
    Query *query = workspace->queries.items[i];
    if (!query->is_answered && !query->job && !is_in_vain(query)) job = next_job(query, needs_headers);
  }
  return job;
}

/* ---- Running ---- */

/* The state of a body is cached; that of a header is cheap enough to make afresh each time. */
bool query_job_run(AmyJob *job) {
  UnitWork *work = &job->work;
  if (work->state && declaration_state_is_ready(work->state, work->source)) {
    work->state->budget.cancelled = &job->cancelled;
  } else {
    DeclarationState *state = job_start_state(job, true);
    if (!(work->caches_state ? declaration_state_run_body(state, work->header)
                             : declaration_state_run_header(state)))
      return false;
  }
  return reply_compute(&job->query.reply, work->state, job->query.question, job->query.offset);
}

static void take_reply(AmyJob *job) {
  Query *query = job->query.asker;
  const Unit *unit = job->unit;
  if (!query || query->offset != (size_t)unit->start + job->query.offset) return;
  if (document_unit_at(query->document, query->offset) != unit) return;
  query->is_answered = true;
  query->reply = job->query.reply;
  job->query.reply = (Reply){0};
  if (!query->reply.answer.found) return;
  query->reply.answer.range.start += unit->start;
  query->reply.answer.range.end += unit->start;
}

void query_job_finish(AmyJob *job) {
  if (job->finished) take_reply(job);
  reply_clear(&job->query.reply);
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

const AmyAnswer *amy_next_answer(AmyWorkspace *workspace) {
  query_destroy(workspace->delivered);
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

/* Making jobs, running them, and taking their results in. Only amy_job_run is on a worker's thread. */
#include "document/workspace/workspace.h"

AmyJob *job_create(JobKind kind, AmyDocument *document) {
  AmyJob *job = HEAP_NEW(AmyJob);
  job->kind = kind;
  atomic_init(&job->cancelled, false);
  job->workspace = document->workspace;
  job->document = document;
  job->start_time = ++job->workspace->clock;
  HEAP_PUSH(&job->workspace->jobs, job);
  return job;
}

AmyJob *job_for_unit(JobKind kind, AmyDocument *document, Unit *unit) {
  AmyJob *job = job_create(kind, document);
  job->unit = unit;
  job->setting = document_setting(document, unit->place);
  table_hold(job->setting.table);
  job->source = source_hold(unit->source);
  job->header = header_hold(unit->header);
  return job;
}

AmyJob *job_for_body(AmyDocument *document, Unit *unit, bool caches_state) {
  unit->body_job = job_for_unit(JOB_BODY, document, unit);
  unit->body_job->state = state_cache_take(document->workspace, unit);
  unit->body_job->caches_state = caches_state || unit->body_job->state;
  return unit->body_job;
}

static void detach(AmyJob *job) {
  if (job->unit && job->unit->body_job == job) job->unit->body_job = NULL;
  if (job->unit && job->unit->query_job == job) job->unit->query_job = NULL;
  if (job->unit && job->unit->search.job == job) job->unit->search.job = NULL;
  job->unit = NULL;
  query_detach(job);
}

void job_abandon(AmyJob *job) {
  if (!job) return;
  atomic_store(&job->cancelled, true);
  if (job->unit) job->document->frontier.is_set = false;
  detach(job);
}

void job_overtake(AmyJob *job) {
  if (!job || !job->caches_state) {
    job_abandon(job);
    return;
  }
  atomic_store(&job->cancelled, true);
  job->is_overtaken = true;
  query_detach(job);
}

/* ---- Running ---- */

static void start_state(AmyJob *job, bool wants_mentions) {
  if (job->state && declaration_state_restart(job->state, job->source, &job->cancelled)) return;
  declaration_state_destroy(job->state);
  job->state = declaration_state_create(job->setting, job->source, wants_mentions, &job->cancelled);
}

static bool run_body(AmyJob *job) {
  start_state(job, job->caches_state);
  if (!declaration_state_run_body(job->state, job->header)) return false;
  job->body = declaration_state_take_body(job->state);
  return true;
}

/* A query about a body keeps its state; one about a header is cheap enough to start afresh each time. */
static bool run_query(AmyJob *job) {
  if (job->state && declaration_state_is_ready(job->state, job->source)) {
    job->state->budget.cancelled = &job->cancelled;
  } else {
    start_state(job, true);
    if (!(job->caches_state ? declaration_state_run_body(job->state, job->header)
                            : declaration_state_run_header(job->state)))
      return false;
  }
  return reply_compute(&job->reply, job->state, job->question, job->offset);
}

void amy_job_run(AmyJob *job) {
  if (job->finished || atomic_load(&job->cancelled)) return;
  if (job->kind == JOB_HEADERS) {
    header_pass_run(&job->pass, &job->cancelled);
    job->finished = true;
    return;
  }
  if (job->kind == JOB_SEARCH)
    job->finished = search_run(job);
  else
    job->finished = job->kind == JOB_BODY ? run_body(job) : run_query(job);
  job->state->was_interrupted = !job->finished;
  if (job->caches_state) return;
  declaration_state_destroy(job->state);
  job->state = NULL;
}

/* ---- Finishing ---- */

/* Telling the caller of each of n results, with a list as long as n, would make opening a file quadratic. */
static bool should_notify(AmyDocument *document, const Unit *unit, bool changes_diagnostics) {
  size_t list_length = changes_diagnostics ? document->diagnosed_units : document->bodies_needed;
  return ++document->quiet_results * NOTIFY_FRACTION >= list_length || unit_is_at_cursor(document, unit) ||
         document->bodies_needed < NOTIFY_FRACTION;
}

static void finish_body(AmyJob *job) {
  AmyDocument *document = job->document;
  Unit *unit = job->unit;
  if (!job->finished) {
    document->frontier.is_set = false;
    return;
  }
  bool had_diagnostics = unit->has_diagnostics;
  unit_set_body(document, unit, job->body);
  job->body = NULL;
  job->workspace->counters.proofs_run += unit->source->outline.has_obligation;
  document_mark_dirty(document, should_notify(document, unit, had_diagnostics || unit->has_diagnostics));
}

static void destroy_job(AmyJob *job) {
  AmyWorkspace *workspace = job->workspace;
  size_t index = 0;
  while (workspace->jobs.items[index] != job) index++;
  workspace->jobs.items[index] = workspace->jobs.items[--workspace->jobs.count];
  header_pass_release(&job->pass);
  declaration_state_destroy(job->state);
  body_release(job->body);
  reply_clear(&job->reply);
  free(job->counterexample);
  header_release(job->header);
  source_release(job->source);
  table_release(job->setting.table);
  free(job);
}

void amy_job_finish(AmyJob *job) {
  workspace_update(job->workspace);
  Unit *unit = job->unit;
  if (job->is_overtaken && unit) {
    job->finished = false;
    job->document->frontier.is_set = false;
  }
  if (job->kind == JOB_HEADERS) header_job_finish(job);
  if (job->kind == JOB_BODY && unit) finish_body(job);
  if (job->kind == JOB_SEARCH && unit && job->finished) search_finish(job);
  if (job->kind == JOB_QUERY && job->finished) query_take_reply(job);
  detach(job);
  if (unit && job->state) {
    state_cache_put(job->workspace, unit, job->state);
    job->state = NULL;
  }
  destroy_job(job);
}

void workspace_check_headers(AmyWorkspace *workspace) {
  for (;;) {
    workspace_update(workspace);
    AmyJob *job = header_job_take(workspace);
    if (!job) return;
    amy_job_run(job);
    amy_job_finish(job);
  }
}

void amy_check_all(AmyWorkspace *workspace) {
  for (AmyJob *job = amy_job_take(workspace, false); job; job = amy_job_take(workspace, false)) {
    amy_job_run(job);
    amy_job_finish(job);
  }
}

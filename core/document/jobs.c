/* Handing out work, running it, and taking the results in. Only amy_job_run is on a worker's thread. */
#include "document/workspace.h"

enum { FEW_BODIES = 64 };

AmyJob *job_create(JobKind kind, AmyDocument *document) {
  AmyJob *job = HEAP_NEW(AmyJob);
  job->kind = kind;
  atomic_init(&job->cancelled, false);
  job->workspace = document->workspace;
  job->document = document;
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

AmyJob *job_for_body(AmyDocument *document, Unit *unit, bool keeps_study) {
  unit->body_job = job_for_unit(JOB_BODY, document, unit);
  unit->body_job->study = unit_take_study(document->workspace, unit);
  unit->body_job->keeps_study = keeps_study || unit->body_job->study;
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
  if (!job || !job->keeps_study) {
    job_abandon(job);
    return;
  }
  atomic_store(&job->cancelled, true);
  job->is_overtaken = true;
  query_detach(job);
}

/* ---- Taking ---- */

static bool is_at_cursor(const AmyDocument *document, const Unit *unit) {
  return document == document->workspace->focus && document_unit_at(document, document->cursor) == unit;
}

static void reset_frontier(AmyDocument *document) {
  const Unit *unit = document_unit_at(document, document->cursor);
  size_t center = unit && unit->place < document->surveyed ? unit->place : document->surveyed;
  document->frontier.center = document->frontier.low = document->frontier.high = center;
  document->frontier.is_set = true;
}

static size_t bodies_running(const AmyDocument *document) {
  size_t count = 0;
  for (size_t i = 0; i < document->workspace->jobs.count; i++) {
    const AmyJob *job = document->workspace->jobs.items[i];
    count += job->kind == JOB_BODY && job->unit && job->document == document;
  }
  return count;
}

static bool is_waiting(const AmyDocument *document, const Unit *unit) {
  return unit->needs_body && unit->place < document->surveyed && !unit->body_job &&
         !(unit->query_job && unit->query_job->is_overtaken);
}

static Unit *nearest_of_few(const AmyDocument *document) {
  const Units *needy = &document->rosters[ROSTER_NEEDY];
  size_t center = document->frontier.center;
  Unit *nearest = NULL;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < needy->count; i++) {
    Unit *unit = needy->items[i];
    size_t distance = unit->place >= center ? 2 * (unit->place - center) : 2 * (center - unit->place) - 1;
    if (distance >= least || !is_waiting(document, unit)) continue;
    nearest = unit;
    least = distance;
  }
  return nearest;
}

/* Goes on outwards from the cursor. */
static Unit *nearest_of_many(AmyDocument *document) {
  size_t center = document->frontier.center;
  size_t *low = &document->frontier.low;
  size_t *high = &document->frontier.high;
  while (*low > 0 || *high < document->surveyed) {
    bool goes_down = *high < document->surveyed && (*low == 0 || *high - center <= center - *low);
    Unit *unit = document->units.items[goes_down ? (*high)++ : --*low];
    if (is_waiting(document, unit)) return unit;
  }
  return NULL;
}

static AmyJob *take_body(AmyDocument *document) {
  if (document->bodies_needed == 0) return NULL;
  if (!document->frontier.is_set) reset_frontier(document);
  Unit *unit = document->bodies_needed <= FEW_BODIES ? nearest_of_few(document) : nearest_of_many(document);
  return unit ? job_for_body(document, unit, is_at_cursor(document, unit)) : NULL;
}

static AmyJob *take_any_body(AmyWorkspace *workspace, bool of_open_document) {
  AmyJob *job = NULL;
  for (size_t i = 0; i < workspace->documents.count && !job; i++)
    if (workspace->documents.items[i]->is_open == of_open_document)
      job = take_body(workspace->documents.items[i]);
  return job;
}

static bool is_checking_waiting(const AmyWorkspace *workspace) {
  for (size_t i = 0; i < workspace->documents.count; i++) {
    const AmyDocument *document = workspace->documents.items[i];
    if (!document->is_surveyed || document->bodies_needed > bodies_running(document)) return true;
  }
  return false;
}

/* A search never keeps a worker from a proof: it is cancelled, and starts again later. */
static void give_way_to_checking(AmyWorkspace *workspace) {
  for (size_t i = 0; i < workspace->jobs.count; i++) {
    AmyJob *job = workspace->jobs.items[i];
    if (job->kind == JOB_SEARCH && job->unit && is_checking_waiting(workspace)) job_abandon(job);
  }
}

AmyJob *amy_job_take(AmyWorkspace *workspace, bool queries_only) {
  workspace_update(workspace);
  if (workspace->is_stopped) return NULL;
  bool query_needs_survey = false;
  AmyJob *job = queries_take_job(workspace, &query_needs_survey);
  if (!job && (query_needs_survey || !queries_only)) job = surveys_take_job(workspace);
  if (!job && queries_only) give_way_to_checking(workspace);
  if (job || queries_only) return job;
  if (workspace->focus) job = take_body(workspace->focus);
  if (!job) job = take_any_body(workspace, true);
  if (!job) job = take_any_body(workspace, false);
  return job || is_checking_waiting(workspace) ? job : searches_take_job(workspace);
}

/* ---- Running ---- */

static void start_study(AmyJob *job, bool wants_mentions) {
  if (job->study && study_restart(job->study, job->source, &job->cancelled)) return;
  study_destroy(job->study);
  job->study = study_create(job->setting, job->source, wants_mentions, &job->cancelled);
}

static bool run_body(AmyJob *job) {
  start_study(job, job->keeps_study);
  if (!study_run_body(job->study, job->header)) return false;
  job->body = study_take_body(job->study);
  return true;
}

/* A query about a body keeps its study; one about a header is cheap enough to start afresh each time. */
static bool run_query(AmyJob *job) {
  if (job->study && study_is_ready(job->study, job->source)) {
    job->study->budget.cancelled = &job->cancelled;
  } else {
    start_study(job, true);
    if (!(job->keeps_study ? study_run_body(job->study, job->header) : study_run_header(job->study)))
      return false;
  }
  return reply_compute(&job->reply, job->study, job->question, job->offset);
}

void amy_job_run(AmyJob *job) {
  if (job->finished || atomic_load(&job->cancelled)) return;
  if (job->kind == JOB_SURVEY) {
    survey_run(&job->survey, &job->cancelled);
    job->finished = true;
    return;
  }
  if (job->kind == JOB_SEARCH)
    job->finished = search_run(job);
  else
    job->finished = job->kind == JOB_BODY ? run_body(job) : run_query(job);
  job->study->was_interrupted = !job->finished;
  if (job->keeps_study) return;
  study_destroy(job->study);
  job->study = NULL;
}

/* ---- Finishing ---- */

/* Telling the caller of each of n results, with a list as long as n, would make opening a file quadratic. */
static bool is_newsworthy(AmyDocument *document, const Unit *unit, bool changes_diagnostics) {
  size_t list_length = changes_diagnostics ? document->diagnosed_units : document->bodies_needed;
  return ++document->quiet_results * NEWS_FRACTION >= list_length || is_at_cursor(document, unit) ||
         document->bodies_needed < NEWS_FRACTION;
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
  document_touch(document, is_newsworthy(document, unit, had_diagnostics || unit->has_diagnostics));
}

static void destroy_job(AmyJob *job) {
  AmyWorkspace *workspace = job->workspace;
  size_t index = 0;
  while (workspace->jobs.items[index] != job) index++;
  workspace->jobs.items[index] = workspace->jobs.items[--workspace->jobs.count];
  survey_release(&job->survey);
  study_destroy(job->study);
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
  if (job->kind == JOB_SURVEY) survey_finish(job);
  if (job->kind == JOB_BODY && unit) finish_body(job);
  if (job->kind == JOB_SEARCH && unit && job->finished) search_finish(job);
  if (job->kind == JOB_QUERY && job->finished) query_take_reply(job);
  detach(job);
  if (unit && job->study) {
    unit_keep_study(job->workspace, unit, job->study);
    job->study = NULL;
  }
  destroy_job(job);
}

void workspace_survey_all(AmyWorkspace *workspace) {
  for (;;) {
    workspace_update(workspace);
    AmyJob *job = surveys_take_job(workspace);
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

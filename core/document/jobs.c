/* Handing out work, running it, and taking the results in. Only amy_job_run is on a worker's thread. */
#include "document/workspace.h"

enum {
  SURVEY_QUOTA = 64, /* Headers, plus half of those before: so tables are rebuilt in linear time overall. */
};

static AmyJob *create_job(JobKind kind, AmyDocument *document) {
  AmyJob *job = HEAP_NEW(AmyJob);
  job->kind = kind;
  atomic_init(&job->cancelled, false);
  job->workspace = document->workspace;
  job->document = document;
  HEAP_PUSH(&job->workspace->jobs, job);
  return job;
}

AmyJob *job_for_unit(JobKind kind, AmyDocument *document, Unit *unit) {
  AmyJob *job = create_job(kind, document);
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

static bool can_survey(const AmyDocument *document) {
  if (document->is_surveyed || document->survey_job) return false;
  for (size_t i = 0; i < document->imports.count; i++) {
    const AmyDocument *target = document->imports.items[i]->link.target;
    if (target && !target->is_surveyed) return false;
  }
  return true;
}

/* A survey cannot get past more units that never had a header than its quota allows. */
static size_t survey_extent(const AmyDocument *document, size_t quota) {
  size_t end = document->surveyed;
  for (; end < document->units.count && quota > 0; end++) quota -= !document->units.items[end]->header;
  return end;
}

static AmyJob *job_for_survey(AmyDocument *document) {
  AmyJob *job = document->survey_job = create_job(JOB_SURVEY, document);
  job->valid_places = SIZE_MAX;
  Survey *survey = &job->survey;
  survey->setting = document_setting(document, 0);
  survey->setting.table = table_create();
  survey->trusted = document->surveyed;
  survey->quota = SURVEY_QUOTA + document->surveyed / 2;
  survey->count = survey_extent(document, survey->quota);
  survey->items = heap_alloc(survey->count * sizeof(SurveyItem));
  for (size_t i = 0; i < survey->count; i++) {
    Unit *unit = document->units.items[i];
    SurveyItem *item = &survey->items[i];
    item->header = header_hold(unit->header);
    if (unit->link.target) item->imported = table_hold(unit->link.target->table);
    if (i < survey->trusted) continue;
    item->source = source_hold(unit->source);
    item->unit = unit;
    unit->survey_item = item;
  }
  return job;
}

static AmyJob *take_survey(AmyWorkspace *workspace) {
  if (workspace->focus && can_survey(workspace->focus)) return job_for_survey(workspace->focus);
  for (size_t i = 0; i < workspace->documents.count; i++)
    if (can_survey(workspace->documents.items[i])) return job_for_survey(workspace->documents.items[i]);
  return NULL;
}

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

/* Searches outwards from the cursor. */
static AmyJob *take_body(AmyDocument *document) {
  if (document->bodies_needed == 0 || document->bodies_needed == bodies_running(document)) return NULL;
  if (!document->frontier.is_set) reset_frontier(document);
  size_t center = document->frontier.center;
  size_t *low = &document->frontier.low;
  size_t *high = &document->frontier.high;
  while (*low > 0 || *high < document->surveyed) {
    bool goes_down = *high < document->surveyed && (*low == 0 || *high - center <= center - *low);
    Unit *unit = document->units.items[goes_down ? (*high)++ : --*low];
    if (unit->needs_body && !unit->body_job && !(unit->query_job && unit->query_job->is_overtaken))
      return job_for_body(document, unit, is_at_cursor(document, unit));
  }
  return NULL;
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
  if (!job && (query_needs_survey || !queries_only)) job = take_survey(workspace);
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

static void adopt_headers(AmyDocument *document, const Survey *survey) {
  for (size_t i = survey->trusted; i < survey->count; i++) {
    const SurveyItem *item = &survey->items[i];
    if (!item->unit) continue;
    item->unit->survey_item = NULL;
    if (item->unit->header != item->header) unit_set_header(document, item->unit, header_hold(item->header));
  }
}

static void confirm_body(AmyDocument *document, Unit *unit) {
  const Body *body = unit->body;
  if (!body) return;
  bool is_good =
      body->header == unit->header && table_confirms(document->table, unit->place, &body->findings);
  unit_set_needs_body(document, unit, !is_good);
}

/* What a survey got done before an edit cancelled it is still of use. */
static void finish_survey(AmyJob *job) {
  AmyDocument *document = job->document;
  const Survey *survey = &job->survey;
  job->workspace->counters.headers_elaborated += survey->elaborated;
  if (!document) return;
  document->survey_job = NULL;
  adopt_headers(document, survey);
  if (!job->finished) return;
  table_release(document->table);
  document->table = table_hold(survey->setting.table);
  size_t reached = survey->done < job->valid_places ? survey->done : job->valid_places;
  for (; document->surveyed < reached; document->surveyed++)
    confirm_body(document, document->units.items[document->surveyed]);
  document->is_surveyed = job->valid_places == SIZE_MAX && reached == document->units.count;
  document->frontier.is_set = false;
  document_touch(document, true);
}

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
  if (job->kind == JOB_SURVEY) finish_survey(job);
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
    AmyJob *job = take_survey(workspace);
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

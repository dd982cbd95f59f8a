#include "document/workspace/job.h"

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
  job->work.setting = document_setting(document, unit->place);
  table_hold(job->work.setting.table);
  job->work.source = source_hold(unit->source);
  job->work.header = header_hold(unit->header);
  return job;
}

DeclarationState *job_start_state(AmyJob *job, bool wants_mentions) {
  UnitWork *work = &job->work;
  if (work->state && declaration_state_restart(work->state, work->source, &job->cancelled))
    return work->state;
  declaration_state_destroy(work->state);
  return work->state = declaration_state_create(work->setting, work->source, wants_mentions, &job->cancelled);
}

void job_detach_query(AmyJob *job) {
  if (job->kind != JOB_QUERY || !job->query.asker) return;
  job->query.asker->job = NULL;
  job->query.asker = NULL;
}

void job_detach(AmyJob *job) {
  if (job->unit && job->unit->body_job == job) job->unit->body_job = NULL;
  if (job->unit && job->unit->query_job == job) job->unit->query_job = NULL;
  if (job->unit && job->unit->search.job == job) job->unit->search.job = NULL;
  job->unit = NULL;
  job_detach_query(job);
}

void job_abandon(AmyJob *job) {
  if (!job) return;
  atomic_store(&job->cancelled, true);
  if (job->unit) job->document->schedule.frontier.is_set = false;
  job_detach(job);
}

void job_overtake(AmyJob *job) {
  if (!job || !job->work.caches_state) {
    job_abandon(job);
    return;
  }
  atomic_store(&job->cancelled, true);
  job->is_overtaken = true;
  job_detach_query(job);
}

#include "document/schedule/run.h"

#include "document/schedule/job_kinds.h"
#include "document/workspace/state_cache.h"
#include "document/workspace/update.h"

typedef struct JobMethods {
  bool (*run)(AmyJob *job);
  void (*finish)(AmyJob *job);
} JobMethods;

static const JobMethods METHODS[] = {
    [JOB_HEADERS] = {header_job_run, header_job_finish},
    [JOB_BODY] = {body_job_run, body_job_finish},
    [JOB_QUERY] = {query_job_run, query_job_finish},
    [JOB_SEARCH] = {search_job_run, search_job_finish},
};

void amy_job_run(AmyJob *job) {
  if (job->finished || atomic_load(&job->cancelled)) return;
  job->finished = METHODS[job->kind].run(job);
  UnitWork *work = &job->work;
  if (work->caches_state) {
    work->state->was_interrupted = !job->finished;
  } else {
    declaration_state_destroy(work->state);
    work->state = NULL;
  }
}

static void destroy_job(AmyJob *job) {
  AmyWorkspace *workspace = job->workspace;
  size_t index = 0;
  while (workspace->jobs.items[index] != job) index++;
  workspace->jobs.items[index] = workspace->jobs.items[--workspace->jobs.count];
  declaration_state_destroy(job->work.state);
  header_release(job->work.header);
  source_release(job->work.source);
  table_release(job->work.setting.table);
  free(job);
}

void amy_job_finish(AmyJob *job) {
  workspace_update(job->workspace);
  Unit *unit = job->unit;
  if (job->is_overtaken && unit) {
    job->finished = false;
    job->document->schedule.frontier.is_set = false;
  }
  METHODS[job->kind].finish(job);
  job_detach(job);
  if (unit && job->work.state) {
    state_cache_put(job->workspace, unit, job->work.state);
    job->work.state = NULL;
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

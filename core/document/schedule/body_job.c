/* The job that checks one proof, or one command such as `#check`. */
#include "document/schedule/job_kinds.h"
#include "document/workspace/results.h"
#include "document/workspace/state_cache.h"

AmyJob *body_job_create(AmyDocument *document, Unit *unit, bool caches_state) {
  AmyJob *job = unit->body_job = job_for_unit(JOB_BODY, document, unit);
  job->work.state = state_cache_take(document->workspace, unit);
  job->work.caches_state = caches_state || job->work.state;
  return job;
}

bool body_job_run(AmyJob *job) {
  DeclarationState *state = job_start_state(job, job->work.caches_state);
  if (!declaration_state_run_body(state, job->work.header)) return false;
  job->body = declaration_state_take_body(state);
  return true;
}

/* Telling the caller of each of n results, with a list as long as n, would make opening a file quadratic. */
static bool should_notify(AmyDocument *document, const Unit *unit, bool changes_diagnostics) {
  size_t list_length =
      changes_diagnostics ? document->reporting.diagnosed_units : document->schedule.bodies_needed;
  return ++document->reporting.quiet_results * NOTIFY_FRACTION >= list_length ||
         unit_is_at_cursor(document, unit) || document->schedule.bodies_needed < NOTIFY_FRACTION;
}

void body_job_finish(AmyJob *job) {
  AmyDocument *document = job->document;
  Unit *unit = job->unit;
  if (!unit || !job->finished) {
    if (unit) document->schedule.frontier.is_set = false;
    body_release(job->body);
    return;
  }
  bool had_diagnostics = unit->has_diagnostics;
  unit_set_body(document, unit, job->body);
  job->workspace->counters.proofs_run += unit->source->outline.has_obligation;
  document_mark_dirty(document, should_notify(document, unit, had_diagnostics || unit->has_diagnostics));
}

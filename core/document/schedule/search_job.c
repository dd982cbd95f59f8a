/* Testing statements in the background: for a counterexample where the proof falls short, and for assumptions
 * that cannot hold. A search depends on the header and the scope, so it is not repeated while a proof is
 * written. */
#include "document/schedule/job_kinds.h"
#include "document/workspace/results.h"

#include "eval/counterexample.h"

static bool can_start(const AmyDocument *document, const Unit *unit) {
  return unit && unit->place < document->scope.valid_count && unit->search.is_needed && !unit->search.job;
}

/* The one at the cursor, or else the next one round from where it last stopped. */
static Unit *next_to_search(AmyDocument *document) {
  Unit *unit = document_unit_at(document, document->schedule.cursor);
  if (can_start(document, unit)) return unit;
  for (size_t i = 0; i < document->scope.valid_count; i++) {
    unit = document->units.items[(document->schedule.search_place + i) % document->scope.valid_count];
    if (!can_start(document, unit)) continue;
    document->schedule.search_place = unit->place;
    return unit;
  }
  return NULL;
}

AmyJob *search_job_take(AmyDocument *document) {
  Unit *unit = document->schedule.searches_needed > 0 ? next_to_search(document) : NULL;
  if (!unit) return NULL;
  AmyJob *job = unit->search.job = job_for_unit(JOB_SEARCH, document, unit);
  job->search.aims = unit_search_aims_left(document, unit);
  job->search.aims.vacuity =
      unit->header->may_be_vacuous; /* Even if that is done: the result replaces the last. */
  job->work.setting.indexes = false;
  return job;
}

static void find_counterexample(void *context) {
  AmyJob *job = context;
  const char *found =
      counterexample_find(&job->work.state->theory, entity_statement(header_claim(job->work.header)));
  job->search.counterexample = heap_copy_text(found);
}

bool search_job_run(AmyJob *job) {
  DeclarationState *state = job_start_state(job, false);
  SearchJob *search = &job->search;
  state->header = header_hold(job->work.header);
  if (search->aims.counterexample && budget_run(&state->budget, find_counterexample, job) == BUDGET_CANCELLED)
    return false;
  if (search->aims.vacuity && !search->counterexample && !declaration_state_run_vacuity(state)) return false;
  search->result = declaration_state_take_body(state);
  return true;
}

static void adopt_search(AmyJob *job) {
  Unit *unit = job->unit;
  if (job->search.aims.counterexample) unit->search.counterexample = job->search.counterexample;
  body_release(unit->search.result);
  unit->search.result = job->search.result;
  unit->search.done.counterexample |= job->search.aims.counterexample;
  unit->search.done.vacuity |= job->search.aims.vacuity;
  bool has_news = job->search.aims.counterexample || unit_vacuity(unit);
  job->search.counterexample = NULL;
  job->search.result = NULL;
  unit_sum_up_results(job->document, unit);
  unit_review_search(job->document, unit);
  job->workspace->counters.searches_run += job->search.aims.counterexample;
  size_t left = job->document->schedule.searches_needed;
  document_mark_dirty(job->document,
                      has_news && (left < NOTIFY_FRACTION ||
                                   ++job->document->reporting.quiet_results * NOTIFY_FRACTION >= left));
}

void search_job_finish(AmyJob *job) {
  if (job->unit && job->finished) adopt_search(job);
  body_release(job->search.result);
  free(job->search.counterexample);
}

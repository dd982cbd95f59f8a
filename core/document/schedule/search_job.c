/* Testing statements in the background: for a counterexample where the proof falls short, and for assumptions
 * that cannot hold. A search depends on the header and the scope, so it is not repeated while a proof is
 * written. */
#include "document/workspace/workspace.h"

#include "eval/counterexample.h"

static bool lacks_proof(const Unit *unit) {
  const Body *body = unit->body;
  return unit->kind == DECLARATION_THEOREM && body && !unit->needs_body && body->header == unit->header &&
         !body->fulfilment && header_claim(unit->header);
}

const char *unit_counterexample(const Unit *unit) {
  return lacks_proof(unit) ? unit->search.counterexample : NULL;
}

const Findings *unit_vacuity(const Unit *unit) {
  const Body *result = unit->search.result;
  return result && result->findings.diagnostic_count > 0 ? &result->findings : NULL;
}

/* A library file defines the connectives that a search takes for granted. */
static SearchAims aims_left(const AmyDocument *document, const Unit *unit) {
  if (document->is_library) return (SearchAims){0};
  return (SearchAims){lacks_proof(unit) && !unit->search.done.counterexample,
                      unit->header && unit->header->may_be_vacuous && !unit->search.done.vacuity};
}

void unit_review_search(AmyDocument *document, Unit *unit) {
  SearchAims aims = aims_left(document, unit);
  bool is_needed = aims.counterexample || aims.vacuity;
  document->searches_needed += (size_t)is_needed - (size_t)unit->search.is_needed;
  unit->search.is_needed = is_needed;
}

void unit_forget_search(Unit *unit) {
  job_abandon(unit->search.job);
  free(unit->search.counterexample);
  body_release(unit->search.result);
  unit->search.counterexample = NULL;
  unit->search.result = NULL;
  unit->search.done = (SearchAims){0};
}

void unit_confirm_search(AmyDocument *document, Unit *unit) {
  const Body *result = unit->search.result;
  if (!result || table_confirms(document->table, unit->place, &result->findings)) return;
  unit_forget_search(unit);
  unit_review_search(document, unit);
  unit_sum_up_results(document, unit);
}

static bool can_start(const AmyDocument *document, const Unit *unit) {
  return unit && unit->place < document->surveyed && unit->search.is_needed && !unit->search.job;
}

/* The one at the cursor, or else the next one round from where it last stopped. */
static Unit *next_to_search(AmyDocument *document) {
  Unit *unit = document_unit_at(document, document->cursor);
  if (can_start(document, unit)) return unit;
  for (size_t i = 0; i < document->surveyed; i++) {
    unit = document->units.items[(document->search_place + i) % document->surveyed];
    if (!can_start(document, unit)) continue;
    document->search_place = unit->place;
    return unit;
  }
  return NULL;
}

AmyJob *search_take_job(AmyDocument *document) {
  Unit *unit = document->searches_needed > 0 ? next_to_search(document) : NULL;
  if (!unit) return NULL;
  AmyJob *job = unit->search.job = job_for_unit(JOB_SEARCH, document, unit);
  job->aims = aims_left(document, unit);
  job->aims.vacuity = unit->header->may_be_vacuous; /* Even if that is done: the result replaces the last. */
  job->setting.indexes = false;
  return job;
}

static void find_counterexample(void *context) {
  AmyJob *job = context;
  const char *found = counterexample_find(&job->state->theory, entity_statement(header_claim(job->header)));
  job->counterexample = heap_copy_text(found);
}

bool search_run(AmyJob *job) {
  DeclarationState *state = job->state =
      declaration_state_create(job->setting, job->source, false, &job->cancelled);
  state->header = header_hold(job->header);
  if (job->aims.counterexample && budget_run(&state->budget, find_counterexample, job) == BUDGET_CANCELLED)
    return false;
  if (job->aims.vacuity && !job->counterexample && !declaration_state_run_vacuity(state)) return false;
  job->body = declaration_state_take_body(state);
  return true;
}

void search_finish(AmyJob *job) {
  Unit *unit = job->unit;
  if (job->aims.counterexample) unit->search.counterexample = job->counterexample;
  body_release(unit->search.result);
  unit->search.result = job->body;
  unit->search.done.counterexample |= job->aims.counterexample;
  unit->search.done.vacuity |= job->aims.vacuity;
  bool has_news = job->aims.counterexample || unit_vacuity(unit);
  job->counterexample = NULL;
  job->body = NULL;
  unit_sum_up_results(job->document, unit);
  unit_review_search(job->document, unit);
  job->workspace->counters.searches_run += job->aims.counterexample;
  size_t left = job->document->searches_needed;
  document_mark_dirty(job->document, has_news && (left < NOTIFY_FRACTION ||
                                                  ++job->document->quiet_results * NOTIFY_FRACTION >= left));
}

#include "document/workspace/results.h"

#include "document/workspace/job.h"
#include "document/workspace/state_cache.h"

/* ---- Searches ---- */

/* A library file defines the connectives that a search takes for granted. */
SearchAims unit_search_aims_left(const AmyDocument *document, const Unit *unit) {
  if (document->scope.is_library) return (SearchAims){0};
  return (SearchAims){unit_lacks_proof(unit) && !unit->search.done.counterexample,
                      unit->header && unit->header->may_be_vacuous && !unit->search.done.vacuity};
}

void unit_review_search(AmyDocument *document, Unit *unit) {
  SearchAims aims = unit_search_aims_left(document, unit);
  bool is_needed = aims.counterexample || aims.vacuity;
  document->schedule.searches_needed += (size_t)is_needed - (size_t)unit->search.is_needed;
  unit->search.is_needed = is_needed;
}

static void forget_search(Unit *unit) {
  job_abandon(unit->search.job);
  free(unit->search.counterexample);
  body_release(unit->search.result);
  unit->search.counterexample = NULL;
  unit->search.result = NULL;
  unit->search.done = (SearchAims){0};
}

void unit_confirm_search(AmyDocument *document, Unit *unit) {
  const Body *result = unit->search.result;
  if (!result || table_confirms(document->scope.table, unit->place, &result->findings)) return;
  forget_search(unit);
  unit_review_search(document, unit);
  unit_sum_up_results(document, unit);
}

/* ---- Headers and bodies ---- */

void unit_mark_status_changed(AmyDocument *document, Unit *unit) {
  unit_set_membership(document, UNITS_UNPROPAGATED, unit, true);
  unit_set_membership(document, UNITS_UNPUBLISHED, unit, unit->is_named_theorem);
}

/* Keeps what a pass over many units needs to know of them. */
void unit_sum_up_results(AmyDocument *document, Unit *unit) {
  const Entity *claim = unit->header ? header_claim(unit->header) : NULL;
  unit->promise = claim ? claim->promise : NULL;
  unit_set_membership(document, UNITS_CITING, unit,
                      unit->body && fulfilment_use_count(unit->body->fulfilment) > 0);
  unit->filter = unit->header ? unit->header->findings.filter : (BloomFilter){0};
  if (unit->body) bloom_merge(&unit->filter, &unit->body->findings.filter);
  if (unit->search.result) bloom_merge(&unit->filter, &unit->search.result->findings.filter);
  unit_mark_status_changed(document, unit);
  document->reporting.diagnosed_units -= unit->has_diagnostics;
  unit->has_diagnostics = (unit->header && unit->header->findings.diagnostic_count > 0) ||
                          (unit->body && unit->body->findings.diagnostic_count > 0) || unit_vacuity(unit);
  document->reporting.diagnosed_units += unit->has_diagnostics;
  unit_set_membership(document, UNITS_REPORTED, unit,
                      unit->has_diagnostics || unit->kind == DECLARATION_IMPORT ||
                          unit->kind == DECLARATION_AXIOMS || unit->kind == DECLARATION_LIBRARY);
}

void unit_set_header(AmyDocument *document, Unit *unit, Header *header) {
  forget_search(unit);
  header_release(unit->header);
  unit->header = header;
  unit_review_search(document, unit);
  unit_sum_up_results(document, unit);
}

void unit_set_body(AmyDocument *document, Unit *unit, Body *body) {
  body_release(unit->body);
  unit->body = body;
  unit_set_needs_body(document, unit, !body && source_has_body(unit->source));
  unit_sum_up_results(document, unit);
}

void unit_set_needs_body(AmyDocument *document, Unit *unit, bool needs_body) {
  document->schedule.bodies_needed += (size_t)needs_body - (size_t)unit->needs_body;
  unit->needs_body = needs_body;
  unit_set_membership(document, UNITS_UNCHECKED, unit, needs_body);
  unit_mark_status_changed(document, unit);
  if (needs_body) document->schedule.frontier.is_set = false;
  unit_review_search(document, unit);
}

void unit_forget_results(AmyDocument *document, Unit *unit) {
  job_abandon(unit->body_job);
  state_cache_drop(document->workspace, unit);
  unit_set_body(document, unit, NULL);
  unit_set_header(document, unit, NULL);
  if (unit->pass_item) unit->pass_item->unit = NULL;
  unit->pass_item = NULL;
}

/* ---- Changes to the scope ---- */

static void stop_work_from(AmyDocument *document, size_t place) {
  AmyWorkspace *workspace = document->workspace;
  for (size_t i = 0; i < workspace->jobs.count; i++) {
    AmyJob *job = workspace->jobs.items[i];
    if (job->unit && job->document == document && job->unit->place >= place) job_abandon(job);
  }
  for (size_t i = workspace->state_cache.count; i-- > 0;) {
    Unit *unit = workspace->state_cache.items[i];
    if (unit->place >= place && unit->place < document->units.count &&
        document->units.items[unit->place] == unit)
      state_cache_drop(workspace, unit);
  }
}

void document_invalidate(AmyDocument *document, size_t place, size_t intact_tail) {
  stop_work_from(document, place);
  if (document->scope.valid_count > place) document->scope.valid_count = place;
  if (document->scope.intact_tail > intact_tail) document->scope.intact_tail = intact_tail;
  document->scope.is_complete = document->schedule.frontier.is_set = false;
  document->scope.generation++;
  AmyJob *job = document->schedule.header_job;
  if (job) {
    atomic_store(&job->cancelled, true);
    if (job->headers.valid_places > place) job->headers.valid_places = place;
  }
  document_mark_dirty(document, true);
}

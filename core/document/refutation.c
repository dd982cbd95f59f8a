/* Looking for counterexamples to the theorems whose proofs fall short. A search depends on the header alone,
 * so it is not repeated while a proof is being written. */
#include "document/workspace.h"

#include "eval/counterexample.h"

static bool lacks_proof(const Unit *unit) {
  const Body *body = unit->body;
  return unit->kind == DECLARATION_THEOREM && body && !unit->needs_body && body->header == unit->header &&
         !body->fulfilment && header_claim(unit->header);
}

const char *unit_counterexample(const Unit *unit) {
  return lacks_proof(unit) ? unit->search.counterexample : NULL;
}

/* The library has abstract constants and axioms about them, which the model knows nothing of. */
void unit_review_search(AmyDocument *document, Unit *unit) {
  bool is_needed = lacks_proof(unit) && !unit->search.is_done && !document->is_library;
  document->searches_needed += (size_t)is_needed - (size_t)unit->search.is_needed;
  unit->search.is_needed = is_needed;
}

void unit_forget_search(Unit *unit) {
  job_abandon(unit->search.job);
  free(unit->search.counterexample);
  unit->search.counterexample = NULL;
  unit->search.is_done = false;
}

/* Goes round from where it last stopped. */
static AmyJob *take_search_in(AmyDocument *document) {
  for (size_t i = 0; document->searches_needed > 0 && i < document->surveyed; i++) {
    size_t place = (document->search_place + i) % document->surveyed;
    Unit *unit = document->units.items[place];
    if (!unit->search.is_needed || unit->search.job) continue;
    document->search_place = place;
    return unit->search.job = job_for_unit(JOB_SEARCH, document, unit);
  }
  return NULL;
}

AmyJob *searches_take_job(AmyWorkspace *workspace) {
  AmyJob *job = workspace->focus ? take_search_in(workspace->focus) : NULL;
  for (size_t i = 0; !job && i < workspace->documents.count; i++)
    job = take_search_in(workspace->documents.items[i]);
  return job;
}

static void search(void *context) {
  AmyJob *job = context;
  const char *found = counterexample_find(&job->study->theory, entity_statement(header_claim(job->header)));
  job->counterexample = heap_copy_text(found);
}

bool search_run(AmyJob *job) {
  job->study = study_create(job->setting, job->source, false, &job->cancelled);
  return budget_run(&job->study->budget, search, job) != BUDGET_CANCELLED;
}

void search_finish(AmyJob *job) {
  Unit *unit = job->unit;
  unit->search.is_done = true;
  unit->search.counterexample = job->counterexample;
  job->counterexample = NULL;
  unit_stamp(job->document, unit);
  unit_review_search(job->document, unit);
  job->workspace->counters.searches_run++;
  size_t left = job->document->searches_needed;
  document_touch(job->document,
                 left < NEWS_FRACTION || ++job->document->quiet_results * NEWS_FRACTION >= left);
}

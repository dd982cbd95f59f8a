/* The owner's side of surveys: what an edit leaves to be done, and which results a new table confirms.
 *
 * The table describes the first `surveyed` units and the last `intact_tail`. If few lie between, a survey
 * patches it. Of the tail, only the units that asked for a changed key are then looked at, and the first
 * header that fails there gets the next patch. */
#include "document/workspace.h"

enum {
  SURVEY_QUOTA = 64, /* Headers, plus half of those before: so tables are rebuilt in linear time overall. */
};

/* ---- Edits ---- */

static void stop_work_from(AmyDocument *document, size_t place) {
  AmyWorkspace *workspace = document->workspace;
  for (size_t i = 0; i < workspace->jobs.count; i++) {
    AmyJob *job = workspace->jobs.items[i];
    if (job->unit && job->document == document && job->unit->place >= place) job_abandon(job);
  }
  for (size_t i = workspace->studied.count; i-- > 0;) {
    Unit *unit = workspace->studied.items[i];
    if (unit->place >= place && unit->place < document->units.count &&
        document->units.items[unit->place] == unit)
      unit_drop_study(workspace, unit);
  }
}

void document_invalidate(AmyDocument *document, size_t place, size_t intact_tail) {
  stop_work_from(document, place);
  if (document->surveyed > place) document->surveyed = place;
  if (document->intact_tail > intact_tail) document->intact_tail = intact_tail;
  document->is_surveyed = document->frontier.is_set = false;
  document->generation++;
  AmyJob *survey = document->survey_job;
  if (survey) {
    atomic_store(&survey->cancelled, true);
    if (survey->valid_places > place) survey->valid_places = place;
  }
  document_touch(document, true);
}

/* ---- Starting ---- */

bool document_can_survey(const AmyDocument *document) {
  if (document->is_surveyed || document->survey_job) return false;
  for (size_t i = 0; i < document->imports.count; i++) {
    const AmyDocument *target = document->imports.items[i]->link.target;
    if (target && !target->is_surveyed) return false;
  }
  return true;
}

static bool plan_patch(const AmyDocument *document, Survey *survey) {
  const Units *imports = &document->imports;
  if (!document->table || document->needs_whole_table) return false;
  if (imports->count > 0 && imports->items[imports->count - 1]->place >= document->surveyed) return false;
  Window window = {document->surveyed, document->table->place_count - document->intact_tail,
                   document->units.count - document->intact_tail};
  if (!table_can_patch(document->table, window)) return false;
  survey->patched = table_hold(document->table);
  survey->window = window;
  survey->count = survey->quota = window.new_end - window.first;
  return true;
}

/* A survey cannot get past more units that never had a header than its quota allows. */
static void plan_whole_table(const AmyDocument *document, Survey *survey) {
  survey->count = survey->trusted = document->surveyed;
  survey->quota = SURVEY_QUOTA + document->surveyed / 2;
  for (size_t left = survey->quota; survey->count < document->units.count && left > 0; survey->count++)
    left -= !document->units.items[survey->count]->header;
}

static AmyJob *job_for_survey(AmyDocument *document) {
  AmyJob *job = document->survey_job = job_create(JOB_SURVEY, document);
  job->valid_places = SIZE_MAX;
  Survey *survey = &job->survey;
  survey->setting = document_setting(document, 0);
  survey->setting.table = NULL;
  if (!plan_patch(document, survey)) plan_whole_table(document, survey);
  survey->items = heap_alloc(survey->count * sizeof(SurveyItem));
  for (size_t i = 0; i < survey->count; i++) {
    Unit *unit = document->units.items[survey->window.first + i];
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

AmyJob *surveys_take_job(AmyWorkspace *workspace) {
  if (workspace->focus && document_can_survey(workspace->focus)) return job_for_survey(workspace->focus);
  for (size_t i = 0; i < workspace->documents.count; i++)
    if (document_can_survey(workspace->documents.items[i]))
      return job_for_survey(workspace->documents.items[i]);
  return NULL;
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

static void confirm_results(AmyDocument *document, Unit *unit) {
  unit_confirm_search(document, unit);
  const Body *body = unit->body;
  if (!body) return;
  bool is_good =
      body->header == unit->header && table_confirms(document->table, unit->place, &body->findings);
  unit_set_needs_body(document, unit, !is_good);
}

static void adopt_table(AmyDocument *document, const Survey *survey, size_t reached) {
  table_release(document->table);
  document->table = table_hold(survey->setting.table);
  for (; document->surveyed < reached; document->surveyed++)
    confirm_results(document, document->units.items[document->surveyed]);
}

/* False if there is no room. */
static bool note_stale_key(AmyDocument *document, SieveKey key) {
  for (size_t i = 0; i < document->stale_key_count; i++)
    if (document->stale_keys[i] == key) return true;
  if (document->stale_key_count == STALE_KEY_LIMIT) return false;
  document->stale_keys[document->stale_key_count++] = key;
  return true;
}

static bool may_be_stale(const AmyDocument *document, const Unit *unit) {
  for (size_t i = 0; i < document->stale_key_count; i++)
    if (sieve_matches(&unit->sieve, document->stale_keys[i])) return true;
  return false;
}

/* Returns how much of the tail is still intact. */
static size_t confirm_tail(AmyDocument *document) {
  const Table *table = document->table;
  for (size_t i = 0; i < table->changed_keys.count; i++)
    if (!note_stale_key(document, table->changed_keys.items[i])) return 0;
  for (; document->surveyed < document->units.count; document->surveyed++) {
    Unit *unit = document->units.items[document->surveyed];
    if (!may_be_stale(document, unit)) continue;
    if (!table_confirms(table, unit->place, &unit->header->findings))
      return document->units.count - 1 - unit->place;
    confirm_results(document, unit);
  }
  return 0;
}

static void finish_patch(AmyDocument *document, const Survey *survey) {
  document->needs_whole_table = survey->needs_whole_table;
  if (survey->needs_whole_table || survey->done < survey->count) return;
  adopt_table(document, survey, survey->window.new_end);
  document->intact_tail = confirm_tail(document);
}

/* What a survey got done before an edit cancelled it is still of use: its headers, and a whole table. */
void survey_finish(AmyJob *job) {
  AmyDocument *document = job->document;
  const Survey *survey = &job->survey;
  job->workspace->counters.headers_elaborated += survey->elaborated;
  if (!document) return;
  document->survey_job = NULL;
  adopt_headers(document, survey);
  bool is_current = job->valid_places == SIZE_MAX;
  if (!job->finished || (survey->patched && !is_current)) return;
  if (survey->patched) {
    finish_patch(document, survey);
  } else {
    adopt_table(document, survey, survey->done < job->valid_places ? survey->done : job->valid_places);
    document->intact_tail = 0;
    document->needs_whole_table = false;
  }
  document->is_surveyed =
      is_current && document->surveyed == document->units.count && document->table == survey->setting.table;
  if (document->is_surveyed) {
    document->intact_tail = document->units.count;
    document->stale_key_count = 0;
  }
  document->frontier.is_set = false;
  document_touch(document, true);
}

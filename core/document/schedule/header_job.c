/* The job that makes a header pass: what an edit leaves to be done, and which results a new table confirms.
 *
 * The table describes the first `valid_count` units and the last `intact_tail`. If few lie between, a header
 * pass patches it. Of the tail, only the units that asked for a changed key are then looked at, and the first
 * header that fails there gets the next patch. */
#include "document/schedule/job_kinds.h"
#include "document/workspace/results.h"

enum {
  HEADER_QUOTA = 64, /* Headers, plus half of those before: so tables are rebuilt in linear time overall. */
};

/* ---- Starting ---- */

bool header_job_can_start(const AmyDocument *document) {
  if (document->scope.is_complete || document->schedule.header_job) return false;
  for (size_t i = 0; i < document->imports.count; i++) {
    const AmyDocument *target = document->imports.items[i]->link.target;
    if (target && !target->scope.is_complete) return false;
  }
  return true;
}

static bool plan_patch(const AmyDocument *document, HeaderPass *pass) {
  const Units *imports = &document->imports;
  if (!document->scope.table || document->scope.needs_whole_table) return false;
  if (imports->count > 0 && imports->items[imports->count - 1]->place >= document->scope.valid_count)
    return false;
  Window window = {document->scope.valid_count,
                   document->scope.table->place_count - document->scope.intact_tail,
                   document->units.count - document->scope.intact_tail};
  if (!table_can_patch(document->scope.table, window)) return false;
  pass->patched = table_hold(document->scope.table);
  pass->window = window;
  pass->count = pass->quota = window.new_end - window.first;
  return true;
}

/* A header pass cannot get past more units that never had a header than its quota allows. */
static void plan_whole_table(const AmyDocument *document, HeaderPass *pass) {
  pass->count = pass->trusted = document->scope.valid_count;
  pass->quota = HEADER_QUOTA + document->scope.valid_count / 2;
  for (size_t left = pass->quota; pass->count < document->units.count && left > 0; pass->count++)
    left -= !document->units.items[pass->count]->header;
}

static AmyJob *header_job_create(AmyDocument *document) {
  AmyJob *job = document->schedule.header_job = job_create(JOB_HEADERS, document);
  job->headers.valid_places = SIZE_MAX;
  HeaderPass *pass = &job->headers.pass;
  pass->setting = document_setting(document, 0);
  pass->setting.table = NULL;
  if (!plan_patch(document, pass)) plan_whole_table(document, pass);
  pass->items = heap_alloc(pass->count * sizeof(HeaderPassItem));
  for (size_t i = 0; i < pass->count; i++) {
    Unit *unit = document->units.items[pass->window.first + i];
    HeaderPassItem *item = &pass->items[i];
    item->header = header_hold(unit->header);
    if (unit->link.target) item->imported = table_hold(unit->link.target->scope.table);
    if (i < pass->trusted) continue;
    item->source = source_hold(unit->source);
    item->unit = unit;
    unit->pass_item = item;
  }
  return job;
}

AmyJob *header_job_take(AmyWorkspace *workspace) {
  if (workspace->focus && header_job_can_start(workspace->focus)) return header_job_create(workspace->focus);
  for (size_t i = 0; i < workspace->documents.count; i++)
    if (header_job_can_start(workspace->documents.items[i]))
      return header_job_create(workspace->documents.items[i]);
  return NULL;
}

bool header_job_run(AmyJob *job) {
  header_pass_run(&job->headers.pass, &job->cancelled);
  return true;
}

/* ---- Finishing ---- */

static void adopt_headers(AmyDocument *document, const HeaderPass *pass) {
  for (size_t i = pass->trusted; i < pass->count; i++) {
    const HeaderPassItem *item = &pass->items[i];
    if (!item->unit) continue;
    item->unit->pass_item = NULL;
    if (item->unit->header != item->header) unit_set_header(document, item->unit, header_hold(item->header));
  }
}

static void confirm_results(AmyDocument *document, Unit *unit) {
  unit_confirm_search(document, unit);
  const Body *body = unit->body;
  if (!body) return;
  bool is_good =
      body->header == unit->header && table_confirms(document->scope.table, unit->place, &body->findings);
  unit_set_needs_body(document, unit, !is_good);
}

static void adopt_table(AmyDocument *document, const HeaderPass *pass, size_t reached) {
  table_release(document->scope.table);
  document->scope.table = table_hold(pass->setting.table);
  for (; document->scope.valid_count < reached; document->scope.valid_count++)
    confirm_results(document, document->units.items[document->scope.valid_count]);
}

/* False if there is no room. */
static bool note_stale_key(AmyDocument *document, BloomKey key) {
  for (size_t i = 0; i < document->scope.stale_key_count; i++)
    if (document->scope.stale_keys[i] == key) return true;
  if (document->scope.stale_key_count == STALE_KEY_LIMIT) return false;
  document->scope.stale_keys[document->scope.stale_key_count++] = key;
  return true;
}

static bool may_be_stale(const AmyDocument *document, const Unit *unit) {
  for (size_t i = 0; i < document->scope.stale_key_count; i++)
    if (bloom_matches(&unit->filter, document->scope.stale_keys[i])) return true;
  return false;
}

/* Returns how much of the tail is still intact. */
static size_t confirm_tail(AmyDocument *document) {
  const Table *table = document->scope.table;
  for (size_t i = 0; i < table->changed_keys.count; i++)
    if (!note_stale_key(document, table->changed_keys.items[i])) return 0;
  for (; document->scope.valid_count < document->units.count; document->scope.valid_count++) {
    Unit *unit = document->units.items[document->scope.valid_count];
    if (!may_be_stale(document, unit)) continue;
    if (!table_confirms(table, unit->place, &unit->header->findings))
      return document->units.count - 1 - unit->place;
    confirm_results(document, unit);
  }
  return 0;
}

static void finish_patch(AmyDocument *document, const HeaderPass *pass) {
  document->scope.needs_whole_table = pass->needs_whole_table;
  if (pass->needs_whole_table || pass->done < pass->count) return;
  adopt_table(document, pass, pass->window.new_end);
  document->scope.intact_tail = confirm_tail(document);
}

/* What a header pass got done before an edit cancelled it is still of use: its headers, and a whole table. */
static void adopt_pass(AmyJob *job) {
  AmyDocument *document = job->document;
  const HeaderPass *pass = &job->headers.pass;
  job->workspace->counters.headers_elaborated += pass->elaborated;
  if (!document) return;
  document->schedule.header_job = NULL;
  adopt_headers(document, pass);
  bool is_current = job->headers.valid_places == SIZE_MAX;
  if (!job->finished || (pass->patched && !is_current)) return;
  if (pass->patched) {
    finish_patch(document, pass);
  } else {
    adopt_table(document, pass,
                pass->done < job->headers.valid_places ? pass->done : job->headers.valid_places);
    document->scope.intact_tail = 0;
    document->scope.needs_whole_table = false;
  }
  document->scope.is_complete = is_current && document->scope.valid_count == document->units.count &&
                                document->scope.table == pass->setting.table;
  if (document->scope.is_complete) {
    document->scope.intact_tail = document->units.count;
    document->scope.stale_key_count = 0;
  }
  document->schedule.frontier.is_set = false;
  document_mark_dirty(document, true);
}

void header_job_finish(AmyJob *job) {
  adopt_pass(job);
  header_pass_release(&job->headers.pass);
}

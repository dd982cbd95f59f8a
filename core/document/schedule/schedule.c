/* Which job is next, and which running one gives up its worker for it. */
#include "document/schedule/job_kinds.h"
#include "document/workspace/queries.h"
#include "document/workspace/update.h"

enum { FEW_BODIES = 64 };

/* ---- The bodies of one document ---- */

static void reset_frontier(AmyDocument *document) {
  const Unit *unit = document_unit_at(document, document->schedule.cursor);
  size_t center =
      unit && unit->place < document->scope.valid_count ? unit->place : document->scope.valid_count;
  document->schedule.frontier.center = document->schedule.frontier.low = document->schedule.frontier.high =
      center;
  document->schedule.frontier.is_set = true;
}

static bool is_waiting(const AmyDocument *document, const Unit *unit) {
  return unit->needs_body && unit->place < document->scope.valid_count && !unit->body_job &&
         !(unit->query_job && unit->query_job->is_overtaken);
}

static Unit *nearest_of_few(const AmyDocument *document) {
  const Units *unchecked = &document->sets[UNITS_UNCHECKED];
  size_t center = document->schedule.frontier.center;
  Unit *nearest = NULL;
  size_t least = SIZE_MAX;
  for (size_t i = 0; i < unchecked->count; i++) {
    Unit *unit = unchecked->items[i];
    size_t distance = unit->place >= center ? 2 * (unit->place - center) : 2 * (center - unit->place) - 1;
    if (distance >= least || !is_waiting(document, unit)) continue;
    nearest = unit;
    least = distance;
  }
  return nearest;
}

/* Goes on outwards from the cursor. */
static Unit *nearest_of_many(AmyDocument *document) {
  size_t center = document->schedule.frontier.center;
  size_t *low = &document->schedule.frontier.low;
  size_t *high = &document->schedule.frontier.high;
  while (*low > 0 || *high < document->scope.valid_count) {
    bool goes_down = *high < document->scope.valid_count && (*low == 0 || *high - center <= center - *low);
    Unit *unit = document->units.items[goes_down ? (*high)++ : --*low];
    if (is_waiting(document, unit)) return unit;
  }
  return NULL;
}

static AmyJob *take_body(AmyDocument *document) {
  if (document->schedule.bodies_needed == 0) return NULL;
  if (!document->schedule.frontier.is_set) reset_frontier(document);
  Unit *unit =
      document->schedule.bodies_needed <= FEW_BODIES ? nearest_of_few(document) : nearest_of_many(document);
  return unit ? body_job_create(document, unit, unit_is_at_cursor(document, unit)) : NULL;
}

/* ---- Urgency ---- */

/* Most urgent first. The focus is the document of the last edit or query. */
typedef enum Urgency {
  URGENCY_CURSOR, /* The declaration at the cursor, and the header passes that it needs. */
  URGENCY_FOCUS,
  URGENCY_FOCUS_IMPORT,
  URGENCY_FOCUS_SEARCH,
  URGENCY_OPEN,
  URGENCY_CLOSED,
  URGENCY_SEARCH,
  URGENCY_NONE,
} Urgency;

/* Backwards, since imports come before their importers. */
static void mark_imports_of_focus(AmyWorkspace *workspace) {
  const Documents *documents = &workspace->documents;
  for (size_t i = 0; i < documents->count; i++)
    documents->items[i]->schedule.serves_focus = documents->items[i] == workspace->focus;
  for (size_t i = documents->count; workspace->focus && i-- > 0;) {
    const AmyDocument *document = documents->items[i];
    for (size_t j = 0; document->schedule.serves_focus && j < document->imports.count; j++)
      if (document->imports.items[j]->link.target)
        document->imports.items[j]->link.target->schedule.serves_focus = true;
  }
}

static Urgency urgency_of_bodies(const AmyDocument *document) {
  if (document == document->workspace->focus) return URGENCY_FOCUS;
  if (document->schedule.serves_focus) return URGENCY_FOCUS_IMPORT;
  return document->file.is_open ? URGENCY_OPEN : URGENCY_CLOSED;
}

static Urgency urgency_of_searches(const AmyDocument *document) {
  return document->schedule.serves_focus ? URGENCY_FOCUS_SEARCH : URGENCY_SEARCH;
}

static size_t jobs_running(const AmyDocument *document, JobKind kind) {
  size_t count = 0;
  for (size_t i = 0; i < document->workspace->jobs.count; i++) {
    const AmyJob *job = document->workspace->jobs.items[i];
    count += job->kind == kind && job->unit && job->document == document;
  }
  return count;
}

/* Of the most urgent work that the document has not started. A header pass that is running brings more
 * bodies. */
static Urgency urgency_of_document(const AmyDocument *document) {
  if (document->schedule.serves_focus && header_job_can_start(document)) return URGENCY_CURSOR;
  const Unit *edited =
      document == document->workspace->focus ? document_unit_at(document, document->schedule.cursor) : NULL;
  if (edited && is_waiting(document, edited)) return URGENCY_CURSOR;
  if (!document->scope.is_complete || document->schedule.bodies_needed > jobs_running(document, JOB_BODY))
    return urgency_of_bodies(document);
  return document->schedule.searches_needed > jobs_running(document, JOB_SEARCH)
             ? urgency_of_searches(document)
             : URGENCY_NONE;
}

static Urgency most_urgent_waiting(const AmyWorkspace *workspace) {
  Urgency most = URGENCY_NONE;
  for (size_t i = 0; i < workspace->documents.count; i++) {
    Urgency urgency = urgency_of_document(workspace->documents.items[i]);
    if (urgency < most) most = urgency;
  }
  return most;
}

/* Header passes are short, and a query would only start its job again. */
static Urgency urgency_of_job(const AmyJob *job) {
  if (!job->unit || job->kind == JOB_HEADERS || job->kind == JOB_QUERY) return URGENCY_CURSOR;
  if (job->kind == JOB_SEARCH) return urgency_of_searches(job->document);
  if (unit_is_at_cursor(job->document, job->unit) || queries_wait_for(job->document, job->unit))
    return URGENCY_CURSOR;
  return urgency_of_bodies(job->document);
}

/* ---- Making room ---- */

/* The least urgent one that has lost the least work; NULL if a worker is about to be free anyway. */
static AmyJob *most_dispensable(const AmyWorkspace *workspace) {
  AmyJob *chosen = NULL;
  Urgency least = URGENCY_CURSOR;
  for (size_t i = 0; i < workspace->jobs.count; i++) {
    AmyJob *job = workspace->jobs.items[i];
    if (atomic_load(&job->cancelled) ||
        (job->kind == JOB_HEADERS && job->document && job->document->schedule.serves_focus))
      return NULL;
    Urgency urgency = urgency_of_job(job);
    if (urgency < least || (urgency == least && chosen && job->start_time < chosen->start_time)) continue;
    chosen = job;
    least = urgency;
  }
  return chosen;
}

/* Called while every worker is taken. The job that is cancelled starts again later. A proof gives way only to
 * what the user is looking at; a search also to any other proof. */
static void make_room(AmyWorkspace *workspace) {
  AmyJob *job = most_dispensable(workspace);
  Urgency waiting = job ? most_urgent_waiting(workspace) : URGENCY_NONE;
  if (!job || waiting >= urgency_of_job(job)) return;
  if (job->kind == JOB_SEARCH || waiting <= URGENCY_FOCUS_SEARCH) job_abandon(job);
}

/* ---- Taking ---- */

static AmyJob *take_with_urgency(const AmyWorkspace *workspace, Urgency urgency) {
  AmyJob *job = NULL;
  if (workspace->focus && urgency == URGENCY_FOCUS_SEARCH) job = search_job_take(workspace->focus);
  for (size_t i = 0; i < workspace->documents.count && !job; i++) {
    AmyDocument *document = workspace->documents.items[i];
    if (urgency == urgency_of_bodies(document))
      job = take_body(document);
    else if (urgency == urgency_of_searches(document))
      job = search_job_take(document);
  }
  return job;
}

/* A search waits while more urgent proofs do, even if none of those can start yet. */
static AmyJob *take_most_urgent(const AmyWorkspace *workspace) {
  AmyJob *job = NULL;
  for (Urgency urgency = URGENCY_FOCUS; urgency < URGENCY_NONE && !job; urgency++) {
    bool is_search = urgency == URGENCY_FOCUS_SEARCH || urgency == URGENCY_SEARCH;
    if (!is_search || most_urgent_waiting(workspace) == urgency) job = take_with_urgency(workspace, urgency);
  }
  return job;
}

AmyJob *amy_job_take(AmyWorkspace *workspace, bool queries_only) {
  workspace_update(workspace);
  if (workspace->is_stopped) return NULL;
  bool query_needs_headers = false;
  AmyJob *job = query_job_take(workspace, &query_needs_headers);
  if (!job && (query_needs_headers || !queries_only)) job = header_job_take(workspace);
  if (job) return job;
  mark_imports_of_focus(workspace);
  if (!queries_only) return take_most_urgent(workspace);
  make_room(workspace);
  return NULL;
}

void amy_check_all(AmyWorkspace *workspace) {
  for (AmyJob *job = amy_job_take(workspace, false); job; job = amy_job_take(workspace, false)) {
    amy_job_run(job);
    amy_job_finish(job);
  }
}

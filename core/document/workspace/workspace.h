/* workspace.h: the owner's state, which the files of this layer share. No job ever reads it.
 *
 * A document is a list of units, one for each declaration. Its table is right for the first `surveyed` of
 * them. An edit that changes a header lowers that number, and a header pass raises it again; an edit that
 * changes only a proof leaves the table alone. Calls that change text only take a note: workspace_update,
 * which every call that reads or schedules begins with, draws the consequences. */
#ifndef DOCUMENT_WORKSPACE_WORKSPACE_H
#define DOCUMENT_WORKSPACE_WORKSPACE_H

#include "document/check/header_pass.h"
#include "document/query/reply.h"
#include "document/text/buffer.h"
#include "document/text/disk.h"

enum { DECLARATION_LIMIT = 500000, STATE_CACHE_LIMIT = 4, NOTIFY_FRACTION = 16, STALE_KEY_LIMIT = 32 };

typedef struct Query Query;
typedef struct Report Report;

/* Where an import leads. With neither a target nor a problem, its path is not written out yet. */
typedef struct Link {
  AmyDocument *target;
  const char *problem; /* A static phrase. */
  uint64_t generation; /* Of the target, when it was last looked at. */
} Link;

/* The sets of units that a document keeps, so that an edit needs no pass over all of them. */
typedef enum UnitSet {
  UNITS_UNCHECKED,    /* It needs its body. */
  UNITS_REPORTED,     /* It may give a diagnostic. */
  UNITS_CITING,       /* Its proof rests on promises. */
  UNITS_UNPROPAGATED, /* Its status may have changed, and that has not been passed on to its users. */
  UNITS_UNPUBLISHED,  /* The same, and amy_theorem_changes has not looked. */
  UNIT_SET_COUNT,
} UnitSet;

/* What the background search of a statement looks for. */
typedef struct SearchAims {
  bool counterexample, vacuity;
} SearchAims;

struct Unit {
  uint32_t place, start, reach;
  uint32_t theorems_before; /* Named ones. */
  DeclarationKind kind;
  bool needs_body;      /* It has one, and `body` is missing or out of date. */
  bool has_diagnostics; /* Spares a report the visit to each result. */
  bool is_named_theorem;
  AmyStatus published_status;     /* By amy_theorem_changes, */
  bool published_warning;         /* as is this. */
  uint32_t slots[UNIT_SET_COUNT]; /* From 1; 0 if it is not on that set. */
  const Promise *promise;         /* Of `header`, or NULL. */
  Source *source;
  BloomFilter filter; /* Of its header, its body and its search. */

  /* These have the tokens of `source`. From `surveyed` on, they may rest on names that have changed. */
  Header *header;
  Body *body;

  DeclarationState
      *state; /* Of the body, or of an earlier version of it: kept for queries and for the next run. */
  AmyJob *body_job, *query_job;
  struct {
    bool is_needed;
    SearchAims done;
    char *counterexample; /* To the statement in `header`, or NULL. */
    Body *result;         /* What the last one asked the scope, and its warnings; or NULL. */
    AmyJob *job;
  } search;
  HeaderPassItem *pass_item;
  Link link;
};

typedef VECTOR(Unit *) Units;
typedef VECTOR(AmyDocument *) Documents;

/* How a document stood at the last amy_theorem_changes. */
typedef struct Published {
  size_t theorem_count, line_count;
  size_t head, tail; /* This many units at either end have not been cut again since. */
} Published;

struct AmyDocument {
  AmyWorkspace *workspace;
  void *tag;
  char *path;     /* Canonical; NULL if it has none. */
  bool is_open;   /* By the caller; otherwise it is here only while it is imported. */
  bool is_buffer; /* Its text comes from the caller, and not from the disk. */
  FileStamp stamp;
  bool is_stale;      /* See amy_document_set_stale. */
  bool is_shadowed;   /* Importers see another document with its path. */
  uint64_t edit_time; /* Of two buffers with one path, importers see the one that was edited last. */

  Buffer *buffer;
  bool is_edited;                        /* Since the units were cut; then */
  size_t untouched_head, untouched_tail; /* this many bytes at either end are as they were. */
  size_t split_length;                   /* Of the text that they were cut from. */

  Units units, imports;
  Units sets[UNIT_SET_COUNT]; /* In no order. */
  size_t theorem_count;
  uint32_t longest_reach; /* That a unit has ever had. */
  const char *excess;     /* The limit that it is past, or NULL. Then it has no units. */
  bool is_library, is_private;
  bool is_foreign_library; /* It is a `#library` file, but it or an import differs from the checker's own. */

  Table *table;
  size_t surveyed, intact_tail;
  bool needs_whole_table;
  size_t stale_key_count;
  BloomKey stale_keys[STALE_KEY_LIMIT]; /* Changed since the results in the tail were confirmed. */
  bool is_surveyed;                     /* To the end: importers may use the table. */
  uint64_t generation;                  /* Goes up when that stops being so. */
  AmyJob *header_job;

  size_t bodies_needed, diagnosed_units;
  size_t searches_needed, search_place;
  size_t cursor;
  struct {
    bool is_set;
    size_t center, low, high; /* No unit from `low` up to `high` is waiting for a worker. */
  } frontier;

  bool serves_focus;    /* It is the focus, or an import of it. Only the scheduler keeps this current. */
  bool is_busy;         /* It or an import is still being checked. */
  bool is_dirty;        /* Its report is out of date. */
  bool should_notify;   /* The caller should hear of that. */
  bool is_changed;      /* amy_next_changed owes it. */
  size_t quiet_results; /* Since it was last newsworthy. */
  Report *report;

  Published published;
};

typedef enum JobKind { JOB_HEADERS, JOB_BODY, JOB_QUERY, JOB_SEARCH } JobKind;

struct AmyJob {
  JobKind kind;
  atomic_bool cancelled;

  /* Only for the owner, which clears them when they go. */
  AmyWorkspace *workspace;
  AmyDocument *document;
  Unit *unit;
  Query *query;
  uint64_t start_time;
  bool is_overtaken;   /* By an edit to its proof: only its state is still wanted. */
  size_t valid_places; /* Of a header pass: edits have left this many of its items where they were. */

  HeaderPass pass;
  Setting setting; /* This and the next two are held. */
  Source *source;
  Header *header;
  bool caches_state;
  SearchAims aims;
  AmyQuestion question;
  uint32_t offset;

  bool finished; /* It was run, and not cancelled. */
  DeclarationState *state;
  Body *body;
  Reply reply;
  char *counterexample;
};

struct AmyWorkspace {
  Library library;
  double budget_factor;
  AmyCounters counters;
  bool is_stopped, indexes;
  uint64_t clock; /* Counts edits and jobs, to put them in order. */

  Documents documents; /* After an update, each comes after those that it imports. */
  AmyDocument *focus;  /* Where the last edit or query was, or NULL. */
  bool needs_splitting, needs_linking, needs_propagating;

  VECTOR(AmyJob *) jobs; /* Taken and not finished. */
  Units state_cache;     /* Those with a state, the latest last. */
  VECTOR(Query *) queries;
  Query *delivered; /* Its answer is still the caller's to read. */
};

/* ---- workspace.c ---- */

void workspace_update(AmyWorkspace *workspace);

AmyDocument *document_create(AmyWorkspace *workspace, const char *path);
void document_destroy(AmyDocument *document);

/* Brings the text of a document that is no buffer up to date. NULL, or why it cannot be read. */
const char *document_read(AmyDocument *document);

/* Notes that its results have changed. */
void document_mark_dirty(AmyDocument *document, bool should_notify);

void document_set_cursor(AmyDocument *document, size_t offset);
size_t document_line_of(const AmyDocument *document, size_t offset); /* From 1. */
Setting document_setting(const AmyDocument *document, size_t place);

/* ---- units.c ---- */

/* Cuts the edited part of the text into units again. Those with the same tokens keep their results. */
void document_split(AmyDocument *document);
void document_drop_units(AmyDocument *document);

/* NULL only if there is none. */
Unit *document_unit_at(const AmyDocument *document, size_t offset);

/* These take over the caller's hold. */
void unit_set_header(AmyDocument *document, Unit *unit, Header *header);
void unit_set_body(AmyDocument *document, Unit *unit, Body *body);
void unit_set_needs_body(AmyDocument *document, Unit *unit, bool needs_body);

/* Follows every change to the results that it holds. */
void unit_sum_up_results(AmyDocument *document, Unit *unit);

/* Notes that its status may have changed. */
void unit_mark_status_changed(AmyDocument *document, Unit *unit);

void unit_set_membership(AmyDocument *document, UnitSet set, Unit *unit, bool is_member);
void unit_set_clear(AmyDocument *document, UnitSet set);

/* A copy, in the order of the text. */
Units unit_set_sorted(Arena *arena, const AmyDocument *document, UnitSet set);

/* The name after the keyword; of an import, the path. NULL if there is none. */
const char *unit_name(Arena *arena, const Unit *unit);

/* Where a span of one of the unit's results is in the document now. */
AmyRange unit_range(const Unit *unit, const Source *origin, Span span);
AmyRange unit_name_range(const Unit *unit);

/* ---- imports.c ---- */

/* Finds the target of every import, reading files as needed; orders the documents, and frees those that
 * nothing needs. */
void workspace_link(AmyWorkspace *workspace);

/* ---- surveying.c ---- */

/* Notes that the scope may have changed for the units from `place` on. The last `intact_tail` of them are
 * the ones that were last before. */
void document_invalidate(AmyDocument *document, size_t place, size_t intact_tail);

bool document_can_pass_headers(const AmyDocument *document);
AmyJob *header_job_take(AmyWorkspace *workspace);
void header_job_finish(AmyJob *job);

/* ---- jobs.c ---- */

AmyJob *job_create(JobKind kind, AmyDocument *document);
AmyJob *job_for_unit(JobKind kind, AmyDocument *document, Unit *unit);
AmyJob *job_for_body(AmyDocument *document, Unit *unit, bool caches_state);

/* Runs header passes on this thread until every table is complete. */
void workspace_check_headers(AmyWorkspace *workspace);

/* Cancels a job for a unit, and makes the owner ignore what comes of it. Ignores NULL. */
void job_abandon(AmyJob *job);

/* The same, except that a state which the job has goes back to the unit, whose next job waits for that. */
void job_overtake(AmyJob *job);

/* ---- schedule.c ---- */

bool unit_is_at_cursor(const AmyDocument *document, const Unit *unit);

/* ---- queries.c ---- */

/* A job that a query waits for, if one can start. Sets `needs_headers` if a query waits for a table. */
AmyJob *queries_take_job(AmyWorkspace *workspace, bool *needs_headers);
bool queries_wait_for(const AmyDocument *document, const Unit *unit);
void query_take_reply(AmyJob *job);
void query_detach(AmyJob *job);

void queries_follow_edit(AmyDocument *document, Change change);
void queries_follow_close(AmyDocument *document);

/* Answers that have not been collected are worked out again. */
void queries_reopen(AmyWorkspace *workspace);
void queries_destroy(AmyWorkspace *workspace);

/* Keeps the state of the unit's body, perhaps in place of an older one. */
void state_cache_put(AmyWorkspace *workspace, Unit *unit, DeclarationState *state);
DeclarationState *state_cache_take(AmyWorkspace *workspace, Unit *unit);
void state_cache_drop(AmyWorkspace *workspace, Unit *unit);

/* ---- search.c ---- */

/* NULL unless the unit is a theorem that lacks a proof, and one was found. */
const char *unit_counterexample(const Unit *unit);

/* The warnings that the unit's assumptions cannot hold, or NULL. */
const Findings *unit_vacuity(const Unit *unit);

/* The first follows every change to a unit's results; the second precedes a change of its header. */
void unit_review_search(AmyDocument *document, Unit *unit);
void unit_forget_search(Unit *unit);

/* Has the search run again if the document's table gives it other answers now. */
void unit_confirm_search(AmyDocument *document, Unit *unit);

AmyJob *search_take_job(AmyDocument *document);
bool search_run(AmyJob *job);
void search_finish(AmyJob *job);

/* ---- report.c ---- */

void report_destroy(Report *report);

#endif

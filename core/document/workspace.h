/* workspace.h: the owner's state, which the files of this layer share. No job ever reads it.
 *
 * A document is a list of units, one for each declaration. Its table is right for the first `surveyed` of
 * them. An edit that changes a header lowers that number, and a survey raises it again; an edit that changes
 * only a proof leaves the table alone. Calls that change text only take a note: workspace_update, which every
 * call that reads or schedules begins with, draws the consequences. */
#ifndef DOCUMENT_WORKSPACE_H
#define DOCUMENT_WORKSPACE_H

#include "document/buffer.h"
#include "document/disk.h"
#include "document/reply.h"
#include "document/survey.h"

enum { DECLARATION_LIMIT = 500000, KEPT_STUDY_LIMIT = 4, NEWS_FRACTION = 16, STALE_KEY_LIMIT = 32 };

typedef struct Query Query;
typedef struct Report Report;

/* Where an import leads. With neither a target nor a problem, its path is not written out yet. */
typedef struct Link {
  AmyDocument *target;
  const char *problem; /* A static phrase. */
  uint64_t generation; /* Of the target, when it was last looked at. */
} Link;

/* The sets of units that a document keeps, so that an edit needs no pass over all of them. */
typedef enum Roster {
  ROSTER_NEEDY,    /* It needs its body. */
  ROSTER_REPORTED, /* It may give a diagnostic. */
  ROSTER_CITING,   /* Its proof rests on promises. */
  ROSTER_UNSPREAD, /* Its status may have changed, and that has not been passed on to its users. */
  ROSTER_UNTOLD,   /* The same, and amy_theorem_changes has not looked. */
  ROSTER_COUNT,
} Roster;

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
  AmyStatus told_status;        /* By amy_theorem_changes, */
  bool told_warning;            /* as is this. */
  uint32_t slots[ROSTER_COUNT]; /* From 1; 0 if it is not on that roster. */
  const Promise *promise;       /* Of `header`, or NULL. */
  Source *source;
  Sieve sieve; /* Of its header, its body and its search. */

  /* These have the tokens of `source`. From `surveyed` on, they may rest on names that have changed. */
  Header *header;
  Body *body;

  Study *study; /* Of the body, or of an earlier version of it: kept for queries and for the next run. */
  AmyJob *body_job, *query_job;
  struct {
    bool is_needed;
    SearchAims done;
    char *counterexample; /* To the statement in `header`, or NULL. */
    Body *result;         /* What the last one asked the scope, and its warnings; or NULL. */
    AmyJob *job;
  } search;
  SurveyItem *survey_item;
  Link link;
};

typedef VECTOR(Unit *) Units;
typedef VECTOR(AmyDocument *) Documents;

/* How a document stood at the last amy_theorem_changes. */
typedef struct Told {
  size_t theorem_count, line_count;
  size_t head, tail; /* This many units at either end have not been cut again since. */
} Told;

struct AmyDocument {
  AmyWorkspace *workspace;
  void *tag;
  char *path;     /* Canonical; NULL if it has none. */
  bool is_open;   /* By the caller; otherwise it is here only while it is imported. */
  bool is_buffer; /* Its text comes from the caller, and not from the disk. */
  FileStamp stamp;
  bool is_stale;      /* See amy_document_set_stale. */
  bool is_eclipsed;   /* Importers see another document with its path. */
  uint64_t edit_time; /* Of two buffers with one path, importers see the one that was edited last. */

  Buffer *buffer;
  bool is_edited;                        /* Since the units were cut; then */
  size_t untouched_head, untouched_tail; /* this many bytes at either end are as they were. */
  size_t cut_length;                     /* Of the text that they were cut from. */

  Units units, imports;
  Units rosters[ROSTER_COUNT]; /* In no order. */
  size_t theorem_count;
  uint32_t longest_reach; /* That a unit has ever had. */
  const char *excess;     /* The limit that it is past, or NULL. Then it has no units. */
  bool is_library, is_private;
  bool is_foreign_library; /* It is a `#library` file, but it or an import differs from the checker's own. */

  Table *table;
  size_t surveyed, intact_tail;
  bool needs_whole_table;
  size_t stale_key_count;
  SieveKey stale_keys[STALE_KEY_LIMIT]; /* Changed since the results in the tail were confirmed. */
  bool is_surveyed;                     /* To the end: importers may use the table. */
  uint64_t generation;                  /* Goes up when that stops being so. */
  AmyJob *survey_job;

  size_t bodies_needed, diagnosed_units;
  size_t searches_needed, search_place;
  size_t cursor;
  struct {
    bool is_set;
    size_t center, low, high; /* No unit from `low` up to `high` is waiting for a worker. */
  } frontier;

  bool serves_focus;    /* It is the focus, or an import of it. Only the scheduler keeps this current. */
  bool is_busy;         /* It or an import is still being checked. */
  bool is_touched;      /* Its report is out of date. */
  bool is_newsworthy;   /* The caller should hear of that. */
  bool is_changed;      /* amy_next_changed owes it. */
  size_t quiet_results; /* Since it was last newsworthy. */
  Report *report;

  Told told;
};

typedef enum JobKind { JOB_SURVEY, JOB_BODY, JOB_QUERY, JOB_SEARCH } JobKind;

struct AmyJob {
  JobKind kind;
  atomic_bool cancelled;

  /* Only for the owner, which clears them when they go. */
  AmyWorkspace *workspace;
  AmyDocument *document;
  Unit *unit;
  Query *query;
  uint64_t start_time;
  bool is_overtaken;   /* By an edit to its proof: only its study is still wanted. */
  size_t valid_places; /* Of a survey: edits have left this many of its items where they were. */

  Survey survey;
  Setting setting; /* This and the next two are held. */
  Source *source;
  Header *header;
  bool keeps_study;
  SearchAims aims;
  AmyQuestion question;
  uint32_t offset;

  bool finished; /* It was run, and not cancelled. */
  Study *study;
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
  bool needs_cutting, needs_linking, needs_spreading;

  VECTOR(AmyJob *) jobs; /* Taken and not finished. */
  Units studied;         /* Those with a study, the latest last. */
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
void document_touch(AmyDocument *document, bool is_newsworthy);

void document_set_cursor(AmyDocument *document, size_t offset);
size_t document_line_of(const AmyDocument *document, size_t offset); /* From 1. */
Setting document_setting(const AmyDocument *document, size_t place);

/* ---- units.c ---- */

/* Cuts the edited part of the text into units again. Those with the same tokens keep their results. */
void document_cut(AmyDocument *document);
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
void unit_stamp(AmyDocument *document, Unit *unit);

void roster_set(AmyDocument *document, Roster roster, Unit *unit, bool is_member);
void roster_clear(AmyDocument *document, Roster roster);

/* A copy, in the order of the text. */
Units roster_sorted(Arena *arena, const AmyDocument *document, Roster roster);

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

bool document_can_survey(const AmyDocument *document);
AmyJob *surveys_take_job(AmyWorkspace *workspace);
void survey_finish(AmyJob *job);

/* ---- jobs.c ---- */

AmyJob *job_create(JobKind kind, AmyDocument *document);
AmyJob *job_for_unit(JobKind kind, AmyDocument *document, Unit *unit);
AmyJob *job_for_body(AmyDocument *document, Unit *unit, bool keeps_study);

/* Runs surveys on this thread until every table is complete. */
void workspace_survey_all(AmyWorkspace *workspace);

/* Cancels a job for a unit, and makes the owner ignore what comes of it. Ignores NULL. */
void job_abandon(AmyJob *job);

/* The same, except that a study which the job has goes back to the unit, whose next job waits for that. */
void job_overtake(AmyJob *job);

/* ---- schedule.c ---- */

bool unit_is_at_cursor(const AmyDocument *document, const Unit *unit);

/* ---- queries.c ---- */

/* A job that a query waits for, if one can start. Sets `needs_survey` if a query waits for a table. */
AmyJob *queries_take_job(AmyWorkspace *workspace, bool *needs_survey);
bool queries_wait_for(const AmyDocument *document, const Unit *unit);
void query_take_reply(AmyJob *job);
void query_detach(AmyJob *job);

void queries_follow_edit(AmyDocument *document, Change change);
void queries_follow_close(AmyDocument *document);

/* Answers that have not been collected are worked out again. */
void queries_reopen(AmyWorkspace *workspace);
void queries_destroy(AmyWorkspace *workspace);

/* Keeps the study of the unit's body, perhaps in place of an older one. */
void unit_keep_study(AmyWorkspace *workspace, Unit *unit, Study *study);
Study *unit_take_study(AmyWorkspace *workspace, Unit *unit);
void unit_drop_study(AmyWorkspace *workspace, Unit *unit);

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

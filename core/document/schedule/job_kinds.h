/* job_kinds.h: the four kinds of job. The owner takes one, a worker runs it, and the owner finishes it, which
 * takes its result in or frees it. A `run` returns false if it was cancelled. */
#ifndef DOCUMENT_SCHEDULE_JOB_KINDS_H
#define DOCUMENT_SCHEDULE_JOB_KINDS_H

#include "document/schedule/job_kinds.h"
#include "document/workspace/job.h"

/* ---- header_job.c ---- */

bool header_job_can_start(const AmyDocument *document);
AmyJob *header_job_take(AmyWorkspace *workspace);
bool header_job_run(AmyJob *job);
void header_job_finish(AmyJob *job);

/* ---- body_job.c ---- */

AmyJob *body_job_create(AmyDocument *document, Unit *unit, bool caches_state);
bool body_job_run(AmyJob *job);
void body_job_finish(AmyJob *job);

/* ---- query_job.c ---- */

/* A job that a query waits for, if one can start. Sets `needs_headers` if a query waits for a table. */
AmyJob *query_job_take(AmyWorkspace *workspace, bool *needs_headers);
bool query_job_run(AmyJob *job);
void query_job_finish(AmyJob *job);

/* ---- search_job.c ---- */

AmyJob *search_job_take(AmyDocument *document);
bool search_job_run(AmyJob *job);
void search_job_finish(AmyJob *job);

#endif

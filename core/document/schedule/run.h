/* run.h: running a job of any kind, and finishing it. Only amy_job_run is on a worker's thread. */
#ifndef DOCUMENT_SCHEDULE_RUN_H
#define DOCUMENT_SCHEDULE_RUN_H

#include "amaryllis.h"
#include "document/schedule/run.h"

/* Runs header passes on this thread until every table is complete. */
void workspace_check_headers(AmyWorkspace *workspace);

#endif

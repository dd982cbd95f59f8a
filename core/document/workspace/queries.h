/* queries.h: the queries that are on their way to an answer, and how they follow changes to the workspace. */
#ifndef DOCUMENT_WORKSPACE_QUERIES_H
#define DOCUMENT_WORKSPACE_QUERIES_H

#include "document/workspace/job.h"

bool queries_wait_for(const AmyDocument *document, const Unit *unit);

void queries_follow_edit(AmyDocument *document, Change change);
void queries_follow_close(AmyDocument *document);

/* Answers that have not been collected are worked out again. */
void queries_reopen(AmyWorkspace *workspace);

/* Ignores NULL. */
void query_destroy(Query *query);
void queries_destroy(AmyWorkspace *workspace);

#endif

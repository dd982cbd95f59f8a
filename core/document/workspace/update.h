/* update.h: the life of a workspace, and bringing it up to date after edits. */
#ifndef DOCUMENT_WORKSPACE_UPDATE_H
#define DOCUMENT_WORKSPACE_UPDATE_H

#include "document/workspace/document.h"

/* Splits what was edited, links imports, and carries changes to importers. Every call that reads results or
 * schedules work begins with this. */
void workspace_update(AmyWorkspace *workspace);

#endif

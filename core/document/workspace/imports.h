/* imports.h: the graph of imports. */
#ifndef DOCUMENT_WORKSPACE_IMPORTS_H
#define DOCUMENT_WORKSPACE_IMPORTS_H

#include "document/workspace/document.h"

/* Finds the target of every import, reading files as needed; orders the documents, and frees those that
 * nothing needs. */
void workspace_link(AmyWorkspace *workspace);

#endif

/* files.h: opening, editing and closing documents. A call that changes text only takes a note, and
 * workspace_update draws the consequences. */
#ifndef DOCUMENT_WORKSPACE_FILES_H
#define DOCUMENT_WORKSPACE_FILES_H

#include "document/workspace/document.h"

AmyDocument *document_create(AmyWorkspace *workspace, const char *path);
void document_destroy(AmyDocument *document);

/* Brings the text of a document that is no buffer up to date. NULL, or why it cannot be read. */
const char *document_read(AmyDocument *document);

#endif

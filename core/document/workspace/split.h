/* split.h: splitting a document into units, and carrying results from the old units over to the new ones. */
#ifndef DOCUMENT_WORKSPACE_SPLIT_H
#define DOCUMENT_WORKSPACE_SPLIT_H

#include "document/workspace/document.h"

/* Splits the edited part of the text again. Units with the same tokens keep their results. */
void document_split(AmyDocument *document);

void document_drop_units(AmyDocument *document);

#endif

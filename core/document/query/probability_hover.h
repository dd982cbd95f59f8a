/* probability_hover.h: the part of a hover that shows probabilities. Finds what is at a place, and has it
 * explained. */
#ifndef DOCUMENT_QUERY_PROBABILITY_HOVER_H
#define DOCUMENT_QUERY_PROBABILITY_HOVER_H

#include "document/query/reply.h"

/* Whether the name at `offset` is a variable that its step introduces. */
bool hover_find_introduced_name(DeclarationState *state, uint32_t offset, Mention *mention);

/* These add pieces to the reply, or none. */
void hover_explain_name(Reply *reply, DeclarationState *state, Mention mention);

/* For a place that is no name. Returns what it has explained, or else an empty span. */
Span hover_explain_phrase(Reply *reply, DeclarationState *state, uint32_t offset);

bool hover_explain_step(Reply *reply, ProofRun *run, uint32_t offset);

#endif

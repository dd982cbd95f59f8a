/* insight.h: the part of a hover that shows probabilities. Finds what is at a place, and has it explained. */
#ifndef DOCUMENT_INSIGHT_H
#define DOCUMENT_INSIGHT_H

#include "document/reply.h"

/* Whether the name at `offset` is a variable that its step introduces. */
bool insight_find_name(Study *study, uint32_t offset, Mention *mention);

/* These add pieces to the reply, or none. */
void insight_on_name(Reply *reply, Study *study, Mention mention);

/* For a place that is no name. Returns what it has explained, or else an empty span. */
Span insight_on_phrase(Reply *reply, Study *study, uint32_t offset);

bool insight_on_step(Reply *reply, ProofRun *run, uint32_t offset);

#endif

/* goal_reply.h: the goals at a place, as an answer or as a hover, and the verdict that goes with them. */
#ifndef DOCUMENT_QUERY_GOAL_REPLY_H
#define DOCUMENT_QUERY_GOAL_REPLY_H

#include "document/query/reply.h"

/* On a worker. A place in the statement gets the first goal. */
void reply_with_goals(Reply *reply, DeclarationState *state, uint32_t offset);

/* On a worker. Finds nothing outside a proof. */
void reply_with_goal_hover(Reply *reply, DeclarationState *state, uint32_t offset);

/* On the owner, as the answer is handed out: only then is the theorem's status known. Ignores NULL. */
void reply_add_verdict(Reply *reply, AmyQuestion question, const AmyVerdict *verdict);

#endif

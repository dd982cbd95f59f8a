/* formatting.h: `textDocument/formatting`. Requests wait in line, and each formats a copy of the text on a
 * thread with a large stack. One whose document changes meanwhile starts again: its edits would not fit. */
#ifndef SERVER_FORMATTING_H
#define SERVER_FORMATTING_H

#include "server/session.h"

void formatting_start(Session *session, const char *id, const Buffer *buffer);

/* Before a buffer is freed. */
void formatting_follow_close(Session *session, const Buffer *buffer);

/* With NULL, all of them. A request leaves `session->formattings` when its thread has ended. */
void formatting_cancel(Session *session, const char *id);

#endif

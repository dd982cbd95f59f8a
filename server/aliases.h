/* aliases.h: the client's names for files. The workspace knows a file by its canonical path, but an editor
 * that came to it through a symbolic link would take that path for a second file. */
#ifndef SERVER_ALIASES_H
#define SERVER_ALIASES_H

#include "server/session.h"

/* That of its buffer, else a path under a workspace folder, else one beside an open file. The context is the
 * session. */
LspUriFinder aliases_find_uri;

/* Links and imports can change at any time, so what was found out lasts for one turn of the loop. */
void aliases_forget(Session *session);

#endif

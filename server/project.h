/* project.h: the files that the editor has not opened. They are loaded only while a request needs them. */
#ifndef SERVER_PROJECT_H
#define SERVER_PROJECT_H

#include "server/session.h"

/* From the parameters of `initialize`, and the event of `workspace/didChangeWorkspaceFolders`. */
void project_start(Session *session, const cJSON *params);
void project_change_folders(Session *session, const cJSON *event);
void project_close(Session *session);

/* The workspace folders, as the client spells them; NULL past the last. */
const char *project_folder(const Session *session, size_t index);

/* Loads the `.amy` files under the workspace folders, and those beside open documents. Returns NULL, or why
 * some may be missing. Does nothing if they are loaded. */
const char *project_load(Session *session);
void project_unload(Session *session);

/* After project_load: also loads the files that import the document from the folders around it, since a
 * workspace folder may be only a part of the project. */
void project_load_importers(Session *session, const AmyDocument *imported);

/* NULL, or the folder in which that search reached its limit. */
const char *project_unsearched_folder(const Session *session);

/* The files that were loaded; NULL past the last. */
AmyDocument *project_file(const Session *session, size_t index);

/* As the client knows it, or would. */
LspDocument project_describe(Arena *arena, Session *session, AmyDocument *document);

typedef struct FolderEntry {
  const char *name;
  bool is_folder;
} FolderEntry;

typedef VECTOR(FolderEntry) FolderEntries;

/* The folders and `.amy` files in a folder that are not hidden, by name. Takes one from `allowance` for each
 * entry that it looks at, and stops at 0. */
FolderEntries project_list(Arena *arena, const char *folder, size_t *allowance);

/* Of a path that has a slash. */
const char *path_folder(Arena *arena, const char *path);

#endif

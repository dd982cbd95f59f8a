#include "server/project.h"

#include "base/map.h"
#include "editor.h"
#include "protocol/uri.h"
#include "server/aliases.h"

#include <dirent.h>
#include <stdlib.h>
#include <sys/stat.h>

enum { ENTRY_LIMIT = 50000, FILE_LIMIT = 2000, OUTER_ENTRY_LIMIT = 20000, OUTER_LEVELS = 3 };

typedef VECTOR(const char *) Folders;

struct Project {
  Arena arena; /* Holds the project itself. */
  Folders folders;

  Arena loading; /* Holds the rest. */
  bool is_loaded;
  const char *problem;
  VECTOR(AmyDocument *) files;
  TextMap visited, covered; /* Folders: of the current walk, and of that over the workspace. */
  size_t allowance;
  Map searched; /* The documents whose importers have been looked for outside the folders. */
  const char *unsearched;
};

/* ---- Workspace folders ---- */

static void remove_folder(Project *project, const char *path) {
  size_t kept = 0;
  for (size_t i = 0; i < project->folders.count; i++)
    if (!text_equal(project->folders.items[i], path))
      project->folders.items[kept++] = project->folders.items[i];
  project->folders.count = kept;
}

static void set_folder(Project *project, const cJSON *uri, bool is_added) {
  const char *path = json_string(uri) ? uri_to_path(&project->arena, json_string(uri)) : NULL;
  if (path) remove_folder(project, path);
  if (path && is_added) VECTOR_PUSH(&project->arena, &project->folders, path);
}

static void set_folders(Project *project, const cJSON *list, bool is_added) {
  for (const cJSON *folder = cJSON_IsArray(list) ? list->child : NULL; folder; folder = folder->next)
    set_folder(project, json_get(folder, "uri"), is_added);
}

void project_start(Session *session, const cJSON *params) {
  Arena arena = {0};
  Project *project = session->project = ARENA_NEW(&arena, Project);
  project->arena = arena;
  set_folders(project, json_get(params, "workspaceFolders"), true);
  if (project->folders.count == 0) set_folder(project, json_get(params, "rootUri"), true);
}

void project_change_folders(Session *session, const cJSON *event) {
  project_unload(session);
  set_folders(session->project, json_get(event, "removed"), false);
  set_folders(session->project, json_get(event, "added"), true);
}

const char *project_folder(const Session *session, size_t index) {
  return index < session->project->folders.count ? session->project->folders.items[index] : NULL;
}

void project_close(Session *session) {
  if (!session->project) return;
  project_unload(session);
  Arena arena = session->project->arena;
  arena_release(&arena);
  session->project = NULL;
}

/* ---- The disk ---- */

const char *path_folder(Arena *arena, const char *path) {
  return text_from_bytes(arena, path, (size_t)(strrchr(path, '/') - path) + 1);
}

static int compare_entries(const void *left, const void *right) {
  return strcmp(((const FolderEntry *)left)->name, ((const FolderEntry *)right)->name);
}

FolderEntries project_list(Arena *arena, const char *folder, size_t *allowance) {
  FolderEntries entries = {0};
  DIR *stream = opendir(folder);
  if (!stream) return entries;
  for (const struct dirent *entry = NULL; *allowance > 0 && (entry = readdir(stream)); --*allowance) {
    struct stat status;
    if (entry->d_name[0] == '.' || fstatat(dirfd(stream), entry->d_name, &status, 0) != 0) continue;
    const char *dot = strrchr(entry->d_name, '.');
    if (S_ISDIR(status.st_mode) || (S_ISREG(status.st_mode) && dot && text_equal(dot, ".amy")))
      VECTOR_PUSH(arena, &entries, (FolderEntry){text_copy(arena, entry->d_name), S_ISDIR(status.st_mode)});
  }
  closedir(stream);
  if (entries.count > 1) qsort(entries.items, entries.count, sizeof(FolderEntry), compare_entries);
  return entries;
}

/* ---- Loading ---- */

static void load_file(Session *session, const char *path) {
  Project *project = session->project;
  if (project->problem || editor_has_open(session->workspace, path)) return;
  if (project->files.count == FILE_LIMIT) {
    project->problem = "the workspace folders hold more than 2,000 `.amy` files";
    return;
  }
  const char *problem = NULL;
  AmyDocument *document = amy_document_load(session->workspace, path, NULL, &problem);
  if (document) VECTOR_PUSH(&project->loading, &project->files, document);
}

static bool is_link(const char *path) {
  struct stat status;
  return lstat(path, &status) == 0 && S_ISLNK(status.st_mode);
}

/* Links to folders are not followed: they lead out of the project, or round in a circle. */
static void load_folder(Session *session, const char *folder, bool descends) {
  Project *project = session->project;
  if (project->problem || text_map_get(&project->visited, folder) || text_map_get(&project->covered, folder))
    return;
  text_map_put(&project->loading, &project->visited, folder, folder);
  FolderEntries entries = project_list(&project->loading, folder, &project->allowance);
  if (project->allowance == 0)
    project->problem = "the workspace folders hold more than 50,000 files and folders";
  for (size_t i = 0; i < entries.count; i++) {
    FolderEntry entry = entries.items[i];
    const char *path = text_format(&project->loading, "%s/%s", folder, entry.name);
    if (!entry.is_folder)
      load_file(session, path);
    else if (descends && !text_equal(entry.name, "node_modules") && !is_link(path))
      load_folder(session, path, true);
  }
}

const char *project_load(Session *session) {
  Project *project = session->project;
  if (project->is_loaded) return project->problem;
  project->is_loaded = true;
  project->allowance = ENTRY_LIMIT;
  for (const Buffer *buffer = session->buffers; buffer; buffer = buffer->next) {
    const char *path = editor_path(buffer->document.source);
    if (path) load_folder(session, path_folder(&project->loading, path), false);
  }
  project->visited = (TextMap){0};
  for (size_t i = 0; i < project->folders.count; i++) {
    char *real = realpath(project->folders.items[i], NULL);
    if (real) load_folder(session, text_copy(&project->loading, real), true);
    free(real);
  }
  project->covered = project->visited;
  return project->problem;
}

/* ---- Importers outside the workspace folders ---- */

/* NULL for a folder that cannot be part of one project: the root, the home folder, or a shared one such as
 * /tmp. */
static const char *enclosing_folder(Arena *arena, const char *path) {
  const char *folder = text_from_bytes(arena, path, (size_t)(strrchr(path, '/') - path));
  struct stat status;
  struct stat home;
  if (!*folder || stat(folder, &status) != 0 || status.st_mode & S_ISVTX) return NULL;
  const char *home_path = getenv("HOME");
  bool is_home = home_path && stat(home_path, &home) == 0 && home.st_dev == status.st_dev &&
                 home.st_ino == status.st_ino;
  return is_home ? NULL : folder;
}

static bool is_repository(Arena *arena, const char *folder) {
  static const char *const MARKS[] = {".git", ".hg", ".jj"};
  struct stat status;
  for (size_t i = 0; i < ARRAY_LENGTH(MARKS); i++)
    if (lstat(text_format(arena, "%s/%s", folder, MARKS[i]), &status) == 0) return true;
  return false;
}

/* The folders around a file, innermost first: up to its repository, or else a few beyond the workspace. */
static Folders folders_around(Project *project, const char *path) {
  Arena *arena = &project->loading;
  Folders folders = {0};
  size_t inside = 0;
  while ((path = enclosing_folder(arena, path))) {
    VECTOR_PUSH(arena, &folders, path);
    if (is_repository(arena, path)) return folders;
    if (folders.count == 1 || text_map_get(&project->covered, path)) inside = folders.count;
  }
  if (folders.count > inside + OUTER_LEVELS) folders.count = inside + OUTER_LEVELS;
  return folders;
}

/* No job starts in between, so the files that are dropped have only been read. */
static void keep_importers(Project *project, size_t first, const AmyDocument *imported) {
  size_t kept = first;
  AmyDocument **files = project->files.items;
  for (size_t i = first; i < project->files.count; i++) {
    AmyDocument *file = files[i];
    if (!editor_depends_on(file, imported)) continue;
    files[i] = files[kept];
    files[kept++] = file;
  }
  while (project->files.count > kept) amy_document_close(files[--project->files.count]);
}

void project_load_importers(Session *session, const AmyDocument *imported) {
  Project *project = session->project;
  const char *path = editor_path(imported);
  if (!path || map_get(&project->searched, imported, 0)) return;
  map_add(&project->loading, &project->searched, imported, 0);
  Folders folders = folders_around(project, path);
  size_t first = project->files.count;
  project->visited = (TextMap){0};
  project->allowance = OUTER_ENTRY_LIMIT;
  for (size_t i = 0; i < folders.count && !project->problem; i++) {
    load_folder(session, folders.items[i], true);
    if (project->problem) project->unsearched = folders.items[i];
  }
  project->problem = NULL;
  keep_importers(project, first, imported);
}

const char *project_unsearched_folder(const Session *session) {
  return session->project->unsearched;
}

/* ---- What has been loaded ---- */

void project_unload(Session *session) {
  Project *project = session->project;
  if (!project || !project->is_loaded) return;
  for (size_t i = 0; i < project->files.count; i++) amy_document_close(project->files.items[i]);
  arena_release(&project->loading);
  *project = (Project){.arena = project->arena, .folders = project->folders};
}

AmyDocument *project_file(const Session *session, size_t index) {
  return index < session->project->files.count ? session->project->files.items[index] : NULL;
}

LspDocument project_describe(Arena *arena, Session *session, AmyDocument *document) {
  const Buffer *buffer = amy_document_tag(document);
  if (buffer) return buffer->document;
  return (LspDocument){.source = document,
                       .uri = aliases_find_uri(session, arena, editor_path(document)),
                       .encoding = session->client.encoding,
                       .client = &session->client,
                       .is_on_disk = true};
}

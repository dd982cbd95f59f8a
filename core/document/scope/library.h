/* library.h: the proof library, as it is laid out in the image and as a workspace looks names up in it. */
#ifndef DOCUMENT_SCOPE_LIBRARY_H
#define DOCUMENT_SCOPE_LIBRARY_H

#include "base/map.h"
#include "elab/known/scope.h"

typedef struct LibraryName {
  Entity entity;
  const char *doc_comment; /* May be NULL. */
  const char *file;        /* Such as "model/semantics.amy". */
  uint32_t line, column;   /* Of the name, from 0, in code points. */
} LibraryName;

typedef struct LibraryFile {
  const char *name, *text;
} LibraryFile;

/* The source, for editors to show; the last entry has no name. It lies beside the image, which is copied at
 * each start, so that it takes no memory until it is read. */
extern const LibraryFile amy_library_files[];

/* The root of the image. */
typedef struct LibraryIndex {
  size_t count;
  const LibraryName *names; /* Oldest first. */
} LibraryIndex;

/* Immutable once loaded. */
typedef struct Library {
  Arena arena;
  const Basis *basis;
  LibraryIndex index;
  size_t file_count;
  const LibraryFile *files;
  TextMap names[NAMES_OF_TERMS + 1]; /* To LibraryName. */
  TextMap hints;                     /* To Entities. */
} Library;

/* Fills a zeroed library. In stage 0, which has no image, it gets a basis and no names. */
void library_load(Library *library);

const LibraryName *library_find(const Library *library, Namespace space, const char *name);
Entities library_hints(const Library *library, const char *key);

#endif

/* library_write.h: turning a checked workspace of `#library` files into the image. Only stage 0 links this.
 */
#ifndef DOCUMENT_BATCH_LIBRARY_WRITE_H
#define DOCUMENT_BATCH_LIBRARY_WRITE_H

#include "amaryllis.h"
#include "document/scope/library.h"
#include "kernel/image_write.h"

/* Every document in the workspace, each after those that it imports. */
AmyDocument *const *library_documents(AmyWorkspace *workspace, size_t *count);
const char *library_document_path(const AmyDocument *document);

/* The entry of `amy_library_files` for a document that `prelude` imports. It borrows from both. */
LibraryFile library_file_of(const AmyDocument *prelude, const AmyDocument *document);

/* Each `axiom`, each `@abstract`, and a missing `#library`: errors that only stage 0 has. */
const AmyDiagnostic *library_objections(Arena *arena, AmyDocument *document, size_t *count);

/* Whether the scope at the end of `prelude`, which has been checked, has this name. */
bool library_has_name(AmyDocument *prelude, bool is_type, const char *name);

/* Lays out what `prelude`, which has a path, declares and imports, in `arena`. Empty unless the kernel finds
 * every theorem proved, the private ones too, and there is no axiom. Needs a large stack. */
ImageWords library_write(Arena *arena, AmyDocument *prelude);

#endif

/* scope_recorder.h: the Scope of one declaration: a table, then the library. Records each lookup. */
#ifndef DOCUMENT_SCOPE_SCOPE_RECORDER_H
#define DOCUMENT_SCOPE_SCOPE_RECORDER_H

#include "document/scope/library.h"
#include "document/scope/table.h"

/* Where a declaration stands, and what it is checked under. */
typedef struct Setting {
  const Library *library;
  bool is_library_file; /* Then the library gives only its basis. */
  double budget_factor;
  Table *table;
  size_t place;
  bool indexes;         /* Results say what each of their names means. */
  bool is_private_file; /* It starts with `@private #library`. */
} Setting;

typedef struct ScopeRecorder {
  Scope scope;
  Setting setting;
  Arena *arena;
  TextMap asked[LOOKUP_KIND_COUNT];
  VECTOR(const Lookup *) lookups;
} ScopeRecorder;

ScopeRecorder scope_recorder_make(Arena *arena, Setting setting);

/* Copies the lookups so far into `findings`, and holds their answers. */
void scope_recorder_save(const ScopeRecorder *recorder, Findings *findings);

/* Forgets all but the first `count` lookups. */
void scope_recorder_forget_since(ScopeRecorder *recorder, size_t count);

/* Whether a name was looked up whose declaration failed. */
bool scope_recorder_has_broken_name(const ScopeRecorder *recorder);

/* Whether the diagnostic is an error that says of such a name that it is unknown. */
bool scope_recorder_blames_broken_name(const ScopeRecorder *recorder, const Diagnostic *diagnostic);

/* Its message. If that is about an unknown name, what qualified imports have to do with it is added. */
const char *scope_recorder_explain(ScopeRecorder *recorder, const Diagnostic *diagnostic);

#endif

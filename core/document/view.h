/* view.h: the Scope of one declaration: a table, then the library. Records each question that it is asked. */
#ifndef DOCUMENT_VIEW_H
#define DOCUMENT_VIEW_H

#include "document/library.h"
#include "document/table.h"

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

typedef struct View {
  Scope scope;
  Setting setting;
  Arena *arena;
  TextMap asked[QUESTION_KIND_COUNT];
  VECTOR(const Question *) questions;
} View;

View view_make(Arena *arena, Setting setting);

/* Copies the questions so far into `findings`, and holds their answers. */
void view_record(const View *view, Findings *findings);

/* Forgets all but the first `count` questions. */
void view_forget_since(View *view, size_t count);

/* Whether a name was looked up whose declaration failed. */
bool view_has_broken_name(const View *view);

/* A name that was looked up, whose declaration failed, and that `message` is about; else NULL. */
const char *view_broken_name_in(const View *view, const char *message);

#endif

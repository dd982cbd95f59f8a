/* report.h: the lists that the caller reads. Each is made when it is first asked for, and kept until the
 * document or one of its imports changes. */
#ifndef DOCUMENT_REPORT_REPORT_H
#define DOCUMENT_REPORT_REPORT_H

#include "document/report/verdict.h"

/* The first error of a file, or of what it imports. */
typedef struct Cause {
  const char *file; /* As its import spells it; NULL for the file itself. */
  size_t line;
  const char *message;
} Cause;

typedef struct Entry {
  AmyDiagnostic diagnostic;
  size_t order;
  const Cause *cause; /* Of an error that only passes on another. */
  const char *goal;   /* That the message ends with, or NULL. */
  Gaps gaps;
} Entry;

struct Report {
  Arena *arena;
  bool has_diagnostics, has_processing, has_theorems;
  VECTOR(Entry) entries;
  VECTOR(const Unit *) inquiries; /* The `#axioms` that have found their theorem. */
  AmyDiagnostic *diagnostics;
  const Cause *cause; /* NULL if there is no error. */
  Gaps sorries;       /* Its own and those of its imports. */
  Map seen_sorries;
  bool has_gaps; /* It or an import has a `sorry`, an axiom or an error. */
  bool imports_gaps;
  VECTOR(AmyRange) processing;
  VECTOR(AmyTheorem) theorems;
};

/* Brings the workspace up to date first. */
Report *report_of(AmyDocument *document);

#endif

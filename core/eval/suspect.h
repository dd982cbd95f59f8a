/* suspect.h: the program of one instance, until it is known to return on every path from every row. */
#ifndef EVAL_SUSPECT_H
#define EVAL_SUSPECT_H

#include "eval/bad_path.h"
#include "eval/search.h"

typedef struct Suspect {
  Search *search;
  Compiler *compiler;
  const Value *program; /* An `rv expr`. */
  Rows rows;
  size_t row; /* The first that is not cleared. The rest is what was found there. */

  const Fault *fault;
  bool has_cycle;
  double ended; /* Roughly, the mass that was seen to end. */
  const BadPath *path;
} Suspect;

/* Explores the program from that row, and clears the row if every path returns. */
bool suspect_run_row(Suspect *suspect, Explorer *explorer, Exploration *found);

/* A BudgetTask, for the rows that are left. */
void suspect_look_for_path(void *context);

/* Why the triple is false, or NULL. */
const char *suspect_explain(const Suspect *suspect);

#endif

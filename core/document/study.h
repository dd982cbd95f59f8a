/* study.h: one run over the header or the body of one declaration, with all of its working memory.
 * This is where the document layer calls the parser, the elaborator and the tactics, so it needs a large
 * stack. A study is used by one thread at a time; one that is kept answers queries. */
#ifndef DOCUMENT_STUDY_H
#define DOCUMENT_STUDY_H

#include "document/view.h"
#include "elab/declare/declaration.h"
#include "tactic/proof/proof.h"

typedef struct Study {
  Budget budget;
  Arena arena;
  View view;
  Kernel kernel;
  Theory theory;
  Elaborator elaborator;
  Mentions mentions;

  Source *source;
  Header *header; /* Of a body or a search. */
  Findings kept;  /* Becomes the result. */
  Diagnostics syntax_diagnostics, diagnostics;
  const Declaration *declaration; /* NULL if parsing was stopped. */
  DeclaredNames declared;
  bool may_be_vacuous;
  ProofRun *run;
  ProofNames made_up_names;
  const Fulfilment *fulfilment;
  const Entity *subject;
  bool may_be_kept; /* Only then are steps remembered. */
  ProofMemory memory;
  size_t bytes_after_run; /* The most that one of its runs has needed. */
  size_t questions_after_run;
  bool was_interrupted; /* Then it cannot answer queries before it is restarted. */
} Study;

/* Holds the table and the source. */
Study *study_create(Setting setting, Source *source, bool wants_mentions, const atomic_bool *cancelled);

/* Readies the study of a proof for another version of it, with the same header and scope. The next
 * study_run_body then reuses the steps that it can. False, with nothing done, if a new study must do that. */
bool study_restart(Study *study, Source *source, const atomic_bool *cancelled);

/* Ignores NULL. */
void study_destroy(Study *study);

/* One of these, once. They return false if they were cancelled; a spent budget is a diagnostic. */
bool study_run_header(Study *study);
bool study_run_body(Study *study, Header *header);

/* Warns if the assumptions of the statement in `header` cannot hold. study_take_body then has the warnings.
 */
bool study_run_vacuity(Study *study);

/* The result of that run. After study_take_header, only destroying the study is left. */
Header *study_take_header(Study *study);
Body *study_take_body(Study *study);

static inline bool study_is_ready(const Study *study, const Source *source) {
  return study->source == source && !study->was_interrupted;
}

/* Whether its queries and its earlier versions have left so much behind that a replay is the better deal. */
bool study_is_worn(const Study *study);

#endif

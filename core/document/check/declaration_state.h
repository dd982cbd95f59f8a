/* declaration_state.h: one run over the header or the body of one declaration, with all of its working
 * memory. This is where the document layer calls the parser, the elaborator and the tactics, so it needs a
 * large stack. A state is used by one thread at a time; one that is kept answers queries. */
#ifndef DOCUMENT_CHECK_DECLARATION_STATE_H
#define DOCUMENT_CHECK_DECLARATION_STATE_H

#include "document/scope/scope_recorder.h"
#include "elab/declare/declaration.h"
#include "tactic/proof/proof.h"

typedef struct DeclarationState {
  Budget budget;
  Arena arena;
  ScopeRecorder recorder;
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
  bool may_be_cached; /* Only then are steps remembered. */
  StepCache step_cache;
  size_t bytes_after_run; /* The most that one of its runs has needed. */
  size_t lookups_after_run;
  bool was_interrupted; /* Then it cannot answer queries before it is restarted. */
} DeclarationState;

/* Holds the table and the source. */
DeclarationState *declaration_state_create(Setting setting, Source *source, bool wants_mentions,
                                           const atomic_bool *cancelled);

/* Readies the state of a proof for another version of it, with the same header and scope. The next
 * declaration_state_run_body then reuses the steps that it can. False, with nothing done, if a new state must
 * do that. */
bool declaration_state_restart(DeclarationState *state, Source *source, const atomic_bool *cancelled);

/* Ignores NULL. */
void declaration_state_destroy(DeclarationState *state);

/* One of these, once. They return false if they were cancelled; a spent budget is a diagnostic. */
bool declaration_state_run_header(DeclarationState *state);
bool declaration_state_run_body(DeclarationState *state, Header *header);

/* Warns if the assumptions of the statement in `header` cannot hold. declaration_state_take_body then has the
 * warnings.
 */
bool declaration_state_run_vacuity(DeclarationState *state);

/* The result of that run. After declaration_state_take_header, only destroying the state is left. */
Header *declaration_state_take_header(DeclarationState *state);
Body *declaration_state_take_body(DeclarationState *state);

static inline bool declaration_state_is_ready(const DeclarationState *state, const Source *source) {
  return state->source == source && !state->was_interrupted;
}

/* Whether its queries and its earlier versions have left so much behind that a replay is the better deal. */
bool declaration_state_is_bloated(const DeclarationState *state);

#endif

/* explain.h: what a hover says of probabilities. It reads proof states and runs the evaluator, and proves
 * nothing. Each function takes a small share of the budget. Its notes live in the theory's arena. */
#ifndef TACTIC_EXPLAIN_EXPLAIN_H
#define TACTIC_EXPLAIN_EXPLAIN_H

#include "tactic/proof/proof.h"

typedef enum NoteKind { NOTE_PROSE, NOTE_CODE, NOTE_TABLE } NoteKind;

/* A paragraph of plain text. */
typedef struct Note {
  NoteKind kind;
  const char *text;
} Note;

typedef VECTOR(Note) Notes;

/* Of a distribution, a closed program, a conditioning, or an assertion that states a law. None for the rest.
 */
Notes explain_term(Elaborator *elaborator, const Term *term);

/* Of a random variable that the step at `offset` reads or introduces: what the goal there says of it. */
Notes explain_variable(ProofRun *run, uint32_t offset, const Term *variable);

/* Of the step at `offset`, if it enters a conditioning. */
Notes explain_step(ProofRun *run, uint32_t offset);

/* The variable of this name that the step at `offset` introduces, or NULL. */
const Term *introduced_variable(ProofRun *run, uint32_t offset, const char *name);

#endif

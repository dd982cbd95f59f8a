/* explainer.h: what the files that write notes share. */
#ifndef TACTIC_EXPLAIN_EXPLAINER_H
#define TACTIC_EXPLAIN_EXPLAINER_H

#include "eval/distribution.h"
#include "tactic/conditioning/conditioning.h"
#include "tactic/explain/explain.h"
#include "tactic/proof/run.h"

/* Of the limit on work: for one evaluation, and for all else in one explanation. */
#define EXPLAIN_SHARE 0.05

/* Narrow enough for the hovers of editors. */
enum { EXPLAIN_WIDTH = 72 };

typedef struct Explainer {
  Prover *prover;
  Notes notes;
  const Term *term;         /* What is to be explained, */
  const StepRecord *record; /* and the step where it stands. */
} Explainer;

/* An assertion to be shown. */
typedef struct Line {
  const char *name; /* May be NULL. */
  const Term *term;
} Line;

typedef VECTOR(Line) Lines;

/* ---- explain.c ---- */

void note_prose(Explainer *explainer, const char *format, ...) PRINTF_LIKE(2, 3);
void note_block(Explainer *explainer, NoteKind kind, const char *text);

/* The heading and a block of the lines; nothing if there are none. */
void note_lines(Explainer *explainer, const char *heading, Lines lines);

/* On one line, and cut if it is long. A random variable is written as in a random position. */
const char *short_text(Explainer *explainer, const Term *term);
const char *short_operand(Explainer *explainer, const Term *variable); /* A random one, before `=` or `~`. */

/* The hypotheses of the proof mode in the order that a goal shows, or else the left side of an entailment. */
Lines hypothesis_lines(Prover *prover, const Goal *goal);

/* `term` with its tests on literals and its projections of pairs worked out. */
const Term *reduced(Prover *prover, const Term *term);

/* ---- masses.c ---- */

/* An instance of a lemma of the library: `pmf distribution value = mass`, given the premises. */
typedef struct MassFormula {
  const char *lemma; /* NULL if there is none. */
  const Term *value, *mass;
  Terms premises;
} MassFormula;

MassFormula mass_formula(Prover *prover, const Term *distribution);

/* The lemma and its premises, as the end of a sentence. */
const char *formula_source(Explainer *explainer, const MassFormula *formula);

/* Has a problem if `distribution` has a variable. */
Distribution closed_masses(Prover *prover, const Term *distribution);

void note_distribution(Explainer *explainer, const Term *distribution);
void note_program(Explainer *explainer, const Term *program);

/* ---- branches.c ---- */

/* Nothing unless `assertion` is a `cond` or a `mix`. */
void note_conditioning(Explainer *explainer, const Term *assertion);
void note_entry(Explainer *explainer, const Goal *branch);

/* ---- variable.c ---- */

/* `moment` starts a sentence. */
void note_variable(Explainer *explainer, const Goal *goal, const Term *variable, const char *moment);

#endif

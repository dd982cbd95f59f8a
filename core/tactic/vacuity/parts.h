/* parts.h: what the files behind vacuity.h share. */
#ifndef TACTIC_VACUITY_PARTS_H
#define TACTIC_VACUITY_PARTS_H

#include "tactic/separation/context.h"

/* Something that a statement assumes: a `bool`, or an operand of the `**` in a precondition. */
typedef struct Premise {
  const Term *term;
  Span span;
  const char *name; /* Of a hypothesis among the binders; else NULL. */
} Premise;

typedef VECTOR(Premise) Premises;

/* ---- footprint.c ---- */

/* That a variable has a distribution, a cell has contents, an array a length, or a ghost name a resource. */
typedef struct Holding {
  const Term *subject, *value;
} Holding;

typedef VECTOR(Holding) Holdings;

/* What an assertion implies about almost every outcome. Its terms may mention the variable for that. */
typedef struct Footprint {
  const Term *outcome;
  Terms facts;
  Holdings cells, arrays, laws;
  Holdings resources;   /* The subject is `own algebra name`. */
  Holdings independent; /* Some of the laws: their variables take each combination of possible values. */
} Footprint;

Footprint footprint_of(Prover *prover, const Term *assertion);

/* Propositions that hold of some choice of their new variables, if anything satisfies the assertion. */
Terms assertion_consequences(Prover *prover, const Term *assertion);

/* ---- contradiction.c ---- */

/* The `P` of a hypothesis `|- P`, or NULL. */
const Term *valid_assertion(Prover *prover, const Term *hypothesis);

/* All that the premises own, joined by `**`; NULL if they own nothing. */
const Term *premises_assertion(Prover *prover, Premises premises);

/* Premises that cannot hold together, of which none can be left out. Empty if none were found. */
Premises find_contradiction(Prover *prover, Premises premises);

/* ---- report.c ---- */

typedef struct Contradiction {
  Premises premises;
  Terms untyped; /* The variables whose type is not written. */
  bool is_range; /* The premises guard a `forall` inside the statement. */
} Contradiction;

void report_contradiction(Prover *prover, Contradiction contradiction);

void report_false_postcondition(Prover *prover, Premise triple);

/* Warns if the premises make a random variable independent of itself, which only a constant is. */
bool report_self_independence(Prover *prover, Premises premises);

#endif

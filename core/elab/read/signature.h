/* signature.h: the binders that a declaration starts with. Private to the elaborator. */
#ifndef ELAB_READ_SIGNATURE_H
#define ELAB_READ_SIGNATURE_H

#include "elab/read/preterm.h"

/* What stands before the `=` of a `def`. */
typedef struct Signature {
  Variable *self;
  Variable **parameters;
  PreType *result;
} Signature;

/* Leaves none of its variables in scope. */
Signature signature_read(Inference *inference, const Member *member);

/* Of a theorem, an axiom, or a rule of an inductive predicate. */
typedef struct Statement {
  size_t count;
  Variable **binders; /* Variables and hypotheses. */
  PreTerm *conclusion;
} Statement;

typedef VECTOR(Parameter) Parameters;

/* Leaves its binders in scope. */
Statement statement_read(Inference *inference, const Nodes *binders, const Node *conclusion);

/* Comes after inference_solve. */
const Term *statement_build(Inference *inference, const Statement *statement);

/* With copies of their names. */
void statement_add_binders(Arena *keep, const Statement *statement, Parameters *binders);

#endif

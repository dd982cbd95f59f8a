/* lint.h: warnings about text that is well typed, but does not say what it seems to. docs/warnings.md lists
 * them. Private to the elaborator. */
#ifndef ELAB_LINT_LINT_H
#define ELAB_LINT_LINT_H

#include "elab/read/preterm.h"

/* These come after everything is built. They do nothing after an error, or in the library. */
void lint_declaration(Inference *inference, const Declaration *declaration);

typedef enum Occasion {
  OCCASION_STEP,    /* A term in a proof, which cannot change what the theorem says. */
  OCCASION_RUN,     /* A program that is about to be run, which will show where it is stuck. */
  OCCASION_COMMAND, /* `#check` or `#compute` */
  OCCASION_DEFINITION,
  OCCASION_CLAIM,
} Occasion;

void lint_term(Inference *inference, Occasion occasion);

/* Comes before building, since a misspelt constructor may also make a later row unreachable. */
void lint_patterns(Inference *inference);

void lint_type_name(Inference *inference, const char *name, Span span);

#endif

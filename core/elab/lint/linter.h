/* linter.h: what the lints share. lint.c walks the pre-terms, each with the term that was built for it, and
 * shows every node to the others. */
#ifndef ELAB_LINT_LINTER_H
#define ELAB_LINT_LINTER_H

#include "elab/lint/lint.h"

/* What holds where a term stands, by the hypotheses and conditions around it. Innermost first. */
typedef struct Guard {
  const Term *term;
  bool holds; /* Else its negation does. */
  const struct Guard *outer;
} Guard;

typedef struct ProgramName ProgramName;

typedef struct Linter {
  Inference *inference;
  Theory *theory;
  Kernel *kernel;
  Arena *arena;
  Occasion occasion;
  const ProgramName *names; /* Those that the program around the term binds, innermost first. */
  Map seen;                 /* The constants that have been warned of. */
} Linter;

enum { WHOLE_CALL = 1000 };

/* A warning, before it has a place. */
typedef struct Slip {
  const char *code; /* NULL if there is none. */
  const char *message;
  size_t argument; /* The one at fault, or WHOLE_CALL. */
  Fix fix;
} Slip;

/* ---- lint.c ---- */

void linter_warn(Linter *linter, Slip slip, Span span);

/* On one line. */
const char *linter_print(Linter *linter, const Term *term);

/* The pre-term without its coercions. */
const PreTerm *preterm_bare(const PreTerm *term);

/* The constant that a pre-term names or applies; else NULL. */
const Constant *preterm_head(const PreTerm *term);

/* ---- interval.c ---- */

const Guard *guard_add(Linter *linter, const Guard *guards, const Term *term, bool holds);

/* What computing gives, if the term is closed and that is quick; else the term itself. */
const Term *linter_compute(Linter *linter, const Term *term);

/* Whether linear reasoning shows that `term` is below, or above, `bound`; with `or_equal`, that is allowed.
 */
bool is_below(Linter *linter, const Guard *guards, const Term *term, long bound, bool or_equal);
bool is_above(Linter *linter, const Guard *guards, const Term *term, long bound, bool or_equal);

/* Whether the newest guard is seen to contradict the others. */
bool guards_fail(Linter *linter, const Guard *guards);

/* Whether `term` is a number of at most `start`, less positive multiples of some unknowns. */
bool only_subtracts(Linter *linter, const Term *term, long start);

/* Whether `term` subtracts a variable of the statement, and all that the guards say of that is understood. */
bool subtracts_free_variable(Linter *linter, const Guard *guards, const Term *term);

/* ---- number.c ---- */

/* Of a call with all its arguments. */
Slip number_slip(Linter *linter, const Guard *guards, const Term *call);

/* Of the probability that `taker` is given, as its first argument. */
Slip weight_slip(Linter *linter, const Guard *guards, const char *taker, const Term *weight);

/* ---- program.c ---- */

/* Adds to `linter->names` what `expression` binds for its last part. */
void enter_program_binders(Linter *linter, const Term *expression);

Slip program_slip(Linter *linter, const Guard *guards, const Term *expression);

/* Whether the result may be a number that is not whole, as far as its last operation shows. */
bool may_return_fraction(Linter *linter, const Term *expression);

/* ---- The others, each in the file of its name ---- */

Slip ownership_slip(Linter *linter, const Term *call);

Provenance provenance_of(Linter *linter, const Constant *constant);

/* A use of a name that the user declared. */
void lint_name(Linter *linter, const PreTerm *constant);

/* A call of the user's `def`, whose arguments may make a slip of its body. */
void lint_call(Linter *linter, const Guard *guards, const PreTerm *call);

/* `is_assumed`: it is a hypothesis, or a conjunct of one. */
void lint_equality(Linter *linter, const PreTerm *term, bool is_assumed);

/* A variable of no written type, with all that its hypotheses say. */
void lint_integer(Linter *linter, const Guard *guards, Variable *variable);
void lint_integer_result(Linter *linter, const PreTerm *wp);

/* Of an `exists`. Also spares the `x` of `P x -> exists x. P x` from lint_binders. */
void lint_witness(Linter *linter, const Guard *guards, const PreTerm *predicate);

/* `claim_start` is where the conclusion of a theorem begins, after its binders. */
void lint_binders(Linter *linter, uint32_t claim_start);

#endif

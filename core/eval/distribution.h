/* distribution.h: exact distributions of closed programs and terms, to be shown. None of it is a proof.
 * Call these under the theory's budget, on a large stack. They take `share` of its limit on work, apart from
 * what is left of it; they stop it only if it is cancelled; and they keep only their results in its arena. */
#ifndef EVAL_DISTRIBUTION_H
#define EVAL_DISTRIBUTION_H

#include "elab/known/known.h"

typedef struct Mass {
  const char *text; /* A value in the user's notation; or where and why a program is stuck. */
  const Number *mass;
  const Number *number; /* The value, if it is a number. */
} Mass;

typedef VECTOR(Mass) Masses;

typedef struct Distribution {
  const char *problem; /* Why there is no distribution, or NULL. If there is a problem, the rest is empty. */
  Masses outcomes;     /* In the order of the values. No text repeats, and no mass is 0. */
  Masses faults;
  const Number *stuck, *unfinished; /* With the outcomes, they sum to 1. */
  const char *limit;                /* Why some mass is unfinished, or NULL. */
  bool is_out_of_work;              /* That limit is the one on work. */
} Distribution;

/* Of a term of type `expr`, run on an empty heap. */
Distribution distribution_of_program(Theory *theory, const Term *program, double share);

/* Of a term of type `dist T`. */
Distribution distribution_of_term(Theory *theory, const Term *dist, double share);

/* Its values as closed terms, in the order of its outcomes; none if they are not all known. */
Terms distribution_support(Theory *theory, const Term *dist, double share);

/* NULL unless all of the mass is on numbers. The arena needs a budget, as for the next one. */
const Number *distribution_mean(Arena *arena, const Distribution *distribution);

/* Plain text for a font of fixed width, with no line feed at its end: a line for each outcome, with its exact
 * mass, a decimal and a bar. Of more than `row_limit` outcomes the likeliest are shown, and a line gives the
 * mass of the others. Stuck and unfinished mass come last, with their causes. */
const char *distribution_table(Arena *arena, const Distribution *distribution, size_t row_limit);

/* One line: `0: 1/2, 1: 1/2` if that is short, and else `401 outcomes, with mean 200`. */
const char *distribution_summary(Arena *arena, const Distribution *distribution);

/* `1/2`; a decimal such as `≈ 3.873e-121` where the fraction is too long to read. */
const char *mass_text(Arena *arena, const Number *mass);

/* Of a mass that is not 0: roughly, for drawing. */
double mass_weight(const Number *mass);

/* At most `limit` of them, in the order that they had. */
Masses masses_likeliest(Arena *arena, Masses masses, size_t limit);

#endif

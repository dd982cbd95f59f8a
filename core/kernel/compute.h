/* compute.h: evaluation inside the logic. Trusted for speed. */
#ifndef KERNEL_COMPUTE_H
#define KERNEL_COMPUTE_H

#include "kernel/theorem.h"

/* Says whether a defined constant may unfold. Every answer is sound. */
typedef bool UnfoldFilter(void *context, const Constant *constant);

/* |- term = its value. Evaluates arithmetic on numerals, connectives on `true` and `false`, `cases` on a
 * constructor, and `=` between equal terms, literals or constructors. Unfolds the definitions that `filter`
 * allows (all if it is NULL), a recursive one only on a constructor. Leaves the rest alone, and does not
 * look under a lambda or into the branches of a `cases` that is stuck. */
const Theorem *theorem_compute(Kernel *kernel, const Term *term, UnfoldFilter *filter, void *context);

/* The same, but `filter` is asked about opaque constants too, which otherwise never unfold. */
const Theorem *theorem_compute_opaque(Kernel *kernel, const Term *term, UnfoldFilter *filter, void *context);

#endif

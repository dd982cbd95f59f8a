/* promise.h: citing a statement before its proof is checked, so that proofs run in parallel.
 * A theorem records the promises that it used. It counts as proved only when promises_judge says so. */
#ifndef KERNEL_PROMISE_H
#define KERNEL_PROMISE_H

#include "kernel/theorem.h"

typedef struct Promise Promise;       /* A closed statement. Its address is its identity. */
typedef struct Fulfilment Fulfilment; /* A promise follows from the promises listed here. */

/* Copies `statement`, a closed proposition, into the kernel's arena. */
const Promise *promise_make(Kernel *kernel, const Term *statement);
const Term *promise_statement(const Promise *promise);

/* |- the statement, on the strength of the promise. */
const Theorem *theorem_cite(Kernel *kernel, const Promise *promise);

/* NULL unless `theorem` has no hypotheses and concludes the statement. The result lives in `keep` and
 * borrows only promises, which must outlive it: the proof's arena may go. */
const Fulfilment *promise_fulfil(Kernel *kernel, Arena *keep, const Promise *promise, const Theorem *theorem);

size_t fulfilment_use_count(const Fulfilment *fulfilment);
const Promise *fulfilment_use(const Fulfilment *fulfilment, size_t index);

typedef struct Standing {
  const Promise *promise;
  const Fulfilment *fulfilment; /* NULL if there is none. */
  bool proved;                  /* The verdict. */
} Standing;

/* An entry is proved if its fulfilment is of its promise and uses only earlier entries that are proved,
 * which rules out cycles. Touches no term, and `scratch` needs no budget: any thread may call it. */
void promises_judge(Arena *scratch, Standing *entries, size_t count);

#endif

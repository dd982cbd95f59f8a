#include "kernel/internal.h"

struct Promise {
  const Term *statement;
};

struct Fulfilment {
  const Promise *promise;
  size_t use_count;
  const Promise *uses[];
};

typedef VECTOR(const Promise *) Promises;

const Promise *promise_make(Kernel *kernel, const Term *statement) {
  if (!term_is_whole(statement) || statement->newest != 0 || !type_is(statement->type, TYPE_BOOL))
    return NULL;
  return arena_copy(kernel->arena, &(Promise){term_copy(kernel, statement)}, sizeof(Promise));
}

const Term *promise_statement(const Promise *promise) {
  return promise ? promise->statement : NULL;
}

const Theorem *theorem_cite(Kernel *kernel, const Promise *promise) {
  Theorem *theorem = theorem_make(kernel, promise_statement(promise), NULL, NULL);
  if (theorem) theorem->uses = arena_copy(kernel->arena, &(Uses){.promise = promise}, sizeof(Uses));
  return theorem;
}

/* Each promise once. The tree is as deep as the proof is long, hence the explicit stack. */
static Promises promises_used(Kernel *kernel, const Theorem *theorem) {
  Promises promises = {0};
  VECTOR(const Uses *) pending = {0};
  Map seen = {0};
  if (theorem->uses) VECTOR_PUSH(kernel->arena, &pending, theorem->uses);
  while (pending.count) {
    const Uses *uses = pending.items[--pending.count];
    if (uses->promise) {
      if (map_add(kernel->arena, &seen, uses->promise, 0))
        VECTOR_PUSH(kernel->arena, &promises, uses->promise);
    } else if (map_add(kernel->arena, &seen, uses, 1)) {
      VECTOR_PUSH(kernel->arena, &pending, uses->right);
      VECTOR_PUSH(kernel->arena, &pending, uses->left);
    }
  }
  return promises;
}

const Uses *uses_copy(Kernel *kernel, Arena *keep, const Theorem *theorem) {
  Promises promises = promises_used(kernel, theorem);
  const Uses *all = NULL;
  for (size_t i = 0; i < promises.count; i++) {
    const Uses *leaf = arena_copy(keep, &(Uses){.promise = promises.items[i]}, sizeof(Uses));
    all = all ? arena_copy(keep, &(Uses){NULL, all, leaf}, sizeof(Uses)) : leaf;
  }
  return all;
}

const Fulfilment *promise_fulfil(Kernel *kernel, Arena *keep, const Promise *promise,
                                 const Theorem *theorem) {
  if (!theorem || theorem->hypotheses) return NULL;
  if (!term_equal(kernel, promise_statement(promise), theorem->conclusion)) return NULL;
  Promises promises = promises_used(kernel, theorem);
  Fulfilment *fulfilment = arena_alloc(keep, sizeof(Fulfilment) + promises.count * sizeof(const Promise *));
  fulfilment->promise = promise;
  fulfilment->use_count = promises.count;
  for (size_t i = 0; i < promises.count; i++) fulfilment->uses[i] = promises.items[i];
  return fulfilment;
}

size_t fulfilment_use_count(const Fulfilment *fulfilment) {
  return fulfilment ? fulfilment->use_count : 0;
}

const Promise *fulfilment_use(const Fulfilment *fulfilment, size_t index) {
  return index < fulfilment_use_count(fulfilment) ? fulfilment->uses[index] : NULL;
}

void promises_judge(Arena *scratch, Standing *entries, size_t count) {
  Map proved = {0};
  for (Standing *entry = entries; count > 0; entry++, count--) {
    const Fulfilment *fulfilment = entry->fulfilment;
    entry->proved = fulfilment && fulfilment->promise == entry->promise;
    for (size_t i = 0; entry->proved && i < fulfilment->use_count; i++)
      entry->proved = map_get(&proved, fulfilment->uses[i], 0) != NULL;
    if (entry->proved) map_add(scratch, &proved, entry->promise, 0);
  }
}

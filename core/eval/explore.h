/* explore.h: all the paths of a program at once, with exact masses. */
#ifndef EVAL_EXPLORE_H
#define EVAL_EXPLORE_H

#include "eval/machine.h"

typedef struct Explorer Explorer;

typedef struct Exploration {
  Weights endings;     /* Results and faults (see machine.h). One may occur more than once. */
  BudgetStop limit;    /* The first that left some mass unfinished. BUDGET_FINISHED if none did, */
  bool has_cycle;      /* and then, if this is not set either, the masses sum to 1. */
  const Fault *excess; /* The array or `rand` that was too large, if that is the limit. */
} Exploration;

/* It keeps the results of calls from one exploration to the next. */
Explorer *explorer_create(Interpreter *interpreter);

/* Runs a closure from compile_program on these cells, which are pinned; NULL is a cell that does not exist.
 * They must cover every location in the program and in themselves. Stops the budget only if it is cancelled,
 * but may leave it spent. */
Exploration explore(Explorer *explorer, const Value *program, Values cells);

static inline bool exploration_is_complete(const Exploration *exploration) {
  return exploration->limit == BUDGET_FINISHED && !exploration->has_cycle;
}

/* What a cell of a result holds; NULL if it does not exist. */
const Value *explorer_cell(const Explorer *explorer, const Value *result, size_t index);

#endif

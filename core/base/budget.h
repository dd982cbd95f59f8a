/* budget.h: limits on work, memory and depth, and cancellation.
 * Budgets count work and never time, so a verdict is the same on every machine. Running out leaves by
 * longjmp to the innermost budget_run: code under a budget keeps all its memory in arenas. */
#ifndef BASE_BUDGET_H
#define BASE_BUDGET_H

#include <setjmp.h>
#include <stdatomic.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* The stack that a thread needs for the depth limits here and in the kernel to stop it first. */
#define BUDGET_STACK_BYTES ((size_t)1 << 29)

enum { BUDGET_DEPTH_LIMIT = 100000 };

typedef enum BudgetStop {
  BUDGET_FINISHED,
  BUDGET_CANCELLED,
  BUDGET_OUT_OF_WORK,
  BUDGET_OUT_OF_MEMORY,
  BUDGET_PROOF_TOO_LARGE, /* Each step was within the limit on memory, but not all that they left. */
  BUDGET_TOO_DEEP,
  BUDGET_NUMBER_TOO_LARGE,
  BUDGET_SYSTEM_OUT_OF_MEMORY, /* Before the budget's limit, so a larger budget is no cure. */
} BudgetStop;

typedef struct Budget {
  int64_t work_left, work_limit; /* One unit is about one term node visited. */
  size_t memory_used, memory_limit;
  uint32_t depth;
  int64_t next_poll;            /* The value of work_left at which the slower checks run again. */
  const atomic_bool *cancelled; /* May be NULL; set from any thread. */
  jmp_buf *escape;
  BudgetStop stop;
} Budget;

typedef void BudgetTask(void *context);

/* `factor` scales the limits on work and memory; 1 is worth a few seconds and 1 GiB. */
Budget budget_make(double factor, const atomic_bool *cancelled);

/* Restores the full allowance of work, as at the start of a proof step. */
void budget_refill(Budget *budget);

/* Runs `task`, and says whether it finished. Calls nest. */
BudgetStop budget_run(Budget *budget, BudgetTask *task, void *context);

/* Runs `task` on at most `work` of what is left. False if that share ran out, or the task went too deep.
 * Any other stop, the end of the whole budget included, passes on to the enclosing budget_run. */
bool budget_attempt(Budget *budget, int64_t work, BudgetTask *task, void *context);

_Noreturn void budget_stop(Budget *budget, BudgetStop reason);

/* A sentence for users that names the limit. */
const char *budget_explain(BudgetStop reason);

/* What that ends with, for work and for memory. */
#define BUDGET_ADVICE "; `--budget FACTOR` raises it"

void budget_poll(Budget *budget);

static inline void budget_spend(Budget *budget, int64_t work) {
  budget->work_left -= work;
  if (budget->work_left < budget->next_poll) budget_poll(budget);
}

/* Brackets every recursion whose depth is not bounded by the depth of a term or a syntax tree. */
static inline void budget_descend(Budget *budget) {
  budget_spend(budget, 1);
  if (++budget->depth > BUDGET_DEPTH_LIMIT) budget_stop(budget, BUDGET_TOO_DEEP);
}

static inline void budget_ascend(Budget *budget) {
  budget->depth--;
}

#endif

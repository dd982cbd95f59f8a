#include "base/budget.h"

#include <stdlib.h>

enum { POLL_INTERVAL = 4096 };

static const double STANDARD_WORK = 6e7;
static const double STANDARD_MEMORY = 1024.0 * 1024.0 * 1024.0;
static const double LARGEST_FACTOR = 1e6;

Budget budget_make(double factor, const atomic_bool *cancelled) {
  if (!(factor > 0)) factor = 1;
  if (factor > LARGEST_FACTOR) factor = LARGEST_FACTOR;
  Budget budget = {.work_limit = (int64_t)(STANDARD_WORK * factor),
                   .memory_limit = (size_t)(STANDARD_MEMORY * (factor < 1 ? 1 : factor)),
                   .cancelled = cancelled};
  budget_refill(&budget);
  return budget;
}

void budget_refill(Budget *budget) {
  budget->work_left = budget->next_poll = budget->work_limit;
}

BudgetStop budget_run(Budget *budget, BudgetTask *task, void *context) {
  jmp_buf escape;
  jmp_buf *outer = budget->escape;
  uint32_t depth = budget->depth;
  budget->escape = &escape;
  if (setjmp(escape) == 0) {
    task(context);
    budget->stop = BUDGET_FINISHED;
  }
  budget->escape = outer;
  budget->depth = depth;
  return budget->stop;
}

bool budget_attempt(Budget *budget, int64_t work, BudgetTask *task, void *context) {
  int64_t reserve = budget->work_left > work ? budget->work_left - work : 0;
  budget->next_poll = budget->work_left -= reserve;
  BudgetStop stop = budget_run(budget, task, context);
  budget->next_poll = budget->work_left += reserve;
  if (stop == BUDGET_FINISHED) return true;
  if (stop == BUDGET_TOO_DEEP || (stop == BUDGET_OUT_OF_WORK && reserve > 0)) return false;
  budget_stop(budget, stop);
}

void budget_stop(Budget *budget, BudgetStop reason) {
  if (!budget->escape) abort(); /* A bug: budgets are spent only under budget_run. */
  budget->stop = reason;
  longjmp(*budget->escape, 1);
}

void budget_poll(Budget *budget) {
  if (budget->cancelled && atomic_load_explicit(budget->cancelled, memory_order_relaxed))
    budget_stop(budget, BUDGET_CANCELLED);
  if (budget->work_left < 0) budget_stop(budget, BUDGET_OUT_OF_WORK);
  if (budget->memory_used > budget->memory_limit) budget_stop(budget, BUDGET_OUT_OF_MEMORY);
  budget->next_poll = budget->work_left > POLL_INTERVAL ? budget->work_left - POLL_INTERVAL : 0;
}

const char *budget_explain(BudgetStop reason) {
  switch (reason) {
  case BUDGET_FINISHED: return "finished";
  case BUDGET_CANCELLED: return "cancelled";
  case BUDGET_OUT_OF_WORK: return "this ran past the work budget" BUDGET_ADVICE;
  case BUDGET_OUT_OF_MEMORY: return "this ran past the memory budget of 1 GiB" BUDGET_ADVICE;
  case BUDGET_PROOF_TOO_LARGE:
    return "the goals between the steps of this proof are together past the memory budget of 1 GiB; prove a "
           "part as a lemma, or raise it with `--budget FACTOR`";
  case BUDGET_TOO_DEEP:
    return "a term or a computation is past the limit of 100,000 levels, or a type past 100,000 parts";
  case BUDGET_NUMBER_TOO_LARGE: return "a number is past the limit of 100,000 digits";
  case BUDGET_SYSTEM_OUT_OF_MEMORY:
    return "the system has no more memory for this; free some, or raise a limit such as `ulimit -v`";
  }
  return "stopped";
}

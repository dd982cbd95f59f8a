#include "server/memory.h"

#include "amaryllis.h"

#include <math.h>
#include <sys/resource.h>
#include <uv.h>

static const double GIB = 1 << 30;

/* These count budgets of memory. A proof's goals, a step and an evaluation inside it have one each, and
 * aligning their chunks takes half as much address space again. */
static const double STANDARD_CAP = 3, ADDRESSES_OF_A_JOB = 5;

static double limit_on(int resource) {
  struct rlimit limit;
  return getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY ? (double)limit.rlim_cur
                                                                             : INFINITY;
}

/* That of the machine, or of its container. */
static double physical_memory(void) {
  double total = (double)uv_get_total_memory();
  double constrained = (double)uv_get_constrained_memory();
  return fmin(total > 0 ? total : INFINITY, constrained > 0 ? constrained : INFINITY);
}

/* A refused allocation is final, so under a limit on address space each job gets room for its worst case. */
MemoryPlan memory_plan(const Options *options) {
  double budget = GIB * fmax(1, options->budget);
  double addresses = fmin(limit_on(RLIMIT_AS), limit_on(RLIMIT_DATA));
  double stack = (double)AMY_STACK_BYTES;
  double fitting = floor((addresses - stack) / (stack + ADDRESSES_OF_A_JOB * budget));
  return (MemoryPlan){.cap = options->memory ? options->memory
                                             : (uint64_t)fmin(STANDARD_CAP * budget, physical_memory() / 2),
                      .jobs = (size_t)fmin((double)options->jobs, fmax(1, fitting)),
                      .has_query_thread = addresses >= 2 * stack + GIB};
}

uint64_t memory_resident(void) {
  size_t bytes = 0;
  return uv_resident_set_memory(&bytes) == 0 ? bytes : 0;
}

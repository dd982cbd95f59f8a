/* memory.h: how much memory the workers may take together. Neither limit changes a verdict: both only decide
 * how many jobs run at once. */
#ifndef SERVER_MEMORY_H
#define SERVER_MEMORY_H

#include "server/options.h"

typedef struct MemoryPlan {
  uint64_t cap;          /* On resident bytes, while more than one job runs. */
  size_t jobs;           /* At most as many as were asked for. */
  bool has_query_thread; /* There is room for one more. */
} MemoryPlan;

MemoryPlan memory_plan(const Options *options);

/* 0 if the system does not say. */
uint64_t memory_resident(void);

#endif

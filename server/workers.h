/* workers.h: the threads that run a workspace's jobs. Every call here is made on the loop's thread.
 * libuv's own pool will not do: its stacks are small, and long jobs there stall file I/O. */
#ifndef SERVER_WORKERS_H
#define SERVER_WORKERS_H

#include "amaryllis.h"
#include "server/options.h"

#include <uv.h>

typedef struct Workers Workers;
typedef void WorkersCallback(void *context);

#define WORKERS_THREAD "a thread with 512 MiB of address space for its stack"

/* Starts such a thread for work that is no job. Returns 0 or libuv's error. */
int workers_start_thread(uv_thread_t *thread, WorkersCallback *run, void *context);

/* Runs `run` on such a thread, which alone takes signals, and waits. False, after saying why, if none starts.
 */
bool workers_run_one(const Options *options, WorkersCallback *run, void *context);

/* Runs as many jobs at once as the options and memory.h allow, and one more for queries, so that goals never
 * queue behind proofs. `on_results` is called when jobs have been finished; it should call workers_dispatch.
 */
Workers *workers_create(uv_loop_t *loop, AmyWorkspace *workspace, const Options *options,
                        WorkersCallback *on_results, void *context);

/* Starts as many jobs as there is room for. Threads are started when they are first needed. */
void workers_dispatch(Workers *workers);

bool workers_idle(const Workers *workers);

/* They must be idle. The loop frees them on its next turns. */
void workers_close(Workers *workers);

/* Runs jobs on a loop of its own until none is left. `on_results` may be NULL. */
void workers_run_all(AmyWorkspace *workspace, const Options *options, WorkersCallback *on_results,
                     void *context);

#endif

#include "server/workers.h"

#include "server/options.h"
#include "server/terminal.h"

#include <stdlib.h>
#include <unistd.h>

/* The job belongs to the thread from the post of `wake` until it sets `is_done`, and else to the loop. */
typedef struct Worker {
  uv_thread_t thread;
  uv_sem_t wake;
  uv_async_t *results;
  AmyJob *job; /* NULL when idle. Waking without one ends the thread. */
  atomic_bool is_done;
} Worker;

struct Workers {
  AmyWorkspace *workspace;
  uv_async_t results;
  WorkersCallback *on_results;
  void *context;
  size_t limit, started, busy;
  Worker all[];
};

static void work(void *argument) {
  Worker *worker = argument;
  for (uv_sem_wait(&worker->wake); worker->job; uv_sem_wait(&worker->wake)) {
    amy_job_run(worker->job);
    atomic_store(&worker->is_done, true);
    uv_async_send(worker->results);
  }
}

/* One call may stand for several sends, so it looks at every worker. */
static void collect_results(uv_async_t *results) {
  Workers *workers = results->data;
  for (size_t i = 0; i < workers->started; i++) {
    Worker *worker = &workers->all[i];
    if (!atomic_exchange(&worker->is_done, false)) continue;
    amy_job_finish(worker->job);
    worker->job = NULL;
    workers->busy--;
  }
  workers->on_results(workers->context);
}

static _Noreturn void give_up(const char *what, int error) {
  terminal_complain("cannot start %s: %s", what, uv_strerror(error));
  _exit(EXIT_WRONG_CALL);
}

Workers *workers_create(uv_loop_t *loop, AmyWorkspace *workspace, size_t limit, WorkersCallback *on_results,
                        void *context) {
  Workers *workers = calloc(1, sizeof(Workers) + (limit + 1) * sizeof(Worker));
  int error = workers ? uv_async_init(loop, &workers->results, collect_results) : UV_ENOMEM;
  if (!workers || error) give_up("checking", error);
  workers->results.data = workers;
  workers->workspace = workspace;
  workers->on_results = on_results;
  workers->context = context;
  workers->limit = limit;
  return workers;
}

int workers_start_thread(uv_thread_t *thread, WorkersCallback *run, void *context) {
  uv_thread_options_t options = {.flags = UV_THREAD_HAS_STACK_SIZE, .stack_size = AMY_STACK_BYTES};
  return uv_thread_create_ex(thread, &options, run, context);
}

/* NULL if the system refuses, as under a cap on address space: the threads that there are then do it all. */
static Worker *start_worker(Workers *workers) {
  Worker *worker = &workers->all[workers->started];
  worker->results = &workers->results;
  int error = uv_sem_init(&worker->wake, 0);
  if (error) give_up("checking", error);
  error = workers_start_thread(&worker->thread, work, worker);
  if (error && workers->started == 0) give_up(WORKERS_THREAD, error);
  if (error) {
    uv_sem_destroy(&worker->wake);
    return NULL;
  }
  workers->started++;
  return worker;
}

static Worker *idle_worker(Workers *workers) {
  for (size_t i = 0; i < workers->started; i++)
    if (!workers->all[i].job) return &workers->all[i];
  return start_worker(workers);
}

void workers_dispatch(Workers *workers) {
  while (workers->busy <= workers->limit) {
    AmyJob *job = amy_job_take(workers->workspace, workers->busy == workers->limit);
    if (!job) return;
    Worker *worker = idle_worker(workers);
    if (!worker) {
      amy_job_finish(job);
      workers->limit = workers->started;
      return;
    }
    worker->job = job;
    workers->busy++;
    uv_sem_post(&worker->wake);
  }
}

bool workers_idle(const Workers *workers) {
  return workers->busy == 0;
}

static void free_workers(uv_handle_t *results) {
  free(results->data);
}

void workers_close(Workers *workers) {
  for (size_t i = 0; i < workers->started; i++) {
    uv_sem_post(&workers->all[i].wake);
    uv_thread_join(&workers->all[i].thread);
    uv_sem_destroy(&workers->all[i].wake);
  }
  uv_close((uv_handle_t *)&workers->results, free_workers);
}

typedef struct Batch {
  Workers *workers;
  WorkersCallback *on_results;
  void *context;
} Batch;

static void advance_batch(void *context) {
  Batch *batch = context;
  workers_dispatch(batch->workers);
  if (batch->on_results) batch->on_results(batch->context);
  if (workers_idle(batch->workers)) workers_close(batch->workers);
}

void workers_run_all(AmyWorkspace *workspace, size_t limit, WorkersCallback *on_results, void *context) {
  uv_loop_t loop;
  int error = uv_loop_init(&loop);
  if (error) give_up("checking", error);
  Batch batch = {.on_results = on_results, .context = context};
  batch.workers = workers_create(&loop, workspace, limit, advance_batch, &batch);
  advance_batch(&batch);
  uv_run(&loop, UV_RUN_DEFAULT);
  uv_loop_close(&loop);
}

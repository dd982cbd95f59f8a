#include "server/workers.h"

#include "editor.h"
#include "server/failure.h"
#include "server/memory.h"
#include "server/terminal.h"

#include <signal.h>
#include <stdlib.h>
#include <unistd.h>

enum { WEIGH_MILLISECONDS = 10 };

/* The job belongs to the thread from the post of `wake` until it sets `is_done`, and else to the loop. */
typedef struct Worker {
  uv_thread_t thread;
  uv_sem_t wake;
  uv_async_t *results;
  AmyJob *job; /* NULL when idle. Waking without one ends the thread. */
  atomic_bool is_done;
  uint64_t turn; /* Of its job, in the order in which they were handed out. */
  bool is_interrupted;
} Worker;

struct Workers {
  AmyWorkspace *workspace;
  uv_async_t results;
  WorkersCallback *on_results;
  void *context;
  bool as_json;
  MemoryPlan plan;
  uv_timer_t weighing;
  size_t allowed; /* Jobs at once. It falls when memory passes the cap, and rises again as jobs finish. */
  size_t started, busy;
  uint64_t turns;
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

static size_t jobs_older_than(const Workers *workers, const Worker *worker) {
  size_t count = 0;
  for (size_t i = 0; i < workers->started; i++)
    count += workers->all[i].job && workers->all[i].turn < worker->turn;
  return count;
}

/* The oldest job always runs on, so checking ends however low the cap is. */
static void weigh(uv_timer_t *timer) {
  Workers *workers = timer->data;
  if (workers->busy < 2) uv_timer_stop(timer);
  if (workers->busy < 2 || memory_resident() <= workers->plan.cap) return;
  size_t running = workers->busy < workers->allowed ? workers->busy : workers->allowed;
  if (running < 2) return;
  workers->allowed = running / 2;
  for (size_t i = 0; i < workers->started; i++) {
    Worker *worker = &workers->all[i];
    if (!worker->job || jobs_older_than(workers, worker) < workers->allowed) continue;
    worker->is_interrupted = true;
    editor_interrupt(worker->job);
  }
}

static void collect(Workers *workers, Worker *worker) {
  amy_job_finish(worker->job);
  if (!worker->is_interrupted && workers->allowed < workers->plan.jobs &&
      memory_resident() < workers->plan.cap / 2)
    workers->allowed++;
  worker->job = NULL;
  worker->is_interrupted = false;
  workers->busy--;
}

/* One call may stand for several sends, so it looks at every worker. */
static void collect_results(uv_async_t *results) {
  Workers *workers = results->data;
  for (size_t i = 0; i < workers->started; i++)
    if (atomic_exchange(&workers->all[i].is_done, false)) collect(workers, &workers->all[i]);
  if (workers->on_results) workers->on_results(workers->context);
}

static void report_no_start(bool as_json, const char *what, int error) {
  failure_report(as_json, "system", "cannot start %s: %s", what, uv_strerror(error));
}

static _Noreturn void give_up(bool as_json, const char *what, int error) {
  report_no_start(as_json, what, error);
  terminal_flush();
  _exit(EXIT_WRONG_CALL);
}

Workers *workers_create(uv_loop_t *loop, AmyWorkspace *workspace, const Options *options,
                        WorkersCallback *on_results, void *context) {
  MemoryPlan plan = memory_plan(options);
  Workers *workers = calloc(1, sizeof(Workers) + (plan.jobs + 1) * sizeof(Worker));
  int error = workers ? uv_async_init(loop, &workers->results, collect_results) : UV_ENOMEM;
  if (!workers || error) give_up(options->json, "checking", error);
  uv_timer_init(loop, &workers->weighing);
  workers->results.data = workers->weighing.data = workers;
  workers->workspace = workspace;
  workers->on_results = on_results;
  workers->context = context;
  workers->as_json = options->json;
  workers->plan = plan;
  workers->allowed = plan.jobs;
  return workers;
}

int workers_start_thread(uv_thread_t *thread, WorkersCallback *run, void *context) {
  uv_thread_options_t options = {.flags = UV_THREAD_HAS_STACK_SIZE, .stack_size = AMY_STACK_BYTES};
  return uv_thread_create_ex(thread, &options, run, context);
}

typedef struct Errand {
  WorkersCallback *run;
  void *context;
  sigset_t usual_signals;
} Errand;

static void run_errand(void *context) {
  Errand *errand = context;
  pthread_sigmask(SIG_SETMASK, &errand->usual_signals, NULL);
  errand->run(errand->context);
}

bool workers_run_one(const Options *options, WorkersCallback *run, void *context) {
  Errand errand = {.run = run, .context = context};
  sigset_t all;
  sigfillset(&all);
  pthread_sigmask(SIG_BLOCK, &all, &errand.usual_signals);
  uv_thread_t thread;
  int error = workers_start_thread(&thread, run_errand, &errand);
  if (!error) uv_thread_join(&thread);
  pthread_sigmask(SIG_SETMASK, &errand.usual_signals, NULL);
  if (error) report_no_start(options->json, WORKERS_THREAD, error);
  return !error;
}

/* NULL if the system refuses, as under a limit on processes: the threads that there are then do it all. */
static Worker *start_worker(Workers *workers) {
  Worker *worker = &workers->all[workers->started];
  worker->results = &workers->results;
  int error = uv_sem_init(&worker->wake, 0);
  if (error) give_up(workers->as_json, "checking", error);
  error = workers_start_thread(&worker->thread, work, worker);
  if (error && workers->started == 0) give_up(workers->as_json, WORKERS_THREAD, error);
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
  while (workers->busy < workers->allowed + workers->plan.has_query_thread) {
    AmyJob *job = amy_job_take(workers->workspace, workers->busy == workers->allowed);
    if (!job) return;
    Worker *worker = idle_worker(workers);
    if (!worker) {
      amy_job_finish(job);
      workers->allowed = workers->plan.jobs = workers->started;
      return;
    }
    worker->job = job;
    worker->turn = workers->turns++;
    if (++workers->busy > 1 && !uv_is_active((uv_handle_t *)&workers->weighing))
      uv_timer_start(&workers->weighing, weigh, WEIGH_MILLISECONDS, WEIGH_MILLISECONDS);
    uv_sem_post(&worker->wake);
  }
}

bool workers_idle(const Workers *workers) {
  return workers->busy == 0;
}

static void free_workers(uv_handle_t *results) {
  free(results->data);
}

static void close_results(uv_handle_t *weighing) {
  Workers *workers = weighing->data;
  uv_close((uv_handle_t *)&workers->results, free_workers);
}

void workers_close(Workers *workers) {
  for (size_t i = 0; i < workers->started; i++) {
    uv_sem_post(&workers->all[i].wake);
    uv_thread_join(&workers->all[i].thread);
    uv_sem_destroy(&workers->all[i].wake);
  }
  workers->on_results = NULL;
  uv_close((uv_handle_t *)&workers->weighing, close_results);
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

void workers_run_all(AmyWorkspace *workspace, const Options *options, WorkersCallback *on_results,
                     void *context) {
  uv_loop_t loop;
  int error = uv_loop_init(&loop);
  if (error) give_up(options->json, "checking", error);
  Batch batch = {.on_results = on_results, .context = context};
  batch.workers = workers_create(&loop, workspace, options, advance_batch, &batch);
  advance_batch(&batch);
  uv_run(&loop, UV_RUN_DEFAULT);
  uv_loop_close(&loop);
}

/* explore.c: mass flows forward through the states of one call, and each call's results are kept.
 *
 * Merging. The tasks of a call wait in order of the tail calls behind them and then of their instruction, so
 * paths that meet have all arrived before their state goes on.
 *
 * Fairness. A task gets a slice of work. One that does not end is put off, and gets more on the next pass.
 * A call hands over its results only when it is done, since results in instalments do not merge. But each
 * time that half of the budget has gone a new era starts, and calls that are older than it hand over what
 * they have. Every mass that reaches the top is final, so the exploration can stop anywhere. */
#include "eval/explore.h"

enum {
  FIRST_SLICE = 1 << 18,
  LATE_SLICE = 1 << 12, /* After the first era. */
  PATH_SLICE = 1 << 14,
  PATH_GROWTH = 4,
  TASK_WORK = 16,
  NEGLIGIBLE_BITS = 100, /* A loop that is known to be endless is followed down to a mass of 2^-100, */
  UNROLL_LIMIT = 200,    /* and a call that needs its own result this many times. */
  SPECK_BYTES = 256,
  SHORT_BYTES = 64,
  COSTLY_DEPTH_LIMIT = 10000,
};

typedef struct Call Call;

/* A state that waits at a coin or a call; or, with an allowance, a path that has to be run again. */
typedef struct Task {
  Start start;
  const Number *mass;
  uint32_t round;
  bool is_open; /* More mass may join it. */
  size_t serial;
  int64_t allowance;
  Call *callee;
  size_t taken; /* Of the callee's endings, or of the outcomes of `rand`. */
} Task;

typedef VECTOR(Task *) Tasks;

struct Call {
  const Value *record;
  Tasks queue, put_off; /* The first is a binary heap. */
  Weights endings;
  size_t handed_over; /* No mass may join these endings. */
  size_t state_count;
  int64_t slice;
  uint32_t birth_era, slice_era;
  bool is_running;
};

struct Explorer {
  Arena *arena;
  Budget *budget;
  Machine machine;
  Map calls;    /* From a record and how often it is nested in itself. */
  Map waiting;  /* From a state and a call to its latest Task. */
  Map endings;  /* From an ending and a call to its latest place among the endings. */
  Map products; /* From two masses. */
  const Number *one, *negligible;
  size_t task_count, depth;
  uint32_t era;
  Call *root;
  Exploration found;
};

static void advance(Explorer *explorer, Call *call, int64_t allowance);

static bool is_done(const Call *call) {
  return !call->is_running && call->queue.count + call->put_off.count == 0;
}

static bool is_overdue(const Explorer *explorer, const Call *call) {
  return call->birth_era < explorer->era && !is_done(call);
}

static void give_up(Explorer *explorer, BudgetStop limit) {
  if (explorer->found.limit == BUDGET_FINISHED) explorer->found.limit = limit;
}

/* Few short masses occur, again and again, so each product of two is worked out and stored once. */
static const Number *times(Explorer *explorer, const Number *left, const Number *right) {
  if (left == explorer->one) return right;
  if (right == explorer->one) return left;
  if (number_bytes(left) + number_bytes(right) > SHORT_BYTES)
    return number_multiply(explorer->arena, left, right);
  const Number *product = map_get(&explorer->products, left, (uintptr_t)right);
  if (product) return product;
  product = value_number(explorer->machine.store, number_multiply(explorer->arena, left, right))->number;
  map_put(explorer->arena, &explorer->products, left, (uintptr_t)right, product);
  return product;
}

/* ---- The queue ---- */

static bool comes_before(const Task *left, const Task *right) {
  if (left->round != right->round) return left->round < right->round;
  if (left->start.record->index != right->start.record->index)
    return left->start.record->index < right->start.record->index;
  return left->serial < right->serial;
}

static void enqueue(Explorer *explorer, Tasks *queue, Task *task) {
  VECTOR_PUSH(explorer->arena, queue, task);
  size_t at = queue->count - 1;
  for (; at > 0 && comes_before(task, queue->items[(at - 1) / 2]); at = (at - 1) / 2)
    queue->items[at] = queue->items[(at - 1) / 2];
  queue->items[at] = task;
}

static Task *dequeue(Tasks *queue) {
  Task *first = queue->items[0];
  Task *last = queue->items[--queue->count];
  size_t at = 0;
  for (size_t child = 1; child < queue->count; at = child, child = 2 * at + 1) {
    if (child + 1 < queue->count && comes_before(queue->items[child + 1], queue->items[child])) child++;
    if (!comes_before(queue->items[child], last)) break;
    queue->items[at] = queue->items[child];
  }
  queue->items[at] = last;
  return first;
}

static Task *create_task(Explorer *explorer, Task content) {
  budget_spend(explorer->budget, TASK_WORK);
  content.serial = explorer->task_count++;
  return arena_copy(explorer->arena, &content, sizeof content);
}

/* ---- Where paths arrive ---- */

static void add_ending(Explorer *explorer, Call *call, const Value *ending, const Number *mass) {
  size_t *place = (size_t *)map_get(&explorer->endings, ending, (uintptr_t)call);
  if (place && *place >= call->handed_over) {
    call->endings.items[*place].mass = number_add(explorer->arena, call->endings.items[*place].mass, mass);
    return;
  }
  budget_spend(explorer->budget, TASK_WORK / 2);
  if (!place) {
    place = ARENA_NEW(explorer->arena, size_t);
    map_put(explorer->arena, &explorer->endings, ending, (uintptr_t)call, place);
  }
  *place = call->endings.count;
  VECTOR_PUSH(explorer->arena, &call->endings, (Weighted){ending, mass});
}

/* A path with more rounds than the call has states has gone in a circle. */
static void add_state(Explorer *explorer, Call *call, const Value *state, const Number *mass,
                      uint32_t round) {
  Task *task = (Task *)map_get(&explorer->waiting, state, (uintptr_t)call);
  if (task && task->is_open) {
    task->mass = number_add(explorer->arena, task->mass, mass);
    return;
  }
  call->state_count += !task;
  if (round > call->state_count + 1 && number_compare(mass, explorer->negligible) < 0) {
    explorer->found.has_cycle = true;
    return;
  }
  task = create_task(explorer, (Task){.start.record = state, .mass = mass, .round = round, .is_open = true});
  map_put(explorer->arena, &explorer->waiting, state, (uintptr_t)call, task);
  enqueue(explorer, &call->queue, task);
}

/* ---- Paths ---- */

typedef struct Path {
  Explorer *explorer;
  Call *call;
  const Task *task;
  const Number *factor; /* Of the task's mass. */
} Path;

/* The only path that there is may have all the work. Any other has to leave some. */
static int64_t most_for_a_path(const Explorer *explorer, const Path *path) {
  bool is_alone = path->call == explorer->root && !path->task->start.result;
  return is_alone ? explorer->budget->work_left : explorer->budget->work_left / 3;
}

static void run_path(void *context) {
  const Path *path = context;
  Explorer *explorer = path->explorer;
  Machine *machine = &explorer->machine;
  Task task = *path->task;
  task.mass = times(explorer, task.mass, path->factor);
  machine->pinned = path->call->record->parts[0]->count;
  machine->may_reuse_costly = explorer->depth < COSTLY_DEPTH_LIMIT;
  int64_t most = most_for_a_path(explorer, path);
  bool is_last_try = task.allowance >= most;
  Halt halt = HALT_LEARNT;
  while (halt == HALT_LEARNT) halt = machine_run(machine, &task.start, is_last_try ? most : task.allowance);
  const Fault *fault = halt == HALT_RESULT && ending_is_fault(machine->stop) ? machine->stop->pointer : NULL;
  if (fault && fault->is_limit) {
    if (explorer->found.limit == BUDGET_FINISHED) explorer->found.excess = fault;
    give_up(explorer, BUDGET_OUT_OF_MEMORY);
  } else if (halt == HALT_RESULT) {
    add_ending(explorer, path->call, machine->stop, task.mass);
  } else if (halt == HALT_FULL) {
    give_up(explorer, BUDGET_OUT_OF_MEMORY);
  } else if (halt != HALT_TIRED) {
    add_state(explorer, path->call, machine->stop, task.mass, task.round + machine->has_looped);
  } else if (is_last_try) {
    give_up(explorer, BUDGET_OUT_OF_WORK);
  } else {
    task.allowance *= PATH_GROWTH;
    VECTOR_PUSH(explorer->arena, &path->call->put_off, create_task(explorer, task));
  }
}

/* A path that is past a limit of its own is lost, and the others go on. */
static void follow(Explorer *explorer, Call *call, const Task *task, const Number *factor) {
  BudgetStop stop = budget_run(explorer->budget, run_path, &(Path){explorer, call, task, factor});
  if (stop == BUDGET_TOO_DEEP || stop == BUDGET_NUMBER_TOO_LARGE)
    give_up(explorer, stop);
  else if (stop != BUDGET_FINISHED)
    budget_stop(explorer->budget, stop);
}

static void follow_result(Explorer *explorer, Call *call, const Task *task, Weighted result) {
  Task next = {.start = task->start, .mass = task->mass, .round = task->round, .allowance = PATH_SLICE};
  next.start.result = result.value;
  follow(explorer, call, &next, result.mass);
}

static void toss(Explorer *explorer, Call *call, Task *task) {
  const Number *bias = state_operand(task->start.record, false)->number;
  const Value *const *truths = explorer->machine.truths;
  task->is_open = false;
  follow_result(explorer, call, task, (Weighted){truths[true], bias});
  follow_result(explorer, call, task,
                (Weighted){truths[false], number_subtract(explorer->arena, explorer->one, bias)});
}

/* ---- Calls ---- */

static Call *create_call(Explorer *explorer, const Value *record, int64_t allowance) {
  budget_spend(explorer->budget, sizeof(Call) / sizeof(void *));
  Call *call = ARENA_NEW(explorer->arena, Call);
  *call = (Call){.record = record, .birth_era = explorer->era};
  Task first = {.start.record = record, .mass = explorer->one, .allowance = allowance};
  enqueue(explorer, &call->queue, create_task(explorer, first));
  return call;
}

/* A call that needs its own result gets a copy of itself. NULL where that, or recursion, has to end. */
static Call *find_call(Explorer *explorer, const Value *record) {
  for (size_t nesting = 0; nesting < UNROLL_LIMIT; nesting++) {
    budget_spend(explorer->budget, 1);
    Call *call = (Call *)map_get(&explorer->calls, record, nesting);
    if (call && !call->is_running) return call;
    if (call) continue;
    if (explorer->depth >= BUDGET_DEPTH_LIMIT) {
      give_up(explorer, BUDGET_TOO_DEEP);
      return NULL;
    }
    call = create_call(explorer, record, PATH_SLICE);
    map_put(explorer->arena, &explorer->calls, record, nesting, call);
    return call;
  }
  explorer->found.has_cycle = true;
  return NULL;
}

static void take_ending(Explorer *explorer, Call *call, Task *task) {
  Weighted ending = task->callee->endings.items[task->taken++];
  task->is_open = false;
  if (task->callee->handed_over < task->taken) task->callee->handed_over = task->taken;
  if (ending_is_fault(ending.value))
    add_ending(explorer, call, ending.value, times(explorer, task->mass, ending.mass));
  else
    follow_result(explorer, call, task, ending);
}

/* One visit to a call. */
typedef struct Visit {
  Call *call;
  int64_t end;       /* The value of work_left at which it is over. */
  bool is_unwinding; /* It goes on only to pass up what an overdue callee has handed over. */
} Visit;

static void serve_callee(Explorer *explorer, Visit *visit, Call *callee) {
  Budget *budget = explorer->budget;
  Call *call = visit->call;
  bool was_overdue = is_overdue(explorer, callee);
  if (is_done(callee) || callee->is_running || (was_overdue && visit->is_unwinding)) return;
  int64_t allowance = budget->work_left - visit->end;
  bool is_alone = !was_overdue && call->queue.count + call->put_off.count == 0;
  if (!is_alone && allowance > call->slice) allowance = call->slice;
  advance(explorer, callee, allowance);
  if (!was_overdue || budget->work_left - visit->end > allowance / 2) return;
  visit->end = budget->work_left - allowance / 2 - LATE_SLICE / 4;
  visit->is_unwinding = true;
}

static void await(Explorer *explorer, Visit *visit, Task *task) {
  Start *start = &task->start;
  if (!start->callee) start->callee = heap_call_record(&explorer->machine, start->record, &start->shared);
  if (task->taken == 0) task->callee = find_call(explorer, start->callee);
  Call *callee = task->callee;
  if (!callee) {
    task->is_open = false;
    return;
  }
  serve_callee(explorer, visit, callee);
  bool hands_over = is_done(callee) || is_overdue(explorer, callee);
  while (hands_over && task->taken < callee->endings.count && explorer->budget->work_left > visit->end)
    take_ending(explorer, visit->call, task);
  if (!is_done(callee))
    VECTOR_PUSH(explorer->arena, &visit->call->put_off, task);
  else if (task->taken < callee->endings.count)
    enqueue(explorer, &visit->call->queue, task);
  else
    task->is_open = false;
}

static void draw(Explorer *explorer, const Visit *visit, Task *task) {
  Store *store = explorer->machine.store;
  const Value *count = state_operand(task->start.record, false);
  const Number *share =
      value_number(store, number_divide(explorer->arena, explorer->one, count->number))->number;
  task->is_open = false;
  do
    follow_result(explorer, visit->call, task,
                  (Weighted){value_integer(store, (int64_t)task->taken++), share});
  while ((int64_t)task->taken < count->index && explorer->budget->work_left > visit->end);
  if ((int64_t)task->taken < count->index) enqueue(explorer, &visit->call->queue, task);
}

static Opcode waits_at(const Task *task) {
  const Value *state = task->start.record;
  return ((const Function *)state->pointer)->code.items[state->index].opcode;
}

static void perform(Explorer *explorer, Visit *visit, Task *task) {
  budget_spend(explorer->budget, TASK_WORK);
  if (task->allowance > 0)
    follow(explorer, visit->call, task, explorer->one);
  else if (waits_at(task) == OP_SAMPLE)
    toss(explorer, visit->call, task);
  else if (waits_at(task) == OP_RAND)
    draw(explorer, visit, task);
  else
    await(explorer, visit, task);
}

static void start_pass(Explorer *explorer, Call *call) {
  if (call->slice == 0 || call->slice_era != explorer->era)
    call->slice = explorer->era == 0 ? FIRST_SLICE : LATE_SLICE;
  else if (call->put_off.count > 0 && call->slice < explorer->budget->work_limit)
    call->slice *= 2;
  call->slice_era = explorer->era;
  for (size_t i = 0; i < call->put_off.count; i++) enqueue(explorer, &call->queue, call->put_off.items[i]);
  call->put_off.count = 0;
}

/* What was put off gets its turn when the queue is empty, or has had as much work as that will take. */
static void advance(Explorer *explorer, Call *call, int64_t allowance) {
  Budget *budget = explorer->budget;
  Visit visit = {call, budget->work_left - allowance, false};
  call->is_running = true;
  explorer->depth++;
  do {
    start_pass(explorer, call);
    int64_t start = budget->work_left;
    while (call->queue.count > 0 && budget->work_left > visit.end &&
           (call->put_off.count == 0 || visit.is_unwinding ||
            (start - budget->work_left) / call->slice <= 2 * (int64_t)call->put_off.count))
      perform(explorer, &visit, dequeue(&call->queue));
  } while (call->put_off.count > 0 && budget->work_left > visit.end && !visit.is_unwinding);
  explorer->depth--;
  call->is_running = false;
}

/* ---- The whole ---- */

static void run_eras(void *context) {
  Explorer *explorer = context;
  Budget *budget = explorer->budget;
  for (; !is_done(explorer->root); explorer->era++) {
    int64_t end = budget->work_left < LATE_SLICE ? -1 : budget->work_left / (explorer->era == 0 ? 3 : 2);
    while (!is_done(explorer->root) && budget->work_left > end)
      advance(explorer, explorer->root, budget->work_left - end);
    budget_poll(budget);
  }
}

Explorer *explorer_create(Interpreter *interpreter) {
  Arena *arena = &interpreter->arena;
  Explorer *explorer = ARENA_NEW(arena, Explorer);
  *explorer =
      (Explorer){.arena = arena, .budget = arena->budget, .machine = machine_make(&interpreter->store)};
  explorer->one = number_from_long(arena, 1);
  const Number *scale =
      number_power(arena, number_from_long(arena, 2), number_from_long(arena, NEGLIGIBLE_BITS));
  explorer->negligible = number_divide(arena, explorer->one, scale);
  return explorer;
}

/* An endless loop leaves ever smaller and longer masses, which would only bury the others. */
static void drop_specks(Explorer *explorer, Weights *endings) {
  size_t kept = 0;
  for (size_t i = 0; i < endings->count; i++) {
    const Number *mass = endings->items[i].mass;
    if (number_bytes(mass) <= SPECK_BYTES || number_compare(mass, explorer->negligible) >= 0)
      endings->items[kept++] = endings->items[i];
  }
  endings->count = kept;
}

Exploration explore(Explorer *explorer, const Value *program, Values cells) {
  if (!exploration_is_complete(&explorer->found))
    explorer->calls = (Map){0}; /* Some lack part of their mass. */
  explorer->found = (Exploration){0};
  explorer->machine.global_count = cells.count;
  explorer->era = 0;
  explorer->depth = 0;
  explorer->root = create_call(explorer, machine_first_call(&explorer->machine, program, cells), INT64_MAX);
  BudgetStop stop = budget_run(explorer->budget, run_eras, explorer);
  if (stop != BUDGET_FINISHED) give_up(explorer, stop);
  if (stop == BUDGET_CANCELLED) budget_stop(explorer->budget, stop);
  explorer->found.endings = explorer->root->endings;
  if (stop != BUDGET_FINISHED) drop_specks(explorer, &explorer->found.endings);
  return explorer->found;
}

const Value *explorer_cell(const Explorer *explorer, const Value *result, size_t index) {
  const Value *content = result->parts[0]->parts[index];
  return content == explorer->machine.absent ? NULL : content;
}

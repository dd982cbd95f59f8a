/* bad_path.c: follows single paths, those whose coins change face least often first.
 *
 * A path has a loop if a call leads, before it returns, to a call like itself: the same coins then do that
 * again, whatever waits on the stack. The later call is compared with one earlier call, the mark, which moves
 * on at doubling intervals as in Brent's algorithm. If the two differ, they are widened to a call that stands
 * for both, and the round is run from that. The loop is certain if no test on the way is in doubt, and the
 * round ends at a call that the widened one covers. */
#include "eval/bad_path.h"

#include "eval/approximation.h"

enum {
  PATH_LIMIT = 96,
  SWITCH_LIMIT = 64,   /* A path branches into others at so many of its coins. */
  FACE_LIMIT = 6,      /* Of a `rand`. */
  FIRST_PATH_PART = 2, /* Of the work that is left. */
  LATER_PATH_PART = 8,
  FIRST_INTERVAL = 8, /* In calls. */
  WIDENED_ROUNDS = 4, /* Past so many calls of the mark's function, only the same state counts. */
  WIDENING_LIMIT = 5,
};

/* ---- One step ---- */

/* The machine, with the coins given to it and no call reused. */
typedef struct Walk {
  Machine machine;
  Faces coins; /* After these the last face of each kind repeats. */
  bool shows_false;
  int64_t last_drawn;
  size_t tossed, call_count;
  const Value *callee, *argument; /* Of the last call. */
} Walk;

typedef enum Event { EVENT_NONE, EVENT_CALL, EVENT_END } Event;

/* The last face of its kind, if it can show that. Otherwise true, or 0. */
static Face usual_face(const Walk *walk, int64_t count) {
  int64_t last = count ? walk->last_drawn : !walk->shows_false;
  return (Face){count && last >= count ? 0 : last, count};
}

/* `count` is as in a Face. */
static const Value *toss(Walk *walk, int64_t count) {
  Store *store = walk->machine.store;
  if (walk->tossed == walk->coins.count) VECTOR_PUSH(store->arena, &walk->coins, usual_face(walk, count));
  int64_t shown = walk->coins.items[walk->tossed++].shown;
  if (count) return value_integer(store, walk->last_drawn = shown);
  walk->shows_false = !shown;
  return walk->machine.truths[shown];
}

/* The next face, if `rand` has a choice and can show it, whichever number `count` stands for. */
static const Value *draw(Walk *walk, const Value *count) {
  if (value_is_small(count)) return count->index > 1 ? toss(walk, count->index) : NULL;
  if (count->kind != VALUE_RANGE || walk->tossed == walk->coins.count) return NULL;
  const Value *shown = toss(walk, walk->coins.items[walk->tossed].count);
  const Value *least = shown->index > 1 ? shown : value_integer(walk->machine.store, 1);
  return approximate_operation(&walk->machine, OP_LESS, least, count) == walk->machine.truths[true] ? shown
                                                                                                    : NULL;
}

/* NULL where the machine's own step is right. On an approximation that it cannot use, that is stuck. */
static const Value *result_of(Walk *walk, const Instruction *instruction) {
  Machine *machine = &walk->machine;
  Opcode opcode = instruction->opcode;
  if (opcode >= OP_PAIR && opcode != OP_SAMPLE && opcode != OP_RAND && opcode != OP_LOAD) return NULL;
  const Value *left = machine_slots(machine)[instruction->left];
  const Value *right = machine_slots(machine)[instruction->right];
  if (opcode == OP_SAMPLE) return is_uncertain_bias(machine->store, left) ? toss(walk, 0) : NULL;
  if (opcode == OP_RAND) return draw(walk, left);
  if (opcode == OP_LOAD) return left->kind == VALUE_ANY ? left : NULL;
  bool is_exact = !value_has(left, TRAIT_APPROXIMATE) && !value_has(right, TRAIT_APPROXIMATE);
  return is_exact ? NULL : approximate_operation(machine, opcode, left, right);
}

static Event walk_step(Walk *walk) {
  Machine *machine = &walk->machine;
  const Instruction *instruction = &machine->function->code.items[machine->at];
  const Value **slots = machine_slots(machine);
  budget_spend(machine->budget, 1);
  bool is_call = instruction->opcode == OP_CALL || instruction->opcode == OP_TAIL_CALL;
  if (is_call && slots[instruction->left]->kind == VALUE_CLOSURE) {
    walk->callee = slots[instruction->left];
    walk->argument = slots[instruction->right];
    walk->call_count++;
    machine_call(machine, walk->callee, walk->argument, instruction->opcode == OP_TAIL_CALL);
    return EVENT_CALL;
  }
  const Value *result = result_of(walk, instruction);
  if (!result) return machine_step(machine) == HALT_RESULT ? EVENT_END : EVENT_NONE;
  slots[machine->at++] = result;
  return EVENT_NONE;
}

static void walk_start(Walk *walk, const Value *call, Faces coins, size_t tossed) {
  machine_resume(&walk->machine, &(Start){.record = call});
  walk->coins = coins;
  walk->tossed = tossed;
  walk->call_count = 0;
  walk->shows_false = false;
  walk->last_drawn = 0;
}

static void add_to_record(Machine *machine, const Value *value) {
  VECTOR_PUSH(machine->store->arena, &machine->scratch, value);
}

static const Value *last_call(Walk *walk) {
  heap_start_record(&walk->machine);
  add_to_record(&walk->machine, walk->callee);
  add_to_record(&walk->machine, walk->argument);
  return heap_record(&walk->machine, 0, NULL);
}

/* ---- Loops ---- */

/* A call that has not returned. */
typedef struct Mark {
  const Value *call, *shown;
  size_t depth, tossed, call_count, round_count;
} Mark;

typedef struct Finder {
  Arena *arena;
  const Value *start;
  bool may_retry;
  Walk walk, rehearsal;
  Map partial_calls; /* From a function that waits for a further argument to the call that gave it. */
  Mark mark;
  size_t interval;
  int64_t end; /* The value of work_left at which the path is given up. */
  const BadPath *found;
} Finder;

/* The call that the round ends at, if it starts at `call`. NULL if that is in doubt. */
static const Value *rehearse_round(Finder *finder, const Value *call) {
  Walk *walk = &finder->rehearsal;
  walk_start(walk, call, finder->walk.coins, finder->mark.tossed);
  while (walk->call_count < finder->walk.call_count - finder->mark.call_count)
    if (walk_step(walk) == EVENT_END) return NULL;
  return last_call(walk);
}

static bool repeats_for_ever(Finder *finder, const Value *next) {
  const Value *call = finder->mark.call;
  for (size_t i = 0; next && i < WIDENING_LIMIT; i++) {
    const Value *wider = widen_call(&finder->walk.machine, call, next);
    if (wider == call) return true;
    call = wider;
    next = rehearse_round(finder, call);
  }
  return false;
}

/* `f a b` is two calls, and is shown as one. */
static const Value *shown_call(Finder *finder) {
  Machine *machine = &finder->walk.machine;
  const Value *function = finder->walk.callee;
  heap_start_record(machine);
  add_to_record(machine, finder->walk.argument);
  for (const Value *call = NULL; (call = map_get(&finder->partial_calls, function, 0));
       function = call->parts[0])
    add_to_record(machine, call->parts[1]);
  return heap_record(machine, 0, function->pointer);
}

static void look_for_loop(Finder *finder) {
  Mark *mark = &finder->mark;
  Walk *walk = &finder->walk;
  if (walk->callee->pointer != mark->call->parts[1]->pointer) return;
  if (finder->may_retry && walk->tossed > mark->tossed) return;
  const Value *call = last_call(walk);
  if (call != mark->call && (mark->round_count++ >= WIDENED_ROUNDS || !repeats_for_ever(finder, call)))
    return;
  BadPath path = {.coins = {walk->coins.items, walk->tossed, walk->tossed},
                  .lead_in = mark->tossed,
                  .calls = {mark->shown, shown_call(finder)},
                  .is_same_state = call == mark->call};
  finder->found = arena_copy(finder->arena, &path, sizeof path);
}

static bool only_takes_argument(const Function *function) {
  return function->code.count == 2 && function->code.items[0].opcode == OP_CLOSE &&
         function->code.items[1].opcode == OP_RETURN;
}

static void meet_call(Finder *finder) {
  Walk *walk = &finder->walk;
  Machine *machine = &walk->machine;
  if (only_takes_argument(machine->function)) {
    machine_step(machine);
    map_put(finder->arena, &finder->partial_calls, machine_slots(machine)[0], 0,
            value_of_two(machine->store, VALUE_PAIR, walk->callee, walk->argument));
    return;
  }
  if (finder->mark.call) {
    look_for_loop(finder);
    if (finder->found || walk->call_count - finder->mark.call_count < finder->interval) return;
    finder->interval *= 2;
  }
  const Value *call = last_call(walk);
  finder->mark = (Mark){call, shown_call(finder), machine->returns.count, walk->tossed, walk->call_count, 0};
}

/* ---- Paths ---- */

static void follow_path(void *context) {
  Finder *finder = context;
  Walk *walk = &finder->walk;
  Machine *machine = &walk->machine;
  Event event = EVENT_NONE;
  while (event != EVENT_END && !finder->found && machine->budget->work_left > finder->end) {
    event = walk_step(walk);
    if (machine->returns.count < finder->mark.depth) finder->mark = (Mark){0};
    if (event == EVENT_CALL) meet_call(finder);
  }
  if (event != EVENT_END || !ending_is_fault(machine->stop) ||
      ((const Fault *)machine->stop->pointer)->is_limit)
    return;
  BadPath path = {.coins = {walk->coins.items, walk->tossed, walk->tossed}, .fault = machine->stop->pointer};
  finder->found = arena_copy(finder->arena, &path, sizeof path);
}

/* A path that is past a limit of its own is lost, and the others go on. */
static void try_path(Finder *finder, Faces coins, int64_t part) {
  Budget *budget = finder->arena->budget;
  walk_start(&finder->walk, finder->start, coins, 0);
  finder->mark = (Mark){0};
  finder->interval = FIRST_INTERVAL;
  finder->end = budget->work_left - budget->work_left / part;
  BudgetStop stop = budget_run(budget, follow_path, finder);
  if (stop != BUDGET_FINISHED && stop != BUDGET_TOO_DEEP && stop != BUDGET_NUMBER_TOO_LARGE)
    budget_stop(budget, stop);
}

typedef VECTOR(Faces) Agenda;

/* The paths that first differ from this one at `index`. Of a `rand`, they take the ends, and what is near. */
static void add_switches(Arena *arena, Agenda *agenda, Faces coins, size_t index) {
  Face face = coins.items[index];
  int64_t count = face.count ? face.count : 2;
  for (int64_t i = 0; i < count && i < FACE_LIMIT && agenda->count < PATH_LIMIT; i++) {
    int64_t other = i % 2 ? count - 1 - i / 2 : i / 2;
    if (other == face.shown) continue;
    Face *faces = arena_copy(arena, coins.items, (index + 1) * sizeof(Face));
    faces[index].shown = other;
    VECTOR_PUSH(arena, agenda, (Faces){faces, index + 1, index + 1});
  }
}

const BadPath *bad_path_find(Store *store, const Value *program, Values cells, bool may_retry) {
  Arena *arena = store->arena;
  Finder finder = {.arena = arena, .may_retry = may_retry, .walk.machine = machine_make(store)};
  finder.walk.machine.pinned = cells.count;
  finder.rehearsal = finder.walk;
  finder.start = machine_first_call(&finder.walk.machine, program, cells);
  Agenda agenda = {0};
  VECTOR_PUSH(arena, &agenda, (Faces){0});
  for (size_t i = 0; i < agenda.count && !finder.found; i++) {
    size_t given = agenda.items[i].count;
    try_path(&finder, agenda.items[i], i == 0 ? FIRST_PATH_PART : LATER_PATH_PART);
    for (size_t at = given; at < finder.walk.tossed && at < given + SWITCH_LIMIT; at++)
      add_switches(arena, &agenda, finder.walk.coins, at);
  }
  return finder.found;
}

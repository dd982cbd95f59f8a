/* machine.c: a call runs in place, on the machine's own stack, until its function turns out to be random or
 * costly. So plain code pays nothing for the reuse of calls, and a state never holds a stack. */
#include "eval/machine.h"

enum {
  COSTLY_WORK = 512,    /* A call is costly past this, */
  WORK_FOR_A_CELL = 64, /* and this for each cell that a record of it might have to copy. */
  STACK_SHARE = 8,      /* Of the limit on memory. */
};

Machine machine_make(Store *store) {
  return (Machine){
      .store = store,
      .budget = store->arena->budget,
      .unit = value_make(store, VALUE_UNIT, 0, NULL, 0, NULL),
      .truths = {value_make(store, VALUE_TRUTH, 0, NULL, 0, NULL),
                 value_make(store, VALUE_TRUTH, 1, NULL, 0, NULL)},
      .empty_heap = value_make(store, VALUE_RECORD, 0, NULL, 0, NULL),
      .absent = value_make(store, VALUE_UNIT, 1, NULL, 0, NULL),
  };
}

const Value *machine_first_call(Machine *machine, const Value *program, Values cells) {
  const Value **contents = ARENA_ARRAY(machine->store->arena, const Value *, cells.count);
  for (size_t i = 0; i < cells.count; i++) contents[i] = cells.items[i] ? cells.items[i] : machine->absent;
  const Value *heap = value_make(machine->store, VALUE_RECORD, 0, NULL, cells.count, contents);
  return value_make(machine->store, VALUE_RECORD, 0, NULL, 3,
                    (const Value *[]){heap, program, machine->unit});
}

/* ---- Frames ---- */

/* Gives `function` the stack from `bottom` on. */
static void open_frame(Machine *machine, Function *function, size_t bottom) {
  Values *stack = &machine->stack;
  machine->function = function;
  machine->base = bottom + function->below.count;
  while (stack->capacity < machine->base + function->code.count)
    stack->items = arena_grow(machine->store->arena, stack->items, &stack->capacity, sizeof(Value *));
}

static void enter(Machine *machine, const Value *closure, const Value *argument, size_t bottom) {
  open_frame(machine, (Function *)closure->pointer, bottom);
  const Value **slots = machine_slots(machine);
  slots[SLOT_SELF] = closure;
  slots[SLOT_ARGUMENT] = argument;
  for (size_t i = 0; i < closure->count; i++) slots[-FIXED_SLOTS - 1 - (ptrdiff_t)i] = closure->parts[i];
  machine->at = 0;
}

static void call_in_place(Machine *machine, const Value *closure, const Value *argument) {
  Return back = {machine->function, machine->at, machine->base, (Function *)closure->pointer,
                 machine->budget->work_left};
  VECTOR_PUSH(machine->store->arena, &machine->returns, back);
  enter(machine, closure, argument, machine->base + (size_t)machine->at);
}

static void call_last(Machine *machine, const Value *closure, const Value *argument) {
  if (machine->returns.count == 0) {
    machine->has_looped = true;
    machine->origin = NULL;
  }
  enter(machine, closure, argument, machine->base - machine->function->below.count);
}

void machine_call(Machine *machine, const Value *closure, const Value *argument, bool is_last) {
  (is_last ? call_last : call_in_place)(machine, closure, argument);
}

static void go_back(Machine *machine, const Value *result) {
  Return back = machine->returns.items[--machine->returns.count];
  int64_t work = back.work_left - machine->budget->work_left;
  if (work > COSTLY_WORK + WORK_FOR_A_CELL * (int64_t)heap_size(machine)) back.callee->is_costly = true;
  machine->function = back.function;
  machine->base = back.base;
  machine->at = back.at + 1;
  machine_slots(machine)[back.at] = result;
}

static const Value *close_over(Machine *machine, const Function *function) {
  Values *captured = &machine->scratch;
  captured->count = 0;
  for (size_t i = FIXED_SLOTS; i < function->below.count; i++)
    VECTOR_PUSH(machine->store->arena, captured, machine_slots(machine)[function->below.items[i].outer_slot]);
  budget_spend(machine->budget, (int64_t)captured->count / 2);
  return value_make(machine->store, VALUE_CLOSURE, function->id, function, captured->count, captured->items);
}

/* ---- States ---- */

static void keep_if_live(Machine *machine, Slots *live, int32_t slot) {
  const Function *function = machine->function;
  int32_t last_use =
      slot < 0 ? function->below.items[-1 - slot].last_use : function->code.items[slot].last_use;
  budget_spend(machine->budget, 1);
  if (last_use >= machine->at) VECTOR_PUSH(machine->store->arena, live, slot);
}

/* Only what was live where the path started, or came after that, can be live here. */
static const Slots *live_slots(Machine *machine) {
  const Function *function = machine->function;
  Instruction *here = &function->code.items[machine->at];
  if (here->live) return here->live;
  Slots *live = ARENA_NEW(machine->store->arena, Slots);
  const Instruction *origin = machine->origin;
  for (size_t i = 0; origin && i < origin->live->count; i++)
    keep_if_live(machine, live, origin->live->items[i]);
  int32_t first = origin ? (int32_t)(origin - function->code.items) : -(int32_t)function->below.count;
  for (int32_t slot = first; slot < machine->at; slot++) keep_if_live(machine, live, slot);
  return here->live = live;
}

static const Instruction *instruction_of(const Value *state) {
  return &((const Function *)state->pointer)->code.items[state->index];
}

const Value *state_operand(const Value *state, bool is_right) {
  const Instruction *instruction = instruction_of(state);
  size_t i = instruction->live->count - 1;
  while (instruction->live->items[i] != (is_right ? instruction->right : instruction->left)) i--;
  return state->parts[1 + i];
}

/* What was entered in place learns why the machine had to stop inside it. */
static Halt learn(Machine *machine, bool is_random) {
  for (size_t i = 0; i < machine->returns.count; i++) {
    Function *callee = machine->returns.items[i].callee;
    *(is_random ? &callee->is_random : &callee->is_costly) = true;
  }
  return HALT_LEARNT;
}

static Halt suspend(Machine *machine, Halt halt, bool is_random) {
  if (machine->returns.count > 0) return learn(machine, is_random);
  const Slots *live = live_slots(machine);
  heap_start_record(machine);
  for (size_t i = 0; i < live->count; i++)
    VECTOR_PUSH(machine->store->arena, &machine->scratch, machine_slots(machine)[live->items[i]]);
  budget_spend(machine->budget, (int64_t)live->count / 2);
  machine->stop = heap_record(machine, machine->at, machine->function);
  return halt;
}

void machine_resume(Machine *machine, const Start *start) {
  const Value *record = start->record;
  heap_load(machine, record->parts[0]);
  machine->returns.count = 0;
  machine->has_looped = false;
  machine->origin = start->result ? instruction_of(record) : NULL;
  if (!machine->origin) {
    enter(machine, record->parts[1], record->parts[2], 0);
    return;
  }
  open_frame(machine, (Function *)record->pointer, 0);
  const Slots *live = machine->origin->live;
  for (size_t i = 0; i < live->count; i++) machine_slots(machine)[live->items[i]] = record->parts[1 + i];
  machine_slots(machine)[record->index] = start->callee ? heap_take_result(machine, start) : start->result;
  machine->at = (int32_t)record->index + 1;
}

static Halt finish(Machine *machine, const Value *result) {
  heap_start_record(machine);
  VECTOR_PUSH(machine->store->arena, &machine->scratch, result);
  machine->stop = heap_record(machine, 0, NULL);
  return HALT_RESULT;
}

static Halt get_stuck(Machine *machine, const Instruction *instruction, Fault fault) {
  fault.is_of_match = instruction->is_of_match;
  if (fault.is_of_match && instruction->opcode != OP_NO_ROW)
    fault.cause = "a pattern expected a tuple or a constructor, found";
  machine->stop = map_get(&machine->faults, instruction, (uintptr_t)fault.cause);
  if (machine->stop) {
    Fault *first = (Fault *)machine->stop->pointer;
    first->has_other_operands |=
        (first->size || first->is_of_match) && (first->operand != fault.operand || first->size != fault.size);
    return HALT_RESULT;
  }
  fault.function = machine->function;
  fault.source = instruction->source;
  const Fault *kept = arena_copy(machine->store->arena, &fault, sizeof fault);
  machine->stop = value_make(machine->store, VALUE_RECORD, 1 + (int64_t)machine->faults.count, kept, 0, NULL);
  map_put(machine->store->arena, &machine->faults, instruction, (uintptr_t)fault.cause, machine->stop);
  return HALT_RESULT;
}

/* ---- Running ---- */

/* These return HALT_TIRED to go on. */
static Halt step_call(Machine *machine, const Value *closure, const Value *argument) {
  const Function *callee = closure->pointer;
  if (callee->is_random || (callee->is_costly && machine->may_reuse_costly))
    return suspend(machine, HALT_CALL, callee->is_random);
  size_t bytes = machine->base * sizeof(Value *) + machine->returns.count * sizeof(Return);
  if (bytes > machine->budget->memory_limit / STACK_SHARE) return HALT_FULL;
  call_in_place(machine, closure, argument);
  return HALT_TIRED;
}

static Halt step_on_operands(Machine *machine, const Instruction *instruction, const Value **slots) {
  Fault fault = {0};
  const Value *right = slots[instruction->right];
  const Value *value = operate(machine, instruction->opcode, slots[instruction->left], right, &fault);
  if (!value) return get_stuck(machine, instruction, fault);
  if (instruction->opcode == OP_CALL) return step_call(machine, value, right);
  if (instruction->opcode == OP_SAMPLE && value->kind == VALUE_NUMBER)
    return suspend(machine, HALT_COIN, true);
  if (instruction->opcode == OP_RAND) {
    if (value->index > 1) return suspend(machine, HALT_COIN, true);
    value = value_integer(machine->store, 0);
  }
  if (instruction->opcode == OP_TAIL_CALL)
    call_last(machine, value, right);
  else if (instruction->opcode == OP_BRANCH)
    machine->at = value->index ? machine->at + 1 : instruction->target;
  else
    slots[machine->at++] = value;
  return HALT_TIRED;
}

static inline Halt step(Machine *machine) {
  const Instruction *instruction = &machine->function->code.items[machine->at];
  const Value **slots = machine_slots(machine);
  switch (instruction->opcode) {
  case OP_CONSTANT: slots[machine->at++] = instruction->constant; break;
  case OP_CLOSE: slots[machine->at++] = close_over(machine, instruction->function); break;
  case OP_LEAVE:
    slots[instruction->target] = slots[instruction->left];
    machine->at = instruction->target + 1;
    break;
  case OP_RETURN:
    if (machine->returns.count == 0) return finish(machine, slots[instruction->left]);
    go_back(machine, slots[instruction->left]);
    break;
  case OP_UNBOUND: return get_stuck(machine, instruction, (Fault){.cause = "nothing binds this name"});
  default: return step_on_operands(machine, instruction, slots);
  }
  return HALT_TIRED;
}

Halt machine_step(Machine *machine) {
  return step(machine);
}

Halt machine_run(Machine *machine, const Start *start, int64_t allowance) {
  Budget *budget = machine->budget;
  int64_t end = budget->work_left - allowance;
  machine_resume(machine, start);
  Halt halt = HALT_TIRED;
  while (halt == HALT_TIRED && budget->work_left > end) {
    budget_spend(budget, 1);
    halt = step(machine);
  }
  return halt;
}

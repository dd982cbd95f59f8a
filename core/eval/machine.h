/* machine.h: runs one path of a program, from one coin or reused call to the next.
 *
 * Wherever it stops, it leaves a record without garbage whose locations are numbered in the order in which
 * they are reached. So records that differ only in garbage or in names are the same pointer. The first cells
 * are pinned: they belong to the caller, and keep their numbers. A record's first part is its heap:
 *   a state     `pointer` is a Function, `index` an instruction; then the values of its live slots
 *   a call      then the function and the argument; all of its cells are pinned
 *   a result    then the value
 * A fault is a record with no parts: `pointer` is a Fault. */
#ifndef EVAL_MACHINE_H
#define EVAL_MACHINE_H

#include "eval/array.h"
#include "eval/code.h"

/* One for each instruction and cause. The operand is the first that was seen. */
typedef struct Fault {
  const Function *function;
  const Value *source;
  const char *cause;    /* A static phrase, */
  const Value *operand; /* which this completes unless it is NULL. */
  const Value *size;    /* Of the array, if the operand is a position outside it. */
  bool is_of_match, has_other_operands;
  bool is_limit; /* The program could go on, but the machine cannot. */
} Fault;

typedef enum Halt {
  HALT_RESULT, /* Or a fault. */
  HALT_COIN,   /* Or a `rand`. */
  HALT_CALL,   /* One whose results are worth keeping. */
  HALT_LEARNT, /* It found that a call it had entered draws a coin. Starting again stops at that call. */
  HALT_FULL,   /* Its stack has taken its share of memory. */
  HALT_TIRED,  /* Its allowance of work is spent. */
} Halt;

typedef struct Return {
  Function *function;
  int32_t at;
  size_t base;
  Function *callee;
  int64_t work_left;
} Return;

/* Where a path starts: at a call, or at a state with the result of its instruction. */
typedef struct Start {
  const Value *record;
  const Value *result; /* NULL at a call. What was drawn after a coin, and a result after a call, */
  const Value *callee; /* whose record this is, */
  Indices shared;      /* and whose pinned cells are these of the state. */
} Start;

typedef struct Machine {
  Store *store;
  Budget *budget;
  const Value *unit, *truths[2], *empty_heap;
  const Value *absent; /* What is in a cell that does not exist. */
  Map faults;

  size_t pinned;
  size_t global_count; /* The cells that were there before the program. Code can name them, so every call has
                          them. */
  bool may_reuse_costly;
  const Value *heap; /* The cells are still those of this record; NULL once they have changed. */
  Values cells;
  Drafts drafts;
  Values stack, scratch;
  VECTOR(Return) returns;
  Indices numbers, order; /* While renaming: a cell's new number plus one, and the cells by new number. */

  Function *function;
  int32_t at;
  size_t base;
  const Instruction *origin; /* Where the path entered the function that it is in, if at a state. */
  bool has_looped;           /* It has left the function that it started in by a tail call. */
  const Value *stop;         /* The record that it stopped with. */
} Machine;

Machine machine_make(Store *store);

/* The call of a closure from compile_program on these cells. NULL is a cell that does not exist. */
const Value *machine_first_call(Machine *machine, const Value *program, Values cells);

/* Set `pinned` first. */
Halt machine_run(Machine *machine, const Start *start, int64_t allowance);

/* The parts of a run, for a caller that makes the calls and tosses the coins itself. A step gives HALT_TIRED
 * to go on. */
void machine_resume(Machine *machine, const Start *start);
Halt machine_step(Machine *machine);
void machine_call(Machine *machine, const Value *closure, const Value *argument, bool is_last);

static inline const Value **machine_slots(const Machine *machine) {
  return machine->stack.items + machine->base;
}

static inline bool ending_is_fault(const Value *ending) {
  return ending->count == 0;
}

/* The value in a state's left or right operand. */
const Value *state_operand(const Value *state, bool is_right);

/* ---- heap.c ---- */

void heap_load(Machine *machine, const Value *heap);
const Value *heap_read(const Machine *machine, const Value *location);
void heap_store(Machine *machine, const Value *location, const Value *value);
const Value *heap_allocate(Machine *machine, const Value *value);

static inline size_t heap_size(const Machine *machine) {
  return machine->heap ? machine->heap->count : machine->cells.count;
}

/* The record of the values that were pushed on `scratch` since its start, and the cells that they reach. */
void heap_start_record(Machine *machine);
const Value *heap_record(Machine *machine, int64_t index, const void *pointer);

/* The call that a state is about to make, and the cells of the state that it shares. */
const Value *heap_call_record(Machine *machine, const Value *state, Indices *shared);

/* Takes over what a call did to the heap, and returns its value. */
const Value *heap_take_result(Machine *machine, const Start *start);

/* ---- operator.c ---- */

/* NULL where the program is stuck; then `fault` has the cause. */
const Value *operate(Machine *machine, Opcode opcode, const Value *left, const Value *right, Fault *fault);

#endif

/* code.h: programs as instructions. Each instruction has a slot of its own for its result, and jumps only go
 * forward, so the order of the instructions is an order of time, and what is live at one is a static fact. */
#ifndef EVAL_CODE_H
#define EVAL_CODE_H

#include "eval/interpret.h"

/* Below the instructions' slots: the function itself, its argument, and then what it captured. */
enum { SLOT_SELF = -1, SLOT_ARGUMENT = -2, FIXED_SLOTS = 2 };

typedef enum Opcode {
  /* In the order of the library's `unary` and `binary`. */
  OP_NOT,
  OP_NEGATE,
  OP_FIRST,
  OP_SECOND,
  OP_ADD,
  OP_SUBTRACT,
  OP_MULTIPLY,
  OP_DIVIDE,
  OP_DIV,
  OP_MOD,
  OP_XOR,
  OP_EQUAL,
  OP_DIFFER,
  OP_LESS,
  OP_AT_MOST,
  OP_GREATER,
  OP_AT_LEAST,
  OP_PAIR,

  OP_CONSTANT,
  OP_CLOSE,
  OP_BRANCH, /* Goes to `target` if its operand is false. */
  OP_LEAVE,  /* Puts its operand in the slot of `target`, an OP_JOIN, and goes on after that. */
  OP_JOIN,
  OP_CALL,
  OP_TAIL_CALL,
  OP_RETURN,
  OP_REF,
  OP_LOAD,
  OP_STORE,
  OP_SAMPLE,
  OP_RAND,
  OP_ARRAY,
  OP_SIZE,
  OP_ELEMENT, /* The location at a position of an array. */
  OP_NO_ROW,
  OP_UNBOUND,
} Opcode;

typedef struct Function Function;
typedef VECTOR(int32_t) Slots;

typedef struct Instruction {
  Opcode opcode;
  int32_t left, right, target;
  int32_t last_use; /* Of its slot. */
  bool is_of_match; /* It tests a pattern, or ends the rows. */
  union {
    const Value *constant;
    Function *function;
  };
  const Value *source; /* The `expr`. */
  const Slots *live;   /* The slots that it or a later instruction reads; NULL until a run stops here. */
} Instruction;

typedef struct Capture {
  int32_t outer_slot, last_use;
} Capture;

struct Function {
  int64_t id;
  const char *program; /* The declaration that it is part of, or NULL. */
  const char *name;    /* What the user calls it, or NULL. */
  VECTOR(Instruction) code;
  VECTOR(Capture) below; /* The slots -1, -2 and so on. */
  bool is_open;          /* It has a variable that nothing binds. */

  /* Learnt while running: calls of it have drawn a coin, or taken long. */
  bool is_random, is_costly;
};

typedef struct Compiler {
  Interpreter *interpreter;
  Map values; /* From a `val` or a named `expr` to what it compiled to. */
  int64_t function_count;
} Compiler;

/* A function that ignores its argument and runs the `expr`. NULL if that is vague, as for the next one. */
const Value *compile_program(Compiler *compiler, const Value *program);

/* From a `val` to a value of programs, and back. On the way back a function's parts are not known. */
const Value *compile_value(Compiler *compiler, const Value *value);
const Value *decompile_value(Interpreter *interpreter, const Value *value);

#endif

/* approximation.h: values that stand for many, so that one run can speak for every round of a loop.
 * A VALUE_RANGE is any number in an interval, and a VALUE_ANY is any value. Whatever an operation gives on
 * values that its operands stand for, its result stands for that, unless the operation is stuck. */
#ifndef EVAL_APPROXIMATION_H
#define EVAL_APPROXIMATION_H

#include "eval/machine.h"

const Value *approximation_any(Store *store);

/* For an opcode before OP_PAIR. */
const Value *approximate_operation(Machine *machine, Opcode opcode, const Value *left, const Value *right);

/* Whether it stands only for numbers strictly between 0 and 1, so that a coin can show either face. */
bool is_uncertain_bias(Store *store, const Value *value);

/* A record of a call that stands for all that these two do. It is `older` itself if that covers `newer`.
 * A bound that moves goes to 0 or to infinity, so repeating this soon changes nothing. */
const Value *widen_call(Machine *machine, const Value *older, const Value *newer);

#endif

/* result_text.h: what a program returns, and why it is stuck, in the syntax of programs. */
#ifndef EVAL_RESULT_TEXT_H
#define EVAL_RESULT_TEXT_H

#include "eval/machine.h"

/* It reuses its memory from one value to the next. */
typedef struct ResultWriter ResultWriter;

ResultWriter *result_writer_create(Interpreter *interpreter);

/* A location is written with what it reaches in `heap`, and an array as `array [1, 2]`. What is reached twice
 * is `ref#1 …` or `array#1 […]` the first time, and `#1` after that. The text is valid until the next call.
 */
const char *result_text(ResultWriter *writer, const Value *value, const Value *heap);

/* The same, in parentheses unless it can follow a function without. */
const char *argument_text(ResultWriter *writer, const Value *value, const Value *heap);

/* "at `1 / x` in `f`: the divisor is 0" */
const char *fault_text(Interpreter *interpreter, const Fault *fault);

#endif

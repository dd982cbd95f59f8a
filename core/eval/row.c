/* row.c: random variables, and what equations force them to be in one row. */
#include "eval/search.h"

const char *parameter_name(Search *search, const Value *function, const char *fallback) {
  const char *name = value_is(function, VALUE_LAMBDA)
                         ? ((const Suspension *)function->pointer)->term->name
                         : map_get(&search->interpreter->parameters, function, 0);
  return name && *name != '_' ? name : fallback;
}

const Type *claim_argument_type(const Value *claim, size_t index) {
  const Type *type = claim->term->type;
  while (index-- > 0) type = type_range(type);
  return type_domain(type);
}

void row_fill(Search *search, Row *row, const Value *hole, const Value *value) {
  row->filling = arena_copy(search->arena, &(Filling){hole, value, row->filling}, sizeof(Filling));
}

const Value *row_value(Search *search, const Row *row, const Value *random) {
  Interpreter *interpreter = search->interpreter;
  const Value *outcome = value_make(&interpreter->store, VALUE_OUTCOME, 0, row->filling, 0, NULL);
  return interpret_fill(interpreter, interpret_apply(interpreter, random, outcome), row->filling);
}

bool row_solve(Search *search, Row *row, const Value *truth) {
  return truth_solve(search->interpreter, &row->filling, truth);
}

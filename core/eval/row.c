/* row.c: random variables, and what equations force them to be in one row. */
#include "eval/search.h"

const Value *pattern_make(Search *search, const Type *type, const char *name, Values *holes) {
  Interpreter *interpreter = search->interpreter;
  Theory *theory = &interpreter->theory;
  if (known_type_is(theory, type, KNOWN_TYPE_unit)) return data_known(interpreter, KNOWN_Unit, NULL);
  if (known_type_is(theory, type, KNOWN_TYPE_pair)) {
    const Value *fields[2];
    for (size_t i = 0; i < 2; i++)
      fields[i] = pattern_make(search, type->arguments[i],
                               text_format(search->arena, "%s(%s)", i ? "snd " : "fst ", name), holes);
    return data_known(interpreter, KNOWN_Pair, fields);
  }
  const Term *variable = term_variable(theory->kernel, name, type);
  if (known_type_is(theory, type_domain(type), KNOWN_TYPE_outcome)) {
    const Value *value = pattern_make(search, type_range(type), name, holes);
    return value_make(&interpreter->store, VALUE_RANDOM, 0, variable, 1, &value);
  }
  const Value *hole = value_make(&interpreter->store, VALUE_HOLE, 0, variable, 0, NULL);
  if (holes) VECTOR_PUSH(search->arena, holes, hole);
  return hole;
}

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

static bool solve_for(Search *search, Row *row, const Value *hole, const Value *value) {
  if (hole->kind == VALUE_WHOLE && value->kind == VALUE_NUMBER) hole = hole->parts[0];
  if (hole->kind != VALUE_HOLE || value_has(value, TRAIT_HOLE)) return false;
  row_fill(search, row, hole, value);
  return true;
}

bool row_solve(Search *search, Row *row, const Value *truth) {
  truth = interpret_fill(search->interpreter, truth, row->filling);
  if (!value_has(truth, TRAIT_HOLE)) return false;
  if (truth->kind == VALUE_HOLE) return solve_for(search, row, truth, search->interpreter->yes);
  if (truth->kind == VALUE_EQUATION)
    return solve_for(search, row, truth->parts[0], truth->parts[1]) ||
           solve_for(search, row, truth->parts[1], truth->parts[0]);
  if (truth->kind != VALUE_BOTH) return false;
  bool has_filled = row_solve(search, row, truth->parts[0]);
  return row_solve(search, row, truth->parts[1]) || has_filled;
}

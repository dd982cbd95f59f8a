/* hole.c: values that are not known yet, and the equations that determine them. */
#include "eval/interpret.h"

#include "base/text.h"

const Value *pattern_make(Interpreter *interpreter, const Type *type, const char *name, Values *holes) {
  Theory *theory = &interpreter->theory;
  Arena *arena = &interpreter->arena;
  if (known_type_is(theory, type, KNOWN_TYPE_unit)) return data_known(interpreter, KNOWN_Unit, NULL);
  if (known_type_is(theory, type, KNOWN_TYPE_pair)) {
    const Value *fields[2];
    for (size_t i = 0; i < 2; i++)
      fields[i] = pattern_make(interpreter, type->arguments[i],
                               text_format(arena, "%s(%s)", i ? "snd " : "fst ", name), holes);
    return data_known(interpreter, KNOWN_Pair, fields);
  }
  const Term *variable = term_variable(theory->kernel, name, type);
  if (known_type_is(theory, type_domain(type), KNOWN_TYPE_outcome)) {
    const Value *value = pattern_make(interpreter, type_range(type), name, holes);
    return value_make(&interpreter->store, VALUE_RANDOM, 0, variable, 1, &value);
  }
  const Value *hole = value_make(&interpreter->store, VALUE_HOLE, 0, variable, 0, NULL);
  if (holes) VECTOR_PUSH(arena, holes, hole);
  return hole;
}

const Value *pattern_of_constructor(Interpreter *interpreter, const Type *type, size_t index) {
  const Constant *constructor = type->former->constructors[index];
  Types types = constructor_fields(&interpreter->kernel, constructor, type);
  Values fields = {0};
  for (size_t i = 0; i < types.count; i++)
    VECTOR_PUSH(&interpreter->arena, &fields, pattern_make(interpreter, types.items[i], "_", NULL));
  return data_make(interpreter, constructor, fields.items);
}

/* ---- Equations ---- */

static bool solve_for(Interpreter *interpreter, const Filling **filling, const Value *hole,
                      const Value *value) {
  if (hole->kind == VALUE_WHOLE && value->kind == VALUE_NUMBER) hole = hole->parts[0];
  if (hole->kind != VALUE_HOLE || value_has(value, TRAIT_HOLE)) return false;
  *filling = arena_copy(&interpreter->arena, &(Filling){hole, value, *filling}, sizeof(Filling));
  return true;
}

bool truth_solve(Interpreter *interpreter, const Filling **filling, const Value *truth) {
  truth = interpret_fill(interpreter, truth, *filling);
  if (!value_has(truth, TRAIT_HOLE)) return false;
  if (truth->kind == VALUE_HOLE) return solve_for(interpreter, filling, truth, interpreter->yes);
  if (truth->kind == VALUE_EQUATION)
    return solve_for(interpreter, filling, truth->parts[0], truth->parts[1]) ||
           solve_for(interpreter, filling, truth->parts[1], truth->parts[0]);
  if (truth->kind != VALUE_BOTH) return false;
  bool has_filled = truth_solve(interpreter, filling, truth->parts[0]);
  return truth_solve(interpreter, filling, truth->parts[1]) || has_filled;
}

/* ---- Calls that wait for a hole ---- */

/* Each constructor is tried in the hole, which is known as narrowing. A coercion then gives a constructor of
 * `val`, whose fields are compared with smaller values, so this ends. */
static const Value *coerced_equal(Interpreter *interpreter, const Value *coerced, const Value *value) {
  const Value *hole = coerced->parts[coerced->count - 1];
  const Type *type = hole->term->type;
  const Value *found = NULL;
  for (size_t i = 0; i < type->former->constructor_count; i++) {
    const Value *shape = pattern_of_constructor(interpreter, type, i);
    const Value *image = interpret_fill(interpreter, coerced, &(Filling){hole, shape, NULL});
    if (!value_is(image, VALUE_DATA)) return NULL;
    const Value *truth = interpret_equal(interpreter, image, value);
    const Filling *filling = NULL;
    truth_solve(interpreter, &filling, truth);
    truth = interpret_fill(interpreter, truth, filling);
    if (truth == interpreter->no) continue;
    if (found || truth != interpreter->yes) return NULL;
    found = interpret_fill(interpreter, shape, filling);
  }
  if (!found) return interpreter->no;
  return value_has(found, TRAIT_VAGUE) ? NULL
                                       : value_of_two(&interpreter->store, VALUE_EQUATION, hole, found);
}

/* A bias is forced only if both faces occur, since `Ber` is certain for all that are out of range. */
static const Value *coin_equal(Interpreter *interpreter, const Value *bias, const Value *dist) {
  if (!value_is(dist, VALUE_DIST) || dist_size(dist) != 2) return NULL;
  const Value *mass = value_number(&interpreter->store, dist_mass(interpreter, dist, interpreter->yes));
  return value_of_two(&interpreter->store, VALUE_EQUATION, bias, mass);
}

static bool is_coin(Interpreter *interpreter, const Term *head) {
  return head->constant == known_constant(&interpreter->theory, KNOWN_Ber);
}

bool can_wait(Interpreter *interpreter, const Term *head, size_t count, const Value *const *arguments) {
  if (count == 0 || !value_is(arguments[count - 1], VALUE_HOLE)) return false;
  const TypeFormer *former = arguments[count - 1]->term->type->former;
  const Type *result = head->type;
  for (size_t i = 0; result && i < count; i++) result = type_range(result);
  return is_coin(interpreter, head) || (former && former->constructor_count > 0 &&
                                        known_type_is(&interpreter->theory, result, KNOWN_TYPE_val));
}

const Value *waiting_equal(Interpreter *interpreter, const Value *waiting, const Value *value) {
  return is_coin(interpreter, waiting->term) ? coin_equal(interpreter, waiting->parts[0], value)
                                             : coerced_equal(interpreter, waiting, value);
}

#include "eval/constructor.h"

#include "base/text.h"
#include "elab/known/data.h"
#include "eval/array.h"
#include "eval/code.h"

/* A tag is `((), t + 1/2)`. */
const Value *tag_make(Store *store, Tag tag) {
  Arena *arena = store->arena;
  const Number *number =
      number_divide(arena, number_from_long(arena, 2L * tag + 1), number_from_long(arena, 2));
  return pair_make(store, value_make(store, VALUE_UNIT, 0, NULL, 0, NULL), value_number(store, number));
}

static bool is_half(const Number *number) {
  return number->numerator_size > 0 && number->denominator_size == 1 &&
         number->limbs[number->numerator_size] == 2;
}

/* The `t + 1/2` of the value's tag, or NULL. */
static const Number *tag_number(const Value *value) {
  const Value *tag = value->kind == VALUE_PAIR ? value->parts[0] : value;
  if (tag->kind != VALUE_PAIR || tag->parts[0]->kind != VALUE_UNIT || tag->parts[1]->kind != VALUE_NUMBER)
    return NULL;
  return is_half(tag->parts[1]->number) ? tag->parts[1]->number : NULL;
}

bool has_tag(const Value *value, Tag tag) {
  const Number *number = tag_number(value);
  return number && number->numerator_size == 1 && number->limbs[0] == 2 * (mp_limb_t)tag + 1;
}

static const Constant *find_constructor(Interpreter *interpreter, const Number *number) {
  if (map_add(&interpreter->arena, &interpreter->constructors, number, 1))
    map_put(&interpreter->arena, &interpreter->constructors, number, 0,
            tag_constructor(&interpreter->theory, number_floor(&interpreter->arena, number)));
  return map_get(&interpreter->constructors, number, 0);
}

const Constant *constructor_decode(Interpreter *interpreter, const Value *value, Values *fields) {
  const Number *number = tag_number(value);
  const Constant *constructor = number ? find_constructor(interpreter, number) : NULL;
  if (!constructor) return NULL;
  const Value *rest = value->parts[1];
  for (fields->count = 0; fields->count + 1 < constructor->arity;
       rest = pair_part(&interpreter->store, rest, true)) {
    if (!is_pair(rest)) return NULL;
    VECTOR_PUSH(&interpreter->arena, fields, pair_part(&interpreter->store, rest, false));
  }
  if (constructor->arity == 0) return rest->kind == VALUE_UNIT ? constructor : NULL;
  VECTOR_PUSH(&interpreter->arena, fields, rest);
  return constructor;
}

/* ---- In the logic ---- */

static const Value *val_pair(Interpreter *interpreter, const Value *first, const Value *second) {
  return data_known(interpreter, KNOWN_VPair, (const Value *[]){first, second});
}

static const Value *val_of_tag(Interpreter *interpreter, Tag tag) {
  return decompile_value(interpreter, tag_make(&interpreter->store, tag));
}

const Value *val_tagged(Interpreter *interpreter, Tag tag, const Value *fields) {
  return val_pair(interpreter, val_of_tag(interpreter, tag), fields);
}

const Number *val_tag(Interpreter *interpreter, const Value *value) {
  if (!data_is(interpreter, value, KNOWN_VPair) || !data_is(interpreter, value->parts[0], KNOWN_VUnit) ||
      !data_is(interpreter, value->parts[1], KNOWN_VNum))
    return NULL;
  const Value *number = value->parts[1]->parts[0];
  return value_is(number, VALUE_NUMBER) && is_half(number->number)
             ? number_floor(&interpreter->arena, number->number)
             : NULL;
}

static bool is_match_name(const Value *name) {
  return value_is(name, VALUE_NAME) && text_equal(name->text, MATCHED_NAME);
}

bool is_match(Interpreter *interpreter, const Value *expression) {
  return data_is(interpreter, expression, KNOWN_ELet) &&
         data_is(interpreter, expression->parts[0], KNOWN_Named) &&
         is_match_name(expression->parts[0]->parts[0]);
}

bool is_matched_value(Interpreter *interpreter, const Value *expression) {
  return data_is(interpreter, expression, KNOWN_EVar) && is_match_name(expression->parts[0]);
}

const Value *val_array(Interpreter *interpreter, Values locations) {
  const Value *chain = data_known(interpreter, KNOWN_VUnit, NULL);
  for (size_t i = locations.count; i-- > 0;)
    chain = val_pair(interpreter, data_known(interpreter, KNOWN_VLoc, &locations.items[i]), chain);
  return val_tagged(interpreter, TAG_ARRAY, chain);
}

bool val_locations(Interpreter *interpreter, const Value *value, Values *locations) {
  if (value_has(value, TRAIT_VAGUE) || !data_is(interpreter, value, KNOWN_VPair) ||
      !val_tag(interpreter, value->parts[0]) || value->parts[0] != val_of_tag(interpreter, TAG_ARRAY))
    return false;
  const Value *chain = value->parts[1];
  for (; data_is(interpreter, chain, KNOWN_VPair) && data_is(interpreter, chain->parts[0], KNOWN_VLoc);
       chain = chain->parts[1]) {
    budget_spend(&interpreter->budget, 1);
    VECTOR_PUSH(&interpreter->arena, locations, chain->parts[0]->parts[0]);
  }
  return data_is(interpreter, chain, KNOWN_VUnit);
}

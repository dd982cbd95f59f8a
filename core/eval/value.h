/* value.h: what programs and terms evaluate to. Immutable, and kept once each in a store, so that two values
 * that are not vague are equal exactly when they are the same pointer. NULL is a value that is not known. */
#ifndef EVAL_VALUE_H
#define EVAL_VALUE_H

#include "base/map.h"
#include "kernel/term.h"

typedef enum ValueKind {
  /* Of programs; terms have numbers and locations too. */
  VALUE_UNIT,
  VALUE_TRUTH,    /* `index` is 0 or 1. */
  VALUE_NUMBER,   /* `number`; also `index`, unless that is NOT_SMALL. */
  VALUE_PAIR,     /* Two parts. */
  VALUE_LOCATION, /* `index` */
  VALUE_CLOSURE,  /* `pointer` is a Function, `index` its id, and the parts are what it captured. */
  VALUE_RECORD,   /* Parts that belong together: a heap, a state, an outcome. */
  VALUE_ELEMENT,  /* See array.h, for these four. */
  VALUE_CHAIN,
  VALUE_BLOCK,
  VALUE_DRAFT,
  VALUE_RANGE, /* See approximation.h, */
  VALUE_ANY,   /* for this too. */

  /* Of terms. */
  VALUE_DATA, /* `constant` is a constructor, `index` its place, and the parts are its fields. */
  VALUE_NAME, /* `text` */
  VALUE_DIST, /* A value and its mass in turn, the values ascending. No mass is 0. */
  VALUE_MAP,  /* A key and its entry in turn, the keys ascending. No key is vague. */

  /* Of terms, and vague. */
  VALUE_LAMBDA,   /* `pointer` is a Suspension, */
  VALUE_THUNK,    /* as it is here: the fact in a pure assertion. */
  VALUE_CALL,     /* `term` is a constant that is abstract or lacks arguments; the parts are those it has. */
  VALUE_MIXTURE,  /* As VALUE_DIST, but some values are vague, so they are in no order and may repeat. */
  VALUE_BAG,      /* A list with the items of the one part, in an order that is not specified. */
  VALUE_STRANGER, /* Any value but those that it gets compared with, which `pointer` collects: Values. */
  VALUE_RANDOM,   /* `term` is the variable; the one part is its value, with holes that an outcome fills. */
  VALUE_OUTCOME,  /* `pointer` is a Filling. */
  VALUE_HOLE,     /* `term` is a variable that gives its name and type. */
  VALUE_WHOLE,    /* The one part, a hole for an `int`, as a `real`. */
  VALUE_WAITING,  /* As VALUE_CALL, of `Ber` or a coercion to `val`, whose last part is a hole. */
  VALUE_EQUATION, /* The truth that its two parts, of which one has a hole, are equal. */
  VALUE_BOTH,     /* The conjunction of two truths that are not known. */
} ValueKind;

/* A value has the traits of its parts. */
enum { TRAIT_LOCATION = 1, TRAIT_CLOSURE = 2, TRAIT_VAGUE = 4, TRAIT_HOLE = 8, TRAIT_APPROXIMATE = 16 };

/* The product of two small numbers fits. */
enum { SMALL_LIMIT = INT32_MAX };
#define NOT_SMALL INT64_MIN

typedef struct Value Value;

struct Value {
  uint8_t kind, traits;
  uint32_t hash, count, depth;
  int64_t index;
  union {
    const void *pointer;
    const Number *number;
    const Constant *constant;
    const Term *term;
    const char *text;
  };
  const Value *parts[];
};

typedef VECTOR(const Value *) Values;
typedef VECTOR(size_t) Indices;

/* Start one with `{.arena = arena}`, which needs a budget. */
typedef struct Store {
  Arena *arena;
  const Value **slots;
  size_t count, capacity;
  Values locations;
  TextMap names;
} Store;

const Value *value_make(Store *store, ValueKind kind, int64_t index, const void *pointer, size_t count,
                        const Value *const *parts);
const Value *value_number(Store *store, const Number *number);
const Value *value_integer(Store *store, int64_t integer);
const Value *value_location(Store *store, size_t index);
const Value *value_name(Store *store, const char *text);
const Value *value_of_two(Store *store, ValueKind kind, const Value *first, const Value *second);

typedef const Value *ValueMapper(void *context, const Value *value);

/* The same kind of value, with `mapper` applied to each part that has `trait`. */
const Value *value_map_parts(Store *store, const Value *value, unsigned trait, ValueMapper *mapper,
                             void *context);

/* A total order on values that are not vague. It does not depend on addresses. It spends the budget, so
 * it must not be called from qsort. */
int value_compare(Store *store, const Value *left, const Value *right);

static inline bool value_is(const Value *value, ValueKind kind) {
  return value && value->kind == kind;
}

static inline bool value_has(const Value *value, unsigned trait) {
  return (value ? value->traits : TRAIT_VAGUE) & trait;
}

static inline bool value_is_small(const Value *value) {
  return value_is(value, VALUE_NUMBER) && value->index != NOT_SMALL;
}

#endif

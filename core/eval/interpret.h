/* interpret.h: the values of terms, outside the kernel. Unlike `compute` it knows distributions as tables of
 * masses. Whatever the logic leaves unspecified, or this cannot decide, is NULL or vague, and never a guess.
 */
#ifndef EVAL_INTERPRET_H
#define EVAL_INTERPRET_H

#include "elab/known/known.h"
#include "eval/value.h"

/* The values of the bound variables, innermost first. */
typedef struct Bound {
  const Value *value;
  const struct Bound *outer;
} Bound;

typedef struct Suspension {
  const Term *term;
  const Bound *bound;
} Suspension;

/* What holes stand for, newest first. */
typedef struct Filling {
  const Value *hole, *value;
  const struct Filling *older;
} Filling;

typedef struct Interpreter {
  Budget budget;
  Arena arena;
  Kernel kernel;
  Theory theory;
  Store store;
  const Value *yes, *no;
  Map remembered;   /* The values of constants and of large closed terms. */
  Map names;        /* From a value to the first constant that had it. */
  Map labels;       /* From a location to the name that messages give it. */
  Map parameters;   /* From a partial call to the name of the parameter that was contracted away. */
  Map natives;      /* From a constant to its Native. */
  Map unveiled;     /* From an opaque constant to its definition, or to itself if that is private. */
  Map constructors; /* From the number in a tag to its constructor, once that has been looked up. */
  Map variables;    /* See interpreter_assign. */
  Values blocked;   /* The holes on which a `match` has stopped. */
} Interpreter;

typedef void InterpreterTask(Interpreter *interpreter, void *context);

/* Runs `task` on `share` of the theory's limit on work, in memory of its own that is freed afterwards. Spends
 * nothing of the theory's budget, but stops it if it is cancelled. */
BudgetStop interpreter_run(Theory *theory, double share, InterpreterTask *task, void *context);

/* Gives a free variable a value. */
void interpreter_assign(Interpreter *interpreter, const Term *variable, const Value *value);

const Value *interpret(Interpreter *interpreter, const Term *term);
const Value *interpret_apply(Interpreter *interpreter, const Value *function, const Value *argument);

/* What a VALUE_CALL of a defined constant with all its arguments stands for. */
const Value *interpret_unfold(Interpreter *interpreter, const Value *call);

/* The value of a thunk; any other value as it is. */
const Value *interpret_force(Interpreter *interpreter, const Value *value);

/* `yes`, `no`, or a vague truth. */
const Value *interpret_equal(Interpreter *interpreter, const Value *left, const Value *right);

const Value *interpret_fill(Interpreter *interpreter, const Value *value, const Filling *filling);

/* `fields` has as many as the constructor takes. */
const Value *data_make(Interpreter *interpreter, const Constant *constructor, const Value *const *fields);
const Value *data_known(Interpreter *interpreter, KnownName constructor, const Value *const *fields);
bool data_is(Interpreter *interpreter, const Value *value, KnownName constructor);

/* The types of a constructor's fields, at this instance of its datatype. */
Types constructor_fields(Kernel *kernel, const Constant *constructor, const Type *type);

/* ---- hole.c ---- */

/* A value of this type with a hole for all that can vary. Adds the holes to `holes`, unless that is NULL. */
const Value *pattern_make(Interpreter *interpreter, const Type *type, const char *name, Values *holes);

/* The constructor at `index` of a datatype, with such a value for each field. */
const Value *pattern_of_constructor(Interpreter *interpreter, const Type *type, size_t index);

/* Fills the holes that have just one value under which `truth` can hold. False if it filled none. */
bool truth_solve(Interpreter *interpreter, const Filling **filling, const Value *truth);

/* Whether a call that gave no value can be a VALUE_WAITING. */
bool can_wait(Interpreter *interpreter, const Term *head, size_t count, const Value *const *arguments);

/* Whether a VALUE_WAITING is a value that is not vague: `no`, an equation for its hole, or NULL. */
const Value *waiting_equal(Interpreter *interpreter, const Value *waiting, const Value *value);

/* ---- native.c ---- */

/* A library function whose definition does not compute. Without `run` it stays a VALUE_CALL. */
typedef struct Native {
  KnownName name;
  size_t arity;
  const Value *(*run)(Interpreter *interpreter, const Value *const *arguments);
} Native;

void natives_register(Interpreter *interpreter);

/* What a function gives whose last argument is a VALUE_BAG. NULL if that may depend on the order. */
const Value *bag_call(Interpreter *interpreter, const Term *head, size_t count,
                      const Value *const *arguments);

typedef struct Weighted {
  const Value *value;
  const Number *mass;
} Weighted;

typedef VECTOR(Weighted) Weights;

typedef int ValueOrder(Store *store, const Value *left, const Value *right);
/* By their values, in place. Unlike qsort, it leaks nothing if `order` stops the budget. */
void weights_sort(Store *store, Weights weights, ValueOrder *order);

/* Sorts the weights, and adds up those of equal values. NULL if one is vague. */
const Value *dist_make(Interpreter *interpreter, Weights weights);
const Number *dist_mass(Interpreter *interpreter, const Value *dist, const Value *value);

static inline size_t dist_size(const Value *dist) {
  return dist->count / 2;
}

static inline Weighted dist_entry(const Value *dist, size_t index) {
  return (Weighted){dist->parts[2 * index], dist->parts[2 * index + 1]->number};
}

/* ---- finite_map.c: natives ---- */

const Value *finite_map_empty(Interpreter *interpreter, const Value *const *arguments);
const Value *finite_map_get(Interpreter *interpreter, const Value *const *arguments);
const Value *finite_map_put(Interpreter *interpreter, const Value *const *arguments);
const Value *finite_map_merge(Interpreter *interpreter, const Value *const *arguments);

/* ---- quantifier.c ---- */

/* `forall` or `exists` of a predicate on `type`. */
const Value *interpret_quantifier(Interpreter *interpreter, bool is_universal, const Type *type,
                                  const Value *predicate);

/* Takes note that the stranger is not this value. False if that could not be told. */
bool stranger_differs(Interpreter *interpreter, const Value *stranger, const Value *value);

/* `choose`, where just one value satisfies the predicate. */
const Value *interpret_choice(Interpreter *interpreter, const Type *type, const Value *predicate);

/* ---- quote.c ---- */

/* A term of this type with this value, for messages. NULL if none can be made. */
const Term *value_quote(Interpreter *interpreter, const Value *value, const Type *type);

/* As the user would write it, on one line that is cut if it is long; "…" if that is not possible. */
const char *term_text(Interpreter *interpreter, const Term *term);
const char *value_text(Interpreter *interpreter, const Value *value, const Type *type);

const char *line_cut(Arena *arena, const char *text);

#endif

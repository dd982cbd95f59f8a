/* program.c: programs are untyped, so a slip in one shows only when it is stuck. The evident ones are found
 * here, from the kind of value that an expression must have. */
#include "elab/lint/linter.h"

#include "elab/known/data.h"

enum { UNFOLD_LIMIT = 4, NAME_LIMIT = 64 };

typedef enum Shape {
  SHAPE_UNKNOWN,
  SHAPE_COIN,
  SHAPE_BOOL,
  SHAPE_NUMBER,
  SHAPE_UNIT,
  SHAPE_PAIR,
  SHAPE_DATA,
  SHAPE_LOCATION
} Shape;

static const char *const SHAPE_NAMES[] = {
    [SHAPE_COIN] = "a coin's `true` or `false`",
    [SHAPE_BOOL] = "`true` or `false`",
    [SHAPE_NUMBER] = "a number",
    [SHAPE_UNIT] = "`()`",
    [SHAPE_PAIR] = "a tuple",
    [SHAPE_DATA] = "a list or a constructor",
    [SHAPE_LOCATION] = "a location",
};

struct ProgramName {
  const Term *name;
  Shape shape;
  const ProgramName *outer;
};

static bool is_form(Linter *linter, const Term *term, KnownName name, size_t count, const Term **parts) {
  return known_is_call(linter->theory, term, name, count, parts);
}

static bool is_one_of(Linter *linter, const Term *operation, KnownName first, KnownName last) {
  for (KnownName name = first; name <= last; name++)
    if (is_form(linter, operation, name, 0, NULL)) return true;
  return false;
}

static bool is_arithmetic(Linter *linter, const Term *operation) {
  return is_one_of(linter, operation, KNOWN_OAdd, KNOWN_OMod);
}

static Shape shape_of_value(Linter *linter, const Term *value) {
  if (is_form(linter, value, KNOWN_VBool, 1, NULL)) return SHAPE_BOOL;
  if (is_form(linter, value, KNOWN_VInt, 1, NULL) || is_form(linter, value, KNOWN_VNum, 1, NULL))
    return SHAPE_NUMBER;
  if (is_form(linter, value, KNOWN_VUnit, 0, NULL)) return SHAPE_UNIT;
  const Term *head = term_head(value);
  if (is_form(linter, value, KNOWN_VData, 2, NULL) ||
      (head->kind == TERM_CONSTANT && is_coercion(linter->theory, head->constant)))
    return SHAPE_DATA;
  return is_form(linter, value, KNOWN_VPair, 2, NULL) ? SHAPE_PAIR : SHAPE_UNKNOWN;
}

static Shape shape_of_name(Linter *linter, const Term *name) {
  const ProgramName *bound = linter->names;
  for (int i = 0; bound && i < NAME_LIMIT; i++, bound = bound->outer)
    if (term_equal(linter->kernel, bound->name, name)) return bound->shape;
  return SHAPE_UNKNOWN;
}

static Shape shape_of(Linter *linter, const Term *expression) {
  const Term *parts[3];
  if (is_form(linter, expression, KNOWN_EVar, 1, parts)) return shape_of_name(linter, parts[0]);
  for (int i = 0; i < UNFOLD_LIMIT && expression->kind == TERM_CONSTANT && expression->constant->body; i++)
    expression = expression->constant->body;
  if (is_form(linter, expression, KNOWN_ESample, 1, NULL)) return SHAPE_COIN;
  if (is_form(linter, expression, KNOWN_ERef, 1, NULL)) return SHAPE_LOCATION;
  if (is_form(linter, expression, KNOWN_EVal, 1, parts)) return shape_of_value(linter, parts[0]);
  if (is_form(linter, expression, KNOWN_EUnary, 2, parts) && is_form(linter, parts[0], KNOWN_ONot, 0, NULL))
    return SHAPE_BOOL;
  if (!is_form(linter, expression, KNOWN_EBinary, 3, parts)) return SHAPE_UNKNOWN;
  if (is_form(linter, parts[0], KNOWN_OPair, 0, NULL))
    return is_form(linter, parts[1], KNOWN_EVal, 1, parts) && is_form(linter, parts[0], KNOWN_VTag, 1, NULL)
               ? SHAPE_DATA
               : SHAPE_PAIR;
  return is_arithmetic(linter, parts[0]) ? SHAPE_NUMBER : SHAPE_BOOL;
}

static void enter_binder(Linter *linter, const Term *binder, Shape shape) {
  ProgramName bound = {.shape = shape, .outer = linter->names};
  if (is_form(linter, binder, KNOWN_Named, 1, &bound.name))
    linter->names = arena_copy(linter->arena, &bound, sizeof bound);
}

void enter_program_binders(Linter *linter, const Term *expression) {
  const Term *parts[3];
  if (expression->kind != TERM_APPLY ||
      !known_type_is(linter->theory, expression->argument->type, KNOWN_TYPE_expr))
    return;
  if (is_form(linter, expression, KNOWN_ELet, 3, parts)) {
    enter_binder(linter, parts[0], shape_of(linter, parts[1]));
  } else if (is_form(linter, expression, KNOWN_ERec, 3, parts)) {
    for (size_t i = 0; i < 2; i++) enter_binder(linter, parts[i], SHAPE_UNKNOWN);
  }
}

/* The `real` that arithmetic on values gives, or NULL. */
static const Term *number_of(Linter *linter, const Term *expression) {
  static const Builtin OPERATIONS[] = {BUILTIN_ADD, BUILTIN_SUBTRACT, BUILTIN_MULTIPLY, BUILTIN_DIVIDE};
  Kernel *kernel = linter->kernel;
  const Term *parts[3];
  const Term *inner[2];
  budget_spend(linter->arena->budget, 1);
  if (is_form(linter, expression, KNOWN_EVal, 1, parts)) {
    if (is_form(linter, parts[0], KNOWN_VInt, 1, inner)) return term_unary(kernel, BUILTIN_TO_REAL, inner[0]);
    return is_form(linter, parts[0], KNOWN_VNum, 1, inner) ? inner[0] : NULL;
  }
  if (is_form(linter, expression, KNOWN_EUnary, 2, parts) && is_form(linter, parts[0], KNOWN_ONeg, 0, NULL))
    return term_unary(kernel, BUILTIN_NEGATE, number_of(linter, parts[1]));
  if (!is_form(linter, expression, KNOWN_EBinary, 3, parts) || !is_arithmetic(linter, parts[0])) return NULL;
  const Term *left = number_of(linter, parts[1]);
  const Term *right = left ? number_of(linter, parts[2]) : NULL;
  for (size_t i = 0; i < ARRAY_LENGTH(OPERATIONS); i++)
    if (is_form(linter, parts[0], (KnownName)(KNOWN_OAdd + i), 0, NULL))
      return term_binary(kernel, OPERATIONS[i], left, right);
  if (!term_is(left, BUILTIN_TO_REAL, &inner[0]) || !term_is(right, BUILTIN_TO_REAL, &inner[1])) return NULL;
  Builtin operation = is_form(linter, parts[0], KNOWN_ODiv, 0, NULL) ? BUILTIN_DIV : BUILTIN_MOD;
  return term_unary(kernel, BUILTIN_TO_REAL, term_binary(kernel, operation, inner[0], inner[1]));
}

/* ---- Slips ---- */

static Slip wrong_kind(const char *message, size_t argument, Fix fix) {
  return (Slip){"wrong-kind-of-value", message, argument, fix};
}

static Slip array_slip(Linter *linter, const Term *array) {
  Shape shape = shape_of(linter, array);
  if (shape == SHAPE_UNKNOWN) return (Slip){0};
  return wrong_kind(
      text_format(linter->arena,
                  "this is %s and not an array, so the program is stuck here; `array n v` makes one",
                  SHAPE_NAMES[shape]),
      1, FIX_NONE);
}

static bool is_named_function(Linter *linter, const Term *function) {
  return function->kind == TERM_CONSTANT && is_form(linter, function->constant->body, KNOWN_VRec, 3, NULL);
}

static Slip access_slip(Linter *linter, const Term *array) {
  const Term *value = NULL;
  if (!is_form(linter, array, KNOWN_EVal, 1, &value) || !is_named_function(linter, value))
    return array_slip(linter, array);
  return wrong_kind("this is a function and not an array; to pass it a list, put a space before the `[`", 1,
                    FIX_NONE);
}

/* `0 0` is the usual way to write a crash. */
static Slip call_slip(Linter *linter, const Term *function, const Term *argument) {
  const Term *callee = NULL;
  if (is_form(linter, function, KNOWN_EVal, 1, &callee) &&
      is_one_of(linter, callee, KNOWN_array_get, KNOWN_array_set))
    return access_slip(linter, argument);
  Shape shape = shape_of(linter, function);
  if (shape == SHAPE_COIN)
    return (Slip){"coin-with-argument",
                  "this is a coin, and takes no further argument, so the program is stuck here; `flip` is "
                  "fair, and a coin with the bias `p` is `sample p`",
                  0, FIX_COIN};
  if (shape == SHAPE_UNKNOWN || linter->occasion == OCCASION_RUN ||
      (is_form(linter, function, KNOWN_EVal, 1, NULL) && is_form(linter, argument, KNOWN_EVal, 1, NULL)))
    return (Slip){0};
  return wrong_kind(text_format(linter->arena,
                                "this is %s and not a function, so the call is stuck; is an operator or a "
                                "`;` missing?",
                                SHAPE_NAMES[shape]),
                    0, FIX_NONE);
}

static Slip sample_slip(Linter *linter, const Guard *guards, const Term *bias) {
  Shape shape = shape_of(linter, bias);
  if (shape != SHAPE_UNKNOWN && shape != SHAPE_NUMBER)
    return wrong_kind(text_format(linter->arena,
                                  "this is %s, so `sample` is stuck; `sample p` takes a probability `p`, "
                                  "and `flip` alone is a fair coin",
                                  SHAPE_NAMES[shape]),
                      0, FIX_DRAW);
  const Term *weight = linter->occasion == OCCASION_RUN ? NULL : number_of(linter, bias);
  return weight ? weight_slip(linter, guards, "sample", weight) : (Slip){0};
}

/* `sample 1/2` has its warning from the parser. */
static Slip operand_slip(Linter *linter, const Term *const *parts) {
  bool is_equality = is_one_of(linter, parts[0], KNOWN_OEq, KNOWN_ONe);
  bool takes_numbers = is_arithmetic(linter, parts[0]) || is_one_of(linter, parts[0], KNOWN_OLt, KNOWN_OGe);
  for (size_t i = 1; i <= 2; i++) {
    Shape shape = shape_of(linter, parts[i]);
    if (shape == SHAPE_LOCATION &&
        (takes_numbers || (is_equality && shape_of(linter, parts[3 - i]) == SHAPE_NUMBER)))
      return wrong_kind("this is a location and not a number; `!` reads what it holds", i, FIX_LOAD);
    if (shape == SHAPE_DATA && takes_numbers)
      return wrong_kind("this is a list or a constructor and not a number, so the program is stuck here; "
                        "`match` takes it apart",
                        i, FIX_NONE);
    if (shape != SHAPE_COIN) continue;
    if (is_equality && shape_of(linter, parts[3 - i]) == SHAPE_NUMBER)
      return wrong_kind("a coin is `true` or `false`, so it never equals a number; test the coin itself", i,
                        FIX_NONE);
    if (takes_numbers && !(i == 1 && is_form(linter, parts[0], KNOWN_ODivide, 0, NULL)))
      return wrong_kind("a coin is `true` or `false` and not a number, so the program is stuck here; write "
                        "`if flip then 1 else 0`, or put a whole bias in parentheses, as in `sample (1 - p)`",
                        i, FIX_COIN_OPERAND);
  }
  return (Slip){0};
}

static Slip operation_slip(Linter *linter, const Term *const *parts) {
  Slip slip = operand_slip(linter, parts);
  if (slip.code || linter->occasion == OCCASION_RUN ||
      !is_one_of(linter, parts[0], KNOWN_ODivide, KNOWN_OMod))
    return slip;
  const Term *divisor = number_of(linter, parts[2]);
  if (divisor) divisor = linter_compute(linter, divisor);
  if (!divisor || divisor->kind != TERM_NUMERAL || number_sign(divisor->number) != 0) return slip;
  return (Slip){"zero-divisor", "this divisor is 0, so the program is stuck here; divide by another number",
                2, FIX_NONE};
}

/* The encoding would show. */
static Slip projection_slip(Linter *linter, const Term *const *parts) {
  if (!is_one_of(linter, parts[0], KNOWN_OFst, KNOWN_OSnd) || shape_of(linter, parts[1]) != SHAPE_DATA)
    return (Slip){0};
  return wrong_kind("this is a list or a constructor and not a tuple; `match` takes it apart", 1, FIX_NONE);
}

static Slip load_slip(Linter *linter, const Term *location) {
  Shape shape = shape_of(linter, location);
  if (shape != SHAPE_COIN && shape != SHAPE_BOOL) return (Slip){0};
  return wrong_kind(
      "`!` reads a location, so on `true` or `false` the program is stuck; to negate, write `not`",
      WHOLE_CALL, FIX_NEGATION);
}

static Slip store_slip(Linter *linter, const Term *location) {
  Shape shape = shape_of(linter, location);
  if (shape == SHAPE_UNKNOWN || shape == SHAPE_LOCATION || linter->occasion == OCCASION_RUN) return (Slip){0};
  return wrong_kind(
      text_format(
          linter->arena,
          "this is %s and not a location, so the program is stuck here; `ref` makes a cell that can change",
          SHAPE_NAMES[shape]),
      0, FIX_NONE);
}

static Slip condition_slip(Linter *linter, const Term *condition) {
  Shape shape = shape_of(linter, condition);
  if (shape == SHAPE_UNKNOWN || shape == SHAPE_COIN || shape == SHAPE_BOOL) return (Slip){0};
  return wrong_kind(text_format(linter->arena,
                                "this is %s and not `true` or `false`, so the program is stuck here; "
                                "write a comparison, or `sample p` for a coin",
                                SHAPE_NAMES[shape]),
                    0, FIX_NONE);
}

static Slip statement_slip(Linter *linter, const Term *binder, const Term *statement) {
  const Term *parts[3];
  if (!is_form(linter, binder, KNOWN_Anonymous, 0, NULL) ||
      !is_form(linter, statement, KNOWN_EBinary, 3, parts) || !is_form(linter, parts[0], KNOWN_OEq, 0, NULL))
    return (Slip){0};
  return (Slip){"unused-comparison",
                "`=` compares, and nothing uses the answer; to store a value, write `:=`", 1, FIX_ASSIGNMENT};
}

Slip program_slip(Linter *linter, const Guard *guards, const Term *expression) {
  const Term *parts[3];
  if (!known_type_is(linter->theory, expression->type, KNOWN_TYPE_expr)) return (Slip){0};
  if (is_form(linter, expression, KNOWN_EApp, 2, parts)) return call_slip(linter, parts[0], parts[1]);
  if (is_form(linter, expression, KNOWN_ESample, 1, parts)) return sample_slip(linter, guards, parts[0]);
  if (is_form(linter, expression, KNOWN_EUnary, 2, parts)) return projection_slip(linter, parts);
  if (is_form(linter, expression, KNOWN_ELoad, 1, parts)) return load_slip(linter, parts[0]);
  if (is_form(linter, expression, KNOWN_EStore, 2, parts)) return store_slip(linter, parts[0]);
  if (is_form(linter, expression, KNOWN_ELet, 3, parts)) return statement_slip(linter, parts[0], parts[1]);
  if (is_form(linter, expression, KNOWN_EBinary, 3, parts)) return operation_slip(linter, parts);
  return linter->occasion != OCCASION_RUN && is_form(linter, expression, KNOWN_EIf, 3, parts)
             ? condition_slip(linter, parts[0])
             : (Slip){0};
}

/* ---- Results ---- */

static bool ends_in_fraction(Linter *linter, const Term *term, int unfoldings) {
  const Term *parts[3];
  budget_spend(linter->arena->budget, 1);
  if (term->kind == TERM_CONSTANT)
    return term->constant->body && unfoldings < UNFOLD_LIMIT &&
           ends_in_fraction(linter, term->constant->body, unfoldings + 1);
  if (is_form(linter, term, KNOWN_ELet, 3, parts) || is_form(linter, term, KNOWN_ERec, 3, parts) ||
      is_form(linter, term, KNOWN_VRec, 3, parts))
    return ends_in_fraction(linter, parts[2], unfoldings);
  if (is_form(linter, term, KNOWN_EApp, 2, parts) || is_form(linter, term, KNOWN_EVal, 1, parts))
    return ends_in_fraction(linter, parts[0], unfoldings);
  if (is_form(linter, term, KNOWN_VNum, 1, parts))
    return parts[0]->kind != TERM_NUMERAL || !number_is_whole(parts[0]->number);
  if (is_form(linter, term, KNOWN_EBinary, 3, parts)) {
    if (!is_one_of(linter, parts[0], KNOWN_OAdd, KNOWN_ODivide)) return false;
    const Term *value = term->newest || term->loose ? NULL : number_of(linter, term);
    if (value && (value = linter_compute(linter, value))->kind == TERM_NUMERAL)
      return !number_is_whole(value->number);
    if (is_form(linter, parts[0], KNOWN_ODivide, 0, NULL)) return true;
  } else if (!is_form(linter, term, KNOWN_EIf, 3, parts)) {
    return false;
  }
  return ends_in_fraction(linter, parts[1], unfoldings) || ends_in_fraction(linter, parts[2], unfoldings);
}

bool may_return_fraction(Linter *linter, const Term *expression) {
  return ends_in_fraction(linter, expression, 0);
}

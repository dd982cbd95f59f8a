/* number.c: arguments outside the domain of a function. Every function is total, so such a call has a value,
 * but not the one that a reader expects. */
#include "elab/lint/linter.h"

/* `2 ^ (1 - n)` is meant to be small, while `2 ^ (8 - n)` may well have a guard that is not understood. */
enum { SMALL_START = 1 };

static const Number *closed_value(Linter *linter, const Term *term) {
  term = linter_compute(linter, term);
  return term->kind == TERM_NUMERAL ? term->number : NULL;
}

/* ---- Exponents ---- */

static const Term *opposite_of(Linter *linter, const Term *exponent) {
  Kernel *kernel = linter->kernel;
  const Term *parts[2];
  if (exponent->kind == TERM_NUMERAL)
    return term_numeral(kernel, number_negate(linter->arena, exponent->number), exponent->type);
  if (term_is(exponent, BUILTIN_NEGATE, parts)) return parts[0];
  if (!term_is(exponent, BUILTIN_SUBTRACT, parts)) return term_unary(kernel, BUILTIN_NEGATE, exponent);
  if (parts[0]->kind == TERM_NUMERAL && number_sign(parts[0]->number) == 0) return parts[1];
  return term_binary(kernel, BUILTIN_SUBTRACT, parts[1], parts[0]);
}

/* As in `2 ^ (q - n)`. With another base, or among integers, a factor beside it is likely 0 there. */
static bool is_unguarded_bound(Linter *linter, const Guard *guards, const Term *base, const Term *exponent) {
  return linter->occasion == OCCASION_CLAIM && base->kind == TERM_NUMERAL && type_is(base->type, TYPE_REAL) &&
         subtracts_free_variable(linter, guards, exponent);
}

static const char *as_quotient(Linter *linter, const Term *base, const Term *exponent) {
  Kernel *kernel = linter->kernel;
  const Term *parts[2];
  const char *dividend = "1";
  const Term *opposite = opposite_of(linter, exponent);
  if (term_is(exponent, BUILTIN_SUBTRACT, parts) && parts[0]->kind == TERM_VARIABLE) {
    dividend = linter_print(linter, term_binary(kernel, BUILTIN_POWER, base, parts[0]));
    opposite = parts[1];
  }
  return text_format(linter->arena, "%s / %s", dividend,
                     linter_print(linter, term_binary(kernel, BUILTIN_POWER, base, opposite)));
}

static Slip exponent_slip(Linter *linter, const Guard *guards, const Term *base, const Term *exponent) {
  if (is_above(linter, guards, exponent, 0, true)) return (Slip){0};
  bool is_negative = is_below(linter, guards, exponent, 0, false);
  if (!is_negative && !is_below(linter, guards, exponent, 0, true) &&
      !only_subtracts(linter, exponent, SMALL_START) && !is_unguarded_bound(linter, guards, base, exponent))
    return (Slip){0};
  const char *message =
      text_format(linter->arena, "%s the power is 1 and not a fraction; write `%s`",
                  is_negative ? "this exponent is negative, so" : "this exponent can be negative, and then",
                  as_quotient(linter, base, exponent));
  return (Slip){"negative-exponent", message, 1, FIX_EXPONENT};
}

/* ---- Divisors ---- */

static Slip divisor_slip(Linter *linter, const Guard *guards, Builtin operation, const Term *divisor) {
  if (!is_below(linter, guards, divisor, 0, true) || !is_above(linter, guards, divisor, 0, true))
    return (Slip){0};
  const char *convention = operation == BUILTIN_MOD   ? "`x mod 0` is `x`"
                           : operation == BUILTIN_DIV ? "`x div 0` is 0"
                                                      : "`x / 0` is 0";
  return (Slip){"zero-divisor",
                text_format(linter->arena, "this divisor is 0, and %s; divide by another number", convention),
                1, FIX_NONE};
}

/* ---- Weights ---- */

/* Whether it is made of whole numbers only; `*has_integer` is set if one of them is no numeral. */
static bool is_whole(const Term *weight, bool *has_integer) {
  const Term *parts[2];
  if (weight->kind == TERM_NUMERAL) return number_is_whole(weight->number);
  if (term_is(weight, BUILTIN_TO_REAL, parts)) {
    *has_integer |= parts[0]->newest != 0 || term_is(parts[0], BUILTIN_DIV, NULL);
    return true;
  }
  return (term_is(weight, BUILTIN_ADD, parts) || term_is(weight, BUILTIN_SUBTRACT, parts) ||
          term_is(weight, BUILTIN_MULTIPLY, parts)) &&
         is_whole(parts[0], has_integer) && is_whole(parts[1], has_integer);
}

static Slip integer_weight_slip(Linter *linter, const char *taker, const Term *weight) {
  bool has_integer = false;
  const Term *inner = NULL;
  if (!is_whole(weight, &has_integer) || !has_integer) return (Slip){0};
  bool is_quotient = term_is(weight, BUILTIN_TO_REAL, &inner) && term_is(inner, BUILTIN_DIV, NULL);
  const char *message = text_format(
      linter->arena, "this is a whole number, so `%s` gets no probability between 0 and 1; %s", taker,
      is_quotient ? "`div` rounds down, and `/` does not"
                  : "a variable for a probability has the type `real`");
  return (Slip){is_quotient ? "rounded-probability" : "integer-variable", message, 0,
                is_quotient ? FIX_EXACT_QUOTIENT : FIX_REAL};
}

Slip weight_slip(Linter *linter, const Guard *guards, const char *taker, const Term *weight) {
  if (linter->occasion == OCCASION_STEP) guards = NULL;
  bool is_high = is_above(linter, guards, weight, 1, false);
  if (!is_high && !is_below(linter, guards, weight, 0, false))
    return linter->occasion == OCCASION_STEP ? (Slip){0} : integer_weight_slip(linter, taker, weight);
  const Number *value = closed_value(linter, weight);
  const char *text = value ? number_text(linter->arena, value) : NULL;
  if (!text) text = is_high ? "this, which is above 1," : "this, which is below 0,";
  const char *message =
      text_equal(taker, "sample")
          ? text_format(linter->arena, "`sample` takes a probability from 0 to 1, so at %s it is stuck", text)
          : text_format(linter->arena, "`%s` takes a probability from 0 to 1, so %s counts as %d", taker,
                        text, is_high);
  bool is_released = text_equal(taker, "Ber");
  return (Slip){is_released ? "slip" : "weight-out-of-range", message, 0, value ? FIX_PROBABILITY : FIX_NONE};
}

/* `prob mu p <= 1 div n` */
static Slip bound_slip(Linter *linter, const Term *const *sides) {
  for (size_t i = 0; i < 2; i++) {
    const Term *whole = NULL;
    if (term_is(sides[i], BUILTIN_TO_REAL, &whole) && term_is(whole, BUILTIN_DIV, NULL) &&
        (known_is_call(linter->theory, sides[1 - i], KNOWN_prob, 2, NULL) ||
         known_is_call(linter->theory, sides[1 - i], KNOWN_pmf, 2, NULL)))
      return (Slip){"rounded-probability",
                    "`div` rounds down, so this is no probability between 0 and 1; write `/`", i,
                    FIX_EXACT_QUOTIENT};
  }
  return (Slip){0};
}

/* ---- Lists ---- */

static Slip index_slip(Linter *linter, const Guard *guards, const Term *list, const Term *index) {
  const Term *length = KNOWN_CALL(linter->theory, KNOWN_length, list);
  const Term *rest = list;
  const Term *parts[2];
  long count = 0;
  for (; known_is_call(linter->theory, rest, KNOWN_Cons, 2, parts); rest = parts[1]) count++;
  bool is_past =
      known_is_call(linter->theory, rest, KNOWN_Nil, 0, NULL)
          ? is_above(linter, guards, index, count, true)
          : is_above(linter, guards, term_binary(linter->kernel, BUILTIN_SUBTRACT, index, length), 0, true);
  if (!is_past && !is_below(linter, guards, index, 0, false)) return (Slip){0};
  return (Slip){"index-out-of-range",
                "this index is outside the list, so `nth` gives no element of it; indices run from 0 to the "
                "length less 1",
                1, FIX_NONE};
}

/* ---- Choices ---- */

/* A command shows what its count comes to. */
static Slip count_slip(Linter *linter, const Guard *guards, const Term *count) {
  if (linter->occasion == OCCASION_COMMAND && count->kind != TERM_NUMERAL) return (Slip){0};
  if (!is_below(linter, linter->occasion == OCCASION_STEP ? NULL : guards, count, 0, true)) return (Slip){0};
  const Number *value = closed_value(linter, count);
  const char *message = text_format(
      linter->arena, "`Unif n` chooses from 0 to n - 1, so with n %s it is an unspecified distribution",
      value ? text_format(linter->arena, "= %s", number_text(linter->arena, value)) : "<= 0, as here,");
  return (Slip){"slip", message, 0, value ? FIX_CHOICE_COUNT : FIX_NONE};
}

static bool is_empty_list(Linter *linter, const Guard *guards, const Term *list) {
  const Term *parts[2];
  if (known_is_call(linter->theory, list, KNOWN_range, 1, parts))
    return is_below(linter, guards, parts[0], 0, true);
  for (; guards; guards = guards->outer)
    if (guards->holds && term_is(guards->term, BUILTIN_EQUAL, parts) &&
        term_equal(linter->kernel, parts[0], list) &&
        known_is_call(linter->theory, parts[1], KNOWN_Nil, 0, NULL))
      return true;
  return known_is_call(linter->theory, linter_compute(linter, list), KNOWN_Nil, 0, NULL);
}

static const Slip EMPTY_CHOICE = {
    "empty-choice",
    "this list is empty, so `Uniform` of it is an unspecified distribution; give it an element", 0, FIX_NONE};

/* The first argument of a call of the library's `name`, which may lack the others. */
static const Term *parameter_of(Linter *linter, const Term *call, KnownName name) {
  const Term *head = term_head(call);
  if (call == head || head->kind != TERM_CONSTANT || !text_equal(head->constant->name, known_name(name)) ||
      head->constant != known_constant(linter->theory, name))
    return NULL;
  while (call->function != head) call = call->function;
  return call->argument;
}

Slip number_slip(Linter *linter, const Guard *guards, const Term *call) {
  const Term *parts[2];
  if ((parts[0] = parameter_of(linter, call, KNOWN_Ber))) return weight_slip(linter, guards, "Ber", parts[0]);
  if ((parts[0] = parameter_of(linter, call, KNOWN_Unif))) return count_slip(linter, guards, parts[0]);
  if (linter->occasion == OCCASION_STEP) return (Slip){0};
  if ((parts[0] = parameter_of(linter, call, KNOWN_mix))) return weight_slip(linter, guards, "mix", parts[0]);
  if ((parts[0] = parameter_of(linter, call, KNOWN_Uniform)))
    return is_empty_list(linter, guards, parts[0]) ? EMPTY_CHOICE : (Slip){0};
  if (parameter_of(linter, call, KNOWN_nth) && known_is_call(linter->theory, call, KNOWN_nth, 2, parts))
    return index_slip(linter, guards, parts[0], parts[1]);
  if (term_is(call, BUILTIN_LESS, parts) || term_is(call, BUILTIN_AT_MOST, parts) ||
      term_is(call, BUILTIN_EQUAL, parts))
    return bound_slip(linter, parts);
  if (term_is(call, BUILTIN_POWER, parts)) return exponent_slip(linter, guards, parts[0], parts[1]);
  if (term_is(call, BUILTIN_DIVIDE, parts) || term_is(call, BUILTIN_DIV, parts) ||
      term_is(call, BUILTIN_MOD, parts))
    return divisor_slip(linter, guards, term_head(call)->constant->builtin, parts[1]);
  return (Slip){0};
}

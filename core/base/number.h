/* number.h: immutable exact rationals, in lowest terms, with their limbs in an arena.
 * The arena must have a budget: operations spend it, and stop it at a result past NUMBER_DIGIT_LIMIT. */
#ifndef BASE_NUMBER_H
#define BASE_NUMBER_H

#include "base/arena.h"

#include <gmp.h>

enum { NUMBER_DIGIT_LIMIT = 100000 };

typedef struct Number {
  int32_t numerator_size; /* In limbs; negative for a negative number, as in GMP. */
  int32_t denominator_size;
  mp_limb_t limbs[]; /* The numerator, then the denominator. */
} Number;

const Number *number_from_long(Arena *arena, long value);

/* Reads `12` or `0.25`. NULL for any other text. */
const Number *number_parse(Arena *arena, const char *digits, size_t length);

/* `12`, `-1/2`. */
const char *number_text(Arena *arena, const Number *number);

/* The whole number whose digits in base 256 are the bytes of `text`; and back, for one that is not negative.
 */
const Number *number_from_bytes(Arena *arena, const char *text);
const char *number_to_bytes(Arena *arena, const Number *number);

size_t number_bytes(const Number *number);
uint32_t number_hash(const Number *number);
int number_sign(const Number *number);
bool number_is_whole(const Number *number);
bool number_equal(const Number *left, const Number *right);
int number_compare(const Number *left, const Number *right);
/* What that takes of a budget: long fractions of about one size have to be multiplied out. */
int64_t number_compare_work(const Number *left, const Number *right);

/* False unless the number is whole and fits. */
bool number_to_long(const Number *number, long *value);

const Number *number_negate(Arena *arena, const Number *number);
const Number *number_floor(Arena *arena, const Number *number);
const Number *number_add(Arena *arena, const Number *left, const Number *right);
const Number *number_subtract(Arena *arena, const Number *left, const Number *right);
const Number *number_multiply(Arena *arena, const Number *left, const Number *right);

/* x / 0 is 0. */
const Number *number_divide(Arena *arena, const Number *left, const Number *right);

/* Euclidean: x div 0 is 0, and x mod 0 is x. */
const Number *number_div(Arena *arena, const Number *left, const Number *right);
const Number *number_mod(Arena *arena, const Number *left, const Number *right);

/* The exponent is whole. The result is 1 unless it is positive. */
const Number *number_power(Arena *arena, const Number *base, const Number *exponent);

/* The largest rational of which both are whole multiples; 0 if both are 0. */
const Number *number_gcd(Arena *arena, const Number *left, const Number *right);

#endif

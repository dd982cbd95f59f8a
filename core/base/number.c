#include "base/number.h"

#include "base/text.h"

#include <limits.h>
#include <stdlib.h>

/* 10^100000 has 332,193 bits. */
enum { BIT_LIMIT = 332193, DECIMAL = 10 };

typedef void Operation(mpq_ptr result, mpq_srcptr left, mpq_srcptr right);

static size_t limb_count(const Number *number) {
  return (size_t)abs(number->numerator_size) + (size_t)number->denominator_size;
}

/* A read-only GMP view of `number`; it allocates nothing. */
static mpq_srcptr view(mpq_ptr storage, const Number *number) {
  mpz_roinit_n(mpq_numref(storage), number->limbs, number->numerator_size);
  mpz_roinit_n(mpq_denref(storage), number->limbs + abs(number->numerator_size), number->denominator_size);
  return storage;
}

/* Moves `value` into the arena and clears it. The budget may jump only after that. */
static const Number *settle(Arena *arena, mpq_ptr value) {
  size_t above = mpz_size(mpq_numref(value));
  size_t below = mpz_size(mpq_denref(value));
  Number *number = arena_alloc(arena, sizeof(Number) + (above + below) * sizeof(mp_limb_t));
  number->numerator_size = mpq_sgn(value) * (int32_t)above;
  number->denominator_size = (int32_t)below;
  if (above) memcpy(number->limbs, mpz_limbs_read(mpq_numref(value)), above * sizeof(mp_limb_t));
  memcpy(number->limbs + above, mpz_limbs_read(mpq_denref(value)), below * sizeof(mp_limb_t));
  bool too_large =
      mpz_sizeinbase(mpq_numref(value), 2) > BIT_LIMIT || mpz_sizeinbase(mpq_denref(value), 2) > BIT_LIMIT;
  mpq_clear(value);
  if (too_large) budget_stop(arena->budget, BUDGET_NUMBER_TOO_LARGE);
  return number;
}

static const Number *operate(Arena *arena, Operation *operation, const Number *left, const Number *right) {
  int64_t limbs = (int64_t)(limb_count(left) + limb_count(right));
  budget_spend(arena->budget, limbs + limbs * limbs / 256);
  mpq_t left_view;
  mpq_t right_view;
  mpq_t result;
  mpq_init(result);
  operation(result, view(left_view, left), view(right_view, right));
  return settle(arena, result);
}

/* Two products of such parts, and their sum, fit a long: most arithmetic then never calls GMP. */
typedef struct Small {
  long above, below;
} Small;

static bool is_small(const Number *number, Small *small) {
  const mp_limb_t bound = (mp_limb_t)1 << (sizeof(long) * 4 - 1);
  size_t length = (size_t)abs(number->numerator_size);
  if (length > 1 || number->denominator_size > 1 || number->limbs[0] >= bound ||
      number->limbs[length] >= bound)
    return false;
  *small = (Small){number->numerator_size * (long)number->limbs[0], (long)number->limbs[length]};
  return true;
}

static mp_limb_t magnitude(long value) {
  return value < 0 ? -(mp_limb_t)value : (mp_limb_t)value;
}

/* `below` is not 0. */
static const Number *from_fraction(Arena *arena, long above, long below) {
  mp_limb_t top = magnitude(above);
  mp_limb_t bottom = top == 0 ? 1 : magnitude(below);
  mp_limb_t common = bottom == 1 ? 1 : mpn_gcd_1(&top, 1, bottom);
  size_t length = top != 0;
  Number *number = arena_alloc(arena, sizeof(Number) + (length + 1) * sizeof(mp_limb_t));
  number->numerator_size = (int32_t)length * ((above < 0) == (below < 0) ? 1 : -1);
  number->denominator_size = 1;
  number->limbs[0] = common == 1 ? top : top / common;
  number->limbs[length] = common == 1 ? bottom : bottom / common;
  return number;
}

static const Number *small_result(Arena *arena, long above, long below) {
  if (below != 1) budget_spend(arena->budget, 4);
  return from_fraction(arena, above, below);
}

const Number *number_from_long(Arena *arena, long value) {
  return from_fraction(arena, value, 1);
}

const Number *number_from_bytes(Arena *arena, const char *text) {
  mpq_t value;
  mpq_init(value);
  mpz_import(mpq_numref(value), strlen(text), 1, 1, 1, 0, text);
  return settle(arena, value);
}

const char *number_to_bytes(Arena *arena, const Number *number) {
  mpq_t storage;
  mpz_srcptr whole = mpq_numref(view(storage, number));
  return mpz_export(arena_alloc(arena, mpz_sizeinbase(whole, 2) / CHAR_BIT + 2), NULL, 1, 1, 1, 0, whole);
}

const Number *number_parse(Arena *arena, const char *digits, size_t length) {
  const char *point = length ? memchr(digits, '.', length) : NULL;
  if (length == 0 || point == digits || point == digits + length - 1) return NULL;
  if (length - (point != NULL) > NUMBER_DIGIT_LIMIT) budget_stop(arena->budget, BUDGET_NUMBER_TOO_LARGE);
  char *plain = arena_alloc(arena, length + 1);
  for (size_t i = 0, kept = 0; i < length; i++) {
    if (digits + i == point) continue;
    if (digits[i] < '0' || digits[i] > '9') return NULL;
    plain[kept++] = digits[i];
  }
  mpq_t value;
  mpq_init(value);
  mpz_set_str(mpq_numref(value), plain, DECIMAL);
  mpz_ui_pow_ui(mpq_denref(value), DECIMAL, point ? (unsigned long)(digits + length - point - 1) : 0);
  mpq_canonicalize(value);
  return settle(arena, value);
}

const char *number_text(Arena *arena, const Number *number) {
  mpq_t value;
  view(value, number);
  size_t room = mpz_sizeinbase(mpq_numref(value), DECIMAL) + mpz_sizeinbase(mpq_denref(value), DECIMAL) + 3;
  return mpq_get_str(arena_alloc(arena, room), DECIMAL, value);
}

size_t number_bytes(const Number *number) {
  return sizeof(Number) + limb_count(number) * sizeof(mp_limb_t);
}

uint32_t number_hash(const Number *number) {
  return (uint32_t)text_hash_bytes((const char *)number, number_bytes(number));
}

int number_sign(const Number *number) {
  return (number->numerator_size > 0) - (number->numerator_size < 0);
}

bool number_is_whole(const Number *number) {
  return number->denominator_size == 1 && number->limbs[abs(number->numerator_size)] == 1;
}

bool number_equal(const Number *left, const Number *right) {
  return number_bytes(left) == number_bytes(right) && memcmp(left, right, number_bytes(left)) == 0;
}

int number_compare(const Number *left, const Number *right) {
  mpq_t left_view;
  mpq_t right_view;
  int order = mpq_cmp(view(left_view, left), view(right_view, right));
  return (order > 0) - (order < 0);
}

/* Its logarithm to base 2, give or take 1. */
static int64_t bit_size(const Number *number) {
  mpq_t value;
  view(value, number);
  return (int64_t)mpz_sizeinbase(mpq_numref(value), 2) - (int64_t)mpz_sizeinbase(mpq_denref(value), 2);
}

int64_t number_compare_work(const Number *left, const Number *right) {
  int64_t work = ((int64_t)abs(left->numerator_size) * right->denominator_size +
                  (int64_t)abs(right->numerator_size) * left->denominator_size) /
                 256;
  return work > 0 && llabs(bit_size(left) - bit_size(right)) <= 1 ? work : 0;
}

bool number_to_long(const Number *number, long *value) {
  if (!number_is_whole(number) || abs(number->numerator_size) > 1 || number->limbs[0] > LONG_MAX)
    return false;
  *value = number->numerator_size * (long)number->limbs[0];
  return true;
}

const Number *number_negate(Arena *arena, const Number *number) {
  Number *negated = arena_copy(arena, number, number_bytes(number));
  negated->numerator_size = -number->numerator_size;
  return negated;
}

static void floor_of_left(mpq_ptr result, mpq_srcptr left, mpq_srcptr right) {
  (void)right;
  mpz_fdiv_q(mpq_numref(result), mpq_numref(left), mpq_denref(left));
}

const Number *number_floor(Arena *arena, const Number *number) {
  return number_is_whole(number) ? number : operate(arena, floor_of_left, number, number);
}

const Number *number_add(Arena *arena, const Number *left, const Number *right) {
  Small a;
  Small b;
  if (is_small(left, &a) && is_small(right, &b))
    return small_result(arena, a.above * b.below + b.above * a.below, a.below * b.below);
  return operate(arena, mpq_add, left, right);
}

const Number *number_subtract(Arena *arena, const Number *left, const Number *right) {
  return number_add(arena, left, number_negate(arena, right));
}

const Number *number_multiply(Arena *arena, const Number *left, const Number *right) {
  Small a;
  Small b;
  if (is_small(left, &a) && is_small(right, &b))
    return small_result(arena, a.above * b.above, a.below * b.below);
  return operate(arena, mpq_mul, left, right);
}

const Number *number_divide(Arena *arena, const Number *left, const Number *right) {
  Small a;
  Small b;
  if (number_sign(right) == 0) return right;
  if (is_small(left, &a) && is_small(right, &b))
    return small_result(arena, a.above * b.below, a.below * b.above);
  return operate(arena, mpq_div, left, right);
}

const Number *number_div(Arena *arena, const Number *left, const Number *right) {
  if (number_sign(right) < 0)
    return number_negate(arena, number_floor(arena, number_divide(arena, left, number_negate(arena, right))));
  return number_floor(arena, number_divide(arena, left, right));
}

const Number *number_mod(Arena *arena, const Number *left, const Number *right) {
  return number_subtract(arena, left, number_multiply(arena, right, number_div(arena, left, right)));
}

/* By squaring, so that a result past the limit stops the budget before GMP is asked for it. */
const Number *number_power(Arena *arena, const Number *base, const Number *exponent) {
  const Number *result = number_from_long(arena, 1);
  if (number_sign(exponent) <= 0) return result;
  mpq_t storage;
  mpz_srcptr bits = mpq_numref(view(storage, exponent));
  for (size_t bit = mpz_sizeinbase(bits, 2); bit-- > 0;) {
    budget_spend(arena->budget, 1);
    result = number_multiply(arena, result, result);
    if (mpz_tstbit(bits, bit)) result = number_multiply(arena, result, base);
  }
  return result;
}

static void common_measure(mpq_ptr result, mpq_srcptr left, mpq_srcptr right) {
  mpz_gcd(mpq_numref(result), mpq_numref(left), mpq_numref(right));
  mpz_lcm(mpq_denref(result), mpq_denref(left), mpq_denref(right));
}

const Number *number_gcd(Arena *arena, const Number *left, const Number *right) {
  return operate(arena, common_measure, left, right);
}

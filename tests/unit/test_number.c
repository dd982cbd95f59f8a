/* Exact numbers, against GMP used directly. */
#include "kernel_fixture.h"

#include <limits.h>

typedef VECTOR(const Number *) Numbers;

static const Number *parsed(const char *text) {
  return number_parse(ARENA, text, strlen(text));
}

static const Number *whole(long value) {
  return number_from_long(ARENA, value);
}

/* Either side of each power of two at which machine arithmetic gives out, with both signs. */
static Numbers edges(void) {
  const unsigned long exponents[] = {0, 31, 32, 62, 63, 64, 128};
  Numbers numbers = {0};
  mpz_t value;
  mpz_init(value);
  for (size_t i = 0; i < ARRAY_LENGTH(exponents) * 3; i++) {
    char digits[64];
    mpz_ui_pow_ui(value, 2, exponents[i / 3]);
    mpz_add_ui(value, value, i % 3);
    mpz_sub_ui(value, value, 1);
    const Number *number = parsed(mpz_get_str(digits, 10, value));
    assert_string_equal(number_text(ARENA, number), digits);
    VECTOR_PUSH(ARENA, &numbers, number);
    VECTOR_PUSH(ARENA, &numbers, number_negate(ARENA, number));
  }
  mpz_clear(value);
  return numbers;
}

static void assert_is(const Number *number, mpq_srcptr expected) {
  char digits[512];
  assert_string_equal(number_text(ARENA, number), mpq_get_str(digits, 10, expected));
  assert_int_equal(number_sign(number), mpq_sgn(expected));
  assert_int_equal(number_is_whole(number), mpz_cmp_ui(mpq_denref(expected), 1) == 0);
}

typedef void PairCheck(const Number *left, const Number *right, mpq_srcptr a, mpq_srcptr b, mpq_ptr result);

static void check_pairs(Numbers numbers, PairCheck *check) {
  mpq_t a;
  mpq_t b;
  mpq_t result;
  mpq_inits(a, b, result, NULL);
  for (size_t i = 0; i < numbers.count * numbers.count; i++) {
    const Number *left = numbers.items[i / numbers.count];
    const Number *right = numbers.items[i % numbers.count];
    mpq_set_str(a, number_text(ARENA, left), 10);
    mpq_set_str(b, number_text(ARENA, right), 10);
    check(left, right, a, b, result);
  }
  mpq_clears(a, b, result, NULL);
}

static void check_field(const Number *left, const Number *right, mpq_srcptr a, mpq_srcptr b, mpq_ptr result) {
  mpq_add(result, a, b);
  assert_is(number_add(ARENA, left, right), result);
  mpq_sub(result, a, b);
  assert_is(number_subtract(ARENA, left, right), result);
  assert_int_equal(number_compare(left, right), mpq_sgn(result));
  assert_int_equal(number_equal(left, right), mpq_sgn(result) == 0);
  mpq_mul(result, a, b);
  assert_is(number_multiply(ARENA, left, right), result);
  if (mpq_sgn(b)) mpq_div(result, a, b);
  assert_is(number_divide(ARENA, left, right), result);
  mpq_set_ui(result, 0, 1);
  mpz_fdiv_q(mpq_numref(result), mpq_numref(a), mpq_denref(a));
  assert_is(number_floor(ARENA, left), result);
  const Number *again = number_subtract(ARENA, number_add(ARENA, left, right), right);
  assert_true(number_equal(again, left));
  assert_int_equal(number_hash(again), number_hash(left));
}

static void field_operations_agree_with_gmp(void) {
  Numbers numbers = edges();
  for (size_t i = 0, count = numbers.count; i < count; i++)
    VECTOR_PUSH(ARENA, &numbers,
                number_divide(ARENA, numbers.items[i], numbers.items[draw_between(0, (long)count - 1)]));
  check_pairs(numbers, check_field);
}

static void check_division(const Number *left, const Number *right, mpq_srcptr a, mpq_srcptr b,
                           mpq_ptr result) {
  mpz_ptr value = mpq_numref(result);
  mpq_set(result, a);
  if (mpq_sgn(b)) mpz_mod(value, value, mpq_numref(b));
  assert_is(number_mod(ARENA, left, right), result);
  mpz_sub(value, mpq_numref(a), value);
  if (mpq_sgn(b)) mpz_divexact(value, value, mpq_numref(b));
  assert_is(number_div(ARENA, left, right), result);
  mpz_gcd(value, mpq_numref(a), mpq_numref(b));
  assert_is(number_gcd(ARENA, left, right), result);
  mpz_pow_ui(value, mpq_numref(a), 5);
  assert_is(number_power(ARENA, left, whole(5)), result);
}

static void fractions_at_the_edge_of_a_word_agree_with_gmp(void) {
  const long parts[] = {1, 6, 15, INT32_MAX - 1, INT32_MAX, INT32_MAX + 1L, UINT32_MAX};
  Numbers numbers = {0};
  VECTOR_PUSH(ARENA, &numbers, whole(0));
  for (size_t i = 0; i < ARRAY_LENGTH(parts) * ARRAY_LENGTH(parts); i++) {
    const Number *fraction =
        number_divide(ARENA, whole(parts[i / ARRAY_LENGTH(parts)]), whole(parts[i % ARRAY_LENGTH(parts)]));
    VECTOR_PUSH(ARENA, &numbers, fraction);
    VECTOR_PUSH(ARENA, &numbers, number_negate(ARENA, fraction));
  }
  check_pairs(numbers, check_field);
}

static void whole_operations_agree_with_gmp(void) {
  check_pairs(edges(), check_division);
  assert_string_equal(number_text(ARENA, number_gcd(ARENA, parsed("0.75"), parsed("2.5"))), "1/4");
}

static void longs_go_in_and_out(void) {
  const long values[] = {0, 1, -1, INT_MAX, INT_MIN, LONG_MAX, -LONG_MAX};
  long value = 0;
  for (size_t i = 0; i < ARRAY_LENGTH(values); i++) {
    assert_true(number_to_long(whole(values[i]), &value));
    assert_int_equal(value, values[i]);
  }
  assert_string_equal(number_text(ARENA, whole(LONG_MIN)), text_format(ARENA, "%ld", LONG_MIN));
  assert_false(number_to_long(number_negate(ARENA, whole(LONG_MIN)), &value));
  assert_false(number_to_long(parsed("18446744073709551617"), &value));
  assert_false(number_to_long(parsed("0.5"), &value));
}

static void only_plain_decimals_parse(void) {
  assert_string_equal(number_text(ARENA, parsed("010")), "10");
  assert_string_equal(number_text(ARENA, parsed("0.250")), "1/4");
  assert_true(number_equal(parsed("0.00"), whole(0)));
  const char *others[] = {"", ".", "1.", ".5", "1.2.3", "1 2", "-1", "+1", "1/2", "0x10", "1e3"};
  for (size_t i = 0; i < ARRAY_LENGTH(others); i++) assert_null(parsed(others[i]));
  assert_null(number_parse(ARENA, "1\0002", 3));
}

static void parse_nines(void *count) {
  size_t length = *(size_t *)count;
  assert_int_equal(strlen(number_text(
                       ARENA, number_parse(ARENA, memset(arena_alloc(ARENA, length), '9', length), length))),
                   length);
}

static void raise_task(void *pair) {
  const char **texts = pair;
  number_power(ARENA, parsed(texts[0]), parsed(texts[1]));
}

static void size_is_limited(void) {
  assert_int_equal(budget_run(BUDGET, parse_nines, &(size_t){NUMBER_DIGIT_LIMIT}), BUDGET_FINISHED);
  assert_int_equal(budget_run(BUDGET, parse_nines, &(size_t){NUMBER_DIGIT_LIMIT + 1}),
                   BUDGET_NUMBER_TOO_LARGE);
  assert_int_equal(budget_run(BUDGET, raise_task, (const char *[]){"10", "99999"}), BUDGET_FINISHED);
  assert_int_equal(budget_run(BUDGET, raise_task, (const char *[]){"10", "100001"}), BUDGET_NUMBER_TOO_LARGE);
  assert_int_equal(budget_run(BUDGET, raise_task, (const char *[]){"0.5", "1099511627776"}),
                   BUDGET_NUMBER_TOO_LARGE);
  assert_int_equal(budget_run(BUDGET, raise_task, (const char *[]){"1", "18446744073709551616"}),
                   BUDGET_FINISHED);
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(field_operations_agree_with_gmp),
      KERNEL_TEST(fractions_at_the_edge_of_a_word_agree_with_gmp),
      KERNEL_TEST(whole_operations_agree_with_gmp),
      KERNEL_TEST(longs_go_in_and_out),
      KERNEL_TEST(only_plain_decimals_parse),
      KERNEL_TEST(size_is_limited),
  };
  return kernel_tests_run("number", tests, ARRAY_LENGTH(tests));
}

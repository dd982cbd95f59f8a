/* Arenas, budgets, maps, text and UTF-8. */
#include "kernel_fixture.h"

#include "base/diagnostic.h"
#include "base/map.h"
#include "base/utf8.h"

#include <math.h>

static void blocks_are_zeroed_aligned_and_apart(void) {
  enum { COUNT = 300 };
  unsigned char *blocks[COUNT];
  for (size_t size = 0; size < COUNT; size++) {
    blocks[size] = arena_alloc(ARENA, size * size);
    assert_int_equal((uintptr_t)blocks[size] % 8, 0);
    assert_true(size == 0 || (blocks[size][0] == 0 && blocks[size][size * size - 1] == 0));
    memset(blocks[size], (int)size, size * size);
  }
  for (size_t size = 1; size < COUNT; size++)
    assert_true(blocks[size][0] == size % 256 && blocks[size][size * size - 1] == size % 256);
}

static void releasing_an_arena_refunds_its_memory(void) {
  size_t before = BUDGET->memory_used;
  Arena arena = {.budget = BUDGET};
  for (int round = 0; round < 2; round++) {
    arena_alloc(&arena, 3 << 20);
    assert_true(BUDGET->memory_used >= before + (3 << 20));
    arena_release(&arena);
    assert_int_equal(BUDGET->memory_used, before);
  }
}

static void spin(void *unused) {
  (void)unused;
  for (;;) budget_spend(BUDGET, 1);
}

static void spend(void *work) {
  budget_spend(BUDGET, *(int *)work);
}

static void dive(void *unused) {
  (void)unused;
  for (;;) budget_descend(BUDGET);
}

static void each_limit_stops_a_task(void) {
  assert_int_equal(stop_within(100, spend, &(int){100}), BUDGET_FINISHED);
  assert_int_equal(stop_within(100, spend, &(int){101}), BUDGET_OUT_OF_WORK);
  assert_int_equal(budget_run(BUDGET, dive, NULL), BUDGET_TOO_DEEP);
  assert_int_equal(BUDGET->depth, 0);
  BUDGET->memory_limit = BUDGET->memory_used;
  arena_alloc(ARENA, 2 << 20);
  assert_int_equal(budget_run(BUDGET, spin, NULL), BUDGET_OUT_OF_MEMORY);
  static atomic_bool cancelled = true;
  BUDGET->cancelled = &cancelled;
  assert_int_equal(budget_run(BUDGET, spin, NULL), BUDGET_CANCELLED);
  assert_true(BUDGET->work_left > BUDGET->work_limit - 200000);
}

static void attempt_to_spin(void *share) {
  assert_false(budget_attempt(BUDGET, *(int *)share, spin, NULL));
}

static void an_attempt_spends_only_its_share(void) {
  int64_t before = BUDGET->work_left;
  assert_true(budget_attempt(BUDGET, 1000, spend, &(int){10}));
  assert_false(budget_attempt(BUDGET, 1000, spin, NULL));
  assert_int_equal(before - BUDGET->work_left, 10 + 1001);
  assert_false(budget_attempt(BUDGET, 1000000, dive, NULL));
  assert_true(budget_attempt(BUDGET, 1000, attempt_to_spin, &(int){100}));
  assert_false(budget_attempt(BUDGET, 100, attempt_to_spin, &(int){1000}));
}

static void an_attempt_hides_neither_exhaustion_nor_cancellation(void) {
  assert_int_equal(stop_within(100, attempt_to_spin, &(int){1000}), BUDGET_OUT_OF_WORK);
  static atomic_bool cancelled = true;
  BUDGET->cancelled = &cancelled;
  assert_int_equal(budget_run(BUDGET, attempt_to_spin, &(int){1000}), BUDGET_CANCELLED);
}

static void any_factor_gives_a_usable_budget(void) {
  const double factors[] = {0, -1, NAN, INFINITY, 1e300, 0.5};
  for (size_t i = 0; i < ARRAY_LENGTH(factors); i++) {
    Budget budget = budget_make(factors[i], NULL);
    assert_true(budget.work_left > 0 && budget.memory_limit >= BUDGET->memory_limit);
  }
}

static void maps_agree_with_an_array(void) {
  enum { KEYS = 500 };
  static const char VALUES[4];
  const void *expected[KEYS] = {0};
  Map map = {0};
  TextMap texts = {0};
  for (int round = 0; round < 20000; round++) {
    long key = draw_between(0, KEYS - 1);
    const char *name = text_format(ARENA, "%ld", key);
    assert_ptr_equal(map_get(&map, &expected[key / 5], key % 5), expected[key]);
    assert_ptr_equal(text_map_get(&texts, name), expected[key]);
    expected[key] = draw_between(0, 3) ? &VALUES[round % 4] : NULL;
    map_put(ARENA, &map, &expected[key / 5], key % 5, expected[key]);
    text_map_put(ARENA, &texts, name, expected[key]);
  }
  assert_true(map_add(ARENA, &map, VALUES, 0));
  assert_false(map_add(ARENA, &map, VALUES, 0));
}

static void text_grows_even_from_itself(void) {
  TextBuilder builder = {.arena = ARENA};
  assert_string_equal(text_built(&builder), "");
  text_append_format(&builder, "%s%d", "a", 1);
  for (int i = 0; i < 12; i++) text_append(&builder, text_built(&builder));
  assert_int_equal(strlen(text_built(&builder)), 2 << 12);
  assert_string_equal(text_built(&builder) + builder.length - 4, "a1a1");
  assert_string_equal(text_from_bytes(ARENA, NULL, 0), "");
}

static void only_errors_count_as_errors(void) {
  Diagnostics diagnostics = {.arena = ARENA};
  diagnose(&diagnostics, SEVERITY_WARNING, "w", (Span){0, 1}, "a");
  diagnose(&diagnostics, SEVERITY_ERROR, "e", (Span){1, 2}, "found `%s`", "%n");
  assert_int_equal(diagnostics.error_count, 1);
  assert_string_equal(diagnostics.items[1].message, "found `%n`");
}

static void utf8_is_decoded_strictly(void) {
  const struct {
    const char *bytes;
    uint32_t code_point;
  } valid[] = {{"a", 'a'}, {"\xc2\x80", 0x80}, {"∗", 0x2217}, {"𝔼", 0x1d53c}, {"\xf4\x8f\xbf\xbf", 0x10ffff}};
  for (size_t i = 0; i < ARRAY_LENGTH(valid); i++) {
    size_t length = strlen(valid[i].bytes);
    Utf8Character character = utf8_decode(valid[i].bytes, length);
    assert_true(character.is_valid && character.length == length &&
                character.code_point == valid[i].code_point);
    assert_true(length == 1 || !utf8_decode(valid[i].bytes, length - 1).is_valid);
  }
  const char *invalid[] = {"\x80",     "\xff", "\xc0\x80", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80",
                           "\xe2\x88z"};
  for (size_t i = 0; i < ARRAY_LENGTH(invalid); i++) {
    Utf8Character character = utf8_decode(invalid[i], strlen(invalid[i]));
    assert_true(!character.is_valid && character.length == 1 && character.code_point == 0xfffd);
  }
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(blocks_are_zeroed_aligned_and_apart),
      KERNEL_TEST(releasing_an_arena_refunds_its_memory),
      KERNEL_TEST(each_limit_stops_a_task),
      KERNEL_TEST(an_attempt_spends_only_its_share),
      KERNEL_TEST(an_attempt_hides_neither_exhaustion_nor_cancellation),
      KERNEL_TEST(any_factor_gives_a_usable_budget),
      KERNEL_TEST(maps_agree_with_an_array),
      KERNEL_TEST(text_grows_even_from_itself),
      KERNEL_TEST(only_errors_count_as_errors),
      KERNEL_TEST(utf8_is_decoded_strictly),
  };
  return kernel_tests_run("base", tests, ARRAY_LENGTH(tests));
}

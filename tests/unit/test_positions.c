/* Lines, columns and edits. */
#include "tests/unit/workspace_fixture.h"

static void assert_place(AmyDocument *document, size_t offset, AmyEncoding encoding, size_t line,
                         size_t column) {
  AmyPosition position = amy_position_of(document, offset, encoding);
  assert_int_equal(position.line, line);
  assert_int_equal(position.column, column);
  assert_int_equal(amy_offset_of(document, position, encoding), offset);
}

static void columns_count_in_each_encoding(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "a\n∗𝔼\tx");
  size_t x = fixture_find(document, "x");
  assert_place(document, x, AMY_UTF8, 1, 8);
  assert_place(document, x, AMY_UTF16, 1, 4);
  assert_place(document, x, AMY_CODE_POINTS, 1, 3);
}

static void each_line_break_counts_once(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "a\r\nb\rc\n\rd\n");
  assert_place(document, fixture_find(document, "b"), AMY_UTF16, 1, 0);
  assert_place(document, fixture_find(document, "c"), AMY_UTF16, 2, 0);
  assert_place(document, fixture_find(document, "d"), AMY_UTF16, 4, 0);
  assert_place(document, 10, AMY_UTF16, 5, 0);
}

static void positions_clamp(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "𝔼b\r\nc");
  assert_int_equal(amy_offset_of(document, (AmyPosition){0, 1}, AMY_UTF16), 0);
  assert_int_equal(amy_offset_of(document, (AmyPosition){0, 3}, AMY_UTF8), 0);
  assert_int_equal(amy_offset_of(document, (AmyPosition){0, SIZE_MAX}, AMY_UTF16), 5);
  assert_int_equal(amy_offset_of(document, (AmyPosition){2, 0}, AMY_UTF16), 8);
  assert_int_equal(amy_position_of(document, 2, AMY_UTF16).column, 0);
  assert_int_equal(amy_position_of(document, 6, AMY_UTF16).column, 3);
  assert_int_equal(amy_position_of(document, SIZE_MAX, AMY_UTF16).column, 1);
  assert_place(fixture_open(*state, NULL, ""), 0, AMY_UTF16, 0, 0);
}

static void the_order_of_conversions_does_not_matter(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "ab∗c\x88\x88𝔼𝔼\xE2\x88-∗ and\nmore 𝔼");
  size_t expected[64];
  for (size_t i = 0; i < ARRAY_LENGTH(expected); i++) {
    amy_position_of(document, 0, AMY_UTF8);
    expected[i] = amy_position_of(document, i, AMY_UTF16).column;
  }
  for (size_t i = 0; i < ARRAY_LENGTH(expected); i++)
    for (size_t j = 0; j < ARRAY_LENGTH(expected); j++) {
      amy_position_of(document, i, AMY_UTF16);
      assert_int_equal(amy_position_of(document, j, AMY_UTF16).column, expected[j]);
    }
}

static void a_stray_byte_is_a_character(void **state) {
  assert_place(fixture_open(*state, NULL, "\xFF\xE2\x88x"), 3, AMY_UTF16, 0, 3);
}

static void a_byte_order_mark_takes_no_column_in_a_file(void **state) {
  Fixture *fixture = *state;
  const char *problem = NULL;
  fixture_write(fixture, "a.amy", "\xEF\xBB\xBFxy");
  assert_place(amy_document_load(fixture->workspace, fixture_path(fixture, "a.amy"), NULL, &problem), 4,
               AMY_UTF16, 0, 1);
  assert_place(fixture_open(fixture, NULL, "\xEF\xBB\xBFxy"), 4, AMY_UTF16, 0, 2);
}

static void an_edit_past_the_end_is_clamped(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "abc");
  amy_document_edit(document, 2, 99, "!", 1);
  amy_document_edit(document, 50, 40, "?", 1);
  size_t length = 0;
  assert_string_equal(amy_document_text(document, &length), "ab!?");
  assert_int_equal(length, 4);
}

static void edits_keep_the_lines_right(void **state) {
  static const char *const PIECES[] = {"", "\r", "\n", "\r\n", "a", "∗", "a\nb\r"};
  AmyDocument *edited = fixture_open(*state, NULL, "");
  uint64_t seed = 1;
  size_t length = 0;
  for (size_t round = 0; round < 1000; round++) {
    size_t start = fixture_random(&seed, length + 1);
    const char *piece = PIECES[fixture_random(&seed, ARRAY_LENGTH(PIECES))];
    amy_document_edit(edited, start, start + fixture_random(&seed, 4), piece, strlen(piece));
    AmyDocument *fresh = fixture_open(*state, NULL, amy_document_text(edited, &length));
    for (size_t offset = 0; offset <= length; offset++) {
      AmyPosition found = amy_position_of(edited, offset, AMY_UTF16);
      AmyPosition expected = amy_position_of(fresh, offset, AMY_UTF16);
      assert_memory_equal(&found, &expected, sizeof found);
    }
    amy_document_close(fresh);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(columns_count_in_each_encoding),
      FIXTURE_TEST(each_line_break_counts_once),
      FIXTURE_TEST(positions_clamp),
      FIXTURE_TEST(the_order_of_conversions_does_not_matter),
      FIXTURE_TEST(a_stray_byte_is_a_character),
      FIXTURE_TEST(a_byte_order_mark_takes_no_column_in_a_file),
      FIXTURE_TEST(an_edit_past_the_end_is_clamped),
      FIXTURE_TEST(edits_keep_the_lines_right),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

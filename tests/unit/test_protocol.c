#include "base/utf8.h"
#include "protocol/frame.h"
#include "protocol/markdown.h"
#include "protocol/rpc.h"
#include "protocol/uri.h"

#include <cmocka.h>

static int make_arena(void **state) {
  *state = test_calloc(1, sizeof(Arena));
  return 0;
}

static int free_arena(void **state) {
  arena_release(*state);
  test_free(*state);
  return 0;
}

/* The bodies in brackets, and a `!` for each problem. */
static const char *frames_of(Arena *arena, const char *stream, size_t chunk) {
  FrameReader reader = {0};
  TextBuilder seen = {.arena = arena};
  for (size_t left = strlen(stream); left > 0;) {
    Frame frame;
    size_t used = frame_read(&reader, stream, left < chunk ? left : chunk, &frame);
    if (frame.body) text_append_format(&seen, "<%.*s>", (int)frame.length, frame.body);
    if (frame.problem) text_append(&seen, "!");
    stream += used;
    left -= used;
  }
  frame_reader_release(&reader);
  return text_built(&seen);
}

static void frames_do_not_depend_on_chunks(void **state) {
  const char *stream = "Content-Length: 2\r\n\r\n{}"
                       "Content-Length: 0\r\n\r\n"
                       "Content-Length: 67108865\r\n\r\n{\"text\": \"Content-Length: 1\\r\\n\\r\\n\"}"
                       "content-length:1\nContent-Type: x\n\na"
                       "stray"
                       "Content-Length: 3\r\n\r\nb\r\n";
  for (size_t chunk = 1; chunk <= strlen(stream); chunk++)
    assert_string_equal(frames_of(*state, stream, chunk), "<{}><>!<a>!<b\r\n>");
}

static void assert_parses_to(Arena *arena, const char *json, const char *expected, size_t expected_length) {
  const char *problem = NULL;
  cJSON *value = json_parse(json, strlen(json), &problem);
  size_t length = 0;
  const char *bytes = json_bytes(arena, value, &length);
  assert_non_null(bytes);
  assert_int_equal(length, expected_length);
  assert_memory_equal(bytes, expected, length);
  cJSON_Delete(value);
}

#define ASSERT_PARSES_TO(json, expected) assert_parses_to(*state, json, expected, sizeof(expected) - 1)

static void strings_survive_parsing(void **state) {
  ASSERT_PARSES_TO("\"x\\u0000y\"", "x\0y");
  ASSERT_PARSES_TO("\"x\\\\u0000y\"", "x\\u0000y");
  ASSERT_PARSES_TO("\"\\ud835\\udd3c\"", "𝔼");
  ASSERT_PARSES_TO("\"x\\ud835y\\udd3cz\"", "x\uFFFDy\uFFFDz");
  ASSERT_PARSES_TO("\"\\ud835\\ud835\\udd3c\"", "\uFFFD𝔼");
  ASSERT_PARSES_TO("\"x\\uZZZZy\\u1\"", "x\uFFFDy\uFFFD");
  ASSERT_PARSES_TO("\"\xc0\x80\xff\xc0\"", "\xc0\x80\xff\xc0");
}

static void output_is_valid_utf8(void **state) {
  cJSON *value = cJSON_CreateString("∗\xff\xe2\x88");
  assert_string_equal(json_print(*state, value), "\"∗\uFFFD\uFFFD\uFFFD\"");
  cJSON_Delete(value);
}

static void only_shortest_scalar_values_are_utf8(void **state) {
  (void)state;
  const char *invalid[] = {"\x80",     "\xc1\xbf", "\xe0\x9f\xbf", "\xed\xa0\x80", "\xf4\x90\x80\x80",
                           "\xe2\x88", "\xe2xx"};
  for (size_t i = 0; i < ARRAY_LENGTH(invalid); i++) {
    Utf8Character character = utf8_decode(invalid[i], strlen(invalid[i]));
    assert_false(character.is_valid);
    assert_int_equal(character.length, 1);
  }
  assert_int_equal(utf8_decode("μ", 2).code_point, 0x3bc);
  assert_int_equal(utf8_decode("∗", 3).code_point, 0x2217);
  assert_int_equal(utf8_decode("𝔼", 4).code_point, 0x1d53c);
}

static void uris_are_decoded(void **state) {
  assert_string_equal(uri_to_path(*state, "file:///a%20b/%ce%BC%2541.amy"), "/a b/μ%41.amy");
  assert_string_equal(uri_to_path(*state, "FILE://localhost/a"), "/a");
  assert_string_equal(uri_to_path(*state, "file:/100%/c#"), "/100%/c#");
  assert_null(uri_to_path(*state, "untitled:Untitled-1"));
  assert_null(uri_to_path(*state, "file://"));
  assert_null(uri_to_path(*state, "file://elsewhere/a"));
  assert_null(uri_to_path(*state, "file:///a%00b"));
}

static const char *as_markdown(Arena *arena, const char *text) {
  TextBuilder builder = {.arena = arena};
  markdown_append_text(&builder, text);
  return text_built(&builder);
}

static void markup_stays_text(void **state) {
  assert_string_equal(as_markdown(*state, "[a](command:b) <i> *c* _d_ &lt;"),
                      "\\[a\\](command:b) \\<i> \\*c\\* \\_d\\_ \\&lt;");
  assert_string_equal(as_markdown(*state, "# a\r    - b\r\n12. c\n> d\n==="),
                      "\\# a\n\\- b\n12\\. c\n\\> d\n\\===");
  assert_string_equal(as_markdown(*state, "```\n`` `[a]"), "\\`\\`\\`\n\\`\\` \\`\\[a\\]");
  assert_string_equal(as_markdown(*state, "\\`<b>` x://y"), "\\\\`<b>` x\\://y");
}

static void plain_prose_is_left_alone(void **state) {
  const char *prose = "Uses `P ** Q` and u_uniform (see 2.5): n - 1 = k + 1.";
  assert_string_equal(as_markdown(*state, prose), prose);
}

static void code_cannot_close_its_fence(void **state) {
  TextBuilder builder = {.arena = *state};
  markdown_append_code(&builder, "amaryllis", "a\n````\nb");
  assert_string_equal(text_built(&builder), "`````amaryllis\na\n````\nb\n`````");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      cmocka_unit_test(frames_do_not_depend_on_chunks),
      cmocka_unit_test(strings_survive_parsing),
      cmocka_unit_test(output_is_valid_utf8),
      cmocka_unit_test(only_shortest_scalar_values_are_utf8),
      cmocka_unit_test(uris_are_decoded),
      cmocka_unit_test(markup_stays_text),
      cmocka_unit_test(plain_prose_is_left_alone),
      cmocka_unit_test(code_cannot_close_its_fence),
  };
  return cmocka_run_group_tests(tests, make_arena, free_arena);
}

#include "tests/unit/syntax_support.h"

#include "syntax/outline.h"

/* The text with a `|` after each declaration. */
static const char *cuts(Arena *arena, const char *source) {
  TextBuilder text = {.arena = arena};
  for (uint32_t start = 0; source[start];) {
    uint32_t length = outline_declaration(slice_of(source), start).length;
    text_append_format(&text, "%.*s|", (int)length, source + start);
    start += length;
  }
  return text_built(&text);
}

static void declarations_end_where_the_next_starts(void **state) {
  assert_string_equal(cuts(*state, "def a = ( lemma b #check c"), "def a = ( |lemma b |#check c|");
  assert_string_equal(cuts(*state, "// a\n/// b\n@simp @rule def c // d\n/// e\n// f\ndef g"),
                      "// a\n|/// b\n@simp @rule def c // d\n|/// e\n// f\ndef g|");
  assert_string_equal(cuts(*state, "type t = A\n/// b\n| B @simp"), "type t = A\n/// b\n| B |@simp|");
  assert_string_equal(cuts(*state, "stray import \"def\" /* def */ undef"),
                      "stray |import \"def\" /* def */ undef|");
}

static void an_unclosed_comment_stops_at_the_next_declaration(void **state) {
  const char *text = "def a /* b def c\ndef d\ndef e = 1 + 2 + 3";
  assert_string_equal(cuts(*state, text), "def a /* b def c\n|def d\n|def e = 1 + 2 + 3|");
  assert_int_equal(outline_declaration(slice_of(text), 0).reach, strlen(text));
  assert_string_equal(cuts(*state, "def a /*\ndef b /*\ndef c"), "def a /*\ndef b /*\ndef c|");
}

static void an_outline_finds_the_parts(void **state) {
  const char *text = "def x\n/// One.\n///\n///  Two.\nlemma t : p proof auto qed // end\n";
  Slice rest = slice_of(text + 6);
  Outline outline = outline_declaration(slice_of(text), 6);
  assert_int_equal(outline.kind, DECLARATION_THEOREM);
  assert_string_equal(syntax_text_at(*state, rest, outline.keyword_span), "lemma");
  assert_string_equal(syntax_text_at(*state, rest, outline.name_span), "t");
  assert_string_equal(syntax_text_at(*state, rest, (Span){outline.proof_start, outline.code_end}),
                      "proof auto qed");
  assert_string_equal(outline_doc_comment(*state, rest), "One.\n\n Two.");
  assert_null(outline_doc_comment(*state, slice_of(text)));
}

static const char *described(Arena *arena, Outline outline) {
  return text_format(arena, "%d %d length %u proof %u keyword %u-%u name %u-%u code %u reach %u",
                     outline.kind, outline.has_obligation, outline.length, outline.proof_start,
                     outline.keyword_span.start, outline.keyword_span.end, outline.name_span.start,
                     outline.name_span.end, outline.code_end, outline.reach);
}

static void an_edit_beyond_the_reach_changes_nothing(void **state) {
  static const char *const INSERTIONS[] = {"/*", "*/", "\n", "x", "def ", "///", "\"", "@a"};
  uint32_t seed = 1;
  const char *text = SYNTAX_SAMPLE;
  for (size_t round = 0; round < 300; round++) {
    size_t place = syntax_random(&seed, strlen(text));
    const char *edited =
        text_format(*state, "%.*s%s%s", (int)place, text,
                    INSERTIONS[syntax_random(&seed, ARRAY_LENGTH(INSERTIONS))], text + place);
    uint32_t start = 0;
    for (Outline old = outline_declaration(slice_of(text), 0); start + old.reach < place;
         old = outline_declaration(slice_of(text), start)) {
      Outline fresh = outline_declaration(slice_of(edited), start);
      assert_string_equal(described(*state, fresh), described(*state, old));
      start += old.length;
    }
    text = round % 5 == 0 ? SYNTAX_SAMPLE : edited;
  }
}

static bool same_header(const char *left, const char *right) {
  return outline_same_header(slice_of(left), slice_of(right));
}

static bool same_proof(const char *left, const char *right) {
  return outline_same_proof(slice_of(left), slice_of(right));
}

static void headers_compare_by_their_tokens(void **state) {
  (void)state;
  assert_true(same_header("def a = b -> c", "/// Doc.\ndef a =\n  b /* */ → c\n\n"));
  assert_false(same_header("def a = b", "def a = c"));
  assert_false(same_header("def a = b", "def a = b c"));
  assert_false(same_header("def a = b", "def a = b /*"));
  assert_false(same_header("def a = b - c", "def a = b − c"));
  assert_false(same_header("program a =\n  f\n    x", "program a =\n  f\n  x"));
}

static void proofs_compare_by_their_lines_too(void **state) {
  (void)state;
  assert_true(same_proof("proof\n  a  b\n  c\nqed", "proof // x\r\n\r\n  a b\r\n  c\r\nqed\r\n"));
  assert_false(same_proof("proof\n  a\n  b\nqed", "proof\n  a b\nqed"));
  assert_false(same_proof("proof\n  a\n  b\nqed", "proof\n  a\n   b\nqed"));
  assert_false(same_proof("proof\n  - a\n    b\nqed", "proof\n  -  a\n    b\nqed"));
  assert_false(same_proof("proof a <- b qed", "proof a < - b qed"));
}

static void spans_follow_their_tokens(void **state) {
  Slice from = slice_of("def ab = c -> d");
  Slice to = slice_of("// x\ndef  ab =\n  c → d ");
  assert_string_equal(syntax_text_at(*state, to, outline_carry_span(from, to, (Span){4, 6})), "ab");
  assert_string_equal(syntax_text_at(*state, to, outline_carry_span(from, to, (Span){9, 13})), "c →");
  assert_string_equal(syntax_text_at(*state, to, outline_carry_span(from, to, (Span){8, 15})), "c → d");
  Span empty = outline_carry_span(from, to, (Span){6, 6});
  assert_true(empty.start == 12 && empty.end == 12);
}

int main(void) {
  const struct CMUnitTest tests[] = {
      ARENA_TEST(declarations_end_where_the_next_starts),
      ARENA_TEST(an_unclosed_comment_stops_at_the_next_declaration),
      ARENA_TEST(an_outline_finds_the_parts),
      ARENA_TEST(an_edit_beyond_the_reach_changes_nothing),
      ARENA_TEST(headers_compare_by_their_tokens),
      ARENA_TEST(proofs_compare_by_their_lines_too),
      ARENA_TEST(spans_follow_their_tokens),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

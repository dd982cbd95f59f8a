#include "tests/unit/syntax_support.h"

static Tokens tokens_of(Arena *arena, Slice text) {
  Tokens tokens = {0};
  Lexer lexer = lexer_start(text, 0);
  for (Token token = lexer_next_code(&lexer); token.kind != TOKEN_EOF; token = lexer_next_code(&lexer))
    VECTOR_PUSH(arena, &tokens, token);
  return tokens;
}

/* Operators in ASCII, and the rest as written. */
static const char *spelled(Arena *arena, const char *source) {
  Tokens tokens = tokens_of(arena, slice_of(source));
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < tokens.count; i++) {
    const char *spelling = token_spelling(tokens.items[i].kind);
    text_append_format(&text, "%s%s", i > 0 ? " " : "",
                       spelling ? spelling : syntax_text_at(arena, slice_of(source), tokens.items[i].span));
  }
  return text_built(&text);
}

static const char *faults(Arena *arena, Slice text) {
  Tokens tokens = tokens_of(arena, text);
  Diagnostics diagnostics = {.arena = arena};
  for (size_t i = 0; i < tokens.count; i++)
    if (tokens.items[i].fault != FAULT_NONE) token_report_fault(text, tokens.items[i], &diagnostics);
  return syntax_messages(arena, text, &diagnostics);
}

static void tokens_take_the_longest_match(void **state) {
  assert_string_equal(spelled(*state, "a-||-b|-c|->d|==>e-*f**g"), "a -||- b |- c |-> d |==> e -* f ** g");
  assert_string_equal(spelled(*state, "x<-1 a<->b l:=!m p||-1 X~>d"),
                      "x < - 1 a <-> b l := ! m p || - 1 X ~> d");
  assert_string_equal(spelled(*state, "Unif 3. 0.25 1.x 2..3"), "Unif 3 . 0.25 1 . x 2 . . 3");
  assert_string_equal(spelled(*state, "#check #checked #H @simp 'a"), "#check # checked # H @simp 'a");
}

static void every_spelling_is_its_own_token(void **state) {
  for (TokenKind kind = TOKEN_HASH_LIBRARY; kind < TOKEN_KIND_COUNT; kind++) {
    Tokens tokens = tokens_of(*state, slice_of(token_spelling(kind)));
    assert_int_equal(tokens.count, 1);
    assert_int_equal(tokens.items[0].kind, kind);
  }
}

static void unicode_operators_are_the_ascii_ones(void **state) {
  const char *text = "⊢⊣⊢∀∃λ↔→-∗∨∧∗¬□≠≤≥∼↦⇝";
  assert_string_equal(spelled(*state, text),
                      "|- -||- forall exists fun <-> -> -* \\/ /\\ ** not box != <= >= ~ |-> ~>");
  assert_string_equal(faults(*state, slice_of(text)), "");
}

static void names_take_letters_but_not_lambda(void **state) {
  assert_string_equal(spelled(*state, "μ₁ L' 𝔼x λx aλb _a é 名 ℕ"), "μ₁ L' 𝔼x fun x a fun b _a é 名 ℕ");
  assert_true(text_is_name("Φ₂'") && text_is_name("define") && text_is_name("ref") && text_is_name("as"));
  assert_false(text_is_name("") || text_is_name("_") || text_is_name("in") || text_is_name("₁") ||
               text_is_name("a.b"));
}

static void comments_nest_and_end_at_any_line_break(void **state) {
  assert_string_equal(spelled(*state, "a /* b /* c */ d */ e // f\r g // h\r\n i /// j\n k /**/ l /*/ */"),
                      "a e g i k l");
}

static void columns_count_characters_and_tabs(void **state) {
  Tokens tokens = tokens_of(*state, slice_of("\xEF\xBB\xBF𝔼 ∗ b\r\n\tc\r /* */ d e"));
  static const uint32_t COLUMNS[] = {0, 2, 4, 8, 7, 9};
  assert_int_equal(tokens.count, ARRAY_LENGTH(COLUMNS));
  for (size_t i = 0; i < tokens.count; i++) {
    assert_int_equal(tokens.items[i].column, COLUMNS[i]);
    assert_int_equal(tokens.items[i].starts_line, i == 0 || i == 3 || i == 4);
  }
}

static void faults_name_their_cause(void **state) {
  assert_mentions(faults(*state, BYTES("a\0b")), "a NUL byte");
  assert_mentions(faults(*state, BYTES("a // caf\xE9\n")), "at <\xE9>: found the byte 0xE9");
  assert_mentions(faults(*state, BYTES("\"\xED\xA0\x80\"")), "not valid UTF-8");
  assert_mentions(faults(*state, BYTES("\xFF\xFE"
                                       "d\0e\0")),
                  "UTF-16");
  assert_mentions(faults(*state, BYTES("d\0e\0f\0 \0")), "UTF-16");
  assert_mentions(faults(*state, BYTES("a /* b /* c */")), "at </*>: this comment is never closed");
  assert_mentions(faults(*state, BYTES("\"a\nb")), "at <\"a>: this string is never closed");
  assert_string_equal(faults(*state, BYTES("x\u00A0y\u2007z\u202F")), "");
  assert_mentions(faults(*state, BYTES("a\xE2\x80\x8B"
                                       "b")),
                  "an invisible character (U+200B)");
  assert_mentions(faults(*state, BYTES("a − b")), "look-alike; write `-`");
  assert_mentions(faults(*state, BYTES("a −∗ b")), "look-alike; write `-*`");
  assert_mentions(faults(*state, BYTES("a ⋆ b")), "look-alike; write `**`");
  assert_mentions(faults(*state, BYTES("a ⊕ b")), "`⊕` (U+2295) is neither");
}

static void no_fault_hides_the_text_after_it(void **state) {
  (void)state;
  static const Slice TEXTS[] = {
      {"\0\ndef", 5}, {"\xFF\ndef", 5}, {"/*\ndef", 6}, {"\"a\ndef", 6}, {"//\0\ndef", 7}};
  for (size_t i = 0; i < ARRAY_LENGTH(TEXTS); i++) {
    Lexer lexer = lexer_start(TEXTS[i], 0);
    assert_int_not_equal(lexer_next_code(&lexer).fault, FAULT_NONE);
    assert_int_equal(lexer_next_code(&lexer).kind, TOKEN_DEF);
  }
}

int main(void) {
  const struct CMUnitTest tests[] = {
      ARENA_TEST(tokens_take_the_longest_match),
      ARENA_TEST(every_spelling_is_its_own_token),
      ARENA_TEST(unicode_operators_are_the_ascii_ones),
      ARENA_TEST(names_take_letters_but_not_lambda),
      ARENA_TEST(comments_nest_and_end_at_any_line_break),
      ARENA_TEST(columns_count_characters_and_tabs),
      ARENA_TEST(faults_name_their_cause),
      ARENA_TEST(no_fault_hides_the_text_after_it),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

#include "tests/unit/syntax_support.h"

#include "elab/print/layout.h"

/* In `picture`, braces are groups, `_` is a break and `~` a fill, both indented by 2. */
static const char *laid_out(Arena *arena, const char *picture, size_t width) {
  Layout layout = {.arena = arena};
  while (*picture) {
    size_t length = strcspn(picture, "{}_~");
    if (length > 0) layout_text(&layout, text_from_bytes(arena, picture, length));
    if (*picture == '{') layout_open(&layout);
    if (*picture == '}') layout_close(&layout);
    if (*picture == '_') layout_break(&layout, 2);
    if (*picture == '~') layout_fill(&layout, 2);
    picture += length > 0 ? length : 1;
  }
  return layout_render(&layout, width);
}

static void a_group_breaks_everywhere_or_nowhere(void **state) {
  assert_string_equal(laid_out(*state, "{μμ_bb_cc}", 8), "μμ bb cc");
  assert_string_equal(laid_out(*state, "{μμ_bb_cc}", 7), "μμ\n  bb\n  cc");
  assert_string_equal(laid_out(*state, "{aaaa_{b_c}_dddd}", 8), "aaaa\n  b c\n  dddd");
}

static void what_follows_a_group_counts(void **state) {
  assert_string_equal(laid_out(*state, "{({aa_bb}))_c}", 8), "(aa bb))\n  c");
  assert_string_equal(laid_out(*state, "{({aa_bb}))_c}", 7), "(aa\n   bb))\n  c");
}

static void a_fill_breaks_only_where_it_must(void **state) {
  assert_string_equal(laid_out(*state, "{aa~bb~cc~{d_e}~f}", 8), "aa bb cc\n  d e f");
}

static void indentation_stops_at_half_the_width(void **state) {
  assert_string_equal(laid_out(*state, "aaaaaa{b_c}", 8), "aaaaaab\n      c");
  assert_string_equal(laid_out(*state, "aaaaaaaaa{b_c}", 8), "aaaaaaaaab\n      c");
  assert_string_equal(laid_out(*state, "", 0), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      ARENA_TEST(a_group_breaks_everywhere_or_nowhere),
      ARENA_TEST(what_follows_a_group_counts),
      ARENA_TEST(a_fill_breaks_only_where_it_must),
      ARENA_TEST(indentation_stops_at_half_the_width),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

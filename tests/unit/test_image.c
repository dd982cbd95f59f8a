/* What may go into the library image, and what comes out of it. */
#include "document/library_write.h"
#include "tests/unit/desk.h"

static const char AXIOM[] = "#library\naxiom x (p : bool) (h : p) : p\n";

static ImageWords image_of(Desk *desk, const char *text) {
  AmyDocument *prelude = desk_open(desk, "prelude.amy", text_format(&desk->arena, "#library\n%s", text));
  amy_check_all(desk->workspace);
  ImageWords words = library_write(&desk->arena, prelude);
  amy_document_close(prelude);
  assert_null(amy_next_changed(desk->workspace));
  return words;
}

static void only_proved_theorems_go_in(void **state) {
  assert_true(image_of(*state, THEOREM("t", "exact h")).count > 0);
  assert_int_equal(image_of(*state, THEOREM("t", "sorry")).count, 0);
  assert_int_equal(image_of(*state, THEOREM("t", "exact t")).count, 0);
  assert_int_equal(image_of(*state, "theorem t : )").count, 0);
  assert_int_equal(image_of(*state, "def f : int = true").count, 0);
}

static void only_the_axioms_of_one_file_are_trusted(void **state) {
  desk_write(*state, "axioms.amy", AXIOM);
  desk_write(*state, "other.amy", AXIOM);
  assert_true(image_of(*state, "import \"axioms.amy\"\n" THEOREM("t", "exact x")).count > 0);
  assert_int_equal(image_of(*state, "import \"other.amy\"\n" THEOREM("t", "exact x")).count, 0);
}

static void one_library_gives_one_image(void **state) {
  const char *text =
      "/// Trees.\ntype tree 'a = Leaf | Node (tree 'a) 'a\n"
      "def size (t : tree 'a) : real = match t with | Leaf => 0.5 | Node l _ => 1 + size l end\n"
      "@simp axiom x : size Leaf = 0.5\n" THEOREM("t", "exact h");
  desk_write(*state, "axioms.amy", text_format(&((Desk *)*state)->arena, "#library\n%s", text));
  ImageWords first = image_of(*state, "import \"axioms.amy\"");
  ImageWords second = image_of(*state, "import \"axioms.amy\"");
  assert_true(first.count > 0);
  assert_int_equal(first.count, second.count);
  assert_memory_equal(first.items, second.items, first.count * sizeof *first.items);
}

static void library_names_come_with_their_docs(void **state) {
  AmyDocument *document = desk_open(*state, NULL, "#compute fst (1 + 2, true)\n");
  assert_contains(desk_diagnostics(*state, document), ": 3");
  assert_contains(desk_ask(*state, document, AMY_ASK_HOVER, desk_find(document, "fst")), "first component");
}

static void a_user_name_shadows_the_library_and_a_library_file_has_none(void **state) {
  AmyDocument *document = desk_open(*state, NULL, "def one : int = fst (1, 2)\n");
  assert_string_equal(desk_diagnostics(*state, document), "");
  desk_replace(document, "def", "def fst : bool = true\ndef");
  assert_contains(desk_diagnostics(*state, document), "2:17");
  desk_replace(document, "def fst : bool = true", "#library");
  assert_contains(desk_diagnostics(*state, document), "error");
  desk_replace(document, "#library", "");
  assert_string_equal(desk_diagnostics(*state, document), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(only_proved_theorems_go_in),
      DESK_TEST(only_the_axioms_of_one_file_are_trusted),
      DESK_TEST(one_library_gives_one_image),
      DESK_TEST(library_names_come_with_their_docs),
      DESK_TEST(a_user_name_shadows_the_library_and_a_library_file_has_none),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

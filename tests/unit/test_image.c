/* What may go into the library image, and what comes out of it. */
#include "document/batch/library_write.h"
#include "tests/unit/workspace_fixture.h"

#define AXIOM "axiom x (p : bool) (h : p) : p\n"

static ImageWords image_of(Fixture *fixture, const char *text) {
  AmyDocument *prelude =
      fixture_open(fixture, "prelude.amy", text_format(&fixture->arena, "#library\n%s", text));
  amy_check_all(fixture->workspace);
  ImageWords words = library_write(&fixture->arena, prelude);
  amy_document_close(prelude);
  assert_null(amy_next_changed(fixture->workspace));
  return words;
}

static void only_proved_theorems_go_in(void **state) {
  assert_true(image_of(*state, THEOREM("t", "exact h")).count > 0);
  assert_int_equal(image_of(*state, THEOREM("t", "sorry")).count, 0);
  assert_int_equal(image_of(*state, THEOREM("t", "exact t")).count, 0);
  assert_int_equal(image_of(*state, "theorem t : )").count, 0);
  assert_int_equal(image_of(*state, "def f : int = true").count, 0);
}

static void no_axiom_goes_in(void **state) {
  fixture_write(*state, "axioms.amy", "#library\n" AXIOM);
  fixture_write(*state, "private.amy", "@private #library\n" AXIOM);
  assert_int_equal(image_of(*state, AXIOM).count, 0);
  assert_int_equal(image_of(*state, "import \"axioms.amy\"\n" THEOREM("t", "exact x")).count, 0);
  assert_int_equal(image_of(*state, "import \"private.amy\"\n").count, 0);
}

static void a_private_theorem_must_be_proved_too(void **state) {
  fixture_write(*state, "proved.amy", "@private #library\n" THEOREM("t", "exact h"));
  fixture_write(*state, "admitted.amy", "@private #library\n" THEOREM("t", "sorry"));
  assert_true(image_of(*state, "import \"proved.amy\"\n").count > 0);
  assert_int_equal(image_of(*state, "import \"admitted.amy\"\n").count, 0);
}

static void private_names_reach_only_private_files(void **state) {
  fixture_write(*state, "inner.amy",
                "@private #library\n@public type shown = Hidden\ndef hidden : bool = true\n");
  AmyDocument *document = fixture_open(*state, "outer.amy",
                                       "@private #library\nimport \"inner.amy\"\n"
                                       "def a (x : shown) = x\ndef b = Hidden\ndef c = hidden\n");
  assert_null(strstr(fixture_diagnostics(*state, document), "unknown-name"));
  fixture_replace(document, "@private ", "");
  assert_contains(fixture_diagnostics(*state, document), "unknown-name");
  assert_contains(fixture_diagnostics(*state, document), "`Hidden`");
  assert_contains(fixture_diagnostics(*state, document), "`hidden`");
  assert_null(strstr(fixture_diagnostics(*state, document), "`shown`"));
  fixture_replace(document, "#library", "@private #library");
  assert_null(strstr(fixture_diagnostics(*state, document), "unknown-name"));
}

static void one_library_gives_one_image(void **state) {
  const char *text =
      "/// Trees.\ntype tree 'a = Leaf | Node (tree 'a) 'a\n"
      "def size (t : tree 'a) : real = match t with | Leaf => 0.5 | Node l _ => 1 + size l end\n"
      "@simp def half : real = 0.5\n" THEOREM("t", "exact h");
  fixture_write(*state, "trees.amy", text_format(&((Fixture *)*state)->arena, "#library\n%s", text));
  ImageWords first = image_of(*state, "import \"trees.amy\"");
  ImageWords second = image_of(*state, "import \"trees.amy\"");
  assert_true(first.count > 0);
  assert_int_equal(first.count, second.count);
  assert_memory_equal(first.items, second.items, first.count * sizeof *first.items);
}

static void library_names_come_with_their_docs(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "#compute fst (1 + 2, true)\n");
  assert_contains(fixture_diagnostics(*state, document), ": 3");
  assert_contains(fixture_ask(*state, document, AMY_ASK_HOVER, fixture_find(document, "fst")),
                  "first component");
}

static void a_user_name_shadows_the_library_and_a_library_file_has_none(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "def one : int = fst (1, 2)\n");
  assert_string_equal(fixture_diagnostics(*state, document), "");
  fixture_replace(document, "def", "def fst : bool = true\ndef");
  assert_contains(fixture_diagnostics(*state, document), "2:17");
  fixture_replace(document, "def fst : bool = true", "#library");
  assert_contains(fixture_diagnostics(*state, document), "error");
  fixture_replace(document, "#library", "");
  assert_string_equal(fixture_diagnostics(*state, document), "");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(only_proved_theorems_go_in),
      FIXTURE_TEST(no_axiom_goes_in),
      FIXTURE_TEST(a_private_theorem_must_be_proved_too),
      FIXTURE_TEST(private_names_reach_only_private_files),
      FIXTURE_TEST(one_library_gives_one_image),
      FIXTURE_TEST(library_names_come_with_their_docs),
      FIXTURE_TEST(a_user_name_shadows_the_library_and_a_library_file_has_none),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

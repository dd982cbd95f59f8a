/* Imports, and statuses across them. */
#include "tests/unit/desk.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void imports_are_relative_and_transitive(void **state) {
  Desk *desk = *state;
  assert_int_equal(mkdir(desk_path(desk, "sub"), 0700), 0);
  desk_write(desk, "sub/a.amy", THEOREM("a", "exact h"));
  desk_write(desk, "sub/b.amy", "import \"a.amy\"\n");
  AmyDocument *c = desk_open(desk, "c.amy", "import \"sub/b.amy\"\n" THEOREM("c", "exact a"));
  assert_string_equal(desk_diagnostics(desk, c), "");
  assert_string_equal(desk_statuses(desk, c), "c proved; ");
}

static void an_import_brings_names_only_to_what_follows_it(void **state) {
  desk_write(*state, "a.amy", THEOREM("a", "exact h"));
  AmyDocument *b =
      desk_open(*state, "b.amy", THEOREM("early", "exact a") "import \"a.amy\"\n" THEOREM("late", "exact a"));
  assert_string_equal(desk_statuses(*state, b), "early failed; late proved; ");
}

static void a_sorry_two_imports_away_admits_without_a_recheck(void **state) {
  AmyDocument *a = desk_open(*state, "a.amy", THEOREM("a", "exact h"));
  desk_write(*state, "b.amy", "import \"a.amy\"\n" THEOREM("b", "exact a"));
  AmyDocument *c = desk_open(*state, "c.amy", "import \"b.amy\"\n" THEOREM("c", "exact b") "#axioms c\n");
  assert_string_equal(desk_statuses(*state, c), "c proved; ");
  desk_work(*state);
  desk_replace(a, "exact h", "sorry");
  assert_false(amy_is_settled(c));
  assert_string_equal(desk_statuses(*state, c), "c admitted(a); ");
  assert_string_equal(desk_work(*state), "0 headers, 1 proofs");
  assert_string_equal(
      desk_diagnostics(*state, c),
      "1:8-1:15 warning sorry-in-import: this import is unfinished: `a` (a `sorry` at a.amy:3)\n"
      "2:9-2:10 information rests-on: `c` is only admitted: it rests on `a` (a `sorry` at a.amy:3)\n"
      "6:1-6:8 information axioms: `c` is admitted: it rests on `a`\n");
}

static void axioms_and_failures_admit_their_users(void **state) {
  AmyDocument *document =
      desk_open(*state, NULL,
                "axiom x (p : bool) (h : p) : p\n" THEOREM("a", "exact x") THEOREM("b", "exact a")
                    THEOREM("c", "exact none") THEOREM("d", "exact c") THEOREM("e", "exact h"));
  assert_string_equal(desk_statuses(*state, document),
                      "a admitted(x); b admitted(x); c failed; d admitted(c); e proved; ");
}

static void a_library_file_gets_no_trust_from_its_name(void **state) {
  AmyDocument *document = desk_open(*state, "axioms.amy",
                                    "#library\naxiom x : false\ntheorem t : false\nproof\n  exact x\nqed\n");
  assert_string_equal(desk_statuses(*state, document), "t admitted(x); ");
}

static void a_theorem_cannot_cite_itself_or_a_later_one(void **state) {
  AmyDocument *document =
      desk_open(*state, NULL, THEOREM("a", "exact a") THEOREM("b", "exact c") THEOREM("c", "exact b"));
  assert_string_equal(desk_statuses(*state, document), "a failed; b failed; c admitted(b); ");
}

static void an_error_in_an_import_shows_on_its_line(void **state) {
  desk_write(*state, "a.amy", THEOREM("a", "exact h") "def f : int = true\n");
  desk_write(*state, "b.amy", "import \"a.amy\"\n");
  AmyDocument *c = desk_open(*state, "c.amy", "\nimport \"b.amy\"\n" THEOREM("c", "exact a"));
  assert_contains(desk_diagnostics(*state, c),
                  "2:8-2:15 error error-in-import: \"b.amy\" has an error\na.amy:5: ");
  assert_string_equal(desk_statuses(*state, c), "c proved; ");
}

static void assert_refused(Desk *desk, const char *path, const char *problem) {
  AmyDocument *document =
      desk_open(desk, "main.amy", text_format(&desk->arena, "import \"%s\"\n" THEOREM("t", "exact h"), path));
  assert_string_equal(desk_diagnostics(desk, document),
                      text_format(&desk->arena, "1:8-1:%zu error import: cannot import \"%s\": %s\n",
                                  strlen(path) + 10, path, problem));
  assert_string_equal(desk_statuses(desk, document), "t proved; ");
  amy_document_close(document);
}

static void what_cannot_be_imported_says_why(void **state) {
  Desk *desk = *state;
  assert_int_equal(mkfifo(desk_path(desk, "pipe"), 0600), 0);
  desk_write(desk, "binary", "x");
  assert_int_equal(truncate(desk_path(desk, "binary"), 64), 0);
  desk_write(desk, "library.amy", "#library\n");
  assert_refused(desk, "missing/a.amy", "there is no such file");
  assert_refused(desk, "", "it is a folder");
  assert_refused(desk, "pipe", "it is not a regular file");
  assert_refused(desk, "binary", "it is not UTF-8 text");
  assert_refused(desk, "./main.amy", "it is this very file");
  assert_refused(desk, "library.amy", "it starts with `#library`, and only another such file may import it");
  assert_contains(desk_diagnostics(desk, desk_open(desk, NULL, "import \"a.amy\"")), "until it is saved");
}

static void every_import_on_a_cycle_is_an_error(void **state) {
  AmyDocument *a = desk_open(*state, "a.amy", "import \"b.amy\"\n");
  AmyDocument *b = desk_open(*state, "b.amy", "import \"c.amy\"\n");
  AmyDocument *c = desk_open(*state, "c.amy", "import \"a.amy\"\n");
  assert_contains(desk_diagnostics(*state, a), "cycle");
  assert_contains(desk_diagnostics(*state, b), "cycle");
  assert_contains(desk_diagnostics(*state, c), "cycle");
  desk_replace(c, "import", "// import");
  assert_string_equal(desk_diagnostics(*state, a), "");
}

static void one_file_along_two_paths_is_no_clash(void **state) {
  Desk *desk = *state;
  desk_write(desk, "a.amy", THEOREM("a", "exact h"));
  desk_write(desk, "b.amy", "import \"a.amy\"\n");
  assert_int_equal(symlink("a.amy", desk_path(desk, "link.amy")), 0);
  assert_string_equal(
      desk_diagnostics(desk, desk_open(desk, "c.amy", "import \"b.amy\"\nimport \"link.amy\"\n")), "");
  assert_string_equal(desk_work(desk), "1 headers, 1 proofs");
}

static void a_name_is_declared_once(void **state) {
  desk_write(*state, "a.amy", "def f : int = 1\ndef g : int = 1\n");
  desk_write(*state, "b.amy", "def f : int = 2\ndef g : int = 2\n");
  AmyDocument *c = desk_open(*state, "c.amy",
                             "import \"a.amy\"\nimport \"b.amy\"\n" THEOREM("t", "sorry")
                                 THEOREM("t", "exact h") THEOREM("u", "exact t"));
  const char *diagnostics = desk_diagnostics(*state, c);
  assert_contains(diagnostics, "2:8-2:15 error duplicate-name: this import brings another `f`: that name is "
                               "already imported from \"a.amy\"\n5:");
  assert_contains(diagnostics, "7:9-7:10 error duplicate-name: `t` is already declared on line 3\n");
  assert_string_equal(desk_statuses(*state, c), "t admitted; t failed; u admitted(t); ");
}

static void importers_follow_the_disk(void **state) {
  Desk *desk = *state;
  AmyDocument *b = desk_open(desk, "b.amy", "import \"a.amy\"\n" THEOREM("b", "exact a"));
  assert_string_equal(desk_statuses(desk, b), "b failed; ");
  desk_write(desk, "a.amy", THEOREM("a", "exact h"));
  amy_workspace_refresh(desk->workspace);
  assert_string_equal(desk_statuses(desk, b), "b proved; ");
  desk_write(desk, "a.amy", THEOREM("a", "exact x"));
  amy_workspace_refresh(desk->workspace);
  assert_string_equal(desk_statuses(desk, b), "b admitted(a); ");
  assert_ptr_equal(amy_next_changed(desk->workspace), b);
  amy_workspace_refresh(desk->workspace);
  assert_null(amy_next_changed(desk->workspace));
  assert_int_equal(remove(desk_path(desk, "a.amy")), 0);
  amy_workspace_refresh(desk->workspace);
  assert_string_equal(desk_statuses(desk, b), "b failed; ");
}

static void a_buffer_overrides_the_disk_until_it_is_closed(void **state) {
  desk_write(*state, "a.amy", THEOREM("a", "exact h"));
  AmyDocument *b = desk_open(*state, "b.amy", "import \"a.amy\"\n" THEOREM("b", "exact a"));
  assert_string_equal(desk_work(*state), "2 headers, 2 proofs");
  AmyDocument *a = desk_open(*state, "a.amy", THEOREM("a", "sorry"));
  assert_string_equal(desk_statuses(*state, b), "b admitted(a); ");
  amy_document_close(a);
  assert_string_equal(desk_statuses(*state, b), "b proved; ");
  assert_string_equal(desk_work(*state), "0 headers, 2 proofs");
}

static void a_file_past_the_limit_gets_one_error(void **state) {
  Desk *desk = *state;
  AmyDocument *document = desk_open(desk, NULL, THEOREM("t", "exact h"));
  char *spaces = memset(arena_alloc(&desk->arena, AMY_SOURCE_LIMIT), ' ', AMY_SOURCE_LIMIT);
  amy_document_edit(document, 0, 0, spaces, AMY_SOURCE_LIMIT);
  assert_string_equal(
      desk_diagnostics(desk, document),
      "1:1-1:1 error limit: this file is past the limit of 16 MiB, so none of it is checked\n");
  amy_document_edit(document, 0, AMY_SOURCE_LIMIT, "", 0);
  assert_string_equal(desk_statuses(desk, document), "t proved; ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(imports_are_relative_and_transitive),
      DESK_TEST(an_import_brings_names_only_to_what_follows_it),
      DESK_TEST(a_sorry_two_imports_away_admits_without_a_recheck),
      DESK_TEST(axioms_and_failures_admit_their_users),
      DESK_TEST(a_library_file_gets_no_trust_from_its_name),
      DESK_TEST(a_theorem_cannot_cite_itself_or_a_later_one),
      DESK_TEST(an_error_in_an_import_shows_on_its_line),
      DESK_TEST(what_cannot_be_imported_says_why),
      DESK_TEST(every_import_on_a_cycle_is_an_error),
      DESK_TEST(one_file_along_two_paths_is_no_clash),
      DESK_TEST(a_name_is_declared_once),
      DESK_TEST(importers_follow_the_disk),
      DESK_TEST(a_buffer_overrides_the_disk_until_it_is_closed),
      DESK_TEST(a_file_past_the_limit_gets_one_error),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

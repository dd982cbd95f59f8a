/* Imports, and statuses across them. */
#include "tests/unit/workspace_fixture.h"

#include <stdio.h>
#include <sys/stat.h>
#include <unistd.h>

static void imports_are_relative_and_transitive(void **state) {
  Fixture *fixture = *state;
  assert_int_equal(mkdir(fixture_path(fixture, "sub"), 0700), 0);
  fixture_write(fixture, "sub/a.amy", THEOREM("a", "exact h"));
  fixture_write(fixture, "sub/b.amy", "import \"a.amy\"\n");
  AmyDocument *c = fixture_open(fixture, "c.amy", "import \"sub/b.amy\"\n" THEOREM("c", "exact a"));
  assert_string_equal(fixture_diagnostics(fixture, c), "");
  assert_string_equal(fixture_statuses(fixture, c), "c proved; ");
}

static void an_import_brings_names_only_to_what_follows_it(void **state) {
  fixture_write(*state, "a.amy", THEOREM("a", "exact h"));
  AmyDocument *b = fixture_open(*state, "b.amy",
                                THEOREM("early", "exact a") "import \"a.amy\"\n" THEOREM("late", "exact a"));
  assert_string_equal(fixture_statuses(*state, b), "early failed; late proved; ");
}

static void a_sorry_two_imports_away_admits_without_a_recheck(void **state) {
  AmyDocument *a = fixture_open(*state, "a.amy", THEOREM("a", "exact h"));
  fixture_write(*state, "b.amy", "import \"a.amy\"\n" THEOREM("b", "exact a"));
  AmyDocument *c = fixture_open(*state, "c.amy", "import \"b.amy\"\n" THEOREM("c", "exact b") "#axioms c\n");
  assert_string_equal(fixture_statuses(*state, c), "c proved; ");
  fixture_work(*state);
  fixture_replace(a, "exact h", "sorry");
  assert_false(amy_is_settled(c));
  assert_string_equal(fixture_statuses(*state, c), "c admitted(a); ");
  assert_string_equal(fixture_work(*state), "0 headers, 1 proofs");
  assert_string_equal(
      fixture_diagnostics(*state, c),
      "1:8-1:15 warning sorry-in-import: this import is unfinished: `a` (a `sorry` at a.amy:3)\n"
      "2:9-2:10 information rests-on: `c` is only admitted: it rests on `a` (a `sorry` at a.amy:3)\n"
      "6:1-6:8 information axioms: `c` is admitted: it rests on `a`\n");
}

static void axioms_and_failures_admit_their_users(void **state) {
  AmyDocument *document =
      fixture_open(*state, NULL,
                   "axiom x (p : bool) (h : p) : p\n" THEOREM("a", "exact x") THEOREM("b", "exact a")
                       THEOREM("c", "exact none") THEOREM("d", "exact c") THEOREM("e", "exact h"));
  assert_string_equal(fixture_statuses(*state, document),
                      "a admitted(x); b admitted(x); c failed; d admitted(c); e proved; ");
}

static void a_library_file_gets_no_trust_from_its_name(void **state) {
  AmyDocument *document = fixture_open(
      *state, "axioms.amy", "#library\naxiom x : false\ntheorem t : false\nproof\n  exact x\nqed\n");
  assert_string_equal(fixture_statuses(*state, document), "t admitted(x); ");
}

static void a_theorem_cannot_cite_itself_or_a_later_one(void **state) {
  AmyDocument *document =
      fixture_open(*state, NULL, THEOREM("a", "exact a") THEOREM("b", "exact c") THEOREM("c", "exact b"));
  assert_string_equal(fixture_statuses(*state, document), "a failed; b failed; c admitted(b); ");
}

static void an_error_in_an_import_shows_on_its_line(void **state) {
  fixture_write(*state, "a.amy", THEOREM("a", "exact h") "def f : int = true\n");
  fixture_write(*state, "b.amy", "import \"a.amy\"\n");
  AmyDocument *c = fixture_open(*state, "c.amy", "\nimport \"b.amy\"\n" THEOREM("c", "exact a"));
  assert_contains(fixture_diagnostics(*state, c),
                  "2:8-2:15 error error-in-import: \"b.amy\" has an error\na.amy:5: ");
  assert_string_equal(fixture_statuses(*state, c), "c proved; ");
}

static void assert_refused(Fixture *fixture, const char *path, const char *problem) {
  AmyDocument *document = fixture_open(
      fixture, "main.amy", text_format(&fixture->arena, "import \"%s\"\n" THEOREM("t", "exact h"), path));
  assert_string_equal(fixture_diagnostics(fixture, document),
                      text_format(&fixture->arena, "1:8-1:%zu error import: cannot import \"%s\": %s\n",
                                  strlen(path) + 10, path, problem));
  assert_string_equal(fixture_statuses(fixture, document), "t proved; ");
  amy_document_close(document);
}

static void what_cannot_be_imported_says_why(void **state) {
  Fixture *fixture = *state;
  assert_int_equal(mkfifo(fixture_path(fixture, "pipe"), 0600), 0);
  fixture_write(fixture, "binary", "x");
  assert_int_equal(truncate(fixture_path(fixture, "binary"), 64), 0);
  fixture_write(fixture, "library.amy", "#library\n");
  assert_refused(fixture, "missing/a.amy", "there is no such file");
  assert_refused(fixture, "", "it is a folder");
  assert_refused(fixture, "pipe", "it is not a regular file");
  assert_refused(fixture, "binary", "it is not UTF-8 text");
  assert_refused(fixture, "./main.amy", "it is this very file");
  assert_refused(fixture, "library.amy",
                 "it starts with `#library`, and only another such file may import it");
  assert_contains(fixture_diagnostics(fixture, fixture_open(fixture, NULL, "import \"a.amy\"")),
                  "until it is saved");
}

static void every_import_on_a_cycle_is_an_error(void **state) {
  AmyDocument *a = fixture_open(*state, "a.amy", "import \"b.amy\"\n");
  AmyDocument *b = fixture_open(*state, "b.amy", "import \"c.amy\"\n");
  AmyDocument *c = fixture_open(*state, "c.amy", "import \"a.amy\"\n");
  assert_contains(fixture_diagnostics(*state, a), "cycle");
  assert_contains(fixture_diagnostics(*state, b), "cycle");
  assert_contains(fixture_diagnostics(*state, c), "cycle");
  fixture_replace(c, "import", "// import");
  assert_string_equal(fixture_diagnostics(*state, a), "");
}

static void one_file_along_two_paths_is_no_clash(void **state) {
  Fixture *fixture = *state;
  fixture_write(fixture, "a.amy", THEOREM("a", "exact h"));
  fixture_write(fixture, "b.amy", "import \"a.amy\"\n");
  assert_int_equal(symlink("a.amy", fixture_path(fixture, "link.amy")), 0);
  assert_string_equal(
      fixture_diagnostics(fixture, fixture_open(fixture, "c.amy", "import \"b.amy\"\nimport \"link.amy\"\n")),
      "");
  assert_string_equal(fixture_work(fixture), "1 headers, 1 proofs");
}

static void a_name_is_declared_once(void **state) {
  fixture_write(*state, "a.amy", "def f : int = 1\ndef g : int = 1\n");
  fixture_write(*state, "b.amy", "def f : int = 2\ndef g : int = 2\n");
  AmyDocument *c = fixture_open(*state, "c.amy",
                                "import \"a.amy\"\nimport \"b.amy\"\n" THEOREM("t", "sorry")
                                    THEOREM("t", "exact h") THEOREM("u", "exact t"));
  const char *diagnostics = fixture_diagnostics(*state, c);
  assert_contains(diagnostics, "2:8-2:15 error duplicate-name: this import brings another `f`: that name is "
                               "already imported from \"a.amy\"\n5:");
  assert_contains(diagnostics, "7:9-7:10 error duplicate-name: `t` is already declared on line 3\n");
  assert_string_equal(fixture_statuses(*state, c), "t admitted; t failed; u admitted(t); ");
}

static void importers_follow_the_disk(void **state) {
  Fixture *fixture = *state;
  AmyDocument *b = fixture_open(fixture, "b.amy", "import \"a.amy\"\n" THEOREM("b", "exact a"));
  assert_string_equal(fixture_statuses(fixture, b), "b failed; ");
  fixture_write(fixture, "a.amy", THEOREM("a", "exact h"));
  amy_workspace_refresh(fixture->workspace);
  assert_string_equal(fixture_statuses(fixture, b), "b proved; ");
  fixture_write(fixture, "a.amy", THEOREM("a", "exact x"));
  amy_workspace_refresh(fixture->workspace);
  assert_string_equal(fixture_statuses(fixture, b), "b admitted(a); ");
  assert_ptr_equal(amy_next_changed(fixture->workspace), b);
  amy_workspace_refresh(fixture->workspace);
  assert_null(amy_next_changed(fixture->workspace));
  assert_int_equal(remove(fixture_path(fixture, "a.amy")), 0);
  amy_workspace_refresh(fixture->workspace);
  assert_string_equal(fixture_statuses(fixture, b), "b failed; ");
}

static void a_buffer_overrides_the_disk_until_it_is_closed(void **state) {
  fixture_write(*state, "a.amy", THEOREM("a", "exact h"));
  AmyDocument *b = fixture_open(*state, "b.amy", "import \"a.amy\"\n" THEOREM("b", "exact a"));
  assert_string_equal(fixture_work(*state), "2 headers, 2 proofs");
  AmyDocument *a = fixture_open(*state, "a.amy", THEOREM("a", "sorry"));
  assert_string_equal(fixture_statuses(*state, b), "b admitted(a); ");
  amy_document_close(a);
  assert_string_equal(fixture_statuses(*state, b), "b proved; ");
  assert_string_equal(fixture_work(*state), "0 headers, 2 proofs");
}

static void a_file_past_the_limit_gets_one_error(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = fixture_open(fixture, NULL, THEOREM("t", "exact h"));
  char *spaces = memset(arena_alloc(&fixture->arena, AMY_SOURCE_LIMIT), ' ', AMY_SOURCE_LIMIT);
  amy_document_edit(document, 0, 0, spaces, AMY_SOURCE_LIMIT);
  assert_string_equal(
      fixture_diagnostics(fixture, document),
      "1:1-1:1 error limit: this file is past the limit of 16 MiB, so none of it is checked\n");
  amy_document_edit(document, 0, AMY_SOURCE_LIMIT, "", 0);
  assert_string_equal(fixture_statuses(fixture, document), "t proved; ");
}

static void an_alias_is_followed_through_edits(void **state) {
  AmyDocument *a = fixture_open(*state, "a.amy", THEOREM("a", "exact h") "def unused = 1\n");
  AmyDocument *b = fixture_open(*state, "b.amy",
                                "import \"a.amy\" as A\n" THEOREM("b", "exact A.a") THEOREM("a", "exact h"));
  assert_string_equal(fixture_statuses(*state, b), "b proved; a proved; ");
  fixture_work(*state);
  fixture_replace(a, "unused = 1", "unused = 2");
  assert_string_equal(fixture_statuses(*state, b), "b proved; a proved; ");
  assert_string_equal(fixture_work(*state), "1 headers, 0 proofs");
  fixture_replace(a, "exact h", "sorry");
  assert_string_equal(fixture_statuses(*state, b), "b admitted(A.a); a proved; ");
  assert_string_equal(fixture_work(*state), "0 headers, 1 proofs");
  const char *const BREAKS[][2] = {
      {"as A", "as B"}, {"A.a\n", "A. a\n"}, {"import \"a.amy\" as A", "// gone"}};
  for (size_t i = 0; i < ARRAY_LENGTH(BREAKS); i++) {
    fixture_replace(b, BREAKS[i][0], BREAKS[i][1]);
    assert_string_equal(fixture_statuses(*state, b), "b failed; a proved; ");
    fixture_replace(b, BREAKS[i][1], BREAKS[i][0]);
    assert_string_equal(fixture_statuses(*state, b), "b admitted(A.a); a proved; ");
  }
}

static void unfinished_namesakes_are_each_listed(void **state) {
  fixture_write(*state, "a.amy", "axiom gap : 1 = 2\n");
  fixture_write(*state, "b.amy", "axiom gap : 3 = 4\n");
  AmyDocument *c =
      fixture_open(*state, "c.amy",
                   "import \"a.amy\" as A\nimport \"b.amy\" as B\n"
                   "theorem c : 1 = 2 /\\ 3 = 4\nproof\n  split\n  - exact A.gap\n  - exact B.gap\nqed\n");
  assert_string_equal(fixture_statuses(*state, c), "c admitted(A.gap B.gap); ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(imports_are_relative_and_transitive),
      FIXTURE_TEST(an_import_brings_names_only_to_what_follows_it),
      FIXTURE_TEST(a_sorry_two_imports_away_admits_without_a_recheck),
      FIXTURE_TEST(axioms_and_failures_admit_their_users),
      FIXTURE_TEST(a_library_file_gets_no_trust_from_its_name),
      FIXTURE_TEST(a_theorem_cannot_cite_itself_or_a_later_one),
      FIXTURE_TEST(an_error_in_an_import_shows_on_its_line),
      FIXTURE_TEST(what_cannot_be_imported_says_why),
      FIXTURE_TEST(every_import_on_a_cycle_is_an_error),
      FIXTURE_TEST(one_file_along_two_paths_is_no_clash),
      FIXTURE_TEST(a_name_is_declared_once),
      FIXTURE_TEST(an_alias_is_followed_through_edits),
      FIXTURE_TEST(unfinished_namesakes_are_each_listed),
      FIXTURE_TEST(importers_follow_the_disk),
      FIXTURE_TEST(a_buffer_overrides_the_disk_until_it_is_closed),
      FIXTURE_TEST(a_file_past_the_limit_gets_one_error),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

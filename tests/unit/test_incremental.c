/* What an edit rechecks, and how jobs and queries survive edits. */
#include "document/workspace/document.h"
#include "tests/unit/workspace_fixture.h"

static AmyDocument *open_theorems(Fixture *fixture, size_t count) {
  TextBuilder text = {.arena = &fixture->arena};
  for (size_t i = 0; i < count; i++) text_append_format(&text, THEOREM("t%zu", "exact h // %zu."), i, i);
  return fixture_open(fixture, NULL, text_built(&text));
}

static void run_and_finish(AmyJob *job) {
  assert_non_null(job);
  amy_job_run(job);
  amy_job_finish(job);
}

static void editing_one_proof_of_a_thousand_rechecks_one(void **state) {
  AmyDocument *document = open_theorems(*state, 1000);
  assert_string_equal(fixture_work(*state), "1000 headers, 1000 proofs");
  fixture_replace(document, "exact h // 500.", "exact x // 500.");
  assert_contains(fixture_statuses(*state, document), "t499 proved; t500 failed; t501 proved; ");
  assert_string_equal(fixture_work(*state), "0 headers, 1 proofs");
  fixture_replace(document, "exact x", "exact h");
  assert_string_equal(fixture_diagnostics(*state, document), "");
  assert_string_equal(fixture_work(*state), "0 headers, 1 proofs");
}

static void editing_a_statement_rechecks_its_users_only(void **state) {
  AmyDocument *document =
      fixture_open(*state, NULL, THEOREM("a", "exact h") THEOREM("b", "exact a") THEOREM("c", "exact b"));
  fixture_work(*state);
  fixture_replace(document, "a (p : bool) (h : p) : p", "a (q : bool) (h : q) : q");
  assert_string_equal(fixture_work(*state), "1 headers, 2 proofs");
  assert_string_equal(fixture_statuses(*state, document), "a proved; b proved; c proved; ");
}

static void a_statement_among_a_thousand_patches_the_table(void **state) {
  AmyDocument *document = open_theorems(*state, 1000);
  fixture_replace(document, "exact h // 900.", "exact t10");
  fixture_work(*state);
  amy_theorem_changes(document);
  const Table *whole = document->scope.table;
  fixture_replace(document, "theorem t10 ", THEOREM("fresh", "exact t9") "theorem renamed ");
  assert_string_equal(fixture_work(*state), "2 headers, 3 proofs");
  assert_ptr_equal(document->scope.table->base, whole->base ? whole->base : whole);
  AmyTheoremChanges changes = amy_theorem_changes(document);
  assert_in_range(changes.count, 2, 4);
  assert_true(changes.removed == changes.count - 1 && changes.line_shift == 4 && changes.status_count == 1);
  assert_true(changes.statuses[0].index == 901 && changes.statuses[0].status == AMY_FAILED);
  fixture_replace(document, "theorem renamed ", "theorem t500 ");
  assert_contains(fixture_diagnostics(*state, document), "`t500` is already declared on line 45");
  fixture_replace(document, "theorem t500 ", "theorem t10 ");
  assert_string_equal(fixture_diagnostics(*state, document), "");
}

static void an_edit_reaches_the_end_of_a_long_chain_of_definitions(void **state) {
  Fixture *fixture = *state;
  TextBuilder text = {.arena = &fixture->arena};
  text_append(&text, "def d0 : int = 0\n");
  for (size_t i = 1; i <= 200; i++)
    text_append_format(&text, "def d%zu : int = d%zu + 1\n" THEOREM("t%zu", "exact h"), i, i - 1, i);
  text_append(&text, "theorem last : d200 = 200\nproof\n  compute\nqed\n");
  AmyDocument *document = fixture_open(fixture, NULL, text_built(&text));
  assert_contains(fixture_statuses(fixture, document), "last proved");
  fixture_work(fixture);
  fixture_replace(document, "= 0", "= 1");
  assert_string_equal(fixture_work(fixture), "202 headers, 1 proofs");
  assert_contains(fixture_statuses(fixture, document), "t200 proved; last refuted");
}

static void a_theorem_about_an_old_definition_is_not_reused(void **state) {
  AmyDocument *a = fixture_open(*state, "a.amy", "def f : int = 1\ndef g : int = f\n");
  AmyDocument *b =
      fixture_open(*state, "b.amy",
                   "import \"a.amy\"\ntheorem t : g = 1\nproof\n  compute\nqed\n" THEOREM("u", "exact h"));
  assert_string_equal(fixture_statuses(*state, b), "t proved; u proved; ");
  fixture_work(*state);
  fixture_replace(a, "= 1", "= 2");
  assert_string_equal(fixture_work(*state), "3 headers, 1 proofs");
  assert_null(strstr(fixture_statuses(*state, b), "t proved"));
}

/* Each new header has the size of the one that has just been freed, so it is likely to get its address. */
static void a_reused_address_proves_nothing(void **state) {
  AmyDocument *lemmas =
      fixture_open(*state, "a.amy", "def f : int = 1\ntheorem a : f = 1\nproof\n  compute\nqed\n");
  AmyDocument *user =
      fixture_open(*state, "b.amy", "import \"a.amy\"\ntheorem b : f = 1\nproof\n  exact a\nqed\n");
  for (int round = 0; round < 20; round++) {
    assert_string_equal(fixture_statuses(*state, user), "b proved; ");
    fixture_replace(lemmas, "int = 1", "int = 3");
    if (round % 2) amy_check_all(((Fixture *)*state)->workspace);
    fixture_replace(lemmas, "int = 3", "int = 2");
    fixture_replace(lemmas, "a : f = 1", "a : f = 2");
    assert_string_equal(fixture_statuses(*state, lemmas), "a proved; ");
    assert_string_equal(fixture_statuses(*state, user), "b refuted; ");
    fixture_replace(lemmas, "int = 2", "int = 1");
    fixture_replace(lemmas, "a : f = 2", "a : f = 1");
  }
}

static void a_name_that_was_missed_is_a_dependency(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, THEOREM("b", "exact a") THEOREM("c", "exact h"));
  assert_string_equal(fixture_statuses(*state, document), "b failed; c proved; ");
  fixture_work(*state);
  fixture_replace(document, "theorem b", THEOREM("a", "exact h") "theorem b");
  assert_string_equal(fixture_work(*state), "1 headers, 2 proofs");
  assert_string_equal(fixture_statuses(*state, document), "a proved; b proved; c proved; ");
}

/* Asks the scope itself, so that the test does not depend on which tactics use which hints. */
static void a_list_of_hints_is_a_dependency(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = fixture_open(
      fixture, NULL,
      "def f (n : int) : int = n\n@simp axiom x : f 0 = 7\naxiom y : f 1 = 7\naxiom z : f 2 = 7\n");
  fixture_work(fixture);
  ScopeRecorder recorder = scope_recorder_make(&fixture->arena, document_setting(document, 3));
  assert_int_equal(recorder.scope.hints(&recorder.scope, &fixture->arena, "simp f").count, 1);
  Arena keep = {0};
  Body *body = ARENA_NEW(&keep, Body);
  body->findings.arena = keep;
  scope_recorder_save(&recorder, &body->findings);
  fixture_replace(document, "axiom z", "@simp axiom z");
  fixture_work(fixture);
  assert_true(table_confirms(document->scope.table, 3, &body->findings));
  fixture_replace(document, "axiom y", "@simp axiom y");
  fixture_work(fixture);
  assert_false(table_confirms(document->scope.table, 3, &body->findings));
  body_release(body);
}

static void marking_a_triple_rechecks_the_callers_of_its_program(void **state) {
  AmyDocument *document = fixture_open(*state, NULL,
                                       "program f x = x\nprogram g x = x\n"
                                       "axiom two : { emp } f 1 { R. sure(R = 2) }\n"
                                       "theorem a : { emp } f 1 { R. sure(R = 2) }\nproof auto qed\n"
                                       "theorem b : { emp } g 1 { R. sure(R = 1) }\nproof auto qed\n");
  fixture_work(*state);
  fixture_replace(document, "axiom two", "@rule axiom two");
  assert_string_equal(fixture_work(*state), "1 headers, 1 proofs");
  assert_contains(fixture_statuses(*state, document), "a admitted");
}

static void comments_and_moves_recheck_nothing(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, THEOREM("a", "sorry") THEOREM("b", "exact h"));
  assert_contains(fixture_diagnostics(*state, document), "3:3-3:8 warning sorry");
  fixture_work(*state);
  fixture_replace(document, "theorem a", "// A title.\n\n/// A doc comment.\ntheorem  /* ∗ */ a");
  fixture_replace(document, "  sorry", "  // Later.\n  sorry // Really.");
  assert_contains(fixture_diagnostics(*state, document), "7:3-7:8 warning sorry");
  const char *swapped = THEOREM("b", "exact h") THEOREM("a", "sorry");
  amy_document_edit(document, 0, SIZE_MAX, swapped, strlen(swapped));
  assert_contains(fixture_diagnostics(*state, document), "7:3-7:8 warning sorry");
  assert_string_equal(fixture_work(*state), "0 headers, 0 proofs");
}

static void a_broken_declaration_is_the_only_error(void **state) {
  AmyDocument *document = fixture_open(
      *state, NULL, "def f : int = )\ntheorem t : f = 1\nproof\n  sorry\nqed\n" THEOREM("u", "exact t"));
  const char *diagnostics = fixture_diagnostics(*state, document);
  assert_contains(diagnostics, "1:15-1:16 error syntax-error");
  assert_string_equal(strchr(diagnostics, '\n') + 1,
                      "2:13-2:14 warning blocked: not checked, because the declaration of `f` has an error\n"
                      "8:3-8:10 warning blocked: not checked, because the declaration of `t` has an error\n");
  assert_string_equal(fixture_statuses(*state, document), "t failed; u failed; ");
}

static void the_proof_nearest_the_cursor_comes_first(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = open_theorems(fixture, 20);
  run_and_finish(amy_job_take(fixture->workspace, false));
  fixture_replace(document, "// 12.", "// 12!");
  run_and_finish(amy_job_take(fixture->workspace, false));
  size_t count = 0;
  const AmyTheorem *theorems = amy_theorems(document, &count);
  for (size_t i = 0; i < count; i++) assert_int_equal(theorems[i].status, i == 12 ? AMY_PROVED : AMY_PENDING);
}

static void a_theorem_is_processing_until_its_hypotheses_are_tested(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = fixture_open(
      fixture, NULL, THEOREM("t", "exact h") "theorem bare : true\nproof auto qed\n" THEOREM("u", "exact h"));
  for (size_t jobs = 0; jobs < 4; jobs++) run_and_finish(amy_job_take(fixture->workspace, false));
  size_t count = 0;
  const AmyTheorem *theorems = amy_theorems(document, &count);
  for (size_t i = 0; i < count; i++) assert_int_equal(theorems[i].status, AMY_PROVED);
  const AmyRange *processing = amy_processing(document, &count);
  assert_int_equal(count, 2);
  assert_int_equal(processing[1].start, fixture_find(document, "theorem u"));
  amy_check_all(fixture->workspace);
  amy_processing(document, &count);
  assert_int_equal(count, 0);
}

static void a_job_that_an_edit_overtakes_counts_for_nothing(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = fixture_open(fixture, NULL, THEOREM("t", "exact h"));
  run_and_finish(amy_job_take(fixture->workspace, false));
  AmyJob *job = amy_job_take(fixture->workspace, false);
  amy_job_run(job);
  fixture_replace(document, "exact h", "exact x");
  amy_job_finish(job);
  assert_false(amy_is_settled(document));
  assert_string_equal(fixture_statuses(fixture, document), "t failed; ");
}

static void an_edit_that_changes_nothing_is_still_reported(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = open_theorems(fixture, 1);
  fixture_work(fixture);
  assert_ptr_equal(amy_next_changed(fixture->workspace), document);
  assert_null(amy_next_changed(fixture->workspace));
  fixture_replace(document, "t0", "t0");
  assert_ptr_equal(amy_next_changed(fixture->workspace), document);
  assert_true(amy_is_settled(document));
}

static const char *const BRANCHES =
    "theorem t (n : int) (p : bool) : p -> n <= n + 1 /\\ 0 <= n * n\nproof\n  intro h\n  split\n"
    "  - have k : n < n + 1 by arith\n    arith\n  - cases n = 0\n    - auto\n    - ring\nqed\n";

/* Since the last call. */
static size_t steps_run(Fixture *fixture, AmyDocument *document) {
  amy_check_all(fixture->workspace);
  StepCache *memory = &document->units.items[0]->state->step_cache;
  size_t count = memory->steps_run;
  memory->steps_run = 0;
  return count;
}

static void only_the_steps_that_an_edit_reaches_run_again(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, BRANCHES);
  assert_int_equal(steps_run(*state, document), 7);
  fixture_replace(document, "    arith\n", "    auto\n\n");
  assert_int_equal(steps_run(*state, document), 1);
  assert_contains(fixture_diagnostics(*state, document), "10:7-10:11 error step-failed");
  assert_string_equal(fixture_ask(*state, document, AMY_ASK_HOVER, fixture_find(document, "n = 0")),
                      "n : int\n");
  fixture_replace(document, "ring", "arith");
  assert_int_equal(steps_run(*state, document), 1);
  assert_string_equal(fixture_statuses(*state, document), "t proved; ");
  fixture_replace(document, "split", "splat");
  assert_string_equal(fixture_statuses(*state, document), "t failed; ");
  fixture_replace(document, "splat", "split");
  assert_int_equal(steps_run(*state, document), 1);
  assert_string_equal(fixture_statuses(*state, document), "t proved; ");
  fixture_replace(document, "intro h", "intro g");
  assert_int_equal(steps_run(*state, document), 7);
}

static void a_recalled_sorry_still_admits(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, BRANCHES);
  fixture_replace(document, "ring", "sorry");
  steps_run(*state, document);
  fixture_replace(document, "    arith\n", "    auto\n");
  assert_int_equal(steps_run(*state, document), 1);
  assert_string_equal(fixture_statuses(*state, document), "t admitted; ");
  assert_contains(fixture_diagnostics(*state, document), "9:7-9:12 warning sorry");
}

static void steps_outlast_a_job_that_is_overtaken(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = fixture_open(fixture, NULL, BRANCHES);
  steps_run(fixture, document);
  fixture_replace(document, "ring", "rin");
  AmyJob *job = amy_job_take(fixture->workspace, false);
  amy_job_run(job);
  fixture_replace(document, "rin", "arith");
  assert_null(amy_job_take(fixture->workspace, false));
  amy_job_finish(job);
  assert_false(amy_is_settled(document));
  assert_int_equal(steps_run(fixture, document), 2);
  assert_string_equal(fixture_statuses(fixture, document), "t proved; ");
}

static void goals_are_found_inside_a_proof_only(void **state) {
  AmyDocument *document =
      fixture_open(*state, NULL, "theorem t (n : int) (pos : 0 < n) : 1 <= n\nproof\n  sorry\nqed\n\n");
  const char *goals = fixture_ask(*state, document, AMY_ASK_GOALS, fixture_find(document, "sorry"));
  assert_contains(goals, "pos : 0 < n");
  assert_contains(goals, "1 <= n");
  assert_string_equal(fixture_ask(*state, document, AMY_ASK_GOALS, fixture_find(document, "pos")), "nothing");
  assert_string_equal(fixture_ask(*state, document, AMY_ASK_GOALS, SIZE_MAX), "nothing");
  assert_string_equal(fixture_work(*state), "1 headers, 1 proofs");
}

static void hovers_show_names_and_steps(void **state) {
  AmyDocument *a = fixture_open(*state, "a.amy", "/// Doubles.\ndef twice (n : int) : int = n + n\n");
  AmyDocument *b =
      fixture_open(*state, "b.amy",
                   "import \"a.amy\"\n/// Mine.\ntheorem t (k : int) (h : twice k = 2) : twice k = "
                   "2\nproof\n  exact h\nqed\n");
  assert_contains(fixture_ask(*state, b, AMY_ASK_HOVER, fixture_find(b, "twice")), "int -> int\nDoubles.\n");
  fixture_replace(a, "Doubles.", "Adds to itself.");
  assert_contains(fixture_ask(*state, b, AMY_ASK_HOVER, fixture_find(b, "twice")), "Adds to itself.\n");
  assert_contains(fixture_ask(*state, b, AMY_ASK_HOVER, fixture_find(b, "t (k")), "twice k = 2\nMine.\n");
  assert_string_equal(fixture_ask(*state, b, AMY_ASK_HOVER, fixture_find(b, "k = 2")), "k : int\n");
  assert_string_equal(fixture_ask(*state, b, AMY_ASK_HOVER, fixture_find(b, "h\nqed")), "h : twice k = 2\n");
  assert_contains(fixture_ask(*state, b, AMY_ASK_HOVER, fixture_find(b, "exact")), "h : twice k = 2");
  assert_string_equal(fixture_ask(*state, b, AMY_ASK_HOVER, fixture_find(b, "Mine")), "nothing");
}

static void a_query_follows_its_text(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = fixture_open(fixture, NULL, "theorem t : 1 < 2\nproof\n  sorry\nqed\n");
  fixture_work(fixture);
  amy_ask(document, AMY_ASK_GOALS, fixture_find(document, "sorry"), NULL);
  run_and_finish(amy_job_take(fixture->workspace, true));
  fixture_replace(document, "1 < 2", "100 < 200");
  assert_null(amy_next_answer(fixture->workspace));
  for (AmyJob *job; (job = amy_job_take(fixture->workspace, true));) run_and_finish(job);
  assert_contains(amy_next_answer(fixture->workspace)->rendered, "100 < 200");
  assert_null(amy_next_answer(fixture->workspace));
}

static void closing_answers_open_queries(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = open_theorems(fixture, 1);
  fixture_work(fixture);
  amy_ask(document, AMY_ASK_GOALS, fixture_find(document, "exact"), fixture);
  AmyJob *job = amy_job_take(fixture->workspace, true);
  amy_document_close(document);
  const AmyAnswer *answer = amy_next_answer(fixture->workspace);
  assert_true(answer->tag == fixture && !answer->found && !answer->document);
  run_and_finish(job);
  assert_null(amy_next_answer(fixture->workspace));
}

static void a_spent_budget_is_a_diagnostic(void **state) {
  Fixture *fixture = *state;
  amy_workspace_destroy(fixture->workspace);
  fixture->workspace = amy_workspace_create(1e-7);
  AmyDocument *document = open_theorems(fixture, 1);
  assert_contains(fixture_diagnostics(fixture, document), "error limit: this ran past the work budget");
  assert_string_equal(fixture_statuses(fixture, document), "t0 failed; ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(editing_one_proof_of_a_thousand_rechecks_one),
      FIXTURE_TEST(editing_a_statement_rechecks_its_users_only),
      FIXTURE_TEST(a_statement_among_a_thousand_patches_the_table),
      FIXTURE_TEST(an_edit_reaches_the_end_of_a_long_chain_of_definitions),
      FIXTURE_TEST(a_theorem_about_an_old_definition_is_not_reused),
      FIXTURE_TEST(a_reused_address_proves_nothing),
      FIXTURE_TEST(a_name_that_was_missed_is_a_dependency),
      FIXTURE_TEST(a_list_of_hints_is_a_dependency),
      FIXTURE_TEST(marking_a_triple_rechecks_the_callers_of_its_program),
      FIXTURE_TEST(comments_and_moves_recheck_nothing),
      FIXTURE_TEST(a_broken_declaration_is_the_only_error),
      FIXTURE_TEST(the_proof_nearest_the_cursor_comes_first),
      FIXTURE_TEST(a_theorem_is_processing_until_its_hypotheses_are_tested),
      FIXTURE_TEST(a_job_that_an_edit_overtakes_counts_for_nothing),
      FIXTURE_TEST(an_edit_that_changes_nothing_is_still_reported),
      FIXTURE_TEST(only_the_steps_that_an_edit_reaches_run_again),
      FIXTURE_TEST(a_recalled_sorry_still_admits),
      FIXTURE_TEST(steps_outlast_a_job_that_is_overtaken),
      FIXTURE_TEST(goals_are_found_inside_a_proof_only),
      FIXTURE_TEST(hovers_show_names_and_steps),
      FIXTURE_TEST(a_query_follows_its_text),
      FIXTURE_TEST(closing_answers_open_queries),
      FIXTURE_TEST(a_spent_budget_is_a_diagnostic),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

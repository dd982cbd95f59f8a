/* When the search for a counterexample runs, and when it does not. */
#include "tests/unit/workspace_fixture.h"

#define CLAIM(name, fact, step) "theorem " name " (n : int) : " fact "\nproof\n  " step "\nqed\n"

static size_t searches_run(Fixture *fixture) {
  return amy_workspace_counters(fixture->workspace).searches_run;
}

static void run_and_finish(AmyJob *job) {
  assert_non_null(job);
  amy_job_run(job);
  amy_job_finish(job);
}

static void a_proved_theorem_is_not_searched(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, CLAIM("t", "n < n + 1", "auto"));
  assert_string_equal(fixture_statuses(*state, document), "t proved; ");
  assert_int_equal(searches_run(*state), 0);
}

static void a_search_follows_the_statement_and_not_the_proof(void **state) {
  AmyDocument *document = fixture_open(*state, NULL, "def k : int = 0\n" CLAIM("t", "n < n + k", "sorry"));
  assert_contains(fixture_diagnostics(*state, document), "error refuted: this is false: with n = 0, ");
  fixture_replace(document, "sorry", "exact x");
  assert_string_equal(fixture_statuses(*state, document), "t refuted; ");
  assert_int_equal(searches_run(*state), 1);
  fixture_replace(document, "= 0", "= 1");
  assert_string_equal(fixture_statuses(*state, document), "t failed; ");
  assert_int_equal(searches_run(*state), 2);
}

static void searches_come_after_every_proof(void **state) {
  Fixture *fixture = *state;
  fixture_open(fixture, NULL,
               CLAIM("t", "n < 0", "sorry") CLAIM("u", "n = n", "auto") CLAIM("v", "n < 1", "sorry"));
  while (searches_run(fixture) == 0) run_and_finish(amy_job_take(fixture->workspace, false));
  assert_int_equal(amy_workspace_counters(fixture->workspace).proofs_run, 3);
}

/* Leaves the only worker with the search for `t`. */
static AmyJob *start_search(Fixture *fixture, AmyDocument **document) {
  *document = fixture_open(fixture, NULL, CLAIM("t", "n < 0", "sorry") CLAIM("u", "n = n", "auto"));
  while (amy_workspace_counters(fixture->workspace).proofs_run < 2)
    run_and_finish(amy_job_take(fixture->workspace, false));
  return amy_job_take(fixture->workspace, false);
}

static void a_search_gives_its_worker_up_to_a_proof(void **state) {
  Fixture *fixture = *state;
  AmyDocument *document = NULL;
  AmyJob *search = start_search(fixture, &document);
  fixture_replace(document, "auto", "auto\n  auto");
  assert_null(amy_job_take(fixture->workspace, true));
  run_and_finish(search);
  assert_int_equal(searches_run(fixture), 0);
  assert_string_equal(fixture_statuses(fixture, document), "t refuted; u proved; ");
}

static void a_counterexample_to_an_old_statement_is_dropped(void **state) {
  AmyDocument *document = NULL;
  AmyJob *search = start_search(*state, &document);
  amy_job_run(search);
  fixture_replace(document, "n < 0", "n <= n");
  amy_job_finish(search);
  assert_string_equal(fixture_statuses(*state, document), "t admitted; u proved; ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(a_proved_theorem_is_not_searched),
      FIXTURE_TEST(a_search_follows_the_statement_and_not_the_proof),
      FIXTURE_TEST(searches_come_after_every_proof),
      FIXTURE_TEST(a_search_gives_its_worker_up_to_a_proof),
      FIXTURE_TEST(a_counterexample_to_an_old_statement_is_dropped),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

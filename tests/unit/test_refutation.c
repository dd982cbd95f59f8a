/* When the search for a counterexample runs, and when it does not. */
#include "tests/unit/desk.h"

#define CLAIM(name, fact, step) "theorem " name " (n : int) : " fact "\nproof\n  " step "\nqed\n"

static size_t searches_run(Desk *desk) {
  return amy_workspace_counters(desk->workspace).searches_run;
}

static void run_and_finish(AmyJob *job) {
  assert_non_null(job);
  amy_job_run(job);
  amy_job_finish(job);
}

static void a_proved_theorem_is_not_searched(void **state) {
  AmyDocument *document = desk_open(*state, NULL, CLAIM("t", "n < n + 1", "auto"));
  assert_string_equal(desk_statuses(*state, document), "t proved; ");
  assert_int_equal(searches_run(*state), 0);
}

static void a_search_follows_the_statement_and_not_the_proof(void **state) {
  AmyDocument *document = desk_open(*state, NULL, "def k : int = 0\n" CLAIM("t", "n < n + k", "sorry"));
  assert_contains(desk_diagnostics(*state, document), "error refuted: this is false: with n = 0, ");
  desk_replace(document, "sorry", "exact x");
  assert_string_equal(desk_statuses(*state, document), "t refuted; ");
  assert_int_equal(searches_run(*state), 1);
  desk_replace(document, "= 0", "= 1");
  assert_string_equal(desk_statuses(*state, document), "t failed; ");
  assert_int_equal(searches_run(*state), 2);
}

static void searches_come_after_every_proof(void **state) {
  Desk *desk = *state;
  desk_open(desk, NULL,
            CLAIM("t", "n < 0", "sorry") CLAIM("u", "n = n", "auto") CLAIM("v", "n < 1", "sorry"));
  while (searches_run(desk) == 0) run_and_finish(amy_job_take(desk->workspace, false));
  assert_int_equal(amy_workspace_counters(desk->workspace).proofs_run, 3);
}

/* Leaves the only worker with the search for `t`. */
static AmyJob *start_search(Desk *desk, AmyDocument **document) {
  *document = desk_open(desk, NULL, CLAIM("t", "n < 0", "sorry") CLAIM("u", "n = n", "auto"));
  while (amy_workspace_counters(desk->workspace).proofs_run < 2)
    run_and_finish(amy_job_take(desk->workspace, false));
  return amy_job_take(desk->workspace, false);
}

static void a_search_gives_its_worker_up_to_a_proof(void **state) {
  Desk *desk = *state;
  AmyDocument *document = NULL;
  AmyJob *search = start_search(desk, &document);
  desk_replace(document, "auto", "auto\n  auto");
  assert_null(amy_job_take(desk->workspace, true));
  run_and_finish(search);
  assert_int_equal(searches_run(desk), 0);
  assert_string_equal(desk_statuses(desk, document), "t refuted; u proved; ");
}

static void a_counterexample_to_an_old_statement_is_dropped(void **state) {
  AmyDocument *document = NULL;
  AmyJob *search = start_search(*state, &document);
  amy_job_run(search);
  desk_replace(document, "n < 0", "n <= n");
  amy_job_finish(search);
  assert_string_equal(desk_statuses(*state, document), "t admitted; u proved; ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      DESK_TEST(a_proved_theorem_is_not_searched),
      DESK_TEST(a_search_follows_the_statement_and_not_the_proof),
      DESK_TEST(searches_come_after_every_proof),
      DESK_TEST(a_search_gives_its_worker_up_to_a_proof),
      DESK_TEST(a_counterexample_to_an_old_statement_is_dropped),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

/* Which job comes next, and which gives up its worker. Jobs are taken and held, as by busy workers. */
#include "tests/unit/workspace_fixture.h"

#include "document/workspace/job.h"

static void run(AmyJob *job) {
  assert_non_null(job);
  amy_job_run(job);
  amy_job_finish(job);
}

/* Leaves two workers with an `#eval` each. */
static AmyDocument *occupy_workers(Fixture *fixture, AmyJob *held[2]) {
  AmyDocument *document = fixture_open(fixture, "evals.amy", "program p = 1\n#eval p\n#eval p + 1\n");
  run(amy_job_take(fixture->workspace, false));
  for (size_t i = 0; i < 2; i++) held[i] = amy_job_take(fixture->workspace, false);
  return document;
}

static void an_edit_takes_one_worker_from_another_file(void **state) {
  Fixture *fixture = *state;
  AmyDocument *edited = fixture_open(fixture, "a.amy", THEOREM("t", "exact h"));
  amy_check_all(fixture->workspace);
  AmyJob *held[2];
  AmyDocument *background = occupy_workers(fixture, held);
  fixture_replace(edited, "exact h", "exact g");
  for (size_t i = 0; i < 2; i++) assert_null(amy_job_take(fixture->workspace, true));
  assert_false(atomic_load(&held[0]->cancelled));
  assert_true(atomic_load(&held[1]->cancelled));
  run(held[1]);
  while (!amy_is_settled(edited)) {
    AmyJob *job = amy_job_take(fixture->workspace, false);
    assert_ptr_equal(job->document, edited);
    run(job);
  }
  run(held[0]);
  assert_contains(fixture_diagnostics(fixture, background), "3:7");
}

static void an_edit_takes_a_worker_within_its_own_file(void **state) {
  Fixture *fixture = *state;
  AmyJob *held[2];
  AmyDocument *document = occupy_workers(fixture, held);
  fixture_replace(document, "p + 1\n", "p + 1\n#eval 3\n");
  assert_null(amy_job_take(fixture->workspace, true));
  assert_int_equal(atomic_load(&held[0]->cancelled) + atomic_load(&held[1]->cancelled), 1);
  for (size_t i = 0; i < 2; i++) run(held[i]);
}

static void work_of_the_same_urgency_takes_no_worker(void **state) {
  Fixture *fixture = *state;
  fixture_open(fixture, "evals.amy", "program p = 1\n#eval p\n#eval p + 1\n#eval p + 2\n");
  run(amy_job_take(fixture->workspace, false));
  AmyJob *job = amy_job_take(fixture->workspace, false);
  assert_null(amy_job_take(fixture->workspace, true));
  assert_false(atomic_load(&job->cancelled));
  run(job);
}

static void importing_a_stale_buffer_is_an_error(void **state) {
  Fixture *fixture = *state;
  AmyDocument *base = fixture_open(fixture, "base.amy", THEOREM("base", "exact h"));
  AmyDocument *user =
      fixture_open(fixture, "user.amy", "import \"base.amy\"\n" THEOREM("user", "exact base"));
  assert_string_equal(fixture_statuses(fixture, user), "user proved; ");
  amy_document_set_stale(base, true);
  assert_string_equal(fixture_statuses(fixture, user), "user failed; ");
  assert_contains(fixture_diagnostics(fixture, user), "an edit to it was lost");
  amy_document_set_stale(base, false);
  assert_string_equal(fixture_statuses(fixture, user), "user proved; ");
}

int main(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(an_edit_takes_one_worker_from_another_file),
      FIXTURE_TEST(an_edit_takes_a_worker_within_its_own_file),
      FIXTURE_TEST(work_of_the_same_urgency_takes_no_worker),
      FIXTURE_TEST(importing_a_stale_buffer_is_an_error),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

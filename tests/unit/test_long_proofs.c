/* The bytes that a long proof holds, and where the limits on them fall. */
#include "document/check/declaration_state.h"
#include "document/workspace/document.h"
#include "tests/unit/syntax_support.h"
#include "tests/unit/workspace_fixture.h"

/* The texts in turn. Every second one is repeated, with its number for each `#`. */
typedef const char *const Family[5];

static Family HAVES = {"theorem t (x : int) (h : 0 < x) : 0 < x", "", "\nproof\n",
                       "  have h# : 0 < x + # by arith\n", "  exact h\nqed\n"};
static Family INTROS = {"theorem t (p : int -> bool) :", " p # ->", " p 0\nproof\n", "  intro h#\n",
                        "  exact h0\nqed\n"};
static Family WANDS = {"theorem t (P : int -> prop) : emp |-", " P # -*", " P 0\nproof\n", "  intro H#\n",
                       "  exact H0\nqed\n"};
static Family SETS = {"theorem t (x : int) (p : bool) (h : p) : p", "", "\nproof\n", "  set y# := x + #\n",
                      "  exact h\nqed\n"};
static Family STORES = {"theorem t (L : rv loc) : { L |-> 0 }", " L := #;", " L := 0 { L |-> 0 }\nproof\n",
                        "  wp 1\n", "  auto\nqed\n"};

static AmyDocument *open_family(Fixture *fixture, Family family, size_t size) {
  TextBuilder text = {.arena = &fixture->arena};
  for (size_t part = 0; part < sizeof(Family) / sizeof *family; part++)
    for (size_t i = 0; i < (part % 2 ? size : 1); i++)
      for (const char *c = family[part]; *c; c++)
        *c == '#' ? text_append_format(&text, "%zu", i) : text_append_bytes(&text, c, 1);
  AmyDocument *document = fixture_open(fixture, NULL, text_built(&text));
  assert_string_equal(fixture_statuses(fixture, document), "t proved; ");
  return document;
}

static DeclarationState *state_of(const AmyDocument *document) {
  return document->units.items[0]->state;
}

static size_t bytes_held(const AmyDocument *document) {
  return state_of(document)->arena.total - state_of(document)->arena.left;
}

static void a_proof_holds_what_its_steps_changed(void **state) {
  const char *const *families[] = {HAVES, INTROS, WANDS, SETS, STORES};
  for (size_t i = 0; i < ARRAY_LENGTH(families); i++) {
    size_t small = bytes_held(open_family(*state, families[i], 60));
    assert_in_range(bytes_held(open_family(*state, families[i], 240)), small, 6 * small);
  }
}

static void an_edit_reruns_only_the_steps_from_it_on(void **state) {
  AmyDocument *document = open_family(*state, HAVES, 60);
  state_of(document)->step_cache.steps_run = 0;
  fixture_replace(document, "x + 50 by", "x + 500 by");
  assert_string_equal(fixture_statuses(*state, document), "t proved; ");
  assert_int_equal(state_of(document)->step_cache.steps_run, 11);
}

static void run_again(void *context) {
  DeclarationState *state = context;
  state->run = proof_run(&state->elaborator, header_claim(state->header), state->declaration, NULL);
}

static BudgetStop stop_with_memory(DeclarationState *state, size_t bytes) {
  state->budget = budget_make(1, NULL);
  state->budget.memory_limit = bytes;
  return budget_run(&state->budget, run_again, state);
}

/* Together the `have`s use several times the limit. */
static void the_limit_on_memory_falls_on_a_step_and_on_what_all_leave(void **fixture) {
  DeclarationState *state = state_of(open_family(*fixture, HAVES, 150));
  assert_int_equal(stop_with_memory(state, 3 << 20), BUDGET_FINISHED);
  assert_int_equal(state->diagnostics.error_count, 0);
  state = state_of(open_family(*fixture, SETS, 400));
  assert_int_equal(stop_with_memory(state, 256 << 10), BUDGET_PROOF_TOO_LARGE);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      FIXTURE_TEST(a_proof_holds_what_its_steps_changed),
      FIXTURE_TEST(an_edit_reruns_only_the_steps_from_it_on),
      FIXTURE_TEST(the_limit_on_memory_falls_on_a_step_and_on_what_all_leave),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return syntax_run_on_large_stack(run_all);
}

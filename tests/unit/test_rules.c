/* Each rule of `auto` is needed: without it, the last step of its theorem in rules.amy fails. */
#include "tests/unit/workspace_fixture.h"

#include "editor.h"
#include "tactic/auto/driver.h"
#include "tests/unit/syntax_support.h"

static bool step_succeeds(Fixture *fixture, AmyDocument *document, size_t offset, const char *without) {
  editor_ask(document, EDITOR_ASK_TRACE, offset, without, fixture);
  amy_check_all(fixture->workspace);
  const EditorTrace *trace = editor_offers(&fixture->arena, amy_next_answer(fixture->workspace)).trace;
  return trace && trace->succeeded;
}

static void each_rule_has_a_proof_that_fails_without_it(void **state) {
  Fixture *fixture = *state;
  Slice file = syntax_read_file(&fixture->arena, "tests/proofs/pass/rules.amy");
  const char *text = text_from_bytes(&fixture->arena, file.bytes, file.length);
  AmyDocument *document = fixture_open(fixture, "rules.amy", text);
  size_t faults = 0;
  const SearchRule *rule = NULL;
  for (size_t i = 0; (rule = search_rule_at(i)); i++) {
    const char *theorem = strstr(text, text_format(&fixture->arena, "theorem needs_%s ", rule->name));
    /* The character before the white space before `qed`. */
    size_t offset = theorem ? (size_t)(strstr(theorem, "qed\n") - text) - 2 : 0;
    bool is_proved = theorem && step_succeeds(fixture, document, offset, NULL);
    if (is_proved && !step_succeeds(fixture, document, offset, rule->name)) continue;
    print_error("`needs_%s` is %s\n", rule->name,
                is_proved ? "proved without its rule" : "missing or not proved");
    faults++;
  }
  assert_int_equal(faults, 0);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {FIXTURE_TEST(each_rule_has_a_proof_that_fails_without_it)};
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return syntax_run_on_large_stack(run_all);
}

/* workspace_fixture.h: a workspace and a temporary folder, for tests of the document layer. Texts live in its
 * arena. */
#ifndef TESTS_UNIT_WORKSPACE_FIXTURE_H
#define TESTS_UNIT_WORKSPACE_FIXTURE_H

#include "amaryllis.h"
#include "base/text.h"

#include <setjmp.h>
#include <stdint.h>

#include <cmocka.h>

typedef struct Fixture {
  Arena arena;
  AmyWorkspace *workspace;
  const char *folder;
  AmyCounters counted;
} Fixture;

int fixture_set_up(void **state);
int fixture_tear_down(void **state);

#define FIXTURE_TEST(test) cmocka_unit_test_setup_teardown(test, fixture_set_up, fixture_tear_down)

const char *fixture_path(Fixture *fixture, const char *name);
void fixture_write(Fixture *fixture, const char *name, const char *text);
AmyDocument *fixture_open(Fixture *fixture, const char *name, const char *text);

/* Of the first occurrence, which must exist. */
size_t fixture_find(const AmyDocument *document, const char *text);
void fixture_replace(AmyDocument *document, const char *old, const char *replacement);

/* A theorem with one proof step, on four lines. Any of these proves any other by `exact`. */
#define THEOREM(name, step) "theorem " name " (p : bool) (h : p) : p\nproof\n  " step "\nqed\n"

/* Below `bound`. */
size_t fixture_random(uint64_t *seed, size_t bound);

/* These check everything first. */

/* "t proved; u admitted(a t); " */
const char *fixture_statuses(Fixture *fixture, AmyDocument *document);

/* One line for each: "2:9-2:10 error duplicate-name: `t` is already declared on line 1". */
const char *fixture_diagnostics(Fixture *fixture, AmyDocument *document);

/* The rendered goals or the pieces of the hover, one a line; "nothing" if nothing was found. */
const char *fixture_ask(Fixture *fixture, AmyDocument *document, AmyQuestion question, size_t offset);

/* "1 headers, 2 proofs", since the last call. */
const char *fixture_work(Fixture *fixture);

#define assert_contains(text, part) fixture_assert_contains(text, part, __FILE__, __LINE__)
void fixture_assert_contains(const char *text, const char *part, const char *file, int line);

#endif

/* desk.h: a workspace and a temporary folder, for tests of the document layer. Texts live in its arena. */
#ifndef TESTS_DESK_H
#define TESTS_DESK_H

#include "amaryllis.h"
#include "base/text.h"

#include <setjmp.h>
#include <stdint.h>

#include <cmocka.h>

typedef struct Desk {
  Arena arena;
  AmyWorkspace *workspace;
  const char *folder;
  AmyCounters counted;
} Desk;

int desk_set_up(void **state);
int desk_tear_down(void **state);

#define DESK_TEST(test) cmocka_unit_test_setup_teardown(test, desk_set_up, desk_tear_down)

const char *desk_path(Desk *desk, const char *name);
void desk_write(Desk *desk, const char *name, const char *text);
AmyDocument *desk_open(Desk *desk, const char *name, const char *text);

/* Of the first occurrence, which must exist. */
size_t desk_find(const AmyDocument *document, const char *text);
void desk_replace(AmyDocument *document, const char *old, const char *replacement);

/* A theorem with one proof step, on four lines. Any of these proves any other by `exact`. */
#define THEOREM(name, step) "theorem " name " (p : bool) (h : p) : p\nproof\n  " step "\nqed\n"

/* Below `bound`. */
size_t desk_random(uint64_t *seed, size_t bound);

/* These check everything first. */

/* "t proved; u admitted(a t); " */
const char *desk_statuses(Desk *desk, AmyDocument *document);

/* One line for each: "2:9-2:10 error duplicate-name: `t` is already declared on line 1". */
const char *desk_diagnostics(Desk *desk, AmyDocument *document);

/* The rendered goals or the pieces of the hover, one a line; "nothing" if nothing was found. */
const char *desk_ask(Desk *desk, AmyDocument *document, AmyQuestion question, size_t offset);

/* "1 headers, 2 proofs", since the last call. */
const char *desk_work(Desk *desk);

#define assert_contains(text, part) desk_assert_contains(text, part, __FILE__, __LINE__)
void desk_assert_contains(const char *text, const char *part, const char *file, int line);

#endif

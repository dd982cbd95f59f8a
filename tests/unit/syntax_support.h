/* syntax_support.h: what the tests of the lexer, the parser and the printer share. */
#ifndef TESTS_SYNTAX_SUPPORT_H
#define TESTS_SYNTAX_SUPPORT_H

#include "syntax/token.h"

#include <cmocka.h>

/* A literal that may hold NULs. */
#define BYTES(literal) ((Slice){literal, sizeof(literal) - 1})

static inline Slice slice_of(const char *text) {
  return (Slice){text, strlen(text)};
}

/* A test whose state is an Arena. */
#define ARENA_TEST(test) cmocka_unit_test_setup_teardown(test, syntax_make_arena, syntax_free_arena)
int syntax_make_arena(void **state);
int syntax_free_arena(void **state);

/* Runs `tests` on a thread with the stack that deep terms need, and returns its result. */
int syntax_run_on_large_stack(int (*tests)(void));

/* `path` is relative to the root of the project. */
Slice syntax_read_file(Arena *arena, const char *path);

const char *syntax_repeat(Arena *arena, const char *text, size_t count);
const char *syntax_text_at(Arena *arena, Slice text, Span span);

/* One line for each: `code at <text>: message`. */
const char *syntax_messages(Arena *arena, Slice text, const Diagnostics *diagnostics);

#define assert_mentions(text, part) syntax_assert_mentions(text, part, __FILE__, __LINE__)
void syntax_assert_mentions(const char *text, const char *part, const char *file, int line);

/* Below `bound`. */
size_t syntax_random(uint32_t *seed, size_t bound);

/* A file with every kind of declaration, term and program. */
extern const char SYNTAX_SAMPLE[];

#endif

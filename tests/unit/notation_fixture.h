/* notation_fixture.h: a scope with the names behind notation, for tests of the elaborator and the printer.
 * It reads the library's own data, language and assertions; distributions are abstract. */
#ifndef TESTS_NOTATION_FIXTURE_H
#define TESTS_NOTATION_FIXTURE_H

#include "tests/unit/syntax_support.h"

#include "base/map.h"
#include "elab/elab.h"

typedef struct Bench {
  Scope scope; /* First, so that a Scope is a Bench. */
  Budget budget;
  Arena arena;
  Kernel kernel;
  Theory theory;
  TextMap library[NAMES_OF_TERMS + 1], declared[NAMES_OF_TERMS + 1];
  Diagnostics diagnostics;
  Elaborator elaborator;
  const Local *locals;
  Entities hinted; /* What the user has declared with a hint key. */
} Bench;

/* For cmocka. An empty bench has only the kernel's basis. */
int bench_make_empty(void **state);
int bench_make(void **state);
int bench_free(void **state);

void bench_assert_no_error(const Bench *bench, const char *text);

/* Gives the first entity. The working arena and the copy of the text are gone afterwards, so a sanitizer
 * sees any pointer into them. */
const Entity *bench_declare(Bench *bench, const char *declaration);

/* Every declaration but the theorems. */
void bench_declare_file(Bench *bench, Slice file);

const Node *bench_parse(Bench *bench, const char *term);

/* `_` is an unknown type. */
const Type *bench_type(Bench *bench, const char *text);
const Term *bench_add_local(Bench *bench, const char *name, const Term *term);

/* Each row is a name and a type. */
void bench_add_variables(Bench *bench, const char *const variables[][2], size_t count);

/* The user's entities with this hint key. */
Entities bench_hints(Scope *scope, Arena *arena, const char *key);

#endif

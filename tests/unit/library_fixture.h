/* library_fixture.h: a bench whose scope is the whole library, as a user's file sees it. */
#ifndef TESTS_LIBRARY_FIXTURE_H
#define TESTS_LIBRARY_FIXTURE_H

#include "tests/unit/notation_fixture.h"

#include "document/scope/library.h"

typedef struct Shelf {
  Bench bench; /* First, so that a Shelf is a Bench. */
  Library library;
} Shelf;

#define SHELF_TEST(test) cmocka_unit_test_setup_teardown(test, shelf_make, shelf_free)
int shelf_make(void **state);
int shelf_free(void **state);

#endif

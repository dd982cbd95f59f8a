/* harness.h: what the libFuzzer targets share. */
#ifndef TESTS_FUZZ_HARNESS_H
#define TESTS_FUZZ_HARNESS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Of the standard budget: enough for a short proof, and a runaway step ends in milliseconds. */
#define FUZZ_BUDGET_FACTOR 0.002

/* Each target defines this. It runs with AMY_STACK_BYTES of stack. To the product, `/` is then a scratch
 * folder with a few files to import, and no other process exists. */
void fuzz_one(const char *bytes, size_t length);

#define FUZZ_REQUIRE(condition) ((condition) ? (void)0 : fuzz_fail(#condition, __FILE__, __LINE__))
_Noreturn void fuzz_fail(const char *condition, const char *file, int line);

#endif

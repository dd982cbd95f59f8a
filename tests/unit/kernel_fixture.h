/* kernel_fixture.h: a fresh kernel for each test, and a prefix notation for terms that needs no parser. */
#ifndef TESTS_KERNEL_FIXTURE_H
#define TESTS_KERNEL_FIXTURE_H

#include "base/text.h"
#include "kernel/basis.h"
#include "kernel/compute.h"
#include "kernel/definition.h"

#include <cmocka.h>

typedef struct KernelFixture {
  Kernel kernel;
  Arena arena;
  Budget budget;
  uint64_t seed;
} KernelFixture;

extern KernelFixture kernel_fixture;

#define KERNEL (&kernel_fixture.kernel)
#define ARENA (&kernel_fixture.arena)
#define BUDGET (&kernel_fixture.budget)

typedef struct KernelTest {
  const char *name;
  void (*run)(void);
} KernelTest;

#define KERNEL_TEST(function)                                                                                \
  { #function, function }

/* Runs each test under a standard budget, on a stack of BUDGET_STACK_BYTES. Gives the exit status. */
int kernel_tests_run(const char *group, const KernelTest *tests, size_t count);

/* How `task` ends when it has `work` to spend. */
BudgetStop stop_within(int64_t work, BudgetTask *task, const void *context);

/* From `low` to `high`, both included. Every test draws the same sequence. */
long draw_between(long low, long high);

/* `int`, `'a`, `(-> int bool)`, `(list int)`. */
const Type *sketch_type(const char *text);

/* `(+ m 1)`, `-0.5`, `#name`, `(fun x x)`, `(forall p (-> p p))`, `(: Nil (list int))`. The variables
 * p q r : bool, k m n : int, u v w : real, x y : 'a, f g : int -> int and P : 'a -> bool are declared, and so
 * is `list`, with Nil, Cons and list.cases. Fails the test if the term is ill typed. */
const Term *sketch(const char *format, ...) PRINTF_LIKE(1, 2);

const Term *sketch_variable(const char *name, const char *type);
void sketch_add_term(const char *name, const Term *term);
void sketch_add_constant(const Constant *constant);
void sketch_add_former(const TypeFormer *former); /* With its constructors and `cases`. */

/* Defines one function from the declared variable `self`, whose name then means the constant. */
const Constant *sketch_function(const char *self, uint32_t arity, uint32_t index, const char *body);

const Term *computed(const Term *term);

#define assert_same_term(left, right) assert_true(term_equal(KERNEL, left, right))
#define assert_concludes(theorem, text) assert_same_term(theorem_conclusion(theorem), sketch(text))
#define assert_computes(text, value) assert_same_term(computed(sketch(text)), sketch(value))

#endif

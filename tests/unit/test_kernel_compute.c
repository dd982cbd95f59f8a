/* Evaluation inside the logic, and its agreement with the laws. */
#include "kernel_fixture.h"

typedef struct Case {
  const char *term, *value; /* No value: the term stays. */
} Case;

static void assert_cases(const Case *cases, size_t count) {
  for (const Case *each = cases; each < cases + count; each++)
    if (!term_equal(KERNEL, computed(sketch("%s", each->term)),
                    sketch("%s", each->value ? each->value : each->term)))
      fail_msg("wrong value of %s", each->term);
}

static void arithmetic_at_the_corners(void) {
  const Case cases[] = {{"(div 7 0)", "0"},
                        {"(mod -7 0)", "-7"},
                        {"(/ 7.0 0.0)", "0.0"},
                        {"(div -7 2)", "-4"},
                        {"(mod -7 2)", "1"},
                        {"(div 7 -2)", "-3"},
                        {"(div -7 -2)", "4"},
                        {"(mod -7 -2)", "1"},
                        {"(^ 0 0)", "1"},
                        {"(^ 0 -1)", "1"},
                        {"(^ 0.5 -2)", "1.0"},
                        {"(^ -0.5 3)", "-0.125"},
                        {"(floor -0.5)", "-1"},
                        {"(to_real -3)", "-3.0"},
                        {"(negate 0)", "0"},
                        {"(< 2 2)", "false"},
                        {"(<= 2 2)", "true"},
                        {"(= 0.50 (/ 1.0 2.0))", "true"},
                        {"(^ -1 18446744073709551617)", "-1"},
                        {"(* 4294967296 4294967296)", "18446744073709551616"},
                        {"(div -9223372036854775808 -1)", "9223372036854775808"},
                        {"(= 0 18446744073709551616)", "false"}};
  assert_cases(cases, ARRAY_LENGTH(cases));
}

static void what_is_unknown_stays(void) {
  const Case cases[] = {{"(+ m 1)", NULL},
                        {"(^ 2 m)", NULL},
                        {"(+ 1)", NULL},
                        {"(= m n)", NULL},
                        {"(= m 1)", NULL},
                        {"(= (f 1) (f 2))", NULL},
                        {"(= (Cons 1) (Cons 2))", NULL},
                        {"(= (fun m (+ m 0)) (fun m m))", NULL},
                        {"(< true false)", NULL},
                        {"(+ #a #b)", NULL},
                        {"(not p)", NULL},
                        {"(choose m (= m 1))", NULL},
                        {"(fun m (+ 1 1))", NULL},
                        {"(if p (+ 1 1) 0)", NULL},
                        {"(f (+ 1 1))", "(f 2)"}};
  assert_cases(cases, ARRAY_LENGTH(cases));
}

static void constructors_are_distinct_and_injective(void) {
  const Case cases[] = {
      {"(= nil (Cons m nil))", "false"},
      {"(= (Cons m nil) (Cons n nil))", "(= m n)"},
      {"(= (Cons m (Cons 1 nil)) (Cons n (Cons 2 nil)))", "false"},
      {"(= (Cons m (Cons k nil)) (Cons n (Cons 2 nil)))", "(and (= m n) (= k 2))"},
      {"(= true false)", "false"},
      {"(= #a #b)", "false"},
      {"(= #a #a)", "true"},
      {"(list.cases (Cons 1 nil) 0 (fun m (: length (-> (list int) int))))", "(length nil)"}};
  sketch_add_constant(define_abstract_constant(KERNEL, "length", sketch_type("(-> (list 'a) int)")));
  assert_cases(cases, ARRAY_LENGTH(cases));
}

static const Term *at(const Term *term, const char *variable, const Term *value) {
  return term_apply(KERNEL, term_lambda(KERNEL, sketch("%s", variable), term), value);
}

static void connectives_follow_their_tables(void) {
  const char *operands[] = {"false", "true", "p"};
  for (int i = 0; i < 3 * 3 * 2; i++) {
    bool p = i / 9;
    bool left = i % 3 == 2 ? p : i % 3;
    bool right = i / 3 % 3 == 2 ? p : i / 3 % 3;
    const char *connectives[] = {"and", "or", "->", "="};
    const bool expected[] = {left && right, left || right, !left || right, left == right};
    for (size_t j = 0; j < ARRAY_LENGTH(connectives); j++) {
      const Term *value =
          computed(sketch("(%s %s %s)", connectives[j], operands[i % 3], operands[i / 3 % 3]));
      assert_same_term(computed(at(value, "p", term_bool(KERNEL, p))), term_bool(KERNEL, expected[j]));
    }
  }
}

static void a_namesake_is_no_builtin(void) {
  sketch_add_constant(define_abstract_constant(KERNEL, "+", sketch_type("(-> 'num 'num 'num)")));
  sketch_add_constant(define_abstract_constant(KERNEL, "true", sketch_type("bool")));
  const Case cases[] = {
      {"(+ 1 2)", NULL}, {"(not true)", NULL}, {"(= true false)", NULL}, {"(if true 1 2)", NULL}};
  assert_cases(cases, ARRAY_LENGTH(cases));
}

static void another_basis_gives_no_other_value(void) {
  const Term *term = sketch("(if (and true true) 1 2)");
  Kernel other = *KERNEL;
  basis_create(&other);
  const Term *sides[2] = {NULL, NULL};
  assert_true(term_is(theorem_conclusion(theorem_compute(&other, term, NULL, NULL)), BUILTIN_EQUAL, sides));
  assert_same_term(computed(sides[1]), sketch("1"));
}

static void define_length(void) {
  sketch_variable("xs", "(list 'a)");
  sketch_variable("length", "(-> (list 'a) int)");
  sketch_function("length", 1, 0, "(fun xs (list.cases xs 0 (fun x xs (+ 1 (length xs)))))");
}

static void recursion_unfolds_on_constructors_at_each_instance(void) {
  const Case cases[] = {
      {"(length xs)", NULL},
      {"(length (Cons x xs))", "(+ 1 (length xs))"},
      {"(+ (length (Cons 1 nil)) (length (Cons nil (Cons nil (: Nil (list (list int)))))))", "3"}};
  define_length();
  assert_cases(cases, ARRAY_LENGTH(cases));
}

static void a_body_is_read_at_the_type_of_its_use(void) {
  sketch_function("P", 1, 0, "(fun x (forall y (= x y)))");
  assert_computes("(and (P true) (P 1))", "(and (forall q (= true q)) (forall n (= 1 n)))");
}

static void parameters_keep_their_places(void) {
  sketch_variable("h", "(-> int int (-> int int))");
  sketch_function("h", 2, 0, "(fun m n (if (= m n) (fun k 0) (fun k (- (* k m) n))))");
  sketch_variable("twice", "(-> (-> int int) int int)");
  sketch_function("twice", 2, 0, "(fun f m (f (f m)))");
  const Case cases[] = {{"(h 3 4 5)", "11"},
                        {"(h 3 3 5)", "0"},
                        {"(h 3)", NULL},
                        {"(twice (h 3 4) 5)", "29"},
                        {"(h 3 4)", "(fun n (- (* n 3) 4))"},
                        {"(twice (- 1) 5)", "5"}};
  assert_cases(cases, ARRAY_LENGTH(cases));
  assert_same_term(computed(at(computed(sketch("(h k 4 5)")), "k", sketch("3"))), sketch("11"));
}

static void a_large_body_is_evaluated_again_at_each_call(void) {
  sketch_add_term("sum", sketch("m"));
  for (int i = 0; i < 6; i++) sketch_add_term("sum", sketch("(+ sum sum)"));
  sketch_function("f", 1, 0, "(fun m sum)");
  sketch_function("k", 0, 0, "3");
  assert_computes("(- (f k) (f 1))", "128");
}

static bool is_not(void *sealed, const Constant *constant) {
  return constant != sealed;
}

static void the_filter_seals_a_definition(void) {
  const Constant *sealed = sketch_function("f", 1, 0, "(+ 1)");
  sketch_function("g", 1, 0, "(* 2)");
  assert_concludes(theorem_compute(KERNEL, sketch("(f (g 3))"), is_not, (void *)sealed),
                   "(= (f (g 3)) (f 6))");
}

/* ---- Limits ---- */

static void compute_task(void *term) {
  computed(term);
}

static const Term *list_of_ones(int length) {
  const Term *list = sketch("nil");
  const Term *prepend = sketch("(Cons 1)");
  for (; length > 0; length--) list = term_apply(KERNEL, prepend, list);
  return list;
}

static void runaway_computations_are_stopped(void) {
  sketch_variable("ys", "(list int)");
  sketch_variable("tree", "(-> (list int) int)");
  sketch_function("tree", 1, 0, "(fun ys (list.cases ys 1 (fun m ys (+ (tree ys) (tree ys)))))");
  sketch_add_term("ones", list_of_ones(100));
  assert_int_equal(stop_within(100000, compute_task, sketch("(tree ones)")), BUDGET_OUT_OF_WORK);
  assert_int_equal(stop_within(100000, compute_task, sketch("(if true 1 (tree ones))")), BUDGET_FINISHED);
  assert_int_equal(budget_run(BUDGET, compute_task, (void *)sketch("(^ 2 (^ 2 64))")),
                   BUDGET_NUMBER_TOO_LARGE);
  define_length();
  sketch_add_term("ones", list_of_ones(BUDGET_DEPTH_LIMIT - 10));
  assert_int_equal(budget_run(BUDGET, compute_task, (void *)sketch("(length ones)")), BUDGET_TOO_DEEP);
}

static void many_parameters_do_not_overflow_the_stack(void) {
  enum { COUNT = 250 };
  TextBuilder types = {.arena = ARENA};
  TextBuilder names = {.arena = ARENA};
  TextBuilder ones = {.arena = ARENA};
  for (int i = 0; i < COUNT; i++) {
    text_append(&types, " int");
    text_append(&names, " k");
    text_append(&ones, " 1");
  }
  sketch_variable("ys", "(list int)");
  sketch_variable("wide", text_format(ARENA, "(-> (list int)%s int)", text_built(&types)));
  sketch_function(
      "wide", COUNT + 1, 0,
      text_format(ARENA, "(fun ys%s (list.cases ys 0 (fun m ys (wide ys%s))))", names.bytes, ones.bytes));
  sketch_add_term("ones", list_of_ones(45000));
  assert_same_term(computed(sketch("(wide ones%s)", text_built(&ones))), sketch("0"));
}

static void large_numbers_are_paid_for(void) {
  sketch_add_term("big", computed(sketch("(^ 3 100000)")));
  sketch_add_term("ratio", computed(sketch("(/ (to_real big) (^ 2.0 150000))")));
  assert_int_equal(stop_within(1000, compute_task, sketch("(to_real big)")), BUDGET_OUT_OF_WORK);
  assert_int_equal(stop_within(10000, compute_task, sketch("(< ratio ratio)")), BUDGET_OUT_OF_WORK);
}

static void shared_trees_that_differ_are_told_apart_cheaply(void) {
  const Type *fields[] = {sketch_type("'t"), sketch_type("'t"), sketch_type("int")};
  ConstructorSpec constructors[] = {{"Node", {fields, 2, 2}}, {"Leaf", {fields + 2, 1, 1}}};
  const TypeFormer *former = NULL;
  define_datatypes(KERNEL, &(Types){0}, 1, &(DatatypeSpec){"t", fields[0], 2, constructors}, &former);
  sketch_add_former(former);
  sketch_add_term("a", sketch("(Leaf 1)"));
  sketch_add_term("b", sketch("(Leaf 2)"));
  for (int i = 0; i < 100; i++) {
    sketch_add_term("a", sketch("(Node a a)"));
    sketch_add_term("b", sketch("(Node b b)"));
  }
  assert_computes("(= a b)", "false");
}

/* ---- The laws ---- */

static void assert_holds_on_samples(const Theorem *theorem, Law law) {
  static const char *const SAMPLES[] = {"true", "false", "-7",   "-2",   "-1",  "0",   "1",   "2",
                                        "6",    "-2.5",  "-1.0", "-0.1", "0.0", "0.5", "1.0", "3.0"};
  if (!term_is(theorem_conclusion(theorem), BUILTIN_FORALL, NULL)) {
    if (!term_is(computed(theorem_conclusion(theorem)), BUILTIN_TRUE, NULL)) fail_msg("law %d fails", law);
    return;
  }
  size_t tried = 0;
  for (size_t i = 0; i < ARRAY_LENGTH(SAMPLES); i++) {
    const Theorem *instance = theorem_specialise(KERNEL, theorem, sketch("%s", SAMPLES[i]));
    if (instance) assert_holds_on_samples(instance, law);
    tried += instance != NULL;
  }
  assert_true(tried > 1);
}

static void every_law_holds_on_samples_or_is_the_textbook_one(void) {
  const char *higher_order[LAW_COUNT] = {
      [LAW_EXISTS_INTRO] = "(forall P (forall x (-> (P x) (exists P))))",
      [LAW_EXISTS_ELIM] = "(forall P (forall q (-> (exists P) (-> (forall x (-> (P x) q)) q))))",
      [LAW_CHOICE] = "(forall P (forall x (-> (P x) (P (choose P)))))",
      [LAW_INT_INDUCTION] =
          ("(forall Q (-> (forall n (-> (<= 0 n) (-> (forall m (-> (<= 0 m) (-> (< m n) (Q m))))"
           " (Q n)))) (forall n (-> (<= 0 n) (Q n)))))")};
  sketch_variable("Q", "(-> int bool)");
  for (Law law = 0; law < LAW_COUNT; law++) {
    const Theorem *theorem = theorem_law(KERNEL, law);
    if (higher_order[law])
      assert_same_term(theorem_conclusion(theorem), sketch("%s", higher_order[law]));
    else
      assert_holds_on_samples(theorem, law);
  }
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(arithmetic_at_the_corners),
      KERNEL_TEST(what_is_unknown_stays),
      KERNEL_TEST(constructors_are_distinct_and_injective),
      KERNEL_TEST(connectives_follow_their_tables),
      KERNEL_TEST(a_namesake_is_no_builtin),
      KERNEL_TEST(another_basis_gives_no_other_value),
      KERNEL_TEST(recursion_unfolds_on_constructors_at_each_instance),
      KERNEL_TEST(a_body_is_read_at_the_type_of_its_use),
      KERNEL_TEST(parameters_keep_their_places),
      KERNEL_TEST(the_filter_seals_a_definition),
      KERNEL_TEST(runaway_computations_are_stopped),
      KERNEL_TEST(many_parameters_do_not_overflow_the_stack),
      KERNEL_TEST(large_numbers_are_paid_for),
      KERNEL_TEST(shared_trees_that_differ_are_told_apart_cheaply),
      KERNEL_TEST(every_law_holds_on_samples_or_is_the_textbook_one),
      KERNEL_TEST(a_large_body_is_evaluated_again_at_each_call),
  };
  return kernel_tests_run("kernel_compute", tests, ARRAY_LENGTH(tests));
}

/* The definitional principles: each side condition, met and missed. */
#include "kernel_fixture.h"

#include "kernel/promise.h"

static RefusalKind verdict_on(const char *self, uint32_t arity, uint32_t index, const char *body) {
  FunctionSpec spec = {sketch("%s", self), sketch("%s", body), arity, index};
  const Constant *constant = NULL;
  RefusalKind kind = define_functions(KERNEL, 1, &spec, &constant).kind;
  assert_int_equal(constant != NULL, kind == REFUSAL_NONE);
  return kind;
}

static void a_definition_gives_its_equation(void) {
  const Constant *twice = sketch_function("f", 1, 0, "(fun m (+ m m))");
  assert_concludes(theorem_definition(KERNEL, twice), "(= f (fun n (+ n n)))");
  assert_null(theorem_definition(KERNEL, builtin_constant(KERNEL, BUILTIN_ADD)));
  assert_null(theorem_definition(KERNEL, define_abstract_constant(KERNEL, "c", sketch_type("int"))));
}

static void an_opaque_definition_opens_only_on_request(void) {
  FunctionSpec spec = {sketch("f"), sketch("(fun m (+ m m))"), 1, 0};
  const Constant *twice = NULL;
  assert_int_equal(define_opaque_functions(KERNEL, 1, &spec, &twice).kind, REFUSAL_NONE);
  sketch_add_constant(twice);
  assert_concludes(theorem_definition(KERNEL, twice), "(= f (fun n (+ n n)))");
  assert_computes("(f 2)", "(f 2)");
  assert_concludes(theorem_compute_opaque(KERNEL, sketch("(f 2)"), NULL, NULL), "(= (f 2) 4)");
}

static void an_opaque_definition_is_checked_like_any_other(void) {
  const Constant *constant = NULL;
  FunctionSpec liar = {sketch("p"), sketch("(not p)"), 0, 0};
  FunctionSpec open = {sketch("k"), sketch("m"), 0, 0};
  FunctionSpec stray = {sketch("p"), sketch("(forall x (forall y (= x y)))"), 0, 0};
  assert_int_equal(define_opaque_functions(KERNEL, 1, &liar, &constant).kind, REFUSAL_NOT_STRUCTURAL);
  assert_int_equal(define_opaque_functions(KERNEL, 1, &open, &constant).kind, REFUSAL_FREE_VARIABLE);
  assert_int_equal(define_opaque_functions(KERNEL, 1, &stray, &constant).kind, REFUSAL_STRAY_TYPE_VARIABLE);
  assert_null(constant);
}

static void a_second_definition_of_a_name_is_another_constant(void) {
  const Theorem *first = theorem_definition(KERNEL, sketch_function("k", 0, 0, "1"));
  sketch_variable("k", "int");
  const Theorem *second = theorem_definition(KERNEL, sketch_function("k", 0, 0, "2"));
  assert_null(theorem_trans(KERNEL, theorem_symm(KERNEL, first), second));
}

static void a_body_is_closed_and_well_typed(void) {
  assert_int_equal(verdict_on("k", 0, 0, "1"), REFUSAL_NONE);
  assert_int_equal(verdict_on("k", 0, 0, "m"), REFUSAL_FREE_VARIABLE);
  assert_int_equal(verdict_on("k", 0, 0, "1.0"), REFUSAL_MALFORMED);
  assert_int_equal(verdict_on("1", 0, 0, "2"), REFUSAL_MALFORMED);
  assert_int_equal(verdict_on("f", UINT32_MAX, 0, "(fun m m)"), REFUSAL_MALFORMED);
  const Constant *constants[2];
  FunctionSpec twins[] = {{sketch("k"), sketch("1"), 0, 0}, {sketch("k"), sketch("2"), 0, 0}};
  assert_int_equal(define_functions(KERNEL, 2, twins, constants).kind, REFUSAL_MALFORMED);
  FunctionSpec loose = {sketch("k"), sketch("(fun m m)")->body, 0, 0};
  assert_int_equal(define_functions(KERNEL, 1, &loose, constants).kind, REFUSAL_MALFORMED);
}

static void a_body_hides_no_type_variable(void) {
  assert_int_equal(verdict_on("P", 1, 0, "(fun x (forall y (= x y)))"), REFUSAL_NONE);
  assert_int_equal(verdict_on("p", 0, 0, "(forall x (forall y (= x y)))"), REFUSAL_STRAY_TYPE_VARIABLE);
  assert_int_equal(verdict_on("p", 0, 0, "(forall x true)"), REFUSAL_STRAY_TYPE_VARIABLE);
  FunctionSpec group[] = {{sketch("P"), sketch("(fun x true)"), 1, 0},
                          {sketch("p"), sketch("(forall P)"), 0, 0}};
  const Constant *constants[2];
  Refusal refusal = define_functions(KERNEL, 2, group, constants);
  assert_int_equal(refusal.kind, REFUSAL_STRAY_TYPE_VARIABLE);
  assert_int_equal(refusal.index, 1);
}

static void declare_recursion(void) {
  const char *lists[] = {"xs", "ys", "t", "tt"};
  for (size_t i = 0; i < ARRAY_LENGTH(lists); i++) sketch_variable(lists[i], "(list int)");
  sketch_add_constant(define_abstract_constant(KERNEL, "use", sketch_type("(-> 'a int)")));
  sketch_variable("F", "(-> (list int) (list int) int)");
}

static void assert_branches(const char *const *branches, size_t count, RefusalKind expected) {
  for (size_t i = 0; i < count; i++) {
    const char *body = text_format(ARENA, "(fun xs ys (list.cases xs 0 (fun m t %s)))", branches[i]);
    if (verdict_on("F", 2, 0, body) != expected) fail_msg("wrong verdict on %s", body);
  }
}

static void calls_on_parts_are_accepted(void) {
  const char *branches[] = {"(F t xs)",
                            "(F t (Cons (F t t) xs))",
                            "(use (F t))",
                            "(use (fun n (F t (Cons n t))))",
                            "(list.cases t 0 (fun n tt (+ (F tt t) (F t tt))))",
                            "(list.cases xs 0 (fun n tt (F tt t)))"};
  declare_recursion();
  assert_branches(branches, ARRAY_LENGTH(branches), REFUSAL_NONE);
}

static void every_other_call_is_refused(void) {
  const char *branches[] = {
      "(F xs t)",                                               /* the whole again */
      "(F ys t)",                                               /* another parameter */
      "(F (Cons m t) t)",                                       /* rebuilt */
      "(F t (Cons (F xs t) t))",                                /* in an argument of a good call */
      "(use (fun n (F xs (Cons n t))))",                        /* under a lambda */
      "(use (fun t (F t t)))",                                  /* behind a shadowed name */
      "(use F)",                                                /* unapplied */
      "(list.cases ys 0 (fun n tt (F tt t)))",                  /* a part of another parameter */
      "(list.cases (Cons m xs) 0 (fun n tt (F tt t)))",         /* a part of something larger */
      "(list.cases (Cons (F xs t) t) 0 (fun n tt 0))",          /* in the subject */
      "(use (list.cases t (fun tt 0) (fun n ys tt (F tt t))))", /* a parameter past the fields */
      "(use (list.cases t (fun tt (F tt t)) (fun n ys tt 0)))",
  };
  declare_recursion();
  assert_branches(branches, ARRAY_LENGTH(branches), REFUSAL_NOT_STRUCTURAL);
  assert_int_equal(verdict_on("p", 0, 0, "(not p)"), REFUSAL_NOT_STRUCTURAL);
  assert_int_equal(verdict_on("f", 1, 0, "(fun m (+ 1 (f (- m 1))))"), REFUSAL_NOT_STRUCTURAL);
  const char *good = "(fun xs ys (list.cases xs 0 (fun m t (F t ys))))";
  assert_int_equal(verdict_on("F", 2, 1, good), REFUSAL_NOT_STRUCTURAL);
  assert_int_equal(verdict_on("F", 2, UINT32_MAX, good), REFUSAL_NOT_STRUCTURAL);
}

static void a_shared_branch_is_checked_at_each_place(void) {
  const char *good[] = {"(list.cases t 0 branch)"};
  const char *bad[] = {"(+ (list.cases t 0 branch) (list.cases ys 0 branch))",
                       "(+ (list.cases t 0 branch) (use branch))"};
  declare_recursion();
  sketch_add_term("branch", sketch("(fun n tt (F tt tt))"));
  assert_branches(good, ARRAY_LENGTH(good), REFUSAL_NONE);
  assert_branches(bad, ARRAY_LENGTH(bad), REFUSAL_NOT_STRUCTURAL);
}

static void an_argument_after_the_branches_is_no_branch(void) {
  declare_recursion();
  sketch_variable("two", "(-> int (list int) int)");
  sketch_add_term("choice", sketch("(list.cases xs (fun two 0) (fun m t two (two m xs)))"));
  assert_int_equal(verdict_on("F", 2, 0, "(fun xs ys (choice (fun n tt 0)))"), REFUSAL_NONE);
  assert_int_equal(verdict_on("F", 2, 0, "(fun xs ys (choice (fun n tt (F tt ys))))"),
                   REFUSAL_NOT_STRUCTURAL);
  /* With this many, taking them for branches reads well past the constructors, whatever lies next to those.
   */
  sketch_add_constant(
      define_abstract_constant(KERNEL, "sum", sketch_type("(-> int int int int int int int)")));
  sketch_add_term("sums", sketch("(list.cases t sum (fun n tt sum))"));
  const char *many[] = {"(sums 1 2 3 4 5 (F t ys))"};
  assert_branches(many, ARRAY_LENGTH(many), REFUSAL_NONE);
}

static void a_stale_counter_does_not_fool_the_termination_check(void) {
  declare_recursion();
  sketch_variable("G", "(-> (list int) int)");
  uint32_t newest = KERNEL->last_id;
  for (uint32_t last = 0; last <= newest; last++) {
    KERNEL->last_id = last;
    assert_int_equal(
        verdict_on("G", 1, 0, "(fun xs (list.cases xs 0 (fun m t (use (fun tt (+ (G t) (G tt)))))))"),
        REFUSAL_NOT_STRUCTURAL);
  }
}

static void a_definition_never_turns_the_counter_back(void) {
  uint32_t before = KERNEL->last_id;
  assert_int_equal(verdict_on("k", 0, 0, "1"), REFUSAL_NONE);
  assert_true(KERNEL->last_id >= before);
}

static void mutual_calls_must_each_descend(void) {
  declare_recursion();
  sketch_variable("even", "(-> (list int) bool)");
  sketch_variable("odd", "(-> (list int) bool)");
  FunctionSpec group[] = {{sketch("even"), sketch("(fun xs (list.cases xs true (fun m odd)))"), 1, 0},
                          {sketch("odd"), sketch("(fun xs (not (even xs)))"), 1, 0}};
  const Constant *constants[2];
  Refusal refusal = define_functions(KERNEL, 2, group, constants);
  assert_int_equal(refusal.kind, REFUSAL_NOT_STRUCTURAL);
  assert_int_equal(refusal.index, 1);
  group[1].body = sketch("(fun xs (list.cases xs false (fun m even)))");
  assert_int_equal(define_functions(KERNEL, 2, group, constants).kind, REFUSAL_NONE);
  sketch_add_constant(constants[0]);
  assert_computes("(even (Cons 1 (Cons 2 (Cons 3 nil))))", "false");
}

/* ---- Datatypes ---- */

static Types one_type(const char *text) {
  Types types = {0};
  if (text) VECTOR_PUSH(ARENA, &types, sketch_type(text));
  return types;
}

/* type t 'a = A first | B second, where 't stands for the type itself. */
static RefusalKind verdict_on_fields(const char *first, const char *second) {
  ConstructorSpec constructors[] = {{"A", one_type(first)}, {"B", one_type(second)}};
  Types parameters = one_type("'a");
  const TypeFormer *former = NULL;
  return define_datatypes(KERNEL, &parameters, 1, &(DatatypeSpec){"t", sketch_type("'t"), 2, constructors},
                          &former)
      .kind;
}

static void fields_are_positive_and_hide_no_type_variable(void) {
  assert_int_equal(verdict_on_fields("(-> 'a (list 'a))", "'t"), REFUSAL_NONE);
  assert_int_equal(verdict_on_fields(NULL, "(-> 't bool)"), REFUSAL_NESTED_RECURSION);
  assert_int_equal(verdict_on_fields(NULL, "(-> int 't)"), REFUSAL_NESTED_RECURSION);
  assert_int_equal(verdict_on_fields(NULL, "(list (list 't))"), REFUSAL_NESTED_RECURSION);
  assert_int_equal(verdict_on_fields(NULL, "'b"), REFUSAL_STRAY_TYPE_VARIABLE);
  assert_int_equal(verdict_on_fields("(-> 'b 'a)", NULL), REFUSAL_STRAY_TYPE_VARIABLE);
  assert_int_equal(verdict_on_fields("'t", "'t"), REFUSAL_EMPTY_TYPE);
}

static void a_datatype_is_well_formed(void) {
  const Type *twice[] = {sketch_type("'a"), sketch_type("'a")};
  const Types bad_parameters[] = {{twice, 2, 2}, one_type("int"), one_type("'t")};
  ConstructorSpec constructor = {"A", {0}};
  DatatypeSpec specs[] = {{"t", sketch_type("'t"), 1, &constructor},
                          {"s", sketch_type("'t"), 1, &constructor}};
  const TypeFormer *formers[2];
  for (size_t i = 0; i < ARRAY_LENGTH(bad_parameters); i++)
    assert_int_equal(define_datatypes(KERNEL, &bad_parameters[i], 1, specs, formers).kind, REFUSAL_MALFORMED);
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 1, specs, formers).kind, REFUSAL_NONE);
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 2, specs, formers).kind, REFUSAL_MALFORMED);
  specs[1].self = sketch_type("int");
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 2, specs, formers).kind, REFUSAL_MALFORMED);
  specs[0].constructor_count = 0;
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 1, specs, formers).kind, REFUSAL_EMPTY_TYPE);
  specs[0].constructor_count = (size_t)UINT32_MAX + 1;
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 1, specs, formers).kind, REFUSAL_MALFORMED);
}

static void mutual_datatypes_need_a_base_and_share_induction(void) {
  ConstructorSpec evens[] = {{"E", one_type("'odd")}, {"Zero", {0}}};
  ConstructorSpec odds[] = {{"O", one_type("'even")}};
  DatatypeSpec specs[] = {{"odd", sketch_type("'odd"), 1, odds}, {"even", sketch_type("'even"), 1, evens}};
  const TypeFormer *formers[2];
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 2, specs, formers).kind, REFUSAL_EMPTY_TYPE);
  specs[1].constructor_count = 2;
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 2, specs, formers).kind, REFUSAL_NONE);
  sketch_add_former(formers[0]);
  sketch_add_former(formers[1]);
  sketch_variable("o", "odd");
  sketch_variable("e", "even");
  sketch_variable("Q", "(-> odd bool)");
  sketch_variable("R", "(-> even bool)");
  assert_concludes(theorem_induction(KERNEL, formers[1]),
                   "(forall Q (forall R (-> (forall e (-> (R e) (Q (O e))))"
                   " (-> (forall o (-> (Q o) (R (E o)))) (-> (R Zero) (forall R))))))");
  odds[0].fields = one_type("(-> 'even bool)");
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 2, specs, formers).kind, REFUSAL_NESTED_RECURSION);
}

static void induction_is_for_datatypes_only(void) {
  sketch_variable("Q", "(-> (list 'a) bool)");
  sketch_variable("xs", "(list 'a)");
  assert_concludes(
      theorem_induction(KERNEL, sketch_type("(list int)")->former),
      "(forall Q (-> (Q Nil) (-> (forall x (forall xs (-> (Q xs) (Q (Cons x xs))))) (forall Q))))");
  sketch_variable("Q", "(-> bool bool)");
  assert_concludes(theorem_induction(KERNEL, sketch_type("bool")->former),
                   "(forall Q (-> (Q true) (-> (Q false) (forall Q))))");
  assert_null(theorem_induction(KERNEL, sketch_type("int")->former));
}

static void many_constructors_keep_their_tags(void) {
  enum { COUNT = 300 };
  ConstructorSpec constructors[COUNT];
  for (int i = 0; i < COUNT; i++) constructors[i] = (ConstructorSpec){text_format(ARENA, "C%d", i), {0}};
  const TypeFormer *former = NULL;
  Types parameters = {0};
  define_datatypes(KERNEL, &parameters, 1, &(DatatypeSpec){"t", sketch_type("'t"), COUNT, constructors},
                   &former);
  sketch_add_former(former);
  TextBuilder branches = {.arena = ARENA};
  for (int i = 0; i < COUNT; i++) text_append_format(&branches, " %d", i);
  assert_same_term(computed(sketch("(t.cases C257%s)", text_built(&branches))), sketch("257"));
  assert_computes("(= C1 C257)", "false");
}

static void counts_that_a_field_could_not_hold_are_refused(void) {
  enum { COUNT = UINT16_MAX + 1 };
  Types many = {0};
  ConstructorSpec *constructors = ARENA_ARRAY(ARENA, ConstructorSpec, COUNT);
  for (int i = 0; i < COUNT; i++) {
    VECTOR_PUSH(ARENA, &many, type_unknown(KERNEL, "'a"));
    constructors[i].name = "C";
  }
  assert_null(define_abstract_type(KERNEL, "t", &many));
  DatatypeSpec spec = {"t", sketch_type("'t"), COUNT, constructors};
  const TypeFormer *former = NULL;
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 1, &spec, &former).kind, REFUSAL_MALFORMED);
  for (int i = 0; i < COUNT; i++) many.items[i] = type_basic(KERNEL, TYPE_INT);
  constructors[0].fields = many;
  spec.constructor_count = 1;
  assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 1, &spec, &former).kind, REFUSAL_MALFORMED);
}

static void the_result_of_cases_is_no_parameter(void) {
  Types parameters = one_type("'result");
  DatatypeSpec spec = {"box", sketch_type("'t"), 1, &(ConstructorSpec){"Box", parameters}};
  const TypeFormer *former = NULL;
  define_datatypes(KERNEL, &parameters, 1, &spec, &former);
  sketch_add_former(former);
  assert_computes("(box.cases (Box 1) (< 0))", "true");
}

/* ---- Subset types ---- */

static SubsetSpec subset_of(const char *predicate, const char *witness) {
  SubsetSpec spec = {"s", "abs", "rep", {0}, sketch("%s", predicate), sketch("%s", witness), NULL};
  spec.inhabited = theorem_refl(KERNEL, spec.witness);
  return spec;
}

static RefusalKind verdict_on_subset(SubsetSpec spec) {
  return define_subset(KERNEL, &spec, &(Subset){0}).kind;
}

static void a_subset_gives_its_three_facts(void) {
  SubsetSpec spec = subset_of("(= 1)", "1");
  Subset subset;
  assert_int_equal(define_subset(KERNEL, &spec, &subset).kind, REFUSAL_NONE);
  sketch_add_former(subset.former);
  sketch_add_constant(subset.abstraction);
  sketch_add_constant(subset.representation);
  sketch_variable("a", "s");
  assert_concludes(subset.holds, "(forall a (= 1 (rep a)))");
  assert_concludes(subset.onto, "(forall a (= (abs (rep a)) a))");
  assert_concludes(subset.inverse, "(forall m (-> (= 1 m) (= (rep (abs m)) m)))");
}

static void a_subset_is_shown_to_be_inhabited(void) {
  SubsetSpec spec = subset_of("(= 1)", "2");
  assert_int_equal(verdict_on_subset(spec), REFUSAL_EMPTY_TYPE);
  spec.inhabited = theorem_assume(KERNEL, sketch("(= 1 2)"));
  assert_int_equal(verdict_on_subset(spec), REFUSAL_EMPTY_TYPE);
  spec.inhabited = NULL;
  assert_int_equal(verdict_on_subset(spec), REFUSAL_EMPTY_TYPE);
  assert_int_equal(verdict_on_subset(subset_of("(= 1)", "1.0")), REFUSAL_MALFORMED);
}

static void a_subset_predicate_is_closed_and_hides_no_type_variable(void) {
  assert_int_equal(verdict_on_subset(subset_of("(= m)", "m")), REFUSAL_FREE_VARIABLE);
  SubsetSpec spec = subset_of("(fun x (= x x))", "y");
  assert_int_equal(verdict_on_subset(spec), REFUSAL_STRAY_TYPE_VARIABLE);
  spec.parameters = one_type("'a");
  assert_int_equal(verdict_on_subset(spec), REFUSAL_NONE);
}

static void subset_facts_rest_on_the_promise_of_a_witness(void) {
  const Promise *absurd = promise_make(KERNEL, sketch("false"));
  SubsetSpec spec = subset_of("(fun m false)", "1");
  spec.inhabited = theorem_cite(KERNEL, absurd);
  Subset subset;
  assert_int_equal(define_subset(KERNEL, &spec, &subset).kind, REFUSAL_NONE);
  const Theorem *facts[] = {subset.holds, subset.onto, subset.inverse};
  for (size_t i = 0; i < ARRAY_LENGTH(facts); i++) {
    const Promise *promise = promise_make(KERNEL, theorem_conclusion(facts[i]));
    assert_ptr_equal(fulfilment_use(promise_fulfil(KERNEL, ARENA, promise, facts[i]), 0), absurd);
  }
}

static void a_missing_part_is_malformed(void) {
  Types missing = {(const Type *[]){NULL}, 1, 1};
  assert_null(define_abstract_constant(KERNEL, NULL, sketch_type("int")));
  assert_null(define_abstract_constant(KERNEL, "c", NULL));
  assert_null(define_abstract_type(KERNEL, NULL, &(Types){0}));
  assert_null(define_abstract_type(KERNEL, "t", &missing));
  const Constant *constant = NULL;
  assert_int_equal(define_functions(KERNEL, 1, &(FunctionSpec){.body = sketch("1")}, &constant).kind,
                   REFUSAL_MALFORMED);
  ConstructorSpec constructors[] = {{"A", {0}}, {NULL, {0}}, {"A", missing}};
  for (size_t i = 0; i < ARRAY_LENGTH(constructors); i++) {
    DatatypeSpec spec = {"t", i ? sketch_type("'t") : NULL, 1, &constructors[i]};
    const TypeFormer *former = NULL;
    assert_int_equal(define_datatypes(KERNEL, &(Types){0}, 1, &spec, &former).kind, REFUSAL_MALFORMED);
  }
  SubsetSpec subsets[] = {subset_of("(= 1)", "1"), subset_of("(= 1)", "1"), subset_of("(= 1)", "1")};
  subsets[0].name = subsets[1].abstraction_name = subsets[2].representation_name = NULL;
  for (size_t i = 0; i < ARRAY_LENGTH(subsets); i++)
    assert_int_equal(verdict_on_subset(subsets[i]), REFUSAL_MALFORMED);
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(a_definition_gives_its_equation),
      KERNEL_TEST(an_opaque_definition_opens_only_on_request),
      KERNEL_TEST(an_opaque_definition_is_checked_like_any_other),
      KERNEL_TEST(a_second_definition_of_a_name_is_another_constant),
      KERNEL_TEST(a_body_is_closed_and_well_typed),
      KERNEL_TEST(a_body_hides_no_type_variable),
      KERNEL_TEST(calls_on_parts_are_accepted),
      KERNEL_TEST(every_other_call_is_refused),
      KERNEL_TEST(a_shared_branch_is_checked_at_each_place),
      KERNEL_TEST(a_stale_counter_does_not_fool_the_termination_check),
      KERNEL_TEST(mutual_calls_must_each_descend),
      KERNEL_TEST(fields_are_positive_and_hide_no_type_variable),
      KERNEL_TEST(a_datatype_is_well_formed),
      KERNEL_TEST(mutual_datatypes_need_a_base_and_share_induction),
      KERNEL_TEST(induction_is_for_datatypes_only),
      KERNEL_TEST(many_constructors_keep_their_tags),
      KERNEL_TEST(the_result_of_cases_is_no_parameter),
      KERNEL_TEST(a_subset_gives_its_three_facts),
      KERNEL_TEST(a_subset_is_shown_to_be_inhabited),
      KERNEL_TEST(a_subset_predicate_is_closed_and_hides_no_type_variable),
      KERNEL_TEST(subset_facts_rest_on_the_promise_of_a_witness),
      KERNEL_TEST(a_missing_part_is_malformed),
      KERNEL_TEST(counts_that_a_field_could_not_hold_are_refused),
      KERNEL_TEST(an_argument_after_the_branches_is_no_branch),
      KERNEL_TEST(a_definition_never_turns_the_counter_back),
  };
  return kernel_tests_run("kernel_definitions", tests, ARRAY_LENGTH(tests));
}

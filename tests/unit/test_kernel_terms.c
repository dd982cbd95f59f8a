/* Types and terms: typing, normal forms against a naive reference, sharing and limits. */
#include "kernel_fixture.h"

static void types_are_equal_by_former_and_variable(void) {
  assert_true(type_equal(sketch_type("(-> 'a (list int))"), sketch_type("(-> 'a (list int))")));
  assert_false(type_equal(sketch_type("(list 'a)"), sketch_type("(list 'b)")));
  assert_false(type_equal(type_unknown(KERNEL, "'a"), sketch_type("'a")));
  assert_false(type_equal(type_unknown(KERNEL, "'a"), type_unknown(KERNEL, "'a")));
  assert_false(type_equal(NULL, NULL));
  const TypeFormer *first = define_abstract_type(KERNEL, "t", &(Types){0});
  const TypeFormer *second = define_abstract_type(KERNEL, "t", &(Types){0});
  assert_false(type_equal(first->generic, second->generic));
  assert_false(type_is(define_abstract_type(KERNEL, "bool", &(Types){0})->generic, TYPE_BOOL));
}

static void matching_binds_each_type_variable_once(void) {
  const Type *pattern = sketch_type("(-> 'a 'b 'a)");
  const Type *swapped = sketch_type("(-> 'b 'a 'b)");
  TypeBindings bindings = {0};
  assert_true(type_match(KERNEL, pattern, swapped, &bindings));
  assert_true(type_equal(type_substitute(KERNEL, &bindings, pattern), swapped));
  assert_false(type_match(KERNEL, pattern, sketch_type("(-> int int real)"), &(TypeBindings){0}));
  assert_false(type_match(KERNEL, pattern, sketch_type("'a"), &(TypeBindings){0}));
  assert_false(
      type_match(KERNEL, sketch_type("(-> 'a int)"), sketch_type("(-> int real)"), &(TypeBindings){0}));
  const TypeFormer *other =
      define_abstract_type(KERNEL, "list", &(Types){(const Type *[]){sketch_type("'a")}, 1, 1});
  assert_false(type_match(KERNEL, sketch_type("(list 'a)"), other->generic, &(TypeBindings){0}));
}

static void ill_typed_terms_are_refused(void) {
  const Constant *equal = builtin_constant(KERNEL, BUILTIN_EQUAL);
  assert_non_null(term_apply(KERNEL, sketch("f"), sketch("m")));
  assert_null(term_apply(KERNEL, sketch("f"), sketch("u")));
  assert_null(term_apply(KERNEL, sketch("m"), sketch("m")));
  assert_non_null(term_constant(KERNEL, equal, sketch_type("(-> int int bool)")));
  assert_null(term_constant(KERNEL, equal, sketch_type("(-> int real bool)")));
  assert_null(term_binary(KERNEL, BUILTIN_EQUAL, sketch("1"), sketch("1.0")));
  assert_null(term_binary(KERNEL, BUILTIN_NOT, sketch("p"), sketch("p")));
  assert_null(term_unary(KERNEL, BUILTIN_IF, sketch("p")));
  assert_null(term_lambda(KERNEL, NULL, sketch("m")));
  assert_null(term_lambda(KERNEL, sketch("1"), sketch("m")));
  assert_null(term_forall(KERNEL, sketch("m"), sketch("m")));
  assert_null(term_numeral(KERNEL, sketch("0.5")->number, sketch_type("int")));
  assert_null(term_numeral(KERNEL, sketch("1")->number, sketch_type("'num")));
}

static void null_gives_null(void) {
  assert_null(type_variable(KERNEL, NULL));
  assert_null(type_function(KERNEL, sketch_type("int"), NULL));
  assert_null(type_apply(KERNEL, sketch_type("(list int)")->former, NULL));
  assert_null(type_basic(KERNEL, TYPE_FUNCTION));
  assert_null(term_variable(KERNEL, "x", NULL));
  assert_null(term_fresh_argument(KERNEL, sketch("m"), "x"));
  assert_null(term_apply(KERNEL, sketch("f"), NULL));
  assert_null(term_unary(KERNEL, BUILTIN_NONE, sketch("m")));
  assert_null(term_unary(KERNEL, BUILTIN_COUNT, sketch("m")));
  assert_null(term_name_literal(KERNEL, NULL));
  assert_null(term_substitute(KERNEL, NULL, sketch("m")));
  assert_null(term_copy(KERNEL, NULL));
  assert_null(define_abstract_type(KERNEL, "t", NULL));
  assert_null(type_apply(KERNEL, NULL, NULL));
  assert_null(type_basic(KERNEL, TYPE_OTHER));
  assert_null(type_copy(KERNEL, NULL));
  assert_null(term_fresh_argument(KERNEL, NULL, "x"));
  assert_null(term_constant(KERNEL, NULL, sketch_type("int")));
  assert_null(term_numeral(KERNEL, NULL, sketch_type("int")));
  assert_null(builtin_constant(KERNEL, (Builtin)INT32_MAX));
  assert_null(term_substitute(KERNEL, &(Substitution){.terms = {&(TermBinding){NULL, sketch("1")}, 1, 1}},
                              sketch("m")));
}

static void a_question_about_nothing_has_the_answer_no(void) {
  const Type *variable = sketch_type("'a");
  assert_false(type_equal(variable, NULL) || type_contains(NULL, variable));
  assert_false(type_match(KERNEL, sketch_type("(list 'a)"), NULL, &(TypeBindings){0}));
  Types variables = {0};
  type_collect_variables(KERNEL, NULL, &variables);
  assert_int_equal(variables.count, 0);
  assert_false(term_has_variable(KERNEL, NULL, sketch("m")));
  assert_false(term_has_variable(KERNEL, sketch("#a"), sketch("#a")));
  assert_false(term_is(NULL, BUILTIN_TRUE, NULL) ||
               term_is_call(NULL, builtin_constant(KERNEL, BUILTIN_TRUE), 0, NULL));
}

static void a_call_has_its_constant_and_all_of_its_arguments(void) {
  const Constant *plus = builtin_constant(KERNEL, BUILTIN_ADD);
  assert_true(term_is_call(sketch("(+ m n)"), plus, 2, NULL));
  assert_false(term_is_call(sketch("(- m n)"), plus, 2, NULL));
  assert_false(term_is_call(sketch("(+ m)"), plus, 2, NULL));
  assert_false(term_is_call(sketch("#a"), NULL, 0, NULL));
  assert_false(term_is(sketch("nil"), BUILTIN_NONE, NULL));
}

static void only_a_parameter_is_contracted_away(void) {
  sketch_variable("h", "(-> name int)");
  sketch_variable("a", "name");
  assert_same_term(term_apply(KERNEL, sketch("(fun a (h #b))"), sketch("#c")), sketch("(h #b)"));
}

static void a_namesake_of_another_type_is_not_replaced(void) {
  TypeBinding type = {sketch_type("'a"), sketch_type("int")};
  const Term *namesake = term_substitute(KERNEL, &(Substitution){.types = {&type, 1, 1}}, sketch("x"));
  TermBinding binding = {namesake, sketch("1")};
  assert_same_term(term_substitute(KERNEL, &(Substitution){.terms = {&binding, 1, 1}}, sketch("x")),
                   sketch("x"));
}

static void names_for_display_follow_the_users(void) {
  assert_string_equal(term_fresh_argument(KERNEL, sketch("f"), "z")->name, "z");
  assert_string_equal(term_fresh_argument(KERNEL, sketch("(+ 1)"), "z")->name, "z");
  TermBinding bindings[] = {{sketch("f"), sketch("(fun n (* n n))")},
                            {sketch("g"), sketch("(fun k (+ k k))")}};
  const Term *term = sketch("(fun m (+ (negate m) (+ (f m) (g m))))");
  assert_string_equal(term_substitute(KERNEL, &(Substitution){.terms = {bindings, 2, 2}}, term)->name, "n");
  bindings[0].value = sketch("(* 2)");
  assert_string_equal(term_substitute(KERNEL, &(Substitution){.terms = {bindings, 2, 2}}, term)->name, "k");
}

static void loose_indices_are_refused_everywhere(void) {
  const Term *loose = sketch("(fun m (< m m))")->body;
  TermBinding binding = {sketch("p"), loose};
  assert_null(term_unary(KERNEL, BUILTIN_NOT, loose));
  assert_null(term_apply(KERNEL, loose->function, sketch("1")));
  assert_null(term_lambda(KERNEL, sketch("u"), loose));
  assert_null(term_copy(KERNEL, loose));
  assert_null(term_substitute(KERNEL, &(Substitution){0}, loose));
  assert_null(term_substitute(KERNEL, &(Substitution){.terms = {&binding, 1, 1}}, sketch("(forall u p)")));
  assert_null(theorem_assume(KERNEL, loose));
  assert_null(theorem_refl(KERNEL, loose));
  assert_null(theorem_compute(KERNEL, loose, NULL, NULL));
}

static void equality_ignores_only_the_names_of_binders(void) {
  const char *different[] = {"(fun m n m)", "(fun m n n)", "(fun m n k)", "(fun u n n)", "(fun m n 0)",
                             "0",           "0.0",         "#a",          "#b",          "m"};
  for (size_t i = 0; i < ARRAY_LENGTH(different); i++)
    for (size_t j = 0; j < ARRAY_LENGTH(different); j++)
      assert_int_equal(term_equal(KERNEL, sketch("%s", different[i]), sketch("%s", different[j])), i == j);
  assert_same_term(sketch("(fun m n (- n m))"), sketch("(fun n m (- m n))"));
  assert_false(term_equal(KERNEL, sketch("m"), term_variable(KERNEL, "m", sketch_type("int"))));
}

static void substitution_is_simultaneous_and_typed(void) {
  TermBinding swap[] = {{sketch("m"), sketch("n")}, {sketch("n"), sketch("m")}};
  Substitution substitution = {.terms = {swap, 2, 2}};
  assert_same_term(term_substitute(KERNEL, &substitution, sketch("(- m n)")), sketch("(- n m)"));
  assert_same_term(term_substitute(KERNEL, &substitution, sketch("(fun n (- n m))")),
                   sketch("(fun k (- k n))"));
  swap[1] = (TermBinding){sketch("n"), sketch("u")};
  assert_null(term_substitute(KERNEL, &substitution, sketch("m")));
  swap[1] = (TermBinding){sketch("1"), sketch("2")};
  assert_null(term_substitute(KERNEL, &substitution, sketch("1")));
}

static void type_instantiation_captures_no_variable(void) {
  Kernel twin = *KERNEL;
  const Term *generic = sketch_variable("z", "'a");
  const Term *whole = term_variable(&twin, "z", sketch_type("int"));
  assert_int_equal(generic->id, whole->id);
  assert_false(term_equal(KERNEL, generic, whole));
  TypeBinding binding = {sketch_type("'a"), sketch_type("int")};
  const Term *constant_function = term_lambda(KERNEL, generic, whole);
  const Term *instance =
      term_substitute(KERNEL, &(Substitution){.types = {&binding, 1, 1}}, constant_function);
  assert_same_term(term_apply(KERNEL, instance, sketch("0")), whole);
}

static void a_copy_outlives_its_original(void) {
  Arena passing = {.budget = BUDGET};
  Kernel other = {&passing, KERNEL->basis, KERNEL->last_id};
  const Term *x =
      term_variable(&other, text_copy(&passing, "x"), type_variable(&other, text_copy(&passing, "'a")));
  const Term *seven = term_numeral(&other, number_from_long(&passing, 7), sketch_type("int"));
  const Term *name = term_name_literal(&other, text_copy(&passing, "a"));
  const Term *copies[] = {term_copy(KERNEL, term_lambda(&other, x, seven)), term_copy(KERNEL, name)};
  arena_release(&passing);
  assert_same_term(copies[0], sketch("(fun x 7)"));
  assert_string_equal(copies[0]->name, "x");
  assert_same_term(copies[1], sketch("#a"));
}

/* ---- The reference: textbook de Bruijn terms, with no sharing and no short cuts. ---- */

typedef struct Raw {
  TermKind kind;
  long index;
  const Term *variable; /* A free one, or the one that stands for a lambda's parameter. */
  const struct Raw *left, *right;
} Raw;

static const Raw *raw(Raw node) {
  return arena_copy(ARENA, &node, sizeof node);
}

static const Raw *shift(const Raw *term, long by, long from) {
  if (!term) return NULL;
  Raw node = *term;
  if (node.kind == TERM_BOUND && node.index >= from) node.index += by;
  node.left = shift(node.left, by, from + (node.kind == TERM_LAMBDA));
  node.right = shift(node.right, by, from);
  return raw(node);
}

/* Puts `value` for the free `variable`, or if that is NULL, for `index`. */
static const Raw *replace(const Raw *term, const Term *variable, long index, const Raw *value) {
  if (!term) return NULL;
  Raw node = *term;
  if (variable ? node.kind == TERM_VARIABLE && node.variable == variable
               : node.kind == TERM_BOUND && node.index == index)
    return value;
  bool binds = node.kind == TERM_LAMBDA;
  node.left = replace(node.left, variable, index + binds, binds ? shift(value, 1, 0) : value);
  node.right = replace(node.right, variable, index, value);
  return raw(node);
}

static bool mentions(const Raw *term, long index) {
  if (!term) return false;
  if (term->kind == TERM_BOUND) return term->index == index;
  return mentions(term->left, index + (term->kind == TERM_LAMBDA)) || mentions(term->right, index);
}

static const Raw *normalise(const Raw *term) {
  if (!term || !term->left) return term;
  Raw node = {term->kind, 0, term->variable, normalise(term->left), normalise(term->right)};
  const Raw *left = node.left;
  if (node.kind == TERM_APPLY && left->kind == TERM_LAMBDA)
    return normalise(shift(replace(left->left, NULL, 0, shift(node.right, 1, 0)), -1, 0));
  bool contracts = node.kind == TERM_LAMBDA && left->kind == TERM_APPLY && left->right->kind == TERM_BOUND &&
                   left->right->index == 0 && !mentions(left->left, 0);
  return contracts ? shift(left->left, -1, 0) : raw(node);
}

static const char *const RAW_TYPES[] = {"'a", "(-> 'a 'a)", "(-> 'a 'a 'a)", "(-> (-> 'a 'a) 'a)"};
enum { FREE_COUNT = ARRAY_LENGTH(RAW_TYPES) };

/* `scope` starts with a free variable of each of RAW_TYPES, and goes on with the parameters. */
static const Raw *draw_raw(Terms scope, const Type *type, int fuel) {
  for (int tries = fuel > 0 ? 1 : 30; tries > 0; tries--) {
    long place = draw_between(0, (long)scope.count - 1);
    if (!type_equal(scope.items[place]->type, type)) continue;
    if (place < FREE_COUNT) return raw((Raw){.kind = TERM_VARIABLE, .variable = scope.items[place]});
    return raw(
        (Raw){.kind = TERM_BOUND, .index = (long)scope.count - 1 - place, .variable = scope.items[place]});
  }
  if (type_domain(type) && (fuel <= 0 || draw_between(0, 2))) {
    const Term *parameter = term_variable(KERNEL, "x", type_domain(type));
    scope.capacity = scope.count;
    VECTOR_PUSH(ARENA, &scope, parameter);
    return raw((Raw){TERM_LAMBDA, 0, parameter, draw_raw(scope, type_range(type), fuel - 1), NULL});
  }
  if (fuel <= 0) return draw_raw(scope, type, fuel);
  const Type *domain = scope.items[draw_between(0, 1) ? 0 : draw_between(0, FREE_COUNT - 1)]->type;
  const Raw *function = draw_raw(scope, type_function(KERNEL, domain, type), fuel - 1);
  return raw((Raw){TERM_APPLY, 0, NULL, function, draw_raw(scope, domain, fuel - 1)});
}

static const Term *build(const Raw *term) {
  if (term->kind == TERM_APPLY) return term_apply(KERNEL, build(term->left), build(term->right));
  return term->kind == TERM_LAMBDA ? term_lambda(KERNEL, term->variable, build(term->left)) : term->variable;
}

static void assert_agrees(const Term *term, const Raw *reference) {
  assert_int_equal(term->kind, reference->kind);
  if (term->kind == TERM_BOUND) assert_int_equal(term->index, reference->index);
  if (term->kind == TERM_VARIABLE) assert_int_equal(term->id, reference->variable->id);
  if (term->kind == TERM_LAMBDA) {
    assert_true(type_equal(type_range(term->type), term->body->type));
    assert_agrees(term->body, reference->left);
  } else if (term->kind == TERM_APPLY) {
    assert_true(type_equal(term->function->type, type_function(KERNEL, term->argument->type, term->type)));
    assert_agrees(term->function, reference->left);
    assert_agrees(term->argument, reference->right);
  }
}

static void normal_forms_agree_with_the_reference(void) {
  Terms scope = {0};
  for (size_t i = 0; i < FREE_COUNT; i++) VECTOR_PUSH(ARENA, &scope, sketch_variable("z", RAW_TYPES[i]));
  TypeBinding instance = {sketch_type("'a"), sketch_type("(-> int 'a)")};
  for (int round = 0; round < 2000; round++) {
    const Term *variable = scope.items[round % FREE_COUNT];
    const Raw *reference = draw_raw(scope, scope.items[draw_between(0, FREE_COUNT - 1)]->type, 6);
    const Raw *value = draw_raw(scope, variable->type, 3);
    const Term *term = build(reference);
    reference = normalise(reference);
    assert_agrees(term, reference);
    assert_same_term(term_copy(KERNEL, term), term);
    assert_agrees(term_substitute(KERNEL, &(Substitution){.types = {&instance, 1, 1}}, term), reference);
    TermBinding binding = {variable, build(value)};
    const Term *replaced = term_substitute(KERNEL, &(Substitution){.terms = {&binding, 1, 1}}, term);
    assert_agrees(replaced, normalise(replace(reference, variable, 0, value)));
    assert_same_term(term_apply(KERNEL, term_lambda(KERNEL, variable, term), binding.value), replaced);
  }
}

/* ---- Cost ---- */

static const Term *doubled(const char *leaf, int times) {
  const Term *term = sketch("%s", leaf);
  for (; times > 0; times--) term = term_binary(KERNEL, BUILTIN_ADD, term, term);
  return term;
}

static void walk_shared_trees(void *unused) {
  (void)unused;
  const Term *tree = doubled("m", 200);
  assert_int_equal(tree->size, UINT32_MAX);
  assert_same_term(tree, doubled("m", 200));
  assert_same_term(term_copy(KERNEL, tree), tree);
  assert_false(term_has_variable(KERNEL, tree, sketch("k")));
  assert_same_term(term_apply(KERNEL, term_lambda(KERNEL, sketch("m"), tree), sketch("n")),
                   doubled("n", 200));
  assert_same_term(computed(doubled("1", 200)), computed(sketch("(^ 2 200)")));
  Terms variables = {0};
  Types types = {0};
  term_collect_variables(KERNEL, tree, &variables);
  term_collect_type_variables(KERNEL, doubled("x", 200), &types);
  assert_int_equal(variables.count, 1);
  assert_int_equal(types.count, 1);
}

static void exponential_trees_stay_cheap(void) {
  assert_int_equal(stop_within(100000, walk_shared_trees, NULL), BUDGET_FINISHED);
}

static void a_subterm_shared_at_two_depths_is_bound_at_each(void) {
  sketch_variable("h", "(-> int (-> real int) int)");
  sketch_add_term("M", doubled("m", 40));
  sketch_add_term("N", doubled("n", 40));
  assert_same_term(term_apply(KERNEL, sketch("(fun m (h M (fun u M)))"), sketch("n")),
                   sketch("(h N (fun u N))"));
}

/* fun x => h (fun y => h (... k ...) y y) x x: every level looks like an eta-redex, and none is. */
static void bind_around_near_redexes(void *unused) {
  (void)unused;
  sketch_variable("h", "(-> (-> int int) int int int)");
  sketch_add_term("inner", sketch("(fun m (+ k n))"));
  for (int level = 0; level < 60; level++) sketch_add_term("inner", sketch("(fun m (h inner m m))"));
  const Term *function = sketch("(fun k n inner)");
  assert_same_term(term_apply(KERNEL, function, sketch("k")), sketch("(fun n inner)"));
}

static void nested_near_redexes_stay_cheap(void) {
  assert_int_equal(stop_within(200000, bind_around_near_redexes, NULL), BUDGET_FINISHED);
}

static void nest_applications(void *count) {
  const Term *term = sketch("m");
  const Term *function = sketch("f");
  for (int i = 0; i < *(int *)count; i++) term = term_apply(KERNEL, function, term);
  assert_same_term(term_apply(KERNEL, term_lambda(KERNEL, sketch("m"), term), sketch("m")), computed(term));
}

static void double_a_type(void *count) {
  const Type *type = sketch_type("int");
  for (int i = 0; i < *(int *)count; i++) type = type_function(KERNEL, type, type);
}

static void depth_is_limited(void) {
  assert_int_equal(budget_run(BUDGET, nest_applications, &(int){BUDGET_DEPTH_LIMIT - 10}), BUDGET_FINISHED);
  assert_int_equal(budget_run(BUDGET, nest_applications, &(int){BUDGET_DEPTH_LIMIT}), BUDGET_TOO_DEEP);
  assert_int_equal(budget_run(BUDGET, double_a_type, &(int){15}), BUDGET_FINISHED);
  assert_int_equal(budget_run(BUDGET, double_a_type, &(int){64}), BUDGET_TOO_DEEP);
}

static void compare_often(void *pair) {
  const Term **terms = pair;
  for (int i = 0; i < 1000; i++) assert_same_term(terms[0], terms[1]);
}

static void large_types_are_paid_for(void) {
  const Type *type = sketch_type("'a");
  for (int i = 0; i < 15; i++) type = type_function(KERNEL, type, type);
  const Term *variable = term_variable(KERNEL, "z", type);
  const Term *pair[] = {variable, term_copy(KERNEL, variable)};
  assert_int_equal(stop_within(10000, compare_often, pair), BUDGET_OUT_OF_WORK);
}

static void make_a_variable(void *unused) {
  (void)unused;
  sketch_variable("z", "int");
}

static void variable_ids_never_wrap(void) {
  KERNEL->last_id = UINT32_MAX - 1;
  assert_int_equal(budget_run(BUDGET, make_a_variable, NULL), BUDGET_FINISHED);
  assert_int_equal(budget_run(BUDGET, make_a_variable, NULL), BUDGET_OUT_OF_WORK);
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(types_are_equal_by_former_and_variable),
      KERNEL_TEST(matching_binds_each_type_variable_once),
      KERNEL_TEST(ill_typed_terms_are_refused),
      KERNEL_TEST(null_gives_null),
      KERNEL_TEST(a_question_about_nothing_has_the_answer_no),
      KERNEL_TEST(a_call_has_its_constant_and_all_of_its_arguments),
      KERNEL_TEST(only_a_parameter_is_contracted_away),
      KERNEL_TEST(a_namesake_of_another_type_is_not_replaced),
      KERNEL_TEST(names_for_display_follow_the_users),
      KERNEL_TEST(loose_indices_are_refused_everywhere),
      KERNEL_TEST(equality_ignores_only_the_names_of_binders),
      KERNEL_TEST(substitution_is_simultaneous_and_typed),
      KERNEL_TEST(type_instantiation_captures_no_variable),
      KERNEL_TEST(a_copy_outlives_its_original),
      KERNEL_TEST(normal_forms_agree_with_the_reference),
      KERNEL_TEST(exponential_trees_stay_cheap),
      KERNEL_TEST(a_subterm_shared_at_two_depths_is_bound_at_each),
      KERNEL_TEST(nested_near_redexes_stay_cheap),
      KERNEL_TEST(depth_is_limited),
      KERNEL_TEST(large_types_are_paid_for),
      KERNEL_TEST(variable_ids_never_wrap),
  };
  return kernel_tests_run("kernel_terms", tests, ARRAY_LENGTH(tests));
}

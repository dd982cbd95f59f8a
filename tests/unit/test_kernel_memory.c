/* What keeps long proofs small: sets of hypotheses, runs of binders, and copying out of an arena. */
#include "kernel_fixture.h"

#include "kernel/promise.h"
#include "kernel/relocate.h"

static const Theorem *given(const Term *proposition) {
  return theorem_assume(KERNEL, proposition);
}

/* `theorem`, which now assumes those of `other` too. */
static const Theorem *joined(const Theorem *theorem, const Theorem *other) {
  return theorem_mp(KERNEL,
                    theorem_mp(KERNEL,
                               theorem_discharge(KERNEL, theorem_conclusion(other),
                                                 theorem_discharge(KERNEL, sketch("true"), theorem)),
                               other),
                    theorem_law(KERNEL, LAW_TRUTH));
}

static size_t occurrences(const Theorem *theorem, const Term *proposition) {
  size_t count = 0;
  for (size_t i = 0; i < theorem_hypothesis_count(theorem); i++)
    count += term_equal(KERNEL, theorem_hypothesis(theorem, i), proposition);
  return count;
}

static void hypotheses_are_a_set(void) {
  enum { COUNT = 40, ROUNDS = 400 };
  const Term *variables[COUNT];
  const Term *facts[COUNT];
  bool is_assumed[COUNT] = {false};
  for (size_t i = 0; i < COUNT; i++)
    facts[i] =
        term_unary(KERNEL, BUILTIN_NOT, variables[i] = term_variable(KERNEL, "b", sketch_type("bool")));
  const Theorem *theorem = theorem_law(KERNEL, LAW_TRUTH);
  for (int round = 0; round < ROUNDS; round++) {
    long chosen = draw_between(0, COUNT - 1);
    const Term *copy = term_copy(KERNEL, facts[chosen]);
    is_assumed[chosen] = draw_between(0, 2) > 0;
    theorem = is_assumed[chosen] ? joined(theorem, given(copy)) : theorem_discharge(KERNEL, copy, theorem);
    theorem = joined(theorem_law(KERNEL, LAW_TRUTH), theorem);
    for (size_t i = 0; i < COUNT; i++) {
      assert_int_equal(occurrences(theorem, facts[i]), is_assumed[i]);
      assert_int_equal(theorem_generalise(KERNEL, variables[i], theorem) == NULL, is_assumed[i]);
    }
  }
}

static void hypotheses_may_trade_places(void) {
  const Theorem *three = joined(joined(given(sketch("p")), given(sketch("q"))), given(sketch("r")));
  TermBinding bindings[] = {{sketch("p"), sketch("q")}, {sketch("q"), sketch("p")}};
  const Theorem *swapped = theorem_instantiate(KERNEL, &(Substitution){.terms = {bindings, 2, 2}}, three);
  assert_int_equal(theorem_hypothesis_count(swapped), 3);
  assert_true(occurrences(swapped, sketch("p")) && occurrences(swapped, sketch("q")) &&
              occurrences(swapped, sketch("r")));
}

static void one_more_hypothesis_costs_little(void) {
  enum { COUNT = 4000, BYTES_EACH = 2500 };
  const Term *truth = sketch("true");
  const Theorem *theorem = given(truth);
  size_t before = ARENA->total;
  for (int i = 0; i < COUNT; i++) theorem = joined(theorem, given(term_variable(KERNEL, "b", truth->type)));
  assert_int_equal(theorem_hypothesis_count(theorem), COUNT);
  assert_true(ARENA->total - before < (size_t)COUNT * BYTES_EACH);
}

#define RUN(...) ((Terms){(const Term *[]){__VA_ARGS__}, ARRAY_LENGTH(((const Term *[]){__VA_ARGS__})), 0})

static void a_run_of_variables_is_bound_as_one_by_one(void) {
  const Term *m = sketch("m");
  const Term *n = sketch("n");
  assert_same_term(
      term_forall_all(KERNEL, RUN(n, sketch("u"), m), sketch("(exists k (< (+ m k) n))")),
      term_unary(KERNEL, BUILTIN_FORALL, sketch("(fun n (forall u (forall m (exists k (< (+ m k) n)))))")));
  assert_same_term(term_forall_all(KERNEL, RUN(m, n), sketch("(< m n)")),
                   sketch("(forall (fun m (forall (< m))))"));
  assert_same_term(term_forall_all(KERNEL, RUN(m, m), sketch("(< m n)")),
                   sketch("(forall k (forall m (< m n)))"));
  KERNEL->last_id = m->id - 1;
  const Term *namesake = term_variable(KERNEL, "m", sketch_type("bool"));
  assert_true(term_has_variable(KERNEL, term_forall_all(KERNEL, RUN(m), namesake), namesake));
  assert_null(term_forall_all(KERNEL, RUN(m, sketch("1")), sketch("p")));
  assert_false(term_has_variable(KERNEL, m, NULL));
  assert_null(term_forall_all(KERNEL, RUN(m, NULL), sketch("p")));
  assert_null(term_forall_all(KERNEL, RUN(m), n));
  assert_null(term_forall_all(KERNEL, (Terms){0}, n));
  assert_null(term_forall_all(KERNEL, RUN(m), sketch("(fun k (< k m))")->body));
}

static void each_variable_of_a_run_must_be_free_in_no_hypothesis(void) {
  const Theorem *fact = theorem_specialise(KERNEL, given(sketch("(forall k (< k n))")), sketch("m"));
  assert_concludes(theorem_generalise_all(KERNEL, RUN(sketch("m"), sketch("k")), fact),
                   "(forall m (forall k (< m n)))");
  assert_null(theorem_generalise_all(KERNEL, RUN(sketch("m"), sketch("n")), fact));
  assert_null(theorem_generalise_all(KERNEL, RUN(sketch("n"), sketch("m")), fact));
  assert_null(theorem_generalise_all(KERNEL, RUN(sketch("m")), NULL));
  assert_null(theorem_abstract(KERNEL, NULL, given(sketch("(= m n)"))));
}

static void each_value_of_a_run_needs_a_forall_of_its_type(void) {
  const Term *one = sketch("1");
  const Theorem *fact = given(sketch("(forall f (forall m (exists n (< (f n) m))))"));
  const Theorem *instance = theorem_specialise_all(KERNEL, fact, RUN(sketch("(fun k (+ k m))"), sketch("n")));
  assert_concludes(instance, "(exists k (< (+ k m) n))");
  assert_int_equal(occurrences(instance, theorem_conclusion(fact)), 1);
  assert_null(theorem_specialise_all(KERNEL, fact, RUN(sketch("g"), sketch("u"))));
  assert_null(theorem_specialise_all(KERNEL, fact, RUN(sketch("g"), one, one)));
  assert_null(theorem_specialise_all(KERNEL, fact, RUN(sketch("g"), NULL)));
  assert_null(theorem_specialise_all(KERNEL, fact, RUN(sketch("g"), sketch("(fun k k)")->body)));
  assert_null(theorem_specialise_all(KERNEL, given(sketch("(forall (< m))")), RUN(one)));
  assert_null(theorem_specialise_all(KERNEL, given(sketch("(forall P)")), RUN(sketch("x"))));
  assert_null(theorem_specialise_all(KERNEL, NULL, (Terms){0}));
}

/* ---- Relocation ---- */

static Arena scratch;

static void enter_scratch(void) {
  scratch = (Arena){.budget = BUDGET};
  KERNEL->arena = &scratch;
}

static void leave_scratch(void) {
  KERNEL->arena = ARENA;
  arena_release(&scratch);
}

static void assert_outside_scratch(const Term *term) {
  assert_false(arena_owns(&scratch, term) || arena_owns(&scratch, term->name) ||
               arena_owns(&scratch, term->type));
  if (term->kind == TERM_NUMERAL) assert_false(arena_owns(&scratch, term->number));
  if (term->kind == TERM_LAMBDA) assert_outside_scratch(term->body);
  if (term->kind != TERM_APPLY) return;
  assert_outside_scratch(term->function);
  assert_outside_scratch(term->argument);
}

static void a_theorem_keeps_its_hypotheses_and_promises(void) {
  const Term *old = sketch("(forall k (< k 1234))");
  const Promise *promise = promise_make(KERNEL, old);
  const Promise *claim = promise_make(KERNEL, sketch("true"));
  const Theorem *truth = theorem_law(KERNEL, LAW_TRUTH);
  enter_scratch();
  const Theorem *theorem = joined(truth, theorem_cite(KERNEL, promise));
  for (int i = 0; i < 8; i++)
    theorem = joined(theorem, given(term_copy(KERNEL, sketch("(forall k (= (+ k %d) (+ k %d)))", i, i))));
  Relocation relocation = {.kernel = KERNEL, .keep = ARENA};
  const Theorem *kept = relocate_theorem(&relocation, theorem);
  assert_ptr_equal(relocate_theorem(&relocation, theorem), kept);
  assert_ptr_equal(relocate_term(&relocation, old), old);
  assert_null(relocate_theorem(&relocation, NULL));
  assert_int_equal(theorem_hypothesis_count(kept), 8);
  for (size_t i = 0; i < 8; i++) {
    assert_same_term(theorem_hypothesis(kept, i), theorem_hypothesis(theorem, i));
    assert_outside_scratch(theorem_hypothesis(kept, i));
  }
  leave_scratch();
  for (int i = 0; i < 8; i++) {
    const Theorem *same =
        theorem_generalise(KERNEL, sketch("k"), theorem_refl(KERNEL, sketch("(+ k %d)", i)));
    kept = theorem_mp(KERNEL, theorem_discharge(KERNEL, theorem_conclusion(same), kept), same);
  }
  assert_ptr_equal(fulfilment_use(promise_fulfil(KERNEL, ARENA, claim, kept), 0), promise);
}

static const Term *tower(const Term *base, int height) {
  for (; height > 0; height--) base = term_binary(KERNEL, BUILTIN_AND, base, base);
  return base;
}

/* What becomes of `term`, made anew, beside `model`, once so much is copied that the model counts. */
static const Term *relocated_beside(const Term *model, const Term *term) {
  enter_scratch();
  Relocation relocation = {.kernel = KERNEL, .keep = ARENA, .model = model};
  relocate_term(&relocation, tower(sketch("r"), 60));
  const Term *kept = relocate_term(&relocation, term_copy(KERNEL, term));
  assert_same_term(kept, term);
  leave_scratch();
  return kept;
}

static const Term *namesake(const Type *type) {
  return term_constant(KERNEL, define_abstract_constant(KERNEL, "c", type), type);
}

static void only_a_twin_in_the_model_stands_in(void) {
  const Type *truth = sketch_type("bool");
  const Term *first = namesake(truth);
  const Term *model = tower(first, 8);
  assert_ptr_equal(relocated_beside(model, model->argument), model->argument);
  const Term *other = tower(namesake(truth), 8);
  assert_int_equal(other->hash, model->hash);
  assert_ptr_not_equal(relocated_beside(model, other), model);
  const Term *bound = sketch("(fun k (< k 0))");
  assert_ptr_equal(relocated_beside(bound, bound), bound);
  assert_string_equal(relocated_beside(bound, sketch("(fun m (< m 0))"))->name, "m");
  const Term *sides = sketch("(= (fun k (< k 0)) (fun k (< k 1)))");
  assert_ptr_not_equal(relocated_beside(sides, sketch("(= (fun m (< m 0)) (fun k (< k 1)))")), sides);
  assert_ptr_not_equal(relocated_beside(sides, sketch("(= (fun k (< k 0)) (fun m (< m 1)))")), sides);
}

static void a_part_with_other_names_stays_so_inside_a_larger_one(void) {
  const Term *model = term_unary(KERNEL, BUILTIN_NOT, tower(sketch("(forall k (< k 0))"), 4));
  enter_scratch();
  Relocation relocation = {.kernel = KERNEL, .keep = ARENA, .model = model};
  relocate_term(&relocation, tower(sketch("r"), 60));
  const Term *part = tower(sketch("(forall m (< m 0))"), 4);
  relocate_term(&relocation, part);
  assert_ptr_not_equal(relocate_term(&relocation, term_unary(KERNEL, BUILTIN_NOT, part)), model);
  leave_scratch();
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(hypotheses_are_a_set),
      KERNEL_TEST(hypotheses_may_trade_places),
      KERNEL_TEST(one_more_hypothesis_costs_little),
      KERNEL_TEST(a_run_of_variables_is_bound_as_one_by_one),
      KERNEL_TEST(each_variable_of_a_run_must_be_free_in_no_hypothesis),
      KERNEL_TEST(each_value_of_a_run_needs_a_forall_of_its_type),
      KERNEL_TEST(a_theorem_keeps_its_hypotheses_and_promises),
      KERNEL_TEST(only_a_twin_in_the_model_stands_in),
      KERNEL_TEST(a_part_with_other_names_stays_so_inside_a_larger_one),
  };
  return kernel_tests_run("kernel_memory", tests, ARRAY_LENGTH(tests));
}

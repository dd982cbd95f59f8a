/* The inference rules and promises: each side condition, met and missed. */
#include "kernel_fixture.h"

#include "kernel/arithmetic.h"
#include "kernel/promise.h"

static const Theorem *given(const char *text) {
  return theorem_assume(KERNEL, sketch("%s", text));
}

static void assume_takes_propositions_only(void) {
  assert_concludes(given("p"), "p");
  assert_same_term(theorem_hypothesis(given("p"), 0), sketch("p"));
  assert_null(theorem_hypothesis(given("p"), 1));
  assert_null(given("m"));
  assert_null(given("P"));
}

static void symmetry_needs_an_equation(void) {
  assert_concludes(theorem_refl(KERNEL, sketch("f")), "(= f f)");
  assert_concludes(theorem_symm(KERNEL, given("(= m n)")), "(= n m)");
  assert_null(theorem_symm(KERNEL, given("(< m n)")));
  sketch_add_constant(define_abstract_constant(KERNEL, "=", sketch_type("(-> 'a 'a bool)")));
  assert_null(theorem_symm(KERNEL, given("(= m n)")));
}

static void transitivity_needs_one_middle_term(void) {
  assert_concludes(theorem_trans(KERNEL, given("(= k m)"), given("(= m n)")), "(= k n)");
  assert_null(theorem_trans(KERNEL, given("(= k m)"), given("(= n m)")));
  assert_null(theorem_trans(KERNEL, given("(= k 1)"), given("(= 1.0 u)")));
  assert_null(theorem_trans(KERNEL, given("(< k m)"), given("(= m n)")));
  assert_null(theorem_trans(KERNEL, given("(= k m)"), given("(< m n)")));
}

static void congruence_needs_equations_that_fit(void) {
  assert_concludes(theorem_congruence(KERNEL, given("(= f g)"), given("(= m n)")), "(= (f m) (g n))");
  assert_concludes(theorem_congruence(KERNEL, given("(= f (fun k k))"), given("(= m n)")), "(= (f m) n)");
  assert_null(theorem_congruence(KERNEL, given("(= f g)"), given("(= u v)")));
  assert_null(theorem_congruence(KERNEL, given("(= k k)"), given("(= m n)")));
  assert_null(theorem_congruence(KERNEL, given("(< f g)"), given("(= m n)")));
  assert_null(theorem_congruence(KERNEL, given("(= f g)"), given("(< m n)")));
}

static void abstraction_needs_a_variable_free_in_no_hypothesis(void) {
  const Theorem *pointwise = theorem_specialise(KERNEL, given("(forall m (= (f m) (g m)))"), sketch("m"));
  assert_concludes(theorem_abstract(KERNEL, sketch("m"), pointwise), "(= f g)");
  assert_null(theorem_abstract(KERNEL, sketch("f"), pointwise));
  assert_null(theorem_abstract(KERNEL, sketch("1"), pointwise));
  assert_null(theorem_abstract(KERNEL, sketch("m"), given("(= (f m) (g m))")));
  assert_null(theorem_abstract(KERNEL, sketch("k"), given("(< m n)")));
}

static void detachment_needs_the_left_side(void) {
  assert_concludes(theorem_convert(KERNEL, given("(= p q)"), given("p")), "q");
  assert_null(theorem_convert(KERNEL, given("(= p q)"), given("q")));
  assert_null(theorem_convert(KERNEL, given("(or p q)"), given("p")));
  assert_concludes(theorem_mp(KERNEL, given("(-> p q)"), given("p")), "q");
  assert_null(theorem_mp(KERNEL, given("(-> p q)"), given("q")));
  assert_null(theorem_mp(KERNEL, given("(or p q)"), given("p")));
}

static void discharge_removes_that_hypothesis_only(void) {
  const Theorem *both = theorem_mp(KERNEL, given("(-> p q)"), given("p"));
  const Theorem *one = theorem_discharge(KERNEL, sketch("p"), both);
  assert_concludes(one, "(-> p q)");
  assert_int_equal(theorem_hypothesis_count(one), 1);
  assert_same_term(theorem_hypothesis(one, 0), sketch("(-> p q)"));
  assert_int_equal(theorem_hypothesis_count(both), 2);
  assert_int_equal(theorem_hypothesis_count(theorem_discharge(KERNEL, sketch("r"), both)), 2);
  assert_null(theorem_discharge(KERNEL, sketch("m"), both));
}

static void generalisation_needs_a_variable_free_in_no_hypothesis(void) {
  const Theorem *fact = theorem_mp(KERNEL, given("(-> p (forall k (< k n)))"), given("p"));
  assert_concludes(theorem_generalise(KERNEL, sketch("k"), theorem_specialise(KERNEL, fact, sketch("(f k)"))),
                   "(forall m (< (f m) n))");
  assert_null(theorem_generalise(KERNEL, sketch("n"), fact));
  assert_null(theorem_generalise(KERNEL, sketch("p"), fact));
  assert_null(theorem_generalise(KERNEL, term_copy(KERNEL, sketch("n")), fact));
  assert_null(theorem_generalise(KERNEL, sketch("true"), fact));
}

static void specialisation_needs_a_forall_and_captures_nothing(void) {
  const Theorem *unbounded = given("(forall m (exists n (< m n)))");
  assert_concludes(theorem_specialise(KERNEL, unbounded, sketch("n")), "(exists k (< n k))");
  assert_null(theorem_specialise(KERNEL, unbounded, sketch("u")));
  assert_null(theorem_specialise(KERNEL, given("(exists m (< m n))"), sketch("n")));
}

static void instantiation_reaches_the_hypotheses(void) {
  TypeBinding type = {sketch_type("'a"), sketch_type("int")};
  TermBinding terms[] = {{sketch("x"), sketch("1")}, {sketch("y"), sketch("2")}};
  const Theorem *fact = theorem_symm(KERNEL, given("(= x y)"));
  const Theorem *instance = theorem_instantiate(KERNEL, &(Substitution){{&type, 1, 1}, {terms, 2, 2}}, fact);
  assert_concludes(instance, "(= 2 1)");
  assert_same_term(theorem_hypothesis(instance, 0), sketch("(= 1 2)"));
  assert_null(theorem_instantiate(KERNEL, &(Substitution){.terms = {terms, 2, 2}}, fact));
}

static void hypotheses_that_merge_are_discharged_together(void) {
  TermBinding binding = {sketch("k"), sketch("n")};
  const Theorem *fact = theorem_trans(KERNEL, given("(= k n)"), given("(= n k)"));
  fact = theorem_instantiate(KERNEL, &(Substitution){.terms = {&binding, 1, 1}}, fact);
  assert_int_equal(theorem_hypothesis_count(theorem_discharge(KERNEL, sketch("(= n n)"), fact)), 0);
}

static void every_rule_passes_null_on(void) {
  const Theorem *fact = given("(= p q)");
  Substitution identity = {0};
  const Theorem *results[] = {theorem_assume(KERNEL, NULL),
                              theorem_refl(KERNEL, NULL),
                              theorem_symm(KERNEL, NULL),
                              theorem_trans(KERNEL, fact, NULL),
                              theorem_trans(KERNEL, NULL, fact),
                              theorem_congruence(KERNEL, fact, NULL),
                              theorem_abstract(KERNEL, NULL, fact),
                              theorem_abstract(KERNEL, sketch("m"), NULL),
                              theorem_convert(KERNEL, fact, NULL),
                              theorem_mp(KERNEL, given("(-> p q)"), NULL),
                              theorem_discharge(KERNEL, NULL, fact),
                              theorem_discharge(KERNEL, sketch("p"), NULL),
                              theorem_generalise(KERNEL, NULL, fact),
                              theorem_specialise(KERNEL, given("(forall P)"), NULL),
                              theorem_instantiate(KERNEL, NULL, fact),
                              theorem_instantiate(KERNEL, &identity, NULL),
                              theorem_law(KERNEL, LAW_COUNT),
                              theorem_law(KERNEL, (Law)INT32_MAX),
                              theorem_generalise(KERNEL, sketch("m"), NULL),
                              theorem_cite(KERNEL, NULL),
                              theorem_definition(KERNEL, NULL),
                              theorem_induction(KERNEL, NULL),
                              theorem_ring(KERNEL, NULL, sketch("m")),
                              theorem_compute(KERNEL, NULL, NULL, NULL)};
  for (size_t i = 0; i < ARRAY_LENGTH(results); i++) assert_null(results[i]);
}

/* ---- Promises ---- */

static const Promise *promised(const char *text) {
  return promise_make(KERNEL, sketch("%s", text));
}

static const Theorem *cited(const char *text) {
  return theorem_cite(KERNEL, promised(text));
}

/* The hypotheses of `theorem`, and the promises under it. */
static size_t debts(const Theorem *theorem) {
  assert_non_null(theorem);
  size_t hypotheses = theorem_hypothesis_count(theorem);
  while (theorem_hypothesis_count(theorem))
    theorem = theorem_discharge(KERNEL, theorem_hypothesis(theorem, 0), theorem);
  const Promise *promise = promise_make(KERNEL, theorem_conclusion(theorem));
  return hypotheses + fulfilment_use_count(promise_fulfil(KERNEL, ARENA, promise, theorem));
}

static void assert_rules_keep_debts(const Theorem *(*premise)(const char *text)) {
  assert_int_equal(debts(theorem_symm(KERNEL, premise("(= 1 2)"))), 1);
  assert_int_equal(debts(theorem_trans(KERNEL, premise("(= 1 2)"), premise("(= 2 3)"))), 2);
  assert_int_equal(debts(theorem_congruence(KERNEL, premise("(= (+ 1) (+ 2))"), premise("(= 2 3)"))), 2);
  assert_int_equal(debts(theorem_abstract(KERNEL, sketch("m"), premise("(= 1 2)"))), 1);
  assert_int_equal(debts(theorem_convert(KERNEL, premise("(= true false)"), premise("true"))), 2);
  assert_int_equal(debts(theorem_mp(KERNEL, premise("(-> true false)"), premise("true"))), 2);
  assert_int_equal(debts(theorem_discharge(KERNEL, sketch("true"), premise("false"))), 1);
  assert_int_equal(debts(theorem_generalise(KERNEL, sketch("m"), premise("false"))), 1);
  assert_int_equal(debts(theorem_specialise(KERNEL, premise("(forall p p)"), sketch("false"))), 1);
  assert_int_equal(debts(theorem_instantiate(KERNEL, &(Substitution){0}, premise("false"))), 1);
  const Theorem *facts[] = {premise("(< 1 0)"), premise("(< 2 0)"), premise("(< 3 0)")};
  const Number *one = number_from_long(ARENA, 1);
  assert_int_equal(debts(theorem_linear(KERNEL, 3, facts, (const Number *[]){one, one, one})), 3);
}

static void every_rule_keeps_hypotheses_and_promises(void) {
  assert_rules_keep_debts(given);
  assert_rules_keep_debts(cited);
}

static void a_promise_is_a_closed_proposition(void) {
  assert_concludes(cited("(forall x (= x x))"), "(forall y (= y y))");
  assert_null(promised("(= x x)"));
  assert_null(promised("1"));
  assert_null(promise_make(KERNEL, sketch("(fun p p)")->body));
}

static void fulfilment_needs_the_statement_and_no_hypothesis(void) {
  const Promise *promise = promised("(= 1 1)");
  assert_non_null(promise_fulfil(KERNEL, ARENA, promise, theorem_refl(KERNEL, sketch("1"))));
  assert_null(promise_fulfil(KERNEL, ARENA, promise, theorem_refl(KERNEL, sketch("2"))));
  assert_null(promise_fulfil(KERNEL, ARENA, promise, given("(= 1 1)")));
  assert_null(promise_fulfil(KERNEL, ARENA, promise, NULL));
  assert_null(fulfilment_use(NULL, 0));
  assert_null(promise_fulfil(KERNEL, ARENA, NULL, theorem_refl(KERNEL, sketch("1"))));
  const Theorem *instance = theorem_generalise(KERNEL, sketch("m"), theorem_refl(KERNEL, sketch("m")));
  assert_null(promise_fulfil(KERNEL, ARENA, promised("(forall x (= x x))"), instance));
}

/* The verdict that it starts with must not matter. */
static Standing resting_on(const Promise *promise, const Promise *support) {
  return (Standing){promise, promise_fulfil(KERNEL, ARENA, promise, theorem_cite(KERNEL, support)), true};
}

static void the_judge_follows_chains_and_refuses_the_rest(void) {
  const Promise *p[10];
  for (size_t i = 0; i < ARRAY_LENGTH(p); i++) p[i] = promised("true");
  const Fulfilment *outright = promise_fulfil(KERNEL, ARENA, p[0], theorem_law(KERNEL, LAW_TRUTH));
  Standing entries[] = {
      {p[0], outright, false}, resting_on(p[1], p[0]), /* proved */
      {p[2], NULL, true},      resting_on(p[3], p[2]), /* admitted, and its user */
      resting_on(p[4], p[5]),  resting_on(p[5], p[4]), /* a cycle */
      resting_on(p[6], p[6]),                          /* its own user */
      {p[7], outright, true},                          /* another's fulfilment */
      resting_on(p[8], p[9]),                          /* on one that is not listed */
  };
  promises_judge(ARENA, entries, ARRAY_LENGTH(entries));
  for (size_t i = 0; i < ARRAY_LENGTH(entries); i++) assert_int_equal(entries[i].proved, i < 2);
}

static void a_long_proof_lists_each_promise_once(void) {
  const Theorem *first = cited("(= 1 1)");
  const Theorem *chain = cited("(= 1 1)");
  for (int i = 0; i < 150000; i++) chain = theorem_trans(KERNEL, theorem_trans(KERNEL, chain, first), chain);
  assert_int_equal(debts(chain), 2);
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(assume_takes_propositions_only),
      KERNEL_TEST(symmetry_needs_an_equation),
      KERNEL_TEST(transitivity_needs_one_middle_term),
      KERNEL_TEST(congruence_needs_equations_that_fit),
      KERNEL_TEST(abstraction_needs_a_variable_free_in_no_hypothesis),
      KERNEL_TEST(detachment_needs_the_left_side),
      KERNEL_TEST(discharge_removes_that_hypothesis_only),
      KERNEL_TEST(generalisation_needs_a_variable_free_in_no_hypothesis),
      KERNEL_TEST(specialisation_needs_a_forall_and_captures_nothing),
      KERNEL_TEST(instantiation_reaches_the_hypotheses),
      KERNEL_TEST(hypotheses_that_merge_are_discharged_together),
      KERNEL_TEST(every_rule_passes_null_on),
      KERNEL_TEST(every_rule_keeps_hypotheses_and_promises),
      KERNEL_TEST(a_promise_is_a_closed_proposition),
      KERNEL_TEST(fulfilment_needs_the_statement_and_no_hypothesis),
      KERNEL_TEST(the_judge_follows_chains_and_refuses_the_rest),
      KERNEL_TEST(a_long_proof_lists_each_promise_once),
  };
  return kernel_tests_run("kernel_rules", tests, ARRAY_LENGTH(tests));
}

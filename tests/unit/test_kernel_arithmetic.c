/* Polynomials and linear certificates, against evaluation. */
#include "kernel_fixture.h"

#include "kernel/arithmetic.h"

static bool by_ring(const char *left, const char *right) {
  const Theorem *theorem = theorem_ring(KERNEL, sketch("%s", left), sketch("%s", right));
  if (theorem) assert_same_term(theorem_conclusion(theorem), sketch("(= %s %s)", left, right));
  return theorem != NULL;
}

static void ring_proves_identities(void) {
  assert_true(by_ring("(* (+ m n) (- m n))", "(- (^ m 2) (^ n 2))"));
  assert_true(by_ring("(to_real (* 2 m))", "(/ (to_real m) 0.5)"));
  assert_true(by_ring("(/ (+ u v) w)", "(+ (/ u w) (/ v w))"));
  assert_true(by_ring("(/ u (- v v))", "0.0"));
  assert_true(by_ring("(^ m -3)", "1"));
}

static void ring_proves_nothing_else(void) {
  assert_false(by_ring("(/ u u)", "1.0"));
  assert_false(by_ring("(* (/ 1.0 u) u)", "1.0"));
  assert_false(by_ring("(* 2 (div m 2))", "m"));
  assert_false(by_ring("(to_real (floor u))", "u"));
  assert_false(by_ring("(^ m (+ n 1))", "(* m (^ m n))"));
  assert_false(by_ring("(^ m 18446744073709551617)", "m"));
  assert_false(by_ring("(^ m 4294967296)", "1"));
  assert_false(by_ring("(+ p q)", "(+ q p)"));
  assert_false(by_ring("p", "p"));
  assert_false(by_ring("1", "1.0"));
  Terms atoms = {0};
  polynomial_of(KERNEL, &atoms, sketch("(+ p q)"));
  assert_int_equal(atoms.count, 1);
  sketch_add_constant(define_abstract_constant(KERNEL, "+", sketch_type("(-> 'num 'num 'num)")));
  assert_false(by_ring("(+ m n)", "(+ n m)"));
}

static const char *draw_expression(bool is_real, int depth) {
  long choice = draw_between(0, depth > 0 ? 9 : 1);
  if (choice == 0) return text_format(ARENA, is_real ? "%ld.5" : "%ld", draw_between(-3, 3));
  if (choice == 1) return is_real ? "u" : draw_between(0, 1) ? "m" : "n";
  const char *left = draw_expression(choice == 2 ? !is_real : is_real, depth - 1);
  if (choice == 2) return text_format(ARENA, "(%s %s)", is_real ? "to_real" : "floor", left);
  if (choice == 3) return text_format(ARENA, "(negate %s)", left);
  if (choice == 4) return text_format(ARENA, "(^ %s %ld)", left, draw_between(-1, 3));
  const char *operators[] = {"+", "-", "*", is_real ? "/" : "div", is_real ? "+" : "mod"};
  return text_format(ARENA, "(%s %s %s)", operators[choice - 5], left, draw_expression(is_real, depth - 1));
}

static const Term *value_at(const Term *term, const Term *const *point) {
  TermBinding bindings[] = {{sketch("m"), point[0]}, {sketch("n"), point[1]}, {sketch("u"), point[2]}};
  return computed(term_substitute(KERNEL, &(Substitution){.terms = {bindings, 3, 3}}, term));
}

static const Number *polynomial_at(Polynomial polynomial, const Terms *atoms, const Term *const *point) {
  const Number *sum = number_from_long(ARENA, 0);
  for (const Monomial *each = polynomial.items; polynomial.count > 0; polynomial.count--, each++) {
    const Number *product = each->coefficient;
    assert_int_not_equal(number_sign(product), 0);
    for (size_t i = 0; i < each->degree; i++)
      product = number_multiply(ARENA, product, value_at(atoms->items[each->factors[i]], point)->number);
    sum = number_add(ARENA, sum, product);
  }
  return sum;
}

static void a_polynomial_has_the_value_of_its_term(void) {
  for (int round = 0; round < 2000; round++) {
    const Term *term = sketch("%s", draw_expression(round % 2, 4));
    const Term *point[] = {sketch("%ld", draw_between(-3, 3)), sketch("%ld", draw_between(-3, 3)),
                           sketch("%ld.%ld", draw_between(-2, 2), 5 * draw_between(0, 1))};
    Terms atoms = {0};
    Polynomial polynomial = polynomial_of(KERNEL, &atoms, term);
    assert_true(number_equal(polynomial_at(polynomial, &atoms, point), value_at(term, point)->number));
  }
}

static void assert_constraint_is_exact(const Term *proposition) {
  Terms atoms = {0};
  Constraint constraint;
  assert_true(constraint_of(KERNEL, &atoms, proposition, &constraint));
  for (int i = 0; i < 7 * 7; i++) {
    const Term *point[] = {sketch("%d", i % 7 - 3), sketch("%d", i / 7 - 3), sketch("0.25")};
    int sign = number_sign(polynomial_at(constraint.polynomial, &atoms, point));
    bool holds =
        constraint.relation == RELATION_ZERO ? sign == 0 : sign >= (constraint.relation == RELATION_POSITIVE);
    assert_same_term(value_at(proposition, point), term_bool(KERNEL, holds));
  }
}

static void tightening_keeps_exactly_the_whole_solutions(void) {
  const char *relations[] = {"<", "<=", "="};
  const char *seconds[] = {"(to_real n)", "(to_real (* m n))", "u"};
  for (int round = 0; round < 300; round++) {
    const char *relation = relations[round % 3];
    const char *claim = text_format(ARENA, "(%s (* %ld.0 (to_real m)) (+ (* %ld.%ld %s) (/ %ld.0 4.0)))",
                                    relation, draw_between(-4, 4), draw_between(-4, 4),
                                    5 * draw_between(0, 1), seconds[round / 3 % 3], draw_between(-16, 16));
    assert_constraint_is_exact(sketch("%s", claim));
    if (relation[0] == '<') assert_constraint_is_exact(sketch("(not %s)", claim));
  }
}

static bool refutes(const char *first, const char *first_weight, const char *second,
                    const char *second_weight) {
  const Theorem *facts[] = {theorem_assume(KERNEL, sketch("%s", first)),
                            theorem_assume(KERNEL, sketch("%s", second))};
  const Number *weights[] = {sketch("%s", first_weight)->number, sketch("%s", second_weight)->number};
  const Theorem *theorem = theorem_linear(KERNEL, 2, facts, weights);
  if (theorem) assert_concludes(theorem, "false");
  return theorem != NULL;
}

static void true_certificates_are_accepted(void) {
  assert_true(refutes("(< u v)", "1", "(<= v u)", "1"));
  assert_true(refutes("(< u v)", "0.5", "(not (< u v))", "0.5"));
  assert_true(refutes("(= u 1.0)", "-1", "(= u 2.0)", "1"));
  assert_true(refutes("(< 0 m)", "1", "(< m 1)", "1"));
  assert_true(refutes("(<= 1 (* 2 m))", "1", "(<= (* 2 m) 1)", "1"));
}

static void forged_certificates_are_refused(void) {
  assert_false(refutes("(<= u v)", "1", "(<= v u)", "1"));
  assert_false(refutes("(< u v)", "1", "(<= v u)", "2"));
  assert_false(refutes("(< u v)", "1", "(< u v)", "-1"));
  assert_false(refutes("(< u v)", "0", "(= u u)", "1"));
  assert_false(refutes("(= u v)", "1", "(= v u)", "1"));
  assert_false(refutes("(< 0.0 u)", "1", "(< u 1.0)", "1"));
  assert_false(refutes("(not (= m n))", "1", "(< m n)", "1"));
  assert_false(refutes("(not (not (< u v)))", "1", "(< u v)", "1"));
  assert_false(refutes("(< p q)", "1", "(< q p)", "1"));
  assert_false(refutes("(< x y)", "1", "(< y x)", "1"));
  assert_false(refutes("(< u v)", "1", "(and (< v u) p)", "1"));
  assert_false(constraint_of(KERNEL, &(Terms){0}, sketch("(fun m (< m m))")->body, &(Constraint){0}));
  assert_null(theorem_linear(KERNEL, 0, NULL, NULL));
  const Theorem *absurd = theorem_assume(KERNEL, sketch("(< 1 0)"));
  assert_null(theorem_linear(KERNEL, 1, &absurd, (const Number *[]){NULL}));
  assert_null(theorem_linear(KERNEL, 1, (const Theorem *[]){NULL}, (const Number *[]){sketch("1")->number}));
}

static void no_certificate_refutes_facts_that_have_a_solution(void) {
  const char *forms[] = {"(< %s)", "(<= %s)", "(= %s)", "(not (< %s))", "(not (<= %s))"};
  size_t accepted = 0;
  for (int round = 0; round < 4000; round++) {
    const char *facts[2];
    for (int i = 0; i < 2; i++) {
      const char *form = forms[draw_between(0, 4)];
      facts[i] = text_format(ARENA, "%.*s(* %ld m) %ld%s", (int)strcspn(form, "%"), form, draw_between(-2, 2),
                             draw_between(-3, 3), strchr(form, '%') + 2);
    }
    const char *weights[] = {"-1", "0", "1", "1", "2"};
    if (!refutes(facts[0], weights[draw_between(0, 4)], facts[1], weights[draw_between(0, 4)])) continue;
    accepted++;
    const Term *both = sketch("(fun m (and %s %s))", facts[0], facts[1]);
    for (int m = -5; m <= 5; m++)
      assert_same_term(computed(term_apply(KERNEL, both, sketch("%d", m))), sketch("false"));
  }
  assert_true(accepted > 100);
}

static void a_quotient_from_another_basis_is_read_alike(void) {
  Kernel other = *KERNEL;
  basis_create(&other);
  Terms atoms = {0};
  Constraint constraint;
  assert_true(constraint_of(&other, &atoms, sketch("(< 0.0 (/ 2.0 u))"), &constraint));
  assert_same_term(atoms.items[atoms.count - 1], sketch("(/ 1.0 u)"));
}

static void normalise_task(void *term) {
  polynomial_of(KERNEL, &(Terms){0}, term);
}

static void normalisation_respects_sharing_and_the_budget(void) {
  sketch_add_term("sum", sketch("m"));
  for (int i = 0; i < 200; i++) sketch_add_term("sum", sketch("(+ sum sum)"));
  assert_true(by_ring("sum", "(* (^ 2 200) m)"));
  const char *runaways[] = {"(^ (^ (+ (+ k m) n) 64) 64)", "(^ (^ (^ (^ (^ (^ m 64) 64) 64) 64) 64) 64)"};
  for (size_t i = 0; i < ARRAY_LENGTH(runaways); i++)
    assert_int_equal(stop_within(1000000, normalise_task, sketch("%s", runaways[i])), BUDGET_OUT_OF_WORK);
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(ring_proves_identities),
      KERNEL_TEST(ring_proves_nothing_else),
      KERNEL_TEST(a_polynomial_has_the_value_of_its_term),
      KERNEL_TEST(tightening_keeps_exactly_the_whole_solutions),
      KERNEL_TEST(true_certificates_are_accepted),
      KERNEL_TEST(forged_certificates_are_refused),
      KERNEL_TEST(no_certificate_refutes_facts_that_have_a_solution),
      KERNEL_TEST(a_quotient_from_another_basis_is_read_alike),
      KERNEL_TEST(normalisation_respects_sharing_and_the_budget),
  };
  return kernel_tests_run("kernel_arithmetic", tests, ARRAY_LENGTH(tests));
}

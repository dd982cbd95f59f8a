/* No hash decides anything: terms and types with equal hashes are still told apart. */
#include "kernel_fixture.h"

#include "base/map.h"

typedef const Term *Maker(long number);

typedef struct Twins {
  const Term *first, *second;
} Twins;

/* Hashes have 32 bits, so some two of this many random things have the same. */
enum { TRIES = 400000 };

static long scattered(void) {
  return draw_between(0, INT32_MAX - 1);
}

static Twins colliding(Maker *make, bool in_type) {
  Map seen = {0};
  for (long i = 0; i < TRIES; i++) {
    long number = scattered();
    if (!map_add(ARENA, &seen, ARENA, (uintptr_t)number)) continue;
    const Term *term = make(number);
    uint32_t hash = in_type ? term->type->hash : term->hash;
    const Term *twin = map_get(&seen, KERNEL, hash);
    if (twin) return (Twins){twin, term};
    map_put(ARENA, &seen, KERNEL, hash, term);
  }
  fail_msg("no two hashes were equal");
  return (Twins){term_bool(KERNEL, true), term_bool(KERNEL, false)};
}

static const Term *numeral(long number) {
  return term_numeral(KERNEL, number_from_long(ARENA, number), type_basic(KERNEL, TYPE_INT));
}

static const Term *name_literal(long number) {
  return term_name_literal(KERNEL, text_format(ARENA, "%ld", number));
}

static const Term *variable(long number) {
  KERNEL->last_id = (uint32_t)number;
  return term_variable(KERNEL, "x", type_basic(KERNEL, TYPE_INT));
}

static const Term *numeral_or_variable(long number) {
  return number % 2 ? numeral(number) : variable(number);
}

static void assert_told_apart(Twins twins) {
  assert_int_equal(twins.first->hash, twins.second->hash);
  assert_false(term_equal(KERNEL, twins.first, twins.second));
  assert_false(term_equal(KERNEL, twins.second, twins.first));
}

static void leaves_with_one_hash_differ(void) {
  assert_told_apart(colliding(numeral, false));
  assert_told_apart(colliding(name_literal, false));
  assert_told_apart(colliding(variable, false));
  Twins twins = colliding(numeral_or_variable, false);
  for (int i = 0; i < 4 && twins.first->kind == twins.second->kind; i++)
    twins = colliding(numeral_or_variable, false);
  assert_int_not_equal(twins.first->kind, twins.second->kind);
  assert_told_apart(twins);
}

static const Type *named_type(const char *name) {
  return define_abstract_type(KERNEL, name, &(Types){0})->generic;
}

static const Term *named_constant(const char *name, const Type *type) {
  return term_constant(KERNEL, define_abstract_constant(KERNEL, name, type), type);
}

static void namesakes_differ_wherever_they_stand(void) {
  const Type *truth = sketch_type("bool");
  Twins twins = {named_constant("c", truth), named_constant("c", truth)};
  sketch_add_term("one", twins.first);
  sketch_add_term("other", twins.second);
  assert_told_apart(twins);
  assert_told_apart((Twins){sketch("(not one)"), sketch("(not other)")});
  assert_told_apart((Twins){sketch("(and one p)"), sketch("(and other p)")});
  assert_told_apart((Twins){sketch("(fun m one)"), sketch("(fun m other)")});

  const Theorem *both = theorem_trans(KERNEL, theorem_assume(KERNEL, sketch("(= one true)")),
                                      theorem_refl(KERNEL, sketch("true")));
  both = theorem_congruence(KERNEL, theorem_refl(KERNEL, sketch("(fun p q (and p q))")), both);
  both = theorem_congruence(KERNEL, both, theorem_assume(KERNEL, sketch("(= other true)")));
  assert_int_equal(theorem_hypothesis_count(both), 2);
}

static void assert_types_differ(const Type *first, const Type *second) {
  assert_int_equal(first->hash, second->hash);
  assert_false(type_equal(first, second));
  assert_false(type_equal(type_function(KERNEL, first, first), type_function(KERNEL, first, second)));
  const Constant *any = define_abstract_constant(KERNEL, "any", sketch_type("'a"));
  assert_told_apart((Twins){term_constant(KERNEL, any, first), term_constant(KERNEL, any, second)});
}

static const Term *of_type(const Type *type) {
  KERNEL->last_id = 0;
  return term_variable(KERNEL, "x", type);
}

static const Term *of_named_variable(long number) {
  return of_type(type_variable(KERNEL, text_format(ARENA, "'%ld", number)));
}

static const Term *of_unknown(long number) {
  KERNEL->last_id = (uint32_t)number;
  return of_type(type_unknown(KERNEL, "'a"));
}

static void assert_colliding_types_differ(Maker *make) {
  Twins twins = colliding(make, true);
  assert_types_differ(twins.first->type, twins.second->type);
}

static void types_with_one_hash_differ(void) {
  assert_types_differ(named_type("t"), named_type("t"));
  assert_colliding_types_differ(of_named_variable);
  assert_colliding_types_differ(of_unknown);
}

static void a_body_is_not_reused_at_a_type_with_the_same_hash(void) {
  sketch_function("P", 1, 0, "(fun x (forall y (= x y)))");
  sketch_add_term("a", term_variable(KERNEL, "a", named_type("t")));
  sketch_add_term("b", term_variable(KERNEL, "b", named_type("t")));
  assert_computes("(and (P a) (P b))", "(and (forall (= a)) (forall (= b)))");
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(leaves_with_one_hash_differ),
      KERNEL_TEST(namesakes_differ_wherever_they_stand),
      KERNEL_TEST(types_with_one_hash_differ),
      KERNEL_TEST(a_body_is_not_reused_at_a_type_with_the_same_hash),
  };
  return kernel_tests_run("kernel_collisions", tests, ARRAY_LENGTH(tests));
}

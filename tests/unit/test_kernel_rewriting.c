/* `compute` against plain rewriting, on seeded random terms. The reference rewrites outside in, by name, with
 * nothing but substitution, the bodies of definitions and machine integers. */
#include "kernel_fixture.h"

#include <stdlib.h>

/* ---- The reference ---- */

static const Term *rewritten(const Term *term);

static long integer_of(const Term *term) {
  long value = 0;
  term = rewritten(term);
  assert_true(term->kind == TERM_NUMERAL && number_to_long(term->number, &value));
  return value;
}

static bool truth_of(const Term *term) {
  return term_is(rewritten(term), BUILTIN_TRUE, NULL);
}

static bool are_same_values(const Term *left, const Term *right) {
  left = rewritten(left);
  right = rewritten(right);
  if (left->kind == TERM_NUMERAL) return integer_of(left) == integer_of(right);
  if (term_head(left)->constant != term_head(right)->constant) return false;
  for (; left->kind == TERM_APPLY; left = left->function, right = right->function)
    if (!are_same_values(left->argument, right->argument)) return false;
  return true;
}

static long remainder_of(long dividend, long divisor) {
  return divisor == 0 ? dividend : (dividend % divisor + labs(divisor)) % labs(divisor);
}

static long power_of(long base, long exponent) {
  return exponent > 0 ? base * power_of(base, exponent - 1) : 1;
}

static const Term *calculated(Builtin builtin, long left, long right) {
  switch (builtin) {
  case BUILTIN_ADD: return sketch("%ld", left + right);
  case BUILTIN_SUBTRACT: return sketch("%ld", left - right);
  case BUILTIN_MULTIPLY: return sketch("%ld", left * right);
  case BUILTIN_NEGATE: return sketch("%ld", -left);
  case BUILTIN_POWER: return sketch("%ld", power_of(left, right));
  case BUILTIN_DIV: return sketch("%ld", right == 0 ? 0 : (left - remainder_of(left, right)) / right);
  case BUILTIN_MOD: return sketch("%ld", remainder_of(left, right));
  default: return term_bool(KERNEL, builtin == BUILTIN_LESS ? left < right : left <= right);
  }
}

static const Term *builtin_value(Builtin builtin, const Term *first, const Term *last) {
  switch (builtin) {
  case BUILTIN_NOT: return term_bool(KERNEL, !truth_of(first));
  case BUILTIN_AND: return term_bool(KERNEL, truth_of(first) && truth_of(last));
  case BUILTIN_OR: return term_bool(KERNEL, truth_of(first) || truth_of(last));
  case BUILTIN_IMPLIES: return term_bool(KERNEL, !truth_of(first) || truth_of(last));
  case BUILTIN_EQUAL: return term_bool(KERNEL, are_same_values(first, last));
  default: return calculated(builtin, integer_of(first), integer_of(last));
  }
}

/* A closed term that is no function, until a numeral or a constructor is at its top. */
static const Term *rewritten(const Term *term) {
  const Term *head = term_head(term);
  if (head->kind == TERM_NUMERAL || head->constant->kind == CONSTANT_CONSTRUCTOR) return term;
  const Constant *constant = head->constant;
  Terms arguments = term_arguments(KERNEL, term);
  if (constant->kind == CONSTANT_DEFINED) {
    Substitution instance = {0};
    assert_true(type_match(KERNEL, constant->type, head->type, &instance.types));
    const Term *body = term_substitute(KERNEL, &instance, constant->body);
    return rewritten(term_apply_all(KERNEL, body, arguments.count, arguments.items));
  }
  if (constant->kind != CONSTANT_CASES)
    return builtin_value(constant->builtin, arguments.items[0], arguments.items[arguments.count - 1]);
  const Term *subject = rewritten(arguments.items[0]);
  Terms fields = term_arguments(KERNEL, subject);
  const Term *branch = arguments.items[1 + term_head(subject)->constant->index];
  branch = term_apply_all(KERNEL, branch, fields.count, fields.items);
  return rewritten(
      term_apply_all(KERNEL, branch, arguments.count - constant->arity, arguments.items + constant->arity));
}

/* ---- Random terms ---- */

static void define_functions_to_draw(void) {
  sketch_variable("xs", "(list 'a)");
  sketch_variable("ys", "(list 'a)");
  sketch_variable("length", "(-> (list 'a) int)");
  sketch_function("length", 1, 0, "(fun xs (list.cases xs 0 (fun x xs (+ 1 (length xs)))))");
  sketch_variable("append", "(-> (list 'a) (list 'a) (list 'a))");
  sketch_function("append", 2, 0, "(fun xs ys (list.cases xs ys (fun x xs (Cons x (append xs ys)))))");
  sketch_variable("xs", "(list int)");
  sketch_variable("map", "(-> (-> int int) (list int) (list int))");
  sketch_function("map", 2, 1, "(fun f xs (list.cases xs nil (fun m xs (Cons (f m) (map f xs)))))");
  sketch_variable("horner", "(-> (list int) int int)");
  sketch_function("horner", 1, 0, "(fun xs (list.cases xs (fun m m) (fun n xs m (horner xs (- n m)))))");
  sketch_variable("same", "(-> 'a 'a int int)");
  sketch_function("same", 2, 0, "(fun x y (if (= x y) (+ 1) (fun k (- k 2))))");
  sketch_add_term("apply", sketch("(fun f f)"));
  sketch_variable("twice", "(-> (-> int int) int int)");
  sketch_function("twice", 2, 0, "(fun f m (f (f m)))");
}

/* In a form, I, B, L and F stand for an integer, a truth value, a list and a function. The first three forms
 * of a sort are its leaves. Products are reduced at once, so nothing overflows. */
static const char *const *forms_of(char sort) {
  static const char *const INTEGERS[] = {"m",
                                         "n",
                                         "#",
                                         "(+ I I)",
                                         "(- I I)",
                                         "(negate I)",
                                         "(mod (* I I) 11)",
                                         "(div I I)",
                                         "(mod I I)",
                                         "(^ (mod I 3) (- (mod I 5) 1))",
                                         "(if B I I)",
                                         "(length L)",
                                         "(length (Cons B (: Nil (list bool))))",
                                         "(horner L I)",
                                         "(twice F I)",
                                         "(same I I I)",
                                         "(same L L I)",
                                         "(apply (if B F F) I)",
                                         "(list.cases L I (fun m xs I))",
                                         "(apply (list.cases L F (fun n xs F)) I)",
                                         NULL};
  static const char *const TRUTHS[] = {"p",        "true",     "false",      "(not B)", "(and B B)",
                                       "(or B B)", "(-> B B)", "(= B B)",    "(= I I)", "(= L L)",
                                       "(< I I)",  "(<= I I)", "(if B B B)", NULL};
  static const char *const LISTS[] = {"xs",
                                      "nil",
                                      "(Cons # nil)",
                                      "(Cons I L)",
                                      "(append L L)",
                                      "(map F L)",
                                      "(if B L L)",
                                      "(list.cases L L (fun n xs L))",
                                      NULL};
  static const char *const FUNCTIONS[] = {"f",          "(+ #)",      "(fun m n)", "(fun m I)",
                                          "(fun n I)",  "(- I)",      "(twice F)", "(horner L)",
                                          "(same B B)", "(if B F F)", NULL};
  return sort == 'I' ? INTEGERS : sort == 'B' ? TRUTHS : sort == 'L' ? LISTS : FUNCTIONS;
}

static void draw(TextBuilder *text, char sort, int depth) {
  enum { LEAF_COUNT = 3 };
  const char *const *forms = forms_of(sort);
  long count = LEAF_COUNT;
  while (depth > 0 && forms[count]) count++;
  for (const char *next = forms[draw_between(0, count - 1)]; *next; next++) {
    if (*next == '#')
      text_append_format(text, "%ld", draw_between(-4, 4));
    else if (strchr("IBLF", *next))
      draw(text, *next, depth - 1);
    else
      text_append_bytes(text, next, 1);
  }
}

static const Term *drawn(char sort, int depth) {
  TextBuilder text = {.arena = ARENA};
  draw(&text, sort, depth);
  return sketch("%s", text_built(&text));
}

static const Term *closed(const Term *term, long seed) {
  TermBinding bindings[] = {{sketch("m"), sketch("%ld", seed % 5 - 2)},
                            {sketch("n"), sketch("%ld", seed % 7 - 3)},
                            {sketch("p"), term_bool(KERNEL, seed % 2)},
                            {sketch("xs"), sketch(seed % 3 ? "(Cons 2 (Cons -1 nil))" : "nil")},
                            {sketch("f"), sketch("(fun k (- %ld k))", seed % 4)}};
  return term_substitute(KERNEL, &(Substitution){.terms = {bindings, ARRAY_LENGTH(bindings), 0}}, term);
}

static bool is_value(const Term *term) {
  if (term->kind == TERM_APPLY) return is_value(term->function) && is_value(term->argument);
  return term->kind == TERM_NUMERAL ||
         (term->kind == TERM_CONSTANT && term->constant->kind == CONSTANT_CONSTRUCTOR);
}

enum { ROUNDS = 4000, DEPTH = 4 };

static void a_closed_term_computes_to_its_value(void) {
  define_functions_to_draw();
  for (long round = 0; round < ROUNDS; round++) {
    const Term *term = closed(drawn("IBL"[round % 3], DEPTH), round / 3);
    const Term *value = computed(term);
    if (!is_value(value) || !are_same_values(value, term)) fail_msg("wrong value in round %ld", round);
  }
}

static bool allows_some(void *context, const Constant *constant) {
  return (constant->hash + *(const unsigned long *)context) % 3 != 0;
}

static void an_open_term_computes_to_one_with_the_same_values(void) {
  define_functions_to_draw();
  size_t changed = 0;
  for (unsigned long round = 0; round < ROUNDS; round++) {
    const Term *term = drawn("IBL"[round / 2 % 3], DEPTH);
    const Theorem *equation = theorem_compute(KERNEL, term, round % 2 ? allows_some : NULL, &round);
    const Term *rest = theorem_conclusion(equation)->argument;
    changed += !term_equal(KERNEL, rest, term);
    long seed = draw_between(0, 419);
    if (!are_same_values(closed(rest, seed), closed(term, seed))) fail_msg("wrong value in round %lu", round);
  }
  assert_true(changed > ROUNDS / 3);
}

int main(void) {
  const KernelTest tests[] = {
      KERNEL_TEST(a_closed_term_computes_to_its_value),
      KERNEL_TEST(an_open_term_computes_to_one_with_the_same_values),
  };
  return kernel_tests_run("kernel_rewriting", tests, ARRAY_LENGTH(tests));
}

#include "tests/unit/notation_fixture.h"

#include "elab/print/print.h"
#include "syntax/parse.h"

enum { WIDE = 100000 };

/* ---- A small library to print against ---- */

static const char NAMES[] = "@abstract def map : ('a -> 'b) -> list 'a -> list 'b\n"
                            "@abstract def mean : (int -> real) -> real\n"
                            "@abstract def ll : rv loc -> list int -> prop\n"
                            "program u n = if n = 1 then 0 else if sample (1 / n) then n - 1 else u (n - 1)\n"
                            "program coin = flip\n"
                            "type tree 'a = Leaf | Node (tree 'a) 'a (tree 'a)\n"
                            "axiom u_spec (k n : int) (pos : 0 < n) : { emp } u n { K. K ~ Unif n }\n";

static const char *const VARIABLES[][2] = {
    {"m", "int"},
    {"n", "int"},
    {"p", "real"},
    {"a", "bool"},
    {"b", "bool"},
    {"P", "prop"},
    {"Q", "prop"},
    {"f", "val"},
    {"e", "expr"},
    {"xs", "list int"},
    {"t", "tree int"},
    {"L", "rv loc"},
    {"X", "rv int"},
    {"B", "rv bool"},
    {"W", "rv val"},
    {"Ls", "list (rv loc)"},
    {"mu", "dist int"},
    {"nu", "dist (int * bool)"},
    {"Φ", "rv val -> prop"},
};

/* NULL, with the messages in `problem`, if the text is no term. */
static const Term *try_term(Bench *bench, const char *text, const Type *expected, const char **problem) {
  budget_refill(&bench->budget);
  Diagnostics diagnostics = {.arena = &bench->arena};
  const Node *node = parse_term_text(&bench->arena, slice_of(text), NULL, &diagnostics);
  Elaborator elaborator = {.theory = &bench->theory, .diagnostics = &diagnostics};
  const Term *term = node ? elab_term(&elaborator, bench->locals, node, expected, false) : NULL;
  *problem = syntax_messages(&bench->arena, slice_of(text), &diagnostics);
  return term;
}

static const Term *term_of(Bench *bench, const char *text, const Type *expected) {
  const char *problem = NULL;
  const Term *term = try_term(bench, text, expected, &problem);
  if (!term) fail_msg("%s\n%s", text, problem);
  return term;
}

static int make_bench(void **state) {
  bench_make(state);
  bench_declare_file(*state, slice_of(NAMES));
  bench_add_variables(*state, VARIABLES, ARRAY_LENGTH(VARIABLES));
  return 0;
}

#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, make_bench, bench_free)

/* The printed text, which must be read as the same term again. */
static const char *reprinted(Bench *bench, const char *text, size_t width) {
  const Term *term = term_of(bench, text, NULL);
  const char *printed = print_term(&bench->theory, term, width);
  if (!term_equal(&bench->kernel, term, term_of(bench, printed, term->type)))
    fail_msg("%s\nprints as the different term\n%s", text, printed);
  return printed;
}

static void assert_print_as_written(Bench *bench, size_t count, const char *const *texts) {
  for (size_t i = 0; i < count; i++) assert_string_equal(reprinted(bench, texts[i], WIDE), texts[i]);
}

#define ASSERT_PRINT_AS_WRITTEN(...)                                                                         \
  assert_print_as_written(*state, ARRAY_LENGTH(((const char *[]){__VA_ARGS__})),                             \
                          (const char *[]){__VA_ARGS__})
#define ASSERT_PRINTS(text, expected) assert_string_equal(reprinted(*state, text, WIDE), expected)

/* ---- Notation ---- */

static void operators_get_only_the_parentheses_they_need(void **state) {
  ASSERT_PRINT_AS_WRITTEN("m - (n - 1) - m * (n + 1)", "(-m) ^ 2 + -m ^ n ^ 2", "m div n mod 2", "m - -3",
                          "Ber (1/2)", "p * (-1/2)", "(a -> b) -> a \\/ b /\\ not a", "m != n", "not (m < n)",
                          "0 < p <= 1 /\\ a", "m < n <-> a", "a = b", "a xor b", "m :: xs ++ [1, n]",
                          "(m :: xs) ++ xs", "(m, (a, b), ())");
  ASSERT_PRINTS("m > n /\\ n ≥ 2", "n < m /\\ 2 <= n");
}

static void binders_are_restored(void **state) {
  ASSERT_PRINT_AS_WRITTEN(
      "forall k : int. 0 < k", "forall (i j : int) (c : bool). c -> i < j", "fun k : int => m + k",
      "(exists k : int. k = m) /\\ a", "map (fun k => k * 2) xs", "map Some xs", "map (fun _ => 1) xs",
      "let k = m in let j = k + n in j", "match [(m, a)] with | [] => 0 | (k, _) :: _ => k end",
      "if a then m else if b then n else 0", "1 + (if a then m else n)",
      "match xs with | [] => 0 | k :: _ => k end", "match t with | Leaf => m | Node _ k _ => k end");
  ASSERT_PRINTS("(fun k => forall m : int. m < k) m", "forall m1 : int. m1 < m");
  ASSERT_PRINTS("fun k : int => forall j. (fun i => forall k : int. k < i + j) k",
                "fun k : int => forall j k1 : int. k1 < k + j");
}

static void tuple_binders_are_restored(void **state) {
  ASSERT_PRINT_AS_WRITTEN(
      "cond (k, c) ~ nu. sure(X = k) ** sure(B = c)", "fun (i, j) : int * int => i + j",
      "map (fun (k, _) => k + 1) [(m, a)]", "forall (i, j, k) : int * int * int. i + j < k",
      "exists (((i, _), c) : (int * int) * bool) (k : int). c -> i < k",
      "fun (g, k) : (int -> int) * int => g (g k)", "forall (K, Y) : rv loc * rv int. K |-> Y + 1",
      "fun q : int * int => fst q + snd q");
  ASSERT_PRINTS("(fun k => forall (m, n) : int * int. m + n < k) m",
                "forall (m1, n) : int * int. m1 + n < m");
}

static void coercions_show_only_where_they_matter(void **state) {
  ASSERT_PRINT_AS_WRITTEN("Ber (1 / n)", "n + 1 < p", "p = to_real (m + n)", "to_real m < n", "P ** m = n",
                          "pure a /\\ pure b", "P /\\ a", "mean (fun x => x)", "exists k : int. pure (k = m)",
                          "L |-> (m, p, (), a)", "f = m", "VInt m = n", "L |-> VNum m", "Dirac (to_real m)",
                          "Ber (if a then 1 else 1/2)");
}

static void assertions_hide_the_outcome(void **state) {
  ASSERT_PRINT_AS_WRITTEN("X ~ mu ** L |-> X", "X + 1 ~ mu", "sure(X = m /\\ B)", "sure(B)", "L ~> mu",
                          "L ~> nu", "ll L (m :: xs)", "exists Next : rv loc. L |-> (m, Next) ** ll Next xs",
                          "cond k ~ mu. if a then X ~ Unif k else emp", "|- P -* box Q", "(P -* Q) |- |==> P",
                          "P -||- frameable P", "forall k : int. (P |- sure(X = k))",
                          "ll (if B then L else L) []");
}

static void postconditions_keep_their_patterns(void **state) {
  ASSERT_PRINT_AS_WRITTEN("{ emp } u n { K. K ~ Unif n }", "{ P } f () { Q }", "wp e { (). P }",
                          "wp e { (K, _, M). K ~ mu ** ll M xs }", "wp e { (K : rv int). L |-> K }",
                          "wp e { (V : rv val). sure(V = ()) }", "wp e { V. Φ V }", "weakest_pre e Φ");
}

static void programs_get_their_sugar_back(void **state) {
  static const char *const PROGRAMS[] = {"let x = flip in (x, x || a && not b, coin)",
                                         "(if a then L := 1); !L",
                                         "if a then (if b then 1) else 2",
                                         "if a then (f (); 1) else (f (); 2)",
                                         "(let x = 1 in x); (fun x y => x) 1 2",
                                         "rec go x _ => go (x - 1)",
                                         "let ((x, _), y, z) = f X in x",
                                         "fun (x, y) z => (x, y)",
                                         "fst !(f L) + -m",
                                         "ref (sample (1/3))",
                                         "f $(m + 1) $(xs = []) e",
                                         "let m = 1 in m + $(m)",
                                         "if a then 1 else let x = 2 in f x; x"};
  for (size_t i = 0; i < ARRAY_LENGTH(PROGRAMS); i++) {
    const char *text = text_format(&((Bench *)*state)->arena, "wp %s { P }", PROGRAMS[i]);
    ASSERT_PRINT_AS_WRITTEN(text);
  }
}

static void values_print_as_programs(void **state) {
  Bench *bench = *state;
  const Term *value = bench->scope.find(&bench->scope, NAMES_OF_TERMS, "u")->constant->body;
  assert_mentions(print_term(&bench->theory, value, WIDE), "<rec u n => if n = 1 then 0 else if");
  const Term *random = term_of(bench, "fun o : outcome => EApp (EVal f) (EVal (X o, -1/2, ()))", NULL);
  assert_string_equal(print_random(&bench->theory, random, WIDE), "f (X, -1/2, ())");
}

static void long_terms_break_where_people_would(void **state) {
  assert_string_equal(
      reprinted(*state,
                "{ ll L xs } let v = !L in if v = () then 0 else (L := snd v; f (fst v) (snd v))"
                "{ K. K ~ Unif (m + n) ** ll L (xs ++ xs) ** sure(K = X) }",
                36),
      "{ ll L xs }\n"
      "  let v = !L in\n"
      "  if v = () then 0\n"
      "  else\n"
      "    (L := snd v; f (fst v) (snd v))\n"
      "{ K.\n"
      "    K ~ Unif (m + n)\n"
      "    ** ll L (xs ++ xs)\n"
      "    ** sure(K = X) }");
}

static const char *hover(Bench *bench, Namespace space, const char *name) {
  return print_entity(&bench->theory, bench->scope.find(&bench->scope, space, name), PRINT_WIDTH);
}

static void entities_print_as_declared(void **state) {
  assert_string_equal(hover(*state, NAMES_OF_TERMS, "u_spec"),
                      "axiom u_spec (k n : int) (pos : 0 < n) : { emp } u n { K. K ~ Unif n }");
  assert_string_equal(hover(*state, NAMES_OF_TERMS, "u"),
                      "program u n = if n = 1 then 0 else if sample (1 / n) then n - 1 else u (n - 1)");
  assert_string_equal(hover(*state, NAMES_OF_TERMS, "map"), "def map : ('a -> 'b) -> list 'a -> list 'b");
  assert_string_equal(hover(*state, NAMES_OF_TYPES, "tree"),
                      "type tree 'a = Leaf | Node (tree 'a) 'a (tree 'a)");
  ASSERT_PRINT_AS_WRITTEN("forall k : (int * int) * list (rv int) * rv (int -> bool). k = k");
}

static void no_library_is_needed(void **state) {
  ASSERT_PRINT_AS_WRITTEN("forall (g : int -> real) (k : int). if k < 0 then g k = k else true");
}

/* ---- Size ---- */

static void huge_terms_are_elided(void **state) {
  Bench *bench = *state;
  Kernel *kernel = &bench->kernel;
  const Term *doubled = term_of(bench, "m", NULL);
  for (size_t i = 0; i < 200; i++) doubled = term_binary(kernel, BUILTIN_MULTIPLY, doubled, doubled);
  const char *text =
      print_term(&bench->theory, term_binary(kernel, BUILTIN_LESS, doubled, term_of(bench, "n", NULL)), WIDE);
  assert_mentions(text, "…");
  assert_mentions(text, "< n");
  assert_in_range(strlen(text), 1, 100000);
}

static void long_runs_are_elided(void **state) {
  static const char *const RUNS[][3] = {{"", "P ** ", "Q"},
                                        {"wp ", "let x = flip in ", "x { Q }"},
                                        {"", "let k = m in ", "k"},
                                        {"[", "m, ", "m]"},
                                        {"", "m + ", "m"}};
  Bench *bench = *state;
  for (size_t i = 0; i < ARRAY_LENGTH(RUNS); i++) {
    const char *run = syntax_repeat(&bench->arena, RUNS[i][1], 10000);
    const Term *term =
        term_of(bench, text_format(&bench->arena, "%s%s%s", RUNS[i][0], run, RUNS[i][2]), NULL);
    const char *text = print_term(&bench->theory, term, PRINT_WIDTH);
    assert_mentions(text, "…");
    assert_in_range(strlen(text), 1000, 200000);
  }
}

/* ---- Random terms ---- */

/* In a form, `%` and a letter stand for a part of that sort. The first three forms of a sort have none. */
static const struct {
  char sort;
  const char *forms;
} GRAMMAR[] = {
    {'i',
     "m#n#2#%i + %i#%i - %i#%i * %i#-%i#%i ^ %i#%i mod %i#if %b then %i else %i#let m = %i in %i#floor %r#"
     "match %l with | [] => %i | n :: _ => %i end#fst (%i, %b)"},
    {'r', "p#0.5#n#%r + %r#%r / %r#%r * %i#-%r#if %b then %r else %r#to_real %i"},
    {'l', "xs#xs#[m]#%i :: %l#%l ++ %l#[%i, %i]#map (fun n => %i + n) %l"},
    {'b',
     "a#b#false#%i < %i#%r <= p#%i = %i#%l != %l#0 <= %i < %i#not %b#%b /\\ %b#%b \\/ %b#%b -> %b#%b <-> %b#"
     "%b xor %b#forall n : int. %b#%P |- %P#{ %P } %e { %P }#if %b then %b else %b"},
    {'P', "P#Q#emp#%b#%P ** %P#%P -* %P#%P /\\ %P#%P \\/ %P#%P -> %P#box %P#|==> %P#exists m : int. %P#"
          "cond (n, b) ~ nu. %P#cond n ~ Unif %i. %P#X + %i ~ mu#L |-> (%i, B)#sure(X = %i)#if %b then %P "
          "else %P#ll L %l#"
          "wp %e { X. X ~ mu ** %P }"},
    {'e',
     "m#1#flip#X#()#%e + %e#%e * %e#%e < %e#%e; %e#%e := %e#%e || %e#%e && %e#not %e#-%e#!%e#ref %e#%e %e#"
     "%e, %e#let m = %e in %e#let (m, x) = %e in %e#fun m => %e#rec x _ => %e#if %e then %e#"
     "if %e then %e else %e#$(%i)"},
};

static void generate(TextBuilder *text, uint32_t *seed, char sort, size_t depth) {
  size_t row = 0;
  while (GRAMMAR[row].sort != sort) row++;
  const char *form = GRAMMAR[row].forms;
  size_t count = 1;
  for (const char *byte = form; *byte; byte++) count += *byte == '#';
  for (size_t skip = syntax_random(seed, depth == 0 ? 3 : count); skip > 0; skip--)
    form = strchr(form, '#') + 1;
  text_append(text, "(");
  for (; *form && *form != '#'; form++) {
    if (*form == '%')
      generate(text, seed, *++form, depth - 1);
    else
      text_append_bytes(text, form, 1);
  }
  text_append(text, ")");
}

static void random_terms_are_read_back(void **state) {
  Bench *bench = *state;
  uint32_t seed = 3;
  for (size_t round = 0; round < 3000; round++) {
    TextBuilder text = {.arena = &bench->arena};
    generate(&text, &seed, "PPbr"[round % 4], 2 + round % 3);
    reprinted(bench, text_built(&text), round % 2 ? WIDE : 30);
  }
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      BENCH_TEST(operators_get_only_the_parentheses_they_need),
      BENCH_TEST(binders_are_restored),
      BENCH_TEST(tuple_binders_are_restored),
      BENCH_TEST(coercions_show_only_where_they_matter),
      BENCH_TEST(assertions_hide_the_outcome),
      BENCH_TEST(postconditions_keep_their_patterns),
      BENCH_TEST(programs_get_their_sugar_back),
      BENCH_TEST(values_print_as_programs),
      BENCH_TEST(long_terms_break_where_people_would),
      BENCH_TEST(entities_print_as_declared),
      cmocka_unit_test_setup_teardown(no_library_is_needed, bench_make_empty, bench_free),
      BENCH_TEST(huge_terms_are_elided),
      BENCH_TEST(long_runs_are_elided),
      BENCH_TEST(random_terms_are_read_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return syntax_run_on_large_stack(run_all);
}

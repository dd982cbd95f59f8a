/* What is printed reads back as the same term, and so different terms print differently. */
#include "tests/unit/library_fixture.h"
#include "tests/unit/term_generator.h"

#include "elab/declare/declaration.h"
#include "elab/print/print.h"
#include "syntax/outline.h"
#include "syntax/parse.h"

#include <glob.h>
#include <stdlib.h>

enum { WIDE = 100000, ROUNDS = 400 };

static const char *const VARIABLES[][2] = {
    {"n", "int"},
    {"p", "real"},
    {"a", "bool"},
    {"P", "prop"},
    {"f", "val"},
    {"l", "loc"},
    {"e", "expr"},
    {"xs", "list int"},
    {"q", "int * bool"},
    {"L", "rv loc"},
    {"X", "rv int"},
    {"Y", "rv int"},
    {"B", "rv bool"},
    {"W", "rv val"},
    {"Z", "rv (int * bool)"},
    {"Xs", "list (rv int)"},
    {"mu", "dist int"},
    {"nu", "dist (int * int)"},
    {"Φ", "rv val -> prop"},
    {"g", "int -> rv int"},
    {"F", "rv (int -> int)"},
    {"z", "'a"},
    {"w", "outcome"},
    {"h", "rv int -> int"},
};

static const Term *try_term(Bench *bench, const char *text, const Type *expected) {
  budget_refill(&bench->budget);
  bench->diagnostics.count = 0;
  const Node *node = parse_term_text(&bench->arena, slice_of(text), NULL, &bench->diagnostics);
  return node ? elab_term(&bench->elaborator, bench->locals, node, expected, false) : NULL;
}

static const Term *term_of(Bench *bench, const char *text) {
  const Term *term = try_term(bench, text, NULL);
  bench_assert_no_error(bench, text);
  return term;
}

static bool is_read_as(Bench *bench, const char *text, const Term *term) {
  const Term *read = try_term(bench, text, term->type);
  return read && term_equal(&bench->kernel, term, read);
}

static void assert_prints(Bench *bench, const char *text, const char *expected) {
  const Term *term = term_of(bench, text);
  assert_string_equal(print_exactly(&bench->theory, term, WIDE), expected);
  assert_true(is_read_as(bench, expected, term));
}

static void assert_print_as_written(Bench *bench, const char *const *texts) {
  bench_add_variables(bench, VARIABLES, ARRAY_LENGTH(VARIABLES));
  for (; *texts; texts++) assert_prints(bench, *texts, *texts);
}

#define ASSERT_PRINT_AS_WRITTEN(...) assert_print_as_written(*state, (const char *[]){__VA_ARGS__, NULL})

/* ---- Each kind, with the least that tells it apart ---- */

static void random_variables_differ_from_their_values(void **state) {
  ASSERT_PRINT_AS_WRITTEN("sure(distinct [X, Y])", "sure(distinct ([X, Y] : list (rv int)))", "sure(X = Y)",
                          "sure(fun _ => X = Y)", "sure((X, Y) = (Y, X))", "sure(X w = X)", "sure(mem X Xs)",
                          "sure(fun o => o = w)");
}

static void an_unusual_embedding_is_shown(void **state) {
  ASSERT_PRINT_AS_WRITTEN("L ~> nu", "stores (fun v => (snd v, fst v)) L nu", "stores (fun _ => ()) L mu",
                          "stores (fun v => (v, v)) L mu");
}

static void open_types_are_shown(void **state) {
  ASSERT_PRINT_AS_WRITTEN("length ([] : list int) = 0", "xs = []", "None = (None : option 'a)", "1 = 1",
                          "1 = (1 : real)", "2 ^ n < (3 : real)", "1 / (2 : real) = 1/2", "-(1 : int) = -1");
}

static void programs_tell_values_from_operations(void **state) {
  ASSERT_PRINT_AS_WRITTEN("wp sample 0.1 { P }", "wp sample (1/10) { P }", "wp sample $(1/3) { P }",
                          "wp f (1, n) { P }", "wp f $((1, n)) { P }", "wp (1, $((2, 3))) { P }",
                          "weakest_pre e Φ", "wp e { V. Φ V }");
  Bench *bench = *state;
  assert_string_equal(print_term(&bench->theory, term_of(bench, "wp f $((0.5, n)) { P }"), WIDE),
                      "wp f (1/2, n) { P }");
}

static void data_is_shown_as_written(void **state) {
  bench_declare(*state, "type tree 'a = Leaf | Node (tree 'a) 'a (tree 'a)");
  ASSERT_PRINT_AS_WRITTEN(
      "wp f [] [1, n] (n :: xs) [1, true] (1 :: 2) { P }", "wp flip :: f None (Some (n, a)) { P }",
      "wp Node Leaf flip (Node Leaf (-1) Leaf) { P }", "wp (n :: xs) :: $(xs ++ xs) :: f () { P }",
      "wp match f with | [] => 0 | [x, (y, -1)] => x | (x :: _) :: _ => x; 1 end { P }",
      "wp 1 + (match f with | Node Leaf (Some (-0.5)) t => fun x => t | true => 1 end) 2 { P }",
      "wp W[n] := f W[0][1] [2] { P }", "wp (W[n]) := (!l)[0] + !W[1] { P }", "wp (W[0] := 1) 2 { P }",
      "W |->* xs", "W |->* [(X, Some a)]", "L |-> X :: xs", "L ~> Dirac [Node Leaf 1 Leaf]", "f = xs",
      "xs = f", "(xs : val) = Some n", "wp f { (R, S). sure(R = xs /\\ S = Node Leaf a Leaf) }",
      "points_to_array (fun _ => ()) W xs", "VList (fun x => x + 1) xs = f");
}

/* A program makes values that no statement has, as it does not know the type of `[]`. */
static void values_of_programs_are_shown_as_data(void **state) {
  static const char *const GOALS[][2] = {
      {"L |-> VData 0 ()", "L |-> []"},
      {"L |-> VData 1 (n, VData 0 ())", "L |-> [n]"},
      {"wp f $(([] : list int)) { P }", "wp f [] { P }"},
  };
  Bench *bench = *state;
  bench_add_variables(bench, VARIABLES, ARRAY_LENGTH(VARIABLES));
  for (size_t i = 0; i < ARRAY_LENGTH(GOALS); i++)
    assert_string_equal(print_term(&bench->theory, term_of(bench, GOALS[i][0]), WIDE), GOALS[i][1]);
}

static void a_goal_keeps_its_notation_where_that_means_the_same(void **state) {
  static const char *const GOALS[][2] = {
      {"weakest_pre e (fun V => L |-> V)", "wp e { V. L |-> V }"},
      {"weakest_pre e (fun V => Φ V ** P)", "weakest_pre e (fun V => Φ V ** P)"},
      {"weakest_pre e (fun V => V = W)", "weakest_pre e (fun V => V = W)"},
  };
  Bench *bench = *state;
  bench_add_variables(bench, VARIABLES, ARRAY_LENGTH(VARIABLES));
  for (size_t i = 0; i < ARRAY_LENGTH(GOALS); i++)
    assert_string_equal(print_term(&bench->theory, term_of(bench, GOALS[i][0]), WIDE), GOALS[i][1]);
}

static void hidden_library_names_are_qualified(void **state) {
  bench_declare(*state, "def length (n : int) : int = n");
  bench_declare(*state, "def floor (x : real) : int = 0");
  bench_declare(*state, "type option = Nothing | Some int");
  ASSERT_PRINT_AS_WRITTEN("length n = library'length xs", "floor p = library'floor p", "Some n = Nothing",
                          "forall k : library'option int. k = library'Some n");
}

static void namesakes_are_marked(void **state) {
  Bench *bench = *state;
  Kernel *kernel = &bench->kernel;
  bench_declare(bench, "def size : int = 3");
  const Term *constant = term_of(bench, "size");
  const Term *older = term_variable(kernel, "size", constant->type);
  const Term *newer = term_variable(kernel, "size", constant->type);
  assert_string_equal(print_term(&bench->theory, term_binary(kernel, BUILTIN_LESS, older, constant), WIDE),
                      "size < size✝");
  assert_string_equal(print_term(&bench->theory, term_binary(kernel, BUILTIN_LESS, newer, older), WIDE),
                      "size✝ < size");
}

/* ---- Random terms ---- */

static Generator usual_generator(Bench *bench) {
  bench_add_variables(bench, VARIABLES, ARRAY_LENGTH(VARIABLES));
  Generator generator = generator_make(bench, 1);
  generator_add_types(&generator,
                      "int, int, real, real, bool, val, unit, prop, 'a, rv int, rv int, rv bool, "
                      "list int, list (rv int), library'option real, int * bool, rv int * int, int -> int,");
  VECTOR_PUSH(&bench->arena, &generator.constants, known_former(&bench->theory, KNOWN_TYPE_pair)->cases);
  generator_add_constants(
      &generator, "Unit, Pair, fst, snd, Nil, Cons, append, None, library'Some, let_in, xor, library'length, "
                  "distinct, mem, map, nth, values, max, VUnit, VBool, VInt, VNum, VLoc, VPair, entails, "
                  "pure, conj, disj, impl, for_all, there_exists, sep, wand, persistently, update, "
                  "frameable, distributed, points_to, conditioned, surely, stores, Dirac, Ber, dmap, pmf,");
  return generator;
}

/* A program that no notation gives is shown by its constructors, and no user can write its `Named "x"`. */
static bool has_name_literal(const char *text) {
  return strchr(text, '"') != NULL;
}

/* Gives how many of the terms needed more than the usual notation. */
static size_t read_random_terms_back(Generator *generator, size_t rounds) {
  static const char *const TYPES[] = {"prop", "bool", "prop", "real", "val"};
  Bench *bench = generator->bench;
  size_t detailed = 0;
  size_t unwritable = 0;
  for (size_t round = 0; round < rounds;) {
    budget_refill(&bench->budget);
    const Term *term = generate_term(generator, bench_type(bench, TYPES[round % 5]), 2 + round % 3);
    if (!term) continue;
    size_t width = round++ % 2 ? WIDE : 30;
    const char *text = print_exactly(&bench->theory, term, width);
    if (has_name_literal(text))
      unwritable++;
    else if (!is_read_as(bench, text, term))
      fail_msg("misread: %s", text);
    bench->diagnostics.count = 0;
    detailed += !text_equal(text, print_sketch(&bench->theory, term, width));
  }
  assert_in_range(unwritable, 0, 1 + rounds / 50);
  return detailed;
}

static size_t rounds(void) {
  const char *seeds = getenv("AMY_SEEDS");
  return seeds ? strtoul(seeds, NULL, 10) : ROUNDS;
}

static void random_terms_are_read_back(void **state) {
  Generator generator = usual_generator(*state);
  assert_in_range(read_random_terms_back(&generator, rounds()), rounds() / 10, rounds() - rounds() / 10);
}

static void random_data_is_read_back(void **state) {
  bench_declare(*state, "type tree 'a = Leaf | Node (tree 'a) 'a (tree 'a)");
  Generator generator = usual_generator(*state);
  generator_add_types(&generator, "list val, tree int, list (int * bool), rv val,");
  generator_add_constants(&generator, "Leaf, Node, VList, VOption, VTuple, VData, points_to_array,");
  read_random_terms_back(&generator, rounds() / 4);
}

static void random_terms_are_read_back_under_hidden_names(void **state) {
  bench_declare(*state, "def length (k : int) : int = k");
  bench_declare(*state, "def to_real (k : int) : int = k");
  bench_declare(*state, "type option = Nothing | Some int");
  Generator generator = usual_generator(*state);
  generator_add_constants(&generator, "length, to_real, Some, Nothing,");
  read_random_terms_back(&generator, rounds() / 4);
}

/* ---- Statements ---- */

/* As a hover shows it, and as a goal. */
static void assert_statement_reads_back(Bench *bench, const Entity *entity) {
  const Term *statement = entity_statement(entity);
  if (!statement || !text_is_name(entity->name)) return;
  budget_refill(&bench->budget);
  const char *text = print_entity(&bench->theory, entity, PRINT_WIDTH);
  const Declaration *tree = parse_header(&bench->arena, slice_of(text), NULL, &bench->diagnostics);
  DeclaredNames names = elab_declaration(&bench->elaborator, &bench->arena, tree);
  bench_assert_no_error(bench, text);
  if (!term_equal(&bench->kernel, statement, entity_statement(names.items[0].entity)))
    fail_msg("misread: %s", text);
  text = print_exactly(&bench->theory, statement, PRINT_WIDTH);
  if (!is_read_as(bench, text, statement)) fail_msg("misread: %s", text);
  bench->diagnostics.count = 0;
}

static void the_library_is_read_back(void **state) {
  Shelf *shelf = *state;
  assert_in_range(shelf->library.index.count, 500, SIZE_MAX);
  for (size_t i = 0; i < shelf->library.index.count; i++)
    assert_statement_reads_back(&shelf->bench, &shelf->library.index.names[i].entity);
}

static void read_example_back(Bench *bench, TextMap *done, const char *path) {
  if (text_map_get(done, path)) return;
  text_map_put(&bench->arena, done, path, path);
  Slice file = syntax_read_file(&bench->arena, path);
  for (uint32_t start = 0; start < file.length;) {
    Outline outline = outline_declaration(file, start);
    const char *text = text_from_bytes(&bench->arena, file.bytes + start, outline.length);
    Span name = outline.name_span;
    if (outline.kind == DECLARATION_IMPORT)
      read_example_back(bench, done,
                        text_format(&bench->arena, "examples/%.*s", (int)(name.end - name.start - 2),
                                    text + name.start + 1));
    else if (outline.kind >= DECLARATION_PROGRAM && outline.kind < DECLARATION_EVAL)
      assert_statement_reads_back(bench, bench_declare(bench, text));
    start += outline.length;
  }
}

static void the_examples_are_read_back(void **state) {
  Bench *bench = *state;
  glob_t examples;
  assert_int_equal(glob("examples/*.amy", 0, NULL, &examples), 0);
  for (size_t i = 0; i < examples.gl_pathc; i++) {
    memset(bench->declared, 0, sizeof bench->declared);
    read_example_back(bench, &(TextMap){0}, examples.gl_pathv[i]);
  }
  globfree(&examples);
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      SHELF_TEST(random_variables_differ_from_their_values),
      SHELF_TEST(an_unusual_embedding_is_shown),
      SHELF_TEST(open_types_are_shown),
      SHELF_TEST(programs_tell_values_from_operations),
      SHELF_TEST(data_is_shown_as_written),
      SHELF_TEST(values_of_programs_are_shown_as_data),
      SHELF_TEST(random_data_is_read_back),
      SHELF_TEST(a_goal_keeps_its_notation_where_that_means_the_same),
      SHELF_TEST(hidden_library_names_are_qualified),
      SHELF_TEST(namesakes_are_marked),
      SHELF_TEST(random_terms_are_read_back),
      SHELF_TEST(random_terms_are_read_back_under_hidden_names),
      SHELF_TEST(the_library_is_read_back),
      SHELF_TEST(the_examples_are_read_back),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return syntax_run_on_large_stack(run_all);
}

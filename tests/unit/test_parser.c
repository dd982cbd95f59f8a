#include "tests/unit/syntax_support.h"

#include "syntax/outline.h"
#include "syntax/parse.h"
#include "syntax/step.h"

#include <glob.h>
#include <stdlib.h>

/* ---- Trees as text ---- */

static const char *const LABELS[NODE_SPLICE + 1] = {
    [NODE_UNIT] = "unit",     [NODE_TUPLE] = ",",       [NODE_APPLY] = "@",
    [NODE_IF] = "if",         [NODE_LET] = "let",       [NODE_FUN] = "fun",
    [NODE_CHAIN] = "chain",   [NODE_ASCRIPTION] = ":",  [NODE_LIST] = "list",
    [NODE_FORALL] = "forall", [NODE_EXISTS] = "exists", [NODE_COND] = "cond",
    [NODE_MATCH] = "match",   [NODE_ROW] = "row",       [NODE_SURE] = "sure",
    [NODE_WP] = "wp",         [NODE_TRIPLE] = "triple", [NODE_POSTCONDITION] = "post",
    [NODE_REC] = "rec",       [NODE_REF] = "ref",       [NODE_FST] = "fst",
    [NODE_SND] = "snd",       [NODE_SAMPLE] = "sample", [NODE_LOAD] = "!",
    [NODE_SPLICE] = "$",      [NODE_INDEX] = "index",
};

static const char *tree(Arena *arena, const Node *node) {
  if (node->text) return node->text;
  TextBuilder text = {.arena = arena};
  text_append_format(&text, "(%s", LABELS[node->kind] ? LABELS[node->kind] : token_spelling(node->symbol));
  for (size_t i = 0; i < node->count; i++) text_append_format(&text, " %s", tree(arena, node->children[i]));
  text_append(&text, ")");
  return text_built(&text);
}

typedef const Node *TextParser(Arena *arena, Slice text, Aliases *aliases, Diagnostics *diagnostics);

/* The tree, or the messages if there are any. */
static const char *reading(Arena *arena, TextParser *parse, const char *text) {
  Diagnostics diagnostics = {.arena = arena};
  const Node *node = parse(arena, slice_of(text), NULL, &diagnostics);
  assert_int_equal(node == NULL, diagnostics.error_count > 0);
  return diagnostics.count > 0 || !node ? syntax_messages(arena, slice_of(text), &diagnostics)
                                        : tree(arena, node);
}

#define TERM(text) reading(*state, parse_term_text, text)
#define PROGRAM(text) reading(*state, parse_program_text, text)

typedef struct Parsed {
  const Declaration *declaration;
  const char *messages;
} Parsed;

static Parsed parsed(Arena *arena, const char *text) {
  Diagnostics diagnostics = {.arena = arena};
  const Declaration *declaration = parse_declaration(arena, slice_of(text), NULL, &diagnostics);
  return (Parsed){declaration, syntax_messages(arena, slice_of(text), &diagnostics)};
}

/* ---- Terms and programs ---- */

static void term_operators_bind_as_documented(void **state) {
  assert_string_equal(TERM("a <-> b -> c -* d \\/ e /\\ f ** g"),
                      "(<-> a (-> b (-* c (\\/ d (/\\ e (** f g))))))");
  assert_string_equal(TERM("not a = b ** |==> box P ** Q"), "(** (not (= a b)) (** (|==> (box P)) Q))");
  assert_string_equal(TERM("X ~ a :: b ++ c"), "(~ X (:: a (++ b c)))");
  assert_string_equal(TERM("a - b + c * -d ^ e ^ f mod g"), "(+ (- a b) (mod (* c (- (^ d (^ e f)))) g))");
  assert_string_equal(TERM("f x -1"), "(- (@ f x) 1)");
  assert_string_equal(TERM("0 < p <= 1"), "(chain (< 0 p) (<= p 1))");
  assert_string_equal(TERM("frameable ⌈a⌉ ** sure(b)"), "(** (@ frameable (sure a)) (sure b))");
}

static void binders_reach_right_but_not_over_entailment(void **state) {
  assert_string_equal(TERM("forall x y : int. 0 < x"), "(forall (: x int) (: y int) (< 0 x))");
  assert_string_equal(TERM("exists x. P |- Q ** exists y. R ** S"),
                      "(|- (exists x P) (** Q (exists y (** R S))))");
  assert_string_equal(TERM("|- P -> Q"), "(|- (-> P Q))");
  assert_string_equal(TERM("cond (a, _) ~ Unif 3. P -||- Q"), "(-||- (cond (, a _) (@ Unif 3) P) Q)");
  assert_string_equal(TERM("fun (a b : int) (c : int, d) => a"),
                      "(fun (: a int) (: b int) (, (: c int) d) a)");
  assert_string_equal(TERM("match a, b with | C x :: _, -1 => x | [], _ => y end + 1"),
                      "(+ (match (row a b) (row (:: (@ C x) _) (- 1) x) (row (list) _ y)) 1)");
}

static void a_postcondition_has_a_pattern_before_a_dot(void **state) {
  assert_string_equal(TERM("{ P } u n { K. K ~ d }"), "(triple P (@ u n) (post K (~ K d)))");
  assert_string_equal(TERM("wp e { (a, b) = c }"), "(wp e (post (= (, a b) c)))");
  assert_string_equal(TERM("wp e { ((V : rv int), ()). Q }"), "(wp e (post (, (: V (@ rv int)) (unit)) Q))");
  assert_string_equal(TERM("wp e { (exists x. P) }"), "(wp e (post (exists x P)))");
}

static void programs_have_lists_matches_and_arrays(void **state) {
  assert_string_equal(PROGRAM("a + 1 :: b :: c = d"), "(= (:: (+ a 1) (:: b c)) d)");
  assert_string_equal(PROGRAM("f [i] a[i][j] (g x)[0]"),
                      "(@ f (list i) (index (index a i) j) (index (@ g x) 0))");
  assert_string_equal(PROGRAM("f/* */[i]"), "(@ f (list i))");
  assert_string_equal(PROGRAM("a[i] := !r[j]; b"), "(; (:= (index a i) (! (index r j))) b)");
  assert_string_equal(PROGRAM("match a; b with | [] => c; d | _ => e end + 1"),
                      "(+ (match (row (; a b)) (row (list) (; c d)) (row _ e)) 1)");
  assert_mentions(PROGRAM("f[]"), "put a space before");
  assert_mentions(PROGRAM("f[1, 2]"), "put a space before");
  assert_string_equal(TERM("f[i]"), "(@ f (list i))");
  assert_string_equal(TERM("A |->* x :: xs ** P"), TERM("(A ↦∗ (x :: xs)) ** P"));
}

static void a_space_before_a_bracket_is_a_change(void **state) {
  (void)state;
  Slice indexing = slice_of("program p a = a[0]");
  assert_false(outline_same_header(indexing, slice_of("program p a = a [0]")));
  assert_true(outline_same_header(indexing, slice_of("program p a = a[ 0 ]")));
  assert_false(outline_same_proof(slice_of("proof have h : wp a[0] { emp } qed"),
                                  slice_of("proof have h : wp a [0] { emp } qed")));
}

static void program_operators_bind_as_documented(void **state) {
  assert_string_equal(PROGRAM("if a then b else c; d"), "(; (if a b c) d)");
  assert_string_equal(PROGRAM("if a then if b then c else d"), "(if a (if b c d))");
  assert_string_equal(PROGRAM("if a then let x = b in c; d"), "(if a (let x b (; c d)))");
  assert_string_equal(PROGRAM("if a then l := m := 1"), "(if a (:= l (:= m 1)))");
  assert_string_equal(PROGRAM("a || b && not c = d xor e"), "(|| a (&& b (not (= c (xor d e)))))");
  assert_string_equal(PROGRAM("(fun _ => a; b, rec f () => 1 + if c then d)"),
                      "(, (fun _ (; a b)) (rec f (unit) (+ 1 (if c d))))");
  assert_string_equal(PROGRAM("fst !p x * -ref $(1, 2)"), "(* (@ (fst (! p)) x) (- (ref ($ (, 1 2)))))");
}

static void spans_are_exact(void **state) {
  Diagnostics diagnostics = {.arena = *state};
  Slice text = slice_of(" (μ) ∗ f (a + b) ");
  const Node *node = parse_term_text(*state, text, NULL, &diagnostics);
  assert_string_equal(syntax_text_at(*state, text, node->span), "(μ) ∗ f (a + b)");
  assert_string_equal(syntax_text_at(*state, text, node->symbol_span), "∗");
  assert_string_equal(syntax_text_at(*state, text, node->children[0]->span), "μ");
  assert_string_equal(syntax_text_at(*state, text, node_last(node_last(node))->span), "a + b");
  assert_true(node->children[0]->parenthesized && !node->parenthesized);
}

static void slips_are_named(void **state) {
  assert_mentions(TERM("forall x. P |- Q"), "`forall x. (P |- Q)` or `(forall x. P) |- Q`");
  assert_mentions(TERM("h -> P -||- Q"), "at <->>: a `->` left of `-||-` reads two ways");
  assert_string_equal(TERM("(h -> P) |- Q"), "(|- (-> h P) Q)");
  assert_mentions(TERM("X ~ a = b"), "at <=>: `=` does not chain");
  assert_mentions(TERM("P |- Q |- R"), "does not chain");
  assert_mentions(TERM("a == b"), "one `=`");
  assert_mentions(TERM("f (a, [b)"), "at <)>: expected `]`, found `)`");
  assert_mentions(TERM("f (a\n"), "at <(>: this `(` is never closed");
  assert_mentions(TERM("match a, b with | x => 1 end"), "expected 2 patterns");
  assert_mentions(TERM("fun end => 1"), "found the reserved word `end`");
  assert_mentions(PROGRAM("sample 1/2"), "slip at <sample 1/2>");
  assert_string_equal(PROGRAM("(sample 1)/2"), "(/ (sample 1) 2)");
  assert_mentions(PROGRAM("l := 1\nf x"), "slip at <f>: this is read as an argument");
  assert_mentions(PROGRAM("l := 1\nlet x = 2 in x"), "syntax-error at <let>: a `;` or an `in` is missing");
  assert_string_equal(PROGRAM("f\n  a\n  b"), "(@ f a b)");
  assert_mentions(PROGRAM("a < b < c"), "do not chain in a program");
  assert_mentions(PROGRAM("f ref 0"), "an argument in parentheses");
  assert_mentions(PROGRAM("let flip = 1 in 2"), "reserved in programs");
}

/* ---- Limits ---- */

static const char *nested(Arena *arena, const char *open, const char *close, size_t depth) {
  return text_format(arena, "%sx%s", syntax_repeat(arena, open, depth), syntax_repeat(arena, close, depth));
}

static bool accepts(Arena *arena, TextParser *parse, const char *text) {
  Diagnostics diagnostics = {.arena = arena};
  if (parse(arena, slice_of(text), NULL, &diagnostics)) return true;
  assert_int_equal(diagnostics.count, 1);
  assert_string_equal(diagnostics.items[0].code, "limit");
  return false;
}

static void nesting_is_limited(void **state) {
  static const char *const BRACKETS[][2] = {{"(", ")"}, {"[", "]"}, {"fun x => ", ""}, {"let x = ", " in x"}};
  for (size_t i = 0; i < ARRAY_LENGTH(BRACKETS); i++) {
    assert_true(accepts(*state, parse_term_text, nested(*state, BRACKETS[i][0], BRACKETS[i][1], 1000)));
    assert_false(accepts(*state, parse_term_text, nested(*state, BRACKETS[i][0], BRACKETS[i][1], 1001)));
  }
  assert_false(accepts(*state, parse_program_text, nested(*state, "(", "", 100000)));
  assert_mentions(
      parsed(*state, text_format(*state, "lemma t : p proof %s qed", nested(*state, "- ", "", 1001)))
          .messages,
      "limit at <->");
  assert_true(accepts(*state, parse_term_text, syntax_repeat(*state, "9", 100000)));
  assert_false(accepts(*state, parse_term_text, syntax_repeat(*state, "9", 100001)));
}

static void flat_runs_are_not_nesting(void **state) {
  static const struct {
    TextParser *parse;
    const char *link;
  } RUNS[] = {{parse_term_text, "let x = 1 in "},
              {parse_term_text, "P ** "},
              {parse_term_text, "1 + "},
              {parse_term_text, "if a then b else "},
              {parse_program_text, "let x = 1 in "},
              {parse_program_text, "f (); "},
              {parse_program_text, "!"}};
  for (size_t i = 0; i < ARRAY_LENGTH(RUNS); i++) {
    assert_true(accepts(*state, RUNS[i].parse, nested(*state, RUNS[i].link, "", 10000)));
    assert_false(accepts(*state, RUNS[i].parse, nested(*state, RUNS[i].link, "", SYNTAX_DEPTH_LIMIT + 1)));
    arena_release(*state);
  }
  assert_true(
      accepts(*state, parse_term_text, text_format(*state, "[%s]", nested(*state, "1, ", "", 10000))));
}

/* ---- Declarations ---- */

static void declarations_have_their_parts(void **state) {
  const Declaration *def =
      parsed(*state, "@simp def f (a b : int) c : int decreasing (a) = b and g = 1").declaration;
  assert_non_null(declaration_attribute(def, "simp"));
  assert_int_equal(def->members.count, 2);
  assert_int_equal(def->members.items[0].parameters.count, 3);
  assert_string_equal(tree(*state, def->members.items[0].measure), "a");
  const Member *lemma =
      parsed(*state, "lemma t (f : 'a * b -> c) (h : 0 < n) : p proof qed").declaration->members.items;
  assert_string_equal(tree(*state, lemma->parameters.items[0]), "(: f (-> (* 'a b) c))");
  assert_string_equal(tree(*state, lemma->parameters.items[1]), "(: h (< 0 n))");
  assert_string_equal(
      parsed(*state, "@subset type d 'a = p by w").declaration->members.items[0].witness->text, "w");
  assert_string_equal(parsed(*state, "@abstract def c : int").messages, "");
  assert_mentions(parsed(*state, "def c : int").messages, "at <int>: expected `=`");
}

static void a_broken_proof_leaves_the_header_good(void **state) {
  static const char *const PROOFS[] = {"", "\nproof", "\nproof\n  auto", "\nprof\n  auto\nqed",
                                       "\nproof − qed"};
  for (size_t i = 0; i < ARRAY_LENGTH(PROOFS); i++) {
    Parsed theorem = parsed(*state, text_format(*state, "theorem t : p%s", PROOFS[i]));
    assert_mentions(theorem.messages, "syntax-error");
    assert_false(theorem.declaration->has_header_error);
    assert_string_equal(tree(*state, theorem.declaration->members.items[0].body), "p");
    assert_true(!theorem.declaration->proof || theorem.declaration->proof->has_error);
  }
  Diagnostics diagnostics = {.arena = *state};
  assert_null(parse_header(*state, slice_of("theorem t : p proof \xFF"), NULL, &diagnostics)->proof);
  assert_int_equal(diagnostics.count, 0);
}

static void a_broken_header_keeps_its_name(void **state) {
  static const char *const TEXTS[] = {"lemma t (n : ) : p proof qed", "def t = a − b", "def t = a ) + b",
                                      "program t = if a then b; c else d", "@simp x def t = 1"};
  for (size_t i = 0; i < ARRAY_LENGTH(TEXTS); i++) {
    Parsed broken = parsed(*state, TEXTS[i]);
    assert_mentions(broken.messages, "syntax-error");
    assert_true(broken.declaration->has_header_error);
    assert_string_equal(broken.declaration->members.items[0].name->text, "t");
  }
}

static void stray_text_spoils_nothing_complete(void **state) {
  static const char *const TEXTS[][2] = {
      {"lemma t : p proof auto qed oops", "<oops>: expected a declaration"},
      {"def a = 1\ntheorm t : p\nproof qed", "<theorm>: expected a declaration"},
      {"program p = 1 )", "<)>: expected a declaration"},
      {"import \"a\" b c", "<b>: expected a declaration"},
      {"def a = 1 /* b", "never closed"},
      {"axiom a : p proof qed", "only a theorem or a `def` takes a proof"}};
  for (size_t i = 0; i < ARRAY_LENGTH(TEXTS); i++) {
    Parsed complete = parsed(*state, TEXTS[i][0]);
    assert_mentions(complete.messages, TEXTS[i][1]);
    assert_false(complete.declaration->has_header_error);
    assert_true(!complete.declaration->proof || !complete.declaration->proof->has_error);
  }
  assert_mentions(parsed(*state, "// a\nhello").messages, "<hello>: expected a declaration");
  assert_string_equal(parsed(*state, "// a\n").messages, "");
}

/* ---- Proofs ---- */

static const char *block_text(Arena *arena, const Declaration *declaration, ProofBlock block) {
  TextBuilder text = {.arena = arena};
  for (size_t i = 0; i < block.count; i++) {
    const ProofItem *item = &block.items[i];
    if (item->is_bullet)
      text_append_format(&text, "[%s]", block_text(arena, declaration, item->block));
    else
      text_append_format(&text, "<%s>", syntax_text_at(arena, declaration->text, item->span));
  }
  return text_built(&text);
}

static const char *steps(Arena *arena, const char *proof) {
  Parsed theorem = parsed(arena, text_format(arena, "theorem t : p %s", proof));
  if (*theorem.messages) return theorem.messages;
  return block_text(arena, theorem.declaration, theorem.declaration->proof->block);
}

static void indentation_gives_the_blocks(void **state) {
  assert_string_equal(steps(*state, "proof auto qed"), "<auto>");
  assert_string_equal(steps(*state, "proof a\n  b\n  c qed"), "<a><b><c>");
  assert_string_equal(steps(*state, "proof\n  a\n   - b\n  c {\n  }\nqed"), "<a\n   - b><c {\n  }>");
  assert_string_equal(steps(*state, "proof\r  a\r  - b\r    c\r  - - d\r      e\r    - f\r  -\r  g\rqed"),
                      "<a>[<b><c>][[<d><e>][<f>]][]<g>");
  assert_string_equal(steps(*state, "proof\n  a ⌈\n  ⌉\n  b\nqed"), "<a ⌈\n  ⌉><b>");
  assert_mentions(steps(*state, "proof\n  - a\n   b\nqed"), "<b>: expected this step to line up");
}

static void tabs_of_any_usual_width_line_up(void **state) {
  static const char *const PROOFS[] = {"\t- a\n\t  b\n\t- c", "\t- a\n\t\tb\n\t- c", "  - a\n\tb\n  - c",
                                       "\t-\ta\n\t\tb\n\t-\tc", "      - a\n\tb\n      - c"};
  for (size_t i = 0; i < ARRAY_LENGTH(PROOFS); i++)
    assert_string_equal(steps(*state, text_format(*state, "proof\n%s\nqed", PROOFS[i])), "[<a><b>][<c>]");
}

static StepReader reader_of(Arena *arena, Diagnostics *diagnostics, const char *step) {
  const Declaration *theorem =
      parsed(arena, text_format(arena, "lemma t : p proof\n%s\nnext qed", step)).declaration;
  return step_reader(arena, diagnostics, theorem, theorem->proof->block.items);
}

static void a_step_is_read_piece_by_piece(void **state) {
  Diagnostics diagnostics = {.arena = *state};
  StepReader reader = reader_of(*state, &diagnostics, "exists <- ← 12 f (g at) _ at h x giving { K. by }");
  assert_string_equal(step_read_word(&reader)->text, "exists");
  assert_true(step_accept(&reader, TOKEN_LEFT_ARROW));
  assert_true(step_accept(&reader, TOKEN_LEFT_ARROW));
  size_t number = 0;
  assert_true(step_read_number(&reader, &number) && number == 12);
  assert_string_equal(tree(*state, step_read_term(&reader)), "(@ f (@ g at) _)");
  assert_true(!step_at_argument(&reader) && step_expect_word(&reader, "at"));
  assert_string_equal(step_read_name(&reader)->text, "h");
  assert_string_equal(step_read_argument(&reader)->text, "x");
  assert_true(step_accept_word(&reader, "giving"));
  assert_string_equal(tree(*state, step_read_postcondition(&reader)), "(post K by)");
  assert_true(step_expect_end(&reader));
  assert_null(step_read_name(&reader));
  assert_null(step_read_term(&reader));
  assert_string_equal(syntax_messages(*state, reader.declaration->text, &diagnostics),
                      "syntax-error at <}>: expected a name, found the end of the step");
}

static void a_term_can_stop_at_a_line(void **state) {
  Diagnostics diagnostics = {.arena = *state};
  StepReader reader = reader_of(*state, &diagnostics, "a + b\n  = c");
  assert_string_equal(tree(*state, step_read_term_before(&reader, reader.next + 3)), "(+ a b)");
  assert_true(step_starts_line(&reader, reader.next));
  assert_false(step_expect_end(&reader));
  assert_mentions(diagnostics.items[0].message, "continues that step");
}

/* ---- Half-typed text ---- */

/* Returns the number of errors. The copy has no byte to spare, so that a sanitizer sees any overrun. */
static size_t parse_exactly(const char *bytes, size_t length) {
  Arena arena = {0};
  char *copy = memcpy(malloc(length + (length == 0)), bytes, length);
  size_t errors = 0;
  for (uint32_t start = 0; start < length;) {
    Slice text = {copy + start, outline_declaration((Slice){copy, length}, start).length};
    Diagnostics diagnostics = {.arena = &arena};
    const Declaration *declaration = parse_declaration(&arena, text, NULL, &diagnostics);
    syntax_messages(&arena, text, &diagnostics);
    assert_true(diagnostics.error_count > 0 || !declaration->has_header_error);
    assert_true(diagnostics.error_count > 0 || declaration->proof ||
                declaration->kind != DECLARATION_THEOREM);
    errors += diagnostics.error_count;
    start += (uint32_t)text.length;
  }
  free(copy);
  arena_release(&arena);
  return errors;
}

static void parse_every_prefix(Slice file) {
  assert_int_equal(parse_exactly(file.bytes, file.length), 0);
  for (uint32_t start = 0, length = 0; start < file.length; start += length) {
    length = outline_declaration(file, start).length;
    for (size_t end = 0; end < length; end++) parse_exactly(file.bytes + start, end);
  }
}

static void every_prefix_parses(void **state) {
  parse_every_prefix(slice_of(SYNTAX_SAMPLE));
  glob_t examples;
  assert_int_equal(glob("examples/*.amy", 0, NULL, &examples), 0);
  for (size_t i = 0; i < examples.gl_pathc; i++)
    parse_every_prefix(syntax_read_file(*state, examples.gl_pathv[i]));
  globfree(&examples);
}

static void damaged_text_parses(void **state) {
  size_t length = strlen(SYNTAX_SAMPLE);
  uint32_t seed = 7;
  for (size_t round = 0; round < 1000; round++) {
    char *text = arena_copy(*state, SYNTAX_SAMPLE, length);
    for (size_t i = 0; i < 12; i++) {
      size_t place = syntax_random(&seed, length);
      text[place] =
          (char)(i == 0 ? syntax_random(&seed, 256) : (size_t)SYNTAX_SAMPLE[syntax_random(&seed, length)]);
    }
    parse_exactly(text, length);
  }
}

static int run_all(void) {
  const struct CMUnitTest tests[] = {
      ARENA_TEST(term_operators_bind_as_documented),
      ARENA_TEST(binders_reach_right_but_not_over_entailment),
      ARENA_TEST(a_postcondition_has_a_pattern_before_a_dot),
      ARENA_TEST(program_operators_bind_as_documented),
      ARENA_TEST(programs_have_lists_matches_and_arrays),
      ARENA_TEST(a_space_before_a_bracket_is_a_change),
      ARENA_TEST(spans_are_exact),
      ARENA_TEST(slips_are_named),
      ARENA_TEST(nesting_is_limited),
      ARENA_TEST(flat_runs_are_not_nesting),
      ARENA_TEST(declarations_have_their_parts),
      ARENA_TEST(a_broken_proof_leaves_the_header_good),
      ARENA_TEST(a_broken_header_keeps_its_name),
      ARENA_TEST(stray_text_spoils_nothing_complete),
      ARENA_TEST(indentation_gives_the_blocks),
      ARENA_TEST(tabs_of_any_usual_width_line_up),
      ARENA_TEST(a_step_is_read_piece_by_piece),
      ARENA_TEST(a_term_can_stop_at_a_line),
      ARENA_TEST(every_prefix_parses),
      ARENA_TEST(damaged_text_parses),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return syntax_run_on_large_stack(run_all);
}

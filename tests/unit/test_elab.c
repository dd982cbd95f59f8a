/* That text is read as it is meant. Terms are compared in a raw form, since the printer hides coercions:
 * `\x:T. t` is a function, `\o. t` one of the outcome, `1r` a real numeral and `?x` an unknown. */
#include "tests/unit/notation_fixture.h"

#include "elab/print/print.h"

typedef struct Reading {
  const char *text, *meaning;
} Reading;

static int set_up(void **state) {
  static const char LISTS[] = "@abstract def length : list 'a -> int\n"
                              "@abstract def nth : list 'a -> int -> 'a\n"
                              "@abstract def map : ('a -> 'b) -> list 'a -> list 'b\n"
                              "@abstract def mem : 'a -> list 'a -> bool\n"
                              "@abstract def distinct : list 'a -> bool\n";
  static const char *const VARIABLES[][2] = {
      {"n", "int"},           {"m", "int"},       {"x", "real"},           {"b", "bool"},
      {"v", "val"},           {"l", "loc"},       {"e", "expr"},           {"p", "int * bool"},
      {"xs", "list int"},     {"mu", "dist int"}, {"P", "prop"},           {"Q", "prop"},
      {"X", "rv int"},        {"Y", "rv int"},    {"B", "rv bool"},        {"W", "rv val"},
      {"L", "rv loc"},        {"E", "rv expr"},   {"Ls", "list (rv loc)"}, {"F", "rv (int -> int)"},
      {"Φ", "rv int -> prop"}};
  bench_make(state);
  Bench *bench = *state;
  bench_declare_file(bench, slice_of(LISTS));
  bench->scope.is_library = false;
  bench_add_variables(bench, VARIABLES, ARRAY_LENGTH(VARIABLES));
  return 0;
}

/* ---- The raw form ---- */

static void append_raw(Bench *bench, TextBuilder *text, const Term *term, bool is_argument);

static void append_compound(Bench *bench, TextBuilder *text, const Term *term) {
  if (term->kind == TERM_APPLY) {
    append_raw(bench, text, term->function, false);
    text_append(text, " ");
    append_raw(bench, text, term->argument, true);
    return;
  }
  const Term *variable = term_fresh_argument(&bench->kernel, term, "x");
  text_append_format(text, "\\%s", variable->name);
  if (!known_type_is(&bench->theory, variable->type, KNOWN_TYPE_outcome))
    text_append_format(text, ":%s", print_type(&bench->theory, variable->type));
  text_append(text, ". ");
  append_raw(bench, text, term_apply(&bench->kernel, term, variable), false);
}

static void append_raw(Bench *bench, TextBuilder *text, const Term *term, bool is_argument) {
  if (term->kind == TERM_APPLY || term->kind == TERM_LAMBDA) {
    text_append(text, is_argument ? "(" : "");
    append_compound(bench, text, term);
    text_append(text, is_argument ? ")" : "");
  } else if (term->kind == TERM_NUMERAL) {
    text_append_format(text, "%s%s", number_text(&bench->arena, term->number),
                       type_is(term->type, TYPE_REAL) ? "r" : "");
  } else if (term->kind == TERM_CONSTANT) {
    text_append(text, term->constant->name);
  } else {
    text_append_format(text, "%s%s", term->kind == TERM_VARIABLE && term->is_unknown ? "?" : "", term->name);
  }
}

static const char *raw(Bench *bench, const Term *term) {
  TextBuilder text = {.arena = &bench->arena};
  append_raw(bench, &text, term, false);
  return text_built(&text);
}

static const Term *read_as(Bench *bench, const char *text, const Type *expected, bool allow_holes) {
  const Term *term =
      elab_term(&bench->elaborator, bench->locals, bench_parse(bench, text), expected, allow_holes);
  bench_assert_no_error(bench, text);
  return term;
}

static void assert_terms(Bench *bench, const Reading *readings, size_t count) {
  for (size_t i = 0; i < count; i++)
    assert_string_equal(raw(bench, read_as(bench, readings[i].text, NULL, false)), readings[i].meaning);
}

static void assert_declarations(Bench *bench, const Reading *readings, size_t count) {
  for (size_t i = 0; i < count; i++) {
    const Entity *entity = bench_declare(bench, readings[i].text);
    const Term *term = entity->constant ? entity->constant->body : entity_statement(entity);
    assert_string_equal(raw(bench, term), readings[i].meaning);
  }
}

/* ---- Terms ---- */

static void integers_become_reals_at_the_leaves(void **state) {
  static const Reading READINGS[] = {
      {"n + 1", "+ n 1"},
      {"n / 2", "/ (to_real n) 2r"},
      {"-1 / 2", "-1/2r"},
      {"1 / 0", "/ 1r 0r"},
      {"2.0", "2r"},
      {"n + 1 = x", "= (+ (to_real n) 1r) x"},
      {"n div 2 + x", "+ (to_real (div n 2)) x"},
      {"(1 - n) ^ m * x", "* (^ (- 1r (to_real n)) m) x"},
      {"(n + 1 : int) < x", "< (to_real (+ n 1)) x"},
      {"(if b then 1 else n) < x", "< (bool.cases b 1r (to_real n)) x"},
      {"x = floor x", "= x (to_real (floor x))"},
      {"[n, 0.5]", "Cons (to_real n) (Cons 1/2r Nil)"},
      {"(n, 1) = (x, x)", "= (Pair (to_real n) 1r) (Pair x x)"},
      {"0 <= n < x", "/\\ (<= 0 n) (< (to_real n) x)"},
      {"n > m >= 1", "/\\ (< m n) (<= 1 m)"},
      {"n != m", "not (= n m)"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void a_variable_takes_its_type_from_its_uses(void **state) {
  static const Reading READINGS[] = {
      {"forall y. y < 1", "forall (\\y:int. < y 1)"},
      {"forall y. floor y <= y", "forall (\\y:real. <= (to_real (floor y)) y)"},
      {"forall y. y + n = 1/2", "forall (\\y:real. = (+ y (to_real n)) 1/2r)"},
      {"forall y. y < 1 - 1 /\\ y < x", "forall (\\y:real. /\\ (< y (- 1r 1r)) (< y x))"},
      {"exists k. k < n /\\ k / 2 = x", "exists (\\k:int. /\\ (< k n) (= (/ (to_real k) 2r) x))"},
      {"forall y z. y < z /\\ z < 0.5", "forall (\\y:real. forall (\\z:real. /\\ (< y z) (< z 1/2r)))"},
      {"fun R => (R /\\ b |- R)", "\\R:prop. entails (conj R (pure b)) R"},
      {"fun c => c /\\ b", "\\c:bool. /\\ c b"},
      {"fun w => L |-> w", "\\w:val. points_to L (\\o. w)"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void the_largest_fact_becomes_an_assertion(void **state) {
  static const Reading READINGS[] = {
      {"P ** (b /\\ not b)", "sep P (pure (/\\ b (not b)))"},
      {"b /\\ P \\/ b", "disj (conj (pure b) P) (pure b)"},
      {"P ** exists k. k < n", "sep P (pure (exists (\\k:int. < k n)))"},
      {"forall k. k < n -> P", "for_all (\\k:int. impl (pure (< k n)) P)"},
      {"P -* if b then b else false", "wand P (pure (bool.cases b b false))"},
      {"if b then true else P", "bool.cases b (pure true) P"},
      {"not P", "impl P (pure false)"},
      {"P <-> Q", "conj (impl P Q) (impl Q P)"},
      {"b <-> b", "= b b"},
      {"b -||- true", "= (pure b) (pure true)"},
      {"|- box |==> emp", "entails (pure true) (persistently (update (pure true)))"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void values_are_embedded(void **state) {
  static const Reading READINGS[] = {
      {"v = n + 1", "= v (VInt (+ n 1))"},
      {"v = 1/2", "= v (VNum 1/2r)"},
      {"((), b, l, v) = v", "= (VPair VUnit (VPair (VBool b) (VPair (VLoc l) v))) v"},
      {"v = p", "= v (VPair (VInt (fst p)) (VBool (snd p)))"},
      {"(if b then 1 else ()) = v", "= (bool.cases b (VInt 1) VUnit) v"},
      {"([1, true] : list val)", "Cons (VInt 1) (Cons (VBool true) Nil)"},
      {"L ~> mu", "stores VInt L mu"},
      {"L ~> Dirac v", "stores (\\v:val. v) L (Dirac v)"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void random_positions_read_at_the_outcome(void **state) {
  static const Reading READINGS[] = {
      {"X ~ mu", "distributed X mu"},
      {"X + n ~ mu", "distributed (\\o. + (X o) n) mu"},
      {"(fun o => X o + 1) ~ mu", "distributed (\\o. + (X o) 1) mu"},
      {"l |-> (X, B)", "points_to (\\o. l) (\\o. VPair (VInt (X o)) (VBool (B o)))"},
      {"sure(X = Y)", "surely (\\o. = (X o) (Y o))"},
      {"sure(X < x)", "surely (\\o. < (to_real (X o)) x)"},
      {"sure(W = X)", "surely (\\o. = (W o) (VInt (X o)))"},
      {"sure(l = nth (L :: Ls) X)", "surely (\\o. = l (nth (Cons L Ls) (X o) o))"},
      {"sure(distinct [X, Y])", "surely (\\o. distinct (Cons (X o) (Cons (Y o) Nil)))"},
      {"distinct [X, Y]", "distinct (Cons X (Cons Y Nil))"},
      {"sure(mem L Ls)", "surely (\\o. mem L Ls)"},
      {"sure(F X = 1)", "surely (\\o. = (F o (X o)) 1)"},
      {"sure(match B with | true => b | false => B end)", "surely (\\o. bool.cases (B o) b (B o))"},
      {"Φ (X + 1)", "Φ (\\o. + (X o) 1)"},
      {"l :: Ls", "Cons (\\o. l) Ls"},
      {"cond (i, c) ~ Dirac p. sure(X = i) ** c", "conditioned (Dirac p) (\\(i, c):int * bool. sep (surely "
                                                  "(\\o. = (X o) (fst (i, c)))) (pure (snd (i, c))))"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void a_capital_decides_only_what_is_open(void **state) {
  static const Reading READINGS[] = {
      {"exists K. sure(K = n)", "there_exists (\\K:rv int. surely (\\o. = (K o) n))"},
      {"exists Ω. sure(Ω = n)", "there_exists (\\Ω:rv int. surely (\\o. = (Ω o) n))"},
      {"exists Ž. sure(Ž = n)", "there_exists (\\Ž:rv int. surely (\\o. = (Ž o) n))"},
      {"exists ℒ. sure(ℒ = n)", "there_exists (\\ℒ:rv int. surely (\\o. = (ℒ o) n))"},
      {"exists 𝒳. sure(𝒳 = n)", "there_exists (\\𝒳:rv int. surely (\\o. = (𝒳 o) n))"},
      {"exists 𝚽. sure(𝚽 = n)", "there_exists (\\𝚽:rv int. surely (\\o. = (𝚽 o) n))"},
      {"exists ž. sure(ž = n)", "there_exists (\\ž:int. surely (\\o. = ž n))"},
      {"exists ℓ. sure(ℓ = n)", "there_exists (\\ℓ:int. surely (\\o. = ℓ n))"},
      {"exists 𝛗. sure(𝛗 = n)", "there_exists (\\𝛗:int. surely (\\o. = 𝛗 n))"},
      {"exists k. sure(k = n)", "there_exists (\\k:int. surely (\\o. = k n))"},
      {"exists K. K = n ** sure(K = n)", "there_exists (\\K:int. sep (pure (= K n)) (surely (\\o. = K n)))"},
      {"exists k. k = L /\\ sure(k = l)",
       "there_exists (\\k:rv loc. conj (pure (= k L)) (surely (\\o. = (k o) l)))"},
      {"exists K. L |-> K ** K ~ mu",
       "there_exists (\\K:rv int. sep (points_to L (\\o. VInt (K o))) (distributed K mu))"},
      {"cond K ~ Dirac 1. sure(K = n)", "conditioned (Dirac 1) (\\K:int. surely (\\o. = K n))"},
      {"fun K => let M = K in sure(M = n)", "\\K:rv int. let_in K (\\M:rv int. surely (\\o. = (M o) n))"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void postconditions_name_the_result(void **state) {
  static const Reading READINGS[] = {
      {"{ P } E { Q }", "entails P (weakest_pre E (\\V:rv val. Q))"},
      {"wp E { _. Q }", "weakest_pre E (\\V:rv val. Q)"},
      {"wp E { (). Q }", "weakest_pre E (\\V:rv val. sep (surely (\\o. = (V o) VUnit)) Q)"},
      {"wp E { R. Q }",
       "weakest_pre E (\\V:rv val. there_exists (\\R:rv val. sep (surely (\\o. = (V o) (R o))) Q))"},
      {"wp E { (R : rv real). Q }",
       "weakest_pre E (\\V:rv val. there_exists (\\R:rv real. sep (surely (\\o. = (V o) (VNum (R o)))) Q))"},
      {"wp E { (k, _). k ~ mu }",
       "weakest_pre E (\\V:rv val. there_exists (\\k:rv int. there_exists (\\W:rv val. "
       "sep (surely (\\o. = (V o) (VPair (VInt (k o)) (W o)))) (distributed k mu))))"},
      {"wp L := X { Q }",
       "weakest_pre (\\o. EStore (EVal (VLoc (L o))) (EVal (VInt (X o)))) (\\V:rv val. Q)"},
      {"wp let n = n in n $(n + 1) e { Q }",
       "weakest_pre (\\o. ELet (Named n) (EVal (VInt n)) (EApp (EApp (EVar n) (EVal (VInt (+ n 1)))) e)) "
       "(\\V:rv val. Q)"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void the_first_matching_row_wins(void **state) {
  static const Reading READINGS[] = {
      {"match xs with | [] => 0 | [y] => y | ys => length ys end",
       "list.cases xs 0 (\\y:int. \\x:list int. list.cases x y (\\x:int. \\x:list int. length xs))"},
      {"match n, b with | 0, true => 1 | -1, _ => 2 | _, false => 3 | k, _ => k end",
       "bool.cases (= n 0) (bool.cases b 1 3) (bool.cases (= n -1) 2 (bool.cases b n 3))"},
      {"match p with | (_, false) => 0 | (0, _) => 1 | _ => 2 end",
       "pair.cases p (\\x:int. \\x:bool. bool.cases x (bool.cases (= x 0) 1 2) 0)"},
      {"match n with | None => None + 1 end", "+ n 1"},
      {"let (i, c) = p in c", "pair.cases p (\\i:int. \\c:bool. c)"},
      {"let n = n + 1 in n * n", "let_in (+ n 1) (\\n:int. * n n)"},
  };
  assert_terms(*state, READINGS, ARRAY_LENGTH(READINGS));
}

/* ---- Declarations ---- */

static void programs_are_quoted(void **state) {
  static const Reading READINGS[] = {
      {"program coin = flip", "ESample (EBinary ODivide (EVal (VInt 1)) (EVal (VInt 2)))"},
      {"program f a _ = coin; f",
       "VRec (Named f) (Named a) (ERec Anonymous Anonymous (ELet Anonymous coin (EVar f)))"},
      {"program g g = g f", "VRec Anonymous (Named g) (EApp (EVar g) (EVal f))"},
      {"program h a = a || a && not a", "VRec Anonymous (Named a) (EIf (EVar a) (EVal (VBool true)) "
                                        "(EIf (EVar a) (EUnary ONot (EVar a)) (EVal (VBool false))))"},
      {"program i = if 0.5 > 2.0 then (1, 2, 3)",
       "EIf (EBinary OGt (EVal (VNum 1/2r)) (EVal (VInt 2))) "
       "(EBinary OPair (EVal (VInt 1)) (EBinary OPair (EVal (VInt 2)) (EVal (VInt 3)))) (EVal VUnit)"},
      {"program j = rec k (a, _, c) => c",
       "ERec (Named k) (Named %0) (ELet (Named a) (EUnary OFst (EVar %0)) (ELet (Named %1) (EUnary OSnd "
       "(EVar %0)) "
       "(ELet Anonymous (EUnary OFst (EVar %1)) (ELet (Named c) (EUnary OSnd (EVar %1)) (EVar c)))))"},
  };
  assert_declarations(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void binders_become_quantifiers_and_premises(void **state) {
  static const Reading READINGS[] = {
      {"theorem t (n : int) (pos : 0 < n) k : k < n",
       "forall (\\n:int. -> (< 0 n) (forall (\\k:int. < k n)))"},
      {"theorem t (c : bool) (h : c) : c", "forall (\\c:bool. -> c c)"},
      {"theorem t (y : 'a) z : z = z", "forall (\\y:'a. forall (\\z:'b. = z z))"},
      {"theorem t (distinct : distinct [1]) : distinct [2]",
       "-> (distinct (Cons 1 Nil)) (distinct (Cons 2 Nil))"},
      {"theorem t (q : int * bool * int) : fst (snd q)", "forall (\\q:int * bool * int. fst (snd q))"},
  };
  assert_declarations(*state, READINGS, ARRAY_LENGTH(READINGS));
  const Entity *entity = bench_declare(*state, "@simp theorem t (n : int) (pos : 0 < n) : length [n] = 1");
  assert_int_equal(entity->parameter_count, 2);
  assert_false(entity->parameters[0].is_hypothesis);
  assert_true(entity->parameters[1].is_hypothesis);
  assert_string_equal(entity->parameters[1].name, "pos");
  assert_string_equal(entity->hint_keys[0], "simp length");
}

static void the_decreasing_parameter_is_found(void **state) {
  Bench *bench = *state;
  bench_declare(
      bench, "type tree 'a = Leaf | Node 'a (forest 'a) and forest 'a = Bare | More (tree 'a) (forest 'a)");
  const Entity *size = bench_declare(
      bench, "def size (w : list int) t = match t with | Leaf => 0 | Node _ f => sizes f w end\n"
             "and sizes f w = match f with | Bare => 1 | More t r => size w t + sizes r w end");
  assert_int_equal(size->constant->index, 1);
  assert_string_equal(print_type(&bench->theory, size->constant->type), "list int -> tree 'a -> int");
  const Entity *paired =
      bench_declare(bench, "def f ys zs = match (ys, zs) with | (_, _ :: r) => f ys r | _ => true end");
  assert_int_equal(paired->constant->index, 1);
}

static void notation_ignores_what_the_user_shadows(void **state) {
  Bench *bench = *state;
  bench_declare(bench, "type mine = Cons | None | Pair");
  assert_true(known_is_call(&bench->theory, read_as(bench, "[1]", NULL, false), KNOWN_Cons, 2, NULL));
  assert_string_equal(
      raw(bench, read_as(bench, "match Some n with | None => 0 | Some k => k end", NULL, false)),
      "option.cases (Some n) 0 (\\k:int. k)");
}

static void a_fact_hides_only_the_librarys_inner_types(void **state) {
  static const Reading READINGS[] = {
      {"theorem t (name pair : bool) (h : name -> pair) : pair",
       "forall (\\name:bool. forall (\\pair:bool. -> (-> name pair) pair))"},
      {"def unary = true", "true"},
      {"theorem t (h : unary) : false", "-> unary false"},
      {"theorem t (val : bool) (v : val) : val", "forall (\\val:bool. forall (\\v:val. val))"},
      {"theorem t (binary : int) (b : binary) : true", "forall (\\binary:int. forall (\\b:binary. true))"},
  };
  assert_declarations(*state, READINGS, ARRAY_LENGTH(READINGS));
}

static void only_the_librarys_empty_choice_is_a_slip(void **state) {
  Bench *bench = *state;
  read_as(bench, "Unif 1", NULL, false);
  assert_int_equal(bench->diagnostics.count, 0);
  read_as(bench, "Unif 0", NULL, false);
  assert_int_equal(bench->diagnostics.count, 1);
  assert_mentions(bench->diagnostics.items[0].message, "unspecified distribution");
  bench_declare(bench, "def Unif (n : int) = n");
  read_as(bench, "Unif 0", NULL, false);
  assert_int_equal(bench->diagnostics.count, 1);
}

/* ---- What tactics and the editor rely on ---- */

static void the_expected_type_is_met(void **state) {
  Bench *bench = *state;
  assert_string_equal(raw(bench, read_as(bench, "n + 1", bench_type(bench, "real"), false)),
                      "+ (to_real n) 1r");
  assert_string_equal(raw(bench, read_as(bench, "X + 1", bench_type(bench, "rv _"), false)),
                      "\\o. + (X o) 1");
  assert_string_equal(raw(bench, read_as(bench, "X", bench_type(bench, "rv val"), false)), "\\o. VInt (X o)");
  const Type *open = bench_type(bench, "list _");
  assert_true(type_equal(read_as(bench, "[]", open, false)->type, open));
}

static void holes_and_unknowns_stay_open(void **state) {
  Bench *bench = *state;
  assert_string_equal(raw(bench, read_as(bench, "_ ~ Ber _", NULL, true)), "distributed ?x (Ber ?x)");
  assert_string_equal(raw(bench, read_as(bench, "sure(X = _)", NULL, true)), "surely (\\o. = (X o) (?x o))");
  assert_true(read_as(bench, "[]", NULL, true)->type->has_unknown);
  const Term *unknown =
      bench_add_local(bench, "u", term_unknown(&bench->kernel, "u", bench_type(bench, "list _")));
  assert_true(term_equal(&bench->kernel, read_as(bench, "u", NULL, false), unknown));
  const Term *filled = read_as(bench, "u = xs", NULL, false)->function->argument;
  assert_int_equal(filled->id, unknown->id);
  assert_string_equal(print_type(&bench->theory, filled->type), "list int");
  assert_null(elab_term(&bench->elaborator, NULL, bench_parse(bench, "[]"), NULL, false));
  assert_int_equal(bench->diagnostics.error_count, 1);
}

static void mentions_follow_scope(void **state) {
  Bench *bench = *state;
  Mentions found = {0};
  bench->elaborator.mentions = &found;
  read_as(bench, "(fun n => n :: xs) n = map (fun (i, _) => i) [p]", NULL, false);
  static const uint32_t STARTS[] = {5, 10, 15, 19, 23, 33, 42, 46};
  const Mention *mentions = found.items;
  assert_int_equal(found.count, ARRAY_LENGTH(STARTS));
  for (size_t i = 0; i < ARRAY_LENGTH(STARTS); i++) assert_int_equal(mentions[i].span.start, STARTS[i]);
  assert_ptr_equal(mentions[0].term, mentions[1].term);
  assert_ptr_not_equal(mentions[0].term, mentions[3].term);
  assert_string_equal(mentions[4].entity->name, "map");
  assert_ptr_equal(mentions[5].term, mentions[6].term);
  assert_true(type_is(mentions[6].term->type, TYPE_INT));
}

static void flat_runs_cost_linear_work(void **state) {
  enum { LENGTH = 10000, WORK_PER_ITEM = 1500 };
  static const char *const RUNS[][3] = {{"def d X = ", "sure(X = 1) ** ", "emp"},
                                        {"def d y = ", "y = 1 /\\ ", "emp"},
                                        {"def d y = ", "y + ", "0.5"},
                                        {"def d = [", "1, ", "0.5]"},
                                        {"def d y = ", "let y = y + 1 in ", "y"},
                                        {"def d = ", "1 :: ", "[]"},
                                        {"program d l = ", "l := 1; ", "l"},
                                        {"program d y = ", "let y = y in ", "y"}};
  Bench *bench = *state;
  for (size_t i = 0; i < ARRAY_LENGTH(RUNS); i++) {
    const char *run = syntax_repeat(&bench->arena, RUNS[i][1], LENGTH);
    const char *text = text_format(&bench->arena, "%s%s%s", RUNS[i][0], run, RUNS[i][2]);
    budget_refill(&bench->budget);
    assert_true(bench_declare(bench, text)->constant->body->depth >= LENGTH);
    assert_in_range(bench->budget.work_limit - bench->budget.work_left, LENGTH, LENGTH * WORK_PER_ITEM);
  }
}

/* ---- Random text ---- */

static const char LEAVES[] = "1;0.5;n;x;b;v;p;xs;P;X;B;W;L;Ls;();[];_;_;y;y;y;Z;Z;Z;";

/* Each `@` stands for a subterm. */
static const char FORMS[] =
    "@ + @;@ / @;@ ^ @;-(@);@ = @;@ = @;@ < @ <= @;@ /\\ @;not @;@ ** @;@ <-> @;@, @;[@, @];"
    "@ :: @;fst @;nth @ @;@ @;sure(@);sure(@);@ |-> @;@ ~ Dirac @;@ ~> Dirac @;@ : val;"
    "@ : rv _;if @ then @ else @;let y = @ in @;let (y, Z) = @ in @;fun y => @;exists Z. @;"
    "cond (y, _) ~ Dirac @. @;wp $(@) { Z. @ };match @ with | 0 => @ | y => @ end;"
    "match @ with | [] => @ | Z :: _ => @ end;";

/* The start of one of the entries that `;` ends. */
static const char *random_entry(uint32_t *seed, const char *entries) {
  size_t count = 0;
  for (const char *next = entries; *next; next++) count += *next == ';';
  for (size_t skipped = syntax_random(seed, count); skipped > 0; entries++) skipped -= *entries == ';';
  return entries;
}

static void append_random_term(TextBuilder *text, uint32_t *seed, int depth) {
  bool is_leaf = depth == 0 || syntax_random(seed, 3) == 0;
  text_append(text, "(");
  for (const char *next = random_entry(seed, is_leaf ? LEAVES : FORMS); *next != ';'; next++) {
    if (*next == '@')
      append_random_term(text, seed, depth - 1);
    else
      text_append_bytes(text, next, 1);
  }
  text_append(text, ")");
}

static void what_inference_accepts_the_kernel_accepts(void **state) {
  enum { ROUNDS = 10000, DEPTH = 3 };
  Bench *bench = *state;
  Mentions found = {0};
  bench->elaborator.mentions = &found;
  uint32_t seed = 1;
  size_t accepted = 0;
  for (int i = 0; i < ROUNDS; i++) {
    TextBuilder text = {.arena = &bench->arena};
    text_append(&text, "fun y Z => ");
    append_random_term(&text, &seed, DEPTH);
    budget_refill(&bench->budget);
    bench->diagnostics.count = bench->diagnostics.error_count = found.count = 0;
    const Term *term =
        elab_term(&bench->elaborator, bench->locals, bench_parse(bench, text_built(&text)), NULL, true);
    assert_int_equal(term == NULL, bench->diagnostics.error_count > 0);
    for (size_t j = 0; j < bench->diagnostics.count; j++)
      if (strstr(bench->diagnostics.items[j].message, "kernel")) fail_msg("%s", text_built(&text));
    accepted += term != NULL;
  }
  assert_in_range(accepted, ROUNDS / 4, ROUNDS * 3 / 4);
}

#define BENCH_TEST(test) cmocka_unit_test_setup_teardown(test, set_up, bench_free)

static int run_group(void) {
  const struct CMUnitTest tests[] = {
      BENCH_TEST(integers_become_reals_at_the_leaves),
      BENCH_TEST(a_variable_takes_its_type_from_its_uses),
      BENCH_TEST(the_largest_fact_becomes_an_assertion),
      BENCH_TEST(values_are_embedded),
      BENCH_TEST(random_positions_read_at_the_outcome),
      BENCH_TEST(a_capital_decides_only_what_is_open),
      BENCH_TEST(postconditions_name_the_result),
      BENCH_TEST(the_first_matching_row_wins),
      BENCH_TEST(programs_are_quoted),
      BENCH_TEST(binders_become_quantifiers_and_premises),
      BENCH_TEST(the_decreasing_parameter_is_found),
      BENCH_TEST(notation_ignores_what_the_user_shadows),
      BENCH_TEST(a_fact_hides_only_the_librarys_inner_types),
      BENCH_TEST(only_the_librarys_empty_choice_is_a_slip),
      BENCH_TEST(the_expected_type_is_met),
      BENCH_TEST(holes_and_unknowns_stay_open),
      BENCH_TEST(mentions_follow_scope),
      BENCH_TEST(flat_runs_cost_linear_work),
      BENCH_TEST(what_inference_accepts_the_kernel_accepts),
  };
  return cmocka_run_group_tests(tests, NULL, NULL);
}

int main(void) {
  return syntax_run_on_large_stack(run_group);
}

"""Statements that mislead: each kind has its warning, a mark on its theorem, and a fix that makes both go."""

from editor_support import EditorTest, edited, extent

HEADS = "prob (Ber (1/2)) (fun b => b)"
COIN = "flip { B. B ~ Ber (1/2) }"
SUIT = "type suit = Clubs | Spades | Trump int\n"


def claim(statement, before=""):
    return f"{before}theorem t {statement}\nproof sorry qed\n"


def bound(text, binders=""):
    return claim(f"{binders}: {HEADS} <= {text}")


# «» marks the warning. `⟦old⇒new⟧` is what its first fix changes; a text without that has no fix.
SLIPS = {
    "negative-exponent": [
        bound("⟦2 ^ («-64»)⇒1 / 2 ^ 64⟧"),
        bound("k * ⟦10 ^ «-k»⇒(1 / 10 ^ k)⟧", "(k : int) "),
        bound("⟦2 ^ («-k + 1»)⇒1 / 2 ^ (k - 1)⟧", "(k : int) (h : 0 < k) "),
        bound("⟦2 ^ («-2 * k»)⇒1 / 2 ^ (2 * k)⟧", "(k : int) "),
        bound("⟦2 ^ («q - n»)⇒2 ^ q / 2 ^ n⟧", "(q n : int) (h : 0 < q) "),
        bound("⟦2 ^ «k»⇒1 / 2 ^ (-k)⟧", "(k : int) (h : k < 0) "),
        claim(f": {HEADS} <= «scale (-3)»", "def scale (k : int) : real = 2 ^ k\n")],
    "rounded-probability": [
        bound("«1 ⟦div⇒/⟧ n»", "(n : int) "), "def d (n : int) = Ber («1 ⟦div⇒/⟧ n»)"],
    "zero-divisor": [bound("1 / («2 - 2»)"), "program p x = x mod «0»"],
    "weight-out-of-range": [
        claim("(P : prop) : P |- mix ⟦«25»⇒0.25⟧ P emp"), "program p = sample ⟦«6»⇒(1/6)⟧",
        claim("(p : real) (h : 1 < p) : emp |- mix «p» emp emp")],
    "empty-choice": ["def d : dist int = Uniform «[]»"],
    "index-out-of-range": [
        claim(": nth [4, 5] «2» = nth [4, 5] 1 + 1"), claim("(xs : list int) : nth xs («length xs») <= 0")],
    "division-comment": [
        claim("(n : int) : n <= n ⟦«//»⇒div⟧ 3"), "program mean a b = (a + b)⟦«//»⇒ div ⟧2"],
    "integer-variable": [
        claim("(⟦«x»⇒x : real⟧) (h : 0 <= x <= 1) : x * x = x"),
        claim(": not (exists ⟦«x»⇒(x : real)⟧. 0 < x < 1)"),
        claim("(⟦p n : int⇒p : real) (n : int⟧) : Ber «p» = Dirac (0 < n)"),
        claim(": { emp } 3/4 { ⟦«V»⇒(V : rv real)⟧. sure(V <= 1) }")],
    "coin-with-argument": [
        "program p = ⟦«flip» 0.2⇒sample 0.2⟧", "program p n = ⟦«flip» 1/n⇒sample (1/n)⟧",
        "program p = not («flip»⟦ ()⇒⟧)", "program p = «flip»⟦ (())⇒⟧", "#eval ⟦«flip»(1/3)⇒sample (1/3)⟧"],
    "wrong-kind-of-value": [
        "program p = ⟦sample («flip»)⇒flip⟧", "program p q = «sample ⟦1» - q⇒(1 - q)⟧",
        "program p = 1 + ⟦«flip»⇒(if flip then 1 else 0)⟧", "program p = «⟦!⇒not ⟧flip»",
        "program p = let b = flip in «⟦!⇒not ⟧b»", "program p = let r = ref 0 in r := ⟦«r»⇒!r⟧ + 1",
        "program p = let n = 0 in «n» := 1",
        "program p = «flip» = 1", "program p = if «0.5» then 1 else 0", "program p x = «2» x",
        "program p = «[1]» + 1", "program p = fst («Some 1»)", "program p = let xs = [1] in «xs»[0]",
        "program f xs = xs\nprogram p = «f»[1]"],
    "unreachable-row": [
        "program p x = match x with | _ :: _ => 0 | «[y]» => y end",
        "program p x = match x with | y => y | «None» => 0 end",
        "program p x = match x with | (1, _) => 0 | «(1, 2)» => 1 end",
        "program p x = match x with | (a, _) => a | «()» => 1 end"],
    "unused-comparison": ["program p r = «r ⟦=⇒:=⟧ 1»; !r"],
    "random-equality": [
        claim("(Xs : list (rv int)) : emp |- sure(«distinct ⟦Xs⇒(values Xs)⟧»)"),
        claim("(X : rv int) (Xs : list (rv int)) : emp |- sure(«count X ⟦Xs⇒(values Xs)⟧» = 0)"),
        claim("(X : rv int) (Xs : list (rv int)) : emp |- sure(not «mem X ⟦Xs⇒(values Xs)⟧»)"),
        claim("(Xs Ys : list (rv int)) : emp |- sure(«⟦Xs != Ys⇒values Xs != values Ys⟧»)"),
        claim("(X : rv int) (Xs : list (rv int)) (h : not «mem X Xs») : 0 <= length Xs"),
        claim("(X Y : rv int) : «Some X != Some Y»")],
    "slip": [
        claim("(X Y : rv int) : emp |- ⟦«X = Y»⇒sure(X = Y)⟧"),
        claim("(X Y : rv int) (h : «X != Y») : sure(X = 1) |- sure(Y = 2)")],
    "hidden-variable": [
        claim(": { emp } flip { B. cond ⟦«B» ~ Ber (1/2). sure(B) \\/ emp⇒"
              "b ~ Ber (1/2). sure(B = b) ** (sure(b) \\/ emp)⟧ }"),
        claim("(n : int) (h : 0 < n) : exists ⟦«n». n⇒n'. n'⟧ < 0"),
        "def same (a b : int) : bool = match a with | ⟦«b»⇒b'⟧ => true end"],
    "implication-under-exists": [
        claim(": exists n : int. «⟦0 < n \\/ n = -7 -> n * n = 2⇒(0 < n \\/ n = -7) /\\ n * n = 2⟧»")],
    "pattern-variable": [
        SUIT + "program f s = match s with | Clubs => 0 | ⟦«Hearts»⇒_⟧ => 1 end",
        SUIT + "def f (s : suit) : int = match s with | Clubs => 0 | Trump n => n | ⟦«Spdaes»⇒Spades⟧ => 1 end",
        SUIT + "def f (s : suit) : int = match s with | Clubs => 0 | Spades => 1 | ⟦«Tramp»⇒Trump _⟧ => 2 end",
        SUIT + "def f (s : suit) : int = match s with | Clubs => 0 | ⟦«None»⇒_⟧ => 1 end",
        SUIT + "def f (s : suit) : int = match s with | Clubs => 0 | ⟦«Hearts»⇒_⟧ => 1 end",
        "def f (b : bool) : int = match b with | true => 0 | ⟦«False»⇒false⟧ => 1 end",
        "def top : int = 9\ndef f (n : int) : int = match n with | 0 => 0 | ⟦«top»⇒_⟧ => 1 end"],
    "contradictory-hypotheses": [
        claim("(n : int) (a : 2 < n)⟦ (b : «n < 3»)⇒⟧ : 0 < n"),
        claim(f"(f : val)⟦ (h : «{{ emp }} f () {{ K. sure(K = 1) ** K ~ Unif 2 }}»)⇒⟧ : {{ emp }} {COIN}"),
        claim(": forall xs : list int. xs = [] -> ⟦«mem 1 xs» -> ⇒⟧length xs = 0")],
    "false-precondition": [
        claim(f"(l : loc) : {{ l |-> 1⟦ ** «l |-> 2»⇒⟧ }} {COIN}"),
        claim(f"(a : val) : {{ a |->* [1]⟦ ** «a |->* [2]»⇒⟧ }} {COIN}"),
        claim(f"(l : loc) : {{ ⟦«l |-> 1 /\\ l |-> 2»⇒emp⟧ }} {COIN}"),
        claim(f"(g : int) : {{ own frac_ra g 1⟦ ** «own frac_ra g (1/2)»⇒⟧ }} {COIN}"),
        claim(f"(l : loc) : {{ ⟦«box (l |-> 1)»⇒emp⟧ }} {COIN}"),
        claim(f"(l : loc) : {{ ⟦«forall v : val. l |-> v»⇒emp⟧ }} {COIN}"),
        claim(f"(X : rv bool) : {{ ⟦«cond b ~ Ber (1/2). sure(X = b) ** X ~ Ber (1/2)»⇒emp⟧ }} {COIN}"),
        claim(f"(K : rv int) : {{ K ~ Unif 6⟦ ** «sure(1 <= K)»⇒⟧ }} {COIN}"),
        claim(f"(X : rv bool) : {{ X ~ Ber (1/3)⟦ ** «X ~ Ber (1/3)»⇒⟧ }} {COIN}")],
    "empty-range": [claim("(n : int) (h : forall i. «n < i < n» -> i = 7) : 0 <= n * n")],
    "assertion-as-hypothesis": [
        claim("(X : rv bool)⟦ (h : «|- X ~ Ber (1/3)») : { emp }⇒ : { X ~ Ber (1/3) }⟧ X { B. B ~ Ber (1/3) }"),
        claim("(X : rv bool) (P : prop) : ⟦(«|- X ~ Ber (1/3)») -> (P⇒(X ~ Ber (1/3) ** P⟧ |- P)"),
        claim(f"(X : rv bool) (h : «fair X») : {{ emp }} {COIN}", "def fair (X : rv bool) = (|- X ~ Ber (1/2))\n"),
        claim(f"(F : int -> rv bool) (h : «forall i. (|- F i ~ Ber (1/3))») : {{ emp }} {COIN}")],
    "type-error": [
        claim("(X : rv bool)⟦ (h : «X ~ Ber (1/3)») : { emp }⇒ : { X ~ Ber (1/3) }⟧ X { B. B ~ Ber (1/3) }"),
        "program p = ⟦sample («Ber» (1/3))⇒sample (1/3)⟧"],
    "redefined-name": [
        claim(": { emp } true { B. B ~ ⟦«Ber»⇒library'Ber⟧ 1 }", 'import "redefining.amy"\n'),
        claim("(x : ⟦«real»⇒library'real⟧) : x <= abs x", 'import "redefining.amy"\n')],
    "warning-in-definition": [claim(f": {HEADS} <= «twice_tiny»", 'import "careless.amy"\n')],
}


def version(marked, is_mended):
    """The text before or after the fix, with the marks of the warning only before."""
    if "⟦" in marked:
        head, rest = marked.split("⟦")
        change, tail = rest.split("⟧")
        marked = head + change.split("⇒")[is_mended] + tail
    return marked.replace("«", "").replace("»", "") if is_mended else marked


class Warnings(EditorTest):
    def setUp(self):
        super().setUp()
        self.write("redefining.amy", "def Ber (p : real) : dist bool = Dirac true\ntype real := int\n")
        self.write("careless.amy", "def tiny : real = 2 ^ (-9)\ndef twice_tiny : real = 2 * tiny\n")

    def slips(self, text):
        """The errors and warnings, but for those about the proof and the truth of the statement."""
        self.load(text)
        return [item for item in self.client.settle(self.document)
                if item["severity"] < 3 and item["code"] not in ("sorry", "refuted")]

    def marks(self):
        return [item.get("warning", False) for item in self.document.theorems]

    def check_slip(self, code, marked):
        text = version(marked, False)
        slips = self.slips(text)
        self.assertEqual([item["code"] for item in slips], [code])
        self.assertEqual(extent(self.document, slips[0]["range"]), (text.index("«"), text.index("»") - 1))
        self.assertTrue(code == "type-error" or all(self.marks()))
        actions = self.ask("codeAction", text.replace("«", "‸"))
        fixed = [edited(self.document, action["edit"]["changes"][self.uri()]) for action in actions]
        self.assertEqual(fixed[:1], [version(marked, True)] if "⟦" in marked else [])
        for mended in fixed:
            self.assertEqual(self.slips(mended), [], mended)
            self.assertFalse(any(self.marks()))

    def test_each_slip_is_marked_and_each_fix_mends_it(self):
        for code, texts in SLIPS.items():
            for marked in texts:
                with self.subTest(marked):
                    self.check_slip(code, marked)

    def test_the_mark_follows_edits_to_what_the_statement_uses(self):
        for definition, is_marked in [("n div 2", False), ("n // 2", True), ("n // halved", False), ("n // 2", True)]:
            with self.subTest(definition):
                self.slips(claim(": { emp } run { V. sure(V <= 8) }",
                                 f"program half n = {definition}\nprogram run = half 8\n"))
                self.assertEqual(self.marks(), [is_marked])

    def test_a_warning_in_a_comment_stays_there_while_the_proof_is_edited(self):
        text = claim("(n : int) : n <= n // 3")
        [before] = self.slips(text)
        [after] = self.slips(text.replace("sorry", "auto"))
        self.assertEqual(after["range"], before["range"])

    def test_to_deny_that_a_program_is_safe_is_no_slip(self):
        self.assertEqual(self.slips(claim(": not ({ emp } 1 / 0 { emp })")), [])
        self.assertTrue(self.slips(claim(": not ({ emp } flip 0.3 { B. B ~ Ber 0.3 })")))

    def test_a_number_has_no_exponent(self):
        for text in (bound("1e-9"), "program p = sample 2.5E-3", "def d = Unif 1e6"):
            [error] = self.slips(text)
            self.assertIn("`1 / 10 ^ 9`", error["message"])

    def test_a_bias_is_real(self):
        for bias in ("p", "(1 - p)"):
            self.slips(claim(f"(p) (h : 0 < p < 1) : {{ emp }} sample {bias} {{ B. sure(B) }}"))
            self.assertEqual([item["status"] for item in self.document.theorems], ["refuted"])

    def test_a_law_as_a_hypothesis_is_sent_to_the_precondition(self):
        [error] = self.slips(claim("(X : rv bool) (h : X ~ Ber (1/3)) : true"))
        self.assertIn("put it in the precondition", error["message"])

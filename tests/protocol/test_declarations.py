"""Inductive predicates, opaque definitions and abbreviations in an editor."""

from editor_support import EditorTest, edited

EVEN = """/// Counts in twos.
@inductive def even : int -> bool =
  | zero : even 0
  | more n (h : match [n] with | x :: _ => 0 <= x | other => false end) (below : even n) : even (n + 2)
"""
NATURAL = "theorem natural (k : int) (e : even k) : 0 <= k\nproof\n  induction e\n  auto\nqed\n"
COST = "@opaque def cost (n : int) : int = n + 1\ntheorem one : cost 0 = 1\nproof\n  auto [cost]\nqed\n"

# Each is the same name wherever it is in brackets, and another wherever it is not.
NAMES = [
    "@inductive def «‸p» : int -> bool = | a : «p» 0 | b n (h : «p» n) : «p» (n + 1)\n"
    "theorem t : «p» 0\nproof\n  auto [«p»]\nqed\n",
    "@inductive def p : int -> bool = | «a» : p 0\ntheorem t : p 0\nproof\n  exact «‸a»\nqed\n",
    "@inductive def p («‸k» : int) : int -> bool = | a : p «k» «k» | b : p «k» 0\n",
    "@inductive def p : int -> bool = | a «‸n» : p «n» | b n : p (n + 1)\n",
    "@inductive def p : int -> bool = | a n : p n\ntheorem t (k : int) («h» : p k) : k = k\n"
    "proof\n  induction «‸h»\n  auto\nqed\n",
    "@opaque def «‸c» : int = 1\ntheorem t : «c» = 1\nproof\n  unfold «c»\nqed\n",
    "type «t» 'a := list 'a\ndef f (x : «‸t» int) : «t» int = x\n",
    "def f («‸m» n : int) : int decreasing («m», n) = if «m» <= 0 then n else f («m» - 1) n\n",
]


class Declarations(EditorTest):
    def test_rules_are_symbols_and_an_abbreviation_has_no_constructor(self):
        self.connect({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        symbols = self.ask("documentSymbol", EVEN + "type a := int\ntype b = int * int\ntype c = C (int * int)\n")
        self.assertEqual([(item["name"], [child["name"] for child in item.get("children", [])]) for item in symbols],
                         [("even", []), ("zero", []), ("more", []), ("a", []), ("b", []), ("c", ["C"])])

    def test_renaming_changes_exactly_the_uses(self):
        for marked in NAMES:
            with self.subTest(marked):
                edits = self.ask("rename", marked, newName="fresh")["changes"][self.uri()]
                old = marked[marked.index("«"):marked.index("»") + 1].replace("‸", "")
                text = edited(self.document, edits)
                self.assertEqual(text, marked.replace("‸", "").replace(old, "fresh"))
                self.assertEqual(self.problems(text), [])

    def test_a_premise_keeps_its_name_while_a_proof_relies_on_it(self):
        params = self.load("@inductive def p : int -> bool = | a n (‸small : n < 3) : p n\n"
                           "theorem t (k : int) (h : p k) : k < 3\nproof\n  cases h\n  exact small\nqed\n")
        error = self.client.error_of("textDocument/rename", {**params, "newName": "fresh"})
        self.assertIn("line 5 of a.amy uses `small`", error["message"])

    def test_rules_are_offered_and_hidden_theorems_are_not(self):
        items = self.ask("completion", EVEN + COST + "theorem t : true\nproof\n  exact ‸\nqed\n")["items"]
        labels = [item["label"] for item in items]
        self.assertIn("more", labels)
        self.assertEqual([label for label in labels if "." in label], [])

    def test_the_binders_of_a_rule_are_offered_before_it_parses(self):
        items = self.ask("completion", "@inductive def p (zz1 : int) : bool = | zz2 zz3 (zz4 : int) : (zz‸")["items"]
        self.assertEqual([item["label"] for item in items if item["label"].startswith("zz")], ["zz1", "zz3", "zz4"])

    def test_a_hover_shows_what_was_declared(self):
        for marked, shown in [
                ("@inductive def p : int -> bool = | a : p 0 | b n (h : p n) : p (n + 1)\n#check ‸p 1",
                 "@inductive def p : int -> bool\ntheorem a : p 0\ntheorem b (n : int) (h : p n) : p (n + 1)"),
                (COST + "#check ‸cost 1", "@opaque def cost : int -> int"),
                ("type t 'a := int -> 'a\ndef f (x : ‸t bool) = x", "type t 'a := int -> 'a")]:
            self.assertIn(shown, self.ask("hover", marked)["contents"]["value"])

    def test_a_hover_says_what_an_attribute_does(self):
        for marked, shown in [("@si‸mp def two : int = 2", "Simplifying rewrites"),
                              ("@intro ‸@elim theorem t (P : prop) : box P -||- box P\nproof auto qed", "Opens a")]:
            self.assertIn(shown, self.ask("hover", marked)["contents"]["value"])
        self.assertIsNone(self.ask("hover", "@pro‸jection def two : int = 2"))

    def test_an_edit_in_an_import_reaches_the_proofs_that_used_it(self):
        self.connect()
        for source, user, old, new in [(EVEN, NATURAL, "even 0", "even (-2)"),
                                       (COST.partition("\n")[0], COST.partition("\n")[2], "n + 1", "n + 2"),
                                       ("type t := int", "def x : t = 1", "int", "bool")]:
            with self.subTest(source):
                imported = self.client.open(self.uri("b.amy"), source)
                for text, is_right in ((source, True), (source.replace(old, new), False), (source, True)):
                    self.client.edit(imported, {"text": text})
                    self.assertEqual(self.problems('import "b.amy"\n' + user) == [], is_right)
                self.client.close(imported)

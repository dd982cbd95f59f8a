"""Symbols, folds, semantic tokens and inlay hints."""

from client import span
from editor_support import UTF8, EditorTest, edited, extent

SAMPLE = """// One
// two
type tree = Leaf
  | Node tree tree
def even (n : int) = true and odd (n : int) = false
program p = flip
theorem t (q : bool) (h : q) : q /\\ q
proof
  split
  - have g := h
    exact g
  - exact h
qed
"""


class Symbols(EditorTest):
    def test_symbols_nest_for_a_client_that_takes_a_tree(self):
        self.connect({"textDocument": {"documentSymbol": {"hierarchicalDocumentSymbolSupport": True}}})
        symbols = self.ask("documentSymbol", SAMPLE)
        self.assertEqual([(item["name"], [child["name"] for child in item.get("children", [])]) for item in symbols],
                         [("tree", ["Leaf", "Node"]), ("even", []), ("odd", []), ("p", []), ("t", [])])
        self.assertEqual((symbols[-1]["range"], symbols[-1]["selectionRange"]), (span(6, 0, 12, 3), span(6, 8, 6, 9)))

    def test_symbols_are_flat_otherwise_and_survive_errors(self):
        self.assertEqual([(item["name"], item["location"]["range"]) for item in
                          self.ask("documentSymbol", "def a = (\ntheorem\nlemma b :")],
                         [("a", span(0, 4, 0, 5)), ("b", span(2, 6, 2, 7))])

    def test_workspace_symbols_come_best_first_and_check_nothing(self):
        self.write("sub/b.amy", "def coin = 1\ntheorem fair_coin : true\nproof\n  auto\nqed\ndef other = 2\n")
        self.write("a.amy", "def coin_on_disk = 1\n")
        self.problems("def c_o_i_n = 1\n")
        before = self.client.statistics()
        self.assertEqual([(item["name"], item["location"]["uri"])
                          for item in self.client.request("workspace/symbol", {"query": "coin"})],
                         [("coin", self.uri("sub/b.amy")), ("fair_coin", self.uri("sub/b.amy")),
                          ("c_o_i_n", self.uri())])
        self.assertEqual(self.client.statistics(), before)

    def test_comments_declarations_proofs_and_bullets_fold(self):
        for text in (SAMPLE, SAMPLE.replace("\n", "\r\n")):
            self.assertEqual([tuple(item.values()) for item in self.ask("foldingRange", text)],
                             [(0, 1, "comment"), (2, 3), (6, 12), (7, 12), (9, 10)])


class Drawing(EditorTest):
    def tokens(self, text, method="full", capabilities=None, **more):
        legend = self.connect(capabilities)["capabilities"]["semanticTokensProvider"]["legend"]
        data = self.ask(f"semanticTokens/{method}", text, **more)["data"]
        found, line, column = [], 0, 0
        for down, right, length, kind, bits in zip(*[iter(data)] * 5):
            line, column = line + down, right if down else column + right
            found.append(" ".join([text[slice(*extent(self.document, span(line, column, line, column + length)))],
                                   legend["tokenTypes"][kind],
                                   *(name for i, name in enumerate(legend["tokenModifiers"]) if bits >> i & 1)]))
        return found

    def test_tokens_set_random_variables_apart_whatever_their_spelling(self):
        text = ("theorem t (𝐱 : rv int) (N : int) : 𝐱 ∼ Unif N ⊢ emp\n"
                "proof\n  intro H\n  condition 𝐱 as k\n  sorry\nqed\n")
        for capabilities in (None, UTF8):
            self.assertEqual([token for token in self.tokens(text, capabilities=capabilities)
                              if not token.startswith(("rv ", "int "))], [
                "t class declaration", "𝐱 variable declaration random", "N variable declaration",
                "𝐱 variable random", "Unif function defaultLibrary", "N variable", "intro macro",
                "H parameter declaration", "condition macro", "𝐱 variable random", "as keyword",
                "k variable declaration"])

    def test_tokens_of_a_range_are_those_of_its_declarations(self):
        self.assertEqual(self.tokens("def a = 1\nprogram b = 2\ndef c = 3\n", "range", range=span(1, 0, 1, 5)),
                         ["b method declaration"])

    def hinted(self, text):
        hints = self.ask("inlayHint", text, range=span(0, 0, 99, 0))
        return edited(self.document, [{"range": {"start": hint["position"], "end": hint["position"]},
                                       "newText": f"«{hint['label']}»"} for hint in hints])

    def test_hints_show_inferred_types_and_results(self):
        for marked in ("def f x«: int» (y : int) z«: bool» : bool = z /\\ x div y = 0\n",
                       "#check forall a b : int. exists 𝐜«: int». a = b + 𝐜\n",
                       "axiom a : { emp } flip { B«: rv bool». B ~ Ber (1/2) }\n",
                       "program p x = let y = x in y\n#compute 1 + 1«⇒ 2» // two\n#eval nowhere\n"):
            text = "".join(part.split("»")[-1] for part in marked.split("«"))
            self.assertEqual(self.hinted(text), marked)
        self.assertRegex(self.hinted("#eval flip\n"), r"^#eval flip«⇒ .*true.*1/2.*»\n$")

    def test_a_change_to_an_import_asks_for_fresh_hints_and_tokens(self):
        self.connect({"workspace": {key: {"refreshSupport": True} for key in ("inlayHint", "semanticTokens")}})
        imported = self.client.open(self.uri("b.amy"), "def d = 1\n")
        for _ in range(2):
            self.assertIn("⇒ 1", self.hinted('import "b.amy"\n#compute d\n'))
        self.assertEqual([message for message in self.client.received if "id" in message], [])
        self.client.edit(imported, {"text": "def d = 2\n"})
        self.client.sync()
        self.assertEqual([message["method"] for message in self.client.received if "id" in message],
                         ["workspace/semanticTokens/refresh", "workspace/inlayHint/refresh"])

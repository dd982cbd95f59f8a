"""The editor features on constructors, patterns and mutual recursion in programs."""

from editor_support import EditorTest, bracketed, edited

TREE = "type tree = Leaf | Node tree int tree\n"
WALK = ("program walk t = match t with | Leaf => 0 | Node left x _ => x + rest left end\n"
        "and rest t = walk t\n")


class Data(EditorTest):
    def renamed(self, marked, name):
        return edited(self.document_at(self.uri()), self.ask("rename", marked, newName=name)["changes"][self.uri()])

    def test_highlights_follow_patterns_constructors_and_members(self):
        for marked in ("program f x = match x with | «‸x» :: _ => «x» | [x] => x | _ => x end\n",
                       "type t = «A» int | B\nprogram f x = match x with | «‸A» y => «A» y | B => B end\n",
                       "program «f» x = g x and g f = f\nand h x = «‸f» x\n#eval «f» 1\n"):
            found = self.ask("documentHighlight", marked)
            self.assertEqual(bracketed(self.document, [item["range"] for item in found]), marked.replace("‸", ""))

    def test_renaming(self):
        self.load(TREE)
        for old, place, new in [("left", "rest ‸left", "below"), ("rest", "+ ‸rest", "others"),
                                ("Node", "| ‸Node left", "Fork"), ("walk", "= ‸walk", "total")]:
            marked = TREE + WALK.replace(place.replace("‸", ""), place)
            self.load(marked)
            self.assertEqual(self.renamed(marked, new), (TREE + WALK).replace(old, new))

    def test_a_rename_that_would_change_a_pattern_is_refused(self):
        for place, name in [("rest ‸left", "Leaf"), ("rest ‸left", "None"), ("rest ‸left", "x"), ("rest ‸left", "rest"),
                            ("| ‸Leaf", "left"), ("+ ‸rest", "x"), ("+ ‸rest", "walk")]:
            with self.subTest(place=place, name=name):
                params = {**self.load(TREE + WALK.replace(place.replace("‸", ""), place)), "newName": name}
                self.assertTrue(self.client.error_of("textDocument/rename", params)["message"])

    def test_completion_has_pattern_variables_and_every_member(self):
        for marked, label in [("program f t = match t with | Node smaller _ _ => sma‸", "smaller"),
                              ("program f t = match t with | [(_, second)] => sec‸ end", "second"),
                              ("program f t = match t with | Nod‸", "Node"),
                              ("program f t = late‸ t\nand later t = f t", "later"),
                              ("program earlier t = g t\nand g t = earl‸", "earlier")]:
            with self.subTest(marked):
                self.assertEqual(self.ask("completion", TREE + marked)["items"][0]["label"], label)

    def test_a_hover_shows_a_member_as_it_is_written(self):
        text = self.ask("hover", TREE + WALK.replace("= walk", "= wa‸lk"))["contents"]["value"]
        self.assertIn("match t with | Leaf => 0 | Node left x _ => x + rest left end", text)

    def test_each_member_is_a_symbol_and_nothing_hidden_is(self):
        self.assertEqual([item["name"] for item in self.ask("documentSymbol", TREE + WALK)],
                         ["tree", "Leaf", "Node", "walk", "rest"])

    def test_tokens_tell_constructors_from_variables(self):
        types = self.connect()["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
        text = "program f t = match t with | Some y => g y | None => None end and g t = t\n"
        data = self.ask("semanticTokens/full", text)["data"]
        kinds, column = {}, 0
        for _, right, size, kind, _ in zip(*[iter(data)] * 5):
            column += right
            kinds.setdefault(text[column:column + size], set()).add(types[kind])
        self.assertEqual((kinds["Some"], kinds["None"], kinds["y"], kinds["g"]),
                         ({"enumMember"}, {"enumMember"}, kinds["t"], kinds["f"]))

    def test_a_space_before_a_bracket_is_checked_again(self):
        self.assertEqual(self.problems("program f x = x\nprogram p = f [1]\n"), [])
        self.assertEqual(self.problems("program f x = x\nprogram p = f[1]\n"), ["wrong-kind-of-value"])

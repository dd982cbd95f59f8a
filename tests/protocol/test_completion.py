"""Completion, and the search for lemmas."""

from client import change
from editor_support import REQUEST_FAILED, UTF8, EditorTest, edited

GOAL = "theorem t (num : int) (Num : rv int) (num_pos : 0 < num) : Num ~ Unif num |- emp\nproof\n  intro Law\n"


class Completion(EditorTest):
    def items(self, marked, **more):
        result = self.ask("completion", marked, **more)
        return result and {item["label"]: item for item in result["items"]}

    def test_names_come_nearest_first_with_their_types_and_docs(self):
        items = self.items("/// *Mine*\ndef lens = 1\ndef f (lent : int) = len‸\ndef lend = 2\n")
        self.assertEqual(list(items)[:3], ["lent", "lens", "length"])
        self.assertEqual((items["lens"]["detail"], items["lens"]["documentation"]), ("def lens : int", "*Mine*"))
        self.assertEqual([item["sortText"] for item in items.values()], sorted(i["sortText"] for i in items.values()))
        self.assertNotIn("lend", items)
        self.assertNotIn("length_append", items)

    def test_docs_are_the_newest_and_show_markup_as_text(self):
        self.connect({"textDocument": {"completion": {"completionItem": {"documentationFormat": ["markdown"]}}}})
        self.items("/// Old\ndef mine = 1\n#check min‸")
        self.assertEqual(self.items("/// [a](b)\ndef mine = 1\n#check min‸")["mine"]["documentation"],
                         {"kind": "markdown", "value": r"\[a\](b)"})

    def test_the_librarys_internal_names_are_left_out(self):
        items = self.items("theorem t : true\nproof\n  exact frame‸\nqed\n")
        self.assertEqual(("frameable_elim" in items, "frame_pure" in items), (True, False))

    def test_binders_are_found_in_text_that_does_not_parse(self):
        for marked, names in [
                ("program p (zz1, zz2) = let zz3 = (fun zz4 => 1) in (zz‸", ["zz1", "zz2", "zz3"]),
                ("theorem zz0 (zz1 : int) (h : forall zz2. true) : exists zz3 : zz4. zz‸ +", ["zz1", "zz3"]),
                ("axiom a : { zz1 } e { (zz2, zz3). cond zz4 ~ zz5. zz‸", ["zz2", "zz3", "zz4"]),
                ("def f l = match l with | Some zz1 => zz‸", ["zz1"])]:
            self.assertEqual([name for name in self.items(marked) if name.startswith("zz")], names)

    def test_attributes_come_with_what_they_do(self):
        items = self.items("@in‸ theorem t : true\n")
        self.assertEqual(list(items), ["intro", "instance"])
        self.assertIn("Closes a predicate", items["intro"]["documentation"])
        self.assertNotIn("projection", self.items("@‸\n"))

    def test_a_step_starts_with_the_name_of_one(self):
        for rest in ("  in‸\nqed\n", "  - in‸", "  have g : true by in‸\nqed\n", "  ‸\nqed\n"):
            items = self.items(GOAL + rest)
            self.assertIn("Induction", items["induction"]["documentation"])
            self.assertNotIn("num", items)

    def test_a_reserved_word_can_start_the_name_of_a_step(self):
        for rest in ("  cond‸", "  - cond‸\nqed\n", "  have g : true by cond‸\nqed\n"):
            self.assertEqual(list(self.items(GOAL + rest))[0], "condition")

    def each_spot(self, text):
        """The text with the cursor at each `‸` in turn: whole, and as it is while that is typed."""
        parts = text.split("‸")
        for count in range(1, len(parts)):
            before = "".join(parts[:count]) + "‸"
            yield from (before, before + "".join(parts[count:]))

    def test_no_name_is_offered_where_one_is_declared(self):
        steps = ["intro ‸co‸ (a, (‸co‸ | >co‸))", "ext co‸", "have co‸ : true by intro co‸", "have (a, co‸) := num_pos",
                 "set co‸ := num with co‸", "choose co‸ co‸ using num_pos", "wp 1 [num_pos] as co‸ co‸",
                 "condition Num as (co‸, co‸) giving { Co‸. emp }", "- cases num = 1\n      as co‸",
                 "induction num fixing Num as co‸", "witness (fun co‸ => 1)", "have h : forall co‸. true"]
        for text in ["theorem ‸co‸ (co‸ co‸ : int) (co‸ : true) : { emp } f 1 { (Co‸, Co‸). cond co‸ ~ mu. emp }",
                     "@simp lemma co‸ : exists (co‸ : int) co‸. true", "axiom co‸ : wp (f 1) { (Co‸ : rv int). emp }",
                     "def co‸ co‸ = let co‸ = 1 in fun co‸ => 1\nand co‸ co‸ = 2",
                     "program co‸ (co‸, co‸) = let (a, co‸) = rec co‸ co‸ => 1 in 2",
                     "type co‸ = Co‸ int | Co‸\nand co‸ = | Co‸",
                     "def f l = match l with | Some co‸ => 1 | co‸ => 2 end",
                     "theorem broken (: \nproof\n  intro co‸\nqed\n", *(f"{GOAL}  {step}\nqed\n" for step in steps)]:
            for marked in self.each_spot(text):
                self.assertEqual(self.items(marked), {}, marked)

    def test_names_are_offered_next_to_those_places(self):
        steps = ["have h : le‸ = 1 by exact le‸", "have h := le‸", "set x := le‸ with h at le‸", "choose f h using le‸",
                 "condition le‸ as x with le‸ giving { X. le‸ }", "reindex H as w ~ le‸", "intro x\n  exact le‸",
                 "have h : true with le‸", "set x := match le‸ with | _ => le‸ end"]
        for text in ["theorem t (x : le‸) : { le‸ } le‸ { X. le‸ } /\\ wp f { sure(le‸) ** le‸ }",
                     "def f (x : int) : le‸ decreasing (le‸) = let y = le‸ in le‸", "type t = A le‸ | B (le‸)",
                     "program p x = fun y => le‸", *(f"{GOAL}  {step}\nqed\n" for step in steps)]:
            for marked in self.each_spot(text):
                self.assertIn("length", self.items(marked), marked)
        self.assertEqual(list(self.items("def f l = match l with | Som‸")), ["Some"])

    def test_the_arguments_of_a_step_are_from_its_goal(self):
        items = self.items(GOAL + "  exact ‸\n  intro later\nqed\n")
        self.assertEqual([(name, item["detail"]) for name, item in list(items.items())[:4]],
                         [("Law", "Num ~ Unif num"), ("Num", "rv int"), ("num", "int"), ("num_pos", "0 < num")])
        self.assertIn("length_append", self.items(GOAL + "  auto [num_pos,\n    length_ap‸]\nqed\n"))
        self.assertIn("num_pos", self.items(GOAL + "  auto [‸"))

    def test_a_list_that_is_cut_short_says_so(self):
        self.assertTrue(self.ask("completion", GOAL + "  exact ‸")["isIncomplete"])
        self.assertFalse(self.ask("completion", GOAL + "  exact num_po‸")["isIncomplete"])

    def test_an_item_replaces_the_word_in_both_encodings(self):
        for capabilities in (None, UTF8):
            self.connect(capabilities)
            for marked, label, text in [("#check ∀ 𝐱y. (𝐱‸)", "𝐱y", "#check ∀ 𝐱y. (𝐱y)"),
                                        ("#check (‸", "Ber", "#check (Ber"),
                                        ("#check 𝐱 \\sep‸ 1", "\\sep", "#check 𝐱 ∗ 1"),
                                        ("// \\|-‸", "\\|->", "// ↦"),
                                        ("def a = 1\nthe‸", "theorem", "def a = 1\ntheorem"),
                                        ("#ev‸", "#eval", "#eval"), ("‸", "import", "import")]:
                item = self.items(marked)[label]
                self.assertEqual(edited(self.document, [item["textEdit"]]), text)

    def test_import_paths(self):
        for name in ("a.amy", "b.amy", "notes.txt", ".hidden.amy", "sub/c.amy"):
            self.write(name, "")
        self.assertEqual(list(self.items('import "‸')), ["b.amy", "sub/"])
        item = self.items('import "sub/c‸"')["c.amy"]
        self.assertEqual(edited(self.document, [item["textEdit"]]), 'import "sub/c.amy"')
        self.assertEqual(self.items('import "missing/‸"'), {})

    def test_no_menu_opens_in_prose_or_on_an_operator(self):
        self.assertIsNone(self.items("// len‸"))
        self.assertIsNone(self.items("#check 12‸"))
        for marked in ("#check 1 /‸", "#check true /\\‸", "#check true \\/‸"):
            self.assertIsNone(self.items(marked, context={"triggerKind": 2, "triggerCharacter": marked[-2]}))

    def test_a_completion_outlives_further_typing(self):
        params = self.load("#check leng‸")
        request_id, data = self.client.request_frame("textDocument/completion", params)
        self.client.send(data + self.client.edit_frame(self.document, change((0, 11, 0, 11), "t")))
        [item, *_] = self.client.response(request_id)["result"]["items"]
        self.assertEqual((item["label"], item["textEdit"]["range"]["end"]), ("length", params["position"]))


class Search(EditorTest):
    TEXT = ("def twice (n : int) = n + n\n/// Doc.\naxiom big (n : int) : twice (twice n) = 4 * n\n"
            "axiom small : twice 0 = 0\naxiom about_twice : true\n#check ‸1\naxiom later : twice 1 = 2\n")

    def search(self, query):
        params = self.load(self.TEXT)
        return self.client.response(self.client.start_request("amaryllis/search", {**params, "query": query}))

    def names(self, query):
        return [item["name"] for item in self.search(query)["result"]]

    def test_a_pattern_finds_the_theorems_in_scope_shortest_first(self):
        self.assertEqual(self.names("twice _"), ["small", "big"])
        self.assertEqual(self.search("twice (twice _)")["result"],
                         [{"name": "big", "statement": "axiom big (n : int) : twice (twice n) = 4 * n", "doc": "Doc."}])
        self.assertIn("length_append", self.names("length (_ ++ _)"))

    def test_a_word_is_also_looked_for_in_names(self):
        self.assertEqual(self.names("twice")[:3], ["small", "big", "about_twice"])
        self.assertEqual(self.names("out_twi"), ["about_twice"])

    def test_words_are_looked_for_in_any_case_and_order_even_if_reserved(self):
        for query in ("ber", "unif", "wp", "sure", "cond", " append  LENGTH "):
            names = self.names(query)
            self.assertTrue(names, query)
            for word in query.lower().split():
                self.assertEqual([name for name in names if word not in name.lower()], [])
                self.assertIn(word, names[0].lower().split("_"))
        self.assertEqual(self.names("length append")[0], "length_append")
        self.assertEqual(self.names("nowhere"), [])

    def test_a_common_pattern_does_not_crowd_out_a_name(self):
        self.TEXT = self.TEXT.replace("#check", "".join(f"axiom a{i} : twice 0 = 0\n" for i in range(120)) + "#check")
        self.assertIn("about_twice", self.names("twice"))

    def test_a_declaration_is_in_scope_from_the_line_below_it(self):
        for self.TEXT, names in (("axiom zz : 7 = 7\n‸", ["zz"]), ("axiom zzz : 7 = 7\n\n‸\n#check 1", ["zzz"]),
                                 ("lemma zz : 7 = 7\nproof auto qed\n‸", ["zz"]), ("lemma zz : 7 = 7\nproof\n  ‸", [])):
            self.assertEqual((self.names("7 = 7"), self.names("zz")), (names, names), self.TEXT)

    def test_the_librarys_internal_lemmas_are_left_out(self):
        self.assertIn("sep_emp", self.names("_ ** emp"))
        self.assertNotIn("mode_enter", self.names("_ ** emp") + self.names("mode_enter"))

    def test_a_bad_pattern_gets_its_error(self):
        for query in ("", "twice (", "twice true", "nowhere _", "1 def d = 2", "1\n#eval 2"):
            self.assertEqual(self.search(query)["error"]["code"], REQUEST_FAILED, query)

    def test_find_reports_the_same_and_follows_new_theorems(self):
        for axioms, count in ((1, "1 theorem has"), (2, "2 theorems have")):
            self.load("def d = 1\n" + "".join(f"axiom a{i} : d = 1\n" for i in range(axioms)) + "#find d = _\n")
            self.assertEqual(self.client.settle(self.document)[-1]["message"].splitlines(),
                             [f"{count} this pattern", *(f"axiom a{i} : d = 1" for i in range(axioms))])

"""Positions, line ends, and text that no one meant to type."""

from client import ServerTest, change, frame, places
from support import theorem

OFFERS_UTF8 = {"general": {"positionEncodings": ["utf-32", "utf-16", "utf-8"]}}
WIDE = "def a : int = /* ∗𝔼 */ true\n"


class Positions(ServerTest):
    def test_columns_after_wide_characters(self):
        for capabilities, encoding, column in [(None, "utf-16", 24), (OFFERS_UTF8, "utf-8", 28)]:
            client, document = self.opened(WIDE, capabilities=capabilities)
            self.assertEqual(client.encoding, encoding)
            self.assertEqual(places(document.diagnostics)[0][1:], (0, column, 0, column + 4))
            client.edit(document, change((0, column, 0, column + 4), "a2"), change((0, column, 0, column + 1), ""))
            self.assertEqual(client.settle(document), [])

    def test_line_ends_and_spaces_change_nothing(self):
        text = theorem("a") + theorem("b", "exact g")
        client, clean = self.opened(text)
        variants = [text.replace("\n", "\r\n"), text.replace("\n", "\r"), "\ufeff" + text, text.rstrip(),
                    text.replace("  ", "\t\t"), text.replace("exact ", "exact\u00a0")]
        for index, variant in enumerate(variants):
            with self.subTest(variant=variant):
                diagnostics = client.settle(client.open(self.uri(f"{index}.amy"), variant))
                self.assertEqual([item for item in diagnostics if item["severity"] == 1], clean.diagnostics)

    def test_an_edit_that_joins_cr_and_lf(self):
        client, document = self.opened("\r \n" + theorem("t", "exact g"))
        client.edit(document, change((1, 0, 1, 1), ""))
        self.assertEqual(places(client.settle(document)), [("step-failed", 3, 2, 3, 9)])

    def test_edits_past_the_end_are_clamped(self):
        client, document = self.opened(theorem("t", "exact g").rstrip())
        client.edit(document, change((2, 8, 2, 500), "h"), change((3, 0, 9, 0), "qed\n"),
                    change((50, 7, 60, 0), theorem("u", "exact g")))
        self.assertEqual(places(client.settle(document)), [("step-failed", 6, 2, 6, 9)])

    def test_an_edit_inside_a_character_splits_nothing(self):
        for capabilities, inside, column in [(None, 19, 25), (OFFERS_UTF8, 22, 29)]:
            client, document = self.opened(WIDE, capabilities=capabilities)
            client.edit(document, change((0, inside, 0, inside), "x"))
            self.assertEqual([place[1:3] for place in places(client.settle(document))], [(0, column)])

    def test_a_backward_range(self):
        client, document = self.opened(theorem("t", "exact g"))
        client.edit(document, change((2, 9, 2, 8), "h"))
        self.assertEqual(client.settle(document), [])

    def test_changes_apply_in_order(self):
        client, document = self.opened("junk")
        client.edit(document, {"text": theorem("t")}, change((0, 0, 0, 0), "\n\n"), change((4, 8, 4, 9), "g"),
                    change((0, 0, 1, 0), ""))
        self.assertEqual(places(client.settle(document)), [("step-failed", 3, 2, 3, 9)])

    def test_an_empty_document(self):
        client, document = self.opened("")
        self.assertEqual((document.diagnostics, client.goals(document, 0, 0), client.hover(document, 0, 0)),
                         ([], None, None))


class OddText(ServerTest):
    def test_a_nul_or_a_stray_byte_hides_nothing(self):
        for odd in ["\0", "\udcff", "\udcc0\udc80"]:
            with self.subTest(odd=odd):
                _, document = self.opened(theorem("a") + odd + "\n" + theorem("b", "exact g"))
                self.assertEqual(places(document.diagnostics)[0][1:3], (4, 0))
                self.assertEqual(places(document.diagnostics)[-1], ("step-failed", 7, 2, 7, 9))

    def test_a_lone_surrogate_loses_no_edit(self):
        client, document = self.opened("def a : int = /*  */ 1")
        data = client.edit_frame(document, change((0, 17, 0, 17), "?"), change((0, 22, 0, 23), "true"))
        client.send(frame(data.split(b"\r\n\r\n")[1].replace(b'"?"', b'"\\ud83d"')))
        self.assertEqual(places(client.settle(document))[-1][1:], (0, 22, 0, 26))

    def test_an_unclosed_comment_is_reported_where_it_opens(self):
        _, document = self.opened(theorem("a") + "/* open\n" + theorem("b", "exact g"))
        self.assertEqual((document.diagnostics[0]["severity"], *places(document.diagnostics)[0][1:3]), (1, 4, 0))

    def test_typing_a_file_one_character_at_a_time(self):
        text = ("/// A coin.\nprogram coin = let x = flip in (x, 1/2)\ntype t = A | B int\n"
                "theorem u (p q : bool) (h : p ∧ q) : { emp } coin { X. emp } ∨ p\nproof\n  sorry\nqed\n")
        client, document = self.opened("")
        for character in text:
            lines = document.text.split("\n")
            line, column = len(lines) - 1, len(lines[-1])
            client.edit(document, change((line, column, line, column), character))
            client.hover(document, line, column)
            client.goals(document, line, column + 1)
            client.settle(document)
        self.assertEqual(places(document.diagnostics), [("sorry", 5, 2, 5, 7)])

    def test_deep_nesting_names_its_limit(self):
        _, document = self.opened("def a : int = " + "(" * 100000 + "\n" + theorem("t", "exact g"))
        self.assertIn("1,000", document.diagnostics[0]["message"])
        self.assertEqual(places(document.diagnostics)[-1], ("step-failed", 3, 2, 3, 9))

    def test_a_long_flat_program(self):
        _, document = self.opened("program p =\n" + "  let x = 1 in\n" * 10000 + "  x\n")
        self.assertEqual(document.diagnostics, [])

    def test_a_document_past_the_limit_can_be_cut_back(self):
        client, document = self.opened(theorem("t") + "//" + "x" * (16 << 20))
        [diagnostic] = document.diagnostics
        self.assertIn("16 MiB", diagnostic["message"])
        client.edit(document, change((4, 0, 5, 0), ""))
        self.assertEqual(client.settle(document), [])

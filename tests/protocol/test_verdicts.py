"""Why a theorem is not proved, wherever a user looks: the goals, hovers, diagnostics and the command line."""

import os

from client import ServerTest, change, span
from support import ROOT, amaryllis, check_file, theorem

RELATED = {"textDocument": {"publishDiagnostics": {"relatedInformation": True}}}
FALSE = "theorem wrong (n : int) (h : 0 <= n) :\n  0 < n\nproof\n  sorry\nqed\n"


def codes(diagnostics):
    return [item["code"] for item in diagnostics]


def statuses(document):
    return [item["status"] for item in document.theorems]


class InTheGoals(ServerTest):
    def test_qed_of_a_failed_theorem(self):
        client, document = self.opened(theorem("t", "exact g"))
        for character in range(4):
            result = client.goals(document, 3, character)
            self.assertEqual(len(result["goals"]), 1)
            self.assertEqual(result["theorem"]["status"], "failed")
            self.assertIn("It has an error on line 3: ", result["rendered"])

    def test_a_sorry_shows_what_it_admits(self):
        client, document = self.opened(theorem("t", "sorry"))
        for line, character in [(2, 3), (2, 7), (3, 1)]:
            result = client.goals(document, line, character)
            self.assertEqual((len(result["goals"]), result["admitted"]), (1, True))
            self.assertEqual(result["theorem"]["reason"], "Its proof has a `sorry` on line 3.")

    def test_a_sorry_inside_a_step(self):
        client, document = self.opened("theorem t : 1 < 3\nproof\n  have h : 1 < 2 by sorry\n  auto\nqed\n")
        self.assertEqual(client.goals(document, 2, 22)["goals"][0]["conclusion"], "1 < 2")
        self.assertEqual(client.goals(document, 2, 25)["goals"][0]["conclusion"], "1 < 3")
        client.edit(document, change((3, 2, 3, 6), "arith"))
        self.assertEqual(client.goals(document, 4, 0)["goals"][0]["conclusion"], "1 < 2")

    def test_a_refuted_theorem_says_so_in_its_statement_too(self):
        for text in (FALSE, FALSE[:FALSE.index("proof")]):
            client, document = self.opened(text)
            for line, character in [(0, 0), (0, 10), (1, 7), (3, 2), (4, 1)][:text.count("\n") + 1]:
                result = client.goals(document, line, character)
                self.assertEqual(result["goals"][0]["conclusion"], "0 < n")
                self.assertIn("n = 0", result["theorem"]["counterexample"])
                self.assertIn("It is false: with n = 0", result["rendered"])
        self.assertIn("It is false", amaryllis("goals", f"{self.write('a.amy', FALSE)}:1:3").stdout)

    def test_other_statements_have_no_goals(self):
        client, document = self.opened(theorem("t", "sorry"))
        self.assertIsNone(client.goals(document, 0, 9))

    def test_the_proof_of_a_broken_statement(self):
        client, document = self.opened("")
        for head in ("theorem t : nonsense", "theorem t : (1 =", "@bogus theorem t : true", "theorem t : broken = 1",
                     "def t (n : int) : int decreasing (n) = true"):
            for end in ("", "qed\n"):
                client.edit(document, {"text": f"def broken : int = true\n{head}\nproof\n  auto\n{end}"})
                for line in (2, 3, 4):
                    result = client.goals(document, line, 0)
                    self.assertEqual((result["goals"], result["theorem"]["status"]), ([], "failed"))
                    self.assertEqual(result["summary"], "The proof of `t` cannot start, as its statement has an error.")
                    self.assertIn("It has an error on line 2: ", result["rendered"])
                    self.assertIsNone(client.hover(document, line, 0))

    def test_a_name_that_is_taken(self):
        client, document = self.opened(theorem("t") + theorem("t"))
        result = client.goals(document, 7, 1)
        self.assertEqual(result["rendered"],
                         "Nothing is left here, but `t` is not proved.\n\nIts name is already in use.")

    def test_each_kind_of_gap(self):
        client, document = self.opened(
            "axiom a : 1 < 2\ntheorem b : 1 < 3\nproof sorry qed\ntheorem c : 1 < 4\nproof ring qed\n"
            "theorem t : 1 < 2 /\\ 1 < 3 /\\ 1 < 4\nproof\n  split\n  exact a\n  split\n  exact b\n  exact c\nqed\n")
        result = client.goals(document, 12, 0)
        self.assertEqual(result["summary"], "Nothing is left here, but `t` is only admitted.")
        self.assertEqual([(gap["name"], gap["kind"], gap["location"]) for gap in result["theorem"]["restsOn"]],
                         [(name, kind, {"uri": document.uri, "range": where}) for name, kind, where in [
                             ("a", "axiom", span(0, 6, 0, 7)), ("b", "sorry", span(2, 6, 2, 11)),
                             ("c", "error", span(4, 6, 4, 10))]])
        self.assertIn("It rests on `a`", client.hover(document, 5, 8)["contents"]["value"])


class ThroughImports(ServerTest):
    USER = 'import "middle.amy"\n' + theorem("user", "exact step") + theorem("apart")

    def setUp(self):
        super().setUp()
        (self.folder / "lib").mkdir()
        self.base = self.write("lib/base.amy", theorem("base", "sorry"))
        self.write("middle.amy", 'import "lib/base.amy"\n' + theorem("step", "exact base"))

    def test_a_closed_import_is_named_with_a_way_there(self):
        client, document = self.opened(self.USER, capabilities=RELATED)
        place = {"uri": self.base.as_uri(), "range": span(2, 2, 2, 7)}
        self.assertEqual(codes(document.diagnostics), ["sorry-in-import", "rests-on"])
        for diagnostic in document.diagnostics:
            self.assertIn("`base` (a `sorry` at lib/base.amy:3)", diagnostic["message"])
            self.assertEqual([item["location"] for item in diagnostic["relatedInformation"]], [place])
        self.assertEqual(client.goals(document, 4, 0)["theorem"]["restsOn"][0]["location"], place)
        client.open(self.base.as_uri(), theorem("base"))
        client.wait_until(lambda: statuses(document) == ["proved", "proved"] and not document.diagnostics)

    def test_a_sorry_that_nothing_uses_gets_a_word(self):
        path = self.write("a.amy", 'import "middle.amy"\nimport "lib/base.amy"\n' + theorem("apart"))
        status, report = check_file(path)
        self.assertEqual((status, codes(report["diagnostics"])), (0, ["sorry-in-import"]))
        self.assertEqual(amaryllis("check", "--strict", path).returncode, 1)


class OneFileTwice(ServerTest):
    def setUp(self):
        super().setUp()
        self.real = self.write("base.amy", theorem("base"))
        os.symlink(self.real, self.folder / "link.amy")
        self.client, self.user = self.opened('import "base.amy"\n' + theorem("user", "exact base"))

    def expect(self, status):
        self.client.sync()
        self.client.wait_until(lambda: statuses(self.user) == [status])

    def test_importers_follow_the_buffer_that_was_edited_last(self):
        buffers = [self.client.open(self.uri(name), theorem("base")) for name in ("link.amy", "base.amy")]
        for buffer in buffers + buffers[::-1]:
            self.client.edit(buffer, {"text": theorem("base", "exact g")})
            self.expect("admitted")
            self.assertIn("error-in-import", codes(self.user.diagnostics))
            self.client.edit(buffer, {"text": theorem("base")})
            self.expect("proved")

    def test_opening_the_saved_text_does_not_hide_an_edit(self):
        self.client.open(self.uri("link.amy"), theorem("base", "exact g"))
        self.expect("admitted")
        self.client.settle(self.client.open(self.uri("base.amy"), theorem("base")))
        self.assertEqual(self.client.goals(self.user, 4, 0)["theorem"]["status"], "admitted")


class Marks(ServerTest):
    VACUOUS = "theorem v (n : int) (low : 0 < n) (high : n < 0) : n = 7\nproof\n  auto\nqed\n"

    def test_a_warning_shows_in_the_mark_and_in_the_goals(self):
        for count in (1, 600):
            client, document = self.opened(self.VACUOUS + "".join(theorem(f"t{i}") for i in range(count)))
            self.assertEqual([item.get("warning") for item in document.theorems[:2]], [True, None])
            result = client.goals(document, 3, 1)
            self.assertEqual(result["theorem"]["warnings"], [document.diagnostics[0]["message"]])
            self.assertIn("Warning: ", result["rendered"])
            client.edit(document, change((0, 46, 0, 47), "9"), change((0, 53, 0, 54), ">"), change((0, 55, 0, 56), "0"))
            self.assertEqual(client.settle(document), [])
            self.assertNotIn("warning", document.theorems[0])

    def test_a_warning_in_a_proof_is_not_about_the_statement(self):
        self.assertNotIn("warning", self.opened(theorem("t", "sorry"))[1].theorems[0])


class LibraryFiles(ServerTest):
    def test_a_file_cannot_make_itself_the_library(self):
        for text in ("#library\n", "#library\ntheorem t : 1 < 2\nproof compute qed\n#axioms t\n"):
            status, report = check_file(self.write("logic.amy", text))
            self.assertEqual((status, codes(report["diagnostics"])[0]), (1, "foreign-library"))
            self.assertEqual({item["status"] for item in report["theorems"]} - {"admitted"}, set())
        self.assertIn("is admitted", report["diagnostics"][1]["message"])

    def test_the_real_library_counts_until_an_import_differs(self):
        client = self.start()
        logic, lists = (next(ROOT.glob(f"core/library/**/{name}.amy")) for name in ("logic", "lists"))
        document = client.open(lists.as_uri(), lists.read_text(encoding="utf-8"))
        self.assertEqual(client.settle(document), [])
        self.assertEqual(set(statuses(document)), {"proved"})
        client.open(logic.as_uri(), logic.read_text(encoding="utf-8") + "// Changed.\n")
        client.wait_until(lambda: set(statuses(document)) == {"admitted"})
        self.assertEqual(codes(document.diagnostics), ["foreign-library"])

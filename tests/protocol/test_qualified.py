"""The editor features on `import … as M` and on `M.name`."""

from pathlib import Path

from editor_support import EditorTest, bracketed, edited, extent, path_of

MODULE = ("type shade = Dark | Light\n/// Twice.\ndef double (n : int) = n + n\n"
          "theorem doubled (n : int) : double n = 2 * n\nproof\n  auto [double]\nqed\n")
OTHER = "def double = 2\ndef dozen = 12\n"
IMPORTS = 'import "m.amy" as M\nimport "other.amy" as Other\n'


class Qualified(EditorTest):
    def setUp(self):
        super().setUp()
        self.write("m.amy", MODULE)
        self.write("other.amy", OTHER)

    def labels(self, marked, **more):
        found = self.ask("completion", IMPORTS + marked, **more)
        return found and [item["label"] for item in found["items"]]

    def renamed(self, marked, name):
        changes = self.ask("rename", marked, newName=name)["changes"]
        return {Path(path_of(uri)).name: edited(self.document_at(uri), edits) for uri, edits in changes.items()}

    def test_completion_after_an_alias_has_only_the_names_of_its_file(self):
        self.assertEqual(self.labels("#check M.‸"), ["Dark", "Light", "double", "shade"])
        self.assertEqual(self.labels("#check 1 + Other.do‸"), ["double", "dozen"])
        self.assertEqual(self.labels("theorem t : true\nproof\n  exact M.doubl‸\nqed\n"), ["double", "doubled"])
        self.assertEqual(self.labels("def f x = match x with | M.‸"), ["Dark", "Light"])
        self.assertEqual(self.labels("#check doze‸")[0], "Other.dozen")
        item = self.ask("completion", IMPORTS + "#check M.dou‸")["items"][0]
        self.assertEqual((edited(self.document, [item["textEdit"]]), item["detail"], item["documentation"]),
                         (IMPORTS + "#check M.double", "def M.double : int -> int", "Twice."))

    def test_only_the_dot_after_an_alias_opens_a_menu(self):
        dot = {"triggerKind": 2, "triggerCharacter": "."}
        self.problems(IMPORTS)
        self.assertEqual(self.labels("#check Other.‸", context=dot), ["double", "dozen"])
        for marked in ("#check forall x.‸", "#check forall M.‸", "#check 1.‸", "// M.‸"):
            self.assertFalse(self.labels(marked, context=dot), marked)

    def test_a_hover_names_it_as_the_file_does(self):
        text = self.ask("hover", IMPORTS + "#check M.dou‸ble Other.double")["contents"]["value"]
        self.assertRegex(text, r"def M\.double : int -> int\W+Twice\.")

    def test_the_name_leads_to_its_file_and_the_alias_to_its_import(self):
        for marked, expected in [("#check M.‸double", "def «double» (n"), ("#check Other.‸double", "def «double» = 2"),
                                 ("#check Oth‸er.double", "as «Other»"), ("#check M.‸double + (", "def «double» (n"),
                                 ("#check ([] : list M.‸shade)", "type «shade»")]:
            found = self.ask("definition", IMPORTS + marked)
            self.assertIn(expected, bracketed(self.document_at(found["uri"]), [found["range"]]))

    def test_highlights_tell_namesakes_and_binders_apart(self):
        for marked in ('import "m.amy" as «M»\n#check forall M. «‸M».double M = M\n#check exists M.true\n',
                       IMPORTS + "def double = M.«‸double» Other.double\n#check M.«double» double\n",
                       IMPORTS + 'import "m.amy"\n#check M.«double» («‸double» 1)\n'):
            found = self.ask("documentHighlight", marked)
            self.assertEqual(bracketed(self.document, [item["range"] for item in found]), marked.replace("‸", ""))

    def test_renaming_a_name_keeps_its_qualifier(self):
        text = IMPORTS + "def f (twice : int) = M.double twice + Other.double\n"
        self.assertEqual(self.renamed(text.replace("M.", "M.‸"), "twice"),
                         {"a.amy": text.replace("M.double", "M.twice"),
                          "m.amy": MODULE.replace("double ", "twice ").replace("double]", "twice]")})
        text = IMPORTS + "def f (s : M.shade) = match s with | M.Dark => M.Dark | _ => s end\n"
        self.assertEqual(self.renamed(text.replace("| M.", "| M.‸"), "Dim")["a.amy"], text.replace("Dark", "Dim"))

    def test_renaming_an_alias_stays_in_its_file(self):
        self.write("b.amy", 'import "a.amy"\nimport "m.amy" as M\n#check M.double\n')
        text = 'import "m.amy" as {0}\ndef f (M N : int) = {0}.double M + N\n#check ([] : list {0}.shade)\n'
        for marked in (text.format("M").replace("as ", "as ‸"), text.format("M").replace("= M", "= ‸M")):
            self.assertEqual(self.renamed(marked, "N"), {"a.amy": text.format("N")})

    def test_a_rename_that_would_change_a_meaning_is_refused(self):
        for marked, name, reason in [("#check ‸M.double", "Other", "already the alias"),
                                     ("#check ‸M.double\n#check { emp } 1 { N.P }", "N", "before a dot"),
                                     ("#check M.‸double", "doubled", "already declared"),
                                     ("#check M.‸double", "Other.x", "expected a name")]:
            params = {**self.load(IMPORTS + marked), "newName": name}
            self.assertIn(reason, self.client.error_of("textDocument/rename", params)["message"])

    def test_the_alias_and_the_name_each_have_a_token(self):
        types = self.connect()["capabilities"]["semanticTokensProvider"]["legend"]["tokenTypes"]
        data = self.ask("semanticTokens/full", 'import "m.amy" as M\n#check M.Dark\n')["data"]
        self.assertEqual([(down, right, size, types[kind]) for down, right, size, kind, _ in zip(*[iter(data)] * 5)],
                         [(0, 15, 2, "keyword"), (0, 3, 1, "namespace"),
                          (1, 7, 1, "namespace"), (0, 2, 4, "enumMember")])

    def test_fixes_and_suggested_steps_write_the_qualifier(self):
        for marked, title, written in [
                ("#check ‸dozen", "Did you mean `Other.dozen`?", "dozen"),
                ("#check ‸M.duble 1", "Did you mean `M.double`?", "M.duble"),
                ("theorem t : M.double 4 = 2 * 4\nproof\n  ‸sorry\nqed\n",
                 "Use `exact M.doubled`, which leaves no goal", "sorry")]:
            actions = {item["title"]: item["edit"]["changes"] for item in self.ask("codeAction", IMPORTS + marked)}
            start, end = extent(self.document, actions[title][self.uri()][0]["range"])
            self.assertEqual(self.document.text[start:end], written)

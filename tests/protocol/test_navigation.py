"""Definitions, references, highlights and renaming."""

import os
from pathlib import Path

from client import at
from editor_support import REQUEST_FAILED, UTF8, EditorTest, bracketed, edited, extent, path_of

LIBRARY = "/// Twice.\ndef double (n : int) = n + n\n"

NAMESAKE = ("program p x = x\ntheorem spec (k : int) : { emp } p 1 { R. sure(R = 1) ** k = k }\nproof\n  auto\nqed\n"
            "theorem t (k : int) : { emp } p 1 { R. sure(R = 1) }\nproof\n  wp [spec]\n  auto\nqed\n")

# Each is the same name wherever it is in brackets, and another wherever it is not.
SCOPES = [
    "def f («‸x» : int) = «x» + (fun x => x) «x»\ndef g (x : int) = x\n",
    "def f (x : int) = let «x» = x + 1 in «‸x» * «x»\n",
    "program p «‸x» = let y = «x» in fun x => x + y\n",
    "program «‸loop» n = if n = 0 then 0 else «loop» (n - 1)\n#eval «loop» 1 // loop\nprogram q loop = loop\n",
    "def «length» (n : int) = n\n#check «‸length» 1\n",
    "type «‸t» = A | B «t»\ndef t (x : «t») = x\n",
    "type t = «A» | B t\ndef f (x : t) = match x with | «‸A» => «A» | B y => y end\n",
    "def «even» (l : list int) : bool = match l with | [] => true | _ :: r => odd r end\n"
    "and odd (l : list int) : bool = match l with | [] => false | _ :: r => «‸even» r end\n",
    "theorem t (p : bool) («h» : p) : p /\\ p\nproof\n  split\n  - exact «‸h»\n  - exact «h»\nqed\n",
    "theorem t (p : bool) : (p -> p) /\\ (p -> p)\nproof\n  split\n  - intro «‸h»\n    exact «h»\n"
    "  - intro h\n    exact h\nqed\n",
    "theorem t («𝐧» : int) (h : 0 < «𝐧») : 0 <= «𝐧»\nproof\n  have g : 0 < «‸𝐧» + 1 by auto\n  auto\nqed\n",
    "theorem t : { emp } flip { «B». «‸B» ~ Ber (1/2) }\nproof\n  wp as B\n  frame\nqed\n",
    "theorem t (P Q : prop) : P ** Q |- Q ** P\nproof\n  intro («HP», HQ)\n  frame «‸HP»\n  exact HQ\nqed\n",
    "theorem «‸one» : 1 = 1\nproof\n  auto\nqed\ntheorem two : 1 = 1\nproof\n  exact «one»\nqed\n#axioms «one»\n",
    "theorem t («‸xs» : list int) : «xs» ++ [] = «xs»\nproof\n  induction «xs»\n  auto\nqed\n",
    "theorem a («‸n» : int) : «n» <= «n»\nproof\n  auto\nqed\n"
    "theorem b (n : int) : n <= n\nproof\n  exact a («n» := n)\nqed\n",
    "theorem a (n : int) : n <= n\nproof\n  auto\nqed\n"
    "theorem b («n» : int) : «n» <= «n»\nproof\n  exact a (n := «‸n»)\nqed\n",
    "theorem t (f : int -> int) (h : forall «‸k» : int. f «k» < 0) : f 1 < 0\nproof\n  exact h («k» := 1)\nqed\n",
    "def «‸down» (n : int) : int decreasing (n) = if n <= 0 then 0 else «down» (n - 1)\n#check «down»\n",
    "def «‸d» (n : int) = n\ntheorem t : «d» 1 = 1\n"
    "proof\n  have h : «d» 2 = 2 by auto [«d»]\n  unfold «d»\n  auto [«d»]\nqed\n",
]


class Definitions(EditorTest):
    def target(self, marked):
        found = self.ask("definition", marked)
        return found and (Path(path_of(found["uri"])).name, bracketed(self.document_at(found["uri"]), [found["range"]]))

    def test_a_name_leads_to_the_first_of_its_places(self):
        for marked in SCOPES:
            with self.subTest(marked):
                self.assertEqual(self.target(marked)[1].index("«"), marked.index("«"))

    def test_a_name_and_a_path_lead_into_an_import(self):
        self.write("sub folder/b é.amy", "\ufeff" + LIBRARY.replace("\n", "\r\n"))
        self.assertEqual(self.target('import "sub folder/b é.amy"\n#check double‸ 1'),
                         ("b é.amy", "/// Twice.\r\ndef «double» (n : int) = n + n\r\n"))
        self.assertEqual(self.ask("definition", 'import "sub f‸older/b é.amy"')["uri"], self.uri("sub folder/b é.amy"))

    def test_nothing_else_leads_anywhere(self):
        for marked in ("‸", "#check no‸where", "// ‸length", "#check 1 ‸+ 1", 'import "mis‸sing.amy"'):
            self.assertIsNone(self.target(marked))

    def test_a_broken_declaration_still_leads_somewhere(self):
        self.assertEqual(self.target("def d = 1\ndef e = ‸d + ("), ("a.amy", "def «d» = 1\ndef e = d + ("))

    def test_the_library_is_written_out_and_can_be_browsed(self):
        found = self.ask("definition", "#check ‸reverse")
        path = Path(path_of(found["uri"]))
        source = path.read_text(encoding="utf-8")
        self.assertTrue(path.is_relative_to(self.folder / ".cache" / "amaryllis"))
        self.assertIn("def «reverse»", bracketed(self.document_at(found["uri"]), [found["range"]]))
        path.unlink()
        path.write_text("damaged")
        self.assertEqual(self.ask("definition", "#check ‸reverse"), found)
        self.assertEqual(path.read_text(encoding="utf-8"), source)
        opened = self.client.open(found["uri"], source)
        self.assertEqual(self.client.request("textDocument/definition", at(opened, *found["range"]["start"].values())),
                         found)

    def test_without_a_cache_the_library_goes_to_the_temporary_folder(self):
        blocked = self.write("file", "")
        self.connect(XDG_CACHE_HOME=str(blocked), TMPDIR=str(self.folder))
        self.assertIn(f"/amaryllis-{os.geteuid()}/", self.ask("definition", "#check ‸Ber")["uri"])
        self.connect(XDG_CACHE_HOME=str(blocked), TMPDIR=str(blocked))
        params = self.load("#check ‸Ber")
        self.assertIn("XDG_CACHE_HOME", self.client.error_of("textDocument/definition", params)["message"])


class References(EditorTest):
    def test_highlights_follow_scopes_in_both_encodings(self):
        for capabilities in (None, UTF8):
            self.connect(capabilities)
            for marked in SCOPES:
                with self.subTest(marked):
                    found = self.ask("documentHighlight", marked)
                    self.assertEqual(bracketed(self.document, [item["range"] for item in found]),
                                     marked.replace("‸", ""))
                    self.assertEqual([item["kind"] for item in found], [3] + [2] * (len(found) - 1))

    def test_references_reach_files_that_are_not_open(self):
        self.write("deep/b.amy", 'import "../a.amy"\n#check double 2\n')
        self.write("c.amy", "def double = 1\n#check double\n")
        self.write(".hidden/d.amy", 'import "../a.amy"\n#check double 2\n')
        marked = LIBRARY + "#check ‸double 1\n"
        for with_declaration, lines in ((True, [1, 2]), (False, [2])):
            found = self.ask("references", marked, context={"includeDeclaration": with_declaration})
            self.assertEqual([(item["uri"], item["range"]["start"]["line"]) for item in found],
                             [(self.uri(), line) for line in lines] + [(self.uri("deep/b.amy"), 1)])

    def test_workspace_folders_can_change(self):
        self.write("two/b.amy", LIBRARY)
        client = self.start()
        folders = [{"uri": self.uri("two"), "name": "two"}]
        for event, count in (({}, 0), ({"added": folders}, 1), ({"removed": folders}, 0)):
            client.notify("workspace/didChangeWorkspaceFolders", {"event": event})
            self.assertEqual(len(client.request("workspace/symbol", {"query": "double"})), count)


class Renaming(EditorTest):
    def renamed(self, marked, name):
        changes = self.ask("rename", marked, newName=name)["changes"]
        return {Path(path_of(uri)).name: edited(self.document_at(uri), edits) for uri, edits in changes.items()}

    def objection(self, marked, name="fresh", method="rename"):
        params = self.load(marked)
        error = self.client.error_of(f"textDocument/{method}", {**params, "newName": name})
        self.assertEqual(error["code"], REQUEST_FAILED)
        return error["message"]

    def test_exactly_the_uses_change_and_the_file_still_checks(self):
        for marked in SCOPES:
            with self.subTest(marked):
                start, end = marked.index("«"), marked.index("»")
                old = marked[start + 1:end].replace("‸", "")
                where = self.ask("prepareRename", marked)
                self.assertEqual(self.document.text[slice(*extent(self.document, where))], old)
                text = self.renamed(marked, "Fresh")["a.amy"]
                self.assertEqual(text, marked.replace("‸", "").replace(f"«{old}»", "Fresh"))
                self.assertEqual(self.problems(text), [])

    def test_importers_change_whether_or_not_they_are_open(self):
        self.write("b.amy", '\ufeffimport "a.amy" #check double 2\r\n')
        self.write("sub/c.amy", 'import "../b.amy"\ntheorem t : double 1 = 2\nproof\n  auto [double]\nqed\n')
        self.write("d.amy", "on disk")
        self.connect()
        self.client.open(self.uri("d.amy"), 'import "a.amy"\ndef f (double : int) = double\n#check double\n')
        self.assertEqual(self.renamed("def ‸double (n : int) = n + n\n", "twice"), {
            "a.amy": "def twice (n : int) = n + n\n",
            "b.amy": 'import "a.amy" #check twice 2\r\n',
            "c.amy": 'import "../b.amy"\ntheorem t : twice 1 = 2\nproof\n  auto [twice]\nqed\n',
            "d.amy": 'import "a.amy"\ndef f (double : int) = double\n#check twice\n'})

    def test_edits_carry_versions_where_the_client_checks_them(self):
        self.write("b.amy", 'import "a.amy"\n#check d\n')
        self.connect({"workspace": {"workspaceEdit": {"documentChanges": True}}})
        changes = self.ask("rename", "def ‸d = 1\n", newName="e")["documentChanges"]
        self.assertEqual([item["textDocument"] for item in changes],
                         [{"uri": self.uri(), "version": 1}, {"uri": self.uri("b.amy"), "version": None}])

    def test_a_rename_that_would_change_a_meaning_is_refused(self):
        for marked, name, reason in [
                ("def f (‸x y : int) = x + y", "y", "already means"),
                ("def f (‸x : int) = fun (y : int) => x", "y", "already means"),
                ("def d = 1\ndef f (‸x : int) = x + d", "d", "already means"),
                ("def ‸d = 1\ndef f (x : int) = x + d", "x", "already means"),
                ("def ‸d = 1\ndef e = 2", "e", "already declared"),
                ("def ‸d = 1\n#check length [1]", "length", "already means"),
                ("def f (o : option int) = match o with | ‸x => 1 end", "None", "constructor"),
                ("type t = ‸A | B\ndef f (x : t) = match x with | B => 1 | other => 2 end", "other", "already means"),
                ("def ‸d = 1\ndef e = d + (", "c", "an error keeps"),
                ("def ‸d = 1\ntheorem t : d = 1\nproof\n  exact no\n  unfold d\nqed", "c", "an error keeps"),
                ("theorem t (‸B : rv bool) : B ~ Ber 1 |- B ~ Ber 1\nproof\n  intro\n  exact HB\nqed", "C",
                 "made from"),
                ("theorem t : 1 < 2\nproof\n  set ‸m := 1\n  arith [m_def]\nqed", "k", "made from"),
                ("theorem t (‸k : int) (h : forall k : int. k < 0) : 1 < 0\nproof\n  exact h (k := 1)\nqed", "j",
                 "by name"),
                (NAMESAKE.replace("(k", "(‸k", 1), "j", "by its name"),
                (NAMESAKE.replace("t (k", "t (‸k"), "j", "by its name"),
                ("def ‸d = 1", "if", "reserved"), ("def ‸d = 1", "a b", "expected a name"),
                ("def ‸d = 1", "", "expected a name"), ("def ‸d = 1", "flip", "meaning of its own")]:
            with self.subTest(marked):
                self.assertIn(reason, self.objection(marked, name))

    def test_a_clash_in_an_unopened_importer_is_refused(self):
        self.write("b.amy", "def e = 2\n")
        self.write("c.amy", 'import "a.amy"\nimport "b.amy"\n')
        self.assertIn("line 2 of c.amy", self.objection("def ‸d = 1", "e"))

    def test_past_the_limit_on_files_only_local_names_are_renamed_and_lists_come_with_a_warning(self):
        for number in range(2001):
            self.write(f"many/{number}.amy", "")
        self.assertIn("more than 2,000", self.objection("def ‸d = 1"))
        self.assertEqual(self.renamed("def d (‸x : int) = x", "y"), {"a.amy": "def d (y : int) = y"})
        self.assertEqual(len(self.ask("references", "def d (‸x : int) = x")), 2)
        self.assertEqual(self.client.params_of("window/showMessage"), [])
        self.assertEqual(len(self.ask("references", "def ‸d = 1")), 1)
        for query in ("", "d"):
            self.assertEqual(len(self.client.request("workspace/symbol", {"query": query})), 1)
        self.assertEqual([item["message"] for item in self.client.params_of("window/showMessage")],
                         [f"some {what} may be missing: the workspace folders hold more than 2,000 `.amy` files"
                          for what in ("references", "symbols")])

    def test_only_the_users_own_names_can_be_renamed(self):
        self.assertIn("library", self.objection("#check ‸length", method="prepareRename"))
        self.assertIn("expected a name", self.objection("#check ‸1", method="prepareRename"))
        self.assertIn("made up", self.objection("theorem t (p : bool) : p -> p\nproof\n  intro\n  exact ‸h\nqed",
                                                method="prepareRename"))

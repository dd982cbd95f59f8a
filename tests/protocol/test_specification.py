"""What LSP 3.17 asks of a server, whatever its client."""

import json
import os

from client import INVALID_PARAMS, at, change, position, span
from editor_support import EditorTest, edited
from support import theorem

BASE = "type coin = Heads | Tails\ndef double (n : int) = n + n\n"
USER = 'import "../lib/a.amy"\n#check double 2\n'


class ClosedDocuments(EditorTest):
    METHODS = [f"textDocument/{name}" for name in (
        "hover", "completion", "definition", "references", "documentHighlight", "prepareRename", "rename", "formatting",
        "documentSymbol", "foldingRange", "semanticTokens/full", "inlayHint", "codeAction")] + ["amaryllis/search"]

    def test_the_file_gives_the_answers_that_its_buffer_would(self):
        text = BASE + "theorem t :  double 1 = 2\nproof\n  auto [double]\nqed\n"
        self.write("a.amy", text)
        self.connect()
        params = {"textDocument": {"uri": self.uri()}, "position": position(4, 9), "range": span(0, 0, 5, 0),
                  "newName": "twice", "query": "double"}
        closed = [self.client.request(method, params) for method in self.METHODS]
        goals = self.client.request("amaryllis/goals", params)
        self.assertEqual(goals["theorem"]["status"], "proved")
        self.client.settle(self.client.open(self.uri(), text))
        self.assertEqual(closed, [self.client.request(method, params) for method in self.METHODS])

    def test_the_file_is_read_again_each_time(self):
        self.connect()
        params = {"textDocument": {"uri": self.uri()}}
        self.assertEqual(self.client.error_of("textDocument/documentSymbol", params)["code"], INVALID_PARAMS)
        for name in ("one", "other"):
            self.write("a.amy", f"def {name} = 1\n")
            self.assertEqual(self.client.request("textDocument/documentSymbol", params)[0]["name"], name)


class Roots(EditorTest):
    def setUp(self):
        super().setUp()
        self.write("real/lib/a.amy", BASE)
        self.write("real/app/b.amy", USER)
        self.client = self.spawn()

    def renamed(self, document, line, character):
        params = {**at(document, line, character), "newName": "twice"}
        return sorted(self.client.request("textDocument/rename", params)["changes"])

    def test_answers_are_under_the_root_as_the_client_spells_it(self):
        os.symlink("real", self.folder / "link")
        self.client.initialize(rootUri=self.uri("link"))
        user, base = self.client.open(self.uri("link/app/b.amy"), USER), self.uri("link/lib/a.amy")
        self.assertEqual(self.client.request("textDocument/definition", at(user, 1, 8))["uri"], base)
        self.assertEqual(self.renamed(user, 1, 8), [user.uri, base])
        self.assertEqual(self.client.request("workspace/symbol", {"query": "double"})[0]["location"]["uri"], base)

    def test_a_rename_reaches_importers_beside_the_root(self):
        self.write("real/app/unrelated.amy", "def double = (")
        self.client.initialize(rootUri=self.uri("real/lib"))
        base = self.client.open(self.uri("real/lib/a.amy"), BASE)
        self.assertEqual(self.renamed(base, 1, 5), [self.uri("real/app/b.amy"), base.uri])


class Ranges(EditorTest):
    def test_code_actions_are_for_every_line_of_the_range(self):
        params = self.load("def a = 1\ndef b = 1 − 2\ndef c = 3\ndef d = Unif 0\ndef e = 4 − 5\n")

        def lines(*where):
            actions = self.client.request("textDocument/codeAction", {**params, "range": span(*where)})
            return [action["edit"]["changes"][self.uri()][0]["range"]["start"]["line"] for action in actions]
        self.assertEqual((lines(0, 0, 4, 0), lines(2, 0, 9, 0), lines(2, 0, 2, 9)), ([1, 3], [3, 4], []))


class Offers(EditorTest):
    def connect_offering(self, capabilities):
        self.client = self.spawn()
        self.document = None
        return self.client.initialize(capabilities, usual={})["capabilities"]

    def kinds(self):
        self.write("folder/b.amy", "")
        completions = [self.ask("completion", marked)["items"][0] for marked in ('import "‸', BASE + "#check Head‸")]
        return ([item["kind"] for item in completions], self.ask("documentSymbol", BASE)[1]["kind"],
                self.client.request("workspace/symbol", {"query": "Heads"})[0]["kind"])

    def test_kinds_past_18_need_an_offer(self):
        self.connect_offering({})
        completions, *symbols = self.kinds()
        self.assertLessEqual(max(completions + symbols), 18)
        every = {"valueSet": list(range(1, 26))}
        self.connect_offering({"workspace": {"symbol": {"symbolKind": every}}, "textDocument": {
            "completion": {"completionItemKind": every}, "documentSymbol": {"symbolKind": every}}})
        self.assertEqual(self.kinds(), ([19, 20], 22, 22))

    def test_a_hover_has_the_first_format_that_is_offered(self):
        for formats, kind in ((None, "plaintext"), (["plaintext", "markdown"], "plaintext"),
                              (["markdown"], "markdown")):
            self.connect_offering({"textDocument": {"hover": {"contentFormat": formats}}})
            self.assertEqual(self.ask("hover", "def ‸d = 1\n")["contents"]["kind"], kind)

    def test_without_literals_an_action_is_a_command(self):
        provided = self.connect_offering({"workspace": {"applyEdit": True}})
        self.assertEqual((provided["codeActionProvider"], provided["renameProvider"]), (True, True))
        [command] = self.ask("codeAction", "def d = 1 ‸− 2")
        self.assertEqual(set(command), {"title", "command", "arguments"})
        self.assertIn(command["command"], provided["executeCommandProvider"]["commands"])
        self.client.request("workspace/executeCommand", command)
        [asked] = self.client.params_of("workspace/applyEdit")
        self.assertEqual(edited(self.document, asked["edit"]["changes"][self.uri()]), "def d = 1 - 2")
        self.connect_offering({})
        self.assertEqual(self.ask("codeAction", "def d = 1 ‸− 2"), [])

    def test_progress_begins_with_checking_and_ends_after_its_results(self):
        self.connect_offering({"window": {"workDoneProgress": True}})
        document = self.client.open(self.uri(), theorem("t"))
        for count in (1, 2):
            self.client.wait_until(lambda: len(self.client.params_of("$/progress")) == 2 * count)
            self.assertEqual(document.settled_version, document.version)
            token = self.client.params_of("window/workDoneProgress/create")[count - 1]["token"]
            reports = [(item["token"], item["value"]["kind"]) for item in self.client.params_of("$/progress")]
            self.assertEqual(reports[-2:], [(token, "begin"), (token, "end")])
            self.client.edit(document, change((2, 2, 2, 9), "exact g"))

    def test_no_progress_without_an_offer(self):
        client, _ = self.opened(theorem("t"))
        self.assertEqual(client.params_of("window/workDoneProgress/create") + client.params_of("$/progress"), [])


class HiddenCharacters(EditorTest):
    def test_none_reaches_what_an_editor_shows(self):
        for character in "\u202e\u2028":
            self.write(f"b{character}.amy", f"/// a{character}b\n" + theorem("base", "sorry"))
            user = theorem("t", "exact ba‸se")
            params = self.load(f'import "b{character}.amy"\n{user}import "c{character}"\n')
            shown = [self.client.settle(self.document), self.client.goals(self.document, 4, 0),
                     self.client.hover(self.document, 4, 0)]
            shown += [self.client.request(method, {**params, "query": "base"})
                      for method in ("textDocument/hover", "textDocument/completion", "amaryllis/search")]
            for answer in shown:
                text = json.dumps(answer, ensure_ascii=False)
                self.assertEqual((character in text, "\ufffd" in text), (False, True), text)

"""Each request for an editor feature gets one answer, whatever happens while it waits."""

import random

from client import CANCELLED, INVALID_PARAMS, at, change, frame, span
from editor_support import CONTENT_MODIFIED, REQUEST_FAILED, UTF8, EditorTest, edited, place_of
from support import ROOT

WAITING = [f"textDocument/{name}" for name in (
    "definition", "references", "documentHighlight", "prepareRename", "rename", "semanticTokens/full",
    "semanticTokens/range", "inlayHint", "codeAction")] + ["amaryllis/search", "amaryllis/trace"]
METHODS = WAITING + [f"textDocument/{name}" for name in ("completion", "documentSymbol", "foldingRange")]
MORE = {"newName": "fresh", "query": "_ ++ []"}
TEXT = "def d = 1\ntheorem t : d = 1\nproof\n  auto [‸d]\nqed\n"


def ranges_in(value):
    if isinstance(value, dict) and set(value) == {"start", "end"}:
        return [value]
    parts = value.values() if isinstance(value, dict) else value if isinstance(value, list) else []
    return [where for part in parts for where in ranges_in(part)]


class Requests(EditorTest):
    def interrupted(self, interruption):
        """Sends an edit, the requests and their interruption at once, so that no check ends in between."""
        params = self.load(TEXT)
        self.client.sync()
        data = self.client.edit_frame(self.document, change((0, 8, 0, 9), "2"))
        requests = [self.client.request_frame(method, {**params, **MORE}) for method in WAITING]
        ids = [request_id for request_id, _ in requests]
        self.client.send(data + b"".join(part for _, part in requests) + interruption(ids))
        return {self.client.response(request_id).get("error", {}).get("code") for request_id in ids}

    def test_cancelling(self):
        self.assertEqual(self.interrupted(lambda ids: b"".join(
            frame({"method": "$/cancelRequest", "params": {"id": each}}) for each in ids)), {CANCELLED})

    def test_an_edit_moves_them_with_the_text(self):
        params = {**self.load(TEXT), **MORE}
        self.client.sync()
        data = self.client.edit_frame(self.document, change((0, 8, 0, 9), "2"))
        requests = [self.client.request_frame(method, params) for method in WAITING]
        data += b"".join(part for _, part in requests)
        self.client.send(data + self.client.edit_frame(self.document, change((0, 0, 0, 0), "\n")))
        moved = {**params, **at(self.document, 4, 8), "range": span(4, 8, 4, 8)}
        for method, (request_id, _) in zip(WAITING, requests):
            self.assertEqual(self.client.response(request_id)["result"], self.client.request(method, moved), method)

    def test_a_name_that_is_edited_meanwhile_is_not_renamed(self):
        params = {**self.load(TEXT), **MORE}
        self.client.sync()
        data = self.client.edit_frame(self.document, change((0, 8, 0, 9), "2"))
        request_id, request = self.client.request_frame("textDocument/rename", params)
        self.client.send(data + request + self.client.edit_frame(self.document, change((3, 8, 3, 9), "t")))
        self.assertEqual(self.client.response(request_id)["error"]["code"], REQUEST_FAILED)

    def test_closing_the_document(self):
        def close(_):
            self.client.closing.add(self.uri())
            return frame({"method": "textDocument/didClose", "params": {"textDocument": {"uri": self.uri()}}})
        self.assertEqual(self.interrupted(close), {CONTENT_MODIFIED})

    def test_shutting_down(self):
        self.assertEqual(self.interrupted(lambda _: self.client.request_frame("shutdown")[1]), {CANCELLED})
        self.client.notify("exit")
        self.client.expect_exit(0)

    def test_opening_a_file_that_a_rename_has_loaded(self):
        self.write("b.amy", 'import "a.amy"\n#check d\n')
        params = self.load("def ‸d = 1\n")
        self.client.settle(self.document)
        request_id = self.client.start_request("textDocument/rename", {**params, **MORE})
        importer = self.client.open(self.uri("b.amy"), 'import "a.amy"\n#check d\n')
        self.assertEqual(edited(importer, self.client.response(request_id)["result"]["changes"][importer.uri]),
                         'import "a.amy"\n#check fresh\n')
        self.client.settle(importer)

    def lose_edit(self, uri):
        self.client.send(frame(b'{"params": {"textDocument": {"uri": "%s"}, "contentChanges": [' % uri.encode()))
        self.client.sync()
        self.client.unaddressed.clear()

    def test_none_is_answered_about_a_text_that_has_lost_an_edit(self):
        params = self.load(TEXT)
        self.lose_edit(self.uri())
        for method in METHODS:
            self.assertIn("an edit was lost", self.client.error_of(method, {**params, **MORE})["message"])

    def test_nothing_is_renamed_while_any_text_has_lost_an_edit(self):
        params = {**self.load(TEXT), **MORE}
        importer = self.client.open(self.uri("b.amy"), 'import "a.amy"\n#check d\n')
        self.lose_edit(importer.uri)
        self.assertIn("b.amy: an edit was lost", self.client.error_of("textDocument/rename", params)["message"])
        self.client.edit(importer, {"text": importer.text})
        self.assertEqual(len(self.client.request("textDocument/rename", params)["changes"]), 2)

    def test_no_verdict_rests_on_a_text_that_has_lost_an_edit(self):
        self.load(TEXT)
        importer = self.client.open(self.uri("b.amy"), 'import "a.amy"\ntheorem u : d = 1\nproof\n  exact t\nqed\n')
        self.assertEqual(self.client.settle(importer), [])
        self.lose_edit(self.uri())
        self.client.wait_until(lambda: importer.diagnostics)
        self.assertIn("lost", self.client.settle(importer)[0]["message"])
        self.assertNotEqual(importer.theorems[0]["status"], "proved")
        self.client.edit(self.document, {"text": self.document.text})
        self.client.wait_until(lambda: not importer.diagnostics and importer.theorems[0]["status"] == "proved")

    def test_bad_parameters(self):
        params = self.load(TEXT)
        for method in METHODS:
            for bad in (None, [], {**params, "textDocument": {"uri": self.uri("closed.amy")}}):
                self.assertEqual(self.client.error_of(method, bad)["code"], INVALID_PARAMS)
        for method, bad in (("textDocument/rename", {"newName": 1}), ("textDocument/definition", {"position": {}}),
                            ("textDocument/inlayHint", {"range": 1}), ("workspace/symbol", {}),
                            ("amaryllis/search", {"query": "x" * 5000})):
            self.assertEqual(self.client.error_of(method, {**params, **bad})["code"], INVALID_PARAMS)

    def test_half_typed_text_gets_answers_with_good_ranges(self):
        source = (ROOT / "examples" / "basics.amy").read_text(encoding="utf-8")
        pieces = source.split("\n\n")
        chance = random.Random(5)
        for capabilities in (None, UTF8):
            self.connect(capabilities)
            for _ in range(40):
                text = chance.choice(pieces)
                cut = chance.randrange(len(text))
                typed = text[:cut] + chance.choice(["", "", "𝐱", "(", "\n  - ", "\\", '"', "/*", "−", "\r\n", "\u200b"])
                self.load(typed + text[cut + chance.choice([0, 3, 30, len(text)]):])
                cursor = place_of(self.document, len(typed)).values()
                params = {**at(self.document, *cursor), "range": span(*cursor, *cursor), **MORE}
                for method in METHODS:
                    response = self.client.response(self.client.start_request(method, params))
                    self.assertIn(response.get("error", {}).get("code"), (None, REQUEST_FAILED))
                    if "/.cache/" not in str(response):
                        self.document.check_ranges(self.document.version, ranges_in(response))

"""Framing and JSON-RPC: whatever arrives gets one clear answer, and the server carries on."""

from client import (INVALID_PARAMS, INVALID_REQUEST, METHOD_NOT_FOUND, NOT_INITIALIZED, PARSE_ERROR, ServerTest, at,
                    change, frame, places, position)
from support import theorem


class Framing(ServerTest):
    def refusals(self, client, data):
        client.send(data)
        client.sync()
        errors, client.unaddressed = client.unaddressed, []
        return [(error["code"], error["message"]) for error in errors]

    def assert_refused(self, client, data, code, words):
        [(actual_code, message)] = self.refusals(client, data)
        self.assertEqual(actual_code, code)
        self.assertIn(words, message)

    def test_a_byte_at_a_time(self):
        client = self.spawn()
        request_id, data = client.request_frame("initialize", {"capabilities": {}, "rootUri": "file:///𝔼"})
        for byte in data:
            client.send(bytes([byte]))
        self.assertEqual(client.response(request_id)["result"]["serverInfo"]["name"], "amaryllis")

    def test_many_messages_in_one_write(self):
        client = self.start()
        requests = [client.request_frame("amaryllis/statistics") for _ in range(3000)]
        client.send(b"".join(data for _, data in requests))
        self.assertTrue(all("result" in client.response(request_id) for request_id, _ in requests))

    def test_other_headers_and_spellings(self):
        client = self.start()
        request_id, data = client.request_frame("amaryllis/statistics")
        client.send(b"\r\nContent-Type: application/vscode-jsonrpc; charset=utf-8\r\n"
                    + data.replace(b"Content-Length: ", b"content-length:"))
        self.assertIn("result", client.response(request_id))

    def test_bad_headers(self):
        client = self.start()
        for data in [b"hello\r\n", b"Content-Type: text\r\n\r\n{}", b"Content-Length: -2\r\n\r\n{}",
                     b"Content-Length: two\r\n\r\n{}", b"x" * 100000, b'{"jsonrpc": "2.0"}\n', b"\0\xff\n"]:
            with self.subTest(data=data[:40]):
                self.assert_refused(client, data, PARSE_ERROR, "Content-Length")

    def test_a_length_that_is_too_short(self):
        errors = self.refusals(self.start(), b'Content-Length: 5\r\n\r\n{"jsonrpc": "2.0", "method": "exit"}')
        self.assertEqual({code for code, _ in errors}, {PARSE_ERROR})

    def test_a_message_past_the_limit(self):
        client = self.start()
        self.assert_refused(client, frame(b'"' + b"x" * (64 << 20) + b'"'), PARSE_ERROR, "64 MiB")
        self.assert_refused(client, b"Content-Length: " + b"9" * 30 + b"\r\n\r\n", PARSE_ERROR, "64 MiB")

    def test_bad_json(self):
        client = self.start()
        for body, words in [(b"", "not valid JSON"), (b'{"id": 1, ', "not valid JSON"), (b'"\\', "not valid JSON"),
                            (b"{} junk", "more text"), (b"{}\0{}", "more text"),
                            (b"[" * 200000, "1,000 levels"), (b"[" + b"0," * 4000000 + b"0]", "4,000,000 values")]:
            with self.subTest(body=body[:40]):
                self.assert_refused(client, frame(body), PARSE_ERROR, words)

    def test_json_that_is_no_message(self):
        client = self.start()
        for body, words in [(b"[]", "object"), (b"3", "object"), ({"id": {}, "method": "shutdown"}, "`id`"),
                            ({"id": 1.5, "method": "shutdown"}, "`id`"), ({"method": 3}, "`method`"),
                            ({"METHOD": "exit"}, "`method`"), (b'{"method": "exit"}', "`jsonrpc`")]:
            with self.subTest(body=body):
                self.assert_refused(client, frame(body), INVALID_REQUEST, words)

    def test_a_malformed_message_loses_no_document(self):
        client, document = self.opened(theorem("t"))
        self.assert_refused(client, frame(b"{oops"), PARSE_ERROR, "not valid JSON")
        client.edit(document, change((2, 8, 2, 9), "g"))
        self.assertEqual(places(client.settle(document)), [("step-failed", 2, 2, 2, 9)])

    def test_a_lost_edit_is_an_error_until_the_whole_text_comes(self):
        client, document = self.opened(theorem("t"))
        other = client.open(self.uri("other.amy"), theorem("t"))
        client.settle(other)
        for text, words in [(b'"\\', "not valid JSON"), (b'"' + b"x" * (64 << 20) + b'"', "64 MiB")]:
            body = b'{"method": "textDocument/didChange", "params": {"textDocument": {"uri": "%s"}, ' \
                   b'"contentChanges": [{"text": %s}]}}' % (document.uri.encode(), text)
            self.assert_refused(client, frame(body), PARSE_ERROR, words)
            self.assertIn(words, client.params_of("window/showMessage")[-1]["message"])
            client.edit(document, change((0, 0, 0, 0), " "))
            self.assertEqual(places(client.settle(document)), [("lost-edit", 0, 0, 0, 0)])
            refusal = client.error_of("textDocument/formatting", at(document, 0, 0))
            self.assertIn("open the file again", refusal["message"])
            client.edit(document, {"text": theorem("t")})
            self.assertEqual((client.settle(document), other.diagnostics), ([], []))

    def test_a_lost_edit_that_names_no_document_marks_them_all(self):
        client, document = self.opened(theorem("t"))
        self.assert_refused(client, frame(b'{"params": {"contentChanges": [{'), PARSE_ERROR, "not valid JSON")
        self.assertEqual(places(document.diagnostics), [("lost-edit", 0, 0, 0, 0)])
        self.assertEqual(client.settle(client.open(document.uri, document.text)), [])


class Requests(ServerTest):
    def test_ids_come_back_as_they_went(self):
        client = self.start()
        for request_id in ["", "7", 'a "b" 𝔼', "a\0b", 0, -5, 2**31, 10**15, 2**53 - 1]:
            client.start_request("amaryllis/statistics", None, request_id)
            self.assertEqual(client.response(request_id)["id"], request_id)

    def test_a_request_without_a_method_is_answered_under_its_id(self):
        client = self.start()
        client.unanswered.add("x")
        client.send(frame({"id": "x"}))
        self.assertEqual(client.response("x")["error"]["code"], INVALID_REQUEST)

    def test_unknown_methods(self):
        client = self.start()
        for method in ["textDocument/nothing", "$/nothing", "exit", "shutdown\0", "\udcff"]:
            self.assertEqual(client.error_of(method)["code"], METHOD_NOT_FOUND)
        client.notify("$/setTrace", {"value": "off"})
        client.send(frame({"id": 99, "result": None}))
        client.sync()
        self.assertEqual(client.received, [])

    def test_escaped_slashes(self):
        client = self.start()
        request_id, _ = client.request_frame("amaryllis/statistics")
        client.send(frame(b'{"jsonrpc":"2.0","id":%d,"method":"amaryllis\\/statistics","params":null}' % request_id))
        self.assertIn("result", client.response(request_id))

    def test_bad_parameters(self):
        client, document = self.opened(theorem("t"))
        for params in [None, [], 3, {"textDocument": {"uri": 3}}, {"textDocument": {"uri": document.uri}},
                       {**at(document, 0, 0), "position": position("0", 0)}, at(document, 0.5, 0)]:
            for method in ["textDocument/hover", "amaryllis/goals"]:
                self.assertEqual(client.error_of(method, params)["code"], INVALID_PARAMS, params)
        self.assertIsNone(client.goals(document, 10**30, 10**30))

    def test_a_document_that_is_not_open(self):
        client = self.start()
        params = {"textDocument": {"uri": self.uri(), "version": 2}, "position": position(0, 0), "contentChanges": []}
        for method in ["didChange", "didSave", "didClose"]:
            client.notify(f"textDocument/{method}", params)
        self.assertIn("is not open", client.error_of("amaryllis/goals", params)["message"])
        self.assertIn("is not open", client.params_of("window/logMessage")[0]["message"])
        self.assertEqual(client.params_of("window/showMessage"), [])

    def test_a_malformed_edit_is_shown_and_changes_nothing(self):
        client, document = self.opened(theorem("t"))
        client.notify("textDocument/didChange", {"textDocument": {"uri": document.uri, "version": 2},
                                                 "contentChanges": [{"text": "junk"}, {"range": {}, "text": ""}]})
        client.edit(document)
        self.assertEqual(places(client.settle(document)), [("lost-edit", 0, 0, 0, 0)])
        self.assertIn("contentChanges", client.params_of("window/showMessage")[0]["message"])

    def test_a_bad_message_that_holds_no_change_loses_none(self):
        client, document = self.opened(theorem("t"))
        for params in [{}, {"textDocument": {"uri": document.uri}}]:
            client.notify("textDocument/didChange", params)
        client.edit(document)
        self.assertEqual(client.settle(document), [])
        self.assertEqual([item["status"] for item in document.theorems], ["proved"])

    def test_no_theorem_is_shown_as_proved_after_a_lost_edit(self):
        for count in [1, 600]:
            text = "".join(theorem(f"t{index}") for index in range(count))
            client, document = self.opened(text)
            for params in [{"textDocument": {"uri": document.uri}, "contentChanges": [{"text": 1}]},
                           {"contentChanges": [{"text": ""}]}]:
                client.notify("textDocument/didChange", params)
                client.edit(document)
                self.assertEqual(places(client.settle(document)), [("lost-edit", 0, 0, 0, 0)])
                self.assertEqual(document.theorems, [])
                client.edit(document, {"text": text})
                self.assertEqual(client.settle(document), [])
                self.assertEqual([item["status"] for item in document.theorems], ["proved"] * count)

    def test_the_order_of_a_session(self):
        client = self.spawn()
        self.assertEqual(client.error_of("shutdown")["code"], NOT_INITIALIZED)
        client.notify("textDocument/didOpen", {"textDocument": {"uri": self.uri(), "version": 1, "text": "junk"}})
        capabilities = client.initialize()["capabilities"]
        self.assertEqual((capabilities["textDocumentSync"]["change"], capabilities["hoverProvider"]), (2, True))
        self.assertEqual(client.error_of("initialize", {})["code"], INVALID_REQUEST)
        self.assertIsNone(client.request("shutdown"))
        self.assertEqual(client.error_of("amaryllis/statistics")["code"], INVALID_REQUEST)
        client.notify("exit")
        client.expect_exit(0)

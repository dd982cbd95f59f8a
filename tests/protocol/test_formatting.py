"""textDocument/formatting."""

from client import CANCELLED, INVALID_PARAMS, ServerTest, change, frame, span
from support import theorem

METHOD = "textDocument/formatting"


def about(document):
    return {"textDocument": {"uri": document.uri}, "options": {"tabSize": 8, "insertSpaces": False}}


class Formatting(ServerTest):
    def test_edits_are_minimal_and_in_the_client_s_units(self):
        for encoding, column in [("utf-16", 6), ("utf-8", 8)]:
            client, document = self.opened("def 𝔼= 1   +\r\n\r\n\r\n  2\r\n",
                                           capabilities={"general": {"positionEncodings": [encoding]}})
            self.assertEqual(client.request(METHOD, about(document)),
                             [{"range": span(0, column, 0, column), "newText": " "},
                              {"range": span(0, column + 4, 0, column + 6), "newText": ""},
                              {"range": span(2, 0, 3, 0), "newText": ""}])

    def test_applying_the_edits_rechecks_no_statement_and_leaves_nothing_to_do(self):
        client, document = self.opened("\n" + theorem("t", "    exact   h  ").replace(" : ", ":").rstrip())
        before = client.statistics()["headersElaborated"]
        edits = client.request(METHOD, about(document))
        client.edit(document, *[{"range": edit["range"], "text": edit["newText"]} for edit in reversed(edits)])
        self.assertEqual((document.text, client.settle(document)), (theorem("t"), []))
        self.assertEqual(client.statistics()["headersElaborated"], before)
        self.assertEqual(client.request(METHOD, about(document)), [])

    def test_text_that_does_not_parse_gets_no_edits_and_a_message(self):
        client, document = self.opened("def  a = 1\ndef b = (1\n")
        self.assertIsNone(client.request(METHOD, about(document)))
        self.assertIn("not formatted: line 2: this `(` is never closed",
                      client.params_of("window/showMessage")[0]["message"])
        self.assertEqual(client.error_of(METHOD, {"textDocument": {"uri": self.uri("b.amy")}})["code"], INVALID_PARAMS)

    def test_a_long_run_is_formatted(self):
        client, document = self.opened("program p = " + "let x = 1 in " * 10000 + " x\n")
        self.assertEqual(len(client.request(METHOD, about(document))), 1)

    def test_a_request_that_is_overtaken_gets_the_edits_of_the_newest_text(self):
        client, document = self.opened("def  a = 1\n")
        (first, one), (second, two), (third, three) = [client.request_frame(METHOD, about(document)) for _ in "123"]
        client.send(one + two + three + frame({"method": "$/cancelRequest", "params": {"id": second}})
                    + client.edit_frame(document, change((0, 0, 0, 0), "\n")))
        edits = client.request(METHOD, about(document))
        self.assertEqual(len(edits), 2)
        self.assertEqual([client.response(each)["result"] for each in (first, third)], [edits, edits])
        self.assertEqual(client.response(second)["error"]["code"], CANCELLED)

    def test_shutting_down_answers_the_requests_that_wait(self):
        client, document = self.opened("def  a = 1\n")
        client.send(b"".join(client.request_frame(METHOD, about(document))[1] for _ in range(20)))
        client.shut_down()

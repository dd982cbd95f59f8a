"""amaryllis/trace."""

from client import change
from editor_support import EditorTest

TEXT = "def d = 1\naxiom big : 0 < d\ntheorem t (L : rv loc) : { L |-> 1 } L := 2 { L |-> 2 }\nproof\n  au‸to\nqed\n"


class Trace(EditorTest):
    def trace(self, marked):
        params = self.load(marked)
        return self.client.request("amaryllis/trace", params)

    def test_the_trace_follows_the_text(self):
        proved = self.trace(TEXT)
        self.assertEqual((proved["succeeded"], proved["version"]), (True, self.document.version))
        self.assertIn("run_program", [line.get("rule") for line in proved["lines"]])
        failed = self.trace(TEXT.replace(":= 2", ":= 3"))
        self.assertEqual((failed["succeeded"], failed["lines"][-1]["result"]), (False, "gave-up"))
        self.assertIn("you hold `L |-> 3`", failed["message"])

    def test_it_is_null_away_from_steps(self):
        for before in ("def", "axiom", "theorem", "qed"):
            self.assertIsNone(self.trace(TEXT.replace("‸", "").replace(before, "‸" + before)))

    def test_its_place_moves_with_an_edit(self):
        params = self.load(TEXT)
        request_id, data = self.client.request_frame("amaryllis/trace", params)
        self.client.send(data + self.client.edit_frame(self.document, change((0, 0, 0, 0), "\n\n")))
        trace = self.client.response(request_id)["result"]
        self.assertEqual(trace["step"]["start"]["line"], 6 if trace["version"] == self.document.version else 4)

    def test_tracing_changes_no_answer(self):
        params = self.load(TEXT.replace(":= 2", ":= 3"))
        methods = ("amaryllis/goals", "amaryllis/trace")
        first = [self.client.request(method, params)["rendered"] for method in methods]
        self.assertEqual(self.client.request(methods[1], params)["rendered"], first[1])
        self.assertEqual(self.client.request(methods[0], params)["rendered"].split("⊢")[0], first[0].split("⊢")[0])

"""Hovers on probabilities. In each file of hovers/, a `^` in a comment asks about the line of code above it."""

import functools
import re
from pathlib import Path

from client import ServerTest, at, frame
from support import ROOT, assert_golden

MARKDOWN = {"textDocument": {"hover": {"contentFormat": ["markdown"]}}}


def markers(lines):
    marked = 0
    for number, line in enumerate(lines):
        if re.fullmatch(r"//[ ^]*\^", line):
            yield from ((marked, found.start()) for found in re.finditer(r"\^", line))
        else:
            marked = number


class Hovers(ServerTest):
    def open_for_markdown(self, text):
        client = self.start(capabilities=MARKDOWN)
        return client, client.open(self.uri(), text)

    def check_golden(self, path):
        text = path.read_text(encoding="utf-8")
        client, document = self.open_for_markdown(text)
        self.assertEqual([item for item in client.settle(document) if item["severity"] == 1], [])
        lines, shown = text.split("\n"), []
        for line, column in markers(lines):
            hover = client.hover(document, line, column)
            value = hover["contents"]["value"] if hover else "(nothing)"
            shown.append(f"== {line + 1}:{column + 1}  {lines[line][column:][:40]}\n{value}\n")
        assert_golden(path.with_suffix(".out"), "\n".join(shown))

    def test_every_place_of_an_example_gets_an_answer(self):
        text = (ROOT / "examples" / "basics.amy").read_text(encoding="utf-8")
        client, document = self.open_for_markdown(text)
        hovers = [client.hover(document, number, word.start()) for number, line in enumerate(text.split("\n"))
                  for word in re.finditer(r"\w+|\S", line)]
        self.assertGreater(sum("█" in hover["contents"]["value"] for hover in hovers if hover), 20)

    def test_an_endless_program_shows_what_is_unfinished_and_can_be_cancelled(self):
        client, document = self.open_for_markdown("program up n = up (n + 1)\nprogram p = if flip then 0 else up 0\n")
        number, request = client.request_frame("textDocument/hover", at(document, 1, 8))
        client.send(request + frame({"method": "$/cancelRequest", "params": {"id": number}}))
        self.assertEqual(client.response(number)["error"]["code"], -32800)
        self.assertRegex(client.hover(document, 1, 8)["contents"]["value"], r"\n0 +1/2 .*█\nunfinished +1/2 ")


for golden in sorted((Path(__file__).parent / "hovers").glob("*.amy")):
    setattr(Hovers, f"test_{golden.stem}", functools.partialmethod(Hovers.check_golden, golden))

"""What the tests of editor features share. In their texts, `‸` marks the cursor."""

import os
from urllib.parse import unquote, urlparse

from client import LINE_BREAK, Document, ServerTest, at, position, require

CONTENT_MODIFIED, REQUEST_FAILED = -32801, -32803
UTF8 = {"general": {"positionEncodings": ["utf-8"]}}


def place_of(document, index):
    lines = LINE_BREAK.split(document.text[:index])
    return position(len(lines) - 1, document.width(lines[-1]))


def extent(document, where):
    document.check_ranges(document.version, [where])
    return document.index(document.text, where["start"]), document.index(document.text, where["end"])


def edited(document, edits):
    """The text after edits, which must be in order and apart."""
    pieces, done = [], 0
    for edit in edits:
        start, end = extent(document, edit["range"])
        require(start >= done, "edits overlap", edits)
        pieces += [document.text[done:start], edit["newText"]]
        done = end
    return "".join(pieces) + document.text[done:]


def bracketed(document, ranges):
    """The text with « and » around each range."""
    return edited(document, [{"range": where, "newText": f"«{document.text[slice(*extent(document, where))]}»"}
                             for where in ranges])


def path_of(uri):
    return unquote(urlparse(uri).path)


class EditorTest(ServerTest):
    client = document = None

    def connect(self, capabilities=None, *arguments, **environment):
        """A server whose workspace folder is the test's."""
        self.client = self.spawn(*arguments, env={**os.environ, "XDG_CACHE_HOME": str(self.folder / ".cache"),
                                                  **environment})
        self.document = None
        return self.client.initialize(capabilities, rootUri=self.folder.as_uri())

    def load(self, marked):
        """Makes this the text of a.amy, without waiting for its check. Gives the parameters for the cursor."""
        if not self.client:
            self.connect()
        text = marked.replace("‸", "").replace("«", "").replace("»", "")
        if self.document:
            self.client.edit(self.document, {"text": text})
        else:
            self.document = self.client.open(self.uri(), text)
        cursor = place_of(self.document, max(0, marked.replace("«", "").replace("»", "").find("‸")))
        return {**at(self.document, cursor["line"], cursor["character"]), "range": {"start": cursor, "end": cursor}}

    def ask(self, method, marked, **more):
        params = self.load(marked)
        return self.client.request(f"textDocument/{method}", {**params, **more})

    def document_at(self, uri):
        if uri in self.client.documents:
            return self.client.documents[uri]
        with open(path_of(uri), encoding="utf-8-sig", newline="") as file:
            return Document(uri, file.read(), self.client.encoding)

    def problems(self, text):
        """The codes of the errors and warnings that the text gets."""
        self.load(text)
        return [item["code"] for item in self.client.settle(self.document) if item["severity"] < 3]

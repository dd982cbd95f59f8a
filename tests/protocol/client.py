"""A language client that fails its test on anything that the protocol does not allow."""

import json
import queue
import re
import subprocess
import tempfile
import threading
import time
from pathlib import Path

from support import PATIENCE_SECONDS, FolderTest, binary

PARSE_ERROR, INVALID_REQUEST, METHOD_NOT_FOUND, INVALID_PARAMS = -32700, -32600, -32601, -32602
NOT_INITIALIZED, CANCELLED = -32002, -32800
# What a client offers unless its test says otherwise.
USUAL_FEATURES = {"hover": {"contentFormat": ["markdown", "plaintext"]}, "rename": {"prepareSupport": True},
                  "codeAction": {"isPreferredSupport": True,
                                 "codeActionLiteralSupport": {"codeActionKind": {"valueSet": ["quickfix"]}}}}
LINE_BREAK = re.compile(r"\r\n|\r|\n")


def require(condition, *details):
    if not condition:
        raise AssertionError(*details)


def encode(text):
    """A surrogate from U+DC80 to U+DCFF stands for a raw byte."""
    return text.encode("utf-8", "surrogateescape")


def frame(body):
    if not isinstance(body, bytes):
        body = encode(json.dumps({"jsonrpc": "2.0", **body}, ensure_ascii=False))
    return b"Content-Length: %d\r\n\r\n%s" % (len(body), body)


def unique_keys(pairs):
    require(len(dict(pairs)) == len(pairs), "a key comes twice", pairs)
    return dict(pairs)


def read_message(stream):
    """None at the end of the stream."""
    header = stream.readline()
    if not header:
        return None
    match = re.fullmatch(rb"Content-Length: (\d+)\r\n", header)
    require(match and stream.readline() == b"\r\n", "bad header", header)
    body = stream.read(int(match[1]))
    require(len(body) == int(match[1]), "the output ends inside a message")
    return json.loads(body.decode("utf-8"), object_pairs_hook=unique_keys,
                      parse_constant=lambda name: require(False, "not JSON", name))


def position(line, character):
    return {"line": line, "character": character}


def span(start_line, start_character, end_line, end_character):
    return {"start": position(start_line, start_character), "end": position(end_line, end_character)}


def change(where, text):
    return {"range": span(*where), "text": text}


class Document:
    """The client's copy of an open document, in every version."""

    def __init__(self, uri, text, encoding):
        self.uri, self.encoding = uri, encoding
        self.version = 1
        self.texts = {1: text}
        self.published_version = 0
        self.diagnostics = None
        self.settled_version = None
        self.theorems = None

    @property
    def text(self):
        return self.texts[self.version]

    def width(self, text):
        if self.encoding == "utf-8":
            return len(encode(text))
        return len(text.encode("utf-16-le", "surrogatepass")) // 2

    def index(self, text, place):
        """Clamps, as the server must."""
        starts = [0] + [match.end() for match in LINE_BREAK.finditer(text)]
        if place["line"] >= len(starts):
            return len(text)
        index, left = starts[place["line"]], place["character"]
        while index < len(text) and text[index] not in "\r\n" and self.width(text[index]) <= left:
            left -= self.width(text[index])
            index += 1
        return index

    def apply(self, changes):
        text = self.text
        for item in changes:
            start, end = sorted(self.index(text, place) for place in item.get("range", span(0, 0, 2**31, 0)).values())
            text = text[:start] + item["text"] + text[end:]
        self.version += 1
        self.texts[self.version] = text

    def check_ranges(self, version, ranges):
        require(version in self.texts, "a version that was never sent", version)
        lines = LINE_BREAK.split(self.texts[version]) if ranges else []
        for item in ranges:
            ends = [(item[key]["line"], item[key]["character"]) for key in ("start", "end")]
            require(ends[0] <= ends[1], "a range runs backwards", item)
            for line, character in ends:
                require(0 <= line < len(lines), "a range is outside the document", item)
                before = lines[line][:self.index(lines[line], position(0, character))]
                require(self.width(before) == character, "a range is past its line or inside a character", item)

    def take_diagnostics(self, params):
        require(params["version"] >= self.published_version, "diagnostics went back a version", params)
        self.check_ranges(params["version"], [item["range"] for item in params["diagnostics"]])
        for item in params["diagnostics"]:
            require(item["severity"] in (1, 2, 3) and item["message"] and item["code"], "bad diagnostic", item)
        self.published_version, self.diagnostics = params["version"], params["diagnostics"]
        self.settled_version = None

    def take_theorems(self, params):
        self.check_ranges(params["textDocument"]["version"], [item["range"] for item in params["theorems"]])
        self.theorems = params["theorems"]
        self.settled_version = None

    def take_theorem_changes(self, params):
        start, end = params["start"], params["start"] + params["removed"]
        require(end <= len(self.theorems), "changes to theorems that were never sent", params)
        later = [{**item, "range": {key: position(place["line"] + params["lineShift"], place["character"])
                                    for key, place in item["range"].items()}} for item in self.theorems[end:]]
        theorems = self.theorems[:start] + params["theorems"] + later
        for item in params["statuses"]:
            old = theorems[item["index"]]
            theorems[item["index"]] = {"name": old["name"], "range": old["range"],
                                       **{key: value for key, value in item.items() if key != "index"}}
        self.take_theorems({**params, "theorems": theorems})

    def take_progress(self, params):
        version = params["textDocument"]["version"]
        self.check_ranges(version, params["processing"])
        require(version == self.published_version, "progress came before the diagnostics", params)
        self.settled_version = None if params["processing"] else version


REPORTS = {"textDocument/publishDiagnostics": Document.take_diagnostics, "amaryllis/progress": Document.take_progress,
           "amaryllis/theorems": Document.take_theorems, "amaryllis/theoremChanges": Document.take_theorem_changes}


class Client:
    def __init__(self, *arguments, **options):
        self.errors = tempfile.TemporaryFile()
        options = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, **options}
        self.process = subprocess.Popen([binary(), "lsp", *arguments], stderr=self.errors, **options)
        self.input, self.output = self.process.stdin, self.process.stdout
        self.inbox = queue.Queue()
        self.reader = None
        self.last_id = 0
        self.unanswered = set()
        self.responses = {}
        self.unaddressed = []  # Errors with a null id.
        self.received = []  # The server's own requests and notifications.
        self.documents = {}
        self.closing = set()
        self.encoding = "utf-16"

    def read_all(self):
        try:
            while (message := read_message(self.output)) is not None:
                self.inbox.put(message)
            self.inbox.put(None)
        except Exception as error:
            self.inbox.put(error)

    def send(self, data):
        self.input.write(data)
        self.input.flush()

    def notify(self, method, params=None):
        self.send(frame({"method": method, **({} if params is None else {"params": params})}))

    def request_frame(self, method, params=None, request_id=None):
        """The id and the bytes of a request, which the caller must send."""
        if request_id is None:
            request_id = self.last_id = self.last_id + 1
        self.unanswered.add(request_id)
        return request_id, frame({"id": request_id, "method": method, **({} if params is None else {"params": params})})

    def start_request(self, *arguments):
        request_id, data = self.request_frame(*arguments)
        self.send(data)
        return request_id

    def response(self, request_id):
        self.wait_until(lambda: request_id in self.responses)
        return self.responses.pop(request_id)

    def request(self, method, params=None):
        response = self.response(self.start_request(method, params))
        require("result" in response, response)
        return response["result"]

    def error_of(self, method, params=None):
        return self.response(self.start_request(method, params))["error"]

    def take_response(self, message):
        require(("result" in message) != ("error" in message), "expected a result or an error", message)
        if "error" in message:
            require(isinstance(message["error"]["code"], int) and message["error"]["message"], message)
        if message["id"] is None:
            self.unaddressed.append(message["error"])
            return
        require(message["id"] in self.unanswered and not isinstance(message["id"], float),
                "a second answer, or one to no request", message)
        self.unanswered.remove(message["id"])
        self.responses[message["id"]] = message

    def take_report(self, method, params):
        uri = params.get("textDocument", params)["uri"]
        if uri in self.closing:
            if params == {"uri": uri, "diagnostics": []}:
                self.closing.remove(uri)
            return
        require(uri in self.documents, "a report on a document that is not open", params)
        REPORTS[method](self.documents[uri], params)

    def take(self, deadline):
        """Checks and files the next message. False at the end of the output."""
        if not self.reader:
            self.reader = threading.Thread(target=self.read_all, daemon=True)
            self.reader.start()
        try:
            message = self.inbox.get(timeout=max(0, deadline - time.monotonic()))
        except queue.Empty:
            raise AssertionError("the server does not answer") from None
        if message is None:
            return False
        require(isinstance(message, dict) and message.get("jsonrpc") == "2.0", message)
        if "method" not in message:
            self.take_response(message)
            return True
        self.received.append(message)
        if "id" in message:
            self.send(frame({"id": message["id"], "result": None}))
        elif message["method"] in REPORTS:
            self.take_report(message["method"], message["params"])
        return True

    def wait_until(self, condition):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while not condition():
            if not self.take(deadline):
                raise AssertionError(f"the server ended with status {self.process.wait()}:\n{self.error_text()}")

    def params_of(self, method):
        return [message["params"] for message in self.received if message["method"] == method]

    def initialize(self, capabilities=None, usual=USUAL_FEATURES, **params):
        offered = dict(capabilities or {})
        offered["textDocument"] = {**usual, **offered.get("textDocument", {})}
        result = self.request("initialize", {"processId": None, "capabilities": offered, **params})
        self.encoding = result["capabilities"]["positionEncoding"]
        self.notify("initialized", {})
        return result

    def open(self, uri, text):
        document = self.documents[uri] = Document(uri, text, self.encoding)
        self.notify("textDocument/didOpen",
                    {"textDocument": {"uri": uri, "languageId": "", "version": 1, "text": text}})
        return document

    def edit_frame(self, document, *changes):
        document.apply(changes)
        return frame({"method": "textDocument/didChange",
                      "params": {"textDocument": {"uri": document.uri, "version": document.version},
                                 "contentChanges": changes}})

    def edit(self, document, *changes):
        self.send(self.edit_frame(document, *changes))

    def close(self, document):
        self.closing.add(self.documents.pop(document.uri).uri)
        self.notify("textDocument/didClose", {"textDocument": {"uri": document.uri}})

    def settle(self, document):
        """The final diagnostics of the newest version."""
        self.wait_until(lambda: document.settled_version == document.version)
        return document.diagnostics

    def statistics(self):
        return self.request("amaryllis/statistics")

    def sync(self):
        """Waits until the server has acted on all that was sent, and has reported where that left it."""
        self.statistics()
        self.statistics()

    def goals(self, document, line, character):
        result = self.request("amaryllis/goals", at(document, line, character))
        require(result is None or result["version"] == document.version, "goals of another version", result)
        return result

    def hover(self, document, line, character):
        result = self.request("textDocument/hover", at(document, line, character))
        if result:
            document.check_ranges(document.version, [result["range"]])
        return result

    def error_text(self):
        self.errors.seek(0)
        return self.errors.read().decode(errors="replace")

    def expect_exit(self, status):
        deadline = time.monotonic() + PATIENCE_SECONDS
        while self.output and not self.output.closed and self.take(deadline):
            pass
        require(self.process.wait(PATIENCE_SECONDS) == status, self.process.returncode, self.error_text())
        require(not self.unanswered, "requests were never answered", self.unanswered)

    def shut_down(self):
        require(self.request("shutdown") is None)
        self.notify("exit")
        self.expect_exit(0)
        require(not self.unaddressed and not self.error_text(), self.unaddressed, self.error_text())

    def finish(self):
        """Ends the session in good order, unless the test has ended it."""
        try:
            if self.process.returncode is None:
                self.shut_down()
        finally:
            self.process.kill()
            with self.process, self.errors:
                pass


def at(document, line, character):
    return {"textDocument": {"uri": document.uri}, "position": position(line, character)}


def places(diagnostics):
    """The code and the range of each."""
    return [(item["code"], *(item["range"][end][key] for end in ("start", "end") for key in ("line", "character")))
            for item in diagnostics]


def memory_of(client, field):
    status = Path(f"/proc/{client.process.pid}/status").read_text()
    return int(re.search(rf"{field}:\s*(\d+) kB", status)[1]) << 10


class ServerTest(FolderTest):
    def spawn(self, *arguments, **options):
        client = Client(*arguments, **options)
        self.addCleanup(client.finish)
        return client

    def start(self, *arguments, capabilities=None):
        client = self.spawn(*arguments)
        client.initialize(capabilities)
        return client

    def uri(self, name="a.amy"):
        return (self.folder / name).as_uri()

    def opened(self, text, *arguments, capabilities=None):
        """A new server, and a document that it has finished checking."""
        client = self.start(*arguments, capabilities=capabilities)
        document = client.open(self.uri(), text)
        client.settle(document)
        return client, document

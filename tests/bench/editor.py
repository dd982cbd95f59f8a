"""An editor that drives either language server and times it. Unlike the client of the tests, it checks little, so
that the time is the server's."""

import re
import subprocess
import time
from pathlib import Path
from typing import Callable

from client import frame, position, read_message
from support import binary


class Editor:
    """One server with one open document. Subclasses name the command and the methods."""

    command: list
    progress_method: str
    goals_method: str

    def __init__(self, path: Path, text: str):
        path.write_text(text)
        self.uri, self.version = path.as_uri(), 1
        self.settled_version = self.failed_version = self.last_id = 0
        self.responses: dict[int, dict] = {}
        self.started = time.perf_counter()
        self.process = subprocess.Popen(self.command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, cwd=path.parent)
        self.request("initialize", {"processId": None, "rootUri": None, "capabilities": {}})
        self.notify("initialized", {})
        self.notify("textDocument/didOpen",
                    {"textDocument": {"uri": self.uri, "languageId": "", "version": 1, "text": text}})

    def __enter__(self) -> "Editor":
        return self

    def __exit__(self, *_) -> None:
        self.request("shutdown", None)
        self.notify("exit", None)
        self.process.communicate()

    def send(self, message: dict) -> None:
        self.process.stdin.write(frame({key: value for key, value in message.items() if value is not None}))
        self.process.stdin.flush()

    def notify(self, method: str, params) -> None:
        self.send({"method": method, "params": params})

    def request(self, method: str, params):
        self.last_id += 1
        self.send({"id": self.last_id, "method": method, "params": params})
        self.wait_until(lambda: self.last_id in self.responses)
        return self.responses.pop(self.last_id)["result"]

    def take(self, message: dict) -> None:
        method, params = message.get("method"), message.get("params")
        if not method:
            self.responses[message["id"]] = message
        elif method == self.progress_method:
            self.settled_version = 0 if params["processing"] else params["textDocument"]["version"]
        elif method == "textDocument/publishDiagnostics":
            has_error = any(item["severity"] == 1 for item in params["diagnostics"])
            self.failed_version = params["version"] if has_error else 0

    def wait_until(self, condition: Callable[[], bool]) -> float:
        """Returns the time since the start or the last edit."""
        while not condition():
            message = read_message(self.process.stdout)
            if message is None:
                raise SystemExit(f"{self.command} ended with status {self.process.wait()}")
            self.take(message)
        return time.perf_counter() - self.started

    def replace(self, line: int, start: int, end: int, text: str, extra_lines: int = 0) -> None:
        self.version += 1
        change = {"range": {"start": position(line, start), "end": position(line + extra_lines, end)}, "text": text}
        self.started = time.perf_counter()
        self.notify("textDocument/didChange",
                    {"textDocument": {"uri": self.uri, "version": self.version}, "contentChanges": [change]})

    def until_error(self) -> float:
        return self.wait_until(lambda: self.failed_version == self.version)

    def until_settled(self) -> float:
        return self.wait_until(lambda: self.settled_version == self.version)

    def until_proved(self) -> float:
        seconds = self.until_settled()
        if self.failed_version == self.version:
            raise SystemExit(f"{self.command} reports an error in version {self.version}")
        return seconds

    def time_goals(self, line: int, character: int) -> float:
        start = time.perf_counter()
        result = self.request(self.goals_method,
                              {"textDocument": {"uri": self.uri}, "position": position(line, character)})
        seconds = time.perf_counter() - start
        if not result or not result["goals"]:
            raise SystemExit(f"{self.command} shows no goal on line {line + 1}")
        return seconds

    def peak_memory(self) -> int:
        return peak_memory_of(self.process.pid)


def peak_memory_of(process: int) -> int:
    """Of the largest process in its tree. Lean has two, and a sum would count the files that both map twice."""
    folder = Path(f"/proc/{process}")
    children = [int(word) for path in folder.glob("task/*/children") for word in path.read_text().split()]
    own = int(re.search(r"VmHWM:\s*(\d+) kB", (folder / "status").read_text())[1]) << 10
    return max([own, *map(peak_memory_of, children)])


class Amaryllis(Editor):
    command = [binary(), "lsp"]
    progress_method = "amaryllis/progress"
    goals_method = "amaryllis/goals"

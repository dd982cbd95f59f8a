"""What the Python tests share: the binary under test, a scratch folder, and golden files."""

import difflib
import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

# No test measures time. This only turns a hang into a failure.
PATIENCE_SECONDS = 120

# Sanitizers exit with 1 by default, which is also the status of a file that is not proved.
SANITIZER_STATUS = 99
for name in ("ASAN_OPTIONS", "UBSAN_OPTIONS", "TSAN_OPTIONS"):
    os.environ[name] = f"exitcode={SANITIZER_STATUS}:" + os.environ.get(name, "")


def binary():
    return os.environ.get("AMARYLLIS", str(ROOT / "build" / "amaryllis"))


def is_sanitized():
    return b"__asan_init" in Path(binary()).read_bytes()


def amaryllis(*arguments, **options):
    """Runs the binary to its end. Its output must be UTF-8, and its status one that is documented."""
    options = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, **options}
    done = subprocess.run([binary(), *map(str, arguments)], stderr=subprocess.PIPE,
                          timeout=PATIENCE_SECONDS, **options)
    done.stdout = (done.stdout or b"").decode()
    done.stderr = done.stderr.decode()
    if done.returncode not in (0, 1, 2):
        raise AssertionError(f"{done.args} ended with status {done.returncode}:\n{done.stderr}")
    return done


def check_file(path, *arguments):
    """The exit status of `check --json`, and its report on the file."""
    done = amaryllis("check", "--json", *arguments, path)
    [report] = json.loads(done.stdout)["files"]
    return done.returncode, report


def statuses(report):
    return {theorem["name"]: theorem["status"] for theorem in report["theorems"]}


def theorem(name, step="exact h"):
    """Four lines, with the step on the third from column 2. `exact h` proves it, and `exact g` fails."""
    return f"theorem {name} (p q : bool) (h : p) (g : q) : p\nproof\n  {step}\nqed\n"


def assert_golden(path, actual):
    if os.environ.get("AMARYLLIS_UPDATE_GOLDEN"):
        path.write_text(actual, encoding="utf-8")
    expected = path.read_text(encoding="utf-8") if path.exists() else ""
    if actual != expected:
        lines = difflib.unified_diff(expected.splitlines(True), actual.splitlines(True),
                                     str(path.relative_to(ROOT)), "actual")
        raise AssertionError("the output differs; `tests/run.py proofs --update` accepts it\n" + "".join(lines))


class FolderTest(unittest.TestCase):
    """A test with an empty folder of its own."""

    maxDiff = None

    def setUp(self):
        folder = tempfile.TemporaryDirectory(prefix="amaryllis-")
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name).resolve()

    def write(self, name, content):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

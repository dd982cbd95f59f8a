"""A short seeded run of each fuzzer, and the inputs that once failed. `make fuzz` is the long run."""

import re
import subprocess
from pathlib import Path

from fuzz import run
from support import PATIENCE_SECONDS, ROOT, FolderTest, binary

# Calls that take a path or a process id. Those that are not confined must stay out of the server's reach.
REACHING = re.compile(r"(l?stat|f?open|openat|opendir|scandir|glob|nftw|realpath|readlink|e?access|kill|unlink|rename"
                      r"|mkstemp|mkdir|chmod|uv_fs_(?!read$|req_cleanup$)\w+|uv_spawn|uv_kill|popen|system)(64)?")
COMMAND_LINE_ONLY = {"main.c", "stage0.c", "replace.c"}


def programs():
    return Path(binary()).parent


class Fuzzers(FolderTest):
    def setUp(self):
        """No input runs unless every call that could reach outside the scratch folder is confined."""
        super().setUp()
        confined = re.search(r"^CONFINED = (.*)", (ROOT / "tests/fuzz/fuzz.mk").read_text(), re.M)[1].split()
        objects = [programs() / path.relative_to(ROOT).with_suffix(".o")
                   for path in ROOT.glob("server/**/*.c") if path.name not in COMMAND_LINE_ONLY]
        symbols = subprocess.run(["nm", "-uj", programs() / "libamaryllis.a", programs() / "libprotocol.a", *objects],
                                 capture_output=True, text=True, check=True).stdout.split()
        self.assertIn("stat", symbols)
        self.assertEqual(set(filter(REACHING.fullmatch, symbols)) - set(confined), set())

    def fuzz(self, target, count):
        runs, log = run.fuzz(programs(), target, self.folder, "-seed=1", f"-runs={count}", seed_limit=count // 4)
        self.assertIsNotNone(runs, log[-6000:])
        self.assertGreaterEqual(runs, count)

    def test_sources(self):
        self.fuzz("source", 400)

    def test_framing(self):
        self.fuzz("framing", 20000)

    def test_handlers(self):
        self.fuzz("handlers", 160)

    def test_inputs_that_once_failed(self):
        for folder in sorted(ROOT.glob("tests/fuzz/found/*")):
            done = subprocess.run([programs() / f"fuzz_{folder.name}", *sorted(folder.iterdir())],
                                  stdin=subprocess.DEVNULL, capture_output=True, timeout=PATIENCE_SECONDS)
            self.assertEqual(done.returncode, 0, done.stderr.decode(errors="replace")[-6000:])

"""Real Neovim against the real server: each case in neovim/ and the demo, in both versions."""

import functools
import json
import os
import re
import shutil
import subprocess
import unittest
from pathlib import Path

from support import PATIENCE_SECONDS, ROOT, FolderTest, binary

LUA = Path(__file__).parent / "neovim"


@functools.cache
def current_release():
    done = subprocess.run([ROOT / "tests" / "packages", "conda", "nvim"], stdout=subprocess.PIPE, text=True)
    return None if done.returncode else f"{done.stdout.strip()}/bin/nvim"


class Cases:
    def run_with_neovim(self, *command):
        neovim = self.neovim()
        if not neovim:
            self.skipTest("this version of Neovim is not installed")
        environment = {name: value for name, value in os.environ.items() if not re.match("XDG_|N?VIM", name)}
        environment.update(HOME=str(self.folder), NEOVIM=neovim, AMARYLLIS=binary(), AMARYLLIS_ROOT=str(ROOT))
        done = subprocess.run([neovim if word == "nvim" else word for word in command], cwd=self.folder,
                              env=environment, stdin=subprocess.DEVNULL, capture_output=True, text=True,
                              timeout=PATIENCE_SECONDS)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def run_case(self, file, name):
        script = "lua dofile(vim.env.AMARYLLIS_ROOT .. '/tests/editors/neovim/run.lua')"
        call = f"{script}('{file}', '{name}')"
        output = self.run_with_neovim("nvim", "--clean", "--headless", "-n", "-c", call, "-c", "cquit")
        self.assertEqual(output, "passed")

    def test_demo_prints_the_diagnostic_the_goal_and_the_hover(self):
        self.write(".config/nvim/init.lua", "os.exit(3)")
        example = (ROOT / "examples" / "basics.amy").read_bytes()
        output = self.run_with_neovim(ROOT / "editors" / "neovim" / "demo" / "run")
        self.assertRegex(output, r"(?s)diagnostic.*no_such_fact.*goal window.*⊢ .*hover.*dfl.*0 errors")
        self.assertEqual((ROOT / "examples" / "basics.amy").read_bytes(), example)
        self.assertEqual([path.name for path in self.folder.rglob("*") if path.is_file()], ["init.lua"])


for source in LUA.glob("*.lua"):
    for case in re.findall(r"^function cases\.(\w+)", source.read_text(encoding="utf-8"), re.MULTILINE):
        setattr(Cases, f"test_{case}", functools.partialmethod(Cases.run_case, source.name, case))


class Tables(unittest.TestCase):
    def test_the_plugin_has_the_servers_abbreviations(self):
        table = (ROOT / "core" / "syntax" / "abbreviations.def").read_text(encoding="utf-8")
        copy = (ROOT / "editors" / "neovim" / "abbreviations.json").read_text(encoding="utf-8")
        self.assertEqual(json.loads(copy), dict(re.findall(r'^ABBREVIATION\("(.*)", "(.*)"\)', table, re.MULTILINE)))


class SystemNeovim(Cases, FolderTest):
    neovim = staticmethod(functools.partial(shutil.which, "nvim"))


class CurrentNeovim(Cases, FolderTest):
    neovim = staticmethod(current_release)

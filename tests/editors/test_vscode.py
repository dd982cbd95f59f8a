"""The packaged extension in real VS Code: code-server on loopback, under Chromium. vscode/*.ts holds the cases."""

import functools
import json
import os
import re
import secrets
import select
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
import zipfile
from pathlib import Path

from support import PATIENCE_SECONDS, ROOT, FolderTest, amaryllis, binary

CASES = Path(__file__).parent / "vscode"
EXTENSION = ROOT / "editors" / "vscode"

SETTINGS = {
    "telemetry.telemetryLevel": "off",
    "update.mode": "none",
    "extensions.autoCheckUpdates": False,
    "extensions.autoUpdate": False,
    "workbench.startupEditor": "none",
    "workbench.enableExperiments": False,
    "workbench.secondarySideBar.defaultVisibility": "hidden",
    "workbench.reduceMotion": "on",
    "chat.disableAIFeatures": True,
    "files.autoSave": "off",
    "git.enabled": False,
    "editor.minimap.enabled": False,
    "editor.cursorBlinking": "solid",
    "editor.stickyScroll.enabled": False,
    "workbench.activityBar.location": "hidden",
}


def built(name):
    path = Path(binary()).parent / name
    if not path.exists():
        raise unittest.SkipTest(f"there is no {name}: `make vscode-tests` builds it, given Node.js 20 or micromamba")
    return path


def end_group(process):
    """An extension host outlives its browser by hours, so the whole group goes."""
    try:
        os.killpg(process.pid, signal.SIGKILL)
    except ProcessLookupError:
        pass
    process.wait()


def start_code_server(suite, home, password):
    """Installs the package in a new profile, and returns the address."""
    found = subprocess.run([ROOT / "tests" / "packages", "conda", "code-server"], stdout=subprocess.PIPE, text=True)
    if found.returncode:
        raise unittest.SkipTest("code-server is not installed: it needs micromamba")
    prefix = Path(found.stdout.strip())
    # Its own launcher would take the Node.js on PATH, which may be too old for the extension host.
    command = [prefix / "bin" / "node", prefix / "share" / "code-server" / "out" / "node" / "entry.js",
               "--user-data-dir", home / "user", "--extensions-dir", home / "extensions"]
    environment = {"PATH": os.defpath, "HOME": str(home), "EXTENSIONS_GALLERY": "{}", "PASSWORD": password}
    (home / "user" / "User").mkdir(parents=True)
    (home / "user" / "User" / "settings.json").write_text(json.dumps(SETTINGS))
    log = home / "log"
    with log.open("w") as output:
        options = {"env": environment, "stdin": subprocess.DEVNULL, "stdout": output, "stderr": output}
        subprocess.run([*command, "--install-extension", built("amaryllis.vsix")], timeout=PATIENCE_SECONDS,
                       check=True, **options)
        server = subprocess.Popen([*command, "--bind-addr", "127.0.0.1:0", "--disable-telemetry", "--disable-proxy",
                                   "--disable-update-check", "--disable-workspace-trust"],
                                  start_new_session=True, **options)
    suite.addClassCleanup(end_group, server)
    deadline = time.monotonic() + PATIENCE_SECONDS
    while server.poll() is None and time.monotonic() < deadline:
        if listening := re.search(r"listening on (http://127\.0\.0\.1:\d+)/", log.read_text()):
            return listening[1]
        time.sleep(0.1)
    raise AssertionError(f"code-server did not start:\n{log.read_text()}")


class Driven(unittest.TestCase):
    """One driver runs all the cases of a class, since a browser takes longer to start than they take to run."""

    skipped = None

    @classmethod
    def setUpClass(cls):
        try:
            cls.start()
        except unittest.SkipTest as reason:
            cls.skipped = str(reason)  # So that the report names each test.

    def setUp(self):
        if self.skipped:
            self.skipTest(self.skipped)

    @classmethod
    def start_driver(cls, **variables):
        environment = {**os.environ, **variables, "AMARYLLIS": binary(), "AMARYLLIS_ROOT": str(ROOT),
                       "NODE_PATH": str(EXTENSION / "node_modules")}
        cls.driver = subprocess.Popen([EXTENSION / "with-node", "node", "--enable-source-maps",
                                       built("vscode/tests/run.js")], env=environment, text=True,
                                      stdin=subprocess.PIPE, stdout=subprocess.PIPE, start_new_session=True)
        cls.addClassCleanup(end_group, cls.driver)
        cls.addClassCleanup(cls.driver.communicate, timeout=PATIENCE_SECONDS)

    @classmethod
    def add_cases(cls, file):
        for name in re.findall(r"^export (?:async )?function (\w+)", (CASES / file).read_text("utf-8"), re.MULTILINE):
            setattr(cls, "test_" + re.sub("([A-Z])", r"_\1", name).lower(), functools.partialmethod(cls.run_case, name))

    def run_case(self, name):
        print(name, file=self.driver.stdin, flush=True)
        if not select.select([self.driver.stdout], [], [], 2 * PATIENCE_SECONDS)[0]:
            self.driver.terminate()
        outcome = json.loads(self.driver.stdout.readline() or '"the driver has stopped"')
        if outcome != "passed":
            self.fail(outcome)


class VSCodeParts(Driven):
    @classmethod
    def start(cls):
        cls.start_driver()


class VSCodeInBrowser(Driven):
    @classmethod
    def start(cls):
        folder = tempfile.TemporaryDirectory(prefix="amaryllis-", ignore_cleanup_errors=True)
        cls.addClassCleanup(folder.cleanup)
        home, password = Path(folder.name).resolve(), secrets.token_hex()
        address = start_code_server(cls, home, password)
        if not shutil.which("chromium"):
            raise unittest.SkipTest("there is no chromium on PATH")
        cls.start_driver(CHROMIUM=shutil.which("chromium"), CODE_SERVER=address, CODE_SERVER_PASSWORD=password,
                         WORKSPACE=str(home / "my proofs"))


VSCodeParts.add_cases("parts.ts")
for source in ("cases.ts", "typing.ts", "verdicts.ts"):
    VSCodeInBrowser.add_cases(source)


class VSCodePackage(FolderTest):
    def test_the_server_uses_the_libraries_beside_it_and_each_has_its_notice(self):
        with zipfile.ZipFile(built("amaryllis.vsix")) as package:
            package.extractall(self.folder)
        server = self.folder / "extension" / "server"
        program = server / "bin" / "amaryllis"
        program.chmod(0o755)
        loaded = subprocess.run(["ldd", program], capture_output=True, text=True, check=True).stdout
        for library in ("libuv", "libcjson", "libgmp"):
            self.assertIn(f"=> {server}/bin/../lib/amaryllis/{library}.so", loaded)
            self.assertTrue(any((server / "licences").glob(f"{library}*.copyright")))
        self.assertIn("vscode-languageclient", (self.folder / "extension" / "dist" / "NOTICES.txt").read_text())

    def test_the_version_is_the_servers(self):
        version = json.loads((EXTENSION / "package.json").read_text("utf-8"))["version"]
        self.assertEqual(amaryllis("--version").stdout, f"amaryllis {version}\n")

    def test_the_lock_file_names_no_registry(self):
        packages = json.loads((EXTENSION / "package-lock.json").read_text("utf-8"))["packages"]
        self.assertEqual([name for name, package in packages.items() if "resolved" in package], [])

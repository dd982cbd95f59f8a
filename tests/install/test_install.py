"""Each way to get Amaryllis, tried outside the checkout. Nothing is installed on this machine."""

import os
import re
import shlex
import shutil
import subprocess
from pathlib import Path

from support import PATIENCE_SECONDS, ROOT, FolderTest, amaryllis, binary, theorem

HERE = Path(__file__).parent
PLUGIN = "share/nvim/site/pack/amaryllis/start/amaryllis"
EXAMPLE = "share/amaryllis/examples/basics.amy"
BUILD_SECONDS = 5 * PATIENCE_SECONDS


class InstallTest(FolderTest):
    def run_here(self, *command, cwd=None, **variables):
        """With an empty home, and with no `amaryllis` on the path."""
        environment = {name: value for name, value in os.environ.items()
                       if not re.match("XDG_|N?VIM|GIT_|MAKE|MFLAGS|AMARYLLIS|DESTDIR|PREFIX", name)}
        path = os.pathsep.join(folder for folder in os.get_exec_path() if not Path(folder, "amaryllis").exists())
        environment.update(HOME=str(self.folder), PATH=path, **{name: str(value) for name, value in variables.items()})
        done = subprocess.run(command, cwd=cwd or self.folder, env=environment, stdin=subprocess.DEVNULL,
                              capture_output=True, text=True, timeout=BUILD_SECONDS)
        self.assertEqual(done.returncode, 0, done.stdout + done.stderr)
        return done.stdout

    def make(self, *arguments):
        build = os.path.relpath(Path(binary()).parent, ROOT)
        return self.run_here("make", "-s", f"BUILD={build}", *arguments, cwd=ROOT)

    def package(self, target):
        if not shutil.which("dpkg-shlibdeps"):
            self.skipTest("packages are built on Debian and Ubuntu")
        return ROOT / self.make(target).splitlines()[-1]

    def assert_checks_in_neovim(self, plugin, example, server):
        if not shutil.which("nvim"):
            self.skipTest("Neovim is not installed")
        script = "lua dofile(vim.env.AMARYLLIS_ROOT .. '/tests/install/session.lua')"
        self.assertEqual(self.run_here("nvim", "--clean", "--headless", "-n", "-c", script, "-c", "cquit",
                                       AMARYLLIS_ROOT=ROOT, PLUGIN_FOLDER=plugin, EXAMPLE=example), str(server))

    def assert_works(self, prefix):
        self.assertIn(" proved\n", self.run_here(prefix / "bin/amaryllis", "check", prefix / EXAMPLE))
        self.assert_checks_in_neovim(prefix / PLUGIN, prefix / EXAMPLE, prefix / "bin/amaryllis")


class Installed(InstallTest):
    def test_destdir_and_prefix_are_honoured_and_uninstall_takes_only_its_own(self):
        places = [f"DESTDIR={self.folder}/a stage", "PREFIX=/opt/my tools"]
        prefix = self.folder / "a stage/opt/my tools"
        self.make("install", *places)
        self.assert_works(prefix)
        self.assertTrue((prefix / "share/doc/amaryllis/docs/install.md").is_file())
        mine = self.write(prefix / "share/amaryllis/examples/mine.amy", "")
        self.make("uninstall", *places)
        self.assertEqual([path for path in (self.folder / "a stage").rglob("*") if path.is_file()], [mine])
        self.assertFalse((prefix / "share/doc/amaryllis").exists())

    def test_neovim_finds_a_plugin_in_the_home_folder_by_itself(self):
        if not shutil.which("nvim"):
            self.skipTest("Neovim is not installed")
        self.make("install", "PREFIX=~/.local")
        script = "lua io.stdout:write(vim.bo.filetype, ' ', (require('amaryllis.binary').find()))"
        self.assertEqual(self.run_here("nvim", "--headless", "-n", "a.amy", "-c", script, "-c", "qall!"),
                         f"amaryllis {self.folder}/.local/bin/amaryllis")

    def test_a_c_program_builds_against_the_library(self):
        self.make("install", f"PREFIX={self.folder}")
        flags = self.run_here("pkg-config", "--cflags", "--libs", "amaryllis",
                              PKG_CONFIG_PATH=self.folder / "lib/pkgconfig")
        self.run_here("cc", "-Wall", "-Wextra", "-Werror", HERE / "client.c", *shlex.split(flags), "-pthread")
        path = self.write("a.amy", theorem("good", "auto") + theorem("bad", "exact g"))
        self.assertEqual(self.run_here("./a.out", path), "good: proved\nbad: not proved\n")

    def test_the_man_page_has_each_command_and_option(self):
        page = (ROOT / "packaging" / "amaryllis.1.in").read_text().replace("\\-", "-")
        words = re.findall(r"(?m)^  (?:amaryllis )?([-\w]+)", amaryllis("--help").stdout)
        self.assertIn("--jobs", words)
        self.assertEqual([word for word in words if word not in page], [])


class Packages(InstallTest):
    def test_the_tarball_runs_where_it_is_unpacked_on_its_own_libraries(self):
        self.run_here("tar", "-xzf", self.package("dist-tarball"))
        [unpacked] = self.folder.glob("amaryllis-*")
        prefix = unpacked.rename(self.folder / "moved here")
        libraries = dict(re.findall(r"lib(\w+)\.so\S* => (.*) \(", self.run_here("ldd", prefix / "bin/amaryllis")))
        for name in ["uv", "cjson", "gmp"]:
            self.assertEqual(Path(libraries[name]).parent.resolve(), prefix / "lib/amaryllis")
            self.assertTrue(list(prefix.glob(f"share/doc/amaryllis/licences/lib{name}*.copyright")))
        self.assertTrue((prefix / "share/doc/amaryllis/licences/LGPL-3").is_file())
        self.assertNotIn(str(prefix), libraries["c"])
        self.assert_works(prefix)

    def test_the_deb_names_its_dependencies_and_runs(self):
        package = self.package("dist-deb")
        depends = self.run_here("dpkg-deb", "--field", package, "Depends")
        self.assertEqual(re.findall(r"lib([a-z]+)", depends), ["c", "cjson", "gmp", "uv"])
        self.run_here("dpkg-deb", "-x", package, "root")
        self.assert_works(self.folder / "root/usr")


class Clone(InstallTest):
    def test_a_clone_builds_and_its_plugin_finds_its_server(self):
        """The origin is a snapshot, so that this tests the files as they are and not the last commit."""
        git = ["git", f"--git-dir={self.folder}/origin", f"--work-tree={ROOT}"]
        self.run_here("git", "init", "--bare", "origin")
        self.run_here(*git, "add", "--all", cwd=ROOT)
        self.run_here(*git, "-c", "user.name=test", "-c", "user.email=", "commit", "-m", "Snapshot", cwd=ROOT)
        self.run_here("git", "clone", (self.folder / "origin").as_uri(), "clone")
        clone = self.folder / "clone"
        self.run_here("make", "-s", f"-j{len(os.sched_getaffinity(0))}", "CFLAGS=-O0", cwd=clone)
        self.assertEqual(self.run_here("git", "status", "--short", cwd=clone), "")
        self.assert_checks_in_neovim(clone / "editors/neovim", clone / "examples/basics.amy", clone / "build/amaryllis")

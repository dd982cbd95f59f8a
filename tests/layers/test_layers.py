"""What each layer may know, and the size of the trusted code."""

import graphlib
import os
import re
import subprocess
import unittest
from pathlib import Path

from support import ROOT, binary

CORE_LAYERS = ["base", "kernel", "syntax", "elab", "eval", "tactic", "document"]
LAYERS = CORE_LAYERS + ["protocol", "server"]
# The folders of a layer. Each may use those before it.
FOLDERS = {
    "core/tactic": ("goal arith simp first_order expectation separation conditioning wp auto steps vacuity proof "
                    "explain").split(),
    "core/document": "text scope check query workspace report schedule editor batch".split(),
}
KERNEL_LINE_LIMIT = 3200
NAMED_THEOREM_LIMIT = 110
C_HEADERS = {"assert.h", "ctype.h", "float.h", "inttypes.h", "limits.h", "math.h", "setjmp.h", "stdalign.h",
             "stdarg.h", "stdatomic.h", "stdbool.h", "stddef.h", "stdint.h", "stdlib.h", "string.h"}
PRINTING = re.compile(r"(__)?(v?[fd]?printf|f?puts|f?putc|putchar|fwrite|write|perror|gmp_v?f?printf)"
                      r"(_chk|_unlocked)?|stdout|stderr")


def includes(*folders):
    """Each source file under the folders with each header that it includes, and whether that is the project's."""
    found = []
    for folder in folders:
        for path in sorted((ROOT / folder).rglob("*")):
            if path.suffix in (".c", ".h", ".def"):
                lines = re.findall(r'^\s*#\s*include\s*([<"])(.*?)[>"]', path.read_text(encoding="utf-8"), re.M)
                found += [(path.relative_to(ROOT), header, quote == '"') for quote, header in lines]
    return found


def rank(path):
    """The two headers for callers belong to the last layer of the core."""
    parts = [part for part in Path(path).parts if part != "core"]
    return LAYERS.index("document" if parts[0] in ("amaryllis.h", "editor.h", "library") else parts[0])


def core_symbols():
    """The object file, name and section of each symbol in the core's archive."""
    archive = Path(binary()).with_name("libamaryllis.a")
    table = subprocess.run(["nm", "--print-file-name", "--format=sysv", archive], capture_output=True, text=True,
                           check=True, env={**os.environ, "LC_ALL": "C"}).stdout
    rows = [[cell.strip() for cell in line.split("|")] for line in table.splitlines() if "|" in line]
    return [(*row[0].split(":")[-2:], row[-1]) for row in rows]


def uses_within(folder):
    """Each pair of a source file under the folder and another there that it includes, or whose symbol it links to."""
    pairs = {(path, next(base / header for base in (Path("core"), Path()) if (ROOT / base / header).exists()))
             for path, header, is_own in includes(folder) if is_own}
    built = Path(binary()).parent
    sources = {str(built / path.relative_to(ROOT).with_suffix(".o")): path.relative_to(ROOT)
               for path in (ROOT / folder).rglob("*.c")}
    table = subprocess.run(["nm", "-gAP", *sources], capture_output=True, text=True, check=True).stdout
    symbols = [(sources[file], *rest.split()[:2]) for file, rest in (row.rsplit(": ", 1) for row in table.splitlines())]
    homes = {name: path for path, name, kind in symbols if kind != "U"}
    pairs |= {(path, homes[name]) for path, name, kind in symbols if kind == "U" and name in homes}
    return sorted((user, used) for user, used in pairs if used.is_relative_to(folder))


class Folders(unittest.TestCase):
    def test_every_file_is_in_a_listed_folder(self):
        for layer, order in FOLDERS.items():
            found = {path.parent for path in (ROOT / layer).rglob("*") if path.is_file()}
            self.assertEqual(found, {ROOT / layer / folder for folder in order})

    def test_a_folder_uses_only_those_before_it(self):
        for layer, order in FOLDERS.items():
            steps = {(str(user), str(used)): order.index(used.parent.name) - order.index(user.parent.name)
                     for user, used in uses_within(layer)}
            self.assertLess(min(steps.values()), 0)
            self.assertEqual([pair for pair, step in steps.items() if step > 0], [])

    def test_the_files_of_the_owner_thread_form_no_cycle(self):
        graph = graphlib.TopologicalSorter()
        for user, used in uses_within("core/document"):
            if user.parent.name in ("workspace", "report", "schedule") and user.stem != used.stem:
                graph.add(user.with_suffix(""), used.with_suffix(""))
        self.assertIn(Path("core/document/workspace/update"), list(graph.static_order()))

    def test_the_language_server_does_not_use_the_command_line(self):
        users = {user.parent for user, used in uses_within("server") if used.parent.name == "cli"}
        self.assertEqual(users, {Path("server/cli")})


class Includes(unittest.TestCase):
    def test_a_layer_includes_only_those_above_it(self):
        own = [(path, header) for path, header, is_own in includes("core", "protocol", "server") if is_own]
        self.assertTrue(own)
        self.assertEqual([(path, header) for path, header in own if ".." in header or rank(header) > rank(path)], [])

    def test_the_server_sees_the_core_through_its_public_header(self):
        inner = [(path, header) for path, header, is_own in includes("protocol", "server")
                 if is_own and header.split("/")[0] in CORE_LAYERS[1:] and path.name != "stage0.c"]
        self.assertEqual(inner, [])

    def test_the_core_includes_no_json_and_no_libuv(self):
        self.assertEqual([row for row in includes("core") if re.search(r"(?i)cjson|^uv\b", row[1])], [])

    def test_the_kernel_includes_only_base_and_gmp(self):
        headers = {header for _, header, _ in includes("core/kernel")}
        self.assertEqual({header for header in headers if not header.startswith(("base/", "kernel/"))}
                         - C_HEADERS - {"gmp.h"}, set())

    def test_only_the_kernel_sees_inside_a_theorem(self):
        users = {path.parent for path, header, _ in includes("core", "protocol", "server", "tests")
                 if header.endswith("kernel/internal.h")}
        self.assertEqual(users, {Path("core/kernel")})

    def test_nothing_else_fills_in_a_term_or_casts_its_way_to_one(self):
        kinds = "(Term|Type|Constant|TypeFormer|Theorem|Promise|Fulfilment|Basis)"
        forging = re.compile(rf"\({kinds}( \*)?\)|, {kinds}[,)]|^ *{kinds} \*?\w|struct {kinds} {{", re.M)
        sources = [path for folder in ("core", "protocol", "server") for path in (ROOT / folder).rglob("*.[ch]")]
        users = {path.parent for path in sources if forging.search(path.read_text(encoding="utf-8"))}
        self.assertEqual(users, {ROOT / "core/kernel"})

    def test_c_names_few_of_the_librarys_theorems(self):
        def found(pattern, files):
            return {name for path in ROOT.glob(files) for name in re.findall(pattern, path.read_text("utf-8"), re.M)}
        named = found(r"^KNOWN\((\w+)\)", "core/elab/known/*.def")
        named &= found(r"^(?:@\w+ )*(?:theorem|lemma) (\w+)", "core/library/**/*.amy")
        self.assertTrue(0 < len(named) <= NAMED_THEOREM_LIMIT, f"C names {len(named)}; find some by an attribute")

    def test_the_kernel_stays_small(self):
        lines = sum(path.read_bytes().count(b"\n") for path in ROOT.glob("core/kernel/**/*") if path.is_file())
        self.assertTrue(0 < lines <= KERNEL_LINE_LIMIT, f"the kernel has {lines} lines")


class Symbols(unittest.TestCase):
    def setUp(self):
        self.symbols = core_symbols()
        self.used = [(file, name) for file, name, section in self.symbols if section == "*UND*"]
        self.assertIn("malloc", [name for _, name in self.used])

    def test_the_core_calls_no_json_and_no_libuv(self):
        self.assertEqual([row for row in self.used if row[1].startswith(("cJSON", "uv_"))], [])

    def test_only_the_kernel_calls_what_makes_a_theorem_unchecked(self):
        inner = set(re.findall(r"^\w.*?(\w+)\(.*\);$", (ROOT / "core/kernel/internal.h").read_text(), re.M))
        self.assertIn("theorem_make", inner)
        objects = [Path(binary()).parent / path.relative_to(ROOT).with_suffix(".o")
                   for folder in ("core", "protocol", "server") for path in (ROOT / folder).rglob("*.c")]
        lines = subprocess.run(["nm", "-uA", *objects], capture_output=True, text=True, check=True).stdout.splitlines()
        calls = [(Path(line.split(":")[0]), line.split()[-1]) for line in lines]
        self.assertEqual({path.parent.name for path, name in calls if name in inner}, {"kernel"})
        self.assertEqual({path.name for path, name in calls if name.startswith("image_")},
                         {"library.o", "library_write.o"})

    def test_the_core_prints_to_no_stream(self):
        self.assertEqual([row for row in self.used if PRINTING.fullmatch(row[1])], [])

    def test_the_core_has_no_writable_global(self):
        writable = re.compile(r"\*COM\*|\.[ts]?bss|\.[ts]?data(?!\.rel\.ro)")
        self.assertEqual([row for row in self.symbols if writable.match(row[2])], [])

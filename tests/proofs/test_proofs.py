"""One test for each .amy file here and in examples/, and for each block of the manual. See docs/testing.md."""

import re
import shutil
import textwrap
import unittest

from support import ROOT, FolderTest, amaryllis, assert_golden, check_file

BLOCK = re.compile(r"^ *```amy\b *(\w*) *\n(.*?)^ *```", re.MULTILINE | re.DOTALL)


def markers(lines):
    """The places that comments ask about, as a line and a column from 0."""
    marked_line = 0
    for number, line in enumerate(lines):
        if re.fullmatch(r"\s*//\s*\^ goals", line):
            yield marked_line, line.index("^")
            continue
        marked_line = number
        if line.endswith("// goals"):
            yield number, len(line[:-len("// goals")].rstrip())


class Proofs(FolderTest):
    def __init__(self, name, check=None, *arguments):
        super().__init__()
        self.name, self.check, self.arguments = name, check, arguments

    def id(self):
        return str(self.name)

    def runTest(self):
        self.check(self, *self.arguments)

    def must_pass(self, path):
        status, report = check_file(path, "--strict")
        if status != 0:
            self.fail("not proved, or has a warning:\n" + amaryllis("check", path).stdout)
        self.assertEqual({theorem["status"] for theorem in report["theorems"]}, {"proved"})

    def must_fail(self, path):
        status, report = check_file(path)
        self.assertEqual(status, 1)
        for theorem in report["theorems"]:
            self.assertEqual(theorem["status"] == "proved", theorem["name"].startswith("ok_"), theorem)
        assert_golden(path.with_suffix(".out"), amaryllis("check", path.name, cwd=path.parent).stdout)

    def must_show_goals(self, path):
        lines = path.read_text(encoding="utf-8").split("\n")
        shown = []
        for line, column in markers(lines):
            goals = amaryllis("goals", f"{path}:{line + 1}:{column + 1}").stdout
            source = lines[line].removesuffix("// goals").strip()
            shown.append(f"== {line + 1}:{column + 1}  {source}\n{goals}")
        self.assertTrue(shown, "the file has no marker")
        assert_golden(path.with_suffix(".out"), "\n".join(shown))

    def must_be_as_documented(self, kind, text):
        self.assertIn(kind, ("", "fails", "warns"), "expected nothing, `fails`, `warns` or `fragment` after ```amy")
        for example in ROOT.glob("examples/*.amy"):
            shutil.copy(example, self.folder)
        path = self.write("block.amy", textwrap.dedent(text))
        status, report = check_file(path)
        has_errors = any(diagnostic["severity"] == "error" for diagnostic in report["diagnostics"])
        may_be_admitted = re.search(r"\b(sorry|axiom)\b", text)
        is_right = has_errors if kind == "fails" else status == 0 or (may_be_admitted and not has_errors)
        warns = any(diagnostic["severity"] == "warning" and diagnostic["code"] not in ("sorry", "axiom")
                    for diagnostic in report["diagnostics"])
        if not is_right or (kind != "fails" and warns != (kind == "warns")):
            self.fail(amaryllis("check", path).stdout)


def file_tests():
    for pattern, check in [("examples/*.amy", Proofs.must_pass),
                           ("tests/proofs/pass/*.amy", Proofs.must_pass),
                           ("tests/proofs/released/*/*.amy", Proofs.must_pass),
                           ("tests/proofs/fail/*.amy", Proofs.must_fail),
                           ("tests/proofs/goals/*.amy", Proofs.must_show_goals)]:
        for path in sorted(ROOT.glob(pattern)):
            yield Proofs(path.relative_to(ROOT), check, path)


def manual_tests():
    for page in [*ROOT.glob("README.md"), *sorted(ROOT.glob("docs/**/*.md"))]:
        text = page.read_text(encoding="utf-8")
        for block in BLOCK.finditer(text):
            if block[1] != "fragment" and "…" not in block[2]:
                line = text.count("\n", 0, block.start()) + 1
                yield Proofs(f"{page.relative_to(ROOT)}:{line}", Proofs.must_be_as_documented, *block.groups())


def load_tests(loader, tests, pattern):
    return unittest.TestSuite([*file_tests(), *manual_tests()])

"""`amaryllis fmt`: its style, what it keeps, and how it writes."""

import json
import os
import random
import re
import resource
import shutil
from pathlib import Path

from support import ROOT, FolderTest, amaryllis, assert_golden, theorem

GOLDEN = Path(__file__).parent / "golden"
TIDY = theorem("t")
UNTIDY = TIDY.replace("  exact h", "\n     exact   h ").replace(" : p", ":p")
COMMENT = re.compile(r"/\\|\\/|(//[^\r\n]*|/\*.*?\*/)", re.DOTALL)  # No slash of `/\` or `\/` opens one.


def sources():
    return sorted([*ROOT.glob("examples/**/*.amy"), *ROOT.glob("core/library/**/*.amy"), *ROOT.glob("tests/**/*.amy")])


def without_spaces(text):
    return "".join(text.split())


def comments(text):
    return [comment.rstrip() for comment in COMMENT.findall(text)]


def widened(text):
    return re.sub(r"(?m)^( |- )+", lambda lead: lead[0].replace(" ", "  ").replace("-", "- "), text)


def read(path):
    return path.read_bytes().decode(errors="surrogateescape")


class FormatTest(FolderTest):
    def formatted(self, text):
        path = self.write("formatted.amy", text)
        done = amaryllis("fmt", path)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        self.assertEqual(amaryllis("fmt", "--check", path).returncode, 0, "a second run changes it again")
        return read(path)

    def format_folder(self, texts):
        """Formats them in one run. Each result has the same characters and comments, and is final."""
        paths = [self.write(f"many/{index}.amy", text.encode(errors="surrogateescape"))
                 for index, text in enumerate(texts)]
        self.assertNotIn("would change", amaryllis("fmt", self.folder / "many").stderr)
        self.assertEqual(amaryllis("fmt", "--check", self.folder / "many").stdout, "")
        results = [read(path) for path in paths]
        for text, result in zip(texts, results):
            self.assertEqual(without_spaces(result), without_spaces(text))
            self.assertEqual(comments(result), comments(text))
        return results


class Style(FormatTest):
    def test_golden_files(self):
        paths = sorted(GOLDEN.glob("*.amy"))
        self.assertTrue(paths)
        for path in paths:
            assert_golden(path.with_suffix(".out"), self.formatted(path.read_bytes()))

    def test_the_mark_and_the_line_endings_stay(self):
        for ending in ["\n", "\r\n", "\r"]:
            for mark in ["", "\ufeff"]:
                self.assertEqual(self.formatted(mark + ("\n" + UNTIDY.rstrip()).replace("\n", ending)),
                                 mark + TIDY.replace("\n", ending))
        self.assertEqual(self.formatted("def a=1\r\ndef b=2\n"), "def a = 1\r\ndef b = 2\n")

    def test_files_with_no_declaration(self):
        for text, result in [("", ""), (" \n\n", ""), ("\ufeff\n", "\ufeff"), ("\n  // a ", "// a\n")]:
            self.assertEqual(self.formatted(text), result)

    def test_a_non_breaking_space_becomes_a_plain_one(self):
        self.assertEqual(self.formatted("def\u00a0a =\n\u00a01\n"), "def a =\n  1\n")

    def test_tokens_are_never_run_together(self):
        for text in ["#eval - -1\n", "#check (- -1, 1 / -2, 1 < -2, [1] ++ -1 :: [])\n", "#eval !!l\n",
                     theorem("t", "intro # check ! = - > ( * ) 1. 5 < - / * >H ?")]:
            self.assertEqual(without_spaces(self.formatted(text)), without_spaces(text))

    def test_a_header_that_must_keep_its_indentation_is_final_too(self):
        self.formatted("axiom modulo_biases (n : int) (big : 3\n <= n) : { emp } u\n\t            n { emp }\n")
        text = "program p\n  x\n  y = g\n    z\n"
        self.assertEqual(self.formatted(text.replace(" = ", "=")), text)

    def test_flat_runs_of_ten_thousand(self):
        for start, untidy, tidy, end in [("program p =\n", "let x=1 in\n", "  let x = 1 in\n", "  x\n"),
                                         ("program p = ", "1 ;", "1; ", "1\n"),
                                         ("def p = ", "emp**", "emp ** ", "emp\n"),
                                         ("def p = [", "1,", "1, ", "1]\n"),
                                         ("lemma t : true\nproof\n", "-auto\n", "  - auto\n", "qed\n")]:
            self.assertEqual(self.formatted(start + untidy * 10000 + end.lstrip()), start + tidy * 10000 + end)


class Meaning(FormatTest):
    def verdicts(self, folder):
        report = json.loads(amaryllis("check", "--json", ".", cwd=folder).stdout)
        return [(file["path"], [(item["name"], item["status"], item["axioms"]) for item in file["theorems"]],
                 [(item["severity"], item["code"]) for item in file["diagnostics"]]) for file in report["files"]]

    def test_every_source_keeps_its_tokens_and_comments(self):
        self.format_folder([read(path) for path in sources()])

    def test_no_verdict_changes(self):
        """Doubling the indentation first gives the formatter work in each file."""
        for name in ["examples", "tests/proofs"]:
            for side in ["before", "after"]:
                shutil.copytree(ROOT / name, self.folder / side / name, ignore=shutil.ignore_patterns("released"))
        for path in (self.folder / "after").rglob("*.amy"):
            path.write_bytes(widened(read(path)).encode(errors="surrogateescape"))
        self.assertIn("basics.amy: formatted", amaryllis("fmt", self.folder / "after").stdout)
        self.assertEqual(self.verdicts(self.folder / "after"), self.verdicts(self.folder / "before"))

    def test_more_spaces_and_wider_indentation_are_undone(self):
        generator = random.Random(1)
        tidy = self.formatted((ROOT / "examples" / "basics.amy").read_bytes())

        def spread(line):
            lead, code, comment = re.fullmatch(r"((?: |- )*)(.*?)( *//.*|)", line).groups()
            code = re.sub(" ", lambda _: generator.choice([" ", "  ", "\t"]), code)
            return lead + code + comment + generator.choice(["", " ", "\t"]) + "\n" * (1 if line else 3)

        texts = ["".join(map(spread, widened(tidy).splitlines())) for _ in range(10)]
        self.assertEqual(self.format_folder(texts), [tidy] * len(texts))

    def test_random_white_space(self):
        generator = random.Random(2)
        declarations = [text for path in sources() for text in read(path).split("\n\n") if len(text) < 1500]
        gaps = ["", " ", "   ", "\t", "\n", "\n\n\n", "\r\n ", "\n\t", " /* a */ ", "/* a\n b */", " // a\n"]

        def mutate(gap):
            if generator.random() > 0.08:
                return gap[0]
            return generator.choice(gaps) + " " * generator.randrange(12)

        texts = [re.sub(r"\s+", mutate, generator.choice(declarations)) for _ in range(2000)]
        changed = sum(result != text for result, text in zip(self.format_folder(texts), texts))
        self.assertGreater(changed, len(texts) // 2)


class Files(FormatTest):
    def test_check_names_what_would_change_and_writes_nothing(self):
        self.write("a.amy", TIDY)
        path = self.write("sub/b.amy", UNTIDY)
        done = amaryllis("fmt", "--check", ".", cwd=self.folder)
        self.assertEqual((done.returncode, done.stdout, read(path)), (1, "./sub/b.amy: not formatted\n", UNTIDY))

    def test_a_file_that_does_not_parse_is_left_and_the_others_are_done(self):
        for text, message in [(b"def  a = 1\ndef b = (", "2:9: expected"), (b"def  a = 1 /* b", "never closed"),
                              (b"def  a = 1 // \xff", "0xFF"), (UNTIDY.encode("utf-16"), "UTF-16"),
                              (UNTIDY.replace("qed", "").encode(), "expected `qed`"),
                              (theorem("t", "exact  (h").encode(), "3:3: this step has a bracket"),
                              (b"def  a = " + b"(" * 5000, "limit of 1,000"), (b" " * (17 << 20), "16 MiB")]:
            broken, other = self.write("a.amy", text), self.write("b.amy", UNTIDY)
            done = amaryllis("fmt", self.folder)
            self.assertEqual((done.returncode, broken.read_bytes() == text, read(other)), (1, True, TIDY))
            self.assertRegex(done.stderr, f"a.amy:.*{message}.*left as it is\n$")

    def test_a_formatted_file_is_not_written(self):
        path = self.write("a.amy", TIDY)
        before = path.stat()
        self.assertEqual(amaryllis("fmt", path).stdout, "")
        self.assertEqual((path.stat().st_ino, path.stat().st_mtime_ns), (before.st_ino, before.st_mtime_ns))

    def test_links_and_permissions_stay(self):
        path = self.write("real/a.amy", UNTIDY)
        path.chmod(0o640)
        link = self.folder / "link.amy"
        link.symlink_to("real/a.amy")
        with path.open() as reader:
            self.assertEqual(amaryllis("fmt", link).returncode, 0)
            self.assertEqual(reader.read(), UNTIDY)
        self.assertEqual((link.is_symlink(), read(path), path.stat().st_mode & 0o777), (True, TIDY, 0o640))
        self.assertEqual(os.listdir(path.parent), ["a.amy"])

    def test_a_failed_write_leaves_the_file_whole(self):
        path = self.write("a.amy", UNTIDY)
        done = amaryllis("fmt", path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (10, 10)))
        self.assertEqual((done.returncode, read(path), os.listdir(self.folder)), (2, UNTIDY, ["a.amy"]))
        self.assertIn("cannot write", done.stderr)

    def test_wrong_calls(self):
        for arguments in [["fmt"], ["fmt", "missing.amy"], ["fmt", "--json", "."], ["check", "--check", "."]]:
            self.assertEqual(amaryllis(*arguments, cwd=self.folder).returncode, 2)

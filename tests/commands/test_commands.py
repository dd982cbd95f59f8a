"""The command line."""

import json
import os
import pty
import resource
import signal
import subprocess

from support import FolderTest, amaryllis, binary, check_file, statuses, theorem


class Calls(FolderTest):
    def test_help_and_version(self):
        for arguments in [["--help"], ["check", "-h"]]:
            done = amaryllis(*arguments)
            self.assertEqual((done.returncode, done.stderr), (0, ""))
            self.assertIn("amaryllis goals [--json] FILE:LINE:COL", done.stdout)
        self.assertRegex(amaryllis("--version").stdout, r"^amaryllis \d+\.\d+\.\d+\n$")

    def test_wrong_calls(self):
        self.write("a.amy", theorem("t"))
        for call, words in [("", "expected a command"), ("prove a.amy", "no command `prove`"),
                            ("check", "at least one file"), ("check --fast a.amy", "no option `--fast`"),
                            ("check a.amy --jobs", "after `--jobs`"), ("check --jobs 0 a.amy", "found `0`"),
                            ("check --jobs=2x a.amy", "found `2x`"), ("check --budget nan a.amy", "found `nan`"),
                            ("check --budget= a.amy", "a factor"), ("check --json=1 a.amy", "takes no value"),
                            ("lsp a.amy", "takes no file"), ("lsp --json", "`lsp` has no option"),
                            ("goals a.amy:3", "FILE:LINE:COL"), ("goals a.amy:0:1", "count from 1"),
                            ("goals b.amy:1:1", "cannot read b.amy"), ("check b.amy", "cannot read b.amy")]:
            with self.subTest(call=call):
                done = amaryllis(*call.split(), cwd=self.folder)
                self.assertEqual((done.returncode, done.stdout), (2, ""))
                self.assertIn(words, done.stderr)

    def test_options_go_anywhere(self):
        self.write("-a.amy", theorem("t"))
        done = amaryllis("--jobs", "3", "check", "--budget=2.5", "--", "-a.amy", cwd=self.folder)
        self.assertEqual((done.returncode, done.stdout, done.stderr), (0, "1 theorem in 1 file: 1 proved\n", ""))

    def test_output_that_is_lost_is_no_success(self):
        with open("/dev/full", "wb") as full:
            done = amaryllis("check", self.write("a.amy", theorem("t")), stdout=full)
        self.assertEqual(done.returncode, 2)
        self.assertIn("cannot write", done.stderr)

    def test_a_small_stack_limit_does_not_matter(self):
        path = self.write("a.amy", "program p =\n" + "  let x = 1 in\n" * 10000 + "  x\n")
        done = amaryllis("check", path, preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_STACK, (1 << 19,) * 2))
        self.assertEqual(done.returncode, 0)


class Verdicts(FolderTest):
    def test_the_json_report(self):
        path = self.write("a.amy", theorem("good") + theorem("bad", "exact /* ∗𝔼 */ g") + theorem("open", "sorry")
                          + "axiom truth (p : bool) : p\n" + theorem("assumed", "exact truth"))
        status, report = check_file(path)
        self.assertEqual((status, report["path"]), (1, str(path)))
        self.assertEqual([(item["name"], item["line"], item["status"]) for item in report["theorems"]],
                         [("good", 1, "proved"), ("bad", 5, "failed"), ("open", 9, "admitted"),
                          ("assumed", 14, "admitted")])
        self.assertEqual([report["theorems"][index]["axioms"] for index in (0, 3)], [[], ["truth"]])
        self.assertTrue(report["diagnostics"][0].pop("message"))
        self.assertEqual(report["diagnostics"][0], {"severity": "error", "code": "step-failed",
                                                    "line": 7, "column": 3, "endLine": 7, "endColumn": 19})

    def test_exit_statuses(self):
        for text, status in [("", 0), (theorem("t") + "#check 1\n", 0), (theorem("t", "sorry"), 1),
                             (theorem("t") + "def a : int = true\n", 1)]:
            self.assertEqual(amaryllis("check", self.write("a.amy", text)).returncode, status, text)

    def test_a_sorry_two_imports_away(self):
        self.write("c.amy", theorem("c", "sorry"))
        self.write("b.amy", 'import "c.amy"\n' + theorem("b", "exact c"))
        path = self.write("a.amy", 'import "b.amy"\n' + theorem("a", "exact b"))
        status, report = check_file(path)
        self.assertEqual((status, statuses(report)), (1, {"a": "admitted"}))
        self.assertRegex(amaryllis("check", path).stdout, r"a\.amy:2:9: admitted: a, which rests on .*\bc\b")

    def test_nothing_hides_the_rest_of_a_file(self):
        rest = theorem("bad", "exact g")
        for content in [b"/*\n" + rest.encode(), b"\0\n" + rest.encode(), b"\xff\n" + rest.encode(),
                        rest.encode("utf-16"), rest.encode("utf-16-be"), b" " * (16 << 20) + rest.encode()]:
            status, report = check_file(self.write("a.amy", content))
            first = report["diagnostics"][0]
            self.assertEqual((status, first["severity"], first["line"]), (1, "error", 1), content[:20])

    def test_files_as_editors_save_them(self):
        text = "def a : int = true\n" + theorem("t", "exact g")
        expected = amaryllis("check", self.write("a.amy", text)).stdout
        for variant in ["\ufeff" + text, text.replace("\n", "\r\n"), text.replace("\n", "\r"), text.rstrip()]:
            self.assertEqual(amaryllis("check", self.write("a.amy", variant)).stdout, expected)

    def test_the_number_of_threads_changes_nothing(self):
        path = self.write("a.amy", "".join(theorem(f"t{i}", ["exact h", "exact g", "sorry"][i % 3]) for i in range(90)))
        self.assertEqual(check_file(path, "--jobs", "1"), check_file(path, "--jobs", "8"))


class Folders(FolderTest):
    def paths(self, *arguments):
        done = amaryllis("check", "--json", *arguments, cwd=self.folder)
        return done.returncode, [report["path"] for report in json.loads(done.stdout)["files"]]

    def test_each_source_is_checked_once_in_order(self):
        for name in ["p/b.amy", "p/a/z.amy", "p/notes.txt", "p/.hidden/c.amy"]:
            self.write(name, theorem("t"))
        os.symlink("..", self.folder / "p/a/loop")
        os.symlink("b.amy", self.folder / "p/link.amy")
        self.assertEqual(self.paths("p/", "p/b.amy", "p"), (0, ["p/a/z.amy", "p/b.amy"]))

    def test_a_hidden_path_with_sources_is_skipped_with_a_word(self):
        for name in ["p/a.amy", "p/.drafts/deep/b.amy", "p/.c.amy", "p/.git/config"]:
            self.write(name, "")
        done = amaryllis("check", "--json", "p", cwd=self.folder)
        self.assertEqual((done.returncode, json.loads(done.stdout)["skipped"]), (0, ["p/.c.amy", "p/.drafts"]))
        self.assertIn("skipped the hidden folder p/.drafts", done.stderr)
        self.assertEqual(amaryllis("check", "p", "p/.drafts", "p/.c.amy", cwd=self.folder).stderr, "")

    def test_a_folder_without_sources_does_not_pass(self):
        done = amaryllis("check", self.folder)
        self.assertEqual(done.returncode, 2)
        self.assertIn("no .amy file", done.stderr)

    def test_an_empty_path_is_not_the_current_folder(self):
        done = amaryllis("check", "")
        self.assertEqual((done.returncode, done.stderr), (2, "amaryllis: cannot read : the path is empty\n"))

    def test_an_unreadable_file_does_not_stop_the_others(self):
        self.write("a.amy", theorem("t"))
        self.assertEqual(self.paths("missing.amy", "a.amy"), (2, ["missing.amy", "a.amy"]))
        self.assertEqual(check_file(self.folder / "missing.amy")[1]["diagnostics"][0]["code"], "unreadable")


class Messages(FolderTest):
    def lines(self, text):
        self.write("a.amy", text)
        return amaryllis("check", "a.amy", cwd=self.folder).stdout.split("\n")

    def on_terminal(self, **variables):
        ours, theirs = pty.openpty()
        environment = {name: value for name, value in os.environ.items() if name != "NO_COLOR"}
        with open(ours, "rb", buffering=0) as screen, open(theirs, "wb") as terminal:
            amaryllis("check", self.write("a.amy", theorem("t", "exact g")), stdout=terminal,
                      env={**environment, "TERM": "xterm", **variables})
            return screen.read(1 << 16)

    def test_the_source_line_a_caret_and_the_goal(self):
        lines = self.lines(theorem("t", "exact g"))
        self.assertRegex(lines[0], r"^a\.amy:3:3: error: .* \[step-failed\]$")
        self.assertEqual(lines[1:3], ["    3 |   exact g", "      |   ^~~~~~~"])
        self.assertIn("h : p", [line.strip() for line in lines])
        self.assertEqual(lines[-3:], ["a.amy:1:9: failed: t", "1 theorem in 1 file: 1 failed; 1 error", ""])

    def test_the_caret_after_tabs_and_wide_characters(self):
        self.assertEqual(self.lines("def a : int =\t/* ∗𝔼 */ true")[1:3],
                         ["    1 | def a : int =    /* ∗𝔼 */ true", "      | " + " " * 26 + "^~~~"])

    def test_the_caret_counts_the_cells_of_a_terminal(self):
        for comment, cells in [("確率", 4), ("🎲", 2), ("e\u0301", 1), ("\u202e", 1)]:
            self.assertEqual(self.lines(f"def a : int = /* {comment} */ true")[-4],
                             "      | " + " " * (21 + cells) + "^~~~")
        self.assertEqual(self.lines("def a : int = (true /* 確 */, 1)")[2], "      | " + " " * 14 + "^" + "~" * 17)

    def test_a_long_line_is_cut_around_the_caret(self):
        _, source, marks = self.lines("def a : int =" + " " * 5000 + "true //" + "x" * 5000)[:3]
        self.assertEqual(source.index("true"), marks.index("^"))
        self.assertLess(len(source), 200)

    def test_control_characters_do_not_reach_the_terminal(self):
        self.assertNotIn("\x1b", "".join(self.lines('import "\x1b[2J"\ndef a : int = true // \x1b[2J')))

    def test_a_character_that_hides_text_gets_a_warning_and_is_never_printed(self):
        for character in "\u202e\u2028\u2066\u200b\x85":
            for text in (f"// a{character}b\n", f"/* a{character}b */", f"/// a{character}b\ndef d = 1\n"):
                output = "\n".join(self.lines(text))
                self.assertRegex(output, rf"1:\d: warning: .*U\+{ord(character):04X}.*hidden-character")
                self.assertNotIn(character, output)

    def test_such_a_character_changes_no_verdict_and_ordinary_words_get_no_warning(self):
        text = "def /* ? */ d = 1 // ?\ntheorem /* ? */ t : d = 1\nproof\n  // ?\n  auto /* ? */ [d]\nqed // ?\n"
        for comment, warnings in (("\u202e", 6), ("👩\u200d🔬 می\u200cشود שלום\t", 0)):
            path = self.write("a.amy", text.replace("?", comment))
            status, report = check_file(path)
            count = [item["code"] for item in report["diagnostics"]].count("hidden-character")
            self.assertEqual((status, statuses(report), count), (0, {"t": "proved"}, warnings))
            self.assertEqual(amaryllis("fmt", path).returncode, 0)
            self.assertEqual(path.read_text(encoding="utf-8").split(), text.replace("?", comment).split())

    def test_colour(self):
        self.assertIn(b"\x1b[1;31merror", self.on_terminal())
        self.assertNotIn(b"\x1b", self.on_terminal(NO_COLOR="1"))
        self.assertNotIn(b"\x1b", self.on_terminal(TERM="dumb"))


class Goals(FolderTest):
    def test_goals_as_text_and_as_json(self):
        path = self.write("a:b.amy", theorem("t"))
        text, as_json = amaryllis("goals", f"{path}:3:3"), amaryllis("goals", "--json", f"{path}:3:3")
        result = json.loads(as_json.stdout)
        self.assertEqual((text.returncode, text.stdout.rstrip()), (0, result["rendered"].rstrip()))
        self.assertEqual(result["goals"][0]["conclusion"], "p")
        self.assertEqual(json.loads(amaryllis("goals", "--json", f"{path}:3:4").stdout)["goals"], [])

    def test_outside_a_proof(self):
        path = self.write("a.amy", theorem("t"))
        self.assertEqual(amaryllis("goals", "--json", f"{path}:1:1").stdout, "null\n")
        self.assertIn("not in a proof", amaryllis("goals", f"{path}:99:1").stdout)

    def test_a_gap_in_the_file_itself_has_its_uri(self):
        path = self.write("a b.amy", theorem("base", "sorry") + theorem("t", "exact base"))
        [gap] = json.loads(amaryllis("goals", "--json", f"{path}:8:1").stdout)["theorem"]["restsOn"]
        self.assertEqual((gap["name"], gap["location"]["uri"]), ("base", path.as_uri()))

    def test_the_status_is_that_of_the_file(self):
        self.assertEqual(amaryllis("goals", f"{self.write('a.amy', theorem('t', 'sorry'))}:3:3").returncode, 1)


class Failures(FolderTest):
    def test_json_is_printed_for_an_error_too(self):
        self.write("a.amy", "def a : int = true\n")
        for call, status, code in [("eval -e (", 1, "syntax-error"), ("eval b.amy -e 1", 2, "unreadable"),
                                   ("eval", 2, "usage"), ("goals b.amy:1:1", 2, "unreadable"),
                                   ("goals a.amy", 2, "usage"), ("check --fast", 2, "usage")]:
            done = amaryllis(*call.split(), "--json", cwd=self.folder)
            error = json.loads(done.stdout)["error"]
            self.assertEqual((done.returncode, error["code"]), (status, code), call)
            self.assertIn(error["message"], done.stderr)
        failure = json.loads(amaryllis("eval", "--json", "a.amy", "-e", "nowhere", cwd=self.folder).stdout)
        self.assertEqual([(item["path"], item["line"]) for item in failure["diagnostics"]], [("a.amy", 1)])


class StandardInput(FolderTest):
    def piped(self, text, *arguments):
        done = amaryllis(*arguments, stdin=None, input=text.encode(), cwd=self.folder)
        return done.returncode, done.stdout

    def test_it_is_checked_as_a_file_in_the_current_folder(self):
        self.write("b.amy", theorem("b"))
        text = 'import "b.amy"\n' + theorem("t", "exact b") + theorem("bad", "exact g")
        self.write("a.amy", text)
        status, output = self.piped("", "check", "a.amy")
        for variant in (text, "\ufeff" + text.replace("\n", "\r\n")):
            self.assertEqual(self.piped(variant, "check", "-"), (status, output.replace("a.amy", "<stdin>")))
        self.assertIn("⊢ p", self.piped(text, "goals", "-:4:3")[1])
        self.assertIn("16 MiB", self.piped(" " * (17 << 20), "check", "-")[1])

    def test_fmt_is_a_filter_that_loses_no_text(self):
        for text, expected in [("def  a=1", (0, "def a = 1\n")), ("def a = 1\n", (0, "def a = 1\n")),
                               ("\ufeffdef  a = 1\r\n", (0, "\ufeffdef a = 1\r\n")), ("def  (", (1, "def  ("))]:
            self.assertEqual(self.piped(text, "fmt", "-"), expected)
        self.assertEqual(self.piped("def  a=1", "fmt", "--check", "-")[0], 1)
        self.assertEqual(self.piped("def  a=1", "fmt", "-", "a.amy"), (2, ""))
        self.assertEqual(list(self.folder.iterdir()), [])


class Interruptions(FolderTest):
    def test_fmt_leaves_no_temporary_file(self):
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGHUP):
            paths = [self.write(f"{index:03}.amy", "def  a = 1\n") for index in range(300)]
            with subprocess.Popen([binary(), "fmt", self.folder], stdout=subprocess.DEVNULL) as process:
                while process.poll() is None and len(os.listdir(self.folder)) == len(paths):
                    pass
                process.send_signal(number)
            self.assertEqual(sorted(self.folder.iterdir()), paths)
            self.assertLessEqual({path.read_text() for path in paths}, {"def  a = 1\n", "def a = 1\n"})


class Strict(FolderTest):
    def test_a_warning_fails_only_a_strict_check(self):
        warned = self.write("a.amy", "program p = sample 1/2\n" + theorem("t"))
        self.assertEqual(amaryllis("check", warned).returncode, 0)
        done = amaryllis("check", "--strict", warned)
        self.assertEqual(done.returncode, 1)
        self.assertIn("1 proved; 1 warning\nWith `--strict`, a warning fails the check.\n", done.stdout)
        status, report = check_file(warned, "--strict")
        self.assertEqual((status, statuses(report)), (1, {"t": "proved"}))
        self.assertEqual(amaryllis("check", "--strict", warned, self.folder / "missing.amy").returncode, 2)

    def test_information_is_no_warning(self):
        self.assertEqual(check_file(self.write("a.amy", theorem("t") + "#check t\n"), "--strict")[0], 0)

"""The goals, messages and traces in the manual are what the checker says, and the exercises have solutions."""

import re
import unittest

from support import ROOT, FolderTest, amaryllis, check_file, statuses

DOCS = ROOT / "docs"
BLOCK = re.compile(r"^```(amy|text goal|text error)[^\n]*\n(.*?)^```", re.MULTILINE | re.DOTALL)
LESSON = re.compile(r"^### `(\w+)`\n\n[^#`][^#]*?```amy\n(.*?)```\n\nWith `(.*?)` for `(.*?)`:\n\n((?:> [^\n]*\n)+)",
                    re.MULTILINE | re.DOTALL)
PROOF = re.compile(r"^proof\n.*?^qed\n", re.MULTILINE | re.DOTALL)


def read(path):
    return path.read_text(encoding="utf-8")


def step_names(table):
    text = read(table)
    names = re.findall(r"^STEP\((\w+),", text, re.MULTILINE)
    for included in re.findall(r'^#include "(.*)"', text, re.MULTILINE):
        names += step_names(ROOT / "core" / included)
    return names


class LessonTest(FolderTest):
    def errors(self, source):
        """Their codes, and their messages without the goal."""
        _, report = check_file(self.write("lesson.amy", source))
        return [(found["code"], " ".join(found["message"].split("\n\n")[0].split()))
                for found in report["diagnostics"] if found["severity"] == "error"]


class Tutorial(LessonTest):
    def shown(self, wanted):
        """Each block of this kind, after the `amy` block that it is about."""
        pairs = []
        for kind, text in BLOCK.findall(read(DOCS / "tutorial.md")):
            if kind == "amy":
                source = text
            elif kind == wanted:
                pairs.append((source, text))
        self.assertTrue(pairs)
        return pairs

    def test_each_goal_is_that_at_the_sorry_and_auto_proves_it(self):
        for source, goal in self.shown("text goal"):
            with self.subTest(goal):
                lines = source[:source.index("sorry")].split("\n")
                place = f"{self.write('lesson.amy', source)}:{len(lines)}:{len(lines[-1]) + 1}"
                self.assertEqual(amaryllis("goals", place).stdout, goal)
                self.assertEqual(self.errors(source.replace("sorry", "auto")), [])

    def test_each_error_is_reported(self):
        for source, error in self.shown("text error"):
            self.assertEqual(self.errors(source)[0][1], error.strip())


class Steps(LessonTest):
    def setUp(self):
        super().setUp()
        self.lessons = LESSON.findall(read(DOCS / "steps.md"))

    def test_each_step_has_an_example_that_uses_it(self):
        self.assertCountEqual([lesson[0] for lesson in self.lessons], step_names(ROOT / "core/tactic/steps/steps.def"))
        for name, source, *_ in self.lessons:
            self.assertRegex(source, rf"(?m)^(proof|  -| ) {name}\b")

    def test_each_slip_has_its_message(self):
        for name, source, slip, right, quote in self.lessons:
            with self.subTest(name):
                self.assertEqual(source.count(right), 1)
                messages = [message for code, message in self.errors(source.replace(right, slip)) if code != "refuted"]
                self.assertEqual(messages[:1], [" ".join(line[2:] for line in quote.splitlines())])


class Architecture(FolderTest):
    def test_its_trace_is_that_of_its_proof(self):
        source, shown = re.search(r"```amy\n(.*?)```.*?```text trace\n(.*?)```", read(DOCS / "architecture.md"),
                                  re.DOTALL).groups()
        printed = amaryllis("trace", f"{self.write('lesson.amy', source)}:3").stdout.split("\nThe step succeeded")[0]
        self.assertEqual(re.sub(r" \[.*]", "", printed), shown)


class Exercises(unittest.TestCase):
    def test_the_solutions_are_proved(self):
        status, report = check_file(DOCS / "exercises" / "solutions.amy")
        self.assertEqual((status, set(statuses(report).values())), (0, {"proved"}))

    def test_the_exercises_are_the_solutions_without_their_proofs(self):
        exercises, solutions = (read(DOCS / "exercises" / name).split("\n", 1)[1]
                                for name in ("exercises.amy", "solutions.amy"))
        self.assertEqual(exercises, PROOF.sub("proof\n  sorry\nqed\n", solutions))

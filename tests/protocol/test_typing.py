"""The goals while a proof is being typed: right at every line, and never a success before it is one."""

import re

from client import ServerTest, change
from support import ROOT

README_PROOF = re.search(r"```amy\n(.*?)```", (ROOT / "README.md").read_text(encoding="utf-8"), re.DOTALL)[1]


def indent_of(line):
    return len(line) - len(line.lstrip())


def conclusions(result):
    return [goal["conclusion"] for goal in result["goals"]]


def hover_text(client, document, line, character):
    return client.hover(document, line, character)["contents"]["value"]


def is_code(line):
    return line.strip() and not line.strip().startswith("//")


class TypingTest(ServerTest):
    def set_text(self, client, document, text):
        client.edit(document, {"text": text})

    def goals_at_end(self, client, document, typed, rest=""):
        """With the cursor after `typed`."""
        self.set_text(client, document, typed + rest)
        return client.goals(document, typed.count("\n"), len(typed.rpartition("\n")[2]))

    def assert_no_false_success(self, result, text):
        if result["theorem"]["status"] != "proved":
            self.assertNotIn("No goals", result["rendered"], text)
            self.assertTrue(result["theorem"]["reason"], text)
        self.assertTrue(result["rendered"], text)


class Examples(TypingTest):
    def enters(self, client, document, lines):
        """For each line that a step or `qed` follows: its number, that next line's, and the goals before it."""
        code = [number for number, line in enumerate(lines) if is_code(line)]
        for number, following in zip(code, code[1:]):
            column = indent_of(lines[following])
            result = client.goals(document, following, column)
            if not result or client.goals(document, number, len(lines[number])) is None or "qed" in lines[number]:
                continue
            if result.get("step", {"start": {"line": following}})["start"]["line"] >= following:
                yield number, following, result

    def test_each_enter_shows_what_the_finished_file_shows_before_its_next_step(self):
        client = self.start()
        count = 0
        for path in sorted(ROOT.glob("examples/*.amy")):
            text = path.read_text(encoding="utf-8")
            lines = text.split("\n")
            document = client.open(path.as_uri(), text)
            for number, following, finished in list(self.enters(client, document, lines)):
                typed = "\n".join(lines[:number + 1]) + "\n"
                for rest in ("", "\nqed\n"):
                    for column in {0, indent_of(lines[number]), indent_of(lines[following])}:
                        result = self.goals_at_end(client, document, typed + " " * column, rest)
                        self.assertEqual(result["goals"], finished["goals"], (path.name, number + 1, rest, column))
                        self.assert_no_false_success(result, typed)
                count += 1
            client.close(document)
        self.assertGreater(count, 150)

    def test_the_readme_key_by_key(self):
        client, document = self.opened("")
        start = README_PROOF.index("proof\n") + len("proof")
        end = README_PROOF.index("qed") + len("qed")
        for length in range(start, end + 1):
            result = self.goals_at_end(client, document, README_PROOF[:length])
            self.assertEqual(result["theorem"]["status"] == "proved", length == end)
            self.assert_no_false_success(result, README_PROOF[:length])
        self.assertEqual(result["rendered"], "No goals.")


class Blocks(TypingTest):
    HEAD = "theorem t (p q r : bool) (hp : p) (hq : q) (hr : r) : (p /\\ q) /\\ r\nproof\n  split\n"

    def expect(self, typed, expected, rests=("", "\nqed\n", "\n// A comment.\n\ndef later = 1\n")):
        client, document = self.opened("")
        for rest in rests:
            for line_end in ("\n", "\r\n"):
                text = self.HEAD + typed
                result = self.goals_at_end(client, document, text.replace("\n", line_end), rest.replace("\n", line_end))
                self.assertEqual(conclusions(result), expected, text + rest)
                self.assert_no_false_success(result, text + rest)
        return result

    def test_an_unfinished_bullet_keeps_its_goal(self):
        self.expect("  - split\n    ", ["p", "q"])
        self.expect("  - split\n\n\n  // Later.\n", ["p", "q"])
        self.expect("  - split\n    ", ["p", "q"], ["\n  - exact hr\n", "\n  - exact hr\nqed\n"])

    def test_an_empty_bullet_has_the_first_goal(self):
        self.expect("  - ", ["p /\\ q"])
        self.expect("  -\n    ", ["p /\\ q"])

    def test_a_finished_bullet_gives_way_to_the_nearest_open_goal(self):
        self.expect("  - split\n    - exact hp\n    ", ["q"])
        self.expect("  - split\n    - exact hp\n    - exact hq\n    ", ["r"])
        self.expect("  - sorry\n  ", ["r"])

    def test_the_end_of_a_finished_bullet_counts_what_is_left(self):
        result = self.expect("  - split\n    - exact hp", [])
        self.assertEqual(result["summary"], "This bullet is done, and 2 goals are left after it.")

    def test_a_failed_step_keeps_its_goal(self):
        self.expect("  - spli\n    ", ["p /\\ q"])
        self.expect("  - spli\n    exact hp\n    ", ["p /\\ q"])

    def test_a_dash_shows_every_goal_of_its_block_and_its_step_the_first(self):
        self.expect("  ", ["p /\\ q", "r"], ["- auto\n  - auto\nqed\n"])
        self.expect("  - ", ["p /\\ q"], ["auto\n  - auto\nqed\n"])

    def test_the_end_shows_what_an_earlier_bullet_left_open(self):
        self.expect("  - split\n    exact hp\n  - exact hr\n", ["q"], ["", "qed\n"])

    def test_only_qed_is_missing(self):
        result = self.expect("  auto\n", [], [""])
        self.assertEqual(result["summary"], "Nothing is left here, but `t` is not proved.")
        self.assertIn("expected `qed`", result["theorem"]["reason"])

    def test_a_step_too_many(self):
        self.expect("  auto\n  - auto\n  exact hp\n  ", [])
        self.expect("  auto\n  - auto", [])


class Hovers(TypingTest):
    def test_where_one_types_the_hover_leads_with_the_conclusion(self):
        client, document = self.opened(Blocks.HEAD + "\n  - sorry\nqed\n")
        for line, character in [(2, 7), (3, 0), (4, 0), (5, 0), (5, 3)]:
            text = hover_text(client, document, line, character)
            self.assertRegex(text, r"^(```amaryllis\n)?⊢ (p /\\ q|r)\n", (line, character))
        self.assertIn("is not proved", text)
        client.edit(document, change((4, 2, 4, 9), "auto"))
        self.assertRegex(hover_text(client, document, 5, 1), r"^No goals")
        self.assertIsNone(client.hover(document, 6, 0))

    def test_a_law_through_an_equation(self):
        for binder, given in [("(same : X = Y)", "emp"), ("(same : 0 < 1 /\\ Y = X)", "emp"), ("", "X = Y"),
                              ("(same : forall o. X o = Y o)", "emp")]:
            client, document = self.opened(f"theorem t (X Y : rv bool) {binder} : {given} ** Y ~ Ber (1/3) |- emp\n"
                                           "proof\n  have again : sure(X = X)\nqed\n")
            self.assertIn("X ~ Ber (1/3)", hover_text(client, document, 2, 20))

    def test_the_body_of_a_closed_program(self):
        text = "program two = let a = flip in if a then 1 else 2\nprogram open n = if flip then n else 2\n"
        client, document = self.opened(text)
        for word in ("let", "a =", "flip", "a then", "else"):
            self.assertRegex(hover_text(client, document, 0, text.index(word, 14)), r"1  1/2.*\n2  1/2", word)
        self.assertIsNone(client.hover(document, 1, 17))

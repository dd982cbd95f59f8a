"""`amaryllis trace`."""

import json
import re

from support import ROOT, FolderTest, amaryllis

PARITY = """program parity n = if n = 0 then false else flip xor parity (n - 1)
theorem fair (n : int) (h : 0 < n) : { emp } parity n { B. B ~ Ber (1/2) }
proof
  induction n
  auto
qed
"""


def proved_by_auto(statement):
    return f"theorem t {statement}\nproof\n  auto\nqed\n"


class Trace(FolderTest):
    def trace(self, text, place, *options):
        return json.loads(amaryllis("trace", "--json", *options, f"{self.write('a.amy', text)}:{place}").stdout)

    def test_the_manual_shows_a_real_trace(self):
        manual = (ROOT / "docs/trace.md").read_text()
        path = self.write("a.amy", re.search(r"```amy fails\n(.*?)```", manual, re.DOTALL)[1])
        done = amaryllis("trace", f"{path}:3")
        shown = re.search(r"\$ amaryllis trace a.amy:3\n(.*?)```", manual, re.DOTALL)[1]
        printed, legend = done.stdout.split("\nThe rules:\n")
        self.assertEqual((done.returncode, re.sub(r" \[.*]", "", printed)), (1, re.sub(r" \[.*]", "", shown)))
        self.assertIn("  split_branch: take each case", legend)

    def test_rules_and_lemmas_of_a_proof(self):
        trace = self.trace(PARITY, 5)
        self.assertEqual((trace["succeeded"], trace["step"]["start"]), (True, {"line": 4, "character": 2}))
        self.assertIn({"depth": 1, "rule": "base_case", "result": "proved"}, trace["lines"])
        self.assertIn("0 < n - 1", [line.get("assumed") for line in trace["lines"]])
        first_lemmas = [(line["rule"], line["lemmas"][0]) for line in trace["lines"] if "lemmas" in line]
        self.assertIn(("run_program", "IH"), first_lemmas)
        self.assertNotIn("gave up", trace["rendered"])

    def test_an_undone_attempt_is_opened_only_on_the_way_to_a_failure(self):
        def attempts(statement):
            lines = self.trace(proved_by_auto("(P Q R : prop) : " + statement), 3)["lines"]
            return [(line.get("rule") or line["conclusion"], line["result"], line["depth"]) for line in lines]
        failed = attempts("P |- Q \\/ R")
        self.assertIn(("choose_disjunct", "undone", 1), failed)
        self.assertEqual(failed[-1][1], "gave-up")
        self.assertEqual([text[0] for text, result, depth in failed if depth == 2 and text[0] in "QR"], ["Q", "R"])
        self.assertEqual([result for text, result, _ in attempts("P |- Q \\/ P") if text[0] == "Q"], ["undone"])

    def test_any_place_on_a_line_of_the_step_finds_it(self):
        text = "theorem t (p : bool) : p -> p proof auto qed\n"
        for place in ("1", "1:3", "1:99"):
            self.assertEqual(self.trace(text, place)["step"]["start"]["character"], text.index("auto"))
        text = "theorem t : true /\\ true\nproof\n  split\n  - auto\n  - auto\n      [if_same]\nqed\n"
        self.assertEqual([self.trace(text, line)["step"]["start"]["line"] for line in (3, 4, 5, 6)], [2, 3, 4, 4])

    def test_a_failing_step_is_traced_and_those_that_it_skips_are_not(self):
        text = "theorem t (p : bool) : p /\\ p\nproof\n  split\n  - auto\n    sorry\n  auto\n  - sorry\nqed\n"
        for failing, skipped in ((4, 5), (6, 7)):
            self.assertEqual(self.trace(text, failing)["lines"][-1]["result"], "gave-up")
            self.assertIsNone(self.trace(text, skipped))

    def test_the_search_for_a_missing_lemma_and_internal_lemmas_are_left_out(self):
        text = ("program len xs = match xs with | [] => 0 | _ :: rest => 1 + len rest end\n"
                "theorem other : { emp } len [1] { R. sure(R = 1) } proof auto qed\n"
                + proved_by_auto("(n : int) : { emp } len [] { R. sure(R = n) }"))
        shown = amaryllis("trace", f"{self.write('a.amy', text)}:5").stdout
        self.assertEqual(shown.count("⊢ wp len []"), 1, shown)
        self.assertNotIn("fit_", shown)

    def test_a_line_with_no_step(self):
        for line in (1, 2, 6, 99):
            self.assertIsNone(self.trace(PARITY, line))
        done = amaryllis("trace", f"{self.write('a.amy', PARITY)}:1")
        self.assertEqual((done.returncode, done.stdout), (0, "No proof step has run on this line.\n"))

    def test_a_wrong_place(self):
        for place in ("a.amy", "a.amy:0", "a.amy:x", "absent.amy:1"):
            self.assertEqual(amaryllis("trace", place).returncode, 2)

    def test_a_long_trace_is_bounded_and_keeps_its_end(self):
        names = [f"b{i}" for i in range(7)]
        program = "; ".join(f"(if {name} then ref 0 else ref 1)" for name in names)
        binders = f"({' '.join(names)} : bool) : {{ emp }} {program}"
        lines = self.trace(proved_by_auto(binders + " { emp }"), 3)["lines"]
        self.assertEqual((len(lines), lines[100].keys()), (201, {"depth", "omitted"}))
        self.assertLess(max(len(line.get("conclusion", "")) for line in lines), 105)
        some = " \\/ ".join(names)
        lines = self.trace(proved_by_auto(binders + f" {{ {some} }}"), 3)["lines"]
        self.assertLess(len(lines), 100)
        self.assertEqual(lines[-1]["result"], "gave-up")

    def test_a_step_that_runs_out_of_work_is_traced_as_far_as_it_came(self):
        trace = self.trace(proved_by_auto(": { emp } " + "(if flip then ref 0 else ref 1); " * 12 + "1 { emp }"), 3,
                           "--budget", "0.005")
        self.assertFalse(trace["succeeded"])
        self.assertIn("budget", trace["message"])
        self.assertIn("condition_program", [line.get("rule") for line in trace["lines"]])

    def test_line_ends_make_no_difference(self):
        other = "\ufeff" + PARITY.replace("\n", "\r\n").replace("  ", "\t")
        self.assertEqual(self.trace(other, 5)["rendered"], self.trace(PARITY, 5)["rendered"])

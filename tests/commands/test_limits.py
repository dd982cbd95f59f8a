"""Each limit, under a cap on memory and CPU time: it is named where it is passed, and the rest is still checked."""

import json
import os
import resource
import subprocess
import time
from pathlib import Path

import long_proofs
from support import PATIENCE_SECONDS, FolderTest, amaryllis, binary, is_sanitized, statuses, theorem

GIB = 1 << 30
SPIN = ("def spin (c : list int) (n : int) : int =\n"
        "  match c with | [] => n | _ :: d => spin d (2 * n) + spin d (2 * n + 1) end\n"
        f"def tall : list int = [{', '.join('0' * 60)}]\n")
SMALL_BUDGET = ("--budget", "0.02")


def cap():
    """The address space has room for one budget of memory and two stacks. Sanitizers need terabytes of it."""
    resource.setrlimit(resource.RLIMIT_CPU, (60 if is_sanitized() else 10,) * 2)
    if not is_sanitized():
        resource.setrlimit(resource.RLIMIT_AS, (3 * GIB,) * 2)


def capped(*arguments):
    environment = {**os.environ, "ASAN_OPTIONS": os.environ["ASAN_OPTIONS"] + ":hard_rss_limit_mb=3000"}
    return amaryllis(*arguments, preexec_fn=cap, env=environment)


def claim(statement, step):
    return f"theorem big {statement}\nproof\n  {step}\nqed\n"


class Limits(FolderTest):
    def check(self, text, *arguments):
        """The diagnostics of `text`, which stands between theorems that must keep their verdicts."""
        path = self.write("a.amy", theorem("before") + text + "\n" + theorem("after") + theorem("bad", "exact g"))
        [report] = json.loads(capped("check", "--json", "--jobs", "1", *arguments, path).stdout)["files"]
        found = statuses(report)
        self.assertEqual([found[name] for name in ("before", "after")], ["proved"] * 2)
        self.assertNotEqual(found["bad"], "proved")
        self.big = found.get("big")
        return [item for item in report["diagnostics"] if item["line"] <= 5 + text.count("\n")]

    def assert_refused(self, text, words, *arguments):
        with self.subTest(text=text[-70:]):
            messages = [item["message"] for item in self.check(text, *arguments)]
            self.assertTrue(any(words in message for message in messages), [message[:200] for message in messages])
            self.assertNotEqual(self.big, "proved")
            self.assertLess(sum(map(len, messages)), 100000)

    def assert_accepted(self, text):
        with self.subTest(text=text[-70:]):
            self.assertEqual([item["message"][:200] for item in self.check(text) if item["severity"] == "error"], [])

    def test_the_size_of_a_file(self):
        padding = "x" * ((16 << 20) - len(theorem("t")) - 2)
        self.write("at.amy", theorem("t") + "//" + padding)
        self.write("past.amy", theorem("t") + "//x" + padding)
        with open(self.folder / "sparse.amy", "wb") as file:
            file.truncate(20 * GIB)
        at, *past = json.loads(capped("check", "--json", "--jobs", "1", self.folder).stdout)["files"]
        self.assertEqual(statuses(at), {"t": "proved"})
        for report in past:
            self.assertIn("16 MiB", report["diagnostics"][0]["message"])

    def test_nesting(self):
        shapes = [lambda depth: f"def a : int = {'(' * depth}1{')' * depth}",
                  lambda depth: f"program a = {'(' * depth}1{')' * depth}",
                  lambda depth: f"def a (x : {'(' * depth}int{')' * depth}) : int = 1",
                  lambda depth: f"def a : bool = {'forall x : int. ' * depth}true",
                  lambda depth: f"program a = {'fun x => ' * depth}1",
                  lambda depth: claim(": true", f"have h : {'(' * depth}true{')' * depth} by auto\n  auto")]
        for shape in shapes:
            self.assert_accepted(shape(990))
            self.assert_refused(shape(1001), "1,000")
            self.assert_refused(shape(200000), "1,000")
        self.assert_refused(claim(": true", "- " * 5000 + "auto"), "1,000")

    def test_a_flat_run_is_not_nesting(self):
        count = 10000
        for text in ["program a =\n  let x = 0 in\n" + "  let x = x + 1 in\n" * count + "  x\n",
                     "program a =\n  let l = ref 0 in\n" + "  l := !l + 1;\n" * count + "  !l\n"]:
            path = self.write("flat.amy", text)
            outcomes = json.loads(capped("eval", "--json", path, "-e", "a").stdout)["outcomes"]
            self.assertEqual(outcomes, [{"value": str(count), "probability": "1"}])
            self.assertEqual(capped("fmt", "--check", path).returncode, 0)
        for text in ["def a (P : prop) : prop =\n" + "  P **\n" * count + "  emp\n",
                     "def a : list int = [" + "1, " * count + "1]\n"]:
            self.assert_accepted(text)
            self.assertEqual(capped("fmt", self.write("flat.amy", text)).returncode, 0)

    def test_a_run_that_is_far_longer(self):
        for text in ["def a : int = 1" + " + 1" * 200000, "def a : list int = [" + "1, " * 200000 + "1]",
                     "program a = " + "(); " * 200000 + "()"]:
            self.assert_refused(text, "limit of")

    def test_abbreviations_that_double(self):
        def doubled(count):
            return "type t0 := int\n" + "".join(f"type t{i + 1} := t{i} * t{i}\n" for i in range(count))
        self.assert_accepted(doubled(15))
        self.assert_refused(doubled(60) + claim("(x : t60) : x = x", "auto"), "100,000 parts")

    def test_many_rules(self):
        rules = "".join(f"  | r{i} n (h : p n) : p (n + {i})\n" for i in range(100))
        text = f"@inductive def p : int -> bool =\n  | r : p 0\n{rules}"
        self.assert_accepted(text + claim("(n : int) (h : p n) : 0 <= n", "induction h\n  auto"))
        self.assert_refused(text, "work budget", "--budget", "0.001")

    def test_a_number_that_is_written(self):
        self.assert_accepted("def a : int = " + "9" * 100000)
        for text in ["def a : int = {}", "def a : real = 0.{}", "program a = {}"]:
            self.assert_refused(text.format("9" * 100001), "100,000 digits")
        self.assert_refused("def a : int = " + "9" * 10000000, "100,000 digits")

    def test_a_number_that_is_computed(self):
        self.assert_accepted(claim(": 0 < 10 ^ 99999", "compute"))
        for power in ["10 ^ 100001", "2 ^ (2 ^ 40)", "(10 ^ 99999) * (10 ^ 99999)", "(1 / 3) ^ (10 ^ 30)"]:
            self.assert_refused(claim(f": {power} = 1", "compute"), "100,000 digits")
            self.assert_refused(f"#compute {power}", "100,000 digits")
        self.assert_refused("#eval (rec square n => square (n * n)) 2", "100,000 digits")

    def test_the_work_of_a_step(self):
        self.assert_refused(SPIN + claim(": spin tall 1 = 0", "compute"), "--budget", *SMALL_BUDGET)
        self.assert_refused(SPIN + claim(": spin tall 1 = 0", "auto"), "budget", *SMALL_BUDGET)
        self.assert_refused(SPIN + "#compute spin tall 1", "--budget", *SMALL_BUDGET)

    def test_the_work_of_an_evaluation(self):
        self.assert_refused("#eval (rec count n => count (n + 1)) 0", "unfinished", *SMALL_BUDGET)

    def test_the_work_of_comparing_long_values(self):
        close = "def a : real = (2/3) ^ 20000\ndef b : real = a * (9/8)\n"
        mixed = "(if {} mod 2 = 0 then {} else {}, {})".format
        bits = "(rec f n => if n = 0 then 0 else 2 * f (n - 1) + (if flip then 1 else 0)) 16"
        for text in ("#compute expect (Unif 1000) (fun _ => prob (Unif 1000) (fun i => a < b \\/ i = 0))",
                     f"#compute expect (dmap (fun i => {mixed('i', 'a', 'b', 'i')}) (Unif 100000)) (fun _ => 1)",
                     f"#eval let k = {bits} in {mixed('k', 'a', 'b', 'k')}"):
            self.assert_refused(close + text, "work budget", "--budget", "0.2")

    def test_the_work_of_a_statement(self):
        pairs = "".join(f"let x{i + 1} = (x{i}, x{i}) in " for i in range(60))
        self.assert_refused(f"def a (x0 : int) : bool = {pairs}x60 = x60", "past the", *SMALL_BUDGET)

    def test_a_step_that_takes_its_whole_budget_stays_under_the_cap(self):
        self.assert_refused(SPIN + claim(": spin tall 1 = 0", "compute"), "--budget",
                            *(SMALL_BUDGET if is_sanitized() else ()))


class LongProofs(FolderTest):
    def messages(self, text, *arguments):
        path = self.write("a.amy", text)
        [report] = json.loads(capped("check", "--json", "--jobs", "1", *arguments, path).stdout)["files"]
        return [item["message"][:200] for item in report["diagnostics"]]

    def test_each_family_at_a_twentieth_of_its_size_and_budget(self):
        for family, label, size in long_proofs.FAMILIES:
            with self.subTest(label):
                self.assertEqual(self.messages(family(size // 20), "--budget", "0.05"), [])

    def test_no_step_pays_for_the_length_of_its_proof(self):
        for family in (long_proofs.calc, long_proofs.intros, long_proofs.spatial_intros):
            with self.subTest(family.__name__):
                self.assertEqual(self.messages(family(1000), "--budget", "0.05"), [])

    def test_a_wide_match_is_unfolded_one_branch_at_a_time(self):
        self.assertEqual(self.messages(long_proofs.two_argument_match(120), "--budget", "0.05"), [])

    def test_a_chain_that_runs_out_is_not_called_wrong(self):
        messages = [message for budget in ("0.0001", "0.0003", "0.001", "0.003")
                    for message in self.messages(long_proofs.calc(20), "--budget", budget)]
        self.assertTrue(messages)
        self.assertEqual([message for message in messages if "budget" not in message], [])


class Memory(FolderTest):
    def test_neither_threads_nor_caps_change_a_verdict(self):
        for index in range(8):
            self.write(f"{index}.amy", SPIN + claim(": spin tall 1 = 0", "compute") + theorem("t"))
        call = ("check", "--json", "--budget", "0.005", self.folder)
        alone = amaryllis(*call, "--jobs", "1").stdout
        self.assertEqual(capped(*call, "--jobs", "8").stdout, alone)
        self.assertEqual(amaryllis(*call, "--jobs", "8", "--memory", "1").stdout, alone)


class Cores(FolderTest):
    def test_a_folder_keeps_every_core_busy(self):
        cores = sorted(os.sched_getaffinity(0))[:4]
        for index in cores:
            self.write(f"{index}.amy", SPIN + claim(": spin tall 1 = 0", "compute"))
        with subprocess.Popen([binary(), "check", "--budget", "4", self.folder], stdout=subprocess.DEVNULL,
                              preexec_fn=lambda: os.sched_setaffinity(0, cores)) as process:
            try:
                deadline = time.monotonic() + PATIENCE_SECONDS
                while busy_workers(process.pid) < len(cores):
                    self.assertTrue(process.poll() is None and time.monotonic() < deadline)
                    time.sleep(0.01)
            finally:
                process.kill()


def busy_workers(process):
    """The threads, other than the first, that are running and have done so for a while."""
    threads = [path.read_text().rpartition(")")[2].split() for path in Path(f"/proc/{process}/task").glob("*/stat")
               if path.parent.name != str(process)]
    return sum(fields[0] == "R" and int(fields[11]) >= 3 for fields in threads)
